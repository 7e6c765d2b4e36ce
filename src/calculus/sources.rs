//! The conjuncts that a derivation leaves, and where each came from.

use super::derivation::{Derivation, Inference, Member, Reason, Step};
use crate::logic::{Formula, Store};
use smallvec::SmallVec;

/// The members to visit in search of sources, for each member of the derivation. All sources of all conjuncts can be
/// quadratically many, and past this a conjunct names only the formula whose place it takes.
const VISITS: usize = 64;

/// Positions of formulas, in ascending order.
pub type Sources = SmallVec<[usize; 2]>;

#[derive(Clone, Debug)]
pub struct Conjunct {
    pub formula: Formula,
    /// The member of the derivation that it is, or was made small from.
    pub member: usize,
    /// The given member whose place it takes.
    pub origin: usize,
    /// The given members that it was derived from.
    pub sources: Sources,
    /// It is that given member, as it was written.
    pub untouched: bool,
}

pub fn union<'a>(all: impl IntoIterator<Item = &'a Sources>) -> Sources {
    let mut sources: Sources = all.into_iter().flatten().copied().collect();
    sources.sort_unstable();
    sources.dedup();
    sources
}

/// The live members, in the order of the given ones. Once the work `is_abandoned`, their sources are not sought.
pub fn conjuncts(store: &Store, derivation: &Derivation, is_abandoned: &dyn Fn() -> bool) -> Vec<Conjunct> {
    let mut ancestry = Ancestry { is_abandoned, ..Ancestry::new(store, derivation) };
    let live = derivation.members.iter().enumerate().filter(|(_, member)| member.live);
    let conjunct = |(id, member): (usize, &Member)| Conjunct {
        formula: member.formula,
        member: id,
        origin: member.origin,
        sources: ancestry.sources(id),
        untouched: id < derivation.given,
    };
    let mut conjuncts: Vec<Conjunct> = live.map(conjunct).collect();
    conjuncts.sort_by_key(|conjunct| conjunct.origin);
    conjuncts
}

pub struct Ancestry<'a> {
    store: &'a Store,
    derivation: &'a Derivation,
    /// The step that added each member after the given ones.
    steps: Vec<u32>,
    /// For each step, once it is needed, the premises that all its conclusions rest on.
    shared: Vec<Option<Sources>>,
    /// For each member the last search that met it.
    marks: Vec<u32>,
    search: u32,
    visits: usize,
    is_abandoned: &'a dyn Fn() -> bool,
}

impl<'a> Ancestry<'a> {
    pub fn new(store: &'a Store, derivation: &'a Derivation) -> Self {
        let steps = derivation.steps.iter().zip(0..).flat_map(|(step, number)| step.added.clone().map(move |_| number));
        let (shared, marks) = (vec![None; derivation.steps.len()], vec![0; derivation.members.len()]);
        let visits = VISITS * (derivation.members.len() + 100);
        Self { store, derivation, steps: steps.collect(), shared, marks, search: 0, visits, is_abandoned: &|| false }
    }

    /// The given members that a member was derived from.
    pub fn sources(&mut self, member: usize) -> Sources {
        let (derivation, mut sources, mut pending) = (self.derivation, Sources::new(), SmallVec::<[usize; 16]>::new());
        self.search += 1;
        pending.push(member);
        while let Some(id) = pending.pop() {
            let Some(visits) = self.visits.checked_sub(1).filter(|_| !(self.is_abandoned)()) else {
                return Sources::from_slice(&[derivation.members[member].origin]);
            };
            self.visits = visits;
            if std::mem::replace(&mut self.marks[id], self.search) == self.search {
                continue;
            }
            let Some(&number) = id.checked_sub(derivation.given).map(|added| &self.steps[added]) else {
                sources.push(id);
                continue;
            };
            let step = &derivation.steps[number as usize];
            pending.extend_from_slice(
                self.shared[number as usize].get_or_insert_with(|| shared(self.store, derivation, step)),
            );
            pending.push(derivation.members[id].parent);
        }
        sources.sort_unstable();
        sources
    }
}

fn shared(store: &Store, derivation: &Derivation, step: &Step) -> Sources {
    match step.inference {
        Inference::Substitution { reason: Reason::Definition, .. } => step.removed[..1].into(),
        Inference::Substitution { reason: Reason::EqualBounds, .. } => step.removed[..2].into(),
        Inference::Substitution { reason: Reason::Ackermann(sign), ref witness, .. } => {
            let is_bound = |id: &usize| store.occurs_with(witness.predicate, sign, derivation.formula(*id));
            step.removed.iter().copied().filter(is_bound).collect()
        }
        Inference::Route(_) => step.removed[..].into(),
        _ => Sources::new(),
    }
}
