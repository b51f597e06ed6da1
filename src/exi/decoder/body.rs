//! What a decoder knows of its stream, and how it reads event codes (section 6).
//!
//! Each method reads all that it needs before it changes anything, so it can be tried again with more input.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Arguments;

use super::bits::Reader;
use super::table::ValueTable;
use crate::error::Result;
use crate::event::scope::Scope;
use crate::exi::grammars::Grammars;
use crate::exi::names::Names;
use crate::exi::natural::Natural;
use crate::exi::schema::Schema;
use crate::exi::schema::datatype::{Representations, UNTYPED};
use crate::exi::schema::records::Production;
use crate::exi::schema::terminal::Kind;
use crate::exi::settings::Settings;
use crate::exi::spelling;
use crate::io::parsed::{At, Parsed};
use crate::limits::{Expansion, Limits};

/// What a self-contained element has afresh.
#[derive(Debug)]
pub struct Context {
    pub names: Names,
    pub grammars: Grammars,
    pub values: ValueTable,
}

/// Only `convert::dump` asks for remarks.
pub const HAS_DUMP: bool = cfg!(all(feature = "xml", feature = "exi"));

/// What the bits up to `end` mean, for a dump.
pub struct Remark {
    pub end: u64,
    pub depth: usize,
    pub meaning: String,
}

pub struct Body {
    pub now: Context,
    /// Those around self-contained elements, and from `nesting` on, spare ones.
    pub others: Vec<Context>,
    pub nesting: usize,
    /// Elements that are open in the contexts around this one.
    pub outer_depth: usize,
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
    pub scope: Scope,
    pub strings: [String; 2],
    pub natural: Natural,
    pub trace: Option<Vec<Remark>>,
}

/// Adds a remark, if this is a dump.
macro_rules! remark {
    ($body:expr, $reader:expr, $($meaning:tt)+) => {
        if $crate::exi::decoder::body::HAS_DUMP && $body.trace.is_some() {
            let meaning = alloc::format!($($meaning)+);
            $body.remark($reader.at, format_args!("{meaning}"));
        }
    };
}
pub(super) use remark;

impl Context {
    pub fn new(schema: &Schema, settings: &Settings) -> Self {
        let grammars = Grammars::new(schema.clone(), settings);
        Self { names: Names::new(schema.clone()), grammars, values: ValueTable::new(settings) }
    }

    #[inline]
    pub fn reset(&mut self, is_fragment: bool) {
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
            representations: Representations::new(&schema.0, settings.preserved().lexical, &settings.datatype_map),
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

    #[cfg_attr(fast, inline(always))]
    pub fn is_traced(&self) -> bool {
        HAS_DUMP && self.trace.is_some()
    }

    #[cold]
    pub fn remark(&mut self, at: usize, meaning: Arguments<'_>) {
        let (end, depth) = (8 * self.discarded + at as u64, self.depth());
        self.trace.iter_mut().for_each(|trace| trace.push(Remark { end, depth, meaning: meaning.to_string() }));
    }

    #[cfg_attr(fast, inline(always))]
    pub fn depth(&self) -> usize {
        self.outer_depth + self.now.grammars.depth()
    }

    #[cfg_attr(fast, inline(always))]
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
    #[cfg_attr(fast, inline(always))]
    pub fn code(&mut self, reader: &mut Reader<'_>) -> Parsed<Production> {
        let choices = self.now.grammars.choices();
        let code = reader.number(choices.width)? as usize;
        match choices.get(choices.flip(code)) {
            Some(production) if choices.width > 0 && !self.is_traced() => Ok(production),
            _ => reader.lend(|reader| self.unusual_code(code, reader)),
        }
    }

    #[inline(never)]
    fn unusual_code(&mut self, code: usize, reader: &mut Reader<'_>) -> Parsed<Production> {
        let (grammars, preserve) = (&self.now.grammars, self.settings.preserved());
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
}
