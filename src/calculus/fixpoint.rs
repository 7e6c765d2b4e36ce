//! The fixpoint lemma of Nonnengart and Szałas: Ackermann's lemma where the bounds are recursive but monotone.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::bound::{Bounds, Signed};
use crate::logic::{Budget, Definition, DefinitionKind, Equation, Formula, Parts, Stop, Store, Symbol, Term, Var};

/// Formulas as `rests ∧ ⋀ ∀u (Z(u) → condition)`, where each Z is the dual of a designated literal, and the rests
/// and conditions are monotone in every Z. The greatest such Z are then witnesses.
pub struct HornForm {
    signs: Vec<Signed>,
    pub conditions: Vec<Formula>,
    rests: Parts,
}

impl HornForm {
    pub fn of(
        store: &mut Store,
        formulas: &[Formula],
        signs: &[Signed],
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let mut form = Self { signs: signs.to_vec(), conditions: Vec::new(), rests: Parts::from_slice(formulas) };
        let positions: FxHashMap<Symbol, usize> = signs.iter().map(|sign| sign.0).zip(0..).collect();
        let mut occurrences = vec![Vec::new(); signs.len()];
        for (number, &formula) in formulas.iter().enumerate() {
            budget.spend(store.size(formula) as usize)?;
            let own = store.symbols_of(&[formula]).into_iter().filter_map(|symbol| positions.get(&symbol));
            own.for_each(|&position| occurrences[position].push(number));
        }
        for (&designated, numbers) in signs.iter().zip(occurrences) {
            let own: Vec<Formula> = numbers.iter().map(|&number| form.rests[number]).collect();
            let Some(bounds) = Bounds::of(store, &own, designated, true, budget)? else { return Ok(None) };
            numbers.into_iter().zip(bounds.rests).for_each(|(number, rest)| form.rests[number] = rest);
            form.conditions.push(bounds.condition);
        }
        let mut is_monotone = true;
        for &formula in form.conditions.iter().chain(&form.rests) {
            budget.spend(store.size(formula) as usize)?;
            store.each_occurrence(formula, &mut |predicate, found| {
                is_monotone &= positions.get(&predicate).is_none_or(|&position| !found[signs[position].1]);
            });
        }
        Ok(is_monotone.then_some(form))
    }

    /// The predicates' values where each Z is the given constant.
    pub fn constant(&self, store: &Store, value: bool) -> Vec<Equation> {
        self.signs
            .iter()
            .map(|&(predicate, sign)| store.over_parameters(predicate, Formula::constant(value != sign.is_positive())))
            .collect()
    }

    /// One more unrolling. From [`HornForm::constant`] at true, each is implied by every solution.
    pub fn unrolled(&self, store: &mut Store, values: &[Equation], budget: &Budget) -> Result<Vec<Equation>, Stop> {
        let mut next = Vec::new();
        for (&(predicate, sign), &condition) in self.signs.iter().zip(&self.conditions) {
            let body = store.expand_all(condition, values);
            budget.spend(4 * store.size(body) as usize)?;
            let body = store.miniscoped(body, !sign);
            next.push(store.over_parameters(predicate, body));
        }
        Ok(next)
    }

    /// The rests at these values.
    pub fn rests_at(&self, store: &mut Store, values: &[Equation]) -> Vec<Formula> {
        let (mut conclusions, values) = (Vec::new(), by_predicate(values));
        for &rest in &self.rests {
            let instance = at(store, rest, &values);
            store.conjuncts(instance, &mut conclusions);
        }
        conclusions
    }

    /// The fixpoint under the given names. These take the `lifted` constants as further arguments, so that the
    /// constants can become bound variables again.
    pub fn definition(&self, store: &mut Store, names: &[Symbol], lifted: &[Symbol]) -> Definition {
        let least = self.signs[0].1;
        let witnesses = Self::witnesses(store, &self.signs, names, lifted);
        let values = by_predicate(&witnesses);
        // The predicates may differ in arity, so the lifted arguments are numbered after all of theirs.
        let first = self.signs.iter().map(|&(predicate, _)| store.arity(predicate)).max().unwrap_or(0);
        let mut equations = Vec::new();
        for ((&(predicate, _), &condition), &name) in self.signs.iter().zip(&self.conditions).zip(names) {
            let mut variables: SmallVec<[Var; 4]> = (0..store.arity(predicate)).map(Var::parameter).collect();
            let mut body = at(store, condition, &values);
            for (&constant, var) in lifted.iter().zip((first..).map(Var::parameter)) {
                let term = store.apply(constant, &[]);
                body = store.replace_term(body, term, var.term());
                variables.push(var);
            }
            equations.push(Equation { predicate: name, variables, body: store.nnf(body, !least) });
        }
        Definition {
            kind: if least.is_positive() { DefinitionKind::Least } else { DefinitionKind::Greatest },
            equations,
        }
    }

    /// Each predicate as its name in [`HornForm::definition`], or as the complement of that.
    pub fn witnesses(store: &mut Store, signs: &[Signed], names: &[Symbol], lifted: &[Symbol]) -> Vec<Equation> {
        let witness = |(&(predicate, sign), &name): (&Signed, &Symbol)| {
            let mut arguments: SmallVec<[Term; 4]> =
                (0..store.arity(predicate)).map(|i| Var::parameter(i).term()).collect();
            arguments.extend(lifted.iter().map(|&constant| store.apply(constant, &[])));
            let atom = store.atom(name, &arguments);
            let body = store.signed(atom, sign.under(signs[0].1));
            store.over_parameters(predicate, body)
        };
        signs.iter().zip(names).map(witness).collect()
    }
}

fn by_predicate(values: &[Equation]) -> FxHashMap<Symbol, &Equation> {
    values.iter().map(|value| (value.predicate, value)).collect()
}

fn at(store: &mut Store, formula: Formula, values: &FxHashMap<Symbol, &Equation>) -> Formula {
    store.expand(formula, &|_, _| true, &|predicate| values.get(&predicate).copied())
}
