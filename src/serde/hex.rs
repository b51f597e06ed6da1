use alloc::vec::Vec;
use core::fmt;

use serde::de::{Error, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::fault::unfit;

/// Bytes that XML has in hexadecimal, as for `xs:hexBinary`. Other bytes, such as those of `serde_bytes`, are base64.
///
/// ```
/// #[derive(serde::Serialize)]
/// struct Session(binxml::serde::Hex);
///
/// let xml = binxml::serde::to_vec(&Session(vec![0xCA, 0xFE].into()), &mut binxml::xml::Encoder::default())?;
/// assert!(xml.ends_with(b"<Session>CAFE</Session>\n"));
/// # Ok::<(), binxml::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Hex(pub Vec<u8>);

/// The name of the newtype that tells our serializer and deserializer. No element can have it.
pub const MARK: &str = "$hex";

impl From<Vec<u8>> for Hex {
    fn from(bytes: Vec<u8>) -> Self {
        Self(bytes)
    }
}

pub fn decode(text: &str) -> Option<Vec<u8>> {
    let (pairs, []) = text.trim_ascii().as_bytes().as_chunks() else { return None };
    let digit = |digit: u8| char::from(digit).to_digit(16);
    pairs.iter().map(|&[high, low]| Some((digit(high)? << 4 | digit(low)?) as u8)).collect()
}

impl Serialize for Hex {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        struct Bytes<'a>(&'a [u8]);

        impl Serialize for Bytes<'_> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_bytes(self.0)
            }
        }

        serializer.serialize_newtype_struct(MARK, &Bytes(&self.0))
    }
}

struct HexVisitor;

impl<'de> Visitor<'de> for HexVisitor {
    type Value = Hex;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("bytes in hexadecimal")
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Hex, E> {
        Ok(Hex(bytes.into()))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Hex, E> {
        decode(text).map(Hex).ok_or_else(|| unfit(text, &self))
    }

    // These two are for other data formats.
    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<Hex, D::Error> {
        deserializer.deserialize_byte_buf(self)
    }

    fn visit_seq<A: serde::de::SeqAccess<'de>>(self, items: A) -> Result<Hex, A::Error> {
        Vec::deserialize(serde::de::value::SeqAccessDeserializer::new(items)).map(Hex)
    }
}

impl<'de> Deserialize<'de> for Hex {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(MARK, HexVisitor)
    }
}
