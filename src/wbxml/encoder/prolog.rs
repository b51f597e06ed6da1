//! What comes before the root element. It waits here, since the root may be what tells the language.

use alloc::borrow::ToOwned;
use alloc::string::String;
use alloc::vec::Vec;

use crate::dict::Dictionary;
use crate::dict::tables::UNKNOWN_ID;
use crate::error::{Quoted, Result, error};
use crate::event::{Doctype, Name, chars};
use crate::notice::{NoticeKind, Notices};
use crate::wbxml::Options;
use crate::wbxml::language::{self, Id};
use crate::wbxml::notation::Directive;

#[derive(Debug, Default)]
pub struct Prolog {
    /// Target and data.
    pub instructions: Vec<(String, String)>,
    size: usize,
    has_doctype: bool,
    has_subset: bool,
    public_id: String,
    system_id: String,
    /// What `<?wbxml ...?>` instructions have asked for.
    dictionary: Option<Dictionary>,
    id_number: Option<u32>,
    id_string: Option<String>,
}

impl Prolog {
    pub fn reset(&mut self) {
        self.instructions.clear();
        self.public_id.clear();
        self.system_id.clear();
        (self.size, self.has_doctype, self.dictionary, self.id_number, self.id_string) = (0, false, None, None, None);
    }

    pub fn doctype(&mut self, doctype: &Doctype) {
        doctype.id.public.as_deref().unwrap_or_default().clone_into(&mut self.public_id);
        doctype.id.system.as_deref().unwrap_or_default().clone_into(&mut self.system_id);
        (self.has_doctype, self.has_subset) = (true, !doctype.internal_subset.is_empty() || !doctype.items.is_empty());
    }

    pub fn instruction(&mut self, target: &str, data: &str, options: &Options) -> Result<()> {
        match Directive::parse(target, data) {
            None => {
                self.size += target.len() + data.len() + size_of::<(String, String)>();
                options.limits.check_table(self.size)?;
                self.instructions.push((target.into(), data.into()));
            }
            Some(Directive::Dictionary("none")) => self.dictionary = Some(Dictionary::NONE),
            Some(Directive::Dictionary(_)) if options.dictionary.is_some() => {}
            Some(Directive::Dictionary(name)) => {
                let found = options.catalog.iter().find(|dictionary| dictionary.name() == name).cloned();
                self.dictionary =
                    Some(found.ok_or_else(|| error!(Dictionary, "no dictionary is called {}", Quoted(name)))?);
            }
            Some(Directive::IdNumber(number)) => (self.id_number, self.id_string) = (Some(number), None),
            Some(Directive::IdString(id)) => (self.id_number, self.id_string) = (None, Some(id)),
            Some(_) => return Err(error!(InvalidEvent, "`<?wbxml {data}?>` must stand inside an element")),
        }
        Ok(())
    }

    /// The language, and the public id to write if that is not the language's own.
    pub fn settle(&self, root: &Name, options: &Options, notices: &mut Notices) -> (Dictionary, Option<Id<'_>>) {
        let mut id = self.id_number.map(Id::Number).or(self.id_string.as_deref().map(Id::String));
        let doctype_id = Id::String(&self.public_id);
        let detect = || match id {
            Some(id) => id.find(options.catalog),
            None => doctype_id.find(options.catalog).or_else(|| language::by_root(options.catalog, root)),
        };
        let dictionary = options.dictionary.as_ref().or(self.dictionary.as_ref()).or_else(detect);
        let dictionary = dictionary.cloned().unwrap_or(Dictionary::NONE);

        let tables = dictionary.tables();
        let mut is_carried = doctype_id.names(tables)
            || (self.public_id.is_empty()
                && !self.system_id.is_empty()
                && self.system_id == tables.str(tables.profile.system_id));
        // The id of a known language must not head a document that lacks its tokens.
        let is_free =
            || chars::is_public_id(&self.public_id) && options.dictionary.is_none() && self.dictionary.is_none();
        if dictionary == Dictionary::NONE
            && id.is_none()
            && is_free()
            && options.limits.check_name(self.public_id.len()).is_ok()
        {
            (id, is_carried) = (Some(doctype_id), self.system_id.is_empty());
        }
        if options.anonymous {
            id = Some(Id::Number(UNKNOWN_ID));
        }
        if self.has_doctype && (self.has_subset || !is_carried) {
            notices.add(NoticeKind::Doctype);
        }
        (dictionary, id)
    }
}
