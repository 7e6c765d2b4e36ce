//! Whole answers: their grade, their claims, and their exact form where a person would write just that.

use std::time::Duration;

use super::{answer, answer_with, options, print, problem, result, witnesses};
use crate::eliminate::{Check, Grade, InTurn, Limit, Options, Outcome, Pick, Rule, choices, solve};
use crate::logic::Cancel;
use crate::prove::Verdict;

#[track_caller]
fn check(text: &str, grade: Grade) {
    let answer = answer(text);
    assert_eq!(answer.grade, grade, "{text}: {:?}", answer.outcome);
    assert!(answer.claims.iter().all(|verdict| *verdict == Verdict::Proved), "{text}: {}", result(&answer));
}

#[track_caller]
fn check_exactly(text: &str, expected_result: &str, expected_witness: &str) {
    let answer = answer(text);
    assert_eq!((result(&answer).as_str(), witnesses(&answer)[0].as_str()), (expected_result, expected_witness));
}

#[test]
fn the_running_example_of_the_paper() {
    check_exactly(
        "eliminate X. B(a, v). X(a). B(u, v) | ~X(u) | X(v). ~X(c).",
        "(forall v: B(a, v)) & a != c",
        "X(u) := u = a",
    );
}

#[test]
fn constraints_are_not_unified_away() {
    check("eliminate X. X(g(u)) | A(u). ~X(g(v)) | B(v). expect g(u) != g(v) | A(u) | B(v).", Grade::Witness);
    check("eliminate X. X(u, g(u)). ~X(v, v). expect u != g(u).", Grade::Witness);
}

#[test]
fn a_tautology_on_an_open_literal_covers_nothing() {
    check("eliminate X. X(a, b) | X(b, a). ~X(u, v) | ~X(v, u). expect a != b.", Grade::Witness);
    check("eliminate X. u = v | X(u, v) | X(v, u). ~X(u, v) | ~X(v, u). expect true.", Grade::Result);
}

#[test]
fn what_is_not_first_order_gets_a_fixpoint_or_a_limit() {
    let reach = "least D(u) := u = s | exists v: D(v) & E(v, u).";
    check(&format!("eliminate X. X(s). X(u) & E(u, v) -> X(v). ~X(t). {reach} expect ~D(t)."), Grade::Fixpoint);
    check("eliminate X. E(u, v) -> X(u, v). X(u, v) & X(v, w) -> X(u, w). ~X(u, u).", Grade::Fixpoint);
    check("eliminate X. E(u, v) -> (X(u) <-> ~X(v)).", Grade::Limit);
}

#[test]
fn fixpoints_are_simultaneous_and_of_mixed_signs() {
    let text =
        "eliminate X, Y. X(a). X(u) & X(v) & ~Y(u) -> X(f(u, v)). X(u) & ~Y(v) -> ~Y(g(u, v)). ~Y(a). ~X(b) | Y(b).";
    let answer = answer(text);
    assert_eq!(answer.grade, Grade::Fixpoint);
    assert_eq!(answer.definitions.iter().map(|definition| definition.equations.len()).collect::<Vec<_>>(), [2]);
}

#[test]
fn an_unrolling_is_cut_off_only_with_proof() {
    let path = "eliminate X. X(s). X(u) & E(u, v) -> X(v). ~X(t).";
    check(&format!("assume E(u, v) & E(v, w) -> E(u, w). {path} expect s != t & ~E(s, t)."), Grade::Witness);
    check(&format!("assume E(u, v) & E(v, w) -> E(u, w) | A. {path}"), Grade::Fixpoint);
}

#[test]
fn frame_conditions_read_as_in_a_textbook() {
    for (axiom, condition) in [
        ("[]p -> [][]p", "forall u, v, w: R(u, v) & R(v, w) -> R(u, w)"),
        ("p -> []<>p", "forall u, v: R(u, v) -> R(v, u)"),
        ("<>p -> []p", "forall u, v, w: R(u, v) & R(u, w) -> v = w"),
        ("[]p -> <>p", "forall u: exists v: R(u, v)"),
    ] {
        assert_eq!(result(&answer(&format!("modal {axiom}."))), condition);
    }
}

#[test]
fn skolem_symbols_are_reported_as_what_they_are() {
    check("exists X: (exists x: X(x)) & (exists x: ~X(x)). expect exists x, y: x != y.", Grade::ChoiceWitness);
    let total_and_irreflexive = "eliminate F. forall u: exists x: F(u, x). forall u: exists x: ~F(u, x).";
    check(&format!("{total_and_irreflexive} expect exists x, y: x != y."), Grade::ChoiceWitness);
    check(
        "eliminate F, G. exists x: F(u, x). exists y: G(v, y). F(u, x) & G(v, y) -> Q(u, x, v, y).",
        Grade::Skolemized,
    );
}

#[test]
fn concepts_under_one_existential_restriction_go_without_a_choice() {
    let text = "keep A, B, r. A(x) -> exists y: r(x, y) & C(y) & D(y). C(x) & D(x) -> B(x).";
    check(&format!("{text} expect A(x) -> exists y: r(x, y) & B(y)."), Grade::Witness);
}

