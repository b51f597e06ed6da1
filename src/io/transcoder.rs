//! Bytes in any charset into UTF-8, in pieces that may split a character.

use alloc::string::String;

use super::charset::{Charset, Scheme};

/// Bytes that are no character.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Undecodable {
    /// How much of the piece has been read. Decoding may go on from there.
    pub read: usize,
    /// How far before `read` the bad bytes begin, which may be in an earlier piece.
    pub back: usize,
}

#[derive(Default)]
pub(crate) struct Transcoder {
    charset: Charset,
    /// The start of a character whose end is in the next piece.
    held: [u8; 4],
    held_count: usize,
    #[cfg(feature = "charsets")]
    legacy: Option<encoding_rs::Decoder>,
}

/// What stands where a run of whole characters stops.
enum Stop {
    /// The end of the bytes, or a character that they cut short.
    End,
    /// This many bytes that are no character.
    Bad(usize),
}

impl Transcoder {
    pub fn new(charset: Charset) -> Self {
        Self { charset, ..Self::default() }
    }

    pub fn charset(&self) -> Charset {
        self.charset
    }

    /// Bytes taken that have not yet given a character.
    pub fn held(&self) -> usize {
        self.held_count
    }

    /// Appends the text of `bytes` to `out`, up to the first fault. `last` says that no piece follows.
    pub fn decode(&mut self, bytes: &[u8], last: bool, out: &mut String) -> Result<(), Undecodable> {
        #[cfg(feature = "charsets")]
        if self.charset.scheme() == Scheme::Legacy {
            return self.decode_legacy(bytes, last, out);
        }
        let mut read = 0;
        while self.held_count > 0 && read < bytes.len() {
            self.held[self.held_count] = bytes[read];
            read += 1;
            let count = core::mem::take(&mut self.held_count) + 1;
            match self.decode_whole(&self.held[..count], out) {
                (_, Stop::Bad(length)) => {
                    // The bytes that showed the fault may begin the next character.
                    let unread = (count - length).min(read);
                    return Err(Undecodable { read: read - unread, back: count - unread });
                }
                (done, Stop::End) => self.held_count = count - done,
            }
        }
        if read < bytes.len() {
            let (done, stop) = self.decode_whole(&bytes[read..], out);
            if let Stop::Bad(length) = stop {
                return Err(Undecodable { read: read + done + length, back: length });
            }
            let rest = &bytes[read + done..];
            self.held[..rest.len()].copy_from_slice(rest);
            self.held_count = rest.len();
        }
        if last && self.held_count > 0 {
            return Err(Undecodable { read: bytes.len(), back: core::mem::take(&mut self.held_count) });
        }
        Ok(())
    }

    /// Decodes whole characters, and returns how many bytes they took.
    fn decode_whole(&self, bytes: &[u8], out: &mut String) -> (usize, Stop) {
        match self.charset.scheme() {
            Scheme::Utf16 { big_endian } => decode_utf16(bytes, big_endian, out),
            Scheme::Utf32 { big_endian } => decode_utf32(bytes, big_endian, out),
            Scheme::Latin1 => decode_single_bytes(bytes, true, out),
            Scheme::Ascii => decode_single_bytes(bytes, false, out),
            _ => decode_utf8(bytes, out),
        }
    }

    #[cfg(feature = "charsets")]
    fn decode_legacy(&mut self, bytes: &[u8], last: bool, out: &mut String) -> Result<(), Undecodable> {
        use encoding_rs::DecoderResult;

        let decoder = self.legacy.get_or_insert_with(|| self.charset.legacy().new_decoder_without_bom_handling());
        let mut read = 0;
        loop {
            // Not straight into `out`: the decoder touches all of a string's spare capacity on every call.
            let mut buffer = [0; 1024];
            let (result, count, written) =
                decoder.decode_to_utf8_without_replacement(&bytes[read..], &mut buffer, last);
            decode_utf8(&buffer[..written], out);
            read += count;
            match result {
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(bad, after) => {
                    return Err(Undecodable { read, back: usize::from(bad) + usize::from(after) });
                }
                DecoderResult::InputEmpty => break,
            }
        }
        if last {
            self.legacy = None;
        }
        Ok(())
    }
}

fn decode_utf8(bytes: &[u8], out: &mut String) -> (usize, Stop) {
    match simdutf8::compat::from_utf8(bytes) {
        Ok(text) => {
            out.push_str(text);
            (bytes.len(), Stop::End)
        }
        Err(error) => {
            out.push_str(simdutf8::basic::from_utf8(&bytes[..error.valid_up_to()]).unwrap_or_default());
            (error.valid_up_to(), error.error_len().map_or(Stop::End, Stop::Bad))
        }
    }
}

fn decode_single_bytes(bytes: &[u8], is_latin1: bool, out: &mut String) -> (usize, Stop) {
    let mut read = 0;
    loop {
        let high = super::scan::find(bytes, read, |block| block);
        decode_utf8(&bytes[read..high], out);
        match bytes.get(high) {
            None => return (high, Stop::End),
            Some(_) if !is_latin1 => return (high, Stop::Bad(1)),
            Some(&byte) => out.push(char::from(byte)),
        }
        read = high + 1;
    }
}

fn decode_utf16(bytes: &[u8], big_endian: bool, out: &mut String) -> (usize, Stop) {
    let units = bytes.as_chunks().0.iter();
    let units = units.map(|&unit| if big_endian { u16::from_be_bytes(unit) } else { u16::from_le_bytes(unit) });
    let mut read = 0;
    for character in char::decode_utf16(units) {
        match character {
            Ok(character) => {
                out.push(character);
                read += 2 * character.len_utf16();
            }
            Err(error) if error.unpaired_surrogate() < 0xDC00 && bytes.len() - read < 4 => break,
            Err(_) => return (read, Stop::Bad(2)),
        }
    }
    (read, Stop::End)
}

fn decode_utf32(bytes: &[u8], big_endian: bool, out: &mut String) -> (usize, Stop) {
    let mut read = 0;
    for &unit in bytes.as_chunks().0 {
        match char::from_u32(if big_endian { u32::from_be_bytes(unit) } else { u32::from_le_bytes(unit) }) {
            Some(character) => out.push(character),
            None => return (read, Stop::Bad(4)),
        }
        read += 4;
    }
    (read, Stop::End)
}
