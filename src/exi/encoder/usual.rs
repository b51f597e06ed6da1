//! Short cuts for the events that most of a document is made of. They change nothing when they give up.

use super::body::Body;
use crate::event::{Element, Value};
use crate::exi::arena::LONGEST_FREE_VALUE;
use crate::exi::schema::ONLY_END;
use crate::exi::schema::datatype::Form;
use crate::exi::schema::terminal::Kind;

impl Body {
    /// A tag that has only a name, which comes in the same place as it did last time.
    #[cfg_attr(fast, inline(always))]
    pub fn usual_start(&mut self, element: &Element<'_>) -> Option<()> {
        let route = self
            .routes
            .get(element.name())
            .filter(|route| route.from == self.now.grammars.top.state && route.width > 0)?;
        (!self.pending.is_any && !element.has_parts()).then_some(())?;
        self.writer.bits(route.code.into(), route.width.into());
        self.now.grammars.enter(route.production);
        (self.depth, self.pending.after_sibling, self.pending.after_text) = (self.depth + 1, false, false);
        Some(())
    }

    /// An end tag in a schema's grammar, with the value before it if that is a number, a truth value or an item.
    #[cfg_attr(fast, inline(always))]
    pub fn usual_end(&mut self) -> Option<()> {
        let (schema, state) = (&*self.schema.0, self.now.grammars.top.state);
        let own = schema.states.try_get(state).filter(|_| self.has_usual_codes)?;
        let count = own.shape & 0xFFFF;
        let last = schema.productions.try_get((own.first + count).wrapping_sub(1))?;
        if !self.pending.is_any {
            last.is(Kind::End).then_some(())?;
            self.writer.bits((count - 1).into(), count.checked_ilog2()? + 1);
        } else {
            (count == 1 && last.is(Kind::Text) && last.next == ONLY_END && !self.pending.after_text).then_some(())?;
            let datatype = schema.datatypes.try_get(self.representations.of(last.target))?;
            let (index, count) = match (&self.pending.scalar, datatype.form()) {
                (&Some(Value::Boolean(truth)), Form::Boolean) => (truth.into(), 2),
                (&Some(Value::Integer(number)), Form::Bounded) => {
                    (i128::from(number).checked_sub(datatype.minimum())?.try_into().ok()?, datatype.inner)
                }
                (&Some(Value::Integer(number)), form @ (Form::Integer | Form::Unsigned))
                    if form == Form::Integer || number >= 0 =>
                {
                    self.writer.bits((number < 0).into(), 1 + u32::from(form == Form::Integer));
                    self.writer.unsigned((number ^ number >> 63) as u64);
                    (0, 0)
                }
                (None, Form::Enumeration) if schema.datatypes.get(datatype.inner).form() == Form::String => {
                    let text = self.pending.plain_text().filter(|text| text.len() <= LONGEST_FREE_VALUE)?;
                    (
                        schema.find_item(datatype.start..datatype.end, text)? - datatype.start,
                        datatype.end - datatype.start,
                    )
                }
                _ => return None,
            };
            // The codes for the text and for the end are one zero bit each.
            match (count, self.pending.scalar.is_some() && matches!(datatype.form(), Form::Integer | Form::Unsigned)) {
                (_, true) => self.writer.bits(0, 1),
                _ if index < count => {
                    self.writer.bits(u64::from(index) << 1, crate::exi::grammars::width(count.into()) + 2)
                }
                _ => return None,
            }
            self.pending.clear();
        }
        self.close_element();
        Some(())
    }

    #[cfg_attr(fast, inline(always))]
    pub fn close_element(&mut self) {
        self.pending.end_element(self.depth);
        self.now.grammars.leave();
        self.scope.close(self.depth);
        self.depth -= 1;
    }
}
