//! Which predicates Ackermann's lemma cannot take with either sign. This only orders the steps: no rule relies on it.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::logic::{Formula, Junction, Node, Quantifier, Sign, Store, Symbol, signed_parts};

/// How a predicate occurs in a formula, by sign.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Use {
    predicate: Symbol,
    occurs: [bool; 2],
    /// Below an existential quantifier, or in a disjunction with another occurrence.
    is_no_bound: [bool; 2],
}

type Uses = SmallVec<[Use; 4]>;

/// For each predicate: the members in which it is no bound, by sign, and those that define it.
type BlockCounts = [i64; 3];

pub struct Blocks(FxHashMap<Symbol, BlockCounts>);

impl Blocks {
    pub fn new(predicates: &[Symbol]) -> Self {
        Self(predicates.iter().map(|&predicate| (predicate, [0; 3])).collect())
    }

    pub fn commit(&mut self, store: &Store, removed: &[Formula], added: &[Formula]) {
        let changed = self.after(store, removed, added);
        self.0.extend(changed);
    }

    pub fn newly_blocked(&self, store: &Store, removed: &[Formula], added: &[Formula]) -> usize {
        let is_blocked = |[upper, lower, definitions]: BlockCounts| upper > 0 && lower > 0 && definitions == 0;
        let changed = self.after(store, removed, added).into_iter();
        changed.filter(|(predicate, counts)| is_blocked(*counts) && !is_blocked(self.0[predicate])).count()
    }

    fn after(&self, store: &Store, removed: &[Formula], added: &[Formula]) -> FxHashMap<Symbol, BlockCounts> {
        let mut changed = FxHashMap::default();
        for (formula, change) in removed.iter().map(|&it| (it, -1)).chain(added.iter().map(|&it| (it, 1))) {
            let sides = match store.node(store.prefix(Quantifier::Forall, formula).1) {
                Node::Iff(a, b) => [a, b].map(|side| store.as_literal(side).map(|it| store.predicate(it))),
                _ => [None; 2],
            };
            for Use { predicate, is_no_bound: [upper, lower], .. } in self.uses(store, formula, Sign::Positive) {
                let counts = changed.entry(predicate).or_insert(self.0[&predicate]);
                let facts = [upper, lower, sides.contains(&Some(predicate)) && !upper && !lower];
                counts.iter_mut().zip(facts).for_each(|(count, holds)| *count += change * i64::from(holds));
            }
        }
        changed
    }

    /// In the formula, or in its negation.
    fn uses(&self, store: &Store, formula: Formula, positive: Sign) -> Uses {
        let of = |part, sign| self.uses(store, part, sign);
        match store.node(formula) {
            Node::Atom(atom) => {
                let it = Use {
                    predicate: store.head(atom),
                    occurs: Sign::BOTH.map(|sign| sign == positive),
                    is_no_bound: [false; 2],
                };
                self.0.contains_key(&it.predicate).then_some(it).into_iter().collect()
            }
            Node::Not(body) => of(body, !positive),
            Node::Forall(_, body) if positive.is_positive() => of(body, Sign::Positive),
            Node::Exists(_, body) if !positive.is_positive() => of(body, Sign::Negative),
            Node::Forall(_, body) | Node::Exists(_, body) => {
                of(body, positive).into_iter().map(|it| Use { is_no_bound: it.occurs, ..it }).collect()
            }
            Node::Iff(a, b) => {
                let half = |sign: Sign| merged([of(a, sign), of(b, !sign.under(positive))], Junction::Or);
                merged([half(Sign::Negative), half(Sign::Positive)], Junction::And)
            }
            node => signed_parts(node, positive).map_or_else(Uses::new, |(junction, parts)| {
                merged(parts.iter().map(|&(part, sign)| of(part, sign)), junction)
            }),
        }
    }
}

fn merged(parts: impl IntoIterator<Item = Uses>, junction: Junction) -> Uses {
    let mut all: Uses = parts.into_iter().flatten().collect();
    all.sort_unstable();
    all.dedup_by(|other, first| {
        let is_same = other.predicate == first.predicate;
        for sign in (0..2).filter(|_| is_same) {
            first.occurs[sign] |= other.occurs[sign];
            first.is_no_bound[sign] |= other.is_no_bound[sign] || junction == Junction::Or && first.occurs[sign];
        }
        is_same
    });
    all
}
