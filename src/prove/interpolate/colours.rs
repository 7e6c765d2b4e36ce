//! Which side of an implication has which symbols.

use crate::logic::{Clause, Quantifier, Store, Symbol, SymbolMap};

/// The premise, or the negated conclusion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    A,
    B,
}

impl Side {
    /// What a term of this side becomes in an interpolant.
    pub fn quantifier(self) -> Quantifier {
        if self == Side::A { Quantifier::Exists } else { Quantifier::Forall }
    }
}

/// For each symbol, whether the clauses of each side have it.
pub struct Colours(SymbolMap<[bool; 2]>);

impl Colours {
    pub fn of(store: &Store, inputs: &[(Clause, Side)]) -> Self {
        let mut sides = SymbolMap::from_iter([(Symbol::EQUALITY, [true; 2])]);
        for (clause, side) in inputs {
            for literal in clause.literals() {
                store
                    .each_application(literal.atom(), &mut |term| sides.entry(store.head(term))[*side as usize] = true);
            }
        }
        Colours(sides)
    }

    /// The one side that may use the symbol, or `None` if it is shared. One that neither has counts as A's.
    pub fn owner(&self, symbol: Symbol) -> Option<Side> {
        match self.0.get(symbol) {
            [true, true] => None,
            [false, true] => Some(Side::B),
            [_, false] => Some(Side::A),
        }
    }
}
