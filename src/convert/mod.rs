//! Whole documents, from any format to any other.
//!
//! ```
//! use binxml::convert::{Converter, Format, Options};
//!
//! let xml = br#"<sl href="http://www.example.org/"/>"#;
//! let mut converter = Converter::new(Format::Wbxml, Options::default());
//! let wbxml = converter.convert_slice(xml)?;
//! assert_eq!(wbxml, b"\x02\x06\x6A\x00\x85\x0A\x03example\x00\x88\x01");
//! assert!(converter.notices().is_empty());
//! # Ok::<(), binxml::Error>(())
//! ```

mod any_decoder;
mod format;
mod pump;
mod verify;

use alloc::boxed::Box;
use alloc::vec::Vec;

pub use self::any_decoder::AnyDecoder;
pub(crate) use self::any_decoder::Consumer;
pub use self::format::Format;
use self::pump::Pump;
use crate::error::{Result, error};
use crate::event::lane::Lane;
#[cfg(feature = "exi")]
use crate::exi;
#[cfg(feature = "fastinfoset")]
use crate::fastinfoset;
use crate::io::{Sink, Source};
pub use crate::listing::Line;
use crate::listing::Listing;
use crate::notice::Notices;
#[cfg(feature = "pack")]
use crate::pack;
#[cfg(feature = "wbxml")]
use crate::wbxml;
use crate::{Decoder, Limits, Whitespace, xml};

/// The options of every format. Each format's serve it in both directions.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The format of the input. `None` tells it from the first bytes.
    pub from: Option<Format>,
    /// Fail with [`Lossy`](crate::ErrorKind::Lossy) where something would be lost, in place of noting it.
    pub lossless: bool,
    /// For XML.
    pub xml: xml::Options,
    /// For WBXML.
    #[cfg(feature = "wbxml")]
    pub wbxml: wbxml::Options,
    /// For Fast Infoset.
    #[cfg(feature = "fastinfoset")]
    pub fastinfoset: fastinfoset::Options,
    /// For EXI.
    #[cfg(feature = "exi")]
    pub exi: exi::Options,
    /// For pack.
    #[cfg(feature = "pack")]
    pub pack: pack::Options,
}

impl Options {
    /// Sets the limits of every format.
    pub fn set_limits(&mut self, limits: Limits) {
        self.xml.limits = limits;
        #[cfg(feature = "wbxml")]
        {
            self.wbxml.limits = limits;
        }
        #[cfg(feature = "fastinfoset")]
        {
            self.fastinfoset.limits = limits;
        }
        #[cfg(feature = "exi")]
        {
            self.exi.limits = limits;
        }
        #[cfg(feature = "pack")]
        {
            self.pack.limits = limits;
        }
    }

    /// Sets the language of WBXML, and the external vocabulary of Fast Infoset.
    #[cfg(any(feature = "wbxml", feature = "fastinfoset"))]
    pub fn set_dictionary(&mut self, dictionary: &crate::dict::Dictionary) {
        #[cfg(feature = "wbxml")]
        {
            self.wbxml.dictionary = Some(dictionary.clone());
        }
        #[cfg(feature = "fastinfoset")]
        {
            self.fastinfoset.dictionary = Some(dictionary.clone());
        }
    }

    /// Sets what every format does with white space.
    pub fn set_whitespace(&mut self, whitespace: Whitespace) {
        self.xml.whitespace = Some(whitespace);
        #[cfg(feature = "wbxml")]
        {
            self.wbxml.whitespace = Some(whitespace);
        }
        #[cfg(feature = "fastinfoset")]
        {
            self.fastinfoset.whitespace = whitespace;
        }
        #[cfg(feature = "exi")]
        {
            self.exi.whitespace = Some(whitespace);
        }
        #[cfg(feature = "pack")]
        {
            self.pack.whitespace = whitespace;
        }
    }

    /// Whether a conversion passes XML text on as it is, and not as events.
    #[cfg(feature = "pack")]
    fn keeps_bytes(&self, from: Format, to: Format) -> bool {
        match (from, to) {
            (Format::Xml | Format::Pack, Format::Pack) => self.pack.whitespace == Whitespace::Keep,
            (Format::Pack, Format::Xml) => !self.xml.indent && self.xml.effective_whitespace() == Whitespace::Keep,
            _ => false,
        }
    }
}

