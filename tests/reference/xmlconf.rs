//! The W3C XML conformance suite.

use std::fmt::Write;

use binxml::convert::{Format, Options};
use binxml::event::DtdItem;
use binxml::io::Feed;
use binxml::{Decoder, ErrorKind, Event, xml};

use crate::common::convert;
use crate::{Row, check_all, read, same, table};

fn cases(wanted: impl Fn(&Row) -> bool) -> impl Iterator<Item = (String, (Vec<u8>, Row))> {
    let rows = table("xmlconf/cases.tsv").into_iter().filter(move |row| wanted(row));
    rows.map(|row| (row["id"].clone(), (read(&format!("xmlconf/{}", row["file"])), row)))
}

/// James Clark's canonical form, with notations. The input is fed `step` bytes at a time.
fn canonical(document: &[u8], step: usize) -> binxml::Result<String> {
    let escape = |text: String| {
        let pairs = [
            ("&", "&amp;"),
            ("<", "&lt;"),
            (">", "&gt;"),
            ("\"", "&quot;"),
            ("\t", "&#9;"),
            ("\n", "&#10;"),
            ("\r", "&#13;"),
        ];
        pairs.iter().fold(text, |text, (plain, escaped)| text.replace(plain, escaped))
    };
    let (mut reader, mut out, mut open) = (xml::Decoder::default(), String::new(), Vec::new());
    let mut pieces = document.chunks(step);
    let mut feed = pieces.next().map(Feed::new);
    loop {
        let event = match &mut feed {
            Some(feed) => reader.next_event(feed),
            None => reader.next_event(&mut &[][..]),
        };
        match event {
            Err(error) if error.kind() == ErrorKind::NeedInput => feed = pieces.next().map(Feed::new),
            Err(error) => return Err(error),
            Ok(None) => return Ok(out),
            Ok(Some(Event::Start(element))) => {
                let declarations = element.namespaces().map(|namespace| {
                    (format!("xmlns:{}", namespace.prefix).trim_end_matches(':').to_string(), namespace.uri.to_string())
                });
                let mut attributes: Vec<_> = element
                    .attributes()
                    .map(|given| (given.name.to_string(), given.value.to_string()))
                    .chain(declarations)
                    .collect();
                attributes.sort();
                write!(out, "<{}", element.name()).unwrap();
                attributes.into_iter().for_each(|(name, value)| write!(out, " {name}=\"{}\"", escape(value)).unwrap());
                out.push('>');
                open.push(element.name().to_string());
            }
            Ok(Some(Event::End)) => write!(out, "</{}>", open.pop().unwrap()).unwrap(),
            Ok(Some(Event::Text(value))) => out.push_str(&escape(value.to_string())),
            Ok(Some(Event::Instruction { target, data })) => write!(out, "<?{target} {data}?>").unwrap(),
            Ok(Some(Event::Doctype(doctype))) => {
                let mut notations = Vec::new();
                for item in &doctype.items {
                    match item {
                        DtdItem::Instruction { target, data } => write!(out, "<?{target} {data}?>").unwrap(),
                        DtdItem::Notation { name, id } => {
                            let literals: String =
                                id.public.iter().chain(&id.system).map(|literal| format!(" '{literal}'")).collect();
                            notations.push(format!(
                                "<!NOTATION {name} {}{literals}>\n",
                                if id.public.is_some() { "PUBLIC" } else { "SYSTEM" }
                            ));
                        }
                        _ => {}
                    }
                }
                notations.sort();
                if !notations.is_empty() {
                    write!(out, "<!DOCTYPE {} [\n{}]>\n", doctype.name, notations.concat()).unwrap();
                }
            }
            Ok(Some(_)) => {}
        }
    }
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn well_formed_documents_are_read_written_and_encoded() {
    check_all(cases(|row| row["expect"] == "well-formed"), 848, |(document, _)| {
        let whole = canonical(document, usize::MAX)?;
        let written = convert(document, Format::Xml, &Options::default())?.0;
        convert(document, Format::Wbxml, &Options::default())?;
        same(&[canonical(document, 1)?, canonical(&written, usize::MAX)?], &[whole.clone(), whole])
    });
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn ill_formed_documents_are_refused_with_a_position() {
    check_all(cases(|row| row["expect"] == "not-wf"), 715, |(document, _)| {
        let [whole, in_pieces] = [usize::MAX, 1]
            .map(|step| canonical(document, step).err().map(|error| (error.position(), error.to_string())));
        whole.as_ref().ok_or("accepted")?.0.and_then(|position| position.line_column).ok_or("no line and column")?;
        same(&[in_pieces], &[whole])
    });
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn canonical_outputs_match() {
    check_all(cases(|row| row["canonical"] != "-"), 261, |(document, row)| {
        same(&[canonical(document, usize::MAX)?], &[String::from_utf8(read(&format!("xmlconf/{}", row["canonical"])))?])
    });
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn well_formed_documents_come_back_byte_for_byte_from_tiny_pack_blocks() {
    let mut options = Options::default();
    (options.pack.block_size, options.pack.threads) = (Some(16), 1);
    check_all(cases(|row| row["expect"] == "well-formed"), 848, |(document, _)| {
        same(&convert(&convert(document, Format::Pack, &options)?.0, Format::Xml, &options)?.0, document)
    });
}
