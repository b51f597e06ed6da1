//! What a query needs of each template, worked out once for each kind of place that it stands in.

use alloc::vec::Vec;
use core::ops::Range;

use foldhash::HashMap;

use crate::event::projection::{Projection, Sifting, State, Want};
use crate::pack::structure::{ENCLOSING, Structure};
use crate::pack::template::{self, Kind, Role, Segment, local_name};

/// Plans are forgotten when they take this many bytes, so that no query and document can make too many.
const PLAN_MEMORY: usize = 16 << 20;

/// So many containers beyond the real ones are counted in, which spares a loop of varying length.
pub const SPARE: usize = 4;

/// The number of a [`State`].
pub type Place = u32;
pub const OUTSIDE_ROOT: Place = 0;

/// Bytes of `Planner::literals`, then perhaps a value.
pub struct Output {
    pub literal: Range<usize>,
    /// Its index in `Structure::pieces`.
    pub hole: Option<usize>,
    /// The filter's test applies to the value.
    pub is_tested: bool,
}

/// What becomes of a template in some place.
#[derive(Clone, Copy)]
pub struct Plan {
    place: Place,
    pub inner: Place,
    pub outputs: (u32, u32),
    /// Otherwise a start tag waits until something in the element is, and the rest is dropped.
    pub is_needed: bool,
    /// It only leads to what is selected, so it may be joined to a sibling with the same start tag.
    pub may_join: bool,
    /// It is dropped after all, unless something in it may pass the filter.
    pub is_filtered: bool,
    pub may_pass: bool,
    /// If all there is to do is to pass a few values: their containers, and then [`SPARE`] ones.
    pub idle: Option<[u16; SPARE]>,
}

impl Plan {
    const NONE: Self = Self {
        place: Place::MAX,
        inner: 0,
        outputs: (0, 0),
        is_needed: false,
        may_join: false,
        is_filtered: false,
        may_pass: false,
        idle: None,
    };
}

pub struct Planner<'a> {
    pub outputs: Vec<Output>,
    pub literals: Vec<u8>,
    projection: &'a Projection,
    structure: &'a Structure,
    has_entities: bool,
    states: Vec<State>,
    places: HashMap<State, Place>,
    known: HashMap<(Place, u16), Plan>,
    /// The latest for each template, which is nearly always the next too.
    latest: Vec<Plan>,
    segments: Vec<Segment>,
}

impl<'a> Planner<'a> {
    pub fn new(projection: &'a Projection, structure: &'a Structure, has_entities: bool) -> Self {
        Self {
            outputs: Vec::new(),
            literals: Vec::new(),
            projection,
            structure,
            has_entities,
            states: alloc::vec![projection.root],
            places: HashMap::default(),
            known: HashMap::default(),
            latest: alloc::vec![Plan::NONE; structure.templates.len()],
            segments: Vec::new(),
        }
    }

    fn place(&mut self, state: State) -> Place {
        *self.places.entry(state).or_insert_with(|| (self.states.len() as Place, self.states.push(state)).0)
    }

    pub fn enter(&mut self, outer: Place, name: &[u8]) -> Place {
        self.place(self.projection.enter(self.states[outer as usize], local_name(name)).0)
    }

    pub fn wants_text(&self, place: Place) -> bool {
        self.projection.text(self.states[place as usize]) != Want::Nothing
    }

    #[cfg_attr(fast, inline(always))]
    pub fn plan(&mut self, place: Place, symbol: u16) -> &Plan {
        if self.latest[usize::from(symbol)].place != place {
            self.recall(place, symbol);
        }
        &self.latest[usize::from(symbol)]
    }

    #[inline(never)]
    fn recall(&mut self, place: Place, symbol: u16) {
        let plan = self.known.get(&(place, symbol)).copied();
        self.latest[usize::from(symbol)] = plan.unwrap_or_else(|| self.make(place, symbol));
    }

