//! What an encoder knows of its stream, and how it picks and writes event codes (section 6).

use alloc::string::String;
use alloc::vec::Vec;

use foldhash::fast::RandomState;
use hashbrown::HashMap;

use super::bits::Writer;
use super::channels::Blocks;
use super::name_index::{Known, NameIndex};
use super::pending::Pending;
use super::table::ValueTable;
use crate::error::{Error, Escaped, Result, error};
use crate::event::Name;
use crate::event::name_cache::NameCache;
use crate::event::scope::Scope;
use crate::exi::grammars::{Choices, Grammars};
use crate::exi::names::Names;
use crate::exi::natural::Natural;
use crate::exi::schema::Schema;
use crate::exi::schema::datatype::Representations;
use crate::exi::schema::records::{NONE, Production};
use crate::exi::schema::terminal::Kind;
use crate::exi::settings::Settings;
use crate::exi::{Alignment, IS_WHOLE, Options};
use crate::io::SHORT_CUTS;
use crate::limits::{Expansion, Limits};
use crate::notice::Notices;

/// What a self-contained element has afresh.
#[derive(Debug)]
pub struct Context {
    pub names: Names,
    pub name_index: NameIndex,
    pub grammars: Grammars,
    pub values: ValueTable,
    /// By state and terminal, the productions of long built-in states. Under [`NONE`], how many have been entered.
    productions: HashMap<(u32, u32), u32, RandomState>,
    /// No other context of this encoder has had it.
    pub stamp: u64,
}

impl Context {
    fn new(schema: &Schema, settings: &Settings) -> Self {
        Self {
            names: Names::new(schema.clone()),
            name_index: NameIndex::default(),
            grammars: Grammars::new(schema.clone(), settings),
            values: ValueTable::new(settings),
            productions: HashMap::default(),
            stamp: 0,
        }
    }
}

/// The choices that the options leave to an encoder.
#[derive(Debug, Default)]
pub struct Policy {
    pub is_canonical: bool,
    pub utc_time: bool,
    /// White space follows Canonical EXI, section 4.3.2.
    pub tidies_space: bool,
    /// What is not preserved was not given up by the user.
    pub reports_drops: bool,
    pub self_contained: Vec<Name>,
}

/// A production whose event code has one part.
#[derive(Clone, Copy)]
pub struct Declared {
    pub production: Production,
    pub code: u32,
    pub width: u32,
}

impl Declared {
    #[cfg_attr(fast, inline(always))]
    fn at(choices: &Choices<'_>, index: usize, terminal: u32) -> Option<Self> {
        let production = choices.get(index).filter(|production| production.terminal == terminal)?;
        Some(Self { production, code: choices.flip(index) as u32, width: choices.width })
    }
}

/// The production that a name last took, from a state of the schema.
#[derive(Clone, Copy, Debug, Default)]
pub struct Route {
    pub from: u32,
    pub production: Production,
    pub code: u16,
    pub width: u8,
}

const GUESSES: usize = if SHORT_CUTS { 512 } else { 2 };

#[cfg_attr(fast, inline(always))]
fn guess_slot(state: u32, terminal: u32) -> usize {
    ((state.rotate_left(16) ^ terminal).wrapping_mul(0x9E37_79B1) >> (32 - GUESSES.ilog2())) as usize
}

#[derive(Debug)]
pub struct Body {
    pub now: Context,
    /// Those around self-contained elements, and from `nesting` on, spare ones.
    others: Vec<Context>,
    pub nesting: usize,
    last_stamp: u64,
    pub schema: Schema,
    pub settings: Settings,
    pub policy: Policy,
    pub representations: Representations,
    pub limits: Limits,
    /// With blocks, it has the structure channel.
    pub writer: Writer,
    pub blocks: Option<Blocks>,
    /// Bytes given to the sink.
    pub flushed: u64,
    pub expansion: Expansion,
    pub known: NameCache<Known>,
    /// The options leave the schema's event codes and tags as simple as the short cuts take them to be.
    pub has_usual_codes: bool,
    /// The same for the built-in grammars.
    pub has_usual_learning: bool,
    pub routes: NameCache<Route>,
    /// By a hash of state and terminal, where that production was last time.
    guesses: [u16; GUESSES],
    pub depth: usize,
    pub scope: Scope,
    pub pending: Pending,
    pub order: Vec<usize>,
    pub scratch: [String; 3],
    pub binary: Vec<u8>,
    pub natural: Natural,
    pub notices: Notices,
}

