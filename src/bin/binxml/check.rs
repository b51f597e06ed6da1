//! `binxml check`.

use std::io::{self, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use binxml::convert::AnyDecoder;
use binxml::io::Source;
use binxml::pack::Survey;
use binxml::{Decoder, Event};
use clap::Args;

use crate::flags::Flags;
use crate::input::Input;
use crate::report::{self, Failure};

#[derive(Args)]
#[command(after_help = "\
Examples:
  binxml check *.xml
  binxml check --dict activesync captures/*.wbxml")]
pub struct Arguments {
    /// The documents [default: standard input]
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    #[command(flatten)]
    flags: Flags,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let options = arguments.flags.options()?;
    let (lossless, mut decoder) = (options.lossless, AnyDecoder::new(options));
    let mut paths: Vec<_> = arguments.inputs.iter().map(PathBuf::as_path).collect();
    if paths.is_empty() {
        paths.push(Path::new("-"));
    }
    let mut outcome = Ok(());
    for path in paths {
        match check(path, &arguments.flags, &mut decoder, lossless) {
            // With the pipe closed, the exit status must still speak for every input.
            Ok(line) => writeln!(io::stdout(), "{line}").or_else(|error| match Failure::from(error) {
                Failure::ClosedPipe => Ok(()),
                failure => Err(failure),
            })?,
            Err(failure) => {
                failure.report();
                outcome = Err(Failure::Reported);
            }
        }
    }
    outcome
}

fn check(path: &Path, flags: &Flags, decoder: &mut AnyDecoder, lossless: bool) -> Result<String, Failure> {
    let mut input = Input::open(Some(path), flags.armor())?;
    let counted = count_elements(decoder, &mut input.source);
    let survey = counted.as_ref().err().and_then(|_| decoder.survey(&mut input.source));
    let name = input.close();
    let elements = counted.map_err(|error| match survey {
        Some(survey) => Failure::Input(describe_damage(&name, &error, &survey)),
        None => Failure::of(&name, error),
    })?;
    if lossless && decoder.notices().has_loss() {
        return Err(Failure::Input(format!("{name}: reading it is not lossless: {}", decoder.notices())));
    }
    report::warn(&name, decoder.notices(), decoder);
    let (size, plural) = (decoder.position().offset, if elements == 1 { "" } else { "s" });
    Ok(format!("{name}: ok: {}, {elements} element{plural}, {size} bytes", decoder.description()))
}

fn describe_damage(name: &str, first: &binxml::Error, survey: &Survey) -> String {
    let range = |blocks: &Range<u64>| match blocks.end - blocks.start {
        ..=1 => blocks.start.to_string(),
        _ => format!("{}-{}", blocks.start, blocks.end - 1),
    };
    let sound = survey.sound.iter().map(range).collect::<Vec<_>>().join(", ");
    let mut lines: Vec<_> = [first].into_iter().chain(&survey.faults).map(|fault| format!("{name}: {fault}")).collect();
    lines.push(format!("{name}: sound blocks: {}", if sound.is_empty() { "none" } else { &sound }));
    lines.join("\n  ")
}

pub fn count_elements(decoder: &mut AnyDecoder, source: &mut dyn Source) -> binxml::Result<u64> {
    let mut count = 0;
    decoder.reset();
    while let Some(event) = decoder.next_event(source)? {
        count += u64::from(matches!(event, Event::Start(_)));
    }
    Ok(count)
}
