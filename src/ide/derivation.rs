//! A derivation as data to step through, and the pointed clauses that can be picked by hand.
//!
//! `L` is whatever the caller makes of a [`FileSpan`].

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::data::{AnswerView, FormulaStyle, WitnessView};
use super::snapshot::{OpenProblem, Snapshot};
use crate::eliminate::{self, Answer, Choices, Entry, Failure, Rule, Trace, TraceStep};
use crate::problem::FileSpan;
use crate::render::{self, Derivation, Notation, Origin, Printer, Purpose, Report, RuleWords, markdown};

const MOST_STEPS: usize = 300;
const MOST_FORMULAS: usize = 1000;
const ABRIDGED: &str = "*This shows the first steps and the formulas that they use. An export has everything.*";
const ENDLESS: &str = "Resolving on this literal keeps giving new clauses, or the clause itself, so within the limit it never \
    becomes purified and cannot be deleted.";
const NO_SUCH_PICK: &str = "The clauses have no such literal of an eliminated predicate.";
/// Each step repeats the whole set and every witness. These bound what that adds up to.
const MOST_MEMBERS: usize = 200_000;
const MOST_WITNESSES: usize = 50;
const MOST_CHOICES: usize = 1000;

#[derive(Debug, Serialize)]
pub struct DerivationView<L> {
    answer: AnswerView<L>,
    negated: bool,
    /// It begins with the picks that were asked for.
    follows: bool,
    markdown: String,
    #[serde(flatten)]
    steps: StepsView<L>,
}

#[derive(Debug, Serialize)]
struct StepsView<L> {
    clauses: Vec<ClauseView<L>>,
    definitions: Vec<String>,
    initial: StageView,
    steps: Vec<StepView<L>>,
    omitted: usize,
}

#[derive(Debug, Serialize)]
struct ClauseView<L> {
    number: usize,
    text: String,
    literals: Vec<String>,
    source: Option<L>,
    whereabouts: Option<String>,
}

#[derive(Debug, Serialize)]
struct StageView {
    set: Vec<usize>,
    witnesses: Vec<WitnessView>,
}

#[derive(Debug, Serialize)]
struct StepView<L> {
    rule: &'static str,
    explanation: &'static str,
    predicate: Option<String>,
    premises: Vec<PremiseView>,
    added: Vec<usize>,
    removed: Vec<usize>,
    depth: usize,
    source: Option<L>,
    #[serde(flatten)]
    after: StageView,
}

