//! For few inputs: list a solution for each input that has one, and make circuits of the table.

use super::check::TABLE_INPUTS;
use super::choice::{Choice, Relation, outputs};
use super::graph::{Graph, Wire};
use super::sat::Sat;
use super::table::{Expansion, Table};
use crate::logic::{Budget, Stop};

/// A run that its budget stopped can be taken up again.
pub struct Tabulation<'a> {
    goal: Wire,
    budget: &'a Budget,
    sat: Sat<'a>,
    inputs: Vec<Wire>,
    /// The rows that have a solution.
    solvable: Table,
    /// For each output, those in which it is true.
    columns: Vec<(usize, Table)>,
    /// The next of the blocks of rows, which are listed one by one to keep the solver's clauses few.
    block: usize,
    /// A row of this block that is listed, and that the solver has yet to be told of.
    unsaid: Option<Vec<Wire>>,
}

/// The inputs that vary within a block.
const BLOCK_INPUTS: usize = 10;

impl<'a> Tabulation<'a> {
    /// `None` if there are too many inputs.
    pub fn new(graph: &Graph, Relation { goal, .. }: Relation, budget: &'a Budget) -> Option<Self> {
        let mut inputs = graph.cone(&[goal]).leaf_wires();
        inputs.retain(|&leaf| !graph.is_open(leaf));
        let solvable = (inputs.len() <= TABLE_INPUTS).then(|| Table::empty(inputs.len()))?;
        let columns = outputs(graph, goal).into_iter().map(|output| (output, solvable.clone())).collect();
        Some(Self { goal, budget, sat: Sat::new(budget), inputs, solvable, columns, block: 0, unsaid: None })
    }

    pub fn run(&mut self, graph: &mut Graph) -> Result<Choice, Stop> {
        let (varied, fixed) = self.inputs.split_at(self.inputs.len().min(BLOCK_INPUTS));
        while self.block < 1 << fixed.len() {
            if self.sat.variables() == 1 {
                self.sat.require(graph, &[self.goal])?;
            }
            let mut assumed: Vec<Wire> =
                (0..).zip(fixed).map(|(bit, input)| input.negated_if(self.block >> bit & 1 == 0)).collect();
            assumed.push(self.goal);
            if let Some(clause) = &self.unsaid {
                self.sat.require(graph, clause)?;
                self.unsaid = None;
            }
            if !self.sat.allows(graph, &assumed)? {
                (self.block, self.sat) = (self.block + 1, Sat::new(self.budget));
                continue;
            }
            let values = varied.iter().map(|input| self.sat.value(input.node()));
            let row = values.clone().rev().fold(self.block, |row, value| 2 * row + usize::from(value));
            self.solvable.insert(row);
            self.columns.iter_mut().filter(|(output, _)| self.sat.value(*output)).for_each(|(_, on)| on.insert(row));
            self.unsaid = Some(varied.iter().zip(values).map(|(input, value)| input.negated_if(value)).collect());
        }
        let mut expansion = Expansion::default();
        let mut choice = Choice::new();
        for (output, on) in &self.columns {
            let before = graph.nodes();
            choice.insert(*output, expansion.function(graph, on, &self.solvable.without(on), &self.inputs));
            graph.charge(4 * (graph.nodes() - before), self.budget)?;
        }
        Ok(choice)
    }
}
