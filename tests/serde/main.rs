//! Messages as structs.

#[path = "../common/mod.rs"]
mod common;
mod conventions;
mod faults;
mod typed;

use binxml::xml;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Without the declaration and the last line end.
#[track_caller]
fn text(message: &impl Serialize) -> String {
    let bytes = binxml::serde::to_vec(message, &mut xml::Encoder::default()).unwrap();
    String::from_utf8(bytes).unwrap().split_once('\n').unwrap().1.trim_end().into()
}

fn read<T: DeserializeOwned>(text: &str) -> binxml::Result<T> {
    binxml::serde::from_slice(text.as_bytes(), &mut xml::Decoder::default())
}
