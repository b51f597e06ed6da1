//! `binxml convert`.

use std::io::Write;
use std::path::PathBuf;

use binxml::convert::{Converter, Format};
use binxml::io::WriteSink;
use clap::Args;

use crate::armor;
use crate::flags::{Flags, format_parser};
use crate::input::Input;
use crate::output::{self, Output};
use crate::report::{self, Failure};

#[derive(Args)]
#[command(after_help = "\
Examples:
  binxml convert request.xml -o request.wbxml
  binxml convert reply.wbxml --dict activesync --to xml --indent
  echo 03016A00000756520330000101 | binxml convert --hex --dict activesync --to xml
  binxml convert envelope.xml --to fi -o envelope.fi
  binxml convert map.xml --alignment compression -o map.exi
  binxml convert reading.xml --schema meter.xsd --strict -o reading.exi
  binxml convert archive.xml.gz --level high -o archive.bxp
  binxml convert feed.xml --dict feed.toml --lossless --verify -o feed.wbxml")]
pub struct Arguments {
    /// The document; gzip is unwrapped [default: standard input]
    input: Option<PathBuf>,
    /// The format to write [default: by the extension of OUTPUT]
    #[arg(long, value_name = "FORMAT", value_parser = format_parser(), ignore_case = true)]
    to: Option<Format>,
    /// The file to write; it is replaced only on success [default: standard output]
    #[arg(short, long)]
    output: Option<PathBuf>,
    /// Decode the output and compare it with the input before keeping it; holds both in memory
    #[arg(long)]
    verify: bool,
    #[command(flatten)]
    flags: Flags,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let by_extension = || Format::from_extension(arguments.output.as_ref()?.extension()?.to_str()?);
    let Some(to) = arguments.to.or_else(by_extension) else {
        let names: Vec<_> = Format::ALL.iter().map(|format| format.name()).collect();
        return Err(Failure::Usage(format!("say which format to write: --to {}", names.join("|"))));
    };
    let armor = arguments.flags.armor();
    let options = arguments.flags.options()?;
    if to == Format::Pack {
        options.pack.check().map_err(|error| Failure::Usage(error.to_string()))?;
    }
    if arguments.output.as_ref().is_none_or(|path| path == "-") {
        output::refuse_to_append_to(arguments.input.as_deref())?;
    }
    let mut converter = Converter::new(to, options);
    let mut output = Output::create(arguments.output.as_deref(), to.is_binary() && armor.is_none())?;
    let mut input = Input::open(arguments.input.as_deref(), armor)?;

    let mut writer = armor::Writer::new(&mut output, armor.filter(|_| to.is_binary()));
    let outcome = if arguments.verify {
        let original = input.read_all()?;
        converter.convert_slice(&original).and_then(|converted| {
            converter.verify(&original, &converted)?;
            Ok(writer.write_all(&converted)?)
        })
    } else {
        converter.convert(&mut input.source, &mut WriteSink(&mut writer)).map(drop)
    };
    let outcome = outcome.and_then(|()| Ok(writer.finish()?));
    let name = input.close();
    outcome.map_err(|error| Failure::of(if output.has_failed { &output.name } else { &name }, error))?;
    output.commit()?;
    report::warn(&name, converter.notices(), converter.decoder());
    Ok(())
}
