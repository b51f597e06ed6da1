//! The parts of a DOCTYPE as XML spells them (XML 1.0 sections 2.8, 4.2.2 and 4.7).

use alloc::string::String;

use super::structure::check_instruction;
use super::{Doctype, DtdItem, ExternalId, chars};
use crate::error::{Error, Result, error};
use crate::io::scan;

impl Doctype {
    /// Appends the text of the internal subset, which is made from the items if the source had none.
    pub(crate) fn write_subset(&self, text: &mut String) -> Result<()> {
        text.push_str(&self.internal_subset);
        self.items.iter().filter(|_| self.internal_subset.is_empty()).try_for_each(|item| push_item(item, text))
    }
}

pub fn ill_formed(reason: &str) -> Error {
    error!(InvalidEvent, "the DOCTYPE is not well-formed: {reason}")
}

pub fn push_name(name: &str, text: &mut String) -> Result<()> {
    if !chars::is_name(name) {
        return Err(ill_formed("a name in it is not legal"));
    }
    text.extend([" ", name]);
    Ok(())
}

pub fn push_id(id: &ExternalId, may_lack_system: bool, text: &mut String) {
    text.push_str(match id {
        ExternalId { public: Some(_), .. } => " PUBLIC",
        ExternalId { system: Some(_), .. } => " SYSTEM",
        _ => "",
    });
    let needs_system = id.public.is_some() && !may_lack_system;
    for literal in [id.public.as_deref(), id.system.as_deref().or(needs_system.then_some(""))].into_iter().flatten() {
        // No quoting can hold both kinds, but a system identifier is a URI and may escape one.
        match scan::any(literal.as_bytes(), |block| scan::is(block, b'"')) {
            false => text.extend([" \"", literal, "\""]),
            true if literal.contains('\'') => text.extend([" \"", &literal.replace('"', "%22"), "\""]),
            true => text.extend([" '", literal, "'"]),
        }
    }
}

fn push_item(item: &DtdItem, text: &mut String) -> Result<()> {
    match item {
        DtdItem::Notation { name, id } => {
            text.push_str("<!NOTATION");
            push_name(name, text)?;
            push_id(id, true, text);
        }
        DtdItem::UnparsedEntity { name, id, notation } => {
            text.push_str("<!ENTITY");
            push_name(name, text)?;
            push_id(id, false, text);
            text.push_str(" NDATA");
            push_name(notation, text)?;
        }
        DtdItem::Instruction { target, data } => {
            check_instruction(target, data)?;
            text.extend(["<?", target, if data.is_empty() { "" } else { " " }, data, "?"]);
        }
    }
    text.push('>');
    Ok(())
}
