//! Refutes cases from the premises of a task: by saturation, or by trying all sizes where these are bounded.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cases::{Case, at_constants, cases};
use super::finite;
use super::relevance::Relevance;
use super::saturate::{self, Selection};
use super::task::Task;
use crate::logic::{
    Budget, Clause, DefinitionKind, Equation, Formula, Junction, Node, Stop, Store, Symbol, Var, clausify,
};

/// A `let` up to this size is replaced by its body. A larger one becomes two premises.
const INLINE_LIMIT: u32 = 48;
/// Up to this many premises are all used at once. Of more, the nearest are tried first.
const FEW_PREMISES: usize = 32;
/// Up to this many elements, a closed domain is searched before saturation has had much of a chance.
const SMALL_DOMAIN: usize = 6;

pub struct Prover<'a> {
    pub task: Task,
    pub budget: &'a Budget,
    /// The first-order hypotheses, and both directions of the definitions that are not inlined.
    pub premises: Vec<Formula>,
    /// The clauses of the premises that have been needed.
    clauses: Vec<Option<Vec<Clause>>>,
    relevance: Option<Relevance>,
    inlined: FxHashMap<Symbol, Equation>,
}

impl<'a> Prover<'a> {
    pub fn new(task: Task, budget: &'a Budget) -> Result<Self, Stop> {
        let premises = Vec::with_capacity(task.hypotheses.len());
        let mut prover =
            Self { task, budget, premises, clauses: Vec::new(), relevance: None, inlined: FxHashMap::default() };
        for position in 0..prover.task.definitions.len() {
            let definition = prover.task.definitions[position].clone();
            definition.equations.into_iter().try_for_each(|equation| prover.define(equation, definition.kind))?;
        }
        for position in 0..prover.task.hypotheses.len() {
            let hypothesis = prover.task.hypotheses[position];
            if !prover.task.store.is_second_order(hypothesis) {
                let premise = prover.inline(hypothesis)?;
                prover.premises.push(premise);
            }
        }
        prover.clauses.resize(prover.premises.len(), None);
        if prover.premises.len() > FEW_PREMISES {
            prover.relevance = Some(Relevance::new(&prover.task.store, &prover.premises, budget)?);
        }
        Ok(prover)
    }

    fn define(&mut self, equation: Equation, kind: DefinitionKind) -> Result<(), Stop> {
        let body = self.inline(equation.body)?;
        let store = &mut self.task.store;
        if kind == DefinitionKind::Let && store.size(body) <= INLINE_LIMIT {
            self.inlined.insert(equation.predicate, Equation { body, ..equation });
            return Ok(());
        }
        let atom = applied(store, equation.predicate, &equation);
        self.premises.extend([included(store, atom, body), included(store, body, atom)]);
        Ok(())
    }

    /// The formula with the small `let`s replaced.
    pub fn inline(&mut self, formula: Formula) -> Result<Formula, Stop> {
        if self.inlined.is_empty() {
            return Ok(formula);
        }
        self.budget.spend(self.task.store.size(formula) as usize)?;
        Ok(self.task.store.expand(formula, &|_, _| true, &|symbol| self.inlined.get(&symbol)))
    }

    /// The cases of the task's denial, but for the conjuncts of the conclusion that are premises.
    pub fn open_cases(&mut self) -> Result<Vec<Case>, Stop> {
        let denial = self.inline(self.task.denial)?;
        let (store, budget, many) = (&mut self.task.store, self.budget, self.relevance.is_some());
        // Among few premises, saturation finds one that differs only in its variables sooner.
        let key = |store: &mut Store, formula| if many { renumbered(store, formula, 0, budget) } else { Ok(formula) };
        let conclusion = store.not(denial);
        let parts = store.parts(Junction::And, conclusion);
        if parts.len() == 1 {
            return cases(store, denial, budget);
        }
        let known = self.premises.iter().map(|&premise| key(store, premise)).collect::<Result<FxHashSet<_>, _>>()?;
        let mut open = Vec::new();
        for part in parts {
            if !known.contains(&key(store, part)?) {
                let denial = store.not(part);
                open.append(&mut cases(store, denial, budget)?);
            }
        }
        Ok(open)
    }

