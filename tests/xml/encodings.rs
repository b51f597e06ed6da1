//! Files as people save them.

use binxml::ErrorKind;
use binxml::convert::{Format, Options};

use crate::common::{failure, hex, to_xml};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn unicode_forms_read_alike() {
    let clean = "<a b=\"é\">€😀\n</a>";
    let declared = format!("<?xml version='1.0' encoding='UTF-16'?>{clean}");
    for input in [
        format!("\u{FEFF}{}", clean.replace('\n', "\r\n")).into_bytes(),
        utf16(&format!("\u{FEFF}{clean}"), u16::to_le_bytes),
        utf16(&format!("\u{FEFF}{declared}"), u16::to_be_bytes),
        utf16(&declared, u16::to_le_bytes),
        utf16(&declared, u16::to_be_bytes),
        format!("\u{FEFF}{clean}").chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
    ] {
        assert_eq!(to_xml(input, &Options::default()), clean);
    }
}

#[test]
fn a_declared_encoding_is_followed() {
    for (label, bytes, text) in [
        ("ISO-8859-1", "E9 80", "é\u{80}"),
        ("windows-1252", "E9 80", "é€"),
        ("iso-8859-15", "A4", "€"),
        ("KOI8-R", "C4 C1", "да"),
        ("Shift_JIS", "82 A0", "あ"),
        ("EUC-KR", "B0 A1", "가"),
        ("ISO-2022-JP", "1B 24 42 24 22 1B 28 42", "あ"),
        ("utf8", "C3 A9", "é"),
    ] {
        let input = hex(&format!("'<?xml version=\"1.0\" encoding=\"{label}\"?><a>' {bytes} '</a>'"));
        assert_eq!(to_xml(input, &Options::default()), format!("<a>{text}</a>"));
    }
}

#[test]
fn a_wrong_encoding_names_the_flag_that_reads_the_file() {
    let says_utf8 = utf16("\u{FEFF}<?xml version='1.0' encoding='UTF-8'?><a>é</a>", u16::to_le_bytes);
    for (input, label, offset) in [
        (hex("'<a>' E9 '</a>'"), "latin1", 3),
        (hex("'<?xml version=\"1.0\" encoding=\"UTF-8\"?><a>' E9 '</a>'"), "latin1", 41),
        ("<?xml version='1.0' encoding='UTF-16'?><a>é</a>".into(), "UTF-8", 30),
        (says_utf8, "UTF-16LE", 62),
    ] {
        let mut options = Options::default();
        let error = failure(&input, Format::Xml, &options);
        assert_eq!((error.kind(), error.position().unwrap().offset), (ErrorKind::Charset, offset), "{error}");
        assert!(error.message().contains("--input-encoding"), "{error}");
        options.xml.charset = label.parse().ok();
        assert_eq!(to_xml(input, &options), "<a>é</a>");
    }
}

#[test]
fn blank_lines_before_the_declaration_name_the_flag_that_reads_the_file() {
    let (input, mut options) =
        (hex("'\r\n\n <?xml version=\"1.0\" encoding=\"latin1\"?><a>' E9 '</a>'"), Options::default());
    let error = failure(&input, Format::Xml, &options);
    assert!(error.message().contains("blank lines") && error.message().contains("--allow-leading-space"), "{error}");
    options.xml.allow_leading_space = true;
    assert_eq!(to_xml(input, &options), "<a>é</a>");
}
