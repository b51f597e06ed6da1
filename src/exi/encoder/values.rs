//! Writes values, and among them strings, lists and enumerations (sections 7.1.11, 7.2 and 7.3.3).

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::bits::Writer;
use super::body::Body;
use super::table::Found;
use crate::error::{Error, Quoted, Result, error};
use crate::event::Value;
use crate::event::run::Run;
use crate::exi::arena::LONGEST_FREE_VALUE;
use crate::exi::grammars::width;
use crate::exi::schema::datatype::{Form, LEXICAL_BOOLEAN, Spacing, UNTYPED};
use crate::exi::schema::records::Datatype;

/// Whether the `whiteSpace` facet leaves `text` as it is.
#[inline]
pub fn is_normal(text: &str, spacing: Spacing) -> bool {
    spacing == Spacing::Preserve
        || (!text.bytes().any(|byte| byte < b' ')
            && (spacing == Spacing::Replace || !(text.starts_with(' ') || text.ends_with(' ') || text.contains("  "))))
}

fn normalised<'a>(text: &'a str, spacing: Spacing, out: &'a mut String) -> &'a str {
    if is_normal(text, spacing) {
        return text;
    }
    out.clear();
    let words = text.split([' ', '\t', '\n', '\r']).filter(|word| spacing == Spacing::Replace || !word.is_empty());
    words.for_each(|word| out.extend([word, " "]));
    out.pop();
    out
}

impl Body {
    #[cfg_attr(fast, inline(always))]
    pub fn with_scratch<T>(&mut self, slot: usize, work: impl FnOnce(&mut Self, &mut String) -> T) -> T {
        let mut scratch = core::mem::take(&mut self.scratch[slot]);
        let outcome = work(self, &mut scratch);
        self.scratch[slot] = scratch;
        outcome
    }

    /// False if the datatype cannot hold the value. Then only the writer has changed.
    #[cfg_attr(fast, inline(always))]
    pub fn value(&mut self, name: u32, datatype: u32, value: Value<'_>) -> Result<bool> {
        if let (UNTYPED, Value::Text(text)) = (datatype, value) {
            return self.untyped(name, text.into()).map(|()| true);
        }
        let start = self.writer.bytes.len();
        let fits = match self.machine_value(datatype, value) {
            Some(fits) => fits,
            None => self.any_value(name, self.representations.of(datatype), value)?,
        };
        if fits && self.has_blocks() {
            self.divert(name, start);
            self.count_value(name)?;
        }
        Ok(fits)
    }

    /// `None` unless it is an integer or a truth value, and the datatype is for those.
    #[cfg_attr(fast, inline(always))]
    fn machine_value(&mut self, datatype: u32, value: Value<'_>) -> Option<bool> {
        let datatype = self.schema.0.datatypes.try_get(self.representations.of(datatype))?;
        match (value, datatype.form()) {
            (Value::Boolean(truth), Form::Boolean) => {
                self.writer.boolean(truth);
                Some(true)
            }
            (Value::Integer(number), Form::Integer | Form::Unsigned | Form::Bounded) => {
                Some(self.small_integer(datatype, number))
            }
            _ => None,
        }
    }

    #[cfg_attr(fast, inline(always))]
    pub fn untyped(&mut self, name: u32, run: Run<'_>) -> Result<()> {
        if !self.has_blocks() {
            return self.string(name, UNTYPED, run);
        }
        self.defer(name, UNTYPED, run)?;
        self.count_value(name)
    }

    #[inline(never)]
    fn any_value(&mut self, name: u32, index: u32, value: Value<'_>) -> Result<bool> {
        let datatype = self.schema.0.datatypes.get(index);
        match (datatype.form(), value) {
            (Form::Base64, Value::Bytes(bytes)) | (Form::Hex, Value::Hex(bytes)) => {
                self.limits.check_value(bytes.len())?;
                self.writer.unsigned(bytes.len() as u64);
                self.writer.octets(bytes);
                Ok(true)
            }
            (_, Value::Text(text)) => self.spelled_value(name, index, text),
            _ => self.with_scratch(1, |body, scratch| body.spelled_value(name, index, value.to_text(scratch))),
        }
    }

    fn spelled_value(&mut self, name: u32, index: u32, text: &str) -> Result<bool> {
        let datatype = self.schema.0.datatypes.get(index);
        self.limits.check_value(text.len())?;
        match datatype.form() {
            Form::String if !self.policy.tidies_space || self.pending.preserves_space() => {
                self.string_in_turn(name, index, text).map(|()| true)
            }
            Form::String => self
                .with_scratch(2, |body, out| {
                    body.string_in_turn(name, index, normalised(text, datatype.spacing(), out))
                })
                .map(|()| true),
            Form::List => self.list(name, self.representations.of(datatype.inner), text),
            _ => self.atom(datatype, text),
        }
    }

    fn string_in_turn(&mut self, name: u32, datatype: u32, text: &str) -> Result<()> {
        if !self.has_blocks() {
            self.string(name, datatype, text.into())
        } else {
            self.defer(name, datatype, text.into())
        }
    }

