//! Makes the answer: keeps the definitions that it uses, names what was invented, and grades it.

use super::result::{Assembled, Conjunction};
use crate::calculus::Grade;
use crate::eliminate::answer::{Answer, Change, Check, Outcome, Partial, Statistics};
use crate::eliminate::obstacle::{Limit, Obstacle};
use crate::eliminate::part::PartOutcome;
use crate::eliminate::problem::Problem;
use crate::eliminate::solution::Solution;
use crate::eliminate::split::{Elimination, Opening};
use crate::eliminate::trace::Record;
use crate::logic::{Definition, DefinitionKind, Formula, Reach, Store, Symbol, SymbolKind, SymbolSet};
use crate::prove::Verdict;

/// What is given back when nobody will look: the answer to a problem of no formulas, stopped by a cancel.
pub fn abandoned() -> Answer {
    let mut problem = Problem::default();
    let (elimination, formula) = (Elimination::new(&mut problem, &Opening::default()), Formula::TRUE);
    let witnessed = Conjunction { formula, existential: formula, change: Change::default() };
    let stuck =
        vec![Obstacle { limit: Limit::Cancelled, predicates: Vec::new(), inputs: Vec::new(), resolvents: Vec::new() }];
    let assembled = Assembled {
        elimination,
        solutions: vec![Default::default()],
        witnessed,
        remaining: Vec::new(),
        is_whole: false,
        result: None,
        stuck,
    };
    Answer { partial: None, ..answer(problem, Opening::default(), assembled, Ok(Check::Replayed)) }
}

/// `problem` has given its store to the elimination. After a failed check, the answer says only that.
pub fn answer(problem: Problem, opening: Opening, assembled: Assembled, check: Result<Check, String>) -> Answer {
    let Assembled { elimination, solutions, witnessed, remaining, is_whole, result, mut stuck } = assembled;
    let Elimination { mut store, mut definitions, placed, .. } = elimination;
    let choices: Vec<Symbol> = placed.iter().flat_map(|placed| placed.outcome.choices()).collect();
    let has_result = is_whole || result.is_some();
    let length = |outcome: &PartOutcome| if has_result { outcome.best().length } else { outcome.witnessed.length };
    let steps = placed.iter().map(|placed| length(&placed.outcome)).sum();
    let mut inner: Vec<Solution> =
        placed.iter().flat_map(|placed| placed.outcome.witnessed.inner.iter().cloned()).collect();
    let parts = placed.into_iter().map(|placed| placed.record).collect();
    let mut solutions: Vec<Solution> = solutions.into_iter().map(|composed| composed.solution).collect();
    solutions.truncate(if is_whole { usize::MAX } else { 1 });
    let eliminated: Vec<Symbol> =
        solutions[0].witnesses.iter().filter(|_| !is_whole).map(|witness| witness.predicate).collect();
    if is_whole && opening.predicates.len() > opening.block.len() {
        inner.push(Solution {
            witnesses: solutions[0].witnesses[opening.block.len()..].to_vec(),
            ..solutions[0].clone()
        });
        solutions.iter_mut().for_each(|solution| solution.witnesses.truncate(opening.block.len()));
    }
    // Beside a result, a partial answer is worth having only for its witnesses.
    let has_partial = !is_whole && (!eliminated.is_empty() || !has_result && !store.is_second_order(witnessed.formula));
    let (formula, shown_theory) = (witnessed.formula, result.unwrap_or(witnessed));
    let result = has_result.then_some(shown_theory.formula);

    let mut usage = Shown::new(&definitions, &choices);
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
    let mut shown = Reach::of(&store, &definitions, usage.shown.iter().copied());
    inner.retain_mut(|solution| usage.keeps_inner(&store, &mut shown, solution));
    // An invented predicate that is not defined is a parameter of the witnesses that reach it.
    let is_parameter = |&it: &Symbol| {
        store.is_unnamed(it) && shown.has(it) && store.kind(it) == SymbolKind::Predicate && !usage.defined.has(it)
    };
    let parameters: Vec<Symbol> = store.symbols().filter(is_parameter).collect();
    for solution in solutions.iter_mut().filter(|_| !parameters.is_empty()) {
        solution.parameters =
            Reach::of(&store, &definitions, solution.witnesses.iter().map(|witness| witness.body)).among(&parameters);
    }
    shown.keep(&mut store, &mut definitions);
    let partial = has_partial.then(|| Partial { eliminated, remaining, formula, solution: solutions.remove(0) });
    if partial.is_some() && opening.predicates.len() > opening.block.len() {
        // The binders of `exists Y: …` are gone from a partial answer, so nothing else tells `Y` from a namesake.
        store.name_apart(&opening.predicates[opening.block.len()..]);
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
        block: opening.block,
        universal: opening.universal,
        matrix: opening.matrix,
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
        record: Record { given: opening.members, parts },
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
struct Shown<'a> {
    definitions: &'a [Definition],
    choices: &'a [Symbol],
    defined: SymbolSet,
    /// Whether there are fixpoints or choices at all.
    is_mixed: bool,
    shown: Vec<Formula>,
}

impl<'a> Shown<'a> {
    fn new(definitions: &'a [Definition], choices: &'a [Symbol]) -> Self {
        let defined = definitions.iter().flat_map(|d| &d.equations).map(|e| e.predicate).collect();
        let is_mixed =
            !choices.is_empty() || definitions.iter().any(|definition| definition.kind != DefinitionKind::Let);
        Self { definitions, choices, defined, is_mixed, shown: Vec::new() }
    }

    /// Whether the formulas use a fixpoint, and their choices.
    fn add(&mut self, store: &Store, formulas: impl IntoIterator<Item = Formula>) -> (bool, Vec<Symbol>) {
        let first = self.shown.len();
        self.shown.extend(formulas);
        let reach = self.is_mixed.then(|| Reach::of(store, self.definitions, self.shown[first..].iter().copied()));
        reach.map_or((false, Vec::new()), |reach| (reach.has_fixpoint, reach.among(self.choices)))
    }

    /// Lists the solution's choices, and gives its grade.
    fn add_solution(&mut self, store: &Store, solution: &mut Solution) -> Grade {
        let (has_fixpoint, choices) = self.add(store, solution.witnesses.iter().map(|witness| witness.body));
        let has_choices = !choices.is_empty();
        solution.condition = solution.condition.filter(|_| has_choices);
        solution.choices = if has_choices { self.add(store, solution.formulas()).1 } else { Vec::new() };
        match () {
            () if has_fixpoint => Grade::FixpointWitness,
            () if has_choices => Grade::ChoiceWitness,
            () => Grade::Witness,
        }
    }

    /// An inner witness is an extra. It brings no definition with it, since that could mention bound predicates.
    fn keeps_inner(&self, store: &Store, shown: &mut Reach, solution: &mut Solution) -> bool {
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
