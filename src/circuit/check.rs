//! Confirms a circuit: F(x, y) & ~F(x, f(x)) has no model, and the result is F(x, f(x)).
//!
//! A SAT solver is slow to see that two copies of a circuit agree, so the recovered gates are put into both sides
//! first. They are hints and are not trusted: each is confirmed on its own clauses.

use super::choice::{CoveredCase, CoveredCases, OutputFunctions, Relation, first_of, outputs, substitute};
use super::clauses::{Circuit, Specification};
use super::gates::{FoundGates, Gate};
use super::graph::Graph;
use super::implication::{implies, implies_or};
use super::restatement::Restatement;
use super::sat::Sat;
use super::table::Table;
use super::wire::Wire;
use crate::logic::{Budget, Stop};

/// Up to this many variables, trying all their values is quicker than a search.
const TABLE_VARIABLES: usize = 10;

/// The covers are in the circuit's graph.
pub fn holds(
    specification: &Specification,
    hints: &FoundGates,
    covers: &[CoveredCases],
    circuit: &Circuit,
    budget: &Budget,
) -> Result<bool, Stop> {
    let mut graph = circuit.graph.clone();
    if !graph.has_variables_of(&specification.graph())
        || circuit.functions.len() != specification.outputs.len()
        || circuit.roots().iter().any(|&root| graph.is_open(root))
        || !are_sound(specification, &hints.gates, budget)?
    {
        return Ok(false);
    }
    let premise = hints.apply(specification, &mut graph, &mut specification.identity());
    let mut images = specification.identity();
    specification.outputs.iter().zip(&circuit.functions).for_each(|(&output, &function)| images[output] = function);
    let mut is_settled = vec![false; specification.clauses.len()];
    for gate in &hints.gates {
        if gate.image(&mut graph, &images) == images[gate.literal.node()] {
            gate.settled.iter().for_each(|&clause| is_settled[clause] = true);
        }
    }
    let mut constants = hints.gates.iter().filter(|gate| gate.function.leaves().is_empty());
    if !constants.all(|gate| gate.image(&mut graph, &images) == images[gate.literal.node()]) {
        is_settled.fill(false);
    }
    let open = (0..is_settled.len()).filter(|&clause| !is_settled[clause]);
    let goals: Vec<Wire> = open.map(|clause| specification.clause(&mut graph, clause, &images)).collect();
    // `met` is the premise at the free outputs' functions.
    let met = hints.apply(specification, &mut graph, &mut images);
    graph.charge(4 * specification.clauses.len(), budget)?;
    let mut given = premise;
    for cover in covers {
        let fact = by_cases(&mut graph, premise, cover, &images, budget)?;
        given = graph.and(given, fact);
    }
    let (mut restatement, result) = (Restatement::new(premise, met, &images, budget), circuit.result);
    // F(x, f(x)) implies the premise for some y, so these close a circle of implications.
    Ok(implies_or(&mut graph, given, &[met], budget, &mut |graph, work| restatement.proves(graph, None, work))?
        && implies(&mut graph, met, &[result], budget)?
        && implies_or(&mut graph, result, &[met], budget, &mut |graph, work| {
            restatement.proves(graph, Some(result), work)
        })?
        && implies(&mut graph, met, &goals, budget)?)
}

/// A consequence of the premise: that the cover's goal holds at the images where it matters, or else `true`.
///
/// If the images are the decision list of the cases, they meet the goal wherever a case does. A solver would have
/// to find that out for each case anew.
fn by_cases(
    graph: &mut Graph,
    premise: Wire,
    cover: &CoveredCases,
    images: &[Wire],
    budget: &Budget,
) -> Result<Wire, Stop> {
    let Relation { goal, care } = cover.relation;
    let cases = cover.cases.iter().map(|case| CoveredCase::new(graph, goal, case.choice.clone(), budget));
    let cases = cases.collect::<Result<Vec<CoveredCase>, Stop>>()?;
    if first_of(graph, &cases, OutputFunctions::new(), budget)?
        .iter()
        .any(|(&output, &function)| images[output] != function)
        || cases.iter().any(|case| graph.is_open(case.guard))
    {
        return Ok(Wire::TRUE);
    }
    let mut sat = Sat::new(budget);
    [premise, care]
        .into_iter()
        .chain(cases.iter().map(|case| !case.guard))
        .try_for_each(|wire| sat.require(graph, &[wire]))?;
    if sat.allows(graph, &[])? {
        return Ok(Wire::TRUE);
    }
    let at_images = outputs(graph, goal).into_iter().map(|output| (output, images[output])).collect();
    let met = substitute(graph, goal, &at_images, budget)?;
    Ok(graph.or(!care, met))
}

/// Whether giving the gates their values, one after the other, keeps every model a model, and each gate settles the
/// clauses that it claims to. Gates that are constant keep their values, so the later ones may rely on them.
fn are_sound(specification: &Specification, gates: &[Gate], budget: &Budget) -> Result<bool, Stop> {
    let (mut graph, occurrences) = (specification.graph(), specification.occurrences());
    let (mut images, variables) = (specification.identity(), graph.nodes());
    for gate in gates {
        let (literal, variable) = (gate.literal, gate.literal.node());
        if !graph.is_open(literal) || images[variable].is_constant() || gate.function.leaves().contains(&variable) {
            return Ok(false);
        }
        let all = |graph: &mut Graph, clauses: &[usize], images: &[Wire]| {
            let clauses: Vec<Wire> = clauses.iter().map(|&at| specification.clause(graph, at, images)).collect();
            graph.all(clauses)
        };
        let reasons = all(&mut graph, &gate.reasons, &images);
        images[variable] = gate.image(&mut graph, &images);
        let value = literal.under(&images);
        let settled = all(&mut graph, &gate.settled, &images);
        let (rises, falls) = (graph.all([reasons, !literal, value]), graph.all([reasons, literal, !value]));
        let mut fault = graph.or(rises, !settled);
        if is_satisfiable(&graph, falls, budget)? {
            let own = all(&mut graph, &occurrences[literal.code()], &images);
            fault = graph.or(fault, !own);
        }
        if is_satisfiable(&graph, fault, budget)? {
            return Ok(false);
        }
        if !gate.function.leaves().is_empty() {
            images[variable] = Wire::of(variable);
        }
        graph.truncate(variables);
    }
    Ok(true)
}

fn is_satisfiable(graph: &Graph, wire: Wire, budget: &Budget) -> Result<bool, Stop> {
    let cone = graph.cone(&[wire]);
    budget.spend(4 * cone.nodes.len())?;
    if cone.leaves().len() <= TABLE_VARIABLES {
        return Ok(!Table::of(&cone, budget)?[0].is_empty());
    }
    Sat::new(budget).allows(graph, &[wire])
}
