//! The results for people to read.

use std::fmt::Write;

use super::facts::Facts;
use super::ranking::{Standing, rank};
use super::timing::Timing;
use super::trial::Document;

/// Text with no character that a terminal would act on, or that XML lacks.
pub fn plain(text: &str) -> String {
    let is_special = |character: char| {
        character.is_control()
            || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}')
    };
    text.chars().map(|one| if is_special(one) { one.escape_default().to_string() } else { one.into() }).collect()
}

/// About three digits, or all before the point.
pub fn rounded(number: f64) -> String {
    format!("{number:.*}", (2.0 - number.log10().floor()).clamp(0.0, 6.0) as usize)
}

/// Sets rows out in columns. Those that `is_text` picks are aligned left.
fn lay_out<const N: usize>(rows: &[[String; N]], is_text: impl Fn(usize) -> bool, out: &mut String) {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    for row in rows {
        let cells = row.iter().enumerate().map(|(column, cell)| match (is_text(column), width(column)) {
            (true, width) => format!("  {cell:width$}"),
            (false, width) => format!("  {cell:>width$}"),
        });
        _ = writeln!(out, "{}", cells.collect::<String>().trim_end());
    }
}

fn document(document: &Document, out: &mut String) {
    let Facts { bytes, elements, names, depth, entropy, .. } = document.facts;
    _ = write!(out, "{}\n  bytes: {bytes}, elements: {elements}, distinct names: {names}, ", plain(&document.name));
    _ = writeln!(out, "depth: {depth}, order-0 entropy: {entropy:.2} bits a byte\n");
    let speed = |timing: Timing| format!("{} {:>4}", rounded(timing.speed(bytes)), format!("±{:.0}%", timing.spread()));
    let mut rows =
        vec![["format", "bytes", "ratio", "encode MB/s", "decode MB/s", "efficiency", "round trip"].map(String::from)];
    for (format, result) in &document.results {
        rows.push(match result {
            Ok(trial) => [
                format.clone(),
                trial.size.to_string(),
                format!("{:.4}", document.ratio(trial)),
                speed(trial.encoding),
                speed(trial.decoding),
                format!("{:.2}", document.efficiency(trial.size, trial.encoding.median)),
                plain(&trial.round_trip),
            ],
            Err(error) => [format, "-", "-", "-", "-", "-", &format!("failed: {}", plain(error))].map(String::from),
        });
    }
    lay_out(&rows, |column| column == 0 || column == 6, out);
    out.push('\n');
}

pub fn table(documents: &[Document]) -> String {
    let (mut out, standings) = (String::new(), rank(documents));
    documents.iter().for_each(|one| document(one, &mut out));
    _ = match documents.len() {
        1 => writeln!(out, "Ranking by combined efficiency of size and encoding time (± over the runs; = is a tie)\n"),
        count => {
            writeln!(out, "Ranking by mean combined efficiency over {count} files (± 95% confidence; = is a tie)\n")
        }
    };
    let row = |standing: &Standing<'_>| {
        let is_tied = standings.iter().filter(|other| other.rank == standing.rank).count() > 1;
        [
            format!("{}{}", if is_tied { "=" } else { "" }, standing.rank),
            standing.format.into(),
            format!("{:.2} ±{:.2}", standing.efficiency.mean, standing.efficiency.margin),
            format!("{:.4}", standing.ratio),
            rounded(standing.encoding_speed),
            rounded(standing.decoding_speed),
        ]
    };
    let titles = ["rank", "format", "efficiency", "ratio", "encode MB/s", "decode MB/s"].map(String::from);
    lay_out(&[titles].into_iter().chain(standings.iter().map(row)).collect::<Vec<_>>(), |column| column == 1, &mut out);
    if standings.len() < documents[0].results.len() {
        out.push_str("\nA format that failed on any file is not ranked.\n");
    }
    out
}
