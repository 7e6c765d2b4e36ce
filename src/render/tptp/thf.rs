//! Formulas in THF. Everything but a name stands in brackets, which is what all provers read.

use rustc_hash::FxHashMap;

use super::names::Taken;
use super::words::variable;
use crate::logic::{Formula, Node, Store, Symbol, SymbolKind, Term, Var};
use crate::render::Allowance;

/// `$i > $i > $o`.
pub fn type_of(store: &Store, symbol: Symbol) -> String {
    "$i > ".repeat(store.arity(symbol)) + if store.kind(symbol) == SymbolKind::Predicate { "$o" } else { "$i" }
}

/// Writes one statement, in which no two binders have one name.
pub struct ThfWriter<'a> {
    store: &'a Store,
    free: &'a FxHashMap<Symbol, String>,
    allowance: Option<&'a Allowance>,
    taken: Taken,
    symbols: FxHashMap<Symbol, String>,
    variables: FxHashMap<Var, String>,
}

impl<'a> ThfWriter<'a> {
    pub fn new(store: &'a Store, free: &'a FxHashMap<Symbol, String>, allowance: Option<&'a Allowance>) -> Self {
        ThfWriter {
            store,
            free,
            allowance,
            taken: Taken::default(),
            symbols: FxHashMap::default(),
            variables: FxHashMap::default(),
        }
    }

    /// Binds a predicate or a function, and gives it with its type.
    pub fn bind_symbol(&mut self, symbol: Symbol) -> String {
        let name = self.taken.fresh(&variable(self.store.name(symbol)).unwrap_or_else(|| "X".to_owned()));
        self.symbols.insert(symbol, name.clone());
        format!("{name}: {}", type_of(self.store, symbol))
    }

    /// Binds a variable, and gives its name.
    pub fn bind(&mut self, var: Var) -> String {
        let name =
            self.taken.fresh(&self.store.variable_name(var).and_then(variable).unwrap_or_else(|| "U".to_owned()));
        self.variables.insert(var, name.clone());
        name
    }

    pub fn formula(&mut self, formula: Formula) -> String {
        let mut out = String::new();
        self.write(formula, &mut out);
        out
    }

    fn write(&mut self, formula: Formula, out: &mut String) {
        let store = self.store;
        let node = store.node(formula);
        if self.allowance.is_some_and(|allowance| allowance.reached().is_some()) {
            return;
        }
        let connective = match node {
            Node::True => return out.push_str("$true"),
            Node::False => return out.push_str("$false"),
            Node::Atom(atom) => return self.term(atom, " = ", out),
            Node::Not(body) => {
                if let Node::Atom(atom) = store.node(body)
                    && store.head(atom) == Symbol::EQUALITY
                {
                    return self.term(atom, " != ", out);
                }
                return self.prefixed("~ ", body, out);
            }
            Node::Forall(var, body) | Node::Exists(var, body) => {
                let (sign, outer) =
                    (if matches!(node, Node::Forall(..)) { '!' } else { '?' }, self.variables.remove(&var));
                let binder = format!("{sign} [{}: $i] : ", self.bind(var));
                self.prefixed(&binder, body, out);
                return self.variables.extend(outer.map(|name| (var, name)));
            }
            Node::ForallPredicate(symbol, body) | Node::ExistsPredicate(symbol, body) => {
                let sign = if matches!(node, Node::ForallPredicate(..)) { '!' } else { '?' };
                let outer = self.symbols.remove(&symbol);
                let binder = format!("{sign} [{}] : ", self.bind_symbol(symbol));
                self.prefixed(&binder, body, out);
                self.symbols.remove(&symbol);
                return self.symbols.extend(outer.map(|name| (symbol, name)));
            }
            Node::And(_) => " & ",
            Node::Or(_) => " | ",
            Node::Implies(..) => " => ",
            Node::Iff(..) => " <=> ",
        };
        let mut before = "(";
        node.each_child(|child| {
            out.push_str(std::mem::replace(&mut before, connective));
            self.write(child, out);
        });
        out.push(')');
    }

    fn prefixed(&mut self, prefix: &str, body: Formula, out: &mut String) {
        out.extend(["(", prefix]);
        self.write(body, out);
        out.push(')');
    }

    /// An equation is written with `sign`.
    fn term(&self, term: Term, sign: &str, out: &mut String) {
        if let Some(var) = term.as_var() {
            return out.push_str(&self.variables[&var]);
        }
        let (head, arguments) = (self.store.head(term), self.store.args(term));
        out.push_str(if arguments.is_empty() { "" } else { "(" });
        if head == Symbol::EQUALITY {
            self.term(arguments[0], "", out);
            out.push_str(sign);
            self.term(arguments[1], "", out);
        } else {
            let name = self.symbols.get(&head).unwrap_or_else(|| &self.free[&head]);
            if self.allowance.is_some_and(|allowance| !allowance.admits(name.len() + " @ ".len())) {
                return;
            }
            out.push_str(name);
            for &argument in arguments {
                out.push_str(" @ ");
                self.term(argument, "", out);
            }
        }
        out.push_str(if arguments.is_empty() { "" } else { ")" });
    }
}
