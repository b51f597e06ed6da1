use super::parsed::{Parsed, Stop};

/// A place in the bytes of a document. Each format adds its own ways to read.
#[derive(Clone, Copy, Debug)]
pub struct Cursor<'a> {
    pub bytes: &'a [u8],
    pub at: usize,
}

impl<'a> Cursor<'a> {
    #[cfg_attr(fast, inline(always))]
    pub fn byte(&mut self) -> Parsed<u8> {
        let Some(&byte) = self.bytes.get(self.at) else { return Err(Stop::Incomplete) };
        self.at += 1;
        Ok(byte)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn take(&mut self, length: u32) -> Parsed<&'a [u8]> {
        let Some(bytes) = self.bytes[self.at..].get(..length as usize) else { return Err(Stop::Incomplete) };
        self.at += bytes.len();
        Ok(bytes)
    }
}
