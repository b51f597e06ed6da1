//! The flags for pack.

use binxml::pack::{Level, Options};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::amount::amount;

#[derive(Args)]
#[command(next_help_heading = "Pack")]
pub struct PackFlags {
    /// How hard to compress [default: default]
    #[arg(long, value_parser = level_parser(), ignore_case = true)]
    level: Option<Level>,
    /// Bytes for each thread's model at the levels high and max; when reading, how many to allow [default: 256M]
    #[arg(long, value_name = "N", value_parser = memory)]
    pub memory: Option<usize>,
    /// Blocks worked on at once; the output is the same for any number [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1024))]
    threads: Option<u16>,
}

fn level_parser() -> impl TypedValueParser<Value = Level> {
    PossibleValuesParser::new(Level::ALL.iter().map(|level| level.name())).try_map(|name| name.parse::<Level>())
}

fn memory(text: &str) -> Result<usize, String> {
    let mut options = Options::default();
    options.memory = amount(text)?;
    options.check().map(|()| options.memory).map_err(|error| format!("{error}; give a unit, as in 64M"))
}

impl PackFlags {
    pub fn options(&self, block_size: Option<u32>) -> Options {
        let mut options = Options::default();
        (options.level, options.memory) = (self.level.unwrap_or_default(), self.memory.unwrap_or(options.memory));
        (options.threads, options.block_size) =
            (self.threads.unwrap_or(0).into(), block_size.map(|size| size as usize));
        options
    }
}
