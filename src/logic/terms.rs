//! Makes and reads the terms of a store.

use std::sync::Arc;

use smallvec::SmallVec;

use super::intern::{Address, hash};
use super::symbols::Sort;
use super::term::{Application, FIRST_NAMED, VariableEntry};
use super::{Store, Symbol, Term, Var};

impl Store {
    /// A new variable, whether or not the name is taken. The name is a wish: a printer keeps variables apart.
    pub fn add_variable(&mut self, name: impl Into<Arc<str>>) -> Var {
        self.push_variable(VariableEntry { name: Some(name.into()), ..VariableEntry::default() })
    }

    /// A new variable without a name.
    pub fn fresh_variable(&mut self) -> Var {
        self.push_variable(VariableEntry::default())
    }

    /// A new variable with the name and the sort of `like`.
    pub fn variable_like(&mut self, like: Var) -> Var {
        self.push_variable(self.variable(like).cloned().unwrap_or_default())
    }

    pub(super) fn push_variable(&mut self, variable: VariableEntry) -> Var {
        Var(FIRST_NAMED + self.terms.variables.push(variable))
    }

    pub(super) fn variable(&self, var: Var) -> Option<&VariableEntry> {
        Some(&self.terms.variables[var.made()?])
    }

    pub fn variable_name(&self, var: Var) -> Option<&str> {
        self.variable(var)?.name.as_deref()
    }

    /// A numbered variable has the default sort.
    pub fn sort(&self, term: Term) -> Sort {
        match term.as_var() {
            Some(var) => self.variable(var).map_or(Sort::default(), |variable| variable.sort),
            None => self.symbols[self.head(term).index()].sort,
        }
    }

    /// The term or atom `head(arguments)`.
    pub fn apply(&mut self, head: Symbol, arguments: &[Term]) -> Term {
        debug_assert_eq!(self.arity(head), arguments.len(), "arity of {}", self.name(head));
        let same = |id| self.head(Term(id)) == head && self.args(Term(id)) == arguments;
        let vacancy = match self.terms.index.find(head.index(), || hash((head, arguments)), same) {
            Ok(id) => return Term(id),
            Err(vacancy) => vacancy,
        };
        let inline = match *arguments {
            [] => [Term(0); 2],
            [only] => [only; 2],
            [first, second] => [first, second],
            _ => [Term(self.terms.arguments.append(arguments).0); 2],
        };
        let mut application =
            Application { head, arity: arguments.len() as u32, arguments: inline, weight: 1, depth: 1, ground: true };
        for &argument in arguments {
            application.weight = application.weight.saturating_add(self.weight(argument));
            application.depth = application.depth.max((self.term_depth(argument) as u16).saturating_add(1));
            application.ground &= self.is_ground(argument);
        }
        let term = Term(self.terms.applications.push(application));
        self.terms.index.insert(vacancy, term.0);
        term
    }

    pub(super) fn term_address(&self, term: Term) -> Address {
        Address { anchor: self.head(term).index(), hash: hash((self.head(term), self.args(term))) }
    }

    #[inline]
    fn application(&self, term: Term) -> Option<&Application> {
        (!term.is_var()).then(|| &self.terms.applications[term.0 as usize])
    }

    /// The head of a term that is not a variable.
    #[inline]
    pub fn head(&self, term: Term) -> Symbol {
        self.terms.applications[term.0 as usize].head
    }

    /// The arguments; a variable has none.
    #[inline]
    pub fn args(&self, term: Term) -> &[Term] {
        let Some(Application { arity, arguments, .. }) = self.application(term) else { return &[] };
        arguments
            .get(..*arity as usize)
            .unwrap_or_else(|| self.terms.arguments.slice((arguments[0].0, arguments[0].0 + arity)))
    }

    /// The sides of an equation or inequation.
    #[inline]
    pub fn sides(&self, atom: Term) -> Option<(Term, Term)> {
        self.application(atom).filter(|it| it.head == Symbol::EQUALITY).map(|it| (it.arguments[0], it.arguments[1]))
    }

    /// The arguments as a copy, for use while the store grows.
    pub fn args_owned(&self, term: Term) -> SmallVec<[Term; 4]> {
        SmallVec::from_slice(self.args(term))
    }

    /// The number of symbols and variables, counted as in a tree.
    #[inline]
    pub fn weight(&self, term: Term) -> u32 {
        self.application(term).map_or(1, |application| application.weight)
    }

    pub fn term_depth(&self, term: Term) -> u32 {
        self.application(term).map_or(1, |application| application.depth.into())
    }

    #[inline]
    pub fn is_ground(&self, term: Term) -> bool {
        self.application(term).is_some_and(|application| application.ground)
    }

    /// Whether `part` is `term` or a subterm of it.
    pub fn occurs(&self, part: Term, term: Term) -> bool {
        part == term
            || (self.weight(part) < self.weight(term)
                && !(part.is_var() && self.is_ground(term))
                && self.args(term).iter().any(|&argument| self.occurs(part, argument)))
    }

    /// Visits each occurrence of a variable, left to right.
    pub fn each_variable(&self, term: Term, visit: &mut impl FnMut(Var)) {
        if let Some(var) = term.as_var() {
            visit(var);
        } else if !self.is_ground(term) {
            self.args(term).iter().for_each(|&argument| self.each_variable(argument, visit));
        }
    }

    /// Visits each subterm that is not a variable, outermost first.
    pub fn each_application(&self, term: Term, visit: &mut impl FnMut(Term)) {
        if !term.is_var() {
            visit(term);
            self.args(term).iter().for_each(|&argument| self.each_application(argument, visit));
        }
    }
}
