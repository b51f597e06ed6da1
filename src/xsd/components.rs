//! What the compiler has worked out about a type.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use super::tree::{NodeId, Tree};
use crate::exi::schema::builder::AttributeUse;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Derived from `xs:string`, so patterns may restrict its characters.
    String,
    Union,
    /// Lists, qualified names and notations, which take no notice of an enumeration.
    NeverEnumerated,
    Other,
}

#[derive(Clone, Copy, Debug)]
pub struct Simple {
    pub datatype: u32,
    /// What it would be without an enumeration.
    pub plain: u32,
    pub bounds: (Option<i128>, Option<i128>),
    pub family: Family,
}

/// The namespaces that it allows. `""` is none.
#[derive(Clone, Debug)]
pub enum Wildcard<'t> {
    AllBut(BTreeSet<&'t str>),
    Only(Vec<&'t str>),
}

impl<'t> Wildcard<'t> {
    pub fn of(tree: &'t Tree, node: NodeId) -> Self {
        let target = tree.document(node).target.as_str();
        let namespace = |word| match word {
            "##targetNamespace" => target,
            "##local" => "",
            uri => uri,
        };
        match tree.nodes[node].get("namespace") {
            None | Some("##any") => Self::AllBut(BTreeSet::new()),
            Some("##other") => Self::AllBut(BTreeSet::from([target, ""])),
            Some(list) => Self::Only(list.split_ascii_whitespace().map(namespace).collect()),
        }
    }

    pub fn intersection(self, other: Self) -> Self {
        match (self, other) {
            (Self::AllBut(left), Self::AllBut(right)) => Self::AllBut(&left | &right),
            (Self::Only(only), Self::AllBut(but)) | (Self::AllBut(but), Self::Only(only)) => {
                Self::Only(only.into_iter().filter(|uri| !but.contains(uri)).collect())
            }
            (Self::Only(left), Self::Only(right)) => {
                Self::Only((&BTreeSet::from_iter(left) & &BTreeSet::from_iter(right)).into_iter().collect())
            }
        }
    }

    /// EXI does not ask what an open wildcard leaves out.
    pub fn union(self, other: Self) -> Self {
        match (self, other) {
            (Self::Only(left), Self::Only(right)) => {
                Self::Only(BTreeSet::from_iter(left.into_iter().chain(right)).into_iter().collect())
            }
            _ => Self::AllBut(BTreeSet::new()),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Attributes<'t> {
    /// By local name and namespace, which is their order in a grammar. `None` is prohibited.
    pub uses: BTreeMap<(&'t str, &'t str), Option<AttributeUse>>,
    pub wildcard: Option<Wildcard<'t>>,
}

#[derive(Clone, Debug, Default)]
pub struct Complex<'t> {
    pub attributes: Attributes<'t>,
    pub value: Option<Simple>,
    /// One after the other. `None` is the content of `xs:anyType`.
    pub particles: Vec<Option<NodeId>>,
    pub is_mixed: bool,
}
