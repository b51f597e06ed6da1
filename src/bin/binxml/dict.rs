//! `binxml dict`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use binxml::convert::AnyDecoder;
use binxml::dict::{Dictionary, Learner, builtin};
use binxml::xml::Vocabulary;
use binxml::{Decoder, Limits};
use clap::{Args, Subcommand};

use crate::flags::{Flags, dictionary_file};
use crate::input::Input;
use crate::output::Output;
use crate::report::{self, Failure};

#[derive(Subcommand)]
#[command(after_help = "\
Examples:
  binxml dict list
  binxml dict show syncml12 > mine.toml
  binxml dict learn samples/*.xml -o mine.toml")]
pub enum Command {
    /// List the built-in dictionaries
    List,
    /// Print a built-in dictionary, or check and print a file
    #[command(after_help = "Example:\n  binxml dict show syncml12 > mine.toml")]
    Show {
        #[arg(value_name = "NAME|FILE")]
        name: PathBuf,
    },
    /// Make a dictionary from sample documents or a DTD
    Learn(Box<LearnArguments>),
}

#[derive(Args)]
#[command(after_help = "\
The dictionary holds every value that the samples repeat: do not share one that was learned from private data.

Examples:
  binxml dict learn samples/*.xml -o mine.toml
  binxml dict learn order.dtd -o order.toml")]
pub struct LearnArguments {
    /// Documents in any format, and DTD files
    #[arg(value_name = "SAMPLE", required = true)]
    samples: Vec<PathBuf>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    flags: Flags,
}

pub fn run(command: &Command) -> Result<(), Failure> {
    match command {
        Command::List => Ok(list(&mut io::stdout().lock())?),
        Command::Show { name } => match name.to_str().and_then(builtin::source) {
            Some(source) => Ok(io::stdout().write_all(source.as_bytes())?),
            None => Ok(io::stdout().write_all(dictionary_file(name, &binxml::Limits::default())?.1.as_bytes())?),
        },
        Command::Learn(arguments) => learn(arguments),
    }
}

fn list(out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{:<12}{:>7}{:>8}  language", "name", "id", "tokens")?;
    for dictionary in builtin::all() {
        let id = dictionary.public_id_number().map_or_else(|| "-".into(), |number| format!("0x{number:02X}"));
        writeln!(out, "{:<12}{id:>7}{:>8}  {}", dictionary.name(), dictionary.token_count(), dictionary.description())?;
    }
    Ok(())
}

fn learn(arguments: &LearnArguments) -> Result<(), Failure> {
    let options = arguments.flags.options()?;
    let (limits, mut decoder, mut learner) = (options.xml.limits, AnyDecoder::new(options), Learner::default());
    for path in &arguments.samples {
        let mut input = Input::open(Some(path), arguments.flags.armor())?;
        if is_dtd(path, &input.peek(DTD_SNIFF)?) {
            learn_dtd(&mut learner, &input.read_all()?, &input.close(), &limits)?;
        } else {
            decoder.reset();
            learner.learn(&mut decoder, &mut input.source).map_err(|error| Failure::of(&input.name, error))?;
            report::warn(&input.close(), decoder.notices(), &decoder);
        }
    }
    let stem = arguments.output.as_deref().and_then(Path::file_stem).filter(|stem| *stem != "-");
    let toml = learner.to_toml(&stem.map_or("learned".into(), |stem| stem.to_string_lossy()));
    let mut output = Output::create(arguments.output.as_deref(), false)?;
    Dictionary::from_toml_within(&toml, &limits).map_err(|error| Failure::of("the learned dictionary", error))?;
    output.write_all(toml.as_bytes()).map_err(|error| Failure::of(&output.name, error))?;
    output.commit()
}

const DTD_SNIFF: usize = 64 << 10;

/// A DTD has a declaration where a document has its DOCTYPE or its root element.
fn is_dtd(path: &Path, start: &[u8]) -> bool {
    let text = String::from_utf8_lossy(start);
    let mut rest = text.trim_start_matches('\u{FEFF}').trim_start();
    let skip = |rest: &'_ str, (open, close): (&str, &str)| {
        Some(rest.strip_prefix(open)?.find(close)? + open.len() + close.len())
    };
    while let Some(length) = [("<!--", "-->"), ("<?", "?>")].into_iter().find_map(|marks| skip(rest, marks)) {
        rest = rest[length..].trim_start();
    }
    ["<!E", "<!A", "<!N", "<!["].iter().any(|declaration| rest.starts_with(declaration))
        || (path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("dtd"))
            && !rest.starts_with("<!DOCTYPE"))
}

fn learn_dtd(learner: &mut Learner, dtd: &[u8], name: &str, limits: &Limits) -> Result<(), Failure> {
    let vocabulary = Vocabulary::from_dtd(dtd, limits).map_err(|error| Failure::of(name, error))?;
    if let Some(first) = vocabulary.unread.first() {
        report::say(format_args!(
            "warning: {name}: %{first}; is not in this file and was not read; give the files that the DTD includes as samples too"
        ));
    } else if vocabulary.elements.is_empty() && vocabulary.attributes.is_empty() {
        report::say(format_args!("warning: {name}: the DTD declares no element or attribute"));
    }
    vocabulary.elements.iter().for_each(|element| learner.add_element(element));
    for attribute in &vocabulary.attributes {
        learner.add_attribute(&attribute.name, attribute.values.iter().map(String::as_str));
    }
    Ok(())
}
