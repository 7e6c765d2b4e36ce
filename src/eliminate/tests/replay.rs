//! Corrupts each kind of step, and sees the replay refuse it.

use std::sync::LazyLock;

use super::{SAMPLES, answer, problem};
use crate::calculus::{
    self, ClauseSet, ClauseStep, Closure, Derivation, Fault, Ids, Inference, Method, PointedClause, Reason, Recast,
    RouteStep, Scan, Step, Unfolding,
};
use crate::logic::{Budget, Clause, Definition, DefinitionKind, Formula, Literal, Sign, Store, SymbolKind};

fn replay(
    store: &mut Store,
    derivation: &Derivation,
    is_complete: bool,
    hypotheses: &[Formula],
    definitions: &[Definition],
    budget: &Budget,
) -> Result<(), Fault> {
    calculus::replay(store, derivation, is_complete, hypotheses, definitions, budget).map_err(|fault| fault.0)
}

/// The derivation of a problem of one part, with its store, and the hypotheses and definitions that its steps have.
type Derived = (Store, Derivation, Vec<Formula>, Vec<Definition>);

fn derived(text: &str) -> Derived {
    let answer = answer(text);
    let outcome = &answer.record.parts.last().expect(text).steps.outcome;
    let derivation = outcome.best().derivation.clone();
    let (mut store, mut hypotheses, mut definitions) = (answer.problem.store.clone(), Vec::new(), Vec::new());
    store.unname_from(problem(text).store.symbols().len());
    for step in &derivation.steps {
        match &step.inference {
            Inference::Route(route) => hypotheses.extend(&route.hypotheses),
            &Inference::Substitution { name: Some(predicate), ref witness, .. } => {
                let equations = vec![crate::logic::Equation { predicate, ..witness.clone() }];
                definitions.push(Definition { kind: DefinitionKind::Let, equations });
            }
            _ => {}
        }
    }
    derivation.each_method(&mut |method| match method {
        Method::Fixpoint { definition, .. } => definitions.push(definition.clone()),
        Method::Synthesis(gates) => definitions.extend(gates.wiring(&mut store).definitions),
        _ => {}
    });
    assert_eq!(
        replay(&mut store, &derivation, false, &hypotheses, &definitions, &Budget::unlimited()),
        Ok(()),
        "{text}"
    );
    (store, derivation, hypotheses, definitions)
}

/// Applies `corrupt` to each step of each sample that it says it has changed, one at a time.
#[track_caller]
fn refused(corrupt: impl Fn(&mut Step) -> bool) {
    static DERIVED: LazyLock<[Derived; SAMPLES.len()]> = LazyLock::new(|| SAMPLES.map(derived));
    let mut count = 0;
    for (text, (mut store, derivation, hypotheses, definitions)) in SAMPLES.into_iter().zip(DERIVED.clone()) {
        for position in 0..derivation.steps.len() {
            let mut copy = derivation.clone();
            if corrupt(&mut copy.steps[position]) {
                let found = replay(&mut store, &copy, false, &hypotheses, &definitions, &Budget::unlimited());
                assert!(matches!(found, Err(Fault::Refused(_))), "{text}: step {position}");
                count += 1;
            }
        }
    }
    assert!(count > 0, "no sample takes such a step");
}

#[test]
fn a_result_with_a_predicate_left_is_refused() {
    let mut problem = problem("eliminate X. X(a).");
    let derivation = Derivation::new(&problem.eliminate, &problem.formulas);
    let mut check = |complete| replay(&mut problem.store, &derivation, complete, &[], &[], &Budget::unlimited());
    assert_eq!(
        (check(false), check(true)),
        (Ok(()), Err(Fault::Refused("a complete derivation eliminates its predicates")))
    );
}

