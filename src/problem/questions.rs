//! The rules for `sufficient`, `necessary` and `interpolate`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::content::CheckedProblem;
use super::definitions::groups;
use super::item::ProblemItem;
use super::report::Findings;
use super::signature::ProblemSignature;
use super::suggest::{similar, suggest};
use super::targets::Listed;
use super::translate::FormulaBuilder;
use crate::eliminate::{Question, Strength};
use crate::logic::{self, SymbolKind};
use crate::syntax::{Kind, SpanDiagnostic, StatementKind, SyntaxNode, code};

pub(super) fn check(items: &[&ProblemItem], content: &mut CheckedProblem, report: &mut Findings) {
    let has_questions = content.has_questions;
    let questions = || items.iter().filter(move |item| has_questions && item.kind().is_question());
    // Like those of claims, the symbols of questions come last, and have no influence on the answer.
    questions().for_each(|item| content.signature.enter_statement(item, usize::MAX, report));
    let signature = &content.signature;
    for item in questions() {
        for node in listed(item) {
            let place = item.name_place(node);
            let symbol = Listed::of(item, node).resolve(signature, report);
            if symbol.is_some_and(|symbol| content.unfolded.contains(&symbol)) {
                let fault = "depends on an eliminated or circumscribed predicate, so a condition cannot use it";
                return report.error("scope", place, format!("{} {fault}", code(&node.name())));
            }
            if symbol.is_none() {
                let message = format!("{} does not occur free in the problem", code(&node.name()));
                let error = SpanDiagnostic::error("unknown-predicate", place.span, message);
                return report.add(place.file, suggest(error, similar(&node.name(), signature, |_| true)));
            }
        }
        check_fixpoints(item, items, signature, report);
    }
}

/// The names after `over`.
fn listed(item: &ProblemItem) -> impl Iterator<Item = SyntaxNode<'_>> {
    item.root().children().filter(|node| node.kind() == Kind::Declared)
}

/// The predicates that a condition may use: those after `over`, or else all that are neither in the goal nor
/// eliminated, nor defined.
fn vocabulary(item: &ProblemItem, signature: &ProblemSignature) -> Vec<usize> {
    if item.root().has(Kind::Declared) {
        return listed(item).filter_map(|node| signature.find(&node.name())).collect();
    }
    let in_goal: FxHashSet<usize> = signature.free_atoms(item.root()).map(|(_, symbol)| symbol).collect();
    let is_usable = |symbol: &usize| {
        let entry = &signature.entries[*symbol];
        let is_plain = entry.kind == SymbolKind::Predicate && !entry.is_eliminated && entry.definition.is_none();
        is_plain && signature.find(&entry.name) == Some(*symbol) && !in_goal.contains(symbol)
    };
    (0..signature.entries.len()).filter(is_usable).collect()
}

/// A fixpoint is not first-order. So an interpolant can have none, and a condition can hide nothing that one rests on.
fn check_fixpoints(
    question: &ProblemItem,
    items: &[&ProblemItem],
    signature: &ProblemSignature,
    report: &mut Findings,
) {
    if !items.iter().any(|item| matches!(item.kind(), StatementKind::Least | StatementKind::Greatest)) {
        return;
    }
    let is_interpolant = question.kind() == StatementKind::Interpolate;
    let visible: FxHashSet<usize> = vocabulary(question, signature).into_iter().collect();
    // The defined predicates that rest on a hidden one, and those that rest on a fixpoint that is in the way.
    let (mut hiding, mut barred) = (FxHashSet::<usize>::default(), FxHashMap::<usize, usize>::default());
    for group in groups(items.iter().copied()) {
        let (defined, atoms) = (group.defined(signature), group.atoms(signature));
        let is_hidden = |symbol: usize| match signature.entries[symbol].definition {
            Some(_) => hiding.contains(&symbol),
            None => !visible.contains(&symbol),
        };
        let hides = atoms.iter().any(|&(_, symbol)| is_hidden(symbol));
        let is_barred = group.item.kind() != StatementKind::Let && (hides || is_interpolant);
        let cause = atoms.iter().find_map(|(_, symbol)| barred.get(symbol).copied());
        let cause = defined.first().copied().filter(|_| is_barred).or(cause);
        hiding.extend(defined.iter().filter(|_| hides));
        barred.extend(defined.iter().filter_map(|&symbol| Some((symbol, cause?))));
    }
    let in_theory = |item: &&&ProblemItem| matches!(item.kind(), StatementKind::Formula | StatementKind::Assume);
    let users = items.iter().filter(in_theory).copied().filter(|_| !is_interpolant).chain([question]);
    let mut used = users
        .flat_map(|item| signature.predicates(item))
        .map(|(symbol, _)| symbol)
        .chain(visible.iter().copied().filter(|_| !is_interpolant));
    let Some(&fixpoint) = used.find_map(|symbol| barred.get(&symbol)) else { return };
    let (entry, place) = (&signature.entries[fixpoint], question.place());
    let message = match is_interpolant {
        true => format!("`interpolate` is first-order, but this uses the fixpoint {}", code(&entry.name)),
        false => format!("the fixpoint {} rests on a predicate that is not listed after `over`", code(&entry.name)),
    };
    report.add_related(place.file, SpanDiagnostic::error("scope", place.span, message), entry.home, "definition");
}

impl FormulaBuilder<'_> {
    pub(super) fn question(&mut self, item: &ProblemItem) -> Option<Question> {
        let (_, formula) = self.open(item, item.placed().formula()?);
        let strength = match (item.kind(), self.store.node(formula)) {
            (StatementKind::Sufficient, _) => Strength::Sufficient,
            (StatementKind::Necessary, _) => Strength::Necessary,
            (_, logic::Node::Implies(premise, conclusion)) => {
                return Some(Question::Interpolant { premise, conclusion });
            }
            _ => return None,
        };
        let over = vocabulary(item, self.signature).into_iter().map(|symbol| self.symbols[symbol]).collect();
        Some(Question::Condition { strength, goal: formula, over })
    }
}
