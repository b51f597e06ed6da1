//! Messages of cars and chargers, beside EXIficient, with the schema loaded and the codecs reused.

use std::collections::HashMap;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use binxml::convert::{Converter, Format, Options};
use binxml::exi::{self, Schema};
use binxml::{Attribute, Decoder, Element, Encoder, Event, Name, Value, xsd};

use crate::exi::exificient;
use crate::measure::{ROUNDS, burst, burst_of, geometric_mean, in_turns, medians, visit};
use crate::{Outcome, reference};

const MESSAGE: &str = "iso2/CurrentDemandReq.tux-audi.1";

/// The events as a program would make them: names that are kept, typed values, and no declarations.
fn recorded(decoder: &mut exi::Decoder, mut input: &[u8]) -> Outcome<Vec<Event<'static>>> {
    let name = |name: &Name| &*Box::leak(Box::new(name.clone()));
    let value = |value: Value<'_>| match value {
        Value::Integer(number) => Value::Integer(number),
        Value::Boolean(truth) => Value::Boolean(truth),
        Value::Hex(bytes) => Value::Hex(bytes.to_vec().leak()),
        Value::Bytes(bytes) => Value::Bytes(bytes.to_vec().leak()),
        other => Value::Text(other.to_string().leak()),
    };
    let mut events = Vec::new();
    while let Some(event) = decoder.next_event(&mut input)? {
        events.push(match event {
            Event::Start(element) => {
                let attributes = element.attributes().map(|given| Attribute::new(name(given.name), value(given.value)));
                Event::Start(Element::with(name(element.name()), &[], Vec::from_iter(attributes).leak()))
            }
            Event::Text(text) => Event::Text(value(text)),
            Event::End => Event::End,
            _ => continue,
        });
    }
    Ok(events)
}

/// Seconds from XML to EXI, to XML, to events, and from events.
fn ours(folder: &Path, case: &[&str], schema: &Schema, length: Duration) -> Outcome<[f64; 4]> {
    let (xml, exi, mut options) =
        (std::fs::read(folder.join(case[1]))?, std::fs::read(folder.join(case[4]))?, Options::default());
    options.exi = exi::Options::v2g(schema.clone());
    options.exi.fragment = case[3].contains("fragment");
    options.exi.value_partition_capacity.take_if(|_| !case[3].contains("Capacity"));
    let [mut to_exi, mut to_xml] = [Format::Exi, Format::Xml].map(|to| Converter::new(to, options.clone()));
    let (mut decoder, mut encoder) = (exi::Decoder::new(options.exi.clone()), exi::Encoder::new(options.exi));
    let (events, mut output) = (recorded(&mut decoder, &exi)?, Vec::new());
    let mut write = |output: &mut Vec<u8>| {
        output.clear();
        encoder.reset();
        for event in black_box(&events) {
            encoder.write_event(event, output)?;
        }
        encoder.finish(output)
    };
    write(&mut output)?;
    if output != to_exi.convert_slice(&xml)? || to_xml.convert_slice(&exi)?.is_empty() {
        return Err(format!("{}: events and XML give different bytes", case[0]).into());
    }
    Ok(in_turns(|| {
        let mut convert = |converter: &mut Converter, input: &[u8]| {
            burst_of(length, || {
                output.clear();
                _ = black_box(converter.convert(&mut black_box(input), &mut output));
            })
        };
        let (encoding, decoding) = (convert(&mut to_exi, &xml), convert(&mut to_xml, &exi));
        let reading = burst_of(length, || _ = black_box(visit(&mut decoder, black_box(&exi))));
        [encoding, decoding, reading, burst_of(length, || _ = black_box(write(&mut output)))]
    }))
}

