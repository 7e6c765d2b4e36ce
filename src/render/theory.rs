//! A result as a theory of its own: what is left of a problem once its predicates are forgotten.

use rustc_hash::FxHashSet;

use super::{Notation, Printer, wording};
use crate::eliminate::Answer;
use crate::logic::{Definition, Formula, Node, Store, Symbol};

/// The result, or else the partial answer, as a .soqe problem.
pub fn soqe(name: &str, answer: &Answer) -> String {
    let printer = Printer::new(&answer.problem.store, Notation::Soqe);
    let mut out = format!("problem {}. % {}\n", Notation::Soqe.symbol(name, 0), wording::grade(answer));
    let formulas = statements(answer);
    let list = |symbols: &[Symbol]| {
        let declared = |&symbol: &Symbol| format!("{}/{}", printer.symbol(symbol), answer.problem.store.arity(symbol));
        symbols.iter().map(declared).collect::<Vec<_>>().join(", ")
    };
    if !answer.result_choices.is_empty() {
        out += &format!("% {} They are {}.\n", wording::skolemized(answer.universal), list(&answer.result_choices));
    }
    for definition in definitions_used(answer, formulas.iter().chain(&answer.problem.assumptions).copied()) {
        out += &format!("{}\n", printer.definition(definition));
    }
    for &assumption in &answer.problem.assumptions {
        out += &format!("assume {}.\n", printer.formula(assumption));
    }
    let binder = match remaining(answer) {
        [] => String::new(),
        symbols if answer.universal => {
            let names: Vec<_> = symbols.iter().map(|&symbol| printer.symbol(symbol)).collect();
            format!("forall {}: ", names.join(", "))
        }
        symbols => {
            out += &format!("eliminate {}.\n", list(symbols));
            String::new()
        }
    };
    for formula in formulas {
        out += &format!("{binder}{}.\n", printer.formula(formula));
    }
    out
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

/// The definitions that these formulas need, each after those that it uses.
pub fn definitions_used(answer: &Answer, formulas: impl IntoIterator<Item = Formula>) -> Vec<&Definition> {
    let store = &answer.problem.store;
    let mut needed = FxHashSet::default();
    let need = |needed: &mut FxHashSet<Symbol>, formula| {
        store.each_atom(formula, &mut |atom| {
            needed.insert(store.head(atom));
        });
    };
    formulas.into_iter().for_each(|formula| need(&mut needed, formula));
    let own: FxHashSet<&Definition> = answer.problem.definitions.iter().collect();
    let invented = answer.definitions.iter().filter(|definition| !own.contains(definition));
    let mut used = Vec::new();
    for definition in answer.problem.definitions.iter().chain(invented).rev() {
        if definition.equations.iter().any(|equation| needed.contains(&equation.predicate)) {
            definition.equations.iter().for_each(|equation| need(&mut needed, equation.body));
            used.push(definition);
        }
    }
    used.reverse();
    used
}
