//! Makes the answer: keeps the definitions that it uses, names what was invented, and grades it.

use super::answer::{Answer, Check, Outcome, Partial, Statistics};
use super::assemble::Assembled;
use super::ledger::Ledger;
use super::piece::{Limit, Obstacle, Solution, Solved};
use super::problem::Problem;
use super::record::Record;
use super::start::Start;
use crate::calculus::Grade;
use crate::logic::{Definition, Formula, Reach, Store, Symbol, SymbolKind};
use crate::prove::Verdict;

/// `problem` has given its store to the ledger. After a failed check, the answer says only that.
pub fn finish(problem: Problem, start: &Start, assembled: Assembled, check: Result<Check, String>) -> Answer {
    let Assembled { ledger, solutions, witnessed, remaining, is_whole, result, mut stuck } = assembled;
    let Ledger { mut store, mut definitions, placed, .. } = ledger;
    let choices: Vec<Symbol> = placed.iter().flat_map(|placed| placed.choices.iter().copied()).collect();
    let has_result = is_whole || result.is_some();
    let piece_of = |solved: &Solved| {
        solved.result.as_deref().filter(|_| has_result).unwrap_or(&solved.witnessed).derivation.length()
    };
    let steps = placed.iter().map(|placed| piece_of(&placed.record.solved)).sum();
    let (mut inner, parts): (Vec<_>, Vec<_>) = placed.into_iter().map(|placed| (placed.inner, placed.record)).unzip();
    let mut inner: Vec<Solution> = inner.drain(..).flatten().collect();
    let mut solutions: Vec<Solution> = solutions.into_iter().map(|composed| composed.solution).collect();
    solutions.truncate(if is_whole { usize::MAX } else { 1 });
    let eliminated: Vec<Symbol> = solutions[0].witnesses.iter().map(|witness| witness.predicate).collect();
    if is_whole && start.predicates.len() > start.block.len() {
        inner
            .push(Solution { witnesses: solutions[0].witnesses[start.block.len()..].to_vec(), ..solutions[0].clone() });
        solutions.iter_mut().for_each(|solution| solution.witnesses.truncate(start.block.len()));
    }
    // Beside a result, a partial answer is worth having only for its witnesses.
    let has_partial = !is_whole && (!eliminated.is_empty() || !has_result && !store.is_second_order(witnessed.formula));
    let (formula, shown_theory) = (witnessed.formula, result.unwrap_or(witnessed));
    let result = has_result.then_some(shown_theory.formula);

    let mut usage = Usage::new(&store, &definitions, &choices);
    let (has_fixpoint, result_choices) = usage.add(&store, [shown_theory.formula]);
    usage.add(&store, has_partial.then_some(formula));
    let grades: Vec<Grade> = solutions.iter_mut().map(|solution| usage.add_solution(&store, solution)).collect();
    let grade = match () {
        () if !has_result => Grade::Limit,
        () if !result_choices.is_empty() => Grade::Skolemized,
        () if has_fixpoint => Grade::Fixpoint,
        () if !is_whole => Grade::Result,
        () => grades[0],
    };
    stuck.retain(|_| grade > Grade::ChoiceWitness);
    usage.add(&store, stuck.iter().flat_map(|obstacle| obstacle.resolvents.iter().copied()));
    inner.retain_mut(|solution| usage.add_inner(&store, solution));
    if let Some(shown) = usage.shown {
        shown.keep(&mut store, &mut definitions);
    }
    let partial = has_partial.then(|| Partial { eliminated, remaining, formula, solution: solutions.remove(0) });
    if partial.is_some() && start.predicates.len() > start.block.len() {
        // The binders of `exists Y: …` are gone from a partial answer, so nothing else tells `Y` from a namesake.
        store.name_apart(&start.predicates[start.block.len()..]);
    }
    Answer {
        outcome: match (&check, grade) {
            (Err(fault), _) => Outcome::Internal(fault.clone()),
            (_, Grade::Limit) => Outcome::Limit,
            (_, Grade::Skolemized) => Outcome::Skolemized,
            (_, Grade::Fixpoint) => Outcome::Fixpoint,
            _ => Outcome::FirstOrder,
        },
        grade,
        block: start.block.clone(),
        universal: start.universal,
        matrix: start.matrix.clone(),
        result: result.filter(|_| check.is_ok()),
        result_choices,
        solutions: if is_whole && check.is_ok() { solutions } else { Vec::new() },
        inner,
        definitions,
        obstacle: worst(&stuck, partial.as_ref().filter(|_| !has_result)),
        stuck,
        partial: partial.filter(|_| check.is_ok()),
        change: shown_theory.change,
        check: check.unwrap_or(Check::Replayed),
        frame_conditions: Vec::new(),
        is_final: true,
        valid: problem.decide_validity.then_some(Verdict::Unknown),
        claims: vec![Verdict::Unknown; problem.claims.len()],
        findings: Vec::new(),
        prover_fault: None,
        statistics: Statistics { steps, ..Statistics::default() },
        record: Record { given: start.members.clone(), parts },
        problem: Problem { store, ..problem },
    }
}

