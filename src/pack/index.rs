//! The index at the end of a file of several blocks: their lengths, and their summaries (spec/pack.md, The index).

use alloc::vec::Vec;

use super::bytes::{Fields, malformed, put_size, put_string};
use super::summary::{ATTRIBUTE, Crossing, DOCUMENT, PathTree, Summary};
use super::template::local_name;
use crate::error::Result;
use crate::event::projection::{Projection, Want};

const MOST_PATHS: usize = 1 << 16;
/// Once the index is this long, blocks get no summary.
const FULL: usize = 8 << 20;

const WITHOUT_SUMMARY: u8 = 0;
const WITH_SUMMARY: u8 = 1;
const WITH_CROSSING: u8 = 2;

#[derive(Debug, Default)]
pub struct Index {
    tree: PathTree,
    /// As in the file.
    blocks: Vec<u8>,
}

/// A block as the index lists it.
struct Listed {
    length: usize,
    /// A path and a count.
    counts: Option<Vec<(usize, usize)>>,
    crossing: Option<Crossing>,
}

/// A block that a query has no use for.
#[derive(Clone, Debug)]
pub struct Skip {
    pub offset: u64,
    pub length: u64,
    /// The end and start tags that stand in for it.
    pub tags: Vec<u8>,
}

impl Index {
    pub fn add(&mut self, length: usize, summary: Option<Summary>) {
        let out = &mut self.blocks;
        put_size(length, out);
        let fits = |summary: &Summary| {
            let size = out.len() + self.tree.names.size() + summary.tree.names.size();
            size < FULL && self.tree.paths.len() + summary.tree.paths.len() <= MOST_PATHS
        };
        let Some(Summary { tree, counts, crossing }) = summary.filter(fits) else { return out.push(WITHOUT_SUMMARY) };
        out.push(if crossing.is_some() { WITH_CROSSING } else { WITH_SUMMARY });
        put_size(tree.paths.len() - 1, out);
        let mut numbers = alloc::vec![DOCUMENT];
        for (path, count) in counts.into_iter().enumerate().skip(1) {
            numbers.push(self.tree.child(numbers[tree.paths[path].parent], tree.name(path)));
            [numbers[path], count].into_iter().for_each(|field| put_size(field, out));
        }
        if let Some(Crossing { from, to, kept }) = crossing {
            [numbers[from], numbers[to], kept].into_iter().for_each(|field| put_size(field, out));
        }
    }

    pub fn write(&self) -> Vec<u8> {
        let (tree, mut out) = (&self.tree, Vec::new());
        put_size(tree.names.count(), &mut out);
        (0..tree.names.count() as u32).for_each(|name| put_string(tree.names.get(name), &mut out));
        put_size(tree.paths.len() - 1, &mut out);
        tree.paths[1..]
            .iter()
            .flat_map(|path| [path.parent, path.name as usize])
            .for_each(|field| put_size(field, &mut out));
        out.extend_from_slice(&self.blocks);
        out
    }

    /// `blocks_length` is where the index stands in the file.
    pub fn read(bytes: &[u8], blocks_length: u64) -> Result<Self> {
        let (mut fields, mut tree, faulty) = (Fields(bytes), PathTree::default(), || malformed("it is faulty"));
        let names = (0..fields.size()?.min(MOST_PATHS)).map(|_| fields.string()).collect::<Result<Vec<_>>>()?;
        let mut room = 64 * FULL;
        for number in 1..=fields.size()? {
            let (parent, name) = (fields.size()?, names.get(fields.size()?).ok_or_else(faulty)?);
            room = room.checked_sub(name.len()).ok_or_else(faulty)?;
            if number >= MOST_PATHS || parent >= number || tree.child(parent, name) != number {
                return Err(faulty());
            }
        }
        let index = Self { tree, blocks: fields.0.into() };
        let length = index.listed().try_fold(0, |sum, block| block.map(|block| sum + block.length as u64))?;
        if length == blocks_length { Ok(index) } else { Err(faulty()) }
    }

