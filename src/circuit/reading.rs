//! Reads formulas as Boolean functions of their *leaves*: the atoms and quantified formulas outside all quantifiers.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::clauses::Specification;
use super::graph::Graph;
use super::wire::Wire;
use crate::logic::{Budget, Equation, Formula, Node, Sign, Stop, Store};

/// The leaf at position `i` is variable `i + 1`.
pub type LeafFormulas = IndexSet<Formula, FxBuildHasher>;

pub fn is_leaf(store: &Store, formula: Formula) -> bool {
    use Node::{Atom, Exists, ExistsPredicate, Forall, ForallPredicate};
    matches!(store.node(formula), Atom(_) | Forall(..) | Exists(..) | ForallPredicate(..) | ExistsPredicate(..))
}

/// Adds the leaves of the formulas, left to right.
pub fn collect_leaves(store: &Store, formulas: &[Formula], leaves: &mut LeafFormulas) {
    let (mut pending, mut seen) = (Vec::from_iter(formulas.iter().rev().copied()), FxHashSet::default());
    while let Some(formula) = pending.pop() {
        if is_leaf(store, formula) {
            leaves.insert(formula);
        } else if seen.insert(formula) {
            pending.extend(store.node(formula).children().into_iter().rev());
        }
    }
}

pub struct WireReader {
    pub graph: Graph,
    wires: FxHashMap<Formula, Wire>,
}

impl WireReader {
    pub fn new(graph: Graph, leaves: impl IntoIterator<Item = (Formula, Wire)>) -> Self {
        Self { graph, wires: leaves.into_iter().collect() }
    }

    /// Reads each defined proposition as its body from now on. `None` if one is no new proposition.
    pub fn define_all(&mut self, store: &mut Store, definitions: &[Equation]) -> Option<()> {
        definitions.iter().try_for_each(|&Equation { predicate, body, .. }| {
            let atom = (store.arity(predicate) == 0).then(|| store.atom(predicate, &[]))?;
            let wire = self.wire(store, body)?;
            self.wires.insert(atom, wire).is_none().then_some(())
        })
    }

    /// `None` if some leaf has no wire.
    pub fn wire(&mut self, store: &Store, formula: Formula) -> Option<Wire> {
        if let Some(&wire) = self.wires.get(&formula) {
            return Some(wire);
        } else if is_leaf(store, formula) {
            return None;
        }
        let node = store.node(formula);
        let parts = node.children().into_iter().map(|part| self.wire(store, part)).collect::<Option<Vec<Wire>>>()?;
        let wire = match node {
            Node::Not(_) => !parts[0],
            Node::Implies(..) => self.graph.or(!parts[0], parts[1]),
            Node::Iff(..) => !self.graph.xor(parts[0], parts[1]),
            Node::Or(_) | Node::False => self.graph.any(parts),
            _ => self.graph.all(parts),
        };
        self.wires.insert(formula, wire);
        Some(wire)
    }
}

/// Formulas as clauses, with a further output for each subformula that is no literal of a clause.
pub struct ClauseEncoding {
    pub specification: Specification,
    /// The unknowns come first, as do their outputs.
    pub leaves: LeafFormulas,
    pub unknowns: usize,
}

impl ClauseEncoding {
    /// The unknowns are distinct closed atoms.
    pub fn new(store: &mut Store, formulas: &[Formula], unknowns: &[Formula], budget: &Budget) -> Result<Self, Stop> {
        let mut leaves = LeafFormulas::from_iter(unknowns.iter().copied());
        let unknowns = leaves.len();
        let mut lifting = Lifting { store, unknowns: &leaves, known: FxHashMap::default(), budget };
        let formulas = formulas.iter().map(|&formula| lifting.lift(formula)).collect::<Result<Vec<_>, _>>()?;
        collect_leaves(store, &formulas, &mut leaves);
        let variables: Vec<Wire> = (1..=leaves.len()).map(Wire::of).collect();
        let mut reader = WireReader::new(Graph::new(leaves.len(), &[]), leaves.iter().copied().zip(variables.clone()));
        let mut clauses = Vec::new();
        for &formula in &formulas {
            add_clauses(store, &mut reader, SignedWires { formula, is_negated: false }, &mut clauses);
            reader.graph.charge(store.size(formula).min(1 << 16) as usize, budget)?;
        }
        let cone = reader.graph.cone(&[clauses.concat(), variables].concat());
        let mut literals = cone.roots.iter().copied();
        clauses.iter_mut().for_each(|clause| *clause = literals.by_ref().take(clause.len()).collect());
        clauses.retain(|clause| !clause.contains(&Wire::TRUE));
        clauses.iter_mut().for_each(|clause| clause.retain(|&literal| literal != Wire::FALSE));
        let mut gates = Vec::new();
        for (gate, operands) in cone.wide_gates() {
            cone.each_clause(gate, &operands, |clause| clauses.push(clause.to_vec()));
            gates.push(gate);
        }
        let outputs = (1..=unknowns).chain(gates.iter().map(|gate| gate.node())).collect();
        Ok(Self {
            specification: Specification { variables: cone.nodes.len() - 1, outputs, clauses },
            leaves,
            unknowns,
        })
    }
}

