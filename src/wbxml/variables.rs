//! WML variables (WAP-191 sections 10.3 and 14.3.1).

use alloc::string::String;

/// By the number of the extension token.
const CONVERSIONS: [&str; 3] = ["escape", "unesc", "noesc"];
const ESCAPE: u8 = 0;
const NO_ESCAPE: u8 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece<'a> {
    /// It may have a `$` that starts no variable, which WML forbids and people write.
    Text(&'a str),
    /// `$$`.
    Dollar,
    /// The number of the extension token, and the name.
    Variable(u8, &'a str),
}

fn name_length(text: &str) -> usize {
    if text.starts_with(|first: char| first.is_ascii_digit()) {
        return 0;
    }
    text.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count()
}

pub fn is_name(text: &str) -> bool {
    !text.is_empty() && name_length(text) == text.len()
}

/// What the `$` at the start of `text` begins, and its length.
fn reference(text: &str, is_url: bool) -> Option<(Piece<'_>, usize)> {
    let usual = if is_url { ESCAPE } else { NO_ESCAPE };
    let rest = text.strip_prefix('$')?;
    if rest.starts_with('$') {
        return Some((Piece::Dollar, 2));
    }
    let Some(inside) = rest.strip_prefix('(') else {
        let name = &rest[..name_length(rest)];
        return is_name(name).then_some((Piece::Variable(usual, name), 1 + name.len()));
    };
    let (name, mut rest) = inside.split_at(name_length(inside));
    let mut conversion = usual;
    if let Some(after) = rest.strip_prefix(':') {
        let word;
        (word, rest) = after.split_at(name_length(after));
        let is_meant = |full: &&str| word.eq_ignore_ascii_case(full) || word.eq_ignore_ascii_case(&full[..1]);
        conversion = CONVERSIONS.iter().position(is_meant)? as u8;
    }
    let rest = rest.strip_prefix(')').filter(|_| !name.is_empty())?;
    Some((Piece::Variable(conversion, name), text.len() - rest.len()))
}

/// In a URL, a variable that names no conversion is escaped.
pub fn split(mut text: &str, is_url: bool) -> impl Iterator<Item = Piece<'_>> {
    core::iter::from_fn(move || {
        let next = text.match_indices('$').find_map(|(start, _)| Some((start, reference(&text[start..], is_url)?)));
        let (piece, length) = match next {
            Some((0, found)) => found,
            Some((start, _)) => (Piece::Text(&text[..start]), start),
            None if text.is_empty() => return None,
            None => (Piece::Text(text), text.len()),
        };
        text = &text[length..];
        Some(piece)
    })
}

/// How much of `text` means the same whatever comes after it.
pub fn settled_length(text: &str) -> usize {
    let before_tail = text.trim_end_matches(|last: char| last.is_ascii_alphanumeric() || "_(:".contains(last));
    let dollars = before_tail.len() - before_tail.trim_end_matches('$').len();
    if dollars % 2 == 1 { before_tail.len() - 1 } else { text.len() }
}

/// Appends a variable in its full form.
pub fn write(which: u8, name: &str, out: &mut String) {
    out.extend(["$(", name, ":", CONVERSIONS[usize::from(which)], ")"]);
}

/// Looks after the `$` signs in strings on their way into a text that also has variables.
///
/// By the standard each is a dollar sign, but libwbxml and others leave `$(name)` and `$$` in strings as they are.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dollars {
    /// The text ends in a `$` that the next character may pair with.
    is_open: bool,
}

impl Dollars {
    /// Sees to `text[from..]`, which came from a string. Returns how many `$` it left whose meaning is in doubt.
    pub fn after_string(&mut self, text: &mut String, from: usize, are_literal: bool) -> usize {
        if !self.is_open && !text[from..].contains('$') {
            return 0;
        }
        let mut in_doubt = 0;
        if are_literal {
            let doubled = text[from..].replace('$', "$$");
            text.replace_range(from.., &doubled);
        } else {
            for byte in text[from..].bytes() {
                in_doubt += usize::from(self.is_open && (byte.is_ascii_alphabetic() || b"$(_".contains(&byte)));
                self.is_open = byte == b'$' && !self.is_open;
            }
        }
        in_doubt
    }

    /// Comes before a variable or a `$$`, so that a dollar sign does not swallow it.
    pub fn close(&mut self, text: &mut String) {
        if core::mem::take(&mut self.is_open) {
            text.push('$');
        }
    }
}
