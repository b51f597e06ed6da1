//! Reads names and namespace declarations (sections 7.1.7, 7.3.2 and 7.3.3).

use super::bits::Reader;
use super::body::{Body, remark};
use super::items::{Item, Spelled};
use crate::event::Namespace;
use crate::exi::grammars::width;
use crate::exi::names::Names;
use crate::exi::schema::records::{NONE, Production};
use crate::exi::schema::terminal::Kind;
use crate::exi::spelling;
use crate::io::parsed::{At, Parsed};
use crate::listing::Shown;

/// A name that has been read, and not yet added. New parts are in `Body::strings`.
pub struct Unfiled {
    uri: Option<u32>,
    pub name: Option<u32>,
    pub prefix: u32,
}

impl Body {
    #[cfg_attr(fast, inline(always))]
    pub fn prefix(&self, uri: impl FnOnce(&Names) -> Option<u32>, reader: &mut Reader<'_>) -> Parsed<u32> {
        if !self.settings.preserved().prefixes {
            return Ok(NONE);
        }
        let prefixes = uri(&self.now.names).map_or(&[][..], |uri| self.now.names.prefixes(uri));
        Ok(prefixes.get(reader.number(width(prefixes.len() as u64))? as usize).copied().unwrap_or(NONE))
    }

    /// Section 7.3.2. A new entry is put in `strings[slot]`.
    fn entry(&mut self, count: usize, slot: usize, reader: &mut Reader<'_>) -> Parsed<Option<usize>> {
        let index = reader.index(count as u64 + 1, "a namespace or prefix")?.checked_sub(1);
        if index.is_none() {
            self.strings[slot].clear();
            reader.string(&mut self.strings[slot], &self.limits)?;
        }
        Ok(index.map(|index| index as usize))
    }

    fn uri(&mut self, reader: &mut Reader<'_>) -> Parsed<Option<u32>> {
        Ok(self.entry(self.now.names.uri_count() as usize, 0, reader)?.map(|uri| uri as u32))
    }

    /// Section 7.1.7, as far as `production` leaves it open.
    pub fn name(&mut self, production: Option<Production>, reader: &mut Reader<'_>) -> Parsed<Unfiled> {
        let known = |name| (Some(self.now.names.uri_of(name)), Some(name));
        let (uri, name) = match production.map(|production| (production.kind(), production.name())) {
            Some((Kind::Element | Kind::Attribute, name)) => known(name),
            Some((Kind::Type, _)) => known(self.schema.0.xsi_type),
            Some((Kind::Nil, _)) => known(self.schema.0.xsi_nil),
            Some((Kind::ElementIn | Kind::AttributeIn, uri)) => (Some(uri), self.local(Some(uri), reader)?),
            _ => {
                let uri = self.uri(reader)?;
                (uri, self.local(uri, reader)?)
            }
        };
        Ok(Unfiled { uri, name, prefix: self.prefix(|_| uri, reader)? })
    }

    fn local(&mut self, uri: Option<u32>, reader: &mut Reader<'_>) -> Parsed<Option<u32>> {
        let Some(length) = reader.length()?.checked_sub(1) else {
            let index = reader.index(uri.map_or(0, |uri| self.now.names.local_count(uri).into()), "a local name")?;
            return Ok(uri.and_then(|uri| self.now.names.name_at(uri, index)));
        };
        self.strings[1].clear();
        self.limits.check_name(usize::try_from(length).unwrap_or(usize::MAX)).at(reader.at)?;
        reader.characters(length, &mut self.strings[1], &self.limits).map(|()| None)
    }

    /// Adds what is new in a name that was read from `start` on.
    pub fn file(&mut self, unfiled: Unfiled, start: usize, reader: &Reader<'_>) -> Parsed<Spelled> {
        let (names, [uri_text, local]) = (&mut self.now.names, &self.strings);
        let uri = unfiled.uri.map_or_else(|| names.add_uri(uri_text, &self.limits), Ok).at(start)?;
        let name = unfiled.name.map_or_else(|| names.add_local(uri, local, &self.limits), Ok).at(start)?;
        if reader.at > start {
            let [uri, local] = [unfiled.uri, unfiled.name].map(spelling::hit_or_miss);
            remark!(self, reader, "name {}: namespace {uri}, local name {local}", self.now.names.display(name));
        }
        Ok(Spelled { name, prefix: unfiled.prefix })
    }

    pub fn namespace(&mut self, reader: &mut Reader<'_>) -> Parsed<Item> {
        let (start, known_uri) = (reader.at, self.uri(reader)?);
        let index = self.entry(known_uri.map_or(0, |uri| self.now.names.prefixes(uri).len()), 1, reader)?;
        let (is_own, depth) = (reader.boolean()?, self.depth());
        let (names, [uri_text, prefix_text]) = (&mut self.now.names, &self.strings);
        let uri = known_uri.map_or_else(|| names.add_uri(uri_text, &self.limits), Ok).at(start)?;
        let prefix = match index {
            Some(index) => names.prefixes(uri)[index],
            None => names.add_prefix(uri, prefix_text, &self.limits).at(start)?,
        };
        let namespace = Namespace { prefix: names.prefix(prefix).unwrap_or_default(), uri: names.uri(uri) };
        if self.settings.preserved().lexical && self.schema.0.is_informed {
            self.scope.bind(depth, namespace, &self.limits).at(start)?;
        }
        let hits = [known_uri, index.map(|index| index as u32)].map(spelling::hit_or_miss);
        remark!(
            self,
            reader,
            "prefix {} ({}) for {} ({})",
            Shown(namespace.prefix),
            hits[1],
            Shown(namespace.uri),
            hits[0]
        );
        Ok(Item::Namespace { prefix, is_own })
    }
}
