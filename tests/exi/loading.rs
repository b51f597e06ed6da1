use binxml::convert::Format;
use binxml::exi::Schema;
use binxml::{ErrorKind, Limits, xsd};

use crate::common::{failure, to_xml};
use crate::{informed, plain, schema, through, to_exi};

fn repeated(occurs: &str) -> binxml::convert::Options {
    let particles = format!(
        "<xs:sequence {occurs}><xs:element name='b' {occurs} type='xs:byte'/><xs:element name='c'/></xs:sequence>"
    );
    let mut options =
        informed(&format!("<xs:element name='a'><xs:complexType>{particles}</xs:complexType></xs:element>"));
    options.exi.strict = true;
    options
}

#[test]
fn a_large_max_occurs_costs_no_more_than_a_small_one() {
    let size = |occurs| repeated(occurs).exi.schema.unwrap().to_bytes().len();
    assert_eq!(size("maxOccurs='99999'"), size("maxOccurs='3'"));
    let document = |count| format!("<a>{}<c/></a>", "<b>1</b>".repeat(count));
    let options = repeated("maxOccurs='99999'");
    assert_eq!(through(&document(99_999), &options), document(99_999));
    assert!(failure(document(100_000), Format::Exi, &options).message().ends_with("expected `c`"));
}

#[test]
fn schemas_are_put_together_from_files() {
    for (name, part) in
        [("counted", "<e><f/><f/></e>"), ("composed", "=\"18446744073709551615\""), ("redefined", "<third>-3</third>")]
    {
        let (stem, mut options) = (format!("{}/tests/exi/schemas/{name}", env!("CARGO_MANIFEST_DIR")), plain());
        (options.exi.schema, options.exi.strict) =
            (Some(xsd::from_file(format!("{stem}.xsd"), &Limits::default()).unwrap()), true);
        let xml = to_xml(to_exi(std::fs::read(format!("{stem}.xml")).unwrap(), &options), &options);
        assert!(xml.contains(part), "{xml}");
    }
}

#[test]
fn a_faulty_schema_is_refused_with_file_and_line() {
    let doubling: String = (0..40)
        .map(|level| {
            format!(
                "<xs:group name='g{}'><xs:sequence>{}</xs:sequence></xs:group>",
                level + 1,
                format!("<xs:group ref='g{level}'/>").repeat(2)
            )
        })
        .collect();
    for (content, words) in [
        ("<xs:element name='a' type='b'/>", "the type `b` is not defined"),
        ("<xs:element name='a' type='p:b'/>", "not declared"),
        ("<xs:element name='a' type='xs:strnig'/>", "no type `strnig`"),
        ("<xs:simpleType name='a'><xs:restriction base='a'/></xs:simpleType>", "in terms of itself"),
        ("<xs:import namespace='urn:x' schemaLocation='https://example.org/x/sig.xsd'/>", "looked for as in/sig.xsd"),
        ("<xs:element name='a'></xs:elephant>", "elephant"),
        (
            &format!(
                "<xs:group name='g0'><xs:choice/></xs:group>{doubling}<xs:complexType name='t'><xs:group ref='g40'/></xs:complexType>"
            ),
            "--max-table-size",
        ),
    ] {
        let (mut only, mut limits) = (Some(schema(&format!("\n\n{content}")).into_bytes()), Limits::default());
        limits.max_table_size = 1 << 20;
        let open = &mut |_: &str| only.take().ok_or_else(|| binxml::Error::new(ErrorKind::Io, "no such file"));
        let error = xsd::load("in/a.xsd", open, &limits).unwrap_err();
        assert!(error.message().starts_with("in/a.xsd: line 3") && error.message().contains(words), "{error}");
    }
}

#[test]
fn a_compiled_schema_of_version_1_is_read_on_any_thread() {
    let compiled = include_bytes!("../frozen/schema-1.bxs");
    let (xml, exi) = (include_str!("../frozen/schema-1.xml"), include_bytes!("../frozen/schema-1.exi"));
    let mut options = plain();
    options.exi = binxml::exi::Options::v2g(Schema::from_static(compiled).unwrap());
    let (exi_options, all) = (options.exi.clone(), std::sync::Mutex::new(Vec::new()));
    std::thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| {
                let mut options = plain();
                options.exi = exi_options.clone();
                all.lock().unwrap().push(to_exi(xml, &options));
            });
        }
    });
    assert_eq!(all.into_inner().unwrap(), [exi, exi]);
    assert!(xml.contains(&to_xml(exi, &options)));
    for place in 0..compiled.len() {
        let mut damaged = compiled.to_vec();
        damaged[place] ^= 1 << (place % 8);
        assert!([&damaged[..], &compiled[..place]].iter().all(|bytes| Schema::from_bytes(bytes).is_err()));
    }
}
