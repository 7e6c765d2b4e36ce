//! The question of Boolean synthesis, and its answer.

use super::graph::Graph;
use super::wire::Wire;

/// Clauses F(x, y) over the variables `1..=variables`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Specification {
    pub variables: usize,
    /// The variables y, each once. Where any of several could stay without a gate, the earliest does.
    pub outputs: Vec<usize>,
    pub clauses: Vec<Vec<Wire>>,
}

impl Specification {
    pub fn graph(&self) -> Graph {
        Graph::new(self.variables, &self.outputs)
    }

    /// Each variable as its own image, for [`Wire::under`].
    pub fn identity(&self) -> Vec<Wire> {
        (0..=self.variables).map(Wire::of).collect()
    }

    /// For each literal's code, the clauses that have it.
    pub fn occurrences(&self) -> Vec<Vec<usize>> {
        let mut occurrences = vec![Vec::new(); 2 * self.variables + 2];
        for (position, clause) in self.clauses.iter().enumerate() {
            clause.iter().for_each(|literal| occurrences[literal.code()].push(position));
        }
        occurrences
    }

    /// The clause at this position over the images of its variables.
    pub fn clause(&self, graph: &mut Graph, position: usize, images: &[Wire]) -> Wire {
        graph.any(self.clauses[position].iter().map(|literal| literal.under(images)))
    }
}

/// Functions f of the inputs x such that F(x, f(x)) holds wherever some y satisfies F(x, y).
#[derive(Clone, Debug)]
pub struct Circuit {
    pub graph: Graph,
    /// One for each of [`Specification::outputs`].
    pub functions: Vec<Wire>,
    /// Equivalent to F(x, f(x)), and so to ∃y F(x, y).
    pub result: Wire,
}

impl Circuit {
    /// The functions, and then the result.
    pub fn roots(&self) -> Vec<Wire> {
        self.functions.iter().copied().chain([self.result]).collect()
    }

    /// The number of gates.
    pub fn size(&self) -> usize {
        self.graph.cone(&self.roots()).gates.len()
    }

    pub fn of_roots(graph: Graph, mut functions: Vec<Wire>) -> Self {
        let result = functions.pop().expect("the result is among the roots");
        Self { graph, functions, result }
    }
}
