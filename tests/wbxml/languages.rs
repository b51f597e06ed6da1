//! The rules that the built-in dictionaries declare.

use binxml::convert::{AnyDecoder, Format};
use binxml::event::DateTime;
use binxml::{Decoder, Event, NoticeKind, Value, wbxml};

use crate::common::{convert, failure, hex, language, to_wbxml, to_xml};
use crate::{both_ways, decoded, encodes};

#[test]
fn the_language_is_found_by_doctype_namespace_or_root() {
    for (xml, header) in [
        ("<!DOCTYPE wml PUBLIC '-//WAPFORUM//DTD WML 1.1//EN' ''><wml/>", "01 04 6A 00 3F"),
        ("<wml/>", "03 0A 6A 00 3F"),
        ("<WML/>", "00 02 00 3F"),
        ("<SyncML xmlns='SYNCML:SYNCML1.1'/>", "02 9F 53 6A 00 2D"),
        ("<Ping xmlns='Ping'/>", "03 01 6A 00 00 0D 05"),
        ("<si xmlns='urn:other'/>", "03 01 6A 09 'si' 00 'xmlns' 00 84 00 04 03 03 'urn:other' 00 01"),
    ] {
        encodes(xml, header, &language(""));
    }
}

#[test]
fn activesync_without_a_dictionary_is_recognised_by_its_tokens() {
    let (mut decoder, mut input) =
        (AnyDecoder::new(language("")), &include_bytes!("../../samples/folder-sync.wbxml")[..]);
    while decoder.next_event(&mut input).unwrap().is_some() {}
    assert_eq!(decoder.wbxml().unwrap().fitting_languages()[0].name(), "activesync");
}

#[test]
fn activesync_takes_both_spellings_and_gives_either() {
    let (bytes, mut options) = ("03 01 6A 00 00 15 45 50 C3 02 'Hi' 01 01", language("activesync"));
    both_ways("<SendMail xmlns=\"ComposeMail\"><Mime>SGk=</Mime></SendMail>", bytes, &options);
    options.wbxml.libwbxml_names = true;
    both_ways("<SendMail xmlns=\"ComposeMail:\"><MIME>SGk=</MIME></SendMail>", bytes, &options);
    encodes("<g:Data xmlns:g='GAL'>\n AA\n E=\n</g:Data>", "03 01 6A 00 00 10 52 C3 02 00 01 01", &options);
}

#[test]
fn activesync_never_takes_a_tag_from_another_namespace() {
    let xml = "<Sync xmlns=\"AirSync\"><Status xmlns=\"urn:other\"/><DateReceived/></Sync>";
    let (wbxml, notices) = convert(xml.as_bytes(), Format::Wbxml, &language("")).unwrap();
    assert_eq!(to_xml(wbxml, &language("activesync")), xml);
    assert_eq!(notices.count(NoticeKind::Literal), 3, "`Status`, `xmlns` and `DateReceived`");
}

#[test]
fn binary_content_is_never_guessed() {
    let options = language("activesync");
    assert!(
        failure("<Mime xmlns='ComposeMail'>To: you</Mime>", Format::Wbxml, &options)
            .message()
            .contains("<?wbxml opaque?>")
    );
    encodes(
        "<Mime xmlns='ComposeMail'><?wbxml opaque?>To: you</Mime>",
        "03 01 6A 00 00 15 50 C3 07 'To: you' 01",
        &options,
    );
    both_ways("<GlobalObjId xmlns=\"Email\">SGk=</GlobalObjId>", "03 01 6A 00 00 02 74 03 'SGk=' 00 01", &options);
    both_ways(
        "<GlobalObjId xmlns=\"Email\"><![CDATA[SGk=]]></GlobalObjId>",
        "03 01 6A 00 00 02 74 C3 02 'Hi' 01",
        &options,
    );
}

