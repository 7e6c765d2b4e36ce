mod random;

use std::process::Command;
use std::time::Duration;

use super::{ExternalProver, Goal, Verdict, countermodel, decide, prove};
use crate::eliminate::{Claim, Problem};
use crate::logic::{Budget, Cancel, Stop, Store};
use crate::problem::{NoFiles, Overrides, analyze};
use crate::syntax::{Document, Language};

const WORK: u64 = 8_000_000;
const ONLY_INFINITE_MODELS: &str = "assume ~R(u, u) & R(u, f(u)) & (R(u, v) & R(v, w) -> R(u, w)). expect false.";

/// E, if it is installed. Where `WSCAN_REQUIRE_E` is set, it must be.
fn eprover() -> Option<ExternalProver> {
    if Command::new("eprover").arg("--version").output().is_err() {
        assert!(std::env::var_os("WSCAN_REQUIRE_E").is_none(), "WSCAN_REQUIRE_E is set, but there is no `eprover`");
        eprintln!("skipped: `eprover` is not installed");
        return None;
    }
    Some(ExternalProver { program: "eprover".into(), time: Duration::from_secs(10) })
}

/// Runs `task` on the goal that a problem's assumptions and formulas entail its `expect`.
fn on_goal<T>(text: &str, task: impl FnOnce(&mut Store, Goal<'_>) -> T) -> T {
    let analysis = analyze(Document::new(Language::Soqe, text), None, &NoFiles, &Overrides::default());
    let Some(Problem { mut store, formulas, assumptions, definitions, claims, .. }) = analysis.units[0].build() else {
        panic!("{:?}", analysis.findings)
    };
    let [Claim::Expect(conclusion)] = claims[..] else { panic!("one `expect` is needed") };
    task(&mut store, Goal { definitions: &definitions, hypotheses: &[assumptions, formulas].concat(), conclusion })
}

fn verdict(text: &str, work: u64) -> Verdict {
    on_goal(text, |store, goal| decide(store, goal, None, work, &Budget::unlimited()).unwrap().verdict)
}

fn is_proved(text: &str, work: u64) -> bool {
    on_goal(text, |store, goal| checked(store, goal, work))
}

/// Whether there is a proof. One that is given must stand.
fn checked(store: &mut Store, goal: Goal<'_>, work: u64) -> bool {
    let budget = Budget::unlimited();
    let Some(proof) = prove(store, goal, work, &budget).unwrap() else { return false };
    assert!(proof.shows(store, goal.hypotheses, goal.conclusion, &budget).unwrap(), "{proof:?}");
    true
}

/// The name and the statements of each problem.
fn problems(file: &str) -> impl Iterator<Item = (&str, &str)> {
    file.split("\nproblem ").skip(1).map(|problem| problem.split_once('.').unwrap())
}

#[test]
fn theorems_are_proved() {
    for (name, text) in problems(include_str!("theorems.soqe")) {
        assert_eq!(verdict(text, WORK), Verdict::Proved, "{name}");
        assert!([WORK / 256, WORK / 16, WORK].into_iter().any(|work| is_proved(text, work)), "{name}");
    }
}

#[test]
fn non_theorems_get_a_smallest_countermodel_and_no_proof() {
    for (name, text) in problems(include_str!("non_theorems.soqe")) {
        let model = on_goal(text, |store, goal| countermodel(store, goal, 8, WORK, &Budget::unlimited()).unwrap());
        assert_eq!(model.map(|model| model.size), name.rsplit('_').next().unwrap().parse().ok(), "{name}");
        assert!(!is_proved(text, 200_000), "{name}");
    }
}

#[test]
fn a_countermodel_has_the_goals_own_symbols_and_the_true_fixpoint() {
    let text = "let Unused := Q. least L(u) := u = a | L(u). exists X: X(a) & exists v: ~X(v). expect L(u).";
    on_goal(text, |store, goal| {
        let symbols = store.symbols().len();
        let model = countermodel(store, goal, 3, WORK, &Budget::unlimited()).unwrap().unwrap();
        let ([(a, value)], [(l, tuples)]) = (&model.functions[..], &model.predicates[..]) else { panic!("{model:?}") };
        assert_eq!((model.size, store.name(*a), store.name(*l)), (2, "a", "L"));
        assert_eq!(tuples.concat(), *value);
        assert_eq!(store.symbols().len(), symbols);
    });
}

#[test]
fn a_truth_table_has_every_row_and_unfolds_the_latest_definition() {
    let is_valid = |text: &str| {
        on_goal(text, |store, goal| {
            let equations = || goal.definitions.iter().map(|definition| &definition.equations[0]).enumerate();
            super::is_tautology(store, goal.conclusion, &|symbol| equations().find(|it| it.1.predicate == symbol))
        })
    };
    for row in [0, 5, 63, 64, 700, 1023] {
        let literal = |place: usize| format!("{}P{place}", if row >> place & 1 == 1 { "~" } else { "" });
        let clause = (0..10).map(literal).collect::<Vec<_>>().join(" | ");
        assert!(!is_valid(&format!("expect {clause}.")) && is_valid(&format!("expect ({clause}) | ~{}.", literal(9))));
    }
    let lets = "let D(u) := A(f(u)) | B(u). let E(u) := D(g(u)) -> D(u).";
    assert!(is_valid(&format!("{lets} expect E(u) <-> D(u) | ~D(g(u)).")));
    assert!(!is_valid(&format!("{lets} expect E(u) <-> D(g(u)) | ~D(u).")));
    assert!(!is_valid("expect A(u) -> forall u: A(u)."));
}

#[test]
fn second_order_hypotheses_have_their_true_value() {
    assert_eq!(verdict("forall X: X(a) -> X(b). expect a = b.", 50_000), Verdict::Unknown);
    assert!(matches!(verdict("forall X: X(a) -> X(b). expect a = c.", 50_000), Verdict::Refuted(_)));
    assert_eq!(verdict("exists X: X(a) & ~X(b). expect a != b.", 50_000), Verdict::Proved);
    assert!(matches!(
        verdict("forall u: exists X: X(u) & forall v: X(v) -> v = u. expect u = v.", 50_000),
        Verdict::Refuted(_)
    ));
}

#[test]
fn irrelevant_hypotheses_cost_no_work() {
    let mut text: String =
        (0..2000).map(|i| format!("assume A{i}(u) <-> exists v: R(u, v) & A{}(v).\n", i + 1)).collect();
    text += "assume u = a | u = b. assume P(a) & R(a, a). assume R(u, u) -> P(b). expect P(u).";
    assert!(is_proved(&text, 20_000));
}

#[test]
fn conjuncts_that_are_hypotheses_up_to_renaming_cost_no_work() {
    let conjuncts = |a: &str, b: &str| -> String {
        (0..100).map(|i| format!("(forall {a}: A{i}({a}) <-> exists {b}: R({a}, {b})) & ")).collect()
    };
    let assumed = format!("assume {} Q.", conjuncts("u", "v"));
    assert!(is_proved(&format!("{assumed} expect {} Q.", conjuncts("v", "u")), 0));
    assert!(!is_proved(&format!("{assumed} expect {} Q.", conjuncts("u", "u")), 10_000));
}

#[test]
fn a_goal_without_proof_or_finite_countermodel_is_unknown() {
    assert_eq!(verdict(ONLY_INFINITE_MODELS, 100_000), Verdict::Unknown);
}

#[test]
fn limits_of_the_caller_stop_the_search() {
    let cancel = Cancel::new();
    cancel.cancel();
    for (budget, stop) in [
        (Budget::new(None, usize::MAX, cancel), Stop::Cancelled),
        (Budget::new(Some(Duration::from_millis(20)), usize::MAX, Cancel::new()), Stop::Time),
        (Budget::new(None, 100_000, Cancel::new()), Stop::Memory),
    ] {
        assert_eq!(on_goal(ONLY_INFINITE_MODELS, |store, goal| decide(store, goal, None, 1 << 40, &budget)), Err(stop));
    }
}

#[test]
fn e_proves_what_is_left_open_and_refutes_nothing() {
    let Some(prover) = eprover() else { return };
    let with_e = |text| {
        on_goal(text, |store, goal| {
            decide(store, goal, Some((&prover, ExternalProver::run)), 0, &Budget::unlimited()).unwrap()
        })
    };
    let theorem = "least L(u) := u = a | L(f(u)). assume f(b) = a. expect L(b) & exists v: L(f(v)).";
    assert_eq!((verdict(theorem, 0), with_e(theorem).verdict), (Verdict::Unknown, Verdict::Proved));
    let needs_induction = with_e("least L(u) := L(u). expect ~L(a).");
    assert_eq!((needs_induction.verdict, needs_induction.fault), (Verdict::Unknown, None));
}
