//! Simplification by unit clauses and by a clause's own constraints, each change recorded as a deduction.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::active::Deduced;
use super::infer::Conclusion;
use super::rewrite::Rewriter;
use crate::logic::{Budget, Clause, Literal, Literals, Reduction, Stop, Store, Var, has_dual_pair};
use crate::prove::proof::{Deduction, Parent};

pub struct Simplifier {
    pub deductions: Vec<Deduction>,
    pub rewriter: Rewriter,
    /// Heavier literals are not followed up.
    pub weight_limit: u32,
    /// The ground unit clauses, passive ones too.
    units: FxHashMap<Literal, u32>,
}

impl Simplifier {
    pub fn new(weight_limit: u32, capacity: usize) -> Self {
        let (rewriter, units) = Default::default();
        Self { deductions: Vec::with_capacity(capacity), rewriter, weight_limit, units }
    }

    pub fn record(&mut self, deduction: Deduction) -> u32 {
        self.deductions.push(deduction);
        self.deductions.len() as u32 - 1
    }

    pub fn note_unit(&mut self, Deduced { clause, number, .. }: &Deduced) {
        if clause.len() == 1 && clause.variable_count() == 0 {
            self.units.entry(clause.literals()[0]).or_insert(*number);
        }
    }

    /// The conclusion as a simplified clause. `None` if it is redundant.
    pub fn concluded(
        &mut self,
        store: &mut Store,
        conclusion: Conclusion,
        budget: &Budget,
    ) -> Result<Option<Deduced>, Stop> {
        let Conclusion { mut literals, deduction, from_goal } = conclusion;
        let mut number = self.record(deduction);
        let is_kept = self.simplify(store, &mut literals, &mut number, budget)?;
        Ok(is_kept.then(|| self.renamed(store, &literals, number, from_goal)))
    }

    /// The same for a clause, which mostly stays as it is.
    pub fn again(&mut self, store: &mut Store, given: Deduced, budget: &Budget) -> Result<Option<Deduced>, Stop> {
        let (mut literals, mut number) = (Literals::from_slice(given.clause.literals()), given.number);
        let is_kept = self.simplify(store, &mut literals, &mut number, budget)?;
        let is_same = literals[..] == *given.clause.literals();
        Ok(is_kept.then(|| if is_same { given } else { self.renamed(store, &literals, number, given.from_goal) }))
    }

    /// Rewrites the literals and drops false ones. Says whether they are still of use.
    fn simplify(
        &mut self,
        store: &mut Store,
        literals: &mut Literals,
        number: &mut u32,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        for position in 0..literals.len() {
            budget.spend(2 + store.weight(literals[position].atom()) as usize / 2)?;
            while let Some((from, left, right)) = self.rewriter.redex(store, literals[position].atom(), budget)? {
                literals.iter_mut().for_each(|it| *it = it.with_atom(store.replace_subterm(it.atom(), left, right)));
                *number = self.record(Deduction::Paramodulation {
                    from: Some(from),
                    into: Parent::plain(*number),
                    left,
                    right,
                });
            }
        }
        let equations = literals.iter().filter(|literal| store.sides(literal.atom()).is_some()).count();
        if equations > 0 {
            budget.spend(equations * literals.len())?;
            let mut note = |reduction| {
                *number = self.record(match reduction {
                    Reduction::Solved(var, term) => {
                        let instance =
                            (0..var.index()).map(|index| Var::numbered(index).term()).chain([term]).collect();
                        Deduction::Instance(Parent { number: *number, instance })
                    }
                    Reduction::Rewritten(left, right) => {
                        Deduction::Paramodulation { from: None, into: Parent::plain(*number), left, right }
                    }
                });
            };
            if !store.reduce_constraints_with(literals, &mut note) {
                return Ok(false);
            }
            literals.iter_mut().for_each(|literal| *literal = store.ordered(*literal));
        }
        if literals.iter().any(|literal| store.weight(literal.atom()) > self.weight_limit) {
            return Ok(false);
        }
        literals.retain(|&mut literal| {
            let unit = self.units.get(&literal.dual()).copied().map(Parent::plain);
            unit.map(|unit| *number = self.record(Deduction::cut(Parent::plain(*number), literal, unit))).is_none()
        });
        let is_subsumed = literals.len() > 1 && literals.iter().any(|literal| self.units.contains_key(literal));
        Ok(!is_subsumed && !has_dual_pair(literals, |_| true))
    }

    /// With the variables numbered as in a clause.
    fn renamed(&mut self, store: &mut Store, literals: &[Literal], mut number: u32, from_goal: bool) -> Deduced {
        let (clause, variables) = Clause::with_variables(store, literals);
        if variables.iter().enumerate().any(|(index, var)| var.index() != index) {
            let count = variables.iter().map(|var| var.index() + 1).max().unwrap_or(0);
            let mut instance = SmallVec::from_elem(Var::numbered(0).term(), count);
            variables.iter().enumerate().for_each(|(index, var)| instance[var.index()] = Var::numbered(index).term());
            number = self.record(Deduction::Instance(Parent { number, instance }));
        }
        Deduced { clause, number, from_goal }
    }
}
