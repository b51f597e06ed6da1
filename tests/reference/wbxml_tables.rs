//! Every row of the token tables, through the decoder and back through the encoder.

use binxml::dict::builtin;
use binxml::{Decoder, Event, wbxml};

use crate::common::{language, to_wbxml, to_xml};
use crate::{Row, Verdict, check_all, same, table};

fn number(text: &str) -> u32 {
    u32::from_str_radix(text.trim_start_matches("0x"), 16).unwrap()
}

/// The names and values in a document, in order.
fn words(mut document: &[u8], options: &wbxml::Options) -> binxml::Result<Vec<String>> {
    let (mut decoder, mut words) = (wbxml::Decoder::new(options.clone()), Vec::new());
    while let Some(event) = decoder.next_event(&mut document)? {
        match event {
            Event::Start(element) => {
                words.push(element.name().to_string());
                for namespace in element.namespaces().filter(|namespace| !namespace.uri.starts_with("urn:x-wbxml")) {
                    words.extend([
                        format!("xmlns:{}", namespace.prefix).trim_end_matches(':').into(),
                        namespace.uri.into(),
                    ]);
                }
                words.extend(
                    element
                        .attributes()
                        .flat_map(|attribute| [attribute.name.to_string(), attribute.value.to_string()]),
                );
            }
            Event::Text(value) => words.push(value.to_string()),
            _ => {}
        }
    }
    Ok(words)
}

fn check_row(name: &str, row: &Row) -> Verdict {
    let (page, token) = (row["page"].parse::<u8>()?, number(&row["token"]) as u8);
    let (text, namespace) = (row["name"].as_str(), row["namespace"].as_str());
    let value = format!("{}~", row["value-prefix"]);
    // The string table has the one name `z`.
    let (body, expected) = match row["kind"].as_str() {
        "tag" if namespace.is_empty() => (vec![0, page, token], vec![text]),
        "tag" => (vec![0, page, token], vec![text, "xmlns", namespace]),
        "attr-start" => (vec![0x84, 0, 0, page, token, 3, b'~', 0, 1], vec!["z", text, &value]),
        "attr-value" => (vec![0x84, 0, 4, 0, 0, page, token, 1], vec!["z", "z", text]),
        _ => (vec![0x44, 0, 0x80, 0x80 | token >> 7, token & 0x7F, 1], vec!["z", text]),
    };
    let (document, options) = ([&[3, 1, 106, 2, b'z', 0], &body[..]].concat(), language(name));
    let expected: Vec<_> = expected.into_iter().map(String::from).collect();
    same(&words(&document, &options.wbxml)?, &expected)?;
    let again = to_wbxml(to_xml(&document, &options), &options);
    same(&words(&again, &options.wbxml)?, &expected)?;
    let is_spelled_out =
        again.windows(text.len() + 1).skip(4).any(|window| window.strip_suffix(&[0]) == Some(text.as_bytes()));
    if is_spelled_out && text.len() > 2 { Err("encoded as a string".into()) } else { Ok(()) }
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn every_token_of_every_language_goes_both_ways() {
    let rows = builtin::all().iter().flat_map(|dictionary| {
        let rows = table(&format!("wbxml/tables/{}.tsv", dictionary.name()));
        assert_eq!(rows.len(), dictionary.token_count(), "{}", dictionary.name());
        rows.into_iter()
            .map(|row| (format!("{} {} {}", dictionary.name(), row["kind"], row["name"]), (dictionary.name(), row)))
    });
    check_all(rows, 3832, |(name, row)| check_row(name, row));
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn every_language_has_its_public_id() {
    let rows = table("wbxml/tables/languages.tsv").into_iter().map(|row| (row["name"].clone(), row));
    check_all(rows, builtin::all().len(), |row| {
        let dictionary = builtin::find(&row["name"])?;
        same(&[dictionary.public_id_number().unwrap_or(1)], &[number(&row["public-id"])])?;
        same(&[dictionary.public_id().unwrap_or("")], &[&row["public-id-string"]])
    });
}
