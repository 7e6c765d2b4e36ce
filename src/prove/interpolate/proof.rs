//! A refutation with all that interpolation needs: the side of each input, and the unifier of each inference.

use smallvec::SmallVec;

use crate::logic::{Clause, Literal, Quantifier, Store, Symbol, Term, Var};

/// The premise, or the negated conclusion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    A,
    B,
}

impl Side {
    /// What a term of this side becomes in an interpolant.
    pub fn quantifier(self) -> Quantifier {
        if self == Side::A { Quantifier::Exists } else { Quantifier::Forall }
    }
}

/// For each symbol, whether the clauses of each side have it.
pub struct Colours(Vec<[bool; 2]>);

impl Colours {
    pub fn of(store: &Store, inputs: &[(Clause, Side)]) -> Self {
        let mut sides = vec![[false; 2]; store.symbols().len()];
        sides[Symbol::EQUALITY.index()] = [true; 2];
        for (clause, side) in inputs {
            for literal in clause.literals() {
                store.each_application(literal.atom(), &mut |term| {
                    sides[store.head(term).index()][*side as usize] = true
                });
            }
        }
        Colours(sides)
    }

    /// The one side that may use the symbol, or `None` if it is shared. One that neither has counts as A's.
    pub fn owner(&self, symbol: Symbol) -> Option<Side> {
        match self.0[symbol.index()] {
            [true, true] => None,
            [false, true] => Some(Side::B),
            [_, false] => Some(Side::A),
        }
    }
}

/// An earlier step, with what the inference puts for each of its variables.
#[derive(Clone)]
pub struct Premise {
    pub step: usize,
    pub instance: SmallVec<[Term; 4]>,
}

/// The positions of the arguments that lead from an atom to a term in it.
pub type Path = SmallVec<[u32; 4]>;

/// All terms in it are already under the unifier.
#[derive(Clone)]
pub enum Inference {
    Input(Side),
    /// The conclusion follows from the instance by the laws of `=` alone: factoring and equality resolution.
    Instance(Premise),
    Resolution {
        positive: Premise,
        negative: Premise,
        atom: Term,
    },
    /// `from` has an equation between `replacement` and the term at `path` in an `atom` of `into`.
    Paramodulation {
        from: Premise,
        into: Premise,
        atom: Term,
        path: Path,
        replacement: Term,
    },
}

impl Inference {
    pub fn premises(&self) -> impl Iterator<Item = &Premise> {
        let (first, second) = match self {
            Inference::Input(_) => (None, None),
            Inference::Instance(only) => (Some(only), None),
            Inference::Resolution { positive, negative, .. } => (Some(positive), Some(negative)),
            Inference::Paramodulation { from, into, .. } => (Some(from), Some(into)),
        };
        first.into_iter().chain(second)
    }
}

pub struct Step {
    pub clause: Clause,
    pub inference: Inference,
    /// What the inference calls each variable of the clause.
    pub variables: SmallVec<[Var; 4]>,
    /// The side that the clause follows from, if one alone is enough.
    pub side: Option<Side>,
}

/// Each step uses earlier ones.
#[derive(Default)]
pub struct Proof {
    pub steps: Vec<Step>,
}

impl Proof {
    /// Records a conclusion, without its literals `t ≠ t`, and gives its position.
    pub fn add(&mut self, store: &mut Store, literals: &[Literal], inference: Inference) -> usize {
        let is_false =
            |literal: &Literal| !literal.is_positive() && store.sides(literal.atom()).is_some_and(|(a, b)| a == b);
        let literals: SmallVec<[Literal; 6]> = literals.iter().copied().filter(|literal| !is_false(literal)).collect();
        // A clause numbers its variables in the order of their occurrence.
        let mut variables = SmallVec::new();
        for literal in &literals {
            store
                .each_variable(literal.atom(), &mut |var| variables.extend((!variables.contains(&var)).then_some(var)));
        }
        let side = match &inference {
            Inference::Input(side) => Some(*side),
            _ => inference
                .premises()
                .map(|premise| self.steps[premise.step].side)
                .reduce(|a, b| a.filter(|_| a == b))
                .flatten(),
        };
        self.steps.push(Step { clause: Clause::new(store, &literals), inference, variables, side });
        self.steps.len() - 1
    }

    /// A step as it stands.
    pub fn unchanged(&self, step: usize) -> Premise {
        let variables = 0..self.steps[step].clause.variable_count();
        Premise { step, instance: variables.map(|index| Var::numbered(index).term()).collect() }
    }
}

pub fn subterm(store: &Store, term: Term, path: &[u32]) -> Term {
    path.iter().fold(term, |term, &position| store.args(term)[position as usize])
}

/// The term with `replacement` at `path`.
pub fn replaced(store: &mut Store, term: Term, path: &[u32], replacement: Term) -> Term {
    let Some((&position, rest)) = path.split_first() else { return replacement };
    let mut arguments = store.args_owned(term);
    arguments[position as usize] = replaced(store, arguments[position as usize], rest, replacement);
    store.apply(store.head(term), &arguments)
}

/// The terms in an atom that are not variables, each with its path, innermost first.
pub fn positions(store: &Store, atom: Term) -> Vec<(Term, Path)> {
    fn walk(store: &Store, term: Term, path: &mut Path, found: &mut Vec<(Term, Path)>) {
        for (position, &argument) in (0..).zip(store.args(term)).filter(|(_, argument)| !argument.is_var()) {
            path.push(position);
            walk(store, argument, path, found);
            found.push((argument, path.clone()));
            path.pop();
        }
    }
    let mut found = Vec::new();
    walk(store, atom, &mut Path::new(), &mut found);
    found
}
