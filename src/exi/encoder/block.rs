//! Gathers the values of a block by channel, and writes them after its structure (section 9).

use super::CHUNK;
use super::body::Body;
use super::channels::Channel;
use crate::error::Result;
use crate::event::run::Run;
use crate::exi::SMALL_CHANNEL;
use crate::exi::schema::records::NONE;

/// What an event may take in a decoder's block, beside its text.
const EVENT_SIZE: usize = 64;

impl Body {
    #[cfg_attr(fast, inline(always))]
    pub fn count_event(&mut self) -> Result<()> {
        let Some(blocks) = &mut self.blocks else { return Ok(()) };
        blocks.size += EVENT_SIZE;
        self.limits.check_retained(blocks.size + 2 * self.writer.bytes.len())
    }

    /// Moves what has been written from `start` on into a channel.
    pub fn divert(&mut self, name: u32, start: usize) {
        if let Some(blocks) = &mut self.blocks {
            let length = self.writer.bytes.len() - start;
            let channel = blocks.channel(name);
            channel.parts.push((length as u32, NONE));
            channel.bytes.extend_from_slice(&self.writer.bytes[start..]);
            self.writer.bytes.truncate(start);
            blocks.size += 8 * length;
        }
    }

    #[cfg_attr(fast, inline(always))]
    pub fn defer(&mut self, name: u32, datatype: u32, run: Run<'_>) -> Result<()> {
        let text = run.text();
        if let Some(blocks) = &mut self.blocks {
            let channel = blocks.channel(name);
            channel.parts.push((text.len() as u32, datatype));
            channel.text.push_str(text);
            blocks.size += text.len();
        }
        run.check()
    }

    #[cfg_attr(fast, inline(always))]
    pub fn count_value(&mut self, name: u32) -> Result<()> {
        self.count_event()?;
        let Some(blocks) = &mut self.blocks else { return Ok(()) };
        blocks.channel(name).count += 1;
        blocks.value_count += 1;
        if blocks.value_count == self.settings.block_size { self.write_block() } else { Ok(()) }
    }

    /// Section 9.3.
    #[inline(never)]
    pub fn write_block(&mut self) -> Result<()> {
        let Some(blocks) = &mut self.blocks else { return Ok(()) };
        let (mut channels, count) = (core::mem::take(&mut blocks.channels), blocks.value_count);
        (blocks.value_count, blocks.size) = (0, 0);
        if count > SMALL_CHANNEL {
            self.pass_on(true)?;
        }
        for place in (0..channels.count()).filter(|&place| channels[place].count <= SMALL_CHANNEL) {
            self.write_channel(channels.name_at(place), &channels[place])?;
        }
        self.pass_on(true)?;
        for place in (0..channels.count()).filter(|&place| channels[place].count > SMALL_CHANNEL) {
            self.write_channel(channels.name_at(place), &channels[place])?;
            self.pass_on(true)?;
        }
        channels.clear();
        self.blocks.iter_mut().for_each(|blocks| core::mem::swap(&mut blocks.channels, &mut channels));
        Ok(())
    }

    fn write_channel(&mut self, name: u32, channel: &Channel) -> Result<()> {
        let (mut done, mut bytes) = (0, channel.bytes.as_slice());
        for &(length, datatype) in &channel.parts {
            if datatype == NONE {
                self.writer.bytes.extend_from_slice(bytes.split_off(..length as usize).unwrap_or_default());
            } else {
                done += length as usize;
                self.string(name, datatype, Run::checked(&channel.text, done - length as usize..done))?;
            }
            if self.writer.bytes.len() >= CHUNK {
                self.pass_on(false)?;
            }
        }
        Ok(())
    }

    fn pass_on(&mut self, ends_stream: bool) -> Result<()> {
        #[cfg(feature = "deflate")]
        if self.blocks.as_ref().is_some_and(|blocks| blocks.is_compressed) {
            return self.deflate(ends_stream);
        }
        _ = ends_stream;
        self.blocks.iter_mut().for_each(|blocks| blocks.out.extend_from_slice(&self.writer.bytes));
        self.writer.bytes.clear();
        Ok(())
    }
}
