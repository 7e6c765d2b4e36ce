//! What every route works with: the store, the budget, and notes on the symbols and the attempts so far.

use rustc_hash::{FxHashMap, FxHashSet};

use super::scan::{Paused, Pick, Plan};
use crate::logic::{Budget, Definition, Formula, Sign, Store, Symbol, SymbolMap, Var};

/// What the caller asks of the search.
#[derive(Clone, Debug, Hash)]
pub struct Settings {
    /// The work of the step limit.
    pub effort: u64,
    /// The most resolvents in a finite closure, and the most unrollings.
    pub witness_limit: usize,
    pub one_sided: bool,
    /// Pointed clauses to purify first.
    pub picks: Vec<Pick>,
}

/// What a symbol is to the derivation. A definition may hide only ordinary ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SymbolRole {
    #[default]
    Ordinary,
    /// A predicate that is yet to be eliminated, here or further out.
    Bound,
    /// A Skolem symbol.
    Choice,
    /// A constant that stands for a variable bound around an inner block.
    Local,
}

/// Variations that lead to other witnesses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Strategy {
    /// The sign of the occurrences to use up first.
    pub bias: Option<Sign>,
    /// Take no routine steps before SCAN.
    pub scan_only: bool,
    /// Keep the witness's parameter W.
    pub parameters: bool,
    /// Pass over this many SCAN derivations.
    pub skip: usize,
}

/// What lasts from one row of the schedule to the next.
#[derive(Default)]
pub struct Notes {
    /// The part's definitions, then those of steps, taken or not.
    pub definitions: Vec<Definition>,
    /// The sign of the first pointed clause that the last search deleted.
    pub first_deleted: Option<Sign>,
    /// The witness limit cut a closure or an unrolling short.
    pub reached_witness_limit: bool,
    /// The present attempt, or else a routine step, ran out of work.
    pub(super) starved: bool,
    /// The attempts of rows that still lack work, whatever their hypotheses.
    pub(super) hungry: FxHashSet<u64>,
    /// The SCAN searches that ran out of work. More of it continues them.
    pub(super) paused: FxHashMap<u64, Paused>,
    roles: SymbolMap<SymbolRole>,
    /// Skolem functions inside definitions, where reversal cannot reach them.
    pub(super) hidden: Vec<Symbol>,
    /// The attempts that ran out of work, each with how much it had.
    pub(super) starving: FxHashMap<u64, u64>,
    /// The attempts that ended by themselves with nothing.
    pub(super) exhausted: FxHashSet<u64>,
    /// The constants for the free variables of each inner block, so that a later attempt on it meets the same formulas.
    pub(super) constants: FxHashMap<Formula, Vec<(Var, Symbol)>>,
}

impl Notes {
    /// What it takes to make an answer of a search's derivations while that goes on.
    pub(super) fn for_answer(&self) -> Self {
        let (definitions, roles, hidden) = (self.definitions.clone(), self.roles.clone(), self.hidden.clone());
        Self { definitions, roles, hidden, first_deleted: self.first_deleted, ..Self::default() }
    }

    /// Whether more steps could have led further.
    pub fn wants_steps(&self) -> bool {
        self.starved || !self.hungry.is_empty()
    }
}

pub struct Solver<'a> {
    pub store: &'a mut Store,
    pub settings: &'a Settings,
    pub budget: &'a Budget,
    pub notes: &'a mut Notes,
    pub strategy: Strategy,
}

impl<'a> Solver<'a> {
    pub fn new(store: &'a mut Store, settings: &'a Settings, notes: &'a mut Notes, budget: &'a Budget) -> Self {
        Self { store, settings, budget, notes, strategy: Strategy::default() }
    }

    pub(super) fn role(&self, symbol: Symbol) -> SymbolRole {
        self.notes.roles.get(symbol)
    }

    pub(super) fn assign(&mut self, symbol: Symbol, role: SymbolRole) {
        *self.notes.roles.entry(symbol) = role;
    }

    /// The symbols of the formulas that are not ordinary, in ascending order.
    pub(super) fn special_symbols(&self, formulas: &[Formula]) -> Vec<Symbol> {
        self.store
            .symbols_of(formulas)
            .into_iter()
            .filter(|&symbol| self.role(symbol) != SymbolRole::Ordinary)
            .collect()
    }

    /// The outlines of a SCAN search, from the settings and the strategy.
    pub(super) fn plan(&self) -> Plan<'static> {
        let Strategy { bias, parameters, skip, .. } = self.strategy;
        Plan { one_sided: self.settings.one_sided, bias, parameters, skip, ..Plan::default() }
    }
}
