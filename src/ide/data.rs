//! An answer as data, for a client that lays it out itself.
//!
//! `L` is whatever the caller makes of a [`FileSpan`].

use serde::Serialize;

use super::scope::VisibleNames;
use super::snapshot::{OpenProblem, Snapshot};
use super::verdicts::{self, Ruling, Topic};
use super::{answer, insert};
use crate::eliminate::{self, Answer, Obstacle};
use crate::logic::{Formula, Symbol};
use crate::problem::FileSpan;
use crate::render::report::{self, Check, Outcome};
use crate::render::{self, ClassExpressions, Countermodel, DefinitionIndex, Notation, Origin, Printer, wording};
use crate::syntax::StatementKind;

/// How many bytes of one formula, and how many items of a list, a view holds. The exports have no such limit.
const LONGEST_FORMULA: usize = 100_000;
const MOST_WITNESSES: usize = 1000;
const MOST_ROWS: usize = 100;
const MOST_SOURCES: usize = 8;

/// How the client wants formulas written.
#[derive(Clone, Copy, Debug)]
pub struct FormulaStyle {
    pub notation: Notation,
    /// The columns after which a formula is broken into lines.
    pub width: Option<usize>,
}

impl Default for FormulaStyle {
    fn default() -> Self {
        Self { notation: Notation::Soqe, width: None }
    }
}

