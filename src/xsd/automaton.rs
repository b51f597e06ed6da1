//! From a content model to the states of its grammar (EXI sections 8.5.4.2 and 8.5.4.3).
//!
//! A state is known by what can follow it. Where the standard copies a particle `maxOccurs` times, the states here
//! depend only on whether a counter is under its minimum, at its maximum, or in between. The event codes are the same.

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::vec::Vec;

use super::compiler::Compiler;
use super::components::Complex;
use super::particles::{Model, Particle, Term, UNBOUNDED};
use super::tree::NodeId;
use crate::error::Result;
use crate::exi::schema::ONLY_END;
use crate::exi::schema::builder::END;
use crate::exi::schema::datatype::UNTYPED;
use crate::exi::schema::records::{COUNTED, Counter, MOST_COUNTERS, Production};
use crate::exi::schema::terminal::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Count {
    Below,
    Within,
    Full,
}

/// A way to a leaf. It keeps so many counters, and may add one to that of a particle, which is then the last kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Step {
    leaf: usize,
    kept: usize,
    repeats: Option<usize>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Outlook {
    /// Those that stay further inside come first.
    steps: Vec<Step>,
    may_end: bool,
    counts: Vec<Count>,
}

impl Model {
    fn first(&self, id: usize, step: Step, steps: &mut Vec<Step>) {
        let particle = &self.particles[id];
        if let Term::Leaf(..) = particle.term {
            steps.push(Step { leaf: id, ..step });
        }
        for &child in &particle.children {
            self.first(child, step, steps);
            if matches!(particle.term, Term::Sequence(_)) && self.particles[child].min > 0 {
                break;
            }
        }
    }

    /// Adds what can come after `leaf`.
    fn follow(&self, leaf: usize, outlook: &mut Outlook) {
        let (mut id, mut step) = (leaf, Step { leaf, kept: outlook.counts.len(), repeats: None });
        loop {
            let particle = &self.particles[id];
            if particle.is_counted() {
                let count = outlook.counts[step.kept - 1];
                if count != Count::Full {
                    self.first(id, Step { repeats: Some(id), ..step }, &mut outlook.steps);
                }
                if count == Count::Below {
                    return;
                }
                step.kept -= 1;
            } else if particle.max == UNBOUNDED {
                self.first(id, step, &mut outlook.steps);
            }
            let Some((parent, place)) = particle.parent else { return outlook.may_end = true };
            if let Particle { term: Term::Sequence(needed), children, .. } = &self.particles[parent] {
                let required = (place + 1..children.len()).find(|&next| self.particles[children[next]].min > 0);
                let reach = required.map_or(children.len(), |required| required + 1);
                children[place + 1..reach].iter().for_each(|&child| self.first(child, step, &mut outlook.steps));
                if required.is_some_and(|required| required < *needed) {
                    return;
                }
            }
            id = parent;
        }
    }

    /// The counted particles around a leaf, the outermost first.
    fn counted(&self, leaf: usize) -> Vec<&Particle> {
        let path = core::iter::successors(Some(&self.particles[leaf]), |inner| Some(&self.particles[inner.parent?.0]));
        let mut counted: Vec<_> = path.filter(|particle| particle.is_counted()).collect();
        counted.reverse();
        counted
    }
}

struct Automaton<'a, 't> {
    compiler: &'a mut Compiler<'t>,
    model: Model,
    node: NodeId,
    is_mixed: bool,
    after_leaves: BTreeMap<(Vec<usize>, Vec<Count>), u32>,
    states: BTreeMap<Rc<Outlook>, u32>,
    unfilled: Vec<(Rc<Outlook>, u32)>,
}

impl Automaton<'_, '_> {
    fn state(&mut self, mut outlook: Outlook) -> Result<u32> {
        self.compiler.spend(self.node, 4 * outlook.steps.len())?;
        if outlook.steps.is_empty() && !self.is_mixed {
            return Ok(ONLY_END);
        }
        if let Some(&state) = self.states.get(&outlook) {
            return Ok(state);
        }
        self.compiler.spend(self.node, size_of::<Outlook>() + 20 * outlook.steps.len())?;
        outlook.steps.shrink_to_fit();
        let (outlook, state) = (Rc::new(outlook), self.compiler.builder.reserve_state());
        self.states.insert(outlook.clone(), state);
        self.unfilled.push((outlook, state));
        Ok(state)
    }

    fn after(&mut self, leaves: Vec<usize>, counts: Vec<Count>) -> Result<u32> {
        let key = (leaves, counts);
        if let Some(&state) = self.after_leaves.get(&key) {
            return Ok(state);
        }
        self.compiler.spend(self.node, 2 * size_of_val(&key) + size_of_val(&key.0[..]))?;
        let mut outlook = Outlook { counts: key.1.clone(), ..Outlook::default() };
        for &leaf in &key.0 {
            self.model.follow(leaf, &mut outlook);
            self.compiler.spend(self.node, outlook.steps.len())?;
        }
        let state = self.state(outlook)?;
        self.after_leaves.insert(key, state);
        Ok(state)
    }

