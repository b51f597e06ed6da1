//! Fast Infoset, beside Sun's library. Speeds are in bytes of XML, and each program decodes its own encoding.

use std::path::Path;
use std::process::Command;

use binxml::convert::{Format, Options};
use binxml::fastinfoset::Decoder;

use crate::measure::{compare_on_corpus, three_jobs};
use crate::{Outcome, reference};

/// For each job. The driver takes the first two thirds as warm-up.
const SUN_SECONDS: &str = "2";

/// The size, and MB/s to Fast Infoset, to XML and to events.
fn sun(path: &Path) -> Outcome<[f64; 4]> {
    let mut command = Command::new("bash");
    command.arg(reference("peers/peer")?).args(["fi", "bench"]).arg(path);
    let report = String::from_utf8(command.arg(SUN_SECONDS).output()?.stdout)?;
    let after = |label: &str| -> Outcome<f64> {
        Ok(report
            .split_whitespace()
            .skip_while(|&word| word != label)
            .nth(1)
            .ok_or("Sun's library is needed")?
            .parse()?)
    };
    Ok([after("fi")?, after("XML->FI")?, after("FI->XML")?, after("FI->noop")?])
}

pub fn run() -> Outcome {
    compare_on_corpus("Sun", "FI", |path, xml| {
        Ok([three_jobs(xml, Format::FastInfoset, &Options::default(), &mut Decoder::default())?, sun(path)?])
    })
}
