use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;

use super::{Format, Options};
use crate::error::{Error, Position, Result, error};
use crate::event::lane::LaneDecoder;
use crate::event::{Decoder, Event, Typing};
#[cfg(feature = "exi")]
use crate::exi;
#[cfg(feature = "fastinfoset")]
use crate::fastinfoset;
use crate::io::Source;
use crate::limits::Limits;
use crate::notice::Notices;
#[cfg(feature = "pack")]
use crate::pack;
#[cfg(feature = "wbxml")]
use crate::wbxml;
use crate::xml;

/// The bytes that were taken to detect the format.
#[derive(Clone, Copy, Debug)]
struct Head {
    bytes: [u8; Format::DETECTION_LENGTH],
    given: usize,
    taken: usize,
}

impl Default for Head {
    fn default() -> Self {
        Self { bytes: [0; Format::DETECTION_LENGTH], given: 0, taken: 0 }
    }
}

/// The head, and then the rest of its source.
struct Rejoined<'a>(&'a mut Head, &'a mut dyn Source);

impl Source for Rejoined<'_> {
    fn fill(&mut self) -> Result<&[u8]> {
        let Self(head, rest) = self;
        if head.given < head.taken { Ok(&head.bytes[head.given..head.taken]) } else { rest.fill() }
    }

    fn consume(&mut self, count: usize) {
        let Self(head, rest) = self;
        if head.given < head.taken { head.given += count } else { rest.consume(count) }
    }
}

#[derive(Debug, Default)]
struct Decoders {
    xml: Option<Box<xml::Decoder>>,
    #[cfg(feature = "wbxml")]
    wbxml: Option<Box<wbxml::Decoder>>,
    #[cfg(feature = "fastinfoset")]
    fastinfoset: Option<Box<fastinfoset::Decoder>>,
    #[cfg(feature = "exi")]
    exi: Option<Box<exi::Decoder>>,
    #[cfg(feature = "pack")]
    pack: Option<Box<pack::Decoder>>,
}

impl Decoders {
    fn get(&self, format: Format) -> Option<&dyn Decoder> {
        match format {
            Format::Xml => Some(self.xml.as_deref()?),
            #[cfg(feature = "wbxml")]
            Format::Wbxml => Some(self.wbxml.as_deref()?),
            #[cfg(feature = "fastinfoset")]
            Format::FastInfoset => Some(self.fastinfoset.as_deref()?),
            #[cfg(feature = "exi")]
            Format::Exi => Some(self.exi.as_deref()?),
            #[cfg(feature = "pack")]
            Format::Pack => Some(self.pack.as_deref()?),
            #[allow(unreachable_patterns, reason = "a full build leaves nothing out")]
            _ => None,
        }
    }

    #[inline]
    fn get_or_make(&mut self, format: Format, options: &Options) -> Result<&mut dyn Decoder> {
        match format {
            Format::Xml => Ok(&mut **self.xml.get_or_insert_with(|| Box::new(xml::Decoder::new(options.xml.clone())))),
            #[cfg(feature = "wbxml")]
            Format::Wbxml => {
                Ok(&mut **self.wbxml.get_or_insert_with(|| Box::new(wbxml::Decoder::new(options.wbxml.clone()))))
            }
            #[cfg(feature = "fastinfoset")]
            Format::FastInfoset => Ok(&mut **self
                .fastinfoset
                .get_or_insert_with(|| Box::new(fastinfoset::Decoder::new(options.fastinfoset.clone())))),
            #[cfg(feature = "exi")]
            Format::Exi => Ok(&mut **self.exi.get_or_insert_with(|| Box::new(exi::Decoder::new(options.exi.clone())))),
            #[cfg(feature = "pack")]
            Format::Pack => {
                Ok(&mut **self.pack.get_or_insert_with(|| Box::new(pack::Decoder::new(options.pack.clone()))))
            }
            #[allow(unreachable_patterns, reason = "a full build leaves nothing out")]
            _ => Err(super::left_out(format)),
        }
    }
}

/// A decoder for any format, which it tells from the first bytes of each document.
#[derive(Debug)]
pub struct AnyDecoder {
    format: Option<Format>,
    head: Head,
    decoders: Decoders,
    no_notices: Notices,
    pub(crate) options: Options,
}

impl AnyDecoder {
    /// A decoder at the start of a document.
    pub fn new(options: Options) -> Self {
        Self {
            format: None,
            head: Head::default(),
            decoders: Decoders::default(),
            no_notices: Notices::default(),
            options,
        }
    }

    /// The format of the current document, from the first event on.
    pub fn format(&self) -> Option<Format> {
        self.format
    }

    /// The format and its settings in words, such as `WBXML 1.3, activesync, UTF-8`.
    pub fn description(&self) -> String {
        #[cfg(feature = "wbxml")]
        if let Some(decoder) = self.wbxml()
            && let Some(version) = decoder.version()
        {
            let language = Some(decoder.dictionary().name()).filter(|name| !name.is_empty()).unwrap_or("no dictionary");
            return format!("WBXML {version}, {language}, {}", decoder.charset());
        }
        #[cfg(feature = "fastinfoset")]
        if let (Some(Format::FastInfoset), Some(decoder)) = (self.format, &self.decoders.fastinfoset) {
            return decoder
                .vocabulary()
                .map_or("Fast Infoset".into(), |uri| format!("Fast Infoset, vocabulary {}", uri.escape_debug()));
        }
        #[cfg(feature = "exi")]
        if let (Some(Format::Exi), Some(decoder)) = (self.format, &self.decoders.exi) {
            return format!("EXI, {}", decoder.description());
        }
        match (self.format, &self.decoders.xml) {
            (Some(Format::Xml), Some(reader)) => format!("XML, {}", reader.charset()),
            (Some(Format::Pack), _) => "pack".into(),
            _ => "an unknown format".into(),
        }
    }

