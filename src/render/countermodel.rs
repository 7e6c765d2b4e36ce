//! Finite structures, as data and as lines to read.

use serde::Serialize;

use super::Notation;
use crate::logic::{Store, Symbol};
use crate::prove::Model;

/// A finite structure in which a claim fails. Its elements are `0..size`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Countermodel {
    /// The number of elements.
    pub size: usize,
    /// The constants and functions.
    pub functions: Vec<FunctionTable>,
    /// The propositions and predicates.
    pub predicates: Vec<PredicateTable>,
}

/// A constant or function of a [`Countermodel`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct FunctionTable {
    /// The name, without quotes.
    pub name: String,
    /// The number of arguments.
    pub arity: usize,
    /// The values at the argument tuples, in lexicographic order.
    pub values: Vec<usize>,
}

/// A proposition or predicate of a [`Countermodel`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct PredicateTable {
    /// The name, without quotes.
    pub name: String,
    /// The number of arguments.
    pub arity: usize,
    /// The tuples at which it holds. A true proposition has the empty tuple.
    pub tuples: Vec<Vec<usize>>,
}

impl Countermodel {
    pub(crate) fn new(store: &Store, model: &Model) -> Self {
        let name = |symbol: Symbol| store.name(symbol).to_owned();
        let functions = model.functions.iter().map(|(symbol, values)| FunctionTable {
            name: name(*symbol),
            arity: store.arity(*symbol),
            values: values.clone(),
        });
        let predicates = model.predicates.iter().map(|(symbol, tuples)| PredicateTable {
            name: name(*symbol),
            arity: store.arity(*symbol),
            tuples: tuples.clone(),
        });
        Self { size: model.size, functions: functions.collect(), predicates: predicates.collect() }
    }

    /// The domain, then a line for each symbol. Elements are written `#0`, `#1`, …, since numerals are constants.
    pub fn lines(&self) -> Vec<String> {
        let domain = format!("domain = {{{}}}", elements(0..self.size));
        let functions = self.functions.iter().map(|table| table.line(self.size));
        std::iter::once(domain).chain(functions).chain(self.predicates.iter().map(PredicateTable::line)).collect()
    }
}

impl FunctionTable {
    fn line(&self, size: usize) -> String {
        let name = Notation::Soqe.symbol(&self.name, self.arity);
        let entry = |(index, value): (usize, &usize)| match self.arity as u32 {
            0 => format!("{name} = #{value}"),
            arity => {
                let arguments = (0..arity).rev().map(|place| index / size.pow(place) % size);
                format!("{name}({}) = #{value}", elements(arguments))
            }
        };
        self.values.iter().enumerate().map(entry).collect::<Vec<_>>().join(", ")
    }
}

impl PredicateTable {
    fn line(&self) -> String {
        let name = Notation::Soqe.symbol(&self.name, self.arity);
        let tuple = |tuple: &Vec<usize>| match tuple[..] {
            [only] => format!("#{only}"),
            _ => format!("({})", elements(tuple.iter().copied())),
        };
        match self.arity {
            0 => format!("{name} = {}", !self.tuples.is_empty()),
            _ => format!("{name} = {{{}}}", self.tuples.iter().map(tuple).collect::<Vec<_>>().join(", ")),
        }
    }
}

fn elements(elements: impl Iterator<Item = usize>) -> String {
    elements.map(|element| format!("#{element}")).collect::<Vec<_>>().join(", ")
}
