//! Reads event codes and what follows them, except values (sections 6 and 8).
//!
//! Each method reads all that it needs before it changes anything, so it can be tried again with more input.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Arguments;

use super::bits::Reader;
use super::table::ValueTable;
use crate::error::Result;
use crate::event::Namespace;
use crate::event::scope::Scope;
use crate::event::tag_buffer::{Span, Stored, TagBuffer};
use crate::exi::grammars::{Grammars, width};
use crate::exi::names::Names;
use crate::exi::natural::Natural;
use crate::exi::schema::Schema;
use crate::exi::schema::datatype::{LEXICAL_BOOLEAN, Representations, UNTYPED};
use crate::exi::schema::records::{NONE, Production};
use crate::exi::schema::terminal::Kind;
use crate::exi::settings::Settings;
use crate::exi::spelling;
use crate::io::parsed::{At, Parsed};
use crate::limits::{Expansion, Limits};
use crate::listing::Shown;

/// A name, and a prefix or [`NONE`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Spelled {
    pub name: u32,
    pub prefix: u32,
}

/// An event of the stream. Its text is in the store that was given, or in the value table.
#[derive(Clone, Copy, Debug)]
pub enum Item {
    Start(Spelled),
    /// The start of the same element comes again.
    SelfContained,
    Namespace {
        prefix: u32,
        is_own: bool,
    },
    /// With the datatype of the value that is due.
    Attribute(Spelled, u32),
    /// `xsi:type`, with the name that it gives.
    Cast(Spelled, Spelled),
    /// An attribute whose value steers the grammar, and so has been read.
    Steering(Spelled, Stored),
    Text {
        name: u32,
        datatype: u32,
    },
    End,
    /// A comment, instruction, DOCTYPE or reference, with the bounds of its strings.
    Markup(Kind, [u32; 5]),
    EndDocument,
    Nothing,
}

impl Item {
    #[inline(always)]
    pub fn is_part_of_tag(&self) -> bool {
        matches!(self, Self::Attribute(..) | Self::Namespace { .. } | Self::Cast(..) | Self::Steering(..))
    }
}

/// What a self-contained element has afresh.
#[derive(Debug)]
pub struct Context {
    pub names: Names,
    pub grammars: Grammars,
    pub values: ValueTable,
}

/// What the bits up to `end` mean, for a dump.
pub struct Remark {
    pub end: u64,
    pub depth: usize,
    pub meaning: String,
}

/// A name that has been read, and not yet added. New parts are in `Body::strings`.
struct Unfiled {
    uri: Option<u32>,
    name: Option<u32>,
    prefix: u32,
}

pub struct Body {
    pub now: Context,
    /// Those around self-contained elements, and from `nesting` on, spare ones.
    others: Vec<Context>,
    pub nesting: usize,
    /// Elements that are open in the contexts around this one.
    outer_depth: usize,
    pub schema: Schema,
    pub settings: Settings,
    pub representations: Representations,
    pub limits: Limits,
    pub expansion: Expansion,
    /// Bytes before the reader's, and with compression, bytes taken from the input.
    pub discarded: u64,
    pub compressed_offset: Option<u64>,
    /// Of a list of strings, how many are still to be read, and where its text starts.
    pub open_list: Option<(u64, usize)>,
    /// Kept only where `xsi:type` comes as text.
    scope: Scope,
    strings: [String; 2],
    pub natural: Natural,
    pub trace: Option<Vec<Remark>>,
}

/// Adds a remark, if this is a dump.
macro_rules! remark {
    ($body:expr, $reader:expr, $($meaning:tt)+) => {
        if $body.trace.is_some() {
            let meaning = alloc::format!($($meaning)+);
            $body.remark($reader.at, format_args!("{meaning}"));
        }
    };
}
pub(super) use remark;

impl Context {
    fn new(schema: &Schema, settings: &Settings) -> Self {
        let grammars = Grammars::new(schema.clone(), settings);
        Self { names: Names::new(schema.clone()), grammars, values: ValueTable::new(settings) }
    }

