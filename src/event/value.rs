//! Text and typed values. Each displays as its XML Schema lexical form.

use alloc::string::String;
use core::fmt::{self, Display, Write};

use crate::io::base64;
use crate::io::compact::float;

/// The value of an attribute, or a piece of content.
///
/// Formats that have types give and take them without a detour through text. Any encoder takes any value: where it
/// has no use for the type, it writes what [`Display`] shows.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[repr(u64)]
pub enum Value<'a> {
    /// Characters.
    Text(&'a str),
    /// Binary data: base64 in XML. Adjacent pieces of content are one run of bytes.
    Bytes(&'a [u8]),
    /// Binary data that XML has as upper-case hexadecimal.
    Hex(&'a [u8]),
    /// `true` or `false`.
    Boolean(bool),
    /// A whole number.
    Integer(i64),
    /// An exact fraction.
    Decimal(Decimal),
    /// A single-precision number.
    Float(f32),
    /// A double-precision number.
    Double(f64),
    /// A date with a time of day.
    DateTime(DateTime),
    /// A list: in XML, its items with a space between each two.
    Array(Array<'a>),
}

impl<'a> Value<'a> {
    /// The text, if that is what this is.
    #[inline]
    pub fn as_text(&self) -> Option<&'a str> {
        match *self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The value as XML has it, written into `scratch` if it is not text already.
    #[inline]
    pub(crate) fn to_text<'s>(self, scratch: &'s mut String) -> &'s str
    where
        'a: 's,
    {
        self.as_text().unwrap_or_else(|| {
            scratch.clear();
            let _ = write!(scratch, "{self}");
            scratch
        })
    }
}

macro_rules! value_from {
    ($($variant:ident($source:ty)),*) => {$(
        impl<'a> From<$source> for Value<'a> {
            fn from(value: $source) -> Self {
                Self::$variant(value)
            }
        }
    )*};
}
value_from!(Text(&'a str), Bytes(&'a [u8]), Boolean(bool), Integer(i64), Decimal(Decimal), DateTime(DateTime));
value_from!(Float(f32), Double(f64), Array(Array<'a>));

impl Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Text(text) => f.write_str(text),
            Self::Bytes(bytes) => base64::write(bytes, f),
            Self::Hex(bytes) => bytes.chunks(32).try_for_each(|chunk| {
                let mut text = [[0; 2]; 32];
                for (pair, byte) in text.iter_mut().zip(chunk) {
                    *pair = [byte >> 4, byte & 15].map(|digit| b"0123456789ABCDEF"[usize::from(digit)]);
                }
                f.write_str(core::str::from_utf8(text[..chunk.len()].as_flattened()).unwrap_or_default())
            }),
            Self::Boolean(value) => write!(f, "{value}"),
            Self::Integer(value) => write!(f, "{value}"),
            Self::Decimal(value) => value.fmt(f),
            Self::Float(value) if cfg!(small) && value.is_finite() => float::write(f, value.to_bits().into(), 8, 23),
            Self::Double(value) if cfg!(small) && value.is_finite() => float::write(f, value.to_bits(), 11, 52),
            Self::Float(value) => write_float(f, f64::from(value), &value),
            Self::Double(value) => write_float(f, value, &value),
            Self::DateTime(value) => value.fmt(f),
            Self::Array(value) => value.fmt(f),
        }
    }
}

/// The canonical form of XML Schema, such as `1.0E-1`, with the fewest digits that read back the same.
fn write_float(f: &mut fmt::Formatter<'_>, value: f64, digits: &dyn fmt::UpperExp) -> fmt::Result {
    /// Adds the `.0` that Rust leaves out.
    struct WithPoint<'a, 'b>(&'a mut fmt::Formatter<'b>, bool);

    impl Write for WithPoint<'_, '_> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            text.chars().try_for_each(|character| {
                self.1 |= character == '.';
                self.0.write_str(if character == 'E' && !self.1 { ".0" } else { "" })?;
                self.0.write_char(character)
            })
        }
    }

    match value {
        f64::INFINITY => f.write_str("INF"),
        f64::NEG_INFINITY => f.write_str("-INF"),
        _ if cfg!(small) => f.write_str("NaN"),
        _ => write!(WithPoint(f, false), "{digits:E}"),
    }
}

