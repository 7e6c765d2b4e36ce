//! Writes formulas with as few brackets as the notation allows, in time linear in the output.

use std::borrow::Cow;
use std::cell::{RefCell, RefMut};

use rustc_hash::{FxHashMap, FxHashSet};

use super::allowance::Allowance;
use super::notation::Spelling;
use super::scope::VariableNames;
use super::{Notation, Witness};
use crate::logic::{Definition, DefinitionKind, Equation, Formula, Node, Store, Symbol, Term, Var};
use crate::syntax;

/// Writes the formulas of one store. Making one is free, but its first use looks at every symbol.
pub struct Printer<'a> {
    store: &'a Store,
    notation: Notation,
    scope: RefCell<VariableNames<'a>>,
    renamed: FxHashMap<Symbol, String>,
    spellings: FxHashMap<Symbol, String>,
    limit: usize,
    allowance: Option<&'a Allowance>,
}

impl<'a> Printer<'a> {
    pub fn new(store: &'a Store, notation: Notation) -> Self {
        let scope = RefCell::new(VariableNames::new(store, notation));
        Self {
            store,
            notation,
            scope,
            renamed: FxHashMap::default(),
            spellings: FxHashMap::default(),
            limit: usize::MAX,
            allowance: None,
        }
    }

    /// Cuts each formula off with `…` after about this many bytes, at no cost for the rest of it.
    pub fn with_limit(self, limit: usize) -> Self {
        Self { limit, ..self }
    }

    pub fn within(self, allowance: Option<&'a Allowance>) -> Self {
        Self { allowance, ..self }
    }

    /// Writes these symbols exactly as given, quotes and all.
    pub(super) fn with_spellings(self, spellings: FxHashMap<Symbol, String>) -> Self {
        Self { spellings, ..self }
    }

    /// Gives different names to these symbols. Of those that share one, the first keeps it.
    pub(super) fn keep_apart(&mut self, symbols: impl IntoIterator<Item = Symbol>) {
        let mut seen = FxHashSet::default();
        let mut uses = FxHashMap::<&str, usize>::default();
        for symbol in symbols.into_iter().filter(|&symbol| seen.insert(symbol)) {
            let name = self.store.name(symbol);
            let number = uses.entry(name).or_default();
            *number += 1;
            if *number > 1 {
                while self.scope.get_mut().symbols.contains(&format!("{name}_{number}")) {
                    *number += 1;
                }
                self.renamed.insert(symbol, format!("{name}_{number}"));
            }
        }
    }

    /// The symbol's name, without quotes.
    pub fn name(&self, symbol: Symbol) -> &str {
        self.renamed.get(&symbol).map_or_else(|| self.store.name(symbol), String::as_str)
    }

    /// The symbol as it stands in a formula.
    pub fn symbol(&self, symbol: Symbol) -> Cow<'_, str> {
        match self.spellings.get(&symbol) {
            Some(spelling) => spelling.into(),
            None => self.notation.symbol(self.name(symbol), self.store.arity(symbol)),
        }
    }

    /// Free variables get names that read as variables.
    pub fn formula(&self, formula: Formula) -> String {
        self.writer(&[], formula).part(formula, Level::Iff)
    }

    /// The disjuncts of a clause, with the variable names of [`Printer::formula`].
    pub fn literals(&self, clause: Formula) -> Vec<String> {
        let mut writer = self.writer(&[], clause);
        match self.store.node(clause) {
            Node::Or(literals) => literals.iter().map(|&literal| writer.part(literal, Level::Iff)).collect(),
            Node::False => Vec::new(),
            _ => vec![writer.part(clause, Level::Iff)],
        }
    }

    pub fn witness(&self, equation: &Equation) -> Witness {
        let mut writer = self.writer(&equation.variables, equation.body);
        Witness {
            predicate: self.name(equation.predicate).to_owned(),
            variables: equation.variables.iter().map(|&var| writer.scope.name(var).to_owned()).collect(),
            formula: writer.part(equation.body, Level::Iff),
            class_expression: None,
        }
    }

    /// `X(u) := u = a`.
    pub fn equation(&self, equation: &Equation) -> String {
        self.witness(equation).equation(self.notation)
    }

    /// A whole `let`, `least` or `greatest` statement.
    pub fn definition(&self, definition: &Definition) -> String {
        let keyword = match definition.kind {
            DefinitionKind::Let => "let",
            DefinitionKind::Least => "least",
            DefinitionKind::Greatest => "greatest",
        };
        let equations: Vec<String> = definition.equations.iter().map(|equation| self.equation(equation)).collect();
        match self.notation {
            Notation::Latex => format!("\\mathbf{{{keyword}}}\\ {}", equations.join(";\\quad ")),
            _ => format!("{keyword} {}.", equations.join("; ")),
        }
    }

    fn writer(&self, parameters: &[Var], formula: Formula) -> FormulaWriter<'_, 'a> {
        let mut scope = self.scope.borrow_mut();
        scope.start(parameters, self.store.free_variables(formula));
        let spelling = self.notation.spelling();
        FormulaWriter {
            printer: self,
            spelling,
            scope,
            predicates: FxHashMap::default(),
            out: String::new(),
            is_cut: false,
        }
    }
}

