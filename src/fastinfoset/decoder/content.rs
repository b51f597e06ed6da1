//! The children of an element, and of the document (X.891 C.2.11 and C.3.7).

use super::strings::Origin;
use super::values::added_alphabet;
use super::{Stage, State, Step, View};
use crate::error::Quoted;
use crate::event::chars;
use crate::event::stored::Stored;
use crate::fastinfoset::wire::{
    self, CHUNK, COMMENT, Cursor, DOCTYPE, ENTITY_REFERENCE, Form, INDEXED_CHUNK, INSTRUCTION, Literal, NOTATION,
    Place, TERMINATOR, TWO_TERMINATORS, Table,
};
use crate::io::parsed::{At, Parsed, fault};
use crate::listing::Shown;

/// A longer chunk is given in pieces of about this size. Every built-in algorithm's unit divides it.
pub const PIECE: u32 = 48 << 10;

impl State {
    /// One child, or a terminator.
    pub(super) fn item(&mut self, cursor: &mut Cursor<'_>, view: View<'_>) -> Parsed<Step> {
        if core::mem::take(&mut self.has_second_terminator) {
            return self.terminator(cursor);
        } else if let Some(literal) = self.long_chunk {
            return self.piece(cursor, view, literal);
        }
        let (start, first, is_inside) = (cursor.at, cursor.byte()?, self.depth > 0);
        match first {
            ..CHUNK if self.stage != Stage::Epilog => {
                self.has_second_terminator = self.start_tag(cursor, view, first)?;
                self.depth += 1;
                Ok(if self.stage == Stage::Prolog { self.end_prolog() } else { Step::Start })
            }
            CHUNK..NOTATION if is_inside => self.chunk(cursor, view, first),
            TERMINATOR | TWO_TERMINATORS => {
                self.has_second_terminator = first == TWO_TERMINATORS;
                let what = match (self.depth, first) {
                    (0, _) => "the document",
                    (_, TERMINATOR) => "the element",
                    (1, _) => "the element, and of the document",
                    _ => "the element, and of its parent",
                };
                let step = self.terminator(cursor)?;
                self.trace(view.offset(cursor), format_args!("end of {what}"));
                Ok(step)
            }
            COMMENT => {
                self.markup_text(cursor, view, "comment")?;
                if self.markup[1].contains("--") || self.markup[1].ends_with('-') {
                    return Err(fault(start, format_args!("a comment cannot hold `--` or end in `-`")));
                }
                self.defer(Step::Comment).at(start)
            }
            INSTRUCTION => self.instruction(cursor, view).and_then(|()| self.defer(Step::Instruction).at(start)),
            _ if first & !3 == DOCTYPE && self.stage == Stage::Prolog && !self.prolog.has_doctype_item => {
                self.doctype(cursor, view, first)
            }
            _ if first & !3 == ENTITY_REFERENCE && is_inside => {
                self.markup[0] = self.owned_identifier(cursor, Table::OtherNames)?;
                self.entity_id = self.external_id(cursor, first)?;
                let name = self.markup[0].clone();
                if !chars::is_ncname(&name) {
                    return Err(fault(start, format_args!("{} is not a legal entity name", Quoted(&name))));
                }
                self.trace(view.offset(cursor), format_args!("reference to the unread entity {name}"));
                Ok(Step::EntityReference)
            }
            _ => Err(wire::reserved(
                cursor,
                if is_inside { "an element's child" } else { "a child of the document here" },
            )),
        }
    }

    fn terminator(&mut self, cursor: &Cursor<'_>) -> Parsed<Step> {
        if self.depth > 0 {
            self.end_element();
            if self.depth == 0 {
                self.stage = Stage::Epilog;
            }
            return Ok(Step::End);
        } else if self.stage == Stage::Prolog {
            return Err(fault(cursor.at.wrapping_sub(1), format_args!("the document ends before its root element")));
        } else if self.has_second_terminator {
            return Err(fault(cursor.at.wrapping_sub(1), format_args!("a terminator follows the end of the document")));
        }
        self.stage = Stage::Tail;
        Ok(Step::Nothing)
    }

    #[cfg_attr(fast, inline(always))]
    pub(super) fn end_element(&mut self) {
        self.tag.scope.close(self.depth);
        self.depth -= 1;
    }