    fn listed(&self) -> impl Iterator<Item = Result<Listed>> {
        let mut fields = Fields(&self.blocks);
        core::iter::from_fn(move || (!fields.is_empty()).then(|| self.read_block(&mut fields)))
    }

    fn read_block(&self, fields: &mut Fields<'_>) -> Result<Listed> {
        let path = |fields: &mut Fields<'_>| {
            Some(fields.size()?)
                .filter(|&path| path < self.tree.paths.len())
                .ok_or_else(|| malformed("it lacks a path"))
        };
        let (length, kind) = (fields.size()?, fields.byte()?);
        let mut block = Listed { length, counts: None, crossing: None };
        if kind != WITHOUT_SUMMARY {
            let counts = (0..fields.size()?.min(MOST_PATHS)).map(|_| Ok((path(fields)?, fields.size()?)));
            block.counts = Some(counts.collect::<Result<_>>()?);
        }
        if kind == WITH_CROSSING {
            block.crossing = Some(Crossing { from: path(fields)?, to: path(fields)?, kept: fields.size()? });
        }
        Ok(block)
    }

    /// For each path: whether its nodes are needed, and whether its text is.
    fn needs(&self, projection: &Projection) -> Vec<(bool, bool)> {
        let (mut states, mut needs) = (alloc::vec![projection.root], alloc::vec![(false, false)]);
        for (number, path) in self.tree.paths.iter().enumerate().skip(1) {
            let parent = states[path.parent];
            let (state, is_needed) = match self.tree.name(number) {
                [ATTRIBUTE, name @ ..] => (parent, projection.attribute(parent, local_name(name)) != Want::Nothing),
                name => projection.enter(parent, local_name(name)),
            };
            states.push(state);
            needs.push((is_needed, projection.text(state) != Want::Nothing));
        }
        needs
    }

    /// How many nodes `projection` needs, if every block has a summary.
    pub fn count(&self, projection: &Projection) -> Option<u64> {
        let needs = self.needs(projection);
        let needed = |counts: Vec<(usize, usize)>| {
            counts.into_iter().filter(|count| needs[count.0].0).map(|count| count.1 as u64).sum::<u64>()
        };
        self.listed().map(|block| block.ok()?.counts.map(needed)).sum()
    }

    pub fn block_count(&self) -> u64 {
        self.listed().count() as u64
    }

    pub fn skips(&self, projection: &Projection) -> Vec<Skip> {
        let (needs, mut offset, mut skips) = (self.needs(projection), 0, Vec::new());
        for Listed { length, counts, crossing } in self.listed().map_while(Result::ok) {
            let is_needed = |&(path, count): &(usize, usize)| needs[path].1 || (needs[path].0 && count > 0);
            let crossing = crossing.filter(|_| !counts.iter().flatten().any(is_needed));
            let tags = crossing.and_then(|crossing| self.tags(crossing, 4 * length));
            skips.extend(tags.map(|tags| Skip { offset, length: length as u64, tags }));
            offset += length as u64;
        }
        skips
    }

    /// `None` if they would take more than `room`, and reading the block is no worse.
    fn tags(&self, Crossing { from, to, kept }: Crossing, mut room: usize) -> Option<Vec<u8>> {
        let mut names = |mut path: usize| {
            let mut names = Vec::new();
            while self.tree.paths[path].depth > kept {
                room = room.checked_sub(self.tree.name(path).len() + 3)?;
                names.push(self.tree.name(path));
                path = self.tree.paths[path].parent;
            }
            Some(names)
        };
        let ends = names(from)?.into_iter().flat_map(|name| [b"</", name, b">"]);
        let starts = names(to)?.into_iter().rev().flat_map(|name| [b"<", name, b">"]);
        Some(ends.chain(starts).flatten().copied().collect())
    }
}