/// How tightly a formula holds together, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Iff,
    Implies,
    Or,
    And,
    /// Tighter than any connective, but easier to read in brackets after `~` or a quantifier.
    Equation,
    Unary,
    Bracketed,
}

#[derive(Clone, Copy)]
enum Bound {
    Variable(Var),
    Predicate(Symbol),
}

/// Whether it is universal, what it binds, and its body.
fn quantifier(node: Node<'_>) -> Option<(bool, Bound, Formula)> {
    match node {
        Node::Forall(var, body) => Some((true, Bound::Variable(var), body)),
        Node::Exists(var, body) => Some((false, Bound::Variable(var), body)),
        Node::ForallPredicate(symbol, body) => Some((true, Bound::Predicate(symbol), body)),
        Node::ExistsPredicate(symbol, body) => Some((false, Bound::Predicate(symbol), body)),
        _ => None,
    }
}

struct FormulaWriter<'a, 's> {
    printer: &'a Printer<'s>,
    spelling: &'static Spelling,
    scope: RefMut<'a, VariableNames<'s>>,
    /// The names of bound predicates that would otherwise capture a namesake.
    predicates: FxHashMap<Symbol, String>,
    out: String,
    is_cut: bool,
}

impl FormulaWriter<'_, '_> {
    fn part(&mut self, formula: Formula, least: Level) -> String {
        self.out.reserve(64);
        self.formula(formula, least, true);
        self.is_cut = false;
        std::mem::take(&mut self.out)
    }

    fn push(&mut self, text: &str) {
        if self.is_cut {
            return;
        }
        let room = self.printer.limit.saturating_sub(self.out.len());
        self.is_cut = text.len() > room || self.printer.allowance.is_some_and(|it| !it.admits(text.len()));
        self.out.push_str(if self.is_cut { "…" } else { text });
    }

    /// `is_last` says that nothing follows before the enclosing bracket, so a quantifier may reach to the end.
    fn formula(&mut self, formula: Formula, least: Level, is_last: bool) {
        if self.is_cut {
            return;
        }
        let node = self.printer.store.node(formula);
        let reaches_right = self.printer.notation == Notation::Soqe && quantifier(node).is_some();
        if self.level(node) < least || (reaches_right && !is_last) {
            self.push("(");
            self.node(node, true);
            self.push(")");
        } else {
            self.node(node, is_last);
        }
    }

    fn level(&self, node: Node<'_>) -> Level {
        match node {
            Node::Iff(..) => Level::Iff,
            Node::Implies(..) => Level::Implies,
            Node::Or(_) => Level::Or,
            Node::And(_) => Level::And,
            _ if self.as_equation(node).is_some() => Level::Equation,
            _ => Level::Unary,
        }
    }

    /// The sign and the atom of `s = t` or `s != t`.
    fn as_equation(&self, node: Node<'_>) -> Option<(bool, Term)> {
        let store = self.printer.store;
        let (sign, node) = if let Node::Not(body) = node { (false, store.node(body)) } else { (true, node) };
        match node {
            Node::Atom(atom) if store.head(atom) == Symbol::EQUALITY => Some((sign, atom)),
            _ => None,
        }
    }

    fn node(&mut self, node: Node<'_>, is_last: bool) {
        let spelling = self.spelling;
        if let Some((sign, atom)) = self.as_equation(node) {
            let sides = self.printer.store.args(atom);
            self.argument(sides[0], Symbol::EQUALITY);
            self.push(if sign { spelling.equal } else { spelling.unequal });
            return self.argument(sides[1], Symbol::EQUALITY);
        }
        match node {
            Node::True => self.push(spelling.truth),
            Node::False => self.push(spelling.falsity),
            Node::Atom(atom) => self.term(atom),
            Node::Not(body) => {
                self.push(spelling.not);
                self.formula(body, Level::Unary, is_last);
            }
            Node::And(parts) => self.infix(parts, spelling.and, [Level::And; 2], is_last),
            Node::Or(parts) => self.infix(parts, spelling.or, [Level::Or; 2], is_last),
            Node::Implies(a, b) => self.infix(&[a, b], spelling.implies, [Level::Or, Level::Implies], is_last),
            Node::Iff(a, b) => self.infix(&[a, b], spelling.iff, [Level::Implies; 2], is_last),
            _ => self.quantified(node),
        }
    }

