//! Conformance against outside data and programs. `BINXML_REFERENCE` names the folder that has the data.

#[path = "../common/mod.rs"]
mod common;
mod corpus;
mod exi_cases;
mod exi_content;
mod fastinfoset_cases;
#[allow(dead_code, reason = "only its decoding is used here")]
#[path = "../properties/bodies/items.rs"]
mod items;
mod listing;
mod pack_corpus;
#[path = "../properties/bodies/paths.rs"]
mod paths;
mod queries;
mod tree;
mod wbxml_cases;
mod wbxml_tables;
mod xmlconf;

use std::collections::HashMap;
use std::path::PathBuf;

fn path(relative: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("BINXML_REFERENCE").expect("BINXML_REFERENCE must name the reference data"))
        .join(relative)
}

/// A file that ends in `.gz` is unzipped.
fn read(relative: &str) -> Vec<u8> {
    if relative.ends_with(".gz") {
        let unzipped = std::process::Command::new("gzip").arg("-dc").arg(path(relative)).output().unwrap();
        assert!(unzipped.status.success(), "{relative}");
        return unzipped.stdout;
    }
    std::fs::read(path(relative)).unwrap_or_else(|error| panic!("{relative}: {error}"))
}

type Row = HashMap<String, String>;

fn table(relative: &str) -> Vec<Row> {
    let text = String::from_utf8(read(relative)).unwrap();
    let mut lines = text.lines().map(|line| line.split('\t').map(String::from));
    let titles = lines.next().unwrap();
    lines.map(|cells| titles.clone().zip(cells).collect()).collect()
}

type Verdict = Result<(), Box<dyn std::error::Error>>;

/// Runs every case, so that one failure does not hide the others. There must be `expected` of them.
#[track_caller]
fn check_all<T>(cases: impl IntoIterator<Item = (String, T)>, expected: usize, check: impl Fn(&T) -> Verdict) {
    let verdicts: Vec<_> =
        cases.into_iter().map(|(name, case)| check(&case).map_err(|error| format!("{name}: {error}"))).collect();
    let failures: Vec<_> = verdicts.iter().filter_map(|verdict| verdict.clone().err()).collect();
    assert!(failures.is_empty(), "{} of {} failed:\n{}", failures.len(), verdicts.len(), failures.join("\n"));
    assert_eq!(verdicts.len(), expected, "the number of cases");
}

fn same<T: PartialEq + std::fmt::Debug>(ours: &[T], theirs: &[T]) -> Verdict {
    match (0..ours.len().max(theirs.len())).find(|&index| ours.get(index) != theirs.get(index)) {
        Some(index) => Err(format!("item {index} is {:?}, not {:?}", ours.get(index), theirs.get(index)).into()),
        None => Ok(()),
    }
}
