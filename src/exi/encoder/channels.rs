//! The values of a block, by channel (section 9.2.2).

use alloc::string::String;
use alloc::vec::Vec;

use crate::exi::by_name::ByName;
use crate::io::Buffer;

/// Strings wait as text, since the string table sees them in the order of the channels.
#[derive(Debug, Default)]
pub struct Channel {
    /// A length in `text` and a datatype, or a length in `bytes` and `NONE`.
    pub parts: Vec<(u32, u32)>,
    pub text: String,
    pub bytes: Vec<u8>,
    pub count: u32,
}

#[derive(Debug, Default)]
pub struct Blocks {
    /// The stream, as far as it is complete.
    pub out: Buffer,
    pub is_compressed: bool,
    /// Expansion that the compressed data do not yet make up for.
    pub owed: usize,
    #[cfg(feature = "deflate")]
    pub deflater: Option<super::deflater::Deflater>,
    pub channels: ByName<Channel>,
    pub value_count: u32,
    pub size: usize,
}

impl Blocks {
    pub fn new(is_compressed: bool) -> Self {
        Self { is_compressed, ..Self::default() }
    }

    pub fn reset(&mut self, header: &mut Buffer) {
        self.out.clear();
        self.out.extend_from_slice(header);
        header.clear();
        self.channels.clear();
        (self.owed, self.value_count, self.size) = (0, 0, 0);
        #[cfg(feature = "deflate")]
        self.deflater.iter_mut().for_each(|deflater| deflater.is_inside_stream = false);
    }

    #[cfg_attr(fast, inline(always))]
    pub fn channel(&mut self, name: u32) -> &mut Channel {
        let place = self.channels.place(name, |channel| {
            channel.parts.clear();
            channel.text.clear();
            channel.bytes.clear();
            channel.count = 0;
        });
        &mut self.channels[place]
    }
}
