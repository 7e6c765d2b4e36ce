//! Recovers the circuit that clauses were made from.
//!
//! Starting from the inputs, an output gets a gate over *known* variables as soon as its clauses over those fix its
//! value, or all clauses of one of its literals are over those. When no output does, one is left free.

use std::collections::VecDeque;

use super::clauses::Specification;
use super::cone::Cone;
use super::definition::{clash, core};
use super::graph::Graph;
use super::table::{Cube, Expansion, Table, factored};
use super::wire::Wire;
use crate::logic::{Budget, Stop};

/// The most clauses that are tried as the start of a gate over variables that are not known yet.
const SEEDS: usize = 48;

/// `literal := function`, the least value that some of the literal's clauses allow. Giving the literal that value
/// keeps a model a model.
#[derive(Clone, Debug)]
pub struct Gate {
    pub literal: Wire,
    pub function: Cone,
    /// The clauses that the gate was read from.
    pub reasons: Vec<usize>,
    /// The clauses that hold once the literal has this value.
    pub settled: Vec<usize>,
}

impl Gate {
    /// The gate's variable, as a function of the images of the others.
    pub fn image(&self, graph: &mut Graph, images: &[Wire]) -> Wire {
        graph.build(&self.function, |operand| images[operand])[0].negated_if(self.literal.is_negated())
    }
}

#[derive(Clone, Debug)]
pub struct FoundGates {
    /// Each uses inputs, free outputs and earlier ones.
    pub gates: Vec<Gate>,
    /// The clauses that no gate settles.
    pub constraints: Vec<usize>,
}

impl FoundGates {
    /// Replaces the images of the gates' variables, and gives the conjunction of the constraints over them.
    pub fn apply(&self, specification: &Specification, graph: &mut Graph, images: &mut [Wire]) -> Wire {
        for gate in &self.gates {
            images[gate.literal.node()] = gate.image(graph, images);
        }
        let constraints = self.constraints.iter().map(|&clause| specification.clause(graph, clause, images));
        let constraints: Vec<Wire> = constraints.collect();
        graph.all(constraints)
    }
}

pub fn recover(specification: &Specification, budget: &Budget) -> Result<FoundGates, Stop> {
    let mut recovery = Recovery::new(specification, budget);
    recovery.propagate_units()?;
    recovery.start();
    recovery.close()?;
    for spares_gates in [true, false] {
        for &output in &specification.outputs {
            if !(recovery.is_known[output] || spares_gates && recovery.looks_like_gate(output)?) {
                recovery.learn(output);
                recovery.close()?;
            }
        }
    }
    let constraints = (0..specification.clauses.len()).filter(|&clause| !recovery.is_settled[clause]).collect();
    Ok(FoundGates { gates: recovery.gates, constraints })
}

struct Recovery<'a> {
    specification: &'a Specification,
    budget: &'a Budget,
    graph: Graph,
    gates: Vec<Gate>,
    /// Sorted, and without the literals that units deny.
    clauses: Vec<Vec<Wire>>,
    is_settled: Vec<bool>,
    occurrences: Vec<Vec<usize>>,
    is_known: Vec<bool>,
    /// Each output's place in the specification, from 1. Inputs have 0.
    ranks: Vec<usize>,
    /// For each clause, how many of its variables are not known.
    unknowns: Vec<usize>,
    /// For each literal, its clauses in which all other variables are known.
    ready: Vec<Vec<usize>>,
    /// The variables that have new ready clauses.
    changed: VecDeque<usize>,
    is_changed: Vec<bool>,
    /// For each variable, the literals in its ready clauses: all, and those at its last test.
    growth: Vec<[usize; 2]>,
    /// The literals whose clauses are all ready.
    complete: VecDeque<Wire>,
}

