//! Splits the denial of a conclusion into cases that are refuted one by one, as the sequent calculus would.

use smallvec::SmallVec;

use crate::logic::{
    Bindings, Budget, Formula, Junction, Node, Parts, Sign, Stop, Store, SymbolKind, Var, signed_parts,
};

/// First-order formulas, whose conjunction is to be refuted at all values of their free variables.
pub type Case = Parts;

/// Each equivalence that is split doubles the cases, so those that lie under this many others are not.
const EQUIVALENCES: usize = 4;

type SignedFormula = (Formula, Sign);

/// Appends cases of which one holds if the formula fails. Each split is inside the last, so there are linearly many.
pub fn cases(store: &mut Store, formula: Formula, into: &mut Vec<Case>, budget: &Budget) -> Result<(), Stop> {
    let taken = SmallVec::from_slice(store.free_variables(formula));
    CaseSplitter { store, budget, cases: into, taken, depth: 0 }.split(Case::new(), &[(formula, Sign::Negative)])
}

/// A new constant for each free variable of a case.
pub fn constants(store: &mut Store, case: &[Formula]) -> Bindings {
    let mut pairs = Bindings::new();
    for &formula in case {
        for position in 0..store.free_variables(formula).len() {
            let var = store.free_variables(formula)[position];
            if pairs.iter().all(|pair| pair.0 != var) {
                let symbol = store.invent("sk", 0, SymbolKind::Function);
                pairs.push((var, store.apply(symbol, &[])));
            }
        }
    }
    pairs
}

struct CaseSplitter<'a> {
    store: &'a mut Store,
    budget: &'a Budget,
    cases: &'a mut Vec<Case>,
    /// The variables that are free in some case.
    taken: SmallVec<[Var; 8]>,
    /// The equivalences that have been split on the way to the present case.
    depth: usize,
}

impl CaseSplitter<'_> {
    fn split(&mut self, mut case: Case, new: &[SignedFormula]) -> Result<(), Stop> {
        self.budget.spend(1 + case.len())?;
        let mut disjunctions = Vec::new();
        for &(formula, sign) in new {
            self.open(formula, sign, &mut case, &mut disjunctions)?;
        }
        let largest = (0..disjunctions.len()).max_by_key(|&i| self.store.size(disjunctions[i].0));
        let chosen = largest.map(|position| disjunctions.remove(position));
        disjunctions.into_iter().for_each(|(formula, sign)| self.add(formula, sign, &mut case));
        let Some((formula, sign)) = chosen else {
            self.cases.push(case);
            return Ok(());
        };
        let node = self.store.node(formula);
        if let Node::Iff(a, b) = node {
            self.depth += 1;
            self.split(case.clone(), &[(a, Sign::Positive), (b, sign)])?;
            self.split(case, &[(b, !sign), (a, Sign::Negative)])?;
            self.depth -= 1;
            return Ok(());
        }
        let parts = signed_parts(node, sign).map_or_else(SmallVec::new, |junction| junction.1);
        parts.iter().try_for_each(|&part| self.split(case.clone(), &[part]))
    }

    /// Takes apart conjunctions and existential quantifiers.
    fn open(
        &mut self,
        formula: Formula,
        sign: Sign,
        case: &mut Case,
        rest: &mut Vec<SignedFormula>,
    ) -> Result<(), Stop> {
        self.budget.spend(2)?;
        let node = self.store.node(formula);
        match (node, sign, signed_parts(node, sign)) {
            (Node::Not(body), ..) => self.open(body, !sign, case, rest)?,
            (Node::Exists(var, body), Sign::Positive, _) | (Node::Forall(var, body), Sign::Negative, _) => {
                // One variable may be bound in several places, and the copies must not meet.
                self.budget.spend(self.store.size(body) as usize)?;
                let new = if self.taken.contains(&var) {
                    self.store.fresh_variable()
                } else {
                    self.taken.push(var);
                    var
                };
                let body = self.store.substitute(body, &[(var, new.term())]);
                self.open(body, sign, case, rest)?;
            }
            (.., Some((Junction::And, parts))) => {
                parts.iter().try_for_each(|part| self.open(part.0, part.1, case, rest))?
            }
            (Node::Iff(..), ..) if self.depth < EQUIVALENCES => rest.push((formula, sign)),
            (.., Some(_)) => rest.push((formula, sign)),
            _ => self.add(formula, sign, case),
        }
        Ok(())
    }

    /// Leaving out a second-order formula only makes the case harder to refute.
    fn add(&mut self, formula: Formula, sign: Sign, case: &mut Case) {
        if !self.store.is_second_order(formula) {
            case.push(self.store.signed(formula, sign));
        }
    }
}
