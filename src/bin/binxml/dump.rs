//! `binxml dump`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use binxml::Decoder;
use binxml::convert::{self, AnyDecoder, Line};
use clap::Args;

use crate::check::count_elements;
use crate::flags::Flags;
use crate::input::Input;
use crate::report::{self, Failure};

const BYTES_IN_A_ROW: usize = 12;
const DEEPEST_INDENT: usize = 30;

#[derive(Args)]
#[command(after_help = "\
Every byte is shown; in bit-packed EXI, every bit. If the input is broken, all that was read up to the fault comes before the error.

Examples:
  binxml dump push.wbxml
  echo 03016A00000756520330000101 | binxml dump --hex --dict activesync")]
pub struct Arguments {
    /// The document [default: standard input]
    input: Option<PathBuf>,
    #[command(flatten)]
    flags: Flags,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let options = arguments.flags.options()?;
    let mut input = Input::open(arguments.input.as_deref(), arguments.flags.armor())?;
    let (bytes, name) = (input.read_all()?, input.close());

    let mut out = BufWriter::new(io::stdout().lock());
    let mut written = writeln!(out, "  offset  {:width$} meaning", "bytes", width = 3 * BYTES_IN_A_ROW);
    let verdict = convert::dump(&bytes, &options, &mut |line| {
        written = std::mem::replace(&mut written, Ok(())).and_then(|()| print(&line, &mut out));
        written.is_ok()
    });
    written.and_then(|()| out.flush())?;

    let mut decoder = AnyDecoder::new(options);
    let _ = count_elements(&mut decoder, &mut &bytes[..]);
    report::warn(&name, decoder.notices(), &decoder);
    verdict.map_err(|error| Failure::of(name, error))
}

fn print(line: &Line<'_>, out: &mut impl Write) -> io::Result<()> {
    if let Some((skipped, count)) = line.bits.filter(|&(skipped, count)| skipped != 0 || count % 8 != 0) {
        return print_bits(line, skipped.into(), count as usize, out);
    }
    let mut rows = line.bytes.chunks(BYTES_IN_A_ROW);
    let first = rows.next().unwrap_or_default();
    print_row(line.offset, first, out)?;
    let gap = 3 * (BYTES_IN_A_ROW - first.len()) + 2 + 2 * line.depth.min(DEEPEST_INDENT);
    writeln!(out, "{:gap$}{}", "", line.meaning)?;
    for (row, offset) in rows.zip((line.offset..).step_by(BYTES_IN_A_ROW).skip(1)) {
        print_row(offset, row, out)?;
        writeln!(out)?;
    }
    Ok(())
}

/// The offset ends in the number of the bit, and a space stands where a byte ends.
fn print_bits(line: &Line<'_>, skipped: usize, count: usize, out: &mut impl Write) -> io::Result<()> {
    const BITS_IN_A_ROW: usize = 24;
    for start in (skipped..skipped + count.max(1)).step_by(BITS_IN_A_ROW) {
        let mut row = String::new();
        for bit in start..(skipped + count).min(start + BITS_IN_A_ROW) {
            row.extend((bit % 8 == 0 && bit > start).then_some(' '));
            row.push(if line.bytes.get(bit / 8).is_some_and(|byte| byte << (bit % 8) >= 0x80) { '1' } else { '0' });
        }
        write!(out, "{:08X}.{} {row}", line.offset + start as u64 / 8, start % 8)?;
        if start == skipped {
            let gap = 3 * BYTES_IN_A_ROW - row.len() + 2 * line.depth.min(DEEPEST_INDENT);
            write!(out, "{:gap$}{}", "", line.meaning)?;
        }
        writeln!(out)?;
    }
    Ok(())
}

fn print_row(offset: u64, bytes: &[u8], out: &mut impl Write) -> io::Result<()> {
    write!(out, "{offset:08X} ")?;
    bytes.iter().try_for_each(|byte| write!(out, " {byte:02X}"))
}
