//! Substitution of terms for variables and of formulas for predicates, without capture.

use smallvec::SmallVec;

use super::{Equation, Formula, Node, Store, Term, Var};

impl Store {
    /// Replaces each variable by its image.
    pub fn map_variables(&mut self, term: Term, image: &mut impl FnMut(Var) -> Term) -> Term {
        if let Some(var) = term.as_var() {
            return image(var);
        }
        if self.is_ground(term) {
            return term;
        }
        let mut arguments = self.args_owned(term);
        let mut changed = false;
        for argument in &mut arguments {
            let new = self.map_variables(*argument, image);
            changed |= new != *argument;
            *argument = new;
        }
        if changed { self.apply(self.head(term), &arguments) } else { term }
    }

    /// Simultaneous substitution in a term.
    pub fn substitute_term(&mut self, term: Term, pairs: &[(Var, Term)]) -> Term {
        self.map_variables(term, &mut |var| pairs.iter().find(|pair| pair.0 == var).map_or(var.term(), |pair| pair.1))
    }

    /// Replaces every occurrence of the subterm `from`.
    pub fn replace_subterm(&mut self, term: Term, from: Term, to: Term) -> Term {
        if term == from {
            return to;
        }
        if self.weight(term) <= self.weight(from) {
            return term;
        }
        let mut arguments = self.args_owned(term);
        arguments.iter_mut().for_each(|argument| *argument = self.replace_subterm(*argument, from, to));
        if arguments[..] == *self.args(term) { term } else { self.apply(self.head(term), &arguments) }
    }

    /// Simultaneous substitution for free variables. A binder that would capture is renamed.
    pub fn substitute(&mut self, formula: Formula, pairs: &[(Var, Term)]) -> Formula {
        let mut live: SmallVec<[(Var, Term); 4]> =
            pairs.iter().copied().filter(|&(var, term)| var.term() != term && self.is_free(var, formula)).collect();
        if live.is_empty() {
            return formula;
        }
        match self.node(formula) {
            Node::Atom(atom) => {
                let atom = self.substitute_term(atom, &live);
                self.formula(Node::Atom(atom))
            }
            node @ (Node::Forall(var, body) | Node::Exists(var, body)) => {
                let universal = matches!(node, Node::Forall(..));
                let mut bound = var;
                if live.iter().any(|&(_, term)| self.occurs(var.term(), term)) {
                    bound = self.variable_like(var);
                    live.push((var, bound.term()));
                }
                let body = self.substitute(body, &live);
                self.formula(if universal { Node::Forall(bound, body) } else { Node::Exists(bound, body) })
            }
            _ => self.map_children(formula, |store, child| store.substitute(child, &live)),
        }
    }

    /// The connective of `formula` over the images of its direct subformulas.
    pub fn map_children(&mut self, formula: Formula, mut image: impl FnMut(&mut Store, Formula) -> Formula) -> Formula {
        let mut children = self.node(formula).children();
        let mut changed = false;
        for child in &mut children {
            let new = image(self, *child);
            changed |= new != *child;
            *child = new;
        }
        if changed { self.with_children(formula, &children) } else { formula }
    }

    /// The body of `equation` at these arguments.
    pub fn instantiate(&mut self, equation: &Equation, arguments: &[Term]) -> Formula {
        let pairs: SmallVec<[(Var, Term); 4]> =
            equation.variables.iter().copied().zip(arguments.iter().copied()).collect();
        self.substitute(equation.body, &pairs)
    }

    /// `formula[X ← α]` for each equation `X := α`, simultaneously. The shape is kept.
    pub fn substitute_predicates(&mut self, formula: Formula, equations: &[Equation]) -> Formula {
        if !equations.iter().any(|equation| self.mentions(equation.predicate, formula)) {
            return formula;
        }
        match self.node(formula) {
            Node::Atom(atom) => match equations.iter().find(|equation| equation.predicate == self.head(atom)) {
                Some(equation) => self.instantiate(equation, &self.args_owned(atom)),
                None => formula,
            },
            node @ (Node::Forall(var, body) | Node::Exists(var, body))
                if equations.iter().any(|e| self.is_free(var, e.body) && !e.variables.contains(&var)) =>
            {
                let universal = matches!(node, Node::Forall(..));
                let bound = self.variable_like(var);
                let body = self.substitute(body, &[(var, bound.term())]);
                let body = self.substitute_predicates(body, equations);
                self.formula(if universal { Node::Forall(bound, body) } else { Node::Exists(bound, body) })
            }
            _ => self.map_children(formula, |store, child| store.substitute_predicates(child, equations)),
        }
    }

    /// The universal closure, over the free variables but those of `except`.
    pub fn close(&mut self, formula: Formula, except: &[Var]) -> Formula {
        let free: SmallVec<[Var; 8]> = SmallVec::from_slice(self.free_variables(formula));
        free.iter()
            .rev()
            .filter(|var| !except.contains(var))
            .fold(formula, |body, &var| self.formula(Node::Forall(var, body)))
    }
}
