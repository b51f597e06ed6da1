//! Lists a pack file record by record, and frame by frame.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use super::back_end::{self, Decompressor};
use super::block::Contents;
use super::records::Records;
use super::wire::{Layout, MAGIC, Record};
use super::{Decoder, Options, checking::check_all};
use crate::error::Result;
use crate::limits::Limits;
use crate::listing::Listing;

pub fn dump(listing: &mut Listing<'_>, options: &Options) -> Result<()> {
    let (mut records, mut source, mut decompressor) = (Records::default(), listing.input, Decompressor::default());
    while let Some(record) = records.next(&mut source, &options.limits)? {
        list(listing, &record, &mut decompressor, &options.limits).map_err(|error| record.blame(error))?;
        if !listing.is_wanted {
            return Ok(());
        }
    }
    listing.rest("the length of the index");
    check_all(&mut Decoder::new(options.clone()), &mut { listing.input })
}

fn list(listing: &mut Listing<'_>, record: &Record, decompressor: &mut Decompressor, limits: &Limits) -> Result<()> {
    let (head, start) = (&record.head, record.offset as usize);
    let (body, last) = (start + record.head_length, if head.is_last { ", the last" } else { "" });
    let title = match head.layout {
        Layout::Index => "the index".into(),
        _ => format!("block {}{last}", head.number.saturating_add(1)),
    };
    listing.depth = 0;
    listing.line(start + MAGIC.len() + 1, format_args!("{title}: signature and format version"));
    listing.depth = 1;
    listing
        .line(body - 4, format_args!("head: {} bytes of content, in {} frames", head.text_length, head.frames.len()));
    listing.line(body, "checksum of the head");

    let mut contents = alloc::vec![String::new(); head.frames.len()];
    let fault = record.check_frames().and_then(|()| describe(record, decompressor, limits, &mut contents));
    for (index, (frame, content)) in head.frames.iter().zip(contents).enumerate() {
        record.frame(index)?;
        let (number, back_end) = (index + 1, back_end::name(frame.back_end));
        listing.line(
            body + frame.place.end,
            format_args!("frame {number}, {back_end}, {} bytes{content}", frame.unpacked),
        );
    }
    fault
}

/// Says what each frame holds.
fn describe(record: &Record, decompressor: &mut Decompressor, limits: &Limits, frames: &mut [String]) -> Result<()> {
    if matches!(record.head.layout, Layout::Plain | Layout::Index) {
        return Ok(());
    }
    let Contents { structure, store } = Contents::open(record, decompressor, limits)?;
    frames[0] = format!(": {} names, {} templates", structure.names.count(), structure.templates.len());
    frames[1] = format!(": {} uses of templates", structure.symbols.len());
    let shown = |name: &[u8]| String::from_utf8_lossy(name).escape_debug().take(100).collect::<String>();
    let mut names: Vec<String> = alloc::vec!["comments and instructions".into(); store.entries.len()];
    for (container, element, attribute) in structure.container_names() {
        names[container] = shown(element) + &attribute.map_or(String::new(), |name| format!("/@{}", shown(name)));
    }
    for (name, entry) in names.iter().zip(&store.entries) {
        let Some(entry) = entry else { continue };
        let frame = &mut frames[entry.frame];
        _ = write!(frame, "{} {name} as {}", if frame.is_empty() { ":" } else { ";" }, entry.coding.name());
        entry.source.into_iter().for_each(|source| _ = write!(frame, ", or as {}", names[usize::from(source)]));
    }
    Ok(())
}
