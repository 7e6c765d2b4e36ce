//! Results as a person would write them.

use super::{answer, result};

#[track_caller]
fn tidy(text: &str, expected: &str) {
    assert_eq!(result(&answer(text)), expected);
}

#[test]
fn what_minimality_entails_is_dropped() {
    tidy("Wet(a) -> Wet(b). circumscribe Wet.", "forall u: ~Wet(u)");
}

#[test]
fn an_implication_and_its_converse_make_an_equivalence() {
    tidy("Cat(x) -> Pet(x). Dog(x) -> Pet(x). circumscribe Pet.", "forall u: Pet(u) <-> Cat(u) | Dog(u)");
    tidy("modal [c]p <-> [a]p & [b]p.", "forall u, v: R_c(u, v) <-> R_a(u, v) | R_b(u, v)");
}

#[test]
fn one_conclusion_serves_two_premises() {
    tidy(
        "eliminate X. S(x, y) -> X(x). T(x, y) -> X(x). X(x) -> exists z: R(x, z) & R(z, x) & B(z).",
        "forall x: (exists y: S(x, y) | T(x, y)) -> exists z: R(x, z) & R(z, x) & B(z)",
    );
}

#[test]
fn a_term_takes_the_place_of_a_variable_that_monotonicity_makes_needless() {
    let order = "assume Le(u, u). assume Le(u, v) & A(v) -> A(u).";
    tidy(&format!("{order} eliminate X. X(u) -> A(u). exists v: Le(a, v) & X(v)."), "A(a)");
}

#[test]
fn variables_keep_their_names() {
    let text = "eliminate X. forall who, what: Owns(who, what) -> X(who, what). X(u, v) -> X(v, u).";
    let text = format!("{text} forall one, other: X(one, other) -> Knows(one, other).");
    tidy(
        &text,
        "(forall who, what: Owns(who, what) -> Knows(who, what)) & forall who, what: Owns(who, what) -> Knows(what, who)",
    );
}

#[test]
fn well_known_frame_conditions_are_named() {
    let named = |text: &str| answer(text).frame_conditions.join(", ");
    assert_eq!(named("modal []p -> [][]p."), "transitive");
    assert_eq!(named("modal <>p -> []<>p."), "Euclidean");
    assert_eq!(named("modal <>[]p -> []<>p."), "confluent");
    assert_eq!(named("modal ([]p -> p) & (q -> []<>q)."), "reflexive, symmetric");
    assert_eq!(named("modal ([a]p -> p) & ([b]q -> <b>q)."), "R_a reflexive, R_b serial");
    assert_eq!(named("modal []p -> [][][]p."), "");
}
