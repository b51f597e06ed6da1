//! What serde needs to know of a format, since a struct says less about a value than a document does.

use super::Event;

/// How a format holds the values that are not text, at the place that a codec has come to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Typing {
    /// It has types of its own for them, floats included.
    Native,
    /// It has them as text, or by a schema that it applies to their text.
    Spelled,
    /// The same, and hexadecimal data are so by the schema.
    Hex,
    /// Bytes travel as they are after this event. From a decoder: the latest text was such bytes.
    Opaque(Event<'static>),
}