/// Its seconds for the first three of those jobs, on each case.
fn theirs(list: &Path) -> Outcome<Vec<Vec<f64>>> {
    let home = std::env::var_os("BINXML_PEERS").map(PathBuf::from);
    let home =
        home.or(std::env::home_dir().map(|home| home.join(".cache/binxml-peers"))).ok_or("no folder has the peers")?;
    let classes = std::env::join_paths([home.join("EXICodec.jar"), home, env!("CARGO_TARGET_TMPDIR").into()])?;
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/ChargingPeer.java");
    Command::new("javac").arg("-cp").arg(&classes).args(["-d", env!("CARGO_TARGET_TMPDIR"), source]).status()?;
    let run = Command::new("java")
        .args(["-XX:+UseSerialGC", "-Xms1g", "-cp"])
        .arg(&classes)
        .arg("ChargingPeer")
        .arg(list)
        .output()?;
    if !run.status.success() {
        return Err(String::from_utf8_lossy(&run.stderr).into());
    }
    let line = |line: &str| line.split('\t').map(|time| Ok(time.parse::<f64>()? * 1e-9)).collect();
    String::from_utf8(run.stdout)?.lines().map(line).collect()
}

fn print(title: &str, ours: [f64; 4], theirs: [f64; 3]) {
    let cell =
        |job: usize| format!(" {:.0} / {:.0} = {:.1} |", theirs[job] * 1e9, ours[job] * 1e9, theirs[job] / ours[job]);
    println!(
        "| {title} |{}{}{} {:.0} = {:.2} × decoding |",
        cell(0),
        cell(1),
        cell(2),
        ours[3] * 1e9,
        ours[3] / ours[2]
    );
}

pub fn run() -> Outcome {
    let folder = reference("exi/vectors/v2g")?;
    let list = std::fs::read_to_string(folder.join("cases.tsv"))?;
    let cases: Vec<Vec<_>> = list.lines().skip(1).map(|line| line.split('\t').collect()).collect();
    let load = |case: &[&str]| xsd::from_file(folder.join(case[2]), &Default::default());
    println!(
        "\n| EXIficient / binxml, ns | XML → EXI | EXI → XML | EXI → typed events | Typed events → EXI |\n|---|--:|--:|--:|--:|"
    );

    let one = cases.iter().find(|case| case[0] == MESSAGE).ok_or("the message is missing")?;
    // One figure has no mean over files to even out the machine's drift, so here the peer takes turns too.
    let (schema, mut our_rounds, mut their_rounds) = (load(one)?, Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        their_rounds.push(exificient(&folder.join(one[1]), &folder.join(one[2]), "2", &[one[3]])?);
        our_rounds.push(ours(&folder, one, &schema, Duration::from_millis(30))?);
    }
    let [loading, _, times @ ..] = medians(their_rounds);
    print(MESSAGE, medians(our_rounds), times);

    let (mut schemas, mut all) = (HashMap::new(), Vec::new());
    for case in &cases {
        if !schemas.contains_key(case[2]) {
            schemas.insert(case[2], load(case)?);
        }
        all.push(ours(&folder, case, &schemas[case[2]], Duration::from_micros(500))?);
    }
    let theirs = theirs(&folder.join("cases.tsv"))?;
    let means = [0, 1, 2, 3].map(|job| geometric_mean(all.iter().map(|times| times[job])));
    let title = format!("Geometric mean over all {} cases", cases.len());
    print(&title, means, [0, 1, 2].map(|job| geometric_mean(theirs.iter().map(|times| times[job]))));

    let compiled = schema.to_bytes();
    let [from_xsd, from_compiled] =
        in_turns(|| [burst(|| _ = black_box(load(one))), burst(|| _ = black_box(Schema::from_bytes(&compiled)))]);
    println!(
        "\n| Loading the ISO 15118-2 schema | ms | Ratio |\n|---|--:|--:|\n| EXIficient | {:.0} | |",
        loading * 1e3
    );
    println!("| binxml, from XSD | {:.2} | {:.0} |", from_xsd * 1e3, loading / from_xsd);
    println!(
        "| binxml, compiled ({} bytes) | {:.3} | {:.0} |",
        compiled.len(),
        from_compiled * 1e3,
        loading / from_compiled
    );
    Ok(())
}
