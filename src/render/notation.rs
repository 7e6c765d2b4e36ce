//! How each notation spells connectives and names.

use std::borrow::Cow;

use super::tex;
use super::tptp::words;
use crate::syntax;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// ASCII .soqe.
    Soqe,
    /// The paper's symbols. Formulas in it read back as .soqe too.
    Unicode,
    /// FOF, for first-order formulas only.
    Tptp,
    /// For math mode.
    Latex,
}

pub(super) struct Spelling {
    pub truth: &'static str,
    pub falsity: &'static str,
    pub not: &'static str,
    pub and: &'static str,
    pub or: &'static str,
    pub implies: &'static str,
    pub iff: &'static str,
    pub equal: &'static str,
    pub unequal: &'static str,
    pub forall: &'static str,
    pub exists: &'static str,
    /// Between two variables of one quantifier. Without it the quantifier is repeated.
    pub merge: Option<&'static str>,
    /// Between a quantifier's variables and its body.
    pub body: &'static str,
    pub defined_as: &'static str,
}

const SOQE: Spelling = Spelling {
    truth: "true",
    falsity: "false",
    not: "~",
    and: " & ",
    or: " | ",
    implies: " -> ",
    iff: " <-> ",
    equal: " = ",
    unequal: " != ",
    forall: "forall ",
    exists: "exists ",
    merge: Some(", "),
    body: ": ",
    defined_as: " := ",
};

const UNICODE: Spelling = Spelling {
    truth: "⊤",
    falsity: "⊥",
    not: "¬",
    and: " ∧ ",
    or: " ∨ ",
    implies: " → ",
    iff: " ↔ ",
    equal: " ≃ ",
    unequal: " ≄ ",
    forall: "∀",
    exists: "∃",
    merge: None,
    body: " ",
    ..SOQE
};

const TPTP: Spelling = Spelling {
    truth: "$true",
    falsity: "$false",
    not: "~ ",
    implies: " => ",
    iff: " <=> ",
    forall: "! [",
    exists: "? [",
    body: "] : ",
    ..SOQE
};

const LATEX: Spelling = Spelling {
    truth: "\\top",
    falsity: "\\bot",
    not: "\\lnot ",
    and: " \\land ",
    or: " \\lor ",
    implies: " \\to ",
    iff: " \\leftrightarrow ",
    equal: " \\simeq ",
    unequal: " \\not\\simeq ",
    forall: "\\forall ",
    exists: "\\exists ",
    merge: None,
    body: "\\, ",
    defined_as: " := ",
};

impl Notation {
    pub(super) fn spelling(self) -> &'static Spelling {
        match self {
            Notation::Soqe => &SOQE,
            Notation::Unicode => &UNICODE,
            Notation::Tptp => &TPTP,
            Notation::Latex => &LATEX,
        }
    }

    /// A symbol's name, quoted where it would be read as something else.
    pub fn symbol(self, name: &str, arity: usize) -> Cow<'_, str> {
        match self {
            Notation::Soqe | Notation::Unicode => syntax::spell(name, arity == 0),
            Notation::Tptp => words::atomic_word(name),
            Notation::Latex => tex::name(name).into(),
        }
    }

    /// The spelling of a variable whose name needs no quotes in .soqe. TPTP has none for some.
    pub(super) fn variable(self, name: &str) -> Option<String> {
        match self {
            Notation::Soqe | Notation::Unicode => Some(name.to_owned()),
            Notation::Tptp => words::variable(name),
            Notation::Latex => Some(tex::name(name)),
        }
    }
}
