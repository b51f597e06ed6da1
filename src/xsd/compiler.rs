//! Gathers a schema's names, and gives each type and element its grammar (EXI section 8.5 and appendix D.3).

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::rc::Rc;
use alloc::vec::Vec;

use super::components::{Complex, Family, Simple, Wildcard};
use super::documents::Globals;
use super::tree::{NodeId, QName, Tree};
use super::vocabulary::{live_nodes, vocabulary};
use crate::error::{Quoted, Result};
use crate::exi::Schema;
use crate::exi::schema::XSD_NAMESPACE;
use crate::exi::schema::builder::Builder;
use crate::exi::schema::built_in::SIMPLE_TYPES;
use crate::exi::schema::datatype::{Form, UNTYPED};
use crate::exi::schema::records::{Local, Production, SAME};
use crate::exi::schema::terminal::Kind;
use crate::limits::Limits;

/// Definitions within definitions, and bases of bases. Each level takes some of the machine's stack.
const DEEPEST: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Type {
    BuiltIn(&'static str),
    Defined(NodeId),
}

pub struct Compiler<'t> {
    pub tree: &'t Tree,
    pub globals: Globals<'t>,
    pub builder: Builder,
    pub simple_types: BTreeMap<Type, Simple>,
    pub complex_types: BTreeMap<Type, Rc<Complex<'t>>>,
    type_states: BTreeMap<Type, u32>,
    /// By type and whether they are nillable, the first states of elements. They are filled in last.
    element_states: BTreeMap<(Type, bool), u32>,
    /// By head, the elements that name it as their substitution group.
    members: BTreeMap<NodeId, Vec<NodeId>>,
    substitutes: BTreeMap<NodeId, Rc<[(u32, u32)]>>,
    depth: usize,
    /// About the bytes that have been made, which also bounds the time.
    spent: usize,
    limits: Limits,
}

pub fn compile(tree: &Tree, limits: &Limits) -> Result<Schema> {
    let globals = Globals::new(tree);
    let live = live_nodes(tree, &globals);
    let mut compiler = Compiler {
        tree,
        globals,
        builder: Builder::new(&vocabulary(tree, &live), true),
        simple_types: BTreeMap::new(),
        complex_types: BTreeMap::new(),
        type_states: BTreeMap::new(),
        element_states: BTreeMap::new(),
        members: BTreeMap::new(),
        substitutes: BTreeMap::new(),
        depth: 0,
        spent: 0,
        limits: *limits,
    };
    compiler.add_roots(&live)?;
    let with_subtypes = compiler.add_named_types()?;
    for ((of, is_nillable), state) in core::mem::take(&mut compiler.element_states) {
        let is_union = compiler.simple_types.get(&of).is_some_and(|simple| simple.family == Family::Union);
        compiler.builder.set_element(
            state,
            compiler.type_states[&of],
            is_union || with_subtypes.contains(&of),
            is_nillable,
        );
    }
    if compiler.builder.has_overflowed {
        return Err(tree.fault(0, "a grammar has more than 65,535 choices in one place"));
    }
    Ok(compiler.builder.finish())
}

impl<'t> Compiler<'t> {
    pub fn spend(&mut self, node: NodeId, bytes: usize) -> Result<()> {
        self.spent += bytes;
        self.limits.check_table(self.spent).map_err(|error| self.tree.place(node, &error))
    }

    pub fn nested<T>(&mut self, node: NodeId, work: impl FnOnce(&mut Self, NodeId) -> Result<T>) -> Result<T> {
        if self.depth == DEEPEST {
            return Err(self
                .tree
                .fault(node, format_args!("this is defined in terms of itself, or more than {DEEPEST} levels deep")));
        }
        self.depth += 1;
        let outcome = work(self, node);
        self.depth -= 1;
        outcome
    }

