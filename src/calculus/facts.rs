//! Formulas that are known to hold, indexed so that simplifying one formula looks only at those that bear on it.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::clause_form::background;
use crate::logic::{Budget, Clause, Context, Formula, Sign, Stop, Store, Symbol, SymbolMap};

/// The most facts to look at for one symbol. More with one rarest symbol are a table of data, not laws.
const MOST_PER_SYMBOL: usize = 64;

/// The work for simplifying a formula: so much, and so much for each of its symbols.
const WORK: (u64, u64) = (4000, 400);

/// A fact subsumes a clause only if that has all its symbols, so it is listed under its rarest alone.
#[derive(Clone, Default)]
pub struct Facts {
    facts: Vec<Fact>,
    counts: SymbolMap<u32>,
    listed: FxHashMap<Symbol, SmallVec<[u32; 4]>>,
}

#[derive(Clone)]
struct Fact {
    formula: Formula,
    holds: bool,
    /// Once they have been needed.
    clauses: Option<Box<[Clause]>>,
}

impl Facts {
    /// The formulas are numbered from 0.
    pub fn new(store: &Store, formulas: &[Formula]) -> Self {
        let mut facts = Self::default();
        formulas.iter().for_each(|&formula| store.each_symbol(formula, &mut |s| *facts.counts.entry(s) += 1));
        formulas.iter().for_each(|&formula| facts.add(store, formula));
        facts
    }

    pub fn add(&mut self, store: &Store, formula: Formula) {
        let mut rarest = (u32::MAX, Symbol::EQUALITY);
        store.each_symbol(formula, &mut |symbol| {
            if symbol != Symbol::EQUALITY {
                rarest = rarest.min((self.counts.get(symbol), symbol));
            }
        });
        self.listed.entry(rarest.1).or_default().push(self.facts.len() as u32);
        self.facts.push(Fact { formula, holds: true, clauses: None });
    }

    /// Says whether the fact of this number may be used.
    pub fn set(&mut self, number: usize, holds: bool) {
        self.facts[number].holds = holds;
    }

    /// An equivalent of the formula where the facts hold, in negation normal form. `None` if that is no simpler
    /// for sure, since no fact bears on it and no two of its atoms can meet.
    pub fn simplify(&mut self, store: &mut Store, formula: Formula, budget: &Budget) -> Result<Option<Formula>, Stop> {
        let mut predicates = SmallVec::<[Symbol; 16]>::new();
        store.each_atom(formula, &mut |atom| predicates.push(store.head(atom)));
        budget.spend(store.size(formula) as usize)?;
        predicates.sort_unstable();
        let has_equation = predicates.first() == Some(&Symbol::EQUALITY);
        let clauses = self.bearing_on(store, formula, has_equation);
        if clauses.is_empty() && !has_equation && predicates.windows(2).all(|pair| pair[0] != pair[1]) {
            return Ok(None);
        }
        let normal = store.miniscoped(formula, Sign::Positive);
        let work = WORK.0 + WORK.1 * u64::from(store.size(formula));
        let simpler = budget.within(work, || Context::new(store, &clauses, budget).simplify(normal))?;
        Ok(Some(simpler.unwrap_or(normal)))
    }

    fn bearing_on(&mut self, store: &mut Store, formula: Formula, has_equation: bool) -> Vec<Clause> {
        let (symbols, mut clauses) = (store.symbols_of(&[formula]), Vec::new());
        for symbol in symbols.iter().chain(has_equation.then_some(&Symbol::EQUALITY)) {
            for &number in self.listed.get(symbol).into_iter().flatten().take(MOST_PER_SYMBOL) {
                let fact = &mut self.facts[number as usize];
                let mut bears = fact.holds && store.size(fact.formula) <= 8 * store.size(formula) + 32;
                if bears {
                    store.each_symbol(fact.formula, &mut |own| {
                        bears = bears && (own == Symbol::EQUALITY || symbols.binary_search(&own).is_ok());
                    });
                }
                if bears {
                    clauses.extend_from_slice(
                        fact.clauses.get_or_insert_with(|| background(store, &[fact.formula]).into()),
                    );
                }
            }
        }
        clauses
    }
}
