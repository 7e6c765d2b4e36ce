//! The statements that one eliminated predicate's witness depends on, as a small problem of their own.
//!
//! `∃X ∃Y (φ(X) ∧ ψ(Y))` has any witness of `∃X φ(X)` for `X`. So right after an edit a hover need not wait for the
//! analysis and the answer of the whole problem, which take time in proportion to the file. A slice is found through
//! the index of names, and there is none wherever this file cannot tell that it is whole and its problem sound.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use indexmap::IndexSet;

use super::scope::VisibleNames;
use super::snapshot::{Snapshot, WorkState};
use crate::problem::{Contents, LoadError, Loader, Overrides, Unit, analyze};
use crate::syntax::{Document, Kind, Language, Placed, Span, StatementKind, SyntaxNode};

/// Finding more takes longer than the whole problem's answer is likely to.
const MOST_STATEMENTS: usize = 1000;
const MOST_BYTES: usize = 100_000;
/// How many assumptions are looked at for a symbol that they share with the slice.
const MOST_ASSUMPTIONS: usize = 200;
/// How many statements may have changed since the last analysis.
const MOST_EDITED: usize = 50;

/// The slice of the eliminated predicate at this place, if its problem has no answer yet.
pub fn at(snapshot: &Snapshot, offset: usize) -> Option<Unit> {
    let (_, node) = snapshot.document.name_at(offset).filter(|(_, node)| node.is_symbol())?;
    let scope = VisibleNames::at(snapshot, offset);
    let may_be_sound = match snapshot.problem_at(offset) {
        Some(problem) => matches!(problem.state, WorkState::Working) && problem.current().is_none(),
        None => edits_look_sound(snapshot, &scope, offset),
    };
    if !may_be_sound || !scope.is_eliminated(scope.usage(&node.name())?) {
        return None;
    }
    let mut slice = LinkedStatements {
        snapshot,
        scope: &scope,
        members: BTreeMap::new(),
        bytes: 0,
        names: IndexSet::new(),
        links: IndexSet::new(),
    };
    slice.links.insert(node.name().into_owned());
    slice.follow_links()?;
    slice.add_directives()?;
    slice.unit()
}

/// Whether the statements that changed since the last analysis have no error, and all of its errors were in them.
fn edits_look_sound(snapshot: &Snapshot, scope: &VisibleNames<'_>, offset: usize) -> bool {
    let (old, new) = (&snapshot.analysis.files[0].document, &snapshot.document);
    let (was, is) = old.difference(new);
    let is_mended = |unit: &Unit| {
        let mut errors = snapshot.analysis.findings.iter().filter(|finding| finding.diagnostic.is_error());
        unit.error.is_none() || errors.all(|it| it.file == 0 && was.touches(it.diagnostic.span.start))
    };
    let within = |span: Span| move |it: &Placed<'_>| it.start >= span.start && it.extent().end <= span.end;
    let edited: Vec<_> = new.statements_in(is).filter(within(is)).take(MOST_EDITED + 1).collect();
    let is_formula = |it: Placed<'_>| matches!(it.kind(), StatementKind::Formula | StatementKind::Blank);
    let agrees = |statement: Placed<'_>, node: SyntaxNode<'_>| {
        let name = node.name();
        let elsewhere =
            |(_, it): &(usize, Placed<'_>)| it.formula().is_some() && !Arc::ptr_eq(it.statement, statement.statement);
        let mut nodes = scope.statements_near(&name).filter(elsewhere).flat_map(|(_, it)| it.nodes());
        nodes
            .find(|it| it.is_symbol() && it.name() == name)
            .is_none_or(|it| (it.kind(), it.arity()) == (node.kind(), node.arity()))
    };
    let is_sound = |&it: &Placed<'_>| {
        is_formula(it) && !it.has_errors() && it.nodes().filter(|node| node.is_symbol()).all(|node| agrees(it, node))
    };
    snapshot.analysis.units.get(new.section_at(offset).0).is_some_and(is_mended)
        && edited.len() <= MOST_EDITED
        && old.statements_in(was).filter(within(was)).take(MOST_EDITED + 1).all(|it| is_formula(it) || it.has_errors())
        && edited.iter().all(is_sound)
}