impl FormulaStyle {
    pub(super) fn broken(self, text: String) -> String {
        self.width.map(|width| render::broken(&text, width)).unwrap_or(text)
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct WitnessView {
    #[serde(flatten)]
    parts: render::Witness,
    text: String,
}

#[derive(Debug, Serialize)]
pub struct SolutionView {
    witnesses: Vec<WitnessView>,
    parameters: Vec<String>,
    choices: Vec<String>,
    condition: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    statements: Option<String>,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct AnswerView<L> {
    outcome: Outcome,
    summary: String,
    check: Option<Check>,
    verdicts: Vec<VerdictView<L>>,
    result: Option<String>,
    frame_conditions: Vec<String>,
    change: Option<ChangeView<L>>,
    solution: Option<SolutionView>,
    universal: bool,
    only_asks: bool,
    definitions: Vec<String>,
    warning: Option<String>,
    can_search_longer: bool,
    resolvents: Vec<String>,
    stuck: Vec<StuckView<L>>,
    partial: Option<PartialView>,
    steps: usize,
}

#[derive(Debug, Serialize)]
struct VerdictView<L> {
    verdict: Ruling,
    question: Option<&'static str>,
    formulas: Vec<String>,
    message: String,
    source: Option<L>,
    countermodel: Option<CountermodelView>,
}

#[derive(Debug, Serialize)]
struct CountermodelView {
    #[serde(flatten)]
    tables: Countermodel,
    kripke: bool,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
struct ChangeView<L> {
    went: Vec<WentView<L>>,
    came: Vec<CameView<L>>,
    went_count: usize,
    came_count: usize,
    unchanged: usize,
}

#[derive(Debug, Serialize)]
struct SourceView<L> {
    name: String,
    source: Option<L>,
    count: usize,
}

#[derive(Debug, Serialize)]
struct WentView<L> {
    #[serde(flatten)]
    source: SourceView<L>,
    formula: String,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
struct CameView<L> {
    formula: String,
    sources: Vec<SourceView<L>>,
    source_count: usize,
}

#[derive(Debug, Serialize)]
struct StuckView<L> {
    message: String,
    inputs: Vec<SourceView<L>>,
    resolvents: Vec<String>,
}

#[derive(Debug, Serialize)]
struct PartialView {
    eliminated: Vec<String>,
    remaining: Vec<String>,
    formula: String,
    solution: SolutionView,
}

#[derive(Debug, Serialize)]
pub struct WitnessesView {
    solutions: Vec<SolutionView>,
    definitions: Vec<String>,
    more: bool,
    pub markdown: String,
}

impl WitnessView {
    pub(super) fn new(parts: render::Witness, style: FormulaStyle) -> Self {
        Self { text: style.broken(parts.equation(style.notation)), parts }
    }
}

struct AnswerWriter<'a> {
    answer: &'a Answer,
    origin: Origin<'a>,
    printer: Printer<'a>,
    classes: Option<ClassExpressions<'a>>,
    style: FormulaStyle,
}

impl<'a> AnswerWriter<'a> {
    fn new(origin: Origin<'a>, answer: &'a Answer, style: FormulaStyle) -> Self {
        let printer = Printer::new(&answer.problem.store, style.notation).with_limit(LONGEST_FORMULA);
        Self { answer, origin, printer, classes: ClassExpressions::of(origin.analysis, answer), style }
    }

    fn formula(&self, formula: Formula) -> String {
        self.style.broken(self.printer.formula(formula))
    }

    fn names(&self, symbols: &[Symbol]) -> Vec<String> {
        symbols.iter().map(|&symbol| self.printer.name(symbol).to_owned()).collect()
    }

    fn solution(&self, solution: &eliminate::Solution) -> SolutionView {
        let declared =
            |symbols: &[Symbol]| symbols.iter().map(|&symbol| answer::declared(self.answer, symbol)).collect();
        let class = |witness| self.classes.as_ref()?.of_witness(witness);
        let witnesses = solution.witnesses.iter().take(MOST_WITNESSES);
        SolutionView {
            witnesses: witnesses
                .map(|it| {
                    WitnessView::new(
                        render::Witness { class_expression: class(it), ..self.printer.witness(it) },
                        self.style,
                    )
                })
                .collect(),
            parameters: declared(&solution.parameters),
            choices: declared(&solution.choices),
            condition: answer::condition(solution, &self.printer, self.style.width.unwrap_or(usize::MAX)),
            statements: None,
        }
    }

    fn definitions(&self) -> Vec<String> {
        let definitions = self.answer.definitions.iter().take(MOST_WITNESSES);
        definitions.map(|definition| self.style.broken(self.printer.definition(definition))).collect()
    }

    fn resolvents(&self, obstacle: &Obstacle) -> Vec<String> {
        obstacle.resolvents.iter().map(|&resolvent| self.formula(resolvent)).collect()
    }

    fn source<L>(
        &self,
        (first, count): (report::Source, usize),
        locate: impl Fn(FileSpan) -> Option<L>,
    ) -> SourceView<L> {
        let source = self.origin.unit.formula_places().get(first.input).copied().and_then(locate);
        SourceView { name: wording::formulas_of(first.name().into_owned(), count), source, count }
    }

    fn sources<L>(&self, inputs: &[usize], locate: impl Fn(FileSpan) -> Option<L>) -> Vec<SourceView<L>> {
        self.origin.sources(inputs).take(MOST_SOURCES).map(|run| self.source(run, &locate)).collect()
    }

    fn change<L>(&self, locate: impl Fn(FileSpan) -> Option<L>) -> ChangeView<L> {
        let (change, formulas) = (&self.answer.change, &self.answer.problem.formulas);
        let went = |&input: &usize| WentView {
            source: self.source((self.origin.source(input), 1), &locate),
            formula: self.formula(formulas[input]),
        };
        let came = |came: &eliminate::Came| CameView {
            formula: self.formula(came.formula),
            sources: self.sources(&came.sources, &locate),
            source_count: came.sources.len(),
        };
        ChangeView {
            went: change.went.iter().take(MOST_ROWS).map(went).collect(),
            came: change.came.iter().take(MOST_ROWS).map(came).collect(),
            went_count: change.went.len(),
            came_count: change.came.len(),
            unchanged: change.unchanged,
        }
    }
}

impl<L> AnswerView<L> {
    pub fn new(
        snapshot: &Snapshot,
        problem: OpenProblem<'_>,
        answer: &Answer,
        style: FormulaStyle,
        locate: impl Fn(FileSpan) -> Option<L>,
    ) -> Self {
        let writer = AnswerWriter::new(problem.origin(), answer, style);
        let reached = answer::reached(answer).map(|formula| writer.printer.formula(formula));
        let is_change = reached.as_ref().is_some_and(|it| answer::reads_as_change(problem.origin(), answer, it));
        let stuck = |(obstacle, message): (&Obstacle, String)| StuckView {
            message,
            inputs: writer.sources(&obstacle.inputs, &locate),
            resolvents: writer.resolvents(obstacle),
        };
        Self {
            outcome: Outcome::of(answer),
            summary: answer::summary(answer),
            check: wording::passed(answer),
            verdicts: if answer.is_final { judge(snapshot, problem, answer, style, &locate) } else { Vec::new() },
            result: answer.result.and(reached).map(|result| style.broken(result)),
            frame_conditions: answer.frame_conditions.clone(),
            change: is_change.then(|| writer.change(&locate)),
            solution: answer.solutions.first().map(|solution| writer.solution(solution)),
            universal: answer.universal,
            only_asks: wording::only_asks(answer),
            definitions: writer.definitions(),
            warning: wording::obstacle(answer),
            can_search_longer: answer::can_search_longer(answer),
            resolvents: answer.obstacle.as_ref().map(|obstacle| writer.resolvents(obstacle)).unwrap_or_default(),
            stuck: wording::stuck(answer).take(MOST_ROWS).map(stuck).collect(),
            partial: answer.partial.as_ref().map(|partial| PartialView {
                eliminated: writer.names(&partial.eliminated),
                remaining: writer.names(&partial.remaining),
                formula: writer.formula(partial.formula),
                solution: writer.solution(&partial.solution),
            }),
            steps: answer.statistics.steps,
        }
    }
}

fn judge<L>(
    snapshot: &Snapshot,
    problem: OpenProblem<'_>,
    answer: &Answer,
    style: FormulaStyle,
    locate: impl Fn(FileSpan) -> Option<L>,
) -> Vec<VerdictView<L>> {
    let is_modal = || {
        VisibleNames::at(snapshot, problem.unit.span.start)
            .directives()
            .any(|(_, it)| it.kind() == StatementKind::Modal)
    };
    let structure = |tables| CountermodelView { tables, kripke: is_modal() };
    let all = verdicts::in_notation(snapshot, problem, answer, style.notation).into_iter().take(MOST_ROWS);
    all.map(|judged| VerdictView {
        verdict: judged.standing,
        question: if let Topic::Question(noun) = judged.subject { Some(noun) } else { None },
        formulas: judged.formulas.into_iter().map(|formula| style.broken(formula)).collect(),
        source: judged.places.first().copied().and_then(&locate),
        countermodel: judged.countermodel.map(structure),
        message: judged.message,
    })
    .collect()
}

/// The witnesses of an answer for which `asked` of them were sought. `notation` is that of the Markdown.
pub fn witnesses(
    origin: Origin<'_>,
    answer: &Answer,
    asked: usize,
    style: FormulaStyle,
    notation: Notation,
) -> WitnessesView {
    let writer = AnswerWriter::new(origin, answer, style);
    let more = answer.solutions.len() >= asked;
    let end = match answer.solutions.len() {
        _ if more => "There may be more.",
        0 => "No witness was found.",
        _ => "No other witness was found.",
    };
    let definitions = DefinitionIndex::of(answer);
    let solution = |it| SolutionView {
        statements: Some(insert::claim_of(origin, answer, &definitions, it)),
        ..writer.solution(it)
    };
    WitnessesView {
        solutions: answer.solutions.iter().map(solution).collect(),
        definitions: writer.definitions(),
        more,
        markdown: format!("{}\n{end}\n", answer::in_full(origin, answer, notation)),
    }
}
