//! Dictionaries as external and initial vocabularies.

use binxml::convert::{Format, Options};
use binxml::dict::{Dictionary, builtin};
use binxml::{ErrorKind, fastinfoset};

use crate::common::{failure, to_xml};
use crate::{both_ways, to_fi, with};

fn vocabulary(entries: &str) -> Options {
    let dictionary = Dictionary::from_toml(&format!("format = 1\n[vocabulary]\n{entries}")).unwrap();
    with(|options| options.dictionary = Some(dictionary))
}

#[test]
fn a_vocabulary_is_named_or_written_out() {
    let mut options = vocabulary("uri = 'urn:v'\nalphabets = ['xyz']\nchunks = ['text']\nelements = ['{u}p:a']");
    let (xml, body) = (r#"<p:a xmlns:p="u">text<p:a>zyxzz</p:a></p:a>"#, "38 CF 81 81 F0 00 A0 00 98 3D 92 BF FF F0");
    both_ways(xml, &format!("20 10 00 04 'urn:v' {body}"), &options);
    let error = failure(to_fi(xml, &options), Format::Xml, &Options::default());
    assert!(error.message().contains("urn:v") && error.message().contains("--dict"), "{error}");

    options.fastinfoset.inline_vocabulary = true;
    let tables = "00 02 'xyz' 00 00 'p' 00 00 'u' 00 00 'a' 00 03 'text' 00 03 01 01 00";
    both_ways(xml, &format!("20 0B 8A {tables} {body}"), &options);
    assert_eq!(to_xml(to_fi(xml, &options), &Options::default()), xml);
}

#[test]
fn a_changed_dictionary_is_not_taken_for_the_old() {
    let fi = to_fi("<a/>", &vocabulary("elements = ['a', 'b']"));
    assert_eq!(to_xml(&fi, &vocabulary("elements = ['a', 'b']")), "<a/>");
    assert!(failure(&fi, Format::Xml, &vocabulary("elements = ['b', 'a']")).message().contains("urn:x-binxml:"));
}

#[test]
fn a_built_in_language_is_found_by_its_uri() {
    let xml = include_str!("../../samples/folder-sync.xml");
    let fi = to_fi(xml, &with(|options| options.dictionary = Some(builtin::ACTIVESYNC)));
    assert!(fi.len() < to_fi(xml, &Options::default()).len());
    assert_eq!(to_xml(fi, &Options::default()), to_xml(xml, &Options::default()));
}

#[test]
fn options_for_one_vocabulary_know_no_other() {
    let only = |dictionary| with(|options| *options = fastinfoset::Options::new(dictionary));
    let xml = include_str!("../../samples/folder-sync.xml");
    assert_eq!(to_fi(xml, &only(Dictionary::NONE)), to_fi(xml, &Options::default()));
    let fi = to_fi(xml, &only(builtin::ACTIVESYNC));
    assert_eq!(to_xml(&fi, &only(builtin::ACTIVESYNC)), to_xml(xml, &Options::default()));
    assert!(failure(&fi, Format::Xml, &only(builtin::SI10)).message().contains("the dictionary given is"));
    assert!(failure(&fi, Format::Xml, &only(Dictionary::NONE)).message().ends_with("--dict"));
}

#[test]
fn faults_in_the_section_give_their_line() {
    for entries in ["alphabets = ['x']", "elements = ['p:a']", "attributes = ['a b']", "chunks = ['']", "names = []"] {
        let error = Dictionary::from_toml(&format!("format = 1\n[vocabulary]\n{entries}")).unwrap_err();
        assert_eq!((error.kind(), error.position().unwrap().line_column.unwrap().0), (ErrorKind::Dictionary, 3));
    }
}

/// These files never change: what users have stored must open in every later release.
#[test]
fn stored_documents_still_find_their_vocabularies() {
    for (toml, fi, xml) in [
        (
            include_str!("../frozen/dictionary-1.toml"),
            &include_bytes!("../frozen/dictionary-1.fi")[..],
            include_str!("../frozen/dictionary-1.xml"),
        ),
        (
            include_str!("../frozen/vocabulary-1.toml"),
            include_bytes!("../frozen/vocabulary-1.fi"),
            include_str!("../frozen/vocabulary-1.xml"),
        ),
    ] {
        let options = with(|options| options.dictionary = Dictionary::from_toml(toml).ok());
        assert_eq!(to_xml(fi, &options), to_xml(xml, &options));
    }
    // The checksum in a URI covers every entry and its index.
    let uris: Vec<_> = builtin::all().iter().map(fastinfoset::vocabulary_uri).collect();
    assert_eq!(
        include_str!("../frozen/built-in-vocabularies.txt")
            .lines()
            .filter(|&uri| uris.iter().any(|ours| ours == uri))
            .count(),
        30
    );
}