#[test]
fn a_name_with_another_definition_is_refused() {
    let bound: String = (0..40).map(|number| format!(" | A{number}(u)")).collect();
    let uses: String = (0..40).map(|number| format!(" X(c{number}) <-> B{number}.")).collect();
    for text in [&format!("eliminate X. X(u) <-> B(u){bound}.{uses}"), SAMPLES[6]] {
        let (mut store, derivation, _, mut definitions) = derived(text);
        definitions.iter_mut().for_each(|definition| definition.equations[0].body = Formula::TRUE);
        let found = replay(&mut store, &derivation, true, &[], &definitions, &Budget::unlimited());
        assert_eq!(found, Err(Fault::Refused("a name has the definition that its step gives it")), "{text}");
    }
}

/// Changes what the pattern matches.
macro_rules! change {
    ($value:expr, $pattern:pat $(if $guard:expr)? => $change:expr) => {
        match $value {
            $pattern $(if $guard)? => {
                $change;
                true
            }
            _ => false,
        }
    };
}

#[track_caller]
fn route_refused(corrupt: impl Fn(&mut RouteStep) -> bool) {
    refused(|step| if let Inference::Route(route) = &mut step.inference { corrupt(route) } else { false });
}

#[track_caller]
fn scan_refused(corrupt: impl Fn(&mut Scan) -> bool) {
    route_refused(|route| if let Method::Scan(scan) = &mut route.method { corrupt(scan) } else { false });
}

#[track_caller]
fn clause_step_refused(corrupt: impl Fn(&mut ClauseStep) -> bool) {
    scan_refused(|scan| scan.steps.iter_mut().any(&corrupt));
}

#[test]
fn any_step_with_a_premise_or_a_conclusion_missing() {
    refused(|step| step.removed.pop().is_some());
    refused(|step| step.added.next_back().is_some());
}

#[test]
fn routine_steps() {
    refused(
        |step| change!(&mut step.inference, Inference::Purity(values) if !step.removed.is_empty() => values[0].1 = !values[0].1),
    );
    refused(
        |step| change!(&mut step.inference, Inference::Substitution { witness, .. } => witness.body = Formula::TRUE),
    );
    refused(
        |step| change!(&mut step.inference, Inference::Substitution { reason: Reason::Ackermann(sign), .. } => *sign = !*sign),
    );
    for reason in [Reason::Definition, Reason::EqualBounds] {
        refused(
            |step| change!(&step.inference, Inference::Substitution { reason: found, .. } if *found == reason => step.removed.reverse()),
        );
    }
    refused(|step| change!(&step.inference, Inference::Normalisation(_) => step.inference = Inference::Conjuncts));
}

#[test]
fn nested_derivations() {
    refused(|step| change!(&mut step.inference, Inference::InnerBlock(block) => block.constants.clear()));
    refused(|step| change!(&mut step.inference, Inference::InnerBlock(block) => block.inner.steps.clear()));
    route_refused(|route| change!(&mut route.method, Method::CaseSplit { branches, .. } => branches.reverse()));
    route_refused(|route| change!(&mut route.method, Method::Skolemisation { reversed, .. } => reversed.clear()));
    route_refused(
        |route| change!(&mut route.method, Method::Skolemisation { functions, .. } => functions.push(functions[0])),
    );
}

#[test]
fn steps_that_rest_on_proofs_and_fixpoints() {
    route_refused(|route| change!(route.method, Method::Contradiction(_) => route.hypotheses.clear()));
    route_refused(|route| change!(route.method, Method::Unrolling { .. } => route.hypotheses.clear()));
    route_refused(|route| change!(route.method, Method::Unrolling { .. } => route.hypotheses.push(Formula::FALSE)));
    route_refused(
        |route| change!(&mut route.method, Method::Fixpoint { definition, .. } => definition.kind = DefinitionKind::Greatest),
    );
}

