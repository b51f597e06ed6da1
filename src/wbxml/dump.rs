//! Lists WBXML token by token.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::decoder::{Strings, Table};
use super::header::{self, PublicId};
use super::language::Id;
use super::wire::{Cursor, HAS_ATTRIBUTES, HAS_CONTENT, IDENTITY, IS_VALUE, PI, Token, string_at};
use super::{Decoder, Options, Version, typed, variables};
use crate::dict::Dictionary;
use crate::dict::tables::{Kind, Tables, UNKNOWN_ID};
use crate::error::Result;
use crate::event::{Decoder as _, chars};
use crate::io::parsed::{Parsed, Stop};
use crate::listing::{Listing, Shown};
use crate::notice::Notices;

/// The decoder is the judge of the document. The listing only has to stop where the decoder did.
pub fn dump(listing: &mut Listing<'_>, options: &Options) -> Result<()> {
    let (dictionary, verdict) = decode(listing.input, options.clone());
    let fault = verdict
        .as_ref()
        .err()
        .and_then(|error| error.position())
        .map_or(usize::MAX, |position| position.offset as usize);
    let end = listing.input.len();
    // An error here is one that the decoder has met too.
    let _ = Lister::new(listing, (end, fault), dictionary.tables(), options).document(true);
    verdict.map(|_| listing.rest("after the end of the document: ignored"))
}

/// Returns the language, and the size of the document.
fn decode(mut input: &[u8], options: Options) -> (Dictionary, Result<u64>) {
    let mut decoder = Decoder::new(options);
    let verdict = loop {
        match decoder.next_event(&mut input) {
            Ok(Some(_)) => {}
            Ok(None) => break Ok(decoder.position().offset),
            Err(error) => break Err(error),
        }
    };
    (decoder.dictionary().clone(), verdict)
}

struct Lister<'a, 'b> {
    listing: &'a mut Listing<'b>,
    cursor: Cursor<'b>,
    fault: usize,
    tables: &'a Tables,
    options: &'a Options,
    table: Table,
    strings: Strings,
    /// For tags, and for attributes.
    pages: [u8; 2],
    /// The name and type of each open element.
    open: Vec<(String, Kind)>,
}

impl<'a, 'b> Lister<'a, 'b> {
    fn new(
        listing: &'a mut Listing<'b>,
        (end, fault): (usize, usize),
        tables: &'a Tables,
        options: &'a Options,
    ) -> Self {
        let cursor = Cursor { bytes: &listing.input[..end], at: listing.done };
        Self {
            listing,
            cursor,
            fault,
            tables,
            options,
            table: Table::default(),
            strings: Strings::default(),
            pages: [0; 2],
            open: Vec::new(),
        }
    }

    fn line(&mut self, meaning: impl core::fmt::Display) {
        self.listing.line(self.cursor.at, meaning);
    }

    fn text(&mut self, bytes: &[u8]) -> String {
        let mut text = String::new();
        let _ = self.strings.push((bytes, 0), true, &mut text, &mut Notices::default());
        text
    }

    /// Only the start of a long string, so that many references to it do not take long.
    fn table_text(&mut self, offset: u32) -> String {
        const MOST_BYTES: usize = 1024;
        let rest = self.table.0.get(offset as usize..).unwrap_or_default();
        let bytes = string_at(&rest[..rest.len().min(MOST_BYTES)], self.strings.charset.unit()).0.to_vec();
        self.text(&bytes)
    }

