//! The EXI cases, each to the expectation in its note, and EXIficient on the other end of the wire.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::Path;
use std::process::Command;

use binxml::convert::{Converter, Format, Options};
use binxml::exi::{Alignment, Header, Preserve, Schema, SchemaId};
use binxml::{ErrorKind, Name, Whitespace, xsd};

use crate::common::convert;
use crate::exi_content::content;
use crate::{Row, Verdict, check_all, corpus, listing, path, read, same, table};

fn name(expanded: &str) -> Name {
    let (uri, local) = expanded[1..].split_once('}').unwrap();
    Name::new(uri, local).unwrap()
}

fn options(words: &str, schema: Option<Schema>) -> Options {
    let mut all = Options::default();
    let exi = &mut all.exi;
    (exi.schema, exi.header, exi.preserve) = (schema, Header::Bare, Some(Default::default()));
    for (key, value) in words.split(' ').filter_map(|word| word.split_once('=')) {
        match key {
            "alignment" => exi.alignment = value.parse().unwrap(),
            "strict" => exi.strict = true,
            "fragment" => (exi.fragment, all.xml.fragment) = (true, true),
            "preserve" => exi.preserve = Some(value.parse().unwrap()),
            "selfContained" => exi.self_contained = value.split(',').map(name).collect(),
            "blockSize" => exi.block_size = value.parse().unwrap(),
            "valueMaxLength" => exi.value_max_length = Some(value.parse().unwrap()),
            "valuePartitionCapacity" => exi.value_partition_capacity = Some(value.parse().unwrap()),
            "dtrm" => {
                let pairs = value.split(',').map(|pair| pair.split_once('>').unwrap());
                exi.datatype_map = pairs.map(|(from, to)| (name(from), name(to))).collect();
            }
            "includeCookie" => exi.cookie = true,
            "includeOptions" => exi.header = Header::Options,
            "schemaId" => {
                exi.schema_id = Some(if value == "nil" { SchemaId::Nil } else { SchemaId::Text(value.into()) })
            }
            "canonical" => exi.canonical = true,
            "utcTime" => exi.utc_time = true,
            _ => panic!("the option {key} is not known"),
        }
    }
    all
}

fn same_bytes(ours: &[u8], theirs: &[u8]) -> Verdict {
    same(ours, theirs).map_err(|error| format!("encoding: {error}").into())
}

fn check_case(folder: &str, case: &Row, schema: Option<Schema>) -> Verdict {
    let file = |column: &str| read(&format!("{folder}/{}", case[column]));
    let (options, note, xml) = (options(&case["options"], schema.clone()), &case["note"], file("xml"));
    let expectation = note.split(' ').next().unwrap();
    if expectation == "reject" {
        let error = convert(&xml, Format::Exi, &options).err().ok_or("it was not refused")?;
        return same(
            &[(error.kind(), error.position().is_some_and(|at| at.line_column.is_some()))],
            &[(ErrorKind::Invalid, true)],
        );
    }

    let (exi, preserve) = (file("exi"), options.exi.preserve.unwrap());
    let said = |xml: &[u8]| content(xml, preserve, schema.is_some());
    let (decoded, notices) = convert(&exi, Format::Xml, &options).map_err(|error| format!("decoding: {error}"))?;
    if case["decoded"] == "-" || note.contains("decoded-not-well-formed") {
        let without_layout =
            |items: Vec<String>| Vec::from_iter(items.into_iter().filter(|item| item.trim() != "text"));
        same(&without_layout(said(&decoded)?), &without_layout(said(&xml)?))?;
    } else {
        same(&said(&decoded)?, &said(&file("decoded"))?)?;
    }
    if !notices.is_empty() {
        return Err(format!("decoding: {notices}").into());
    }
    if options.exi.header == Header::Options {
        same(&Converter::new(Format::Xml, self::options("", schema.clone())).convert_slice(&exi)?, &decoded)?;
    }
    listing::accounts_for_every_bit(&exi, &options)?;

    let ours = convert(&xml, Format::Exi, &options)?.0;
    let mut keeping = options.clone();
    keeping.set_whitespace(Whitespace::Keep);
    match expectation {
        "exact" => same_bytes(&ours, &exi),
        "exact-decoded" => same_bytes(&convert(&file("decoded"), Format::Exi, &keeping)?.0, &exi),
        _ => same(
            &said(&convert(&convert(&decoded, Format::Exi, &keeping)?.0, Format::Xml, &options)?.0)?,
            &said(&decoded)?,
        ),
    }
}

