//! Negation normal form and miniscoping. Equivalences stay, so neither makes a formula much larger.

use super::{Formula, Node, Parts, Store, Var};

impl Store {
    /// The formula, or its negation, with no implication and with negations on atoms only.
    pub fn nnf(&mut self, formula: Formula, positive: bool) -> Formula {
        self.push_negations(formula, positive, Store::quantify)
    }

    /// As [`Store::nnf`], with each quantifier moved as far in as it goes.
    pub fn miniscoped(&mut self, formula: Formula, positive: bool) -> Formula {
        self.push_negations(formula, positive, Store::quantify_inside)
    }

    fn push_negations(
        &mut self,
        formula: Formula,
        positive: bool,
        quantify: fn(&mut Store, bool, Var, Formula) -> Formula,
    ) -> Formula {
        match self.node(formula) {
            Node::Not(body) => self.push_negations(body, !positive, quantify),
            node @ (Node::And(parts) | Node::Or(parts)) => {
                let conjunctive = matches!(node, Node::And(_)) == positive;
                let mut parts = Parts::from_slice(parts);
                parts.iter_mut().for_each(|part| *part = self.push_negations(*part, positive, quantify));
                self.junction(conjunctive, &parts)
            }
            Node::Implies(a, b) => {
                let parts = [self.push_negations(a, !positive, quantify), self.push_negations(b, positive, quantify)];
                self.junction(!positive, &parts)
            }
            Node::Iff(a, b) => {
                let (a, b) = (self.push_negations(a, true, quantify), self.push_negations(b, positive, quantify));
                match (a, b) {
                    (Formula::FALSE, other) | (other, Formula::FALSE) => self.push_negations(other, false, quantify),
                    _ => match (self.node(a), self.node(b)) {
                        (Node::Not(a), Node::Not(b)) => self.iff(a, b),
                        _ => self.iff(a, b),
                    },
                }
            }
            node @ (Node::Forall(var, body) | Node::Exists(var, body)) => {
                let universal = matches!(node, Node::Forall(..)) == positive;
                let body = self.push_negations(body, positive, quantify);
                quantify(self, universal, var, body)
            }
            node @ (Node::ForallPredicate(symbol, body) | Node::ExistsPredicate(symbol, body)) => {
                let universal = matches!(node, Node::ForallPredicate(..)) == positive;
                let body = self.push_negations(body, positive, quantify);
                self.formula(if universal {
                    Node::ForallPredicate(symbol, body)
                } else {
                    Node::ExistsPredicate(symbol, body)
                })
            }
            Node::True | Node::False | Node::Atom(_) => {
                let atom = self.simplify(formula);
                self.signed(atom, positive)
            }
        }
    }

    /// Quantifies a formula in negation normal form, with the quantifier moved as far in as it goes.
    pub fn quantify_inside(&mut self, universal: bool, var: Var, body: Formula) -> Formula {
        if !self.is_free(var, body) {
            return body;
        }
        let mut spread = self.parts(universal, body);
        if spread.len() > 1 {
            spread.iter_mut().for_each(|part| *part = self.quantify_inside(universal, var, *part));
            return self.junction(universal, &spread);
        }
        let parts = self.parts(!universal, body);
        let (inside, mut outside): (Parts, Parts) = parts.iter().copied().partition(|&part| self.is_free(var, part));
        if !outside.is_empty() {
            let place = parts.iter().position(|&part| part == inside[0]).unwrap_or(0);
            let scope = self.junction(!universal, &inside);
            outside.insert(place, self.quantify_inside(universal, var, scope));
            return self.junction(!universal, &outside);
        }
        let whole = self.quantify(universal, var, body);
        if self.quantifier(whole) != Some((universal, var, body)) {
            return self.miniscoped(whole, true);
        }
        self.by_points(universal, var, &parts).filter(|&cases| self.size(cases) <= self.size(whole)).unwrap_or(whole)
    }

    /// `∀x ((x ≠ s ∧ x ≠ t) ∨ C)` as `C[s] ∧ C[t]`, and its dual.
    fn by_points(&mut self, universal: bool, var: Var, parts: &[Formula]) -> Option<Formula> {
        let place = parts.iter().position(|&part| {
            let cases = self.parts(universal, part);
            cases.len() > 1 && cases.iter().all(|&case| self.point(var, case, universal).is_some())
        })?;
        let mut cases = self.parts(universal, parts[place]);
        let mut parts = Parts::from_slice(parts);
        for case in &mut cases {
            parts[place] = *case;
            let body = self.junction(!universal, &parts);
            *case = self.quantify(universal, var, body);
        }
        Some(self.junction(universal, &cases))
    }

    /// Appends formulas whose conjunction is `formula`. Leading universal quantifiers are distributed.
    pub fn conjuncts(&mut self, formula: Formula, into: &mut Vec<Formula>) {
        self.each_conjunct(formula, &mut |conjunct| into.push(conjunct));
    }

    /// Visits the parts of a conjunction, and of those among them that are conjunctions too.
    pub fn each_top_conjunct(&self, formula: Formula, visit: &mut impl FnMut(Formula)) {
        match self.node(formula) {
            Node::And(parts) => parts.iter().for_each(|&part| self.each_top_conjunct(part, visit)),
            _ => visit(formula),
        }
    }

    /// Visits the [`Store::conjuncts`].
    pub fn each_conjunct(&mut self, formula: Formula, visit: &mut impl FnMut(Formula)) {
        let (variables, matrix) = self.prefix(true, formula);
        match self.node(matrix) {
            Node::True => {}
            Node::And(parts) => {
                for part in Parts::from_slice(parts) {
                    let closed = self.quantify_all(true, &variables, part);
                    self.each_conjunct(closed, visit);
                }
            }
            _ => visit(formula),
        }
    }
}
