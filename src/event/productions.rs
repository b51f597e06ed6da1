//! What XML allows in text and in names (XML 1.0 sections 2.2 and 2.3). The build script shares this file.

pub const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";
pub const XSI_NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema-instance";
pub const XMLNS_NAMESPACE: &str = "http://www.w3.org/2000/xmlns/";

/// Production 2, `Char`.
pub const fn is_char(character: char) -> bool {
    matches!(character, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

/// Production 3, `S`.
#[inline]
pub const fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

/// Production 4, `NameStartChar`.
pub const fn is_name_start(character: char) -> bool {
    matches!(character,
        'a'..='z' | 'A'..='Z' | '_' | ':' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}'
        | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}' | '\u{200D}' | '\u{2070}'..='\u{218F}'
        | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
        | '\u{10000}'..='\u{EFFFF}')
}

/// Production 4a, `NameChar`.
pub const fn is_name_char(character: char) -> bool {
    is_name_start(character)
        || matches!(character, '0'..='9' | '-' | '.' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}' | '\u{2040}')
}

/// Production 5, `Name`.
pub fn is_name(text: &str) -> bool {
    text.starts_with(is_name_start) && text.chars().all(is_name_char)
}

/// Namespaces in XML, production 4, `NCName`.
pub fn is_ncname(text: &str) -> bool {
    let is_plain = text.as_bytes().first().is_some_and(u8::is_ascii_alphabetic)
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric());
    is_plain || (is_name(text) && !text.contains(':'))
}

/// Namespaces in XML, production 7, `QName`.
pub fn is_qname(text: &str) -> bool {
    text.split_once(':').map_or_else(|| is_name(text), |(prefix, local)| is_ncname(prefix) && is_ncname(local))
}

/// Production 17, `PITarget`.
pub fn is_instruction_target(text: &str) -> bool {
    is_ncname(text) && !text.eq_ignore_ascii_case("xml")
}

/// Production 13, `PubidChar`.
pub const fn is_public_id_char(byte: u8) -> bool {
    matches!(byte, b' ' | b'\r' | b'\n' | b'!' | b'#'..=b'%' | b'\''..=b';' | b'=' | b'?'..=b'Z' | b'_' | b'a'..=b'z')
}

/// Whether `text` is a public identifier in its normal form (section 4.2.2).
pub fn is_public_id(text: &str) -> bool {
    text.split(' ').all(|word| !word.is_empty() && word.bytes().all(|byte| is_public_id_char(byte) && !is_space(byte)))
}
