use std::time::Duration;

use fastrand::Rng;

use crate::circuit::choice::{OutputFunctions, Relation, first_of};
use crate::circuit::clauses::{Circuit, Specification};
use crate::circuit::cover::Cover;
use crate::circuit::wire::Wire;
use crate::circuit::{check, gates, synthesise};
use crate::logic::{Budget, Cancel, Stop};

/// Gates, some with half of their clauses, under a few constraints. Rows of all variables can be listed.
fn random_specification(random: &mut Rng) -> Specification {
    let (inputs, free) = (random.usize(..5), random.usize(1..5));
    let variables = inputs + free + random.usize(..5);
    let literal = |random: &mut Rng, last: usize| Wire::of(random.usize(1..=last)).negated_if(random.bool());
    let mut clauses = Vec::new();
    for gate in inputs + free + 1..=variables {
        let ([a, b, c], gate) = ([(); 3].map(|()| literal(random, gate - 1)), Wire::of(gate));
        clauses.extend(match random.u8(..4) {
            0 => vec![vec![!gate, a], vec![!gate, b], vec![gate, !a, !b]],
            1 => vec![vec![!gate, a, b], vec![!gate, !a, !b], vec![gate, !a, b], vec![gate, a, !b]],
            2 => vec![vec![!gate, !a, b], vec![!gate, a, c], vec![gate, !a, !b], vec![gate, a, !c]],
            _ => vec![vec![!gate, a], vec![!gate, b, c]],
        });
    }
    for _ in 0..random.usize(..10) {
        clauses.push((0..random.usize(1..5)).map(|_| literal(random, variables)).collect());
    }
    let mut outputs: Vec<usize> = (inputs + 1..=variables).collect();
    random.shuffle(&mut clauses);
    random.shuffle(&mut outputs);
    Specification { variables, outputs, clauses }
}

/// By trying every row. Bit `v - 1` of a row is variable `v`, and the inputs come first.
fn is_right(specification: &Specification, circuit: &Circuit) -> bool {
    let is_true = |row: usize, literal: Wire| (row >> (literal.node() - 1) & 1 == 1) != literal.is_negated();
    let is_model = |row| specification.clauses.iter().all(|clause| clause.iter().any(|&literal| is_true(row, literal)));
    let inputs = specification.variables - specification.outputs.len();
    let cone = circuit.graph.cone(&circuit.roots());
    (0..1 << inputs).all(|x: usize| {
        let values = cone.simulate(|leaf| (x >> (cone.leaves()[leaf] - 1)) as u64);
        let roots: Vec<usize> = cone.roots.iter().map(|root| root.lanes(&values) as usize & 1).collect();
        let row = specification.outputs.iter().zip(&roots).fold(x, |row, (output, value)| row | value << (output - 1));
        let is_solvable = (0..1 << specification.outputs.len()).any(|y| is_model(x | y << inputs));
        is_model(row) == is_solvable && roots.last() == Some(&usize::from(is_solvable))
    })
}

#[test]
fn random_clauses_get_right_circuits() {
    let mut random = Rng::with_seed(1);
    for _ in 0..1500 {
        let specification = random_specification(&mut random);
        let circuit = synthesise(&specification, &Budget::unlimited()).unwrap();
        assert!(circuit.is_some_and(|circuit| is_right(&specification, &circuit)), "{specification:?}");
    }
}

/// The hints are damaged too: they may make the check refuse a right circuit, but never pass a wrong one.
#[test]
fn the_check_passes_no_wrong_circuit() {
    let (mut random, budget, mut refused) = (Rng::with_seed(2), Budget::unlimited(), 0);
    for round in 0..1500 {
        let specification = random_specification(&mut random);
        let mut other = specification.clone();
        if let Some(clause) = random.choice(&mut other.clauses) {
            clause[0] = !clause[0];
        }
        let circuit = synthesise(&other, &budget).unwrap().unwrap();
        let has_own_hints = round % 2 == 0;
        let hints = gates::recover(if has_own_hints { &specification } else { &other }, &budget).unwrap();
        let holds = check::holds(&specification, &hints, &[], &circuit, &budget).unwrap();
        assert!(
            holds == is_right(&specification, &circuit) || !(holds || has_own_hints),
            "{specification:?} {other:?}"
        );
        refused += usize::from(!holds);
    }
    assert!(refused > 300, "{refused}");
}

