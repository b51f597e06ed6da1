//! Real Fast Infoset from other programs, and Sun's library as the reader and writer at the other end.

use std::fmt::Write as _;
use std::fs;
use std::process::Command;

use binxml::convert::{Format, Options};
use binxml::dict::Dictionary;
use binxml::fastinfoset::{Algorithm, Decoder};
use binxml::{ErrorKind, xml};

use crate::common::{convert, failure, hex};
use crate::corpus::{documents, normalised};
use crate::listing::listing;
use crate::{Row, Verdict, check_all, path, read, same, table};

fn cases(wanted: impl Fn(&Row) -> bool) -> impl Iterator<Item = (String, Row)> {
    table("fastinfoset/vectors/cases.tsv")
        .into_iter()
        .filter(move |row| wanted(row))
        .map(|row| (row["name"].clone(), row))
}

fn file(row: &Row, column: &str) -> Vec<u8> {
    read(&format!("fastinfoset/vectors/{}", row[column]))
}

/// The cases show the data of an application's algorithm as hexadecimal.
struct Hexadecimal(String);

impl Algorithm for Hexadecimal {
    fn uri(&self) -> &str {
        &self.0
    }

    fn decode(&self, bytes: &[u8], text: &mut String) -> binxml::Result<()> {
        bytes.iter().for_each(|byte| _ = write!(text, "{byte:02X}"));
        Ok(())
    }
}

/// The vocabulary of a case, as a dictionary file with its algorithms registered.
fn options(row: &Row) -> Options {
    let mut options = Options::default();
    options.fastinfoset.unknown_algorithms_as_hex = row["name"] == "initial/application-algorithm";
    if row["vocabulary"] == "-" {
        return options;
    }
    let (text, mut toml) =
        (String::from_utf8(file(row, "vocabulary")).unwrap(), "format = 1\nname = 'case'\n[vocabulary]\n".to_owned());
    let lines: Vec<Vec<_>> = text.lines().map(|line| line.split('\t').collect()).collect();
    for list in lines.chunk_by(|left, right| left[0] == right[0]) {
        let entry = |cells: &Vec<&str>| match cells[1..] {
            ["", "", local] => local.to_owned(),
            ["", namespace, local] => format!("{{{namespace}}}{local}"),
            [prefix, namespace, local] => format!("{{{namespace}}}{prefix}:{local}"),
            _ => cells[1].to_owned(),
        };
        let entries: Vec<_> = list.iter().map(entry).collect();
        toml += &match list[0][0] {
            "uri" => format!("uri = {:?}\n", entries[0]),
            "prefix" => format!("prefixes = {entries:?}\n"),
            key => format!("{key}s = {entries:?}\n"),
        };
        if list[0][0] == "algorithm" {
            let register = |uri| &*Box::leak(Box::new(Hexadecimal(uri))) as &dyn Algorithm;
            options.fastinfoset.algorithms.extend(entries.into_iter().map(register));
        }
    }
    options.set_dictionary(&Dictionary::from_toml(&toml).unwrap());
    options
}

/// What a case's note says to compare by value.
fn by_value(row: &Row) -> fn(&str) -> String {
    fn numbers<T: std::str::FromStr + std::fmt::Debug>(text: &str) -> String {
        text.split(' ').map(|word| word.parse::<T>().map_or(word.into(), |number| format!("{number:?} "))).collect()
    }
    match &row["note"] {
        note if note.contains("compare as f32") => numbers::<f32>,
        note if note.contains("compare as f64") => numbers::<f64>,
        _ => str::to_owned,
    }
}

fn says_the_same(fi: &[u8], xml: &[u8], options: &Options, value: fn(&str) -> String) -> Verdict {
    same(
        &listing(Decoder::new(options.fastinfoset.clone()), fi, value)?,
        &listing(xml::Decoder::default(), xml, value)?,
    )
}

