//! Fills the tables of a schema: its names (appendix D), and grammars from their parts (section 8.5).

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use super::datatype::{Form, LEXICAL_SETS, Spacing, UNTYPED};
use super::records::{Datatype, Local, NONE, Production, SAME, State, Text, Uri};
use super::terminal::{ATTRIBUTES, CONTENT, FIRST, Kind, STRICT_SHIFT};
use super::{DOCUMENT, DOCUMENT_END, EMPTY_TYPE, FRAGMENT, ONLY_END, Schema, Tables, XSD_NAMESPACE, XSI_URI, built_in};
use crate::event::chars::XML_NAMESPACE;
use crate::event::chars::XSI_NAMESPACE;

pub const END: Production = Production::new(Kind::End, 0, 0, SAME);

/// By namespace, its usual prefix (or `""`) and the local names in it.
pub type Vocabulary<'a> = BTreeMap<&'a str, (&'a str, BTreeSet<&'a str>)>;

#[derive(Clone, Copy, Debug)]
pub struct AttributeUse {
    pub name: u32,
    pub datatype: u32,
    pub is_required: bool,
}

pub struct Builder {
    pub tables: Tables,
    /// A state has more productions than its record can count.
    pub has_overflowed: bool,
}

impl Builder {
    pub fn new(vocabulary: &Vocabulary<'_>, is_informed: bool) -> Self {
        let mut builder = Self { tables: Tables { is_informed, ..Tables::default() }, has_overflowed: false };
        let type_names = built_in::names();
        let fixed: [(&str, &str, &[&str]); 4] = [
            ("", "", &[]),
            (XML_NAMESPACE, "xml", &["base", "id", "lang", "space"]),
            (XSI_NAMESPACE, "xsi", &["nil", "type"]),
            (XSD_NAMESPACE, "xsd", &type_names),
        ];
        for &(uri, prefix, names) in &fixed[..3 + usize::from(is_informed)] {
            let declared = vocabulary.get(uri).into_iter().flat_map(|entry| &entry.1);
            builder.add_namespace(uri, prefix, &names.iter().chain(declared).copied().collect());
        }
        for (uri, (prefix, names)) in vocabulary.iter().filter(|entry| fixed.iter().all(|fixed| fixed.0 != *entry.0)) {
            builder.add_namespace(uri, prefix, names);
        }
        let tables = &mut builder.tables;
        [tables.xsi_type, tables.xsi_nil] = ["type", "nil"].map(|local| tables.find_local(XSI_URI, local).unwrap_or(0));

        for form in [Form::String, Form::Unknown] {
            tables.datatypes.push(Datatype::new(form, Spacing::Preserve, NONE, true));
        }
        for set in LEXICAL_SETS {
            let datatype = builder.with_characters(builder.tables.datatypes.get(UNTYPED), set);
            builder.tables.datatypes.push(datatype);
        }

        (ONLY_END..=FRAGMENT).for_each(|_| _ = builder.reserve_state());
        builder.set_content(ONLY_END, &[END]);
        let only_end = builder.tables.states.get(ONLY_END);
        builder.tables.states.set(EMPTY_TYPE, State { shape: only_end.shape | (ATTRIBUTES | FIRST) << 16, ..only_end });
        builder.set_state(DOCUMENT_END, &[Production::new(Kind::EndDocument, 0, 0, SAME)], Kind::Comment.bit());
        builder.set_roots(&[], &[]);
        if is_informed {
            add_built_in_types(&mut builder);
        }
        builder
    }

    pub fn finish(self) -> Schema {
        Schema::new(self.tables)
    }

    pub fn add_text(&mut self, text: &str) -> Text {
        let all = self.tables.text.to_mut();
        all.push_str(text);
        Text { start: (all.len() - text.len()) as u32, end: all.len() as u32 }
    }