    /// The WBXML decoder, if that is what reads the current document.
    #[cfg(feature = "wbxml")]
    pub fn wbxml(&self) -> Option<&wbxml::Decoder> {
        self.decoders.wbxml.as_deref().filter(|_| self.format == Some(Format::Wbxml))
    }

    /// After an error in a pack file, reads the rest of `source` to tell which blocks are sound.
    #[cfg(feature = "pack")]
    pub fn survey(&mut self, source: &mut dyn Source) -> Option<pack::Survey> {
        let (decoder, mut source) = self.pack(source);
        Some(decoder?.survey(&mut source))
    }

    /// The pack decoder if that is what reads the current document, and the document's bytes.
    #[cfg(feature = "pack")]
    pub(crate) fn pack<'a>(&'a mut self, source: &'a mut dyn Source) -> (Option<&'a mut pack::Decoder>, impl Source) {
        (
            self.decoders.pack.as_deref_mut().filter(|_| self.format == Some(Format::Pack)),
            Rejoined(&mut self.head, source),
        )
    }

    fn detect(&mut self, source: &mut dyn Source) -> Result<Format> {
        let head = &mut self.head;
        loop {
            let bytes = source.fill()?;
            if head.taken == 0 && Format::is_settled_by(bytes) {
                return format_of(bytes);
            }
            let count = bytes.len().min(Format::DETECTION_LENGTH - head.taken);
            head.bytes[head.taken..][..count].copy_from_slice(&bytes[..count]);
            head.taken += count;
            source.consume(count);
            if count == 0 || Format::is_settled_by(&head.bytes[..head.taken]) {
                return format_of(&head.bytes[..head.taken]);
            }
        }
    }

    /// Tells the format, and gets its decoder ready.
    pub(crate) fn begin(&mut self, source: &mut dyn Source) -> Result<Format> {
        let format = self.options.from.map_or_else(|| self.detect(source), Ok)?;
        self.decoders.get_or_make(format, &self.options)?.reset();
        Ok(*self.format.insert(format))
    }

    /// Hands the document that has begun to `consumer`.
    pub(crate) fn run(&mut self, format: Format, source: &mut dyn Source, consumer: impl Consumer) -> Result<u64> {
        let source = &mut Rejoined(&mut self.head, source);
        match (format, &mut self.decoders) {
            (Format::Xml, Decoders { xml: Some(decoder), .. }) => consumer.run(&mut **decoder, source),
            #[cfg(feature = "wbxml")]
            (Format::Wbxml, Decoders { wbxml: Some(decoder), .. }) => consumer.run(&mut **decoder, source),
            #[cfg(feature = "fastinfoset")]
            (Format::FastInfoset, Decoders { fastinfoset: Some(decoder), .. }) => consumer.run(&mut **decoder, source),
            #[cfg(feature = "exi")]
            (Format::Exi, Decoders { exi: Some(decoder), .. }) => consumer.run(&mut **decoder, source),
            #[cfg(feature = "pack")]
            (Format::Pack, Decoders { pack: Some(decoder), .. }) => consumer.run(&mut **decoder, source),
            _ => Err(super::left_out(format)),
        }
    }
}

/// Takes all the events of a document. It is compiled for each decoder, so that an event need not be built.
pub(crate) trait Consumer {
    fn run(self, decoder: &mut impl LaneDecoder, source: &mut dyn Source) -> Result<u64>;
}

pub(super) fn format_of(start: &[u8]) -> Result<Format> {
    let unknown = || -> Error {
        match start.first() {
            None => error!(Truncated, "the input is empty"),
            Some(byte) if byte.is_ascii_alphanumeric() => {
                error!(
                    Unsupported,
                    "this is not XML or any binary form of it; if it is binary data written as text, give --hex or --base64"
                )
            }
            Some(byte) => {
                error!(Unsupported, "this is not XML or any binary form of it: it starts with the byte 0x{byte:02X}")
            }
        }
    };
    Format::detect(start).ok_or_else(|| unknown().at(Position::at_byte(0)))
}

impl Decoder for AnyDecoder {
    #[inline]
    fn next_event(&mut self, source: &mut dyn Source) -> Result<Option<Event<'_>>> {
        let format = self.format.map_or_else(|| self.begin(source), Ok)?;
        self.decoders.get_or_make(format, &self.options)?.next_event(&mut Rejoined(&mut self.head, source))
    }

    fn position(&self) -> Position {
        self.format.and_then(|format| self.decoders.get(format)).map(Decoder::position).unwrap_or_default()
    }

    fn limits(&self) -> Limits {
        self.format.and_then(|format| self.decoders.get(format)).map_or(self.options.xml.limits, Decoder::limits)
    }

    fn typing(&self) -> Typing {
        self.format.and_then(|format| self.decoders.get(format)).map_or(Typing::Native, Decoder::typing)
    }

    fn notices(&self) -> &Notices {
        self.format.and_then(|format| self.decoders.get(format)).map_or(&self.no_notices, Decoder::notices)
    }

    fn reset(&mut self) {
        (self.format, self.head) = (None, Head::default());
    }
}
