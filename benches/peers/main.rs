//! Measures binxml beside its peers, in one run and on one thread, and prints the tables of `docs/performance.md`.
//!
//! `BINXML_REFERENCE=<data> cargo bench` runs every part; `cargo bench -- xml wbxml` only those named.

#[path = "../../tests/hostile/attacks.rs"]
mod attacks;
mod charging;
mod command;
mod exi;
mod fastinfoset;
mod hostile;
mod learning;
mod measure;
mod pack;
mod records;
mod scale;
#[path = "../../tests/hostile/shapes.rs"]
mod shapes;
mod wbxml;
mod xml;

use std::path::PathBuf;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;
type Part = (&'static str, fn() -> Outcome);

const PARTS: [Part; 15] = [
    ("xml", xml::run),
    ("wbxml", wbxml::speed),
    ("size", wbxml::size),
    ("fi", fastinfoset::run),
    ("exi", exi::bit_packed),
    ("compression", exi::compressed),
    ("v2g", charging::run),
    ("command", command::run),
    ("pack", pack::levels),
    ("models", pack::models),
    ("records", records::run),
    ("learn", learning::run),
    ("scale", scale::run),
    ("growth", hostile::growth),
    ("refusals", hostile::refusals),
];

fn reference(relative: &str) -> Result<PathBuf, &'static str> {
    Ok(PathBuf::from(std::env::var_os("BINXML_REFERENCE").ok_or("BINXML_REFERENCE must name the reference data")?)
        .join(relative))
}

/// The name and bytes of each file in a folder of the corpus.
fn corpus(folder: &str) -> Outcome<Vec<(String, Vec<u8>)>> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(reference("corpus")?.join(folder))? {
        let entry = entry?;
        files.push((entry.file_name().to_string_lossy().into_owned(), std::fs::read(entry.path())?));
    }
    files.sort();
    Ok(files)
}

fn print_method() {
    let processors = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = processors.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let compiler =
        std::process::Command::new("rustc").arg("--version").output().map(|run| run.stdout).unwrap_or_default();
    println!(
        "Machine: {}, {} cores, {}.",
        model.map_or(std::env::consts::ARCH, |model| model.1),
        std::thread::available_parallelism().map_or(1, usize::from),
        String::from_utf8_lossy(&compiler).trim(),
    );
    println!("Method: medians of up to {} rounds, on one thread, with reused codecs. MB are of XML.", measure::ROUNDS);
}

fn main() -> Outcome {
    let wanted: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    if let Some(unknown) = wanted.iter().find(|name| PARTS.iter().all(|part| part.0 != *name)) {
        return Err(format!("{unknown} is none of {:?}", PARTS.map(|part| part.0)).into());
    }
    print_method();
    PARTS
        .iter()
        .filter(|part| wanted.is_empty() || wanted.iter().any(|name| name == part.0))
        .try_for_each(|part| part.1())
}
