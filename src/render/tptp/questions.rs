//! That conditions, definitions and interpolants do what they are said to, under the problem's formulas.

use super::sheet::Sheet;
use crate::eliminate::{Answer, Question, Strength};
use crate::logic::{DefinitionKind, Formula};
use crate::prove::Verdict;
use crate::render::definitions::definitions_used;

/// The formulas whose definitions the obligations need.
pub fn formulas(answer: &Answer) -> Vec<Formula> {
    let mut formulas = Vec::new();
    for (question, finding) in answer.problem.questions.iter().zip(&answer.findings) {
        match *question {
            Question::Condition { goal, .. } => formulas.push(goal),
            Question::Interpolant { premise, conclusion } => formulas.extend([premise, conclusion]),
        }
        formulas.extend(finding.formula);
    }
    formulas
}

/// Adds the obligations. FOF cannot state those that rest on a second-order theory or on a fixpoint.
pub fn check(sheet: &mut Sheet<'_>, is_higher_order: bool) {
    let answer = sheet.answer;
    let given = &answer.problem.formulas;
    if answer.findings.is_empty() {
        return;
    }
    let used =
        definitions_used(answer, given.iter().chain(&answer.problem.assumptions).copied().chain(formulas(answer)));
    let is_first_order = used.iter().all(|definition| definition.kind == DefinitionKind::Let)
        && !given.iter().any(|&formula| sheet.store.is_second_order(formula));
    if !is_first_order && !is_higher_order {
        return sheet.comment("No obligations for the questions, which are not first-order here.");
    }
    let theory = sheet.proposition("theory", given.clone());
    for (number, (question, finding)) in (1..).zip(answer.problem.questions.iter().zip(&answer.findings)) {
        let Some(found) = finding.formula.filter(|_| finding.choices.is_empty() && finding.definitions.is_empty())
        else {
            sheet.comment(format!("No obligation for question {number}, which has no first-order answer."));
            continue;
        };
        let entailments = match *question {
            Question::Interpolant { premise, conclusion } => vec![(premise, found), (found, conclusion)],
            Question::Condition { goal, .. } if finding.verdict == Verdict::Proved => {
                vec![(found, goal), (goal, found)]
            }
            Question::Condition { strength, goal, .. } => {
                let (entailment, is, is_not) = match strength {
                    Strength::Sufficient => ((found, goal), "sufficient", "weakest"),
                    Strength::Necessary => ((goal, found), "necessary", "strongest"),
                };
                sheet
                    .comment(format!("The answer to question {number} is checked to be {is}, not to be the {is_not}."));
                vec![entailment]
            }
        };
        entailments.into_iter().for_each(|(from, to)| sheet.require(&[theory, from], to));
    }
}
