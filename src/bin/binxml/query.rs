//! `binxml query`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use binxml::Decoder;
use binxml::convert::AnyDecoder;
use binxml::query::{Item, Query, Stats};
use clap::Args;

use crate::flags::Flags;
use crate::input::{self, Input};
use crate::json;
use crate::report::{self, Failure};

#[derive(Args)]
#[command(after_help = "\
PATH is XPath 1.0 with / // * @ . text() count(), and in predicates: a position, position(), last(), relative paths,
= != < <= > >=, and, or, not(), contains() and starts-with(). A name with no prefix matches in any namespace.

Examples:
  binxml query 'count(//reading)' readings.bxp
  binxml query '//reading[@unit=\"kWh\" and . > 5]/@time' readings.xml
  binxml query --ns a=http://www.w3.org/2005/Atom --json '/a:feed/a:entry[last()]' feed.exi")]
pub struct Arguments {
    /// What to select
    path: String,
    /// The document, in any format [default: standard input]
    input: Option<PathBuf>,
    /// Bind a prefix; may be repeated
    #[arg(long, value_name = "PREFIX=URI", value_parser = binding)]
    ns: Vec<(String, String)>,
    /// Write a JSON array of strings, or for count() a number
    #[arg(long)]
    json: bool,
    /// Say on standard error how much of the input was opened
    #[arg(long)]
    stats: bool,
    #[command(flatten)]
    flags: Flags,
}

fn binding(text: &str) -> Result<(String, String), &'static str> {
    let (prefix, uri) = text.split_once('=').filter(|parts| !parts.0.is_empty()).ok_or("expected PREFIX=URI")?;
    Ok((prefix.into(), uri.into()))
}

fn parse(arguments: &Arguments) -> Result<Query, Failure> {
    let namespaces: Vec<_> = arguments.ns.iter().map(|(prefix, uri)| (prefix.as_str(), uri.as_str())).collect();
    Query::new(&arguments.path, &namespaces).map_err(|error| {
        let column = error.position().and_then(|position| position.line_column).map_or(1, |place| place.1 as usize);
        let path = arguments.path.replace(char::is_control, " ");
        Failure::Usage(format!(
            "column {column} of the query: {}\n  {path}\n  {}^",
            error.message(),
            " ".repeat(column - 1)
        ))
    })
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let (query, mut decoder) = (parse(arguments)?, AnyDecoder::new(arguments.flags.options()?));
    let (mut out, mut written) = (BufWriter::with_capacity(64 << 10, io::stdout().lock()), Ok(()));
    let mut opening = "[\n";
    let mut emit = |item: Item<'_>| {
        written = match item {
            Item::Element(text) | Item::Attribute(text) | Item::Text(text) if arguments.json => {
                write!(out, "{}{}", std::mem::replace(&mut opening, ",\n"), json::Text(text))
            }
            Item::Element(text) | Item::Attribute(text) | Item::Text(text) => {
                out.write_all(text.as_bytes()).and_then(|()| out.write_all(b"\n"))
            }
            other => writeln!(out, "{other}"),
        };
        written.is_ok()
    };
    let (path, armor) = (arguments.input.as_deref(), arguments.flags.armor());
    let (outcome, name) = match path.filter(|_| armor.is_none()).and_then(input::pack_file) {
        Some((file, name)) => (query.run_on_file(&mut decoder, file, &mut emit), name),
        None => {
            let mut input = Input::open(path, armor)?;
            (query.run(&mut decoder, &mut input.source, &mut emit), input.close())
        }
    };
    written?;
    if arguments.json && !query.is_count() && outcome.is_ok() {
        out.write_all(if opening == "[\n" { b"[]\n" } else { b"\n]\n" })?;
    }
    out.flush()?;
    let stats = outcome.map_err(|error| Failure::of(&name, error))?;
    report::warn(&name, decoder.notices(), &decoder);
    if arguments.stats {
        report::say(describe(&stats, &decoder));
    }
    Ok(())
}

fn describe(stats: &Stats, decoder: &AnyDecoder) -> String {
    let Some(work) = stats.pack else {
        return format!("nodes selected: {}, bytes read: {}", stats.nodes, decoder.position().offset);
    };
    format!(
        "bytes decompressed: {}, containers opened: {}, blocks read: {}, blocks skipped: {}, nodes selected: {}",
        work.bytes_decompressed, work.containers_opened, work.blocks_read, work.blocks_skipped, stats.nodes
    )
}
