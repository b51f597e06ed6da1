//! The text for each event, once it is known to be in its place.

use alloc::string::String;

use super::amendment::Amendment;
use super::doctype::{self, Prerequisite};
use super::escape::{self, CData};
use super::pieces;
use crate::error::{Quoted, Result};
use crate::event::name_cache::NameCache;
use crate::event::run::Run;
use crate::event::scope::Scope;
use crate::event::{Element, Event, ExternalId, Name, Namespace, Part, Value};
use crate::io::Buffer;
use crate::io::{Output, Sink, base64};
use crate::limits::Limits;
use crate::notice::{NoticeKind, Notices};
use crate::xml::Options;
use crate::xml::dtd::Dtd;
use crate::xml::open_names::OpenNames;

/// Deeper elements are indented no further, so that the output stays in proportion to the input.
const DEEPEST_INDENT: usize = 64;

#[derive(Debug, Default)]
pub struct Markup {
    output: Output,
    amendment: Amendment,
    pub notices: Notices,
    /// The last start tag still lacks its `>` or `/>`.
    is_tag_open: bool,
    has_declaration: bool,
    /// The root has started, and nothing is indented.
    is_plain: bool,
    open: OpenNames,
    scope: Scope,
    /// The version of the scope in which a name was last seen to need no declaration.
    declared_in: NameCache<u64>,
    base64: base64::Encoder,
    cdata: Option<CData>,
    indent: bool,
    /// The depth of the outermost open element in which added white space would change the text.
    verbatim_from: Option<usize>,
    scratch: String,
    dtd: Dtd,
    limits: Limits,
}

#[cfg_attr(fast, inline(always))]
fn write_attribute(name: &Name, run: Run<'_>, limits: &Limits, out: &mut Buffer) -> Result<()> {
    limits.check_name(name.length())?;

    if name.length() > Name::HEAD {
        [" ", name.qualified(), "=\""].iter().for_each(|part| out.extend_from_slice(part.as_bytes()));
    } else if let Some(value) = escape::as_it_stands(run, escape::attribute_specials) {
        pieces::write([(b" ", (name.head(), name.length())), (b"=\"", value)], b"\"", out);
        return Ok(());
    } else {
        write_name(b" ", name.head(), name.length(), b"=\"", out);
    }
    escape::attribute(run.text(), out).map(|()| out.push(b'"'))
}

/// For a name that fits its head.
#[cfg_attr(fast, inline(always))]
fn write_name(before: &[u8], head: &[u8; Name::HEAD], length: usize, after: &[u8], out: &mut Buffer) {
    pieces::write([(before, (head, length))], after, out);
}

impl Markup {
    pub fn new(options: &Options) -> Self {
        Self { indent: options.indent, limits: options.limits, ..Self::default() }
    }

    pub fn reset(&mut self) {
        self.output.reset();
        self.amendment.reset();
        self.notices.clear();
        self.open.clear();
        self.scope.reset();
        self.dtd.clear();
        (self.base64, self.is_plain) = (base64::Encoder::default(), false);
        (self.is_tag_open, self.has_declaration, self.cdata, self.verbatim_from) = (false, false, None, None);
    }

    #[cfg_attr(fast, inline(always))]
    fn push(&mut self, text: &str) {
        self.output.bytes.extend_from_slice(text.as_bytes());
    }

    #[cfg_attr(fast, inline(always))]
    fn close_tag(&mut self) {
        if core::mem::take(&mut self.is_tag_open) {
            self.push(">");
        }
    }

    /// Comes before anything that is part of the text.
    #[cfg_attr(fast, inline(always))]
    fn begin_text(&mut self) {
        self.close_tag();
        if self.indent {
            self.verbatim_from.get_or_insert(self.open.depth());
        }
    }

