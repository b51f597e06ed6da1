//! How time grows with documents that are extreme in one way, and how soon an attack is refused. It needs GNU time.

use std::process::Command;
use std::time::Duration;

use binxml::convert::{Converter, Format, Options};
use binxml::exi::Alignment;
use binxml::{Limits, pack};

use crate::Outcome;
use crate::attacks::{NESTED_QUERY, entity_levels, exploding_schemas, nested};
use crate::measure::{burst_of, in_rounds};
use crate::shapes::{SHAPES, numbered};

pub fn growth() -> Outcome {
    println!(
        "\n| Time for 10× the size: writing, reading | XML | WBXML | Fast Infoset | EXI | Pack |\n|---|--:|--:|--:|--:|--:|"
    );
    let mut options = Options::default();
    (options.pack.threads, options.pack.level) = (1, pack::Level::Fast);
    let convert = |input: &[u8], to| Converter::new(to, options.clone()).convert_slice(input);
    for (name, make) in SHAPES {
        let documents = [make(900), make(9000)].map(String::into_bytes);
        print!("| {name} |");
        for &format in Format::ALL {
            let encoded = [convert(&documents[0], format)?, convert(&documents[1], format)?];
            let [writing, reading] = [(&documents, format), (&encoded, Format::Xml)].map(|(inputs, to)| {
                let time = |input: &Vec<u8>| burst_of(Duration::from_millis(5), || _ = convert(input, to));
                let [small, large] = in_rounds(3, || inputs.each_ref().map(time));
                large / small
            });
            print!(" {writing:.0}, {reading:.0} |");
        }
        println!();
    }
    Ok(())
}

/// Each with the arguments that read it as the file `input`.
fn attacks() -> Outcome<Vec<(String, Vec<u8>, &'static str)>> {
    let (mut careless, mut limits) = (Options::default(), Limits::default());
    (limits.max_depth, limits.max_name_length, limits.max_attributes) = (usize::MAX, usize::MAX, usize::MAX);
    (limits.max_value_length, limits.max_expansion) = (usize::MAX, u64::MAX);
    careless.set_limits(limits);
    careless.fastinfoset.index_limit = Some(usize::MAX);
    let written = |xml: &str, to, options: &Options| Converter::new(to, options.clone()).convert_slice(xml.as_bytes());
    let (mut all, usual) = (Vec::new(), Limits::default());
    let references = format!("<a>{}</a>", format!("<b>{}</b>", "x".repeat(10_000)).repeat(4000));
    for (name, xml, formats) in [
        ("depth", nested(usual.max_depth + 1), Format::ALL),
        ("name", format!("<{}/>", "a".repeat(usual.max_name_length + 1)), Format::ALL),
        (
            "attributes",
            format!("<a{}/>", numbered(usual.max_attributes + 1, |index| format!(" a{index}=''"))),
            Format::ALL,
        ),
        ("value", format!("<a b='{}'/>", "- ".repeat(usual.max_value_length / 2 + 1) + "x"), Format::ALL),
        ("references", references, &[Format::Wbxml, Format::FastInfoset, Format::Exi]),
    ] {
        for &format in formats {
            all.push((format!("{name}, {format}"), written(&xml, format, &careless)?, "convert input --to xml"));
        }
    }
    careless.exi.alignment = Alignment::Compression;
    let bomb = format!("<a>{}</a>", "<b/>".repeat(15 << 20));
    for format in [Format::Exi, Format::Pack] {
        careless.pack.block_size = Some(bomb.len());
        all.push((format!("decompression, {format}"), written(&bomb, format, &careless)?, "convert input --to xml"));
    }
    let entities = format!("<!DOCTYPE a [{}]><a>&e9;</a>", entity_levels("", "&", "lol"));
    all.push(("entities".into(), entities.into(), "convert input --to xml"));
    all.push(("query".into(), nested(usual.max_depth).into(), "query QUERY input"));
    all.push(("dictionary".into(), format!("a = [{}]", "1,".repeat(40 << 20)).into(), "check --dict input"));
    let schemas = exploding_schemas().into_iter();
    all.extend(schemas.map(|(name, xsd)| (format!("schema: {name}"), xsd.into(), "schema compile input -o output")));
    Ok(all)
}

pub fn refusals() -> Outcome {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    println!("\n| Just past a limit | Input, KB | Refused after, s | Memory, MB | Flag |\n|---|--:|--:|--:|---|");
    for (name, input, arguments) in attacks()? {
        std::fs::write(folder.path().join("input"), &input)?;
        let mut command = Command::new("sh");
        command.args(["-c", "ulimit -v 2000000 && ulimit -t 10 && exec time -f '%e %M' \"$@\" > /dev/null", "sh"]);
        command
            .arg(env!("CARGO_BIN_EXE_binxml"))
            .args(arguments.split(' ').map(|word| word.replace("QUERY", NESTED_QUERY)));
        let report = String::from_utf8(command.current_dir(folder.path()).output()?.stderr)?;
        let flag = report.split([' ', ')']).find(|word| word.starts_with("--max-"));
        let figures = report.lines().last().and_then(|line| line.split_once(' '));
        let (flag, (seconds, kibibytes)) =
            flag.zip(figures).ok_or_else(|| format!("{name} is not refused: {report}"))?;
        let megabytes = kibibytes.parse::<f64>()? * 1024.0 / 1e6;
        println!("| {name} | {} | {seconds} | {megabytes:.0} | `{flag}` |", input.len().div_ceil(1000));
    }
    Ok(())
}
