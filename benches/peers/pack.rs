//! Pack beside gzip and xz, and its models beside each other.

use std::process::Command;
use std::time::Instant;

use binxml::convert::{Converter, Format, Options};
use binxml::pack::{Arrangement, Level};

use crate::measure::{burst, geometric_mean, in_rounds, in_turns, process};
use crate::{Outcome, corpus, reference};

/// Seconds for a peer's work, without those that its process takes to start, and its output.
fn peer(program: &str, flags: &str, file: &std::path::Path) -> (f64, Vec<u8>) {
    let [start] = in_turns(|| [process(Command::new(program).arg("--version")).0]);
    let (seconds, output) = process(Command::new(program).args(flags.split(' ')).arg(file));
    (seconds - start, output)
}

fn seconds(level: Level, converter: &mut Converter, input: &[u8]) -> f64 {
    let (start, mut output) = (Instant::now(), Vec::new());
    let mut work = || {
        output.clear();
        converter.convert(&mut { input }, &mut output).expect("it has been converted before");
    };
    if matches!(level, Level::Fast | Level::Default) { burst(work) } else { (work(), start.elapsed().as_secs_f64()).1 }
}

fn converters(level: Level) -> [Converter; 2] {
    let mut options = Options::default();
    (options.pack.level, options.pack.threads) = (level, 1);
    [Format::Pack, Format::Xml].map(|to| Converter::new(to, options.clone()))
}

pub fn levels() -> Outcome {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let (stored, mut sizes, mut speeds) = (folder.path().join("file.xz"), Vec::new(), Vec::new());
    for (name, xml) in corpus("large")? {
        let path = reference("corpus/large")?.join(name);
        let mut ours: Vec<_> = Level::ALL.iter().map(|&level| (level, converters(level), Vec::new())).collect();
        for (_, [encoder, _], packed) in &mut ours {
            *packed = encoder.convert_slice(&xml)?;
        }
        let mut xz_size = 0;
        let times: [f64; 11] = in_rounds(3, || {
            let (xz, compressed) = peer("xz", "-9e -T1 -c", &path);
            xz_size = compressed.len();
            std::fs::write(&stored, compressed).expect("the folder is ours");
            let mut times = vec![xz, peer("xz", "-d -T1 -c", &stored).0, peer("gzip", "-6 -c", &path).0];
            for (level, [encoder, decoder], packed) in &mut ours {
                times.extend([seconds(*level, encoder, &xml), seconds(*level, decoder, packed)]);
            }
            std::array::from_fn(|index| times[index])
        });
        sizes.push(ours.iter().map(|ours| ours.2.len() as f64 / xz_size as f64).collect::<Vec<_>>());
        speeds.push(times.map(|time| xml.len() as f64 / time / 1e6));
    }
    let speed = |column: usize| geometric_mean(speeds.iter().map(|row| row[column]));
    let [xz, unxz, gzip] = [0, 1, 2].map(speed);
    println!("\n`xz -9e` {xz:.2} MB/s, `xz -d` {unxz:.0} MB/s, `gzip -6` {gzip:.1} MB/s\n");
    println!(
        "| Level | Size ÷ xz | Pack, MB/s | ÷ gzip | ÷ xz | Unpack, MB/s | ÷ xz -d | Small files ÷ gzip -9 | At worst, bytes |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    for (index, &level) in Level::ALL.iter().enumerate() {
        let mut small = Vec::new();
        for (name, xml) in corpus("small")? {
            let gzip = peer("gzip", "-9 -n -c", &reference("corpus/small")?.join(name)).1.len();
            small.push((converters(level)[0].convert_slice(&xml)?.len() as f64, gzip as f64));
        }
        let (packing, unpacking) = (speed(3 + 2 * index), speed(4 + 2 * index));
        println!(
            "| {level} | {:.3} | {packing:.1} | {:.2} | {:.1} | {unpacking:.1} | {:.2} | {:.3} | {:+} |",
            geometric_mean(sizes.iter().map(|row| row[index])),
            packing / gzip,
            packing / xz,
            unpacking / unxz,
            geometric_mean(small.iter().map(|(ours, gzip)| ours / gzip)),
            small.iter().map(|(ours, gzip)| ours - gzip).fold(f64::MIN, f64::max),
        );
    }
    Ok(())
}

/// Blocks are compressed alone, so their size is the length of a model's input.
pub fn models() -> Outcome {
    const WHOLE: usize = 16 << 20;
    let mut files = Vec::new();
    for (name, xml) in corpus("large")? {
        files.push((xml, peer("xz", "-9e -T1 -c", &reference("corpus/large")?.join(name)).1.len()));
    }
    println!("\n| Input length | Memory | Shared | Per element | Hybrid (`high`) | `max` |\n|--:|--:|--:|--:|--:|--:|");
    let by_length = [16 << 10, 128 << 10, 1 << 20, WHOLE].map(|length| (length, 256));
    for (length, memory) in by_length.into_iter().chain([16, 4, 1].map(|memory| (WHOLE, memory))) {
        print!(
            "| {} | {memory} MiB |",
            if length == WHOLE { "whole file".into() } else { format!("{} KiB", length >> 10) }
        );
        let arrangements = [Arrangement::Shared, Arrangement::PerElement, Arrangement::Hybrid];
        for (level, arrangement) in
            arrangements.map(|one| (Level::High, one)).into_iter().chain([(Level::Max, Arrangement::Hybrid)])
        {
            let mut options = Options::default();
            (options.pack.level, options.pack.arrangement) = (level, arrangement);
            (options.pack.block_size, options.pack.memory) = (Some(length), memory << 20);
            let mut converter = Converter::new(Format::Pack, options);
            let ratios = files.iter().map(|(xml, xz)| Ok(converter.convert_slice(xml)?.len() as f64 / *xz as f64));
            print!(" {:.3} |", geometric_mean(ratios.collect::<Outcome<Vec<_>>>()?));
        }
        println!();
    }
    Ok(())
}
