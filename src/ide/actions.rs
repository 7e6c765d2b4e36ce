//! Quick fixes, and edits that put an answer to use.

use super::diagnostics::{self, LinkedDiagnostic};
use super::insert::{new_definitions, witness_definitions};
use super::scope::VisibleNames;
use super::snapshot::{OpenProblem, Snapshot};
use super::{answer, forgetting, insert, substitute};
use crate::eliminate::{Answer, Claim};
use crate::render::{Notation, Printer};
use crate::syntax::{Edit, Fix, Kind, Span, StatementKind, SyntaxNode, code, spell};

const MOST_DIAGNOSTICS: usize = 20;

#[derive(Debug)]
pub struct Action {
    pub fix: Fix,
    /// What a quick fix is for. Other actions have none.
    pub diagnostic: Option<LinkedDiagnostic>,
    /// It is the likeliest fix for its diagnostic.
    pub is_preferred: bool,
}

pub fn actions(snapshot: &Snapshot, range: Span) -> Vec<Action> {
    let Some(problem) = snapshot.problem_at(range.start) else { return Vec::new() };
    let mut rewrites = vec![eliminate(snapshot, problem, range.start)];
    if let Some(answer) = problem.state.answer() {
        rewrites.push(insert_result(snapshot, problem, answer));
        rewrites.push(insert_witness(snapshot, problem, answer));
        rewrites.push(substitute::substitute(snapshot, problem, answer));
    }
    let rewrites = rewrites.into_iter().flatten().map(|fix| Action { fix, diagnostic: None, is_preferred: false });
    quick_fixes(snapshot, problem, range).into_iter().chain(rewrites).collect()
}

fn quick_fixes(snapshot: &Snapshot, problem: OpenProblem<'_>, range: Span) -> Vec<Action> {
    let meets = |span: Span| span.start <= range.end && range.start <= span.end;
    let findings = snapshot.analysis.findings.iter().filter(|it| it.file == 0 && meets(it.diagnostic.span));
    let findings = findings.take(MOST_DIAGNOSTICS).map(|finding| diagnostics::of_finding(snapshot, finding));
    let answers = diagnostics::of_problem(snapshot, problem, false).into_iter().filter(|it| meets(it.found.span));
    let mut actions: Vec<Action> = Vec::new();
    for diagnostic in findings.chain(answers) {
        for (position, fix) in diagnostic.found.fixes.iter().enumerate() {
            if actions.iter().all(|action| action.fix != *fix) {
                let diagnostic = Some(diagnostic.clone());
                actions.push(Action { fix: fix.clone(), diagnostic, is_preferred: position == 0 });
            }
        }
    }
    actions
}

fn eliminate(snapshot: &Snapshot, problem: OpenProblem<'_>, offset: usize) -> Option<Fix> {
    let name = forgetting::wanted(snapshot, offset)?.predicate;
    let scope = VisibleNames::at(snapshot, offset);
    if scope.occurrences(&name).any(|occurrence| occurrence.statement.kind() == StatementKind::Assume) {
        return None;
    }
    let is_list = |kind| matches!(kind, StatementKind::Eliminate | StatementKind::Solve);
    let list = scope.own().directives().filter(|it| is_list(it.kind()) && problem.unit.span.touches(it.span().start));
    let edit = if scope.has_keep() {
        let kept = scope.occurrences(&name).find(|it| it.statement.kind() == StatementKind::Keep);
        unlist(kept.filter(|kept| problem.owns(kept.place()))?.node)?
    } else if let Some(last) = list.last().and_then(|list| list.root().children().last()) {
        Edit { span: Span::at(last.span().end), text: format!(", {}", spell(&name, true)) }
    } else {
        insert::at_head(snapshot, problem, &[format!("eliminate {}.", spell(&name, true))])?
    };
    Some(Fix { title: format!("Eliminate {}", code(&name)), edits: vec![edit] })
}

/// Takes a name and one comma out of a list that has others.
fn unlist(node: SyntaxNode<'_>) -> Option<Edit> {
    let list: Vec<SyntaxNode<'_>> =
        node.parent()?.children().filter(|it| matches!(it.kind(), Kind::Declared | Kind::Atom)).collect();
    let span = match list.iter().position(|other| *other == node)? {
        0 => Span::new(node.span().start, list.get(1)?.span().start),
        position => Span::new(list[position - 1].span().end, node.span().end),
    };
    Some(Edit { span, text: String::new() })
}

fn insert_result(snapshot: &Snapshot, problem: OpenProblem<'_>, answer: &Answer) -> Option<Fix> {
    let is_stated = answer.problem.claims.iter().any(|claim| matches!(claim, Claim::Expect(_)));
    let result = answer.result.filter(|_| !is_stated && answer.result_choices.is_empty())?;
    let mut statements = new_definitions(answer, &[result])?;
    statements.push(format!("expect {}.", Printer::new(&answer.problem.store, Notation::Soqe).formula(result)));
    let edits = vec![insert::at_end(snapshot, problem, &statements)?];
    Some(Fix { title: "Insert the result as `expect`".to_owned(), edits })
}