    /// `levels` are the least that the earlier parts and the last part may have without brackets.
    fn infix(&mut self, parts: &[Formula], operator: &str, levels: [Level; 2], is_last: bool) {
        // TPTP gives its connectives no precedence.
        let [early, late] = if self.printer.notation == Notation::Tptp { [Level::Equation; 2] } else { levels };
        let Some((&last, others)) = parts.split_last() else { return };
        for &part in others {
            self.formula(part, early, false);
            self.push(operator);
            if self.is_cut {
                return;
            }
        }
        self.formula(last, late, is_last);
    }

    fn quantified(&mut self, node: Node<'_>) {
        let Some((universal, first, mut body)) = quantifier(node) else { return };
        self.push(if universal { self.spelling.forall } else { self.spelling.exists });
        self.bind(first, body);
        let mut bound = vec![first];
        while let Some(comma) = self.spelling.merge
            && let Some((next_universal, next, next_body)) = quantifier(self.printer.store.node(body))
            && next_universal == universal
            && std::mem::discriminant(&next) == std::mem::discriminant(&first)
        {
            self.push(comma);
            self.bind(next, next_body);
            bound.push(next);
            body = next_body;
        }
        self.push(self.spelling.body);
        self.formula(body, self.least_level_of(body), true);
        for bound in bound.into_iter().rev() {
            match bound {
                Bound::Variable(_) => self.scope.unbind(),
                Bound::Predicate(symbol) => drop(self.predicates.remove(&symbol)),
            }
        }
    }

    fn least_level_of(&self, body: Formula) -> Level {
        let store = self.printer.store;
        match (self.printer.notation, store.node(body)) {
            (Notation::Soqe, _) => Level::Iff,
            // `∀u P.` would look like two bound names and the full stop that stands for a colon.
            (Notation::Unicode, Node::Atom(atom)) if store.args(atom).is_empty() => Level::Bracketed,
            _ => Level::Unary,
        }
    }

    fn bind(&mut self, bound: Bound, body: Formula) {
        match bound {
            Bound::Variable(var) => {
                self.scope.bind(var);
                self.term(var.term());
            }
            Bound::Predicate(symbol) => {
                if let Some(name) = self.name_apart(symbol, body) {
                    self.predicates.insert(symbol, name);
                }
                self.symbol(symbol);
            }
        }
    }

    /// Another name for a bound predicate, if its own would be misread in `body`.
    fn name_apart(&self, predicate: Symbol, body: Formula) -> Option<String> {
        let name = self.printer.name(predicate);
        let is_bare = Notation::Soqe.symbol(name, 0) == name;
        let mut captures = false;
        if self.scope.symbols.count(name) > 1 {
            let mut look = |other| captures |= other != predicate && self.printer.name(other) == name;
            self.printer.store.each_symbol(body, &mut look);
        }
        if is_bare && !captures {
            return None;
        }
        let is_fresh =
            |new: &String| !self.scope.symbols.contains(new) && !self.predicates.values().any(|other| other == new);
        // No variable gets a name like `X_1`, whether it is in scope yet or not.
        (1..).map(|number| format!("X_{number}")).find(is_fresh)
    }

    fn symbol(&mut self, symbol: Symbol) {
        let printer = self.printer;
        match self.predicates.get(&symbol).cloned() {
            Some(name) => self.push(&printer.notation.symbol(&name, printer.store.arity(symbol))),
            None => self.push(&printer.symbol(symbol)),
        }
    }

    /// Quotes a constant that would otherwise draw a warning when it is read back.
    fn argument(&mut self, term: Term, head: Symbol) {
        let Printer { store, notation, .. } = *self.printer;
        if notation == Notation::Soqe && term.as_var().is_none() && store.args(term).is_empty() {
            let name = self.printer.name(store.head(term));
            if syntax::looks_like_variable(name, self.printer.name(head)) {
                return self.push(&syntax::quote(name));
            }
        }
        self.term(term);
    }

    fn term(&mut self, term: Term) {
        if self.is_cut {
            return;
        }
        if let Some(var) = term.as_var() {
            return self.out.push_str(self.scope.name(var));
        }
        let store = self.printer.store;
        self.symbol(store.head(term));
        let arguments = store.args(term);
        for (position, &argument) in arguments.iter().enumerate() {
            self.push(if position == 0 { "(" } else { ", " });
            self.argument(argument, store.head(term));
        }
        if !arguments.is_empty() {
            self.push(")");
        }
    }
}
