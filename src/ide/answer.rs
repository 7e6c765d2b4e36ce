//! What all views of an answer ask of it.

use rustc_hash::FxHashSet;

use super::page::clip;
use super::snapshot::WorkState;
use crate::eliminate::{Answer, Solution};
use crate::logic::{Equation, Formula, Symbol};
use crate::render::{self, Notation, Origin, Printer, Purpose, Report, markdown, wording};
use crate::syntax::Language;

/// How many of the formulas that went are looked at for a label.
const LABELS_SOUGHT: usize = 50;
const MOST_CHOICES: usize = 8;

/// Whether a limit that can be raised stood in the way of a better answer.
pub(super) fn can_search_longer(answer: &Answer) -> bool {
    answer.obstacle.as_ref().is_some_and(|obstacle| wording::setting(obstacle.limit).is_some())
}

/// The kind of answer, and how it was checked.
pub(super) fn summary(answer: &Answer) -> String {
    let kind = match (answer.result, wording::passed(answer)) {
        (None, Some(_)) => "Partial answer".to_owned(),
        _ => wording::capitalised(wording::grade(answer)),
    };
    wording::passed(answer)
        .map_or(format!("{kind}."), |check| format!("{kind}. Check passed: {}.", wording::check(check)))
}

/// The witnesses for all predicates, if there are any.
pub(super) fn witnesses_of(answer: &Answer) -> &[Equation] {
    answer.solutions.first().map_or(&[], |solution| &solution.witnesses)
}

/// The witnesses for all predicates, or else for those that have one.
pub(super) fn solution_of(answer: &Answer) -> Option<&Solution> {
    let partial = answer.partial.as_ref().map(|partial| &partial.solution);
    answer.solutions.first().or(partial.filter(|solution| !solution.witnesses.is_empty()))
}

/// The result, or else what is left once some predicates have gone.
pub(super) fn reached(answer: &Answer) -> Option<Formula> {
    let partial = answer.partial.as_ref().filter(|partial| !partial.eliminated.is_empty());
    answer.result.or(partial.map(|partial| partial.formula))
}

/// `for any sk_x with R(a, sk_x)`, in lines of this width.
pub(super) fn condition(solution: &Solution, printer: &Printer<'_>, width: usize) -> Option<String> {
    let short = solution.condition?.short;
    let names = solution.choices.iter().take(MOST_CHOICES).map(|&choice| printer.symbol(choice));
    let lead = wording::for_any(&[wording::list_of(names, solution.choices.len())]);
    Some(match short {
        Formula::TRUE => lead,
        _ => render::broken_after(&format!("{lead} with"), &printer.formula(short), width),
    })
}

/// `where let D1(u) := …`, for a single line: the last of these statements in so many characters, and a count of the
/// others, which it may use.
pub(super) fn where_clause(
    mut definitions: impl ExactSizeIterator<Item = String> + DoubleEndedIterator,
    room: usize,
) -> Option<String> {
    let count = definitions.len();
    let last = definitions.next_back()?;
    Some(format!("where {}", wording::list_of([clip(last.trim_end_matches('.'), room)].into_iter(), count)))
}

/// Whether some of a solution's witnesses depend on its choices.
pub(super) fn has_choices(answer: &Answer, solution: &Solution, witnesses: &[&Equation]) -> bool {
    if solution.choices.is_empty() {
        return false;
    }
    let bodies = || witnesses.iter().map(|witness| witness.body);
    let definitions = render::definitions_used(answer, bodies());
    let (choices, mut is_used) = (solution.choices.iter().collect::<FxHashSet<&Symbol>>(), false);
    for body in bodies().chain(definitions.iter().flat_map(|it| &it.equations).map(|equation| equation.body)) {
        answer.problem.store.each_symbol(body, &mut |symbol| is_used |= choices.contains(&symbol));
    }
    is_used
}

/// Whether to show what went and came. `printed` is the beginning of [`reached`].
pub(super) fn reads_as_change(origin: Origin<'_>, answer: &Answer, printed: &str) -> bool {
    let change = &answer.change;
    let has_labels = change.went.iter().take(LABELS_SOUGHT).any(|&input| origin.source(input).label.is_some());
    (change.unchanged > 0 || !change.went.is_empty())
        && render::reads_as_change(printed, has_labels && change.unchanged > 0)
}

/// `W/1`.
pub(super) fn declared(answer: &Answer, symbol: Symbol) -> String {
    format!("{}/{}", answer.problem.store.name(symbol), answer.problem.store.arity(symbol))
}

pub fn in_full(origin: Origin<'_>, answer: &Answer, notation: Notation) -> String {
    markdown::report(&Report::placed(origin, answer, Purpose::Layout(notation), false))
}

/// Why a problem in this state has no answer, as plain text.
pub fn absence(state: &WorkState, language: Language) -> Option<String> {
    Some(match state {
        WorkState::Done(_) => return None,
        WorkState::Empty => {
            let example = wording::statement(language, "eliminate p.");
            format!("There is nothing to eliminate in this problem. Name a predicate in a line such as: {example}")
        }
        WorkState::Error(message) => format!("No answer while the problem has an error: {message}"),
        WorkState::Idle => "Not eliminated yet. The lens above the problem, or a code action, starts it.".to_owned(),
        WorkState::Working => "Eliminating…".to_owned(),
        WorkState::Failed(fault) => format!("The elimination failed, which is a bug in wscan: {fault}"),
    })
}
