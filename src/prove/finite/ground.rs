//! Formulas over a domain of fixed size as a circuit. Fixpoints and second-order quantifiers are exact.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::circuit::{Encoding, Lits};
use super::structure::{CELL_LIMIT, EXPANSION_LIMIT, Structure, cells, tuple};
use crate::logic::{
    Budget, Definition, DefinitionKind, Formula, Junction, Node, Sign, Stop, Store, Symbol, SymbolKind, Term, Var,
    signed_parts,
};
use crate::prove::sat::Lit;

/// Values for the symbols that are not defined, such that the formulas hold.
pub fn search(
    store: &Store,
    definitions: &[Definition],
    formulas: &[Formula],
    size: usize,
    budget: &Budget,
) -> Result<Option<Structure>, Stop> {
    budget.spend(100 + size * size)?;
    let circuit = Encoding::new(budget);
    let mut grounder = Grounder {
        values: (0..size).map(|element| (0..size).map(|other| circuit.constant(other == element)).collect()).collect(),
        store,
        budget,
        size,
        circuit,
        tables: Vec::new(),
        current: FxHashMap::default(),
        applications: FxHashMap::default(),
        quantified: FxHashMap::default(),
        constants: Vec::new(),
        scope: Vec::new(),
    };
    definitions.iter().try_for_each(|definition| grounder.define(definition))?;
    // Small formulas and inequations first: the facts that they force keep the circuits of the others small.
    let mut formulas = formulas.to_vec();
    formulas.sort_by_key(|&formula| {
        (store.as_literal(formula).and_then(|l| store.constraint(l)).is_none(), store.size(formula))
    });
    for formula in formulas {
        grounder.require(formula, Sign::Positive)?;
        if !grounder.circuit.solver.propagate() {
            return Ok(None);
        }
    }
    Ok(grounder.circuit.solver.allows(&[])?.then(|| grounder.structure()))
}

/// A position in [`Grounder::values`]. The first `size` of them are the elements.
type Value = usize;
type Values = SmallVec<[Value; 4]>;

struct Grounder<'a> {
    store: &'a Store,
    budget: &'a Budget,
    size: usize,
    circuit: Encoding<'a>,
    /// The value of an atom is one literal. That of a term is one for each element, of which one is true.
    values: Vec<Lits>,
    /// The value at each cell.
    tables: Vec<Vec<Value>>,
    /// The table of each symbol. It changes with the stages of a fixpoint and under a second-order quantifier.
    current: FxHashMap<Symbol, usize>,
    applications: FxHashMap<(usize, Values), Value>,
    /// Quantified formulas at the values of their free variables, under the current tables.
    quantified: FxHashMap<(Formula, Values), Lit>,
    constants: Vec<Value>,
    scope: Vec<(Var, Value)>,
}

