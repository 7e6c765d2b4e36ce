use expect_test::{Expect, expect};

use super::{SAMPLES, diagnostics};
use crate::syntax::{Document, Kind, Language, MAX_DEPTH, spell};

fn trees(language: Language, text: &str) -> String {
    assert_eq!(diagnostics(language, text), "");
    let document = Document::new(language, text);
    let line = |placed: crate::syntax::Placed<'_>| {
        format!("{:?} {:?}\n", placed.kind(), placed.root().children().collect::<Vec<_>>())
    };
    document.statements().map(line).collect()
}

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&trees(Language::Soqe, text));
}

#[test]
fn every_statement_of_soqe() {
    check(
        SAMPLES[0].1,
        expect![[r#"
            Assume [Implies[Atom:E[Variable:u, Variable:v], Atom:E[Variable:v, Variable:u]]]
            Problem [Label:one]
            Eliminate [Declared:X, Declared:Y[Value:2]]
            Formula [Label:base, And[Atom:X[Function:a], Atom:a b[Function:f[Function:1]]]]
            Formula [Forall[Binder:u, Group[Implies[Atom:X[Variable:u], Exists[Binder:v, Or[Atom:E[Variable:u, Variable:v], NotEqual[Variable:u, Variable:v]]]]]]]
            Let [Equation[Defined:D[Binder:u], Or[Atom:X[Variable:u], True]]]
            Expect [Iff[Equal[Function:a, Function:b], Not[Atom:P]]]
            Witness [Equation[Defined:X[Binder:u], Equal[Variable:u, Function:a]]]
            Set [Setting:time_limit, Value:0.5]
            Problem [Label:two]
            Modal [Implies[Box[Modality:a, Letter:p], And[Diamond[Box[Letter:p]], Diamond[Letter:q]]]]
            Problem [Label:three]
            Least [Equation[Defined:L[Binder:u], Or[Atom:P[Variable:u], Atom:M[Variable:u]]], Equation[Defined:M[Binder:v], Exists[Binder:w, And[Atom:L[Variable:w], Atom:E[Variable:w, Variable:v]]]]]
            Formula [Or[Atom:Q[Function:a], Exists[PredicateBinder:Z, And[Atom:Z[Function:b], Atom:Q[Function:c]]]]]
            Circumscribe [Declared:Q]
            Keep [Declared:P, Declared:E, Declared:Q]
            Problem [Label:four]
            Nominal [Nominal:i]
            Modal [Implies[Diamond[Modality:a, Converse, Group[And[Letter:i, Box[Everywhere, Letter:p]]]], Box[Elsewhere, Diamond[Converse, Letter:p]]]]
            Problem [Label:five]
            Eliminate [Atom:P[Function:f[Function:a], Function:b], Declared:Z]
            Distinct [Function:a, Function:b]
            Formula [Or[Atom:P[Function:a, Function:b], Atom:Q[Function:a], Atom:Z[Function:b]]]
            Circumscribe [Declared:P, Priority, Maximised, Declared:Q, Varied:Z]
            Sufficient [And[Group[Or[Atom:Q[Variable:u], Atom:Z[Variable:u]]], Atom:Q[Function:a]], Declared:P]
            Necessary [Atom:Q[Function:b]]
            Interpolate [Implies[And[Atom:Q[Function:a], Atom:R], Exists[Binder:x, Atom:Q[Variable:x]]]]
            Blank []
        "#]],
    );
}

#[test]
fn every_statement_of_tptp() {
    expect![[r#"
        Eliminate [Declared:p]
        Set [Setting:one_sided, Value:true]
        Formula [Label:one, Forall[Binder:X, Binder:Y, Group[Implies[Atom:p[Variable:X], Not[Atom:q[Variable:X, Function:a b]]]]]]
        Formula [Label:2, Group[Or[Atom:p[Variable:X], NotEqual[Function:f[Variable:X], Distinct:"b"]]]]
        Conjecture [Label:goal, Exists[Binder:X, Atom:p[Variable:X]]]
        Expect [Or[Atom:q[Variable:u, Variable:v], Atom:r]]
        Formula [Label:three, And[Group[Xor[Atom:r, True]], Group[ImpliedBy[Atom:r, Atom:s]]]]
        Formula [Label:four, Implies[And[Atom:r, Not[Atom:s]], Or[Atom:p[Function:a]]]]
        Formula [Label:five, AllDistinct[Function:a, Distinct:-1, Distinct:1/2, Distinct:0.0015]]
        Type [Label:six, TypedPredicate:t[Sort, Sort, Sort]]
        Formula [Label:seven, Forall[Binder:X[Sort], PredicateBinder:B[Sort], Group[Or[Atom:t[Variable:X, Function:a], Atom:B]]]]
        Formula [Label:eight, Exists[PredicateBinder:P[Sort, Sort, Sort], Group[And[Group[Atom:P[Function:a, Function:f[Function:a]]], NotEqual[Function:f[Function:a], Function:a]]]]]
        Blank []
    "#]].assert_eq(&trees(Language::Tptp, SAMPLES[1].1));
}

#[test]
fn precedence_and_reach() {
    check(
        "~A & B | C -> D -> E <-> F <-> G. A & forall x: P(x) | B. ∀x P(x) | B. ~a = b. A & B & C & D.",
        expect![[r#"
            Formula [Iff[Implies[Or[And[Not[Atom:A], Atom:B], Atom:C], Implies[Atom:D, Atom:E]], Iff[Atom:F, Atom:G]]]
            Formula [And[Atom:A, Forall[Binder:x, Or[Atom:P[Variable:x], Atom:B]]]]
            Formula [Or[Forall[Binder:x, Atom:P[Variable:x]], Atom:B]]
            Formula [Not[Equal[Function:a, Function:b]]]
            Formula [And[Atom:A, Atom:B, Atom:C, Atom:D]]
        "#]],
    );
}

#[test]
fn variables_constants_and_keywords() {
    check(
        "P(u, z1', x₂, zero, 'x', x_old, 0). forall a, x: P(a, 'x', x). set(x). keep: P(true, 'it\\'s').",
        expect![[r#"
            Formula [Atom:P[Variable:u, Variable:z1', Variable:x₂, Function:zero, Function:x, Function:x_old, Function:0]]
            Formula [Forall[Binder:a, Binder:x, Atom:P[Variable:a, Function:x, Variable:x]]]
            Formula [Atom:set[Variable:x]]
            Formula [Label:keep, Atom:P[Function:true, Function:it's]]
        "#]],
    );
}

#[test]
fn pasted_formulas_mean_what_typed_ones_do() {
    let pasted = "\u{FEFF}∀𝑢′\u{A0}(¬𝑋(𝑢′)\t∨ 𝑢′ \u{338}≃ 𝑎 ⇒ ⊥ ⟺ −⊤)\u{200B}.";
    assert_eq!(
        trees(Language::Soqe, pasted),
        trees(Language::Soqe, "forall u' (~X(u') | u' != a -> false <-> ~true).")
    );
}

#[test]
fn polarity() {
    let document = Document::new(Language::Soqe, "(A -> B) -> ~C | (D <-> E).");
    let atoms = document.statements().flat_map(|placed| placed.nodes()).filter(|node| node.kind() == Kind::Atom);
    let signs: Vec<_> = atoms.map(|atom| (atom.is_positive(), atom.is_negative())).collect();
    assert_eq!(signs, [(true, false), (false, true), (false, true), (true, true), (true, true)]);
}

#[test]
fn spelled_names_read_back() {
    for name in ["a", "u", "x1'", "true", "keep", "a b", "it's", "\\", "𝑢", "p′", "λu", "Größe", "0", "%"] {
        let document = Document::new(Language::Soqe, &format!("let D := {0}. P({0}).", spell(name, true)));
        let symbols = document.statements().flat_map(|placed| placed.nodes()).filter(|node| node.is_symbol());
        assert_eq!(symbols.map(|node| node.name().into_owned()).collect::<Vec<_>>(), ["D", name, "P", name]);
    }
}

#[test]
fn long_chains_are_flat_and_depth_has_a_limit() {
    assert_eq!(diagnostics(Language::Soqe, &format!("{}P.", "P & Q | ".repeat(5 * MAX_DEPTH))), "");
    let nested = |depth| format!("{}P{}.", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(diagnostics(Language::Soqe, &nested(MAX_DEPTH)), "");
    let variables: Vec<String> = (0..3000).map(|number| format!("u{number}")).collect();
    let too_much = [
        (Language::Soqe, nested(MAX_DEPTH + 1)),
        (Language::Soqe, "(".repeat(200_000)),
        (Language::Soqe, "~".repeat(5_000)),
        (Language::Soqe, "f(".repeat(5_000)),
        (Language::Soqe, "P -> ".repeat(5_000)),
        (Language::Soqe, "forall x: ".repeat(5_000)),
        (Language::Soqe, format!("modal {}", "[]".repeat(5_000))),
        (Language::Soqe, format!("P({}).", variables.join(", "))),
        (Language::Soqe, "a".repeat(1 << 20)),
        (Language::Tptp, format!("fof(a, axiom, {}", "(".repeat(5_000))),
    ];
    for (language, text) in too_much {
        let found: Vec<_> = Document::new(language, &text).diagnostics().map(|found| found.code).collect();
        assert_eq!(found, ["limit"], "{}", &text[..20]);
    }
}
