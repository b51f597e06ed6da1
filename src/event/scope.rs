//! The namespace declarations in force (Namespaces in XML, section 6).

use alloc::string::String;
use alloc::vec::Vec;

use foldhash::fast::RandomState;

use super::Namespace;
use super::chars::{self, XML_NAMESPACE, XMLNS_NAMESPACE};
use crate::error::{Error, ErrorKind, Quoted, Result};
use crate::io::hash_index::HashIndex;
use crate::io::padded::Padded;
use crate::io::scan::same_bytes;
use crate::limits::Limits;

/// Bindings beyond this many are found through a map, so that no document makes lookups slow.
const SEARCHED_IN_TURN: usize = 48;

/// The constraints of Namespaces in XML, sections 2.2 and 3.
pub fn check_binding(prefix: &str, uri: &str, fault: ErrorKind) -> Result<()> {
    let reason = if !prefix.is_empty() && !chars::is_ncname(prefix) {
        "is not a legal name"
    } else if prefix == "xmlns" || uri == XMLNS_NAMESPACE {
        "breaks the rule that `xmlns` and its namespace are reserved"
    } else if (prefix == "xml") != (uri == XML_NAMESPACE) {
        "breaks the rule that `xml` and its namespace belong to each other"
    } else if !prefix.is_empty() && uri.is_empty() {
        "needs a namespace"
    } else {
        return chars::find_illegal(uri).map_or(Ok(()), |(_, character)| Err(chars::illegal(fault, character)));
    };
    Err(Error::new(fault, format_args!("the prefix {} {reason}", Quoted(prefix))))
}

/// The prefix that an attribute of this name declares, if it is a declaration.
#[inline]
pub fn declared_prefix(attribute: &str) -> Option<&str> {
    match attribute.strip_prefix("xmlns")? {
        "" => Some(""),
        rest => rest.strip_prefix(':').filter(|prefix| !prefix.is_empty()),
    }
}

#[derive(Clone, Copy, Debug)]
struct Binding {
    /// In `Scope::text`, the prefix runs from here to `uri`, and the namespace from there to `end`.
    prefix: usize,
    uri: usize,
    end: usize,
    depth: usize,
    /// The binding of the same prefix that this one hides, if that has to be restored.
    hidden: Option<usize>,
    outer_version: u64,
}

/// A binding that has been made before, in this document or an earlier one.
///
/// Making it again leads to the same version, so what was worked out for names under that version still holds.
#[derive(Clone, Copy, Debug)]
struct Remembered {
    outer_version: u64,
    version: u64,
    /// As in [`Binding`], in `Scope::remembered_text`.
    prefix: u16,
    uri: u16,
    end: u16,
}

const MOST_REMEMBERED: usize = 64;
const LONGEST_REMEMBERED: usize = 256;

#[derive(Debug, Default)]
pub struct Scope {
    /// The document is XML 1.1, in which `xmlns:p=""` takes a binding away (Namespaces in XML 1.1, section 6.1).
    pub allows_unbinding: bool,
    text: String,
    bindings: Vec<Binding>,
    /// By prefix, the innermost of the bindings that are not searched in turn.
    overflow: HashIndex,
    hasher: RandomState,
    default: Option<usize>,
    /// The depth of the last binding; the root element has depth 1.
    innermost_depth: usize,
    version: u64,
    last_version: u64,
    remembered: Vec<Remembered>,
    remembered_text: String,
    likeliest: usize,
}

impl Scope {
    pub fn reset(&mut self) {
        self.text.clear();
        self.bindings.clear();
        self.allows_unbinding = false;
        self.overflow.clear();
        (self.default, self.innermost_depth, self.version) = (None, 0, 0);
    }

    /// Equal versions mean equal bindings, across resets too.
    #[inline]
    pub fn version(&self) -> u64 {
        self.version
    }