impl Grounder<'_> {
    /// A fixpoint is reached after as many stages as its tables have cells.
    fn define(&mut self, definition: &Definition) -> Result<(), Stop> {
        let start = self.circuit.constant(definition.kind == DefinitionKind::Greatest);
        let mut stage = Vec::new();
        for equation in &definition.equations {
            stage.push(vec![start; cells(self.store, equation.predicate, self.size, CELL_LIMIT)?]);
            self.interpret(equation.predicate, &stage[stage.len() - 1])?;
        }
        let stages = if definition.kind == DefinitionKind::Let { 1 } else { stage.iter().map(Vec::len).sum() };
        for _ in 0..stages {
            let mut changed = false;
            for (equation, table) in definition.equations.iter().zip(&mut stage) {
                for (cell, lit) in table.iter_mut().enumerate() {
                    let arguments = tuple(cell, equation.variables.len(), self.size);
                    self.scope = equation.variables.iter().copied().zip(arguments).collect();
                    let new = self.formula(equation.body)?;
                    changed |= std::mem::replace(lit, new) != new;
                }
                self.interpret(equation.predicate, table)?;
            }
            if !changed {
                break;
            }
        }
        Ok(())
    }

    fn interpret(&mut self, predicate: Symbol, cells: &[Lit]) -> Result<(), Stop> {
        self.budget.spend(2 + cells.len())?;
        let table = cells.iter().map(|&lit| self.keep(Lits::from_slice(&[lit]))).collect::<Result<_, _>>()?;
        self.current.insert(predicate, self.tables.len());
        self.tables.push(table);
        self.quantified = FxHashMap::default();
        Ok(())
    }

    /// Makes the formula true, or false. The top of it needs no gates.
    fn require(&mut self, formula: Formula, sign: Sign) -> Result<(), Stop> {
        let node = self.store.node(formula);
        match (node, sign, signed_parts(node, sign)) {
            (Node::Not(body), ..) => self.require(body, !sign),
            (Node::Forall(var, body), Sign::Positive, _) | (Node::Exists(var, body), Sign::Negative, _) => {
                (0..self.size).try_for_each(|element| self.at(var, element, |this| this.require(body, sign)))
            }
            (.., Some((Junction::And, parts))) => parts.iter().try_for_each(|&(part, sign)| self.require(part, sign)),
            (.., parts) => {
                let parts = parts.map_or(SmallVec::from_slice(&[(formula, sign)]), |junction| junction.1);
                let lits = self.parts(Junction::Or, parts, |this, (part, sign)| this.signed(part, sign))?;
                self.circuit.clause(lits)
            }
        }
    }

    fn signed(&mut self, formula: Formula, sign: Sign) -> Result<Lit, Stop> {
        self.formula(formula).map(|lit| if sign.is_positive() { lit } else { !lit })
    }

    fn formula(&mut self, formula: Formula) -> Result<Lit, Stop> {
        self.budget.spend(1)?;
        let node = self.store.node(formula);
        let instances = node.quantifier().junction();
        match node {
            Node::Atom(atom) => self.atom(atom),
            Node::Not(body) => self.signed(body, Sign::Negative),
            Node::Iff(a, b) => {
                let (a, b) = (self.formula(a)?, self.formula(b)?);
                self.circuit.equivalence(a, b)
            }
            Node::Forall(var, body) | Node::Exists(var, body) => {
                let key = (formula, self.store.free_variables(formula).iter().map(|&var| self.bound(var)).collect());
                if let Some(&lit) = self.quantified.get(&key) {
                    return Ok(lit);
                }
                let lits = self.parts(instances, 0..self.size, |g, element| g.at(var, element, |g| g.formula(body)))?;
                let lit = self.circuit.junction(instances, lits)?;
                self.quantified.insert(key, lit);
                Ok(lit)
            }
            Node::ForallPredicate(symbol, body) | Node::ExistsPredicate(symbol, body) => {
                let cells = cells(self.store, symbol, self.size, EXPANSION_LIMIT)?;
                let outer = self.current.remove(&symbol);
                let lits = self.parts(instances, 0..1usize << cells, |this, bits| {
                    let table: Lits = (0..cells).map(|cell| this.circuit.constant(bits >> cell & 1 == 1)).collect();
                    this.interpret(symbol, &table)?;
                    this.formula(body)
                })?;
                self.current.remove(&symbol);
                self.current.extend(outer.map(|table| (symbol, table)));
                self.quantified = FxHashMap::default();
                self.circuit.junction(instances, lits)
            }
            _ => {
                let (junction, parts) = signed_parts(node, Sign::Positive).expect("the other nodes are junctions");
                let lits = self.parts(junction, parts, |this, (part, sign)| this.signed(part, sign))?;
                self.circuit.junction(junction, lits)
            }
        }
    }

    /// The parts of a junction, up to the first that decides it.
    fn parts<T>(
        &mut self,
        junction: Junction,
        items: impl IntoIterator<Item = T>,
        mut part: impl FnMut(&mut Self, T) -> Result<Lit, Stop>,
    ) -> Result<Lits, Stop> {
        let mut lits = Lits::new();
        for item in items {
            let lit = part(self, item)?;
            lits.push(lit);
            if self.circuit.solver.forced(lit) == Some(!junction.unit()) {
                break;
            }
        }
        Ok(lits)
    }

    fn at<T>(&mut self, var: Var, element: Value, task: impl FnOnce(&mut Self) -> T) -> T {
        self.scope.push((var, element));
        let outcome = task(self);
        self.scope.pop();
        outcome
    }

    fn bound(&self, var: Var) -> Value {
        self.scope.iter().rev().find(|pair| pair.0 == var).expect("formulas are closed").1
    }

    fn atom(&mut self, atom: Term) -> Result<Lit, Stop> {
        let Some((left, right)) = self.store.sides(atom) else {
            return self.term(atom).map(|value| self.values[value][0]);
        };
        let (left, right) = (self.term(left)?, self.term(right)?);
        if left == right {
            return Ok(self.circuit.constant(true));
        }
        if left.min(right) < self.size {
            return Ok(self.values[left.max(right)][left.min(right)]);
        }
        let agreements = self.parts(Junction::Or, 0..self.size, |this, element| {
            this.circuit.junction(Junction::And, [left, right].iter().map(|&side| this.values[side][element]).collect())
        })?;
        self.circuit.junction(Junction::Or, agreements)
    }

    fn term(&mut self, term: Term) -> Result<Value, Stop> {
        self.budget.spend(1)?;
        if let Some(var) = term.as_var() {
            return Ok(self.bound(var));
        }
        let arguments: Values = self.store.args(term).iter().map(|&part| self.term(part)).collect::<Result<_, _>>()?;
        let table = self.table(self.store.head(term))?;
        if arguments.iter().all(|&argument| argument < self.size) {
            return Ok(self.tables[table][arguments.iter().fold(0, |cell, argument| cell * self.size + argument)]);
        }
        let key = (table, arguments);
        if let Some(&value) = self.applications.get(&key) {
            return Ok(value);
        }
        let value = self.look_up(table, &key.1)?;
        self.applications.insert(key, value);
        Ok(value)
    }

    /// The value of a table at arguments that are not all known.
    fn look_up(&mut self, table: usize, arguments: &[Value]) -> Result<Value, Stop> {
        // Each possible cell, with the literals of which one is true if the arguments are not those of the cell.
        let mut cases = vec![(0, Lits::new())];
        for &argument in arguments {
            self.budget.spend(cases.len() * self.size)?;
            let possible =
                self.values[argument].iter().enumerate().filter(|e| self.circuit.solver.forced(*e.1) != Some(false));
            let extend = |(cell, others): &(usize, Lits)| {
                let (cell, others) = (cell * self.size, others.clone());
                possible
                    .clone()
                    .map(move |(element, &lit)| (cell + element, others.iter().copied().chain([!lit]).collect()))
            };
            cases = cases.iter().flat_map(extend).collect();
        }
        if let [(cell, _)] = cases[..] {
            return Ok(self.tables[table][cell]);
        }
        let width = self.values[self.tables[table][0]].len();
        let result: Lits = (0..width).map(|_| self.circuit.input()).collect::<Result<_, _>>()?;
        for (cell, others) in cases {
            for (&from, &to) in self.values[self.tables[table][cell]].iter().zip(&result) {
                self.circuit.clause(others.iter().copied().chain([!from, to]))?;
                self.circuit.clause(others.iter().copied().chain([from, !to]))?;
            }
        }
        self.keep(result)
    }

    /// The table of a symbol. One that is not defined gets unknown cells when it is first met.
    fn table(&mut self, symbol: Symbol) -> Result<usize, Stop> {
        if let Some(&table) = self.current.get(&symbol) {
            return Ok(table);
        }
        let cell = |this: &mut Self| match this.store.kind(symbol) {
            SymbolKind::Predicate => this.circuit.input().and_then(|lit| this.keep(Lits::from_slice(&[lit]))),
            SymbolKind::Function if this.store.arity(symbol) == 0 => this.constant(),
            SymbolKind::Function => this.element_below(this.size),
        };
        let table =
            (0..cells(self.store, symbol, self.size, CELL_LIMIT)?).map(|_| cell(self)).collect::<Result<_, _>>()?;
        self.current.insert(symbol, self.tables.len());
        self.tables.push(table);
        Ok(self.tables.len() - 1)
    }

    /// Breaks symmetry: a constant names an element only if an earlier constant names the element before it.
    fn constant(&mut self) -> Result<Value, Stop> {
        let limit = self.size.min(self.constants.len() + 1);
        let value = self.element_below(limit)?;
        if self.constants.len() < 4 * self.size {
            for element in 2..limit {
                let earlier = self.constants.iter().map(|&other| self.values[other][element - 1]);
                self.circuit.clause(earlier.chain([!self.values[value][element]]))?;
            }
        }
        self.constants.push(value);
        Ok(value)
    }

    fn element_below(&mut self, limit: usize) -> Result<Value, Stop> {
        if limit == 1 {
            return Ok(0);
        }
        let mut lits: Lits = (0..limit).map(|_| self.circuit.input()).collect::<Result<_, _>>()?;
        self.circuit.clause(lits.iter().copied())?;
        for (position, &lit) in lits.iter().enumerate() {
            lits[..position].iter().try_for_each(|&other| self.circuit.clause([!lit, !other]))?;
        }
        lits.resize(self.size, self.circuit.constant(false));
        self.keep(lits)
    }

    fn keep(&mut self, lits: Lits) -> Result<Value, Stop> {
        self.values.push(lits);
        self.budget.hold(self.values.capacity() * size_of::<Lits>())?;
        Ok(self.values.len() - 1)
    }

    fn structure(&self) -> Structure {
        let read = |symbol: Symbol, value: Value| {
            let position = self.values[value].iter().position(|&lit| self.circuit.solver.value(lit));
            match self.store.kind(symbol) {
                SymbolKind::Function => position.unwrap_or(0),
                SymbolKind::Predicate => usize::from(position.is_some()),
            }
        };
        let table = |(&symbol, &table): (&Symbol, &usize)| {
            (symbol, self.tables[table].iter().map(|&value| read(symbol, value)).collect())
        };
        Structure { size: self.size, tables: self.current.iter().map(table).collect() }
    }
}
