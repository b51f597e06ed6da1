//! No start of a document passes for a whole one.

use binxml::convert::{Converter, Format, Options};
use binxml::dict::{Dictionary, builtin};
use binxml::exi::{self, Alignment, Schema};
use binxml::pack::Level;
use binxml::{ErrorKind, Limits, xsd};

const SAMPLES: [&[u8]; 5] = [
    include_bytes!("../../samples/readings.xml"),
    include_bytes!("../../samples/device-info.xml"),
    include_bytes!("../../samples/order.xml"),
    include_bytes!("../../samples/push.xml"),
    include_bytes!("../../samples/charger.xml"),
];

fn charger() -> Schema {
    xsd::from_bytes(include_bytes!("../../samples/charger.xsd"), &Limits::default()).unwrap()
}

fn settings() -> Vec<(Format, Options)> {
    let with = |format, set: &dyn Fn(&mut Options)| {
        let mut options = Options::default();
        set(&mut options);
        (format, options)
    };
    let mut all = Vec::from_iter(Format::ALL.iter().map(|&format| (format, Options::default())));
    all.extend(Alignment::ALL.iter().map(|&alignment| with(Format::Exi, &|options| options.exi.alignment = alignment)));
    all.extend([
        with(Format::Wbxml, &|options| options.set_dictionary(&Dictionary::NONE)),
        with(Format::FastInfoset, &|options| options.set_dictionary(&builtin::SI10)),
        with(Format::FastInfoset, &|options| options.fastinfoset.declaration = true),
        with(Format::Exi, &|options| options.exi = exi::Options::v2g(charger())),
        with(Format::Pack, &|options| (options.pack.level, options.pack.block_size) = (Level::Fast, Some(200))),
    ]);
    all
}

#[test]
fn every_truncation_in_every_format_is_an_error() {
    for (format, mut options) in settings() {
        options.pack.threads = 1;
        let mut reader = Converter::new(Format::Xml, options.clone());
        for sample in SAMPLES {
            let whole = Converter::new(format, options.clone()).convert_slice(sample).unwrap();
            // XML has no need of its last line end.
            let length = if format == Format::Xml { whole.trim_ascii_end().len() } else { whole.len() };
            reader.convert_slice(&whole[..length]).unwrap();
            for cut in 0..length {
                let error = reader.convert_slice(&whole[..cut]).expect_err(&format!("{format}, cut at {cut}"));
                // The first bytes are too few to tell the format by.
                assert!(error.kind() == ErrorKind::Truncated || cut < 40, "{format}, cut at {cut}: {error}");
            }
        }
    }
}

#[test]
fn every_truncation_of_a_schema_is_an_error() {
    let (text, compiled) = (include_bytes!("../../samples/charger.xsd").trim_ascii_end(), charger().to_bytes());
    assert!((0..text.len()).all(|cut| xsd::from_bytes(&text[..cut], &Limits::default()).is_err()));
    assert!((0..compiled.len()).all(|cut| Schema::from_bytes(&compiled[..cut]).is_err()));
}
