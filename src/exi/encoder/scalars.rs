//! Parses and writes truth values, numbers, binary data and dates (sections 7.1.1 to 7.1.8).
//!
//! Each is written in the form that Canonical EXI asks for (its section 4.5), and exactly or not at all.

use super::body::Body;
use crate::error::Result;
use crate::exi::date::{Date, ZONE_BIAS};
use crate::exi::schema::datatype::{Form, SPECIAL_EXPONENT};
use crate::exi::schema::records::Datatype;
use crate::io::base64;

/// Its number in section 7.1.2: from 2 on it is true.
pub fn boolean(text: &str) -> Option<u64> {
    ["false", "0", "true", "1"].iter().position(|&spelling| spelling == text).map(|index| index as u64)
}

/// Whether it is negative, and its digits before and after the point, without the zeros that mean nothing.
pub fn decimal(text: &str) -> Option<(bool, &str, &str)> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let is_number =
        whole.len() + fraction.len() > 0 && whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
    let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
    is_number.then_some((text.starts_with('-') && whole.len() + fraction.len() > 0, whole, fraction))
}

/// The mantissa and the exponent.
pub fn float(text: &str) -> Option<(i64, i64)> {
    let (number, exponent) = match text {
        "INF" => return Some((1, SPECIAL_EXPONENT)),
        "-INF" => return Some((-1, SPECIAL_EXPONENT)),
        "NaN" => return Some((0, SPECIAL_EXPONENT)),
        _ => text.split_once(['e', 'E']).unwrap_or((text, "0")),
    };
    let ((is_negative, whole, fraction), exponent) = (decimal(number)?, exponent.parse::<i32>().ok()?);
    let digits = if fraction.is_empty() { whole.trim_end_matches('0') } else { whole };
    let exponent = i64::from(exponent) + (whole.len() - digits.len()) as i64 - fraction.len() as i64;
    // Counted downwards, to reach -2^63.
    let negated = digits
        .bytes()
        .chain(fraction.bytes())
        .try_fold(0_i64, |sum, digit| sum.checked_mul(10)?.checked_sub((digit - b'0').into()))?;
    let (mantissa, exponent) =
        (if is_negative { negated } else { negated.checked_neg()? }, if negated == 0 { 0 } else { exponent });
    (exponent.abs() < -SPECIAL_EXPONENT).then_some((mantissa, exponent))
}

impl Body {
    /// False if `text` is not a value of the datatype.
    pub fn scalar(&mut self, datatype: Datatype, text: &str) -> Result<bool> {
        match datatype.form() {
            Form::Boolean => Ok(boolean(text).map(|index| self.writer.boolean(index >= 2)).is_some()),
            Form::PatternedBoolean => Ok(boolean(text).map(|index| self.writer.number(index, 2)).is_some()),
            Form::Integer | Form::Unsigned | Form::Bounded => self.integer(datatype, text),
            Form::Decimal => decimal(text).map_or(Ok(false), |(is_negative, whole, fraction)| {
                self.writer.boolean(is_negative);
                self.digits(whole.bytes(), false)?;
                self.digits(fraction.bytes().rev(), false).map(|()| true)
            }),
            Form::Float => Ok(float(text)
                .map(|(mantissa, exponent)| [mantissa, exponent].map(|part| self.writer.integer(part)))
                .is_some()),
            form @ (Form::Base64 | Form::Hex) => Ok(self.binary(form, text).is_some()),
            Form::String | Form::List | Form::Enumeration | Form::Unknown => Ok(false),
            form => self.date(form, text),
        }
    }

    #[cfg_attr(fast, inline(always))]
    pub fn small_integer(&mut self, datatype: Datatype, number: i64) -> bool {
        match datatype.form() {
            Form::Bounded => return self.bounded(datatype, number.into()),
            Form::Unsigned if number < 0 => return false,
            Form::Unsigned => self.writer.unsigned(number as u64),
            _ => self.writer.integer(number),
        }
        true
    }

    #[cfg_attr(fast, inline(always))]
    fn bounded(&mut self, datatype: Datatype, number: i128) -> bool {
        let offset =
            number.checked_sub(datatype.minimum()).filter(|offset| (0..datatype.inner.into()).contains(offset));
        offset.map(|offset| self.writer.index(offset as u64, datatype.inner.into())).is_some()
    }

    fn integer(&mut self, datatype: Datatype, text: &str) -> Result<bool> {
        if let Ok(number) = text.parse() {
            return Ok(self.small_integer(datatype, number));
        }
        match (decimal(text).filter(|_| !text.contains('.')), datatype.form()) {
            (_, Form::Bounded) => Ok(text.parse().is_ok_and(|number| self.bounded(datatype, number))),
            (None, _) | (Some((true, ..)), Form::Unsigned) => Ok(false),
            (Some((is_negative, digits, _)), form) => {
                if form == Form::Integer {
                    self.writer.boolean(is_negative);
                }
                self.digits(digits.bytes(), is_negative).map(|()| true)
            }
        }
    }

    fn digits(&mut self, digits: impl ExactSizeIterator<Item = u8>, minus_one: bool) -> Result<()> {
        if digits.len() <= 18 {
            self.writer
                .unsigned(digits.fold(0, |sum, digit| sum * 10 + u64::from(digit - b'0')) - u64::from(minus_one));
            return Ok(());
        }
        self.limits.check_number(digits.len())?;
        self.natural.set_digits(digits);
        if minus_one {
            self.natural.decrement();
        }
        self.writer.natural(&self.natural);
        Ok(())
    }

    fn binary(&mut self, form: Form, text: &str) -> Option<()> {
        self.binary.clear();
        if form == Form::Hex {
            let (pairs, []) = text.as_bytes().as_chunks() else { return None };
            for &[high, low] in pairs {
                self.binary.push((char::from(high).to_digit(16)? << 4 | char::from(low).to_digit(16)?) as u8);
            }
        } else if !base64::decode_exact(text, &mut self.binary) {
            // Only white space may be added: other leniency would change the value's text in silence.
            self.binary.clear();
            base64::decode(text, &mut self.binary).ok()?;
            let digits = text.bytes().filter(|byte| !byte.is_ascii_whitespace());
            let padding = digits.clone().skip_while(|&byte| byte != b'=').count();
            (digits.count() == self.binary.len().div_ceil(3) * 4 && padding == (3 - self.binary.len() % 3) % 3)
                .then_some(())?;
        }
        self.writer.unsigned(self.binary.len() as u64);
        self.writer.octets(&self.binary);
        Some(())
    }

    fn date(&mut self, form: Form, text: &str) -> Result<bool> {
        let Some((mut date, fraction)) = Date::parse(form, text) else { return Ok(false) };
        if self.is_canonical() || self.policy.utc_time {
            date.normalise(form, self.policy.utc_time);
        }
        let [has_year, has_month, has_day, has_time] = form.components();
        if has_year {
            self.writer.integer(date.year - 2000);
        }
        if has_month || has_day {
            self.writer.number((date.month * 32 + date.day).into(), 9);
        }
        if has_time {
            self.writer.number(((date.hour * 64 + date.minute) * 64 + date.second).into(), 17);
            self.writer.boolean(!fraction.is_empty());
            if !fraction.is_empty() {
                self.digits(fraction.bytes().rev(), false)?;
            }
        }
        self.writer.boolean(date.zone.is_some());
        if let Some((hours, minutes)) = date.zone {
            self.writer.number((hours * 64 + minutes + ZONE_BIAS) as u64, 11);
        }
        Ok(true)
    }
}
