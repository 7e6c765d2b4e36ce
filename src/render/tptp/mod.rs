//! Answers as TPTP: a problem in FOF or THF whose conjecture says that they are right, or their results as axioms.
//!
//! Each export is first a sheet of formulas. Then its symbols get names, and then it is written in one of the forms.

mod axioms;
mod equivalence;
mod names;
mod obligations;
mod questions;
mod sheet;
#[cfg(test)]
mod tests;
mod thf;
pub(super) mod words;
mod write;

pub use words::comment;

use super::{Allowance, Notation, Printer};
use crate::eliminate::Answer;
use crate::logic::{Budget, Formula, Stop, Store, Symbol};
use names::UsedNames;
use write::Dialect;

/// One answer with its proof obligations, as a whole TPTP problem.
pub fn document(name: &str, answer: &Answer, allowance: Option<&Allowance>) -> String {
    let mut file = TptpFile::default();
    file.obligations(name, answer, allowance) + &file.conjecture()
}

/// A first-order formula in FOF, to stand in the file that its symbols came from, so with their very names.
pub fn formula(store: &Store, distinct: &[Vec<Symbol>], formula: Formula) -> String {
    Printer::new(store, Notation::Tptp).with_spellings(names::as_read(store, distinct, formula)).formula(formula)
}

/// Closed first-order formulas for a prover to refute, the last as the negated conjecture. Symbols are numbered, since
/// names need not be unique.
pub fn refutation_problem(store: &Store, formulas: &[Formula], budget: &Budget) -> Result<String, Stop> {
    budget.hold(8 * store.total_size(formulas) as usize)?;
    let spellings = store.symbols_of(formulas).into_iter().map(|symbol| (symbol, format!("s{}", symbol.index())));
    let (printer, mut text) = (Printer::new(store, Notation::Tptp).with_spellings(spellings.collect()), String::new());
    for (position, &formula) in formulas.iter().enumerate() {
        budget.spend(store.size(formula) as usize)?;
        let role = if position + 1 == formulas.len() { "negated_conjecture" } else { "axiom" };
        text += &format!("fof(a{position}, {role}, {}).\n", printer.formula(formula));
    }
    Ok(text)
}

/// Puts several answers in one file, all in the same way. Each gets names of its own, so that none bears on another.
#[derive(Default)]
pub struct TptpFile {
    names: UsedNames,
    obligations: Vec<String>,
    is_higher_order: bool,
}

impl TptpFile {
    /// Defines the input, the result and the witnesses in FOF. Definitions are all that a prover may assume, so the
    /// [`TptpFile::conjecture`] is a theorem exactly if each obligation holds. A comment says what they leave unchecked.
    pub fn obligations(&mut self, name: &str, answer: &Answer, allowance: Option<&Allowance>) -> String {
        write::sheet(
            &obligations::sheet(name, answer),
            Dialect::Obligations,
            &mut self.names,
            &mut self.obligations,
            allowance,
        )
    }

    /// Likewise in THF, where the obligation is that the problem and the result are equivalent.
    pub fn equivalence(&mut self, name: &str, answer: &Answer, allowance: Option<&Allowance>) -> String {
        self.is_higher_order = true;
        write::sheet(&equivalence::sheet(name, answer), Dialect::Thf, &mut self.names, &mut self.obligations, allowance)
    }

    /// All obligations so far, as the one conjecture that a TPTP problem may have.
    pub fn conjecture(&mut self) -> String {
        if self.obligations.is_empty() {
            return String::new();
        }
        let form = if self.is_higher_order { "thf" } else { "fof" };
        format!("\n{form}(obligations, conjecture,\n    {}).\n", self.obligations.join("\n  & "))
    }

    /// The conjuncts of the result or partial answer as axioms, with the assumptions and definitions.
    pub fn axioms(&mut self, name: &str, answer: &Answer, allowance: Option<&Allowance>) -> String {
        write::sheet(
            &axioms::sheet(name, answer, allowance),
            Dialect::Axioms,
            &mut self.names,
            &mut self.obligations,
            allowance,
        )
    }
}