    /// Where a terminal leads that all these steps can take. `None` if counters cannot tell.
    fn next(&mut self, steps: &[Step], counts: &[Count]) -> Result<Option<u32>> {
        let (step, counted) = (steps[0], self.model.counted(steps[0].leaf));
        if steps.iter().all(|step| self.model.counted(step.leaf).is_empty()) {
            let mut leaves: Vec<_> = steps.iter().map(|step| step.leaf).collect();
            leaves.sort_unstable();
            leaves.dedup();
            return self.after(leaves, Vec::new()).map(Some);
        }
        // Staying inside leaves the most room, and costs nothing unless some minimum is still to be reached.
        let is_greedy = counted.iter().all(|particle| particle.min <= 1);
        if counted.len() > MOST_COUNTERS as usize
            || !steps.iter().all(|other| *other == step || (is_greedy && other.leaf == step.leaf))
        {
            return Ok(None);
        }
        let fresh =
            counted[step.kept..].iter().map(|particle| if particle.min > 1 { Count::Below } else { Count::Within });
        let mut counts: Vec<_> = counts[..step.kept].iter().copied().chain(fresh).collect();
        let mut counter = Counter { kept: step.kept as u32, total: counts.len() as u32, ..Counter::default() };
        let Some(Particle { min, max, .. }) = step.repeats.map(|particle| self.model.particles[particle].clone())
        else {
            let state = self.after([step.leaf].into(), counts)?;
            let counter = Counter { below: state, within: state, full: state, ..counter };
            return Ok(Some(if counter.kept == counter.total {
                state
            } else {
                COUNTED | self.compiler.builder.tables.counters.push(counter)
            }));
        };
        let mut after = |count| {
            counts[step.kept - 1] = count;
            self.after([step.leaf].into(), counts.clone())
        };
        (counter.min, counter.max, counter.within) = (min, max, after(Count::Within)?);
        counter.below = if min > 2 { after(Count::Below)? } else { counter.within };
        counter.full = if max == UNBOUNDED { counter.within } else { after(Count::Full)? };
        Ok(Some(COUNTED | self.compiler.builder.tables.counters.push(counter)))
    }

    fn fill(&mut self, outlook: &Outlook, state: u32) -> Result<Option<()>> {
        // By terminal: its place in the order of section 8.5.4.3, its target, and the ways to take it.
        let mut ways = BTreeMap::new();
        for &step in &outlook.steps {
            let Term::Leaf(terminals, order) = &self.model.particles[step.leaf].term else { continue };
            self.compiler.spend(self.node, 64 * terminals.len())?;
            for (index, &(terminal, target)) in terminals.iter().enumerate() {
                let kind = Production { terminal, target, next: 0 }.kind();
                let place = ((kind == Kind::AnyElement, kind == Kind::ElementIn, *order, index), target);
                let way = ways.entry(terminal).or_insert((place, Vec::new()));
                way.0 = place.min(way.0);
                way.1.push(step);
            }
        }
        let mut ways: Vec<_> = ways.into_iter().collect();
        ways.sort_unstable_by_key(|way| way.1.0);
        let mut productions = Vec::new();
        for (terminal, ((_, target), steps)) in ways {
            let Some(next) = self.next(&steps, &outlook.counts)? else { return Ok(None) };
            productions.push(Production { terminal, target, next });
        }
        productions.extend(outlook.may_end.then_some(END));
        productions.extend(self.is_mixed.then_some(Production::new(Kind::Text, 0, UNTYPED, state)));
        self.compiler.builder.set_content(state, &productions);
        Ok(Some(()))
    }
}

impl Compiler<'_> {
    /// The first state of the content of the type defined at `node`.
    pub fn content(&mut self, complex: &Complex<'_>, node: NodeId) -> Result<u32> {
        // Counters do not serve a model in which one element can match two particles; copies do.
        for most_copies in [1, 64, u32::MAX] {
            let (model, (after_leaves, states, unfilled)) =
                (self.model(&complex.particles, most_copies)?, Default::default());
            let root = model.particles.len() - 1;
            let mut start = Outlook { may_end: model.particles[root].min == 0, ..Outlook::default() };
            model.first(root, Step { leaf: root, kept: 0, repeats: None }, &mut start.steps);
            let mut automaton =
                Automaton { compiler: self, model, node, is_mixed: complex.is_mixed, after_leaves, states, unfilled };
            let mut first = Some(automaton.state(start)?);
            while first.is_some()
                && let Some((outlook, state)) = automaton.unfilled.pop()
            {
                first = automaton.fill(&outlook, state)?.and(first);
            }
            if let Some(first) = first {
                return Ok(first);
            }
        }
        Err(self.tree.fault(node, "the content model is ambiguous"))
    }
}
