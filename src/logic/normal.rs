//! Negation normal form and miniscoping. Equivalences stay, so neither makes a formula much larger.

use super::{Formula, Junction, Node, Parts, Quantifier, Sign, Store, Symbol, Var, signed_parts};

impl Store {
    /// The formula, or its negation, with no implication and with negations on atoms only.
    pub fn nnf(&mut self, formula: Formula, sign: Sign) -> Formula {
        self.push_negations(formula, sign, Store::quantify)
    }

    /// As [`Store::nnf`], with each quantifier moved as far in as it goes.
    pub fn miniscoped(&mut self, formula: Formula, sign: Sign) -> Formula {
        self.push_negations(formula, sign, Store::quantify_inside)
    }

    fn push_negations(
        &mut self,
        formula: Formula,
        sign: Sign,
        quantify: fn(&mut Store, Quantifier, Var, Formula) -> Formula,
    ) -> Formula {
        match self.node(formula) {
            Node::Not(body) => self.push_negations(body, !sign, quantify),
            node @ (Node::And(parts) | Node::Or(parts)) => {
                let junction = node.junction().under(sign);
                let mut parts = Parts::from_slice(parts);
                parts.iter_mut().for_each(|part| *part = self.push_negations(*part, sign, quantify));
                self.junction(junction, &parts)
            }
            Node::Implies(a, b) => {
                let parts = [self.push_negations(a, !sign, quantify), self.push_negations(b, sign, quantify)];
                self.junction(Junction::Or.under(sign), &parts)
            }
            Node::Iff(a, b) => {
                let (a, b) = (self.push_negations(a, Sign::Positive, quantify), self.push_negations(b, sign, quantify));
                match (a, b) {
                    (Formula::FALSE, other) | (other, Formula::FALSE) => {
                        self.push_negations(other, Sign::Negative, quantify)
                    }
                    _ => match (self.node(a), self.node(b)) {
                        (Node::Not(a), Node::Not(b)) => self.iff(a, b),
                        _ => self.iff(a, b),
                    },
                }
            }
            node @ (Node::Forall(var, body) | Node::Exists(var, body)) => {
                let quantifier = node.quantifier().under(sign);
                let body = self.push_negations(body, sign, quantify);
                quantify(self, quantifier, var, body)
            }
            node @ (Node::ForallPredicate(symbol, body) | Node::ExistsPredicate(symbol, body)) => {
                let quantifier = node.quantifier().under(sign);
                let body = self.push_negations(body, sign, quantify);
                self.formula(if quantifier == Quantifier::Forall {
                    Node::ForallPredicate(symbol, body)
                } else {
                    Node::ExistsPredicate(symbol, body)
                })
            }
            Node::True | Node::False | Node::Atom(_) => {
                let atom = self.simplify(formula);
                self.signed(atom, sign)
            }
        }
    }

    /// Quantifies a formula in negation normal form, with the quantifier moved as far in as it goes.
    pub fn quantify_inside(&mut self, quantifier: Quantifier, var: Var, body: Formula) -> Formula {
        if !self.is_free(var, body) {
            return body;
        }
        let mut spread = self.parts(quantifier.junction(), body);
        if spread.len() > 1 {
            spread.iter_mut().for_each(|part| *part = self.quantify_inside(quantifier, var, *part));
            return self.junction(quantifier.junction(), &spread);
        }
        let parts = self.parts(!quantifier.junction(), body);
        let (inside, mut outside): (Parts, Parts) = parts.iter().copied().partition(|&part| self.is_free(var, part));
        if !outside.is_empty() {
            let place = parts.iter().position(|&part| part == inside[0]).unwrap_or(0);
            let scope = self.junction(!quantifier.junction(), &inside);
            outside.insert(place, self.quantify_inside(quantifier, var, scope));
            return self.junction(!quantifier.junction(), &outside);
        }
        let whole = self.quantify(quantifier, var, body);
        if self.quantifier(whole) != Some((quantifier, var, body)) {
            return self.miniscoped(whole, Sign::Positive);
        }
        self.by_points(quantifier, var, &parts).filter(|&cases| self.size(cases) <= self.size(whole)).unwrap_or(whole)
    }

    /// `∀x ((x ≠ s ∧ x ≠ t) ∨ C)` as `C[s] ∧ C[t]`, and its dual.
    fn by_points(&mut self, quantifier: Quantifier, var: Var, parts: &[Formula]) -> Option<Formula> {
        let place = parts.iter().position(|&part| {
            let cases = self.parts(quantifier.junction(), part);
            cases.len() > 1 && cases.iter().all(|&case| self.point(var, case, quantifier.junction().unit()).is_some())
        })?;
        let mut cases = self.parts(quantifier.junction(), parts[place]);
        let mut parts = Parts::from_slice(parts);
        for case in &mut cases {
            parts[place] = *case;
            let body = self.junction(!quantifier.junction(), &parts);
            *case = self.quantify(quantifier, var, body);
        }
        Some(self.junction(quantifier.junction(), &cases))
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

    /// Appends formulas whose conjunction is the formula, or its negation. Quantifiers stay where they are.
    pub fn each_signed_conjunct(&mut self, formula: Formula, sign: Sign, into: &mut Vec<Formula>) {
        match (self.node(formula), signed_parts(self.node(formula), sign)) {
            (Node::Not(body), _) => self.each_signed_conjunct(body, !sign, into),
            (_, Some((Junction::And, parts))) => {
                parts.into_iter().for_each(|(part, sign)| self.each_signed_conjunct(part, sign, into))
            }
            _ => into.push(self.signed(formula, sign)),
        }
    }

    /// The truth value that the formula has whenever predicates have these constant values, if one is evident.
    pub fn value_where(&self, formula: Formula, values: &impl Fn(Symbol) -> Option<Sign>) -> Option<bool> {
        let value = |part| self.value_where(part, values);
        match self.node(formula) {
            Node::Atom(atom) => values(self.head(atom)).map(Sign::is_positive),
            Node::Not(body) => value(body).map(|value| !value),
            Node::Forall(_, body) | Node::Exists(_, body) => value(body),
            Node::Iff(a, b) => Some(value(a)? == value(b)?),
            node => {
                let (junction, parts) = signed_parts(node, Sign::Positive)?;
                let mut whole = Some(junction.unit());
                for (part, sign) in parts {
                    match value(part) {
                        Some(found) if (found == sign.is_positive()) != junction.unit() => {
                            return Some(!junction.unit());
                        }
                        Some(_) => {}
                        None => whole = None,
                    }
                }
                whole
            }
        }
    }

    /// Visits the [`Store::conjuncts`].
    pub fn each_conjunct(&mut self, formula: Formula, visit: &mut impl FnMut(Formula)) {
        let (variables, matrix) = self.prefix(Quantifier::Forall, formula);
        match self.node(matrix) {
            Node::True => {}
            Node::And(parts) => {
                for part in Parts::from_slice(parts) {
                    let closed = self.quantify_all(Quantifier::Forall, &variables, part);
                    self.each_conjunct(closed, visit);
                }
            }
            _ => visit(formula),
        }
    }
}