    /// Section 7.3.3.
    #[cfg_attr(fast, inline(always))]
    pub fn string(&mut self, name: u32, datatype: u32, run: Run<'_>) -> Result<()> {
        let (values, text) = (&self.now.values, run.padded());
        // A character takes at most four bytes.
        if !values.arena.admits(text.length().div_ceil(4) as u64) {
            return self.literal(name, datatype, run, None, true);
        }
        let hash = values.hash(text);
        let (partition, id, count) = match values.find(name, text, hash) {
            Found::Local(id, count) => (0, id, count),
            Found::Global(id, count) => (1, id, count),
            Found::No => return self.literal(name, datatype, run, Some(hash), true),
        };
        if text.length() > LONGEST_FREE_VALUE && !self.try_charge(text.length()) {
            return if self.is_canonical() {
                Err(self.limits.expansion_passed())
            } else {
                self.literal(name, datatype, run, Some(hash), false)
            };
        }
        match width(count) {
            bits @ ..=48 if !self.writer.is_aligned => self.writer.bits(partition << bits | id, 8 + bits),
            _ => {
                self.writer.number(partition, 8);
                self.writer.index(id, count);
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn literal(&mut self, name: u32, datatype: u32, run: Run<'_>, hash: Option<u32>, is_new: bool) -> Result<()> {
        run.check()?;
        let text = run.text();
        let length = match (datatype != UNTYPED).then(|| self.schema.0.datatypes.get(datatype)) {
            Some(set) if set.inner > 0 => {
                self.writer.restricted(text, 2, self.schema.0.text(set.start, set.end), set.inner)
            }
            _ => self.writer.run(run, 2),
        };
        if let Some(hash) = hash.filter(|_| self.now.values.arena.admits(length)) {
            self.limits.check_retained(self.now.values.size() + text.len())?;
            self.now.values.add(name, text, hash, is_new);
        }
        Ok(())
    }

    fn list(&mut self, name: u32, item: u32, text: &str) -> Result<bool> {
        let (datatype, start) = (self.schema.0.datatypes.get(item), self.writer.bytes.len());
        let words = text.split([' ', '\t', '\n', '\r']).filter(|word| !word.is_empty());
        self.writer.unsigned(words.clone().count() as u64);
        if datatype.form() == Form::String {
            self.divert(name, start);
        }
        for word in words {
            if datatype.form() == Form::String {
                self.string_in_turn(name, item, word)?;
            } else if !self.atom(datatype, word)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn atom(&mut self, datatype: Datatype, text: &str) -> Result<bool> {
        match datatype.form() {
            Form::Enumeration => self.enumerated(datatype, text),
            Form::Unknown => Err(error!(Unsupported, "a value needs an application's own datatype representation")),
            _ => self.scalar(datatype, text.trim_matches([' ', '\t', '\n', '\r'])),
        }
    }

    fn enumerated(&mut self, datatype: Datatype, text: &str) -> Result<bool> {
        let (mut items, base) = (datatype.start..datatype.end, self.schema.0.datatypes.get(datatype.inner));
        let found = match self.schema.0.find_item(items.clone(), text) {
            found @ Some(_) if base.form() == Form::String || !self.is_canonical() => found,
            _ if base.form() == Form::String => self.with_scratch(2, |body, out| {
                let text = normalised(text, base.spacing(), out);
                items.find(|&item| body.schema.0.item(item) == text)
            }),
            // Two spellings stand for one value if they are written alike.
            _ => {
                let (schema, wanted) = (self.schema.clone(), self.trial(base, text));
                items.find(|&item| wanted.is_some() && self.trial(base, schema.0.item(item)) == wanted)
            }
        };
        let Some(item) = found else { return Ok(false) };
        self.writer.index((item - datatype.start).into(), (datatype.end - datatype.start).into());
        let size = self.schema.0.item(item).len();
        if size > LONGEST_FREE_VALUE { self.charge(size).map(|()| true) } else { Ok(true) }
    }

    /// The bytes for `text`, if it is a value of `datatype`.
    fn trial(&mut self, datatype: Datatype, text: &str) -> Option<Vec<u8>> {
        let writer = core::mem::replace(&mut self.writer, Writer::aligned());
        let utc_time = core::mem::replace(&mut self.policy.utc_time, true);
        let fits = self.scalar(datatype, text.trim_ascii()).unwrap_or(false);
        self.policy.utc_time = utc_time;
        Some(core::mem::replace(&mut self.writer, writer).bytes.to_vec()).filter(|_| fits)
    }

    /// For a value that strict mode cannot write.
    #[cold]
    pub fn unfit(&self, attribute: Option<&str>, datatype: u32, value: Value<'_>) -> Error {
        let place = attribute.map(|name| format!(" of the attribute {}", Quoted(name))).unwrap_or_default();
        let expected = if datatype == LEXICAL_BOOLEAN { "xs:boolean".into() } else { self.describe(datatype) };
        self.invalid(format_args!(
            "the value {}{place} does not fit its type; expected {expected}",
            Quoted(&value.to_string())
        ))
    }

    fn describe(&self, datatype: u32) -> String {
        const MOST_NAMED: usize = 12;
        let datatype = self.schema.0.datatypes.get(self.representations.of(datatype));
        match datatype.form() {
            Form::List => format!("a list of {}", self.describe(datatype.inner)),
            Form::Enumeration => {
                let items = (datatype.start..datatype.end).map(|item| Quoted(self.schema.0.item(item)).to_string());
                let rest = if items.len() > MOST_NAMED { ", ..." } else { "" };
                format!("one of {}{rest}", items.take(MOST_NAMED).collect::<Vec<_>>().join(", "))
            }
            Form::Bounded => format!(
                "an integer from {} to {}",
                datatype.minimum(),
                datatype.minimum() + i128::from(datatype.inner) - 1
            ),
            Form::Unsigned => "an integer that is not negative".into(),
            Form::Float => "xs:double with at most 18 digits, and an exponent of at most 16383".into(),
            form => format!("xs:{}", form.identifier().unwrap_or_default()),
        }
    }
}