/// For each line of `cases`, it leaves its encoding in `NAME.exi` and its decoding in `NAME.xml`.
fn run_exificient(folder: &Path, cases: &str) {
    std::fs::write(folder.join("cases.tsv"), format!("name\txml\tschema\toptions\texi\tdecoded\n{cases}")).unwrap();
    let mut peer = Command::new("bash");
    let output =
        peer.arg(path("peers/peer")).args(["exi", "batch"]).arg(folder.join("cases.tsv")).arg(folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

fn check_set(set: &str, count: usize) {
    let (folder, schemas) = (format!("exi/vectors/{set}"), RefCell::new(HashMap::new()));
    let cases = table(&format!("{folder}/cases.tsv")).into_iter().map(|case| (case["name"].clone(), case));
    check_all(cases, count, |case| {
        let mut schemas = schemas.borrow_mut();
        let schema = schemas.entry(case["schema"].clone()).or_insert_with(|| match case["schema"].as_str() {
            "-" => Ok(None),
            "builtin" => Ok(Some(Schema::built_in())),
            // By way of the compiled form, so that this is tested on every schema too.
            file => xsd::from_file(path(&format!("{folder}/{file}")), &Default::default())
                .and_then(|schema| Schema::from_bytes(&schema.to_bytes()).map(Some))
                .map_err(|error| error.to_string()),
        });
        check_case(&folder, case, schema.clone()?)
    });
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn schemaless_cases() {
    check_set("schemaless", 1083);
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn schema_cases() {
    check_set("schema", 2394);
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn charging_cases() {
    check_set("v2g", 506);
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn exificient_and_we_read_each_other_s_corpus_in_every_alignment() {
    let folder = tempfile::tempdir().unwrap();
    let (mut cases, mut list) = (Vec::new(), String::new());
    for (file, xml) in corpus::documents() {
        // EXIficient cannot read even its own stream where `xsi:type` has another prefix that is preserved.
        let is_renamed = |item: &String| {
            item.split('\0')
                .any(|part| part.contains("XMLSchema-instance}") && part.contains(":type=") && !part.contains("}xsi:"))
        };
        let has_renamed = content(&xml, Preserve::ALL, false).unwrap().iter().any(is_renamed);
        let kept = if has_renamed { "comments,pis" } else { "comments,pis,prefixes,lexical" };
        for alignment in Alignment::ALL.iter().map(|alignment| alignment.name()) {
            let words = format!("alignment={alignment} preserve={kept} includeOptions=true");
            let (words, name) = (words.replace("alignment=bit ", ""), cases.len());
            std::fs::write(
                folder.path().join(format!("ours-{name}.exi")),
                convert(&xml, Format::Exi, &options(&words, None)).unwrap().0,
            )
            .unwrap();
            list += &format!("{name}\t{file}\t-\t{words}\tours-{name}.exi\t-\t-\tdecode\n");
            cases.push((format!("{file}, {alignment}"), (name, file.clone(), kept)));
        }
    }
    run_exificient(folder.path(), &list);

    check_all(cases, 4 * 52, |(name, file, kept)| {
        let said = |xml: &[u8]| content(xml, kept.parse()?, !kept.contains("lexical"));
        let theirs = |extension| std::fs::read(folder.path().join(format!("{name}.{extension}")));
        let original = said(&std::fs::read(file)?)?;
        same(&said(&theirs("xml")?)?, &original).map_err(|error| format!("as it read ours: {error}"))?;
        // EXIficient drops `xsi:schemaLocation`.
        let without_location = |items: Vec<String>| {
            let parts = items.iter().flat_map(|item| item.split('\0')).filter(|part| !part.contains("chemaLocation="));
            Vec::from_iter(parts.map(String::from))
        };
        let ours = said(&Converter::new(Format::Xml, Options::default()).convert_slice(&theirs("exi")?)?)?;
        same(&without_location(ours), &without_location(original))
    });
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn exificient_writes_the_same_bytes_for_counted_composed_and_redefined_schemas() {
    let (folder, mut list, mut cases) = (tempfile::tempdir().unwrap(), String::new(), Vec::new());
    for stem in ["tests/exi/schemas/counted", "tests/exi/schemas/composed", "tests/exi/schemas/redefined"] {
        let stem = format!("{}/{stem}", env!("CARGO_MANIFEST_DIR"));
        for words in ["-", "strict=true", "fragment=true"] {
            list += &format!("{}\t{stem}.xml\t{stem}.xsd\t{words}\t-\t-\n", cases.len());
            cases.push((format!("{stem}, {words}"), (cases.len(), stem.clone(), words)));
        }
    }
    run_exificient(folder.path(), &list);
    check_all(cases, 9, |(name, stem, words)| {
        let options = options(words, Some(xsd::from_file(format!("{stem}.xsd"), &Default::default())?));
        let ours = convert(&std::fs::read(format!("{stem}.xml"))?, Format::Exi, &options)?.0;
        same_bytes(&ours, &std::fs::read(folder.path().join(format!("{name}.exi")))?)
    });
}
