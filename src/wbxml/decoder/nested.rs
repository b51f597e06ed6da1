//! A whole WBXML document inside opaque data, as SyncML sends device information.

use core::ops::Range;

use super::strings::append;
use super::{Document, State, Step};
use crate::dict::Dictionary;
use crate::dict::tables::Tables;
use crate::error::Result;
use crate::io::parsed::Stop;
use crate::notice::NoticeKind;
use crate::wbxml::Options;

#[derive(Default)]
pub struct Nested {
    pub(super) document: Document,
    language: Option<&'static Tables>,
    /// What is left to read, in the host's window, which does not move meanwhile.
    unread: Range<usize>,
}

impl Nested {
    /// Starts on the data at `place` in the host's window if it is a document, and else has the host take it as data.
    ///
    /// Events cannot be taken back, so the document is first read through once to see that it is sound.
    pub(super) fn try_begin(&mut self, host: &mut Document, tables: &Tables, place: (usize, usize), options: &Options) {
        let is_document = self.begin(host, tables, place, options).is_some() && self.is_sound(host);
        // What the trial expanded counts, or many failed trials could each expand a great deal.
        if !is_document {
            host.pieces.expansion = self.document.pieces.expansion.continued_at(0);
        }
        host.after_maybe_nested(tables, place, is_document);
        let Some(language) = is_document.then(|| self.begin(host, tables, place, options)).flatten() else { return };
        let usual =
            tables.nested.iter().find(|other| other.str(other.profile.root) == language.str(language.profile.root));
        if usual.is_some_and(|&usual| !core::ptr::eq(usual, language)) {
            host.pieces.notation.clear();
            append(&mut host.pieces.notation, format_args!("dict {}", language.str(language.profile.name)));
            host.queue.push_back(Step::Directive);
        }
        host.state = State::Nested;
    }

    /// Reads the header, and finds the language.
    fn begin(
        &mut self,
        host: &Document,
        tables: &Tables,
        (start, end): (usize, usize),
        options: &Options,
    ) -> Option<&'static Tables> {
        self.document.reset(options);
        self.document.pieces.expansion = host.pieces.expansion.continued_at(host.window.offset(start));
        self.document.pieces.limits.max_depth = options.limits.max_depth.saturating_sub(host.context.depth());
        self.unread = start..end;
        while let Err(stop) = self.document.read_header(options) {
            self.recover(stop, host).ok()?;
        }
        while let Err(stop) = self.document.read_table() {
            self.recover(stop, host).ok()?;
        }
        let mut languages = tables.nested.iter().zip(tables.documents.iter());
        let found = match self.document.public_id() {
            Some(id) => languages.find(|(language, _)| id.names(language)),
            None => languages.find(|(_, key)| Some(key.1 as usize) == host.context.media_type()),
        };
        self.language = found.map(|(&language, _)| language);
        self.document.state = State::Prolog;
        self.language
    }

    /// Whether the rest is one element that an encoder will know for the root of a nested document.
    fn is_sound(&mut self, host: &Document) -> bool {
        let mut is_first = true;
        loop {
            match self.next(host) {
                Ok(Step::Start)
                    if is_first
                        && !self.language.is_some_and(|language| language.has_root(self.document.tag.name())) =>
                {
                    return false;
                }
                Ok(Step::Instruction) if self.document.state != State::Content => return false,
                Ok(Step::Done) => return self.document.pieces.notices.count(NoticeKind::TrailingBytes) == 0,
                Ok(_) => is_first = false,
                Err(_) => return false,
            }
        }
    }

    fn recover(&mut self, stop: Stop, host: &Document) -> Result<()> {
        let mut source = &host.window.bytes[self.unread.clone()];
        let outcome = self.document.recover(stop, &mut source);
        self.unread.start = self.unread.end - source.len();
        outcome
    }

    fn next(&mut self, host: &Document) -> Result<Step> {
        let generic = Dictionary::NONE;
        loop {
            match self.document.step(self.language.unwrap_or(generic.tables()), &[]) {
                Ok(Step::Nothing) => {}
                Ok(step) => return Ok(step),
                Err(stop) => self.recover(stop, host)?,
            }
        }
    }

    /// The next event of the nested document, or nothing when the host goes on.
    pub(super) fn step(&mut self, host: &mut Document) -> Result<Step> {
        let step = self.next(host)?;
        if !matches!(step, Step::Done) {
            return Ok(step);
        }
        host.pieces.notices.merge(&self.document.pieces.notices);
        host.pieces.expansion = self.document.pieces.expansion.continued_at(0);
        host.state = State::Content;
        Ok(Step::Nothing)
    }
}
