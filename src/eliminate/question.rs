//! What may be asked of a problem's formulas beside their elimination, and what is found.

use super::obstacle::Limit;
use crate::logic::{Definition, Formula, Symbol};
use crate::prove::Verdict;

/// It is asked under the *theory*: the problem's formulas, assumptions and definitions. Its formulas are first-order.
/// Their free variables are parameters, so what is found holds for each of their values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Question {
    /// Lin's conditions. They may use the predicates of `over`, equality, and any function.
    Condition { strength: Strength, goal: Formula, over: Vec<Symbol> },
    /// A formula between the two, in the symbols that both have, or else that the theory has too.
    Interpolant { premise: Formula, conclusion: Formula },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Strength {
    /// The weakest condition that entails the goal.
    Sufficient,
    /// The strongest that the goal entails.
    Necessary,
}

#[derive(Clone, Debug)]
pub struct Finding {
    /// The condition or the interpolant. Its free variables are among the question's.
    pub formula: Option<Formula>,
    /// The fixpoints that were invented for it.
    pub definitions: Vec<Definition>,
    /// Its Skolem symbols: existential in a necessary condition, and universal in a sufficient one.
    pub choices: Vec<Symbol>,
    /// For a condition, whether it is equivalent to the goal, which it then defines. For an interpolant, whether the
    /// implication is valid.
    pub verdict: Verdict,
    /// Why there is no formula, unless the implication is refuted.
    pub limit: Option<Limit>,
}

impl Finding {
    pub(super) fn nothing(verdict: Verdict, limit: Option<Limit>) -> Self {
        Finding { formula: None, definitions: Vec::new(), choices: Vec::new(), verdict, limit }
    }

    pub(super) fn proved(formula: Formula) -> Self {
        Finding { formula: Some(formula), ..Finding::nothing(Verdict::Proved, None) }
    }
}
