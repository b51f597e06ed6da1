//! The shortest way through a bit-packed stream, in the built-in grammars once they have learned what comes.
//!
//! An event code and what follows it are taken from one word. Nothing has changed if it gives up.

use super::Decoder;
use super::bits::{Reader, Word};
use super::body::Body;
use super::items::Spelled;
use super::mode::{Mode, Usual};
use crate::event::stored::Stored;
use crate::event::tag_buffer::TagBuffer;
use crate::exi::arena::LONGEST_FREE_VALUE;
use crate::exi::schema::datatype::UNTYPED;
use crate::exi::schema::records::{NONE, Production};
use crate::exi::schema::terminal::Kind;
use crate::io::rarely;

/// `None` near the end of the data, so that no bit of a word has to be checked for being there.
#[cfg_attr(fast, inline(always))]
fn word(reader: &Reader<'_>) -> Option<Word> {
    reader.word().filter(|word| word.1 >= Word::GOOD as usize).map(|(bits, _)| Word { bits, used: 0 })
}

/// Moves past what has been taken, if all of that was good.
#[cfg_attr(fast, inline(always))]
fn pass(word: Word, reader: &mut Reader<'_>) -> Option<()> {
    (word.used <= Word::GOOD).then(|| reader.at += word.used as usize)
}

impl Body {
    #[cfg_attr(fast, inline(always))]
    fn spelled(&self, name: u32, word: &mut Word) -> Option<Spelled> {
        if !self.settings.preserved().prefixes {
            return Some(Spelled { name, prefix: NONE });
        }
        let prefix = match self.now.names.prefixes(self.now.names.uri_of(name)) {
            &[only] => only,
            prefixes => *prefixes.get(word.index(prefixes.len() as u64) as usize)?,
        };
        Some(Spelled { name, prefix })
    }

    /// The value after what has been taken from `word`, which is at `reader`. Most are short hits (section 7.3.3).
    #[cfg_attr(fast, inline(always))]
    fn learned_value(
        &mut self,
        name: u32,
        word: Word,
        reader: &mut Reader<'_>,
        store: &mut TagBuffer,
    ) -> Option<Stored> {
        let (values, mut ahead) = (&self.now.values, word);
        let span = match ahead.take(8) {
            0 => {
                let local = values.local(name)?;
                values.in_local(local, ahead.index(local.count()))?
            }
            1 => values.global(Some(ahead.index(values.global_count())).filter(|&id| id < values.global_count())?),
            _ => {
                pass(word, reader)?;
                let length = reader.small_unsigned().ok()??.checked_sub(2)?;
                return self.literal(name, UNTYPED, length, reader, store).ok();
            }
        };
        pass(ahead, reader)?;
        if span.length() > LONGEST_FREE_VALUE {
            rarely();
            self.charge(span.length(), reader.at).ok()?;
        }
        Some(Stored::Source(span))
    }

    #[cfg_attr(fast, inline(always))]
    fn begin_text(&mut self, store: &mut TagBuffer) {
        store.text.clear();
        self.now.values.arena.tidy();
    }
}

impl Decoder {
    #[cfg_attr(fast, inline(always))]
    pub(super) fn learned(&mut self) -> Option<Usual> {
        let (body, assembly, mut reader) = (&mut self.state.body, &mut self.state.assembly, self.input.packed_reader());
        let (state, mut codes) = (body.now.grammars.built_in_top()?, word(&reader)?);
        let production = state.decode(codes.take(state.width))?;
        if production.is(Kind::Text) {
            body.begin_text(&mut assembly.tag);
            self.stored = body.learned_value(body.now.grammars.top.name, codes, &mut reader, &mut assembly.tag)?;
            body.now.grammars.pass_start_tag();
            self.input.at = reader.at;
            return Some(Usual::Stored);
        } else if production.is(Kind::End) && assembly.depth > 1 {
            body.leave();
            assembly.close();
            self.input.at += codes.used as usize;
            return Some(Usual::End);
        } else if !production.is(Kind::Element) || assembly.depth >= body.limits.max_depth {
            return None;
        }
        let element = body.spelled(production.name(), &mut codes)?;
        let ([tag, _], after_name) = (body.now.grammars.built_in(production.target)?, codes);
        let first = tag.decode(codes.take(tag.width)).filter(|_| codes.used <= Word::GOOD)?;
        assembly.recall(element)?;
        let mut state = production.target;
        if first.is(Kind::Text) {
            body.begin_text(&mut assembly.tag);
            self.stored = body.learned_value(element.name, codes, &mut reader, &mut assembly.tag)?;
            (self.mode, self.after_value, state) = (Mode::Stored, self.between, first.next);
            let end = word(&reader).zip(body.now.grammars.built_in(state)).and_then(|(mut word, [_, content])| {
                (content.end_code() == Some(word.take(content.width) as u32)).then_some(word.used)
            });
            if let Some(width) = end {
                body.now.grammars.pass_start_tag();
                (self.after_value, self.input.at) = (Mode::End, reader.at + width as usize);
                return Some(Usual::Start);
            }
        } else {
            pass(after_name, &mut reader)?;
        }
        body.now.grammars.enter(Production { target: state, ..production });
        self.input.at = reader.at;
        if first.kind().is_part_of_tag() {
            return self.learned_attributes(element);
        }
        assembly.depth += 1;
        Some(Usual::Start)
    }

    /// If it gives up, the tag is open, and the general loop carries on with it.
    #[inline(never)]
    fn learned_attributes(&mut self, element: Spelled) -> Option<Usual> {
        let (body, assembly, mut reader) = (&mut self.state.body, &mut self.state.assembly, self.input.packed_reader());
        body.now.values.arena.tidy();
        assembly.open_recalled(element);
        let (mode, mut done) = (core::mem::replace(&mut self.mode, Mode::None), reader.at);
        let mut attributes = || loop {
            let (state, mut codes) = (body.now.grammars.built_in_top()?, word(&reader)?);
            let production = state.decode(codes.take(state.width))?;
            if !production.is(Kind::Attribute) {
                return Some(());
            }
            let name = Some(production.name()).filter(|&name| name != body.schema.0.xsi_type)?;
            let attribute = body.spelled(name, &mut codes)?;
            let bookmark = assembly.next_attribute(attribute, &body.limits)?;
            let value = body.learned_value(name, codes, &mut reader, &mut assembly.tag)?;
            assembly.add_marked(attribute, &bookmark, value);
            done = reader.at;
        };
        let outcome = attributes();
        self.input.at = done;
        outcome.and_then(|()| assembly.finish_marked())?;
        self.mode = mode;
        Some(Usual::Start)
    }
}
