//! Public and system identifiers (XML 1.0 section 4.2.2).

use alloc::vec::Vec;

use crate::event::{ExternalId, chars};
use crate::io::parsed::Parsed;
use crate::io::scan;
use crate::xml::syntax::{Cursor, push_normalised};

/// The public and the system literal, as they stand in the text.
pub type Literals<'a> = (Option<&'a str>, Option<&'a str>);

/// Production 75; in a notation, production 83 too.
pub fn external_id<'a>(cursor: &mut Cursor<'a>, may_lack_system: bool) -> Parsed<Literals<'a>> {
    let mut public = None;
    if cursor.peek() == b'P' {
        cursor.expect("PUBLIC", "`PUBLIC`")?;
        cursor.require_space()?;
        let span = cursor.literal()?.range();
        if !chars::is_plain_public_id(&cursor.text[span.clone()])
            && let Some(at) = span.clone().find(|&at| !chars::is_public_id_char(cursor.byte(at)))
        {
            return Err(Cursor { at, ..*cursor }.expected("a character that a public identifier may have"));
        }
        public = Some(&cursor.text[span]);
        let mut ahead = *cursor;
        ahead.skip_space();
        if may_lack_system && ahead.peek() == b'>' {
            return Ok((public, None));
        }
    } else {
        cursor.expect("SYSTEM", "`SYSTEM` or `PUBLIC`")?;
    }
    cursor.require_space()?;
    Ok((public, Some(&cursor.text[cursor.literal()?.range()])))
}

pub fn owned_id(cursor: &mut Cursor<'_>, may_lack_system: bool) -> Parsed<ExternalId> {
    let (public, system) = external_id(cursor, may_lack_system)?;
    let mut id = ExternalId { public: public.map(Into::into), system: system.map(Into::into) };
    normalise_id(&mut id);
    Ok(id)
}

/// Sections 2.11 and 4.2.2.
pub fn normalise_id(id: &mut ExternalId) {
    if let Some(public) = id.public.as_mut().filter(|public| !chars::is_plain_public_id(public)) {
        *public = public.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
    }
    if let Some(system) =
        id.system.as_mut().filter(|system| scan::any(system.as_bytes(), |block| scan::is(block, b'\r')))
    {
        push_normalised(&core::mem::take(system), system);
    }
}
