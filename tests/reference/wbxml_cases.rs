//! Real WBXML from other programs, and libwbxml as the reader of ours.

use std::io::Write;
use std::process::{Command, Stdio};

use binxml::convert::{Format, Options};
use binxml::{ErrorKind, NoticeKind, Whitespace};

use crate::common::{convert, failure, hex, language, to_wbxml, to_xml};
use crate::tree::{self, Node};
use crate::{Row, Verdict, check_all, read, same, table};

fn cases(wanted: impl Fn(&Row) -> bool) -> impl Iterator<Item = (String, Row)> {
    table("wbxml/vectors/cases.tsv").into_iter().filter(move |row| wanted(row)).map(|row| (row["name"].clone(), row))
}

fn has_source(row: &Row) -> bool {
    !row["xml"].is_empty()
}

fn file(row: &Row, column: &str) -> Vec<u8> {
    read(&format!("wbxml/vectors/{}", row[column]))
}

/// The language is given only where the header does not name one.
fn reading(row: &Row, wbxml: &[u8]) -> Options {
    language(if wbxml[1] == 1 { &row["language"] } else { "" })
}

fn decoded(wbxml: &[u8], options: &Options) -> Result<Vec<Node>, Box<dyn std::error::Error>> {
    Ok(tree::parse(&convert(wbxml, Format::Xml, options)?.0)?)
}

