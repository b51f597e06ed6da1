//! Small inputs that ask for unbounded work. The tests see that each is refused, and the benchmark how soon.

use crate::shapes::numbered;

pub fn schema(body: &str) -> String {
    format!("<schema xmlns='http://www.w3.org/2001/XMLSchema' xmlns:t='t' targetNamespace='t'>{body}</schema>")
}

pub fn content_model(model: &str) -> String {
    schema(&format!("<element name='r'><complexType>{model}</complexType></element>"))
}

/// Schemas whose grammars pass `--max-table-size`.
pub fn exploding_schemas() -> Vec<(&'static str, String)> {
    let doubling = |kind: &str, (open, close): (&str, &str)| {
        let level = |level: usize| {
            let reference = format!("<{kind} ref='t:g{level}'/>");
            format!("<{kind} name='g{}'>{open}{reference}{reference}{close}</{kind}>", level + 1)
        };
        let root = format!("<element name='r'><complexType><{kind} ref='t:g45'/></complexType></element>");
        schema(&format!("<{kind} name='g0'>{open}{close}</{kind}>{}{root}", numbered(45, level)))
    };
    let either = "<element name='a'/><element name='b'/></choice>";
    let subsets = format!(
        "<choice minOccurs='0' maxOccurs='unbounded'>{either}<element name='a'/>{}",
        format!("<choice>{either}").repeat(40)
    );
    let optional = numbered(20_000, |index| format!("<element name='e{index}' minOccurs='0'/>"));
    let counted =
        "<sequence minOccurs='999' maxOccurs='1000'>".repeat(12) + "<element name='a'/>" + &"</sequence>".repeat(12);
    let members = numbered(10_000, |index| format!("<element name='e{index}' substitutionGroup='t:e'/>"));
    let users = numbered(5000, |index| {
        format!("<complexType name='c{index}'><sequence><element ref='t:e'/></sequence></complexType>")
    });
    let typed = numbered(20_000, |index| format!("<element name='e{index}' type='t:c'/>"));
    vec![
        ("groups that double", doubling("group", ("<sequence>", "</sequence>"))),
        ("attribute groups that double", doubling("attributeGroup", ("", ""))),
        ("2^40 states", content_model(&format!("<sequence>{subsets}</sequence>"))),
        ("20,000 optional elements", content_model(&format!("<sequence>{optional}</sequence>"))),
        ("counts within counts", content_model(&counted)),
        ("a large substitution group", schema(&format!("<element name='e'/>{members}{users}"))),
        (
            "a long namespace",
            schema(&format!("<complexType name='c'/>{typed}")).replace("'t'", &format!("'{}'", "t".repeat(60_000))),
        ),
    ]
}

/// Entities that each refer ten times to the one before.
pub fn entity_levels(sigil: &str, reference: &str, first: &str) -> String {
    let level = |level| format!("<!ENTITY {sigil} e{level} '{}'>", format!("{reference}e{};", level - 1).repeat(10));
    format!("<!ENTITY {sigil} e0 '{first}'>{}", (1..10).map(level).collect::<String>())
}

pub const NESTED_QUERY: &str = "count(//a[.//a[.//b]])";

pub fn nested(depth: usize) -> String {
    "<a>".repeat(depth) + &"</a>".repeat(depth)
}
