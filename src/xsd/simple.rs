//! From simple types to datatypes (XML Schema part 1, section 3.14; EXI sections 7.1 and 7.2).

use alloc::string::String;
use alloc::vec::Vec;

use super::compiler::{Compiler, Type};
use super::components::{Family, Simple};
use super::pattern;
use super::tree::NodeId;
use crate::error::{Quoted, Result};
use crate::exi::schema::built_in::{SIMPLE_TYPES, bounds};
use crate::exi::schema::datatype::{Form, Spacing};
use crate::exi::schema::records::{Datatype, NONE};

impl Compiler<'_> {
    /// The type of an attribute, of a list's items, or before a restriction: named by `attribute`, or defined inside.
    pub fn simple_in(&mut self, node: NodeId, attribute: &str) -> Result<Simple> {
        let inner = self.tree.child(node, &["simpleType"]).map(Type::Defined);
        let found = self.named_type(node, attribute)?.or(inner).unwrap_or(Type::BuiltIn("anySimpleType"));
        self.simple(found, node)
    }

    pub fn simple(&mut self, of: Type, user: NodeId) -> Result<Simple> {
        if let Some(&simple) = self.simple_types.get(&of) {
            return Ok(simple);
        }
        let simple = match of {
            Type::BuiltIn(name) if name != "anyType" => self.built_in(name),
            Type::Defined(node) if self.tree.nodes[node].tag == "simpleType" => self.nested(node, Self::defined)?,
            _ => return Err(self.tree.fault(user, "a complex type stands where a simple one must")),
        };
        self.simple_types.insert(of, simple);
        Ok(simple)
    }

    fn built_in(&self, name: &'static str) -> Simple {
        let datatype = self.built_in_name(name).datatype;
        let base = |name: &&str| SIMPLE_TYPES.iter().find(|entry| entry.0 == *name).map(|entry| entry.1);
        let family = match self.builder.tables.datatypes.get(datatype).form() {
            Form::List => Family::NeverEnumerated,
            _ if matches!(name, "QName" | "NOTATION") => Family::NeverEnumerated,
            _ if core::iter::successors(Some(name), base).any(|name| name == "string") => Family::String,
            _ => Family::Other,
        };
        Simple { datatype, plain: datatype, bounds: bounds(name), family }
    }

    fn defined(&mut self, node: NodeId) -> Result<Simple> {
        let tree = self.tree;
        let step = tree.child(node, &["restriction", "list", "union"]);
        let step = step.ok_or_else(|| tree.fault(node, "a simple type needs a restriction, a list or a union"))?;
        let (datatype, family) = match tree.nodes[step].tag.as_str() {
            "restriction" => {
                let base = self.simple_in(step, "base")?;
                return self.restricted(base, step);
            }
            "list" => {
                let inner = self.simple_in(step, "itemType")?.datatype;
                if self.builder.tables.datatypes.get(inner).form() == Form::List {
                    return Err(tree.fault(step, "the items of a list cannot be lists"));
                }
                (
                    Datatype { inner, ..Datatype::new(Form::List, Spacing::Collapse, NONE, true) },
                    Family::NeverEnumerated,
                )
            }
            _ => (Datatype::new(Form::String, Spacing::Preserve, NONE, true), Family::Union),
        };
        let datatype = self.builder.tables.datatypes.push(datatype);
        Ok(Simple { datatype, plain: datatype, bounds: (None, None), family })
    }

    /// Applies the facets in `step`.
    pub fn restricted(&mut self, base: Simple, step: NodeId) -> Result<Simple> {
        let (tree, inherited) = (self.tree, self.builder.tables.datatypes.get(base.plain));
        let facets = |tag: &'static [&str]| tree.children(step, tag).filter_map(|facet| tree.nodes[facet].raw("value"));
        let spacing = match facets(&["whiteSpace"]).next().map(str::trim_ascii) {
            Some("collapse") => Spacing::Collapse,
            Some("replace") => Spacing::Replace,
            _ => inherited.spacing(),
        };
        let has_pattern = facets(&["pattern"]).next().is_some();
        let form =
            if has_pattern && inherited.form() == Form::Boolean { Form::PatternedBoolean } else { inherited.form() };
        let mut plain =
            Datatype { traits: Datatype::new(form, spacing, 0, false).traits, base: base.datatype, ..inherited };
        let mut simple = base;
        if matches!(form, Form::Integer | Form::Unsigned | Form::Bounded) {
            simple.bounds = self.bounds(base.bounds, step)?;
            plain = plain.with_bounds(simple.bounds.0, simple.bounds.1);
        } else if has_pattern && base.family == Family::String {
            plain = self.builder.with_characters(plain, &pattern::characters(facets(&["pattern"])).unwrap_or_default());
        }
        simple.plain = self.builder.tables.datatypes.push(plain);
        simple.datatype = simple.plain;

        let first = self.builder.tables.items.count();
        for item in facets(&["enumeration"]).filter(|_| matches!(base.family, Family::String | Family::Other)) {
            let words =
                item.split([' ', '\t', '\n', '\r']).filter(|word| spacing == Spacing::Replace || !word.is_empty());
            let item =
                if spacing == Spacing::Preserve { String::from(item) } else { words.collect::<Vec<_>>().join(" ") };
            let text = self.builder.add_text(&item);
            self.builder.tables.items.push(text);
        }
        let (tables, own) = (&mut self.builder.tables, Datatype::new(Form::Enumeration, spacing, base.datatype, false));
        let (start, end) = match tables.datatypes.get(base.datatype) {
            _ if tables.items.count() > first => (first, tables.items.count()),
            enumerated if enumerated.form() == Form::Enumeration => (enumerated.start, enumerated.end),
            _ => return Ok(simple),
        };
        simple.datatype = tables.datatypes.push(Datatype { inner: simple.plain, start, end, ..own });
        Ok(simple)
    }

    fn bounds(
        &self,
        (mut min, mut max): (Option<i128>, Option<i128>),
        step: NodeId,
    ) -> Result<(Option<i128>, Option<i128>)> {
        // Beyond this a bound only tells the sign, unless the other one is out there too.
        const FAR: i128 = 1 << 126;
        let tree = self.tree;
        for facet in tree.children(step, &["minInclusive", "minExclusive", "maxInclusive", "maxExclusive"]) {
            let (tag, text) = (&tree.nodes[facet].tag, tree.nodes[facet].get("value").unwrap_or_default());
            let value = match text.parse::<i128>().map_err(|error| *error.kind()) {
                Ok(value) => value.clamp(-FAR, FAR),
                Err(core::num::IntErrorKind::PosOverflow) => FAR,
                Err(core::num::IntErrorKind::NegOverflow) => -FAR,
                Err(_) => return Err(tree.fault(facet, format_args!("{} is not an integer", Quoted(text)))),
            };
            let step = i128::from(tag.ends_with("Exclusive"));
            if tag.starts_with("min") {
                min = min.max(Some(value + step));
            } else {
                max = Some(max.map_or(value - step, |max| max.min(value - step)));
            }
        }
        if min.zip(max).is_some_and(|(min, max)| min.abs().max(max.abs()) >= FAR - 1 && min.abs_diff(max) < 4096) {
            return Err(tree.fault(step, "a range that lies wholly beyond 2^126 is not supported"));
        }
        Ok((min, max))
    }
}
