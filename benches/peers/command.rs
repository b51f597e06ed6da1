//! The whole `binxml convert` process, beside the same conversion from memory to memory.

use std::hint::black_box;
use std::process::{Command, Stdio};
use std::time::Duration;

use binxml::convert::{Converter, Format, Options};

use crate::measure::{burst_of, geometric_mean, in_turns};
use crate::{Outcome, corpus};

const BURST: Duration = Duration::from_millis(40);

fn whole(command: &mut Command) -> f64 {
    burst_of(BURST, || {
        assert!(command.stdout(Stdio::null()).stderr(Stdio::null()).status().is_ok_and(|status| status.success()))
    })
}

pub fn run() -> Outcome {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let path = folder.path().join("input");
    let convert = |to: Format| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_binxml"));
        command.arg("convert").arg(&path).args(["--to", to.name()]);
        command
    };
    let files: Vec<_> = corpus("large")?.into_iter().filter(|file| file.1.len() >= 2_000_000).collect();
    println!(
        "\n| {} files of 2 to 6 MB | In process, ms | Whole process, ms | Ratio | A small message, ms |",
        files.len()
    );
    println!("|---|--:|--:|--:|--:|");
    for binary in [Format::Wbxml, Format::FastInfoset, Format::Exi] {
        for (from, to) in [(Format::Xml, binary), (binary, Format::Xml)] {
            let prepare = |xml: &[u8]| -> Outcome<Vec<u8>> {
                let input = if from == binary {
                    Converter::new(from, Options::default()).convert_slice(xml)?
                } else {
                    xml.into()
                };
                Ok((std::fs::write(&path, &input)?, input).1)
            };
            let mut times = Vec::new();
            for (_, xml) in &files {
                let (input, mut converter, mut output) =
                    (prepare(xml)?, Converter::new(to, Options::default()), Vec::new());
                times.push(in_turns(|| {
                    let inside = burst_of(BURST, || {
                        output.clear();
                        _ = black_box(converter.convert(&mut &input[..], &mut output));
                    });
                    [inside, whole(&mut convert(to))]
                }));
            }
            prepare(include_bytes!("../../samples/device-info.xml"))?;
            let [small] = in_turns(|| [whole(&mut convert(to)) * 1e3]);
            let [inside, outside] = [0, 1].map(|side| geometric_mean(times.iter().map(|time| time[side])) * 1e3);
            println!("| {from} → {to} | {inside:.1} | {outside:.1} | {:.2} | {small:.2} |", outside / inside);
        }
    }
    let [idle] = in_turns(|| [whole(&mut Command::new("true")) * 1e3]);
    println!("\nA process that does nothing takes {idle:.2} ms.");
    Ok(())
}