    pub fn name(&self, node: NodeId) -> Result<QName<'t>> {
        self.tree.name(node).ok_or_else(|| self.tree.fault(node, "this needs a name or a ref"))
    }

    /// What the `ref` of `node` refers to.
    pub fn required(&self, node: NodeId, space: &'static str) -> Result<NodeId> {
        self.globals.follow(node, "ref", space)?.ok_or_else(|| self.tree.fault(node, "this needs a ref"))
    }

    pub fn built_in_name(&self, local: &str) -> Local {
        self.builder.tables.locals.get(self.builder.name(XSD_NAMESPACE, local))
    }

    pub fn named_type(&self, node: NodeId, attribute: &str) -> Result<Option<Type>> {
        if let Some((XSD_NAMESPACE, local)) = self.tree.nodes[node].reference(attribute) {
            let found = SIMPLE_TYPES.iter().map(|entry| entry.0).chain(["anyType"]).find(|&name| name == local);
            if found.is_some() || self.tree.document(node).target != XSD_NAMESPACE {
                let fault = || self.tree.fault(node, format_args!("XML Schema 1.0 has no type {}", Quoted(local)));
                return found.map(|name| Some(Type::BuiltIn(name))).ok_or_else(fault);
            }
        }
        Ok(self.globals.follow(node, attribute, "type")?.map(Type::Defined))
    }

    fn element_type(&mut self, node: NodeId) -> Result<Type> {
        let inner = self.tree.child(node, &["simpleType", "complexType"]).map(Type::Defined);
        match (self.named_type(node, "type")?.or(inner), self.globals.follow(node, "substitutionGroup", "element")?) {
            (Some(own), _) => Ok(own),
            (None, Some(head)) => self.nested(head, Self::element_type),
            (None, None) => Ok(Type::BuiltIn("anyType")),
        }
    }

    /// The name and first state of a declared element.
    fn element(&mut self, node: NodeId) -> Result<(u32, u32)> {
        let ((uri, local), key) =
            (self.name(node)?, (self.element_type(node)?, self.tree.nodes[node].flag("nillable") == Some(true)));
        self.builder.tables.has_unqualified |= uri.is_empty();
        Ok((
            self.builder.name(uri, local),
            *self.element_states.entry(key).or_insert_with(|| self.builder.reserve_state()),
        ))
    }

    /// The terminals of an element term, with their targets (section 8.5.4.1.6).
    pub fn substitutes(&mut self, term: NodeId) -> Result<Rc<[(u32, u32)]>> {
        let head = self.globals.follow(term, "ref", "element")?.unwrap_or(term);
        if let Some(known) = self.substitutes.get(&head) {
            return Ok(known.clone());
        }
        let (mut found, mut unvisited) = (BTreeMap::new(), Vec::from([head]));
        while let Some(node) = unvisited.pop() {
            let (uri, local) = self.name(node)?;
            if found.insert((local, uri), self.element(node)?).is_none() {
                unvisited.extend(self.members.get(&node).into_iter().flatten());
            }
        }
        self.spend(term, 16 * found.len())?;
        let terminals = found.into_values().map(|(name, state)| (Kind::Element.of(name), state));
        Ok(self.substitutes.entry(head).or_insert(terminals.collect()).clone())
    }

    fn type_state(&mut self, of: Type) -> Result<u32> {
        let state = match (self.type_states.get(&of), of) {
            (Some(&state), _) => return Ok(state),
            (None, Type::BuiltIn(name)) => self.built_in_name(name).type_state,
            (None, Type::Defined(node)) => {
                let complex = self.complex(of, node)?;
                let content = match complex.value {
                    Some(value) => self.builder.add_simple_content(value.datatype),
                    None => self.content(&complex, node)?,
                };
                let anywhere: Vec<_> = match &complex.attributes.wildcard {
                    None => Vec::new(),
                    Some(Wildcard::AllBut(_)) => [Production::new(Kind::AnyAttribute, 0, 0, SAME)].into(),
                    Some(Wildcard::Only(uris)) => (BTreeSet::from_iter(uris).iter())
                        .filter_map(|uri| {
                            Some(Production::new(Kind::AttributeIn, self.builder.tables.find_uri(uri)?, 0, SAME))
                        })
                        .collect(),
                };
                let uses: Vec<_> = complex.attributes.uses.values().flatten().copied().collect();
                self.spend(node, 32 * (uses.len() + 1).saturating_mul(anywhere.len() + 1))?;
                self.builder.add_type(&uses, &anywhere, content)
            }
        };
        self.type_states.insert(of, state);
        Ok(state)
    }

    /// Sections 8.5.1 to 8.5.3, and the types of all elements.
    fn add_roots(&mut self, live: &[NodeId]) -> Result<()> {
        let (tree, mut global) = (self.tree, BTreeMap::new());
        for ((uri, local), node) in self.globals.all("element") {
            global.insert((local, uri), self.element(node)?);
            if let Some(head) = self.globals.follow(node, "substitutionGroup", "element")? {
                self.members.entry(head).or_default().push(node);
            }
        }
        for ((uri, local), node) in self.globals.all("attribute") {
            let datatype = self.simple_in(node, "type")?.datatype;
            self.builder.update_name(self.builder.name(uri, local), |name| name.attribute = datatype);
        }

        // Declarations of one name that differ have the relaxed grammar, or no type.
        let (relaxed, mut elements, mut attributes) = (self.builder.reserve_state(), BTreeMap::new(), BTreeMap::new());
        for (node, (uri, local)) in live.iter().filter_map(|&node| Some((node, tree.name(node)?))) {
            let (all, own, mixed) = match tree.nodes[node].tag.as_str() {
                "element" => (&mut elements, self.element(node)?, relaxed),
                "attribute" => {
                    (&mut attributes, (self.builder.name(uri, local), self.simple_in(node, "type")?.datatype), UNTYPED)
                }
                _ => continue,
            };
            let entry = all.entry((local, uri)).or_insert(own);
            entry.1 = if *entry == own { own.1 } else { mixed };
        }
        let elements: Vec<_> = elements.into_values().collect();
        if elements.iter().any(|element| element.1 == relaxed) {
            let declared =
                attributes.into_values().map(|(name, datatype)| Production::new(Kind::Attribute, name, datatype, SAME));
            let anywhere: Vec<_> = declared.chain([Production::new(Kind::AnyAttribute, 0, 0, SAME)]).collect();
            let content = self.builder.add_any_content(&elements);
            let first = self.builder.add_type(&[], &anywhere, content);
            self.builder.set_element(relaxed, first, true, true);
        }
        self.builder.set_roots(&global.into_values().collect::<Vec<_>>(), &elements);
        Ok(())
    }

    fn base(&self, of: Type) -> Result<Option<Type>> {
        let Type::Defined(node) = of else { return Ok(None) };
        let Some(step) = self.derivation(node).map(|found| found.0).or(self.tree.child(node, &["restriction"])) else {
            return Ok(None);
        };
        Ok(self.named_type(step, "base")?.or(self.tree.child(step, &["simpleType"]).map(Type::Defined)))
    }

    /// Makes the grammars of all types. Returns those from which a named one derives.
    fn add_named_types(&mut self) -> Result<BTreeSet<Type>> {
        let bases = SIMPLE_TYPES.iter().filter(|entry| entry.2 != Form::List).map(|entry| entry.1);
        let mut with_subtypes: BTreeSet<_> = bases.chain(["anyType"]).map(Type::BuiltIn).collect();
        for ((uri, local), node) in self.globals.all("type").into_iter().filter(|entry| entry.0.0 != XSD_NAMESPACE) {
            let (mut of, state) = (Type::Defined(node), self.type_state(Type::Defined(node))?);
            let datatype = self.simple_types.get(&of).map(|simple| simple.datatype);
            self.builder.update_name(self.builder.name(uri, local), |name| {
                (name.type_state, name.datatype) = (state, datatype.unwrap_or(name.datatype));
            });
            while let Some(base) = self.base(of)?.filter(|&base| with_subtypes.insert(base)) {
                of = base;
            }
        }
        loop {
            let unbuilt: Vec<_> =
                self.element_states.keys().map(|key| key.0).filter(|of| !self.type_states.contains_key(of)).collect();
            if unbuilt.is_empty() {
                return Ok(with_subtypes);
            }
            unbuilt.into_iter().try_for_each(|of| self.type_state(of).map(drop))?;
        }
    }
}