#[derive(Clone, Copy)]
struct SignedWires {
    formula: Formula,
    is_negated: bool,
}

impl SignedWires {
    fn negation(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }

    /// Adds the parts of which this is the conjunction.
    fn conjuncts(self, store: &Store, into: &mut Vec<SignedWires>) {
        let part = |formula| SignedWires { formula, ..self };
        match (store.node(self.formula), self.is_negated) {
            (Node::Not(body), _) => part(body).negation().conjuncts(store, into),
            (Node::And(parts), false) | (Node::Or(parts), true) => {
                parts.iter().for_each(|&formula| part(formula).conjuncts(store, into));
            }
            (Node::Implies(a, b), true) => {
                [part(a).negation(), part(b)].into_iter().for_each(|p| p.conjuncts(store, into))
            }
            _ => into.push(self),
        }
    }
}

fn add_clauses(store: &Store, reader: &mut WireReader, whole: SignedWires, clauses: &mut Vec<Vec<Wire>>) {
    let mut wire = |formula| reader.wire(store, formula).expect("every leaf is a variable");
    let mut conjuncts = Vec::new();
    whole.conjuncts(store, &mut conjuncts);
    for conjunct in conjuncts {
        if let Node::Iff(a, b) = store.node(conjunct.formula) {
            let (a, b) = (wire(a), wire(b).negated_if(conjunct.is_negated));
            clauses.extend([vec![!a, b], vec![a, !b]]);
        } else {
            let mut denied = Vec::new();
            conjunct.negation().conjuncts(store, &mut denied);
            clauses.push(denied.into_iter().map(|part| wire(part.formula).negated_if(!part.is_negated)).collect());
        }
    }
}

/// Takes the unknowns out from under quantifiers, by cases on their values.
struct Lifting<'a> {
    store: &'a mut Store,
    unknowns: &'a LeafFormulas,
    known: FxHashMap<Formula, Formula>,
    budget: &'a Budget,
}

impl Lifting<'_> {
    fn lift(&mut self, formula: Formula) -> Result<Formula, Stop> {
        if let Node::Atom(_) = self.store.node(formula) {
            return Ok(formula);
        } else if let Some(&lifted) = self.known.get(&formula) {
            return Ok(lifted);
        }
        self.budget.spend(4)?;
        let lifted = if !is_leaf(self.store, formula) {
            let parts = self.store.node(formula).children().into_iter().map(|part| self.lift(part));
            let parts = parts.collect::<Result<Vec<_>, _>>()?;
            self.store.with_children(formula, &parts)
        } else if let Some(unknown) = self.unknown_in(formula) {
            self.budget.spend(4 * self.store.size(formula) as usize)?;
            self.budget.hold(self.store.bytes())?;
            let mut cases = [Formula::FALSE, Formula::TRUE];
            for case in &mut cases {
                let (literal, instance) =
                    (self.store.signed(unknown, Sign::of(*case == Formula::TRUE)), self.at(formula, unknown, *case));
                let instance = self.lift(instance)?;
                *case = self.store.implies(literal, instance);
            }
            self.store.and(&cases)
        } else {
            formula
        };
        self.known.insert(formula, lifted);
        Ok(lifted)
    }

    fn at(&mut self, formula: Formula, unknown: Formula, value: Formula) -> Formula {
        let instance = self.store.replace_subformula(formula, unknown, value);
        self.store.miniscoped(instance, Sign::Positive)
    }

    fn unknown_in(&self, formula: Formula) -> Option<Formula> {
        let mut found = self.unknowns.get(&formula).copied();
        self.store.node(formula).any_child(|part| {
            found = self.unknown_in(part);
            found.is_some()
        });
        found
    }
}
