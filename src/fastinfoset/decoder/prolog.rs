//! The header, the initial vocabulary and the DOCTYPE (X.891 section 12, C.2 and C.9).

use alloc::string::String;
use alloc::vec::Vec;

use super::tables::Level;
use super::values::utf8;
use super::{Stage, State, Step, View};
use crate::dict::Dictionary;
use crate::error::{Quoted, Result, error};
use crate::event::{Doctype, DtdItem, ExternalId, chars};
use crate::fastinfoset::vocabulary::{self, SURROGATE_TABLES, Vocabulary};
use crate::fastinfoset::wire::{self, Cursor, HAS_FIRST, HAS_SECOND, Literal, Place, TABLES, TERMINATOR, Table};
use crate::io::parsed::{At, Parsed, Stop, fault};
use crate::listing::Shown;

#[derive(Debug, Default)]
pub struct Prolog {
    pub version: String,
    pub encoding: String,
    pub standalone: Option<bool>,
    pub doctype: Doctype,
    pub has_doctype_item: bool,
    /// The target and text of what follows the DOCTYPE, which has to wait for the name of the root element.
    pub deferred: Vec<[String; 2]>,
    deferred_size: usize,
    /// The URI of the external vocabulary that the document names, or `""`.
    pub uri: String,
    /// The URI of the vocabulary that the tables start with, and how far it goes.
    loaded: Option<(String, Level)>,
}

fn octets<'a>(cursor: &mut Cursor<'a>) -> Parsed<&'a [u8]> {
    let first = cursor.byte()?;
    wire::read_octets(cursor, first)
}

fn string<'a>(cursor: &mut Cursor<'a>) -> Parsed<&'a str> {
    let start = cursor.at;
    utf8(octets(cursor)?).at(start)
}

/// Takes `literal` if it comes next.
fn eat(cursor: &mut Cursor<'_>, literal: &[u8]) -> Parsed<bool> {
    let rest = &cursor.bytes[cursor.at..];
    if rest.len() < literal.len() && literal.starts_with(rest) {
        return Err(Stop::Incomplete);
    }
    let is_there = rest.starts_with(literal);
    cursor.at += if is_there { literal.len() } else { 0 };
    Ok(is_there)
}

impl State {
    pub(super) fn header(&mut self, cursor: &mut Cursor<'_>, view: View<'_>) -> Parsed<Step> {
        let prolog = &mut self.prolog;
        [&mut prolog.version, &mut prolog.encoding, &mut prolog.uri].into_iter().for_each(String::clear);
        prolog.doctype.items.clear();
        prolog.deferred.clear();
        (prolog.standalone, prolog.has_doctype_item, prolog.deferred_size, prolog.doctype.id) = Default::default();
        self.xml_declaration(cursor, view)?;
        if !eat(cursor, &wire::MAGIC)? {
            return Err(fault(
                cursor.at,
                format_args!("this is not Fast Infoset version 1, which starts with E0 00 00 01"),
            ));
        }
        self.trace(view.offset(cursor), format_args!("Fast Infoset, version 1"));
        let parts =
            Some(cursor.byte()?).filter(|&parts| parts < 0x80).ok_or_else(|| wire::reserved(cursor, "the header"))?;
        self.trace(view.offset(cursor), format_args!("optional parts: {}", parts.count_ones()));
        if parts & wire::HAS_ADDITIONAL_DATA != 0 {
            for _ in 0..wire::read_count(cursor)? {
                let (uri, _) = (string(cursor)?, octets(cursor)?);
                self.trace(view.offset(cursor), format_args!("additional data for {}: skipped", Shown(uri)));
            }
        }
        if parts & wire::HAS_VOCABULARY != 0 {
            self.initial_vocabulary(cursor, view)
        } else {
            self.use_vocabulary("").at(cursor.at)
        }?;
        if parts & wire::HAS_NOTATIONS != 0 {
            self.dtd_items(cursor, view, false)?;
        }
        if parts & wire::HAS_UNPARSED_ENTITIES != 0 {
            self.dtd_items(cursor, view, true)?;
        }
        self.properties(cursor, view, parts)?;
        self.options.limits.check_value(cursor.at).at(0)?;
        self.stage = Stage::Prolog;
        let prolog = &self.prolog;
        self.tag.scope.allows_unbinding = prolog.version == "1.1";
        Ok(if prolog.version.is_empty() && prolog.encoding.is_empty() && prolog.standalone.is_none() {
            Step::Nothing
        } else {
            Step::Declaration
        })
    }