#[test]
fn an_invariant_is_strengthened_from_the_assumptions() {
    let text = "solve I. assume P(0) & (P(u) -> P(s(u)) & Q(u)). I(0). I(u) -> I(s(u)). I(u) -> Q(u).";
    check_exactly(text, "true", "I(u) := P(u)");
}

#[test]
fn formulas_without_eliminated_predicates_pass_untouched() {
    let text = "eliminate X. forall p: ~~(A(p) & A(p) -> B(p) | false). X(a). forall item: X(item) -> C(item).";
    assert_eq!(result(&answer(text)), "(forall p: ~~(A(p) & A(p) -> B(p) | false)) & C(a)");
}

#[test]
fn nested_equivalences_do_not_blow_up() {
    let nest = |core: &str| {
        (0..30)
            .fold(core.to_owned(), |inner, i| format!("A{i}(u) <-> (B{i}(u) {} ({inner}))", ["&", "|", "<->"][i % 3]))
    };
    check(&format!("eliminate X. {}. X(a). ~X(b).", nest("X(u)")), Grade::Witness);
    check(&format!("eliminate X. X(f(u)) | X(g(u)) | ({}). ~X(a) | ~X(b).", nest("C(u)")), Grade::Witness);
}

#[test]
fn a_chain_of_equivalences_defines_any_of_its_links() {
    check_exactly(
        "eliminate X. A(u) <-> (~X(u) <-> B(u)). X(a) | C.",
        "(A(a) <-> ~B(a)) | C",
        "X(u) := A(u) <-> ~B(u)",
    );
}

#[test]
fn a_quantifier_is_moved_past_an_equivalence() {
    check("eliminate X. forall x: exists y: X(y) <-> ~X(x). expect exists x, y: x != y.", Grade::ChoiceWitness);
}

#[test]
fn solving_equations_does_not_double_terms_without_end() {
    let variables: Vec<String> = (0..40).map(|i| format!("u{i}")).collect();
    let doubled: Vec<String> = (1..=40).map(|i| format!("f(u{i}, u{i})")).collect();
    let (plain, doubled) = (variables.join(", "), doubled.join(", "));
    let answer = answer(&format!("eliminate X. X({plain}, {plain}). ~X({plain}, {doubled}) | A(u0)."));
    assert_eq!(answer.outcome, Outcome::FirstOrder);
}

#[test]
fn arguments_that_double_along_a_chain_get_names() {
    let links: String = (0..40).map(|i| format!("X{i}(u) -> X{}(f(u, u)). ", i + 1)).collect();
    let answer = answer(&format!("keep B. X0(a). {links} X40(u) -> B(u)."));
    assert!(answer.grade == Grade::Witness && result(&answer).len() + witnesses(&answer)[0].len() < 20_000);
}

#[test]
fn propositions_alone_go_by_satisfiability() {
    let pigeons = |count: usize, holes: usize| {
        let somewhere =
            (0..count).map(|p| (0..holes).map(|h| format!("P{p}_{h}")).collect::<Vec<_>>().join(" | ") + ". ");
        let pairs = (0..count)
            .flat_map(|p| (0..p).flat_map(move |q| (0..holes).map(move |h| format!("~P{p}_{h} | ~P{q}_{h}. "))));
        result(&answer(&format!("keep A. {}", somewhere.chain(pairs).collect::<String>())))
    };
    assert_eq!([pigeons(7, 7), pigeons(4, 3)], ["true", "false"]);
}

#[test]
fn circumscribed_disjunctions_give_a_short_result_and_no_stray_definition() {
    let disjunctions: String = (0..6).map(|i| format!("P(a{i}) | P(b{i}). ")).collect();
    for text in [format!("{disjunctions} circumscribe P."), "X(a) | Y(b). X(f(b)) | X(f(u)). circumscribe X, Y.".into()]
    {
        let answer = answer(&text);
        assert!(result(&answer).len() < 600 && answer.definitions.is_empty(), "{}", result(&answer));
    }
}

#[test]
fn a_circumscription_drops_the_case_that_its_theory_rules_out() {
    let theory = "Bird(u) & ~Ab(u) -> Flies(u). Penguin(u) -> Bird(u). Penguin(u) -> ~Flies(u).";
    let result = result(&answer(&format!("{theory} circumscribe Ab vary Flies.")));
    assert!(result.ends_with(") & forall u: Ab(u) -> Penguin(u)"), "{result}");
}

#[test]
fn inner_blocks_that_double_a_term_end_at_the_step_limit() {
    let link = |n: usize| format!(" & exists X{n}: (forall u: X{n}(u) <-> X{}(g(u, u)))", n - 1);
    let links: String = (1..40).map(link).collect();
    let answer = answer(&format!("forall z: exists X0: (forall u: X0(u) <-> R(u, z)){links} & X39(a)."));
    assert_eq!(answer.obstacle.unwrap().limit, Limit::Steps(2000));
}