impl<'a> Recovery<'a> {
    fn new(specification: &'a Specification, budget: &'a Budget) -> Self {
        let (graph, mut clauses) = (specification.graph(), specification.clauses.clone());
        for clause in &mut clauses {
            clause.sort_unstable();
            clause.dedup();
        }
        let mut ranks = vec![0; specification.variables + 1];
        specification.outputs.iter().zip(1..).for_each(|(&output, rank)| ranks[output] = rank);
        Self {
            ranks,
            specification,
            budget,
            gates: Vec::new(),
            is_settled: clauses.iter().map(|clause| clause.windows(2).any(|pair| pair[0] == !pair[1])).collect(),
            occurrences: specification.occurrences(),
            is_known: (0..=specification.variables).map(|node| !graph.is_open(Wire::of(node))).collect(),
            unknowns: vec![0; clauses.len()],
            ready: vec![Vec::new(); 2 * specification.variables + 2],
            changed: VecDeque::new(),
            is_changed: vec![false; specification.variables + 1],
            growth: vec![[0; 2]; specification.variables + 1],
            complete: VecDeque::new(),
            graph,
            clauses,
        }
    }

    fn propagate_units(&mut self) -> Result<(), Stop> {
        let mut pending: VecDeque<usize> = (0..self.clauses.len()).collect();
        while let Some(unit) = pending.pop_front() {
            self.budget.spend(4)?;
            let &[literal] = &self.clauses[unit][..] else { continue };
            if std::mem::replace(&mut self.is_known[literal.node()], true) {
                continue;
            }
            let settled = std::mem::take(&mut self.occurrences[literal.code()]);
            settled.iter().for_each(|&clause| self.is_settled[clause] = true);
            for clause in std::mem::take(&mut self.occurrences[(!literal).code()]) {
                self.budget.spend(self.clauses[clause].len() / 8)?;
                self.clauses[clause].retain(|&other| other != !literal);
                pending.extend((!self.is_settled[clause]).then_some(clause));
            }
            self.gates.push(Gate { literal, function: self.graph.cone(&[Wire::TRUE]), reasons: vec![unit], settled });
        }
        Ok(())
    }

    fn start(&mut self) {
        for clauses in &mut self.occurrences {
            clauses.retain(|&clause| !self.is_settled[clause]);
            clauses.dedup();
        }
        for &output in &self.specification.outputs {
            let literals = [Wire::of(output), !Wire::of(output)];
            self.complete.extend(literals.into_iter().filter(|literal| self.occurrences[literal.code()].is_empty()));
        }
        for clause in 0..self.clauses.len() {
            self.unknowns[clause] = self.clauses[clause].iter().filter(|l| !self.is_known[l.node()]).count();
            self.notice(clause);
        }
    }

    fn notice(&mut self, clause: usize) {
        if self.unknowns[clause] == 1
            && !self.is_settled[clause]
            && let Some(&literal) = self.clauses[clause].iter().find(|literal| !self.is_known[literal.node()])
        {
            self.ready[literal.code()].push(clause);
            let [all, tested] = &mut self.growth[literal.node()];
            *all += self.clauses[clause].len();
            // A variable with many clauses is tested again only when they have grown by an eighth.
            if *all - *tested > *tested / 512 * 64 && !std::mem::replace(&mut self.is_changed[literal.node()], true) {
                self.changed.push_back(literal.node());
            }
            if self.is_complete(literal) {
                self.complete.push_back(literal);
            }
        }
    }

    fn is_complete(&self, literal: Wire) -> bool {
        self.ready[literal.code()].len() == self.occurrences[literal.code()].len()
    }

    fn learn(&mut self, variable: usize) {
        self.is_known[variable] = true;
        for literal in [Wire::of(variable), !Wire::of(variable)] {
            for clause in std::mem::take(&mut self.occurrences[literal.code()]) {
                self.unknowns[clause] -= 1;
                self.notice(clause);
            }
        }
    }

    /// Makes all the gates that the known variables allow, those with a fixed value first.
    fn close(&mut self) -> Result<(), Stop> {
        loop {
            if let Some(variable) = self.changed.pop_front() {
                self.is_changed[variable] = false;
                let literal = Wire::of(variable);
                let (positive, negative) = (&self.ready[literal.code()], &self.ready[(!literal).code()]);
                if self.is_known[variable] || positive.len() + negative.len() < 2 {
                    continue;
                }
                self.growth[variable][1] = self.growth[variable][0];
                let ready = [&positive[..], negative].concat();
                if let Some(core) = core(&self.rests(variable, &ready)?) {
                    let reasons: Vec<usize> = core.into_iter().map(|position| ready[position]).collect();
                    self.define(self.lighter(literal, &reasons), reasons)?;
                }
            } else if let Some(mut literal) = self.complete.pop_front() {
                if !self.is_known[literal.node()] {
                    if self.is_complete(!literal) {
                        let all = [&self.ready[literal.code()][..], &self.ready[(!literal).code()]].concat();
                        literal = self.lighter(Wire::of(literal.node()), &all);
                    }
                    self.define(literal, self.ready[literal.code()].clone())?;
                }
            } else {
                return Ok(());
            }
        }
    }