    /// C.5: the target and the data go into `self.markup`.
    pub(super) fn instruction(&mut self, cursor: &mut Cursor<'_>, view: View<'_>) -> Parsed<()> {
        let (start, mut target) = (cursor.at, core::mem::take(&mut self.markup[0]));
        target.clear();
        let outcome = self.identifier(cursor, Table::OtherNames, &mut target);
        if outcome.is_ok() {
            self.trace(view.offset(cursor), format_args!("processing instruction {}", Shown(&target)));
        }
        self.markup[0] = target;
        outcome.and_then(|_| self.markup_text(cursor, view, "  data"))?;
        if !chars::is_instruction_target(&self.markup[0]) || self.markup[1].contains("?>") {
            return Err(fault(
                start,
                format_args!("XML cannot hold this processing instruction, {}", Quoted(&self.markup[0])),
            ));
        }
        Ok(())
    }

    pub(super) fn markup_text(&mut self, cursor: &mut Cursor<'_>, view: View<'_>, what: &str) -> Parsed<()> {
        let mut text = core::mem::take(&mut self.markup[1]);
        let outcome = self.other_string(cursor, view, &mut text);
        if let Ok(origin) = &outcome {
            self.trace(view.offset(cursor), format_args!("{what} {}: {origin}", Shown(&text)));
        }
        self.markup[1] = text;
        outcome.map(drop)
    }

    /// C.7 and C.15.
    fn chunk(&mut self, cursor: &mut Cursor<'_>, view: View<'_>, first: u8) -> Parsed<Step> {
        let start = cursor.at - 1;
        self.tag.clear_values();
        if first >= INDEXED_CHUNK {
            let index = wire::read_index(cursor, first, 5)?;
            let span = self.tables.span(Table::Chunks, index).at(start)?;
            self.spend(span.range().len()).at(start)?;
            return Ok(self.text(view.offset(cursor), Stored::Source(span), Origin::Index(index)));
        }
        let literal = Literal::read(cursor, first, Place::Chunk)?;
        let is_divisible = !literal.adds && !matches!(literal.form, Form::Algorithm(wire::BOOLEAN | 10..));
        let is_cdata = literal.form == Form::Algorithm(wire::CDATA);
        if literal.length > PIECE && is_divisible {
            self.trace(view.offset(cursor), format_args!("text of {} octets", literal.length));
            self.long_chunk = Some(literal);
            return Ok(if is_cdata { Step::StartCData } else { Step::Nothing });
        } else if literal.length > PIECE {
            self.options.limits.check_value(literal.length as usize).at(start)?;
        }
        let value = self.literal(cursor, view, literal, Table::Chunks, start)?;
        let text = self.text(view.offset(cursor), value, Origin::Literal(literal));
        if !is_cdata {
            return Ok(text);
        }
        self.queue.extend([text, Step::EndCData]);
        Ok(Step::StartCData)
    }

    /// The next piece of a long chunk.
    fn piece(&mut self, cursor: &mut Cursor<'_>, view: View<'_>, rest: Literal) -> Parsed<Step> {
        let start = cursor.at;
        let size = match rest.form {
            Form::Alphabet(index @ 2..) => added_alphabet(&self.tables.alphabets, index).at(start)?.width() << 10,
            _ => PIECE,
        };
        let mut octets = { *cursor }.take(rest.length.min(size + 1))?;
        if rest.length > size {
            let size = size as usize;
            let is_boundary = |&at: &usize| match rest.form {
                Form::Utf8 | Form::Algorithm(wire::CDATA) => octets[at] & 0xC0 != 0x80,
                Form::Utf16 => at % 2 == 0 && octets[at] & 0xFC != 0xDC,
                _ => true,
            };
            octets = &octets[..(size - 3..=size).rfind(is_boundary).unwrap_or(size)];
        }
        self.tag.clear_values();
        let value = self.decode(rest.form, octets).at(start)?;
        cursor.at += octets.len();
        self.long_chunk =
            Some(Literal { length: rest.length - octets.len() as u32, ..rest }).filter(|rest| rest.length > 0);
        match (self.long_chunk, rest.form) {
            (None, Form::Algorithm(wire::CDATA)) => self.queue.push_back(Step::EndCData),
            (Some(_), Form::Algorithm(wire::SHORT..=wire::UUID)) => self.queue.push_back(Step::Space),
            _ => {}
        }
        Ok(self.text(view.offset(cursor), value, Origin::Literal(rest)))
    }

    fn text(&mut self, end: u64, mut value: Stored, origin: Origin) -> Step {
        if self.trace.is_some() {
            self.trace_value(end, "text", (value, origin), Table::Chunks);
        }
        if let Stored::Bytes(span) = value {
            // Adjacent bytes are one run of base64, but here each chunk has its own padding.
            if self.padded_bytes_end == Some(self.item_offset) {
                self.tag.value(value, "").to_text(&mut self.scratch);
                value = self.tag.store(&self.scratch);
            }
            self.padded_bytes_end = (span.range().len() % 3 != 0).then_some(end);
        }
        Step::Text(value)
    }
}
