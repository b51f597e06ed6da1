//! Start tags: SE, then SC, NS and AT (section 6).

use alloc::string::String;

use super::body::{Body, Route};
use super::names::binding;
use crate::error::{Quoted, Result};
use crate::event::{Element, Name, Namespace};
use crate::exi::IS_WHOLE;
use crate::exi::schema::terminal::Kind;
use crate::io::{SHORT_CUTS, sort};
use crate::notice::NoticeKind;

impl Body {
    #[cfg_attr(fast, inline(always))]
    pub fn start_tag(&mut self, element: &Element<'_>) -> Result<()> {
        self.depth += 1;
        self.count_event()?;
        let has_attributes = element.attributes().len() > 0;
        if SHORT_CUTS
            && element.namespaces().len() == 0
            && let Some(known) = self.recall(element.name())
            && (!has_attributes || !self.settings.preserved().prefixes || self.has_declared_attributes(element))
            && let Some(found) = self.find(Kind::Element.of(known.name))
        {
            let production = self.declared(found)?;
            if self.has_usual_codes && !self.now.grammars.is_learning() {
                let (from, code, width) = (self.now.grammars.top.state, found.code as u16, found.width as u8);
                self.routes.insert(element.name(), Route { from, production, code, width });
            }
            self.known_prefix(known);
            self.now.grammars.enter(production);
        } else {
            self.any_start(element)?;
        }
        if has_attributes { self.attributes(element) } else { Ok(()) }
    }

    #[cfg_attr(fast, inline(always))]
    pub fn has_declared_attributes(&self, element: &Element<'_>) -> bool {
        !element.may_have_prefixed_attributes()
            || element.attribute_names().all(|name| !name.has_prefix() || self.recall(name).is_some())
    }

    #[inline(never)]
    fn any_start(&mut self, element: &Element<'_>) -> Result<()> {
        let (name, mut declared) = (element.name(), 0);
        for namespace in element.namespaces() {
            if namespace.is_unbinding() {
                self.notices.add_example(NoticeKind::Unbinding, Quoted(namespace.prefix));
                continue;
            } else if self.policy.reports_drops && !self.settings.preserved().prefixes && !namespace.prefix.is_empty() {
                self.notices.add_example(NoticeKind::Prefix, Quoted(namespace.prefix));
            }
            self.scope.bind(self.depth, namespace, &self.limits)?;
            declared += 1;
        }
        let mut number = self.start_event(name)?;
        if self.is_self_contained(name) && self.undeclared(Kind::SelfContained).is_some() {
            self.enter_self_contained();
            number = self.start_event(name)?;
        }
        if self.settings.preserved().prefixes {
            self.declarations(element, declared)?;
        }
        if SHORT_CUTS && self.recall(name).is_none() { self.remember(name, number) } else { Ok(()) }
    }

    fn start_event(&mut self, name: &Name) -> Result<u32> {
        let parts = self.parts(name);
        let Some(production) = self.best([Kind::Element, Kind::ElementIn, Kind::AnyElement], parts.uri, parts.name)?
        else {
            return Err(self.unexpected(format_args!(
                "the element `{}`",
                crate::exi::names::Expanded(name.namespace(), name.local())
            )));
        };
        let number = self.name(Some(production), parts)?;
        self.now.grammars.start(production, number, &self.limits).map(|()| number)
    }

    /// Returns whether it had to add a declaration. A self-contained element needs those around it again.
    fn require(&mut self, namespace: Namespace<'_>) -> Result<bool> {
        let is_bound = self.scope.resolve(namespace.prefix) == Some(namespace.uri);
        if is_bound
            && (self.nesting == 0
                || self.scope.is_declared_at(self.depth, namespace.prefix)
                || self.has_prefix(namespace))
        {
            return Ok(false);
        }
        self.scope.bind(self.depth, namespace, &self.limits).map(|()| true)
    }

    /// `count` of the element's declarations are in the scope.
    fn declarations(&mut self, element: &Element<'_>, mut count: usize) -> Result<()> {
        for name in element.attribute_names().filter(|name| name.has_prefix()).chain([element.name()]) {
            count += usize::from(self.require(binding(name))?);
        }
        if let Some(cast) = element.attribute(crate::event::chars::XSI_NAMESPACE, "type").filter(|_| self.nesting > 0) {
            let [mut text, mut uri] = [String::new(), String::new()];
            let (namespace, _) = super::attributes::split(cast.to_text(&mut text), &self.scope, &mut uri);
            count += usize::from(!namespace.uri.is_empty() && self.require(namespace)?);
        }
        self.limits.check_attributes(count + element.attributes().len())?;

        let (scope, mut order) = (core::mem::take(&mut self.scope), core::mem::take(&mut self.order));
        order.clear();
        order.extend(0..count);
        if self.is_canonical() {
            sort::by_key(&mut order, |&index| scope.recent(count, index).prefix);
        }
        let outcome = order.iter().map(|&index| scope.recent(count, index)).try_for_each(|namespace| {
            self.undeclared(Kind::Namespace).ok_or_else(|| self.unexpected(format_args!("a namespace declaration")))?;
            self.count_event()?;
            self.namespace(namespace, namespace.prefix == element.name().prefix())
        });
        (self.scope, self.order) = (scope, order);
        outcome
    }

    #[cfg_attr(fast, inline(always))]
    pub fn end_tag(&mut self) -> Result<()> {
        if let Some(found) = self.find(Kind::End.of(0)) {
            self.declared(found)?;
        } else {
            self.undeclared_end()?;
        }
        self.now.grammars.leave();
        self.scope.close(self.depth);
        self.depth -= 1;
        if IS_WHOLE && self.nesting > 0 && self.now.grammars.depth() == 0 {
            self.leave_self_contained()
        } else {
            Ok(())
        }
    }

    #[inline(never)]
    fn undeclared_end(&mut self) -> Result<()> {
        if let Some(production) = self.undeclared(Kind::End) {
            return self.now.grammars.content(production, &self.limits);
        }
        // In strict mode an empty value is an event too (Canonical EXI, section 4.3.1).
        if self.find(Kind::Text.of(0)).is_some() {
            self.text("".into(), true)?;
        }
        let end = self.find(Kind::End.of(0)).ok_or_else(|| self.unexpected(format_args!("the end tag")))?;
        self.declared(end).map(drop)
    }
}
