//! Constructors that simplify locally: truth values, repeats, vacuous quantifiers and the one-point rule.
//!
//! Each is a pure function of its arguments, so a replay rebuilds the very same formulas.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{Formula, Junction, Node, Quantifier, Sign, Store, Term, Var};

/// Longer junctions find their repeats by hashing.
const SHORT_JUNCTION: usize = 24;

/// The most symbols that solving one equation may add.
const LARGEST_COPY: u64 = 1 << 18;

pub type Parts = SmallVec<[Formula; 8]>;

impl Store {
    /// Interns a formula equivalent to `node`, simplified at the top.
    pub fn simple(&mut self, node: Node<'_>) -> Formula {
        match node {
            Node::Atom(atom) => match self.sides(atom) {
                Some((left, right)) => self.equals(left, right),
                None => self.formula(node),
            },
            Node::Not(body) => self.not(body),
            Node::And(parts) => self.junction(Junction::And, parts),
            Node::Or(parts) => self.junction(Junction::Or, parts),
            Node::Implies(a, b) => self.implies(a, b),
            Node::Iff(a, b) => self.iff(a, b),
            Node::Forall(var, body) => self.quantify(Quantifier::Forall, var, body),
            Node::Exists(var, body) => self.quantify(Quantifier::Exists, var, body),
            _ => self.formula(node),
        }
    }

    /// Applies [`Store::simple`] throughout. Otherwise the shape is kept.
    pub fn simplify(&mut self, formula: Formula) -> Formula {
        self.rebuild(formula, Store::simplify)
    }

    /// The connective of `formula` over the images of its direct subformulas, simplified at the top.
    pub fn rebuild(&mut self, formula: Formula, mut image: impl FnMut(&mut Store, Formula) -> Formula) -> Formula {
        let mut children = self.node(formula).children();
        children.iter_mut().for_each(|child| *child = image(self, *child));
        let node = self.node(formula).over(&children);
        match node {
            Node::Atom(atom) if self.sides(atom).is_none() => formula,
            _ => self.simple(node),
        }
    }

    pub fn equals(&mut self, left: Term, right: Term) -> Formula {
        if left == right {
            return Formula::TRUE;
        }
        let literal = self.equation_literal(left, right, Sign::Positive);
        self.literal_formula(literal)
    }

    pub fn not(&mut self, formula: Formula) -> Formula {
        match self.node(formula) {
            Node::True => Formula::FALSE,
            Node::False => Formula::TRUE,
            Node::Not(body) => body,
            _ => self.formula(Node::Not(formula)),
        }
    }

    /// The formula or its negation.
    pub fn signed(&mut self, formula: Formula, sign: Sign) -> Formula {
        if sign.is_positive() { formula } else { self.not(formula) }
    }

    pub fn and(&mut self, parts: &[Formula]) -> Formula {
        self.junction(Junction::And, parts)
    }

    pub fn or(&mut self, parts: &[Formula]) -> Formula {
        self.junction(Junction::Or, parts)
    }

    /// The parts of a conjunction or of a disjunction. Any other formula is its own only part.
    pub fn parts(&self, junction: Junction, formula: Formula) -> Parts {
        match self.node(formula) {
            node @ (Node::And(parts) | Node::Or(parts)) if node.junction() == junction => Parts::from_slice(parts),
            _ if formula == Formula::unit(junction) => Parts::new(),
            _ => Parts::from_slice(&[formula]),
        }
    }

    /// The conjunction or the disjunction.
    pub fn junction(&mut self, junction: Junction, parts: &[Formula]) -> Formula {
        let zero = Formula::zero(junction);
        let mut flat = Parts::new();
        for &part in parts {
            match self.node(part) {
                node @ (Node::And(inner) | Node::Or(inner)) if node.junction() == junction => {
                    flat.extend_from_slice(inner)
                }
                Node::True | Node::False if part == zero => return zero,
                Node::True | Node::False => {}
                _ => flat.push(part),
            }
        }
        let negated = |part: &Formula| if let Node::Not(body) = self.node(*part) { Some(body) } else { None };
        let clash = if flat.len() > SHORT_JUNCTION {
            let mut seen = FxHashSet::default();
            flat.retain(|part| seen.insert(*part));
            flat.iter().filter_map(negated).any(|body| seen.contains(&body))
        } else {
            if (1..flat.len()).any(|i| flat[..i].contains(&flat[i])) {
                let all = flat.clone();
                flat = all
                    .iter()
                    .enumerate()
                    .filter(|&(i, part)| !all[..i].contains(part))
                    .map(|(_, &part)| part)
                    .collect();
            }
            flat.iter().filter_map(negated).any(|body| flat.contains(&body))
        };
        if clash {
            zero
        } else {
            self.formula(if junction == Junction::And { Node::And(&flat) } else { Node::Or(&flat) })
        }
    }

