//! Finite structures, and truth in them by the definition.

use fastrand::Rng;

use crate::reader::{Definition, Equation, Formula, Signature, Term};

/// A table for each symbol of a signature. A predicate's values are 0 and 1.
#[derive(Clone)]
pub struct Structure<'a> {
    signature: &'a Signature,
    size: usize,
    tables: Vec<Vec<usize>>,
    assignment: Vec<usize>,
}

impl<'a> Structure<'a> {
    /// Each predicate has a density of its own, so that both sparse and dense ones occur.
    pub fn random(signature: &'a Signature, size: usize, rng: &mut Rng) -> Self {
        let tables = signature.symbols.iter().map(|symbol| {
            let density = rng.f64();
            let mut value = || if symbol.is_predicate { usize::from(rng.f64() < density) } else { rng.usize(..size) };
            (0..size.pow(symbol.arity as u32)).map(|_| value()).collect()
        });
        Self { signature, size, tables: tables.collect(), assignment: Vec::new() }
    }

    pub fn holds(&mut self, formula: &Formula) -> bool {
        match formula {
            Formula::Atom(predicate, arguments) => self.look_up(*predicate, arguments) == 1,
            Formula::Equal(left, right) => self.value(left) == self.value(right),
            Formula::Not(body) => !self.holds(body),
            Formula::And(parts) => parts.iter().all(|part| self.holds(part)),
            Formula::Or(parts) => parts.iter().any(|part| self.holds(part)),
            Formula::Iff(left, right) => self.holds(left) == self.holds(right),
            Formula::Exists(body) => (0..self.size).any(|element| {
                self.assignment.push(element);
                let holds = self.holds(body);
                self.assignment.pop();
                holds
            }),
            Formula::ExistsPredicate(predicate, body) => self.for_some(&[*predicate], &mut |world| world.holds(body)),
        }
    }

    /// Whether the test passes under some tables for these symbols. Their own tables are put back.
    pub fn for_some(&mut self, symbols: &[usize], test: &mut dyn FnMut(&mut Self) -> bool) -> bool {
        let Some((&symbol, others)) = symbols.split_first() else { return test(self) };
        let (own, range) = (self.tables[symbol].clone(), self.range(symbol));
        let passes = (0..range.pow(own.len() as u32)).any(|mut code| {
            for value in &mut self.tables[symbol] {
                (*value, code) = (code % range, code / range);
            }
            self.for_some(others, test)
        });
        self.tables[symbol] = own;
        passes
    }

    /// How many tables [`Self::for_some`] may try.
    pub fn expansions(&self, symbols: &[usize]) -> f64 {
        symbols.iter().map(|&symbol| (self.range(symbol) as f64).powi(self.tables[symbol].len() as i32)).product()
    }

    /// Gives the defined predicates their meaning, a fixpoint by iteration from the empty or the full relation.
    pub fn define(&mut self, definitions: &[Definition]) {
        for Definition { start, equations } in definitions {
            let Some(start) = start else {
                self.assign(equations);
                continue;
            };
            equations.iter().for_each(|(predicate, _)| self.tables[*predicate].fill(usize::from(*start)));
            let cells: usize = equations.iter().map(|(predicate, _)| self.tables[*predicate].len()).sum();
            assert!((0..=cells).any(|_| !self.assign(equations)), "a fixpoint's equations are not monotone");
        }
    }

    /// Sets the predicates to their bodies, all at once. Says whether that changed one.
    pub fn assign(&mut self, equations: &[Equation]) -> bool {
        let tables: Vec<Vec<usize>> = equations.iter().map(|equation| self.extension(equation)).collect();
        let mut is_changed = false;
        for ((predicate, _), table) in equations.iter().zip(tables) {
            is_changed |= self.tables[*predicate] != table;
            self.tables[*predicate] = table;
        }
        is_changed
    }

    pub fn describe(&self) -> String {
        let tables = self.signature.symbols.iter().zip(&self.tables);
        let tables: Vec<String> = tables.map(|(symbol, table)| format!("{} = {table:?}", symbol.name)).collect();
        format!("size {}, {}", self.size, tables.join(", "))
    }

    fn extension(&mut self, (predicate, body): &Equation) -> Vec<usize> {
        let arity = self.signature.symbols[*predicate].arity as u32;
        let tuples = self.size.pow(arity);
        let cell = |tuple: usize| {
            self.assignment = (0..arity).rev().map(|place| tuple / self.size.pow(place) % self.size).collect();
            let holds = self.holds(body);
            self.assignment.clear();
            usize::from(holds)
        };
        (0..tuples).map(cell).collect()
    }

    fn range(&self, symbol: usize) -> usize {
        if self.signature.symbols[symbol].is_predicate { 2 } else { self.size }
    }

    fn value(&self, term: &Term) -> usize {
        match term {
            Term::Variable(position) => self.assignment[*position],
            Term::Apply(function, arguments) => self.look_up(*function, arguments),
        }
    }

    fn look_up(&self, symbol: usize, arguments: &[Term]) -> usize {
        self.tables[symbol][arguments.iter().fold(0, |tuple, argument| tuple * self.size + self.value(argument))]
    }
}
