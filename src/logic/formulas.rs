//! Makes and reads the formulas of a store. The constructors here keep the shape that they are given.

use smallvec::SmallVec;

use super::formula::{FormulaEntry, Shape};
use super::intern::{Address, hash};
use super::{Formula, Node, Sign, Store, Symbol, SymbolSet, Term, Var};

impl Store {
    #[inline(always)]
    pub fn node(&self, formula: Formula) -> Node<'_> {
        match self.entry(formula).shape {
            Shape::Fixed(node) => node,
            Shape::And(parts) => Node::And(self.formulas.parts.slice(parts)),
            Shape::Or(parts) => Node::Or(self.formulas.parts.slice(parts)),
        }
    }

    pub(super) fn formula_address(&self, formula: Formula) -> (usize, Address) {
        let (index, anchor) = self.node(formula).anchor();
        (index, Address { anchor, hash: hash(self.node(formula)) })
    }

    /// Interns a formula as given, but that a junction of no or one part is its unit or that part.
    pub fn formula(&mut self, node: Node<'_>) -> Formula {
        match node {
            Node::True | Node::And([]) => return Formula::TRUE,
            Node::False | Node::Or([]) => return Formula::FALSE,
            Node::And(&[only]) | Node::Or(&[only]) => return only,
            _ => {}
        }
        let (index, anchor) = node.anchor();
        let vacancy =
            match self.formulas.indexes[index].find(anchor, || hash(node), |id| self.node(Formula(id)) == node) {
                Ok(id) => return Formula(id),
                Err(vacancy) => vacancy,
            };
        let entry = self.describe(node);
        let formula = Formula(self.formulas.entries.push(entry));
        self.formulas.indexes[index].insert(vacancy, formula.0);
        formula
    }

    /// The atom `predicate(arguments)` as a formula.
    pub fn atom(&mut self, predicate: Symbol, arguments: &[Term]) -> Formula {
        let atom = self.apply(predicate, arguments);
        self.formula(Node::Atom(atom))
    }

    pub fn equation(&mut self, left: Term, right: Term) -> Formula {
        debug_assert_eq!(self.sort(left), self.sort(right));
        self.atom(Symbol::EQUALITY, &[left, right])
    }

    /// The connective of `formula` over other subformulas.
    pub fn with_children(&mut self, formula: Formula, children: &[Formula]) -> Formula {
        let node = self.node(formula).over(children);
        self.formula(node)
    }

    /// The symbols, variables, connectives and quantifiers, counted as in a tree.
    #[inline]
    pub fn size(&self, formula: Formula) -> u32 {
        self.entry(formula).size
    }

    /// The depth of nesting, terms included.
    pub fn depth(&self, formula: Formula) -> u32 {
        self.entry(formula).depth.into()
    }

    /// The free first-order variables, in ascending order.
    #[inline]
    pub fn free_variables(&self, formula: Formula) -> &[Var] {
        self.formulas.free.slice(self.entry(formula).free)
    }

    pub fn is_free(&self, var: Var, formula: Formula) -> bool {
        self.free_variables(formula).contains(&var)
    }

    /// Whether a second-order quantifier occurs.
    pub fn is_second_order(&self, formula: Formula) -> bool {
        self.entry(formula).second_order
    }

    /// Whether `predicate` has an occurrence of this sign. Under `<->` it has both. Binders are not regarded, since
    /// each has a symbol of its own.
    pub fn occurs_with(&self, predicate: Symbol, sign: Sign, formula: Formula) -> bool {
        if self.entry(formula).masks[sign] & self.mask(predicate) == 0 {
            return false;
        }
        if self.predicate_count <= u64::BITS {
            return true;
        }
        match self.node(formula) {
            Node::Atom(atom) => self.head(atom) == predicate,
            Node::Not(body) => self.occurs_with(predicate, !sign, body),
            Node::Implies(a, b) => self.occurs_with(predicate, !sign, a) || self.occurs_with(predicate, sign, b),
            Node::Iff(..) => self.mentions(predicate, formula),
            node => node.any_child(|child| self.occurs_with(predicate, sign, child)),
        }
    }

    /// A test in constant time that is true at least where [`Store::mentions`] is.
    #[inline]
    pub fn may_mention(&self, predicate: Symbol, formula: Formula) -> bool {
        self.predicate_bits(formula) & self.mask(predicate) != 0
    }

    /// A bit for each predicate that occurs. Predicates may share one.
    pub(super) fn predicate_bits(&self, formula: Formula) -> u64 {
        let [negative, positive] = self.entry(formula).masks;
        negative | positive
    }

    pub fn mentions_any(&self, predicates: &[Symbol], formula: Formula) -> bool {
        predicates.iter().any(|&predicate| self.mentions(predicate, formula))
    }

    pub fn mentions(&self, predicate: Symbol, formula: Formula) -> bool {
        self.may_mention(predicate, formula)
            && (self.predicate_count <= u64::BITS
                || match self.node(formula) {
                    Node::Atom(atom) => self.head(atom) == predicate,
                    node => node.any_child(|child| self.mentions(predicate, child)),
                })
    }

    /// Visits each occurrence of an atom, left to right.
    pub fn each_atom(&self, formula: Formula, visit: &mut impl FnMut(Term)) {
        match self.node(formula) {
            Node::Atom(atom) => visit(atom),
            node => node.each_child(|child| self.each_atom(child, visit)),
        }
    }

    /// Whether each atom passes the test.
    pub fn all_atoms(&self, formula: Formula, test: &impl Fn(Term) -> bool) -> bool {
        match self.node(formula) {
            Node::Atom(atom) => test(atom),
            node => !node.any_child(|child| !self.all_atoms(child, test)),
        }
    }

    /// Visits each occurrence of a function or predicate symbol, equality included.
    pub fn each_symbol(&self, formula: Formula, visit: &mut impl FnMut(Symbol)) {
        self.each_atom(formula, &mut |atom| self.each_application(atom, &mut |term| visit(self.head(term))));
    }

    /// The symbols of the formulas but equality, in ascending order and each once.
    pub fn symbols_of(&self, formulas: &[Formula]) -> SmallVec<[Symbol; 8]> {
        let (mut symbols, mut seen) = (SmallVec::<[Symbol; 8]>::new(), SymbolSet::of(&[Symbol::EQUALITY]));
        for &formula in formulas {
            self.each_symbol(formula, &mut |symbol| {
                if seen.insert(symbol) {
                    symbols.push(symbol)
                }
            });
        }
        symbols.sort_unstable();
        symbols
    }

    /// The sum of the sizes.
    pub fn total_size(&self, formulas: &[Formula]) -> u64 {
        formulas.iter().map(|&formula| u64::from(self.size(formula))).sum()
    }

    /// Visits each atom's predicate, with whether it occurs negatively and whether it occurs positively.
    pub fn each_occurrence(&self, formula: Formula, visit: &mut impl FnMut(Symbol, [bool; 2])) {
        self.each_occurrence_under(formula, [false, true], visit);
    }

    fn each_occurrence_under(&self, formula: Formula, signs: [bool; 2], visit: &mut impl FnMut(Symbol, [bool; 2])) {
        let flipped = [signs[1], signs[0]];
        match self.node(formula) {
            Node::Atom(atom) => visit(self.head(atom), signs),
            Node::Not(body) => self.each_occurrence_under(body, flipped, visit),
            Node::Implies(a, b) => {
                self.each_occurrence_under(a, flipped, visit);
                self.each_occurrence_under(b, signs, visit);
            }
            Node::Iff(a, b) => [a, b].into_iter().for_each(|side| self.each_occurrence_under(side, [true; 2], visit)),
            node => node.each_child(|child| self.each_occurrence_under(child, signs, visit)),
        }
    }

    #[inline]
    fn entry(&self, formula: Formula) -> &FormulaEntry {
        &self.formulas.entries[formula.0 as usize]
    }

    #[inline]
    fn mask(&self, predicate: Symbol) -> u64 {
        1 << self.symbols[predicate.index()].bit
    }

    fn describe(&mut self, node: Node<'_>) -> FormulaEntry {
        let children = node.children();
        let mut free = SmallVec::<[Var; 8]>::new();
        let (mut masks, mut depth) = ([0; 2], 0);
        let mut size = children.len().saturating_sub(1).max(1) as u32;
        let mut second_order = matches!(node, Node::ForallPredicate(..) | Node::ExistsPredicate(..));
        for (position, &child) in children.iter().enumerate() {
            let entry = self.entry(child);
            let [negative, positive] = entry.masks;
            let seen = match node {
                Node::Not(_) | Node::Implies(..) if position == 0 => [positive, negative],
                Node::Iff(..) => [positive | negative; 2],
                _ => entry.masks,
            };
            masks = [masks[0] | seen[0], masks[1] | seen[1]];
            size = size.saturating_add(entry.size);
            depth = depth.max(entry.depth);
            second_order |= entry.second_order;
            self.free_variables(child).iter().for_each(|&var| free.push(var));
        }
        match node {
            Node::Atom(atom) => {
                masks[1] = self.mask(self.head(atom));
                (size, depth) = (self.weight(atom), self.term_depth(atom) as u16);
                self.each_variable(atom, &mut |var| free.push(var));
            }
            Node::Forall(var, _) | Node::Exists(var, _) => free.retain(|other| *other != var),
            _ => {}
        }
        free.sort_unstable();
        free.dedup();
        let free = match children.iter().find(|&&child| self.free_variables(child) == &free[..]) {
            Some(&child) => self.entry(child).free,
            None => self.formulas.free.append(&free),
        };
        let shape = match node {
            Node::And(parts) => Shape::And(self.formulas.parts.append(parts)),
            Node::Or(parts) => Shape::Or(self.formulas.parts.append(parts)),
            Node::True => Shape::Fixed(Node::True),
            Node::False => Shape::Fixed(Node::False),
            Node::Atom(atom) => Shape::Fixed(Node::Atom(atom)),
            Node::Not(body) => Shape::Fixed(Node::Not(body)),
            Node::Implies(a, b) => Shape::Fixed(Node::Implies(a, b)),
            Node::Iff(a, b) => Shape::Fixed(Node::Iff(a, b)),
            Node::Forall(var, body) => Shape::Fixed(Node::Forall(var, body)),
            Node::Exists(var, body) => Shape::Fixed(Node::Exists(var, body)),
            Node::ForallPredicate(symbol, body) => Shape::Fixed(Node::ForallPredicate(symbol, body)),
            Node::ExistsPredicate(symbol, body) => Shape::Fixed(Node::ExistsPredicate(symbol, body)),
        };
        FormulaEntry { shape, masks, free, size, depth: depth.saturating_add(1), second_order }
    }
}
