//! How each notation spells connectives and names.

use std::borrow::Cow;

use super::{latex, tptp};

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
    pub lambda: &'static str,
    pub lambda_body: &'static str,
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
    lambda: "λ",
    lambda_body: ". ",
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
    lambda: "\\lambda ",
    lambda_body: ".\\; ",
};

const OPERATOR_WORDS: [&str; 4] = ["true", "false", "forall", "exists"];

const STATEMENT_WORDS: [&str; 15] = [
    "problem",
    "eliminate",
    "keep",
    "solve",
    "assume",
    "expect",
    "witness",
    "let",
    "least",
    "greatest",
    "modal",
    "circumscribe",
    "vary",
    "include",
    "set",
];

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
            Notation::Soqe | Notation::Unicode if is_bare_symbol(name, arity) => name.into(),
            Notation::Soqe | Notation::Unicode => quoted(name).into(),
            Notation::Tptp => tptp::atomic_word(name),
            Notation::Latex => latex::name(name).into(),
        }
    }

    /// The spelling of a variable whose name [`is_word`]. TPTP has none for some.
    pub(super) fn variable(self, name: &str) -> Option<String> {
        match self {
            Notation::Soqe | Notation::Unicode => Some(name.to_owned()),
            Notation::Tptp => tptp::variable(name),
            Notation::Latex => Some(latex::name(name)),
        }
    }
}

fn is_bare_symbol(name: &str, arity: usize) -> bool {
    if arity == 0 { is_word(name) && !is_variable_name(name) } else { is_name(name) && !OPERATOR_WORDS.contains(&name) }
}

/// Whether .soqe reads this as a name wherever it stands.
pub(super) fn is_word(name: &str) -> bool {
    is_name(name) && !OPERATOR_WORDS.contains(&name) && !STATEMENT_WORDS.contains(&name)
}

fn is_name(name: &str) -> bool {
    let stem = name.trim_end_matches('\'');
    !stem.is_empty() && stem.chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// Whether .soqe reads this as a variable where it is free.
pub(super) fn is_variable_name(name: &str) -> bool {
    let mut chars = name.chars();
    matches!(chars.next(), Some('u'..='z')) && chars.all(|c| matches!(c, '0'..='9' | '_' | '₀'..='₉' | '\''))
}

/// In single quotes, as .soqe and TPTP both write them.
pub(super) fn quoted(name: &str) -> String {
    format!("'{}'", name.replace('\\', "\\\\").replace('\'', "\\'"))
}