struct LinkedStatements<'a> {
    snapshot: &'a Snapshot,
    scope: &'a VisibleNames<'a>,
    /// By file and offset.
    members: BTreeMap<(usize, usize), Placed<'a>>,
    bytes: usize,
    /// Every symbol of the members.
    names: IndexSet<String>,
    /// The eliminated predicates, and the definitions that depend on them. Every use of these is a member.
    links: IndexSet<String>,
}

impl<'a> LinkedStatements<'a> {
    fn follow_links(&mut self) -> Option<()> {
        use StatementKind::*;
        let (scope, mut next) = (self.scope, 0);
        while let Some(name) = self.links.get_index(next).cloned() {
            next += 1;
            for (file, statement) in scope.statements_near(&name) {
                let asks_only =
                    matches!(statement.kind(), Eliminate | Solve | Keep | Expect | Witness | Conjecture | Type);
                if asks_only || !statement.nodes().any(|node| node.is_symbol() && node.name() == name) {
                    continue;
                }
                (statement.kind() == Formula || statement.kind().is_definition()).then_some(())?;
                self.links.extend(statement.nodes().filter(|it| it.kind() == Kind::Defined).map(|it| it.name().into()));
                self.add(file, statement)?;
            }
        }
        Some(())
    }

    /// Adds a statement, with the definitions that it uses.
    fn add(&mut self, file: usize, statement: Placed<'a>) -> Option<()> {
        if self.members.insert((file, statement.start), statement).is_some() {
            return Some(());
        }
        self.bytes += statement.span().range().len();
        (self.members.len() <= MOST_STATEMENTS && self.bytes <= MOST_BYTES && !statement.has_errors()).then_some(())?;
        for name in statement.nodes().filter(|it| it.is_symbol() && it.kind() != Kind::Function).map(SyntaxNode::name) {
            if !self.names.insert(name.to_string()) {
                continue;
            }
            let usage = self.scope.usage(&name)?;
            if self.scope.is_eliminated(usage) {
                self.links.insert(name.into_owned());
            } else if usage.defined {
                let definition = self.scope.occurrences(&name).find(|it| it.is_declaration())?;
                self.add(definition.file, definition.statement)?;
            }
        }
        self.names.extend(statement.nodes().filter(|it| it.kind() == Kind::Function).map(|it| it.name().into()));
        Some(())
    }

    /// Adds the settings and the assumptions nearby. Any other kind of statement may speak of the predicates unseen.
    fn add_directives(&mut self) -> Option<()> {
        use StatementKind::*;
        let mut assumptions = 0;
        for (file, statement) in self.scope.directives() {
            let is_wanted = match statement.kind() {
                Set | Distinct => true,
                // A ground atom that is forgotten.
                Eliminate if statement.root().text().contains('(') => return None,
                Assume => {
                    assumptions += 1;
                    let is_known = |node: SyntaxNode<'_>| node.is_symbol() && self.names.contains(&*node.name());
                    assumptions <= MOST_ASSUMPTIONS && statement.nodes().any(is_known)
                }
                Include if statement.nodes().any(|node| node.kind() == Kind::Label) => return None,
                Problem | Include | Eliminate | Solve | Keep | Expect | Witness | Conjecture | Let | Least
                | Greatest => false,
                _ => return None,
            };
            if is_wanted {
                self.members.insert((file, statement.start), statement);
            }
        }
        Some(())
    }

    fn unit(self) -> Option<Unit> {
        let (mut soqe, mut tptp) = (format!("include \"{TPTP_FILE}\".\n"), String::new());
        for (&(file, _), statement) in &self.members {
            let text = statement.root().text();
            // In a TPTP file, each line of a .soqe statement has its own comment mark.
            let is_in_comment = self.snapshot.file(file).language() == Language::Tptp && !statement.is_tptp();
            (!is_in_comment || !text.contains(['\n', '\r'])).then_some(())?;
            if statement.is_tptp() { &mut tptp } else { &mut soqe }.extend([text, "\n"]);
        }
        let is_eliminated = |name: &String| self.scope.usage(name).is_some_and(|it| self.scope.is_eliminated(it));
        let overrides = Overrides {
            eliminate: self.links.iter().filter(|it| is_eliminated(it)).cloned().collect(),
            ..Overrides::default()
        };
        let tptp = Only(Document::new(Language::Tptp, &tptp));
        analyze(Document::new(Language::Soqe, &soqe), None, &tptp, &overrides)
            .units
            .pop()
            .filter(|it| it.error.is_none())
    }
}