    fn header(&mut self) -> Parsed<()> {
        let version = header::read_version(&mut self.cursor)?;
        self.line(format_args!("WBXML {version}"));
        let language = match self.tables.str(self.tables.profile.name) {
            "" => "no dictionary".into(),
            name => format!("dictionary {}", name.escape_debug()),
        };
        match header::read_public_id(&mut self.cursor)? {
            PublicId::Number(UNKNOWN_ID) => self.line(format_args!("public id: not given ({language})")),
            PublicId::Number(number) if Id::Number(number).names(self.tables) => {
                self.line(format_args!("public id: {} ({language})", self.tables.str(self.tables.profile.id_string)));
            }
            PublicId::Number(number) => self.line(format_args!("public id: number {number} ({language})")),
            PublicId::Offset(offset) => {
                self.line(format_args!("public id: the string at offset {offset} ({language})"))
            }
        }
        let named = if version == Version::V1_0 { None } else { header::read_charset(&mut self.cursor)? };
        let charset = named.or(self.options.charset).unwrap_or_default();
        self.strings.reset(charset, true);
        if version != Version::V1_0 {
            self.line(format_args!("charset: {}{charset}", if named.is_some() { "" } else { "not given, read as " }));
        }
        let size = self.cursor.integer()?;
        self.line(format_args!("string table: {size} bytes"));
        let (start, end) = (self.cursor.at, self.cursor.bytes.len().min(self.cursor.at.saturating_add(size as usize)));
        self.table.0 = self.cursor.bytes[start..end].to_vec();
        while self.cursor.at < end {
            let (offset, (string, _)) =
                (self.cursor.at - start, string_at(&self.cursor.bytes[self.cursor.at..end], charset.unit()));
            self.cursor.at = end.min(self.cursor.at + string.len() + charset.unit());
            let text = self.text(string);
            self.line(format_args!("  at {offset}: {}", Shown(&text)));
        }
        Ok(())
    }

    fn next(&mut self) -> Parsed<(Token, &'b [u8])> {
        if self.cursor.at > self.fault || !self.listing.is_wanted {
            return Err(Stop::Incomplete);
        }
        self.cursor.token_and_data(self.strings.charset.unit())
    }

    fn document(&mut self, may_nest: bool) -> Parsed<()> {
        self.header()?;
        let mut has_root = false;
        while !has_root || !self.open.is_empty() || self.cursor.bytes.get(self.cursor.at) == Some(&PI) {
            let kind = self.open.last().map_or(Kind::Text, |element| element.1);
            match self.next()? {
                (Token::SwitchPage(page), _) => {
                    self.pages[0] = page;
                    let namespace = self.tables.page(page).map_or("", |page| self.tables.str(page.namespace));
                    self.line(format_args!(
                        "switch to tag page {page}{}{}",
                        if namespace.is_empty() { "" } else { ": " },
                        namespace.escape_debug()
                    ));
                }
                (Token::End, _) => {
                    let (name, _) = self.open.pop().ok_or(Stop::Incomplete)?;
                    self.listing.depth -= 1;
                    self.line(format_args!("</{name}>"));
                }
                (Token::Instruction, _) => {
                    self.line("processing instruction");
                    self.attributes("end of the instruction")?;
                }
                (token @ (Token::Application(code) | Token::Literal(code, _)), _) => {
                    has_root = true;
                    self.tag(token, code)?;
                }
                (Token::Opaque(_), data) if kind == Kind::Payload && may_nest && self.nested(data) => {}
                (token, data) => self.piece(token, data, kind),
            }
        }
        Ok(())
    }

    /// The name, and a remark on where it is from.
    fn name(&mut self, token: Token, known: Option<&str>, page: u8, code: u8) -> (String, String) {
        match (token, known) {
            (Token::Literal(_, offset), _) => {
                (self.table_text(offset).escape_debug().to_string(), format!(", a literal at {offset}"))
            }
            (_, Some(name)) => (name.into(), String::new()),
            _ => (format!("?{page}-{code:02X}"), format!(", unknown token 0x{code:02X} of page {page}")),
        }
    }

    fn tag(&mut self, token: Token, code: u8) -> Parsed<()> {
        let (tables, page) = (self.tables, self.pages[0]);
        let tag = tables.tag(page, code & IDENTITY);
        let known = tag.map(|tag| tables.str(if self.options.libwbxml_names { tag.libwbxml_name } else { tag.name }));
        let (name, remark) = self.name(token, known, page, code & IDENTITY);
        let (slash, with) = (
            if code & HAS_CONTENT == 0 { "/" } else { "" },
            if code & HAS_ATTRIBUTES == 0 { "" } else { " with attributes" },
        );
        self.line(format_args!("<{name}{slash}>{with}{remark}"));
        if code & HAS_ATTRIBUTES != 0 {
            self.attributes("end of the attributes")?;
        }
        if code & HAS_CONTENT != 0 {
            self.open.push((name, tag.map_or(Kind::Text, |tag| tag.kind)));
            self.listing.depth += 1;
        }
        Ok(())
    }

