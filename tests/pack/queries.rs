//! What a query selects, and what it refuses.

use std::io::Cursor;

use binxml::ErrorKind;
use binxml::convert::{AnyDecoder, Format, Options};
use binxml::pack::Level;
use binxml::query::{Query, Stats};

use crate::common::{convert, packing};

pub fn ask(path: &str, document: &[u8]) -> (Vec<String>, Stats) {
    let (query, mut found) = (Query::new(path, &[("m", "urn:money")]).unwrap(), Vec::new());
    let mut decoder = AnyDecoder::new(Options::default());
    let stats =
        query.run_on_file(&mut decoder, Cursor::new(document), &mut |item| (found.push(item.to_string()), true).1);
    (found, stats.unwrap())
}

#[track_caller]
fn assert_answers(text: &str, formats: &[Format], cases: &[(&str, &[&str])]) {
    for &format in formats {
        let document = convert(text.as_bytes(), format, &packing(Level::Fast, 40)).unwrap().0;
        for (path, expected) in cases {
            assert_eq!(ask(path, &document).0, *expected, "{path} on {format}");
        }
    }
}

const SHOP: &str = "<shop xmlns='urn:shop' xmlns:c='urn:money'>\
    <item id='1' c:price='3'><name>tea</name><tag>hot</tag><tag>green</tag></item>\
    <item id='2' c:price='12.5'><name>cake &amp; cream</name><item id='3'><name>fork</name></item></item>\
    <c:item id='4'>sold <b>out</b> today</c:item></shop>";

#[test]
fn paths_select_the_same_in_every_format() {
    assert_answers(
        SHOP,
        Format::ALL,
        &[
            ("/shop/item/@id", &["1", "2", "4"]),
            ("shop/*/name/text()", &["tea", "cake & cream"]),
            ("//item//name/text()", &["tea", "cake & cream", "fork"]),
            ("//m:item//text()", &["sold ", "out", " today"]),
            ("//@m:*", &["3", "12.5"]),
            ("count(//*)", &["11"]),
            ("count(//@*)", &["6"]),
            ("count(/item)", &["0"]),
            ("/shop/none", &[]),
        ],
    );
}

#[test]
fn predicates_follow_xpath() {
    let cases: [(&str, &[&str]); 15] = [
        ("1", &["1", "3"]),
        ("last()", &["3", "4"]),
        ("position() < last()", &["1", "2"]),
        ("@price][2", &["2"]),
        ("2][@price < 5", &[]),
        ("@price >= 12.5", &["2"]),
        ("@price != 3", &["2"]),
        ("not(@price = 3)", &["2", "3", "4"]),
        ("tag = 'green' and tag != 'green'", &["1"]),
        ("item/name = \"fork\" or b", &["2", "4"]),
        (". = 'sold out today'", &["4"]),
        ("contains(., 'for')", &["2", "3"]),
        ("starts-with(tag, 'gr')", &[]),
        ("count(.//name) > 1", &["2"]),
        ("@id < @price", &["1", "2"]),
    ];
    for (predicate, expected) in cases {
        assert_answers(SHOP, &[Format::Xml, Format::Pack], &[(&format!("//item[{predicate}]/@id"), expected)]);
    }
}

#[test]
fn an_element_stands_alone_with_the_namespaces_that_it_needs() {
    let second = "<item xmlns=\"urn:shop\" id=\"2\" xmlns:c=\"urn:money\" c:price=\"12.5\"><name>cake &amp; cream</name>\
                  <item id=\"3\"><name>fork</name></item></item>";
    let third = "<item xmlns=\"urn:shop\" id=\"3\"><name>fork</name></item>";
    assert_answers(SHOP, &[Format::Xml, Format::Pack], &[("//item[@id = 2 or @id = 3]", &[second, third])]);
}

#[test]
fn text_nodes_are_those_of_the_data_model() {
    let text = "<!DOCTYPE a [<!ENTITY e '<b>in</b>'><!ATTLIST b c CDATA 'd'>]><a>x<![CDATA[<y>]]>z<!--c-->w&e;</a>";
    assert_answers(
        text,
        &[Format::Xml, Format::Pack],
        &[
            ("/a/text()", &["x<y>z", "w"]),
            ("count(//b)", &["1"]),
            ("//@c", &["d"]),
            ("/a", &["<a>x&lt;y&gt;z<!--c-->w<b c=\"d\">in</b></a>"]),
        ],
    );
}

#[test]
fn other_xpath_is_refused_at_its_place() {
    for (path, kind, column) in [
        ("//a | //b", ErrorKind::Unsupported, 5),
        ("//a/..", ErrorKind::Unsupported, 5),
        ("//é/following-sibling::b", ErrorKind::Unsupported, 5),
        ("//a[last() - 1]", ErrorKind::Unsupported, 12),
        ("sum(//a)", ErrorKind::Unsupported, 1),
        ("//a[/b]", ErrorKind::Unsupported, 5),
        ("//p:a", ErrorKind::Malformed, 3),
        ("//a[b = 'c]", ErrorKind::Malformed, 9),
        ("//a[", ErrorKind::Malformed, 5),
        ("", ErrorKind::Malformed, 1),
    ] {
        let error = Query::new(path, &[]).unwrap_err();
        assert_eq!((error.kind(), error.position().unwrap().line_column), (kind, Some((1, column))), "{path}: {error}");
    }
    assert_eq!(Query::new(&"a[".repeat(100_000), &[]).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn a_query_holds_only_what_waits_for_a_decision() {
    let text = crate::common::orders(2000);
    let run = |path| {
        let mut options = Options::default();
        options.xml.limits.max_retained = 10_000;
        Query::new(path, &[]).unwrap().run(&mut AnyDecoder::new(options), &mut text.as_bytes(), &mut |_| true)
    };
    for path in ["//order", "//order[state = 'paid']/link", "/orders/order[last()]", "count(/orders)"] {
        assert!(run(path).unwrap().nodes > 0, "{path}");
    }
    assert!(run("/orders").unwrap_err().message().contains("--max-retained"));
}