    #[inline]
    fn reset(&mut self, is_fragment: bool) {
        self.names.reset();
        self.grammars.reset(is_fragment);
        self.values.reset();
    }
}

impl Body {
    pub fn new(schema: Schema, settings: Settings, limits: Limits) -> Self {
        let mut body = Self {
            now: Context::new(&schema, &settings),
            others: Vec::new(),
            nesting: 0,
            outer_depth: 0,
            representations: Representations::new(&schema.0, settings.preserve.lexical, &settings.datatype_map),
            schema,
            settings,
            limits,
            expansion: Expansion::default(),
            discarded: 0,
            compressed_offset: None,
            open_list: None,
            scope: Scope::default(),
            strings: Default::default(),
            natural: Natural::default(),
            trace: None,
        };
        body.reset();
        body
    }

    #[inline]
    pub fn reset(&mut self) {
        self.now.reset(self.settings.fragment);
        self.scope.reset();
        (self.nesting, self.outer_depth, self.expansion, self.open_list) = (0, 0, Expansion::default(), None);
    }

    #[cold]
    pub fn remark(&mut self, at: usize, meaning: Arguments<'_>) {
        let (end, depth) = (8 * self.discarded + at as u64, self.depth());
        self.trace.iter_mut().for_each(|trace| trace.push(Remark { end, depth, meaning: meaning.to_string() }));
    }

    #[inline(always)]
    fn depth(&self) -> usize {
        self.outer_depth + self.now.grammars.depth()
    }

    #[inline(always)]
    pub fn leave(&mut self) {
        self.scope.close(self.depth());
        self.now.grammars.leave();
    }

    /// Counts output that took next to no input, with the reader at `at`.
    #[inline]
    pub fn charge(&mut self, bytes: usize, at: usize) -> Result<()> {
        self.expansion.add(bytes, self.compressed_offset.unwrap_or(self.discarded + at as u64 / 8), &self.limits)
    }

    /// Reads an event code (section 6.2).
    #[inline(always)]
    pub fn code(&mut self, reader: &mut Reader<'_>) -> Parsed<Production> {
        let choices = self.now.grammars.choices();
        let code = reader.number(choices.width)? as usize;
        match choices.get(choices.flip(code)) {
            Some(production) if choices.width > 0 && self.trace.is_none() => Ok(production),
            _ => reader.lend(|reader| self.unusual_code(code, reader)),
        }
    }

    #[inline(never)]
    fn unusual_code(&mut self, code: usize, reader: &mut Reader<'_>) -> Parsed<Production> {
        let (grammars, preserve) = (&self.now.grammars, self.settings.preserve);
        let (choices, mut parts) = (grammars.choices(), [Some(code as u64), None, None]);
        let production = if let Some(production) = choices.get(choices.flip(code)) {
            production
        } else if code == choices.declared.len() && choices.undeclared != 0 {
            let second = *parts[1]
                .insert(reader.index(choices.undeclared.count_ones().into(), "the second part of an event code")?);
            let set = (0..second).fold(choices.undeclared, |set, _| set & (set - 1));
            let mut third =
                |count| reader.index(count, "the third part of an event code").map(|third| *parts[2].insert(third));
            match Kind::from_number(set.trailing_zeros()) {
                Kind::UntypedAttribute => match third(choices.attribute_count() as u64 + 1)? as usize {
                    index if index == choices.attribute_count() => grammars.undeclared(Kind::UntypedAttribute),
                    index => Production { target: UNTYPED, ..choices.declared[index].into() },
                },
                Kind::Comment if !preserve.comments || (preserve.pis && third(2)? == 1) => {
                    grammars.undeclared(Kind::Instruction)
                }
                kind => grammars.undeclared(kind),
            }
        } else {
            return Err(reader.fault(format_args!("the event code {code} stands for nothing here")));
        };
        if choices.width == 0 && parts[1].is_none() {
            self.charge(1, reader.at).at(reader.at)?;
        }
        remark!(self, reader, "{} {}", spelling::Code(parts), spelling::Terminal(production, &self.now.names));
        Ok(production)
    }