    /// Section 12.3 allows nine.
    fn xml_declaration(&mut self, cursor: &mut Cursor<'_>, view: View<'_>) -> Parsed<()> {
        if !eat(cursor, b"<?xml ")? {
            return Ok(());
        }
        for (spelled, version) in [(b"version='1.0' ", "1.0"), (b"version='1.1' ", "1.1")] {
            if self.prolog.version.is_empty() && eat(cursor, spelled)? {
                self.prolog.version.push_str(version);
            }
        }
        let is_finf = eat(cursor, b"encoding='finf'")?;
        self.prolog.standalone = if eat(cursor, b" standalone='yes'")? {
            Some(true)
        } else {
            eat(cursor, b" standalone='no'")?.then_some(false)
        };
        if !is_finf || !eat(cursor, b"?>")? {
            return Err(fault(
                cursor.at,
                format_args!("this is not one of the XML declarations that Fast Infoset allows"),
            ));
        }
        self.trace(view.offset(cursor), format_args!("XML declaration"));
        Ok(())
    }

    fn properties(&mut self, cursor: &mut Cursor<'_>, view: View<'_>, parts: u8) -> Parsed<()> {
        if parts & wire::HAS_ENCODING != 0 {
            let encoding = string(cursor)?;
            self.prolog.encoding.push_str(encoding);
            self.trace(view.offset(cursor), format_args!("the source's encoding: {}", Shown(encoding)));
        }
        if parts & wire::HAS_STANDALONE != 0 {
            let is_standalone =
                Some(cursor.byte()?).filter(|&flag| flag < 2).ok_or_else(|| wire::reserved(cursor, "`standalone`"))?
                    == 1;
            self.prolog.standalone = Some(is_standalone);
            self.trace(view.offset(cursor), format_args!("standalone: {is_standalone}"));
        }
        if parts & wire::HAS_VERSION != 0 {
            self.markup_text(cursor, view, "XML version")?;
            self.prolog.version.clone_from(&self.markup[1]);
        }
        Ok(())
    }

    /// Starts the tables with the vocabulary called `uri`, or with none. It is kept for the next document.
    fn use_vocabulary(&mut self, uri: &str) -> Result<()> {
        self.prolog.uri.push_str(uri);
        if let Some((_, level)) = self.prolog.loaded.as_ref().filter(|loaded| loaded.0 == uri) {
            self.tables.return_to(level);
            return Ok(());
        }
        let options = &self.options;
        let known = options.dictionary.iter().chain(&options.other_dictionaries).chain(options.catalog);
        let mut likely = known
            .filter(|dictionary| vocabulary::may_have_uri(dictionary, uri))
            .map(|dictionary| (dictionary, Vocabulary::of(dictionary)));
        let vocabulary = match likely.find(|(dictionary, vocabulary)| vocabulary.uri(dictionary) == uri) {
            Some((_, vocabulary)) => vocabulary,
            None if uri.is_empty() => Vocabulary::default(),
            None => {
                let given = options.dictionary.as_ref().filter(|given| **given != Dictionary::NONE);
                let given = given.map(vocabulary::vocabulary_uri);
                let given = given.map_or("give its dictionary with --dict".into(), |given| {
                    alloc::format!("the dictionary given is `{given}`")
                });
                let shown: String = uri.escape_debug().take(1000).collect();
                return Err(error!(Dictionary, "the document needs the external vocabulary `{shown}`; {given}"));
            }
        };
        self.prolog.loaded = None;
        self.tables.load(&vocabulary, &options.limits)?;
        self.prolog.loaded = Some((uri.into(), self.tables.level()));
        Ok(())
    }

