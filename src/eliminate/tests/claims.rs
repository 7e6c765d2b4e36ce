//! Verdicts on `expect`, `witness` and `solve`.

use std::time::Duration;

use super::{options, problem};
use crate::eliminate::check::check_claims;
use crate::eliminate::limits::Limits;
use crate::eliminate::{Answer, Claim, InTurn, Options, solve};
use crate::logic::{Cancel, system_clock};
use crate::prove::{ExternalProver, Verdict};

/// The verdicts of the claims, then that of `solve`.
fn verdicts(answer: &Answer) -> String {
    let word = |verdict: &Verdict| match verdict {
        Verdict::Proved => "proved",
        Verdict::Refuted(_) => "refuted",
        Verdict::Unknown => "unknown",
    };
    answer.claims.iter().chain(&answer.valid).map(word).collect::<Vec<_>>().join(" ")
}

fn outcome(text: &str) -> String {
    verdicts(&solve(problem(text), &options(), &Cancel::new(), &InTurn))
}

fn at_a_limit(text: &str, options: &Options) -> Answer {
    let cancel = Cancel::new();
    cancel.cancel();
    let mut answer = solve(problem(text), options, &cancel, &InTurn);
    let (cancel, unlimited) = (Cancel::new(), Options { time_limit: None, ..options.clone() });
    check_claims(
        &mut answer,
        &Limits::new(&unlimited, &cancel, system_clock, None),
        Some(ExternalProver::run),
        &|problem, options| solve(problem, options, &Cancel::new(), &InTurn),
    );
    answer
}

#[test]
fn expect_is_an_equivalence_under_the_assumptions() {
    let text = "eliminate X. X(a). X(u) -> B(u). expect B(a). expect true. expect B(u). expect C.";
    assert_eq!(outcome(text), "proved refuted refuted refuted");
    assert_eq!(outcome(&format!("{text} assume C <-> B(a).")), "proved refuted refuted proved");
}

#[test]
fn a_witness_counts_only_where_the_result_holds() {
    let text = "eliminate X. X(a). X(u) -> B(u).";
    assert_eq!(outcome(&format!("{text} witness X(u) := u = a | ~B(a).")), "proved");
    assert_eq!(outcome(&format!("{text} witness X(u) := true.")), "refuted");
}

#[test]
fn a_witness_of_a_universal_block_is_a_counterexample() {
    assert_eq!(outcome("forall X: X(a) -> X(b). witness X(u) := u != b."), "proved");
    assert_eq!(outcome("forall X: X(a) -> X(b). witness X(u) := u = b."), "refuted");
}

#[test]
fn a_matrix_may_be_second_order() {
    let text = "exists X: X(a) & forall Y: Y(b) & (forall u: X(u) -> ~Y(u)) -> Y(c).";
    assert_eq!(outcome(&format!("{text} witness X(u) := true.")), "proved");
    assert_eq!(outcome(&format!("{text} witness X(u) := u = a.")), "refuted");
}

#[test]
fn a_claim_may_leave_out_predicates() {
    for (body, verdict) in [("u = a", "proved"), ("true", "refuted")] {
        let mut problem = problem(&format!(
            "eliminate X, Y. X(a). X(u) -> Y(u). ~Y(b). witness X(u) := {body}. witness Y(u) := false."
        ));
        let Claim::Witness(witnesses) = &mut problem.claims[0] else { panic!() };
        witnesses.truncate(1);
        assert_eq!(verdicts(&solve(problem, &options(), &Cancel::new(), &InTurn)), verdict);
    }
}

#[test]
fn a_formula_equation_is_valid_if_its_result_is() {
    assert_eq!(outcome("solve X. X(a). X(u) -> B(u)."), "refuted");
    assert_eq!(outcome("solve X. X(a). X(u) -> B(u). assume B(a)."), "proved");
}

#[test]
fn skolem_symbols_in_a_result_are_existential() {
    let text = "eliminate F, G. exists x: F(u, x). exists y: G(v, y). F(u, x) & G(v, y) -> Q(u, x, v, y).";
    let always = "assume Q(u, x, v, y) <-> x = u & y = v. witness F(u, x) := x = u. witness G(v, y) := y = v.";
    assert_eq!(outcome(&format!("{text} {always} expect true.")), "proved proved");
    assert_eq!(outcome(&format!("{text} expect exists x: forall v: exists y: Q(u, x, v, y).")), "refuted");
}

#[test]
fn without_a_result_the_problem_stands_in() {
    let text = "solve X. E(u, v) -> (X(u) <-> ~X(v)).";
    let verdicts = |more: &str| verdicts(&at_a_limit(&format!("{text} {more}"), &Options::default()));
    assert_eq!(verdicts("expect ~E(u, u). expect ~E(u, v). witness X(u) := A(u)."), "refuted refuted refuted refuted");
    let bipartite = "assume E(u, v) -> (A(u) <-> ~A(v)). expect true. witness X(u) := A(u).";
    assert_eq!(verdicts(bipartite), "proved proved proved");
}

#[test]
fn a_missing_prover_is_reported_only_if_it_was_needed() {
    let prover = ExternalProver { program: "no/such/prover".into(), time: Duration::from_secs(1) };
    let options = Options { prover: Some(prover), ..Options::default() };
    assert_eq!(at_a_limit("eliminate X. X(a). expect false.", &options).prover_fault, None);
    let answer = at_a_limit("eliminate X. X(a). expect true.", &options);
    assert_eq!(verdicts(&answer), "unknown");
    assert!(answer.prover_fault.unwrap().contains("no/such/prover"));
}
