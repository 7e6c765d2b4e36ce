//! Renames a symbol or a variable, and refuses if a formula would change its meaning.

use super::references::{Shared, is_nominal, occurrences};
use super::scope::{Occurrence, VisibleNames};
use super::snapshot::Snapshot;
use super::words::spell_in;
use crate::syntax::{Document, Edit, Kind, Language, Placed, Span, StatementKind, SyntaxNode, code};

const NOTHING: &str = "There is nothing to rename here.";

/// The name that a rename at this place would change.
pub fn prepare(document: &Document, offset: usize) -> Option<Span> {
    let (_, node) = document.name_at(offset)?;
    (node.kind() != Kind::Distinct && (node.is_symbol() || node.binder().is_some() || node.kind() == Kind::Nominal))
        .then(|| node.name_span())
}

/// The edits, each with its file, or a message that says why not.
pub fn rename(snapshot: &Snapshot, offset: usize, typed: &str) -> Result<Vec<(usize, Edit)>, String> {
    let (scope, found) = occurrences(snapshot, offset);
    prepare(&snapshot.document, offset).ok_or(NOTHING)?;
    edits(snapshot, &scope, &found, typed)
}

/// As [`rename`], for a document that shares the symbol with another through an included file.
pub fn rename_shared(snapshot: &Snapshot, name: &Shared, typed: &str) -> Result<Vec<(usize, Edit)>, String> {
    let scope = VisibleNames::whole(snapshot);
    edits(snapshot, &scope, &name.occurrences(&scope), typed)
}

fn edits(
    snapshot: &Snapshot,
    scope: &VisibleNames<'_>,
    found: &[Occurrence<'_>],
    typed: &str,
) -> Result<Vec<(usize, Edit)>, String> {
    let first = found.first().ok_or(NOTHING)?;
    let name = read(typed.trim()).ok_or("That is not a name. Put it in single quotes to make it one.")?;
    if found.iter().any(|it| snapshot.file(it.file).is_translated()) {
        return Err(format!("{} has its name from the ontology that is included.", code(&first.node.name())));
    }
    let is_symbol = found.iter().all(|occurrence| occurrence.node.is_symbol());
    if name != first.node.name() && found.iter().any(|it| it.node.is_symbol()) {
        check_symbol(scope, &first.node.name(), &name)?;
    }
    let is_letter = matches!(first.node.kind(), Kind::Letter | Kind::Nominal) && name != first.node.name();
    if is_letter
        && (scope.is_nominal(&name) || (is_nominal(scope, first.node) && scope.letters(&name).next().is_some()))
    {
        return Err(format!("The name {} is taken.", code(&name)));
    }
    if is_symbol && is_in_unread_text(snapshot, &first.node.name()) {
        return Err(format!("{} also stands after a syntax error. Mend that first.", code(&first.node.name())));
    }
    let mut edits = Vec::new();
    for group in found.chunk_by(|a, b| a.file == b.file && a.statement.start == b.statement.start) {
        let edit = |it: &Occurrence<'_>| Edit {
            span: it.node.name_span(),
            text: if is_symbol { spelling(&name, it.statement, it.node) } else { typed.trim().to_owned() },
        };
        let own: Vec<Edit> = group.iter().map(edit).collect();
        if !keeps_shape(group[0].statement, &own) {
            let statement = code(group[0].statement.root().text());
            return Err(format!("With the name {}, {statement} would mean something else.", code(&name)));
        }
        edits.extend(own.into_iter().map(|edit| (group[0].file, edit)));
    }
    Ok(edits)
}

/// The name that the user means, who may have put it in quotes.
fn read(typed: &str) -> Option<String> {
    let document = Document::new(Language::Soqe, &format!("P({typed})."));
    let (statement, node) = document.name_at(2)?;
    let is_whole = node.spelling() == typed && !statement.has_errors();
    let is_word = !typed.is_empty() && typed.chars().all(char::is_alphanumeric);
    if is_whole { Some(node.name().into()) } else { is_word.then(|| typed.to_owned()) }
}

fn check_symbol(scope: &VisibleNames<'_>, old: &str, new: &str) -> Result<(), String> {
    if scope.usage(new).is_some() {
        return Err(format!("The name {} is taken.", code(new)));
    }
    let mut modal = scope.directives().filter(|(_, statement)| statement.kind() == StatementKind::Modal);
    if modal.any(|(_, statement)| statement.nodes().any(|node| node.relation().is_some_and(|it| it == old))) {
        return Err(format!("{} is the relation of a modal operator, and has its name from that.", code(old)));
    }
    Ok(())
}

fn is_in_unread_text(snapshot: &Snapshot, name: &str) -> bool {
    let statements = snapshot.analysis.files.iter().flat_map(|file| file.document.statements());
    let mut nodes = statements.filter(|statement| statement.has_errors()).flat_map(Placed::nodes);
    nodes.any(|node| node.kind() == Kind::Stray && node.name() == name)
}

/// How a symbol is written in place of `node`.
fn spelling(name: &str, statement: Placed<'_>, node: SyntaxNode<'_>) -> String {
    let has_arguments = !matches!(node.kind(), Kind::Declared | Kind::Varied) && node.arity() != Some(0);
    spell_in(statement.is_tptp(), name, !has_arguments)
}

