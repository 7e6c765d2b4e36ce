//! A clause made ready for inferences: its eligible literals, and the terms in them that take part.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::logic::{Clause, Literal, Store, Symbol, Term};

/// When a negative literal is selected, so that the clause waits until that is resolved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    /// If one is maximal. This works backwards from the goal, and more sets saturate.
    Maximal,
    /// If there is one. This works forwards from the facts.
    Always,
}

/// A side of an equation at a position of its clause, or an atom, which has no other side.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Site {
    pub position: usize,
    pub term: Term,
    pub other: Option<Term>,
}

/// Bits for the symbols that a clause offers, by which most pairs of clauses are ruled out.
#[derive(Clone, Copy, Default)]
pub struct Masks {
    /// The predicates of the negative and of the positive eligible literals.
    atoms: [u64; 2],
    sources: u64,
    targets: u64,
}

impl Masks {
    pub fn include(&mut self, other: &Masks) {
        self.sources |= other.sources;
        self.targets |= other.targets;
    }

    /// Whether there may be any inference between the two.
    pub fn may_meet(&self, other: &Masks) -> bool {
        let has_inference = |a: &Masks, b: &Masks| a.may_resolve_with(b) || a.may_superpose_into(b);
        has_inference(self, other) || has_inference(other, self)
    }

    pub fn may_resolve_with(&self, negative: &Masks) -> bool {
        self.atoms[1] & negative.atoms[0] != 0
    }

    pub fn may_superpose_into(&self, other: &Masks) -> bool {
        self.sources & other.targets != 0
    }
}

/// A clause, with the number of its deduction.
pub struct Deduced {
    pub clause: Clause,
    pub number: u32,
    /// The clause descends from the negated conclusion.
    pub from_goal: bool,
}

pub struct Active {
    pub derived: Deduced,
    /// The positions of the selected literal, or else of the maximal ones.
    pub eligible: SmallVec<[usize; 2]>,
    /// The sides of eligible positive equations that may be the larger one.
    pub sources: Vec<Site>,
    /// The subterms that may be rewritten, each with the side that it lies in.
    pub targets: Vec<(Term, Site)>,
}

impl Active {
    pub fn new(store: &Store, derived: Deduced, selection: Selection) -> (Self, Masks) {
        let eligible = eligible(store, derived.clause.literals(), selection);
        let mut active = Self { derived, eligible, sources: Vec::new(), targets: Vec::new() };
        let mut masks = Masks::default();
        for position in active.eligible.clone() {
            let literal = active.literals()[position];
            let Some((left, right)) = store.sides(literal.atom()) else {
                masks.atoms[usize::from(literal.is_positive())] |= bit(store.predicate(literal));
                let side = Site { position, term: literal.atom(), other: None };
                store.args(side.term).iter().for_each(|&term| active.add_targets(store, term, side, &mut masks));
                continue;
            };
            let order = store.compare_terms(left, right);
            for (term, other, excluded) in [(left, right, Ordering::Less), (right, left, Ordering::Greater)] {
                if order != Some(excluded) {
                    let side = Site { position, term, other: Some(other) };
                    active.add_targets(store, term, side, &mut masks);
                    if literal.is_positive() {
                        masks.sources |= if term.is_var() { u64::MAX } else { bit(store.head(term)) };
                        active.sources.push(side);
                    }
                }
            }
        }
        (active, masks)
    }

    pub fn literals(&self) -> &[Literal] {
        self.derived.clause.literals()
    }

    pub fn atoms(&self) -> impl Iterator<Item = Term> {
        self.literals().iter().map(|literal| literal.atom())
    }

    /// Those that are no equations.
    pub fn eligible_atoms(&self, store: &Store) -> impl Iterator<Item = Term> {
        self.eligible
            .iter()
            .map(|&position| self.literals()[position].atom())
            .filter(|&atom| store.sides(atom).is_none())
    }

    fn add_targets(&mut self, store: &Store, term: Term, side: Site, masks: &mut Masks) {
        store.each_application(term, &mut |target| {
            masks.targets |= bit(store.head(target));
            let mut same_side = self.targets.iter().rev().take(32).take_while(|known| known.1 == side);
            if !same_side.any(|known| known.0 == target) {
                self.targets.push((target, side));
            }
        });
    }
}

fn bit(symbol: Symbol) -> u64 {
    1 << (symbol.index() % 64)
}

fn eligible(store: &Store, literals: &[Literal], selection: Selection) -> SmallVec<[usize; 2]> {
    let mut maximal = SmallVec::<[usize; 2]>::new();
    for (position, &literal) in literals.iter().enumerate() {
        if !maximal.iter().any(|&other| store.is_greater_literal(literals[other], literal)) {
            maximal.retain(|other| !store.is_greater_literal(literal, literals[*other]));
            maximal.push(position);
        }
    }
    // Literals with many symbols have few partners.
    let promise = |&position: &usize| {
        let mut symbols = 0;
        store.each_application(literals[position].atom(), &mut |_| symbols += 1);
        (store.predicate(literals[position]) != Symbol::EQUALITY, symbols, store.weight(literals[position].atom()))
    };
    let negative = |position: &usize| !literals[*position].is_positive();
    let selected = match selection {
        Selection::Maximal => maximal.iter().copied().filter(negative).max_by_key(promise),
        Selection::Always => (0..literals.len()).filter(negative).max_by_key(promise),
    };
    selected.map_or(maximal, |position| SmallVec::from_slice(&[position]))
}