    /// C.2.5.
    fn initial_vocabulary(&mut self, cursor: &mut Cursor<'_>, view: View<'_>) -> Parsed<()> {
        let parts = u16::from_be_bytes([cursor.byte()?, cursor.byte()?]);
        if parts >= 2 * wire::HAS_EXTERNAL {
            return Err(fault(cursor.at - 2, format_args!("the initial vocabulary has bits set that are reserved")));
        }
        self.trace(view.offset(cursor), format_args!("initial vocabulary, parts: {}", parts.count_ones()));
        let (start, uri) = (cursor.at, if parts & wire::HAS_EXTERNAL != 0 { string(cursor)? } else { "" });
        if !uri.is_empty() {
            self.trace(view.offset(cursor), format_args!("  external vocabulary {}", Shown(uri)));
        }
        self.use_vocabulary(uri).at(start)?;
        for list in (0..TABLES.len() + 2).filter(|list| parts & wire::HAS_EXTERNAL >> (list + 1) != 0) {
            let (count, table) = (wire::read_count(cursor)?, TABLES.get(list).copied());
            self.trace(view.offset(cursor), format_args!("  {count} {}", table.map_or("names", Table::title)));
            for _ in 0..count {
                match table {
                    Some(table) => self.initial_string(cursor, view, table)?,
                    None => self.initial_name(cursor, view, list > TABLES.len())?,
                }
            }
        }
        Ok(())
    }

    fn initial_string(&mut self, cursor: &mut Cursor<'_>, view: View<'_>, table: Table) -> Parsed<()> {
        let (start, mut text) = (cursor.at, core::mem::take(&mut self.markup[1]));
        text.clear();
        if matches!(table, Table::AttributeValues | Table::Chunks | Table::OtherStrings) {
            let first = Some(cursor.byte()?)
                .filter(|&first| first < 0x40)
                .ok_or_else(|| wire::reserved(cursor, "a value in a vocabulary"))?;
            let literal = Literal::read(cursor, first, Place::Field)?;
            self.tag.clear_values();
            let value = self.literal(cursor, view, literal, table, start)?;
            text.push_str(self.tag.value(value, "").to_text(&mut self.scratch));
        } else {
            text.push_str(string(cursor)?);
        }
        self.tables.add_initial(table, &text, &self.options.limits).at(start)?;
        self.trace(view.offset(cursor), format_args!("    {}", Shown(&text)));
        self.markup[1] = text;
        Ok(())
    }

    /// C.16.
    fn initial_name(&mut self, cursor: &mut Cursor<'_>, view: View<'_>, is_attribute: bool) -> Parsed<()> {
        let (start, first, mut surrogate) = (cursor.at, cursor.byte()?, [0; 3]);
        if first > HAS_FIRST | HAS_SECOND || first == HAS_FIRST {
            return Err(wire::reserved(cursor, "a name in a vocabulary"));
        }
        for part in [(0, first & HAS_FIRST), (1, first & HAS_SECOND), (2, 1)]
            .into_iter()
            .filter(|part| part.1 != 0)
            .map(|part| part.0)
        {
            let lead =
                Some(cursor.byte()?).filter(|&lead| lead < 0x80).ok_or_else(|| wire::reserved(cursor, "an index"))?;
            let index = wire::read_index2(cursor, lead)?;
            self.tables.span(SURROGATE_TABLES[part], index).at(start)?;
            surrogate[part] = index + 1;
        }
        self.trace(view.offset(cursor), format_args!("    prefix, namespace and local name {surrogate:?}"));
        self.tables.add_name(is_attribute, Some(surrogate), &self.options.limits).at(start).map(drop)
    }