/// Whether the statement, edited and read again, has the same tree and binds each name at the same place.
fn keeps_shape(statement: Placed<'_>, edits: &[Edit]) -> bool {
    let (mut text, mut end) = (String::new(), statement.span().start);
    for edit in edits {
        text.extend([statement.text(Span::new(end, edit.span.start)), &edit.text]);
        end = edit.span.end;
    }
    text += statement.text(Span::new(end, statement.span().end));
    let language = if statement.is_tptp() { Language::Tptp } else { Language::Soqe };
    let shape = |node: SyntaxNode<'_>| (node.kind(), node.binder().map(SyntaxNode::index));
    Document::new(language, &text).statements().next().is_some_and(|edited| {
        (statement.has_errors() || !edited.has_errors()) && edited.nodes().map(shape).eq(statement.nodes().map(shape))
    })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::{Fixture, check, lines};

    fn to(name: &'static str) -> impl Fn(&Fixture) -> String {
        move |fixture| match rename(&fixture.snapshot, fixture.cursor, name) {
            Ok(edits) => lines((0..fixture.snapshot.analysis.files.len()).map(|file| {
                let own = edits.iter().filter(|edit| edit.0 == file).map(|edit| edit.1.clone());
                fixture.edited(file, own.collect()).trim_end().to_owned()
            })),
            Err(reason) => reason,
        }
    }

    #[test]
    fn symbols_and_variables() {
        check(
            "eliminate X/1. $0X(a). ~X(u) | (exists X: X).",
            to("Seen"),
            expect![[r#"
            eliminate Seen/1. Seen(a). ~Seen(u) | (exists X: X).
        "#]],
        );
        check(
            "P($0u) | Q(u). P(u).",
            to("v1"),
            expect![[r#"
            P(v1) | Q(v1). P(u).
        "#]],
        );
        check(
            "forall x: P($0x).",
            to("node"),
            expect![[r#"
            forall node: P(node).
        "#]],
        );
    }

    #[test]
    fn a_name_is_spelled_as_each_language_needs() {
        check(
            "P($0a, f(a)).",
            to("u"),
            expect![[r#"
            P('u', f('u')).
        "#]],
        );
        check(
            "$0P(a).",
            to("'two words'"),
            expect![[r#"
            'two words'(a).
        "#]],
        );
        check(
            "//- main.p\n% wscan: eliminate p.\ninclude('part.ax').\ncnf(one, axiom, $0p(a)).\n//- part.ax\ncnf(two, axiom, ~p(b)).",
            to("Big"),
            expect![[r#"
                % wscan: eliminate Big.
                include('part.ax').
                cnf(one, axiom, 'Big'(a)).
                cnf(two, axiom, ~'Big'(b)).
            "#]],
        );
    }

    #[test]
    fn a_change_of_meaning_is_refused() {
        check(
            "$0P(a). Q ) P(b).",
            to("R"),
            expect![[r#"
            `P` also stands after a syntax error. Mend that first.
        "#]],
        );
        check(
            "$0P(a). Q(a).",
            to("Q"),
            expect![[r#"
            The name `Q` is taken.
        "#]],
        );
        check(
            "P($0u, v).",
            to("v"),
            expect![[r#"
            With the name `v`, `P(u, v).` would mean something else.
        "#]],
        );
        check(
            "P($0u).",
            to("c"),
            expect![[r#"
            With the name `c`, `P(u).` would mean something else.
        "#]],
        );
        check(
            "forall node: P(node, $0a).",
            to("node"),
            expect![[r#"
            With the name `node`, `forall node: P(node, a).` would mean something else.
        "#]],
        );
        check(
            "exists X: $0X(a) & Y(a).",
            to("Y"),
            expect![[r#"
            With the name `Y`, `exists X: X(a) & Y(a).` would mean something else.
        "#]],
        );
        check(
            "modal []p -> p. expect $0R(u, u).",
            to("S"),
            expect![[r#"
            `R` is the relation of a modal operator, and has its name from that.
        "#]],
        );
        check(
            "//- main.p\ncnf(one, axiom, p($0U)).",
            to("u"),
            expect![[r#"
            With the name `u`, `cnf(one, axiom, p(U)).` would mean something else.
        "#]],
        );
    }

    #[test]
    fn a_nominal_is_one_name_in_all_axioms() {
        let text = "nominal i. modal $0i -> <>p. modal ~<>i.";
        assert_eq!(to("j")(&Fixture::new(text)), "nominal j. modal j -> <>p. modal ~<>j.\n");
        assert_eq!(to("p")(&Fixture::new(text)), "The name `p` is taken.");
        assert_eq!(to("i")(&Fixture::new("nominal i. modal []$0p -> p.")), "The name `i` is taken.");
    }

    #[test]
    fn what_is_no_name_is_refused() {
        check(
            "$0P(a).",
            to("a b"),
            expect![[r#"
                That is not a name. Put it in single quotes to make it one.
            "#]],
        );
        check(
            "$0P(a).",
            to("Q). R(b"),
            expect![[r#"
                That is not a name. Put it in single quotes to make it one.
            "#]],
        );
        check(
            "$0P(a).",
            to(""),
            expect![[r#"
                That is not a name. Put it in single quotes to make it one.
            "#]],
        );
        check(
            "P(a) $0| Q.",
            to("R"),
            expect![[r#"
            There is nothing to rename here.
        "#]],
        );
    }
}
