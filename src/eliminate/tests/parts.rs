//! What surrounds a part changes nothing about its answer, and what has been found is kept.

use std::sync::Mutex;

use super::{SAMPLES, answer, options, print, problem, result, witnesses};
use crate::eliminate::{Answer, Cache, Check, Grade, Limit, Runner, solve};
use crate::library::on_large_stack;
use crate::logic::Cancel;

const COLOURING: &str = "eliminate Y. Edge(u, v) -> (Y(u) <-> ~Y(v)).";

fn repeated(count: usize, text: &str) -> String {
    (0..count).map(|number| text.replace('#', &number.to_string())).collect()
}

#[test]
fn unrelated_formulas_assumptions_and_parts_leave_the_witness_as_it_is() {
    for sample in [SAMPLES[0], SAMPLES[5], SAMPLES[7]] {
        let alone = answer(sample);
        for padding in [" Fact#(k#).", " assume Rule#(u) -> Rule#(g#(u)).", " eliminate Z#. Z#(k#). Z#(u) -> Fact#(u)."]
        {
            let padded = answer(&format!("{sample}{}", repeated(400, padding)));
            assert_eq!(padded.grade, alone.grade, "{sample}{padding}");
            assert!(witnesses(&padded)[0].starts_with(&witnesses(&alone)[0]), "{sample}{padding}");
        }
    }
}

#[test]
fn copies_of_a_problem_are_each_solved_and_proved() {
    let copies = answer(&repeated(12, "eliminate X#. B(a, v). X#(a). B(u, v) | ~X#(u) | X#(v). ~X#(c#). "));
    assert_eq!((copies.grade, copies.check), (Grade::Witness, Check::Proved));
    assert_eq!(witnesses(&copies)[0].matches(":= u = a").count(), 12);
}

#[test]
fn the_predicates_that_went_have_witnesses_in_those_that_stay() {
    let answer = answer(&format!("{COLOURING} eliminate X. X(u) <-> Y(u) & A(u). X(a)."));
    let (partial, store) = (answer.partial.as_ref().unwrap(), &answer.problem.store);
    assert_eq!(partial.remaining.iter().map(|&symbol| store.name(symbol)).collect::<Vec<_>>(), ["Y"]);
    assert_eq!(print(store, partial.solution.witnesses[0].body), "Y(u) & A(u)");
}

#[test]
fn a_choice_is_named_after_its_variable_and_has_a_condition() {
    let answer = answer("eliminate X. exists x: A(x) & X(x). X(u) & X(v) -> R(u, v).");
    assert_eq!(witnesses(&answer), ["X(u) := u = sk_x"]);
    let condition = print(&answer.problem.store, answer.solutions[0].condition.unwrap().short);
    assert_eq!((condition.as_str(), answer.check), ("A(sk_x) & R(sk_x, sk_x)", Check::Proved));
}

#[test]
fn the_choice_of_an_inner_block_is_a_function_of_the_variables_around_it() {
    let answer = answer("forall x: exists Y: (exists y: R(x, y) & Y(y)) & (exists y: S(x, y) & ~Y(y)).");
    let choices = &answer.inner[0].choices;
    assert!(!choices.is_empty() && choices.iter().all(|&choice| answer.problem.store.arity(choice) == 1));
}

/// Cancels the work when it is first told an answer.
struct Impatient(Box<dyn Fn(Answer) + Sync>);

impl Runner for Impatient {
    fn listener(&self) -> Option<&dyn Fn(Answer)> {
        Some(&self.0)
    }
}

#[test]
fn a_cancel_keeps_the_best_answer_so_far() {
    let cancel = Cancel::new();
    let runner = Impatient(Box::new({
        let cancel = cancel.clone();
        move |early| {
            if early.result.is_some() {
                cancel.cancel();
            }
        }
    }));
    let answer = on_large_stack(|| solve(problem(SAMPLES[6]), &options(), &cancel, &runner));
    assert_eq!((answer.grade, result(&answer).as_str()), (Grade::Fixpoint, "~D1(b)"));
    assert_eq!(answer.obstacle.unwrap().limit, Limit::Cancelled);
}

/// Keeps a cache, and notes how many tasks each row has.
#[derive(Default)]
struct Keeper(Cache, Mutex<usize>);

impl Runner for Keeper {
    fn each(&self, count: usize, task: &(dyn Fn(usize) + Sync)) {
        *self.1.lock().unwrap() += count;
        (0..count).for_each(task);
    }

    fn cache(&self) -> Option<&Cache> {
        Some(&self.0)
    }
}

#[test]
fn an_edit_elsewhere_does_not_search_a_part_again() {
    let (runner, hard) = (Keeper::default(), format!("{COLOURING} {}", COLOURING.replace('Y', "Z")));
    let run = |text: &str| {
        let answer = on_large_stack(|| solve(problem(text), &options(), &Cancel::new(), &runner));
        (answer.grade, std::mem::take(&mut *runner.1.lock().unwrap()))
    };
    let (first, second) = (run(&hard), run(&format!("Other(k). {hard}")));
    assert_eq!((first.0, second.0), (Grade::Limit, Grade::Limit));
    assert!(second.1 * 4 < first.1, "{first:?} {second:?}");
}

#[test]
fn a_definition_that_comes_with_each_copy_is_one_definition() {
    let copies = answer(&repeated(3, "let D(u) := A(u) | B(u). eliminate X#. X#(u) <-> D(u). X#(c#). "));
    assert_eq!((result(&copies).as_str(), copies.definitions.len()), ("D(c0) & D(c1) & D(c2)", 1));
}
