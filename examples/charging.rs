//! A charger's report in EXI, under a schema of our own and with the options of ISO 15118.

use binxml::serde::Hex;
use binxml::{Limits, exi, xsd};
use serde::{Deserialize, Serialize};

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename = "{urn:example:charger}Report", rename_all = "PascalCase")]
struct Report {
    #[serde(rename = "@station")]
    station: String,
    session: Hex,
    state: State,
    battery: Option<u8>,
    reading: Vec<Reading>,
}

#[derive(Debug, Serialize, Deserialize)]
enum State {
    Idle,
    Charging,
    Fault,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Reading {
    at: String,
    value: f64,
}

fn main() -> binxml::Result<()> {
    // Load the schema once, and keep the codecs for every message.
    let schema = xsd::from_bytes(include_bytes!("../samples/charger.xsd"), &Limits::default())?;
    let options = exi::Options::v2g(schema);
    let (mut encoder, mut decoder) = (exi::Encoder::new(options.clone()), exi::Decoder::new(options));

    let report = Report {
        station: "DE*4711".into(),
        session: Hex(vec![0x0A, 0x1B, 0x2C, 0x3D]),
        state: State::Charging,
        battery: Some(64),
        reading: vec![
            Reading { at: "2026-03-01T18:04:05Z".into(), value: 398.5 },
            Reading { at: "2026-03-01T18:04:06Z".into(), value: 401.0 },
        ],
    };
    let bytes = binxml::serde::to_vec(&report, &mut encoder)?;
    println!("{} bytes: {bytes:02X?}", bytes.len());
    println!("{:#?}", binxml::serde::from_slice::<Report>(&bytes, &mut decoder)?);
    Ok(())
}
