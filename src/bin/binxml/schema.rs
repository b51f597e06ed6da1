//! `binxml schema`.

use std::io::Write;
use std::path::PathBuf;

use clap::Subcommand;

use crate::exi_flags;
use crate::flags::LimitFlags;
use crate::output::Output;
use crate::report::Failure;

#[derive(Subcommand)]
pub enum Command {
    /// Turn XSD files into one grammar file, which --schema loads at once and firmware can embed
    #[command(after_help = "Example:\n  binxml schema compile V2G_CI_MsgDef.xsd -o iso2.bxs")]
    Compile {
        /// The schema; what it includes and imports is read from local files
        xsd: PathBuf,
        /// The file to write; it is replaced only on success [default: standard output]
        #[arg(short, long)]
        output: Option<PathBuf>,
        #[command(flatten)]
        limits: LimitFlags,
    },
}

pub fn run(Command::Compile { xsd, output, limits }: &Command) -> Result<(), Failure> {
    let compiled = exi_flags::schema(xsd, &limits.limits())?.to_bytes();
    let mut output = Output::create(output.as_deref(), true)?;
    output.write_all(&compiled).map_err(|error| Failure::of(&output.name, error))?;
    output.commit()
}
