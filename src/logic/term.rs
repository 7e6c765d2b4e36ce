//! Variables and interned terms. An atom is a term whose head is a predicate.

use std::sync::Arc;

use smallvec::SmallVec;

use super::arena::Arena;
use super::intern::{Address, Index, hash};
use super::store::Sort;
use super::{Store, Symbol};

const VARIABLE_TAG: u32 = 1 << 31;
const FIRST_PARAMETER: u32 = 1 << 23;
const FIRST_NAMED: u32 = 1 << 24;

/// A first-order variable: either numbered, as in clauses, or made by a store with a name to print.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(u32);

impl Var {
    /// The variables of a clause are `numbered(0)`, `numbered(1)`, …. They are the same in every store.
    pub fn numbered(index: usize) -> Var {
        debug_assert!(index < FIRST_NAMED as usize);
        Var(index as u32)
    }

    /// The variable for an argument position of a witness. It is numbered, and no quantifier binds it.
    pub fn parameter(position: usize) -> Var {
        Var(FIRST_PARAMETER + position as u32)
    }

    pub fn is_parameter(self) -> bool {
        (FIRST_PARAMETER..FIRST_NAMED).contains(&self.0)
    }

    /// The first numbered variable that is not taken.
    pub fn first_unused(taken: impl Fn(Var) -> bool) -> Var {
        let mut var = Var(0);
        while taken(var) {
            var.0 += 1;
        }
        var
    }

    pub fn is_numbered(self) -> bool {
        self.0 < FIRST_NAMED
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Its position among the variables that a store has made.
    pub(super) fn made(self) -> Option<usize> {
        self.0.checked_sub(FIRST_NAMED).map(|position| position as usize)
    }

    pub fn term(self) -> Term {
        Term(self.0 | VARIABLE_TAG)
    }
}

/// A variable, or a symbol applied to terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(pub(super) u32);

impl Term {
    #[inline]
    pub fn as_var(self) -> Option<Var> {
        self.is_var().then_some(Var(self.0 & !VARIABLE_TAG))
    }

    #[inline]
    pub fn is_var(self) -> bool {
        self.0 & VARIABLE_TAG != 0
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Application {
    head: Symbol,
    arity: u32,
    /// Up to two arguments are here. Of more, the first entry has their position in the list of all.
    arguments: [Term; 2],
    weight: u32,
    depth: u16,
    ground: bool,
}

#[derive(Clone, Debug, Default, Hash)]
pub(super) struct VariableEntry {
    name: Option<Arc<str>>,
    sort: Sort,
}

#[derive(Clone, Debug)]
pub(super) struct Terms {
    pub applications: Arena<Application>,
    pub arguments: Arena<Term>,
    /// Anchored at the head.
    pub index: Index,
    pub variables: Arena<VariableEntry>,
}

impl Terms {
    pub fn with_capacity(terms: usize) -> Self {
        Self {
            applications: Arena::with_capacity(terms),
            arguments: Arena::with_capacity(terms / 4),
            index: Index::default(),
            variables: Arena::with_capacity(terms / 8),
        }
    }

    pub fn bytes(&self) -> usize {
        self.applications.bytes() + self.arguments.bytes() + self.index.bytes() + self.variables.bytes()
    }
}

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
