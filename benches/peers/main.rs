//! Measures binxml beside its peers, in one run and on one thread, and prints the tables of `docs/performance.md`.
//!
//! `BINXML_REFERENCE=<data> cargo bench` runs every part; `cargo bench -- xml wbxml` only those named.

mod charging;
mod exi;
mod fastinfoset;
mod learning;
mod measure;
mod pack;
mod records;
mod scale;
mod wbxml;
mod xml;

use std::path::PathBuf;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;
type Part = (&'static str, fn() -> Outcome);

const PARTS: [Part; 12] = [
    ("xml", xml::run),
    ("wbxml", wbxml::speed),
    ("size", wbxml::size),
    ("fi", fastinfoset::run),
    ("exi", exi::bit_packed),
    ("compression", exi::compressed),
    ("v2g", charging::run),
    ("pack", pack::levels),
    ("models", pack::models),
    ("records", records::run),
    ("learn", learning::run),
    ("scale", scale::run),
];

fn reference(relative: &str) -> Result<PathBuf, &'static str> {
    Ok(PathBuf::from(std::env::var_os("BINXML_REFERENCE").ok_or("BINXML_REFERENCE must name the reference data")?)
        .join(relative))
}

/// The name and bytes of each file in a folder of the corpus.
fn corpus(folder: &str) -> Outcome<Vec<(String, Vec<u8>)>> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(reference("corpus")?.join(folder))? {
        let entry = entry?;
        files.push((entry.file_name().to_string_lossy().into_owned(), std::fs::read(entry.path())?));
    }
    files.sort();
    Ok(files)
}

fn main() -> Outcome {
    let wanted: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    if let Some(unknown) = wanted.iter().find(|name| PARTS.iter().all(|part| part.0 != *name)) {
        return Err(format!("{unknown} is none of {:?}", PARTS.map(|part| part.0)).into());
    }
    PARTS
        .iter()
        .filter(|part| wanted.is_empty() || wanted.iter().any(|name| name == part.0))
        .try_for_each(|part| part.1())
}
