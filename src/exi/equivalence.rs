//! When a document and its decoded EXI say the same.

use alloc::string::String;
use alloc::vec::Vec;

use super::date::Date;
use super::encoder::scalars::{boolean, decimal, float};
use super::schema::datatype::Form;
use super::settings::Settings;
use super::{Header, Options, Preserve};
use crate::event::chars::XSI_NAMESPACE;
use crate::event::comparison::{ContentType, Rules, Segment, text_of};
use crate::event::{Doctype, Event, Name};

pub struct Equivalence {
    preserve: Preserve,
    is_fragment: bool,
    is_strict: bool,
    /// Values may be respelled, and white space that stands alone may be dropped.
    is_typed: bool,
    may_drop_space: bool,
}

impl Equivalence {
    /// Also makes `options` fit for reading what was written with them.
    pub fn new(options: &mut Options) -> Self {
        let Settings { preserve, strict, fragment, .. } = Settings::for_writing(options);
        if options.header == Header::Bare {
            options.preserve = Some(preserve);
        }
        Self {
            preserve,
            is_fragment: fragment,
            is_strict: strict,
            is_typed: options.schema.is_some() && !preserve.lexical,
            may_drop_space: strict || (options.whitespace.is_none() && !preserve.lexical),
        }
    }

    fn same_word(&self, source: &str, decoded: &str) -> bool {
        fn same<'a, T: PartialEq>(words: [&'a str; 2], value: impl Fn(&'a str) -> Option<T>) -> bool {
            value(words[0]).is_some_and(|first| Some(first) == value(words[1]))
        }
        let words = [source, decoded];
        let date = |form, word| {
            let (mut date, fraction) = Date::parse(form, word)?;
            date.normalise(form, true);
            Some((date, fraction))
        };
        source == decoded
            || same(words, decimal)
            || same(words, float)
            || same(words, |word| boolean(word).map(|index| index >= 2))
            || (source.eq_ignore_ascii_case(decoded) && source.bytes().all(|byte| byte.is_ascii_hexdigit()))
            || Form::all().any(|form| form.components() != [false; 4] && same(words, |word| date(form, word)))
    }

    fn same_value(&self, source: &str, decoded: &str) -> bool {
        let [words, others] = [source, decoded].map(|text| text.split_ascii_whitespace().collect::<Vec<_>>());
        source == decoded
            || (self.is_typed && words.len() == others.len() && words.iter().zip(&others).all(|(a, b)| self.same_word(a, b)))
            // Base64 loses its line breaks.
            || (self.is_typed && words.concat() == decoded)
    }
}

impl Rules for Equivalence {
    fn carried<'a>(&'a self, event: Event<'a>) -> Option<Event<'a>> {
        Some(event).filter(|event| match event {
            Event::Comment(_) => self.preserve.comments,
            Event::Instruction { .. } => self.preserve.pis,
            Event::Doctype(_) => self.preserve.dtd && !self.is_fragment,
            Event::EntityReference { .. } => self.preserve.dtd,
            _ => true,
        })
    }

    fn doctype(&self, doctype: &Doctype) -> Doctype {
        let mut carried = Doctype::new(&doctype.name);
        [carried.id.public, carried.id.system] =
            [&doctype.id.public, &doctype.id.system].map(|id| id.clone().filter(|id| !id.is_empty()));
        let _ = doctype.write_subset(&mut carried.internal_subset);
        carried.internal_subset = carried.internal_subset.trim_ascii().into();
        carried
    }

    fn keeps_declarations(&self) -> bool {
        self.preserve.prefixes
    }

    fn same_name(&self, source: &Name, decoded: &Name) -> bool {
        source.is(decoded.namespace(), decoded.local())
            && (!self.preserve.prefixes || source.prefix() == decoded.prefix())
    }

    fn element(&self, source: &Name, decoded: &Name) -> Option<ContentType> {
        self.same_name(source, decoded).then_some(0)
    }

    fn arrange(&self, attributes: &mut Vec<(Name, String)>) {
        attributes.retain(|(name, _)| {
            !(self.is_strict && name.namespace() == XSI_NAMESPACE && name.local().ends_with("chemaLocation"))
        });
        attributes.sort_by(|(a, _), (b, _)| (a.local(), a.namespace()).cmp(&(b.local(), b.namespace())));
    }

    fn same_attribute(&self, name: &Name, source: &str, decoded: &str) -> bool {
        if name.is(XSI_NAMESPACE, "type") && !self.preserve.lexical {
            let [source, decoded] = [source, decoded].map(str::trim_ascii);
            return source == decoded
                || (!self.preserve.prefixes && source.rsplit(':').next() == decoded.rsplit(':').next());
        }
        self.same_value(source, decoded)
    }

    fn same_content(&self, _: ContentType, source: &[Segment], decoded: &[Segment]) -> bool {
        let (source, decoded) = (text_of(source), text_of(decoded));
        self.same_value(&source, &decoded)
            || (self.may_drop_space && decoded.is_empty() && source.trim_ascii().is_empty())
    }
}
