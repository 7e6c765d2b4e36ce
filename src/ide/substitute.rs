//! The action that writes the witnesses into the formulas, which leaves a first-order problem.

use super::insert::{MOST_SYMBOLS, witness_definitions};
use super::scope::VisibleNames;
use super::snapshot::{OpenProblem, Snapshot};
use super::{answer, insert};
use crate::eliminate::Answer;
use crate::logic::{Formula, Node, Store, Symbol};
use crate::problem::FileSpan;
use crate::render::{Notation, Printer, tptp};
use crate::syntax::{Edit, Fix, Kind, Placed, Span, StatementKind};

/// `None` if the change would reach into the preamble or another file, which other problems may share.
pub fn substitute(snapshot: &Snapshot, problem: OpenProblem<'_>, answer: &Answer) -> Option<Fix> {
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
            edits.extend(rewrite(statement, &store, &given.distinct, substituted)?);
        }
    }
    edits.sort_by_key(|edit| edit.span);
    Some(Fix { title: "Substitute the witness into the clauses".to_owned(), edits })
}

/// Takes out the statements that speak of the eliminated predicates.
fn removals(snapshot: &Snapshot, problem: OpenProblem<'_>) -> Option<Vec<Edit>> {
    let mut edits = Vec::new();
    for (file, statement) in VisibleNames::at(snapshot, problem.unit.span.start).directives() {
        match statement.kind() {
            StatementKind::Eliminate if statement.root().has(Kind::Atom) => return None,
            StatementKind::Eliminate | StatementKind::Solve | StatementKind::Witness => {
                problem.owns(FileSpan { file, span: statement.span() }).then_some(())?;
                edits.push(insert::removal(&snapshot.document, statement));
            }
            kind if kind == StatementKind::Circumscribe || kind.is_question() => return None,
            _ => {}
        }
    }
    Some(edits)
}

fn rewrite(statement: Placed<'_>, store: &Store, distinct: &[Vec<Symbol>], mut formula: Formula) -> Option<Vec<Edit>> {
    let old = statement.formula()?;
    if statement.is_tptp() {
        ["cnf", "fof"].iter().any(|form| statement.root().text().starts_with(form)).then_some(())?;
        // What was a clause need not be one now.
        let start = statement.span().start;
        let form = Edit { span: Span::new(start, start + "cnf".len()), text: "fof".to_owned() };
        return Some(vec![form, Edit { span: old.span(), text: tptp::formula(store, distinct, formula) }]);
    }
    while let (Node::Forall(_, body), false) = (store.node(formula), old.kind() == Kind::Forall) {
        formula = body;
    }
    Some(vec![Edit { span: old.span(), text: Printer::new(store, Notation::Soqe).formula(formula) }])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::{Fixture, check};

    fn show(fixture: &Fixture) -> String {
        let problem = fixture.snapshot.problem_at(fixture.cursor).unwrap();
        let Some(fix) = substitute(&fixture.snapshot, problem, problem.state.answer().unwrap()) else {
            return "not offered".to_owned();
        };
        let text = fixture.edited(0, fix.edits);
        let name = fixture.snapshot.analysis.files[0].path.as_ref().unwrap().file_name().unwrap().display();
        assert_eq!(Fixture::new(&format!("//- {name}\n{text}")).snapshot.analysis.findings, []);
        text
    }

    #[test]
    fn only_the_formulas_with_the_predicate_change() {
        check(
            "eliminate X.\nfact: X(a). % Stays.\nC(u)|C(v).\n~X(u) | B(u).\nforall x: X(x) -> D(x).\nwitness X(u) := u = a.",
            show,
            expect![[r#"
                fact: a = a. % Stays.
                C(u)|C(v).
                u != a | B(u).
                forall x: x = a -> D(x).
            "#]],
        );
    }

    #[test]
    fn a_tptp_clause_becomes_a_formula() {
        check(
            "//- main.p\n% wscan: eliminate p.\ncnf(one, axiom, p(a)).\ncnf(two, axiom, ~p(U) | q(U) | r(U)).",
            show,
            expect![[r#"
                fof(one, axiom, a = a).
                fof(two, axiom, ! [U] : (U != a | q(U) | r(U))).
            "#]],
        );
    }

    #[test]
    fn what_other_problems_may_share_is_left_alone() {
        check(
            "X(a).\nproblem p.\neliminate X.\n~X(b).",
            show,
            expect![[r#"
            not offered
        "#]],
        );
        check(
            "eliminate X.\ninclude \"part.soqe\".\n~X(b).\n//- part.soqe\nX(a).",
            show,
            expect![[r#"
            not offered
        "#]],
        );
    }

    #[test]
    fn a_fixpoint_brings_its_definition() {
        let text = show(&Fixture::new("eliminate X.\nset step_limit = 50.\nX(a).\n~X(u) | ~B(u, v) | X(v).\n~X(c)."));
        assert!(text.starts_with("least ") || text.starts_with("greatest "), "{text}");
    }
}
