//! Numbers and dates as opaque data.

use core::ops::Deref;

use crate::dict::tables::Kind;
use crate::event::{DateTime, Value};

/// A few bytes, with no allocation.
#[derive(Clone, Copy, Debug)]
pub struct Short {
    bytes: [u8; 16],
    length: usize,
}

impl FromIterator<u8> for Short {
    fn from_iter<I: IntoIterator<Item = u8>>(source: I) -> Self {
        let mut bytes = [0; 16];
        let length = bytes.iter_mut().zip(source).map(|(slot, byte)| *slot = byte).count();
        Self { bytes, length }
    }
}

impl Deref for Short {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes[..self.length]
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Unpacked {
    Integer(i64),
    DateTime(DateTime),
    /// A Wireless Village time, whose zone letter no `xs:dateTime` has.
    Text(Short),
}

impl Unpacked {
    pub fn value(&self) -> Value<'_> {
        match self {
            Self::Integer(integer) => Value::Integer(*integer),
            Self::DateTime(time) => Value::DateTime(*time),
            Self::Text(text) => Value::Text(core::str::from_utf8(text).unwrap_or_default()),
        }
    }
}

impl Kind {
    /// Whether [`pack`] and [`unpack`] have a use for it.
    #[inline]
    pub fn is_packed(self) -> bool {
        matches!(self, Self::Integer | Self::IntegerIfOpaque | Self::BcdDatetime | Self::WvDatetime)
    }
}

/// The opaque data for `text`, and whether that unpacks to the very same text. `None` if it has to be a string.
pub fn pack(kind: Kind, text: &str) -> Option<(Short, bool)> {
    let trimmed = text.trim_ascii();
    let (bytes, is_exact) = match kind {
        Kind::Integer | Kind::IntegerIfOpaque => pack_integer(trimmed),
        Kind::BcdDatetime => pack_bcd(trimmed.as_bytes()).map(|bytes| (bytes, true)),
        Kind::WvDatetime => pack_wv(trimmed.as_bytes()),
        _ => None,
    }?;
    Some((bytes, is_exact && trimmed.len() == text.len()))
}

/// Whether a string that holds `text` would come back otherwise if it were packed.
pub fn would_respell(kind: Kind, text: &str) -> bool {
    kind != Kind::IntegerIfOpaque && pack(kind, text).is_some_and(|(_, is_exact)| !is_exact)
}

pub fn unpack(kind: Kind, bytes: &[u8]) -> Option<Unpacked> {
    match kind {
        Kind::Integer | Kind::IntegerIfOpaque if bytes.len() <= 4 => {
            Some(Unpacked::Integer(bytes.iter().fold(0, |value, &byte| value << 8 | i64::from(byte))))
        }
        Kind::BcdDatetime => unpack_bcd(bytes).map(Unpacked::DateTime),
        Kind::WvDatetime => unpack_wv(bytes.try_into().ok()?).map(Unpacked::Text),
        _ => None,
    }
}

/// Big-endian, with no leading zero bytes. Peers read no more than four.
fn pack_integer(text: &str) -> Option<(Short, bool)> {
    let (digits, radix) = text.strip_prefix("0x").or(text.strip_prefix("0X")).map_or((text, 10), |hex| (hex, 16));
    let value = u32::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))?;
    Some((
        value.to_be_bytes().into_iter().skip_while(|&byte| byte == 0).collect(),
        text == "0" || !text.starts_with('0'),
    ))
}

/// WAP-167 section 8.2.2: the digits two to a byte, without trailing zero bytes.
fn pack_bcd(text: &[u8]) -> Option<Short> {
    const FORM: &[u8; 20] = b"0000-00-00T00:00:00Z";
    const SPREAD: &[u8; 20] = &[9, 9, 9, 9, 0, 9, 9, 0, 9, 9, 0, 9, 9, 0, 9, 9, 0, 9, 9, 0];
    let text: &[u8; 20] = text.try_into().ok()?;
    if !(0..20).fold(true, |fits, at| fits & (text[at].wrapping_sub(FORM[at]) <= SPREAD[at])) {
        return None;
    }
    let mut bytes = [0; 16];
    for (pair, at) in bytes.iter_mut().zip([0, 2, 5, 8, 11, 14, 17]) {
        *pair = text[at] << 4 | text[at + 1] & 0x0F;
    }
    let length = bytes.len() - u128::from_le_bytes(bytes).leading_zeros() as usize / 8;
    (length > 0).then_some(Short { bytes, length })
}

fn unpack_bcd(bytes: &[u8]) -> Option<DateTime> {
    let (mut pairs, mut is_zero) = ([0; 7], true);
    for (pair, byte) in pairs.get_mut(..bytes.len())?.iter_mut().zip(bytes) {
        *pair = Some((byte >> 4) * 10 + (byte & 0x0F)).filter(|&pair| pair < 100 && byte & 0x0F < 10)?;
        is_zero &= *byte == 0;
    }
    let [century, year, month, day, hour, minute, second] = pairs;
    (!is_zero).then_some(DateTime::utc(i32::from(century) * 100 + i32::from(year), month, day, hour, minute, second))
}

/// The bits and the digits of year, month, day, hour, minute and second. Two zero bits come first.
const WV_FIELDS: [(u32, u32); 6] = [(12, 4), (4, 2), (5, 2), (5, 2), (6, 2), (6, 2)];

/// `YYYYMMDDThhmm`, perhaps `ss`, and a zone letter. A time with no zone stays a string: it would come back as UTC.
fn pack_wv(text: &[u8]) -> Option<(Short, bool)> {
    let (date, [b'T', time @ .., zone @ b'A'..=b'Z']) = text.split_at_checked(8)? else { return None };
    let mut digits = date.iter().chain(time).chain(b"00").map(|&byte| char::from(byte).to_digit(10));
    let mut packed = 0;
    for (bits, width) in WV_FIELDS {
        let field = (0..width).try_fold(0, |value, _| Some(value * 10 + digits.next()??))?;
        packed = packed << bits | u64::from(Some(field).filter(|field| field >> bits == 0)?);
    }
    let is_exact = time.len() == 4 || !time.ends_with(b"00");
    let is_wanted = matches!(time.len(), 4 | 6) && (is_exact || *zone != b'Z');
    is_wanted.then(|| ((packed << 8 | u64::from(*zone)).to_be_bytes().into_iter().skip(2).collect(), is_exact))
}

/// As libwbxml does, it leaves out zero seconds and takes no zone for UTC.
fn unpack_wv(&[first, second, third, fourth, fifth, zone]: &[u8; 6]) -> Option<Short> {
    let packed = u64::from_be_bytes([0, 0, 0, first, second, third, fourth, fifth]);
    let zone = if zone == 0 { b'Z' } else { zone };
    if packed >> 38 != 0 || !zone.is_ascii_uppercase() {
        return None;
    }
    let mut shift = 38;
    let fields = WV_FIELDS.into_iter().take(if packed & 63 == 0 { 5 } else { 6 }).enumerate().flat_map(
        |(index, (bits, width))| {
            shift -= bits;
            let field = packed >> shift & ((1 << bits) - 1);
            let digits = (0..width).rev().map(move |place| b'0' + (field / 10_u64.pow(place) % 10) as u8);
            (index == 3).then_some(b'T').into_iter().chain(digits)
        },
    );
    Some(fields.chain([zone]).collect())
}
