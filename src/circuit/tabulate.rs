//! For few inputs: reads a solution for each row of inputs from a diagram, and makes circuits of the table.

use rustc_hash::FxHashSet;

use super::bdd::Bdd;
use super::choice::OutputFunctions;
use super::diagram::Diagram;
use super::graph::Graph;
use super::memory::hold;
use super::table::{Expansion, Table};
use super::wire::Wire;
use crate::logic::{Budget, Stop};

/// The diagram tests its outputs first. Each row gets its least solution, and rows without one are free.
pub fn tabulate(diagram: &Diagram<'_>, graph: &mut Graph, budget: &Budget) -> Result<OutputFunctions, Stop> {
    let (outputs, inputs) = diagram.variables.split_at(diagram.variables.partition_point(|&v| graph.is_open(v)));
    let solvable = Table::empty(inputs.len());
    hold(budget, outputs.len() << inputs.len().saturating_sub(3))?;
    let columns = vec![solvable.clone(); outputs.len()];
    let mut rows = Rows { diagram, budget, solvable, columns, seen: FxHashSet::default(), ones: Vec::new() };
    rows.walk(diagram.goal, 0, 0)?;
    let (mut expansion, mut choice) = (Expansion::default(), OutputFunctions::new());
    for (output, on) in outputs.iter().zip(&rows.columns) {
        let before = graph.nodes();
        choice.insert(output.node(), expansion.function(graph, on, &rows.solvable.without(on), inputs));
        graph.charge(8 * (graph.nodes() - before) + (1 << inputs.len().saturating_sub(6)), budget)?;
    }
    Ok(choice)
}

struct Rows<'a> {
    diagram: &'a Diagram<'a>,
    budget: &'a Budget,
    solvable: Table,
    /// For each output, the rows in which it is true.
    columns: Vec<Table>,
    /// What is left of the goal after some outputs, where that was met before.
    seen: FxHashSet<(Bdd, usize)>,
    /// The outputs that are true on the path so far.
    ones: Vec<usize>,
}

impl Rows<'_> {
    fn walk(&mut self, bdd: Bdd, level: usize, row: usize) -> Result<(), Stop> {
        let outputs = self.columns.len();
        if bdd == Bdd::FALSE || (level <= outputs && !self.seen.insert((bdd, level))) {
            return Ok(());
        }
        self.budget.spend(2)?;
        let Some(&variable) = self.diagram.variables.get(level) else {
            if !self.solvable.has(row) {
                self.solvable.insert(row);
                self.ones.iter().for_each(|&output| self.columns[output].insert(row));
            }
            return Ok(());
        };
        let top: Option<(Wire, [Bdd; 2])> = (!bdd.is_constant()).then(|| self.diagram.open(bdd));
        let [low, high] = top.filter(|&(tested, _)| tested == variable).map_or([bdd; 2], |(_, branches)| branches);
        self.walk(low, level + 1, row)?;
        if level >= outputs {
            return self.walk(high, level + 1, row | 1 << (level - outputs));
        }
        self.ones.push(level);
        self.walk(high, level + 1, row)?;
        self.ones.pop();
        Ok(())
    }
}