#[test]
fn steps_that_restate_or_count() {
    route_refused(
        |route| change!(route.method, Method::Recast { recast: Recast::Closure(_), .. } => route.hypotheses.clear()),
    );
    route_refused(
        |route| change!(&mut route.method, Method::Recast { recast: Recast::Grounding(names), .. } => names.pop()),
    );
    route_refused(|route| match &mut route.method {
        Method::Recast { values, .. } => values.first_mut().map(|value| value.body = Formula::TRUE).is_some(),
        _ => false,
    });
    route_refused(|route| {
        change!(&mut route.method, Method::Recast { recast: Recast::Template { template, .. }, values, .. } => {
            (template.body, values[0].body) = (Formula::TRUE, Formula::TRUE)
        })
    });
    route_refused(
        |route| change!(&mut route.method, Method::Counting(counted) => counted.witnesses[0].body = Formula::TRUE),
    );
    route_refused(|route| change!(&mut route.method, Method::Counting(counted) => counted.condition = Formula::FALSE));
}

#[test]
fn inferences_on_clauses() {
    scan_refused(|scan| scan.initial.pop().is_some());
    scan_refused(|scan| scan.last.pop().is_some());
    clause_step_refused(
        |step| change!(step, ClauseStep::Resolution { conclusion, partner, .. } => *conclusion = partner.clause),
    );
    clause_step_refused(|step| change!(step, ClauseStep::Resolution { pointed, partner, .. } => *partner = *pointed));
    clause_step_refused(|step| change!(step, ClauseStep::Strengthening { by: by @ Some(_), .. } => *by = None));
    clause_step_refused(|step| change!(step, ClauseStep::Rewriting { equation, clause, .. } => *equation = *clause));
}

#[test]
fn deletions_of_clauses() {
    clause_step_refused(|step| change!(step, ClauseStep::Redundancy { by: Some(by), clause } => *by = *clause));
    clause_step_refused(|step| change!(step, ClauseStep::ExtendedPurityDeletion { sign, .. } => *sign = !*sign));
    clause_step_refused(
        |step| change!(step, ClauseStep::PurifiedClauseDeletion { unfolding: Unfolding::Acyclic(rank @ 1..), .. } => *rank -= 1),
    );
    scan_refused(|scan| {
        let resolution = scan.steps.iter().position(|step| matches!(step, ClauseStep::Resolution { .. }));
        resolution.map(|position| scan.steps.remove(position)).is_some()
    });
}

/// Replays steps written by hand on the clauses of a problem, up to the check that no predicate is left.
fn by_hand(text: &str, steps: impl FnOnce(&mut Store) -> Vec<ClauseStep>) -> Result<(), &'static str> {
    let (mut problem, budget) = (problem(text), Budget::unlimited());
    let (store, predicates) = (&mut problem.store, problem.eliminate);
    let clauses = ClauseSet::of(store, &problem.formulas, &predicates, &[], &budget).unwrap().unwrap().clauses;
    let scan = Scan { initial: (0..clauses.len()).collect(), clauses, steps: steps(store), ..Scan::default() };
    let mut derivation = Derivation::new(&predicates, &problem.formulas);
    let route = RouteStep { predicates, hypotheses: Vec::new(), method: Method::Scan(scan) };
    derivation.record(Inference::Route(Box::new(route)), Ids::from_iter(0..derivation.given), &[]);
    match replay(store, &derivation, false, &[], &[], &budget) {
        Err(Fault::Refused(condition)) if !condition.contains("last set") => Err(condition),
        _ => Ok(()),
    }
}

#[test]
fn factoring_and_constraint_elimination() {
    let text = "eliminate X. X(u) | X(v) | R(u, v). X(u) | R(u, u). f(u) != f(a) | X(u). X(a).";
    let factoring =
        |literals, conclusion| by_hand(text, |_| vec![ClauseStep::Factoring { clause: 0, literals, conclusion }]);
    assert_eq!(factoring([0, 1], 1), Ok(()));
    assert!(factoring([0, 1], 3).is_err() && factoring([0, 2], 1).is_err() && factoring([1, 1], 1).is_err());
    let elimination = |literal, conclusion| {
        by_hand(text, |_| {
            vec![ClauseStep::ConstraintElimination { pointed: PointedClause { clause: 2, literal }, conclusion }]
        })
    };
    assert_eq!(elimination(0, 3), Ok(()));
    assert!(elimination(0, 1).is_err() && elimination(1, 3).is_err());
}

