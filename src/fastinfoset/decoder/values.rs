//! The octets of a value, in any form, as text or a typed value (X.891 sections 7.17 and 10).

use super::State;
use crate::error::{ErrorKind, Quoted, Result, error};
use crate::event::chars;
use crate::event::stored::{Span, Stored};
use crate::event::typed_values::{Typed, append};
use crate::fastinfoset::alphabet::{self, Alphabet};
use crate::fastinfoset::wire::{self, FIRST_ADDED_ALGORITHM, FIRST_ADDED_ALPHABET, Form, Table};
use crate::io::Charset;
use crate::io::transcoder::Transcoder;
use crate::notice::NoticeKind;

/// Where Sun's library starts to number the alphabets and algorithms that a vocabulary adds.
const SUNS_FIRST_ADDED: u8 = 32;

/// A string that is always in UTF-8.
pub fn utf8(octets: &[u8]) -> Result<&str> {
    let text = simdutf8::basic::from_utf8(octets).map_err(|_| error!(Charset, "a string is not UTF-8"))?;
    check(text).map(|()| text)
}

fn check(text: &str) -> Result<()> {
    chars::find_illegal(text).map_or(Ok(()), |(_, character)| Err(chars::illegal(ErrorKind::Malformed, character)))
}

/// The added entry that `index` means. Sun's numbering is tried where the standard's has no such entry.
fn added(index: u8, first: u8, count: usize) -> Option<usize> {
    [first, SUNS_FIRST_ADDED]
        .into_iter()
        .filter_map(|first| index.checked_sub(first))
        .map(usize::from)
        .find(|&entry| entry < count)
}

fn items<const SIZE: usize>(octets: &[u8]) -> Result<impl Iterator<Item = [u8; SIZE]>> {
    match octets.as_chunks() {
        (items, []) => Ok(items.iter().copied()),
        _ => Err(error!(Malformed, "a list of {SIZE}-octet values has {} octets over", octets.len() % SIZE)),
    }
}

pub fn added_alphabet(alphabets: &[Alphabet], index: u8) -> Result<&Alphabet> {
    let entry = added(index, FIRST_ADDED_ALPHABET, alphabets.len());
    entry
        .map(|entry| &alphabets[entry])
        .ok_or_else(|| error!(Malformed, "the vocabulary has no alphabet {}", u32::from(index) + 1))
}

impl State {
    /// Adds the value to the tag buffer.
    pub(super) fn decode(&mut self, form: Form, octets: &[u8]) -> Result<Stored> {
        let (start, text) = (self.tag.text.len(), &mut self.tag.text);
        match form {
            Form::Utf8 | Form::Algorithm(wire::CDATA) => text.push_str(utf8(octets)?),
            Form::Utf16 => {
                Transcoder::new(Charset::UTF_16BE)
                    .decode(octets, true, text)
                    .map_err(|_| error!(Charset, "a string is not UTF-16"))?;
                check(&text[start..])?;
            }
            Form::Alphabet(index @ (0 | 1)) => alphabet::unpack_built_in(index == 1, octets, text)?,
            Form::Alphabet(index) => added_alphabet(&self.tables.alphabets, index)?.unpack(octets, text)?,
            Form::Algorithm(index @ ..wire::CDATA) => return self.built_in(index, octets),
            Form::Algorithm(index) => return self.application(index, octets),
        }
        Ok(Stored::Text(Span::new(start, self.tag.text.len())))
    }

    fn built_in(&mut self, algorithm: u8, octets: &[u8]) -> Result<Stored> {
        let (typed, bytes) = (&mut self.tag.typed, &mut self.tag.bytes);
        let value = match algorithm {
            wire::BASE64 => return Ok(Stored::Bytes(append(bytes, octets.iter().copied()))),
            wire::HEXADECIMAL => Typed::Hex(append(bytes, octets.iter().copied())),
            wire::UUID => Typed::Uuids(append(bytes, items::<16>(octets)?.flatten())),
            wire::SHORT => Typed::Shorts(append(&mut typed.shorts, items(octets)?.map(i16::from_be_bytes))),
            wire::INT => Typed::Ints(append(&mut typed.ints, items(octets)?.map(i32::from_be_bytes))),
            wire::LONG => Typed::Longs(append(&mut typed.longs, items(octets)?.map(i64::from_be_bytes))),
            wire::FLOAT => Typed::Floats(append(&mut typed.floats, items(octets)?.map(f32::from_be_bytes))),
            wire::DOUBLE => Typed::Doubles(append(&mut typed.doubles, items(octets)?.map(f64::from_be_bytes))),
            _ => {
                // The first four bits count those that are unused at the end.
                let unused = octets.first().map_or(8, |first| usize::from(first >> 4));
                let bits = 4..(octets.len().saturating_mul(8)).saturating_sub(unused);
                if unused > 7 || bits.is_empty() {
                    return Err(error!(Malformed, "a list of booleans says that {unused} of its bits are unused"));
                }
                self.options.limits.check_value(typed.booleans.len() + bits.len())?;
                Typed::Booleans(append(&mut typed.booleans, bits.map(|bit| octets[bit / 8] << (bit % 8) >= 0x80)))
            }
        };
        Ok(typed.add(value))
    }

    fn application(&mut self, index: u8, octets: &[u8]) -> Result<Stored> {
        let (uris, number) = (&self.tables[Table::Algorithms], u32::from(index) + 1);
        let uri = added(index, FIRST_ADDED_ALGORITHM, uris.count()).and_then(|entry| uris.get(entry as u32));
        let uri = uri.ok_or_else(|| error!(Malformed, "the vocabulary has no encoding algorithm {number}"))?;
        let Some(algorithm) = self.options.algorithms.iter().find(|algorithm| algorithm.uri() == uri) else {
            if !self.options.unknown_algorithms_as_hex {
                let uri = Quoted(uri);
                return Err(error!(
                    Unsupported,
                    "the encoding algorithm {uri} is not registered; --unknown-algorithms-as-hex shows its data"
                ));
            }
            self.unknown_values += 1;
            return self.built_in(wire::HEXADECIMAL, octets);
        };
        // It gets a string of its own, so that it cannot disturb the other values.
        self.scratch.clear();
        algorithm.decode(octets, &mut self.scratch)?;
        check(&self.scratch)?;
        self.options.limits.check_value(self.scratch.len())?;
        self.spend(self.scratch.len())?;
        Ok(self.tag.store(&self.scratch))
    }

    /// Counted apart until the item is known to be complete.
    #[cold]
    pub(super) fn note_unknown_values(&mut self) {
        (0..core::mem::take(&mut self.unknown_values)).for_each(|_| self.notices.add(NoticeKind::UnknownAlgorithm));
    }
}
