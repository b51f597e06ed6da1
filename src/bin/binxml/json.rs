//! The little of JSON that the subcommands write.

use std::fmt::{self, Display};

/// A string in quotes (RFC 8259 section 7).
pub struct Text<'a>(pub &'a str);

impl Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rest = self.0;
        f.write_str("\"")?;
        while let Some(at) = rest.bytes().position(|byte| byte < b' ' || byte == b'"' || byte == b'\\') {
            f.write_str(&rest[..at])?;
            match rest.as_bytes()[at] {
                b'\n' => f.write_str("\\n"),
                b'\t' => f.write_str("\\t"),
                byte @ (b'"' | b'\\') => write!(f, "\\{}", char::from(byte)),
                byte => write!(f, "\\u{byte:04x}"),
            }?;
            rest = &rest[at + 1..];
        }
        write!(f, "{rest}\"")
    }
}
