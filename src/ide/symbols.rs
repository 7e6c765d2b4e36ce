//! The outline of a document: problems, eliminated and defined predicates, and labelled formulas.

use super::page::clip;
use super::scope::Occurrence;
use super::tokens::NameKind;
use crate::syntax::{Document, Kind, Placed, Span, StatementKind};

#[derive(Debug)]
pub struct OutlineEntry {
    pub name: String,
    pub role: NameKind,
    pub span: Span,
    pub name_span: Span,
    pub children: Vec<OutlineEntry>,
}

pub fn outline(document: &Document) -> Vec<OutlineEntry> {
    let mut outline: Vec<OutlineEntry> = Vec::new();
    for statement in document.statements() {
        match outline.last_mut() {
            Some(problem) if problem.role == NameKind::Problem && statement.kind() != StatementKind::Problem => {
                problem.children.extend(declared(statement));
                if statement.kind() != StatementKind::Blank {
                    problem.span.end = statement.span().end;
                }
            }
            _ => outline.extend(declared(statement)),
        }
    }
    outline
}

fn declared(statement: Placed<'_>) -> impl Iterator<Item = OutlineEntry> {
    let heads = statement.root().children().map(|node| match node.kind() {
        Kind::Equation => node.children().next().unwrap_or(node),
        _ => node,
    });
    heads.filter(move |&node| Occurrence { file: 0, statement, node }.is_declaration()).filter_map(move |node| {
        let (role, span) = match (node.kind(), statement.kind()) {
            (Kind::Label, StatementKind::Problem) => (NameKind::Problem, statement.span()),
            (Kind::Label, StatementKind::Include) => return None,
            (Kind::Label, _) => (NameKind::Label, statement.span()),
            (Kind::Defined, _) => (NameKind::Predicate, node.parent()?.span()),
            _ => (NameKind::Eliminated, node.span()),
        };
        // Clients refuse a blank name.
        let name = if node.name().trim().is_empty() { node.spelling().into() } else { node.name() };
        Some(OutlineEntry {
            name: clip(&name, 200).into(),
            role,
            span,
            name_span: node.name_span(),
            children: Vec::new(),
        })
    })
}

/// The symbols whose names match a query, each with the name of its problem.
pub fn search(document: &Document, query: &str) -> Vec<(OutlineEntry, Option<String>)> {
    let mut found = Vec::new();
    for mut symbol in outline(document) {
        let (children, name) = (std::mem::take(&mut symbol.children), symbol.name.clone());
        found.push((symbol, None));
        found.extend(children.into_iter().map(|child| (child, Some(name.clone()))));
    }
    found.retain(|(symbol, _)| matches(&symbol.name, query));
    found
}

/// Whether the letters of `query` come in `name` in their order, whatever their case.
pub fn matches(name: &str, query: &str) -> bool {
    let mut letters = name.chars().flat_map(char::to_lowercase);
    query.chars().flat_map(char::to_lowercase).all(|wanted| letters.any(|letter| letter == wanted))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::{Fixture, check, lines};

    fn show(fixture: &Fixture) -> String {
        let line = |(it, problem): (OutlineEntry, Option<String>)| {
            format!("{:?} {} in {problem:?}: {:?}", it.role, it.name, fixture.show_span(it.span))
        };
        lines(search(&fixture.snapshot.document, "").into_iter().map(line))
    }

    #[test]
    fn problems_hold_their_declarations() {
        check(
            "let D(u) := P(u).\nproblem p.\neliminate X, Y.\nstep: X | Y.\nwitness X := true.\n% End.",
            show,
            expect![[r#"
                Predicate D in None: "1:D(u) := P(u)"
                Problem p in None: "2:problem p.\neliminate X, Y.\nstep: X | Y.\nwitness X := true."
                Eliminated X in Some("p"): "3:X"
                Eliminated Y in Some("p"): "3:Y"
                Label step in Some("p"): "4:step: X | Y."
            "#]],
        );
        check(
            "//- main.p\ninclude('a.ax', [two]).\ncnf(one, axiom, p).\n% wscan: eliminate p.",
            show,
            expect![[r#"
            Label one in None: "2:cnf(one, axiom, p)."
            Eliminated p in None: "3:p"
        "#]],
        );
    }

    #[test]
    fn a_query_matches_letters_in_order() {
        check(
            "first_step: P. second: P. FastSet: P.",
            |it| lines(search(&it.snapshot.document, "fst").into_iter().map(|found| found.0.name)),
            expect![[r#"
                first_step
                FastSet
            "#]],
        );
    }
}
