//! `binxml compare`.

mod chart;
mod codec;
mod data;
mod facts;
mod ranking;
mod table;
mod timing;
mod trial;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use binxml::convert::{Converter, Format, Options};
use clap::Args;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use self::codec::Codec;
use self::facts::Facts;
use self::trial::{Document, Trial};
use crate::flags::Flags;
use crate::input::Input;
use crate::output::Output;
use crate::report::Failure;

#[derive(Args)]
#[command(after_help = "\
Each input is held in memory. Sizes and speeds are in terms of its XML text, on one thread unless --threads is given.

Examples:
  binxml compare archive.xml
  binxml compare --schema meter.xsd --only exi,gzip messages/*.xml
  binxml compare --csv samples/*.xml > results.csv
  binxml compare --svg -o chart.svg samples/*.xml")]
pub struct Arguments {
    /// The documents, in any format
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// Write a row of comma-separated values for each input and format
    #[arg(long, group = "form")]
    csv: bool,
    /// Write JSON
    #[arg(long, group = "form")]
    json: bool,
    /// Write a chart of size against speed
    #[arg(long, group = "form")]
    svg: bool,
    /// The file to write; .csv, .json and .svg choose the form too [default: standard output]
    #[arg(short, long)]
    output: Option<PathBuf>,
    /// Try only the formats whose names start with one of these, such as exi,pack-fast
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    only: Vec<String>,
    /// Timed runs of each step [default: 3 to 9, by how long they take]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    runs: Option<u16>,
    #[command(flatten)]
    flags: Flags,
}

type Renderer = fn(&[Document]) -> String;

impl Arguments {
    fn renderer(&self) -> Renderer {
        let extension = self.output.as_deref().and_then(Path::extension).map(|text| text.to_ascii_lowercase());
        let forms: [(bool, &str, Renderer); 3] =
            [(self.csv, "csv", data::csv), (self.json, "json", data::json), (self.svg, "svg", chart::svg)];
        let by_extension = || forms.iter().find(|form| extension.as_ref().is_some_and(|known| known == form.1));
        forms.iter().find(|form| form.0).or_else(by_extension).map_or(table::table, |form| form.2)
    }

    fn codecs(&self, options: &Options) -> Result<Vec<Codec>, Failure> {
        let mut codecs = Codec::all(options);
        let names: Vec<_> = codecs.iter().map(|codec| codec.name.as_str()).collect();
        if let Some(start) = self.only.iter().find(|start| !names.iter().any(|name| name.starts_with(*start))) {
            return Err(Failure::Usage(format!("no format starts with `{start}`; they are {}", names.join(", "))));
        }
        codecs.retain(|codec| self.only.is_empty() || self.only.iter().any(|start| codec.name.starts_with(start)));
        Ok(codecs)
    }
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let options = arguments.flags.options()?;
    options.pack.check().map_err(|error| Failure::Usage(error.to_string()))?;
    let (mut codecs, mut output) = (arguments.codecs(&options)?, Output::create(arguments.output.as_deref(), false)?);
    let progress = progress_bar(arguments.inputs.len() * codecs.len());
    let (mut documents, mut outcome) = (Vec::new(), Ok(()));
    for (index, path) in arguments.inputs.iter().enumerate() {
        progress.set_position((index * codecs.len()) as u64);
        let (name, xml, facts) =
            match progress.suspend(|| read(path, &arguments.flags, &options).map_err(Failure::report)) {
                Ok(input) => input,
                Err(_) => {
                    outcome = Err(Failure::Reported);
                    continue;
                }
            };
        let mut results = Vec::new();
        for codec in &mut codecs {
            progress.set_message(format!("{} on {}", codec.name, table::plain(&name)));
            let trial = Trial::run(codec, &xml, &facts, arguments.runs.map(usize::from));
            results.push((codec.name.clone(), trial.map_err(|error| error.to_string())));
            progress.inc(1);
        }
        documents.push(Document { name, facts, results });
    }
    drop(progress);
    if !documents.is_empty() {
        let text = arguments.renderer()(&documents);
        output.write_all(text.as_bytes()).map_err(|error| Failure::of(&output.name, error))?;
        output.commit()?;
    }
    outcome
}

/// It shows only at a terminal.
fn progress_bar(steps: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {pos} of {len}, {elapsed}: {wide_msg}");
    let bar = ProgressBar::new(steps as u64).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    bar.enable_steady_tick(Duration::from_secs(1));
    bar.with_finish(ProgressFinish::AndClear)
}

/// An input's name, its XML text, and what there is to tell of that.
fn read(path: &Path, flags: &Flags, options: &Options) -> Result<(String, Vec<u8>, Facts), Failure> {
    let mut input = Input::open(Some(path), flags.armor())?;
    let (mut bytes, name) = (input.read_all()?, input.close());
    let fail = |error| Failure::of(table::plain(&name), error);
    if options.from.or_else(|| Format::detect(&bytes)) != Some(Format::Xml) {
        bytes = Converter::new(Format::Xml, options.clone()).convert_slice(&bytes).map_err(fail)?;
    }
    let facts = Facts::of(&bytes, &options.xml).map_err(fail)?;
    Ok((name, bytes, facts))
}