    #[inline(always)]
    pub fn prefix(&self, uri: impl FnOnce(&Names) -> Option<u32>, reader: &mut Reader<'_>) -> Parsed<u32> {
        if !self.settings.preserve.prefixes {
            return Ok(NONE);
        }
        let prefixes = uri(&self.now.names).map_or(&[][..], |uri| self.now.names.prefixes(uri));
        Ok(prefixes.get(reader.number(width(prefixes.len() as u64))? as usize).copied().unwrap_or(NONE))
    }

    /// Section 7.3.2. A new entry is put in `strings[slot]`.
    fn entry(&mut self, count: usize, slot: usize, reader: &mut Reader<'_>) -> Parsed<Option<usize>> {
        let index = reader.index(count as u64 + 1, "a namespace or prefix")?.checked_sub(1);
        if index.is_none() {
            self.strings[slot].clear();
            reader.string(&mut self.strings[slot], &self.limits)?;
        }
        Ok(index.map(|index| index as usize))
    }

    fn uri(&mut self, reader: &mut Reader<'_>) -> Parsed<Option<u32>> {
        Ok(self.entry(self.now.names.uri_count() as usize, 0, reader)?.map(|uri| uri as u32))
    }

    /// Section 7.1.7, as far as `production` leaves it open.
    fn name(&mut self, production: Option<Production>, reader: &mut Reader<'_>) -> Parsed<Unfiled> {
        let known = |name| (Some(self.now.names.uri_of(name)), Some(name));
        let (uri, name) = match production.map(|production| (production.kind(), production.name())) {
            Some((Kind::Element | Kind::Attribute, name)) => known(name),
            Some((Kind::Type, _)) => known(self.schema.0.xsi_type),
            Some((Kind::Nil, _)) => known(self.schema.0.xsi_nil),
            Some((Kind::ElementIn | Kind::AttributeIn, uri)) => (Some(uri), self.local(Some(uri), reader)?),
            _ => {
                let uri = self.uri(reader)?;
                (uri, self.local(uri, reader)?)
            }
        };
        Ok(Unfiled { uri, name, prefix: self.prefix(|_| uri, reader)? })
    }

    fn local(&mut self, uri: Option<u32>, reader: &mut Reader<'_>) -> Parsed<Option<u32>> {
        let Some(length) = reader.length()?.checked_sub(1) else {
            let index = reader.index(uri.map_or(0, |uri| self.now.names.local_count(uri).into()), "a local name")?;
            return Ok(uri.and_then(|uri| self.now.names.name_at(uri, index)));
        };
        self.strings[1].clear();
        self.limits.check_name(usize::try_from(length).unwrap_or(usize::MAX)).at(reader.at)?;
        reader.characters(length, &mut self.strings[1], &self.limits).map(|()| None)
    }

    /// Adds what is new in a name that was read from `start` on.
    fn file(&mut self, unfiled: Unfiled, start: usize, reader: &Reader<'_>) -> Parsed<Spelled> {
        let (names, [uri_text, local]) = (&mut self.now.names, &self.strings);
        let uri = unfiled.uri.map_or_else(|| names.add_uri(uri_text, &self.limits), Ok).at(start)?;
        let name = unfiled.name.map_or_else(|| names.add_local(uri, local, &self.limits), Ok).at(start)?;
        if reader.at > start {
            let [uri, local] = [unfiled.uri, unfiled.name].map(spelling::hit_or_miss);
            remark!(self, reader, "name {}: namespace {uri}, local name {local}", self.now.names.display(name));
        }
        Ok(Spelled { name, prefix: unfiled.prefix })
    }

