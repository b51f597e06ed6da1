//! WBXML, beside libwbxml.

use std::fs;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::Command;

use binxml::Whitespace;
use binxml::convert::{Converter, Format, Options};
use binxml::dict::builtin;

use crate::measure::{burst, in_turns};
use crate::{Outcome, reference};

const MESSAGES: [&str; 3] = ["lw-si-003", "lw-syncml-005", "lw-activesync-021-folder_sync_initial_response"];

fn build_driver() -> Outcome<PathBuf> {
    let driver = Path::new(env!("CARGO_TARGET_TMPDIR")).join("libwbxml-driver");
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/libwbxml.c");
    let status = Command::new("cc")
        .args(["-O2", source, "-I/usr/include/libwbxml-1.0", "-lwbxml2", "-o"])
        .arg(&driver)
        .status()?;
    if status.success() { Ok(driver) } else { Err("libwbxml and its headers are needed".into()) }
}

pub fn speed() -> Outcome {
    let driver = build_driver()?;
    println!(
        "\n| Message | Work | binxml, µs | libwbxml, µs | Ratio | With a new converter, µs |\n|---|---|--:|--:|--:|--:|"
    );
    for (to, from, job) in [(Format::Wbxml, Format::Xml, "encode"), (Format::Xml, Format::Wbxml, "decode")] {
        for name in MESSAGES {
            let path = reference(&format!("wbxml/vectors/{name}.{from}"))?;
            let (input, is_activesync) = (fs::read(&path)?, name.contains("activesync"));
            let mut options = Options::default();
            options.wbxml.dictionary = is_activesync.then_some(builtin::ACTIVESYNC);
            let (mut converter, mut output) = (Converter::new(to, options.clone()), Vec::new());
            converter.convert_slice(&input)?;
            let mut peer = Command::new(&driver);
            peer.arg(job).arg(&path).args(is_activesync.then_some("activesync"));
            let [ours, theirs, cold] = in_turns(|| {
                let reused = burst(|| {
                    output.clear();
                    _ = black_box(converter.convert(&mut black_box(&input[..]), &mut output));
                });
                let printed = peer.output().expect("the driver has just been built").stdout;
                let theirs = String::from_utf8_lossy(&printed).trim().parse().expect("libwbxml converts this message");
                [reused, theirs, burst(|| _ = black_box(Converter::new(to, options.clone()).convert_slice(&input)))]
            })
            .map(|seconds| seconds * 1e6);
            let (name, work) = (name.split("-folder").next().unwrap_or(name), format!("{from} → {to}").to_uppercase());
            println!("| {name} | {work} | {ours:.2} | {theirs:.1} | **{:.1}** | {cold:.1} |", theirs / ours);
        }
    }
    Ok(())
}

/// libwbxml trims text, and drops part of many sources. What it decodes from its own bytes is the same for both.
pub fn size() -> Outcome {
    println!("\n| Content | Cases | binxml, bytes | libwbxml, bytes | Ratio |\n|---|--:|--:|--:|--:|");
    let cases = fs::read_to_string(reference("wbxml/vectors/cases.tsv")?)?;
    let cases: Vec<Vec<_>> = cases.lines().skip(1).map(|line| line.split('\t').collect()).collect();
    let rows = [
        ("What libwbxml keeps of each source", 4, Some(Whitespace::Trim)),
        ("The sources, with `--whitespace trim`", 2, Some(Whitespace::Trim)),
        ("The sources, each program's defaults", 2, None),
    ];
    for (title, column, whitespace) in rows {
        let (mut count, mut ours, mut theirs) = (0, 0, 0);
        for case in cases.iter().filter(|case| !case[2].is_empty()) {
            let path = reference("wbxml/vectors")?.join(case[column]);
            let peer = Command::new("xml2wbxml").args(["-o", "-"]).arg(&path).output()?.stdout;
            let mut options = Options::default();
            (options.wbxml.dictionary, options.wbxml.whitespace) = (Some(builtin::find(case[1])?), whitespace);
            if !peer.is_empty() {
                count += 1;
                ours += Converter::new(Format::Wbxml, options).convert_slice(&fs::read(path)?)?.len();
                theirs += peer.len();
            }
        }
        println!("| {title} | {count} | {ours} | {theirs} | **{:.3}** |", ours as f64 / theirs as f64);
    }
    Ok(())
}
