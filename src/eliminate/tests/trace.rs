//! The derivation as it is shown.

use crate::logic::Sign;
use rustc_hash::FxHashSet;

use super::{SAMPLES, answer};
use crate::eliminate::Answer;
use crate::eliminate::trace::Rule;

fn check(answer: &Answer) {
    let trace = answer.trace();
    assert_eq!(trace.steps.len(), answer.statistics.steps);
    let mut live: FxHashSet<usize> = trace.initial.iter().map(|entry| entry.number).collect();
    let mut seen = live.clone();
    for step in &trace.steps {
        assert!(step.premises.iter().all(|premise| live.contains(&premise.number)), "{step:?}");
        assert!(step.removed.iter().all(|number| live.remove(number)), "{step:?}");
        assert!(step.added.iter().all(|entry| seen.insert(entry.number) && live.insert(entry.number)), "{step:?}");
    }
    for entry in trace.initial.iter().chain(trace.steps.iter().flat_map(|step| &step.added)) {
        assert!(!live.contains(&entry.number) || !trace.store.mentions_any(&answer.block, entry.formula));
        trace.store.each_symbol(entry.formula, &mut |symbol| assert!(!trace.store.is_unnamed(symbol)));
    }
}

#[test]
fn each_step_works_on_the_set_that_those_before_it_leave() {
    SAMPLES.iter().for_each(|text| check(&answer(text)));
    let groups = (0..200).map(|i| format!("eliminate X{i}. X{i}(a) | X{i}(b). ~X{i}(a) | ~X{i}(c{i})."));
    check(&answer(&groups.collect::<String>()));
}

#[test]
fn the_running_example_takes_the_steps_of_the_paper() {
    let rules: Vec<Rule> = answer(SAMPLES[0]).trace().steps.iter().map(|step| step.rule).collect();
    assert_eq!(
        rules,
        [Rule::Resolution, Rule::PurifiedClauseDeletion, Rule::ExtendedPurityDeletion { sign: Sign::Negative }]
    );
}
