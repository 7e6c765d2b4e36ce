//! Substitution of terms for variables and of formulas for predicates, without capture.

use smallvec::SmallVec;

use super::{Equation, Formula, Node, Store, Symbol, Term, Var};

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
        self.substitute_with(formula, pairs, Store::formula)
    }

    /// As [`Store::substitute`], and simplifies what changes.
    pub fn instance(&mut self, formula: Formula, pairs: &[(Var, Term)]) -> Formula {
        self.substitute_with(formula, pairs, Store::simple)
    }

    fn substitute_with(
        &mut self,
        formula: Formula,
        pairs: &[(Var, Term)],
        build: fn(&mut Store, Node<'_>) -> Formula,
    ) -> Formula {
        let (free, mut live) = (self.free_variables(formula), SmallVec::<[(Var, Term); 4]>::new());
        for &(var, term) in pairs {
            if var.term() != term && free.contains(&var) {
                live.push((var, term));
            }
        }
        if live.is_empty() {
            return formula;
        }
        if let Node::Atom(atom) = self.node(formula) {
            let atom = self.substitute_term(atom, &live);
            return build(self, Node::Atom(atom));
        }
        if let Some((quantifier, var, body)) = self.quantifier(formula) {
            let captures = |var: Var| live.iter().any(|&(_, term)| self.occurs(var.term(), term));
            let bound =
                if captures(var) { Var::first_unused(|new| captures(new) || self.is_free(new, body)) } else { var };
            live.extend((bound != var).then_some((var, bound.term())));
            let body = self.substitute_with(body, &live, build);
            return build(self, Node::quantified(quantifier, bound, body));
        }
        let mut children = self.node(formula).children();
        children.iter_mut().for_each(|child| *child = self.substitute_with(*child, &live, build));
        let node = self.node(formula).over(&children);
        build(self, node)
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
                let quantifier = node.quantifier();
                let bound = self.variable_like(var);
                let body = self.substitute(body, &[(var, bound.term())]);
                let body = self.substitute_predicates(body, equations);
                self.formula(Node::quantified(quantifier, bound, body))
            }
            _ => self.map_children(formula, |store, child| store.substitute_predicates(child, equations)),
        }
    }

    /// `formula[X ← α]` for each atom for which `witness` gives an equation `X := α`, simplified. The equations
    /// have no free variables but their own. Subformulas that `concerns` refuses are left as they are.
    pub fn expand<'a>(
        &mut self,
        formula: Formula,
        concerns: &impl Fn(&Store, Formula) -> bool,
        witness: &impl Fn(Symbol) -> Option<&'a Equation>,
    ) -> Formula {
        if !concerns(self, formula) {
            return formula;
        }
        let Node::Atom(atom) = self.node(formula) else {
            let mut is_changed = false;
            let mut children = self.node(formula).children();
            for child in &mut children {
                let new = self.expand(*child, concerns, witness);
                is_changed |= std::mem::replace(child, new) != new;
            }
            return if is_changed { self.simple(self.node(formula).over(&children)) } else { formula };
        };
        let Some(equation) = witness(self.head(atom)) else { return formula };
        let mut pairs = SmallVec::<[(Var, Term); 4]>::new();
        equation.variables.iter().zip(self.args(atom)).for_each(|(&var, &argument)| pairs.push((var, argument)));
        self.instance(equation.body, &pairs)
    }

    /// [`Store::expand`] for a few equations.
    pub fn expand_all(&mut self, formula: Formula, equations: &[Equation]) -> Formula {
        let concerns =
            |store: &Store, part| equations.iter().any(|equation| store.may_mention(equation.predicate, part));
        self.expand(formula, &concerns, &|symbol| equations.iter().find(|equation| equation.predicate == symbol))
    }

    /// Replaces each occurrence of the subformula `from`, and simplifies. `to` has no other free variables.
    pub fn replace_subformula(&mut self, formula: Formula, from: Formula, to: Formula) -> Formula {
        match formula {
            _ if formula == from => to,
            _ if self.size(formula) <= self.size(from) => formula,
            _ => self.rebuild(formula, |store, child| store.replace_subformula(child, from, to)),
        }
    }

    /// Replaces the occurrences of an atom at which its variables are free.
    pub fn replace_free(&mut self, formula: Formula, atom: Formula, value: Formula) -> Formula {
        match self.quantifier(formula) {
            _ if formula == atom => value,
            Some((_, var, _)) if self.is_free(var, atom) => formula,
            _ => self.rebuild(formula, |store, child| store.replace_free(child, atom, value)),
        }
    }

    /// Replaces the term `from` by `to` wherever its variables are free. No binder captures `to`.
    pub fn replace_term(&mut self, formula: Formula, from: Term, to: Term) -> Formula {
        match self.node(formula) {
            Node::Atom(atom) => {
                let atom = self.replace_subterm(atom, from, to);
                self.simple(Node::Atom(atom))
            }
            Node::Forall(var, _) | Node::Exists(var, _) if self.occurs(var.term(), from) => formula,
            node @ (Node::Forall(var, body) | Node::Exists(var, body)) if self.occurs(var.term(), to) => {
                let quantifier = node.quantifier();
                let taken =
                    |new: Var| self.is_free(new, body) || [from, to].iter().any(|&t| self.occurs(new.term(), t));
                let bound = Var::first_unused(taken);
                let body = self.substitute(body, &[(var, bound.term())]);
                let body = self.replace_term(body, from, to);
                self.quantify(quantifier, bound, body)
            }
            _ => self.rebuild(formula, |store, child| store.replace_term(child, from, to)),
        }
    }

    /// Replaces each application by its image, innermost first. The images have no variables but those of the
    /// arguments.
    pub fn map_applications(
        &mut self,
        formula: Formula,
        image: &impl Fn(&mut Store, Symbol, &[Term]) -> Term,
    ) -> Formula {
        fn mapped(store: &mut Store, term: Term, image: &impl Fn(&mut Store, Symbol, &[Term]) -> Term) -> Term {
            let mut arguments = store.args_owned(term);
            arguments.iter_mut().for_each(|argument| *argument = mapped(store, *argument, image));
            if term.is_var() { term } else { image(store, store.head(term), &arguments) }
        }
        let Node::Atom(atom) = self.node(formula) else {
            return self.map_children(formula, |store, child| store.map_applications(child, image));
        };
        let atom = mapped(self, atom, image);
        self.formula(Node::Atom(atom))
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