#[test]
fn a_limit_says_whether_raising_it_could_help() {
    let exhausted = |text| {
        answer_with(text, &Options { step_limit: 10_000, ..options() }).obstacle.unwrap().limit == Limit::Exhausted
    };
    assert!(exhausted("modal []<>p -> <>[]p. modal []p -> [][]p."));
    assert!(!exhausted("eliminate X. E(u, v) -> (X(u) <-> ~X(v))."));
}

#[test]
fn several_witnesses_come_smallest_first() {
    let answer = answer_with("eliminate X. X(a). ~X(u) | B(u).", &Options { witnesses: 3, ..options() });
    assert_eq!(witnesses(&answer), ["X(u) := B(u)", "X(u) := u = a", "X(u) := u = a | W1(u) & B(u)"]);
    assert_eq!(answer.solutions.iter().map(|solution| solution.parameters.len()).collect::<Vec<_>>(), [0, 0, 1]);
}

#[test]
fn witnesses_that_agree_where_the_result_holds_are_listed_once() {
    let answer =
        answer_with("eliminate X. A(u) -> X(u). X(u) -> B(u). B(u) -> A(u).", &Options { witnesses: 5, ..options() });
    assert_eq!(answer.solutions.len(), 1);
}

#[test]
fn the_order_of_clauses_does_not_decide_the_answer() {
    let mut clauses = ["~B(a, v) | ~B(v, w).", "X(a).", "~B(u, v) | ~X(u) | X(v).", "~X(c)."];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..8 {
        random.shuffle(&mut clauses);
        assert_eq!(witnesses(&answer(&format!("eliminate X. {}", clauses.join(" ")))), ["X(u) := u = a | B(a, u)"]);
    }
}

#[test]
fn a_limit_names_what_went_what_stayed_and_what_feeds_the_growth() {
    let answer = answer("eliminate X, Y. Y(a). Y(u) -> A(u). ~E(u, v) | X(u) | X(v). ~E(u, v) | ~X(u) | ~X(v). X(b).");
    let (store, partial, obstacle) = (&answer.problem.store, answer.partial.unwrap(), answer.obstacle.unwrap());
    assert_eq!([store.name(partial.eliminated[0]), store.name(partial.remaining[0])], ["Y", "X"]);
    assert!(print(store, partial.formula).starts_with("A(a) & "));
    assert_eq!((obstacle.limit, obstacle.inputs, obstacle.resolvents.len()), (Limit::Steps(2000), vec![2, 3], 3));
}

#[test]
fn each_guard_is_reported_under_its_own_name() {
    let text = "eliminate X. E(u, v) -> (X(u) <-> ~X(v)).";
    let limit =
        |options: Options, cancel: &Cancel| solve(problem(text), &options, cancel, &InTurn).obstacle.unwrap().limit;
    let cancel = Cancel::new();
    assert_eq!(limit(Options { time_limit: Some(Duration::ZERO), ..options() }, &cancel), Limit::Seconds(0.0));
    assert_eq!(limit(Options { memory_limit: 0, ..options() }, &cancel), Limit::Megabytes(0));
    cancel.cancel();
    assert_eq!(limit(options(), &cancel), Limit::Cancelled);
}

#[test]
fn a_picked_clause_decides_the_witness() {
    let text = "eliminate X. X(a). ~X(u) | B(u) | C(u).";
    let offered = choices(problem(text), &options(), &Cancel::new()).picks;
    assert_eq!(offered, [(Pick { clause: 1, literal: 0 }, true), (Pick { clause: 2, literal: 0 }, true)]);
    let picked = |pick: Pick| witnesses(&answer_with(text, &Options { picks: vec![pick], ..options() }));
    assert_eq!([picked(offered[0].0), picked(offered[1].0)], [["X(u) := u = a"], ["X(u) := B(u) | C(u)"]]);
    let missing = Options { picks: vec![Pick { clause: 9, literal: 0 }], ..options() };
    assert_eq!(choices(problem(text), &missing, &Cancel::new()).failed, Some(0));
}

#[test]
fn horn_clauses_without_functions_have_their_least_model_as_a_witness() {
    let text = "eliminate P, Q. P(a, b). Q(b, c). P(x, y) & Q(y, z) -> P(z, x). P(x, y) & P(y, z) -> Q(x, z).
        Q(x, y) & Q(y, z) -> Q(z, x). Q(x, y) & P(y, x) -> P(x, x). ~P(d, d).";
    let answer = answer_with(text, &Options { step_limit: 20_000, ..options() });
    assert_eq!((answer.grade, answer.check), (Grade::Witness, Check::Proved));
    assert!(answer.trace().steps.iter().any(|step| step.rule == Rule::LeastModel));
}

#[test]
fn a_definition_under_the_types_of_its_arguments_is_found_among_many_formulas() {
    let uses: String = (0..8).map(|i| format!("A{i}(u) <-> exists v: X(u, v) & X(v, f{i}(u)). ")).collect();
    let answer = answer(&format!("eliminate X. T(u) & T(v) -> (H(u, v) <-> X(u, v)). X(u, v) -> T(u) & T(v). {uses}"));
    assert_eq!(witnesses(&answer), ["X(u, v) := T(u) & H(u, v) & T(v)"]);
}
