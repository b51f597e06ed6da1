//! Bytes and numbers in the binary formats.

use binxml::convert::{self, Format, Options};
use binxml::dict::builtin;
use binxml::serde::{Hex, from_slice, to_vec};
use binxml::{exi, fastinfoset, wbxml, xsd};
use serde::{Deserialize, Serialize};

use crate::common::hex;

#[test]
fn bytes_are_opaque_in_wbxml_even_if_they_are_text() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(rename = "{ComposeMail}SendMail")]
    struct SendMail {
        #[serde(rename = "Mime", with = "serde_bytes")]
        mime: Vec<u8>,
    }
    let options = wbxml::Options::new(builtin::ACTIVESYNC);
    for (mime, spelled) in [(&b"TWFu"[..], "04 'TWFu'"), (b"\xFF\0", "02 FF00"), (b"a\r\n", "03 'a' 0D0A")] {
        let mail = SendMail { mime: mime.into() };
        let bytes = to_vec(&mail, &mut wbxml::Encoder::new(options.clone())).unwrap();
        assert_eq!(bytes, hex(&format!("03016A00 0015 45 50 C3 {spelled} 01 01")));
        assert_eq!(from_slice::<SendMail>(&bytes, &mut wbxml::Decoder::new(options.clone())).unwrap(), mail);
    }
}

#[test]
fn numbers_take_their_algorithms_in_fast_infoset() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Mesh(Vec<f32>);
    let mesh = Mesh(vec![0.1, -2.5, f32::INFINITY]);
    let bytes = to_vec(&mesh, &mut fastinfoset::Encoder::default()).unwrap();
    let raw: Vec<_> = mesh.0.iter().flat_map(|number| number.to_be_bytes()).collect();
    assert!(bytes.windows(raw.len()).any(|window| window == raw));
    assert_eq!(from_slice::<Mesh>(&bytes, &mut fastinfoset::Decoder::default()).unwrap(), mesh);
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "{urn:example:charger}Report", rename_all = "PascalCase")]
struct Report {
    #[serde(rename = "@station")]
    station: String,
    session: Hex,
    state: String,
    battery: Option<u8>,
    reading: Vec<Reading>,
    price: f64,
    phases: Phases,
    #[serde(with = "serde_bytes")]
    signature: Vec<u8>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Reading {
    at: String,
    value: f64,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Phases {
    #[serde(rename = "$text")]
    volts: [i16; 3],
}

#[test]
fn a_struct_gives_the_strict_exi_that_its_text_does() {
    let report = Report {
        station: "DE*4711".into(),
        session: Hex(vec![0xCA, 0xFE]),
        state: "Idle".into(),
        battery: Some(64),
        reading: [398.5, 1e300].map(|value| Reading { at: "2026-03-01T18:04:05Z".into(), value }).into(),
        price: 0.000_039,
        phases: Phases { volts: [231, -229, 230] },
        signature: vec![0, 255, 7],
    };
    let mut options = Options::default();
    options.exi.schema =
        Some(xsd::from_bytes(include_bytes!("../../samples/charger.xsd"), &Default::default()).unwrap());
    options.exi.strict = true;
    let bytes = to_vec(&report, &mut exi::Encoder::new(options.exi.clone())).unwrap();
    assert_eq!(bytes, convert::to_vec(crate::text(&report).as_bytes(), Format::Exi, &options).unwrap());
    assert_eq!(from_slice::<Report>(&bytes, &mut exi::Decoder::new(options.exi.clone())).unwrap(), report);

    let error = to_vec(&Report { battery: Some(101), ..report }, &mut exi::Encoder::new(options.exi)).unwrap_err();
    assert!(error.message().starts_with("Report/Battery: "), "{error}");
}
