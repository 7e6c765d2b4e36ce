//! A witness with its formula written out.

use std::fmt;

use serde::Serialize;

use super::Notation;

/// `predicate(variables) := formula`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Witness {
    /// The predicate's name, without quotes.
    pub predicate: String,
    /// One for each argument.
    pub variables: Vec<String>,
    /// What the predicate is replaced by.
    pub formula: String,
    /// The same in Manchester syntax, with its definitions put in, if it is a class expression and the problem includes an
    /// ontology.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub class_expression: Option<String>,
}

impl Witness {
    /// `X(u) := u = a`, for a witness whose formula is in this notation.
    pub(crate) fn equation(&self, notation: Notation) -> String {
        format!("{}{}{}", self.head(notation), notation.spelling().defined_as, self.formula)
    }

    pub(super) fn head(&self, notation: Notation) -> String {
        let name = notation.symbol(&self.predicate, self.variables.len());
        if self.variables.is_empty() { name.into() } else { format!("{name}({})", self.variables.join(", ")) }
    }
}

/// `X(u) := u = a`.
impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.equation(Notation::Soqe))
    }
}
