//! Text between tags: as strings or as opaque data, by the dictionary's rule for the element.

use super::document::Document;
use super::held::Pending;
use crate::dict::tables::{Kind, PayloadForm, Tables};
use crate::error::{Error, Quoted, Result, error};
use crate::event::run::Run;
use crate::event::{Value, chars};
use crate::io::Sink;
use crate::notice::NoticeKind;
use crate::wbxml::notation::Mode;
use crate::wbxml::{typed, variables};

/// Longer text is written as it comes.
const LONGEST_HELD: usize = 64 << 10;

/// What becomes of text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Route {
    String,
    Opaque,
    /// Opaque data with CRLF line ends, as vCard and iCalendar require.
    Lines,
    /// Opaque data that the text is the base64 of.
    Base64,
}

impl Document {
    #[cfg_attr(fast, inline(always))]
    fn route(&self) -> Route {
        let (frame, in_cdata) = (&self.context.current, self.content.in_cdata);
        match (self.content.mode, frame.kind) {
            (Mode::Auto, Kind::Text) if !in_cdata => Route::String,
            (Mode::Text, _) => Route::String,
            (Mode::Opaque, _) => Route::Opaque,
            (Mode::Base64, _) | (_, Kind::Binary) => Route::Base64,
            (_, Kind::BinaryIfOpaque) if in_cdata => Route::Base64,
            (_, Kind::IntegerIfOpaque) if in_cdata => Route::Opaque,
            _ if frame.payload == Some(PayloadForm::Lines) => Route::Lines,
            _ if frame.payload.is_some() || (in_cdata && self.cdata_is_opaque && !frame.kind.is_packed()) => {
                Route::Opaque
            }
            _ => Route::String,
        }
    }

    #[cfg_attr(fast, inline(always))]
    pub(super) fn text(&mut self, tables: &Tables, value: &Value<'_>, sink: &mut dyn Sink) -> Result<()> {
        if let Value::Text(text) = value
            && self.content.pending == Pending::Nothing
            && text.len() <= LONGEST_HELD
            && self.route() == Route::String
        {
            if !text.is_empty() {
                chars::check_text(text)?;
                self.content.text.push_str(text);
                self.content.pending = Pending::String;
            }
            return Ok(());
        }
        self.any_value(tables, value, sink)
    }

    /// Whether text that is whole would be just a string.
    #[cfg_attr(fast, inline(always))]
    pub(super) fn is_one_string(&self, tables: &Tables, run: Run<'_>) -> bool {
        self.content.pending == Pending::Nothing && run.length() <= LONGEST_HELD && !tables.profile.has_variables
    }

    #[cfg_attr(fast, inline(always))]
    pub(super) fn one_string(&mut self, tables: &Tables, run: Run<'_>) {
        if tables.extension_keys.is_empty() || !self.body.try_extension(tables, run.text()) {
            self.body.run(run);
        }
    }

    /// Text that a tag follows. Returns whether it could do without the general way.
    #[cfg_attr(fast, inline(always))]
    pub fn run(&mut self, tables: &Tables, run: Run<'_>) -> bool {
        let is_plain = self.context.current.kind == Kind::Text && self.content.mode == Mode::Auto;
        (is_plain && self.is_one_string(tables, run))
            .then(|| {
                self.mark_content();
                self.one_string(tables, run);
            })
            .is_some()
    }

    #[inline(never)]
    fn any_value(&mut self, tables: &Tables, value: &Value<'_>, sink: &mut dyn Sink) -> Result<()> {
        let route = self.route();
        if let Value::Bytes(bytes) = *value {
            if route == Route::Base64 || self.content.mode == Mode::Opaque {
                self.open(tables, Pending::Opaque, sink)?;
                self.end_base64()?;
                self.content.is_sole = false;
                return bytes.chunks(LONGEST_HELD).try_for_each(|chunk| {
                    self.content.opaque.extend_from_slice(chunk);
                    self.limit_opaque(sink)
                });
            }
            self.content.to_base64.push(bytes, &mut self.content.base64_text);
            return self.write_base64_text(tables, sink);
        }
        self.end_bytes_as_text(tables, sink)?;
        let mut scratch = core::mem::take(&mut self.scratch);
        let outcome = self.any_text(tables, value.to_text(&mut scratch), sink);
        self.scratch = scratch;
        outcome
    }

    /// Bytes that nothing says are opaque data are their base64, as in XML.
    fn write_base64_text(&mut self, tables: &Tables, sink: &mut dyn Sink) -> Result<()> {
        let mut digits = core::mem::take(&mut self.content.base64_text);
        self.open(tables, if self.route() == Route::String { Pending::String } else { Pending::Opaque }, sink)?;
        let outcome = self.any_text(tables, core::str::from_utf8(&digits).unwrap_or_default(), sink);
        digits.clear();
        self.content.base64_text = digits;
        outcome
    }

