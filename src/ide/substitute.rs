//! The action that writes the witnesses into the formulas, which leaves a first-order problem.

use super::actions::{MOST_SYMBOLS, witness_definitions};
use super::scope::Scope;
use super::{Problem, Snapshot, answer, insert};
use crate::eliminate::Answer;
use crate::logic::{Formula, Node, Store};
use crate::problem::Place;
use crate::render::{Notation, Printer};
use crate::syntax::{Edit, Fix, Kind, Placed, Span, StatementKind};

/// `None` if the change would reach into the preamble or another file, which other problems may share.
pub fn substitute(snapshot: &Snapshot, problem: Problem<'_>, answer: &Answer) -> Option<Fix> {
    let given = &answer.problem;
    let size: u64 = given.formulas.iter().map(|&formula| u64::from(given.store.size(formula))).sum();
    if given.eliminate.is_empty() || size > MOST_SYMBOLS {
        return None;
    }
    let definitions = witness_definitions(answer)?;
    let mut edits = removals(snapshot, problem)?;
    if !definitions.is_empty() {
        // They go where the first statement that is taken out was, or else after the problem's head.
        let keyword = edits.first().and_then(|edit| snapshot.document.statement_at(edit.span.end.saturating_sub(2)));
        match keyword.filter(|it| matches!(it.kind(), StatementKind::Eliminate | StatementKind::Solve)) {
            Some(statement) => edits[0] = Edit { span: statement.span(), text: definitions.join(" ") },
            None => edits.push(insert::at_head(snapshot, problem, &definitions)?),
        }
    }
    let (mut store, mut written) = (given.store.clone(), 0);
    for (&formula, &place) in given.formulas.iter().zip(problem.unit.formula_places()) {
        let substituted = store.substitute_predicates(formula, answer::witnesses_of(answer));
        if substituted != formula {
            written += u64::from(store.size(substituted));
            let statement = snapshot.document.statement_at(place.span.start).filter(|_| problem.owns(place));
            let statement = statement.filter(|it| it.kind() == StatementKind::Formula && written <= MOST_SYMBOLS)?;
            edits.extend(rewrite(statement, &store, substituted)?);
        }
    }
    edits.sort_by_key(|edit| edit.span);
    Some(Fix { title: "Substitute the witness into the clauses".to_owned(), edits })
}

/// Takes out the statements that speak of the eliminated predicates.
fn removals(snapshot: &Snapshot, problem: Problem<'_>) -> Option<Vec<Edit>> {
    let mut edits = Vec::new();
    for (file, statement) in Scope::at(snapshot, problem.unit.span.start).directives() {
        match statement.kind() {
            StatementKind::Eliminate | StatementKind::Solve | StatementKind::Witness => {
                problem.owns(Place { file, span: statement.span() }).then_some(())?;
                edits.push(insert::removal(&snapshot.document, statement));
            }
            StatementKind::Circumscribe => return None,
            _ => {}
        }
    }
    Some(edits)
}

fn rewrite(statement: Placed<'_>, store: &Store, mut formula: Formula) -> Option<Vec<Edit>> {
    let old = statement.formula()?;
    if statement.is_tptp() {
        // What was a clause need not be one now.
        let start = statement.span().start;
        let form = Edit { span: Span::new(start, start + "cnf".len()), text: "fof".to_owned() };
        return Some(vec![form, Edit { span: old.span(), text: Printer::new(store, Notation::Tptp).formula(formula) }]);
    }
    while let (Node::Forall(_, body), false) = (store.node(formula), old.kind() == Kind::Forall) {
        formula = body;
    }
    Some(vec![Edit { span: old.span(), text: Printer::new(store, Notation::Soqe).formula(formula) }])
}