#[test]
fn the_check_takes_no_cover_on_trust() {
    let (mut random, budget, mut refused) = (Rng::with_seed(3), Budget::unlimited(), 0);
    for _ in 0..1000 {
        let specification = random_specification(&mut random);
        let gates = gates::recover(&specification, &budget).unwrap();
        let (mut graph, mut images) = (specification.graph(), specification.identity());
        let goal = gates.apply(&specification, &mut graph, &mut images);
        let mut cover = Cover::new(Relation { goal, care: Wire::TRUE }, &budget);
        cover.run(&mut graph).unwrap();
        let mut cover = cover.into_cases();
        cover.cases.truncate(random.usize(..3));
        let choice = first_of(&mut graph, &cover.cases, OutputFunctions::new(), &budget).unwrap();
        specification.outputs.iter().for_each(|&y| images[y] = choice.get(&y).copied().unwrap_or(Wire::FALSE));
        let result = gates.apply(&specification, &mut graph, &mut images);
        let circuit = Circuit { graph, functions: specification.outputs.iter().map(|&y| images[y]).collect(), result };
        let holds = check::holds(&specification, &gates, &[cover], &circuit, &budget).unwrap();
        assert_eq!(holds, is_right(&specification, &circuit), "{specification:?}");
        refused += usize::from(!holds);
    }
    assert!(refused > 50, "{refused}");
}

/// y, of 64 bits, lies strictly between a and b. A wrong bit shows only where all higher bits of a and b agree.
#[test]
fn a_comparison_has_a_linear_circuit_in_which_the_check_finds_a_rare_fault() {
    const BITS: usize = 64;
    let mut clauses = Vec::new();
    for (low, high, less) in [(0, 2, 3), (2, 1, 4)] {
        let bit = |word: usize, at: usize| Wire::of(1 + word * BITS + at);
        clauses.extend([
            vec![bit(less, BITS - 1)],
            vec![!bit(less, 0), !bit(low, 0)],
            vec![!bit(less, 0), bit(high, 0)],
        ]);
        for at in 1..BITS {
            let (gate, a, b, c) = (bit(less, at), !bit(low, at), bit(high, at), bit(less, at - 1));
            clauses.extend(
                [(a, b), (a, c), (b, c)].into_iter().flat_map(|(p, q)| [vec![!gate, p, q], vec![gate, !p, !q]]),
            );
        }
    }
    let specification = Specification { variables: 5 * BITS, outputs: (2 * BITS + 1..=5 * BITS).collect(), clauses };
    let budget = Budget::unlimited();
    let mut circuit = synthesise(&specification, &budget).unwrap().unwrap();
    assert!(circuit.size() < 40 * BITS, "{}", circuit.size());
    let same: Vec<Wire> = (3..=BITS).map(|at| !circuit.graph.xor(Wire::of(at), Wire::of(BITS + at))).collect();
    let rare = circuit.graph.all(same);
    circuit.functions[1] = circuit.graph.xor(circuit.functions[1], rare);
    let gates = gates::recover(&specification, &budget).unwrap();
    assert_eq!(check::holds(&specification, &gates, &[], &circuit, &budget), Ok(false));
}

/// Twelve pigeons do not fit in eleven holes, and no method sees that soon.
#[test]
fn every_limit_stops_a_hard_synthesis() {
    let sits = |pigeon: usize, hole: usize| Wire::of(1 + pigeon * 11 + hole);
    let mut clauses: Vec<Vec<Wire>> = (0..12).map(|pigeon| (0..11).map(|hole| sits(pigeon, hole)).collect()).collect();
    for (pigeon, hole) in (0..12).flat_map(|pigeon| (0..11).map(move |hole| (pigeon, hole))) {
        clauses.extend((0..pigeon).map(|other| vec![!sits(pigeon, hole), !sits(other, hole)]));
    }
    let specification = Specification { variables: 132, outputs: (1..=132).collect(), clauses };
    let stop =
        |budget: Budget| budget.within(500_000, || synthesise(&specification, &budget)).map(|found| found.is_some());
    let cancelled = Cancel::new();
    cancelled.cancel();
    assert_eq!(stop(Budget::unlimited()), Ok(false));
    assert_eq!(stop(Budget::new(Some(Duration::ZERO), usize::MAX, Cancel::new())), Err(Stop::Time));
    assert_eq!(stop(Budget::new(None, 100_000, Cancel::new())), Err(Stop::Memory));
    assert_eq!(stop(Budget::new(None, usize::MAX, cancelled)), Err(Stop::Cancelled));
}
