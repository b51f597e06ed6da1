//! The shortest way through a message that keeps to its schema.
//!
//! The first time that a state is met, all that the tables say of each of its productions is gathered in one record.

use alloc::vec::Vec;

use super::Decoder;
use super::bits::Word;
use super::body::Body;
use super::items::Spelled;
use super::mode::{Mode, Usual};
use crate::exi::arena::LONGEST_FREE_VALUE;
use crate::exi::grammars::width;
use crate::exi::schema::ONLY_END;
use crate::exi::schema::datatype::Form;
use crate::exi::schema::records::{COUNTED, NONE, Production};
use crate::exi::schema::terminal::Kind;

/// States with more productions are left to the tables.
const WIDEST: u32 = 7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Action {
    Other,
    End,
    /// An element that has no attribute, if its first event code of `width` bits is under `count`.
    Parent,
    /// An element whose value is `base` plus one of `count` numbers. With the codes for the text before it and the
    /// end after it, which are one zero bit each, that takes `width` bits.
    Bounded,
    /// An element whose value is in groups of seven bits, after `width` bits for that code and a sign, if it has one.
    Unbounded,
}

#[derive(Clone, Copy, Debug)]
struct Plan {
    production: Production,
    action: Action,
    /// What kind of value the number stands for.
    mode: Mode,
    width: u8,
    count: u32,
    base: i32,
}

#[derive(Debug, Default)]
pub struct Plans {
    /// By state: its first plan, above eight bits for the width of its event codes. Zero is not yet planned.
    rows: Vec<u32>,
    plans: Vec<Plan>,
}

impl Plans {
    /// Whether the options leave event codes and tags as simple as plans take them to be.
    pub fn apply_to(body: &Body) -> bool {
        body.schema.0.is_informed && !body.settings.strict && !body.settings.preserved().prefixes
    }

    pub fn clear(&mut self) {
        self.rows.clear();
        self.plans.clear();
    }

    #[cold]
    fn add(&mut self, state: u32, body: &Body) {
        let other = Plan {
            production: Production::default(),
            action: Action::Other,
            mode: Mode::Integer,
            width: 0,
            count: 0,
            base: 0,
        };
        let choices = body.now.grammars.schema_choices(state);
        self.rows.resize(self.rows.len().max(state as usize + 1), 0);
        // A row beyond the plans is never taken, and never planned again.
        self.rows[state as usize] = u32::MAX << 8 | 1;
        if (1..=WIDEST).contains(&choices.width) && self.plans.len() < 1 << 16 {
            self.rows[state as usize] = (self.plans.len() as u32) << 8 | choices.width;
            let plan = |code| {
                choices.get(code).and_then(|production| plan(Plan { production, ..other }, body)).unwrap_or(other)
            };
            self.plans.extend((0..1 << choices.width).map(plan));
        }
    }
}

fn plan(plan: Plan, body: &Body) -> Option<Plan> {
    let (schema, production) = (&body.schema.0, plan.production);
    if production.is(Kind::End) {
        return Some(Plan { action: Action::End, ..plan });
    }
    let inner = production.is(Kind::Element).then(|| body.now.grammars.schema_choices(production.target))?;
    let first = inner.get(0).filter(|_| (1..=16).contains(&inner.width))?;
    if !first.is(Kind::Text) {
        let has_attributes = inner.iter().any(|production| production.kind().is_part_of_tag());
        return (!has_attributes).then_some(Plan {
            action: Action::Parent,
            width: inner.width as u8,
            count: inner.declared.len() as u32,
            ..plan
        });
    } else if inner.width != 1 || first.next != ONLY_END || production.next & COUNTED != 0 {
        return None;
    }
    let datatype = schema.datatypes.get(body.representations.of(first.target));
    let (mode, count, base) = match datatype.form() {
        Form::Boolean => (Mode::Boolean, 2, 0),
        Form::Bounded => (Mode::Integer, datatype.inner, datatype.minimum().try_into().ok()?),
        Form::Enumeration
            if (datatype.start..datatype.end)
                .take(1 << 12)
                .all(|item| schema.item(item).len() <= LONGEST_FREE_VALUE) =>
        {
            (Mode::Item, datatype.end - datatype.start, datatype.start as i32)
        }
        form @ (Form::Integer | Form::Unsigned) => {
            return Some(Plan {
                action: Action::Unbounded,
                width: 1 + u8::from(form == Form::Integer),
                count: 1 + u32::from(form == Form::Integer),
                ..plan
            });
        }
        _ => return None,
    };
    (count <= 1 << 12).then_some(Plan {
        action: Action::Bounded,
        mode,
        width: width(count.into()) as u8 + 2,
        count,
        base,
        ..plan
    })
}

impl Decoder {
    #[cfg_attr(fast, inline(always))]
    pub(super) fn planned(&mut self) -> Option<Usual> {
        let (body, assembly, plans) = (&mut self.state.body, &mut self.state.assembly, &mut self.state.plans);
        let state = body.now.grammars.top.state;
        let Some(&row) = plans.rows.get(state as usize).filter(|&&row| row != 0) else {
            if !body.now.grammars.is_learning() {
                plans.add(state, body);
            }
            return None;
        };
        let (bits, available) = self.input.packed_reader().word()?;
        let mut word = Word { bits, used: 0 };
        let plan = plans.plans.get((row >> 8) as usize + word.take(row & 7) as usize)?;
        if plan.action == Action::End {
            self.input.at += Some(word.used as usize).filter(|&used| used <= available)?;
            body.leave();
            assembly.close();
            if assembly.depth == 0 {
                self.mode = Mode::None;
                // With nothing else to choose from, the end of the document takes no bits.
                let choices = body.now.grammars.choices();
                if choices.width == 0 && choices.get(0).is_some_and(|only| only.is(Kind::EndDocument)) {
                    self.state.stage = super::Stage::Tail;
                }
            }
            return Some(Usual::End);
        } else if plan.action == Action::Other || assembly.depth >= body.limits.max_depth {
            return None;
        }

        assembly.recall(Spelled { name: plan.production.name(), prefix: NONE })?;
        let (width, count) = (plan.width.into(), plan.count.into());
        if plan.action == Action::Parent {
            let used = word.used as usize;
            (word.take(width) < count && word.used as usize <= available).then_some(())?;
            body.now.grammars.enter(plan.production);
            (assembly.depth, self.input.at) = (assembly.depth + 1, self.input.at + used);
            return Some(Usual::Start);
        }
        let lead = word.take(width);
        self.number = if plan.action == Action::Bounded {
            // A set bit at the end comes to the top.
            i64::from(plan.base) + Some(lead.rotate_right(1)).filter(|&number| number < count)? as i64
        } else {
            (lead < count).then_some(())?;
            let (mut magnitude, mut shift) = (0, 0);
            loop {
                let group = word.take(8);
                magnitude |= (group & 0x7F) << shift;
                if group < 0x80 {
                    break;
                }
                shift = Some(shift + 7).filter(|&shift| shift < 35)?;
            }
            (word.take(1) == 0).then_some((magnitude ^ lead.wrapping_neg()) as i64)?
        };
        (word.used as usize <= available).then_some(())?;
        (body.now.grammars.top.state, self.input.at) = (plan.production.next, self.input.at + word.used as usize);
        (self.mode, self.after_value) = (plan.mode, Mode::End);
        Some(Usual::Start)
    }
}
