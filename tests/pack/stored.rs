//! Files of format version 1, as users have stored them.

use binxml::convert::{Format, Options};

use crate::common::convert;
use crate::queries::ask;

fn frozen(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/frozen/pack-1{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn files_of_every_level_open_and_answer() {
    for level in ["fast", "default", "high", "max"] {
        for document in ["", "-short"] {
            let unpacked = convert(&frozen(&format!("{document}-{level}.bxp")), Format::Xml, &Options::default());
            assert!(unpacked.unwrap().0 == frozen(&format!("{document}.xml")), "{document} at {level}");
        }
        let packed = frozen(&format!("-{level}.bxp"));
        assert_eq!(ask("count(//trip)", &packed).0, ["300"]);
        assert_eq!(ask("//trip[@id = 1299]/@id", &packed).0, ["1299"]);
    }
}

#[test]
fn a_file_of_utf16_opens() {
    let text = String::from_utf8(frozen("-short.xml")).unwrap();
    let expected: Vec<_> = format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    assert!(convert(&frozen("-utf16.bxp"), Format::Xml, &Options::default()).unwrap().0 == expected);
}
