//! Copying from one store into another.

use rustc_hash::FxHashMap;

use super::store::Name;
use super::{Definition, Equation, Formula, Node, Store, Symbol, Term, Var};

/// Copies terms and formulas between two stores. Symbols and named variables that have no image yet are
/// declared in the target as they are in the source.
#[derive(Clone, Debug, Default)]
pub struct Transfer {
    symbols: FxHashMap<Symbol, Symbol>,
    variables: FxHashMap<Var, Var>,
}

impl Transfer {
    /// Fixes the image of a symbol.
    #[cfg(test)]
    pub fn bind(&mut self, from: Symbol, to: Symbol) {
        self.symbols.insert(from, to);
    }

    pub fn image(&self, symbol: Symbol) -> Option<Symbol> {
        if symbol == Symbol::EQUALITY { Some(symbol) } else { self.symbols.get(&symbol).copied() }
    }

    /// Each symbol with its image, in no particular order.
    pub fn symbol_pairs(&self) -> impl Iterator<Item = (Symbol, Symbol)> {
        self.symbols.iter().map(|(&from, &to)| (from, to))
    }

    pub fn symbol(&mut self, from: &Store, to: &mut Store, symbol: Symbol) -> Symbol {
        if symbol == Symbol::EQUALITY {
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
        let image = to.declare(name, declaration.arity as usize, declaration.kind);
        self.symbols.insert(symbol, image);
        image
    }

    /// Copies the other way, to the originals of what has been copied.
    pub fn reversed(&self) -> Self {
        Self {
            symbols: self.symbols.iter().map(|(&from, &to)| (to, from)).collect(),
            variables: self.variables.iter().map(|(&from, &to)| (to, from)).collect(),
        }
    }

    pub fn variable(&mut self, from: &Store, to: &mut Store, var: Var) -> Var {
        if var.is_numbered() {
            return var;
        }
        *self.variables.entry(var).or_insert_with(|| to.push_variable(from.shared_variable_name(var)))
    }

    pub fn term(&mut self, from: &Store, to: &mut Store, term: Term) -> Term {
        if let Some(var) = term.as_var() {
            return self.variable(from, to, var).term();
        }
        let head = self.symbol(from, to, from.head(term));
        let mut arguments = from.args_owned(term);
        arguments.iter_mut().for_each(|argument| *argument = self.term(from, to, *argument));
        to.apply(head, &arguments)
    }

    pub fn formula(&mut self, from: &Store, to: &mut Store, formula: Formula) -> Formula {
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
        to.formula(node.over(&children))
    }

    pub fn equation(&mut self, from: &Store, to: &mut Store, equation: &Equation) -> Equation {
        Equation {
            predicate: self.symbol(from, to, equation.predicate),
            variables: equation.variables.iter().map(|&var| self.variable(from, to, var)).collect(),
            body: self.formula(from, to, equation.body),
        }
    }

    pub fn definition(&mut self, from: &Store, to: &mut Store, definition: &Definition) -> Definition {
        let equations = definition.equations.iter().map(|equation| self.equation(from, to, equation)).collect();
        Definition { kind: definition.kind, equations }
    }
}