    #[inline]
    fn namespace(&self, index: usize) -> Namespace<'_> {
        let binding = &self.bindings[index];
        Namespace { prefix: &self.text[binding.prefix..binding.uri], uri: &self.text[binding.uri..binding.end] }
    }

    #[inline]
    fn find(&self, prefix: &str) -> Option<usize> {
        if prefix.is_empty() {
            return self.default;
        }
        let overflowing = if self.bindings.len() > SEARCHED_IN_TURN { self.find_overflowing(prefix) } else { None };
        overflowing.or_else(|| {
            self.bindings[..self.bindings.len().min(SEARCHED_IN_TURN)].iter().rposition(|binding| {
                binding.uri - binding.prefix == prefix.len()
                    && same_bytes(&self.text.as_bytes()[binding.prefix..binding.uri], prefix.as_bytes())
            })
        })
    }

    fn hash(&self, prefix: &str) -> u32 {
        Padded::from(prefix.as_bytes()).hash(&self.hasher)
    }

    #[inline(never)]
    fn find_overflowing(&self, prefix: &str) -> Option<usize> {
        let found = self.overflow.find(self.hash(prefix), |index| self.namespace(index as usize).prefix == prefix);
        found.map(|index| index as usize)
    }

    /// Of two bindings of one prefix, lets `new` be found in place of `old`.
    #[inline(never)]
    fn replace_overflowing(&mut self, hash: u32, old: Option<usize>, new: Option<usize>) {
        let number = |index: Option<usize>| index.filter(|&index| index >= SEARCHED_IN_TURN).map(|index| index as u32);
        number(old).into_iter().for_each(|old| self.overflow.remove(hash, old));
        number(new).into_iter().for_each(|new| self.overflow.insert(hash, new));
    }

    /// The namespace that `prefix` stands for. The empty prefix always has one, which may be `""`.
    #[inline]
    pub fn resolve(&self, prefix: &str) -> Option<&str> {
        match (self.find(prefix), prefix) {
            (Some(index), _) => {
                Some(self.namespace(index)).filter(|found| !found.is_unbinding()).map(|found| found.uri)
            }
            (None, "") => Some(""),
            (None, "xml") => Some(XML_NAMESPACE),
            (None, _) => None,
        }
    }

    /// Whether the element at `depth` declares `prefix` itself.
    #[inline]
    pub fn is_declared_at(&self, depth: usize, prefix: &str) -> bool {
        self.innermost_depth == depth && self.find(prefix).is_some_and(|index| self.bindings[index].depth == depth)
    }

    /// Adds a binding that is known to be legal to the element at `depth`.
    pub fn bind(&mut self, depth: usize, namespace: Namespace<'_>, limits: &Limits) -> Result<()> {
        let (index, prefix) = (self.bindings.len(), self.text.len());
        // Among those that are searched in turn, a hidden binding is found again by itself.
        let hidden =
            if namespace.prefix.is_empty() || index >= SEARCHED_IN_TURN { self.find(namespace.prefix) } else { None };
        let uri = prefix + namespace.prefix.len();
        let end = uri + namespace.uri.len();
        limits.check_name(namespace.prefix.len().max(namespace.uri.len()))?;
        limits.check_table(end + index * size_of::<u64>())?;
        self.text.push_str(namespace.prefix);
        self.text.push_str(namespace.uri);
        self.bindings.push(Binding { prefix, uri, end, depth, hidden, outer_version: self.version });
        if namespace.prefix.is_empty() {
            self.default = Some(index);
        } else if index >= SEARCHED_IN_TURN {
            self.replace_overflowing(self.hash(namespace.prefix), hidden, Some(index));
        }
        (self.version, self.innermost_depth) =
            (self.recall(namespace).unwrap_or_else(|| self.remember(namespace)), depth);
        Ok(())
    }

    /// Messages declare the same things in the same order, so the search starts after the last that was found.
    #[inline]
    fn recall(&mut self, namespace: Namespace<'_>) -> Option<u64> {
        let is = |start: u16, end: u16, text: &str| {
            same_bytes(&self.remembered_text.as_bytes()[start.into()..end.into()], text.as_bytes())
        };
        let first = self.likeliest.min(self.remembered.len());
        for index in (first..self.remembered.len()).chain(0..first) {
            let old = &self.remembered[index];
            if old.outer_version == self.version
                && is(old.uri, old.end, namespace.uri)
                && is(old.prefix, old.uri, namespace.prefix)
            {
                self.likeliest = index + 1;
                return Some(old.version);
            }
        }
        None
    }

    /// Returns a new version.
    fn remember(&mut self, Namespace { prefix, uri }: Namespace<'_>) -> u64 {
        self.last_version += 1;
        if self.remembered.len() == MOST_REMEMBERED {
            self.remembered.clear();
            self.remembered_text.clear();
        }
        if prefix.len() + uri.len() <= LONGEST_REMEMBERED {
            let start = self.remembered_text.len();
            self.remembered_text.extend([prefix, uri]);
            let [prefix, uri, end] =
                [start, start + prefix.len(), self.remembered_text.len()].map(|index| index as u16);
            self.remembered.push(Remembered {
                outer_version: self.version,
                version: self.last_version,
                prefix,
                uri,
                end,
            });
        }
        self.last_version
    }

    /// Checks a declaration, and adds it to the element at `depth`.
    pub fn declare(&mut self, depth: usize, namespace: Namespace<'_>, limits: &Limits, fault: ErrorKind) -> Result<()> {
        let is_allowed = namespace.is_unbinding() && self.allows_unbinding;
        check_binding(namespace.prefix, if is_allowed { "any" } else { namespace.uri }, fault)?;
        if self.is_declared_at(depth, namespace.prefix) {
            let prefix = Quoted(namespace.prefix);
            return Err(Error::new(fault, format_args!("the prefix {prefix} is declared twice on one element")));
        }
        self.bind(depth, namespace, limits)
    }

    /// Of the last `count` bindings, the one at `index`.
    #[inline]
    pub fn recent(&self, count: usize, index: usize) -> Namespace<'_> {
        self.namespace(self.bindings.len() - count + index)
    }

    /// Ends the bindings of the element at `depth`.
    #[inline]
    pub fn close(&mut self, depth: usize) {
        if self.innermost_depth == depth {
            self.unbind(depth);
        }
    }

    fn unbind(&mut self, depth: usize) {
        while let Some(binding) = self.bindings.pop_if(|binding| binding.depth == depth) {
            if binding.prefix == binding.uri {
                self.default = binding.hidden;
            } else if self.bindings.len() >= SEARCHED_IN_TURN {
                let hash = self.hash(&self.text[binding.prefix..binding.uri]);
                self.replace_overflowing(hash, Some(self.bindings.len()), binding.hidden);
            }
            self.text.truncate(binding.prefix);
            self.version = binding.outer_version;
        }
        self.innermost_depth = self.bindings.last().map_or(0, |binding| binding.depth);
    }
}

#[cfg(test)]
mod tests {
    use alloc::format;

    use super::*;

    #[test]
    fn many_bindings_that_hide_each_other_resolve_as_a_plain_list_does() {
        let (mut scope, mut list) = (Scope::default(), Vec::<(String, String)>::new());
        for step in 0..3000_u32 {
            let noise = step.wrapping_mul(step).wrapping_mul(0x9E37_79B1) >> 16;
            // The depth wanders up and down across the number that are searched in turn.
            if noise % 10 < if step / 250 % 2 == 0 { 8 } else { 2 } {
                let (prefix, uri) = (format!("p{}", noise / 10 % 30), format!("urn:{step}"));
                scope.bind(list.len() + 1, Namespace { prefix: &prefix, uri: &uri }, &Limits::default()).unwrap();
                list.push((prefix, uri));
            } else if list.pop().is_some() {
                scope.close(list.len() + 1);
            }
            for prefix in (0..30).map(|number| format!("p{number}")) {
                assert_eq!(scope.resolve(&prefix), list.iter().rfind(|entry| entry.0 == prefix).map(|entry| &*entry.1));
            }
        }
    }
}
