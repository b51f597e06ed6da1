//! The results for programs to read: CSV and JSON, with the same fields.

use super::facts::Facts;
use super::ranking::{Standing, rank};
use super::table::plain;
use super::trial::{Document, Trial};
use crate::json;

enum Cell {
    Text(String),
    /// A number or a truth value.
    Bare(String),
    Absent,
}

type Fields = Vec<(&'static str, Cell)>;

fn bare(value: impl ToString) -> Cell {
    Cell::Bare(value.to_string())
}

fn real(number: f64) -> Cell {
    bare(format_args!("{number:.*}", (5.0 - number.abs().log10().floor()).clamp(0.0, 12.0) as usize))
}

fn file_fields(document: &Document) -> Fields {
    let Facts { bytes, elements, names, depth, entropy, .. } = document.facts;
    vec![
        ("file", Cell::Text(document.name.clone())),
        ("original_bytes", bare(bytes)),
        ("elements", bare(elements)),
        ("distinct_names", bare(names)),
        ("depth", bare(depth)),
        ("entropy", real(entropy)),
    ]
}

fn result_fields(document: &Document, (format, result): &(String, Result<Trial, String>)) -> Fields {
    let figure = |cell: &dyn Fn(&Trial) -> Cell| result.as_ref().map_or(Cell::Absent, cell);
    let round_trip = result.as_ref().map_or_else(|error| format!("failed: {error}"), |trial| trial.round_trip.clone());
    vec![
        ("format", Cell::Text(format.clone())),
        ("bytes", figure(&|trial| bare(trial.size))),
        ("ratio", figure(&|trial| real(document.ratio(trial)))),
        ("encode_seconds", figure(&|trial| real(trial.encoding.median))),
        ("encode_mb_per_s", figure(&|trial| real(trial.encoding.speed(document.facts.bytes)))),
        ("encode_spread_percent", figure(&|trial| real(trial.encoding.spread()))),
        ("decode_seconds", figure(&|trial| real(trial.decoding.median))),
        ("decode_mb_per_s", figure(&|trial| real(trial.decoding.speed(document.facts.bytes)))),
        ("decode_spread_percent", figure(&|trial| real(trial.decoding.spread()))),
        ("efficiency", figure(&|trial| real(document.efficiency(trial.size, trial.encoding.median)))),
        ("exact", figure(&|trial| bare(trial.is_exact))),
        ("round_trip", Cell::Text(round_trip)),
    ]
}

fn standing_fields(standing: Option<&Standing<'_>>) -> Fields {
    let figure = |cell: fn(&Standing<'_>) -> Cell| standing.map_or(Cell::Absent, cell);
    vec![
        ("rank", figure(|standing| bare(standing.rank))),
        ("mean_efficiency", figure(|standing| real(standing.efficiency.mean))),
        ("efficiency_margin", figure(|standing| real(standing.efficiency.margin))),
    ]
}

/// RFC 4180. A spreadsheet runs a cell that starts like a formula, even in quotes, unless an apostrophe comes first.
fn csv_cell(cell: &Cell) -> String {
    match cell {
        Cell::Text(text) => {
            let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
            let text = format!("{guard}{}", plain(text));
            if text.contains([',', '"', ';']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
        }
        Cell::Bare(text) => text.clone(),
        Cell::Absent => String::new(),
    }
}

pub fn csv(documents: &[Document]) -> String {
    let (standings, mut lines) = (rank(documents), Vec::new());
    for document in documents {
        for result in &document.results {
            let standing = standing_fields(standings.iter().find(|standing| standing.format == result.0));
            let fields: Fields =
                [file_fields(document), result_fields(document, result), standing].into_iter().flatten().collect();
            if lines.is_empty() {
                lines.push(fields.iter().map(|field| field.0).collect::<Vec<_>>().join(","));
            }
            lines.push(fields.iter().map(|field| csv_cell(&field.1)).collect::<Vec<_>>().join(","));
        }
    }
    lines.join("\n") + "\n"
}

fn object(fields: Fields) -> String {
    let member = |(name, cell): (&str, Cell)| match cell {
        Cell::Text(text) => format!("\"{name}\": {}", json::Text(&text)),
        Cell::Bare(text) => format!("\"{name}\": {text}"),
        Cell::Absent => format!("\"{name}\": null"),
    };
    format!("{{{}}}", fields.into_iter().map(member).collect::<Vec<_>>().join(", "))
}

fn array(items: impl Iterator<Item = Fields>, indent: &str) -> Cell {
    let items: Vec<_> = items.map(|fields| format!("\n{indent}  {}", object(fields))).collect();
    Cell::Bare(format!("[{}\n{indent}]", items.join(",")))
}

pub fn json(documents: &[Document]) -> String {
    let files = documents.iter().map(|document| {
        let results = array(document.results.iter().map(|result| result_fields(document, result)), "  ");
        file_fields(document).into_iter().chain([("results", results)]).collect()
    });
    let ranking = rank(documents).into_iter().map(|standing| {
        [("format", Cell::Text(standing.format.into()))].into_iter().chain(standing_fields(Some(&standing))).collect()
    });
    object(vec![("files", array(files, "")), ("ranking", array(ranking, ""))]) + "\n"
}
