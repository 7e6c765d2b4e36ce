//! Large problems, whose answers must grow only in proportion.

use super::{answer, result, witnesses};
use crate::eliminate::{Answer, Check, Grade};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect::<Vec<_>>().join("\n")
}

/// The symbols in the result, the witnesses and the definitions.
fn size(answer: &Answer) -> u32 {
    let equations = answer.solutions[0].witnesses.iter().chain(answer.definitions.iter().flat_map(|d| &d.equations));
    equations.map(|equation| equation.body).chain(answer.result).map(|formula| answer.problem.store.size(formula)).sum()
}

#[test]
fn a_chain_leaves_one_clause() {
    let links = lines(1500, |i| format!("~X{}(u) | X{}(u).", i * 7 % 1500, i * 7 % 1500 + 1));
    let answer = answer(&format!("keep A, B. ~A(u) | X0(u). ~X1500(u) | B(u). {links}"));
    assert_eq!((answer.grade, result(&answer).as_str()), (Grade::Witness, "forall u: ~A(u) | B(u)"));
}

#[test]
fn a_chain_that_gathers_literals_is_not_rewritten_for_each_link() {
    let links = lines(2000, |i| format!("X{i}(u) -> X{}(u) | A{i}(u). eliminate X{i}.", i + 1));
    let answer = answer(&format!("X0(a). {links}"));
    assert_eq!(answer.grade, Grade::Witness);
    assert!(answer.problem.store.bytes() < 2000 * 4000, "{}", answer.problem.store.bytes());
}

#[test]
fn witnesses_around_a_long_cycle_stay_short() {
    let links = lines(1500, |i| format!("X{}(u) -> X{}(u).", i * 7 % 1500, (i * 7 + 1) % 1500));
    let answer = answer(&format!("keep A, B. A(u) -> X0(u). X7(u) -> B(u). {links}"));
    assert_eq!(answer.grade, Grade::Witness);
    assert!(size(&answer) < 1500 * 9, "{}", size(&answer));
}

#[test]
fn stacked_definitions_stay_linear_in_witness_and_result() {
    let layers = lines(400, |i| format!("X{}(u) <-> X{i}(f(u)) | ~X{i}(g(u)).", i + 1));
    for kept in ["A", "A, X400"] {
        let answer = answer(&format!("keep {kept}. X0(u) <-> A(u). {layers}"));
        assert!(answer.grade == Grade::Witness && (kept != "A" || answer.check == Check::Proved));
        assert!(size(&answer) < 400 * 60, "{}", size(&answer));
    }
}

#[test]
fn terms_that_deepen_along_a_chain_get_names() {
    let links = lines(1000, |i| format!("X{i}(u) -> X{}(f(u)).", i + 1));
    let answer = answer(&format!("keep A, B. A(u) -> X0(u). X1000(u) -> B(u). {links}"));
    assert_eq!(answer.grade, Grade::Witness);
    let measures = (answer.problem.store.depth(answer.result.unwrap()), size(&answer));
    assert!(measures.0 < 200 && measures.1 < 1000 * 60, "{measures:?}");
}

#[test]
fn a_symmetric_relation_with_many_facts_has_a_first_order_witness() {
    for count in [30, 200] {
        let facts = lines(count, |i| format!("X(a{i}, b{i}). X(u, c{i}) -> A{i}(u)."));
        let answer = answer(&format!("eliminate X. X(u, v) -> X(v, u). {facts}"));
        assert_eq!(answer.grade, Grade::Witness);
        assert!(size(&answer) < 100 * count as u32, "{}", size(&answer));
    }
}

fn pairs(count: usize, last: &str) -> String {
    let pairs = lines(count, |i| format!("eliminate X{i}. A{i}(u) -> X{i}(u). X{i}(u) -> B{i}(u). C(c{i})."));
    format!("{pairs} eliminate Y. {last}")
}

#[test]
fn a_hard_part_does_not_hold_up_the_rest() {
    for count in [110, 200] {
        let answer = answer(&pairs(count, "E(u, v) -> (Y(u) <-> ~Y(v))."));
        let partial = answer.partial.as_ref().unwrap();
        assert_eq!((partial.eliminated.len(), answer.problem.store.name(partial.remaining[0])), (count, "Y"));
        assert_eq!(answer.obstacle.unwrap().inputs, [3 * count]);
    }
}

#[test]
fn parts_keep_the_order_of_the_input_and_invent_distinct_names() {
    let reach = |x: &str| format!("{x}(a). {x}(u) & E(u, v) -> {x}(v). ~{x}(b).");
    let answer = answer(&pairs(110, &format!("{} eliminate Z. {}", reach("Y"), reach("Z"))));
    let result = result(&answer);
    assert!(result.starts_with("(forall u: A0(u) -> B0(u)) & C(c0) & (forall u: A1(u) -> B1(u)) & "), "{result}");
    assert!(result.ends_with("~D1(b) & ~D2(b)") && witnesses(&answer)[0].ends_with("Y(u) := D1(u); Z(u) := D2(u)"));
}
