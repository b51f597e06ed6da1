//! Text, and the markup that may stand in it.

use core::fmt::Write;

use super::body::Body;
use crate::error::{Quoted, Result};
use crate::event::lane;
use crate::event::run::Run;
use crate::event::structure::check_doctype;
use crate::event::{Doctype, Element, Event, Value, chars};
use crate::exi::schema::datatype::{Form, UNTYPED};
use crate::exi::schema::terminal::Kind;
use crate::io::SHORT_CUTS;
use crate::notice::NoticeKind;

/// What follows a text.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Next {
    Start,
    End,
    Markup,
    /// More of it, since it is too long to hold.
    More,
}

impl Body {
    #[cfg_attr(fast, inline(always))]
    pub fn write(&mut self, event: &Event<'_>) -> Result<()> {
        match event {
            Event::Text(value) => self.gather(value),
            Event::Start(element) if !SHORT_CUTS => self.start(element),
            Event::End if !SHORT_CUTS => self.end(),
            Event::Start(element) if self.now.grammars.is_learning() => match self.learned_start(element) {
                Some(()) if element.attributes().len() == 0 => Ok(()),
                Some(()) => self.attributes(element),
                None => self.start(element),
            },
            Event::Start(element) => self.usual_start(element).map_or_else(|| self.start(element), Ok),
            Event::End if self.now.grammars.is_learning() => self.learned_end().map_or_else(|| self.end(), Ok),
            Event::End => self.usual_end().map_or_else(|| self.end(), Ok),
            _ => self.markup(event),
        }
    }

    #[inline(never)]
    fn start(&mut self, element: &Element<'_>) -> Result<()> {
        if self.pending.is_any {
            self.write_pending(Next::Start)?;
        }
        (self.pending.after_sibling, self.pending.after_text) = (false, false);
        self.start_tag(element)
    }

    #[inline(never)]
    fn end(&mut self) -> Result<()> {
        if self.pending.is_any {
            self.write_pending(Next::End)?;
        }
        self.pending.end_element(self.depth);
        self.end_tag()
    }

    /// Text that a tag follows, and that nothing is pending before.
    #[inline(never)]
    pub fn whole_text(&mut self, run: Run<'_>, next: lane::Next) -> Result<()> {
        self.decide(run.text().into(), if next == lane::Next::End { Next::End } else { Next::Start })
    }