fn left_out(format: Format) -> crate::Error {
    error!(Unsupported, "this build lacks the feature for the format `{format}`")
}

#[derive(Debug)]
enum AnyEncoder {
    Xml(Box<xml::Encoder>),
    #[cfg(feature = "wbxml")]
    Wbxml(Box<wbxml::Encoder>),
    #[cfg(feature = "fastinfoset")]
    FastInfoset(Box<fastinfoset::Encoder>),
    #[cfg(feature = "exi")]
    Exi(Box<exi::Encoder>),
    #[cfg(feature = "pack")]
    Pack(Box<pack::Encoder>),
    #[allow(dead_code, reason = "a full build leaves nothing out")]
    LeftOut(Format),
}

/// Converts documents into one format. Keep it for the next: it then needs no more memory, and is at its fastest.
#[derive(Debug)]
pub struct Converter {
    to: Format,
    decoder: AnyDecoder,
    encoder: AnyEncoder,
    notices: Notices,
}

impl Converter {
    /// A converter into the format `to`.
    pub fn new(to: Format, options: Options) -> Self {
        let encoder = match to {
            Format::Xml => AnyEncoder::Xml(Box::new(xml::Encoder::new(options.xml.clone()))),
            #[cfg(feature = "wbxml")]
            Format::Wbxml => AnyEncoder::Wbxml(Box::new(wbxml::Encoder::new(options.wbxml.clone()))),
            #[cfg(feature = "fastinfoset")]
            Format::FastInfoset => {
                AnyEncoder::FastInfoset(Box::new(fastinfoset::Encoder::new(options.fastinfoset.clone())))
            }
            #[cfg(feature = "exi")]
            Format::Exi => AnyEncoder::Exi(Box::new(exi::Encoder::new(options.exi.clone()))),
            #[cfg(feature = "pack")]
            Format::Pack => AnyEncoder::Pack(Box::new(pack::Encoder::new(options.pack.clone()))),
            #[allow(unreachable_patterns, reason = "a full build leaves nothing out")]
            _ => AnyEncoder::LeftOut(to),
        };
        Self { to, decoder: AnyDecoder::new(options), encoder, notices: Notices::default() }
    }

    /// Converts one document, and returns the size of the output.
    ///
    /// Between XML and pack the very bytes are kept, unless the options ask for other white space.
    ///
    /// # Errors
    /// Those of the decoder and the encoder, each with its position in the input. The source must not run dry:
    /// for input that comes in pieces, drive a [`Decoder`] yourself.
    pub fn convert(&mut self, source: &mut dyn Source, sink: &mut dyn Sink) -> Result<u64> {
        self.decoder.reset();
        self.notices.clear();
        let from = self.decoder.begin(source)?;
        #[cfg(feature = "pack")]
        if let Some(outcome) = self.pass_bytes(from, source, sink) {
            return outcome;
        }
        let (lossless, decoder, notices) = (self.decoder.options.lossless, &mut self.decoder, &mut self.notices);
        match &mut self.encoder {
            AnyEncoder::Xml(encoder) => {
                decoder.run(from, source, Pump { lane: Lane { encoder: &mut **encoder, sink, lossless }, notices })
            }
            #[cfg(feature = "wbxml")]
            AnyEncoder::Wbxml(encoder) => {
                decoder.run(from, source, Pump { lane: Lane { encoder: &mut **encoder, sink, lossless }, notices })
            }
            #[cfg(feature = "fastinfoset")]
            AnyEncoder::FastInfoset(encoder) => {
                decoder.run(from, source, Pump { lane: Lane { encoder: &mut **encoder, sink, lossless }, notices })
            }
            #[cfg(feature = "exi")]
            AnyEncoder::Exi(encoder) => {
                decoder.run(from, source, Pump { lane: Lane { encoder: &mut **encoder, sink, lossless }, notices })
            }
            #[cfg(feature = "pack")]
            AnyEncoder::Pack(encoder) => {
                decoder.run(from, source, Pump { lane: Lane { encoder: &mut **encoder, sink, lossless }, notices })
            }
            AnyEncoder::LeftOut(format) => Err(left_out(*format)),
        }
    }

