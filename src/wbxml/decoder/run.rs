//! Joins the strings, or the opaque data, that follow one another in content, and decides how XML holds them.
//!
//! The aim is that the encoder, given the events, writes the same content again. Where the dictionary's rule for
//! the element would not do that, a `<?wbxml ...?>` instruction comes first.

use alloc::string::String;
use alloc::vec::Vec;

use super::{Queue, Step};
use crate::dict::tables::{Kind, PayloadForm, Tables};
use crate::event::chars;
use crate::event::stored::Span;
use crate::wbxml::context::Context;
use crate::wbxml::notation::Mode;
use crate::wbxml::typed::{self, Unpacked};

/// A longer run is cut into pieces of this size, at the same places however the input arrived.
pub const PIECE: usize = 32 << 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Class {
    #[default]
    Empty,
    Text,
    Opaque,
}

/// Why a run is given now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    EndOfElement,
    OtherContent,
    TooLong,
}

#[derive(Debug, Default)]
pub struct Run {
    pub class: Class,
    pub text: String,
    pub bytes: Vec<u8>,
    /// Text that is not just as it stands in `text`.
    pub piece: String,
    pub unpacked: Option<Unpacked>,
    /// How much of `text` or `bytes` has been given.
    given: usize,
    /// The element has had no content before this.
    is_first: bool,
    mode: Mode,
    after_cdata: bool,
}

impl Run {
    pub fn reset(&mut self) {
        self.class = Class::Empty;
        self.after_markup();
    }

    #[inline]
    pub fn begin_element(&mut self) {
        (self.is_first, self.mode, self.after_cdata) = (true, Mode::Auto, false);
    }

    #[inline]
    pub fn after_markup(&mut self) {
        (self.is_first, self.mode, self.after_cdata) = (false, Mode::Auto, false);
    }

    /// Whether plain text that comes next needs no instruction before it.
    pub fn is_settled(&self) -> bool {
        self.class == Class::Empty && self.mode == Mode::Auto && !self.after_cdata
    }

    /// Whether the text that was given last stands for opaque data.
    pub fn was_opaque(&self) -> bool {
        self.after_cdata || self.mode == Mode::Opaque
    }

    /// An extension leaves the mode as it is.
    pub fn after_extension(&mut self) {
        (self.is_first, self.after_cdata) = (false, false);
    }

    /// Gets ready for more of `class`. Any run of another class has been given.
    #[inline]
    pub fn open(&mut self, class: Class) {
        if self.class == Class::Empty {
            self.text.clear();
            self.bytes.clear();
            (self.class, self.given) = (class, 0);
        } else if self.given > 0 {
            self.drop_given();
        }
    }

    fn drop_given(&mut self) {
        let given = core::mem::take(&mut self.given);
        if self.class == Class::Text { drop(self.text.drain(..given)) } else { drop(self.bytes.drain(..given)) }
    }

    #[inline]
    pub fn waiting(&self) -> usize {
        match self.class {
            Class::Empty => 0,
            Class::Text => self.text.len() - self.given,
            Class::Opaque => self.bytes.len() - self.given,
        }
    }

    /// Gives the run, or a piece of it. Returns the first step and queues the rest.
    #[cfg_attr(fast, inline(always))]
    pub fn give(&mut self, ending: Ending, tables: &Tables, context: &mut Context, queue: &mut Queue) -> Step {
        let is_plain = context.current.kind == Kind::Text && self.mode == Mode::Auto && !self.after_cdata;
        if self.class == Class::Text && ending != Ending::TooLong && is_plain {
            (self.class, self.is_first) = (Class::Empty, false);
            return Step::Text(Span::new(self.given, self.text.len()));
        }
        self.give_by_rule(ending, tables, context, queue)
    }

