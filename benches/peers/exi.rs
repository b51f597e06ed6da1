//! EXI without a schema, beside EXIficient. Speeds are in bytes of XML, and each program decodes its own encoding.

use std::path::Path;
use std::process::Command;

use binxml::convert::{Format, Options};
use binxml::exi::{Alignment, Decoder, Header, Preserve};

use crate::measure::{compare_on_corpus, three_jobs};
use crate::{Outcome, reference};

/// For each job, after as long a warm-up.
const SECONDS: &str = "0.7";

/// EXIficient's time to set up and its size, then its seconds to EXI, to XML and to events.
pub fn exificient(xml: &Path, schema: &Path, seconds: &str, options: &[&str]) -> Outcome<[f64; 5]> {
    let mut command = Command::new("bash");
    command.arg(reference("peers/peer")?).args(["exi", "bench"]).args([xml, schema]).arg(seconds).args(options);
    let report = String::from_utf8(command.output()?.stdout)?;
    let after = |label: &str, unit: f64| -> Outcome<f64> {
        let word = report.split_whitespace().skip_while(|&word| word != label).nth(1);
        Ok(word.ok_or("EXIficient is needed")?.parse::<f64>()? * unit)
    };
    Ok([
        after("setup", 1e-3)?,
        after("exi", 1.0)?,
        after("xml-to-exi", 1e-9)?,
        after("exi-to-xml", 1e-9)?,
        after("exi-to-events", 1e-9)?,
    ])
}

/// Both keep all that XML has, white space too, so that they carry the same content.
fn run(alignment: Alignment, flags: &[&str]) -> Outcome {
    let mut options = Options::default();
    (options.exi.alignment, options.exi.preserve, options.exi.header) = (alignment, Some(Preserve::ALL), Header::Bare);
    compare_on_corpus(&format!("EXIficient, {}", alignment.name()), "EXI", |path, xml| {
        let ours = three_jobs(xml, Format::Exi, &options, &mut Decoder::new(options.exi.clone()))?;
        let flags = [flags, &["preserve=comments,pis,dtd,prefixes,lexical"]].concat();
        let [_, size, times @ ..] = exificient(path, Path::new("-"), SECONDS, &flags)?;
        let [encoding, decoding, reading] = times.map(|time| xml.len() as f64 / time / 1e6);
        Ok([ours, [size, encoding, decoding, reading]])
    })
}

pub fn bit_packed() -> Outcome {
    run(Alignment::Bit, &[])
}

pub fn compressed() -> Outcome {
    run(Alignment::Compression, &["alignment=compression"])
}
