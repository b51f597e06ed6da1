//! The small productions of XML 1.0 that the document and its DTD share.

use alloc::string::String;

use crate::error::Quoted;
use crate::event::chars;
use crate::event::stored::Span;
use crate::io::parsed::{Parsed, Stop, fault};
use crate::io::scan;

/// Follows every text that is parsed. XML cannot hold a NUL, so every scan stops here without a check of its own.
pub const PADDING: &str = crate::io::padded::PADDING;

/// Production 67.
#[derive(Clone, Copy, Debug)]
pub enum Reference<'a> {
    Character(char),
    Entity(&'a str),
}

/// A place in a text that ends in [`PADDING`].
#[derive(Clone, Copy, Debug)]
pub struct Cursor<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl<'a> Cursor<'a> {
    #[cfg_attr(fast, inline(always))]
    pub fn bytes(&self) -> &'a [u8] {
        self.text.as_bytes()
    }

    /// The next byte, or zero at the end.
    #[cfg_attr(fast, inline(always))]
    pub fn peek(&self) -> u8 {
        self.byte(self.at)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn byte(&self, index: usize) -> u8 {
        self.bytes().get(index).copied().unwrap_or(0)
    }

    #[cfg_attr(fast, inline(always))]
    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == byte;
        self.at += usize::from(found);
        found
    }

    /// Says that `wanted` should stand here, or that the text has run out.
    #[cold]
    pub fn expected(&self, wanted: &str) -> Stop {
        let rest = self.text.get(self.at..).unwrap_or_default();
        match rest.chars().next() {
            None | Some('\0') => Stop::Incomplete,
            Some(found) => {
                fault(self.at, format_args!("expected {wanted}, found {}", Quoted(&rest[..found.len_utf8()])))
            }
        }
    }

    /// Takes `literal`, which is ASCII. `wanted` describes it.
    #[cfg_attr(fast, inline(always))]
    pub fn expect(&mut self, literal: &str, wanted: &str) -> Parsed<()> {
        if self.starts_with(literal) {
            self.at += literal.len();
            return Ok(());
        }
        self.mismatch(literal, wanted)
    }

    #[cfg_attr(fast, inline(always))]
    fn starts_with(&self, literal: &str) -> bool {
        self.bytes().get(self.at..).is_some_and(|rest| rest.starts_with(literal.as_bytes()))
    }

    /// Stops at the first byte that is not that of `literal`, which may be the end of the text.
    #[cold]
    fn mismatch(&mut self, literal: &str, wanted: &str) -> Parsed<()> {
        if literal.bytes().all(|byte| self.eat(byte)) { Ok(()) } else { Err(self.expected(wanted)) }
    }

    /// Whether `literal` comes next. It is incomplete if the text ends before that is known.
    pub fn sees(&self, literal: &str) -> Parsed<bool> {
        let mut ahead = *self;
        match literal.bytes().all(|byte| ahead.eat(byte)) {
            false if ahead.peek() == 0 => Err(Stop::Incomplete),
            found => Ok(found),
        }
    }

    /// Returns whether there was any.
    #[cfg_attr(fast, inline(always))]
    pub fn skip_space(&mut self) -> bool {
        let start = self.at;
        if chars::is_space(self.peek()) {
            self.at += 1;
            if chars::is_space(self.peek()) {
                self.at = scan::find_padded(self.bytes(), self.at, |block| !chars::spaces(block));
            }
        }
        self.at > start
    }

    pub fn require_space(&mut self) -> Parsed<()> {
        if self.skip_space() { Ok(()) } else { Err(self.expected("white space")) }
    }

    /// Production 25, `Eq`.
    #[cfg_attr(fast, inline(always))]
    pub fn equals(&mut self) -> Parsed<()> {
        if !self.eat(b'=') {
            self.skip_space();
            self.expect("=", "`=`")?;
        }
        self.skip_space();
        Ok(())
    }

    /// Production 7, `Nmtoken`.
    #[inline]
    pub fn name_token(&mut self) -> Parsed<&'a str> {
        let rest = &self.text[self.at..];
        let ascii = rest.bytes().position(|byte| !byte.is_ascii_alphanumeric()).unwrap_or(0);
        let length = ascii + rest[ascii..].find(|character| !chars::is_name_char(character)).unwrap_or(0);
        self.at += length;
        if length == 0 || self.peek() == 0 { Err(self.expected("a name")) } else { Ok(&rest[..length]) }
    }

    /// Production 5, `Name`.
    #[inline]
    pub fn name(&mut self) -> Parsed<&'a str> {
        if self.text[self.at..].starts_with(chars::is_name_start) {
            self.name_token()
        } else {
            Err(self.expected("a name"))
        }
    }

    /// The name of an entity, notation or target, which has no colon (Namespaces in XML, section 7).
    #[inline]
    pub fn plain_name(&mut self) -> Parsed<&'a str> {
        let (start, name) = (self.at, self.name()?);
        if name.bytes().any(|byte| byte == b':') {
            return Err(fault(start, format_args!("the name {} cannot have a colon here", Quoted(name))));
        }
        Ok(name)
    }

    /// Takes an opening quote.
    #[cfg_attr(fast, inline(always))]
    pub fn quote(&mut self) -> Parsed<u8> {
        match self.peek() {
            quote @ (b'"' | b'\'') => {
                self.at += 1;
                Ok(quote)
            }
            _ => Err(self.expected("a value in quotes")),
        }
    }

    /// Moves to the next `byte`.
    #[inline]
    pub fn seek(&mut self, byte: u8) -> Parsed<()> {
        self.at = scan::find_padded(self.bytes(), self.at, |block| scan::is(block, byte) | scan::is(block, 0));
        if self.peek() == 0 { Err(Stop::Incomplete) } else { Ok(()) }
    }

    /// Production 11, `SystemLiteral`: anything between quotes.
    pub fn literal(&mut self) -> Parsed<Span> {
        let (quote, start) = (self.quote()?, self.at);
        self.seek(quote)?;
        self.at += 1;
        Ok(Span::new(start, self.at - 1))
    }

    /// Takes the text before the next `first`, `second`, and those two.
    fn until_pair(&mut self, first: u8, second: u8) -> Parsed<Span> {
        let start = self.at;
        loop {
            self.seek(first)?;
            self.at += 1;
            if self.eat(second) {
                return Ok(Span::new(start, self.at - 2));
            }
        }
    }

    /// Production 15, from its `<`.
    pub fn comment(&mut self) -> Parsed<Span> {
        self.expect("<!--", "`<!--`")?;
        let text = self.until_pair(b'-', b'-')?;
        self.expect(">", "`>`, since a comment cannot hold `--`")?;
        Ok(text)
    }

    /// Production 16, from its `<`: the target and the data.
    pub fn instruction(&mut self) -> Parsed<(Span, Span)> {
        self.at += 2;
        let (start, name) = (self.at, self.plain_name()?);
        if name == "xml" {
            return Err(fault(start - 2, format_args!("the XML declaration must be the very first thing in the file")));
        } else if !chars::is_instruction_target(name) {
            return Err(fault(start, format_args!("the target {} is reserved", Quoted(name))));
        }
        let target = Span::new(start, self.at);
        if !self.skip_space() {
            self.expect("?>", "white space or `?>`")?;
            return Ok((target, Span::default()));
        }
        Ok((target, self.until_pair(b'?', b'>')?))
    }

    /// Production 67, from its `&`. The entities of section 4.6 come as their characters.
    #[cfg_attr(fast, inline(always))]
    pub fn reference(&mut self) -> Parsed<Reference<'a>> {
        let (character, length) = match self.bytes()[self.at + 1..] {
            [b'l', b't', b';', ..] => ('<', 4),
            [b'g', b't', b';', ..] => ('>', 4),
            [b'a', b'm', b'p', b';', ..] => ('&', 5),
            [b'q', b'u', b'o', b't', b';', ..] => ('"', 6),
            [b'a', b'p', b'o', b's', b';', ..] => ('\'', 6),
            _ => return self.other_reference(),
        };
        self.at += length;
        Ok(Reference::Character(character))
    }

    /// The same, but leaves the predefined entities as they are.
    pub fn other_reference(&mut self) -> Parsed<Reference<'a>> {
        self.at += 1;
        if self.eat(b'#') {
            return self.character_reference().map(Reference::Character);
        }
        if !self.text[self.at..].starts_with(chars::is_name_start) {
            return Err(self.expected("a name after `&` (write `&amp;` for the character)"));
        }
        let name = self.plain_name()?;
        self.expect(";", "`;` to end the reference (write `&amp;` for the character `&`)")?;
        Ok(Reference::Entity(name))
    }

    /// Production 66, after its `&#`.
    fn character_reference(&mut self) -> Parsed<char> {
        let start = self.at - 2;
        let radix = if self.eat(b'x') { 16 } else { 10 };
        let mut code = None::<u32>;
        while let Some(digit) = char::from(self.peek()).to_digit(radix) {
            code = Some(code.unwrap_or(0).saturating_mul(radix).saturating_add(digit));
            self.at += 1;
        }
        let code = code.ok_or_else(|| self.expected("a digit"))?;
        self.expect(";", "a digit or `;`")?;
        char::from_u32(code).filter(|&character| chars::is_char(character)).ok_or_else(|| {
            fault(start, format_args!("{} is not a character that XML allows", Quoted(&self.text[start..self.at])))
        })
    }
}

/// Appends `text` with its line ends as line feeds (section 2.11).
pub fn push_normalised(text: &str, out: &mut String) {
    let mut lines = text.split('\r');
    out.push_str(lines.next().unwrap_or_default());
    for line in lines {
        out.push('\n');
        out.push_str(line.strip_prefix('\n').unwrap_or(line));
    }
}
