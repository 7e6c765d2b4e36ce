//! Answers as TPTP FOF: a problem whose conjecture says that they are right, or their results as axioms.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::theory::{self, definitions_used};
use super::{Notation, Printer, wording};
use crate::eliminate::{Answer, Solution};
use crate::logic::{Definition, DefinitionKind, Equation, Formula, Symbol};
use crate::syntax::quote;

/// One answer with its proof obligations, as a whole TPTP problem.
pub fn document(name: &str, answer: &Answer) -> String {
    let mut file = File::default();
    file.obligations(name, answer) + &file.conjecture()
}

/// Puts several answers in one file. Each gets names of its own, so that none bears on another.
#[derive(Default)]
pub struct File {
    /// Each name in use, with the last number that was tried after it.
    names: FxHashMap<String, usize>,
    obligations: Vec<String>,
}

impl File {
    /// Defines the input, the result and the witnesses. Definitions are all that a prover may assume, so the
    /// [`File::conjecture`] is a theorem exactly if each obligation holds.
    pub fn obligations(&mut self, name: &str, answer: &Answer) -> String {
        let mut part = Part::new(self, name, answer);
        let Some(result) = answer.result else { return part.out };
        let witnesses = answer.solutions.iter().flat_map(|solution| &solution.witnesses).map(|witness| witness.body);
        let given = answer.matrix.iter().chain(&answer.problem.assumptions).copied();
        part.definitions(given.chain([result]).chain(witnesses));
        let names = Premises {
            result: part.proposition("result", &[result]),
            assumed: match &answer.problem.assumptions[..] {
                [] => None,
                assumptions => Some(part.proposition("assumptions", assumptions)),
            },
        };
        match unprovable(answer, result, None) {
            Some(reason) => part.comment(&format!("No obligation for the result: {reason}.")),
            None => part.obligation("input", &names, !answer.universal),
        }
        for solution in &answer.solutions {
            part.witnesses(solution);
            match unprovable(answer, result, Some(solution)) {
                Some(reason) => part.comment(&format!("No obligation for the witness: {reason}.")),
                None => part.obligation("input_at_witness", &names, answer.universal),
            }
        }
        part.out
    }

    /// All obligations so far, as the one conjecture that a TPTP problem may have.
    pub fn conjecture(&mut self) -> String {
        if self.obligations.is_empty() {
            return String::new();
        }
        let name = self.fresh("obligations");
        format!("\nfof({name}, conjecture,\n    {}).\n", self.obligations.join("\n  & "))
    }

    /// The conjuncts of the result or partial answer as axioms, with the assumptions and definitions.
    pub fn axioms(&mut self, name: &str, answer: &Answer) -> String {
        let mut part = Part::new(self, name, answer);
        let (formulas, remaining) = (theory::statements(answer), theory::remaining(answer));
        let store = &answer.problem.store;
        let has_universal_symbols = answer.universal && !(remaining.is_empty() && answer.result_choices.is_empty());
        if has_universal_symbols || formulas.iter().any(|&formula| store.is_second_order(formula)) {
            part.comment("What is left is second-order, which FOF cannot say.");
            return part.out;
        }
        for (symbols, meaning) in [(remaining, "Not eliminated"), (&answer.result_choices[..], "Skolem symbols")] {
            let names: Vec<_> = symbols.iter().map(|&symbol| part.printer.symbol(symbol).into_owned()).collect();
            if !names.is_empty() {
                part.comment(&format!("{meaning}: {}.", names.join(", ")));
            }
        }
        part.definitions(formulas.iter().chain(&answer.problem.assumptions).copied());
        for (stem, formulas) in [("assumption", &answer.problem.assumptions), ("result", &formulas)] {
            for &formula in formulas {
                let name = part.file.fresh(stem);
                part.out += &format!("fof({name}, axiom, {}).\n", part.printer.formula(formula));
            }
        }
        part.out
    }

    /// A name like `wish` in TPTP's characters that nothing in the file has, without quotes.
    fn fresh(&mut self, wish: &str) -> String {
        let stem = if wish.is_empty() { "_".into() } else { printable(wish) };
        let mut name = stem.to_string();
        let mut number = self.names.get(&name).copied().unwrap_or(1);
        while self.names.contains_key(&name) {
            number += 1;
            name = format!("{stem}_{number}");
        }
        self.names.insert(name.clone(), 1);
        self.names.insert(stem.into_owned(), number);
        name
    }
}

/// The propositions that stand for the result and the assumptions.
struct Premises {
    result: String,
    assumed: Option<String>,
}

/// The text for one answer.
struct Part<'a> {
    file: &'a mut File,
    answer: &'a Answer,
    printer: Printer<'a>,
    out: String,
}

