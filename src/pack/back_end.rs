//! The compressors that frames go through (spec/pack.md, Back ends).

use alloc::vec::Vec;
use std::io::{Read, Write};

use ppmd_rust::{Ppmd7Decoder, Ppmd7Encoder};
use zstd::zstd_safe::zstd_sys::ZSTD_EndDirective::{ZSTD_e_end, ZSTD_e_flush};
use zstd::zstd_safe::{self, CCtx, CParameter, DCtx, InBuffer, OutBuffer, ResetDirective};

use super::bytes::{Fields, malformed, put_size};
use super::model;
use super::wire::{Frame, unknown};
use crate::error::{Error, Result, error};
use crate::limits::Limits;

pub const STORED: u8 = 0;
pub const ZSTD: u8 = 1;
pub const PPMD: u8 = 2;
/// The context-mixing model, for XML or tables, for symbols, and for values.
pub const MIXED_TEXT: u8 = 3;
pub const MIXED_SYMBOLS: u8 = 4;
pub const MIXED_VALUES: u8 = 5;
/// Bytes that mean nothing.
pub const PADDING: u8 = 6;

/// How hard zstd tries.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    level: i32,
    /// Zero is the level's own. The quickest levels pass over the short matches that values are full of.
    shortest_match: u32,
}

impl Effort {
    /// Behind the levels `fast` and `default`.
    pub const QUICK: Self = Self { level: 1, shortest_match: 5 };
    pub const USUAL: Self = Self::level(8);

    pub const fn level(level: i32) -> Self {
        Self { level, shortest_match: 0 }
    }
}

const PPMD_ORDER: u8 = 10;

pub fn name(back_end: u8) -> &'static str {
    match back_end {
        STORED => "stored",
        ZSTD => "zstd",
        PPMD => "PPMd",
        MIXED_TEXT | MIXED_SYMBOLS | MIXED_VALUES => "context mixing",
        PADDING => "padding",
        _ => "unknown",
    }
}

/// A compressed frame.
#[derive(Debug)]
pub struct Packed {
    pub back_end: u8,
    pub bytes: Vec<u8>,
    pub unpacked: usize,
}

impl Packed {
    pub fn stored(bytes: &[u8]) -> Self {
        Self { back_end: STORED, bytes: bytes.into(), unpacked: bytes.len() }
    }

    pub fn or_smaller(self, other: Self) -> Self {
        if other.bytes.len() < self.bytes.len() { other } else { self }
    }

    /// `bytes`, which this was made from, as they are if that is no longer.
    pub fn or_stored(self, bytes: &[u8]) -> Self {
        if self.bytes.len() < bytes.len() { self } else { Self::stored(bytes) }
    }
}

#[cold]
fn failed(what: impl core::fmt::Display) -> Error {
    error!(Malformed, "a frame does not decompress: {what}")
}

fn zstd_failed(code: usize) -> Error {
    failed(zstd_safe::get_error_name(code))
}

/// Keeps zstd's memory from one frame to the next.
#[derive(Default)]
pub struct Compressor(CCtx<'static>);

impl Compressor {
    /// zstd starts a block, and so new statistics, at each of `breaks` that has enough before and after it.
    pub fn zstd(&mut self, bytes: &[u8], breaks: &[usize], effort: Effort) -> Result<Packed> {
        const WORTH_A_BLOCK: usize = 400;
        self.0.reset(ResetDirective::SessionAndParameters).map_err(zstd_failed)?;
        let (level, matches) =
            (CParameter::CompressionLevel(effort.level), CParameter::MinMatch(effort.shortest_match));
        for parameter in [level, matches, CParameter::ContentSizeFlag(false), CParameter::WindowLog(24)] {
            self.0.set_parameter(parameter).map_err(zstd_failed)?;
        }
        self.0.set_pledged_src_size(Some(bytes.len() as u64)).map_err(zstd_failed)?;
        let mut packed = Vec::with_capacity(zstd_safe::compress_bound(bytes.len()) + 4 * breaks.len());
        let (mut output, mut start) = (OutBuffer::around(&mut packed), 0);
        let mut ends = breaks.iter().copied().filter(|&end| end < bytes.len()).chain([bytes.len()]).peekable();
        while let Some(end) = ends.next() {
            let directive = match ends.peek() {
                None => ZSTD_e_end,
                Some(next) if (next - end).min(end - start) < WORTH_A_BLOCK / 4 => continue,
                Some(next) if (next - end).max(end - start) < WORTH_A_BLOCK => continue,
                Some(_) => ZSTD_e_flush,
            };
            let mut input = InBuffer::around(&bytes[start..end]);
            if self.0.compress_stream2(&mut output, &mut input, directive).map_err(zstd_failed)? != 0 {
                return Ok(Packed::stored(bytes));
            }
            start = end;
        }
        packed.drain(..ZSTD_MAGIC.len());
        Ok(Packed { back_end: ZSTD, bytes: packed, unpacked: bytes.len() }.or_stored(bytes))
    }
}

/// Every zstd frame starts with it, so it is left out.
const ZSTD_MAGIC: [u8; 4] = zstd_safe::MAGICNUMBER.to_le_bytes();
const PPMD_UNIT: usize = 64 << 10;

pub fn ppmd(bytes: &[u8], memory: usize) -> Result<Packed> {
    // More than this is never used, and would only have to be cleared.
    let units = (bytes.len().saturating_mul(32) / PPMD_UNIT + 2).min(memory / PPMD_UNIT).min(0x7FFF);
    let mut packed = alloc::vec![PPMD_ORDER];
    put_size(units, &mut packed);
    let mut encoder = Ppmd7Encoder::new(packed, PPMD_ORDER.into(), (units * PPMD_UNIT) as u32).map_err(failed)?;
    encoder.write_all(bytes)?;
    Ok(Packed { back_end: PPMD, bytes: encoder.finish(false)?, unpacked: bytes.len() }.or_stored(bytes))
}

#[derive(Default)]
pub struct Decompressor {
    zstd: Option<DCtx<'static>>,
    scratch: Vec<u8>,
}

impl Decompressor {
    /// The content of a frame that needs nothing else to be read.
    pub fn unpack(&mut self, frame: &Frame, bytes: &[u8], limits: &Limits) -> Result<Vec<u8>> {
        let content = match frame.back_end {
            STORED => bytes.into(),
            ZSTD => {
                self.scratch.clear();
                self.scratch.extend(ZSTD_MAGIC.iter().chain(bytes));
                let mut content = Vec::with_capacity(frame.unpacked);
                self.zstd.get_or_insert_default().decompress(&mut content, &self.scratch).map_err(zstd_failed)?;
                content
            }
            PPMD => {
                let mut fields = Fields(bytes);
                let (order, memory) = (fields.byte()?, fields.size()?.saturating_mul(PPMD_UNIT));
                limits.check_model(memory)?;
                let memory = u32::try_from(memory).map_err(failed)?;
                let mut content = alloc::vec![0; frame.unpacked];
                let mut decoder = Ppmd7Decoder::new(fields.0, order.into(), memory).map_err(failed)?;
                decoder.read_exact(&mut content).map_err(failed)?;
                content
            }
            MIXED_TEXT => model::decode_text(bytes, frame.unpacked, limits)?,
            MIXED_SYMBOLS | MIXED_VALUES | PADDING => {
                return Err(malformed("a frame is not of the kind that its place calls for"));
            }
            other => return Err(unknown("back end", other.into())),
        };
        if content.len() == frame.unpacked {
            Ok(content)
        } else {
            Err(failed("it has another length than its head says"))
        }
    }
}
