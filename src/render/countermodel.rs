//! Finite structures, as data and as lines to read.

use serde::Serialize;

use super::Notation;
use crate::eliminate::{Answer, Claim};
use crate::logic::{Formula, Node, Store, Symbol, Term, Var};
use crate::prove::{Model, Verdict};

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
    /// What is true in it and what is false, in one sentence.
    pub meaning: &'static str,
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
    /// `None` unless the claim is refuted.
    pub(crate) fn of_claim(answer: &Answer, claim: &Claim, verdict: &Verdict) -> Option<Self> {
        let (store, Verdict::Refuted(model)) = (&answer.problem.store, verdict) else { return None };
        let meaning = match claim {
            Claim::Witness(_) if answer.universal => {
                "Here the result is false, but the formula is true with this witness."
            }
            Claim::Witness(_) => "Here the result is true, but the formulas are false with this witness.",
            Claim::Expect(expected) => match holds(store, model, *expected, &mut Vec::new()) {
                Some(true) => "Here the expected formula is true, and the result is false.",
                Some(false) => "Here the result is true, and the expected formula is false.",
                None => "Here the result and the expected formula differ.",
            },
        };
        Some(Self::new(store, model, meaning))
    }

    /// `None` unless the problem is an equation without a solution.
    pub(crate) fn of_equation(answer: &Answer) -> Option<Self> {
        let Some(Verdict::Refuted(model)) = &answer.valid else { return None };
        Some(Self::new(&answer.problem.store, model, "Here the formulas are false, whatever the unknowns are."))
    }

    pub(super) fn new(store: &Store, model: &Model, meaning: &'static str) -> Self {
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
        Self { size: model.size, functions: functions.collect(), predicates: predicates.collect(), meaning }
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

/// The value of a first-order formula. `None` if the model lacks one of its symbols.
fn holds(store: &Store, model: &Model, formula: Formula, scope: &mut Vec<(Var, usize)>) -> Option<bool> {
    let node = store.node(formula);
    // A false part decides a conjunction, and a true one a disjunction.
    let decisive = matches!(node, Node::False | Node::Or(_) | Node::Exists(..));
    let decided = |value: Option<bool>| (value != Some(!decisive)).then_some(value);
    let mut part = |part| holds(store, model, part, scope);
    let found = match node {
        Node::True | Node::False => None,
        Node::Not(body) => return Some(!part(body)?),
        Node::Implies(a, b) => return Some(!part(a)? || part(b)?),
        Node::Iff(a, b) => return Some(part(a)? == part(b)?),
        Node::And(parts) | Node::Or(parts) => parts.iter().find_map(|&it| decided(part(it))),
        Node::Forall(var, body) | Node::Exists(var, body) => (0..model.size).find_map(|element| {
            scope.push((var, element));
            let value = holds(store, model, body, scope);
            scope.pop();
            decided(value)
        }),
        Node::Atom(atom) => {
            let tuple: Vec<usize> =
                store.args(atom).iter().map(|&it| value(store, model, it, scope)).collect::<Option<_>>()?;
            return match store.head(atom) {
                Symbol::EQUALITY => Some(tuple[0] == tuple[1]),
                head => Some(model.predicates.iter().find(|table| table.0 == head)?.1.contains(&tuple)),
            };
        }
        Node::ForallPredicate(..) | Node::ExistsPredicate(..) => return None,
    };
    found.unwrap_or(Some(!decisive))
}

fn value(store: &Store, model: &Model, term: Term, scope: &[(Var, usize)]) -> Option<usize> {
    if let Some(var) = term.as_var() {
        return Some(scope.iter().rfind(|bound| bound.0 == var)?.1);
    }
    let cell =
        store.args(term).iter().try_fold(0, |cell, &it| Some(cell * model.size + value(store, model, it, scope)?));
    model.functions.iter().find(|table| table.0 == store.head(term))?.1.get(cell?).copied()
}
