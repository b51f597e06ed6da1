//! The tree of distinct paths, and how often a block has each (spec/pack.md, The index).

use alloc::vec::Vec;

use foldhash::HashMap;

use super::structure::Structure;
use super::template::{self, Kind, Role};
use crate::io::interner::Interner;

/// A block with more paths has no summary: it would be nearly as long as the structure.
const MOST_IN_A_BLOCK: usize = 4096;
/// Starts the name of an attribute.
pub const ATTRIBUTE: u8 = b'@';
pub const DOCUMENT: usize = 0;

#[derive(Clone, Copy, Debug, Default)]
pub struct Path {
    pub parent: usize,
    pub name: u32,
    pub depth: usize,
}

/// The first path is the document's. A path comes after its parent.
#[derive(Debug)]
pub struct PathTree {
    pub names: Interner,
    pub paths: Vec<Path>,
    children: HashMap<(usize, u32), usize>,
}

impl Default for PathTree {
    fn default() -> Self {
        Self { names: Interner::default(), paths: alloc::vec![Path::default()], children: HashMap::default() }
    }
}

impl PathTree {
    pub fn child(&mut self, parent: usize, name: &[u8]) -> usize {
        let name = self.names.find(name).unwrap_or_else(|absent| self.names.add(name, absent));
        *self.children.entry((parent, name)).or_insert_with(|| {
            self.paths.push(Path { parent, name, depth: self.paths[parent].depth + 1 });
            self.paths.len() - 1
        })
    }

    pub fn name(&self, path: usize) -> &[u8] {
        self.names.get(self.paths[path].name)
    }
}

/// What a block does to the open elements. With it, end and start tags can stand in for the block.
#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    pub from: usize,
    pub to: usize,
    /// So many stay open throughout.
    pub kept: usize,
}

#[derive(Debug)]
pub struct Summary {
    pub tree: PathTree,
    /// For each path, how many nodes start in the block.
    pub counts: Vec<usize>,
    pub crossing: Option<Crossing>,
}

/// A template where it has been used.
struct Use {
    parent: usize,
    element: usize,
    /// The element's, and its attributes'.
    paths: Vec<usize>,
    has_declaration: bool,
    count: usize,
}

impl Use {
    fn new(text: &[u8], parent: usize, tree: &mut PathTree) -> Self {
        let (mut segments, mut paths, mut has_declaration) = (Vec::new(), Vec::new(), false);
        template::parse(text, &mut segments);
        for segment in segments {
            match (segment.role, paths.first()) {
                (Role::Name(name), None) => paths.push(tree.child(parent, &text[name])),
                (Role::Attribute(_), _) if segment.hole.is_none() => has_declaration = true,
                (Role::Attribute(name), Some(&element)) => {
                    paths.push(tree.child(element, &[&[ATTRIBUTE], &text[name]].concat()));
                }
                _ => {}
            }
        }
        Self { parent, element: paths.first().copied().unwrap_or(parent), paths, has_declaration, count: 0 }
    }
}

impl Summary {
    pub fn of(structure: &Structure) -> Option<Self> {
        let mut tree = PathTree::default();
        let from =
            structure.open.iter().fold(DOCUMENT, |parent, tag| tree.child(parent, structure.names.get(tag.name)));
        let (mut uses, mut known) = (Vec::<Use>::new(), HashMap::default());
        let mut latest = alloc::vec![usize::MAX; structure.templates.len()];
        // The depth of the outermost open element that declares a namespace in this block.
        let (mut path, mut kept, mut declaring) = (from, structure.open.len(), None);
        for &symbol in &structure.symbols {
            let (kind, latest) = (structure.templates[usize::from(symbol)].kind, &mut latest[usize::from(symbol)]);
            if kind == Kind::End {
                path = tree.paths[path].parent;
                let depth = tree.paths[path].depth;
                (kept, declaring) = (kept.min(depth), declaring.filter(|&declaring| declaring <= depth));
            }
            if matches!(kind, Kind::End | Kind::Other) {
                continue;
            }
            if uses.get(*latest).is_none_or(|used| used.parent != path) {
                *latest = *known.entry((path, symbol)).or_insert_with(|| {
                    uses.push(Use::new(structure.texts.get(symbol.into()), path, &mut tree));
                    uses.len() - 1
                });
                if tree.paths.len() > MOST_IN_A_BLOCK || uses.len() > 16 * MOST_IN_A_BLOCK {
                    return None;
                }
            }
            let used = &mut uses[*latest];
            used.count += 1;
            if kind == Kind::Start {
                path = used.element;
                declaring = declaring.or(used.has_declaration.then_some(tree.paths[path].depth));
            }
        }
        let mut counts = alloc::vec![0; tree.paths.len()];
        uses.iter().for_each(|used| used.paths.iter().for_each(|&path| counts[path] += used.count));
        let is_plain = kept > 0 && declaring.is_none() && !structure.starts_in_cdata && !structure.ends_in_cdata;
        Some(Self { tree, counts, crossing: is_plain.then_some(Crossing { from, to: path, kept }) })
    }
}
