//! The flags for EXI.

use std::path::{Path, PathBuf};

use binxml::exi::{Alignment, Header, Options, Preserve, Schema, SchemaId};
use binxml::{Limits, Name, xsd};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum, ValueHint};

use crate::amount::count;
use crate::report::Failure;

#[derive(Clone, Copy, ValueEnum)]
enum HeaderFlag {
    Bare,
    Options,
}

#[derive(Clone, Copy, ValueEnum)]
enum Profile {
    V2g,
}

#[derive(Args)]
#[command(next_help_heading = "EXI (when reading, the options in a stream's header win)")]
pub struct ExiFlags {
    /// An XSD file, a compiled schema, or `builtin` for just the built-in types
    #[arg(long, value_name = "XSD|COMPILED|builtin", value_hint = ValueHint::FilePath)]
    schema: Option<PathBuf>,
    /// The options of EV charging (ISO 15118, DIN 70121): bare header, bit-packed, not strict, no table of values
    #[arg(long, requires = "schema", ignore_case = true)]
    profile: Option<Profile>,
    /// Allow only what the schema does, in fewer bits
    #[arg(long)]
    strict: bool,
    /// The input is a fragment: any number of root elements
    #[arg(long)]
    pub fragment: bool,
    /// How the stream is laid out [default: bit]
    #[arg(long, value_parser = alignment_parser())]
    alignment: Option<Alignment>,
    /// all, none, or some of comments,pis,dtd,prefixes,lexical [default: all when writing without a schema, else none]
    #[arg(long, value_name = "LIST")]
    preserve: Option<Preserve>,
    /// The longest value, in characters, that enters the string table
    #[arg(long, value_name = "N", value_parser = count)]
    value_max_length: Option<u32>,
    /// How many values the string table holds; this bounds memory
    #[arg(long, value_name = "N", value_parser = count)]
    value_partition_capacity: Option<u32>,
    /// Write elements of this name so that they can be read alone; may be repeated
    #[arg(long, value_name = "{URI}NAME", value_parser = names)]
    self_contained: Vec<Names>,
    /// Use another representation for a simple type, such as xsd:decimal>exi:string; may be repeated
    #[arg(long, value_name = "{URI}TYPE>{URI}REPRESENTATION", value_parser = mappings)]
    datatype_map: Vec<Names>,
    /// Whether the header gives the options [default: if any differs from the standard's default]
    #[arg(long)]
    header: Option<HeaderFlag>,
    /// Begin with `$EXI`
    #[arg(long)]
    cookie: bool,
    /// Name the schema in the header; `nil` says that there is none
    #[arg(long, value_name = "TEXT")]
    schema_id: Option<String>,
    /// Write Canonical EXI, as signatures need it
    #[arg(long)]
    canonical: bool,
    /// Move typed times that have a zone to UTC
    #[arg(long)]
    utc_time: bool,
}

#[derive(Clone)]
struct Names(Vec<Name>);

fn alignment_parser() -> impl TypedValueParser<Value = Alignment> {
    PossibleValuesParser::new(Alignment::ALL.iter().map(|alignment| alignment.name()))
        .try_map(|name| name.parse::<Alignment>())
}

/// Names such as `{uri}local`, with the given separators between them in turn.
fn separated(mut text: &str, separators: &[&[char]]) -> Result<Names, String> {
    let mut names = Vec::new();
    for separator in separators.iter().cycle() {
        let known = [("xsd:", "http://www.w3.org/2001/XMLSchema"), ("exi:", "http://www.w3.org/2009/exi")];
        let abbreviated = known.iter().find_map(|&(prefix, uri)| Some((uri, text.strip_prefix(prefix)?)));
        let (uri, rest) =
            text.strip_prefix('{').and_then(|rest| rest.split_once('}')).or(abbreviated).unwrap_or(("", text));
        let (local, rest) = rest.split_once(*separator).map_or((rest, None), |(local, rest)| (local, Some(rest)));
        names.push(Name::new(uri, local).map_err(|error| format!("{error}; write a name as {{namespace}}local"))?);
        let Some(rest) = rest else { break };
        text = rest;
    }
    if names.len() % separators.len() == 0 { Ok(Names(names)) } else { Err("a type lacks its representation".into()) }
}

fn names(text: &str) -> Result<Names, String> {
    separated(text, &[&[',']])
}

fn mappings(text: &str) -> Result<Names, String> {
    separated(text, &[&['>', '='], &[',']])
}

pub fn schema(path: &Path, limits: &Limits) -> Result<Schema, Failure> {
    if path == Path::new("builtin") {
        return Ok(Schema::built_in());
    }
    // Anything else, such as a pipe, can be read only once.
    let bytes = if path.is_file() {
        std::fs::read(path).map_err(|error| Failure::of(path.display(), error))?
    } else {
        Vec::new()
    };
    if Schema::is_compiled(&bytes) {
        return Schema::from_bytes(&bytes).map_err(|error| Failure::of(path.display(), error));
    }
    xsd::from_file(path, limits).map_err(|error| Failure::Input(error.to_string()))
}

impl ExiFlags {
    pub fn options(&self, block_size: Option<u32>, limits: &Limits) -> Result<Options, Failure> {
        let mut options = match (self.schema.as_deref().map(|path| schema(path, limits)).transpose()?, self.profile) {
            (Some(schema), Some(Profile::V2g)) => Options::v2g(schema),
            (schema, _) => {
                let mut options = Options::default();
                options.schema = schema;
                options
            }
        };
        (options.strict, options.fragment, options.cookie) = (self.strict, self.fragment, self.cookie);
        (options.canonical, options.utc_time, options.value_max_length) =
            (self.canonical, self.utc_time, self.value_max_length);
        options.alignment = self.alignment.unwrap_or(options.alignment);
        options.preserve = self.preserve.or(options.preserve);
        options.block_size = block_size.unwrap_or(options.block_size);
        options.value_partition_capacity = self.value_partition_capacity.or(options.value_partition_capacity);
        options.self_contained = self.self_contained.iter().flat_map(|names| names.0.clone()).collect();
        let pairs = self.datatype_map.iter().flat_map(|names| names.0.as_chunks().0);
        options.datatype_map = pairs.map(|[from, to]| (from.clone(), to.clone())).collect();
        options.header = match self.header {
            Some(HeaderFlag::Bare) => Header::Bare,
            Some(HeaderFlag::Options) => Header::Options,
            None => options.header,
        };
        options.schema_id =
            self.schema_id.as_ref().map(|id| if id == "nil" { SchemaId::Nil } else { SchemaId::Text(id.clone()) });
        options.check().map_err(|error| Failure::Usage(error.to_string()))?;
        Ok(options)
    }
}