    #[cfg_attr(fast, inline(always))]
    fn end_bytes_as_text(&mut self, tables: &Tables, sink: &mut dyn Sink) -> Result<()> {
        if !self.content.to_base64.is_unfinished() {
            return Ok(());
        }
        self.content.to_base64.finish(&mut self.content.base64_text);
        self.write_base64_text(tables, sink)
    }

    fn any_text(&mut self, tables: &Tables, mut text: &str, sink: &mut dyn Sink) -> Result<()> {
        chars::check_text(text)?;
        let route = self.route();
        if self.content.after_cdata && route == Route::String {
            // XML cannot have a carriage return inside a CDATA section, so a writer puts it just after.
            let returns;
            (returns, text) = text.split_at(text.len() - text.trim_start_matches('\r').len());
            self.content.opaque.extend_from_slice(returns.as_bytes());
            self.limit_opaque(sink)?;
        }
        while !text.is_empty() {
            let chunk;
            (chunk, text) =
                text.split_at((0..=text.len().min(LONGEST_HELD)).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0));
            self.open(tables, if route == Route::String { Pending::String } else { Pending::Opaque }, sink)?;
            let content = &mut self.content;
            match route {
                Route::String => content.text.push_str(chunk),
                Route::Opaque => content.opaque.extend_from_slice(chunk.as_bytes()),
                Route::Base64 => {
                    content.from_base64.push(chunk.as_bytes(), &mut content.opaque).map_err(|_| not_base64())?
                }
                Route::Lines => {
                    for byte in chunk.bytes() {
                        if byte == b'\n' && !content.after_return {
                            content.opaque.push(b'\r');
                        }
                        content.opaque.push(byte);
                        content.after_return = byte == b'\r';
                    }
                }
            }
            if route == Route::String { self.limit_string(tables, sink) } else { self.limit_opaque(sink) }?;
        }
        Ok(())
    }

    /// Writes what is pending, if it is of the other sort.
    fn open(&mut self, tables: &Tables, sort: Pending, sink: &mut dyn Sink) -> Result<()> {
        if ![Pending::Nothing, sort].contains(&self.content.pending) {
            self.write_run(tables, sink)?;
        }
        self.content.pending = sort;
        Ok(())
    }

    fn has_variables(&self, tables: &Tables) -> bool {
        tables.profile.has_variables && self.content.mode == Mode::Auto
    }

    fn limit_string(&mut self, tables: &Tables, sink: &mut dyn Sink) -> Result<()> {
        if self.content.text.len() <= LONGEST_HELD + 2 * self.content.held_back {
            return Ok(());
        }
        self.mark_content();
        self.content.is_sole = false;
        let mut text = core::mem::take(&mut self.content.text);
        let mut end = text.len();
        if self.has_variables(tables) {
            end = variables::settled_length(&text);
            self.content.held_back = text.len() - end;
            self.body.limits.check_value(self.content.held_back)?;
            self.with_variables(&text[..end], false, |document, text| document.body.string(text))?;
        } else {
            self.body.part(text.as_str().into());
            self.content.is_continued = true;
        }
        text.drain(..end);
        self.content.text = text;
        self.body.stream(sink)
    }

    /// The length of opaque data comes first, so it has to be held; past the limit it goes in several tokens.
    fn limit_opaque(&mut self, sink: &mut dyn Sink) -> Result<()> {
        if self.content.opaque.len() <= self.body.limits.value_length() {
            return Ok(());
        }
        self.notices.add(NoticeKind::SplitValue);
        self.write_opaque(sink)
    }

    fn write_opaque(&mut self, sink: &mut dyn Sink) -> Result<()> {
        self.mark_content();
        self.content.is_sole = false;
        self.body.opaque_content(&self.content.opaque, sink)?;
        self.content.opaque.clear();
        self.body.stream(sink)
    }

    fn end_base64(&mut self) -> Result<()> {
        self.content.from_base64.finish(&mut self.content.opaque).map_err(|_| not_base64())
    }

    pub(super) fn start_cdata(&mut self, tables: &Tables, sink: &mut dyn Sink) -> Result<()> {
        self.end_bytes_as_text(tables, sink)?;
        (self.content.in_cdata, self.content.after_cdata) = (true, false);
        match self.route() {
            Route::String => self.notices.add(NoticeKind::CData),
            _ => self.open(tables, Pending::Opaque, sink)?,
        }
        Ok(())
    }

    pub(super) fn end_cdata(&mut self, tables: &Tables, sink: &mut dyn Sink) -> Result<()> {
        self.end_bytes_as_text(tables, sink)?;
        self.content.after_cdata = self.route() == Route::Opaque && self.context.current.kind != Kind::IntegerIfOpaque;
        self.content.in_cdata = false;
        Ok(())
    }

    pub(super) fn set_mode(&mut self, tables: &Tables, mode: Mode, sink: &mut dyn Sink) -> Result<()> {
        self.end_bytes_as_text(tables, sink)?;
        self.end_base64()?;
        if self.content.pending == Pending::String {
            self.write_run(tables, sink)?;
        }
        self.content.is_sole &= self.content.pending == Pending::Nothing;
        (self.content.mode, self.content.after_cdata, self.content.after_return) = (mode, false, false);
        if matches!(mode, Mode::Opaque | Mode::Base64) {
            self.content.pending = Pending::Opaque;
        }
        Ok(())
    }

    /// Comes before every tag and instruction.
    #[cfg_attr(fast, inline(always))]
    pub(super) fn end_run(&mut self, tables: &Tables, is_end_of_element: bool, sink: &mut dyn Sink) -> Result<()> {
        if self.content.pending != Pending::Nothing {
            self.end_pending(tables, is_end_of_element, sink)?;
        }
        (self.content.mode, self.content.is_sole) = (Mode::Auto, false);
        Ok(())
    }

    #[inline(never)]
    fn end_pending(&mut self, tables: &Tables, is_end_of_element: bool, sink: &mut dyn Sink) -> Result<()> {
        self.end_bytes_as_text(tables, sink)?;
        if is_end_of_element && self.content.is_sole && self.context.current.kind != Kind::Text {
            self.convert_sole_value(tables)?;
        }
        self.write_run(tables, sink)
    }

    pub(super) fn write_pending(&mut self, tables: &Tables, sink: &mut dyn Sink) -> Result<()> {
        self.end_bytes_as_text(tables, sink)?;
        self.write_run(tables, sink)
    }

    #[cfg_attr(fast, inline(always))]
    fn write_run(&mut self, tables: &Tables, sink: &mut dyn Sink) -> Result<()> {
        let pending = core::mem::take(&mut self.content.pending);
        (self.content.after_cdata, self.content.after_return) = (false, false);
        if pending == Pending::Opaque {
            self.end_base64()?;
            return self.write_opaque(sink);
        }
        let is_continued = core::mem::take(&mut self.content.is_continued);
        if !self.content.text.is_empty() {
            self.mark_content();
            self.content.is_sole = false;
        }
        if self.has_variables(tables) {
            let text = core::mem::take(&mut self.content.text);
            self.with_variables(&text, false, |document, text| document.body.string(text))?;
            self.content.text = text;
        } else if is_continued || !self.body.try_extension(tables, &self.content.text) {
            self.body.string(&self.content.text);
        }
        self.content.text.clear();
        Ok(())
    }

    /// The rules that apply only to the whole content of an element: numbers, dates and media types.
    fn convert_sole_value(&mut self, tables: &Tables) -> Result<()> {
        let (content, kind) = (&mut self.content, self.context.current.kind);
        let is_opaque = content.pending == Pending::Opaque;
        if !kind.is_packed() && kind != Kind::MediaType {
            return Ok(());
        }
        content.from_base64.finish(&mut content.opaque).map_err(|_| not_base64())?;
        let text = if is_opaque { core::str::from_utf8(&content.opaque).unwrap_or_default() } else { &content.text };
        if kind == Kind::MediaType {
            if let Some((rule, place)) = self.context.set_media_type(tables, text)
                && content.mode == Mode::Auto
                && text[place.clone()] == *tables.str(rule.name)
            {
                let wire_name = tables.str(rule.wire_name);
                if is_opaque {
                    drop(content.opaque.splice(place, wire_name.bytes()))
                } else {
                    content.text.replace_range(place, wire_name)
                }
            }
        } else if content.mode == Mode::Auto
            && is_opaque == (kind == Kind::IntegerIfOpaque)
            && let Some((bytes, is_exact)) = typed::pack(kind, text)
        {
            if !is_exact {
                self.notices.add_example(NoticeKind::Spelling, Quoted(text));
            }
            content.text.clear();
            content.opaque.clear();
            content.opaque.extend_from_slice(&bytes);
            content.pending = Pending::Opaque;
        }
        Ok(())
    }
}

fn not_base64() -> Error {
    error!(
        InvalidEvent,
        "this element holds binary data, which XML gives in base64, and its text is not base64; \
         to send the text itself, put `<?wbxml opaque?>` before it"
    )
}
