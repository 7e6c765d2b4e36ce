//! Matching, subsumption and subsumption resolution.
//!
//! These are purely syntactic. Subsumption up to constraints, as the engine uses it, would delete clauses
//! that are smaller in the term order than what subsumes them, and lose proofs.

use smallvec::SmallVec;

pub use crate::logic::Bindings;
use crate::logic::{Budget, Clause, Literal, Stop, Store, Symbol, Var, matches};
use crate::prove::proof::Parent;

/// A test that backtracks more often than this fails.
const ATTEMPT_LIMIT: usize = 2000;

/// A deduction at bindings for all variables of its clause.
pub fn matched(number: u32, bindings: &Bindings) -> Parent {
    let mut instance = SmallVec::from_elem(Var::numbered(0).term(), bindings.len());
    bindings.iter().for_each(|&(var, term)| instance[var.index()] = term);
    Parent { number, instance }
}

/// What a more general clause does to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Subsumes,
    /// It would subsume the clause if the literal at this position had the other sign, so that literal can go.
    Cuts(usize),
}

/// Bits that a clause must share with every clause on which it has an effect.
#[derive(Clone, Copy)]
pub struct Signature {
    symbols: u64,
    signed_predicates: u32,
    length: u32,
}

impl Signature {
    pub fn of(store: &Store, clause: &Clause) -> Self {
        let mut signature = Self { symbols: 0, signed_predicates: 0, length: clause.len() as u32 };
        for &literal in clause.literals() {
            let predicate = store.predicate(literal).index();
            signature.signed_predicates |= 1 << ((2 * predicate + usize::from(literal.is_positive())) % 32);
            store.each_application(literal.atom(), &mut |term| {
                signature.symbols |= 1 << (store.head(term).index() % 32)
            });
            // The upper half has a bit for each symbol at an argument place.
            for (place, &argument) in store.args(literal.atom()).iter().enumerate().filter(|a| !a.1.is_var()) {
                let place = if store.sides(literal.atom()).is_some() { 0 } else { place };
                signature.symbols |= 1 << (32 + (store.head(argument).index() + 7 * place + 13 * predicate) % 32);
            }
        }
        signature
    }

    pub fn may_have(&self, symbol: Symbol) -> bool {
        self.symbols >> (symbol.index() % 32) & 1 == 1
    }

    #[inline]
    pub fn may_affect(&self, other: &Signature) -> bool {
        self.symbols & !other.symbols == 0
            && self.length <= other.length
            && (self.signed_predicates & !other.signed_predicates).count_ones() <= 1
    }
}

/// Literals are mapped one to one, so that no clause subsumes its own factors.
pub fn effect(
    store: &Store,
    general: &Clause,
    target: &Clause,
    budget: &Budget,
) -> Result<Option<(Effect, Bindings)>, Stop> {
    if general.weight() > target.weight() {
        return Ok(None);
    }
    let mut search =
        Embedding { store, target: target.literals(), bindings: Bindings::new(), taken: SmallVec::new(), attempts: 0 };
    let effect = search.extend(general.literals(), Effect::Subsumes);
    budget.spend(1 + search.attempts / 2)?;
    Ok(effect.map(|effect| (effect, search.bindings)))
}

struct Embedding<'a> {
    store: &'a Store,
    target: &'a [Literal],
    bindings: Bindings,
    taken: SmallVec<[usize; 8]>,
    attempts: usize,
}

impl Embedding<'_> {
    fn extend(&mut self, patterns: &[Literal], so_far: Effect) -> Option<Effect> {
        let Some((&pattern, rest)) = patterns.split_first() else { return Some(so_far) };
        let (store, mark) = (self.store, self.bindings.len());
        for (position, &literal) in self.target.iter().enumerate() {
            let same_sign = literal.is_positive() == pattern.is_positive();
            if store.predicate(literal) != store.predicate(pattern)
                || !same_sign && so_far != Effect::Subsumes
                || self.taken.contains(&position)
                || self.attempts > ATTEMPT_LIMIT + self.target.len()
            {
                continue;
            }
            self.taken.push(position);
            for swapped in [false, true] {
                self.attempts += 1;
                let matched = match (store.sides(pattern.atom()), store.sides(literal.atom())) {
                    _ if !swapped => matches(store, pattern.atom(), literal.atom(), &mut self.bindings),
                    (Some((a, b)), Some((c, d))) => {
                        matches(store, a, d, &mut self.bindings) && matches(store, b, c, &mut self.bindings)
                    }
                    _ => break,
                };
                if matched
                    && let Some(effect) = self.extend(rest, if same_sign { so_far } else { Effect::Cuts(position) })
                {
                    return Some(effect);
                }
                self.bindings.truncate(mark);
            }
            self.taken.pop();
        }
        None
    }
}
