//! Literals and clauses.

use smallvec::SmallVec;

use super::{Formula, Node, Sign, Store, Symbol, Term, Var};

/// An atom with a sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(u32);

impl Literal {
    pub fn new(atom: Term, sign: Sign) -> Self {
        debug_assert!(!atom.is_var());
        Literal(atom.0 << 1 | sign as u32)
    }

    #[inline]
    pub fn atom(self) -> Term {
        Term(self.0 >> 1)
    }

    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn sign(self) -> Sign {
        Sign::of(self.is_positive())
    }

    /// The paper's L⊥.
    pub fn dual(self) -> Self {
        Literal(self.0 ^ 1)
    }

    /// The same sign on another atom.
    pub fn with_atom(self, atom: Term) -> Self {
        Literal::new(atom, self.sign())
    }
}

pub type Literals = SmallVec<[Literal; 6]>;

/// A disjunction of distinct literals, universally closed. Its variables are numbered from 0 in order of
/// occurrence, and the sides of each equation are in the order of [`Store::equation_literal`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Clause {
    literals: Literals,
    variables: u32,
    weight: u32,
    /// A bit for each signed predicate and each function. A clause subsumes only one that has all its bits.
    features: u64,
}

impl Clause {
    /// Renames the variables, orders equations and drops repeated literals. The order of literals is kept.
    pub fn new(store: &mut Store, literals: &[Literal]) -> Self {
        Self::with_variables(store, literals).0
    }

    /// The same, with what the literals call each variable of the clause.
    pub fn with_variables(store: &mut Store, literals: &[Literal]) -> (Self, SmallVec<[Var; 8]>) {
        let mut seen = SmallVec::<[Var; 8]>::new();
        let mut clause = Clause { literals: Literals::new(), variables: 0, weight: 0, features: 0 };
        for &literal in literals {
            let atom = store.map_variables(literal.atom(), &mut |var| {
                let index = seen.iter().position(|&other| other == var).unwrap_or_else(|| {
                    seen.push(var);
                    seen.len() - 1
                });
                Var::numbered(index).term()
            });
            let literal = store.ordered(literal.with_atom(atom));
            if !clause.literals.contains(&literal) {
                clause.literals.push(literal);
                clause.weight = clause.weight.saturating_add(store.weight(atom));
                clause.features |= store.features(literal);
            }
        }
        clause.variables = seen.len() as u32;
        (clause, seen)
    }

    #[inline]
    pub fn literals(&self) -> &[Literal] {
        &self.literals
    }

    pub fn len(&self) -> usize {
        self.literals.len()
    }

    pub fn is_empty(&self) -> bool {
        self.literals.is_empty()
    }

    pub fn variable_count(&self) -> usize {
        self.variables as usize
    }

    pub fn weight(&self) -> u32 {
        self.weight
    }

    #[inline]
    pub fn features(&self) -> u64 {
        self.features
    }

    /// The disjunction, with its variables free.
    pub fn disjunction(&self, store: &mut Store) -> Formula {
        let parts: SmallVec<[Formula; 6]> =
            self.literals.iter().map(|&literal| store.literal_formula(literal)).collect();
        store.formula(Node::Or(&parts))
    }

    /// The closed formula.
    pub fn formula(&self, store: &mut Store) -> Formula {
        let disjunction = self.disjunction(store);
        store.close(disjunction, &[])
    }
}

impl Store {
    #[inline]
    pub fn predicate(&self, literal: Literal) -> Symbol {
        self.head(literal.atom())
    }

    /// `left = right` or its negation, with the sides in a fixed order: variables first, then older terms.
    pub fn equation_literal(&mut self, left: Term, right: Term, sign: Sign) -> Literal {
        let sides = if (!left.is_var(), left) <= (!right.is_var(), right) { [left, right] } else { [right, left] };
        Literal::new(self.apply(Symbol::EQUALITY, &sides), sign)
    }

    /// The literal, with the sides of an equation in the order of [`Store::equation_literal`].
    pub fn ordered(&mut self, literal: Literal) -> Literal {
        match self.sides(literal.atom()) {
            Some((left, right)) if (!left.is_var(), left) > (!right.is_var(), right) => {
                self.equation_literal(left, right, literal.sign())
            }
            _ => literal,
        }
    }

    pub fn literal_formula(&mut self, literal: Literal) -> Formula {
        let atom = self.formula(Node::Atom(literal.atom()));
        if literal.is_positive() { atom } else { self.formula(Node::Not(atom)) }
    }

    /// The literal that a formula is, if it is one.
    pub fn as_literal(&self, formula: Formula) -> Option<Literal> {
        match self.node(formula) {
            Node::Atom(atom) => Some(Literal::new(atom, Sign::Positive)),
            Node::Not(body) => self.as_literal(body).map(Literal::dual),
            _ => None,
        }
    }

    /// The bit of [`Clause::features`] for the literal's predicate and sign.
    #[inline]
    pub fn sign_feature(&self, literal: Literal) -> u64 {
        1 << ((2 * self.predicate(literal).index() + usize::from(literal.is_positive())) % 44)
    }

    /// The literal's part of [`Clause::features`].
    pub fn features(&self, literal: Literal) -> u64 {
        let mut features = self.sign_feature(literal);
        for &argument in self.args(literal.atom()) {
            self.each_application(argument, &mut |term| features |= 1 << (44 + self.head(term).index() % 20));
        }
        features
    }
}