    #[inline(never)]
    fn new_line(&mut self, depth: usize) {
        if self.verbatim_from.is_none() {
            self.push("\n");
            self.output.bytes.extend(core::iter::repeat_n(b' ', 2 * depth.min(DEEPEST_INDENT)));
        }
    }

    #[cfg_attr(fast, inline(always))]
    pub fn write(&mut self, event: &Event<'_>) -> Result<()> {
        if self.base64.is_unfinished() && !matches!(event, Event::Text(Value::Bytes(_))) {
            self.base64.finish(&mut self.output.bytes);
        }
        match event {
            Event::Start(element) => self.start_tag(element),
            Event::End => {
                self.end_tag();
                Ok(())
            }
            Event::Text(Value::Text("")) => Ok(()),
            Event::Text(Value::Text(text)) if self.cdata.is_none() => {
                self.begin_text();
                escape::text(text, &mut self.output.bytes)
            }
            Event::Text(Value::Integer(number)) if self.cdata.is_none() => {
                self.begin_text();
                escape::integer(*number, &mut self.output.bytes);
                Ok(())
            }
            Event::Text(Value::Boolean(truth)) if self.cdata.is_none() => {
                self.begin_text();
                if *truth {
                    self.push("true")
                } else {
                    self.push("false")
                }
                Ok(())
            }
            Event::Text(value) => self.other_value(value),
            _ => self.rare(event),
        }
    }

    /// Returns whether it could do without the general way.
    #[cfg_attr(fast, inline(always))]
    pub fn run(&mut self, run: Run<'_>) -> Result<bool> {
        if !self.is_plain || self.base64.is_unfinished() {
            return Ok(false);
        }
        self.close_tag();
        escape::run(run, &mut self.output.bytes).map(|()| true)
    }

    /// The same for an element that has only text.
    #[cfg_attr(fast, inline(always))]
    pub fn leaf(&mut self, name: &Name, run: Run<'_>) -> Result<bool> {
        let is_declared = self.declared_in.get(name) == Some(self.scope.version());
        if !self.is_plain || self.base64.is_unfinished() || name.length() > Name::HEAD || !is_declared {
            return Ok(false);
        }
        self.close_tag();
        let (head, out) = ((name.head(), name.length()), &mut self.output.bytes);
        if let Some(text) = escape::as_it_stands(run, escape::text_specials) {
            pieces::write([(b"<", head), (b">", text), (b"</", head)], b">", out);
        } else {
            write_name(b"<", head.0, head.1, b">", out);
            escape::long_run(run, out)?;
            write_name(b"</", head.0, head.1, b">", out);
        }
        Ok(true)
    }

    #[inline(never)]
    fn other_value(&mut self, value: &Value<'_>) -> Result<()> {
        if let Value::Bytes(bytes) = value {
            self.bytes(bytes);
            return Ok(());
        }
        self.begin_text();
        let text = value.to_text(&mut self.scratch);
        match &mut self.cdata {
            Some(cdata) => cdata.write(text, &mut self.output.bytes),
            None => escape::text(text, &mut self.output.bytes),
        }
    }

