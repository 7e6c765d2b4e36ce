//! Skolemisation of chosen quantifiers, and its reversal.

use smallvec::SmallVec;

use super::{Formula, Junction, Node, Parts, Quantifier, Sign, Store, Symbol, Term, Var};

/// Which existential quantifiers to Skolemise: those above an occurrence of one of `predicates` with `sign`.
#[derive(Clone, Copy, Debug)]
pub struct Blocking<'a> {
    pub predicates: &'a [Symbol],
    pub sign: Sign,
}

impl Blocking<'_> {
    fn concerns(&self, store: &Store, formula: Formula) -> bool {
        self.predicates.iter().any(|&predicate| store.occurs_with(predicate, self.sign, formula))
    }

    /// Whether Skolemisation changes the formula, which is in negation normal form.
    pub fn occurs_in(&self, store: &Store, formula: Formula) -> bool {
        self.concerns(store, formula)
            && match store.node(formula) {
                Node::Exists(..) => true,
                Node::Not(_) | Node::Implies(..) => false,
                Node::Iff(..) => quantifies_over(store, self.predicates, formula),
                node => node.any_child(|child| self.occurs_in(store, child)),
            }
    }
}

/// Whether one of the predicates occurs below a quantifier.
fn quantifies_over(store: &Store, predicates: &[Symbol], formula: Formula) -> bool {
    store.mentions_any(predicates, formula)
        && (store.quantifier(formula).is_some()
            || store.node(formula).any_child(|child| quantifies_over(store, predicates, child)))
}

impl Store {
    /// Skolemises a closed formula in negation normal form. `supply` gives a new function for a variable, of the
    /// arity asked for.
    pub fn skolemise(
        &mut self,
        formula: Formula,
        blocking: Blocking<'_>,
        supply: &mut impl FnMut(&mut Store, Var, usize) -> Option<Symbol>,
    ) -> Option<Formula> {
        if !blocking.occurs_in(self, formula) {
            return Some(formula);
        }
        match self.node(formula) {
            Node::Exists(var, body) => {
                let arguments: SmallVec<[Term; 4]> = self.free_variables(formula).iter().map(|v| v.term()).collect();
                let function = supply(self, var, arguments.len())?;
                let term = self.apply(function, &arguments);
                let body = self.instance(body, &[(var, term)]);
                self.skolemise(body, blocking, supply)
            }
            Node::Iff(a, b) => {
                let (not_a, not_b) = (self.nnf(a, Sign::Negative), self.nnf(b, Sign::Negative));
                let halves = [self.or(&[not_a, b]), self.or(&[a, not_b])];
                let both = self.and(&halves);
                self.skolemise(both, blocking, supply)
            }
            node => {
                let mut children = node.children();
                for child in &mut children {
                    *child = self.skolemise(*child, blocking, supply)?;
                }
                let node = self.node(formula).over(&children);
                Some(self.simple(node))
            }
        }
    }

    /// A formula without `function` that is equivalent to `∃function formula`, for a closed formula in negation
    /// normal form. There is one if the formula can be brought to `∀x ψ(x, function(x))`: it is `∀x ∃y ψ(x, y)`.
    pub fn unskolemise(&mut self, formula: Formula, function: Symbol) -> Option<Formula> {
        let first = self.first_unbound_number(formula);
        let points: SmallVec<[Var; 4]> = (0..self.arity(function)).map(|i| Var::numbered(first + i)).collect();
        let named = self.chosen_variable(function).filter(|&var| !self.binds(var, formula));
        let value = named.unwrap_or(Var::numbered(first + points.len()));
        let local = self.localise(formula, function, &points, value)?;
        let chosen = self.quantify_inside(Quantifier::Exists, value, local);
        Some(points.iter().rev().fold(chosen, |body, &var| self.quantify_inside(Quantifier::Forall, var, body)))
    }

    fn binds(&self, var: Var, formula: Formula) -> bool {
        self.quantifier(formula).is_some_and(|(_, bound, _)| bound == var)
            || self.node(formula).any_child(|child| self.binds(var, child))
    }

    /// A number above those of all numbered variables that the formula binds.
    fn first_unbound_number(&self, formula: Formula) -> usize {
        let own = self.quantifier(formula).filter(|q| q.1.is_numbered()).map_or(0, |q| q.1.index() + 1);
        self.node(formula).children().iter().map(|&child| self.first_unbound_number(child)).fold(own, usize::max)
    }

    /// ψ such that the formula is equivalent to `∀points ψ[value ← function(points)]`.
    fn localise(&mut self, formula: Formula, function: Symbol, points: &[Var], value: Var) -> Option<Formula> {
        let uses = self.applications_of(function, formula);
        let Some(&(term, _)) = uses.first() else { return Some(formula) };
        if uses.iter().all(|&found| found == (term, true)) {
            let mut body = self.replace_term(formula, term, value.term());
            let mut parts = Parts::new();
            for (&point, argument) in points.iter().zip(self.args_owned(term)) {
                // Other Skolem terms then read in terms of the points, as they do in the other conjuncts.
                body = self.replace_term(body, argument, point.term());
                let equation = self.equals(point.term(), argument);
                parts.push(self.not(equation));
            }
            parts.push(body);
            return Some(self.or(&parts));
        }
        let junction = match self.node(formula) {
            Node::Forall(var, body) => {
                let body = self.localise(body, function, points, value)?;
                return Some(self.quantify_inside(Quantifier::Forall, var, body));
            }
            Node::And(_) => Junction::And,
            Node::Or(parts) if parts.iter().filter(|&&part| self.uses_function(function, part)).count() == 1 => {
                Junction::Or
            }
            _ => return None,
        };
        let mut parts = self.parts(junction, formula);
        for part in &mut parts {
            *part = self.localise(*part, function, points, value)?;
        }
        Some(self.junction(junction, &parts))
    }

    pub fn uses_function(&self, function: Symbol, formula: Formula) -> bool {
        let mut found = false;
        self.each_symbol(formula, &mut |symbol| found |= symbol == function);
        found
    }

    /// The terms that `function` heads, each with whether its variables are free in the formula.
    fn applications_of(&self, function: Symbol, formula: Formula) -> SmallVec<[(Term, bool); 4]> {
        let mut found = SmallVec::new();
        let node = self.node(formula);
        if let Node::Atom(atom) = node {
            self.each_application(atom, &mut |term| {
                found.extend((self.head(term) == function).then_some((term, true)))
            });
        }
        node.each_child(|child| found.extend(self.applications_of(function, child)));
        if let Some((_, var, _)) = self.quantifier(formula) {
            found.iter_mut().for_each(|(term, free)| *free &= !self.occurs(var.term(), *term));
        }
        found
    }
}
