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
            let states =
                [None, Some(WorkState::Working), Some(WorkState::Idle), Some(WorkState::Failed("a fault".to_owned()))];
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