    /// Reads the content of the event that `production` stands for, and takes the production.
    #[inline(always)]
    pub fn item(&mut self, production: Production, reader: &mut Reader<'_>, store: &mut TagBuffer) -> Parsed<Item> {
        let (name, depth, is_traced) = (production.name(), self.now.grammars.depth(), self.trace.is_some());
        let is_plain = name != self.schema.0.xsi_type && name != self.schema.0.xsi_nil;
        let item = if production.is(Kind::Element) && depth < self.limits.max_depth && !is_traced {
            let prefix = self.prefix(|names| Some(names.uri_of(name)), reader)?;
            self.now.grammars.enter(production);
            return Ok(Item::Start(Spelled { name, prefix }));
        } else if production.terminal == Kind::End.of(0) && depth > 0 {
            self.leave();
            return Ok(Item::End);
        } else if production.terminal == Kind::Text.of(0) && depth > 0 {
            Item::Text { name: self.now.grammars.top.name, datatype: production.target }
        } else if production.is(Kind::Attribute) && is_plain && !is_traced {
            Item::Attribute(
                Spelled { name, prefix: self.prefix(|names| Some(names.uri_of(name)), reader)? },
                production.target,
            )
        } else {
            return reader.lend(|reader| self.any_item(production, reader, store));
        };
        self.now.grammars.advance(production.next);
        Ok(item)
    }

    #[inline(never)]
    fn any_item(&mut self, production: Production, reader: &mut Reader<'_>, store: &mut TagBuffer) -> Parsed<Item> {
        let (kind, start, depth) = (production.kind(), reader.at, self.now.grammars.depth());
        let is_inside = match kind {
            Kind::Element | Kind::ElementIn | Kind::AnyElement | Kind::Comment | Kind::Instruction => depth > 0,
            _ => !matches!(kind, Kind::EndDocument | Kind::Doctype),
        };
        if is_inside != (depth > 0) {
            return Err(reader.fault(format_args!("the schema's grammars make no document")));
        }
        Ok(match kind {
            Kind::Element | Kind::ElementIn | Kind::AnyElement => {
                let name = self.name(Some(production), reader)?;
                let element = self.file(name, start, reader)?;
                self.limits.check_depth(depth + 1).at(start)?;
                self.now.grammars.start(production, element.name, &self.limits).at(start)?;
                Item::Start(element)
            }
            Kind::End => {
                self.now.grammars.content(production, &self.limits).at(start)?;
                self.leave();
                Item::End
            }
            Kind::Text => {
                self.now.grammars.content(production, &self.limits).at(start)?;
                Item::Text { name: self.now.grammars.top.name, datatype: production.target }
            }
            Kind::Namespace => self.namespace(reader)?,
            Kind::SelfContained => {
                reader.align();
                remark!(self, reader, "padding");
                self.limits.check_depth(self.nesting + 1).at(start)?;
                if self.others.len() == self.nesting {
                    self.others.push(Context::new(&self.schema, &self.settings));
                }
                self.outer_depth += depth - 1;
                core::mem::swap(&mut self.now, &mut self.others[self.nesting]);
                self.now.reset(true);
                self.nesting += 1;
                Item::SelfContained
            }
            Kind::EndDocument if self.nesting > 0 => {
                reader.align();
                remark!(self, reader, "padding");
                self.nesting -= 1;
                core::mem::swap(&mut self.now, &mut self.others[self.nesting]);
                self.now.grammars.leave();
                self.outer_depth -= self.now.grammars.depth();
                Item::Nothing
            }
            Kind::EndDocument => Item::EndDocument,
            Kind::Comment | Kind::Instruction | Kind::Doctype | Kind::Reference => {
                self.markup(production, reader, store)?
            }
            _ => self.attribute(production, reader, store)?,
        })
    }

