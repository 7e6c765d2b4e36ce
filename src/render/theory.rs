//! A result as a theory of its own: what is left of a problem once its predicates are forgotten.

use rustc_hash::FxHashSet;

use super::definitions::definitions_used;
use super::finding::Finding;
use super::{Allowance, Notation, Printer, wording};
use crate::eliminate::{Answer, Solution};
use crate::logic::{Formula, Node, Store, Symbol};
use crate::syntax::{looks_like_variable, quote};

/// How many of the predicates that stay a comment names.
const MOST_NAMES: usize = 8;

/// The result, or else the partial answer, as a .soqe problem. Its witnesses follow in comments.
pub fn soqe(name: &str, answer: &Answer, allowance: Option<&Allowance>) -> String {
    let (store, problem) = (&answer.problem.store, &answer.problem);
    let printer = Printer::new(store, Notation::Soqe).within(allowance);
    let mut out = format!("problem {}. % {}\n", Notation::Soqe.symbol(name, 0), wording::grade(answer));
    let names =
        |symbols: &[Symbol]| symbols.iter().map(|&symbol| printer.symbol(symbol)).collect::<Vec<_>>().join(", ");
    let declared = |symbols: &[Symbol]| {
        let declared = |&symbol: &Symbol| format!("{}/{}", printer.symbol(symbol), store.arity(symbol));
        symbols.iter().map(declared).collect::<Vec<_>>().join(", ")
    };
    let (mut formulas, mut remaining) = (statements(answer), remaining(answer));
    if let Some(reason) = unwritable(answer, &formulas, remaining) {
        out += &format!("% The problem stands here as it was, since {reason}.\n");
        (formulas, remaining) = (answer.matrix.clone(), &answer.block);
    } else if !answer.result_choices.is_empty() {
        out += &format!("% {} They are {}.\n", wording::skolemized(false), declared(&answer.result_choices));
    }
    for definition in definitions_used(answer, formulas.iter().chain(&problem.assumptions).copied()) {
        out += &format!("{}\n", printer.definition(definition));
    }
    for group in &problem.distinct {
        let quoted = |&symbol: &Symbol| match store.name(symbol) {
            name if looks_like_variable(name, "") => quote(name),
            _ => printer.symbol(symbol).into_owned(),
        };
        out += &format!("distinct {}.\n", group.iter().map(quoted).collect::<Vec<_>>().join(", "));
    }
    for &assumption in &problem.assumptions {
        out += &format!("assume {}.\n", printer.formula(assumption));
    }
    let binder = match remaining {
        [] => String::new(),
        symbols if answer.universal => format!("forall {}: ", names(symbols)),
        symbols => {
            out += &format!("eliminate {}.\n", declared(symbols));
            String::new()
        }
    };
    for formula in formulas {
        out += &format!("{binder}{}.\n", printer.formula(formula));
    }
    out.extend(notes(answer, allowance).iter().map(|note| format!("% {note}\n")));
    out
}

/// Why the language has no statements that mean what these formulas do.
fn unwritable(answer: &Answer, formulas: &[Formula], remaining: &[Symbol]) -> Option<&'static str> {
    let (staying, mut depends): (FxHashSet<&Symbol>, _) = (remaining.iter().collect(), false);
    let definitions = definitions_used(answer, formulas.iter().copied());
    for equation in definitions.iter().flat_map(|definition| &definition.equations) {
        answer.problem.store.each_symbol(equation.body, &mut |symbol| depends |= staying.contains(&symbol));
    }
    if answer.universal && !answer.result_choices.is_empty() {
        Some("its result holds for every value of some functions, which cannot be bound")
    } else {
        depends.then_some("its partial answer has a definition that depends on a predicate that stays")
    }
}