impl Body {
    pub fn new(schema: Schema, settings: Settings, options: &Options) -> Self {
        Self {
            now: Context::new(&schema, &settings),
            others: Vec::new(),
            nesting: 0,
            last_stamp: 0,
            has_usual_codes: schema.0.is_informed
                && settings.alignment == Alignment::Bit
                && !(settings.strict || settings.preserved().prefixes || settings.self_contained),
            has_usual_learning: settings.alignment == Alignment::Bit && !settings.self_contained,
            routes: NameCache::default(),
            policy: Policy {
                is_canonical: options.canonical,
                utc_time: options.utc_time,
                tidies_space: options.whitespace.is_none() && !settings.preserved().lexical,
                reports_drops: options.preserve.is_none(),
                self_contained: options.self_contained.clone(),
            },
            representations: Representations::new(&schema.0, settings.preserved().lexical, &settings.datatype_map),
            blocks: settings.alignment.has_blocks().then(|| Blocks::new(settings.alignment == Alignment::Compression)),
            schema,
            settings,
            limits: options.limits,
            writer: Writer::default(),
            flushed: 0,
            expansion: Expansion::default(),
            known: NameCache::default(),
            guesses: [0; GUESSES],
            depth: 0,
            scope: Scope::default(),
            pending: Pending::default(),
            order: Vec::new(),
            scratch: Default::default(),
            binary: Vec::new(),
            natural: Natural::default(),
            notices: Notices::default(),
        }
    }

    #[inline]
    pub fn reset(&mut self, header: &Writer) {
        self.writer.copy(header);
        if let Some(blocks) = &mut self.blocks {
            blocks.reset(&mut self.writer.bytes);
        }
        self.start_context(self.settings.fragment);
        self.scope.reset();
        self.pending.reset();
        self.notices.clear();
        (self.nesting, self.flushed, self.expansion, self.depth) = (0, 0, Expansion::default(), 0);
    }

    #[cfg_attr(fast, inline(always))]
    pub fn has_blocks(&self) -> bool {
        IS_WHOLE && self.blocks.is_some()
    }

    #[cfg_attr(fast, inline(always))]
    pub fn is_canonical(&self) -> bool {
        IS_WHOLE && self.policy.is_canonical
    }

    #[inline]
    fn start_context(&mut self, is_fragment: bool) {
        let now = &mut self.now;
        now.names.reset();
        now.name_index.clear();
        now.grammars.reset(is_fragment);
        now.values.reset();
        now.productions.clear();
        self.last_stamp += 1;
        now.stamp = self.last_stamp;
    }

    /// Section 8.4.3, after the event code for SC.
    pub fn enter_self_contained(&mut self) {
        self.writer.align();
        if self.others.len() == self.nesting {
            self.others.push(Context::new(&self.schema, &self.settings));
        }
        core::mem::swap(&mut self.now, &mut self.others[self.nesting]);
        self.nesting += 1;
        self.start_context(true);
    }

    #[inline(never)]
    pub fn leave_self_contained(&mut self) -> Result<()> {
        self.end_document()?;
        self.nesting -= 1;
        core::mem::swap(&mut self.now, &mut self.others[self.nesting]);
        self.now.grammars.leave();
        Ok(())
    }

    #[inline]
    pub fn end_document(&mut self) -> Result<()> {
        let end = self
            .find(Kind::EndDocument.of(0))
            .ok_or_else(|| self.unexpected(format_args!("the end of the document")))?;
        self.declared(end).map(|_| self.writer.align())
    }

    /// Counts output that takes a decoder next to no input. False if that would pass its limit.
    #[inline]
    pub fn try_charge(&mut self, bytes: usize) -> bool {
        let written = self.flushed + self.writer.bytes.len() as u64;
        match &mut self.blocks {
            Some(blocks) if blocks.is_compressed => blocks.owed += bytes,
            blocks => {
                let written = written + blocks.as_ref().map_or(0, |blocks| blocks.out.len() as u64);
                return self.expansion.try_add(bytes, written, &self.limits);
            }
        }
        true
    }

    #[inline(never)]
    pub fn charge(&mut self, bytes: usize) -> Result<()> {
        if self.try_charge(bytes) { Ok(()) } else { Err(self.limits.expansion_passed()) }
    }

    #[cfg_attr(fast, inline(always))]
    pub fn find(&mut self, terminal: u32) -> Option<Declared> {
        let (choices, state) = (self.now.grammars.choices(), self.now.grammars.top.state);
        if SHORT_CUTS && let found @ Some(_) = Declared::at(&choices, 0, terminal) {
            return found;
        }
        let slot = guess_slot(state, terminal);
        if SHORT_CUTS && let found @ Some(_) = Declared::at(&choices, self.guesses[slot].into(), terminal) {
            return found;
        }
        let index = self.search(terminal, slot)?;
        Declared::at(&self.now.grammars.choices(), index, terminal)
    }

