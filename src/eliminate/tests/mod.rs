//! The engine's tests. Problems are written as text, and answers are checked by their claims or as printed.

mod answers;
mod claims;
mod large;
mod normal_forms;
mod parts;
mod replay;
mod rules;
mod tidiness;
mod trace;

use super::{Answer, InTurn, Options, Problem, solve};
use crate::library::on_large_stack;
use crate::logic::{Cancel, Formula, Store};
use crate::problem::{NoFiles, Overrides, analyze};
use crate::render::{Notation, Printer};
use crate::syntax::{Document, Language};

fn problem(text: &str) -> Problem {
    let analysis = analyze(Document::new(Language::Soqe, text), None, &NoFiles, &Overrides::default());
    analysis.units[0].build().unwrap_or_else(|| panic!("{text}: {:?}", analysis.findings))
}

/// A low step limit, since tests run unoptimised, and no clock.
fn options() -> Options {
    Options { step_limit: 2000, time_limit: None, ..Options::default() }
}

fn answer_with(text: &str, options: &Options) -> Answer {
    on_large_stack(|| solve(problem(text), options, &Cancel::new(), &InTurn))
}

fn answer(text: &str) -> Answer {
    answer_with(text, &options())
}

fn print(store: &Store, formula: Formula) -> String {
    Printer::new(store, Notation::Soqe).formula(formula)
}

fn result(answer: &Answer) -> String {
    print(&answer.problem.store, answer.result.expect("a result"))
}

/// Each solution on one line.
fn witnesses(answer: &Answer) -> Vec<String> {
    let printer = Printer::new(&answer.problem.store, Notation::Soqe);
    let line = |solution: &super::Solution| solution.witnesses.iter().map(|w| printer.equation(w)).collect::<Vec<_>>();
    answer.solutions.iter().map(|solution| line(solution).join("; ")).collect()
}

/// Between them, these take every kind of step.
const SAMPLES: [&str; 24] = [
    "eliminate X. B(a, v). X(a). B(u, v) | ~X(u) | X(v). ~X(c).",
    "eliminate X. X(a) | A. X(u) | ~X(f(u)). B | C.",
    "eliminate X. (X(u) <-> A(u) & B(u)) & (C(u) <-> X(f(u))).",
    "eliminate X. X(u) -> A(u) & B(u). A(u) & B(u) -> X(u). X(u) & X(v) -> X(f(u, v)) | X(u) & C(v).",
    "eliminate X. X(u) -> A(u). exists x: X(x) & B(x).",
    "eliminate X. X(a, b). ~X(u, v) | X(v, u). ~X(c, d).",
    "eliminate X. X(a). ~X(u) | ~E(u, v) | X(v). ~X(b).",
    "assume E(u, v) & E(v, w) -> E(u, w). eliminate X. X(a). X(u) & E(u, v) -> X(v). ~X(b).",
    "eliminate X. ~X(u, v) | ~X(v, u). u = v | X(u, v) | X(v, u).",
    "eliminate X. ((forall u: X(u) <-> A(u)) & X(a)) | ((forall u: X(u) <-> B(u)) & ~X(a)).",
    "modal []p -> [][]p.",
    "forall u: A(u) -> exists X: X(u) & forall v: X(v) -> R(u, v).",
    "eliminate X. f(a) = b. X(f(a)) | X(c). ~X(b) | ~X(d). A. ~A | X(b) | X(c) | B.",
    "eliminate X. X(u) | X(v) | A(u). ~X(f(u)) | ~X(f(v)) | B. ~X(a) | X(b).",
    "eliminate X. ~X(u, v) | X(v, u). X(a, b) | X(b, a). ~X(c, d) | ~X(d, c).",
    "assume f(f(f(u))) = u. eliminate X. X(u) <-> ~X(f(u)). X(u) <-> X(g(u)).",
    "eliminate X. (X(a) -> ~X(b)) & ~(X(c) & A -> ~X(d)) | ~(X(a) -> X(e)). X(u) & X(v) -> R(u, v). X(b) | X(e).",
    "eliminate X. X(a) | X(b). ~X(a) | ~X(b). f(u) != f(v) | X(c) | ~X(d) | A.",
    "eliminate X. ~X(u) | X(f(u)). X(f(f(u))). ~X(c) | X(d) | X(e). ~X(d) | ~X(e).",
    "assume E(u, v) & B(u) -> B(v). assume B(a). eliminate X. X(a). X(u) & E(u, v) -> X(v). X(u) -> B(u).",
    "assume u = a | u = b | u = c. eliminate X. E(u, v) -> X(u) | X(v). E(u, v) -> ~X(u) | ~X(v).",
    "eliminate X. u != a -> (X(u) <-> A(u)). E(u, v) -> (X(u) <-> ~X(v)).",
    "eliminate X. X(u) & X(v) & X(w) -> u = v | u = w | v = w. X(u) | X(v) | X(w) | u = v | u = w | v = w.",
    "assume exists x: A(x) & E(x, x). eliminate X. A(u) & E(u, v) -> (X(u) <-> ~X(v)).",
];
