//! How fields map to XML.

use std::collections::BTreeMap;
use std::fmt::Debug;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::{read, text};

#[track_caller]
fn both_ways<T: Serialize + DeserializeOwned + PartialEq + Debug>(message: &T, xml: &str) {
    assert_eq!(text(message), xml);
    assert_eq!(&read::<T>(xml).unwrap(), message);
}

#[track_caller]
fn as_quick_xml<T: Serialize + DeserializeOwned + PartialEq + Debug>(message: T) {
    let theirs = quick_xml::se::to_string(&message).unwrap();
    both_ways(&message, &theirs);
    assert_eq!(quick_xml::de::from_str::<T>(&theirs).unwrap(), message);
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum State {
    Open,
    Paid,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Line {
    #[serde(rename = "@sizes")]
    sizes: Vec<u8>,
    #[serde(rename = "$text")]
    name: String,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Order {
    #[serde(rename = "@id")]
    id: u32,
    #[serde(rename = "@state")]
    state: State,
    was: State,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
    #[serde(default)]
    line: Vec<Line>,
    total: f64,
    urgent: Option<()>,
}

fn order() -> Order {
    let line = [(vec![1, 2], "tea & milk"), (vec![], "cups")].map(|(sizes, name)| Line { sizes, name: name.into() });
    Order { id: 7, state: State::Paid, was: State::Open, note: None, line: line.into(), total: 12.5, urgent: Some(()) }
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Inline {
    #[serde(rename = "$text")]
    Text(String),
    Break,
    Bold(String),
    Link {
        #[serde(rename = "@to")]
        to: String,
    },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Paragraph {
    #[serde(rename = "$value")]
    parts: Vec<Inline>,
}

#[test]
fn attributes_text_lists_and_options_are_as_in_quick_xml() {
    as_quick_xml(order());
    as_quick_xml(Order { note: Some("soon".into()), line: Vec::new(), ..order() });
}

#[test]
fn enums_and_mixed_content_are_as_in_quick_xml() {
    let link = || Inline::Link { to: "x".into() };
    as_quick_xml(Paragraph { parts: vec![Inline::Break, Inline::Bold("b".into()), link()] });
    // quick-xml reads this, and does not write it.
    let mixed = Paragraph { parts: vec![Inline::Text("a".into()), Inline::Break, Inline::Text("b".into())] };
    both_ways(&mixed, "<Paragraph>a<Break/>b</Paragraph>");
    assert_eq!(quick_xml::de::from_str::<Paragraph>(&text(&mixed)).unwrap(), mixed);
    as_quick_xml(link());
    as_quick_xml(State::Open);
}

#[test]
fn order_layout_and_unknown_parts_do_not_matter_when_reading() {
    let loose = "<o:Any xmlns:o='urn:o' state='Paid' more='' id=' 7 '>
        <line sizes='1\n2'>tea <!-- and --><![CDATA[&]]> milk</line> <total>1.25E1</total> <extra><line/></extra>
        <o:line sizes=''>cups</o:line> <urgent/> <was> Open </was>
    </o:Any>";
    assert_eq!(read::<Order>(loose).unwrap(), order());
}

#[test]
fn namespaces_are_declared_once_and_told_apart() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(rename = "{urn:a}Pair")]
    struct Pair {
        #[serde(rename = "{urn:a}id")]
        own: u8,
        #[serde(rename = "{urn:b}b:id")]
        other: u8,
        inherits: u8,
        #[serde(rename = "@{urn:c}c:id")]
        attribute: u8,
    }
    let pair = Pair { own: 1, other: 2, inherits: 3, attribute: 4 };
    both_ways(
        &pair,
        r#"<Pair xmlns="urn:a" xmlns:c="urn:c" c:id="4"><id>1</id><b:id xmlns:b="urn:b">2</b:id><inherits>3</inherits></Pair>"#,
    );
    let other_prefixes = "<x:Pair xmlns:x='urn:a' xmlns='urn:b' xmlns:y='urn:c' y:id='4'>\
        <id>2</id><x:id>1</x:id><x:inherits>3</x:inherits></x:Pair>";
    assert_eq!(read::<Pair>(other_prefixes).unwrap(), pair);
    assert!(read::<Pair>(&other_prefixes.replace("urn:a", "urn:z")).unwrap_err().message().contains("{urn:a}Pair"));
}

#[test]
fn declarations_may_be_fields_as_in_quick_xml() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Envelope {
        #[serde(rename = "@xmlns")]
        default: String,
        #[serde(rename = "@xmlns:p")]
        prefixed: String,
        #[serde(rename = "p:body")]
        body: u8,
    }
    let envelope = Envelope { default: "urn:a".into(), prefixed: "urn:p".into(), body: 1 };
    both_ways(&envelope, &quick_xml::se::to_string(&envelope).unwrap());
}

#[test]
fn a_missing_item_is_nil_and_a_map_has_an_element_for_each_key() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Series {
        at: Vec<Option<i8>>,
        by: BTreeMap<String, bool>,
    }
    both_ways(
        &Series { at: vec![Some(-1), None], by: [("@a".into(), true), ("b".into(), false)].into() },
        r#"<Series><at>-1</at><at xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true"/><by a="true"><b>false</b></by></Series>"#,
    );
}

#[test]
fn flattened_text_fields_work_below_a_named_root() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Open {
        name: String,
        #[serde(flatten)]
        rest: BTreeMap<String, String>,
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Root(Open);
    let root = Root(Open { name: "n".into(), rest: [("x".into(), "1".into())].into() });
    both_ways(&root, "<Root><name>n</name><x>1</x></Root>");
}
