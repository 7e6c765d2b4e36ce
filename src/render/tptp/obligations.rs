//! That an answer is right, as far as first-order logic can say it.
//!
//! For an existential block, the input implies the result, and the result implies the input at the witness. For a
//! universal block both go the other way. A partial answer is checked as the result of eliminating what went.

use super::questions;
use super::sheet::{Sheet, renamed};
use crate::eliminate::{Answer, Solution};
use crate::logic::{DefinitionKind, Formula, Sign};
use crate::render::definitions::definitions_used;
use crate::render::theory::{Reached, stages};

pub fn sheet<'a>(name: &str, answer: &'a Answer) -> Sheet<'a> {
    let mut sheet = Sheet::new(name, answer);
    let stages = stages(answer);
    if stages.is_empty() && answer.findings.is_empty() {
        return sheet;
    }
    let given = answer.matrix.iter().chain(&answer.problem.assumptions).copied();
    sheet.definitions(given.chain(stages.iter().flat_map(Reached::formulas)).chain(questions::formulas(answer)));
    let names: Vec<Formula> = stages.iter().map(|stage| sheet.proposition(stage.noun(), vec![stage.formula])).collect();
    sheet.assume();
    for (stage, result) in stages.iter().zip(names) {
        check(&mut sheet, stage, result);
    }
    questions::check(&mut sheet, false);
    sheet
}

/// `result` is the proposition that stands for the stage's formula.
fn check(sheet: &mut Sheet<'_>, stage: &Reached<'_>, result: Formula) {
    let (answer, noun) = (sheet.answer, if stage.is_partial { "partial answer" } else { "result" });
    if let Some(reason) = unprovable(answer, [stage.formula]) {
        sheet.comment(format!("No obligation for the {noun}: {reason}."));
        if !stage.solutions.is_empty() {
            sheet.comment(format!("No obligation for the witness: {reason}."));
        }
        return sheet.comment("So neither direction is checked; `--format thf` states the equivalence.");
    }
    let input = sheet.proposition("input", answer.matrix.clone());
    let (from, to) = if answer.universal { (result, input) } else { (input, result) };
    sheet.require(&[from], to);
    let mut has_converse = false;
    for solution in stage.solutions {
        has_converse |= check_witness(sheet, solution, result);
    }
    if !has_converse && stage.solutions.is_empty() && !stage.has_block {
        sheet.require(&[to], from);
    } else if !has_converse {
        let (from, to) = if answer.universal { (noun, "input") } else { ("input", noun) };
        let cause = if stage.solutions.is_empty() { "There is no witness, so only" } else { "Only" };
        sheet.comment(format!("{cause} one direction is checked: that the {from} implies the {to}."));
        sheet.comment("`--format thf` states the whole equivalence.");
    }
}

/// Tells whether the obligations now give the converse.
fn check_witness(sheet: &mut Sheet<'_>, solution: &Solution, result: Formula) -> bool {
    let answer = sheet.answer;
    let condition = solution.condition.map(|condition| condition.short);
    let unexplained = (condition.is_none() && !solution.choices.is_empty()).then_some(SKOLEM);
    let bodies = solution.witnesses.iter().map(|witness| witness.body);
    if let Some(reason) = unexplained.or_else(|| unprovable(answer, bodies.chain(condition))) {
        sheet.comment(format!("No obligation for the witness: {reason}."));
        return false;
    }
    let copies = sheet.witnesses(solution);
    let instances = answer.matrix.iter().map(|&formula| renamed(&mut sheet.store, formula, &copies)).collect();
    let instance = sheet.proposition("input_at_witness", instances);
    let mut premises =
        Vec::from_iter(condition.map(|condition| sheet.proposition("choice_condition", vec![condition])));
    let (from, to) = if answer.universal { (instance, result) } else { (result, instance) };
    premises.push(from);
    sheet.require(&premises, to);
    let Some(condition) = condition else { return true };
    let Some(possible) = sheet.some_choices(&solution.choices, condition) else {
        sheet.comment("No obligation that some choices meet the condition: it quantifies over functions.");
        return false;
    };
    let possible = sheet.proposition("choices_exist", vec![possible]);
    let is_solvable = sheet.store.signed(result, Sign::of(!answer.universal));
    sheet.require(&[is_solvable], possible);
    true
}

const SKOLEM: &str = "it quantifies over the values of Skolem symbols";

/// Why no first-order formula says that these parts of an answer are right.
fn unprovable(answer: &Answer, parts: impl IntoIterator<Item = Formula>) -> Option<&'static str> {
    let formulas = answer.matrix.iter().chain(&answer.problem.assumptions).copied().chain(parts);
    if answer.matrix.iter().any(|&formula| answer.problem.store.is_second_order(formula)) {
        Some("the problem has inner second-order quantifiers")
    } else if !answer.result_choices.is_empty() {
        Some(SKOLEM)
    } else if definitions_used(answer, formulas).iter().any(|definition| definition.kind != DefinitionKind::Let) {
        Some("it rests on a fixpoint being the least or greatest")
    } else {
        None
    }
}