    /// C.2.6 and C.2.7: the notations, or the unparsed entities.
    fn dtd_items(&mut self, cursor: &mut Cursor<'_>, view: View<'_>, are_entities: bool) -> Parsed<()> {
        let mut size = 0;
        loop {
            let (start, first) = (cursor.at, cursor.byte()?);
            if first == TERMINATOR {
                self.trace(view.offset(cursor), format_args!("end of the list"));
                return Ok(());
            } else if if are_entities {
                first & !HAS_SECOND != wire::UNPARSED_ENTITY
            } else {
                first & !3 != wire::NOTATION
            } {
                return Err(wire::reserved(cursor, "a notation or unparsed entity"));
            }
            let name = self.owned_identifier(cursor, Table::OtherNames)?;
            let id = self.external_id(cursor, if are_entities { first | HAS_FIRST } else { first })?;
            let notation = are_entities.then(|| self.owned_identifier(cursor, Table::OtherNames)).transpose()?;
            self.trace(
                view.offset(cursor),
                format_args!("{} {}", if are_entities { "unparsed entity" } else { "notation" }, Shown(&name)),
            );
            if !chars::is_ncname(&name)
                || !notation.as_deref().is_none_or(chars::is_name)
                || !id.has_legal_public()
                || id == ExternalId::default()
            {
                return Err(fault(start, format_args!("XML cannot hold the declaration of {}", Quoted(&name))));
            }
            size += size_of::<DtdItem>()
                + [&name]
                    .into_iter()
                    .chain(&notation)
                    .chain(&id.public)
                    .chain(&id.system)
                    .map(String::len)
                    .sum::<usize>();
            self.options.limits.check_value(size).at(start)?;
            self.prolog.doctype.items.push(match notation {
                Some(notation) => DtdItem::UnparsedEntity { name, id, notation },
                None => DtdItem::Notation { name, id },
            });
        }
    }

    pub(super) fn doctype(&mut self, cursor: &mut Cursor<'_>, view: View<'_>, first: u8) -> Parsed<Step> {
        let (start, mut id) = (cursor.at - 1, self.external_id(cursor, first)?);
        // Sun's encoder swaps the two. That can be told, and undone, where the public one is not legal.
        if !id.has_legal_public() {
            id = Some(ExternalId { public: id.system, system: id.public })
                .filter(ExternalId::has_legal_public)
                .ok_or_else(|| fault(start, format_args!("the DOCTYPE's public identifier is not legal")))?;
        }
        self.trace(view.offset(cursor), format_args!("DOCTYPE, public {:?}, system {:?}", id.public, id.system));
        let (mut items, mut size) = (Vec::new(), 0);
        loop {
            match cursor.byte()? {
                TERMINATOR => break,
                wire::INSTRUCTION => {
                    self.instruction(cursor, view)?;
                    let [target, data] = self.markup.clone();
                    size += size_of::<DtdItem>() + target.len() + data.len();
                    items.push(DtdItem::Instruction { target, data });
                }
                // The standard has no place for these, but Sun's encoder passes on those of the internal subset.
                wire::COMMENT => self.markup_text(cursor, view, "comment in the DTD")?,
                _ => return Err(wire::reserved(cursor, "a child of the DOCTYPE")),
            }
            self.options.limits.check_value(size.max(cursor.at - start)).at(start)?;
        }
        self.trace(view.offset(cursor), format_args!("end of the DOCTYPE"));
        self.prolog.doctype.items.append(&mut items);
        (self.prolog.doctype.id, self.prolog.has_doctype_item) = (id, true);
        Ok(Step::Nothing)
    }

    /// Gives the comment or instruction in `self.markup` now, or keeps it until the DOCTYPE before it has been given.
    pub(super) fn defer(&mut self, step: Step) -> Result<Step> {
        if matches!(step, Step::Comment) {
            self.markup[0].clear();
        }
        if self.stage != Stage::Prolog || !self.prolog.has_doctype_item {
            return Ok(step);
        }
        self.prolog.deferred_size += size_of::<[String; 2]>() + self.markup[0].len() + self.markup[1].len();
        self.options.limits.check_table(self.prolog.deferred_size)?;
        self.prolog.deferred.push(self.markup.clone());
        Ok(Step::Nothing)
    }

    /// The root element's start tag has been read.
    pub(super) fn end_prolog(&mut self) -> Step {
        self.stage = Stage::Content;
        if !self.prolog.has_doctype_item && self.prolog.doctype.items.is_empty() {
            return Step::Start;
        }
        self.prolog.doctype.name.clear();
        self.prolog.doctype.name.push_str(self.tag.name().qualified());
        self.queue.extend((0..self.prolog.deferred.len() as u32).map(Step::Deferred).chain([Step::Start]));
        Step::Doctype
    }
}
