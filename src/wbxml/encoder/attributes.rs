//! Attributes, and the inside of processing instructions (WAP-192 sections 5.8.3 and 5.8.4.4).

use alloc::vec::Vec;

use super::document::Document;
use super::known::AttributeName;
use crate::dict::tables::{Kind, Phrase, Tables};
use crate::error::{Quoted, Result};
use crate::event::run::Run;
use crate::event::{Element, Name, Namespace, Value, chars};
use crate::io::base64;
use crate::notice::NoticeKind;
use crate::wbxml::language::Code;
use crate::wbxml::notation::{self, Piece};
use crate::wbxml::wire::{ENTITY, LITERAL, SWITCH_PAGE};
use crate::wbxml::{typed, variables};

/// An attribute's name, with what is known of it.
#[derive(Clone, Copy)]
struct Target<'a> {
    spelling: &'a str,
    keys: AttributeName,
    name: Option<&'a Name>,
    /// `Some` if the value may have variables: whether it is a URL.
    variables: Option<bool>,
}

const SWITCH_SIZE: usize = 2;

impl Document {
    /// Returns the length of the value's text.
    #[cfg_attr(fast, inline(always))]
    pub(super) fn attribute(
        &mut self,
        tables: &Tables,
        element: &Element<'_>,
        position: usize,
        (name, text): (&Name, Option<Run<'_>>),
    ) -> Result<usize> {
        self.body.limits.check_name(name.length())?;
        let keys = self.attributes.get(name).unwrap_or_else(|| {
            let keys = AttributeName::of(tables, name.qualified());
            self.attributes.insert(name, keys);
            keys
        });
        let kind = if keys.has_condition && !keys.condition_holds(tables, element) { Kind::Text } else { keys.kind };
        let variables = tables.profile.has_variables.then_some(kind == Kind::Url);
        let target = Target { spelling: name.qualified(), keys, name: Some(name), variables };
        match text {
            Some(run) => {
                run.check().and_then(|()| self.typed_value(tables, target, kind, run.text())).map(|()| run.length())
            }
            None => self.other_value(tables, target, kind, element.attribute_value(position)),
        }
    }

    #[inline(never)]
    fn other_value(&mut self, tables: &Tables, target: Target<'_>, kind: Kind, value: Value<'_>) -> Result<usize> {
        if let (Value::Bytes(bytes), Kind::Binary) = (value, kind) {
            return self.opaque_value(tables, target, bytes).map(|()| 0);
        }
        let mut scratch = core::mem::take(&mut self.scratch);
        let text = value.to_text(&mut scratch);
        let outcome = chars::check_text(text).and_then(|()| self.typed_value(tables, target, kind, text));
        self.scratch = scratch;
        outcome.map(|()| self.scratch.len())
    }

    pub(super) fn declaration(&mut self, tables: &Tables, Namespace { prefix, uri }: Namespace<'_>) -> Result<()> {
        let mut spelling = core::mem::take(&mut self.scratch);
        spelling.clear();
        spelling.extend(["xmlns", if prefix.is_empty() { "" } else { ":" }, prefix]);
        let variables = tables.profile.has_variables.then_some(false);
        let target = Target { spelling: &spelling, keys: AttributeName::of(tables, &spelling), name: None, variables };
        let outcome = self.body.limits.check_name(spelling.len()).and_then(|()| self.value(tables, target, uri));
        self.scratch = spelling;
        outcome
    }

    pub(super) fn instruction(&mut self, tables: &Tables, target: &str, data: &str) -> Result<()> {
        let target = Target { spelling: target, keys: AttributeName::of(tables, target), name: None, variables: None };
        if data.is_empty() { self.start(tables, target, "").map(drop) } else { self.value(tables, target, data) }
    }

    #[cfg_attr(fast, inline(always))]
    fn typed_value(&mut self, tables: &Tables, target: Target<'_>, kind: Kind, text: &str) -> Result<()> {
        if kind == Kind::Binary && !text.is_empty() {
            let mut bytes = Vec::new();
            if base64::decode(text, &mut bytes).is_ok() {
                return self.opaque_value(tables, target, &bytes);
            }
        } else if kind.is_packed()
            && let Some((bytes, is_exact)) = typed::pack(kind, text)
        {
            if !is_exact {
                self.notices.add_example(NoticeKind::Spelling, Quoted(text));
            }
            return self.opaque_value(tables, target, &bytes);
        }
        self.value(tables, target, text)
    }

    #[cfg_attr(fast, inline(always))]
    fn opaque_value(&mut self, tables: &Tables, target: Target<'_>, bytes: &[u8]) -> Result<()> {
        self.body.limits.check_value(bytes.len())?;
        self.start(tables, target, "")?;
        self.body.opaque(bytes);
        Ok(())
    }

    #[cfg_attr(fast, inline(always))]
    fn value(&mut self, tables: &Tables, target: Target<'_>, text: &str) -> Result<()> {
        if let Some(pieces) = notation::parse_value(text) {
            return self.marked_value(tables, target, &pieces);
        }
        let before_variables = if target.variables.is_some() { text.split('$').next().unwrap_or(text) } else { text };
        let covered = self.start(tables, target, before_variables)?;
        if text.is_empty() {
            // Section 5.8.4.1.
            self.body.open_inline();
            self.body.close_inline();
        }
        self.value_text(tables, target, &text[covered..])
    }

    #[cold]
    fn marked_value(&mut self, tables: &Tables, target: Target<'_>, pieces: &[Piece]) -> Result<()> {
        self.start(tables, target, "")?;
        pieces.iter().try_for_each(|piece| match piece {
            Piece::Text(text) => self.value_text(tables, target, text),
            Piece::Raw(raw) => self.raw(tables, raw),
        })
    }

    /// Writes the start token that saves the most of `value`, and returns how much of it that covers.
    #[cfg_attr(fast, inline(always))]
    fn start(&mut self, tables: &Tables, target: Target<'_>, value: &str) -> Result<usize> {
        if let Some((page, token)) = target.keys.only_token {
            self.attribute_token(page, token);
            return Ok(0);
        }
        let mut best = None;
        tables.prefixes(
            &tables.attribute_keys[target.keys.start as usize..target.keys.end as usize],
            value.as_bytes(),
            |index| {
                let start = &tables.attributes[index];
                // A whole value also saves the two bytes around a string.
                let saved = start.prefix.len()
                    + if start.prefix.len() == value.len() { 2 } else { 0 }
                    + if start.page == self.attribute_page { SWITCH_SIZE } else { 0 };
                if best.is_none_or(|(most, _)| saved > most) {
                    best = Some((saved, start));
                }
            },
        );
        if let Some((_, start)) = best {
            self.attribute_token(start.page, start.token);
            return Ok(start.prefix.len());
        }
        self.literal_start(tables, target).map(|()| 0)
    }

    #[inline(never)]
    fn literal_start(&mut self, tables: &Tables, target: Target<'_>) -> Result<()> {
        match notation::parse_name(target.spelling) {
            Some(Code::Attribute(page, token)) if tables.attribute(page, token).is_none() => {
                self.attribute_token(page, token)
            }
            _ => {
                let id = match target.name {
                    Some(name) => self.cached_literal(name)?,
                    None => self.literal(target.spelling)?,
                };
                self.body.bytes.push(LITERAL);
                self.body.name(id)?;
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn attribute_token(&mut self, page: u8, token: u8) {
        if core::mem::replace(&mut self.attribute_page, page) != page {
            self.body.bytes.add([SWITCH_PAGE, page]);
        }
        self.body.bytes.push(token);
    }

    #[cfg_attr(fast, inline(always))]
    fn value_text(&mut self, tables: &Tables, target: Target<'_>, text: &str) -> Result<()> {
        match target.variables {
            _ if text.is_empty() => Ok(()),
            Some(is_url) => self.with_variables(text, is_url, |document, text| document.phrases(tables, text)),
            None => {
                self.phrases(tables, text);
                Ok(())
            }
        }
    }

    /// Writes the variables in `text` as tokens (WAP-191 section 14.2.1), and the rest through `plain`.
    pub(super) fn with_variables(
        &mut self,
        text: &str,
        is_url: bool,
        mut plain: impl FnMut(&mut Self, &str),
    ) -> Result<()> {
        for piece in variables::split(text, is_url) {
            match piece {
                variables::Piece::Text(text) => plain(self, text),
                variables::Piece::Dollar => self.body.token_with_integer(ENTITY, '$'.into()),
                variables::Piece::Variable(which, name) => self.body.extension_string(which, name, true)?,
            }
        }
        Ok(())
    }

    /// Writes `text` with a value token wherever that is shorter.
    #[inline]
    fn phrases(&mut self, tables: &Tables, text: &str) {
        let (mut written, mut at) = (0, 0);
        if self.body.try_extension(tables, text) {
            return;
        }
        while !tables.values.is_empty()
            && let Some(skipped) = text.as_bytes()[at..].iter().position(|&byte| tables.may_start_value(byte))
        {
            at += skipped;
            let Some(phrase) = self.best_value(tables, text, at, at == written) else {
                at += 1;
                continue;
            };
            self.body.string(&text[written..at]);
            self.attribute_token(phrase.page, phrase.token as u8);
            at += phrase.text.len();
            written = at;
        }
        if written < text.len() {
            self.body.string(&text[written..]);
        }
    }

    fn best_value<'a>(&self, tables: &'a Tables, text: &str, at: usize, starts_string: bool) -> Option<&'a Phrase> {
        let mut best = (0, None);
        tables.prefixes(&tables.value_keys, &text.as_bytes()[at..], |index| {
            let phrase = &tables.values[index];
            let ends_string = at + phrase.text.len() == text.len();
            // In the middle of a string, a token makes two of it. Each end that it touches spares those two bytes.
            let gain = phrase.text.len() + 2 * (usize::from(starts_string) + usize::from(ends_string));
            let cost = 3 + if phrase.page == self.attribute_page { 0 } else { SWITCH_SIZE };
            if gain.saturating_sub(cost) > best.0 {
                best = (gain - cost, Some(phrase));
            }
        });
        best.1
    }
}
