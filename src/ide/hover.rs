//! What a name is, and for an eliminated predicate its witness.

use super::brief::{self, Shown};
use super::page::{Markup, Page};
use super::scope::Scope;
use super::snapshot::{Snapshot, State};
use super::words::{keyword_meaning, kind, signature};
use super::{answer, literal, references, verdicts};
use crate::eliminate::Answer;
use crate::logic::{Store, Symbol};
use crate::problem::{Place, SETTINGS, Unit};
use crate::render::wording;
use crate::syntax::{Kind, Node, Placed, Span, StatementKind, Usage};

const OUTDATED: &str = "The answer is outdated by the last edit. Eliminating…";

#[derive(Debug)]
pub struct Hover {
    pub span: Span,
    pub text: String,
}

/// Work that was done for one hover alone.
#[derive(Debug)]
pub enum Aside {
    /// The state of what [`super::forgetting::wanted`] asked for at this place.
    Forgetting(State),
    /// The answer to the [`super::slice`] of the predicate at this place.
    Slice(Box<Answer>),
}

pub fn hover(snapshot: &Snapshot, offset: usize, aside: Option<&Aside>, markup: Markup) -> Option<Hover> {
    let mut writer = Writer { snapshot, offset, page: Page::new(markup) };
    let span = match snapshot.document.name_at(offset) {
        Some((statement, node)) => writer.name(statement, node, aside).map(|()| node.name_span()),
        None => writer.keyword(),
    }?;
    Some(Hover { span, text: writer.page.finish() })
}

struct Writer<'a> {
    snapshot: &'a Snapshot,
    offset: usize,
    page: Page,
}

impl<'a> Writer<'a> {
    fn name(&mut self, statement: Placed<'_>, node: Node<'_>, aside: Option<&Aside>) -> Option<()> {
        match (node.kind(), node.binder()) {
            (Kind::Variable | Kind::Binder, Some(binder)) => self.variable(binder),
            _ if references::is_nominal(&Scope::at(self.snapshot, self.offset), node) => {
                self.page.term(node.spelling(), "nominal: it names a single world, and is universally quantified.");
            }
            (Kind::Atom, None) if statement.kind() == StatementKind::Eliminate => self.ground_atom(node),
            (_, Some(binder)) => self.bound_predicate(binder),
            _ if node.is_symbol() => self.symbol(statement, node, aside)?,
            (Kind::Label, _) if statement.kind() == StatementKind::Problem => self.answer(|_, _| None),
            (Kind::Setting, _) => {
                let (_, meaning) = SETTINGS.iter().find(|setting| setting.0 == node.name())?;
                self.page.prose(&wording::capitalised(meaning));
            }
            _ => return None,
        }
        Some(())
    }

    fn keyword(&mut self) -> Option<Span> {
        let statement = self.snapshot.document.statement_at(self.offset)?;
        let (kind, start) = (statement.kind(), statement.span().start);
        let keyword = kind.keyword().filter(|keyword| statement.root().text().starts_with(keyword))?;
        let span = Some(Span::new(start, start + keyword.len())).filter(|span| span.touches(self.offset))?;
        use StatementKind::*;
        if matches!(kind, Problem | Eliminate | Keep | Solve | Modal | Circumscribe) {
            self.answer(|_, _| None);
        } else if kind.is_question() {
            self.question(Place { file: 0, span: statement.span() });
        }
        self.page.rule();
        self.page.term(keyword, keyword_meaning(kind));
        Some(span)
    }

    /// The answer, with the witness of the predicate that `find` gives, or else with all.
    fn answer(&mut self, find: impl Fn(&Unit, &Store) -> Option<Symbol>) {
        let Some(problem) = self.snapshot.problem_at(self.offset) else { return self.page.prose(OUTDATED) };
        let only = problem.current().and_then(|answer| find(problem.unit, &answer.problem.store));
        brief::of_problem(&mut self.page, self.snapshot, problem, only);
    }

    fn question(&mut self, place: Place) {
        let answered = self.snapshot.problem_at(self.offset).and_then(|it| Some((it, it.state.answer()?)));
        let Some((problem, answer)) = answered else { return self.answer(|_, _| None) };
        let all = verdicts::of(self.snapshot, problem, answer);
        all.iter().filter(|it| it.places == [place]).for_each(|question| brief::of_question(&mut self.page, question));
    }

    fn variable(&mut self, binder: Node<'_>) {
        let role = match binder.parent().map(Node::kind) {
            _ if binder.kind() == Kind::Variable => "free variable, universally quantified over its statement",
            Some(Kind::Forall) => "universally quantified variable",
            Some(Kind::Exists) => "existentially quantified variable",
            _ => "parameter",
        };
        self.page.term(binder.spelling(), &format!("{role}."));
    }

