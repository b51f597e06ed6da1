use alloc::borrow::ToOwned;
use alloc::string::String;
use alloc::vec::Vec;

/// A document type declaration (XML 1.0 section 2.8).
///
/// ```
/// let mut doctype = binxml::event::Doctype::new("si");
/// doctype.id.public = Some("-//WAPFORUM//DTD SI 1.0//EN".into());
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Doctype {
    /// The name of the root element.
    pub name: String,
    /// Where the external subset is. It is never opened.
    pub id: ExternalId,
    /// The text between `[` and `]`, or `""`.
    pub internal_subset: String,
    /// What the internal subset holds for applications. Formats that cannot carry its text carry these.
    pub items: Vec<DtdItem>,
}

impl Doctype {
    /// `<!DOCTYPE name>`.
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// Starts again as `<!DOCTYPE name PUBLIC public system>`, keeping what memory it can.
    pub(crate) fn reuse(&mut self, name: &str, public: Option<&str>, system: Option<&str>, spare: &mut Vec<String>) {
        name.clone_into(&mut self.name);
        for (field, text) in [(&mut self.id.public, public), (&mut self.id.system, system)] {
            match text {
                Some(text) => text.clone_into(field.get_or_insert_with(|| spare.pop().unwrap_or_default())),
                None => spare.extend(field.take()),
            }
        }
        self.internal_subset.clear();
        self.items.clear();
    }
}

/// The identifiers of something outside the document (XML 1.0 section 4.2.2).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ExternalId {
    /// The public identifier.
    pub public: Option<String>,
    /// The system identifier.
    pub system: Option<String>,
}

impl ExternalId {
    pub(crate) fn has_legal_public(&self) -> bool {
        self.public.as_ref().is_none_or(|public| public.bytes().all(super::chars::is_public_id_char))
    }
}

/// Something in a DTD that a parser passes on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DtdItem {
    /// A notation (XML 1.0 section 4.7).
    Notation {
        /// Its name.
        name: String,
        /// Its identifiers.
        id: ExternalId,
    },
    /// An entity that is not XML (XML 1.0 section 4.2.2).
    UnparsedEntity {
        /// Its name.
        name: String,
        /// Its identifiers.
        id: ExternalId,
        /// The name of its notation.
        notation: String,
    },
    /// A processing instruction.
    Instruction {
        /// The application that it is for.
        target: String,
        /// What follows the target.
        data: String,
    },
}
