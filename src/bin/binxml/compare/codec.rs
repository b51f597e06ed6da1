//! The formats that are compared, each with its settings.

use std::io::{Read, Write};

use binxml::convert::{Converter, Format, Options};
use binxml::exi::Alignment;
use binxml::pack::Level;
use binxml::{Result, xml};
use flate2::Compression;
use flate2::bufread::GzDecoder;
use flate2::write::GzEncoder;

enum Engine {
    Gzip,
    Zstd,
    Binxml { encoder: Box<Converter>, decoder: Box<Converter>, reading: xml::Options },
}

pub struct Codec {
    pub name: String,
    engine: Engine,
}

impl Codec {
    /// With a dictionary or a schema, the formats that take it are there both with and without.
    pub fn all(given: &Options) -> Vec<Self> {
        let mut plain = given.clone();
        (plain.wbxml.dictionary, plain.fastinfoset.dictionary) = (None, None);
        (plain.fastinfoset.inline_vocabulary, plain.pack.threads) = (false, given.pack.threads.max(1));
        if given.exi.schema.is_some() {
            plain.exi = Default::default();
            (plain.exi.limits, plain.exi.fragment) = (given.exi.limits, given.exi.fragment);
        }
        let mut codecs = vec![
            Self { name: "gzip-6".into(), engine: Engine::Gzip },
            Self { name: "zstd-3".into(), engine: Engine::Zstd },
        ];
        for format in [Format::Wbxml, Format::FastInfoset] {
            codecs.push(Self::new(format.to_string(), format, plain.clone()));
            if given.wbxml.dictionary.is_some() {
                codecs.push(Self::new(format!("{format}+dict"), format, given.clone()));
            }
        }
        for (options, suffix) in
            [(&plain, "")].into_iter().chain(given.exi.schema.is_some().then_some((given, "+schema")))
        {
            for &alignment in Alignment::ALL {
                let mut options = options.clone();
                options.exi.alignment = alignment;
                codecs.push(Self::new(format!("exi-{}{suffix}", alignment.name()), Format::Exi, options));
            }
        }
        for &level in Level::ALL {
            plain.pack.level = level;
            codecs.push(Self::new(format!("pack-{level}"), Format::Pack, plain.clone()));
        }
        codecs
    }

    fn new(name: String, format: Format, mut options: Options) -> Self {
        options.from = Some(Format::Xml);
        let encoder = Box::new(Converter::new(format, options.clone()));
        // What is decoded is UTF-8, and is compared as it is.
        (options.from, options.xml.charset, options.xml.indent) = (Some(format), None, false);
        let reading = options.xml.clone();
        Self {
            name,
            engine: Engine::Binxml { encoder, decoder: Box::new(Converter::new(Format::Xml, options)), reading },
        }
    }

    pub fn encode(&mut self, mut xml: &[u8], out: &mut Vec<u8>) -> Result<()> {
        out.clear();
        match &mut self.engine {
            Engine::Gzip => {
                let mut encoder = GzEncoder::new(out, Compression::new(6));
                Ok(encoder.write_all(xml).and_then(|()| encoder.try_finish())?)
            }
            Engine::Zstd => Ok(zstd::bulk::compress(xml, 3).map(|frame| *out = frame)?),
            Engine::Binxml { encoder, .. } => encoder.convert(&mut xml, out).map(drop),
        }
    }

    pub fn decode(&mut self, mut encoded: &[u8], out: &mut Vec<u8>) -> Result<()> {
        out.clear();
        match &mut self.engine {
            Engine::Gzip => Ok(GzDecoder::new(encoded).read_to_end(out).map(drop)?),
            Engine::Zstd => Ok(zstd::Decoder::with_buffer(encoded)?.read_to_end(out).map(drop)?),
            Engine::Binxml { decoder, .. } => decoder.convert(&mut encoded, out).map(drop),
        }
    }

    /// For a format of XML events: the converter that encoded, and how to read what is decoded.
    pub fn events(&self) -> Option<(&Converter, &xml::Options)> {
        if let Engine::Binxml { encoder, reading, .. } = &self.engine { Some((encoder, reading)) } else { None }
    }
}