/// The witnesses with what they need, and the findings, as lines for comments. As formulas they would bring back what was forgotten.
pub(super) fn notes(answer: &Answer, allowance: Option<&Allowance>) -> Vec<String> {
    let printer = Printer::new(&answer.problem.store, Notation::Soqe).within(allowance);
    let names = |symbols: &[Symbol]| symbols.iter().map(|&symbol| printer.symbol(symbol)).collect::<Vec<_>>();
    let mut notes = Vec::new();
    for stage in stages(answer) {
        let Some(solution) = stage.solutions.first() else { continue };
        notes.push(match (stage.is_partial, answer.universal) {
            (true, _) => {
                format!("Witnesses for what went, in terms of {}:", wording::list(&names(stage.remaining), MOST_NAMES))
            }
            (false, true) => wording::UNIVERSAL.to_owned(),
            (false, false) => "Witnesses:".to_owned(),
        });
        let definitions = definitions_used(answer, formulas_of(solution));
        notes.extend(definitions.iter().map(|definition| format!("  {}", printer.definition(definition))));
        notes.extend(solution.witnesses.iter().map(|witness| format!("  {}", printer.equation(witness))));
        let choices = names(&solution.choices);
        notes.extend(match solution.condition {
            Some(condition) => {
                Some(format!("  {} with {}", wording::for_any(&choices), printer.formula(condition.short)))
            }
            None => (!choices.is_empty()).then(|| format!("  {}: {}", choices.join(", "), wording::CHOICES)),
        });
        let parameters = names(&solution.parameters).join(", ");
        notes.extend((!parameters.is_empty()).then(|| format!("  {parameters}: {}", wording::PARAMETERS)));
    }
    notes.extend(Finding::all(answer, &printer).iter().flat_map(Finding::lines));
    notes
}

/// The result or the partial answer: a formula that, with `remaining` quantified, is equivalent to the problem.
pub(super) struct Reached<'a> {
    pub formula: Formula,
    pub is_partial: bool,
    /// Some predicate went.
    pub has_block: bool,
    pub remaining: &'a [Symbol],
    /// Each has a witness for all that went.
    pub solutions: &'a [Solution],
}

impl Reached<'_> {
    pub fn noun(&self) -> &'static str {
        if self.is_partial { "partial" } else { "result" }
    }

    pub fn formulas(&self) -> impl Iterator<Item = Formula> {
        self.solutions.iter().flat_map(formulas_of).chain([self.formula])
    }
}

pub(super) fn formulas_of(solution: &Solution) -> impl Iterator<Item = Formula> {
    solution.witnesses.iter().map(|witness| witness.body).chain(solution.condition.map(|condition| condition.short))
}

/// Those that the answer has, the result first. A partial answer counts if some predicate went.
pub(super) fn stages(answer: &Answer) -> Vec<Reached<'_>> {
    let has_block = !answer.block.is_empty();
    let solutions = if has_block { &answer.solutions[..] } else { &[] };
    let whole =
        answer.result.map(|formula| Reached { formula, is_partial: false, has_block, remaining: &[], solutions });
    let partial = answer.partial.as_ref().filter(|partial| !partial.eliminated.is_empty()).map(|partial| Reached {
        formula: partial.formula,
        is_partial: true,
        has_block: true,
        remaining: &partial.remaining,
        solutions: if partial.solution.witnesses.is_empty() { &[] } else { std::slice::from_ref(&partial.solution) },
    });
    whole.into_iter().chain(partial).collect()
}

/// The conjuncts of the result; after a limit, of what still has [`remaining`] predicates in it.
pub(super) fn statements(answer: &Answer) -> Vec<Formula> {
    let mut conjuncts = Vec::new();
    match answer.result.or(answer.partial.as_ref().map(|partial| partial.formula)) {
        Some(formula) => push_conjuncts(&answer.problem.store, formula, &mut conjuncts),
        None => conjuncts.clone_from(&answer.matrix),
    }
    conjuncts
}

/// The predicates of the block that did not go.
pub(super) fn remaining(answer: &Answer) -> &[Symbol] {
    match (&answer.result, &answer.partial) {
        (Some(_), _) => &[],
        (None, Some(partial)) => &partial.remaining,
        (None, None) => &answer.block,
    }
}

fn push_conjuncts(store: &Store, formula: Formula, conjuncts: &mut Vec<Formula>) {
    match store.node(formula) {
        Node::And(parts) => parts.iter().for_each(|&part| push_conjuncts(store, part, conjuncts)),
        _ => conjuncts.push(formula),
    }
}