#[test]
fn the_cover_condition() {
    let delete_first = |text, unfolding| {
        let pointed = PointedClause { clause: 0, literal: 0 };
        by_hand(text, |_| vec![ClauseStep::PurifiedClauseDeletion { pointed, unfolding }])
    };
    let uncovered = Err("each resolvent is covered");
    // A tautology on an open literal, a cover that merges open literals, and the pointed clause as its own cover.
    assert_eq!(delete_first("eliminate X. ~X(u, v) | ~X(v, u). X(a, b) | X(b, a).", Unfolding::Fixpoint), uncovered);
    assert_eq!(delete_first("eliminate X. ~X(u) | A. X(u) | X(v) | B.", Unfolding::Fixpoint), uncovered);
    assert_eq!(delete_first("eliminate X. ~X(u) | X(f(u)). ~X(u) | X(u).", Unfolding::Fixpoint), uncovered);
    // Cyclic covers allow the deletion, but no finite unfolding.
    let cyclic = "eliminate X. ~X(u) | X(f(u)). X(f(f(u))).";
    assert_eq!(delete_first(cyclic, Unfolding::Fixpoint), Ok(()));
    assert_eq!(delete_first(cyclic, Unfolding::Acyclic(9)), Err("the covers are acyclic within the rank"));
    let empty = Closure { constants: Vec::new(), clauses: Vec::new(), partners: Vec::new() };
    assert_eq!(delete_first(cyclic, Unfolding::Closure(empty)), Err("the constants of a closure are new"));
}

#[test]
fn a_closure_or_a_saturation_that_is_not_closed() {
    let unit_only = |store: &mut Store| {
        let constant = store.invent("c", 0, SymbolKind::Function);
        let predicate = store.symbols().find(|&symbol| store.name(symbol) == "X").unwrap();
        let argument = store.apply(constant, &[]);
        let unit = Literal::new(store.apply(predicate, &[argument]), Sign::Positive);
        let closure =
            Closure { constants: vec![constant], clauses: vec![Clause::new(store, &[unit])], partners: Vec::new() };
        vec![ClauseStep::PurifiedClauseDeletion {
            pointed: PointedClause { clause: 0, literal: 0 },
            unfolding: Unfolding::Closure(closure),
        }]
    };
    assert_eq!(by_hand("eliminate X. ~X(u) | X(f(u)). X(f(f(u))).", unit_only), Err("each resolvent is covered"));
    let saturated = |text| by_hand(text, |_| vec![ClauseStep::Saturation { selected: Sign::Negative, facts: None }]);
    assert_eq!(saturated("eliminate X. X(a). ~X(b)."), Err("a saturated set is closed"));
    assert_eq!(saturated("eliminate X. X(u) | X(v). ~X(u) | ~X(v)."), Err("a saturated set is closed"));
    assert_eq!(saturated("eliminate X. X(a). ~X(b). a != b."), Ok(()));
}

#[test]
fn a_least_model_of_other_facts_than_the_set_has() {
    let with_facts = |text, facts: &[(usize, usize)]| {
        let facts: Vec<_> = facts.iter().map(|&(clause, literal)| PointedClause { clause, literal }).collect();
        by_hand(text, |_| vec![ClauseStep::Saturation { selected: Sign::Negative, facts: Some(facts.clone()) }])
    };
    let fault = Err("each clause without a selected literal is a fact");
    assert_eq!(with_facts("eliminate X. X(a). X(b).", &[(0, 0), (1, 0)]), Ok(()));
    assert_eq!(with_facts("eliminate X. X(a). X(b).", &[(0, 0)]), fault);
    assert_eq!(with_facts("eliminate X. X(a) | X(b).", &[(0, 0), (0, 1)]), fault);
}
