//! Answers to seeded random problems, read back from the JSON report and evaluated in small finite structures.
//!
//! Nothing here is shared with the engine. `WSCAN_SEEDS=0..5000 cargo test --release --test soundness` tries more.

mod classes;
mod frames;
mod judge;
mod problems;
mod reader;
mod structure;

use std::ops::Range;

use fastrand::Rng;
use serde_json::{Value, json};

use classes::Class;
use judge::{Evidence, judge};
use problems::Problem;

fn seeds(count: u64) -> Range<u64> {
    let Ok(range) = std::env::var("WSCAN_SEEDS") else { return 0..count };
    let (from, to) = range.split_once("..").expect("WSCAN_SEEDS is a range, such as 0..5000");
    from.parse().unwrap()..to.parse().unwrap()
}

/// Every fourth problem asks for several witnesses, and every seventh for one-sided derivations.
fn answer(problem: &Problem, seed: u64) -> Value {
    let mut options = wscan::Options::default();
    options.step_limit = Some(1_000);
    options.witnesses = Some(if seed.is_multiple_of(4) { 3 } else { 1 });
    options.one_sided = seed.is_multiple_of(7);
    let mut report: Value = serde_json::from_str(&wscan::solve(&problem.text(), &options).to_json()).unwrap();
    report["problems"][0].take()
}

fn check_family(generate: fn(&mut Rng) -> Problem, count: u64) {
    let (mut evidence, mut faults) = (Evidence::default(), Vec::new());
    let (seeds, mut limits) = (seeds(count), 0);
    for seed in seeds.clone() {
        let mut rng = Rng::with_seed(seed);
        let problem = generate(&mut rng);
        let answer = answer(&problem, seed);
        limits += usize::from(answer["outcome"] == "limit");
        let verdict = match answer["outcome"].as_str() {
            Some("error") | None => Err("an error".to_owned()),
            _ => judge(&problem, &answer, &mut rng, &mut evidence),
        };
        faults.extend(verdict.err().map(|fault| format!("seed {seed}: {fault}\n{}{answer}\n", problem.text())));
    }
    assert!(
        faults.is_empty(),
        "{} wrong answers, among them:\n\n{}",
        faults.len(),
        faults[..faults.len().min(5)].join("\n")
    );
    let problems = seeds.count();
    assert!(limits * 4 <= problems, "{limits} of {problems} problems reached a limit");
    let Evidence { solvable, unsolvable, witnesses_tried } = evidence;
    assert!(solvable.min(unsolvable).min(witnesses_tried) >= 2 * problems, "too little was checked: {evidence:?}");
}

/// Every member gets the grade of its class, with witnesses, and the answer holds.
fn check_class(class: &Class) {
    const GRADES: [&str; 5] = ["witness", "choice-witness", "fixpoint-witness", "result", "fixpoint"];
    let (rank, mut evidence) = (|grade: &str| GRADES.iter().position(|&known| known == grade), Evidence::default());
    let mut options = wscan::Options::default();
    options.step_limit = Some(if class.grade == "fixpoint" { 500 } else { 20_000 });
    for seed in seeds(12) {
        let mut rng = Rng::with_seed(seed);
        let problem = (class.member)(&mut rng);
        let report: Value = serde_json::from_str(&wscan::solve(&problem.text(), &options).to_json()).unwrap();
        let answer = &report["problems"][0];
        let case = format!("{}, seed {seed}:\n{}{answer}", class.name, problem.text());
        assert!(rank(answer["grade"].as_str().unwrap()).is_some_and(|own| Some(own) <= rank(class.grade)), "{case}");
        assert_eq!(answer["witnesses"].as_array().unwrap().len(), problem.block.len(), "{case}");
        assert_eq!(judge(&problem, answer, &mut rng, &mut evidence), Ok(()), "{case}");
    }
    assert!(evidence.witnesses_tried.min(evidence.unsolvable) >= 12, "too little was checked: {evidence:?}");
}

#[test]
fn a_predicate_that_is_defined_in_pieces_has_a_witness() {
    check_class(&classes::DEFINED);
}

#[test]
fn a_predicate_that_is_closed_along_a_transitive_relation_has_a_witness() {
    check_class(&classes::TRANSITIVE);
}

#[test]
fn a_predicate_that_is_open_at_finitely_many_points_has_a_witness() {
    check_class(&classes::LOCAL);
}

#[test]
fn a_closed_domain_gives_a_witness() {
    check_class(&classes::CLOSED_DOMAIN);
}

#[test]
fn a_listed_graph_gives_a_witness() {
    check_class(&classes::LISTED);
}

#[test]
fn a_monadic_problem_has_a_first_order_answer() {
    check_class(&classes::MONADIC);
}

#[test]
fn horn_clauses_up_to_signs_have_at_least_a_fixpoint() {
    check_class(&classes::HORN);
}

#[test]
fn clause_sets() {
    check_family(problems::clauses, 150);
}

#[test]
fn recursive_clause_sets() {
    check_family(problems::recursive_clauses, 150);
}

#[test]
fn mirrored_clause_sets() {
    check_family(problems::mirrored_clauses, 60);
}

#[test]
fn formulas() {
    check_family(problems::formulas, 100);
}

#[test]
fn large_problems() {
    check_family(problems::padded, 60);
}

#[test]
fn alternating_quantifiers() {
    check_family(problems::alternations, 50);
}

#[test]
fn the_judge_tells_right_answers_from_wrong_ones() {
    let formulas = ["X(a)", "forall u, v: X(u) & E(u, v) -> X(v)", "~X(b)"].map(str::to_owned).to_vec();
    let problem = Problem { block: vec![("X", 1)], formulas, ..Problem::default() };
    let verdict = |definition: &str, result: &str, witness: &str| {
        let witnesses = json!([{"predicate": "X", "variables": ["u"], "formula": witness}]);
        let answer = json!({"result": result, "witnesses": witnesses, "definitions": [definition]});
        let mut verdicts =
            (0..20).map(|seed| judge(&problem, &answer, &mut Rng::with_seed(seed), &mut Evidence::default()));
        verdicts.find_map(Result::err).map(|fault| fault.split(" in size").next().unwrap().to_owned())
    };
    let reach = "least D(u) := u = a | exists v: D(v) & E(v, u).";
    let differs = Some("the result differs from the problem");
    assert_eq!(verdict(reach, "~D(b)", "D(u)"), None);
    assert_eq!(verdict(reach, "~D(b)", "u != b").as_deref(), Some("a witness fails"));
    assert_eq!(verdict(reach, "a != b & ~E(a, b)", "D(u)").as_deref(), differs);
    assert_eq!(verdict(&reach.replace("least", "greatest"), "~D(b)", "D(u)").as_deref(), differs);
    assert_eq!(verdict(reach, "~D(b)", "X(u)").as_deref(), Some("X is still there"));
    assert_eq!(verdict(reach, "~D(b)", "D(u) | W(u)").as_deref(), Some("nothing says what W is"));
}
