//! Fast Infoset, beside Sun's library. Speeds are in bytes of XML, and each program decodes its own encoding.

use std::hint::black_box;
use std::process::Command;

use binxml::convert::{Converter, Format, Options};
use binxml::fastinfoset::Decoder;

use crate::measure::{burst, geometric_mean, in_turns};
use crate::xml::visit;
use crate::{Outcome, corpus, reference};

/// For each job. The driver takes the first two thirds as warm-up.
const SUN_SECONDS: &str = "2";

/// The size, and MB/s to Fast Infoset, to XML and to events.
fn sun(name: &str) -> Outcome<[f64; 4]> {
    let mut command = Command::new("bash");
    command.arg(reference("peers/peer")?).args(["fi", "bench"]).arg(reference("corpus/large")?.join(name));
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

fn ours(xml: &[u8]) -> Outcome<[f64; 4]> {
    let [mut encoder, mut decoder] =
        [Format::FastInfoset, Format::Xml].map(|to| Converter::new(to, Options::default()));
    let fi = encoder.convert_slice(xml)?;
    let (mut output, mut reader) = (decoder.convert_slice(&fi)?, Decoder::default());
    let mut convert = |converter: &mut Converter, input: &[u8]| {
        burst(|| {
            output.clear();
            _ = black_box(converter.convert(&mut black_box(input), &mut output));
        })
    };
    let times = in_turns(|| {
        [convert(&mut encoder, xml), convert(&mut decoder, &fi), burst(|| _ = black_box(visit(&mut reader, &fi)))]
    });
    let [encoding, decoding, reading] = times.map(|time| xml.len() as f64 / time / 1e6);
    Ok([fi.len() as f64, encoding, decoding, reading])
}

pub fn run() -> Outcome {
    println!("\n| binxml / Sun | Size | XML → FI, MB/s | FI → XML, MB/s | FI → events, MB/s |\n|---|--:|--:|--:|--:|");
    let print = |title: &str, [ours, theirs]: [[f64; 4]; 2]| {
        let speeds =
            (1..4).map(|job| format!(" {:.0} / {:.0} = {:.1} |", ours[job], theirs[job], ours[job] / theirs[job]));
        println!("| {title} | {:.3} |{}", ours[0] / theirs[0], speeds.collect::<String>());
    };
    let mut rows = Vec::new();
    for (name, xml) in corpus("large")? {
        rows.push([ours(&xml)?, sun(&name)?]);
        print(&name, rows[rows.len() - 1]);
    }
    let mean = |who: usize| std::array::from_fn(|job| geometric_mean(rows.iter().map(|row| row[who][job])));
    print("**Geometric mean**", [mean(0), mean(1)]);
    Ok(())
}