    /// The same in a built-in state.
    #[cfg_attr(fast, inline(always))]
    pub fn find_learned(&mut self, terminal: u32) -> Option<Declared> {
        let slot = guess_slot(self.now.grammars.top.state, terminal);
        loop {
            let (state, index) = (self.now.grammars.built_in_top()?, self.guesses[slot].into());
            if let Some(production) = state.get(index).filter(|production| production.terminal == terminal) {
                return Some(Declared { production, code: state.flip(index)?, width: state.width });
            }
            u16::try_from(self.search(terminal, slot)?).ok()?;
        }
    }

    #[inline(never)]
    fn search(&mut self, terminal: u32, slot: usize) -> Option<usize> {
        let (choices, state) = (self.now.grammars.choices(), self.now.grammars.top.state);
        let index = if choices.is_learning && choices.declared.len() > 32 {
            let entered = self.now.productions.insert((state, NONE), choices.declared.len() as u32).unwrap_or(0);
            let new = (entered..choices.declared.len() as u32)
                .map(|index| (Production::from(choices.declared[index as usize]), index));
            self.now.productions.extend(new.map(|(production, index)| ((state, production.terminal), index)));
            *self.now.productions.get(&(state, terminal))? as usize
        } else {
            choices.iter().position(|production| production.terminal == terminal)?
        };
        self.guesses[slot] = index as u16;
        Some(index)
    }

    /// Writes the event code.
    #[cfg_attr(fast, inline(always))]
    pub fn declared(&mut self, Declared { production, code, width }: Declared) -> Result<Production> {
        match width {
            0 => self.charge(1)?,
            width => self.writer.number(code.into(), width),
        }
        Ok(production)
    }

    /// Writes the first two parts of the event code, if the state has one for `kind`.
    pub fn undeclared(&mut self, kind: Kind) -> Option<Production> {
        let choices = self.now.grammars.choices();
        (choices.undeclared & kind.bit() != 0).then(|| {
            self.writer.number(choices.declared.len() as u64, choices.width);
            let before = (choices.undeclared & (kind.bit() - 1)).count_ones();
            self.writer.index(before.into(), choices.undeclared.count_ones().into());
            self.now.grammars.undeclared(kind)
        })
    }

    /// Writes the code of the most precise production for a name, of the kinds `[exact, in_namespace, any]`.
    pub fn best(&mut self, kinds: [Kind; 3], uri: Option<u32>, name: Option<u32>) -> Result<Option<Production>> {
        let terminals = kinds.into_iter().zip([name, uri, Some(0)]).filter_map(|(kind, name)| Some(kind.of(name?)));
        match { terminals }.find_map(|terminal| self.find(terminal)) {
            Some(found) => self.declared(found).map(Some),
            None => Ok(self.undeclared(kinds[2])),
        }
    }

    /// For what strict mode has no production for.
    #[cold]
    pub fn unexpected(&self, what: core::fmt::Arguments<'_>) -> Error {
        const MOST_NAMED: usize = 12;
        let (names, choices) = (&self.now.names, self.now.grammars.choices());
        let describe = |production: Production| match production.kind() {
            Kind::Element => alloc::format!("`{}`", names.display(production.name())),
            Kind::Attribute => alloc::format!("the attribute `{}`", names.display(production.name())),
            Kind::ElementIn => alloc::format!("an element in `{}`", Escaped(names.uri(production.name()))),
            Kind::AttributeIn => alloc::format!("an attribute in `{}`", Escaped(names.uri(production.name()))),
            Kind::AnyElement => "any element".into(),
            Kind::AnyAttribute => "any attribute".into(),
            Kind::Text => "text".into(),
            _ => "its end".into(),
        };
        let mut expected: Vec<String> = choices.iter().take(MOST_NAMED).map(describe).collect();
        expected.extend(
            (choices.declared.len() > MOST_NAMED)
                .then(|| alloc::format!("{} more", choices.declared.len() - MOST_NAMED)),
        );
        self.invalid(format_args!("the schema does not allow {what} here; expected {}", expected.join(" or ")))
    }

    #[cold]
    pub fn invalid(&self, message: core::fmt::Arguments<'_>) -> Error {
        match self.now.grammars.depth() {
            0 => error!(Invalid, "{message}"),
            _ => error!(Invalid, "in the element `{}`, {message}", self.now.names.local(self.now.grammars.top.name)),
        }
    }
}