#[derive(Debug, Serialize)]
struct PremiseView {
    clause: usize,
    literal: Option<usize>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct PickView {
    clause: usize,
    literal: usize,
}

#[derive(Debug, Serialize)]
pub struct ChoicesView<L> {
    clauses: Vec<ClauseView<L>>,
    context: Vec<ClauseView<L>>,
    choices: Vec<ChoiceView>,
    failed: Option<usize>,
    reason: Option<&'static str>,
    resolvents: Vec<String>,
    derivation: StepsView<L>,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
struct ChoiceView {
    pick: PickView,
    clause: usize,
    literal: usize,
    one_sided: bool,
    text: String,
}

impl From<PickView> for eliminate::Pick {
    fn from(PickView { clause, literal }: PickView) -> Self {
        Self { clause, literal }
    }
}

impl<L> ClauseView<L> {
    fn new(
        entry: &Entry,
        printer: &Printer<'_>,
        style: FormulaStyle,
        origin: Origin<'_>,
        locate: impl Fn(FileSpan) -> Option<L>,
    ) -> Self {
        let place = entry.input.and_then(|input| origin.unit.formula_places().get(input).copied());
        Self {
            number: entry.number,
            text: style.broken(printer.formula(entry.formula)),
            literals: printer.literals(entry.formula),
            source: place.and_then(locate),
            whereabouts: place.map(|place| origin.whereabouts(place)),
        }
    }
}

/// The answer and then its derivation.
pub fn in_markdown(origin: Origin<'_>, answer: &Answer, notation: Notation) -> String {
    markdown::report(&Report::placed(origin, answer, Purpose::Layout(notation), true))
}

pub fn view<L: Clone>(
    snapshot: &Snapshot,
    problem: OpenProblem<'_>,
    answer: &Answer,
    picks: &[eliminate::Pick],
    style: FormulaStyle,
    locate: impl Fn(FileSpan) -> Option<L>,
) -> DerivationView<L> {
    let (unit, notation, mut trace) = (problem.unit, snapshot.notation, answer.trace());
    let (length, follows) = (trace.steps.len(), follows(&trace, picks));
    let markdown = if abridge(&mut trace) {
        let abridged =
            Derivation { negated: answer.universal, ..Derivation::new(&trace, notation, problem.origin().allowance) };
        let steps = markdown::derivation(&abridged, notation);
        format!("# {}\n\n{ABRIDGED}\n\n{steps}", markdown::escape(&unit.name))
    } else {
        in_markdown(problem.origin(), answer, notation)
    };
    DerivationView {
        answer: AnswerView::new(snapshot, problem, answer, style, &locate),
        negated: answer.universal,
        follows,
        markdown,
        steps: steps(problem.origin(), &trace, length, style, locate),
    }
}

/// Whether the first clauses that a derivation purifies are the picked ones. Where the search finds no way on from
/// them, the engine answers without them.
fn follows(trace: &Trace, picks: &[eliminate::Pick]) -> bool {
    let purifying = trace.steps.iter().filter(|it| matches!(it.rule, Rule::Resolution | Rule::PurifiedClauseDeletion));
    let mut purified = Vec::from_iter(
        purifying.filter_map(|step| Some((step.premises.first()?.number, step.premises.first()?.literal?))),
    );
    purified.dedup();
    purified.starts_with(&Vec::from_iter(picks.iter().map(|pick| (pick.clause, pick.literal))))
}

/// `length` is the number of steps that the trace had before it was abridged.
fn steps<L: Clone>(
    origin: Origin<'_>,
    trace: &Trace,
    length: usize,
    style: FormulaStyle,
    locate: impl Fn(FileSpan) -> Option<L>,
) -> StepsView<L> {
    let printed = Derivation::new(trace, style.notation, origin.allowance);
    let sets = sets(trace);
    let shown = &trace.steps[..sets.len() - 1];
    let witnesses = witnesses(&printed, sets.len(), style);
    let mut stages = sets.into_iter().zip(witnesses).map(|(set, witnesses)| StageView { set, witnesses });

    let printer = Printer::new(&trace.store, style.notation).within(origin.allowance);
    let entries = trace.initial.iter().chain(shown.iter().flat_map(|step| &step.added));
    let clauses: Vec<ClauseView<L>> =
        entries.map(|entry| ClauseView::new(entry, &printer, style, origin, &locate)).collect();
    let sources: FxHashMap<usize, &L> =
        clauses.iter().filter_map(|it| Some((it.number, it.source.as_ref()?))).collect();
    let step = |(step, after): (&TraceStep, StageView)| StepView {
        rule: RuleWords::of(step.rule).title,
        explanation: RuleWords::of(step.rule).explanation,
        predicate: step.predicate.map(|predicate| printer.name(predicate).to_owned()),
        premises: step.premises.iter().map(|it| PremiseView { clause: it.number, literal: it.literal }).collect(),
        added: step.added.iter().map(|entry| entry.number).collect(),
        removed: step.removed.clone(),
        depth: step.depth,
        source: step.premises.iter().find_map(|premise| sources.get(&premise.number).copied().cloned()),
        after,
    };
    StepsView {
        initial: stages.next().expect("there is a set before the first step"),
        steps: shown.iter().zip(stages).map(step).collect(),
        omitted: length - shown.len(),
        definitions: printed.definitions,
        clauses,
    }
}

/// Leaves the first steps, and of a large set the formulas that those use. A panel asks anew after each edit.
/// Says whether it has left anything out.
fn abridge(trace: &mut Trace) -> bool {
    if trace.steps.len() <= MOST_STEPS && trace.initial.len() <= MOST_FORMULAS {
        return false;
    }
    let later = trace.steps.split_off(MOST_STEPS.min(trace.steps.len()));
    let mut open: FxHashSet<_> = trace.steps.iter().flat_map(|step| &step.witnesses).map(|it| it.predicate).collect();
    let at_the_cut = later.into_iter().flat_map(|step| step.witnesses).chain(trace.last_witnesses.drain(..));
    trace.last_witnesses = at_the_cut.filter(|witness| open.remove(&witness.predicate)).collect();
    if trace.initial.len() > MOST_FORMULAS {
        let premises = trace.steps.iter().flat_map(|step| &step.premises).map(|premise| &premise.number);
        let used: FxHashSet<&usize> = premises.chain(trace.steps.iter().flat_map(|step| &step.removed)).collect();
        trace.initial.retain(|entry| used.contains(&entry.number));
    }
    true
}

/// The first set, and the set after each step for as long as there is room.
fn sets(trace: &Trace) -> Vec<Vec<usize>> {
    let mut set: BTreeSet<usize> = trace.initial.iter().map(|entry| entry.number).collect();
    let (mut sets, mut members) = (vec![Vec::from_iter(set.clone())], set.len());
    for step in &trace.steps {
        set.extend(step.added.iter().map(|entry| entry.number));
        step.removed.iter().for_each(|number| _ = set.remove(number));
        members += set.len();
        if members > MOST_MEMBERS {
            break;
        }
        sets.push(Vec::from_iter(set.clone()));
    }
    sets
}

/// The witnesses for each of the first `count` sets. They are found from the last set backwards.
fn witnesses(derivation: &Derivation, count: usize, style: FormulaStyle) -> Vec<Vec<WitnessView>> {
    let changes: Vec<_> = derivation.steps.iter().map(|it| &it.witnesses).chain([&derivation.last_witnesses]).collect();
    let mut current: IndexMap<&str, &render::Witness> = IndexMap::new();
    let mut stages = Vec::new();
    for (position, changed) in changes.into_iter().enumerate().rev() {
        current.extend(changed.iter().map(|witness| (&*witness.predicate, witness)));
        if position < count {
            let is_short = current.len() <= MOST_WITNESSES;
            let shown: Vec<_> = if is_short { current.values().copied().collect() } else { changed.iter().collect() };
            stages.push(shown.into_iter().map(|witness| WitnessView::new(witness.clone(), style)).collect());
        }
    }
    stages.reverse();
    stages
}

pub fn choices<L: Clone>(
    origin: Origin<'_>,
    mut choices: Choices,
    style: FormulaStyle,
    locate: impl Fn(FileSpan) -> Option<L>,
) -> ChoicesView<L> {
    let length = choices.trace.steps.len();
    abridge(&mut choices.trace);
    let printer = Printer::new(&choices.trace.store, style.notation).within(origin.allowance);
    let clause = |entry: &Entry| ClauseView::new(entry, &printer, style, origin, &locate);
    let clauses: Vec<ClauseView<L>> = choices.clauses.iter().map(clause).collect();
    let or = if style.notation == Notation::Unicode { " ∨ " } else { " | " };
    let choice = |&(eliminate::Pick { clause, literal }, one_sided): &(eliminate::Pick, bool)| {
        let mut literals = clauses.iter().find(|it| it.number == clause)?.literals.clone();
        *literals.get_mut(literal)? = format!("[{}]", literals.get(literal)?);
        Some(ChoiceView { pick: PickView { clause, literal }, clause, literal, one_sided, text: literals.join(or) })
    };
    let (reason, resolvents) = match &choices.failure {
        None => (None, &[][..]),
        Some(Failure::NoSuchPick) => (Some(NO_SUCH_PICK), &[][..]),
        Some(Failure::Endless { resolvents }) => (Some(ENDLESS), &resolvents[..]),
    };
    ChoicesView {
        choices: choices.picks.iter().take(MOST_CHOICES).filter_map(choice).collect(),
        context: choices.context.iter().take(MOST_FORMULAS).map(clause).collect(),
        failed: choices.failed,
        reason,
        resolvents: resolvents.iter().map(|&it| style.broken(printer.formula(it))).collect(),
        derivation: steps(origin, &choices.trace, length, style, &locate),
        clauses,
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::{Fixture, check, lines};

    fn view_of(fixture: &Fixture) -> DerivationView<String> {
        let problem = fixture.snapshot.problem(0).unwrap();
        view(&fixture.snapshot, problem, problem.state.answer().unwrap(), &[], FormulaStyle::default(), |place| {
            Some(fixture.show(place))
        })
    }

    fn show(fixture: &Fixture) -> String {
        let view = view_of(fixture).steps;
        let stage = |it: &StageView| format!("{:?} {}", it.set, serde_json::json!(it.witnesses)[0]["text"]);
        let clauses = view
            .clauses
            .iter()
            .map(|it| format!("({}) {:?} from {:?}, {:?}", it.number, it.literals, it.source, it.whereabouts));
        let steps = view.steps.iter().map(|it| format!("{} at {:?}: {}", it.rule, it.source, stage(&it.after)));
        lines(clauses.chain([stage(&view.initial)]).chain(steps))
    }

    #[test]
    fn each_stage_has_its_set_and_its_witness() {
        check(
            "eliminate X.\nB(b).\ninclude \"part.p\".\n//- part.p\ncnf(one, axiom, 'X'(a) | c).",
            show,
            expect![[r#"
                (1) ["B(b)"] from Some("2:B(b)."), Some("line 2")
                (2) ["X(a)", "c"] from Some("part.p:1:cnf(one, axiom, 'X'(a) | c)."), Some("part.p:1")
                [1, 2] "X(u) := true"
                Extended purity deletion at Some("part.p:1:cnf(one, axiom, 'X'(a) | c)."): [1] null
            "#]],
        );
    }

    #[test]
    fn a_long_derivation_is_abridged_to_steps_that_stand_alone() {
        let text: String = (0..600).map(|n| format!("eliminate X{n}. X{n}(a). ~X{n}(u) | B{n}(u).\n")).collect();
        let fixture = Fixture::new(&text);
        let (view, all) = (view_of(&fixture), fixture.snapshot.states[0].0.answer().unwrap().statistics.steps);
        let DerivationView { markdown, steps: view, .. } = view;
        assert_eq!((view.steps.len(), view.omitted), (MOST_STEPS, all - MOST_STEPS));
        assert!(markdown.contains(ABRIDGED) && view.initial.set.len() < 1200);
        let listed: FxHashSet<usize> = view.clauses.iter().map(|clause| clause.number).collect();
        assert!(view.steps.iter().flat_map(|step| &step.premises).all(|premise| listed.contains(&premise.clause)));
    }
}