    fn add_namespace(&mut self, uri: &str, prefix: &str, names: &BTreeSet<&str>) {
        let (Text { start, end }, prefix_end) = (self.add_text(uri), self.add_text(prefix).end);
        let (first_name, name_count) = (self.tables.locals.count(), names.len() as u32);
        let uri = self.tables.uris.push(Uri { start, end, prefix_end, first_name, name_count });
        for name in names {
            let Text { start, end } = self.add_text(name);
            let local = Local { start, end, uri, element: NONE, attribute: NONE, type_state: NONE, datatype: NONE };
            self.tables.locals.push(local);
        }
    }

    /// The number of a name that was in the vocabulary.
    pub fn name(&self, uri: &str, local: &str) -> u32 {
        self.tables.find(uri, local).unwrap_or(0)
    }

    pub fn update_name(&mut self, name: u32, update: impl FnOnce(&mut Local)) {
        let mut local = self.tables.locals.get(name);
        update(&mut local);
        self.tables.locals.set(name, local);
    }

    /// `set` is sorted.
    pub fn with_characters(&mut self, datatype: Datatype, set: &str) -> Datatype {
        let Text { start, end } = self.add_text(set);
        Datatype { start, end, inner: set.chars().count() as u32, ..datatype }
    }

    pub fn reserve_state(&mut self) -> u32 {
        self.tables.states.push(State::default())
    }

    fn shape(&mut self, count: usize, undeclared: u32) -> u32 {
        self.has_overflowed |= count > 0xFFFF;
        count as u32 & 0xFFFF | undeclared << 16
    }

    fn add_productions(&mut self, productions: &[Production]) -> u32 {
        let first = self.tables.productions.count();
        productions.iter().for_each(|&production| _ = self.tables.productions.push(production));
        first
    }

    fn set_state(&mut self, state: u32, productions: &[Production], undeclared: u32) {
        let (first, shape) = (self.add_productions(productions), self.shape(productions.len(), undeclared));
        self.tables.states.set(state, State { first, shape, content: state, empty: EMPTY_TYPE });
    }

    /// A state after the start tag. The productions are in the order of section 8.5.4.3.
    pub fn set_content(&mut self, state: u32, productions: &[Production]) {
        self.set_state(state, productions, CONTENT | end_unless_in(productions));
    }

    /// Section 8.5.4.1.3.1.
    pub fn add_simple_content(&mut self, datatype: u32) -> u32 {
        let state = self.reserve_state();
        self.set_content(state, &[Production::new(Kind::Text, 0, datatype, ONLY_END)]);
        state
    }

    /// Mixed content of these elements and any others, in any order.
    pub fn add_any_content(&mut self, elements: &[(u32, u32)]) -> u32 {
        let state = self.reserve_state();
        let mut productions = elements_then_any(elements, state);
        productions.extend([END, Production::new(Kind::Text, 0, UNTYPED, state)]);
        self.set_content(state, &productions);
        state
    }

    /// Section 8.5.4.1.3.2. The attributes are sorted, and `anywhere` may come before, between and after them.
    /// Returns the first state.
    pub fn add_type(&mut self, attributes: &[AttributeUse], anywhere: &[Production], content: u32) -> u32 {
        let is_bare = attributes.is_empty() && anywhere.is_empty();
        let empty = if is_bare { EMPTY_TYPE } else { self.add_start_tag(attributes, anywhere, ONLY_END, NONE) };
        if content == ONLY_END { empty } else { self.add_start_tag(attributes, anywhere, content, empty) }
    }