    fn containers(&self, symbol: u16) -> Option<[u16; SPARE]> {
        let pieces = &self.structure.pieces[self.structure.templates[usize::from(symbol)].pieces.clone()];
        let spare = u16::try_from(self.structure.container_count() + SPARE).ok()? - SPARE as u16;
        let fits = pieces.len() <= SPARE && pieces.iter().all(|piece| piece.container != ENCLOSING);
        fits.then(|| {
            core::array::from_fn(|index| pieces.get(index).map_or(spare + index as u16, |piece| piece.container))
        })
    }

    fn make(&mut self, place: Place, symbol: u16) -> Plan {
        if self.literals.len() + size_of::<Output>() * self.outputs.len() + size_of::<Plan>() * self.known.len()
            > PLAN_MEMORY
        {
            (self.known, self.outputs, self.literals) = Default::default();
            self.latest.fill(Plan::NONE);
        }
        let (text, projection, state) =
            (self.structure.texts.get(symbol.into()), self.projection, self.states[place as usize]);
        let kind = template::parse(text, &mut self.segments);
        let text_want = |state| match projection.text(state) {
            Want::Presence if self.has_entities => Want::Value,
            want => want,
        };
        let (first, mut start) = (self.outputs.len(), self.literals.len());
        let mut holes = self.structure.templates[usize::from(symbol)].pieces.clone();
        let (mut inner, mut is_needed, mut has_name) = (state, place == OUTSIDE_ROOT, kind == Some(Kind::End));
        let mut sifting = Sifting::default();
        for segment in &self.segments {
            let mut is_tested = false;
            let want = match &segment.role {
                Role::Name(name) if !has_name => {
                    let local = local_name(&text[name.clone()]);
                    let entered = projection.enter(state, local);
                    (inner, is_needed, has_name) = (entered.0, is_needed || entered.1, true);
                    sifting = projection.sifting(state, local);
                    None
                }
                Role::Name(_) | Role::Tag | Role::Prolog => None,
                Role::Attribute(_) if segment.hole.is_none() => None,
                Role::Attribute(name) => {
                    is_tested = projection.tests_attribute(inner, local_name(&text[name.clone()]));
                    Some(projection.attribute(inner, local_name(&text[name.clone()])))
                }
                Role::Text if place == OUTSIDE_ROOT => None,
                Role::Text => Some(text_want(state)),
                Role::Content => {
                    is_tested = segment.hole.is_some() && core::mem::take(&mut sifting.is_tested);
                    Some(text_want(inner))
                }
                Role::Note if state.is_whole => Some(Want::Value),
                // It parts two texts.
                Role::Note => Some(text_want(state).min(Want::Presence)),
            };
            let hole = segment.hole.and_then(|_| holes.next());
            if want == Some(Want::Nothing) {
                continue;
            }
            is_needed |= want.is_some();
            let gap = segment.hole.unwrap_or(segment.place.end);
            self.literals.extend_from_slice(&text[segment.place.start..gap]);
            if hole.is_some() && want == Some(Want::Value) {
                self.outputs.push(Output { literal: start..self.literals.len(), hole, is_tested });
                start = self.literals.len();
            } else if hole.is_some() {
                self.literals.push(b'x');
            }
            self.literals.extend_from_slice(text.get(gap + 1..segment.place.end).unwrap_or_default());
        }
        self.outputs.push(Output { literal: start..self.literals.len(), hole: None, is_tested: false });
        // A string that is not one value is not tested here.
        let may_pass = sifting.is_tested || sifting.leads_to_others;
        let plan = Plan {
            place,
            inner: self.place(inner),
            outputs: (first as u32, self.outputs.len() as u32),
            is_needed,
            may_join: !is_needed && !projection.has_predicates && projection.text(inner) == Want::Nothing,
            is_filtered: sifting.is_filtered && place != OUTSIDE_ROOT,
            may_pass,
            idle: self.containers(symbol).filter(|_| kind == Some(Kind::Leaf) && !is_needed && !may_pass),
        };
        self.known.insert((place, symbol), plan);
        plan
    }
}