#[test]
fn dates_are_packed_without_trailing_zero_bytes() {
    let options = language("");
    both_ways("<emn timestamp=\"1999-06-30T00:00:00Z\"/>", "03 0D 6A 00 85 05 C3 04 19 99 06 30 01", &options);
    both_ways("<emn timestamp=\"tomorrow\"/>", "03 0D 6A 00 85 05 03 'tomorrow' 00 01", &options);
}

#[test]
fn typed_values_reach_a_program_as_such() {
    let check = |bytes: &str, expected: Value<'_>| {
        let (mut decoder, bytes, mut found) = (wbxml::Decoder::default(), hex(bytes), 0);
        let mut input = &bytes[..];
        while let Some(event) = decoder.next_event(&mut input).unwrap() {
            found += usize::from(match event {
                Event::Start(element) => element.attributes().any(|attribute| attribute.value == expected),
                event => event == Event::Text(expected),
            });
        }
        assert_eq!(found, 1, "{expected:?}");
    };
    check("03 0D 6A 00 85 05 C3 04 19 99 06 30 01", DateTime::utc(1999, 6, 30, 0, 0, 0).into());
    check("03 10 6A 00 4B C3 02 01 00 01", Value::Integer(256));
    check("03 0E 6A 00 4C C3 02 FF 00 01", Value::Bytes(&[0xFF, 0]));
}

#[test]
fn wireless_village_has_integers_times_and_extension_values() {
    let options = language("wvcsp11");
    for (xml, bytes) in [
        ("<Code>200</Code>", "4B C3 01 C8 01"),
        ("<Code>0</Code>", "4B C3 00 01"),
        ("<Code>-1</Code>", "4B 03 '-1' 00 01"),
        ("<Code><?wbxml text?>007</Code>", "4B 03 '007' 00 01"),
        ("<Altitude>5</Altitude>", "00 05 49 03 '5' 00 01"),
        ("<Altitude><![CDATA[5]]></Altitude>", "00 05 49 C3 01 05 01"),
        ("<DateTime>20010925T1340A</DateTime>", "51 C3 06 1F 46 72 DA 00 41 01"),
        ("<DateTime>20010925T134013</DateTime>", "51 03 '20010925T134013' 00 01"),
        ("<SessionType>Inband</SessionType>", "70 80 11 01"),
    ] {
        both_ways(xml, &format!("03 10 6A 00 {bytes}"), &options);
    }
    encodes("<DateTime>20010925T134000A</DateTime>", "03 10 6A 00 51 C3 06 1F 46 72 DA 00 41 01", &options);
    let (wbxml, notices) = convert(b"<Code>0x1F</Code>", Format::Wbxml, &options).unwrap();
    assert_eq!((wbxml, notices.count(NoticeKind::Spelling)), (hex("03 10 6A 00 4B C3 01 1F 01"), 1));
    assert_eq!(decoded("03 11 6A 00 70 80 81 24 01", &language("")), "<SessionType>SSMS</SessionType>");
}

#[test]
fn wml_variables_are_tokens() {
    let mut options = language("wml13");
    encodes(
        "<a href='$x'>$(y)$(z:U)$$ $5</a>",
        "03 0A 6A 00 DC 4A 40 'x' 00 01 42 'y' 00 41 'z' 00 02 24 03 ' $5' 00 01",
        &options,
    );
    both_ways("<p>$(name:noesc)$(name:escape)</p>", "03 0A 6A 05 'name' 00 60 82 00 80 00 01", &options);
    assert_eq!(decoded("03 0A 6A 00 60 03 '$' 00 42 'x' 00 03 '$(y)' 00 01", &options), "<p>$$$(x:noesc)$(y)</p>");
    options.wbxml.literal_dollars = true;
    assert_eq!(decoded("03 0A 6A 00 60 03 '$(y)' 00 01", &options), "<p>$$(y)</p>");
}

#[test]
fn a_long_wml_text_is_not_cut_inside_a_variable() {
    let xml = format!("<p>{}</p>", "$(name:noesc)$$".repeat(20_000));
    assert!(to_xml(to_wbxml(&xml, &language("wml13")), &language("")).ends_with(&xml));
}

