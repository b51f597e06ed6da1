//! A content model as a tree, with its groups expanded in place (EXI sections 8.5.4.1.5 to 8.5.4.1.8).

use alloc::rc::Rc;
use alloc::vec::Vec;

use super::compiler::Compiler;
use super::components::Wildcard;
use super::tree::NodeId;
use crate::error::{Quoted, Result};
use crate::exi::schema::terminal::Kind;

pub const UNBOUNDED: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub enum Term {
    /// Terminals with their targets, and the leaf's place in schema order.
    Leaf(Rc<[(u32, u32)]>, usize),
    /// It may stop once so many of its children are done.
    Sequence(usize),
    Choice,
}

#[derive(Clone, Debug)]
pub struct Particle {
    pub term: Term,
    pub children: Vec<usize>,
    /// With its place there.
    pub parent: Option<(usize, usize)>,
    pub min: u32,
    pub max: u32,
}

impl Particle {
    pub fn is_counted(&self) -> bool {
        self.min > 1 || !matches!(self.max, 1 | UNBOUNDED)
    }
}

#[derive(Debug, Default)]
pub struct Model {
    pub particles: Vec<Particle>,
    next_leaf: usize,
    /// Up to so many occurrences a particle is copied. Above that they are counted.
    most_copies: u32,
}

impl Model {
    /// A term that can match nothing does so as often as it must, so its particle has a minimum of zero.
    fn add(&mut self, term: Term, children: Vec<usize>, (min, max): (u32, u32)) -> usize {
        let (id, is_optional) = (self.particles.len(), |&child: &usize| self.particles[child].min == 0);
        let may_be_empty = match term {
            Term::Leaf(..) => false,
            Term::Sequence(needed) => children[..needed].iter().all(is_optional),
            Term::Choice => children.is_empty() || children.iter().any(is_optional),
        };
        children.iter().enumerate().for_each(|(place, &child)| self.particles[child].parent = Some((id, place)));
        self.particles.push(Particle { term, children, parent: None, min: if may_be_empty { 0 } else { min }, max });
        id
    }
}

impl Compiler<'_> {
    /// Its root is its last particle.
    pub fn model(&mut self, particles: &[Option<NodeId>], most_copies: u32) -> Result<Model> {
        let (mut model, mut children) = (Model { most_copies, ..Model::default() }, Vec::new());
        for &particle in particles {
            match particle {
                Some(node) => children.extend(self.particle(node, &mut model)?),
                None => children.push(model.add(
                    Term::Leaf([(Kind::AnyElement.of(0), 0)].into(), 0),
                    Vec::new(),
                    (0, UNBOUNDED),
                )),
            }
        }
        model.add(Term::Sequence(children.len()), children, (1, 1));
        Ok(model)
    }

    fn occurs(&self, node: NodeId, attribute: &str) -> Result<u32> {
        match self.tree.nodes[node].get(attribute).map(|text| text.strip_prefix('+').unwrap_or(text)) {
            None => Ok(1),
            Some("unbounded") if attribute == "maxOccurs" => Ok(UNBOUNDED),
            Some(text) if !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()) => {
                Ok(text.parse().unwrap_or(UNBOUNDED))
            }
            Some(text) => Err(self.tree.fault(node, format_args!("{} is not a number for {attribute}", Quoted(text)))),
        }
    }

    fn particle(&mut self, node: NodeId, model: &mut Model) -> Result<Option<usize>> {
        let (min, max) = (self.occurs(node, "minOccurs")?, self.occurs(node, "maxOccurs")?);
        if max == 0 {
            return Ok(None);
        } else if min > max {
            return Err(self.tree.fault(node, "minOccurs is greater than maxOccurs"));
        }
        let copies = if max == UNBOUNDED { min } else { max };
        if copies <= 1 || copies > model.most_copies {
            return self.term(node, (min, max), model).map(Some);
        }
        let (first_leaf, mut children) = (model.next_leaf, Vec::new());
        for copy in 1..=copies {
            model.next_leaf = first_leaf;
            children.push(self.term(
                node,
                (1, if copy == copies && max == UNBOUNDED { UNBOUNDED } else { 1 }),
                model,
            )?);
        }
        Ok(Some(model.add(Term::Sequence(min as usize), children, (1, 1))))
    }

    fn term(&mut self, node: NodeId, occurs: (u32, u32), model: &mut Model) -> Result<usize> {
        let tree = self.tree;
        self.spend(node, size_of::<Particle>())?;
        let terminals = match tree.nodes[node].tag.as_str() {
            "element" => self.substitutes(node)?,
            "any" => match Wildcard::of(tree, node) {
                Wildcard::AllBut(_) => [(Kind::AnyElement.of(0), 0)].into(),
                Wildcard::Only(uris) => uris
                    .iter()
                    .filter_map(|uri| Some((Kind::ElementIn.of(self.builder.tables.find_uri(uri)?), 0)))
                    .collect(),
            },
            tag => {
                let group = if tag == "group" { self.required(node, "group")? } else { node };
                let children = self.nested(group, |compiler, group| {
                    let nodes = tree.children(group, &["element", "any", "group", "all", "choice", "sequence"]);
                    nodes.filter_map(|child| compiler.particle(child, model).transpose()).collect::<Result<Vec<_>>>()
                })?;
                return Ok(match tag {
                    "choice" => model.add(Term::Choice, children, occurs),
                    "all" => model.add(Term::Choice, children, (0, UNBOUNDED)),
                    _ => model.add(Term::Sequence(children.len()), children, occurs),
                });
            }
        };
        model.next_leaf += 1;
        Ok(model.add(Term::Leaf(terminals, model.next_leaf), Vec::new(), occurs))
    }
}
