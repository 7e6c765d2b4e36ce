//! A result as a theory in FOF.

use super::sheet::{Sheet, SheetLine};
use crate::eliminate::Answer;
use crate::render::Allowance;
use crate::render::theory::{notes, remaining, statements};

pub fn sheet<'a>(name: &str, answer: &'a Answer, allowance: Option<&Allowance>) -> Sheet<'a> {
    let mut sheet = Sheet::new(name, answer);
    let (formulas, remaining) = (statements(answer), remaining(answer));
    let has_universal_symbols = answer.universal && !(remaining.is_empty() && answer.result_choices.is_empty());
    if has_universal_symbols || formulas.iter().any(|&formula| sheet.store.is_second_order(formula)) {
        sheet.comment("What is left is second-order, which FOF cannot say.");
        return sheet;
    }
    for (meaning, symbols) in [("Not eliminated", remaining), ("Skolem symbols", &answer.result_choices[..])] {
        sheet.lines.extend((!symbols.is_empty()).then(|| SheetLine::Listing(meaning, symbols.to_vec())));
    }
    sheet.definitions(formulas.iter().chain(&answer.problem.assumptions).copied());
    for (stem, formulas) in [("assumption", sheet.assumptions()), ("result", formulas)] {
        sheet.lines.extend(formulas.into_iter().map(|formula| SheetLine::Statement(stem, "axiom", formula)));
    }
    sheet.lines.extend(notes(answer, allowance).into_iter().map(SheetLine::Comment));
    sheet
}
