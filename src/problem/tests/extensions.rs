//! Nominals, further modalities, forgotten atoms, priorities, and typed TPTP.

use expect_test::{Expect, expect};

use super::{Files, Overrides, analysis, findings, show};

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&show(&analysis(text)));
}

fn tptp(text: &str) -> String {
    show(&Files(&[("main.p", text)]).analyze(&Overrides::default()))
}

#[test]
fn the_larger_modal_language() {
    let text = "modal i -> ~<>(i & p). nominal i. modal [^]p -> <a^>p. modal [*]p | <*>q -> [!=]p & <!=>true.
        modal [U]p -> [forall]p.";
    check(
        text,
        expect![[r#"
        problem main
          forall p: forall u, v: v = u -> ~exists w: R(v, w) & w = u & p(w)
          forall p: forall u: (forall v: R(v, u) -> p(v)) -> exists v: R_a(v, u) & p(v)
          forall p, q: forall u: (forall v: p(v)) | (exists v: q(v)) -> (forall v: u != v -> p(v)) & exists v: u != v
          forall p: forall u: (forall v: R_U(u, v) -> p(v)) -> forall v: R_forall(u, v) -> p(v)
    "#]],
    );
    assert_eq!(analysis("nominal i. modal i & p.").units[0].eliminated().collect::<Vec<_>>(), ["p"]);
}

#[test]
fn later_keywords_are_names_wherever_a_formula_could_go_on() {
    let text = "nominal(x). distinct (a, f(b)). sufficient. necessary -> interpolate = a. sufficient: P.";
    check(
        text,
        expect![[r#"
        problem main
          forall x: nominal(x)
          distinct(a, f(b))
          sufficient
          necessary -> interpolate = a
          P
    "#]],
    );
}

#[test]
fn forgotten_atoms() {
    check(
        "eliminate P(a), Q(f(b), 'x'), P(a). let D(u) := P(u). D(u) -> Q(u, u). P(a). expect D(b).",
        expect![[r#"
            problem main
              eliminate P(a)/0
              eliminate Q(f(b), 'x')/0
              forall u: u = a & 'P(a)' | u != a & P(u) -> u = f(b) & u = 'x' & 'Q(f(b), \'x\')' | ~(u = f(b) & u = 'x') & Q(u, u)
              'P(a)'
              expect P(b)
        "#]],
    );
    let overrides = Overrides { eliminate: vec!["P(a)".into()], ..Overrides::default() };
    assert_eq!(show(&Files(&[("main.soqe", "P(b).")]).analyze(&overrides)), show(&analysis("eliminate P(a). P(b).")));
}

#[test]
fn an_atom_that_is_known_to_be_another_stays_as_it_is() {
    check(
        "eliminate P(a), P(b). distinct a, b, c. P(a). P(c) | false. P(d).",
        expect![[r#"
        problem main
          eliminate P(a)/0
          eliminate P(b)/0
          distinct a, b, c
          'P(a)'
          P(c) | false
          a = d & 'P(a)' | d = b & 'P(b)' | a != d & d != b & P(d)
    "#]],
    );
}

#[test]
fn priorities_and_maxima() {
    check(
        "P | Q | R | Z. circumscribe P, ~Q > R vary Z.",
        expect![[r#"
        problem main
          P | Q | R | Z
          (forall P', Q', R', Z': (P' | Q' | R' | Z') & (P' -> P) & (Q -> Q') -> (P -> P') & (Q' -> Q)) & forall R', Z': (P | Q | R' | Z') & (R' -> R) -> R -> R'
    "#]],
    );
}

#[test]
fn errors() {
    let cases = [
        "eliminate Studnet(a). Student(a).",
        "eliminate P, P(a). P(a).",
        "eliminate P(a, b). P(a).",
        "eliminate D(a). let D(u) := P(u).",
        "distinct a, b, a.",
        "sufficient Wet over Rian. Rain -> Wet.",
        "necessary forall X: X(a).",
        "least D(u) := P(u) | D(f(u)). D(a) -> G. sufficient G over Q. Q.",
        "least D(u) := P(u) | D(f(u)). let E := D(a). interpolate E -> G.",
    ];
    expect![[r#"
        Error at «Studnet»: `Studnet` does not occur free in the problem; did you mean `Student`?
          fix: eliminate Student(a). Student(a).
        Error at «P»: `P` is eliminated as a whole, and this atom with it
        Error at «P»: `P` has arity 2 here, but arity 1 where it is first used
        Error at «D»: `D` is defined, so its atoms cannot be eliminated
        Error at «a»: `a` is listed twice
        Error at «Rian»: `Rian` does not occur free in the problem; did you mean `Rain`?
          fix: sufficient Wet over Rain. Rain -> Wet.
        Error at «X»: `X` is a bound predicate, but `necessary` is first-order
        Error at «sufficient G over Q.»: the fixpoint `D` rests on a predicate that is not listed after `over`
        Error at «interpolate E -> G.»: `interpolate` is first-order, but this uses the fixpoint `D`
    "#]]
    .assert_eq(&cases.map(|text| findings(&analysis(text))).concat());
}

#[test]
fn typed_tptp() {
    let text = "
        tff(t, type, (r: ($i * $i) > $o)). thf(t, type, f: $i > ($i > $i)). tff(t, type, c: $i).
        tff(a, axiom, ! [X: $i, Y, B: $o] : (r(X, Y) | B)).
        thf(b, axiom, ? [P: $i > $o, Unused: $i > $i > $o] : ((P @ (f @ c @ c)) & ~ ((r @ c) @ c) & 'P'(c))).
        thf(c, axiom, ! [X: $i] : (((f @ X) @ c) != (X) => $distinct @ X @ c)).";
    expect![[r#"
        problem main
          forall x, y: forall B: r(x, y) | B
          exists X_1, Unused: X_1(f(c, c)) & ~r(c, c) & P(c)
          forall x: f(x, c) != x -> x != c
    "#]]
    .assert_eq(&tptp(text));
    let misused = "thf(t, type, p: $i > $o). thf(t, type, q: $i > $o). thf(a, axiom, p = q). thf(b, axiom, q = p).";
    expect![[r#"
        Error at «p»: a use of a name other than as its type says, with all its arguments, is not supported; wscan reads first-order TPTP and quantifiers over predicates, without sorts or arithmetic
        problem main is broken
    "#]].assert_eq(&tptp(misused));
}

#[test]
fn numerals_and_distinct_objects() {
    expect![[r#"
        problem main
          distinct 2, '1.5', '"2"'
          p(2, 2, '1.5', '"2"') & ~(a != b & a != f(a) & b != f(a))
    "#]]
    .assert_eq(&tptp("fof(a, axiom, p(2, +2, 1.50, \"2\") & ~ $distinct(a, b, f(a)))."));
    expect![[r#"
        problem main
          distinct 2
          p(2, '‘2’')
    "#]]
    .assert_eq(&tptp("fof(a, axiom, p(2, '2'))."));
}

#[test]
fn many_distinct_terms_take_far_less_than_their_pairs() {
    let names: Vec<String> = (0..4096).map(|number| format!("c{number}")).collect();
    let text = format!("fof(a, axiom, $distinct({})).", names.join(", "));
    let problem = Files(&[("main.p", &text)]).analyze(&Overrides::default()).units[0].build().unwrap();
    assert!(problem.store.size(problem.formulas[0]) < 80 * 4096);
}

#[test]
fn an_error_in_an_included_file_names_its_line() {
    let analysis =
        Files(&[("main.soqe", "include \"part.soqe\"."), ("part.soqe", "P.\nQ &.")]).analyze(&Overrides::default());
    assert_eq!(analysis.units[0].error_message.as_deref(), Some("in part.soqe, line 2: expected a formula, found `.`"));
}
