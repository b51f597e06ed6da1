//! `binxml compare`.

use std::collections::HashMap;

use crate::Folder;

/// The rows by their formats. No cell before the round trip has a comma in these tests.
fn rows(csv: &str) -> HashMap<&str, HashMap<&str, &str>> {
    let titles = csv.lines().next().unwrap().split(',');
    let rows = csv.lines().skip(1).map(|line| titles.clone().zip(line.split(',')).collect::<HashMap<_, _>>());
    rows.map(|row| (row["format"], row)).collect()
}

#[test]
fn sizes_are_those_of_convert_and_the_figures_agree() {
    let folder = Folder::new();
    let outcome = folder.run("compare charger.xml --csv --runs 1 --schema charger.xsd --dict order.toml");
    let rows = rows(outcome.text());
    assert_eq!(rows.len(), 18);
    for (format, flags) in [
        ("wbxml", "wbxml"),
        ("fi+dict", "fi --dict order.toml"),
        ("exi-byte", "exi --alignment byte"),
        ("exi-bit+schema", "exi --schema charger.xsd"),
        ("pack-max", "pack --level max"),
    ] {
        let size = folder.run(&format!("convert charger.xml --to {flags}")).out.len();
        assert_eq!(rows[format]["bytes"], size.to_string(), "{format}");
    }
    let figure = |format: &str, title: &str| rows[format][title].parse::<f64>().unwrap();
    let smallest = rows.keys().map(|format| figure(format, "bytes")).fold(f64::MAX, f64::min);
    let [original, size, seconds] = ["original_bytes", "bytes", "encode_seconds"].map(|title| figure("gzip-6", title));
    let efficiency = (original * original / (smallest * size) / (seconds / 86_400.0)).log10() + 10.0;
    assert!((figure("gzip-6", "efficiency") - efficiency).abs() < 0.001);
}

#[test]
fn a_file_is_described_and_each_round_trip_is_told_as_it_is() {
    let folder = Folder::new();
    folder.write("a.xml", "<a b='c'><!--d--><e><a/></e></a>");
    let outcome = folder.run("compare a.xml --csv --runs 1 --preserve none --only wbxml,fi,exi-bit,pack-fast");
    let rows = rows(outcome.text());
    assert_eq!(
        ["elements", "distinct_names", "depth", "entropy"].map(|title| rows["fi"][title]),
        ["3", "3", "3", "3.35846"]
    );
    assert_eq!(
        ["pack-fast", "fi", "wbxml", "exi-bit"].map(|format| [rows[format]["exact"], rows[format]["round_trip"]]),
        [
            ["true", "exact bytes"],
            ["true", "exact events"],
            ["false", "dropped 1 comment"],
            ["false", "dropped comments"]
        ]
    );
    assert!(folder.run("compare folder-sync.xml --only wbxml").text().contains("dropped white space"));
}

#[cfg(unix)]
#[test]
fn a_file_name_stays_plain_text_in_every_form() {
    let (folder, name) = (Folder::new(), "=cmd|\"<b>&\u{1B}[2J.xml");
    folder.write(name, "<a/>");
    let output = |form: &str| folder.run(&format!("compare {name} --runs 1 --only gzip,fi {form}")).text().to_owned();
    assert!(output("").starts_with("=cmd|\"<b>&\\u{1b}[2J.xml\n"));
    assert!(output("--csv").contains("\n\"'=cmd|\"\"<b>&\\u{1b}[2J.xml\","));
    assert!(output("--json").contains("\"file\": \"=cmd|\\\"<b>&\\u001b[2J.xml\""));
    let title = folder.pipe(output("--svg"), "query /svg/text[1]/text()");
    assert_eq!(title.text(), "Size against speed: =cmd|\"<b>&\\u{1b}[2J.xml\n");
    assert_eq!(folder.pipe(output("--svg"), "query count(//circle)").text(), "4\n");
}

#[test]
fn a_bad_input_or_a_refusal_does_not_hide_the_rest() {
    let folder = Folder::new();
    folder.write("bad.xml", String::from_utf8(folder.read("charger.xml")).unwrap().replacen("</", "<odd/></", 1));
    let outcome =
        folder.run("compare push.wbxml missing.xml bad.xml --runs 1 --only exi-bit --schema charger.xsd --strict");
    outcome.said(1, &["missing.xml"]);
    let text = String::from_utf8(outcome.out).unwrap();
    assert!(["failed: ", "over 2 files", "is not ranked"].iter().all(|part| text.contains(part)), "{text}");
    folder.run("compare push.xml --only zip").said(2, &["gzip-6"]);
}
