//! Edits that add whole statements to a problem, or take one out.

use super::snapshot::{OpenProblem, Snapshot};
use crate::eliminate::{Answer, Solution};
use crate::logic::Formula;
use crate::render::{DefinitionIndex, Notation, Origin, Printer, wording};
use crate::syntax::{Document, Edit, Language, Placed, Span, StatementKind};

/// The most symbols that an action writes. Actions are worked out at every move of the cursor.
pub const MOST_SYMBOLS: u64 = 20_000;

/// Adds .soqe statements after the problem's last.
pub fn at_end(snapshot: &Snapshot, problem: OpenProblem<'_>, statements: &[String]) -> Option<Edit> {
    let section = snapshot.document.section_at(problem.unit.span.start).1;
    let last = section.own_statements().rfind(|placed| placed.kind() != StatementKind::Blank)?;
    Some(after(&snapshot.document, last, statements))
}

/// Adds .soqe statements after those that open the problem, and before its formulas.
pub fn at_head(snapshot: &Snapshot, problem: OpenProblem<'_>, statements: &[String]) -> Option<Edit> {
    use StatementKind::*;
    let document = &snapshot.document;
    let own = || document.section_at(problem.unit.span.start).1.own_statements();
    match own().take_while(|placed| matches!(placed.kind(), Problem | Eliminate | Keep | Solve | Set)).last() {
        Some(last) => Some(after(document, last, statements)),
        None => {
            let first = own().next()?;
            let is_in_comment = document.language() == Language::Tptp && !first.is_tptp();
            let text = if is_in_comment { statements.join(" ") + " " } else { lines(document, statements) + "\n" };
            Some(Edit { span: Span::at(first.span().start), text })
        }
    }
}

fn lines(document: &Document, statements: &[String]) -> String {
    let mark = if document.language() == Language::Tptp { "% wscan: " } else { "" };
    statements.iter().map(|statement| format!("{mark}{statement}")).collect::<Vec<_>>().join("\n")
}

fn after(document: &Document, anchor: Placed<'_>, statements: &[String]) -> Edit {
    let end = anchor.span().end;
    let rest = document.text(Span::new(end, line_around(document, end).end));
    let rest = rest.trim_end_matches(['\r', '\n']);
    let (at, text) = match rest.trim_start().chars().next() {
        // A comment stays on the line of its statement.
        None | Some('%') => (end + rest.len(), format!("\n{}", lines(document, statements))),
        _ if anchor.is_tptp() => (end, format!("\n{}\n", lines(document, statements))),
        _ => (end, format!(" {}", statements.join(" "))),
    };
    Edit { span: Span::at(at), text }
}

/// Takes out a statement, with its line if nothing else is on it.
pub fn removal(document: &Document, statement: Placed<'_>) -> Edit {
    let span = statement.span();
    let whole = Span::new(line_around(document, span.start).start, line_around(document, span.end).end);
    let rest = document.text(Span::new(whole.start, span.start)) + &document.text(Span::new(span.end, whole.end));
    let is_alone = matches!(rest.trim(), "" | "% wscan:");
    Edit { span: if is_alone { whole } else { span }, text: String::new() }
}

/// The line of an offset, with its line end.
fn line_around(document: &Document, offset: usize) -> Span {
    let rope = document.rope();
    let line = rope.byte_to_line(offset);
    Span::new(rope.line_to_byte(line), rope.line_to_byte(line + 1))
}

/// As [`new_definitions`] for the witnesses. `None` if there are none, or they need choices, which no file can state.
pub fn witness_definitions(answer: &Answer) -> Option<Vec<String>> {
    let solution = answer.solutions.first().filter(|it| it.choices.is_empty() && !it.witnesses.is_empty())?;
    new_definitions(answer, &solution.witnesses.iter().map(|witness| witness.body).collect::<Vec<_>>())
}

/// The statements that must be added for these formulas to mean what they do. `None` if all that is too long.
pub fn new_definitions(answer: &Answer, formulas: &[Formula]) -> Option<Vec<String>> {
    let store = &answer.problem.store;
    let bodies = answer.definitions.iter().flat_map(|it| &it.equations).map(|equation| &equation.body);
    if formulas.iter().chain(bodies).map(|&formula| u64::from(store.size(formula))).sum::<u64>() > MOST_SYMBOLS {
        return None;
    }
    let printer = Printer::new(store, Notation::Soqe);
    Some(
        DefinitionIndex::of(answer)
            .invented(formulas.iter().copied())
            .into_iter()
            .map(|it| printer.definition(it))
            .collect(),
    )
}

/// A solution as lines to put into its problem, with all that its `witness` claim needs to hold.
pub fn claim_of(origin: Origin<'_>, answer: &Answer, definitions: &DefinitionIndex<'_>, solution: &Solution) -> String {
    let printer = Printer::new(&answer.problem.store, Notation::Soqe).within(origin.allowance);
    let language = origin.analysis.files[0].document.language();
    let mut formulas: Vec<Formula> = solution.witnesses.iter().map(|witness| witness.body).collect();
    let assumption =
        solution.condition.map(|condition| match answer.result.filter(|_| answer.result_choices.is_empty()) {
            // Some choices meet this in every structure, so it changes the meaning of nothing else.
            Some(result) => {
                formulas.extend([result, condition.short]);
                let negation = if answer.universal { "~" } else { "" };
                format!("assume {negation}({}) -> ({}).", printer.formula(result), printer.formula(condition.short))
            }
            None => {
                formulas.push(condition.whole);
                format!("assume {}.", printer.formula(condition.whole))
            }
        });
    let definitions = definitions.invented(formulas).into_iter().map(|definition| printer.definition(definition));
    let witnesses = solution.witnesses.iter().map(|witness| format!("witness {}.", printer.equation(witness)));
    definitions.chain(assumption).chain(witnesses).map(|text| wording::statement(language, &text) + "\n").collect()
}
