//! Lists XML event by event.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Write;

use super::{Decoder, Options};
use crate::error::Result;
use crate::event::{Decoder as _, Event};
use crate::listing::{Listing, Shown};

pub fn dump(listing: &mut Listing<'_>, options: &Options) -> Result<()> {
    let (mut reader, mut source) = (Decoder::new(options.clone()), listing.input);
    while listing.is_wanted
        && let Some(event) = reader.next_event(&mut source)?
    {
        let (meaning, opens) = (describe(&event), matches!(event, Event::Start(_)));
        listing.depth -= usize::from(event == Event::End);
        listing.line(reader.position().offset as usize, meaning);
        listing.depth += usize::from(opens);
    }
    listing.rest("white space");
    Ok(())
}

fn describe(event: &Event<'_>) -> String {
    match *event {
        Event::Declaration { version, encoding, .. } => {
            format!("XML {version}, {}", encoding.unwrap_or("no encoding named"))
        }
        Event::Fragment => "fragment".into(),
        Event::Doctype(doctype) => format!("DOCTYPE {}", doctype.name),
        Event::Start(element) => {
            let mut text = format!("<{}>", element.name());
            if !element.name().namespace().is_empty() {
                let _ = write!(text, " in {}", Shown(element.name().namespace()));
            }
            for attribute in element.attributes() {
                let _ = write!(text, " {}={}", attribute.name, Shown(&attribute.value.to_string()));
            }
            text
        }
        Event::End => "end of element".into(),
        Event::Text(value) => format!("text {}", Shown(&value.to_string())),
        Event::StartCData => "start of CDATA".into(),
        Event::EndCData => "end of CDATA".into(),
        Event::Comment(text) => format!("comment {}", Shown(text)),
        Event::Instruction { target, data } => format!("processing instruction {target} {}", Shown(data)),
        Event::EntityReference { name, .. } => format!("reference to the unread entity {name}"),
    }
}
