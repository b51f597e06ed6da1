//! What a datatype record says, and which representation the options give it (section 7).

use alloc::vec::Vec;

use super::records::{Datatype, NONE};
use super::{Tables, XSD_NAMESPACE};
use crate::event::Name;

pub const EXI_NAMESPACE: &str = "http://www.w3.org/2009/exi";

/// Every schema starts with these two datatypes, and then those for [`LEXICAL_SETS`].
pub const UNTYPED: u32 = 0;
pub const UNKNOWN: u32 = 1;
/// Table 7-2.
pub const LEXICAL_SETS: [&str; 7] = [
    "\t\n\r +/0123456789=ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz",
    "\t\n\r 0123456789ABCDEFabcdef",
    "\t\n\r 01aeflrstu",
    "\t\n\r +-.0123456789",
    "\t\n\r +-.0123456789EFINae",
    "\t\n\r +-0123456789",
    "\t\n\r +-.0123456789:TZ",
];
pub const LEXICAL_BOOLEAN: u32 = 4;
/// Section 7.1.4: the exponent of infinities and NaN. All others are nearer to zero.
pub const SPECIAL_EXPONENT: i64 = -(1 << 14);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Form {
    String,
    Base64,
    Hex,
    Boolean,
    PatternedBoolean,
    Decimal,
    Float,
    Integer,
    Unsigned,
    Bounded,
    List,
    Enumeration,
    DateTime,
    Time,
    Date,
    YearMonth,
    Year,
    MonthDay,
    Day,
    Month,
    /// An application's own representation.
    Unknown,
}

impl Form {
    #[cfg_attr(fast, inline(always))]
    const fn from_number(number: u8) -> Self {
        use Form::*;
        match number {
            0 => String,
            1 => Base64,
            2 => Hex,
            3 => Boolean,
            4 => PatternedBoolean,
            5 => Decimal,
            6 => Float,
            7 => Integer,
            8 => Unsigned,
            9 => Bounded,
            10 => List,
            11 => Enumeration,
            12 => DateTime,
            13 => Time,
            14 => Date,
            15 => YearMonth,
            16 => Year,
            17 => MonthDay,
            18 => Day,
            19 => Month,
            _ => Unknown,
        }
    }

    /// The datatype identifier of table 7-1, which is also the name of a built-in type.
    pub const fn identifier(self) -> Option<&'static str> {
        use Form::*;
        Some(match self {
            String => "string",
            Base64 => "base64Binary",
            Hex => "hexBinary",
            Boolean | PatternedBoolean => "boolean",
            Decimal => "decimal",
            Float => "double",
            Integer | Unsigned | Bounded => "integer",
            DateTime => "dateTime",
            Time => "time",
            Date => "date",
            YearMonth => "gYearMonth",
            Year => "gYear",
            MonthDay => "gMonthDay",
            Day => "gDay",
            Month => "gMonth",
            List | Enumeration | Unknown => return None,
        })
    }

    pub fn all() -> impl Iterator<Item = Self> {
        (0..=Self::Unknown as u8).map(Self::from_number)
    }

    /// Table 7-4: whether a date has a year, a month, a day and a time.
    pub const fn components(self) -> [bool; 4] {
        use Form::*;
        [
            matches!(self, DateTime | Date | YearMonth | Year),
            matches!(self, DateTime | Date | YearMonth | MonthDay | Month),
            matches!(self, DateTime | Date | MonthDay | Day),
            matches!(self, DateTime | Time),
        ]
    }
}

/// The `whiteSpace` facet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    Preserve,
    Replace,
    Collapse,
}

impl Datatype {
    /// Marks a type that table 7-1 names, so that a mapping of its ancestors does not reach it.
    const ASSOCIATED: u32 = 1 << 16;

    pub fn new(form: Form, spacing: Spacing, base: u32, is_associated: bool) -> Self {
        let traits = form as u32 | (spacing as u32) << 8 | if is_associated { Self::ASSOCIATED } else { 0 };
        Self { traits, base, ..Self::default() }
    }

    #[cfg_attr(fast, inline(always))]
    pub const fn form(self) -> Form {
        Form::from_number(self.traits as u8)
    }

    #[cfg_attr(fast, inline(always))]
    pub const fn spacing(self) -> Spacing {
        match (self.traits >> 8) as u8 {
            0 => Spacing::Preserve,
            1 => Spacing::Replace,
            _ => Spacing::Collapse,
        }
    }

