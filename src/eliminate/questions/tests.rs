use expect_test::{Expect, expect};
use fastrand::Rng;

use crate::eliminate::{Answer, InTurn, Options, Problem, solve};
use crate::logic::{Budget, Cancel, Formula};
use crate::problem::{NoFiles, Overrides, analyze};
use crate::prove::{Goal, countermodel};
use crate::render::{Finding, Notation, Printer};
use crate::syntax::{Document, Language};

fn read(text: &str) -> Problem {
    let analysis = analyze(Document::new(Language::Soqe, text), None, &NoFiles, &Overrides::default());
    analysis.units[0].build().unwrap_or_else(|| panic!("{text}\n{:?}", analysis.findings))
}

fn findings(text: &str) -> Vec<Finding> {
    let options = Options { step_limit: 1_000, ..Options::default() };
    let answer: Answer = solve(read(text), &options, &Cancel::new(), &InTurn);
    Finding::all(&answer, &Printer::new(&answer.problem.store, Notation::Soqe))
}

fn check(text: &str, expected: Expect) {
    let show = |found: &Finding| {
        let formula = found.definitions.iter().chain(&found.formula).cloned().collect::<Vec<_>>().join(" ");
        format!("{} [{formula}]\n", found.message)
    };
    expected.assert_eq(&findings(text).iter().map(show).collect::<String>());
}

