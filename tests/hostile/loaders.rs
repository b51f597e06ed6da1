//! Schemas, dictionaries and queries are input too.

use binxml::convert::{AnyDecoder, Options};
use binxml::dict::{Dictionary, Learner};
use binxml::query::Query;
use binxml::{ErrorKind, Limits, xsd};

use crate::attacks::{NESTED_QUERY, content_model, exploding_schemas, nested};
use crate::shapes::numbered;

#[track_caller]
fn refused<T>(outcome: binxml::Result<T>, flag: &str) {
    let error = outcome.map(drop).unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.message().contains(flag), "{error}");
}

#[test]
fn a_schema_that_explodes_is_refused_in_a_few_times_the_limit() {
    let mut limits = Limits::default();
    limits.max_table_size = 16 << 20;
    for (name, schema) in exploding_schemas() {
        let used =
            allocation_counter::measure(|| refused(xsd::from_bytes(schema.as_bytes(), &limits), "--max-table-size"));
        assert!(used.bytes_max < 4 * limits.max_table_size as u64, "{name}: {used:?}");
    }
}

#[test]
fn a_large_honest_schema_loads() {
    let optional = numbered(1500, |index| format!("<element name='e{index}' minOccurs='0'/>"));
    let counted = "<sequence minOccurs='0' maxOccurs='1000000'><element name='a' maxOccurs='1000000'/></sequence>";
    for model in [format!("<sequence>{optional}</sequence>"), format!("<all>{optional}</all>"), counted.into()] {
        xsd::from_bytes(content_model(&model).as_bytes(), &Limits::default()).unwrap();
    }
}

#[test]
fn a_dictionary_is_bounded_in_length_and_nesting() {
    let padded = |length: usize| "format = 1\nname = 'a'\n".to_owned() + &" ".repeat(length - 22);
    Dictionary::from_toml(&padded(4 << 20)).unwrap();
    refused(Dictionary::from_toml(&padded((4 << 20) + 1)), "--max-table-size");
    for nesting in ["[", "{a=", "{a.a.a.a="] {
        let error = Dictionary::from_toml(&format!("name = {}", nesting.repeat(100_000))).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Dictionary);
    }
}

#[test]
fn a_dictionary_learned_from_many_long_values_loads() {
    let texts = numbered(17_000, |index| format!("<b c='{index:250}'>{index:x<250}</b>").repeat(2));
    let mut learner = Learner::default();
    learner.learn(&mut binxml::xml::Decoder::default(), &mut format!("<a>{texts}</a>").as_bytes()).unwrap();
    assert!(Dictionary::from_toml(&learner.to_toml("long")).unwrap().token_count() > 2000);
}

#[test]
fn a_query_is_bounded_in_work_and_in_what_it_holds() {
    let run = |query: &str, document: &str, options: Options| {
        Query::new(query, &[])?.run(&mut AnyDecoder::new(options), &mut document.as_bytes(), &mut |_| true)
    };
    for query in [NESTED_QUERY, "count(//a[. = 'x'])"] {
        assert_eq!(run(query, &nested(200), Options::default()).unwrap().nodes, 0);
        refused(run(query, &nested(10_000), Options::default()), "--max-expansion");
    }
    let (mut tight, long) = (Options::default(), format!("<a>{}</a>", "<b>text</b>".repeat(10_000)));
    tight.xml.limits.max_retained = 100_000;
    assert_eq!(run("//b[. = 'text']", &long, tight.clone()).unwrap().nodes, 10_000);
    refused(run("/a", &long, tight), "--max-retained");
    assert!(Query::new(&"a[".repeat(100_000), &[]).is_err());
}