    /// Whether the case contradicts the premises and the closed formulas `lemmas`, as found within `work`.
    pub fn refutes(&mut self, case: &[Formula], lemmas: &[Formula], work: u64) -> Result<bool, Stop> {
        let budget = self.budget;
        let end = budget.spent().saturating_add(work);
        let refuted = budget.within(work, || {
            let mut goal = Vec::new();
            for formula in lemmas.iter().copied().chain([at_constants(&mut self.task.store, case)]) {
                let formula = self.inline(formula)?;
                goal.append(&mut clausify(&mut self.task.store, formula, true, budget)?.clauses);
            }
            let mut limit = FEW_PREMISES / 2;
            while let Some(relevance) = self.relevance.as_ref().filter(|_| 2 * limit < self.premises.len()) {
                let chosen = relevance.nearest(&self.task.store, &[case, lemmas].concat(), limit);
                let share = end.saturating_sub(budget.spent()) / 3;
                if budget.within(share, || self.refutes_from(&goal, &chosen, share))? == Some(true) {
                    return Ok(true);
                }
                limit = if chosen.len() < limit { self.premises.len() } else { 4 * limit };
            }
            self.refutes_from(&goal, &Vec::from_iter(0..self.premises.len()), end.saturating_sub(budget.spent()))
        })?;
        Ok(refuted == Some(true))
    }

    fn refutes_from(&mut self, goal: &[Clause], chosen: &[usize], work: u64) -> Result<bool, Stop> {
        let (store, budget) = (&mut self.task.store, self.budget);
        for &premise in chosen {
            budget.spend(1)?;
            if self.clauses[premise].is_none() {
                self.clauses[premise] = Some(clausify(store, self.premises[premise], true, budget)?.clauses);
            }
        }
        let premises = chosen.iter().flat_map(|&premise| self.clauses[premise].iter().flatten());
        let mut clauses: Vec<_> = premises.map(|clause| (clause, false)).collect();
        clauses.extend(goal.iter().map(|clause| (clause, true)));
        let closed = clauses.iter().filter_map(|entry| finite::domain_bound(store, entry.0)).min();
        // In a closed domain fixpoints get their true values, and then no predicate of theirs is pure.
        let definitions = if closed.is_some() { &self.task.definitions[..] } else { &[] };
        if definitions.is_empty() {
            drop_pure(store, &mut clauses, budget)?;
        }
        let plain: Vec<&Clause> = clauses.iter().map(|entry| entry.0).collect();
        let bound = closed.or_else(|| finite::constant_bound(store, &plain));
        let share = match (closed, bound) {
            (Some(..=SMALL_DOMAIN), _) => (work / 8).min(1000),
            (_, Some(_)) => work / 4,
            _ => work / 2,
        };
        for (selection, share) in [(Selection::Maximal, share), (Selection::Always, bound.map_or(work, |_| share))] {
            match budget.within(share, || saturate::refutes(store, &clauses, selection, budget))? {
                Some(refuted) if refuted || definitions.is_empty() => return Ok(refuted),
                _ => {}
            }
        }
        let Some(bound) = bound else { return Ok(false) };
        let formulas: Vec<Formula> = plain.iter().map(|clause| clause.formula(store)).collect();
        for size in 1..=bound {
            if finite::find(store, definitions, &formulas, size, budget)?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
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

/// Drops the clauses with a predicate that occurs with one sign only, until there are none.
fn drop_pure(store: &Store, clauses: &mut Vec<(&Clause, bool)>, budget: &Budget) -> Result<(), Stop> {
    // A long chain would lose one clause a round, which is not worth the rounds.
    for _ in 0..8 {
        budget.spend(clauses.len() + store.symbols().len() / 256)?;
        let mut signs = vec![0u8; store.symbols().len()];
        signs[Symbol::EQUALITY.index()] = 0b11;
        for &literal in clauses.iter().flat_map(|entry| entry.0.literals()) {
            signs[store.predicate(literal).index()] |= 1 << u8::from(literal.is_positive());
        }
        let count = clauses.len();
        clauses.retain(|entry| entry.0.literals().iter().all(|&l| signs[store.predicate(l).index()] == 0b11));
        if clauses.len() == count {
            break;
        }
    }
    Ok(())
}