    pub fn implies(&mut self, a: Formula, b: Formula) -> Formula {
        match (a, b) {
            (Formula::FALSE, _) | (_, Formula::TRUE) => Formula::TRUE,
            (Formula::TRUE, _) => b,
            (_, Formula::FALSE) => self.not(a),
            _ if a == b => Formula::TRUE,
            _ => self.formula(Node::Implies(a, b)),
        }
    }

    pub fn iff(&mut self, a: Formula, b: Formula) -> Formula {
        match (a, b) {
            (Formula::TRUE, other) | (other, Formula::TRUE) => other,
            (Formula::FALSE, other) | (other, Formula::FALSE) => self.not(other),
            _ if a == b => Formula::TRUE,
            _ if self.node(a) == Node::Not(b) || self.node(b) == Node::Not(a) => Formula::FALSE,
            _ => self.formula(Node::Iff(a, b)),
        }
    }

    /// The first-order quantifier that the formula starts with, with its variable and body.
    pub fn quantifier(&self, formula: Formula) -> Option<(Quantifier, Var, Formula)> {
        match self.node(formula) {
            Node::Forall(var, body) => Some((Quantifier::Forall, var, body)),
            Node::Exists(var, body) => Some((Quantifier::Exists, var, body)),
            _ => None,
        }
    }

    /// The leading universal or existential variables, and what follows them.
    pub fn prefix(&self, quantifier: Quantifier, mut formula: Formula) -> (SmallVec<[Var; 4]>, Formula) {
        let mut variables = SmallVec::new();
        while let Some((_, var, body)) = self.quantifier(formula).filter(|found| found.0 == quantifier) {
            variables.push(var);
            formula = body;
        }
        (variables, formula)
    }

    /// `∀var body` or `∃var body`.
    pub fn quantify(&mut self, quantifier: Quantifier, var: Var, body: Formula) -> Formula {
        if !self.is_free(var, body) {
            return body;
        }
        let (inner, matrix) = self.prefix(quantifier, body);
        match self
            .point(var, matrix, quantifier.junction().unit())
            .filter(|&term| self.may_copy(term, self.size(matrix)))
        {
            Some(term) => {
                let matrix = self.instance(matrix, &[(var, term)]);
                self.quantify_all(quantifier, &inner, matrix)
            }
            None => self.formula(Node::quantified(quantifier, var, body)),
        }
    }

    /// Whether to put a term for a variable in something of this size. Each such step can multiply the size, so
    /// a chain of them must end somewhere.
    pub(super) fn may_copy(&self, term: Term, size: u32) -> bool {
        u64::from(self.weight(term) - 1) * u64::from(size) <= LARGEST_COPY
    }

    pub fn quantify_all(&mut self, quantifier: Quantifier, variables: &[Var], body: Formula) -> Formula {
        variables.iter().rev().fold(body, |body, &var| self.quantify(quantifier, var, body))
    }

    /// A term t without `var` such that the formula has the truth value `value` wherever `var ≠ t`.
    pub fn point(&self, var: Var, formula: Formula, value: bool) -> Option<Term> {
        if !self.is_free(var, formula) {
            return None;
        }
        match self.node(formula) {
            Node::Atom(atom) if !value => {
                let (left, right) = self.sides(atom)?;
                let other = if left == var.term() { right } else { left };
                ((left == var.term() || right == var.term()) && !self.occurs(var.term(), other)).then_some(other)
            }
            Node::Not(body) => self.point(var, body, !value),
            Node::And(parts) if !value => parts.iter().find_map(|&part| self.point(var, part, false)),
            Node::Or(parts) if value => parts.iter().find_map(|&part| self.point(var, part, true)),
            Node::Implies(a, b) if value => self.point(var, a, false).or_else(|| self.point(var, b, true)),
            Node::Forall(bound, body) | Node::Exists(bound, body) => {
                self.point(var, body, value).filter(|&term| !self.occurs(bound.term(), term))
            }
            _ => None,
        }
    }
}