    /// `None` if this conversion goes through events.
    #[cfg(feature = "pack")]
    fn pass_bytes(&mut self, from: Format, source: &mut dyn Source, sink: &mut dyn Sink) -> Option<Result<u64>> {
        let reading = self.decoder.options.keeps_bytes(from, self.to).then(|| self.decoder.options.xml.clone())?;
        let (decoder, mut source) = self.decoder.pack(source);
        Some(match (decoder, &mut self.encoder) {
            (Some(decoder), AnyEncoder::Pack(encoder)) => encoder.repack(decoder, &mut source, sink),
            (None, AnyEncoder::Pack(encoder)) => encoder.pack(&mut source, &reading, sink),
            (decoder, _) => decoder?.unpack(&mut source, sink),
        })
    }

    /// The same, from and to memory.
    ///
    /// # Errors
    /// As for [`convert`](Self::convert).
    pub fn convert_slice(&mut self, mut input: &[u8]) -> Result<Vec<u8>> {
        let mut output = Vec::new();
        self.convert(&mut input, &mut output).map(|_| output)
    }

    /// What the last conversion lost, and what else there is to tell of it.
    pub fn notices(&self) -> &Notices {
        &self.notices
    }

    /// The decoder that read the last input.
    pub fn decoder(&self) -> &AnyDecoder {
        &self.decoder
    }

    /// Decodes `output`, which the last conversion made from `input`, and compares the two.
    ///
    /// They may differ only in what `spec/fidelity.md` says that the format does not carry.
    ///
    /// # Errors
    /// [`Mismatch`](crate::ErrorKind::Mismatch), with the position in `input` of the first difference.
    pub fn verify(&self, input: &[u8], output: &[u8]) -> Result<()> {
        #[cfg(feature = "pack")]
        if let Some(from) = self.decoder.format().filter(|&from| self.decoder.options.keeps_bytes(from, self.to)) {
            return verify::compare_bytes([(input, from), (output, self.to)], &self.decoder.options.pack);
        }
        verify::compare(input, output, &self.decoder.options, &self.encoder)
    }
}

/// Converts one document, whose format is told from its first bytes.
///
/// What the format `to` cannot carry, such as a comment in WBXML, is left out. Set [`Options::lossless`] to make that an
/// error, or use a [`Converter`] and read its notices. For many documents a `Converter` is also faster.
///
/// ```
/// use binxml::convert::{self, Format, Options};
///
/// let exi = convert::to_vec(b"<note>hello</note>", Format::Exi, &Options::default())?;
/// let xml = convert::to_vec(&exi, Format::Xml, &Options::default())?;
/// assert!(xml.ends_with(b"<note>hello</note>\n"));
/// # Ok::<(), binxml::Error>(())
/// ```
///
/// # Errors
/// Those of the decoder and the encoder, each with its position in the input.
pub fn to_vec(input: &[u8], to: Format, options: &Options) -> Result<Vec<u8>> {
    Converter::new(to, options.clone()).convert_slice(input)
}

/// Sets `input` out for people: `emit` gets each run of bytes with its meaning, and returns whether to go on.
///
/// # Errors
/// Those of the decoder, once all that comes before the fault has been listed.
pub fn dump(input: &[u8], options: &Options, emit: &mut dyn FnMut(Line<'_>) -> bool) -> Result<()> {
    let mut listing = Listing::new(input, emit);
    let outcome = options.from.map_or_else(|| any_decoder::format_of(input), Ok).and_then(|format| match format {
        Format::Xml => xml::dump(&mut listing, &options.xml),
        #[cfg(feature = "wbxml")]
        Format::Wbxml => wbxml::dump(&mut listing, &options.wbxml),
        #[cfg(feature = "fastinfoset")]
        Format::FastInfoset => fastinfoset::dump(&mut listing, &options.fastinfoset),
        #[cfg(feature = "exi")]
        Format::Exi => exi::dump(&mut listing, &options.exi),
        #[cfg(feature = "pack")]
        Format::Pack => pack::dump(&mut listing, &options.pack),
        #[allow(unreachable_patterns, reason = "a full build leaves nothing out")]
        _ => Err(left_out(format)),
    });
    listing.rest("not read, because of the error");
    outcome
}
