//! Timing on a machine whose speed drifts.

use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use binxml::convert::{Converter, Format, Options};
use binxml::{Decoder, Event, Value};

use crate::{Outcome, corpus, reference};

pub const ROUNDS: usize = 7;

/// Seconds for one call of `work`, as the mean over a short burst.
pub fn burst(work: impl FnMut()) -> f64 {
    burst_of(Duration::from_millis(30), work)
}

pub fn burst_of(length: Duration, mut work: impl FnMut()) -> f64 {
    work();
    let (start, mut calls, mut batch) = (Instant::now(), 0, 1);
    while start.elapsed() < length {
        (0..batch).for_each(|_| work());
        calls += batch;
        batch = calls.min(256);
    }
    start.elapsed().as_secs_f64() / f64::from(calls)
}

/// Lets the contestants take turns, and returns the median time of each.
pub fn in_turns<const N: usize>(round: impl FnMut() -> [f64; N]) -> [f64; N] {
    in_rounds(ROUNDS, round)
}

/// The same in fewer rounds, for slow contestants.
pub fn in_rounds<const N: usize>(count: usize, round: impl FnMut() -> [f64; N]) -> [f64; N] {
    medians(std::iter::repeat_with(round).take(count).collect())
}

/// Each contestant's median over the rounds.
pub fn medians<const N: usize>(mut rounds: Vec<[f64; N]>) -> [f64; N] {
    std::array::from_fn(|contestant| {
        rounds.sort_by(|left, right| left[contestant].total_cmp(&right[contestant]));
        rounds[rounds.len() / 2][contestant]
    })
}

/// Seconds for a whole process, and its output.
pub fn process(command: &mut Command) -> (f64, Vec<u8>) {
    let start = Instant::now();
    let run = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(run.status.success(), "{command:?}: {}", String::from_utf8_lossy(&run.stderr));
    (start.elapsed().as_secs_f64(), run.stdout)
}

pub fn geometric_mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let logarithms: Vec<_> = values.into_iter().map(f64::ln).collect();
    (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
}

/// Looks at every name and value, and returns the number of elements.
pub fn visit(reader: &mut impl Decoder, mut document: &[u8]) -> binxml::Result<usize> {
    let mut elements = 0;
    reader.reset();
    while let Some(event) = reader.next_event(&mut document)? {
        match event {
            Event::Start(element) => {
                elements += 1;
                black_box((element.name().namespace(), element.name().local()));
                for attribute in element.attributes() {
                    black_box((attribute.name.namespace(), attribute.name.local(), attribute.value.as_text()));
                }
            }
            Event::Text(Value::Integer(number)) => _ = black_box(number),
            Event::Text(Value::Boolean(truth)) => _ = black_box(truth),
            Event::Text(value) => _ = black_box(value.as_text()),
            _ => {}
        }
    }
    Ok(elements)
}

/// The size in `format`, and MB/s of XML to it, from it to XML, and from it to events.
pub fn three_jobs(xml: &[u8], format: Format, options: &Options, reader: &mut impl Decoder) -> Outcome<[f64; 4]> {
    let [mut encoder, mut decoder] = [format, Format::Xml].map(|to| Converter::new(to, options.clone()));
    let binary = encoder.convert_slice(xml)?;
    let mut output = decoder.convert_slice(&binary)?;
    let mut convert = |converter: &mut Converter, input: &[u8]| {
        burst(|| {
            output.clear();
            _ = black_box(converter.convert(&mut black_box(input), &mut output));
        })
    };
    let times = in_turns(|| {
        [convert(&mut encoder, xml), convert(&mut decoder, &binary), burst(|| _ = black_box(visit(reader, &binary)))]
    });
    let [encoding, decoding, reading] = times.map(|time| xml.len() as f64 / time / 1e6);
    Ok([binary.len() as f64, encoding, decoding, reading])
}

/// Prints a table of those four figures, which `measure` gives for us and for the peer.
pub fn compare_on_corpus(
    peer: &str,
    format: &str,
    measure: impl Fn(&Path, &[u8]) -> Outcome<[[f64; 4]; 2]>,
) -> Outcome {
    println!("\n| binxml / {peer} | Size | XML → {format}, MB/s | {format} → XML, MB/s | {format} → events, MB/s |");
    println!("|---|--:|--:|--:|--:|");
    let print = |title: &str, [ours, theirs]: [[f64; 4]; 2]| {
        let speeds =
            (1..4).map(|job| format!(" {:.0} / {:.0} = {:.1} |", ours[job], theirs[job], ours[job] / theirs[job]));
        println!("| {title} | {:.3} |{}", ours[0] / theirs[0], speeds.collect::<String>());
    };
    let mut rows = Vec::new();
    for (name, xml) in corpus("large")? {
        rows.push(measure(&reference("corpus/large")?.join(&name), &xml)?);
        print(&name, rows[rows.len() - 1]);
    }
    let mean = |who: usize| std::array::from_fn(|job| geometric_mean(rows.iter().map(|row| row[who][job])));
    print("**Geometric mean**", [mean(0), mean(1)]);
    Ok(())
}
