//! The attributes and content of complex types, with what they inherit (XML Schema part 1, section 3.4.2).

use alloc::collections::BTreeSet;
use alloc::rc::Rc;
use alloc::vec::Vec;

use super::compiler::{Compiler, Type};
use super::components::{Attributes, Complex, Wildcard};
use super::tree::NodeId;
use crate::error::Result;
use crate::exi::schema::builder::AttributeUse;

impl<'t> Compiler<'t> {
    pub fn complex(&mut self, of: Type, user: NodeId) -> Result<Rc<Complex<'t>>> {
        if let Some(complex) = self.complex_types.get(&of) {
            return Ok(complex.clone());
        }
        let complex = Rc::new(match of {
            Type::BuiltIn("anyType") => {
                let attributes =
                    Attributes { wildcard: Some(Wildcard::AllBut(BTreeSet::new())), ..Attributes::default() };
                Complex { attributes, value: None, particles: [None].into(), is_mixed: true }
            }
            Type::Defined(node) if self.tree.nodes[node].tag == "complexType" => self.nested(node, Self::derived)?,
            _ => Complex { value: Some(self.simple(of, user)?), ..Complex::default() },
        });
        self.spend(user, 16 * (complex.attributes.uses.len() + complex.particles.len()))?;
        self.complex_types.insert(of, complex.clone());
        Ok(complex)
    }

    /// The `extension` or `restriction` in a complex type, and the element around it.
    pub fn derivation(&self, node: NodeId) -> Option<(NodeId, NodeId)> {
        let content = self.tree.child(node, &["simpleContent", "complexContent"])?;
        Some((self.tree.child(content, &["extension", "restriction"])?, content))
    }

    fn derived(&mut self, node: NodeId) -> Result<Complex<'t>> {
        let (tree, (step, content)) = (self.tree, self.derivation(node).unwrap_or((node, node)));
        let base = match self.named_type(step, "base")? {
            Some(base) => self.complex(base, step)?,
            None => Rc::default(),
        };
        let (is_extension, own) = (tree.nodes[step].tag == "extension", self.attributes(step)?);
        let mut attributes = Attributes { uses: base.attributes.uses.clone(), wildcard: own.wildcard };
        attributes.uses.extend(own.uses.into_iter().filter(|entry| entry.1.is_some() || !is_extension));
        let particle = tree.child(step, &["group", "all", "choice", "sequence"]);
        let is_mixed = tree.nodes[content].flag("mixed").or(tree.nodes[node].flag("mixed")) == Some(true);
        let mut complex = Complex { attributes, value: None, particles: Vec::new(), is_mixed };
        if is_extension {
            let wildcards = base.attributes.wildcard.clone().into_iter().chain(complex.attributes.wildcard);
            complex.attributes.wildcard = wildcards.reduce(Wildcard::union);
            (complex.value, complex.particles) = (base.value, base.particles.clone());
            complex.is_mixed |= base.is_mixed;
        } else if tree.nodes[content].tag == "simpleContent" {
            let value = match (tree.child(step, &["simpleType"]), base.value) {
                (None, Some(value)) => value,
                (inner, _) => self.simple(inner.map_or(Type::BuiltIn("anySimpleType"), Type::Defined), step)?,
            };
            complex.value = Some(self.restricted(value, step)?);
        }
        complex.particles.extend(particle.map(Some));
        Ok(complex)
    }

    /// Those that stand in `parent`, or in the groups that it refers to.
    fn attributes(&mut self, parent: NodeId) -> Result<Attributes<'t>> {
        let (tree, mut all) = (self.tree, Attributes::default());
        for node in tree.children(parent, &["attribute", "attributeGroup", "anyAttribute"]) {
            self.spend(node, 48)?;
            let wildcard = match tree.nodes[node].tag.as_str() {
                "anyAttribute" => Some(Wildcard::of(tree, node)),
                "attributeGroup" => {
                    let group = self.required(node, "attributeGroup")?;
                    let group = self.nested(group, Self::attributes)?;
                    self.spend(node, 16 * group.uses.len())?;
                    all.uses.extend(group.uses);
                    group.wildcard
                }
                _ => {
                    let declaration = self.globals.follow(node, "ref", "attribute")?.unwrap_or(node);
                    let ((uri, local), usage) = (self.name(declaration)?, tree.nodes[node].get("use"));
                    let (name, datatype) =
                        (self.builder.name(uri, local), self.simple_in(declaration, "type")?.datatype);
                    let attribute = AttributeUse { name, datatype, is_required: usage == Some("required") };
                    all.uses.insert((local, uri), Some(attribute).filter(|_| usage != Some("prohibited")));
                    None
                }
            };
            all.wildcard = all.wildcard.into_iter().chain(wildcard).reduce(Wildcard::intersection);
        }
        Ok(all)
    }
}
