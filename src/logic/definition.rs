//! Named predicate expressions: `let`, and simultaneous least and greatest fixpoints.

use smallvec::SmallVec;

use super::{Formula, Sign, Store, Symbol, Term, Var};

/// `predicate(variables) := body`. A witness has this form too.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Equation {
    pub predicate: Symbol,
    /// Distinct, one for each argument.
    pub variables: SmallVec<[Var; 4]>,
    pub body: Formula,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DefinitionKind {
    Let,
    Least,
    Greatest,
}

/// One `let`, or one group of simultaneous equations that are positive in the predicates they define.
/// In a list, a definition uses only earlier ones. Bodies have no free variable but their own.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Definition {
    pub kind: DefinitionKind,
    pub equations: Vec<Equation>,
}

impl Store {
    /// `predicate := body`, for a body over [`Var::parameter`].
    pub fn over_parameters(&self, predicate: Symbol, body: Formula) -> Equation {
        Equation { predicate, variables: (0..self.arity(predicate)).map(Var::parameter).collect(), body }
    }

    /// The predicate applied to [`Var::parameter`].
    pub fn at_parameters(&mut self, predicate: Symbol) -> Formula {
        let arguments: SmallVec<[Term; 4]> = (0..self.arity(predicate)).map(|i| Var::parameter(i).term()).collect();
        self.atom(predicate, &arguments)
    }

    /// The universal closure of a body over [`Var::parameter`]. No quantifier may bind those, so others take their place.
    pub fn close_parameters(&mut self, body: Formula) -> Formula {
        let free = self.free_variables(body).to_vec();
        let pairs: Vec<(Var, Term)> =
            free.into_iter().zip(0..).map(|(var, number)| (var, Var::numbered(number).term())).collect();
        let open = self.substitute(body, &pairs);
        self.close(open, &[])
    }

    /// `u₁ = t₁ ∧ … ∧ uₙ = tₙ`.
    pub fn tuples_equal(&mut self, left: &[Term], right: &[Term]) -> Formula {
        let equations: super::Parts = left.iter().zip(right).map(|(&left, &right)| self.equals(left, right)).collect();
        self.and(&equations)
    }

    /// A body over [`Var::parameter`] at these arguments, simplified.
    pub fn at_arguments(&mut self, body: Formula, arguments: &[Term]) -> Formula {
        let pairs: SmallVec<[(Var, Term); 4]> = (0..).map(Var::parameter).zip(arguments.iter().copied()).collect();
        self.instance(body, &pairs)
    }

    /// `u = t` for each ground `X(t)`, `P(u)` for each other predicate of the same arity, and their negations.
    pub fn literal_guesses(
        &mut self,
        predicate: Symbol,
        eliminated: &[Symbol],
        formulas: &[Formula],
        into: &mut Vec<Formula>,
    ) {
        let mut atoms = Vec::new();
        formulas.iter().for_each(|&formula| self.each_atom(formula, &mut |atom| atoms.push(atom)));
        for atom in atoms {
            let head = self.head(atom);
            let guess = if head == predicate && self.is_ground(atom) {
                self.parameters_differ(atom)
            } else if !eliminated.contains(&head) && self.arity(head) == self.arity(predicate) {
                self.at_parameters(head)
            } else {
                continue;
            };
            into.extend([guess, self.nnf(guess, Sign::Negative)]);
        }
    }

    /// `u₁ ≠ t₁ ∨ … ∨ uₙ ≠ tₙ`, for the parameters u and the arguments t of the atom.
    pub fn parameters_differ(&mut self, atom: Term) -> Formula {
        let mut parts = super::Parts::new();
        for (position, argument) in self.args_owned(atom).into_iter().enumerate() {
            let literal = self.equation_literal(Var::parameter(position).term(), argument, Sign::Negative);
            parts.push(self.literal_formula(literal));
        }
        self.or(&parts)
    }
}
