//! An answer in the room of a hover: the witness, the result or its change, and how it was checked.

use rustc_hash::FxHashSet;

use super::answer;
use super::page::{Markup, Page, clip};
use super::snapshot::{OpenProblem, Snapshot, WorkState};
use super::verdicts::{self, Judged, Ruling, Topic};
use crate::eliminate::{Answer, Solution};
use crate::logic::{Equation, Formula, Symbol};
use crate::render::report::{Place, Source};
use crate::render::{self, ClassExpressions, DefinitionIndex, Origin, Printer, wording};

const MOST_NAMES: usize = 8;
const MOST_SOURCES: usize = 4;
const MOST_VERDICTS: usize = 4;

/// The answer, or why there is none, as Markdown.
pub fn in_markdown(snapshot: &Snapshot, problem: OpenProblem<'_>) -> String {
    let mut page = Page::new(Markup::Markdown);
    of_problem(&mut page, snapshot, problem, None);
    page.finish()
}

/// Adds the answer as it concerns one predicate, or all.
pub(super) fn of_problem(page: &mut Page, snapshot: &Snapshot, problem: OpenProblem<'_>, only: Option<Symbol>) {
    let Some(answer) = problem.current() else {
        return page.prose(&answer::absence(problem.state, snapshot.document.language()).unwrap_or_default());
    };
    let judged = if problem.state.answer().is_some() { verdicts::of(snapshot, problem, answer) } else { Vec::new() };
    let (bad, others): (Vec<_>, Vec<_>) = judged.iter().partition(|it| it.standing >= Ruling::Unsolvable);
    bad.iter().take(MOST_VERDICTS).for_each(|judged| page.prose(&format!("✗ {}", judged.message)));
    let (questions, others): (Vec<_>, Vec<_>) =
        others.into_iter().partition(|it| matches!(it.subject, Topic::Question(_)));
    questions.iter().take(MOST_VERDICTS).filter(|_| only.is_none()).for_each(|question| of_question(page, question));
    if !wording::only_asks(answer) {
        Brief { answer, origin: Some(problem.origin()), snapshot, only }.describe(page);
    }
    let others = others.iter().filter(|it| only.is_none() || it.subject == Topic::Equation);
    others.take(MOST_VERDICTS).for_each(|judged| page.prose(&judged.message));
    match problem.state {
        WorkState::Done(_) => {}
        WorkState::Working => page.prose("This is the best answer so far. The search goes on."),
        _ => page.prose("This is the best answer so far. The search was stopped."),
    }
}

pub(super) fn of_question(page: &mut Page, question: &Judged) {
    page.formulas(question.formulas.iter().map(|formula| Page::broken(&clip(formula, Page::FORMULA))));
    page.prose(&question.message);
}

pub(super) struct Brief<'a> {
    pub answer: &'a Answer,
    pub origin: Option<Origin<'a>>,
    pub snapshot: &'a Snapshot,
    /// The predicate that the reader asks about.
    pub only: Option<Symbol>,
}

/// Writes formulas, and after each the definitions that the page does not have yet.
struct Explainer<'a> {
    printer: Printer<'a>,
    definitions: DefinitionIndex<'a>,
    explained: FxHashSet<Symbol>,
}

impl Explainer<'_> {
    /// As many as one block holds, those that use the others first.
    fn new_definitions(&mut self, users: impl IntoIterator<Item = Formula>) -> Vec<String> {
        let (mut written, mut length) = (Vec::new(), 0);
        for definition in self.definitions.used(users).into_iter().rev() {
            if length <= Page::FORMULA && self.explained.insert(definition.equations[0].predicate) {
                written.push(Page::broken(&self.printer.definition(definition)));
                length += written.last().map_or(0, String::len);
            }
        }
        written
    }
}

fn explain(page: &mut Page, definitions: Vec<String>) {
    if !definitions.is_empty() {
        page.heading("Where");
        page.formulas(definitions);
    }
}

