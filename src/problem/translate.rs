//! Turns the checked tree of a formula into an interned formula of the same shape.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::item::ProblemItem;
use super::place::FileSpan;
use super::signature::ProblemSignature;
use crate::logic::{Equation, Formula, Node, Sign, Store, Style, Symbol, Term, Var};
use crate::syntax::{self, Kind};

/// Up to this many terms, `$distinct` is written pair by pair, which reads best.
const FEW_TERMS: usize = 16;

/// The variables of one name. Binders share the first, so that equal subformulas intern equal, unless they nest.
#[derive(Default)]
struct Namesakes {
    variables: SmallVec<[Var; 2]>,
    in_scope: usize,
}

pub(super) struct FormulaBuilder<'a> {
    pub store: Store,
    pub signature: &'a ProblemSignature,
    /// Once it gives `true` it always does, and what is built from then on means nothing.
    pub is_stopped: &'a dyn Fn() -> bool,
    /// One for each entry of the signature.
    pub symbols: Vec<Symbol>,
    /// The definitions that are written out.
    pub unfolded: FxHashMap<Symbol, Equation>,
    namesakes: FxHashMap<Box<str>, Namesakes>,
    /// The variable of each binder of the current statement, by the index of its node.
    locals: Vec<Var>,
    /// The named variable for each numbered one of a translation.
    standard: Vec<Var>,
    /// The world at each modal depth. They have no names, so that a frame condition gets `u`, `v`, `w` in order.
    worlds: Vec<Var>,
    /// How many of them are in scope.
    modal_depth: usize,
    /// The world of each nominal of the current axiom, by the symbol that it would have as a letter.
    nominals: FxHashMap<Symbol, Var>,
    file: usize,
}

impl<'a> FormulaBuilder<'a> {
    pub fn new(signature: &'a ProblemSignature, is_stopped: &'a dyn Fn() -> bool) -> Self {
        let mut store = Store::new();
        let symbols = signature
            .entries
            .iter()
            .map(|entry| store.add_symbol(entry.name.clone(), entry.arity, entry.kind))
            .collect();
        let (unfolded, namesakes, locals, worlds, nominals) = Default::default();
        FormulaBuilder {
            store,
            signature,
            is_stopped,
            symbols,
            unfolded,
            namesakes,
            locals,
            standard: Vec::new(),
            worlds,
            modal_depth: 0,
            nominals,
            file: 0,
        }
    }

    pub fn symbol(&self, name: &str) -> Symbol {
        self.symbols[self.signature.find(name).expect("the check entered every symbol")]
    }

    fn bound_symbol(&self, binder: syntax::SyntaxNode<'_>) -> Symbol {
        let place = FileSpan { file: self.file, span: binder.name_span() };
        self.symbols[self.signature.bound_at(place).expect("the check entered every bound predicate")]
    }

    /// A variable of this name that is not in scope. It is in scope until the name is released.
    pub fn acquire(&mut self, name: &str) -> Var {
        let namesakes = match self.namesakes.get_mut(name) {
            Some(known) => known,
            None => self.namesakes.entry(name.into()).or_default(),
        };
        if namesakes.in_scope == namesakes.variables.len() {
            namesakes.variables.push(self.store.add_variable(name));
        }
        namesakes.in_scope += 1;
        namesakes.variables[namesakes.in_scope - 1]
    }

    pub fn release(&mut self, name: &str) {
        self.namesakes.get_mut(name).into_iter().for_each(|namesakes| namesakes.in_scope -= 1);
    }

    fn bind(&mut self, binder: syntax::SyntaxNode<'_>) -> Var {
        let variable = self.acquire(&binder.name());
        if self.locals.len() <= binder.index() {
            self.locals.resize(binder.index() + 1, variable);
        }
        self.locals[binder.index()] = variable;
        variable
    }

    pub fn universal(&mut self, variables: &[Var], body: Formula) -> Formula {
        variables.iter().rev().fold(body, |body, &variable| self.store.formula(Node::Forall(variable, body)))
    }