/// The obstacles that account for the grade, as one: those of what stays, if there is no result.
fn worst(stuck: &[Obstacle], partial: Option<&Partial>) -> Option<Obstacle> {
    let mut remaining = partial.map_or(Vec::new(), |partial| partial.remaining.clone());
    remaining.sort_unstable();
    let stays = |obstacle: &&Obstacle| obstacle.predicates.iter().any(|p| remaining.binary_search(p).is_ok());
    let has_stayer = stuck.iter().any(|obstacle| stays(&obstacle));
    let chosen: Vec<&Obstacle> = stuck.iter().filter(|obstacle| !has_stayer || stays(obstacle)).collect();
    let urgency = |obstacle: &&&Obstacle| match obstacle.limit {
        Limit::Cancelled | Limit::Seconds(_) | Limit::Megabytes(_) => 0,
        Limit::Steps(_) => 1,
        Limit::Witness(_) => 2,
        Limit::Exhausted => 3,
    };
    let first = chosen.iter().min_by_key(urgency)?;
    let mut inputs: Vec<usize> = chosen.iter().flat_map(|obstacle| obstacle.inputs.iter().copied()).collect();
    inputs.sort_unstable();
    inputs.dedup();
    let predicates = chosen.iter().flat_map(|obstacle| obstacle.predicates.iter().copied()).collect();
    Some(Obstacle { limit: first.limit, predicates, inputs, resolvents: first.resolvents.clone() })
}

/// The invented symbols and the definitions that an answer shows.
struct Usage<'a> {
    definitions: &'a [Definition],
    choices: &'a [Symbol],
    defined: Reach,
    /// `None` if nothing is defined or invented.
    shown: Option<Reach>,
}

impl<'a> Usage<'a> {
    fn new(store: &Store, definitions: &'a [Definition], choices: &'a [Symbol]) -> Self {
        let defined: Vec<Symbol> = definitions.iter().flat_map(|d| &d.equations).map(|e| e.predicate).collect();
        let is_needed = !defined.is_empty() || store.symbols().any(|symbol| store.is_unnamed(symbol));
        Self {
            definitions,
            choices,
            defined: Reach::with(store, &defined),
            shown: is_needed.then(|| Reach::with(store, &[])),
        }
    }

    fn reach(&mut self, store: &Store, formulas: impl IntoIterator<Item = Formula>) -> Option<Reach> {
        let shown = self.shown.as_mut()?;
        let reach = Reach::of(store, self.definitions, formulas);
        shown.join(&reach);
        Some(reach)
    }

    /// Whether the formulas use a fixpoint, and their choices.
    fn add(&mut self, store: &Store, formulas: impl IntoIterator<Item = Formula>) -> (bool, Vec<Symbol>) {
        self.reach(store, formulas).map_or((false, Vec::new()), |reach| (reach.has_fixpoint, reach.among(self.choices)))
    }

    /// Lists the solution's parameters and choices, and gives its grade.
    fn add_solution(&mut self, store: &Store, solution: &mut Solution) -> Grade {
        let Some(reach) = self.reach(store, solution.witnesses.iter().map(|witness| witness.body)) else {
            return Grade::Witness;
        };
        let is_parameter = |&s: &Symbol| {
            reach.has(s) && store.is_unnamed(s) && store.kind(s) == SymbolKind::Predicate && !self.defined.has(s)
        };
        solution.parameters = store.symbols().filter(is_parameter).collect();
        let has_choices = !reach.among(self.choices).is_empty();
        solution.condition = solution.condition.filter(|_| has_choices);
        solution.choices = if has_choices { self.add(store, solution.formulas()).1 } else { Vec::new() };
        match () {
            () if reach.has_fixpoint => Grade::FixpointWitness,
            () if has_choices => Grade::ChoiceWitness,
            () => Grade::Witness,
        }
    }

    /// An inner witness is an extra. It brings no definition with it, since that could mention bound predicates.
    fn add_inner(&mut self, store: &Store, solution: &mut Solution) -> bool {
        let Some(shown) = &mut self.shown else { return true };
        let is_known = |formula| store.symbols_of(&[formula]).iter().all(|&s| !self.defined.has(s) || shown.has(s));
        solution.witnesses.retain(|witness| is_known(witness.body));
        let used = store.symbols_of(&solution.witnesses.iter().map(|witness| witness.body).collect::<Vec<_>>());
        if !solution.choices.iter().any(|choice| used.contains(choice)) {
            (solution.choices, solution.condition) = (Vec::new(), None);
        }
        solution.condition = solution.condition.filter(|condition| is_known(condition.whole));
        solution.formulas().for_each(|formula| shown.mark(store, formula));
        !solution.witnesses.is_empty()
    }
}
