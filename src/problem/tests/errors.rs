use expect_test::{Expect, expect};

use super::{analysis, findings};

/// Each case is a file of its own.
fn check(cases: &[&str], expected: Expect) {
    expected
        .assert_eq(&cases.iter().map(|case| format!("> {case}\n{}", findings(&analysis(case)))).collect::<String>());
}

#[test]
fn one_name_has_one_kind_and_arity() {
    let cases =
        ["P(a). P(a, b).", "P(f(a), f).", "P(a). a.", "P(a). eliminate P/2.", "P(a). keep a.", "R(a). modal []p."];
    check(
        &cases,
        expect![[r#"
            > P(a). P(a, b).
            Error at «P»: `P` has arity 2 here, but arity 1 where it is first used
            > P(f(a), f).
            Error at «f»: `f` has arity 0 here, but arity 1 where it is first used
            > P(a). a.
            Error at «a»: `a` is used as a predicate here, but as a constant where it is first used
            > P(a). eliminate P/2.
            Error at «P»: `P` has arity 2 here, but arity 1 where it is first used
            > P(a). keep a.
            Error at «a»: `a` is a constant, but only predicates are eliminated, kept or varied
            > R(a). modal []p.
            Error at «[]»: `R` has arity 2 here, but arity 1 where it is first used
        "#]],
    );
    let text = "P(a). P.";
    assert_eq!(analysis(text).findings[0].related.as_ref().unwrap().0.span.range(), 0..1);
}

#[test]
fn names_that_do_not_occur() {
    let cases = [
        "eliminate Parnet. Parent(a).",
        "eliminate Parnet/1. Parent(a).",
        "eliminate x. X(a).",
        "eliminate Y. X(a).",
        "eliminate X1/1. X2(a).",
        "eliminate p. modal []p -> p.",
        "exists X. X(a). ~X(b).",
        "let D := X(a). exists X: X(b) <-> D.",
        "eliminate f. P(f(a)).",
        "keep Animl. Animal(a).",
        "keep X. eliminate X. X.",
        "eliminate X. X(a.",
    ];
    check(
        &cases,
        expect![[r#"
            > eliminate Parnet. Parent(a).
            Error at «Parnet»: `Parnet` does not occur free in the problem; did you mean `Parent`?
              fix: eliminate Parent. Parent(a).
            > eliminate Parnet/1. Parent(a).
            Warning at «Parnet»: `Parnet` does not occur free in the problem; did you mean `Parent`?
              fix: eliminate Parent/1. Parent(a).
            > eliminate x. X(a).
            Error at «x»: `x` does not occur free in the problem; did you mean `X`?
              fix: eliminate X. X(a).
            > eliminate Y. X(a).
            Warning at «Y»: `Y` does not occur free in the problem
            > eliminate X1/1. X2(a).
            > eliminate p. modal []p -> p.
            Error at «p»: `p` is bound, and so is eliminated without being named
            > exists X. X(a). ~X(b).
            Warning at «X»: `X` is free here, since a quantifier binds only within its statement
            > let D := X(a). exists X: X(b) <-> D.
            Error at «X»: `X` is free here, but is also the bound predicate that gets a witness
            > eliminate f. P(f(a)).
            Error at «f»: `f` is a function, but only predicates are eliminated, kept or varied
            > keep Animl. Animal(a).
            Warning at «Animl»: `Animl` does not occur free in the problem; did you mean `Animal`?
              fix: keep Animal. Animal(a).
            > keep X. eliminate X. X.
            Error at «X»: `X` is both kept and eliminated
            > eliminate X. X(a.
            Error at «.»: expected `,` or `)`, found `.`
              fix: eliminate X. X(a).
        "#]],
    );
}

#[test]
fn claims_and_assumptions() {
    let cases = [
        "eliminate X. X. assume X. expect X.",
        "eliminate X. let D := X. D. expect D.",
        "forall X: X. expect X.",
        "P. expect exists X: X.",
        "eliminate X. X(a). witness X := true. witness P := true.",
        "eliminate X. X. witness X := true. witness X := false.",
    ];
    check(
        &cases,
        expect![[r#"
            > eliminate X. X. assume X. expect X.
            Error at «X»: `X` is eliminated, so `assume` cannot use it
            Error at «X»: `X` is eliminated, so `expect` cannot use it
            > eliminate X. let D := X. D. expect D.
            Error at «D»: `D` depends on the eliminated `X`, so `expect` cannot use it
            > forall X: X. expect X.
            Error at «X»: `X` is eliminated, so `expect` cannot use it
            > P. expect exists X: X.
            Error at «X»: `X` is a bound predicate, but `expect` is first-order
            > eliminate X. X(a). witness X := true. witness P := true.
            Error at «X»: `X` has arity 0 here, but arity 1 where it is first used
            Error at «P»: `P` is not eliminated, so it has no witness
            > eliminate X. X. witness X := true. witness X := false.
            Error at «X»: `X` has a `witness` already
        "#]],
    );
}

#[test]
fn definitions() {
    let cases = [
        "let D := P. let D := Q.",
        "let A := B. let B := P.",
        "let D(u) := D(f(u)).",
        "least A := B -> P; B := A.",
        "greatest A := A <-> P.",
        "eliminate D. let D := P. D.",
        "eliminate X. least L(u) := X(u) | L(f(u)). L(a).",
    ];
    check(
        &cases,
        expect![[r#"
        > let D := P. let D := Q.
        Error at «D»: `D` is defined twice
        > let A := B. let B := P.
        Error at «B»: `B` is defined further down; a definition uses only earlier ones
        > let D(u) := D(f(u)).
        Error at «D»: `D` is used in its own `let`; recursion needs a fixpoint
          fix: least D(u) := D(f(u)).
          fix: greatest D(u) := D(f(u)).
        > least A := B -> P; B := A.
        Error at «B»: `B` occurs negatively here, but a fixpoint must be positive in what it defines
        > greatest A := A <-> P.
        Error at «A»: `A` occurs negatively here, but a fixpoint must be positive in what it defines
        > eliminate D. let D := P. D.
        Error at «D»: `D` is defined, so it cannot be eliminated
        > eliminate X. least L(u) := X(u) | L(f(u)). L(a).
        Error at «X»: a fixpoint that the formulas use cannot depend on an eliminated or circumscribed predicate, as it does through `X`
    "#]],
    );
}

#[test]
fn circumscription_and_settings() {
    let cases = [
        "circumscribe P. P(a).",
        "Abnormal(a). circumscribe Abnormel.",
        "P(a). circumscribe P vary P.",
        "set step_limt = 5.",
        "set colour = red.",
        "set time_limit = soon.",
        "set witnesses = 0.",
        "set prover = eprover.",
        "problem a. problem a.",
    ];
    check(
        &cases,
        expect![[r#"
        > circumscribe P. P(a).
        Error at «P»: `P` does not occur in the formulas above, which are what is circumscribed
        > Abnormal(a). circumscribe Abnormel.
        Error at «Abnormel»: `Abnormel` does not occur in the formulas above, which are what is circumscribed; did you mean `Abnormal`?
          fix: Abnormal(a). circumscribe Abnormal.
        > P(a). circumscribe P vary P.
        Error at «P»: `P` is listed twice
        > set step_limt = 5.
        Error at «step_limt»: there is no setting `step_limt`; did you mean `step_limit`?
          fix: set step_limit = 5.
        > set colour = red.
        Error at «colour»: there is no setting `colour`; there are `step_limit`, `witness_limit`, `time_limit`, `memory_limit`, `one_sided`, `witnesses`
        > set time_limit = soon.
        Error at «soon»: `time_limit` takes a number of seconds
        > set witnesses = 0.
        Error at «0»: `witnesses` takes a whole number above 0
        > set prover = eprover.
        Error at «prover»: a file never names a program to run; choose the prover on the command line or in the editor
        > problem a. problem a.
        Warning at «a»: there is already a problem named `a`
    "#]],
    );
}

#[test]
fn exponential_growth_is_refused() {
    let doubling = (1..60).map(|n| format!("let D{n}(u) := D{0}(f(u)) & D{0}(g(u)). ", n - 1)).collect::<String>();
    for text in [format!("eliminate D0. {doubling} D59(a)."), format!("P(a). {}", "circumscribe P. ".repeat(60))] {
        let codes: Vec<_> = analysis(&text).findings.iter().map(|finding| finding.diagnostic.code).collect();
        assert_eq!(codes, ["limit"]);
    }
}

#[test]
fn an_error_in_the_preamble_is_told_once_and_stops_every_problem() {
    let analysis = analysis("P(a). P. problem one. problem two.");
    assert_eq!(analysis.findings.len(), 1);
    assert!(analysis.units.iter().all(|unit| unit.build().is_none()));
}