    /// The universal closure of a formula of `item`.
    pub fn closed(&mut self, item: &ProblemItem, formula: syntax::SyntaxNode<'_>) -> Formula {
        let (variables, body) = self.open(item, formula);
        self.universal(&variables, body)
    }

    /// The free variables of a formula of `item`, in the order of their names, and the formula.
    pub fn open(&mut self, item: &ProblemItem, formula: syntax::SyntaxNode<'_>) -> (SmallVec<[Var; 8]>, Formula) {
        self.file = item.place().file;
        let is_first_free =
            |&node: &syntax::SyntaxNode<'_>| node.kind() == Kind::Variable && node.binder() == Some(node);
        let mut free: SmallVec<[syntax::SyntaxNode<'_>; 8]> = formula.descendants().filter(is_first_free).collect();
        free.sort_by_key(|node| (node.name().len(), node.name()));
        let variables: SmallVec<[Var; 8]> = free.iter().map(|&node| self.bind(node)).collect();
        let body = self.formula(formula);
        free.iter().for_each(|node| self.release(&node.name()));
        (variables, body)
    }

    /// A formula of a translation, over the symbols of the problem and with named variables.
    pub fn adopted(&mut self, from: &Store, formula: Formula, image: &dyn Fn(Symbol) -> usize) -> Formula {
        let node = match from.node(formula) {
            _ if (self.is_stopped)() => Node::True,
            Node::Atom(atom) => {
                let argument = |&term: &Term| match term.as_var() {
                    Some(var) => self.numbered(var).term(),
                    None => self.store.apply(self.symbols[image(from.head(term))], &[]),
                };
                let (head, arguments) =
                    (from.head(atom), SmallVec::<[Term; 4]>::from_iter(from.args(atom).iter().map(argument)));
                return self.atom(if head == Symbol::EQUALITY { head } else { self.symbols[image(head)] }, &arguments);
            }
            Node::Forall(var, body) => Node::Forall(self.numbered(var), body),
            Node::Exists(var, body) => Node::Exists(self.numbered(var), body),
            node => node,
        };
        let mut children = node.children();
        children.iter_mut().for_each(|child| *child = self.adopted(from, *child, image));
        self.store.formula(node.over(&children))
    }

    /// `u`, `v`, `w` and so on.
    fn numbered(&mut self, var: Var) -> Var {
        while self.standard.len() <= var.index() {
            let name = syntax::variable_name(self.standard.len());
            let variable = self.acquire(&name);
            self.release(&name);
            self.standard.push(variable);
        }
        self.standard[var.index()]
    }

    pub fn equation(
        &mut self,
        item: &ProblemItem,
        predicate: Symbol,
        (head, body): (syntax::SyntaxNode<'_>, syntax::SyntaxNode<'_>),
    ) -> Equation {
        let variables = head.children().map(|parameter| self.bind(parameter)).collect();
        let body = self.closed(item, body);
        head.children().for_each(|parameter| self.release(&parameter.name()));
        Equation { predicate, variables, body }
    }

    /// The validity of a modal formula in a frame: its standard translation, for all letters and nominals and at all worlds.
    pub fn frame_validity(
        &mut self,
        item: &ProblemItem,
        formula: syntax::SyntaxNode<'_>,
        nominals: &FxHashSet<String>,
    ) -> Formula {
        self.file = item.place().file;
        let names = formula.descendants().filter(|&node| node.kind() == Kind::Letter && node.binder() == Some(node));
        let (named, letters): (Vec<_>, Vec<_>) = names.partition(|name| nominals.contains(&*name.name()));
        let mut worlds: Vec<Var> = named.iter().map(|_| self.store.fresh_variable()).collect();
        self.nominals = named.iter().map(|&name| self.bound_symbol(name)).zip(worlds.iter().copied()).collect();
        let (world, body) = self.at_new_world(formula);
        worlds.push(world);
        let everywhere = self.universal(&worlds, body);
        if letters.is_empty() && !named.is_empty() && !self.store.is_second_order(everywhere) {
            // With nothing to eliminate this is the result already, so its equations are solved here.
            let solved = self.store.miniscoped(everywhere, Sign::Positive);
            return self.store.readable(solved, Style { implications: true, prenex: true });
        }
        let letters: Vec<Symbol> = letters.into_iter().map(|letter| self.bound_symbol(letter)).collect();
        letters.iter().rev().fold(everywhere, |body, &letter| self.store.formula(Node::ForallPredicate(letter, body)))
    }

    fn at_new_world(&mut self, formula: syntax::SyntaxNode<'_>) -> (Var, Formula) {
        if self.worlds.len() == self.modal_depth {
            self.worlds.push(self.store.fresh_variable());
        }
        self.modal_depth += 1;
        let body = self.formula(formula);
        self.modal_depth -= 1;
        (self.worlds[self.modal_depth], body)
    }

    fn here(&self) -> Term {
        self.worlds[self.modal_depth - 1].term()
    }

    fn formula(&mut self, node: syntax::SyntaxNode<'_>) -> Formula {
        let node = node.ungrouped();
        match node.kind() {
            _ if (self.is_stopped)() => Formula::TRUE,
            Kind::Atom | Kind::Equal | Kind::NotEqual | Kind::Letter => self.literal(node),
            Kind::AllDistinct => {
                let (terms, mut conjuncts) = (self.arguments(node), Vec::new());
                self.all_distinct(&terms, &mut conjuncts);
                self.store.formula(Node::And(&conjuncts))
            }
            Kind::Forall | Kind::Exists => self.quantified(node),
            Kind::Box | Kind::Diamond => self.modality(node),
            kind => {
                let mut parts = SmallVec::<[Formula; 4]>::new();
                for child in node.children() {
                    parts.push(self.formula(child));
                }
                self.connective(kind, &parts)
            }
        }
    }

    fn connective(&mut self, kind: Kind, parts: &[Formula]) -> Formula {
        let formula = self.store.formula(match kind {
            Kind::True | Kind::And | Kind::Nand | Kind::Not => Node::And(parts),
            Kind::False | Kind::Or | Kind::Nor => Node::Or(parts),
            Kind::Implies => Node::Implies(parts[0], parts[1]),
            Kind::ImpliedBy => Node::Implies(parts[1], parts[0]),
            Kind::Iff | Kind::Xor => Node::Iff(parts[0], parts[1]),
            _ => unreachable!("a statement without errors has no {kind:?} as a formula"),
        });
        let is_negated = matches!(kind, Kind::Not | Kind::Nand | Kind::Nor | Kind::Xor);
        if is_negated { self.store.formula(Node::Not(formula)) } else { formula }
    }

    fn literal(&mut self, node: syntax::SyntaxNode<'_>) -> Formula {
        let mut arguments = self.arguments(node);
        if node.kind() == Kind::Letter {
            arguments.push(self.here());
        }
        let predicate = match node.binder() {
            Some(binder) => self.bound_symbol(binder),
            None if node.kind() == Kind::Atom => self.symbol(&node.name()),
            None => Symbol::EQUALITY,
        };
        if let Some(world) = self.nominals.get(&predicate) {
            return self.store.equation(self.here(), world.term());
        }
        let atom = self.atom(predicate, &arguments);
        if node.kind() == Kind::NotEqual { self.store.formula(Node::Not(atom)) } else { atom }
    }

    fn atom(&mut self, predicate: Symbol, arguments: &[Term]) -> Formula {
        match self.unfolded.get(&predicate) {
            Some(equation) => self.store.instantiate(equation, arguments),
            None => self.store.atom(predicate, arguments),
        }
    }

    fn arguments(&mut self, node: syntax::SyntaxNode<'_>) -> SmallVec<[Term; 4]> {
        let mut arguments = SmallVec::new();
        for child in node.children() {
            arguments.push(match child.binder() {
                Some(binder) => self.locals[binder.index()].term(),
                None => {
                    let below = self.arguments(child);
                    let head = self.signature.find_head(child).expect("the check entered every symbol");
                    self.store.apply(self.symbols[head], &below)
                }
            });
        }
        arguments
    }

    fn quantified(&mut self, node: syntax::SyntaxNode<'_>) -> Formula {
        let mut binders: SmallVec<[syntax::SyntaxNode<'_>; 4]> = node.children().collect();
        let body = binders.pop().expect("a quantifier has a body");
        binders.iter().filter(|binder| binder.kind() == Kind::Binder).for_each(|&binder| _ = self.bind(binder));
        let body = self.formula(body);
        binders.iter().rev().fold(body, |body, &binder| self.quantify(node.kind(), binder, body))
    }

    fn quantify(&mut self, kind: Kind, binder: syntax::SyntaxNode<'_>, body: Formula) -> Formula {
        if binder.kind() == Kind::PredicateBinder {
            let quantifier = if kind == Kind::Forall { Node::ForallPredicate } else { Node::ExistsPredicate };
            return self.store.formula(quantifier(self.bound_symbol(binder), body));
        }
        self.release(&binder.name());
        let quantifier = if kind == Kind::Forall { Node::Forall } else { Node::Exists };
        self.store.formula(quantifier(self.locals[binder.index()], body))
    }

    /// `$distinct` is a formula, which may be negated and belongs in the result. So it is written out, in a size of
    /// n log n: no element is in both halves of the terms, and each half is distinct.
    fn all_distinct(&mut self, terms: &[Term], conjuncts: &mut Vec<Formula>) {
        let store = &mut self.store;
        if terms.len() <= FEW_TERMS {
            for (position, &left) in terms.iter().enumerate() {
                for &right in &terms[position + 1..] {
                    let equation = store.equation(left, right);
                    conjuncts.push(store.formula(Node::Not(equation)));
                }
            }
            return;
        }
        let (element, halves) = (store.fresh_variable(), <[&[Term]; 2]>::from(terms.split_at(terms.len() / 2)));
        let is_in = halves.map(|half| {
            let equations: Vec<Formula> = half.iter().map(|&term| store.equation(element.term(), term)).collect();
            store.formula(Node::Or(&equations))
        });
        let in_both = store.formula(Node::And(&is_in));
        let overlap = store.formula(Node::Exists(element, in_both));
        conjuncts.push(store.formula(Node::Not(overlap)));
        halves.into_iter().for_each(|half| self.all_distinct(half, conjuncts));
    }

    /// `□φ` at `u` is `∀v (R(u, v) → φ at v)`, and `◇φ` is `∃v (R(u, v) ∧ φ at v)`.
    fn modality(&mut self, node: syntax::SyntaxNode<'_>) -> Formula {
        let (there, body) = self.at_new_world(node.children().last().expect("a modality has a body"));
        let (from, to) =
            if node.has(Kind::Converse) { (there.term(), self.here()) } else { (self.here(), there.term()) };
        let step = match node.relation() {
            Some(relation) => self.atom(self.symbol(&relation), &[from, to]),
            None if node.has(Kind::Everywhere) => Formula::TRUE,
            None => {
                let same = self.store.equation(from, to);
                self.store.not(same)
            }
        };
        let is_box = node.kind() == Kind::Box;
        let guarded = match (is_box, body) {
            _ if step == Formula::TRUE => body,
            (true, Formula::FALSE) => self.connective(Kind::Not, &[step]),
            (false, Formula::TRUE) => step,
            _ => self.connective(if is_box { Kind::Implies } else { Kind::And }, &[step, body]),
        };
        self.store.formula(if is_box { Node::Forall(there, guarded) } else { Node::Exists(there, guarded) })
    }
}
