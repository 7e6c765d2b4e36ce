use std::time::Duration;

use expect_test::{Expect, expect};

use super::{Files, analysis, show};
use crate::eliminate::{Claim, Options};
use crate::logic::{Cancel, Node};
use crate::problem::Overrides;

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&show(&analysis(text)));
}

#[test]
fn problems_share_the_preamble_and_fail_alone() {
    check(
        "assume E(v, u). X(a).
         problem one. eliminate X, Y/2. expect true. witness X(u) := u = a. witness Y(u, v) := false.
         problem two. X(a, b).
         problem three. solve X. B(w) | ~X(u).",
        expect![[r#"
            Error at «X»: `X` has arity 2 here, but arity 1 where it is first used
            problem one
              eliminate X/1
              eliminate Y/2
              assume forall u, v: E(v, u)
              X(a)
              expect true
              witness X(u) := u = a
              witness Y(u, v) := false
            problem two is broken
            problem three
              solve X/1
              assume forall u, v: E(v, u)
              X(a)
              forall u, w: B(w) | ~X(u)
        "#]],
    );
}

#[test]
fn keep_eliminates_the_other_predicates_of_the_formulas() {
    check(
        "keep A. assume B(a). let D(u) := Y(u) & A(u). A(u) -> X(f(u)) | D(u). exists Z: Z. expect C.",
        expect![[r#"
            problem main
              eliminate Y/1
              eliminate X/1
              assume B(a)
              forall u: A(u) -> X(f(u)) | Y(u) & A(u)
              exists Z: Z
              expect C
        "#]],
    );
}

#[test]
fn what_one_problem_does_with_the_preamble_does_not_reach_the_next() {
    check(
        "A | B. problem one. eliminate A, C. C(a). witness A := true. problem two. keep A. C.",
        expect![[r#"
        problem one
          eliminate A/0
          eliminate C/1
          A | B
          C(a)
          witness A := true
        problem two
          eliminate B/0
          eliminate C/0
          A | B
          C
    "#]],
    );
}

#[test]
fn modal_axioms() {
    check(
        "problem a. modal []p -> [][]p. problem b. modal <a>(q & p) -> □q. witness q(u) := true. witness p(u) := false.",
        expect![[r#"
            problem a
              forall p: forall u: (forall v: R(u, v) -> p(v)) -> forall v: R(u, v) -> forall w: R(v, w) -> p(w)
            problem b
              forall q, p: forall u: (exists v: R_a(u, v) & q(v) & p(v)) -> forall v: R(u, v) -> q(v)
              witness q(u) := true
              witness p(u) := false
        "#]],
    );
}

#[test]
fn circumscription_copies_what_is_above_it() {
    check(
        "let D(u) := P(u) | Z. D(a). circumscribe P vary Z. Q.",
        expect![[r#"
        problem main
          P(a) | Z
          forall P', Z': (P'(a) | Z') & (forall u: P'(u) -> P(u)) -> forall u: P(u) -> P'(u)
          Q
    "#]],
    );
}

#[test]
fn each_second_order_binder_has_its_own_symbol() {
    let problem =
        analysis("(exists X: X) & (exists X: X) & P & Q. circumscribe P. circumscribe Q.").units[0].build().unwrap();
    let (mut binders, mut open) = (Vec::new(), problem.formulas.clone());
    while let Some(formula) = open.pop() {
        if let Node::ForallPredicate(symbol, _) | Node::ExistsPredicate(symbol, _) = problem.store.node(formula) {
            binders.push(symbol);
        }
        open.extend(problem.store.node(formula).children());
    }
    binders.sort();
    assert_eq!((binders.len(), binders.windows(2).any(|pair| pair[0] == pair[1])), (11, false));
}

#[test]
fn definitions_stay_unless_they_move_with_an_eliminated_predicate() {
    check(
        "eliminate X. let A(u) := B(u); M(u) := exists v: X(v) & R(u, v). let N(v) := M(v) & A(v).
         least L(u) := A(u) | L(f(u)). greatest Unused(u) := X(u) & Unused(u). N(v) & L(v).",
        expect![[r#"
            problem main
              eliminate X/1
              let A(u) := B(u).
              least L(u) := A(u) | L(f(u)).
              forall v: (exists u: X(u) & R(v, u)) & A(v) & L(v)
        "#]],
    );
}

#[test]
fn equal_formulas_intern_equal_and_shadowing_is_kept_apart() {
    let problem = analysis("P(u) & (exists v: Q(v)). P(u) & exists v: Q(v).").units[0].build().unwrap();
    assert_eq!(problem.formulas[0], problem.formulas[1]);
    check(
        "forall x: P(x) & (exists x: Q(x)) & R(x, 'x').",
        expect![[r#"
        problem main
          forall u: P(u) & (exists v: Q(v)) & R(u, 'x')
    "#]],
    );
}

#[test]
fn a_modal_axiom_without_letters_asks_for_its_frame_condition() {
    let analysis = analysis("modal <>true | []false.");
    assert!(analysis.units[0].has_task());
    expect![[r#"
        problem main
          forall u: (exists v: R(u, v)) | forall v: ~R(u, v)
    "#]]
    .assert_eq(&show(&analysis));
}

#[test]
fn an_object_is_distinct_however_it_is_first_spelled() {
    let files = [("main.soqe", "P('\"a\"'). include \"part.p\"."), ("part.p", "cnf(1, axiom, q(\"a\", \"b\")).")];
    let shown = show(&Files(&files).analyze(&Overrides::default()));
    assert!(shown.contains("distinct '\"a\"', '\"b\"'"), "{shown}");
}

#[test]
fn tptp_sequents() {
    let text = "fof(1, axiom, [a, b | c] --> [d, e]). fof(2, axiom, ([] --> [a])). fof(3, axiom, [a] --> []).";
    expect![[r#"
        problem main
          a & (b | c) -> d | e
          true -> a
          a -> false
    "#]]
    .assert_eq(&show(&Files(&[("main.p", text)]).analyze(&Overrides::default())));
}

#[test]
fn tptp() {
    let text = "% wscan: keep q. expect q(\"a\").
        fof(1, axiom, ![X]: (p(X) <= q(X))). fof(2, axiom, (r <~> s) & (r ~| s) & (r ~& $true)).
        cnf(3, negated_conjecture, ~p(Y) | Y != u | \"a\" = \"b\"). fof(4, conjecture, t).";
    expect![[r#"
        Note at «4»: a conjecture is left out of the problem; a claim is written `% wscan: expect A.`
        problem main
          eliminate p/1
          eliminate r/0
          eliminate s/0
          distinct '"a"', '"b"'
          forall x: q(x) -> p(x)
          ~(r <-> s) & ~(r | s) & ~(r & true)
          forall y: ~p(y) | y != 'u' | '"a"' = '"b"'
          expect q('"a"')
    "#]]
    .assert_eq(&show(&Files(&[("main.p", text)]).analyze(&Overrides::default())));
}

#[test]
fn overrides_replace_the_file_s_choice_and_its_claims() {
    let run = |text, eliminate: &[&str], keep: Option<&str>| {
        let (eliminate, keep) =
            (eliminate.iter().map(|&name| name.into()).collect(), keep.map(|name| vec![name.into()]));
        show(&Files(&[("main.soqe", text)]).analyze(&Overrides { eliminate, keep, ..Overrides::default() }))
    };
    let runs = [
        run("solve X. X | Y. expect true.", &["Y", "Z/2"], None),
        run("X | Y. expect true.", &[], Some("Y")),
        run("Parent(a).", &["Parnet"], None),
        run("P(a).", &["P/2"], None),
    ];
    expect![[r#"
        problem main
          eliminate Y/0
          eliminate Z/2
          X | Y
        problem main
          eliminate X/0
          X | Y
          expect true
        Error at «»: `Parnet`, named on the command line, does not occur free in the problem; did you mean `Parent`?
        problem main is broken
        Error at «P»: `P` has arity 2 on the command line, but arity 1 here
        problem main is broken
    "#]]
    .assert_eq(&runs.concat());
}

#[test]
fn a_cancelled_build_gives_no_problem() {
    let (unit, cancel) = (&analysis("let D := P. D. circumscribe P. expect P.").units[0], Cancel::new());
    assert!(unit.build_unless(&cancel).is_some());
    cancel.cancel();
    assert!(unit.build_unless(&cancel).is_none());
}

#[test]
fn settings_apply_in_order() {
    let text = "set step_limit = 5. set one_sided. problem p. set step-limit = 1_000. set time_limit = 0.25. set witnesses = 3.";
    let unit = &analysis(text).units[0];
    let time_limit = Some(Duration::from_millis(250));
    let expected = Options { step_limit: 1000, one_sided: true, time_limit, witnesses: 3, ..Options::default() };
    assert_eq!(unit.options(&Options::default()), expected);
    assert_eq!(&text[unit.setting_place("step_limit").unwrap().span.range()], "1_000");
}

#[test]
fn places_lead_back_to_the_text() {
    let text = "witness X(u) := A(u). first: forall X: X(a) | A(b). expect A(b).";
    let unit = &analysis(text).units[0];
    let problem = unit.build().unwrap();
    let source = |place: crate::problem::FileSpan| &text[place.span.range()];
    assert_eq!(source(unit.formula_places()[0]), "first: forall X: X(a) | A(b).");
    let claims: Vec<&str> = unit.claim_places().iter().map(|places| source(places[0])).collect();
    assert_eq!(claims, ["expect A(b).", "witness X(u) := A(u)."]);

    let Node::ForallPredicate(bound, _) = problem.store.node(problem.formulas[0]) else { panic!() };
    assert!(matches!(&problem.claims[1], Claim::Witness(all) if all[0].predicate == bound));
    let binder = unit.symbol_place(bound).unwrap();
    assert_eq!(
        (binder.span.start, unit.symbol_bound_at(binder, &problem.store)),
        (text.find("X:").unwrap(), Some(bound))
    );
    assert_eq!(problem.store.name(unit.symbol_named("b", &problem.store).unwrap()), "b");
}

#[test]
fn the_fingerprint_sees_content_only() {
    let fingerprint = |text| analysis(text).units[0].fingerprint();
    let plain = fingerprint("eliminate X. X(a) & P | Q.");
    for same in ["% c\neliminate X/1 .\nl: (X('a') ∧ P) ∨ Q.", "problem p. eliminate X. X(a) & P | Q. problem q. R."]
    {
        assert_eq!(fingerprint(same), plain, "{same}");
    }
    let others = [
        "solve X. X(a) & P | Q.",
        "eliminate P. X(a) & P | Q.",
        "eliminate X. X(a) & (P | Q).",
        "eliminate X. X(b) & P | Q.",
        "eliminate X. X(a) & P | Q. expect Q.",
        "eliminate X. X(a) & P | Q. assume Q.",
    ];
    others.into_iter().for_each(|other| assert_ne!(fingerprint(other), plain, "{other}"));
    assert_ne!(fingerprint("P(x)."), fingerprint("P('x')."));
}