    fn attributes(&mut self, end: &str) -> Parsed<()> {
        let (tables, mut kind) = (self.tables, Kind::Text);
        self.listing.depth += 1;
        loop {
            let page = self.pages[1];
            match self.next()? {
                (Token::End, _) => break,
                (Token::SwitchPage(page), _) => {
                    self.pages[1] = page;
                    self.line(format_args!("switch to attribute page {page}"));
                }
                (Token::Application(code), _) if code & IS_VALUE != 0 => match tables.value(page, code) {
                    Some(text) => self.line(format_args!("value token {}", Shown(text))),
                    None => self.line(format_args!("unknown value token 0x{code:02X} of page {page}")),
                },
                (token @ (Token::Application(code) | Token::Literal(code, _)), _) => {
                    let start = tables.attribute(page, code);
                    let (name, remark) = self.name(token, start.map(|start| tables.str(start.name)), page, code);
                    let prefix = start
                        .filter(|start| !start.prefix.is_empty())
                        .map(|start| Shown(tables.str(start.prefix)).to_string());
                    kind = start.map_or(Kind::Text, |start| start.kind);
                    self.line(format_args!("{name}={}{remark}", prefix.unwrap_or_default()));
                }
                (token, data) => self.piece(token, data, kind),
            }
        }
        self.line(end);
        self.listing.depth -= 1;
        Ok(())
    }

    fn piece(&mut self, token: Token, data: &[u8], kind: Kind) {
        let has_variables = self.tables.profile.has_variables;
        let variable = |which, name: String| {
            let mut text = String::new();
            variables::write(which, &name, &mut text);
            format!("variable {}", Shown(&text))
        };
        let meaning = match token {
            Token::InlineString => format!("string {}", Shown(&self.text(data))),
            Token::TableString(offset) => format!("string at {offset}: {}", Shown(&self.table_text(offset))),
            Token::Entity(code) => format!("character U+{code:04X} {:?}", char::from_u32(code).unwrap_or('\u{FFFD}')),
            Token::ExtensionString(which) if has_variables => variable(which, self.text(data)),
            Token::ExtensionInteger(which, offset) if has_variables => variable(which, self.table_text(offset)),
            Token::ExtensionString(which) => format!("extension EXT_I_{which} {}", Shown(&self.text(data))),
            Token::ExtensionInteger(which, number) => match self.tables.extension(number).filter(|_| which == 0) {
                Some(text) => format!("extension value {number}: {}", Shown(text)),
                None => format!("extension EXT_T_{which} {number}"),
            },
            Token::Extension(which) => format!("extension EXT_{which}"),
            Token::Opaque(length) => {
                let text = core::str::from_utf8(data).ok().filter(|text| chars::find_illegal(text).is_none());
                let shown = typed::unpack(kind, data)
                    .map(|unpacked| unpacked.value().to_string())
                    .or(text.map(|text| Shown(text).to_string()));
                format!(
                    "opaque data, {length} bytes{}{}",
                    if shown.is_some() { ": " } else { "" },
                    shown.unwrap_or_default()
                )
            }
            _ => "a token that cannot stand here".into(),
        };
        self.line(meaning);
    }

    /// Lists `data`, which has just been read, as a document if it is one.
    fn nested(&mut self, data: &[u8]) -> bool {
        let languages = self.tables.nested.iter().map(|&language| Dictionary::from_static(language));
        let id = header::read_public_id(&mut Cursor { bytes: data, at: 1 });
        let options = |dictionary| Options { dictionary, ..self.options.clone() };
        let is_anonymous = matches!(id, Ok(PublicId::Number(UNKNOWN_ID)));
        let (language, verdict) = decode(data, options(languages.clone().next().filter(|_| is_anonymous)));
        if !{ languages }.any(|known| known == language) || verdict.ok() != Some(data.len() as u64) {
            return false;
        }
        let end = self.cursor.at;
        self.listing.line(end - data.len(), format_args!("opaque data, {} bytes: a nested document", data.len()));
        self.listing.depth += 1;
        let _ = Lister::new(self.listing, (end, usize::MAX), language.tables(), self.options).document(false);
        self.listing.depth -= 1;
        true
    }
}
