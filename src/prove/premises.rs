//! Refutes cases from first-order premises: by saturation, or by trying all sizes where these are bounded.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cases::{Case, cases, constants};
use super::finite;
use super::goal::open;
use super::proof::Refutation;
use super::relevance::{Relevance, drop_pure};
use super::saturate::{self, Selection};
use crate::logic::{
    Budget, Clause, Definition, DefinitionKind, Equation, Formula, Junction, Node, Sign, Stop, Store, Symbol, Var,
    clausify,
};

/// A `let` up to this size is replaced by its body. A larger one becomes two premises.
const INLINE_LIMIT: u32 = 48;
/// Up to this many premises are all used at once. Of more, the nearest are tried first.
const FEW_PREMISES: usize = 32;
/// Unit propagation is tried on so many at once.
const FEW_TO_PROPAGATE: usize = 256;
/// Up to this many elements, a closed domain is searched before saturation has had much of a chance.
const SMALL_DOMAIN: usize = 6;

#[derive(Default)]
pub struct Premises {
    pub definitions: Vec<Definition>,
    /// The first-order hypotheses, and both directions of the definitions that are not inlined.
    pub formulas: Vec<Formula>,
    /// The clauses of those that have been needed.
    clauses: Vec<Option<Vec<Clause>>>,
    relevance: Option<Relevance>,
    /// Many formulas with their variables renumbered, once that is needed.
    known: Option<FxHashSet<Formula>>,
    inlined: FxHashMap<Symbol, Equation>,
}

impl Premises {
    pub fn new(
        store: &mut Store,
        definitions: &[&Definition],
        hypotheses: &[Formula],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut premises = Self { formulas: Vec::with_capacity(hypotheses.len()), ..Self::default() };
        for &definition in definitions {
            definition
                .equations
                .iter()
                .try_for_each(|equation| premises.define(store, equation, definition.kind, budget))?;
            premises.definitions.push(definition.clone());
        }
        for &hypothesis in hypotheses {
            budget.spend(1)?;
            let opened = open(store, hypothesis, Sign::Positive, budget)?;
            let inlined = premises.inline(store, opened, budget)?;
            store.each_signed_conjunct(inlined, Sign::Positive, &mut premises.formulas);
        }
        premises.formulas.retain(|&formula| !store.is_second_order(formula));
        premises.clauses.resize(premises.formulas.len(), None);
        Ok(premises)
    }

    fn define(
        &mut self,
        store: &mut Store,
        equation: &Equation,
        kind: DefinitionKind,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let body = self.inline(store, equation.body, budget)?;
        if kind == DefinitionKind::Let && store.size(body) <= INLINE_LIMIT {
            self.inlined.insert(equation.predicate, Equation { body, ..equation.clone() });
        } else {
            let atom = applied(store, equation.predicate, equation);
            self.formulas.extend([included(store, atom, body), included(store, body, atom)]);
        }
        Ok(())
    }

    /// The formula with the small `let`s replaced.
    pub fn inline(&self, store: &mut Store, formula: Formula, budget: &Budget) -> Result<Formula, Stop> {
        if self.inlined.is_empty() || store.all_atoms(formula, &|atom| !self.inlined.contains_key(&store.head(atom))) {
            return Ok(formula);
        }
        budget.spend(store.size(formula) as usize)?;
        Ok(store.expand(formula, &|_, _| true, &|symbol| self.inlined.get(&symbol)))
    }

    /// The cases of a conclusion's denial, but for its conjuncts that are premises.
    pub fn open_cases(&mut self, store: &mut Store, conclusion: Formula, budget: &Budget) -> Result<Vec<Case>, Stop> {
        let opened = open(store, conclusion, Sign::Negative, budget)?;
        let conclusion = self.inline(store, opened, budget)?;
        let (parts, mut open) = (store.parts(Junction::And, conclusion), Vec::new());
        // Among few premises, saturation finds one that differs only in its variables sooner.
        if parts.len() > FEW_PREMISES && self.formulas.len() > FEW_PREMISES && self.known.is_none() {
            self.known =
                Some(self.formulas.iter().map(|&it| renumbered(store, it, 0, budget)).collect::<Result<_, _>>()?);
        }
        for part in parts {
            let is_known = match &self.known {
                Some(known) => known.contains(&renumbered(store, part, 0, budget)?),
                None => self.formulas.contains(&part),
            };
            if !is_known {
                cases(store, part, &mut open, budget)?;
            }
        }
        Ok(open)
    }

