//! Finite structures, and the value of a formula in one by the definition of truth.

use rustc_hash::FxHashMap;

use crate::logic::{Budget, Definition, DefinitionKind, Formula, Node, Stop, Store, Symbol, SymbolKind, Term, Var};

/// No table has more cells.
pub const CELL_LIMIT: usize = 1 << 20;
/// A second-order quantifier is expanded over tables of at most this many cells.
pub const EXPANSION_LIMIT: usize = 16;

/// The number of argument tuples of a symbol, if that is at most `limit`.
pub fn cells(store: &Store, symbol: Symbol, size: usize, limit: usize) -> Result<usize, Stop> {
    size.checked_pow(store.arity(symbol) as u32).filter(|&cells| cells <= limit).ok_or(Stop::Work)
}

/// The arguments at a cell. Cells are in the lexicographic order of their arguments.
pub fn tuple(cell: usize, arity: usize, size: usize) -> impl Iterator<Item = usize> {
    (0..arity).rev().map(move |place| cell / size.pow(place as u32) % size)
}

/// A structure over the elements `0..size`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    pub size: usize,
    /// Each function's values, at the argument tuples in lexicographic order.
    pub functions: Vec<(Symbol, Vec<usize>)>,
    /// The tuples at which each predicate holds.
    pub predicates: Vec<(Symbol, Vec<Vec<usize>>)>,
}

/// Tables over the elements `0..size`. A predicate's cells are 0 and 1, and a missing table is 0 throughout.
pub struct Structure {
    pub size: usize,
    pub tables: FxHashMap<Symbol, Vec<usize>>,
}

impl Structure {
    /// Gives the defined predicates their values, and evaluates the closed formulas.
    pub fn satisfies(
        &mut self,
        store: &Store,
        definitions: &[Definition],
        formulas: &[Formula],
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let mut evaluation = Evaluation { structure: self, store, budget, scope: Vec::new() };
        definitions.iter().try_for_each(|definition| evaluation.define(definition))?;
        Ok(!evaluation.any(formulas.iter(), |this, &formula| Ok(!this.holds(formula)?))?)
    }

    /// The tables of these symbols.
    pub fn model(&self, store: &Store, symbols: &[Symbol]) -> Result<Model, Stop> {
        let mut model = Model { size: self.size, functions: Vec::new(), predicates: Vec::new() };
        for &symbol in symbols {
            let mut table = self.tables.get(&symbol).cloned().unwrap_or_default();
            if store.kind(symbol) == SymbolKind::Function {
                table.resize(cells(store, symbol, self.size, CELL_LIMIT)?, 0);
                model.functions.push((symbol, table));
            } else {
                let holding = (0..table.len()).filter(|&cell| table[cell] == 1);
                let tuples = holding.map(|cell| tuple(cell, store.arity(symbol), self.size).collect());
                model.predicates.push((symbol, tuples.collect()));
            }
        }
        Ok(model)
    }
}

struct Evaluation<'a> {
    structure: &'a mut Structure,
    store: &'a Store,
    budget: &'a Budget,
    scope: Vec<(Var, usize)>,
}

impl Evaluation<'_> {
    /// Applies the equations until nothing changes, from the empty or the full relations.
    fn define(&mut self, definition: &Definition) -> Result<(), Stop> {
        let size = self.structure.size;
        for equation in &definition.equations {
            let start = usize::from(definition.kind == DefinitionKind::Greatest);
            let cells = cells(self.store, equation.predicate, size, CELL_LIMIT)?;
            self.structure.tables.insert(equation.predicate, vec![start; cells]);
        }
        loop {
            let mut changed = false;
            for equation in &definition.equations {
                let mut table = self.structure.tables[&equation.predicate].clone();
                for (cell, value) in table.iter_mut().enumerate() {
                    let arguments = tuple(cell, equation.variables.len(), size);
                    self.scope = equation.variables.iter().copied().zip(arguments).collect();
                    let new = usize::from(self.holds(equation.body)?);
                    changed |= std::mem::replace(value, new) != new;
                }
                self.structure.tables.insert(equation.predicate, table);
            }
            if !changed || definition.kind == DefinitionKind::Let {
                return Ok(());
            }
        }
    }

    fn value(&self, term: Term) -> usize {
        if let Some(var) = term.as_var() {
            return self.scope.iter().rev().find(|pair| pair.0 == var).expect("formulas are closed").1;
        }
        if let Some((left, right)) = self.store.sides(term) {
            return usize::from(self.value(left) == self.value(right));
        }
        self.structure.tables.get(&self.store.head(term)).map_or(0, |table| {
            table[self.store.args(term).iter().fold(0, |cell, &part| cell * self.structure.size + self.value(part))]
        })
    }

    fn holds(&mut self, formula: Formula) -> Result<bool, Stop> {
        self.budget.spend(1)?;
        let node = self.store.node(formula);
        // A conjunction or a universal formula is decided by a false part, the others by a true one.
        let decisive = !matches!(node, Node::And(_) | Node::Forall(..) | Node::ForallPredicate(..));
        let decided = match node {
            Node::True => true,
            Node::False => false,
            Node::Atom(atom) => self.value(atom) == 1,
            Node::Not(body) => !self.holds(body)?,
            Node::Implies(a, b) => !self.holds(a)? || self.holds(b)?,
            Node::Iff(a, b) => self.holds(a)? == self.holds(b)?,
            Node::And(parts) | Node::Or(parts) => self.any(parts.iter(), |e, &part| Ok(e.holds(part)? == decisive))?,
            Node::Forall(var, body) | Node::Exists(var, body) => self.any(0..self.structure.size, |this, value| {
                this.scope.push((var, value));
                let holds = this.holds(body)?;
                this.scope.pop();
                Ok(holds == decisive)
            })?,
            Node::ForallPredicate(symbol, body) | Node::ExistsPredicate(symbol, body) => {
                let cells = cells(self.store, symbol, self.structure.size, EXPANSION_LIMIT)?;
                let outer = self.structure.tables.remove(&symbol);
                let found = self.any(0..1usize << cells, |this, bits| {
                    this.structure.tables.insert(symbol, (0..cells).map(|cell| bits >> cell & 1).collect());
                    Ok(this.holds(body)? == decisive)
                })?;
                self.structure.tables.remove(&symbol);
                self.structure.tables.extend(outer.map(|table| (symbol, table)));
                found
            }
        };
        Ok(decided == decisive)
    }

    fn any<T>(
        &mut self,
        items: impl Iterator<Item = T>,
        mut test: impl FnMut(&mut Self, T) -> Result<bool, Stop>,
    ) -> Result<bool, Stop> {
        for item in items {
            if test(self, item)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
