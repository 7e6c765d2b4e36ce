//! From negation normal form back to what a person writes: implications, with their quantifiers in front.

use smallvec::SmallVec;

use super::{Formula, Junction, Node, Parts, Quantifier, Sign, Store, Term, Var};

#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// Write `¬A ∨ ¬B ∨ C` as `A ∧ B → C`.
    pub implications: bool,
    /// Move the universal quantifiers of a disjunction's parts to the front.
    pub prenex: bool,
}

impl Style {
    /// Implications are shorter than their clauses, and quantifiers further in have less to read under them.
    pub const WITNESS: Style = Style { implications: true, prenex: false };
}

impl Store {
    /// An equivalent of a formula in negation normal form.
    pub fn readable(&mut self, formula: Formula, style: Style) -> Formula {
        let gathered = self.gathered(formula, style);
        let written = self.written(gathered, style);
        self.in_reading_order(written, &mut Vec::new())
    }

    /// `∃x A ∨ ∃y B` as `∃x (A ∨ B)`, and its dual. In a result, the quantified conjuncts under `∃` come last.
    fn gathered(&mut self, formula: Formula, style: Style) -> Formula {
        let (Node::And(parts) | Node::Or(parts)) = self.node(formula) else {
            let formula = self.map_children(formula, |store, child| store.gathered(child, style));
            let Some((Quantifier::Exists, var, body)) = self.quantifier(formula).filter(|_| style.prenex) else {
                return formula;
            };
            let mut parts = self.parts(Junction::And, body);
            parts.sort_by_key(|&part| self.quantifier(part).is_some());
            let body = self.and(&parts);
            return self.formula(Node::Exists(var, body));
        };
        let (mut parts, quantifier) = (Parts::from_slice(parts), self.node(formula).junction().quantifier());
        let bound = |store: &Store, part: Formula| {
            let is_open = !store.free_variables(part).is_empty();
            store.quantifier(part).filter(|found| found.0 == quantifier && is_open)
        };
        let group: SmallVec<[_; 4]> = parts.iter().filter_map(|&part| bound(self, part)).collect();
        if group.len() > 1 {
            let is_taken = |var: Var| self.is_free(var, formula);
            let var = group.iter().map(|part| part.1).find(|&var| !is_taken(var));
            let var = var.unwrap_or_else(|| Var::first_unused(is_taken));
            let bodies: Parts =
                group.iter().map(|&(_, own, body)| self.substitute(body, &[(own, var.term())])).collect();
            let (body, place) =
                (self.junction(quantifier.junction(), &bodies), parts.iter().position(|&p| bound(self, p).is_some()));
            parts.retain(|&mut part| bound(self, part).is_none());
            let whole = Node::quantified(quantifier, var, body);
            parts.insert(place.unwrap_or_default(), self.formula(whole));
        }
        parts.iter_mut().for_each(|part| *part = self.gathered(*part, style));
        self.junction(quantifier.junction(), &parts)
    }

    /// Puts equations for the parameters first, and in `x = y` the variable that is bound further out.
    fn in_reading_order(&mut self, formula: Formula, scope: &mut Vec<Var>) -> Formula {
        if let Node::Atom(atom) = self.node(formula) {
            let place = |term: Term| scope.iter().rposition(|var| var.term() == term);
            return match self.sides(atom) {
                Some((left, right)) if right.is_var() && place(left) > place(right) => self.equation(right, left),
                _ => formula,
            };
        }
        let mark = scope.len();
        scope.extend(self.quantifier(formula).map(|(_, var, _)| var));
        let mut children = self.node(formula).children();
        children.iter_mut().for_each(|child| *child = self.in_reading_order(*child, scope));
        scope.truncate(mark);
        if matches!(self.node(formula), Node::And(_) | Node::Or(_)) {
            let parameter = |&child: &Formula| {
                self.sides(self.as_literal(child)?.atom())?.0.as_var().filter(|var| var.is_parameter())
            };
            children.sort_by_key(|child| parameter(child).map_or(usize::MAX, Var::index));
        }
        self.with_children(formula, &children)
    }

    fn written(&mut self, formula: Formula, style: Style) -> Formula {
        if style.prenex && matches!(self.node(formula), Node::Forall(..)) {
            let (variables, matrix) = self.universals_in_front(formula);
            let matrix = self.written(matrix, style);
            return variables.iter().rev().fold(matrix, |body, &var| self.formula(Node::Forall(var, body)));
        }
        let Node::Or(parts) = self.node(formula) else {
            return self.map_children(formula, |store, child| store.written(child, style));
        };
        let (mut conditions, mut conclusions): (Parts, Parts) =
            parts.iter().copied().partition(|&part| style.implications && self.is_negative(part));
        let is_constraint = |part: &Formula| self.as_literal(*part).is_some_and(|l| self.constraint(l).is_some());
        if conclusions.is_empty() && conditions.iter().all(is_constraint) {
            return formula;
        }
        if conclusions.is_empty() {
            let last = conditions.iter().rposition(is_constraint).unwrap_or(conditions.len() - 1);
            conclusions.push(conditions.remove(last));
        }
        for part in &mut conditions {
            let positive = self.nnf(*part, Sign::Negative);
            *part = self.written(positive, style);
        }
        conclusions.iter_mut().for_each(|part| *part = self.written(*part, style));
        let (condition, conclusion) = (self.and(&conditions), self.or(&conclusions));
        self.implies(condition, conclusion)
    }

    fn is_negative(&self, formula: Formula) -> bool {
        match self.node(formula) {
            Node::Not(_) => true,
            Node::Atom(_) | Node::Iff(..) => false,
            node => node.children().iter().all(|&child| self.is_negative(child)),
        }
    }

    /// `∀x (A ∨ ∀y (B ∨ C))` as x, y and `A ∨ B ∨ C`. Closed parts keep their quantifiers.
    pub fn universals_in_front(&mut self, formula: Formula) -> (SmallVec<[Var; 4]>, Formula) {
        let (mut variables, matrix) = self.prefix(Quantifier::Forall, formula);
        let mut taken: SmallVec<[Var; 8]> = variables.iter().chain(self.free_variables(formula)).copied().collect();
        let (mut pending, mut parts) = (self.parts(Junction::Or, matrix), Parts::new());
        pending.reverse();
        while let Some(part) = pending.pop() {
            match self.node(part) {
                Node::Or(inner) => pending.extend(inner.iter().rev().copied()),
                Node::Forall(var, body) if !self.free_variables(part).is_empty() && self.is_clause_like(body) => {
                    let bound = if taken.contains(&var) { Var::first_unused(|new| taken.contains(&new)) } else { var };
                    pending.push(self.substitute(body, &[(var, bound.term())]));
                    taken.push(bound);
                    variables.push(bound);
                }
                _ => parts.push(part),
            }
        }
        let matrix = self.or(&parts);
        let mut occurrences = Vec::new();
        self.each_atom(matrix, &mut |atom| self.each_variable(atom, &mut |var| occurrences.push(var)));
        variables.retain(|&mut var| self.is_free(var, matrix));
        variables.sort_by_cached_key(|var| occurrences.iter().position(|other| other == var));
        (variables, matrix)
    }

    fn is_clause_like(&self, formula: Formula) -> bool {
        matches!(self.node(self.prefix(Quantifier::Forall, formula).1), Node::Or(_) | Node::Not(_) | Node::Atom(_))
    }
}