/// libwbxml's XML has raw CRLF, which a parser reads as LF.
fn compare_with_peer(wbxml: &[u8], mut options: Options, peer_xml: &[u8]) -> Verdict {
    options.wbxml.libwbxml_names = true;
    let [ours, theirs] = [decoded(wbxml, &options)?, tree::parse(peer_xml)?]
        .map(|nodes| tree::map_text(nodes, |text| text.replace("\r\n", "\n")));
    same(&ours, &theirs)
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn every_case_decodes_as_libwbxml_decodes_it() {
    check_all(cases(|_| true), 307, |row| {
        let wbxml = file(row, "wbxml");
        compare_with_peer(&wbxml, reading(row, &wbxml), &file(row, "decoded"))
    });
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn every_case_survives_a_trip_through_xml() {
    check_all(cases(|_| true), 307, |row| {
        let wbxml = file(row, "wbxml");
        let mut options = reading(row, &wbxml);
        options.wbxml.literal_dollars = true;
        let xml = convert(&wbxml, Format::Xml, &options)?.0;
        let again = convert(&xml, Format::Wbxml, &options)?.0;
        same(&decoded(&again, &options)?, &tree::parse(&xml)?)
    });
}

/// What is left of a source once the dictionary's own spellings are set aside.
fn essence(nodes: Vec<Node>, row: &Row) -> Vec<Node> {
    let mut nodes = tree::map_text(nodes, |text| text.trim_ascii().replace(":noesc)", ")").replace(":escape)", ")"));
    for node in &mut nodes {
        match node {
            Node::Start { namespace, name, .. } if row["language"] == "activesync" => {
                *namespace = namespace.trim_end_matches(':').into();
                name.make_ascii_lowercase();
            }
            Node::Text(text) if row["language"] == "drmrel10" => *text = text.trim_end_matches('=').into(),
            Node::Text(text) if row["language"].starts_with("wv") && text.starts_with("0x") => {
                *text = u32::from_str_radix(&text[2..], 16).map_or(text.clone(), |number| number.to_string());
            }
            _ => {}
        }
    }
    nodes
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn every_source_encodes_in_its_language_and_comes_back() {
    check_all(cases(has_source), 267, |row| {
        let source = file(row, "xml");
        let (wbxml, notices) = convert(&source, Format::Wbxml, &language(""))?;
        same(&wbxml, &to_wbxml(&source, &language(&row["language"])))?;
        same(&[notices.count(NoticeKind::Literal), notices.count(NoticeKind::Namespace)], &[0, 0])
            .map_err(|_| notices.to_string())?;
        let mut options = reading(row, &wbxml);
        options.wbxml.libwbxml_names = row["name"].starts_with("lw-");
        let (mut ours, source) = (essence(decoded(&wbxml, &options)?, row), essence(tree::parse(&source)?, row));
        for pair in ours.iter_mut().zip(&source) {
            // Many sources leave the namespaces to the code pages.
            if let (Node::Start { namespace, .. }, Node::Start { namespace: given, .. }) = pair
                && given.is_empty()
            {
                namespace.clear();
            }
        }
        same(&ours, &source)
    });
}

fn trimmed(row: &Row) -> Options {
    let mut options = language(&row["language"]);
    options.set_whitespace(Whitespace::Trim);
    options
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn exact_cases_match_byte_for_byte() {
    check_all(cases(|row| row["note"].contains("EXACT")), 66, |row| {
        same(&convert(&file(row, "xml"), Format::Wbxml, &trimmed(row))?.0, &file(row, "wbxml"))
    });
}

fn peer(program: &str, flags: &[&str], input: &[u8]) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    let mut command = Command::new(program);
    command.args(flags).args(["-o", "-", "-"]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().map_err(|error| format!("{program}: {error}"))?;
    child.stdin.take().ok_or("no pipe")?.write_all(input)?;
    let output = child.wait_with_output()?;
    if output.stdout.is_empty() { Err(String::from_utf8_lossy(&output.stderr).into()) } else { Ok(output.stdout) }
}

#[test]
#[ignore = "needs BINXML_REFERENCE and libwbxml"]
fn libwbxml_reads_what_we_write() {
    check_all(cases(|_| true), 307, |row| {
        let options = language(&row["language"]);
        let wbxml = convert(&file(row, if has_source(row) { "xml" } else { "wbxml" }), Format::Wbxml, &options)?.0;
        let name = row["language"].to_uppercase();
        let flags = ["-k", "-m", "2", "-l", &name];
        let theirs = peer("wbxml2xml", &flags[..if wbxml[1] == 1 { 5 } else { 3 }], &wbxml)?;
        // libwbxml shows a dollar sign single.
        let theirs = String::from_utf8(theirs)?;
        let mut options = options;
        options.wbxml.libwbxml_names = true;
        let [ours, theirs] = [decoded(&wbxml, &options)?, tree::parse(theirs.as_bytes())?]
            .map(|nodes| tree::map_text(nodes, |text| text.replace("\r\n", "\n").replace("$$", "$")));
        same(&ours, &theirs)
    });
}

#[test]
#[ignore = "needs BINXML_REFERENCE and libwbxml"]
fn our_encodings_are_no_larger_than_libwbxmls_in_sum() {
    let (mut ours, mut theirs) = (0, 0);
    for (_, row) in cases(has_source) {
        // libwbxml drops part of many sources. What it decodes from its own bytes is the same content for both.
        let content = file(&row, "decoded");
        let Ok(wbxml) = peer("xml2wbxml", &[], &content) else { continue };
        ours += to_wbxml(&content, &trimmed(&row)).len();
        theirs += wbxml.len();
    }
    assert!(0 < ours && ours <= theirs, "{ours} bytes against {theirs}");
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn faults_reported_against_other_libraries_are_absent() {
    let rows = table("wbxml/reported-faults.tsv").into_iter().map(|row| (row["report"].clone(), row));
    check_all(rows, 8, |row| {
        let (input, result) = (&row["input (XML, or WBXML in hex)"], &row["right result"]);
        let mut options = language(row["dict"].trim_matches('-'));
        if input.starts_with('<') {
            return same(&to_wbxml(input, &options), &hex(result));
        }
        let input = hex(input);
        if result.starts_with("an error") {
            let error = failure(&input, Format::Xml, &options);
            assert!(matches!(error.kind(), ErrorKind::Malformed | ErrorKind::Charset));
            assert_eq!(error.position().map(|position| position.offset), Some(8));
            options.wbxml.replace_invalid = true;
            assert!(to_xml(&input, &options).contains(">\u{FFFD}<"));
            return same(&[convert(&input, Format::Xml, &options)?.1.count(NoticeKind::Character)], &[1]);
        }
        let (xml, notices) = convert(&input, Format::Xml, &options)?;
        assert_eq!(notices.count(NoticeKind::UnknownToken) > 0, result.starts_with("a warning"));
        assert!(
            result.starts_with("a warning") || String::from_utf8_lossy(&xml).contains("<Mime>SGk=</Mime></SendMail>")
        );
        let again = to_wbxml(&xml, &options);
        if result.ends_with("the same bytes") {
            same(&again, &input)
        } else {
            same(&convert(&again, Format::Xml, &options)?.0, &xml)
        }
    });
}