    #[inline(never)]
    fn write_any_pending(&mut self, next: Next) -> Result<()> {
        self.write_pending(next)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn gather(&mut self, value: &Value<'_>) -> Result<()> {
        let pending = &mut self.pending;
        match *value {
            Value::Text(text) if !pending.is_any && text.len() <= self.limits.value_length() => {
                pending.text.push_str(text)
            }
            Value::Integer(number) if !pending.is_any => pending.scalar = Some(Value::Integer(number)),
            Value::Boolean(truth) if !pending.is_any => pending.scalar = Some(Value::Boolean(truth)),
            _ => return self.gather_any(*value),
        }
        pending.is_any = true;
        Ok(())
    }

    #[inline(never)]
    fn gather_any(&mut self, value: Value<'_>) -> Result<()> {
        let (pending, limit) = (&mut self.pending, self.limits.value_length());
        let is_hex = matches!(value, Value::Hex(_));
        if pending.scalar.is_some()
            || (pending.is_typed() && (is_hex != pending.is_hex || !matches!(value, Value::Bytes(_) | Value::Hex(_))))
        {
            pending.spell_out(0);
        }
        match value {
            Value::Text(text) => pending.text.push_str(text),
            Value::Bytes(bytes) | Value::Hex(bytes) => {
                pending.bytes.extend_from_slice(bytes);
                pending.is_hex = is_hex;
                if !pending.text.is_empty() || pending.bytes.len() > limit / 2 {
                    pending.spell_out(pending.bytes.len() % 3);
                }
            }
            Value::Decimal(number) if !pending.is_any => pending.scalar = Some(number.into()),
            other => _ = write!(pending.text, "{other}"),
        }
        pending.is_any = true;
        self.cut_long_text()
    }

    /// A decoder holds each value whole, so long text is written as several.
    fn cut_long_text(&mut self) -> Result<()> {
        let limit = self.limits.value_length();
        if self.pending.text.len() <= limit {
            return Ok(());
        } else if self.settings.strict || self.is_canonical() || limit < 4 {
            return self.limits.check_value(self.pending.text.len());
        }
        let mut text = core::mem::take(&mut self.pending.text);
        let mut done = 0;
        while text.len() - done > limit {
            let end = (0..=done + limit).rfind(|&end| text.is_char_boundary(end)).unwrap_or(done);
            self.any_decision(text[done..end].into(), Next::More)?;
            done = end;
        }
        text.drain(..done);
        self.pending.text = text;
        Ok(())
    }

    #[cfg_attr(fast, inline(always))]
    fn write_pending(&mut self, next: Next) -> Result<()> {
        if let Some(scalar) = self.pending.scalar.take() {
            self.pending.is_any = false;
            return self.any_decision(scalar, next);
        } else if !self.pending.bytes.is_empty() {
            return self.write_pending_bytes(next);
        }
        let text = core::mem::take(&mut self.pending.text);
        let outcome = if text.is_empty() { Ok(()) } else { self.decide(Value::Text(&text), next) };
        self.pending.text = text;
        self.pending.clear();
        outcome
    }

    #[inline(never)]
    fn write_pending_bytes(&mut self, next: Next) -> Result<()> {
        if !self.pending.text.is_empty() {
            self.pending.spell_out(0);
            return self.cut_long_text().and_then(|()| self.write_any_pending(next));
        }
        let bytes = core::mem::take(&mut self.pending.bytes);
        let outcome =
            self.any_decision(if self.pending.is_hex { Value::Hex(&bytes) } else { Value::Bytes(&bytes) }, next);
        self.pending.bytes = bytes;
        self.pending.clear();
        outcome
    }

    #[inline(never)]
    fn any_decision(&mut self, value: Value<'_>, next: Next) -> Result<()> {
        self.decide(value, next)
    }

    #[cfg_attr(fast, inline(always))]
    fn decide(&mut self, value: Value<'_>, next: Next) -> Result<()> {
        if let Value::Text(text) = value
            && (self.policy.tidies_space || self.settings.strict)
            && text.as_bytes().first().is_some_and(|&first| first <= b' ')
            && chars::leading_space(text) == text.len()
            && self.is_layout(next)
        {
            return Ok(());
        }
        let is_whole =
            !core::mem::replace(&mut self.pending.after_text, true) && matches!(next, Next::Start | Next::End);
        self.text(value, is_whole)
    }

    /// Whether white space that stands alone is dropped (Canonical EXI, section 4.3.2).
    fn is_layout(&mut self, next: Next) -> bool {
        let choices = self.now.grammars.choices();
        let last = choices.get(choices.declared.len().wrapping_sub(1)).filter(|_| !choices.is_learning);
        match last.filter(|last| last.kind() == Kind::Text) {
            Some(text) if text.target != UNTYPED => false,
            None if self.settings.strict && !choices.is_learning => true,
            text => {
                let pending = &self.pending;
                let is_between_elements = match next {
                    Next::More => false,
                    Next::End if text.is_some() => pending.after_sibling,
                    _ => next == Next::Start || pending.after_sibling || !choices.is_learning,
                };
                self.policy.tidies_space && is_between_elements && !pending.after_text && !pending.preserves_space()
            }
        }
    }

    /// Whether the schema has hexadecimal text here.
    pub fn expects_hex(&self) -> bool {
        let choices = self.now.grammars.choices();
        let text = choices.iter().find(|production| production.is(Kind::Text) && production.target != UNTYPED);
        text.is_some_and(|text| self.schema.0.datatypes.get(self.representations.of(text.target)).form() == Form::Hex)
    }

    /// Writes a CH event. A part of a value is typed only if it reads back the same: `1.` and `5` are not `1.0` and `5`.
    #[cfg_attr(fast, inline(always))]
    pub fn text(&mut self, value: Value<'_>, is_whole: bool) -> Result<()> {
        let (name, found) = (self.now.grammars.top.name, self.find(Kind::Text.of(0)));
        if let Some(found) = found.filter(|found| is_whole || self.keeps_spelling(found.production.target, value)) {
            let (mark, production) = (self.writer.mark(), self.declared(found)?);
            if self.value(name, production.target, value)? {
                self.now.grammars.advance(production.next);
                return Ok(());
            }
            self.writer.go_back(mark);
        }
        self.untyped_text(found.map(|found| found.production.target), value)
    }

    #[inline(never)]
    fn keeps_spelling(&self, datatype: u32, value: Value<'_>) -> bool {
        let datatype = self.schema.0.datatypes.get(self.representations.of(datatype));
        let Some(text) = value.as_text() else { return false };
        match datatype.form() {
            Form::String => super::values::is_normal(text, datatype.spacing()),
            Form::Boolean => matches!(text, "true" | "false"),
            Form::Integer | Form::Unsigned | Form::Bounded => {
                text == "0" || (!text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit()))
            }
            Form::Enumeration => (datatype.start..datatype.end).any(|item| self.schema.0.item(item) == text),
            _ => false,
        }
    }