    fn bound_predicate(&mut self, binder: Node<'_>) {
        let place = Place { file: 0, span: binder.name_span() };
        self.answer(|unit, store| unit.symbol_bound_at(place, store));
        self.page.rule();
        let role = match binder.parent().map(Node::kind) {
            _ if binder.kind() == Kind::Letter => "modal letter, universally quantified",
            Some(Kind::Forall) => "universally quantified predicate",
            _ => "existentially quantified predicate",
        };
        self.page.term(binder.spelling(), &format!("{role}."));
    }

    fn ground_atom(&mut self, atom: Node<'_>) {
        let place = Some(Place { file: 0, span: atom.name_span() });
        self.answer(|unit, store| store.symbols().find(|&symbol| unit.symbol_place(symbol) == place));
        self.page.rule();
        self.page.term(atom.text(), "forgotten atom.");
    }

    fn symbol(&mut self, statement: Placed<'_>, node: Node<'_>, aside: Option<&Aside>) -> Option<()> {
        let (scope, name) = (Scope::at(self.snapshot, self.offset), node.name());
        let usage = scope.usage(&name)?;
        let is_witnessed = node.kind() == Kind::Defined && statement.kind() == StatementKind::Witness;
        let is_eliminated = scope.is_eliminated(usage);
        if let Some(Aside::Slice(answer)) = aside {
            self.apart(answer, &name).witness_so_far(&mut self.page);
        } else if is_eliminated || is_witnessed {
            self.answer(|unit, store| unit.symbol_named(&name, store));
        } else if usage.defined {
            let definition = scope.occurrences(&name).find(|occurrence| occurrence.is_declaration());
            self.page.formulas(definition.map(|definition| definition.statement.root().text().to_owned()));
        }
        self.page.rule();
        self.page.term(&signature(&name, usage), &format!("{}.", role(usage, is_eliminated)));
        if is_eliminated {
            let remarks = literal::remarks(self.snapshot.problem_at(self.offset), statement, node);
            remarks.iter().for_each(|remark| self.page.prose(remark));
        } else if let Some(Aside::Forgetting(state)) = aside {
            self.forgetting(&name, state);
        }
        Some(())
    }

    fn forgetting(&mut self, name: &str, state: &State) {
        self.page.rule();
        self.page.rest = "A code action eliminates the predicate, and the answer can then be shown in full.";
        self.page.heading(&format!("Forgetting {}", self.page.code(name)));
        match state {
            State::Working => self.page.prose("Still being worked out. Hover again in a moment."),
            State::Error(message) => self.page.prose(&format!("That would give an error: {message}")),
            State::Done(answer) => {
                // Forgetting changes which predicates go, and leaves the formulas where they are.
                let origin = self.snapshot.problem_at(self.offset).map(|problem| problem.origin());
                Shown { origin, ..self.apart(answer, name) }.describe(&mut self.page);
            }
            _ => self.page.prose(&answer::absence(state, self.snapshot.document.language()).unwrap_or_default()),
        }
    }

    /// A predicate in an answer that is not its problem's own.
    fn apart<'b>(&self, answer: &'b Answer, name: &str) -> Shown<'b>
    where
        'a: 'b,
    {
        let only = answer.block.iter().copied().find(|&symbol| answer.problem.store.name(symbol) == name);
        Shown { answer, origin: None, snapshot: self.snapshot, only }
    }
}