#[test]
fn an_ota_value_is_binary_only_for_an_icon() {
    let options = language("ota");
    both_ways("<PARM VALUE=\"SGk=\" NAME=\"ICON\"/>", "01 01 6A 00 87 11 C3 02 'Hi' 10 03 'ICON' 00 01", &options);
    both_ways("<PARM VALUE=\"SGk=\" NAME=\"URL\"/>", "01 01 6A 00 87 11 03 'SGk=' 00 17 01", &options);
}

const SYNCML: &str = "02 A4 01 6A 00";

fn item(command: &str, media_type: &str, data: &str) -> String {
    format!(
        "<{command} xmlns=\"SYNCML:SYNCML1.2\"><Meta><Type xmlns=\"syncml:metinf\">{media_type}</Type></Meta><Item><Data>{data}</Data></Item></{command}>"
    )
}

fn item_bytes(command: &str, media_type: &str, data: &str) -> String {
    format!("{SYNCML} {command} 5A 00 01 53 03 '{media_type}' 00 01 01 00 00 54 4F {data} 01 01 01")
}

#[test]
fn device_information_is_a_nested_document() {
    let (options, [xml_type, wire_type]) =
        (language("syncml12"), ["application/vnd.syncml-devinf+xml", "application/vnd.syncml-devinf+wbxml"]);
    let devinf = "<DevInf xmlns=\"syncml:devinf\"><UTC/></DevInf>";
    both_ways(&item("Put", xml_type, devinf), &item_bytes("5F", wire_type, "C3 08 02 A4 03 6A 00 4A 28 01"), &options);
    let older = format!("<?wbxml dict devinf11?>{devinf}");
    both_ways(&item("Put", xml_type, &older), &item_bytes("5F", wire_type, "C3 08 02 9F 54 6A 00 4A 28 01"), &options);
    // Cut short, it is only data.
    both_ways(
        &item("Put", xml_type, "<?wbxml base64?>AqQDagBK"),
        &item_bytes("5F", wire_type, "C3 06 02 A4 03 6A 00 4A"),
        &options,
    );
    both_ways(
        &item("Put", &format!("<?wbxml text?>{xml_type}"), "x"),
        &item_bytes("5F", xml_type, "03 'x' 00"),
        &options,
    );
}

#[test]
fn a_vcard_is_opaque_with_crlf_line_ends() {
    let options = language("syncml12");
    both_ways(
        &item("Put", "text/x-vcard", "<![CDATA[A\nB]]>"),
        &item_bytes("5F", "text/x-vcard", "C3 04 'A' 0D 0A 'B'"),
        &options,
    );
    both_ways(
        &item("Put", "text/x-vcard", "<?wbxml opaque?>A\nB"),
        &item_bytes("5F", "text/x-vcard", "C3 03 'A' 0A 'B'"),
        &options,
    );
    encodes(&item("Add", "other", "A\nB"), &item_bytes("45", "other", "C3 03 'A' 0A 'B'"), &options);
    assert_eq!(
        decoded(&item_bytes("45", "other", "C3 02 ']]' C3 01 '>'"), &options),
        item("Add", "other", "<![CDATA[]]]]><![CDATA[>]]>")
    );
}

#[test]
fn syncml_finds_the_page_of_a_name_that_inherited_another_namespace() {
    let (wbxml, notices) =
        convert(b"<Meta xmlns='SYNCML:SYNCML1.2'><Format>b64</Format></Meta>", Format::Wbxml, &language("syncml12"))
            .unwrap();
    assert_eq!(
        (wbxml, notices.count(NoticeKind::Namespace)),
        (hex(&format!("{SYNCML} 5A 00 01 47 03 'b64' 00 01 01")), 1)
    );
    let foreign = "<Data xmlns=\"SYNCML:SYNCML1.2\"><Folder xmlns=\"urn:f\"><Type/></Folder><Anchor xmlns=\"SYNCML:SYNCML1.2\"/></Data>";
    assert!(to_xml(to_wbxml(foreign, &language("syncml12")), &language("")).ends_with(foreign));
}