    /// There is a state before each attribute and after the last. Past an optional one, the list is just shorter.
    fn add_start_tag(&mut self, attributes: &[AttributeUse], anywhere: &[Production], content: u32, empty: u32) -> u32 {
        let first_state = self.tables.states.count();
        let empty = if empty == NONE { first_state } else { empty };
        let mut done = 0;
        while done <= attributes.len() {
            let required = attributes[done..].iter().position(|attribute| attribute.is_required);
            let last = required.map_or(attributes.len(), |position| done + position);
            let mut productions: Vec<_> = (attributes.iter().zip(first_state + 1..).take(last + 1).skip(done))
                .map(|(attribute, next)| Production::new(Kind::Attribute, attribute.name, attribute.datatype, next))
                .chain(anywhere.iter().copied())
                .collect();
            if required.is_none() {
                let range = self.tables.states.get(content).productions();
                productions.extend(range.map(|index| self.tables.productions.get(index as u32)));
            }
            let (first, undeclared) =
                (self.add_productions(&productions), CONTENT | ATTRIBUTES | end_unless_in(&productions));
            for skipped in 0..=last - done {
                let shape =
                    self.shape(productions.len() - skipped, undeclared | if done + skipped == 0 { FIRST } else { 0 });
                self.tables.states.push(State { first: first + skipped as u32, shape, content, empty });
            }
            done = last + 1;
        }
        first_state
    }

    /// Section 8.5.4.4.2: an element starts as its type does, but for what strict mode allows it.
    pub fn set_element(&mut self, state: u32, type_state: u32, has_subtypes: bool, is_nillable: bool) {
        let strict = if has_subtypes { Kind::Type.bit() } else { 0 } | if is_nillable { Kind::Nil.bit() } else { 0 };
        let first = self.tables.states.get(type_state);
        self.tables.states.set(state, State { shape: first.shape | strict << (16 + STRICT_SHIFT), ..first });
    }

    /// Sections 8.5.1 and 8.5.2, from sorted names with their first states.
    pub fn set_roots(&mut self, global: &[(u32, u32)], all: &[(u32, u32)]) {
        self.set_state(DOCUMENT, &elements_then_any(global, DOCUMENT_END), Kind::Doctype.bit() | Kind::Comment.bit());
        let mut productions = elements_then_any(all, FRAGMENT);
        productions.push(Production::new(Kind::EndDocument, 0, 0, SAME));
        self.set_state(FRAGMENT, &productions, Kind::Comment.bit());
        global.iter().for_each(|&(name, state)| self.update_name(name, |local| local.element = state));
    }
}

fn end_unless_in(productions: &[Production]) -> u32 {
    if productions.iter().any(|production| production.kind() == Kind::End) { 0 } else { Kind::End.bit() }
}

fn elements_then_any(elements: &[(u32, u32)], next: u32) -> Vec<Production> {
    let declared = elements.iter().map(|&(name, state)| Production::new(Kind::Element, name, state, next));
    declared.chain([Production::new(Kind::AnyElement, 0, 0, next)]).collect()
}

fn add_built_in_types(builder: &mut Builder) {
    for (name, base, form) in built_in::SIMPLE_TYPES {
        let datatype_of = |local| builder.tables.locals.get(builder.name(XSD_NAMESPACE, local)).datatype;
        let spacing = match name {
            "anySimpleType" | "string" => Spacing::Preserve,
            "normalizedString" => Spacing::Replace,
            _ => Spacing::Collapse,
        };
        let is_associated = form.identifier() == Some(name) || matches!(name, "anySimpleType" | "float");
        let datatype =
            Datatype::new(form, spacing, if base.is_empty() { NONE } else { datatype_of(base) }, is_associated);
        let datatype = match (form, built_in::bounds(name)) {
            (Form::List, _) => Datatype { inner: datatype.base, ..Datatype::new(Form::List, spacing, NONE, true) },
            (Form::Integer, (min, max)) => datatype.with_bounds(min, max),
            _ => datatype,
        };
        let datatype = builder.tables.datatypes.push(datatype);
        let content = builder.add_simple_content(datatype);
        let state = builder.add_type(&[], &[], content);
        builder.update_name(builder.name(XSD_NAMESPACE, name), |local| {
            (local.type_state, local.datatype) = (state, datatype)
        });
    }
    let content = builder.add_any_content(&[]);
    let state = builder.add_type(&[], &[Production::new(Kind::AnyAttribute, 0, 0, SAME)], content);
    builder.update_name(builder.name(XSD_NAMESPACE, "anyType"), |local| local.type_state = state);
}
