//! The `binxml` command.

mod amount;
mod armor;
mod check;
mod compare;
mod convert;
mod dict;
mod dump;
mod exi_flags;
mod flags;
mod input;
mod json;
mod manual;
mod output;
mod pack_flags;
mod query;
mod report;
mod schema;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::report::Failure;

/// Turns XML into compact binary forms and back.
#[derive(Parser)]
#[command(version, max_term_width = 120, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "\
Examples:
  binxml convert request.xml -o request.wbxml
  binxml convert reply.wbxml --dict activesync --to xml --indent
  binxml convert capture.hex --hex --profile v2g --schema V2G_CI_MsgDef.xsd --to xml
  binxml convert archive.xml -o archive.bxp
  binxml query 'count(//order)' archive.bxp
  binxml dump broken.wbxml

Exit status: 0 success, 1 bad input or I/O, 2 bad usage.";

#[derive(Subcommand)]
// Setting up the flags of every subcommand would take longer than a small message does.
#[command(defer = true)]
enum Command {
    /// Convert a document from one format to another
    Convert(convert::Arguments),
    /// Decode documents fully, and say what each is or what is wrong and where
    Check(check::Arguments),
    /// Show a document's offsets, bytes and meaning side by side
    Dump(dump::Arguments),
    /// Print what an XPath selects, one result a line
    Query(query::Arguments),
    /// Try every format on your files, and compare sizes and speeds
    Compare(compare::Arguments),
    /// List, show and learn dictionaries
    #[command(subcommand)]
    Dict(dict::Command),
    /// Compile XML Schemas for EXI
    #[command(subcommand)]
    Schema(schema::Command),
    /// Print the completion script for a shell
    #[command(after_help = "Example:\n  binxml completions bash > ~/.local/share/bash-completion/completions/binxml")]
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    #[command(after_help = "Example:\n  binxml man > ~/.local/share/man/man1/binxml.1")]
    Man,
}

fn completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "binxml", &mut script);
    Ok(std::io::stdout().write_all(&script)?)
}

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Dump(arguments) => dump::run(&arguments),
        Command::Query(arguments) => query::run(&arguments),
        Command::Compare(arguments) => compare::run(&arguments),
        Command::Dict(command) => dict::run(&command),
        Command::Schema(command) => schema::run(&command),
        Command::Completions { shell } => completions(shell),
        Command::Man => {
            std::io::stdout().write_all(manual::page(Arguments::command()).as_bytes()).map_err(Failure::from)
        }
    };
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
