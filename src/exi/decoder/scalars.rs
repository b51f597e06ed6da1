//! Reads truth values, numbers and dates (sections 7.1.2 to 7.1.8).
//!
//! Each comes as a typed value if one holds it exactly, and else as text.

use alloc::string::String;
use core::fmt::Write;

use super::bits::Reader;
use super::body::Body;
use crate::error::error;
use crate::event::{DateTime, Decimal, Value};
use crate::exi::date::{Date, ZONE_BIAS};
use crate::exi::schema::datatype::{Form, SPECIAL_EXPONENT};
use crate::exi::schema::records::Datatype;
use crate::io::parsed::{Parsed, Stop};

type Scalar = Parsed<Option<Value<'static>>>;

/// The number with the digits of `reversed` the other way round, and how many there are: at least one.
fn unreversed(mut reversed: u64) -> (u64, u32) {
    let (mut number, mut digits) = (0, 0);
    while digits == 0 || reversed > 0 {
        (number, digits, reversed) = (number * 10 + reversed % 10, digits + 1, reversed / 10);
    }
    (number, digits)
}

impl Body {
    /// `None` if the value has been appended to `text`.
    pub fn scalar(&mut self, datatype: Datatype, reader: &mut Reader<'_>, text: &mut String) -> Scalar {
        match datatype.form() {
            Form::Boolean => Ok(Some(reader.boolean()?.into())),
            Form::PatternedBoolean => {
                text.push_str(["false", "0", "true", "1"][reader.index(4, "a truth value")? as usize]);
                Ok(None)
            }
            Form::Bounded => {
                let value =
                    datatype.minimum() + i128::from(reader.index(datatype.inner.into(), "an integer of a range")?);
                Ok(i64::try_from(value).inspect_err(|_| _ = write!(text, "{value}")).ok().map(Value::Integer))
            }
            form @ (Form::Integer | Form::Unsigned) => {
                let is_negative = form == Form::Integer && reader.boolean()?;
                if let Some(magnitude) = reader.small_unsigned()? {
                    return Ok(Some(Value::Integer(if is_negative { !(magnitude as i64) } else { magnitude as i64 })));
                }
                reader.natural(&mut self.natural, &self.limits)?;
                self.natural.multiply_add(1, is_negative.into());
                text.push_str(if is_negative { "-" } else { "" });
                self.natural.write_digits(false, text);
                Ok(None)
            }
            Form::Decimal => self.decimal(reader, text),
            Form::Float => float(reader, text),
            Form::Unknown | Form::String | Form::Base64 | Form::Hex | Form::List | Form::Enumeration => {
                let error = error!(Unsupported, "a value is in an application's own datatype representation");
                Err(Stop::Fault(reader.at, error))
            }
            form => self.date(form, reader, text),
        }
    }

    fn digits(&mut self, is_reversed: bool, reader: &mut Reader<'_>, text: &mut String) -> Parsed<()> {
        reader.natural(&mut self.natural, &self.limits)?;
        self.natural.write_digits(is_reversed, text);
        Ok(())
    }

    fn decimal(&mut self, reader: &mut Reader<'_>, text: &mut String) -> Scalar {
        let is_negative = reader.boolean()?;
        let mut ahead = *reader;
        if let Some(whole) = ahead.small_unsigned()?
            && let Some((fraction, scale)) = ahead.small_unsigned()?.map(unreversed)
            && let Ok(digits) = i64::try_from(u128::from(whole) * 10_u128.pow(scale) + u128::from(fraction))
            && (digits != 0 || !is_negative)
        {
            *reader = ahead;
            return Ok(Some(Decimal { digits: if is_negative { -digits } else { digits }, scale: scale as u8 }.into()));
        }
        text.push_str(if is_negative { "-" } else { "" });
        self.digits(false, reader, text)?;
        text.push('.');
        self.digits(true, reader, text).map(|()| None)
    }

    fn date(&mut self, form: Form, reader: &mut Reader<'_>, text: &mut String) -> Scalar {
        let ([has_year, has_month, has_day, has_time], mut date) = (form.components(), Date::default());
        if has_year {
            date.year =
                integer(reader)?.checked_add(2000).ok_or_else(|| reader.fault(format_args!("a year is too large")))?;
        }
        if has_month || has_day {
            let month_day = reader.number(9)?;
            (date.month, date.day) = ((month_day / 32) as u32, (month_day % 32) as u32);
        }
        let mut fraction = None;
        if has_time {
            let time = reader.number(17)? as u32;
            (date.hour, date.minute, date.second) = (time >> 12, time >> 6 & 63, time & 63);
            if reader.boolean()? {
                fraction = Some(*reader);
                reader.natural(&mut self.natural, &self.limits)?;
            }
        }
        if reader.boolean()? {
            let zone = reader.number(11)? as i32 - ZONE_BIAS;
            date.zone = Some((zone / 64, zone % 64));
        }
        if !date.is_in_range(form) {
            return Err(reader.fault(format_args!("a date or time is out of range")));
        }

        let nanosecond = fraction.map_or(Some(0), |mut fraction| {
            let (number, digits) = unreversed(fraction.small_unsigned().ok()??);
            Some(10_u32.pow(9_u32.checked_sub(digits)?) * number as u32)
        });
        if let (Form::DateTime, Ok(year), Some(nanosecond)) = (form, i32::try_from(date.year), nanosecond) {
            let [month, day, hour, minute, second] =
                [date.month, date.day, date.hour, date.minute, date.second].map(|part| part as u8);
            let zone = date.zone.map(|(hours, minutes)| (60 * hours + minutes) as i16);
            return Ok(Some(DateTime { year, month, day, hour, minute, second, nanosecond, zone }.into()));
        }
        date.write(form, text, |text| {
            if fraction.is_some() {
                text.push('.');
                self.natural.write_digits(true, text);
            }
        });
        Ok(None)
    }
}

fn integer(reader: &mut Reader<'_>) -> Parsed<i64> {
    let is_negative = reader.boolean()?;
    let magnitude =
        reader.small_unsigned()?.ok_or_else(|| reader.fault(format_args!("a number has more than 63 bits")))?;
    Ok(if is_negative { !(magnitude as i64) } else { magnitude as i64 })
}

fn float(reader: &mut Reader<'_>, text: &mut String) -> Scalar {
    let (mantissa, exponent) = (integer(reader)?, integer(reader)?);
    let value = match (mantissa, exponent) {
        (1, SPECIAL_EXPONENT) => f64::INFINITY,
        (-1, SPECIAL_EXPONENT) => f64::NEG_INFINITY,
        (_, SPECIAL_EXPONENT) => f64::NAN,
        _ if exponent.unsigned_abs() >= SPECIAL_EXPONENT.unsigned_abs() => {
            return Err(reader.fault(format_args!("the exponent {exponent} is out of range")));
        }
        // Both factors are exact, so the result is rounded once, and fifteen digits always read back from it.
        (-999_999_999_999_999..=999_999_999_999_999, -22..=22) => {
            let power = 10_u128.pow(exponent.unsigned_abs() as u32) as f64;
            if exponent < 0 { mantissa as f64 / power } else { mantissa as f64 * power }
        }
        _ => {
            let _ = write!(text, "{mantissa}E{exponent}");
            return Ok(None);
        }
    };
    Ok(Some(value.into()))
}
