//! Finds the active clauses that may take part in an inference or a simplification with another.
//!
//! Atoms are indexed by their predicate and by the symbol at the top of their first argument. A few clauses are scanned
//! sooner than they are indexed, and so are those for which equations matter.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::active::Masks;
use super::matching::Signature;
use crate::logic::{Budget, Clause, Literal, Stop, Store, Symbol};

/// Up to so many clauses are scanned.
const FEW: usize = 48;
/// How many clauses are ruled out by their bits in one unit of work.
const SCAN_RATE: usize = 16;

/// Positions among the active clauses, in ascending order.
pub type Numbers = SmallVec<[u32; 16]>;

/// The bits by which most candidates are ruled out.
#[derive(Clone, Copy)]
pub struct Entry {
    pub signature: Signature,
    pub masks: Masks,
}

/// Which clauses are sought.
#[derive(Clone, Copy)]
pub enum Query<'a> {
    /// Those whose atoms all generalise atoms of this one.
    General(&'a Clause),
    /// Those that have an instance of each atom of this one.
    Special(&'a Clause),
    /// Those with an atom that unifies with the atom of one of these literals.
    Partners(&'a [Literal]),
    All,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum First {
    Variable,
    Top(Symbol),
    /// Stands for all of the others together.
    Any,
}

type Key = (Symbol, First);

#[derive(Default)]
pub struct Index {
    /// `None` for a deleted clause.
    entries: Vec<Option<Entry>>,
    /// How many clauses the tables have.
    indexed: usize,
    /// Each clause under each of its atoms.
    by_all: FxHashMap<Key, Vec<u32>>,
    /// Each clause under one of its atoms, which was the rarest.
    by_one: FxHashMap<Key, Vec<u32>>,
}

impl Index {
    /// Adds the next clause. `clause_at` gives any clause up to it by its number.
    pub fn add<'a>(&mut self, store: &Store, entry: Entry, clause_at: impl Fn(usize) -> &'a Clause) {
        self.entries.push(Some(entry));
        while self.entries.len() > FEW && self.indexed < self.entries.len() {
            let (number, keys) = (self.indexed as u32, keys(store, clause_at(self.indexed).literals()));
            if let Some(&rarest) = keys.iter().min_by_key(|key| self.by_all.get(key).map_or(0, Vec::len)) {
                self.by_one.entry(rarest).or_default().push(number);
            }
            for key in keys.iter().flat_map(|&key| [key, (key.0, First::Any)]) {
                let list = self.by_all.entry(key).or_default();
                list.extend((list.last() != Some(&number)).then_some(number));
            }
            self.indexed += 1;
        }
    }

    pub fn entry(&self, number: u32) -> Option<&Entry> {
        self.entries[number as usize].as_ref()
    }

    pub fn remove(&mut self, number: u32) {
        self.entries[number as usize] = None;
    }

    /// At least the clauses that are sought and pass the test.
    pub fn find(
        &self,
        store: &Store,
        query: Query<'_>,
        test: impl Fn(&Entry) -> bool,
        budget: &Budget,
    ) -> Result<Numbers, Stop> {
        let passes = |&number: &u32| self.entry(number).is_some_and(&test);
        let mut lists = SmallVec::<[&Vec<u32>; 8]>::new();
        let instances = |key: Key| if key.1 == First::Variable { (key.0, First::Any) } else { key };
        match if self.indexed == 0 { Query::All } else { query } {
            Query::General(clause) => {
                let keys = keys(store, clause.literals()).into_iter().flat_map(|key| [key, (key.0, First::Variable)]);
                lists.extend(keys.filter_map(|key| self.by_one.get(&key)));
            }
            Query::Special(clause) => {
                let all = keys(store, clause.literals()).into_iter().map(|key| self.by_all.get(&instances(key)));
                lists.extend(all.min_by_key(|list| list.map_or(0, Vec::len)).flatten());
            }
            Query::Partners(literals) => {
                let keys = keys(store, literals).into_iter().flat_map(|key| [instances(key), (key.0, First::Variable)]);
                lists.extend(keys.filter_map(|key| self.by_all.get(&key)));
            }
            Query::All => {
                budget.spend(self.entries.len() / SCAN_RATE)?;
                return Ok((0..self.entries.len() as u32).filter(passes).collect());
            }
        }
        budget.spend(1 + lists.iter().map(|list| list.len()).sum::<usize>() / SCAN_RATE)?;
        let mut found: Numbers = lists.into_iter().flatten().copied().filter(passes).collect();
        found.sort_unstable();
        found.dedup();
        Ok(found)
    }
}

/// Either side of an equation may come first, so that is not looked at.
fn keys(store: &Store, literals: &[Literal]) -> SmallVec<[Key; 8]> {
    let key = |literal: &Literal| {
        let predicate = store.predicate(*literal);
        let first = store.args(literal.atom()).first().filter(|first| !first.is_var() && predicate != Symbol::EQUALITY);
        (predicate, first.map_or(First::Variable, |&first| First::Top(store.head(first))))
    };
    literals.iter().map(key).collect()
}
