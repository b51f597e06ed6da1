//! The components of dates and times, and their text (section 7.1.8; XML Schema part 2, sections 3.2.7 to 3.2.14).

use alloc::string::String;
use core::fmt::Write;

use super::schema::datatype::Form;

/// Added to a zone's hours × 64 + minutes.
pub const ZONE_BIAS: i32 = 14 * 64;

/// The components that a form lacks are zero. The fraction of the second is kept apart, as digits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Date {
    pub year: i64,
    pub month: u32,
    pub day: u32,
    pub hour: u32,
    pub minute: u32,
    pub second: u32,
    /// Hours and minutes, both with the sign.
    pub zone: Option<(i32, i32)>,
}

fn take_digits<'a>(text: &mut &'a str) -> &'a str {
    let digits;
    (digits, *text) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    digits
}

/// Two digits after `lead`.
fn take_pair(lead: &str, text: &mut &str) -> Option<u32> {
    *text = text.strip_prefix(lead)?;
    Some(take_digits(text)).filter(|digits| digits.len() == 2)?.parse().ok()
}

impl Date {
    pub fn is_in_range(&self, form: Form) -> bool {
        let [_, has_month, has_day, _] = form.components();
        (!has_month || (1..=12).contains(&self.month))
            && (!has_day || (1..=31).contains(&self.day))
            && (self.hour < 24 || (self.hour, self.minute, self.second) == (24, 0, 0))
            && self.minute < 60
            && self.second <= 60
            && self.zone.is_none_or(|(hours, minutes)| minutes.abs() < 60 && (60 * hours + minutes).abs() <= 14 * 60)
    }

    /// Also returns the digits of the fraction, without zeros at their end.
    pub fn parse(form: Form, mut text: &str) -> Option<(Self, &str)> {
        let ([has_year, has_month, has_day, has_time], mut date, mut fraction) =
            (form.components(), Self::default(), "");
        let text = &mut text;
        if has_year {
            let sign = text.strip_prefix('-').map(|rest| *text = rest).map_or(1, |()| -1);
            date.year = sign
                * Some(take_digits(text)).filter(|digits| (4..=18).contains(&digits.len()))?.parse::<i64>().ok()?;
        }
        if has_month {
            date.month = take_pair(if has_year { "-" } else { "--" }, text)?;
            // The first edition of XML Schema had `--12--`.
            *text = text.strip_prefix("--").filter(|_| form == Form::Month).unwrap_or(text);
        }
        if has_day {
            date.day = take_pair(if has_month { "-" } else { "---" }, text)?;
        }
        if has_time {
            date.hour = take_pair(if has_day { "T" } else { "" }, text)?;
            (date.minute, date.second) = (take_pair(":", text)?, take_pair(":", text)?);
            if let Some(rest) = text.strip_prefix('.') {
                *text = rest;
                fraction = Some(take_digits(text)).filter(|digits| !digits.is_empty())?.trim_end_matches('0');
            }
        }
        if let Some(rest) = text.strip_prefix('Z') {
            (*text, date.zone) = (rest, Some((0, 0)));
        } else if !text.is_empty() {
            let (lead, sign) = if text.starts_with('-') { ("-", -1) } else { ("+", 1) };
            date.zone = Some((sign * take_pair(lead, text)? as i32, sign * take_pair(":", text)? as i32));
        }
        (text.is_empty() && date.is_in_range(form)).then_some((date, fraction))
    }

    pub fn write(&self, form: Form, text: &mut String, fraction: impl FnOnce(&mut String)) {
        let [has_year, has_month, has_day, has_time] = form.components();
        if has_year {
            let _ = write!(text, "{}{:04}", if self.year < 0 { "-" } else { "" }, self.year.unsigned_abs());
        }
        if has_month {
            let _ = write!(text, "{}{:02}", if has_year { "-" } else { "--" }, self.month);
        }
        if has_day {
            let _ = write!(text, "{}{:02}", if has_month { "-" } else { "---" }, self.day);
        }
        if has_time {
            let _ = write!(
                text,
                "{}{:02}:{:02}:{:02}",
                if has_day { "T" } else { "" },
                self.hour,
                self.minute,
                self.second
            );
            fraction(text);
        }
        match self.zone {
            None => {}
            Some((0, 0)) => text.push('Z'),
            Some((hours, minutes)) => {
                let sign = if hours.min(minutes) < 0 { '-' } else { '+' };
                let _ = write!(text, "{sign}{:02}:{:02}", hours.abs(), minutes.abs());
            }
        }
    }

    fn days_in_month(&self) -> u32 {
        match self.month {
            2 if self.year % 4 == 0 && (self.year % 100 != 0 || self.year % 400 == 0) => 29,
            2 => 28,
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        }
    }

    /// Canonical EXI, section 4.5.5: no hour is 24, and if asked a time with a zone is in UTC.
    pub fn normalise(&mut self, form: Form, to_utc: bool) {
        let [_, _, has_day, true] = form.components() else { return };
        let shift = self
            .zone
            .as_mut()
            .filter(|_| to_utc)
            .map(core::mem::take)
            .map_or(0, |(hours, minutes)| 60 * hours + minutes);
        let minutes = (60 * self.hour + self.minute) as i32 - shift;
        (self.hour, self.minute) = (minutes.rem_euclid(1440) as u32 / 60, minutes.rem_euclid(60) as u32);
        if has_day && minutes >= 1440 {
            self.day += 1;
            if self.day > self.days_in_month() {
                (self.year, self.month, self.day) = (self.year + i64::from(self.month / 12), self.month % 12 + 1, 1);
            }
        } else if has_day && minutes < 0 {
            self.day -= 1;
            if self.day == 0 {
                (self.year, self.month) =
                    if self.month == 1 { (self.year - 1, 12) } else { (self.year, self.month - 1) };
                self.day = self.days_in_month();
            }
        }
    }
}
