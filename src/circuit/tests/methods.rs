//! Each method alone, since on small problems the first one hides the others.

use fastrand::Rng;

use crate::circuit::choice::{CoveredCase, OutputFunctions, Relation, substitute};
use crate::circuit::cover::Cover;
use crate::circuit::diagram::Diagram;
use crate::circuit::frontier::refutes;
use crate::circuit::graph::Graph;
use crate::circuit::order::Order;
use crate::circuit::search::FunctionSearch;
use crate::circuit::sweep::sweep;
use crate::circuit::table::Table;
use crate::circuit::tabulate::tabulate;
use crate::circuit::widen::{branch, widen};
use crate::circuit::wire::Wire;
use crate::logic::Budget;

const OUTPUTS: [usize; 4] = [2, 4, 6, 8];

/// Runs the test on random functions of nine variables.
fn each_goal(mut test: impl FnMut(&mut Graph, Wire, &Budget)) {
    let mut random = Rng::with_seed(4);
    for _ in 0..400 {
        let (mut graph, mut wires) = (Graph::new(9, &OUTPUTS), Vec::from_iter((1..=9).map(Wire::of)));
        for _ in 0..random.usize(..40) {
            let [a, b, c] = [9, 12, 50].map(|reach| {
                wires[random.usize(wires.len().saturating_sub(reach)..wires.len())].negated_if(random.bool())
            });
            wires.push(match random.u8(..4) {
                0 => graph.xor(a, c),
                1 => graph.choose(c, a, b),
                _ => graph.and(a, b),
            });
        }
        let goal = graph.all(wires.iter().rev().take(random.usize(1..4)).map(|wire| wire.negated_if(random.bool())));
        test(&mut graph, goal.negated_if(random.u8(..4) == 0), &Budget::unlimited());
    }
}

fn are_equal(graph: &Graph, a: Wire, b: Wire) -> bool {
    let tables = Table::of(&graph.cone(&[a, b]), &Budget::unlimited()).unwrap();
    tables[0] == tables[1]
}

fn projection(graph: &mut Graph, goal: Wire, budget: &Budget) -> Wire {
    OUTPUTS.into_iter().fold(goal, |goal, output| {
        let mut at = |value| substitute(graph, goal, &OutputFunctions::from([(output, value)]), budget).unwrap();
        let (low, high) = (at(Wire::FALSE), at(Wire::TRUE));
        graph.or(low, high)
    })
}

/// The outputs that the choice leaves open get either constant.
fn assert_answers(graph: &mut Graph, goal: Wire, choice: &OutputFunctions, budget: &Budget) {
    let solvable = projection(graph, goal, budget);
    let with_ones = OUTPUTS.into_iter().map(|output| (output, Wire::TRUE)).chain(choice.clone()).collect();
    for choice in [choice.clone(), with_ones] {
        let met = CoveredCase::new(graph, goal, choice, budget).unwrap().guard;
        assert!(!graph.is_open(met) && are_equal(graph, met, solvable));
    }
}

#[test]
fn a_diagram_answers_in_every_order() {
    each_goal(|graph, goal, budget| {
        for order in [Order::DeepestFirst, Order::DeepestLast, Order::OutputsFirst] {
            let mut diagram = Diagram::new(graph, &graph.cone(&[goal]), order, budget).unwrap().unwrap();
            let (projected, solvable) = (diagram.projected(graph), projection(graph, goal, budget));
            let again = diagram.at(graph, &Vec::from_iter((0..=9).map(Wire::of)));
            assert!(are_equal(graph, projected, solvable) && are_equal(graph, again, goal));
            if order == Order::OutputsFirst {
                let choice = tabulate(&diagram, graph, budget).unwrap();
                assert_answers(graph, goal, &choice, budget);
            }
            let choice = diagram.follow(graph).unwrap();
            assert_answers(graph, goal, &choice, budget);
        }
    });
}

#[test]
fn a_cover_answers_however_often_it_is_stopped() {
    each_goal(|graph, goal, budget| {
        let mut cover = Cover::new(Relation { goal, care: Wire::TRUE }, budget);
        let choice = (1..).find_map(|round| budget.within(50 * round, || cover.run(graph)).unwrap()).unwrap();
        assert_answers(graph, goal, &choice, budget);
    });
}

#[test]
fn the_search_answers() {
    each_goal(|graph, goal, budget| {
        let choice = FunctionSearch::new(graph, budget).solve(Relation { goal, care: Wire::TRUE }).unwrap();
        assert_answers(graph, goal, &choice, budget);
    });
}

#[test]
fn the_frontier_refutes_just_what_cannot_hold() {
    let mut random = Rng::with_seed(5);
    each_goal(|graph, goal, budget| {
        let solvable = projection(graph, goal, budget);
        for roots in [[goal, Wire::TRUE], [!goal, solvable], [goal, !solvable]] {
            let (cone, both) = (graph.cone(&roots), graph.all(roots));
            let levels: Vec<usize> = cone.leaves().iter().map(|_| random.usize(..9)).collect();
            let (is_refuted, is_false) =
                (refutes(&cone, &levels, budget).unwrap(), are_equal(graph, both, Wire::FALSE));
            assert!(is_refuted == is_false || (is_false && cone.gates.len() > 20));
        }
    });
}

#[test]
fn sweeping_keeps_functions_and_merges_equal_ones() {
    each_goal(|graph, goal, budget| {
        let diagram = Diagram::new(graph, &graph.cone(&[goal]), Order::DeepestLast, budget).unwrap().unwrap();
        let again = diagram.at(graph, &Vec::from_iter((0..=9).map(Wire::of)));
        let roots = sweep(&graph.cone(&[goal, again]), graph, u64::MAX, budget).unwrap();
        assert!(roots[0] == roots[1] && are_equal(graph, roots[0], goal));
    });
}

#[test]
fn widening_finds_the_solution_that_serves_all_inputs() {
    let (mut graph, [a, b, c, x, y, z]) = (Graph::new(6, &[4, 5, 6]), [1, 2, 3, 4, 5, 6].map(Wire::of));
    let clauses = [[a, x], [b, !y], [!x, !z], [c, !z]].map(|clause| graph.any(clause));
    let (wanted, other) = (graph.all(clauses), graph.all([!a, x, y]));
    let goal = graph.or(wanted, other);
    let cone = graph.open_cone(&branch(&graph, goal, |disjunct| disjunct == wanted));
    let mut values = [true, true, true, false, true, true];
    widen(&graph, &cone, &mut values, &Budget::unlimited()).unwrap();
    assert_eq!(values, [true, true, true, true, false, false]);
}
