//! Where a name is introduced, and where it is used.

use super::links;
use super::scope::{Occurrence, VisibleNames};
use super::snapshot::Snapshot;
use crate::problem::FileSpan;
use crate::syntax::{Kind, Placed, Span, StatementKind, SyntaxNode};

#[derive(Debug)]
pub struct Reference {
    pub place: FileSpan,
    pub is_declaration: bool,
}

/// The binder, the definition or the `eliminate` of a name, or else its first use; or the file of an include.
pub fn definition(snapshot: &Snapshot, offset: usize) -> Option<FileSpan> {
    if let Some((_, file)) = links::links(snapshot).find(|(span, _)| span.touches(offset)) {
        return Some(FileSpan { file, span: Span::at(0) });
    }
    let found = in_scope(&VisibleNames::at(snapshot, offset), snapshot.document.name_at(offset)?);
    found.iter().find(|occurrence| occurrence.is_declaration()).or(found.first()).map(|it| it.place())
}

pub fn references(snapshot: &Snapshot, offset: usize) -> Vec<Reference> {
    occurrences(snapshot, offset).1.into_iter().map(Reference::from).collect()
}

/// A name that is not bound, and so may stand in several files: a symbol or a nominal.
pub struct Shared {
    name: String,
    is_nominal: bool,
}

impl Shared {
    pub fn at(snapshot: &Snapshot, offset: usize) -> Option<Self> {
        let (_, node) = snapshot.document.name_at(offset)?;
        let is_nominal = is_nominal(&VisibleNames::at(snapshot, offset), node);
        (is_nominal || node.is_symbol()).then(|| Self { name: node.name().into(), is_nominal })
    }

    pub(super) fn occurrences<'a>(&self, scope: &VisibleNames<'a>) -> Vec<Occurrence<'a>> {
        if self.is_nominal { scope.letters(&self.name).collect() } else { scope.occurrences(&self.name).collect() }
    }

    /// Its uses in a document and in all that it includes.
    pub fn references(&self, snapshot: &Snapshot) -> Vec<Reference> {
        self.occurrences(&VisibleNames::whole(snapshot)).into_iter().map(Reference::from).collect()
    }
}

pub(super) fn is_nominal(scope: &VisibleNames<'_>, node: SyntaxNode<'_>) -> bool {
    matches!(node.kind(), Kind::Letter | Kind::Nominal) && scope.is_nominal(&node.name())
}

impl From<Occurrence<'_>> for Reference {
    fn from(occurrence: Occurrence<'_>) -> Self {
        Self { place: occurrence.place(), is_declaration: occurrence.is_declaration() }
    }
}

/// All that has the name under the cursor and means the same, with the scope that was searched. A symbol of the
/// preamble or of an included file is the same in every problem.
pub(super) fn occurrences(snapshot: &Snapshot, offset: usize) -> (VisibleNames<'_>, Vec<Occurrence<'_>>) {
    let scope = VisibleNames::at(snapshot, offset);
    let Some(name) = snapshot.document.name_at(offset) else { return (scope, Vec::new()) };
    let (found, own) = (in_scope(&scope, name), scope.own().span());
    let is_shared = |it: &Occurrence<'_>| {
        (it.node.is_symbol() || is_nominal(&scope, it.node)) && (it.file != 0 || !own.touches(it.place().span.start))
    };
    if found.iter().any(is_shared) {
        let whole = VisibleNames::whole(snapshot);
        let found = in_scope(&whole, name);
        return (whole, found);
    }
    (scope, found)
}

fn in_scope<'a>(scope: &VisibleNames<'a>, (statement, node): (Placed<'a>, SyntaxNode<'a>)) -> Vec<Occurrence<'a>> {
    let name = node.name();
    let symbols: Vec<Occurrence<'a>> = match node.kind() {
        Kind::Variable | Kind::Binder => return node.binder().map_or(Vec::new(), |it| bound_by(statement, it)),
        _ if is_nominal(scope, node) => return scope.letters(&name).collect(),
        _ if node.is_symbol() || node.binder().is_some() => scope.occurrences(&name).collect(),
        _ => return Vec::new(),
    };
    // A `witness` for a name that is no symbol of the problem speaks of a bound predicate.
    let is_claim =
        |it: &Occurrence<'_>| it.node.kind() == Kind::Defined && it.statement.kind() == StatementKind::Witness;
    let only_claims = symbols.iter().all(is_claim);
    let outermost = || {
        let nodes = scope.own().own_statements().flat_map(|placed| placed.nodes().map(move |node| (placed, node)));
        nodes.filter(|(_, it)| matches!(it.kind(), Kind::PredicateBinder | Kind::Letter)).find(|it| it.1.name() == name)
    };
    let claimed = (only_claims && !symbols.is_empty()).then(outermost).flatten();
    match (node.binder(), claimed) {
        (Some(binder), _) if claimed.is_none_or(|(_, claimed)| claimed != binder) => bound_by(statement, binder),
        (_, Some((statement, binder))) => [bound_by(statement, binder), symbols].concat(),
        _ => symbols,
    }
}

fn bound_by<'a>(statement: Placed<'a>, binder: SyntaxNode<'a>) -> Vec<Occurrence<'a>> {
    let bound = statement.nodes().filter(|node| node.binder() == Some(binder));
    bound.map(|node| Occurrence { file: 0, statement, node }).collect()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::{Fixture, check};

    fn show(fixture: &Fixture) -> String {
        let home = definition(&fixture.snapshot, fixture.cursor);
        let mark =
            |it: &Reference| format!("{}{}", fixture.show(it.place), if Some(it.place) == home { "*" } else { "" });
        references(&fixture.snapshot, fixture.cursor).iter().map(mark).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn a_symbol_belongs_to_its_problem() {
        check(
            "problem p.\nX(a).\neliminate X.\n~$0X(b).\nproblem q.\nX(c).",
            show,
            expect![[r#"
            2:X 3:X* 4:X
        "#]],
        );
    }

    #[test]
    fn a_symbol_of_the_preamble_belongs_to_all() {
        check(
            "B(a).\nproblem p.\n$0B(b).\nproblem q.\nB(c).",
            show,
            expect![[r#"
            1:B* 3:B 5:B
        "#]],
        );
    }

    #[test]
    fn local_names_end_with_their_scope() {
        check(
            "P(u) |\n(forall u:\nQ($0u)) |\nR(u).\nP(u).",
            show,
            expect![[r#"
            2:u* 3:u
        "#]],
        );
        check(
            "X(a).\nexists X:\n$0X(b).",
            show,
            expect![[r#"
            2:X* 3:X
        "#]],
        );
    }

    #[test]
    fn a_witness_claim_names_a_bound_predicate() {
        check(
            "modal []$0p\n-> p.\nwitness p(u) := true.",
            show,
            expect![[r#"
            1:p* 2:p 3:p
        "#]],
        );
        check(
            "exists X:\nX(a).\nwitness $0X(u) := true.",
            show,
            expect![[r#"
            1:X* 2:X 3:X
        "#]],
        );
    }

    #[test]
    fn included_files_and_tptp() {
        check(
            "//- main.p\ninclude('part.ax').\nfof(one, axiom, $0p(a)).\n//- part.ax\ncnf(two, axiom, 'p'(b)).",
            show,
            expect![[r#"
                2:p* part.ax:1:'p'
            "#]],
        );
    }
}
