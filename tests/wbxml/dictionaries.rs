//! Users' own dictionaries.

use binxml::convert::Options;
use binxml::dict::{Dictionary, Learner, builtin};
use binxml::{ErrorKind, xml};

use crate::common::{language, to_wbxml, to_xml};

fn with(toml: &str) -> Options {
    let mut options = Options::default();
    options.wbxml.dictionary = Some(Dictionary::from_toml(toml).unwrap());
    options
}

/// These files never change: what users have stored must open in every later release.
#[test]
fn a_dictionary_of_format_one_reads_what_was_written_with_it() {
    let options = with(include_str!("../frozen/dictionary-1.toml"));
    let expected = include_str!("../frozen/dictionary-1.xml").split_once('\n').unwrap().1.trim_end();
    assert_eq!(to_xml(include_bytes!("../frozen/dictionary-1.wbxml"), &options), expected);
    assert_eq!(to_xml(to_wbxml(expected, &options), &options), expected);
}

#[test]
fn a_built_in_dictionary_loaded_from_its_file_works_the_same() {
    assert_eq!(builtin::all().len(), 30);
    for dictionary in builtin::all() {
        let loaded = Dictionary::from_toml(builtin::source(dictionary.name()).unwrap()).unwrap();
        assert_eq!((loaded.name(), loaded.token_count()), (dictionary.name(), dictionary.token_count()));
    }
    let xml = include_str!("../../samples/device-info.xml");
    assert_eq!(to_wbxml(xml, &with(builtin::source("syncml12").unwrap())), to_wbxml(xml, &language("")));
}

#[test]
fn faults_give_the_line_and_say_what_is_allowed() {
    let page = "format = 1\n[[page]]\nnumber = 0\n";
    for (toml, line, cause) in [
        ("name = 'x'".to_string(), 1, "format = 1"),
        ("\nformat = 2\nnew-key = 1".into(), 2, "this is format 2"),
        ("format = 1\n[rules]\nvariable = true".into(), 3, "unknown field `variable`, expected one of"),
        (format!("{page}[page.tags]\n0x45 = 'a'"), 5, "0x05 to 0x3F"),
        (format!("{page}[page.tags]\n0x05 = 'a'\n5 = 'b'"), 6, "given twice"),
        (format!("{page}[page.tags]\n0x05 = 'a b'"), 5, "not a legal XML name"),
        (format!("{page}[page.tags]\n0x05 = {{ name = 'a', type = 'int' }}"), 5, "`integer`"),
        (format!("{page}[page.attributes]\n0x43 = 'a'"), 5, "0x45 to 0x7F"),
        (format!("{page}[page.values]\n0x85 = ''"), 5, "empty"),
        (format!("{page}[[page]]\nnumber = 0"), 5, "page 0 is given twice"),
        ("format = 1\n[[media-type]]\nname = 'a'\nform = 'document'\ndictionaries = ['x']".into(), 5, "not a built-in"),
    ] {
        let error = Dictionary::from_toml(&toml).unwrap_err();
        assert_eq!(
            (error.kind(), error.position().unwrap().line_column.unwrap().0),
            (ErrorKind::Dictionary, line),
            "{error}"
        );
        assert!(error.message().contains(cause), "{error}");
    }
}

#[test]
fn a_learned_dictionary_serves_documents_that_it_has_not_seen() {
    let reading = |id: u32, extra: &str| {
        format!("<r xmlns=\"urn:sensor\" id=\"sensor-{id}\" unit=\"C\"><state>running</state>{extra}</r>")
    };
    let mut learner = Learner::default();
    for sample in [reading(1, ""), reading(2, "")] {
        learner.learn(&mut xml::Decoder::default(), &mut sample.as_bytes()).unwrap();
    }
    let options = with(&learner.to_toml("sensor"));
    assert_eq!(to_wbxml(reading(3, ""), &options).len(), 17);
    assert_eq!(to_xml(to_wbxml(reading(4, "<new a=\"\"/>"), &options), &options), reading(4, "<new a=\"\"/>"));
}

#[test]
fn a_large_vocabulary_is_spread_over_pages() {
    let body: String = (0..300).map(|number| format!("<t{number} a{number}=\"v\"/>")).collect();
    let (document, mut learner) = (format!("<root>{body}</root>"), Learner::default());
    learner.learn(&mut xml::Decoder::default(), &mut document.as_bytes()).unwrap();
    let options = with(&learner.to_toml("wide"));
    let wbxml = to_wbxml(&document, &options);
    assert!(!wbxml.windows(4).any(|word| word == b"t299" || word == b"a299"));
    assert_eq!(to_xml(wbxml, &options), document);
}