    #[inline(never)]
    fn give_by_rule(&mut self, ending: Ending, tables: &Tables, context: &mut Context, queue: &mut Queue) -> Step {
        let all = if self.class == Class::Text { self.text.as_bytes() } else { &self.bytes };
        let mut end = all.len();
        if ending == Ending::TooLong {
            // Neither inside a character nor inside a line end.
            let is_boundary = |&at: &usize| all[at] & 0xC0 != 0x80 && all[at - 1..=at] != *b"\r\n";
            end = (self.given + PIECE - 3..=self.given + PIECE).rfind(is_boundary).unwrap_or(self.given + PIECE);
        }
        let span = Span::new(core::mem::replace(&mut self.given, end), end);
        let is_sole = core::mem::take(&mut self.is_first) && ending == Ending::EndOfElement;
        let (mode, in_cdata, step) = match self.class {
            Class::Text => self.string(span, is_sole, tables, context),
            _ => self.opaque(span, is_sole, tables, context),
        };
        // The encoder adds carriage returns to the CDATA section before them, since XML cannot have them inside.
        let would_join = self.after_cdata && self.class == Class::Text && self.text[span.range()].starts_with('\r');
        if core::mem::replace(&mut self.mode, mode) != mode || would_join {
            queue.push_back(Step::Mode(mode));
        }
        if in_cdata {
            queue.extend([Step::StartCData, step, Step::EndCData]);
        } else {
            queue.push_back(step);
        }
        self.after_cdata = in_cdata;
        if ending != Ending::TooLong {
            self.class = Class::Empty;
        }
        Step::Nothing
    }

    fn string(&mut self, span: Span, is_sole: bool, tables: &Tables, context: &mut Context) -> (Mode, bool, Step) {
        let (text, kind) = (&self.text[span.range()], context.current.kind);
        let mode = match respell(text, is_sole, tables, context, &mut self.piece) {
            Respelled::InPiece => return (Mode::Auto, false, Step::Piece),
            Respelled::Impossible => Mode::Text,
            Respelled::Same if is_sole && typed::would_respell(kind, text) => Mode::Text,
            Respelled::Same => Mode::Auto,
        };
        (mode, false, Step::Text(span))
    }

    fn opaque(&mut self, span: Span, is_sole: bool, tables: &Tables, context: &mut Context) -> (Mode, bool, Step) {
        let (bytes, frame) = (&self.bytes[span.range()], context.current);
        if matches!(frame.kind, Kind::Binary | Kind::BinaryIfOpaque) {
            return (Mode::Auto, frame.kind == Kind::BinaryIfOpaque, Step::Bytes(span));
        }
        self.unpacked = typed::unpack(frame.kind, bytes).filter(|_| is_sole);
        if self.unpacked.is_some() {
            return (Mode::Auto, frame.kind == Kind::IntegerIfOpaque, Step::Unpacked);
        }
        let text = simdutf8::basic::from_utf8(bytes).ok().filter(|text| chars::find_illegal(text).is_none());
        let Some(text) = text.filter(|_| !frame.kind.is_packed()) else {
            return (Mode::Base64, false, Step::Bytes(span));
        };
        let is_cdata = tables.profile.cdata_is_opaque || frame.payload.is_some();
        match respell(text, is_sole, tables, context, &mut self.piece) {
            Respelled::InPiece if is_cdata => (Mode::Auto, true, Step::Piece),
            respelled => {
                self.piece.clear();
                self.piece.push_str(text);
                let is_cdata = is_cdata && respelled == Respelled::Same;
                (if is_cdata { Mode::Auto } else { Mode::Opaque }, is_cdata, Step::Piece)
            }
        }
    }
}

#[derive(PartialEq, Eq)]
enum Respelled {
    Same,
    InPiece,
    /// No text gives this one under the element's rule.
    Impossible,
}

/// Undoes what the encoder does to line ends and to media types.
fn respell(text: &str, is_sole: bool, tables: &Tables, context: &mut Context, piece: &mut String) -> Respelled {
    piece.clear();
    if context.current.payload == Some(PayloadForm::Lines) {
        for (index, line) in text.split("\r\n").enumerate() {
            if line.contains(['\r', '\n']) {
                return Respelled::Impossible;
            }
            piece.extend([if index == 0 { "" } else { "\n" }, line]);
        }
        return Respelled::InPiece;
    }
    if context.current.kind == Kind::MediaType
        && is_sole
        && let Some((rule, place)) = context.set_media_type(tables, text)
        && rule.name != rule.wire_name
    {
        if text[place.clone()] == *tables.str(rule.wire_name) {
            piece.extend([&text[..place.start], tables.str(rule.name), &text[place.end..]]);
            return Respelled::InPiece;
        } else if text[place] == *tables.str(rule.name) {
            return Respelled::Impossible;
        }
    }
    Respelled::Same
}
