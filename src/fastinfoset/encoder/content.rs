//! Character chunks, comments, instructions and references (X.891 C.5 to C.8).

use super::items::Items;
use super::prolog::without_empty;
use crate::error::Result;
use crate::event::lane::Next;
use crate::event::run::Run;
use crate::event::{Event, Value, chars};
use crate::fastinfoset::wire::{self, COMMENT, ENTITY_REFERENCE, Form, INSTRUCTION, Literal, Place, Table};
use crate::notice::NoticeKind;

/// Shorter text is taken to be whole, and is written at once. Longer text may be a piece, and waits for its rest,
/// so that the output does not depend on how a decoder happened to cut it.
const LONGEST_WHOLE: usize = 512;

/// No chunk has more bytes than this. It holds a whole number of groups, both of base64 and of the bytes for it.
const LONGEST_CHUNK: usize = 3 << 18;

impl Items {
    #[cfg_attr(fast, inline(always))]
    pub fn is_waiting(&self) -> bool {
        !self.text.is_empty() || !self.bytes.is_empty()
    }

    /// For text that is whole, and is not in a CDATA section.
    #[cfg_attr(fast, inline(always))]
    pub fn writes_at_once(&self, run: Run<'_>) -> bool {
        run.length() <= LONGEST_CHUNK && !self.is_waiting()
    }

    #[cfg_attr(fast, inline(always))]
    pub fn chunk(&mut self, run: Run<'_>) -> Result<()> {
        self.begin_item();
        self.string(run, Table::Chunks)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn content(&mut self, value: &Value<'_>) -> Result<()> {
        match *value {
            Value::Text(text) if (1..=LONGEST_WHOLE).contains(&text.len()) && !self.is_waiting() && !self.in_cdata => {
                self.chunk(text.into())
            }
            _ => self.other_content(*value),
        }
    }

    /// Returns whether it could do without the general way.
    #[cfg_attr(fast, inline(always))]
    pub fn run(&mut self, run: Run<'_>, next: Next) -> Result<bool> {
        let is_whole = next != Next::Unknown || run.length() <= LONGEST_WHOLE;
        if is_whole && self.writes_at_once(run) { self.chunk(run).map(|()| true) } else { Ok(false) }
    }

    #[inline(never)]
    fn other_content(&mut self, value: Value<'_>) -> Result<()> {
        if let Value::Bytes(bytes) = value {
            if !self.in_cdata {
                self.write_text(true)?;
            }
            self.bytes.extend_from_slice(bytes);
            return self.write_bytes(false);
        }
        self.write_bytes(true)?;
        if !self.in_cdata && value.as_text().is_none() {
            self.write_text(true)?;
            if let Some(form) = self.packer.typed(value) {
                self.check_typed(value)?;
                self.begin_item();
                self.packed(form, false, Place::Chunk);
                return Ok(());
            }
        }
        self.text.push_str(value.to_text(&mut self.scratch));
        self.write_text(false)
    }

    /// Writes what waits.
    #[inline(never)]
    pub fn write_waiting(&mut self) -> Result<()> {
        // In a CDATA section bytes are text, and in any other case only one of the two waits.
        self.write_bytes(true)?;
        self.write_text(true)
    }

    /// Writes all the text, or only the chunks that are full.
    fn write_text(&mut self, is_all: bool) -> Result<()> {
        let (mut text, mut done) = (core::mem::take(&mut self.text), 0);
        while text.len() - done > if is_all { 0 } else { LONGEST_CHUNK } {
            let end = (done..=text.len().min(done + LONGEST_CHUNK))
                .rfind(|&at| text.is_char_boundary(at))
                .unwrap_or(text.len());
            let chunk = &text[core::mem::replace(&mut done, end)..end];
            self.begin_item();
            if self.in_cdata {
                chars::check_text(chunk)?;
                Literal { form: Form::Algorithm(wire::CDATA), adds: false, length: chunk.len() as u32 }
                    .write(Place::Chunk, &mut self.output.bytes);
                self.output.bytes.extend_from_slice(chunk.as_bytes());
                self.cdata_is_empty = false;
            } else {
                self.other_string(chunk, Table::Chunks)?;
            }
        }
        text.drain(..done);
        self.text = text;
        Ok(())
    }

    fn write_bytes(&mut self, is_all: bool) -> Result<()> {
        let mut bytes = core::mem::take(&mut self.bytes);
        let count = if is_all { bytes.len() } else { bytes.len() / LONGEST_CHUNK * LONGEST_CHUNK };
        for chunk in bytes[..count].chunks(LONGEST_CHUNK) {
            if self.in_cdata {
                self.text.push_str(Value::Bytes(chunk).to_text(&mut self.scratch));
                self.write_text(false)?;
            } else {
                self.begin_item();
                Literal { form: Form::Algorithm(wire::BASE64), adds: false, length: chunk.len() as u32 }
                    .write(Place::Chunk, &mut self.output.bytes);
                self.output.bytes.extend_from_slice(chunk);
            }
        }
        bytes.drain(..count);
        self.bytes = bytes;
        Ok(())
    }

    /// Any event but a tag or text, once the header has been written and nothing waits.
    #[inline(never)]
    pub fn markup(&mut self, event: &Event<'_>) -> Result<()> {
        match *event {
            Event::StartCData => (self.in_cdata, self.cdata_is_empty) = (true, true),
            Event::EndCData => {
                // No chunk is empty.
                if self.cdata_is_empty {
                    self.notices.add(NoticeKind::CData);
                }
                self.in_cdata = false;
            }
            Event::Comment(text) => {
                self.begin_item();
                self.output.bytes.push(COMMENT);
                self.other_string(text, Table::OtherStrings)?;
            }
            Event::Instruction { target, data } => {
                self.begin_item();
                self.instruction(target, data)?;
            }
            Event::EntityReference { name, id } => {
                self.begin_item();
                self.named(ENTITY_REFERENCE, Some(name), &id.map(without_empty).unwrap_or_default())?;
            }
            _ => {}
        }
        Ok(())
    }

    pub fn instruction(&mut self, target: &str, data: &str) -> Result<()> {
        self.output.bytes.push(INSTRUCTION);
        self.identifier(Table::OtherNames, target)?;
        self.other_string(data, Table::OtherStrings)
    }
}