    #[inline(never)]
    fn untyped_text(&mut self, datatype: Option<u32>, value: Value<'_>) -> Result<()> {
        let Some(production) = self.undeclared(Kind::Text) else {
            return Err(datatype
                .map_or_else(|| self.unexpected(format_args!("text")), |datatype| self.unfit(None, datatype, value)));
        };
        self.now.grammars.content(production, &self.limits)?;
        self.value(self.now.grammars.top.name, UNTYPED, value).map(drop)
    }

    #[inline(never)]
    fn markup(&mut self, event: &Event<'_>) -> Result<()> {
        let preserve = self.settings.preserved();
        let (is_kept, notice, kind, strings): (_, _, _, &[&str]) = match *event {
            Event::Comment(text) => (preserve.comments, NoticeKind::Comment, Kind::Comment, &[text]),
            Event::Instruction { target, data } => {
                (preserve.pis, NoticeKind::Instruction, Kind::Instruction, &[target, data])
            }
            Event::EntityReference { name, .. } => {
                (preserve.dtd, NoticeKind::EntityReference, Kind::Reference, &[name])
            }
            Event::Doctype(doctype) if preserve.dtd => return self.doctype(doctype),
            Event::Doctype(_) => (false, NoticeKind::Doctype, Kind::Doctype, &[]),
            Event::StartCData => (false, NoticeKind::CData, Kind::Text, &[]),
            _ => return Ok(()),
        };
        if !is_kept {
            // An unread entity is content, which nobody asks to lose.
            if self.policy.reports_drops || kind == Kind::Reference || (kind == Kind::Text && preserve.lexical) {
                self.notices.add(notice);
            }
            return Ok(());
        } else if self.pending.is_any {
            self.write_any_pending(if kind == Kind::Reference { Next::More } else { Next::Markup })?;
        }
        self.pending.after_text |= kind == Kind::Reference;
        self.markup_event(kind, notice, strings)
    }

    fn markup_event(&mut self, kind: Kind, notice: NoticeKind, strings: &[&str]) -> Result<()> {
        let Some(production) = self.undeclared(kind.min(Kind::Comment)) else {
            self.notices.add(notice);
            return Ok(());
        };
        if kind >= Kind::Comment && self.settings.preserved().comments && self.settings.preserved().pis {
            self.writer.boolean(kind == Kind::Instruction);
        }
        for text in strings {
            self.limits.check_value(text.len())?;
            self.writer.string(text, 0);
        }
        self.now.grammars.advance(production.next);
        self.count_event()
    }

    fn doctype(&mut self, doctype: &Doctype) -> Result<()> {
        check_doctype(doctype)?;
        let [public, system] = [&doctype.id.public, &doctype.id.system].map(Option::as_deref);
        if public == Some("") || (system == Some("") && public.is_none()) {
            self.notices.add_example(NoticeKind::Spelling, Quoted(&doctype.name));
        }
        self.with_scratch(0, |body, subset| {
            subset.clear();
            doctype.write_subset(subset)?;
            subset.truncate(if subset.trim_ascii().is_empty() { 0 } else { subset.len() });
            chars::check_text(subset)?;
            body.markup_event(
                Kind::Doctype,
                NoticeKind::Doctype,
                &[&doctype.name, public.unwrap_or(""), system.unwrap_or(""), subset],
            )
        })
    }
}