    fn bytes(&mut self, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.begin_text();
            if let Some(cdata) = &mut self.cdata {
                cdata.reopen(&mut self.output.bytes);
            }
            self.base64.push(bytes, &mut self.output.bytes);
        }
    }

    fn declaration(&mut self, standalone: Option<bool>) {
        if !core::mem::replace(&mut self.has_declaration, true) {
            self.dtd.standalone = standalone == Some(true);
            self.push(match standalone {
                None => "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n",
                Some(true) => "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n",
                Some(false) => "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n",
            });
        }
    }

    #[cfg_attr(fast, inline(always))]
    fn start_tag(&mut self, element: &Element<'_>) -> Result<()> {
        let name = element.name();
        if self.is_plain && name.length() <= Name::HEAD {
            match self.is_tag_open {
                true => write_name(b"><", name.head(), name.length(), b"", &mut self.output.bytes),
                false => write_name(b"<", name.head(), name.length(), b"", &mut self.output.bytes),
            }
            self.open.push_short(name);
        } else {
            self.any_start_tag(name)?;
        }
        self.is_tag_open = true;
        if element.has_parts() {
            self.parts(element)?;
        }
        self.require_declared(element.name())
    }

    #[inline(never)]
    fn any_start_tag(&mut self, name: &Name) -> Result<()> {
        self.close_tag();
        if self.open.depth() == 0 {
            self.declaration(None);
        } else if self.indent {
            self.new_line(self.open.depth());
        }
        self.is_plain = !self.indent;
        self.push("<");
        self.push(name.qualified());
        self.open.push(name, &self.limits)
    }

    #[inline(never)]
    fn parts(&mut self, element: &Element<'_>) -> Result<()> {
        let start = self.output.bytes.len();
        if element.namespaces().len() > 0 {
            self.mixed_parts(element)?;
        } else {
            for (index, (name, text)) in element.attribute_texts().enumerate() {
                match text {
                    Some(text) => write_attribute(name, text, &self.limits, &mut self.output.bytes)?,
                    None => self.any_attribute(name, element.attribute_value(index))?,
                }
            }
        }
        if element.may_have_prefixed_attributes() {
            for name in element.attribute_names().filter(|name| name.has_prefix()) {
                self.require_declared(name)?;
            }
            if self.indent && element.preserves_space() == Some(true) {
                self.verbatim_from.get_or_insert(self.open.depth());
            }
        }
        self.limits.check_value(self.output.bytes.len() - start + element.name().length() + "</>".len())
    }

    /// Declarations and attributes, in the order of the source.
    #[inline(never)]
    fn mixed_parts(&mut self, element: &Element<'_>) -> Result<()> {
        element.try_for_each_part(|part| match part {
            Part::Namespace(namespace) if namespace.is_unbinding() => {
                self.notices.add_example(NoticeKind::Unbinding, Quoted(namespace.prefix));
                Ok(())
            }
            Part::Namespace(namespace) => self.declare(namespace),
            Part::Attribute(index, (name, _)) => self.any_attribute(name, element.attribute_value(index)),
        })
    }

    #[inline(never)]
    fn any_attribute(&mut self, name: &Name, value: Value<'_>) -> Result<()> {
        write_attribute(name, value.to_text(&mut self.scratch).into(), &self.limits, &mut self.output.bytes)
    }

    /// Adds a declaration for the prefix of `name` if the events had none.
    #[cfg_attr(fast, inline(always))]
    fn require_declared(&mut self, name: &Name) -> Result<()> {
        if self.declared_in.get(name) == Some(self.scope.version()) { Ok(()) } else { self.check_declared(name) }
    }

    #[inline(never)]
    fn check_declared(&mut self, name: &Name) -> Result<()> {
        if self.scope.resolve(name.prefix()) != Some(name.namespace()) {
            self.declare(Namespace { prefix: name.prefix(), uri: name.namespace() })?;
        }
        self.declared_in.insert(name, self.scope.version());
        Ok(())
    }

    fn declare(&mut self, namespace: Namespace<'_>) -> Result<()> {
        self.scope.bind(self.open.depth(), namespace, &self.limits)?;
        self.push(if namespace.prefix.is_empty() { " xmlns" } else { " xmlns:" });
        self.push(namespace.prefix);
        self.push("=\"");
        escape::attribute(namespace.uri, &mut self.output.bytes)?;
        self.push("\"");
        Ok(())
    }

    #[cfg_attr(fast, inline(always))]
    fn end_tag(&mut self) {
        let depth = self.open.depth();
        if core::mem::take(&mut self.is_tag_open) {
            self.push("/>");
        } else if let Some((head, length)) = self.open.short_innermost().filter(|_| self.is_plain) {
            write_name(b"</", head, length, b">", &mut self.output.bytes);
        } else {
            if self.indent {
                self.new_line(depth - 1);
            }
            self.push("</");
            self.output.bytes.extend_from_slice(self.open.innermost());
            self.push(">");
        }
        if self.indent {
            self.verbatim_from.take_if(|from| *from == depth);
        }
        self.scope.close(depth);
        self.open.pop();
        if depth == 1 {
            self.push("\n");
        }
    }

    #[inline(never)]
    fn rare(&mut self, event: &Event<'_>) -> Result<()> {
        let is_outside = self.open.depth() == 0;
        if let Event::Declaration { standalone, .. } = *event {
            self.declaration(standalone);
            return Ok(());
        } else if let Event::Fragment = event {
            self.has_declaration = true;
            return Ok(());
        } else if is_outside {
            self.declaration(None);
        } else if self.indent && matches!(event, Event::Comment(_)) && !self.is_tag_open {
            self.new_line(self.open.depth());
        } else if self.indent && matches!(event, Event::Comment(_)) {
            self.close_tag();
        } else {
            self.begin_text();
        }
        match *event {
            Event::Doctype(doctype) => {
                doctype::render(doctype, &mut self.scratch, &mut self.dtd, &self.limits)?;
                self.output.bytes.extend_from_slice(self.scratch.as_bytes());
                self.amendment.open(doctype, self.output.bytes.len());
                doctype::respelled(doctype)
                    .for_each(|text| self.notices.add_example(NoticeKind::Spelling, Quoted(text)));
            }
            Event::StartCData => self.cdata = Some(CData::start(&mut self.output.bytes)),
            Event::EndCData => self.cdata.take().iter_mut().for_each(|cdata| cdata.end(&mut self.output.bytes)),
            Event::Comment(text) => self.unescaped(&["<!--"], text, "-->"),
            Event::Instruction { target, data } => {
                if data.starts_with([' ', '\t', '\n']) {
                    self.notices.add_example(NoticeKind::Spelling, Quoted(data));
                }
                self.unescaped(&["<?", target, if data.is_empty() { "" } else { " " }], data, "?>");
            }
            Event::EntityReference { name, id } => self.reference(name, id)?,
            _ => {}
        }
        if is_outside {
            self.push("\n");
        }
        Ok(())
    }

    fn reference(&mut self, name: &str, id: Option<&ExternalId>) -> Result<()> {
        match doctype::check_reference(name, id, &self.dtd)? {
            Prerequisite::Optional | Prerequisite::Required if self.amendment.is_open() => {
                doctype::declare_entity(name, id, &mut self.scratch, &mut self.dtd, &self.limits)?;
                self.amendment.add(&self.scratch);
                if let Some(text) = id.and_then(doctype::respelled_id) {
                    self.notices.add_example(NoticeKind::Spelling, Quoted(text));
                }
            }
            Prerequisite::Required => {
                self.notices.add_example(NoticeKind::EntityReference, Quoted(name));
                return Ok(());
            }
            _ => {}
        }
        self.unescaped(&["&"], name, ";");
        Ok(())
    }

    #[cfg_attr(fast, inline(always))]
    pub fn flush_if_full(&mut self, sink: &mut dyn Sink) -> Result<()> {
        if self.output.bytes.len() >= Output::BLOCK && !self.amendment.holds_back(&self.output.bytes) {
            self.flush(sink)?;
        }
        Ok(())
    }

    pub fn flush(&mut self, sink: &mut dyn Sink) -> Result<u64> {
        self.amendment.close(&mut self.output.bytes);
        self.output.flush(sink)
    }

    fn unescaped(&mut self, opening: &[&str], text: &str, closing: &str) {
        // Here XML has no way to write a carriage return that does not read back as a line feed.
        if text.contains('\r') {
            self.notices.add_example(NoticeKind::Spelling, Quoted(text));
        }
        opening.iter().chain([&text, &closing]).for_each(|part| self.push(part));
    }
}