impl Brief<'_> {
    fn explainer(&self) -> Explainer<'_> {
        let printer = Printer::new(&self.answer.problem.store, self.snapshot.notation).with_limit(Page::FORMULA);
        Explainer { printer, definitions: DefinitionIndex::of(self.answer), explained: FxHashSet::default() }
    }

    pub fn describe(&self, page: &mut Page) {
        let (answer, mut explainer) = (self.answer, self.explainer());
        let solution = self.witnesses(page, &mut explainer);
        self.result(page, &mut explainer);
        if !answer.frame_conditions.is_empty() {
            page.prose(&format!("That is: {}.", answer.frame_conditions.join(", ")));
        }
        if wording::passed(answer).is_some() || answer.obstacle.is_none() {
            page.prose(&answer::summary(answer));
        }
        self.shortfall(page);
        self.invented(page, solution);
    }

    /// For the answer to a slice, whose result is not the problem's.
    pub fn witness_so_far(&self, page: &mut Page) {
        let solution = self.witnesses(page, &mut self.explainer());
        let check = wording::passed(self.answer)
            .map(|it| format!(" Check passed: {}.", wording::check(it)))
            .unwrap_or_default();
        page.prose(&format!("This is the best witness so far. The rest is still being worked out.{check}"));
        self.invented(page, solution);
    }

    /// Gives the solution that the witnesses are from.
    fn witnesses(&self, page: &mut Page, explainer: &mut Explainer<'_>) -> Option<&Solution> {
        let printer = &explainer.printer;
        let is_asked = |witness: &&Equation| self.only.is_none_or(|only| only == witness.predicate);
        let inner = self.answer.inner.iter().filter(|_| self.only.is_some());
        let mut solutions = answer::solution_of(self.answer).into_iter().chain(inner);
        let solution = solutions.find(|it| it.witnesses.iter().any(|it| is_asked(&it)))?;
        let shown: Vec<&Equation> = solution.witnesses.iter().filter(is_asked).take(Page::FORMULA / 8).collect();
        let is_chosen = answer::has_choices(self.answer, solution, &shown);
        page.formulas(shown.iter().map(|witness| Page::broken(&printer.equation(witness))));
        if let [only] = shown[..]
            && let Some(class) =
                ClassExpressions::of(&self.snapshot.analysis, self.answer).and_then(|it| it.of_witness(only))
        {
            page.prose(&wording::capitalised(&wording::as_class(&class)));
        }
        page.formulas(answer::condition(solution, printer, Page::WIDTH).filter(|_| is_chosen));
        let condition = solution.condition.filter(|_| is_chosen).map(|condition| condition.short);
        explain(page, explainer.new_definitions(shown.iter().map(|witness| witness.body).chain(condition)));
        Some(solution)
    }

    fn result(&self, page: &mut Page, explainer: &mut Explainer<'_>) {
        let Some(reached) = answer::reached(self.answer) else { return };
        let printed = explainer.printer.formula(reached);
        let origin = self.origin.filter(|&origin| answer::reads_as_change(origin, self.answer, &printed));
        if origin.is_none() || !render::reads_as_change(&printed, false) {
            page.heading(if self.answer.result.is_some() { "Result" } else { "So far" });
            page.formulas([Page::broken(&printed)]);
            explain(page, explainer.new_definitions([reached]));
        }
        origin.into_iter().for_each(|origin| self.change(page, explainer, origin));
    }

    /// What went and came for the sake of the predicate that was asked about.
    fn change(&self, page: &mut Page, explainer: &mut Explainer<'_>, origin: Origin<'_>) {
        let (change, problem) = (&self.answer.change, &self.answer.problem);
        let only = self.only.filter(|only| problem.eliminate.len() > 1 && problem.eliminate.contains(only));
        let concerns = |&input: &usize| {
            let mut has_it = false;
            problem.store.each_symbol(problem.formulas[input], &mut |symbol| has_it |= Some(symbol) == only);
            has_it
        };
        let went: Vec<usize> = change.went.iter().copied().filter(|input| only.is_none() || concerns(input)).collect();
        // Links are long, so a formula gets one only where it is first named.
        let linked: Vec<_> = origin.sources(&went).take(MOST_NAMES).map(|(source, _)| source.place).collect();
        let named = |page: &Page, inputs: &[usize], most, plain: &[Option<Place>]| {
            let name = |(source, count): (Source, usize)| (page.source(&source, !plain.contains(&source.place)), count);
            wording::counted(origin.sources(inputs).take(most).map(name), inputs.len())
        };
        if !went.is_empty() {
            page.paragraph(&format!("{} {}", page.strong("Went"), named(page, &went, MOST_NAMES, &[])));
        }
        let is_own = |sources: &[usize]| only.is_none() || sources.iter().any(|it| went.binary_search(it).is_ok());
        let came: Vec<_> = change.came.iter().filter(|came| is_own(&came.sources)).collect();
        let mut shown = 0;
        for came in &came {
            let formula = Page::broken(&explainer.printer.formula(came.formula));
            let (sources, definitions) =
                (named(page, &came.sources, MOST_SOURCES, &linked), explainer.new_definitions([came.formula]));
            if !page.has_room(definitions.iter().chain([&formula, &sources]).map(|it| it.chars().count()).sum()) {
                break;
            }
            if shown == 0 {
                page.heading("Came");
            }
            page.formulas([formula].into_iter().chain(definitions));
            if !sources.is_empty() {
                page.paragraph(&format!("from {sources}"));
            }
            shown += 1;
        }
        let (unshown, others) = (came.len() - shown, change.went.len() - went.len());
        let rest = [
            (unshown > 0).then(|| format!("{unshown} more came")),
            (others > 0).then(|| format!("{others} went for other predicates")),
            (change.unchanged > 0).then(|| wording::unchanged(change.unchanged)),
        ];
        if let Some(rest) = rest.into_iter().flatten().reduce(|first, next| format!("{first}; {next}")) {
            page.prose(&format!("{rest}."));
        }
    }

    /// Why predicates stay: the one that was asked about, if it does.
    fn shortfall(&self, page: &mut Page) {
        let answer = self.answer;
        let own = self.only.and_then(|only| answer.stuck.iter().position(|it| it.predicates.contains(&only)));
        let is_one_of_many = answer.block.len() > 1;
        let reasons: Vec<String> = match own {
            _ if answer.stuck.is_empty() || !is_one_of_many => wording::obstacle(answer).into_iter().collect(),
            Some(position) => wording::stuck(answer).nth(position).into_iter().map(|(_, reason)| reason).collect(),
            None => wording::stuck(answer).take(MOST_VERDICTS).map(|(_, reason)| reason).collect(),
        };
        reasons.iter().for_each(|reason| page.prose(reason));
        if let Some(partial) = answer.partial.as_ref().filter(|_| is_one_of_many && answer.result.is_none()) {
            self.list(page, "Eliminated:", &partial.eliminated, "");
            self.list(page, "Remaining:", &partial.remaining, "");
        }
    }

    fn invented(&self, page: &mut Page, solution: Option<&Solution>) {
        let parameters = solution.map_or(&[][..], |solution| &solution.parameters);
        self.list(page, "Parameters", parameters, &format!(": {}", wording::PARAMETERS));
        let unexplained = solution.filter(|it| it.condition.is_none() && !it.choices.is_empty());
        let choices = unexplained.map_or(&self.answer.result_choices, |solution| &solution.choices);
        self.list(page, "Choices", choices, &format!(": {}", wording::CHOICES));
        let is_outer = solution.zip(answer::solution_of(self.answer)).is_some_and(|(a, b)| std::ptr::eq(a, b));
        if self.answer.universal && is_outer {
            page.prose(wording::UNIVERSAL);
        }
    }

    fn list(&self, page: &mut Page, title: &str, symbols: &[Symbol], meaning: &str) {
        let names = symbols.iter().take(MOST_NAMES).map(|&symbol| page.code(&answer::declared(self.answer, symbol)));
        if !symbols.is_empty() {
            page.paragraph(&format!("{title} {}{meaning}.", wording::list_of(names, symbols.len())));
        }
    }
}