    fn attribute(&mut self, production: Production, reader: &mut Reader<'_>, store: &mut TagBuffer) -> Parsed<Item> {
        let (start, unfiled) = (reader.at, self.name(Some(production), reader)?);
        let (is_type, is_lexical) = (unfiled.name == Some(self.schema.0.xsi_type), self.settings.preserve.lexical);
        let is_nil = unfiled.name == Some(self.schema.0.xsi_nil)
            && !self.now.grammars.is_learning()
            && production.kind() != Kind::UntypedAttribute;
        let Some(name) = unfiled.name.filter(|_| is_type || is_nil) else {
            let attribute = self.file(unfiled, start, reader)?;
            let datatype = self.now.grammars.attribute_type(production, Some(attribute.name));
            self.now.grammars.attribute(production, attribute.name, &self.limits).at(start)?;
            return Ok(Item::Attribute(attribute, datatype));
        };

        let attribute = Spelled { name, prefix: unfiled.prefix };
        let (item, cast, is_empty) = if is_lexical {
            let value = self.string(name, if is_type { UNTYPED } else { LEXICAL_BOOLEAN }, reader, store)?;
            let text = value.text(&self.now.values.arena.text, &store.text).trim_ascii();
            let (prefix, local) = text.split_once(':').unwrap_or(("", text));
            let cast = self.scope.resolve(prefix).and_then(|uri| self.schema.0.find(uri, local));
            (Item::Steering(attribute, value), cast, matches!(text, "true" | "1"))
        } else if is_type {
            let value = self.name(None, reader)?;
            let value = self.file(value, start, reader)?;
            (Item::Cast(attribute, value), Some(value.name), false)
        } else {
            let value = reader.boolean()?;
            remark!(self, reader, "{value}");
            (Item::Steering(attribute, store.store_scalar(value.into())), None, value)
        };
        self.now.grammars.attribute(production, name, &self.limits).at(start)?;
        if is_type {
            self.now.grammars.cast(cast);
        } else if is_empty {
            self.now.grammars.nil();
        }
        Ok(item)
    }

    fn namespace(&mut self, reader: &mut Reader<'_>) -> Parsed<Item> {
        let (start, known_uri) = (reader.at, self.uri(reader)?);
        let index = self.entry(known_uri.map_or(0, |uri| self.now.names.prefixes(uri).len()), 1, reader)?;
        let (is_own, depth) = (reader.boolean()?, self.depth());
        let (names, [uri_text, prefix_text]) = (&mut self.now.names, &self.strings);
        let uri = known_uri.map_or_else(|| names.add_uri(uri_text, &self.limits), Ok).at(start)?;
        let prefix = match index {
            Some(index) => names.prefixes(uri)[index],
            None => names.add_prefix(uri, prefix_text, &self.limits).at(start)?,
        };
        let namespace = Namespace { prefix: names.prefix(prefix).unwrap_or_default(), uri: names.uri(uri) };
        if self.settings.preserve.lexical && self.schema.0.is_informed {
            self.scope.bind(depth, namespace, &self.limits).at(start)?;
        }
        let hits = [known_uri, index.map(|index| index as u32)].map(spelling::hit_or_miss);
        remark!(
            self,
            reader,
            "prefix {} ({}) for {} ({})",
            Shown(namespace.prefix),
            hits[1],
            Shown(namespace.uri),
            hits[0]
        );
        Ok(Item::Namespace { prefix, is_own })
    }

    fn markup(&mut self, production: Production, reader: &mut Reader<'_>, store: &mut TagBuffer) -> Parsed<Item> {
        let count = match production.kind() {
            Kind::Doctype => 4,
            Kind::Instruction => 2,
            _ => 1,
        };
        let (start, mut bounds) = (reader.at, [store.text.len() as u32; 5]);
        for part in 1..=count {
            let outcome = reader.string(&mut store.text, &self.limits);
            let outcome =
                outcome.and_then(|()| self.limits.check_value(store.text.len() - bounds[part - 1] as usize).at(start));
            outcome.inspect_err(|_| store.text.truncate(bounds[0] as usize))?;
            bounds[part..].fill(store.text.len() as u32);
        }
        let part = |index: usize| {
            Shown(&store.text[Span { start: bounds[index], end: bounds[index + 1] }.range()]).to_string()
        };
        remark!(self, reader, "{}", (0..count).map(part).collect::<Vec<_>>().join(" "));
        self.now.grammars.advance(production.next);
        Ok(Item::Markup(production.kind(), bounds))
    }
}