    #[cfg_attr(fast, inline(always))]
    pub const fn minimum(self) -> i128 {
        let high = (self.minimum_3 as i128) << 96 | (self.minimum_2 as i128) << 64;
        high | (self.minimum_1 as i128) << 32 | self.minimum_0 as i128
    }

    /// The integer representation for these bounds (section 7.1.5).
    pub fn with_bounds(mut self, min: Option<i128>, max: Option<i128>) -> Self {
        let span = min.zip(max).and_then(|(min, max)| max.checked_sub(min)).filter(|span| (0..4096).contains(span));
        let form = match (span, min) {
            (Some(_), _) => Form::Bounded,
            (_, Some(0..)) => Form::Unsigned,
            _ => Form::Integer,
        };
        let min = min.filter(|_| span.is_some()).unwrap_or(0);
        [self.minimum_0, self.minimum_1, self.minimum_2, self.minimum_3] = [0, 32, 64, 96].map(|at| (min >> at) as u32);
        Self { traits: self.traits & !0xFF | form as u32, inner: span.map_or(0, |span| span as u32 + 1), ..self }
    }
}

/// For each datatype, the one whose representation it takes. Empty if each has its own.
#[derive(Debug, Default)]
pub struct Representations(Vec<u32>);

impl Representations {
    #[cfg_attr(fast, inline(always))]
    pub fn of(&self, datatype: u32) -> u32 {
        self.0.get(datatype as usize).copied().unwrap_or(datatype)
    }

    pub fn new(schema: &Tables, is_lexical: bool, map: &[(Name, Name)]) -> Self {
        if !crate::exi::IS_WHOLE {
            return Self::default();
        }
        let mapped = if schema.is_informed && !map.is_empty() { Self::mapped(schema, map) } else { Self::default() };
        if !schema.is_informed || !is_lexical {
            return mapped;
        }
        // Section 5.4 gives a map no effect here, but EXIficient and OpenEXI both let it choose the set of characters.
        Self((0..schema.datatypes.count()).map(|index| mapped.lexical(schema, index)).collect())
    }

    fn mapped(schema: &Tables, map: &[(Name, Name)]) -> Self {
        let all = 0..schema.datatypes.count();
        let simple_type = |uri, local| Some(schema.locals.get(schema.find(uri, local)?).datatype);
        // For each datatype, its closest mapped ancestor and what that is mapped to (section 7.4).
        let mut mapped: Vec<Option<(u32, u32)>> = all.clone().map(|_| None).collect();
        for (from, to) in map {
            let is_built_in =
                to.namespace() == EXI_NAMESPACE && Form::all().any(|form| form.identifier() == Some(to.local()));
            let to = simple_type(XSD_NAMESPACE, to.local()).filter(|&to| is_built_in && to != NONE).unwrap_or(UNKNOWN);
            if let Some(from) = simple_type(from.namespace(), from.local()).filter(|&from| from != NONE) {
                mapped[from as usize] = Some((from, to));
            }
        }
        let representation = |index: u32| {
            let own = schema.datatypes.get(index);
            if mapped[index as usize].is_none() && own.traits & Datatype::ASSOCIATED == 0 {
                mapped[index as usize] = mapped.get(own.base as usize).copied().flatten();
            }
            let Some((ancestor, to)) = mapped[index as usize] else { return index };
            let [ancestor, form] = [ancestor, to].map(|datatype| schema.datatypes.get(datatype).form());
            match own.form() {
                Form::Enumeration if ancestor != Form::Enumeration => index,
                // Facets still count within one representation.
                own if own.identifier().is_some() && own.identifier() == form.identifier() => index,
                _ if matches!(form, Form::List | Form::Enumeration) => UNKNOWN,
                _ => to,
            }
        };
        Self(all.map(representation).collect())
    }

    fn lexical(&self, schema: &Tables, index: u32) -> u32 {
        use Form::*;
        let datatype = schema.datatypes.get(self.of(index));
        match datatype.form() {
            List | Enumeration => self.lexical(schema, datatype.inner),
            String | Unknown => UNTYPED,
            Base64 => 2,
            Hex => 3,
            Boolean | PatternedBoolean => LEXICAL_BOOLEAN,
            Decimal => 5,
            Float => 6,
            Integer | Unsigned | Bounded => 7,
            DateTime | Time | Date | YearMonth | Year | MonthDay | Day | Month => 8,
        }
    }
}
