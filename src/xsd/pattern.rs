//! The characters that a pattern allows (EXI appendix E; XML Schema part 2, appendix F).

use alloc::string::String;
use alloc::vec::Vec;
use core::iter::Peekable;
use core::str::Chars;

use crate::event::chars::is_char;

const LAST: u32 = char::MAX as u32;

/// Sorted, with gaps between them, and both ends included.
#[derive(Clone, Debug, Default)]
struct Ranges(Vec<(u32, u32)>);

impl Ranges {
    fn new(mut ranges: Vec<(u32, u32)>) -> Self {
        ranges.sort_unstable();
        ranges.dedup_by(|next, last| {
            let touches = next.0 <= last.1 + 1;
            last.1 = if touches { last.1.max(next.1) } else { last.1 };
            touches
        });
        Self(ranges)
    }

    fn complement(self) -> Self {
        let starts = [0].into_iter().chain(self.0.iter().map(|range| range.1 + 1));
        let ends = self.0.iter().map(|range| range.0).chain([LAST + 1]);
        Self(starts.zip(ends).filter(|gap| gap.0 < gap.1).map(|gap| (gap.0, gap.1 - 1)).collect())
    }

    fn without(self, other: Self) -> Self {
        Self::new([self.complement().0, other.0].concat()).complement()
    }
}

fn single(character: char) -> (u32, u32) {
    (character.into(), character.into())
}

/// After a backslash. `\s` is added at once. `None` is an escape that rules a restricted set out.
fn escape(rest: &mut Peekable<Chars<'_>>, ranges: &mut Vec<(u32, u32)>) -> Option<Option<char>> {
    match rest.next()? {
        's' => ranges.extend([' ', '\t', '\n', '\r'].map(single)),
        'n' => return Some(Some('\n')),
        'r' => return Some(Some('\r')),
        't' => return Some(Some('\t')),
        other => return (!other.is_ascii_alphabetic()).then_some(Some(other)),
    }
    Some(None)
}

/// After a `[`. Each group but the last has the next taken away from it.
fn class(rest: &mut Peekable<Chars<'_>>) -> Option<Ranges> {
    let mut groups = Vec::new();
    loop {
        let (is_negated, mut ranges) = (rest.next_if_eq(&'^').is_some(), Vec::new());
        let is_last = loop {
            let first = match rest.next()? {
                ']' => break true,
                '-' if rest.next_if_eq(&'[').is_some() => break false,
                '\\' => escape(rest, &mut ranges)?,
                character => Some(character),
            };
            let (Some(first), mut ahead) = (first, rest.clone()) else { continue };
            let last = if ahead.next() == Some('-') && !matches!(ahead.next(), Some('[' | ']')) {
                rest.nth(1).and_then(|last| if last == '\\' { escape(rest, &mut ranges)? } else { Some(last) })?
            } else {
                first
            };
            ranges.push((first.into(), last.max(first).into()));
        };
        groups.push(if is_negated { Ranges::new(ranges).complement() } else { Ranges::new(ranges) });
        if is_last || groups.len() > 32 {
            (1..groups.len()).try_for_each(|_| rest.next_if_eq(&']').map(drop))?;
            return groups.into_iter().rev().reduce(|inner, outer| outer.without(inner));
        }
    }
}

/// The restricted set for these patterns, in order, if they have one (EXI section 7.1.10.1).
pub fn characters<'a>(patterns: impl Iterator<Item = &'a str>) -> Option<String> {
    let mut ranges = Vec::new();
    for pattern in patterns {
        let rest = &mut pattern.chars().peekable();
        while let Some(character) = rest.next() {
            match character {
                '(' | ')' | '|' | '?' | '*' | '+' => {}
                '{' => _ = rest.find(|&character| character == '}')?,
                '.' => return None,
                '[' => ranges.extend(class(rest)?.0),
                '\\' => {
                    let character = escape(rest, &mut ranges)?;
                    ranges.extend(character.map(single));
                }
                character => ranges.push(single(character)),
            }
        }
    }
    let codes = Ranges::new(ranges).0.into_iter().flat_map(|range| range.0..=range.1);
    let set: Vec<char> = codes.filter_map(char::from_u32).filter(|&character| is_char(character)).take(256).collect();
    (set.len() < 256 && set.last().is_none_or(|&last| last <= '\u{FFFF}')).then(|| set.into_iter().collect())
}

#[cfg(test)]
mod tests {
    #[test]
    fn sets_follow_appendix_e() {
        for (pattern, set) in [
            (r"(x|[a-c]{2,3})\.?", Some(".abcx")),
            (r"[a-f-[b-e-[c]]][+\-]\s", Some("\t\n\r +-acf")),
            (r"[-a][b-]", Some("-ab")),
            ("[^a]", None),
            (r"\d", None),
            ("a.", None),
            ("\u{10000}", None),
        ] {
            assert_eq!(super::characters([pattern].into_iter()).as_deref(), set, "{pattern}");
        }
    }
}
