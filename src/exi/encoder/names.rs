//! Finds names in the string table, and writes them (sections 7.1.7, 7.3.2 and 7.3.3).

use super::body::Body;
use super::name_index::{ANY_CONTEXT, Known, Partition};
use crate::error::Result;
use crate::event::{Name, Namespace};
use crate::exi::IS_WHOLE;
use crate::exi::grammars::width;
use crate::exi::names::{INITIAL_PREFIXES, LONGEST_FREE_NAME};
use crate::exi::schema::records::Production;
use crate::exi::schema::terminal::Kind;

/// A name in parts, which need not be a legal one.
#[derive(Clone, Copy)]
pub struct Parts<'a> {
    pub namespace: Namespace<'a>,
    pub local: &'a str,
    /// Its numbers, as far as the table has it.
    pub uri: Option<u32>,
    pub name: Option<u32>,
}

pub fn binding(name: &Name) -> Namespace<'_> {
    Namespace { prefix: name.prefix(), uri: name.namespace() }
}

impl Body {
    #[cfg_attr(fast, inline(always))]
    pub fn recall(&self, name: &Name) -> Option<Known> {
        self.known.get(name).filter(|known| {
            known.stamp == ANY_CONTEXT
                || (known.stamp == self.now.stamp
                    && (known.scope_version == self.scope.version() || !self.settings.preserved().prefixes))
        })
    }

    /// After `name` has been written and its declarations made.
    pub fn remember(&mut self, name: &Name, number: u32) -> Result<()> {
        // A decoder may have to make up a prefix, and declare it each time.
        let size = name.length() + name.namespace().len() + 16;
        if size > LONGEST_FREE_NAME {
            return self.charge(size);
        }
        let (uri, has_prefixes) = (self.now.names.uri_of(number), self.settings.preserved().prefixes);
        let is_steering = number == self.schema.0.xsi_type || number == self.schema.0.xsi_nil;
        if !is_steering && !self.is_self_contained(name) {
            let prefix = if has_prefixes { self.find_prefix(uri, name.prefix()).unwrap_or(0) } else { 0 };
            let stamp =
                if has_prefixes || number >= self.schema.0.locals.count() { self.now.stamp } else { ANY_CONTEXT };
            self.known.insert(name, Known { stamp, scope_version: self.scope.version(), name: number, uri, prefix });
        }
        Ok(())
    }

    pub fn is_self_contained(&self, name: &Name) -> bool {
        IS_WHOLE && self.policy.self_contained.iter().any(|other| other.is(name.namespace(), name.local()))
    }

    fn find_uri(&mut self, text: &str) -> Option<u32> {
        self.schema.0.find_uri(text).or_else(|| self.now.name_index.find(Partition::Uris, text))
    }

    fn find_prefix(&mut self, uri: u32, text: &str) -> Option<u32> {
        let initial = (INITIAL_PREFIXES.get(uri as usize) == Some(&text)).then_some(0);
        initial.or_else(|| self.now.name_index.find(Partition::Prefixes(uri), text))
    }

    pub fn has_prefix(&mut self, namespace: Namespace<'_>) -> bool {
        self.find_uri(namespace.uri).is_some_and(|uri| self.find_prefix(uri, namespace.prefix).is_some())
    }

    pub fn look_up<'a>(&mut self, namespace: Namespace<'a>, local: &'a str) -> Parts<'a> {
        let uri = self.find_uri(namespace.uri);
        let name = uri.and_then(|uri| {
            self.schema.0.find_local(uri, local).or_else(|| self.now.name_index.find(Partition::Locals(uri), local))
        });
        Parts { namespace, local, uri, name }
    }

    pub fn parts<'a>(&mut self, name: &'a Name) -> Parts<'a> {
        match self.known.get(name).filter(|known| known.stamp == ANY_CONTEXT || known.stamp == self.now.stamp) {
            Some(known) => {
                Parts { namespace: binding(name), local: name.local(), uri: Some(known.uri), name: Some(known.name) }
            }
            None => self.look_up(binding(name), name.local()),
        }
    }

    /// What [`known_prefix`](Self::known_prefix) writes, and in how many bits.
    #[cfg_attr(fast, inline(always))]
    pub fn prefix_code(&self, known: Known) -> (u64, u32) {
        let count = if self.settings.preserved().prefixes { self.now.names.prefixes(known.uri).len() } else { 0 };
        if count > 1 { (known.prefix.into(), width(count as u64)) } else { (0, 0) }
    }

    #[cfg_attr(fast, inline(always))]
    pub fn known_prefix(&mut self, known: Known) {
        if self.settings.preserved().prefixes {
            self.writer.index(known.prefix.into(), self.now.names.prefixes(known.uri).len() as u64);
        }
    }

    fn uri(&mut self, found: Option<u32>, text: &str) -> Result<u32> {
        self.writer.index(found.map_or(0, |uri| u64::from(uri) + 1), u64::from(self.now.names.uri_count()) + 1);
        if let Some(uri) = found {
            return Ok(uri);
        }
        self.writer.string(text, 0);
        Ok(self.now.name_index.add(Partition::Uris, text, self.now.names.add_uri(text, &self.limits)?))
    }

    /// Writes as much of a name as `production` leaves open, and returns its number.
    pub fn name(&mut self, production: Option<Production>, parts: Parts<'_>) -> Result<u32> {
        let kind = production.map(Production::kind);
        let is_implied = matches!(kind, Some(Kind::Element | Kind::Attribute | Kind::Type | Kind::Nil));
        let uri = match parts.uri {
            Some(uri) if is_implied || matches!(kind, Some(Kind::ElementIn | Kind::AttributeIn)) => uri,
            found => self.uri(found, parts.namespace.uri)?,
        };
        let name = match parts.name {
            Some(name) if is_implied => name,
            Some(name) => {
                self.writer.unsigned(0);
                self.writer.index(self.now.names.index_of(name).into(), self.now.names.local_count(uri).into());
                name
            }
            None => {
                self.writer.string(parts.local, 1);
                self.now.name_index.add(
                    Partition::Locals(uri),
                    parts.local,
                    self.now.names.add_local(uri, parts.local, &self.limits)?,
                )
            }
        };
        if self.settings.preserved().prefixes {
            let prefix = self.find_prefix(uri, parts.namespace.prefix).unwrap_or(0);
            self.writer.index(prefix.into(), self.now.names.prefixes(uri).len() as u64);
        }
        Ok(name)
    }

    /// The content of an NS event.
    pub fn namespace(&mut self, namespace: Namespace<'_>, is_own: bool) -> Result<()> {
        let found = self.find_uri(namespace.uri);
        let uri = self.uri(found, namespace.uri)?;
        let (prefix, count) = (self.find_prefix(uri, namespace.prefix), self.now.names.prefixes(uri).len() as u32);
        self.writer.index(prefix.map_or(0, |prefix| u64::from(prefix) + 1), u64::from(count) + 1);
        if prefix.is_none() {
            self.writer.string(namespace.prefix, 0);
            self.now.names.add_prefix(uri, namespace.prefix, &self.limits)?;
            self.now.name_index.add(Partition::Prefixes(uri), namespace.prefix, count);
        }
        self.writer.boolean(is_own);
        Some(namespace.prefix.len() + namespace.uri.len())
            .filter(|&size| size > LONGEST_FREE_NAME)
            .map_or(Ok(()), |size| self.charge(size))
    }
}