impl<'a> Part<'a> {
    fn new(file: &'a mut File, name: &str, answer: &'a Answer) -> Self {
        let store = &answer.problem.store;
        let mut printer = Printer::new(store, Notation::Tptp);
        for symbol in store.symbols().filter(|&symbol| symbol != Symbol::EQUALITY) {
            printer.rename(symbol, file.fresh(store.name(symbol)));
        }
        let mut part = Self { file, answer, printer, out: String::new() };
        part.comment(&format!("Problem {name}: {}.", wording::grade(answer)));
        if let Some(obstacle) = wording::obstacle(answer) {
            part.comment(&obstacle);
        }
        part
    }

    fn comment(&mut self, text: &str) {
        self.out += &comment(text);
    }

    fn definitions(&mut self, users: impl Iterator<Item = Formula>) {
        for Definition { kind, equations } in definitions_used(self.answer, users) {
            match kind {
                DefinitionKind::Let => {}
                DefinitionKind::Least => self.comment("The least fixpoint is meant; FOF can only say that it is one."),
                DefinitionKind::Greatest => {
                    self.comment("The greatest fixpoint is meant; FOF can only say that it is one.");
                }
            }
            equations.iter().for_each(|equation| self.equation("definition", equation));
        }
    }

    /// From here on the block's predicates are written as new ones, which these witnesses define.
    fn witnesses(&mut self, solution: &Solution) {
        for witness in &solution.witnesses {
            let name = self.file.fresh(&format!("witness_{}", self.answer.problem.store.name(witness.predicate)));
            self.printer.rename(witness.predicate, name);
            self.equation("witness", witness);
        }
    }

    fn equation(&mut self, stem: &str, equation: &Equation) {
        let written = self.printer.witness(equation);
        let binder = match &written.variables[..] {
            [] => String::new(),
            variables => format!("! [{}] : ", variables.join(", ")),
        };
        let (name, head) = (self.file.fresh(stem), written.head(Notation::Tptp));
        self.out += &format!("fof({name}, definition, {binder}({head} <=> ({}))).\n", written.formula);
    }

    /// Defines a new proposition as the conjunction of `formulas`, and gives its name.
    fn proposition(&mut self, stem: &str, formulas: &[Formula]) -> String {
        let name = self.file.fresh(stem);
        let parts: Vec<String> =
            formulas.iter().map(|&formula| format!("({})", self.printer.formula(formula))).collect();
        let body = match &parts[..] {
            [] => "$true".to_owned(),
            [only] => only.clone(),
            _ => format!("(\n    {})", parts.join("\n  & ")),
        };
        self.out += &format!("fof({name}, definition, {name} <=> {body}).\n");
        name
    }

    /// The matrix, with the block's predicates as they are named now, implies the result or follows from it.
    fn obligation(&mut self, stem: &str, names: &Premises, implies_result: bool) {
        let matrix = self.proposition(stem, &self.answer.matrix);
        let (premise, conclusion) = if implies_result { (&matrix, &names.result) } else { (&names.result, &matrix) };
        self.file.obligations.push(match &names.assumed {
            Some(assumed) => format!("(({assumed} & {premise}) => {conclusion})"),
            None => format!("({premise} => {conclusion})"),
        });
    }
}

/// Why no first-order formula says that the result is implied, or that `solution` is a witness.
fn unprovable(answer: &Answer, result: Formula, solution: Option<&Solution>) -> Option<&'static str> {
    let witnesses = solution.into_iter().flat_map(|solution| &solution.witnesses).map(|witness| witness.body);
    let formulas = answer.matrix.iter().chain(&answer.problem.assumptions).copied().chain([result]).chain(witnesses);
    let kinds: FxHashSet<DefinitionKind> = definitions_used(answer, formulas).iter().map(|it| it.kind).collect();
    if answer.matrix.iter().any(|&formula| answer.problem.store.is_second_order(formula)) {
        Some("the problem has inner second-order quantifiers")
    } else if !answer.result_choices.is_empty() || solution.is_some_and(|solution| !solution.choices.is_empty()) {
        Some("it quantifies over the values of Skolem symbols")
    } else if kinds.iter().any(|&kind| kind != DefinitionKind::Let) {
        Some("it rests on a fixpoint being the least or greatest")
    } else {
        None
    }
}

/// One comment line, whatever the text holds.
pub fn comment(text: &str) -> String {
    format!("% {}\n", printable(text))
}

/// TPTP has printable ASCII only. Any other character is written by its code point.
fn printable(text: &str) -> Cow<'_, str> {
    let is_printable = |c: char| matches!(c, ' '..='~');
    if text.chars().all(is_printable) {
        return text.into();
    }
    text.chars().map(|c| if is_printable(c) { c.to_string() } else { format!("u{:04x}", u32::from(c)) }).collect()
}

fn is_alphanumeric_word(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// Numerals are quoted too: bare ones would be pairwise unequal.
pub(super) fn atomic_word(name: &str) -> Cow<'_, str> {
    let is_lower_word = is_alphanumeric_word(name) && name.starts_with(|c: char| c.is_ascii_lowercase());
    if is_lower_word { name.into() } else { quote(&printable(name)).into() }
}

pub(super) fn variable(name: &str) -> Option<String> {
    is_alphanumeric_word(name).then(|| wording::capitalised(name))
}