const TPTP_FILE: &str = "slice.p";

/// The one file that a slice includes.
struct Only(Document);

impl Loader for Only {
    fn load(&self, _: &Path) -> Result<Contents, LoadError> {
        Ok(self.0.clone().into())
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::{Fixture, check, lines};
    use crate::render::{Notation, Printer};

    fn formulas(snapshot: &Snapshot, offset: usize) -> String {
        let Some(unit) = at(snapshot, offset) else { return "none".to_owned() };
        let problem = unit.build().unwrap();
        let printer = Printer::new(&problem.store, Notation::Soqe);
        let all = problem.formulas.iter().chain(&problem.assumptions).map(|&formula| printer.formula(formula));
        format!("{:?}\n{}", Vec::from_iter(unit.eliminated()), lines(all))
    }

    fn show(fixture: &Fixture) -> String {
        formulas(&fixture.in_state(Some(WorkState::Working)), fixture.cursor)
    }

    #[test]
    fn it_has_all_that_eliminated_predicates_link() {
        check(
            "keep A, B.\n$0X(a). X(u) -> Y(u). Y(u) -> A(u). Z(b) | A(b). B(a).\nassume A(c). assume B(d).",
            show,
            expect![[r#"
                ["X", "Y"]
                X(a)
                forall u: X(u) -> Y(u)
                forall u: Y(u) -> A(u)
                A(c)
            "#]],
        );
        check(
            "eliminate $0X, Y.\nlet D(u) := X(u) | A(u). let E := D(b).\nX(a). ~E | Y. ~Y. A(c).",
            show,
            expect![[r#"
                ["X", "Y"]
                X(a)
                ~(X(b) | A(b)) | Y
                ~Y
            "#]],
        );
        check(
            "//- main.p\n% wscan: eliminate p.\ninclude('a.ax').\ncnf(one, axiom, $0p(a)).\n//- a.ax\ncnf(two, axiom, ~p(U) | q(U)). cnf(three, axiom, q(b)).",
            show,
            expect![[r#"
                ["p"]
                p(a)
                forall u: ~p(u) | q(u)
            "#]],
        );
    }

    #[test]
    fn there_is_none_where_a_statement_may_speak_of_it_unseen() {
        let selective = "//- main.p\n% wscan: eliminate $0p.\ninclude('a.ax', [one]).\n//- a.ax\ncnf(one, axiom, p). cnf(two, axiom, ~p).";
        for text in [
            "eliminate $0X.\nX(a) | P(a). circumscribe P.",
            selective,
            "eliminate $0X, P(a). X | P(a).",
            "eliminate X. X | $0A.",
        ] {
            assert_eq!(show(&Fixture::new(text)), "none", "{text}");
        }
    }

    #[test]
    fn before_the_analysis_it_is_of_the_new_text_unless_that_has_an_error() {
        let after = |old: &str, new: &str, others: &str| {
            let text = format!("eliminate X.\n{old}\nA(b). A(c). A(d). A(e). B(a).\n{others}");
            let mut snapshot = Fixture::new(&text).in_state(None);
            snapshot.document.edit(Span::new(13, 13 + old.len()), new);
            formulas(&snapshot, 10)
        };
        assert_eq!(after("X(a).", "X(b).", ""), "[\"X\"]\nX(b)\n");
        assert_eq!(after("X(a) |.", "X(b).", ""), "[\"X\"]\nX(b)\n");
        for (new, others) in [("X(b). A(.", ""), ("X(b) | B(a, a).", ""), ("X(b).", "C |."), ("X(b). assume X(c).", "")]
        {
            assert_eq!(after("X(a).", new, others), "none", "{new} {others}");
        }
    }
}
