//! Time and peak memory of the whole command, as a document grows to 1 GB. It needs GNU time.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::Outcome;

const SIZES: [u64; 2] = [100_000_000, 1_000_000_000];

/// A SyncML session whose identifiers never repeat.
fn write_document(path: &Path, size: u64) -> Outcome {
    let (mut out, mut written) = (BufWriter::new(File::create(path)?), 0);
    write!(out, "<SyncML xmlns='SYNCML:SYNCML1.2'><SyncBody>")?;
    for number in 0_u64.. {
        let status = format!(
            "\n  <Status><CmdID>{number}</CmdID><MsgRef>{}</MsgRef><Cmd>Replace</Cmd>\
             <SourceRef>./contacts/{:x}</SourceRef><Data>200</Data></Status>",
            number / 100,
            number.wrapping_mul(0x9E37_79B9_7F4A_7C15)
        );
        out.write_all(status.as_bytes())?;
        written += status.len() as u64;
        if written >= size {
            break;
        }
    }
    write!(out, "</SyncBody></SyncML>")?;
    Ok(out.flush()?)
}

/// Seconds, and megabytes at the peak.
fn measure(arguments: &[&str], folder: &Path, output: Stdio) -> Outcome<(f64, f64)> {
    let mut command = Command::new("time");
    let run = command
        .args(["-f", "%e %M", env!("CARGO_BIN_EXE_binxml")])
        .args(arguments)
        .current_dir(folder)
        .stdout(output)
        .output()?;
    let report = String::from_utf8_lossy(&run.stderr);
    let (seconds, kibibytes) =
        report.trim().split_once(' ').filter(|_| run.status.success()).ok_or(report.to_string())?;
    Ok((seconds.parse()?, kibibytes.parse::<f64>()? * 1024.0 / 1e6))
}

pub fn run() -> Outcome {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let jobs: [(&[&str], Option<&str>); 16] = [
        (&["check", "big.xml"], None),
        (&["convert", "big.xml", "--to", "wbxml", "--no-string-table"], Some("big.wbxml")),
        (&["convert", "big.xml", "--to", "wbxml"], None),
        (&["convert", "big.wbxml", "--to", "xml"], None),
        (&["convert", "big.xml", "--to", "fi"], Some("big.fi")),
        (&["convert", "big.fi", "--to", "xml"], None),
        (&["convert", "big.xml", "--to", "exi"], Some("big.exi")),
        (&["convert", "big.exi", "--to", "xml"], None),
        (&["convert", "big.xml", "--to", "exi", "--value-partition-capacity", "100000"], Some("bounded.exi")),
        (&["convert", "bounded.exi", "--to", "xml"], None),
        (
            &[
                "convert",
                "big.xml",
                "--to",
                "exi",
                "--value-partition-capacity",
                "100000",
                "--alignment",
                "compression",
            ],
            Some("compressed.exi"),
        ),
        (&["convert", "compressed.exi", "--to", "xml"], None),
        (&["convert", "big.xml", "--to", "pack", "--level", "fast"], Some("fast.bxp")),
        (&["convert", "fast.bxp", "--to", "xml"], None),
        (&["convert", "big.xml", "--to", "pack"], Some("big.bxp")),
        (&["convert", "big.bxp", "--to", "xml"], None),
    ];
    let mut rows = jobs.map(|(arguments, _)| format!("| `binxml {}` |", arguments.join(" ")));
    for size in SIZES {
        write_document(&folder.path().join("big.xml"), size)?;
        for ((arguments, kept), row) in jobs.iter().zip(&mut rows) {
            let output =
                kept.map_or(Ok(Stdio::null()), |name| fs::File::create(folder.path().join(name)).map(Stdio::from))?;
            let (seconds, megabytes) = measure(arguments, folder.path(), output)?;
            row.push_str(&format!(" {seconds:.2} s, {megabytes:.0} MB |"));
        }
    }
    println!("\n| Command | 100 MB of XML | 1 GB of XML |\n|---|--:|--:|\n{}", rows.join("\n"));
    Ok(())
}