    /// How the case contradicts the premises and the closed formulas `lemmas`, as found within `work`.
    pub fn refute(
        &mut self,
        store: &mut Store,
        case: &[Formula],
        lemmas: &[Formula],
        work: u64,
        budget: &Budget,
    ) -> Result<Option<Refutation>, Stop> {
        let (mut end, mut goal, pairs) =
            (budget.spent().saturating_add(work), Vec::with_capacity(case.len()), constants(store, case));
        let glance = budget.within(work, || {
            for &formula in lemmas.iter().chain(case) {
                let formula = self.inline(store, formula, budget)?;
                if let Some(literal) = store.as_literal(formula) {
                    let atom = store.substitute_term(literal.atom(), &pairs);
                    goal.push(Clause::new(store, &[literal.with_atom(atom)]));
                } else {
                    let closed = store.substitute(formula, &pairs);
                    goal.append(&mut clausify(store, closed, true, budget)?.clauses);
                }
            }
            // Many premises get their clause forms only as they are found to be near.
            let is_few = self.formulas.len() <= FEW_PREMISES
                || self.formulas.len() <= FEW_TO_PROPAGATE && store.total_size(&self.formulas) <= work / 64;
            if !is_few {
                return Ok(None);
            }
            let clauses =
                Self::clauses(&mut self.clauses, &self.formulas, 0..self.formulas.len(), store, &goal, budget)?;
            saturate::propagation(store, &clauses, budget)
        })?;
        match glance {
            None => return Ok(None),
            Some(Some(deductions)) => return Ok(Some(Refutation::Superposition(deductions))),
            Some(None) => {}
        }
        if self.formulas.len() > FEW_PREMISES && self.relevance.is_none() {
            let before = budget.spent();
            self.relevance = Some(Relevance::new(store, self.formulas.clone(), 0, budget)?);
            end = end.saturating_add(budget.spent() - before);
        }
        let refuted = budget.within(end.saturating_sub(budget.spent()), || {
            let mut limit = FEW_PREMISES / 2;
            while let Some(relevance) = self.relevance.as_ref().filter(|_| 2 * limit < self.formulas.len()) {
                let chosen = relevance.nearest(store, &store.symbols_of(&[case, lemmas].concat()), limit);
                let share = end.saturating_sub(budget.spent()) / 3;
                if let Some(Some(found)) =
                    budget.within(share, || self.refute_from(store, &goal, &chosen, share, budget))?
                {
                    return Ok(Some(found));
                }
                limit = if chosen.len() < limit { self.formulas.len() } else { 4 * limit };
            }
            let all = Vec::from_iter(0..self.formulas.len());
            self.refute_from(store, &goal, &all, end.saturating_sub(budget.spent()), budget)
        });
        Ok(refuted?.flatten())
    }

    /// Those of the chosen formulas and of the goal, each with whether it is the goal's.
    fn clauses<'c>(
        known: &'c mut [Option<Vec<Clause>>],
        formulas: &[Formula],
        chosen: impl Iterator<Item = usize> + Clone,
        store: &mut Store,
        goal: &'c [Clause],
        budget: &Budget,
    ) -> Result<Vec<(&'c Clause, bool)>, Stop> {
        for premise in chosen.clone() {
            if known[premise].is_none() {
                known[premise] = Some(clausify(store, formulas[premise], true, budget)?.clauses);
            }
        }
        let mut clauses = Vec::with_capacity(2 * chosen.size_hint().0 + goal.len());
        let known = &*known;
        chosen.for_each(|premise| known[premise].iter().flatten().for_each(|clause| clauses.push((clause, false))));
        clauses.extend(goal.iter().map(|clause| (clause, true)));
        budget.spend(clauses.len()).map(|()| clauses)
    }

    fn refute_from(
        &mut self,
        store: &mut Store,
        goal: &[Clause],
        chosen: &[usize],
        work: u64,
        budget: &Budget,
    ) -> Result<Option<Refutation>, Stop> {
        let mut clauses =
            Self::clauses(&mut self.clauses, &self.formulas, chosen.iter().copied(), store, goal, budget)?;
        let closed = clauses.iter().filter_map(|entry| finite::domain_bound(store, entry.0)).min();
        // In a closed domain fixpoints get their true values, and then no predicate of theirs is pure.
        let definitions = if closed.is_some() { &self.definitions[..] } else { &[] };
        if definitions.is_empty() {
            budget.spend(2 * clauses.len())?;
            drop_pure(
                &mut clauses,
                |(clause, _), note| clause.literals().iter().for_each(|&it| note(store.predicate(it), it.sign())),
                |(clause, _), pure| clause.literals().iter().any(|&it| pure(store.predicate(it)).is_some()),
            );
        }
        let bound = closed.or_else(|| finite::constant_bound(store, clauses.iter().map(|entry| entry.0)));
        let share = match (closed, bound) {
            (Some(..=SMALL_DOMAIN), _) => (work / 8).min(1000),
            (_, Some(_)) => work / 4,
            _ => work / 2,
        };
        for (selection, share) in [(Selection::Maximal, share), (Selection::Always, bound.map_or(work, |_| share))] {
            match budget.within(share, || saturate::refutation(store, &clauses, selection, budget))? {
                Some(found) if found.is_some() || definitions.is_empty() => {
                    return Ok(found.map(Refutation::Superposition));
                }
                _ => {}
            }
        }
        let Some(size) = bound else { return Ok(None) };
        let clauses: Vec<Formula> = clauses.iter().map(|entry| entry.0.formula(store)).collect();
        let is_refuted = finite::has_none(store, definitions, &clauses, size, budget)?;
        Ok(is_refuted.then(|| Refutation::Exhaustion { definitions: definitions.to_vec(), clauses, size }))
    }
}

/// `predicate` at the variables of the equation.
pub fn applied(store: &mut Store, predicate: Symbol, equation: &Equation) -> Formula {
    let arguments: Vec<_> = equation.variables.iter().map(|var| var.term()).collect();
    store.atom(predicate, &arguments)
}

/// `smaller → larger`, closed.
pub fn included(store: &mut Store, smaller: Formula, larger: Formula) -> Formula {
    let implication = store.implies(smaller, larger);
    store.close(implication, &[])
}

/// A formula with each bound variable numbered by the quantifiers around it, of which `depth` are outside.
fn renumbered(store: &mut Store, formula: Formula, depth: usize, budget: &Budget) -> Result<Formula, Stop> {
    if let Some((quantifier, var, body)) = store.quantifier(formula) {
        budget.spend(store.size(body) as usize)?;
        let new = Var::numbered(depth);
        let body = store.substitute(body, &[(var, new.term())]);
        let body = renumbered(store, body, depth + 1, budget)?;
        return Ok(store.formula(Node::quantified(quantifier, new, body)));
    }
    let mut children = store.node(formula).children();
    for child in &mut children {
        *child = renumbered(store, *child, depth, budget)?;
    }
    Ok(store.with_children(formula, &children))
}