    fn has(&self, clause: usize, literal: Wire) -> bool {
        self.clauses[clause].binary_search(&literal).is_ok()
    }

    /// The literal or its negation, whichever has the shorter clauses among these.
    fn lighter(&self, literal: Wire, clauses: &[usize]) -> Wire {
        let weight = |literal| -> usize {
            clauses.iter().filter(|&&c| self.has(c, literal)).map(|&clause| self.clauses[clause].len() - 1).sum()
        };
        literal.negated_if(weight(!literal) < weight(literal))
    }

    fn rests(&self, variable: usize, clauses: &[usize]) -> Result<Vec<Vec<Wire>>, Stop> {
        self.budget.spend(clauses.iter().map(|&clause| 4 + self.clauses[clause].len()).sum())?;
        let rest = |&clause: &usize| self.clauses[clause].iter().copied().filter(|l| l.node() != variable).collect();
        Ok(clauses.iter().map(rest).collect())
    }

    fn define(&mut self, literal: Wire, reasons: Vec<usize>) -> Result<(), Stop> {
        let mut settled: Vec<usize> = reasons.iter().copied().filter(|&clause| self.has(clause, literal)).collect();
        let rests = self.rests(literal.node(), &settled)?;
        let opposite = &self.ready[(!literal).code()];
        for (&clause, other) in opposite.iter().zip(self.rests(literal.node(), opposite)?) {
            if rests.iter().all(|rest| clash(rest, &other)) {
                self.budget.spend(rests.len())?;
                settled.push(clause);
            }
        }
        settled.iter().for_each(|&clause| self.is_settled[clause] = true);
        let cubes = rests.into_iter().map(|rest| rest.into_iter().map(|wire| !wire).collect()).collect();
        let function = self.function(cubes)?;
        self.gates.push(Gate { literal, function, reasons, settled });
        self.learn(literal.node());
        self.graph.charge(50, self.budget)
    }

    /// Factoring misses parities, which the truth table shows.
    fn function(&mut self, cubes: Vec<Cube>) -> Result<Cone, Stop> {
        let wire = factored(&mut self.graph, cubes);
        let cone = self.graph.cone(&[wire]);
        if cone.leaves().len() > 8 || cone.gates.len() < cone.leaves().len() {
            return Ok(cone);
        }
        let table = &Table::of(&cone, self.budget)?[0];
        let wire = Expansion::default().function(&mut self.graph, table, &table.complement(), &cone.leaf_wires());
        let expanded = self.graph.cone(&[wire]);
        Ok(if expanded.gates.len() <= cone.gates.len() { expanded } else { cone })
    }

    /// Whether some clauses give the variable exactly one value for all values of their other variables. A parity
    /// does that for each of its variables, and counts for the last of them.
    fn looks_like_gate(&self, variable: usize) -> Result<bool, Stop> {
        let literal = Wire::of(variable);
        let mut sides = [literal, !literal].map(|literal| &self.occurrences[literal.code()]);
        sides.sort_by_key(|side| side.len());
        let (few, many) = (self.rests(variable, sides[0])?, self.rests(variable, sides[1])?);
        for seed in few.iter().take(SEEDS) {
            let mut gate: Vec<Vec<Wire>> = many.iter().filter(|rest| clash(rest, seed)).cloned().collect();
            self.budget.spend(many.len() + few.len() * gate.len())?;
            let own = few.iter().filter(|rest| gate.iter().all(|other| clash(rest, other)));
            gate.extend(own.cloned().collect::<Vec<_>>());
            let is_parity = |core: &[usize]| core.iter().all(|&at| gate[at].len() == core.len().ilog2() as usize);
            let is_last =
                |core: &[usize]| gate[core[0]].iter().all(|other| self.ranks[other.node()] < self.ranks[variable]);
            if core(&gate).is_some_and(|core| !is_parity(&core) || is_last(&core)) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