#[test]
fn conditions_leave_out_what_the_theory_says_anyway() {
    let text = "Rain -> Grass. Sprinkler -> Grass. Grass -> Shoes. Rain -> ~Sprinkler. Elsewhere(u) | Rain.
        sufficient Shoes over Rain, Sprinkler. necessary Shoes over Rain, Sprinkler. necessary ~Shoes over Rain.
        sufficient Shoes.";
    check(
        text,
        expect![[r#"
        The weakest sufficient condition over Rain, Sprinkler. [Rain | Sprinkler]
        The strongest necessary condition over Rain, Sprinkler. [true]
        The strongest necessary condition over Rain. [~Rain]
        The weakest sufficient condition over Rain, Grass, Sprinkler, Elsewhere. [Grass]
    "#]],
    );
}

#[test]
fn free_variables_are_parameters() {
    let text = "Mother(u) <-> Female(u) & exists v: Parent(u, v). Mother(u) -> Adult(u).
        sufficient Adult(u) over Female, Parent. necessary Mother(v) over Female, Adult.
        necessary Mother(v) over Female, Parent.";
    check(
        text,
        expect![[r#"
        The weakest sufficient condition over Female, Parent. [Female(u) & exists v: Parent(u, v)]
        The strongest necessary condition over Female, Adult. [Female(v) & Adult(v)]
        The goal is definable over Female, Parent: this is its definition, both sufficient and necessary. [Female(v) & exists u: Parent(v, u)]
    "#]],
    );
}

#[test]
fn definitions_assumptions_and_circumscription_are_part_of_the_theory() {
    let text = "let Hurt(u) := Cut(u) | Burnt(u). assume Cut(u) -> Bleeds(u). Hurt(u) -> Cries(u). distinct a, b.
        sufficient Cries(u) over Hurt. sufficient Cries(u) & a != b over Burnt. necessary Hurt(u) over Bleeds, Burnt.";
    check(
        text,
        expect![[r#"
        The weakest sufficient condition over Hurt. [Hurt(u)]
        The weakest sufficient condition over Burnt. [Burnt(u)]
        The strongest necessary condition over Bleeds, Burnt. [Bleeds(u) | Burnt(u)]
    "#]],
    );
    check(
        "Bird(u) & ~Odd(u) -> Flies(u). Heavy(u) -> Odd(u). circumscribe Odd vary Flies. sufficient Flies(u) over Bird, Heavy.",
        expect![[r#"
        The weakest sufficient condition over Bird, Heavy. [Bird(u) & ~Heavy(u)]
    "#]],
    );
}

#[test]
fn a_fixpoint_takes_the_parameters_as_arguments() {
    check(
        "X(u) & E(u, v) -> X(v). X(u) -> Safe(u). necessary X(w) over E, Safe.",
        expect![[r#"
        The strongest necessary condition over E, Safe. [least D1(u, w) := u = w | exists v: D1(v, w) & E(v, u). forall u: D1(u, w) -> Safe(u)]
    "#]],
    );
}

/// Nothing eliminates a colouring, and yet the goal is defined.
#[test]
fn a_definition_is_found_where_elimination_fails() {
    let text = "E(u, v) -> (X(u) <-> ~X(v)). G(u) <-> A(u) & (X(u) | X(f(u))). E(u, f(u)). necessary G(u) over A, E.";
    check(
        text,
        expect![[r#"
        The goal is definable over A, E: this is its definition, both sufficient and necessary. [A(u)]
    "#]],
    );
}

#[test]
fn interpolants() {
    let text = "let D(u) := P(u) & Q(u). S(u) -> T(u).
        interpolate D(u) -> Q(u) | N(u). interpolate P(a) & S(a) -> exists v: T(v). interpolate P(u) -> Q(u).";
    check(
        text,
        expect![[r#"
        An interpolant: it follows from the premise, and implies the conclusion. [Q(u)]
        An interpolant: it follows from the premise, and implies the conclusion. [exists u: S(u)]
        The implication is not valid, so it has no interpolant. []
    "#]],
    );
}

/// Each condition is compared with its second-order definition, in all structures of up to three elements.
#[test]
fn conditions_are_the_weakest_and_the_strongest() {
    let (mut compared, mut definable) = (0, 0);
    for seed in 0..50 {
        let mut rng = Rng::with_seed(seed);
        let mut literal = |predicates: &[&str], terms: &[&str]| {
            let mut pick = |options: &[&str]| options[rng.usize(..options.len())].to_owned();
            let (sign, predicate, s, t) = (pick(&["", "~"]), pick(predicates), pick(terms), pick(terms));
            if predicate == "E" { format!("{sign}E({s}, {t})") } else { format!("{sign}{predicate}({s})") }
        };
        let mut clause = |connective| {
            let (first, second) =
                (literal(&["X", "Y"], &["u", "u", "a"]), literal(&["X", "Y", "A", "B", "E"], &["u", "u", "v"]));
            format!("(forall u, v: {first} {connective} {second} | {})", literal(&["A", "B", "E"], &["u", "v"]))
        };
        let theory = ["|", "|", if seed % 3 == 0 { "<->" } else { "|" }].map(&mut clause).join(" & ");
        let goal = format!("{} & {}", literal(&["X"], &["w", "a"]), literal(&["X", "Y", "A"], &["w"]));
        let asked = format!(
            "{theory}. A(a) | B(a) | E(a, a) | true. sufficient {goal} over A, B, E. necessary {goal} over A, B, E."
        );
        let exact = [format!("forall X, Y: {theory} -> {goal}"), format!("exists X, Y: {theory} & {goal}")];
        for (found, exact) in findings(&asked).iter().zip(&exact) {
            let Some(formula) = found.formula.as_ref().filter(|_| found.choices.is_empty()) else { continue };
            let differs = |other: &str| {
                let text =
                    format!("{} {theory} & exists w: ~(({formula}) <-> ({other})).", found.definitions.join(" "));
                let Problem { mut store, formulas, definitions, .. } = read(&text);
                let goal = Goal { definitions: &definitions, hypotheses: &formulas, conclusion: Formula::FALSE };
                countermodel(&mut store, goal, 3, 300_000, &Budget::unlimited()).unwrap().is_some()
            };
            assert!(!differs(exact), "{asked}\n{found:?}");
            assert!(found.definable != Some(true) || !differs(&goal), "{asked}\n{found:?}");
            compared += 1;
            definable += usize::from(found.definable == Some(true));
        }
    }
    assert!(compared > 70 && definable > 3, "{compared} were compared, and {definable} definable");
}

#[test]
fn a_forgotten_atom_keeps_its_place_in_the_theory() {
    let condition = |text: &str| findings(text).remove(0).formula.unwrap();
    assert_eq!(condition("eliminate P(a). R -> P(a). sufficient P(a) over R."), "R");
    assert_eq!(condition("eliminate P(a). P(u) -> Q(u). necessary P(a) over Q."), "Q(a)");
    assert_eq!(condition("eliminate P(a), P(b). P(a) -> S. S -> P(b). interpolate P(a) -> S."), "S");
}
