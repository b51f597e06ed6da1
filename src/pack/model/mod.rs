//! The context-mixing back ends of the level `max` (spec/pack-model.md).
//!
//! Every number in this module is part of the format: stored files are read only by the same arithmetic.

mod contexts;
mod markup;
mod matcher;
mod mixer;
mod predictor;
mod range;
mod tables;

use alloc::vec::Vec;

use self::contexts::Model;
use self::markup::Follower;
use self::range::{Coder, Decoder, Encoder, Rehearsal};
use self::tables::hash;
use super::bytes::{END, Fields, malformed, put_size};
use super::structure::Structure;
use super::template::Kind;
use crate::error::Result;
use crate::limits::Limits;

/// Text that a model may learn from before it starts.
const PRIOR: &[u8] = include_bytes!("prior.txt");

/// Slots are counted in these.
const UNIT: usize = 4096;
/// A slot, and its share of the matcher's table.
const SLOT_SIZE: usize = 17;
/// The mixers, the estimates and the columns.
const FIXED_SIZE: usize = 896 << 10;

/// Starts a frame with the size of its model, and whether that learns the prior.
fn begin(length: usize, is_primed: bool, memory: usize) -> (Model, Encoder) {
    let wanted = (length + usize::from(is_primed) * PRIOR.len()).saturating_mul(4) / UNIT + 1;
    let units = wanted.min(memory.min(1 << 31).saturating_sub(FIXED_SIZE) / SLOT_SIZE / UNIT).max(1);
    let mut out = Vec::new();
    put_size(units << 1 | usize::from(is_primed), &mut out);
    (model(units, is_primed), Encoder::after(out))
}

fn resume<'a>(frame: &'a [u8], limits: &Limits) -> Result<(Model, Decoder<'a>)> {
    let mut fields = Fields(frame);
    let size = fields.size()?;
    if size < 2 {
        return Err(malformed("a model has no memory"));
    }
    limits.check_model((size >> 1).saturating_mul(UNIT * SLOT_SIZE).saturating_add(FIXED_SIZE))?;
    Ok((model(size >> 1, size & 1 == 1), Decoder::new(fields.0)))
}

fn model(units: usize, is_primed: bool) -> Model {
    let mut model = Model::new(units * UNIT);
    if is_primed {
        let mut follower = Follower::default();
        PRIOR.iter().for_each(|&byte| _ = follower.code(&mut model, byte, &mut Rehearsal));
    }
    model
}

pub fn encode_text(text: &[u8], is_primed: bool, memory: usize) -> Vec<u8> {
    let ((mut model, mut coder), mut follower) = (begin(text.len(), is_primed, memory), Follower::default());
    text.iter().for_each(|&byte| _ = follower.code(&mut model, byte, &mut coder));
    coder.finish()
}

pub fn decode_text(frame: &[u8], length: usize, limits: &Limits) -> Result<Vec<u8>> {
    let ((mut model, mut coder), mut follower) = (resume(frame, limits)?, Follower::default());
    (0..length).map(|_| coder.check().map(|()| follower.code(&mut model, 0, &mut coder))).collect()
}

/// Codes `length` bytes of symbols, which `bytes` has when encoding.
fn code_symbols(model: &mut Model, structure: &Structure, bytes: &[u8], length: usize, coder: &mut impl Coder) {
    // For each open element: its template with its parent's, its latest child, and all its children so far.
    let (mut outer, mut innermost) = (Vec::new(), [0_u32; 3]);
    let (mut number, mut shift, mut next) = (0_u32, 0, 0);
    for index in 0..length {
        if coder.is_overrun() {
            return;
        }
        let byte = model.code_symbol(innermost, bytes.get(index).copied().unwrap_or(0), coder);
        (number, shift) = (number | u32::from(byte & 0x7F).wrapping_shl(shift), shift.wrapping_add(7));
        if byte >= 0x80 {
            continue;
        }
        let symbol = number.checked_sub(1).unwrap_or_else(|| (next, next += 1).0);
        (number, shift) = (0, 0);
        let [setting, sibling, trail] = innermost;
        match structure.templates.get(symbol as usize).map(|template| template.kind) {
            Some(Kind::End) => innermost = outer.pop().unwrap_or_default(),
            kind => {
                innermost = [setting, sibling << 16 | symbol, hash(trail, symbol)];
                if kind == Some(Kind::Start) {
                    outer.push(core::mem::replace(&mut innermost, [setting << 16 | symbol, 0, symbol]));
                }
            }
        }
    }
}

pub fn encode_symbols(symbols: &[u8], structure: &Structure, memory: usize) -> Vec<u8> {
    let (mut model, mut coder) = begin(symbols.len(), false, memory);
    code_symbols(&mut model, structure, symbols, symbols.len(), &mut coder);
    coder.finish()
}

/// `structure` has its tables.
pub fn decode_symbols(frame: &[u8], length: usize, structure: &Structure, limits: &Limits) -> Result<Vec<u8>> {
    let (mut model, mut coder) = resume(frame, limits)?;
    code_symbols(&mut model, structure, &[], length, &mut coder);
    coder.check()?;
    Ok(model.past.split_off(model.past.len() - length))
}

/// Codes the values of `containers` in document order.
pub fn encode_values(containers: &[&[u8]], structure: &Structure, memory: usize) -> Result<Vec<u8>> {
    let (mut model, mut coder) = begin(containers.iter().map(|values| values.len()).sum(), false, memory);
    let mut containers: Vec<_> = containers.iter().map(|values| Fields(values)).collect();
    structure.for_each_hole(|container, symbol| {
        model.begin_value(container as u32, symbol.into(), None);
        containers[container].string()?.iter().chain(&[END]).for_each(|&byte| _ = model.code_value(byte, &mut coder));
        Ok(())
    })?;
    Ok(coder.finish())
}

/// The values of each container, which are `length` bytes in all.
pub fn decode_values(frame: &[u8], mut length: usize, structure: &Structure, limits: &Limits) -> Result<Vec<Vec<u8>>> {
    let (mut model, mut coder) = resume(frame, limits)?;
    let mut containers = alloc::vec![Vec::new(); structure.container_count()];
    structure.for_each_hole(|container, symbol| {
        model.begin_value(container as u32, symbol.into(), None);
        loop {
            length = length.checked_sub(1).ok_or_else(|| malformed("its values are longer than its head says"))?;
            coder.check()?;
            let byte = model.code_value(0, &mut coder);
            containers[container].push(byte);
            if byte == END {
                return Ok(());
            }
        }
    })?;
    Ok(containers)
}