/// A list of values of one type.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Array<'a> {
    /// Truth values.
    Booleans(&'a [bool]),
    /// 16-bit integers.
    Shorts(&'a [i16]),
    /// 32-bit integers.
    Ints(&'a [i32]),
    /// 64-bit integers.
    Longs(&'a [i64]),
    /// Single-precision numbers.
    Floats(&'a [f32]),
    /// Double-precision numbers.
    Doubles(&'a [f64]),
    /// UUIDs, which XML has in lower case.
    Uuids(&'a [[u8; 16]]),
}

impl Display for Array<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn list<T: Copy>(f: &mut fmt::Formatter<'_>, items: &[T], value: fn(T) -> Value<'static>) -> fmt::Result {
            let mut separators = [""].into_iter().chain(core::iter::repeat(" "));
            items.iter().try_for_each(|&item| write!(f, "{}{}", separators.next().unwrap_or(""), value(item)))
        }
        match *self {
            Self::Booleans(items) => list(f, items, Value::Boolean),
            Self::Shorts(items) => list(f, items, |item| Value::Integer(item.into())),
            Self::Ints(items) => list(f, items, |item| Value::Integer(item.into())),
            Self::Longs(items) => list(f, items, Value::Integer),
            Self::Floats(items) => list(f, items, Value::Float),
            Self::Doubles(items) => list(f, items, Value::Double),
            Self::Uuids(items) => items.as_flattened().iter().enumerate().try_for_each(|(index, byte)| {
                let separator = match index % 16 {
                    0 if index > 0 => " ",
                    4 | 6 | 8 | 10 => "-",
                    _ => "",
                };
                write!(f, "{separator}{byte:02x}")
            }),
        }
    }
}

/// The number `digits` ÷ 10<sup>`scale`</sup>.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decimal {
    /// The number without its decimal point.
    pub digits: i64,
    /// How many of the digits stand after the point.
    pub scale: u8,
}

impl Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (magnitude, scale) = (self.digits.unsigned_abs(), usize::from(self.scale));
        let unit = 10_u64.checked_pow(self.scale.into());
        let (whole, fraction) = unit.map_or((0, magnitude), |unit| (magnitude / unit, magnitude % unit));
        write!(f, "{}{whole}", if self.digits < 0 { "-" } else { "" })?;
        if scale > 0 { write!(f, ".{fraction:0scale$}") } else { Ok(()) }
    }
}

/// An `xs:dateTime`. The fields are as the document has them: nothing checks them against a calendar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DateTime {
    /// The year.
    pub year: i32,
    /// From 1 to 12.
    pub month: u8,
    /// From 1 to 31.
    pub day: u8,
    /// From 0 to 24.
    pub hour: u8,
    /// From 0 to 59.
    pub minute: u8,
    /// From 0 to 60.
    pub second: u8,
    /// The fraction of the second.
    pub nanosecond: u32,
    /// Minutes east of UTC, if the zone is known.
    pub zone: Option<i16>,
}

impl DateTime {
    /// A time in UTC, to the second.
    pub const fn utc(year: i32, month: u8, day: u8, hour: u8, minute: u8, second: u8) -> Self {
        Self { year, month, day, hour, minute, second, nanosecond: 0, zone: Some(0) }
    }
}

impl Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.year < 0 {
            f.write_str("-")?;
        }
        let year = self.year.unsigned_abs();
        if year > 9999 {
            write!(f, "{}", year / 10_000)?;
        }
        // By hand, because six padded integers through `write!` take longer than the rest of a small message.
        let mut text = *b"0000-00-00T00:00:00";
        let pairs =
            [(year / 100 % 100) as u8, (year % 100) as u8, self.month, self.day, self.hour, self.minute, self.second];
        for (place, pair) in [0, 2, 5, 8, 11, 14, 17].into_iter().zip(pairs) {
            text[place] += pair / 10 % 10;
            text[place + 1] += pair % 10;
        }
        f.write_str(core::str::from_utf8(&text).unwrap_or_default())?;
        if self.nanosecond > 0 {
            let (mut fraction, mut width) = (self.nanosecond, 9);
            while fraction % 10 == 0 {
                (fraction, width) = (fraction / 10, width - 1);
            }
            write!(f, ".{fraction:0width$}")?;
        }
        match self.zone {
            None => Ok(()),
            Some(0) => f.write_str("Z"),
            Some(zone) => {
                let (sign, minutes) = (if zone < 0 { '-' } else { '+' }, zone.unsigned_abs());
                write!(f, "{sign}{:02}:{:02}", minutes / 60, minutes % 60)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::string::ToString;

    #[test]
    fn values_display_in_their_schema_form() {
        let time = DateTime { nanosecond: 250_000_000, zone: Some(-90), ..DateTime::utc(-12_345, 6, 7, 8, 9, 10) };
        for (value, text) in [
            (Value::Bytes(b"Hi"), "SGk="),
            (Decimal { digits: -5, scale: 2 }.into(), "-0.05"),
            (Decimal { digits: 12, scale: 0 }.into(), "12"),
            (Decimal { digits: 1, scale: 21 }.into(), "0.000000000000000000001"),
            (Array::Floats(&[0.1, f32::NEG_INFINITY, f32::NAN, 1e30]).into(), "1.0E-1 -INF NaN 1.0E30"),
            (Value::Double(-12.5), "-1.25E1"),
            (Value::Hex(&[0xCA, 0x0E]), "CA0E"),
            (Array::Uuids(&[[0xAB; 16]]).into(), "abababab-abab-abab-abab-abababababab"),
            (DateTime::utc(1999, 6, 30, 0, 0, 0).into(), "1999-06-30T00:00:00Z"),
            (time.into(), "-12345-06-07T08:09:10.25-01:30"),
        ] {
            assert_eq!(value.to_string(), text);
        }
    }
}