fn decodes(row: &Row) -> Verdict {
    let (fi, expected, options) = (file(row, "fi"), file(row, "decoded"), options(row));
    says_the_same(&fi, &expected, &options, by_value(row))?;
    says_the_same(&convert(&fi, Format::FastInfoset, &options)?.0, &expected, &options, by_value(row))?;
    let (xml, notices) = convert(&fi, Format::Xml, &options)?;
    // We write XML 1.0, which cannot take a prefix back.
    if notices.count(binxml::NoticeKind::Unbinding) == 0 {
        let [ours, theirs] = [xml, expected].map(|xml| listing(xml::Decoder::default(), &xml, by_value(row)));
        same(&ours?, &theirs?)?;
    }
    Ok(())
}

fn comes_back(row: &Row) -> Verdict {
    let (xml, mut options) = (file(row, "xml"), options(row));
    says_the_same(&convert(&xml, Format::FastInfoset, &options)?.0, &xml, &options, str::to_owned)?;
    let fi = &mut options.fastinfoset;
    (fi.utf16, fi.inline_vocabulary, fi.declaration) = (true, true, true);
    says_the_same(&convert(&xml, Format::FastInfoset, &options)?.0, &xml, &options, str::to_owned)
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn every_case_decodes() {
    check_all(cases(|_| true), 137, decodes);
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn every_source_comes_back() {
    check_all(cases(|row| row["xml"] != "-"), 103, comes_back);
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn the_standards_example_comes_out_byte_for_byte() {
    check_all(cases(|row| row["name"].starts_with("annex-d/")), 2, |row| {
        let mut options = options(row);
        options.fastinfoset.index_limit = Some(6);
        same(&convert(&file(row, "xml"), Format::FastInfoset, &options)?.0, &file(row, "fi"))
    });
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn what_is_not_at_hand_is_named() {
    check_all(cases(|row| row["vocabulary"] != "-" && row["note"].contains("algorithms ")), 18, |row| {
        let (fi, mut options) = (file(row, "fi"), options(row));
        options.fastinfoset.algorithms.clear();
        let [vocabulary, algorithm] = [&Options::default(), &options].map(|options| failure(&fi, Format::Xml, options));
        let is_named =
            vocabulary.message().contains("urn:external-vocabulary") && algorithm.message().contains("urn:example:x3d");
        if is_named { Ok(()) } else { Err(format!("{vocabulary}; {algorithm}").into()) }
    });
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn no_reported_fault_is_ours() {
    let faults = table("fastinfoset/reported-faults.tsv").into_iter().map(|row| (row["url"].clone(), row));
    check_all(faults, 12, |fault| {
        if fault["case"] == "-" {
            // An element name whose prefix is entry 6 of a table that has one.
            let fi = hex("E0 00 00 01 20 00 82 00 00 'a' 00 03 05 00 00 00 FF");
            let error = failure(fi, Format::Xml, &Options::default());
            let is_clear =
                error.kind() == ErrorKind::Malformed && error.message().contains("entry 6 in the table of prefixes");
            return if is_clear { Ok(()) } else { Err(error.into()) };
        }
        fault["case"].split(' ').filter(|name| name.contains('/')).try_for_each(|name| {
            let (_, row) = cases(|row| row["name"] == name).next().ok_or("no such case")?;
            decodes(&row).and_then(|()| if row["xml"] == "-" { Ok(()) } else { comes_back(&row) })
        })
    });
}

/// Has Sun's library encode or decode each input, in one process.
fn sun(job: &str, inputs: &[Vec<u8>]) -> Vec<Result<Vec<u8>, String>> {
    let (folder, mut script) = (tempfile::tempdir().unwrap(), String::new());
    for (number, input) in inputs.iter().enumerate() {
        fs::write(folder.path().join(format!("{number}.in")), input).unwrap();
        script += &format!("{job}\t{number}.in\t{number}.out\n");
    }
    fs::write(folder.path().join("script"), script).unwrap();
    let mut command = Command::new("bash");
    command.arg(path("peers/peer")).args(["fi", "batch"]).current_dir(folder.path());
    let run = command.stdin(fs::File::open(folder.path().join("script")).unwrap()).output().unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    let verdicts = String::from_utf8(run.stdout).unwrap();
    let output = |number| fs::read(folder.path().join(format!("{number}.out"))).unwrap();
    verdicts
        .lines()
        .enumerate()
        .map(|(number, line)| if line == "ok" { Ok(output(number)) } else { Err(line.into()) })
        .collect()
}

fn encoded(xml: &[u8]) -> Vec<u8> {
    convert(xml, Format::FastInfoset, &Options::default()).unwrap().0
}

#[test]
#[ignore = "needs BINXML_REFERENCE and Sun's library"]
fn sun_reads_our_encoding_of_the_corpus() {
    let (names, sources): (Vec<_>, Vec<_>) = documents().unzip();
    let theirs = sun("decode", &sources.iter().map(|xml| encoded(xml)).collect::<Vec<_>>());
    check_all(names.into_iter().zip(sources.iter().zip(theirs)), 52, |(source, theirs)| {
        same(&normalised(&theirs.clone()?)?, &normalised(source)?)
    });
}

#[test]
#[ignore = "needs BINXML_REFERENCE and Sun's library"]
fn we_read_suns_encoding_of_the_corpus_and_ours_is_no_larger() {
    let (names, sources): (Vec<_>, Vec<_>) = documents().unzip();
    let theirs = sun("encode", &sources);
    check_all(names.into_iter().zip(sources.iter().zip(theirs)), 52, |(source, theirs)| {
        let (ours, theirs) = (encoded(source).len(), theirs.clone()?);
        same(&normalised(&convert(&theirs, Format::Xml, &Options::default())?.0)?, &normalised(source)?)?;
        // `standalone` takes an octet, and Sun's encoder drops it.
        let extra = usize::from(source.windows(11).take(100).any(|word| word == b"standalone="));
        if ours <= theirs.len() + extra { Ok(()) } else { Err(format!("{ours} bytes against {}", theirs.len()).into()) }
    });
}

#[test]
#[ignore = "needs BINXML_REFERENCE and Sun's library"]
fn tables_that_fill_up_pass_both_ways() {
    let document = |item: fn(u32) -> String| {
        let numbers = (0..(1 << 20) + 5000).chain((0..(1 << 20) + 5000).step_by(97));
        format!("<a>{}</a>", numbers.map(item).collect::<String>())
    };
    // Sun's encoder overfills the table of chunks, and fails on any other.
    let xml = document(|number| format!("<b>t{number}</b>"));
    let theirs = sun("encode", &[xml.clone().into()]).remove(0).unwrap();
    says_the_same(&theirs, xml.as_bytes(), &Options::default(), str::to_owned).unwrap();
    let xml = document(|number| format!("<b c='v{number}'>t{number}</b>"));
    let back = sun("decode", &[encoded(xml.as_bytes())]).remove(0).unwrap();
    let [back, xml] =
        [&back[..], xml.as_bytes()].map(|xml| listing(xml::Decoder::default(), xml, str::to_owned).unwrap());
    same(&back, &xml).unwrap();
}

#[test]
#[ignore = "needs BINXML_REFERENCE and Sun's library"]
fn sun_reads_every_packed_form_as_its_text() {
    let (uuid, hex, base64) = ("023e4567-e89b-12d3-a456-426614174000", "0A".repeat(16), "QUJD".repeat(40) + "QQ==");
    let texts = ["-01.5 +3", "2026-03-01T06:00:00Z", uuid, &hex, &base64[..64], &base64, "&lt;b>x&lt;/b>"];
    let xml = format!("<a>{}</a>", texts.map(|text| format!("<b c='{text}'>{text}</b>")).concat().repeat(2));
    let back = sun("decode", &[encoded(xml.as_bytes())]).remove(0).unwrap();
    same(&normalised(&back).unwrap(), &normalised(xml.as_bytes()).unwrap()).unwrap();
}
