//! Moving formulas from a view down to its base, or from one store into another.

use rustc_hash::FxHashMap;

use super::store::Name;
use super::{Definition, Equation, Extent, Formula, Node, Store, Symbol, Term, Var};

/// Copies terms and formulas between two stores, each once. Symbols and named variables that have no image yet are
/// declared in the target as they are in the source.
#[derive(Clone, Debug, Default)]
pub struct Transfer {
    /// What the two stores have in common, with the same ids.
    shared: Extent,
    symbols: FxHashMap<Symbol, Symbol>,
    variables: FxHashMap<Var, Var>,
    terms: FxHashMap<Term, Term>,
    formulas: FxHashMap<Formula, Formula>,
}

impl Transfer {
    /// From a view that was taken of a store of this extent, to that store.
    pub fn above(shared: Extent) -> Self {
        Self { shared, ..Self::default() }
    }

    /// Fixes the image of a symbol.
    #[cfg(test)]
    pub fn bind(&mut self, from: Symbol, to: Symbol) {
        self.symbols.insert(from, to);
    }

    pub fn symbol(&mut self, from: &Store, to: &mut Store, symbol: Symbol) -> Symbol {
        if symbol == Symbol::EQUALITY || symbol.index() < self.shared.symbols {
            return symbol;
        }
        if let Some(&image) = self.symbols.get(&symbol) {
            return image;
        }
        let declaration = &from.symbols[symbol.index()];
        let name = match declaration.name.clone() {
            Name::Choice(stem, var) => Name::Choice(stem, self.variable(from, to, var)),
            name => name,
        };
        let image = to.declare(name, declaration.arity as usize, declaration.kind, declaration.sort);
        self.symbols.insert(symbol, image);
        image
    }

    /// Copies the other way, to the originals of what has been copied.
    pub fn reversed(&self) -> Self {
        Self {
            symbols: self.symbols.iter().map(|(&from, &to)| (to, from)).collect(),
            variables: self.variables.iter().map(|(&from, &to)| (to, from)).collect(),
            ..Self::above(self.shared)
        }
    }

    pub fn variable(&mut self, from: &Store, to: &mut Store, var: Var) -> Var {
        let Some(variable) = from.variable(var).filter(|_| var.made() >= Some(self.shared.variables)) else {
            return var;
        };
        *self.variables.entry(var).or_insert_with(|| to.push_variable(variable.clone()))
    }

    pub fn term(&mut self, from: &Store, to: &mut Store, term: Term) -> Term {
        if let Some(var) = term.as_var() {
            return self.variable(from, to, var).term();
        } else if (term.0 as usize) < self.shared.terms {
            return term;
        } else if let Some(&image) = self.terms.get(&term) {
            return image;
        }
        let head = self.symbol(from, to, from.head(term));
        let mut arguments = from.args_owned(term);
        arguments.iter_mut().for_each(|argument| *argument = self.term(from, to, *argument));
        *self.terms.entry(term).or_insert(to.apply(head, &arguments))
    }

    pub fn formula(&mut self, from: &Store, to: &mut Store, formula: Formula) -> Formula {
        if (formula.0 as usize) < self.shared.formulas {
            return formula;
        } else if let Some(&image) = self.formulas.get(&formula) {
            return image;
        }
        let node = match from.node(formula) {
            Node::Atom(atom) => Node::Atom(self.term(from, to, atom)),
            Node::Forall(var, body) => Node::Forall(self.variable(from, to, var), body),
            Node::Exists(var, body) => Node::Exists(self.variable(from, to, var), body),
            Node::ForallPredicate(symbol, body) => Node::ForallPredicate(self.symbol(from, to, symbol), body),
            Node::ExistsPredicate(symbol, body) => Node::ExistsPredicate(self.symbol(from, to, symbol), body),
            node => node,
        };
        let mut children = node.children();
        children.iter_mut().for_each(|child| *child = self.formula(from, to, *child));
        *self.formulas.entry(formula).or_insert(to.formula(node.over(&children)))
    }

    pub fn definition(&mut self, from: &Store, to: &mut Store, definition: &Definition) -> Definition {
        let equations = definition.equations.iter().map(|equation| self.equation(from, to, equation)).collect();
        Definition { kind: definition.kind, equations }
    }

    pub fn equation(&mut self, from: &Store, to: &mut Store, equation: &Equation) -> Equation {
        Equation {
            predicate: self.symbol(from, to, equation.predicate),
            variables: equation.variables.iter().map(|&var| self.variable(from, to, var)).collect(),
            body: self.formula(from, to, equation.body),
        }
    }
}