fn role(usage: Usage, is_eliminated: bool) -> String {
    let kind = kind(usage, is_eliminated);
    if !usage.predicate {
        return kind.to_owned();
    }
    format!(
        "{kind}, with {} positive and {}",
        usage.positive,
        wording::count(usage.negative as usize, "negative occurrence")
    )
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::{COLOURS, Fixture, check, solved};

    fn markdown(snapshot: &Snapshot, offset: usize) -> String {
        let unit =
            crate::ide::forgetting::wanted(snapshot, offset).and_then(|it| crate::ide::forgetting::unit(snapshot, &it));
        let aside = unit.as_ref().map(solved).map(Aside::Forgetting);
        hover(snapshot, offset, aside.as_ref(), Markup::Markdown).map_or("none".to_owned(), |hover| hover.text)
    }

    fn show(fixture: &Fixture) -> String {
        markdown(&fixture.snapshot, fixture.cursor)
    }

    fn first_line(fixture: &Fixture) -> String {
        show(fixture).lines().find(|line| !line.starts_with("```")).unwrap().to_owned()
    }

    #[test]
    fn an_eliminated_predicate_shows_its_witness_first() {
        check(
            "eliminate $0X.\nX(a).\n~X(u) | B(u) | C(u).",
            show,
            expect![[r#"
                ```soqe
                X(u) := u ≃ a
                ```

                **Result**

                ```soqe
                B(a) ∨ C(a)
                ```

                First-order result and witness. Check passed: proved as printed.

                ---

                `X/1`: eliminated predicate, with 1 positive and 1 negative occurrence.
            "#]],
        );
    }

    #[test]
    fn each_predicate_shows_its_own_witness() {
        check(
            "eliminate X, Y.\nX(a). ~X(b). ~$0Y(c).",
            first_line,
            expect![[r#"
                Y(u) := ⊥
            "#]],
        );
        check(
            "keep B.\n$0X(a). ~X(u) | B(u, u, u).",
            first_line,
            expect![[r#"
                X(u) := u ≃ a
            "#]],
        );
        check(
            "exists X: $0X(a) & ~X(b).",
            first_line,
            expect![[r#"
                X(u) := u ≃ a
            "#]],
        );
        check(
            "modal []$0p -> p.",
            |it| show(it).lines().last().unwrap().to_owned(),
            expect![[r#"
            `p`: modal letter, universally quantified.
        "#]],
        );
    }

    #[test]
    fn another_predicate_shows_what_forgetting_it_gives() {
        check(
            "A(c).\n~$0A(u) | B(u) | C(u).\nexpect A(c).",
            show,
            expect![[r#"
                `A/1`: predicate, with 1 positive and 1 negative occurrence.

                ---

                **Forgetting `A`**

                ```soqe
                A(u) := u ≃ c
                ```

                **Result**

                ```soqe
                B(c) ∨ C(c)
                ```

                First-order result and witness. Check passed: proved as printed.
            "#]],
        );
        check(
            "eliminate X.\nassume A(c).\n$0A(u) | X(u).",
            show,
            expect![[r#"
            `A/1`: predicate, with 1 positive and 0 negative occurrences.

            ---

            **Forgetting `A`**

            That would give an error: \`A\` is eliminated, so \`assume\` cannot use it
        "#]],
        );
    }

    #[test]
    fn tptp_and_included_files() {
        check(
            "//- main.p\n% wscan: eliminate $0p.\ninclude('part.ax').\ncnf(one, axiom, p(a)).\n//- part.ax\nfof(two, axiom, ![U]: (p(U) => q(U, U, U))).",
            show,
            expect![[r#"
                ```soqe
                p(u) := u ≃ a
                ```

                **Result**

                ```soqe
                q(a, a, a)
                ```

                First-order result and witness. Check passed: proved as printed.

                ---

                `p/1`: eliminated predicate, with 1 positive and 1 negative occurrence.
            "#]],
        );
    }

    #[test]
    fn other_names() {
        check(
            "P(f($0u)).",
            show,
            expect![[r#"
            `u`: free variable, universally quantified over its statement.
        "#]],
        );
        check(
            "exists x: P($0x).",
            show,
            expect![[r#"
            `x`: existentially quantified variable.
        "#]],
        );
        check(
            "P($0f(a)).",
            show,
            expect![[r#"
            `f/1`: function.
        "#]],
        );
        check(
            "let D(u) := P(u).\n$0D(a).",
            show,
            expect![[r#"
            ```soqe
            let D(u) := P(u).
            ```

            ---

            `D/1`: defined predicate, with 1 positive and 0 negative occurrences.
        "#]],
        );
        check(
            "set $0step_limit = 5.",
            show,
            expect![[r#"
            The work of the search, in steps of about one inference
        "#]],
        );
        check(
            "as$0sume P.",
            show,
            expect![[r#"
            `assume`: Background knowledge: the answer need only hold where this does.
        "#]],
        );
        check(
            "P(a) $0| Q.",
            show,
            expect![[r#"
            none
        "#]],
        );
    }

    #[test]
    fn a_limit_is_named() {
        check(
            &COLOURS.replace("eliminate X", "eliminate $0X"),
            show,
            expect![[r#"
                No result was found within the step limit of 20.

                ---

                `X/1`: eliminated predicate, with 2 positive and 2 negative occurrences.
            "#]],
        );
    }

    #[test]
    fn without_an_answer_it_says_why() {
        check(
            "eliminate $0X.\nX(a). X(a, b).",
            first_line,
            expect![[r#"
            No answer while the problem has an error: \`X\` has arity 2 here, but arity 1 where it is first used
        "#]],
        );
        check(
            "eliminate $0X.\nX(a).",
            |fixture| {
                let states = [None, Some(State::Working), Some(State::Idle), Some(State::Failed("a fault".to_owned()))];
                states
                    .map(|state| markdown(&fixture.in_state(state), fixture.cursor).lines().next().unwrap().to_owned())
                    .join("\n")
            },
            expect![[r#"
                The answer is outdated by the last edit. Eliminating…
                Eliminating…
                Not eliminated yet. The lens above the problem, or a code action, starts it.
                The elimination failed, which is a bug in wscan: a fault
            "#]],
        );
    }

    #[test]
    fn text_from_the_file_stays_text() {
        check(
            "eliminate $0'`<b>`'.\n'`<b>`'('```[x](command:y)'). ~'`<b>`'(b).",
            show,
            expect![[r#"
                ````soqe
                '`<b>`'(u) := u ≃ '```[x](command:y)'
                ````

                **Result**

                ````soqe
                '```[x](command:y)' ≄ b
                ````

                First-order result and witness. Check passed: proved as printed.

                ---

                ``'`<b>`'/1``: eliminated predicate, with 1 positive and 1 negative occurrence.
            "#]],
        );
    }

    #[test]
    fn a_theory_reads_as_a_change() {
        let padding: String = (0..16).map(|n| format!("fact{n}: Other(c{n}).\n")).collect();
        check(
            &format!("eliminate $0X, Y.\ndefined: X(u) <-> A(u).\nused: X(u) -> B(u).\nY(c).\n{padding}"),
            show,
            expect![[r#"
                ```soqe
                X(u) := A(u)
                ```

                **Went** [defined](file:///main.soqe#L2), [used](file:///main.soqe#L3)

                **Came**

                ```soqe
                ∀u (A(u) → B(u))
                ```

                from defined, used

                1 went for other predicates; 16 formulas unchanged.

                First-order result and witness. Check passed: proved as printed.

                ---

                `X/1`: eliminated predicate, with 1 positive and 2 negative occurrences.
            "#]],
        );
    }

    #[test]
    fn a_question_shows_its_own_answer() {
        check(
            "M(u) <-> P(u) & F(u).\nsufficient P(u) over F.\n$0necessary M(u) over P, F.",
            show,
            expect![[r#"
            ```soqe
            M(u) ↔ (P(u) ∧ F(u))
            ```

            The goal is definable over P, F: this is its definition, both sufficient and necessary.

            ---

            `necessary`: Asks for the strongest condition over some predicates that follows from a goal.
        "#]],
        );
    }

    #[test]
    fn plain_text_has_no_markup() {
        check(
            "eliminate $0X_1.\ndefined: X_1(u) <-> A(u).\nused: X_1(c).\nB.\nexpect false.",
            |it| hover(&it.snapshot, it.cursor, None, Markup::Plain).unwrap().text,
            expect![[r#"
                ✗ The expect claim on line 5 is refuted: it is not equivalent to the result.

                X_1(u) := A(u)

                Result

                A(c) ∧ B

                Went defined, used

                Came

                A(c)

                from defined, used

                1 formula unchanged.

                First-order result and witness. Check passed: proved as printed.

                X_1/1: eliminated predicate, with 2 positive and 1 negative occurrence.
            "#]],
        );
    }

    #[test]
    fn a_partial_answer_has_the_witnesses_of_what_went() {
        check(
            &format!("{COLOURS}eliminate $0Y. Y(u) <-> X(f(u))."),
            show,
            expect![[r#"
                ```soqe
                Y(u) := X(f(u))
                ```

                **So far**

                ```soqe
                ∀u ∀v (¬E(u, v) ∨ X(u) ∨ X(v)) ∧ ∀u ∀v (¬E(u, v) ∨ ¬X(u) ∨ ¬X(v))
                ```

                Partial answer. Check passed: proved as printed.

                X stays: no way to eliminate it was found within the step limit of 20.

                Eliminated: `Y/1`.

                Remaining: `X/1`.

                ---

                `Y/1`: eliminated predicate, with 1 positive and 1 negative occurrence.
            "#]],
        );
    }

    #[test]
    fn a_choice_is_explained_in_an_inner_block_too() {
        for text in
            ["modal []$0p -> [][]p.", "forall x: exists $0Y: (exists y: R(x, y) & Y(y)) & (exists y: S(x, y) & ~Y(y))."]
        {
            let hover = show(&Fixture::new(text));
            assert!(hover.lines().any(|line| line.starts_with("for any sk") && line.contains(" with")), "{hover}");
        }
    }

    #[test]
    fn a_long_answer_is_cut_short_and_points_to_the_rest() {
        let facts: String = (0..200).map(|number| format!("X({}{number}).", "long_name_".repeat(5))).collect();
        let hover = show(&Fixture::new(&format!("eliminate $0X.\n{facts}\n~X(u) | B(u).")));
        assert!(hover.chars().count() < 4000 && hover.ends_with("show the answer in full.*"), "{hover}");
    }
}