fn insert_witness(snapshot: &Snapshot, problem: OpenProblem<'_>, answer: &Answer) -> Option<Fix> {
    let is_stated = answer.problem.claims.iter().any(|claim| matches!(claim, Claim::Witness(_)));
    let mut statements = witness_definitions(answer).filter(|_| !is_stated)?;
    let printer = Printer::new(&answer.problem.store, Notation::Soqe);
    statements.extend(answer::witnesses_of(answer).iter().map(|it| format!("witness {}.", printer.equation(it))));
    let edits = vec![insert::at_end(snapshot, problem, &statements)?];
    Some(Fix { title: "Insert the witness".to_owned(), edits })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::{COLOURS, Fixture, check, lines};

    /// The text after the action whose title starts so.
    fn after(title: &'static str) -> impl Fn(&Fixture) -> String {
        move |fixture| {
            let found = actions(&fixture.snapshot, Span::at(fixture.cursor))
                .into_iter()
                .find(|it| it.fix.title.starts_with(title));
            found.map_or("not offered".to_owned(), |action| fixture.edited(0, action.fix.edits))
        }
    }

    fn show(fixture: &Fixture) -> String {
        lines(actions(&fixture.snapshot, Span::at(fixture.cursor)).into_iter().map(|action| action.fix.title))
    }

    #[test]
    fn what_is_offered() {
        check(
            "eliminate X.\nX(a).\n~X(u) | $0B(u).",
            show,
            expect![[r#"
                Eliminate `B`
                Insert the result as `expect`
                Insert the witness
                Substitute the witness into the clauses
            "#]],
        );
        check(
            "eliminate X.\n$0X(a).\nexpect true.\nwitness X(u) := true.",
            show,
            expect![[r#"
                Substitute the witness into the clauses
            "#]],
        );
        check(
            "P(a) $0&& Q(a).",
            show,
            expect![[r#"
            Replace with `&`
        "#]],
        );
    }

    #[test]
    fn a_lint_has_its_fix() {
        check(
            "P(a) $0&& Q(a).",
            after("Replace"),
            expect![[r#"
            P(a) & Q(a).
        "#]],
        );
    }

    #[test]
    fn eliminate_a_predicate() {
        check(
            "eliminate X.\nX(a) | $0B(a).",
            after("Eliminate"),
            expect![[r#"
            eliminate X, B.
            X(a) | B(a).
        "#]],
        );
        check(
            "% About it.\n$0B(a).",
            after("Eliminate"),
            expect![[r#"
            % About it.
            eliminate B.
            B(a).
        "#]],
        );
        check(
            "problem p. % Its name.\n$0B(a).",
            after("Eliminate"),
            expect![[r#"
            problem p. % Its name.
            eliminate B.
            B(a).
        "#]],
        );
        check(
            "keep A, B.\nA | $0B | X.",
            after("Eliminate"),
            expect![[r#"
            keep A.
            A | B | X.
        "#]],
        );
        check(
            "keep A, B.\n$0A | B | X.",
            after("Eliminate"),
            expect![[r#"
            keep B.
            A | B | X.
        "#]],
        );
        check(
            "//- main.p\ncnf(one, axiom, $0p(a)).",
            after("Eliminate"),
            expect![[r#"
            % wscan: eliminate p.
            cnf(one, axiom, p(a)).
        "#]],
        );
        check(
            "assume B(b).\n$0B(a).",
            after("Eliminate"),
            expect![[r#"
            not offered
        "#]],
        );
    }

    #[test]
    fn insert_the_answer() {
        check(
            "problem p.\neliminate X.\nX(a). ~X(b). % Two.\n\nproblem q.",
            after("Insert the result"),
            expect![[r#"
                problem p.
                eliminate X.
                X(a). ~X(b). % Two.
                expect a != b.

                problem q.
            "#]],
        );
        check(
            "problem p. eliminate X. X(a). ~X(b). problem q.",
            after("Insert the witness"),
            expect![[r#"
                problem p. eliminate X. X(a). ~X(b). witness X(u) := u = a. problem q.
            "#]],
        );
        check(
            "//- main.p\n% wscan: eliminate p.\ncnf(one, axiom, p(a)). cnf(two, axiom, ~p(U) | q(U)). /* End. */",
            after("Insert the result"),
            expect![[r#"
                % wscan: eliminate p.
                cnf(one, axiom, p(a)). cnf(two, axiom, ~p(U) | q(U)).
                % wscan: expect q(a).
                 /* End. */
            "#]],
        );
    }

    #[test]
    fn raise_a_limit() {
        check(
            &COLOURS.replace("~E", "$0~E"),
            after("Raise"),
            expect![[r#"
                eliminate X.
                set step_limit = 80.
                ~E(u, v) | X(u) | X(v).
                ~E(u, v) | ~X(u) | ~X(v).
            "#]],
        );
        check(
            &format!(
                "set step_limit = 20.\nproblem p.\n{}",
                COLOURS.replace("set step_limit = 20.\n", "").replace("~E", "$0~E")
            ),
            after("Raise"),
            expect![[r#"
                set step_limit = 20.
                problem p.
                eliminate X.
                ~E(u, v) | X(u) | X(v).
                ~E(u, v) | ~X(u) | ~X(v).
                set step_limit = 80.
            "#]],
        );
    }

    #[test]
    fn what_is_inserted_reads_back_and_is_not_refuted() {
        let reachability = "eliminate X.\nset step_limit = 50.\nX(a).\n~X(u) | ~B(u, v) | X(v).\n~X(c).";
        for text in ["keep B.\nX(a). ~X(u) | Y(u, u). ~Y(u, v) | B(v).", "exists X: X(a) & ~X(b).", reachability] {
            for title in ["Insert the result", "Insert the witness"] {
                let edited = Fixture::new(&after(title)(&Fixture::new(text))).snapshot;
                let verdicts = &edited.states[0].0.answer().unwrap_or_else(|| panic!("{text}: {title}")).claims;
                assert!(
                    matches!(verdicts[..], [crate::prove::Verdict::Proved | crate::prove::Verdict::Unknown]),
                    "{text}"
                );
            }
        }
    }
}
