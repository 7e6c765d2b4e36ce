//! Interned formulas, and what a store keeps of each.

use smallvec::SmallVec;

use super::arena::Arena;
use super::intern::Index;
use super::{Junction, Quantifier, Symbol, Term, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Formula(pub(super) u32);

impl Formula {
    pub const TRUE: Formula = Formula(0);
    pub const FALSE: Formula = Formula(1);

    pub fn constant(value: bool) -> Formula {
        if value { Formula::TRUE } else { Formula::FALSE }
    }

    /// The junction of no parts.
    pub fn unit(junction: Junction) -> Formula {
        Formula::constant(junction.unit())
    }

    /// The part that decides a junction.
    pub fn zero(junction: Junction) -> Formula {
        Formula::unit(!junction)
    }
}

/// The top of a formula. Junctions have two or more parts; an equation is an atom of [`Symbol::EQUALITY`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node<'a> {
    True,
    False,
    Atom(Term),
    Not(Formula),
    And(&'a [Formula]),
    Or(&'a [Formula]),
    Implies(Formula, Formula),
    Iff(Formula, Formula),
    Forall(Var, Formula),
    Exists(Var, Formula),
    ForallPredicate(Symbol, Formula),
    ExistsPredicate(Symbol, Formula),
}

/// A junction has the range of its parts.
#[derive(Clone, Copy, Debug)]
pub(super) enum Shape {
    Fixed(Node<'static>),
    And((u32, u32)),
    Or((u32, u32)),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct FormulaEntry {
    pub shape: Shape,
    /// The bits of the predicates that occur negatively and positively. Predicates may share a bit.
    pub masks: [u64; 2],
    pub free: (u32, u32),
    pub size: u32,
    pub depth: u16,
    pub second_order: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Formulas {
    pub entries: Arena<FormulaEntry>,
    pub parts: Arena<Formula>,
    pub free: Arena<Var>,
    /// Atoms anchored at their term, and the others at their newest part.
    pub indexes: [Index; 2],
}
impl Formulas {
    pub fn with_capacity(formulas: usize) -> Self {
        Self {
            entries: Arena::with_capacity(formulas),
            parts: Arena::with_capacity(formulas),
            free: Arena::with_capacity(formulas),
            indexes: Default::default(),
        }
    }

    pub fn add_constants(&mut self) {
        let leaf = |node| FormulaEntry {
            shape: Shape::Fixed(node),
            masks: [0; 2],
            free: (0, 0),
            size: 1,
            depth: 1,
            second_order: false,
        };
        self.entries.append(&[leaf(Node::True), leaf(Node::False)]);
    }

    pub fn bytes(&self) -> usize {
        self.entries.bytes()
            + self.parts.bytes()
            + self.free.bytes()
            + self.indexes.iter().map(Index::bytes).sum::<usize>()
    }
}

impl Node<'_> {
    pub fn quantified(quantifier: Quantifier, var: Var, body: Formula) -> Self {
        match quantifier {
            Quantifier::Forall => Node::Forall(var, body),
            Quantifier::Exists => Node::Exists(var, body),
        }
    }

    /// Which junction a conjunction or a disjunction is.
    pub fn junction(self) -> Junction {
        if matches!(self, Node::And(_)) { Junction::And } else { Junction::Or }
    }

    /// Which quantifier a quantified formula starts with.
    pub fn quantifier(self) -> Quantifier {
        if matches!(self, Node::Forall(..) | Node::ForallPredicate(..)) {
            Quantifier::Forall
        } else {
            Quantifier::Exists
        }
    }

    /// The direct subformulas, left to right.
    #[inline]
    pub fn children(self) -> SmallVec<[Formula; 4]> {
        match self {
            Node::True | Node::False | Node::Atom(_) => SmallVec::new(),
            Node::And(parts) | Node::Or(parts) => SmallVec::from_slice(parts),
            Node::Implies(a, b) | Node::Iff(a, b) => SmallVec::from_buf_and_len([a, b, a, b], 2),
            Node::Not(body)
            | Node::Forall(_, body)
            | Node::Exists(_, body)
            | Node::ForallPredicate(_, body)
            | Node::ExistsPredicate(_, body) => SmallVec::from_buf_and_len([body; 4], 1),
        }
    }

    /// Whether some direct subformula passes the test, tried left to right.
    #[inline]
    pub fn any_child(self, mut test: impl FnMut(Formula) -> bool) -> bool {
        match self {
            Node::True | Node::False | Node::Atom(_) => false,
            Node::And(parts) | Node::Or(parts) => parts.iter().any(|&part| test(part)),
            Node::Implies(a, b) | Node::Iff(a, b) => test(a) || test(b),
            Node::Not(body)
            | Node::Forall(_, body)
            | Node::Exists(_, body)
            | Node::ForallPredicate(_, body)
            | Node::ExistsPredicate(_, body) => test(body),
        }
    }

    /// Visits the direct subformulas, left to right.
    #[inline]
    pub fn each_child(self, mut visit: impl FnMut(Formula)) {
        self.any_child(|child| {
            visit(child);
            false
        });
    }

    /// The index that has it, and its anchor there.
    #[inline]
    pub(super) fn anchor(self) -> (usize, usize) {
        let (index, mut anchor) = if let Node::Atom(atom) = self { (0, atom.0) } else { (1, 0) };
        self.each_child(|child| anchor = anchor.max(child.0));
        (index, anchor as usize)
    }

    /// The same connective over other subformulas.
    pub fn over(self, children: &[Formula]) -> Node<'_> {
        match self {
            Node::True => Node::True,
            Node::False => Node::False,
            Node::Atom(atom) => Node::Atom(atom),
            Node::Not(_) => Node::Not(children[0]),
            Node::And(_) => Node::And(children),
            Node::Or(_) => Node::Or(children),
            Node::Implies(..) => Node::Implies(children[0], children[1]),
            Node::Iff(..) => Node::Iff(children[0], children[1]),
            Node::Forall(var, _) => Node::Forall(var, children[0]),
            Node::Exists(var, _) => Node::Exists(var, children[0]),
            Node::ForallPredicate(symbol, _) => Node::ForallPredicate(symbol, children[0]),
            Node::ExistsPredicate(symbol, _) => Node::ExistsPredicate(symbol, children[0]),
        }
    }
}
