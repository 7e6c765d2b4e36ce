//! Closure: members that say that X is closed under a step, where one step is all that it takes.
//!
//! Let K say `∀u (step(X)(u) → X(u))`, and let `↑Y` be `Y ∨ step(Y)`. If `↑Y` meets K for every Y, as it does along a
//! transitive relation, then the X that meet K are exactly the `↑Y`. So K goes, and `↑X` is put for X. Since Y lies
//! within `↑Y`, the occurrences that only ask for X to be large may stay as they are. The other sign is dual.

use super::bound::{Signed, split};
use crate::logic::{Budget, Equation, Formula, Junction, Node, Sign, Stop, Store, Symbol};

#[derive(Clone, Debug)]
pub struct Closing {
    /// The predicate, with the sign of the occurrence that each step leads to.
    pub designated: Signed,
    /// The positions of the members that make up K. Their steps are taken one after the other.
    pub members: Vec<usize>,
    /// For each, whether Y lies within `step(Y)`, which is then `↑Y` by itself.
    pub reflexive: Vec<bool>,
}

pub struct Closed {
    pub formulas: Vec<Formula>,
    /// `X := ↑X`.
    pub value: Equation,
    /// What the hypotheses must entail.
    pub obligations: Vec<Formula>,
}

/// The member as a rest and `∀u (L(u) ∨ condition)`, if the condition has the predicate and no other of `predicates`.
pub fn step_in(
    store: &mut Store,
    formula: Formula,
    designated: Signed,
    predicates: &[Symbol],
    budget: &Budget,
) -> Result<Option<[Formula; 2]>, Stop> {
    let found = split(store, formula, designated, true, budget)?;
    let fits = |condition| predicates.iter().all(|&p| store.mentions(p, condition) == (p == designated.0));
    Ok(found.filter(|found| fits(found.condition)).map(|found| [found.rest, found.condition]))
}

/// That the predicate lies within its step, for a step with this condition.
pub fn reflexivity(store: &mut Store, (predicate, sign): Signed, condition: Formula) -> Formula {
    let atom = store.at_parameters(predicate);
    let literal = store.signed(atom, sign);
    let both = store.and(&[literal, condition]);
    let neither = store.not(both);
    store.close_parameters(neither)
}

impl Closing {
    pub fn apply(
        &self,
        store: &mut Store,
        formulas: &[Formula],
        predicates: &[Symbol],
        budget: &Budget,
    ) -> Result<Option<Closed>, Stop> {
        let ((predicate, sign), mut formulas) = (self.designated, formulas.to_vec());
        let atom = store.at_parameters(predicate);
        let (mut value, mut laws, mut obligations) = (store.over_parameters(predicate, atom), Vec::new(), Vec::new());
        for (&position, &is_reflexive) in self.members.iter().zip(&self.reflexive) {
            let Some(&formula) = formulas.get(position) else { return Ok(None) };
            let Some([rest, condition]) = step_in(store, formula, self.designated, predicates, budget)? else {
                return Ok(None);
            };
            let (step, literal) = (store.nnf(condition, !sign), store.signed(atom, sign));
            obligations.extend(is_reflexive.then(|| reflexivity(store, self.designated, condition)));
            let once = if is_reflexive { step } else { store.junction(Junction::Or.under(sign), &[atom, step]) };
            value.body = store.expand_all(once, std::slice::from_ref(&value));
            budget.spend(4 * store.size(value.body) as usize)?;
            laws.push(store.or(&[literal, condition]));
            formulas[position] = rest;
        }
        for law in laws {
            let instance = store.expand_all(law, std::slice::from_ref(&value));
            obligations.push(store.close_parameters(instance));
        }
        for formula in &mut formulas {
            budget.spend(store.size(*formula) as usize * (1 + store.size(value.body) as usize / 4))?;
            let normal = store.nnf(*formula, Sign::Positive);
            *formula = against_sign(store, normal, sign, &value);
        }
        Ok(Some(Closed { formulas, value, obligations }))
    }
}

/// Puts the value for all occurrences in a negation normal form but those that have only this sign.
fn against_sign(store: &mut Store, formula: Formula, sign: Sign, value: &Equation) -> Formula {
    match store.node(formula) {
        _ if !store.occurs_with(value.predicate, !sign, formula) => formula,
        Node::Atom(_) | Node::Not(_) | Node::Iff(..) => {
            let instance = store.expand_all(formula, std::slice::from_ref(value));
            store.nnf(instance, Sign::Positive)
        }
        _ => store.rebuild(formula, |store, child| against_sign(store, child, sign, value)),
    }
}
