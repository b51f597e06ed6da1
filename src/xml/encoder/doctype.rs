//! Writes a DOCTYPE, and proves it well-formed by parsing it.

use alloc::string::String;

use crate::error::{Quoted, Result, error};
use crate::event::doctype_text::{ill_formed, push_id, push_name};
use crate::event::{Doctype, DtdItem, ExternalId, chars};
use crate::io::parsed::Stop;
use crate::io::scan;
use crate::limits::{Expansion, Limits};
use crate::xml::dtd::{Budget, Dtd, Entity};
use crate::xml::syntax::{Cursor, PADDING};

/// Puts the declaration in `text`, and what it declares in `dtd`.
pub fn render(doctype: &Doctype, text: &mut String, dtd: &mut Dtd, limits: &Limits) -> Result<()> {
    text.clear();
    text.push_str("<!DOCTYPE");
    push_name(&doctype.name, text)?;
    push_id(&doctype.id, false, text);
    let has_subset = !doctype.internal_subset.is_empty() || !doctype.items.is_empty();
    if has_subset {
        text.push_str(" [");
        doctype.write_subset(text)?;
        text.push(']');
    }
    text.push('>');
    chars::check_text(text)?;

    let length = text.len();
    limits.check_value(length)?;
    if !has_subset && doctype.id.public.as_deref().is_none_or(chars::is_plain_public_id) {
        dtd.start_without_subset(doctype.id.public.is_some() || doctype.id.system.is_some());
        return Ok(());
    }
    text.push_str(PADDING);
    let mut cursor = Cursor { text, at: 0 };
    match dtd.parse(&mut cursor, &mut Budget::new(limits, Expansion::default(), 0)) {
        Ok(()) if cursor.at == length => {}
        Err(Stop::Fault(_, fault)) => return Err(ill_formed(fault.message())),
        _ => return Err(ill_formed("it does not end where it should")),
    }
    text.truncate(length);
    Ok(())
}

/// The declaration alone.
#[cfg(feature = "xml-rs")]
pub fn doctype_text(doctype: &Doctype) -> Result<String> {
    let mut text = String::new();
    render(doctype, &mut text, &mut Dtd::default(), &Limits::default()).map(|()| text)
}

/// A part of `id` that XML has no way to write, and that will read back a little changed.
pub fn respelled_id(id: &ExternalId) -> Option<&str> {
    let is_normal = |public: &str| {
        chars::is_plain_public_id(public) || public.is_empty() || public.split(' ').eq(public.split_ascii_whitespace())
    };
    let has = |text: &str, byte| scan::any(text.as_bytes(), |block| scan::is(block, byte));
    let system = id.system.as_deref().filter(|system| has(system, b'\r') || (has(system, b'"') && has(system, b'\'')));
    system.or(id.public.as_deref().filter(|public| !is_normal(public)))
}

/// The same, for all of a DOCTYPE.
pub fn respelled(doctype: &Doctype) -> impl Iterator<Item = &str> {
    let items = doctype.items.iter().filter(|_| doctype.internal_subset.is_empty()).filter_map(|item| match item {
        DtdItem::Notation { id, .. } | DtdItem::UnparsedEntity { id, .. } => respelled_id(id),
        DtdItem::Instruction { data, .. } => Some(data.as_str()).filter(|data| !chars::is_instruction_data(data)),
    });
    respelled_id(&doctype.id).into_iter().chain(items)
}

/// What has to be done before a reference to an unread entity can be written.
pub enum Prerequisite {
    Nothing,
    /// Declaring it keeps its identifiers.
    Optional,
    /// Without a declaration the document would be ill-formed.
    Required,
}

pub fn check_reference(name: &str, id: Option<&ExternalId>, dtd: &Dtd) -> Result<Prerequisite> {
    let is_predefined = ["lt", "gt", "amp", "quot", "apos"].contains(&name);
    match dtd.declared(name) {
        Some(Entity::External(_)) if !is_predefined => Ok(Prerequisite::Nothing),
        None if !is_predefined && dtd.find(name).is_err() => Ok(Prerequisite::Required),
        None if !is_predefined => Ok(if id.is_some() { Prerequisite::Optional } else { Prerequisite::Nothing }),
        _ => Err(error!(
            InvalidEvent,
            "the DOCTYPE does not allow a reference to {} as an external entity",
            Quoted(name)
        )),
    }
}

/// Puts the declaration of an external entity in `text`, and adds it to `dtd`.
pub fn declare_entity(
    name: &str,
    id: Option<&ExternalId>,
    text: &mut String,
    dtd: &mut Dtd,
    limits: &Limits,
) -> Result<()> {
    let mut id = id.cloned().unwrap_or_default();
    id.system.get_or_insert_default();
    text.clear();
    text.extend(["<!ENTITY ", name]);
    push_id(&id, false, text);
    text.push('>');
    chars::check_text(text)?;
    if !id.has_legal_public() {
        return Err(ill_formed("the public identifier of an entity is not legal"));
    }
    dtd.add_external(name, id, limits)
}
