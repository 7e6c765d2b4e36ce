//! The kinds of nodes and of statements, and the words that start statements.

/// What a node is. Its children are given where it has some.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// The root; see [`StatementKind`].
    Statement,

    True,
    False,
    /// A formula in brackets.
    Group,
    Not,
    /// Two or more formulas; as a side of a TPTP sequent, one or more.
    And,
    /// Likewise.
    Or,
    Implies,
    /// TPTP's `<=`.
    ImpliedBy,
    Iff,
    /// TPTP's `<~>`.
    Xor,
    /// TPTP's `~|`.
    Nor,
    /// TPTP's `~&`.
    Nand,
    /// Binders, then the body.
    Forall,
    /// Likewise.
    Exists,
    /// A `Modality` and a `Converse`, each perhaps, or else `Everywhere` or `Elsewhere`. Then the body.
    Box,
    /// Likewise.
    Diamond,
    /// Two terms.
    Equal,
    /// Likewise.
    NotEqual,
    /// TPTP's `$distinct`, over terms.
    AllDistinct,
    /// A predicate, free or bound, over its arguments.
    Atom,
    /// A letter of a modal formula.
    Letter,

    /// Bound or free.
    Variable,
    /// A function over its arguments, or a constant.
    Function,
    /// TPTP's distinct object, whose double quotes are part of its name, or its numeral, named in normal form.
    Distinct,
    /// Binds a first-order variable, after a quantifier or as a parameter of `Defined`. In TFF and THF, over `Sort`s.
    Binder,
    /// Binds a predicate. Likewise.
    PredicateBinder,
    /// A predicate in a list, such as that of `eliminate`, over a `Value` if it states its arity.
    Declared,
    /// A predicate after `vary`.
    Varied,
    /// The predicate before `:=`, over its `Binder`s.
    Defined,
    /// A predicate in a `type` statement of TPTP, over `Sort`s.
    TypedPredicate,
    /// A function or a constant there.
    TypedFunction,
    /// A letter in `nominal`.
    Nominal,
    /// The `a` of `[a]` or `<a>`.
    Modality,
    /// The name of a formula or a problem.
    Label,
    /// The file of an include.
    Path,
    Setting,
    /// A setting's value, or an arity.
    Value,
    /// A name in the text that was skipped after a syntax error.
    Stray,

    /// `Defined`, then a formula.
    Equation,
    /// A `$i` or `$o` in a type: one for each argument, and one for the value.
    Sort,
    /// The `^` of `[^]`.
    Converse,
    /// The `*` of `[*]`.
    Everywhere,
    /// The `!=` of `[!=]`.
    Elsewhere,
    /// The `>` in `circumscribe P > Q`.
    Priority,
    /// The `~` in `circumscribe ~P`.
    Maximised,
    /// Stands in for what a syntax error left out.
    Missing,
}

impl Kind {
    pub fn is_formula(self) -> bool {
        (Kind::True as u8..=Kind::Letter as u8).contains(&(self as u8))
    }

    /// Whether nodes of this kind start with a name.
    pub fn is_named(self) -> bool {
        (Kind::Atom as u8..=Kind::Stray as u8).contains(&(self as u8))
    }
}

/// The children of the statement's root node are given for each kind. After a syntax error some may be absent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StatementKind {
    /// The comments and white space after the last statement.
    Blank,
    /// A `Label` perhaps, and a formula.
    Formula,
    /// Likewise: a TPTP conjecture or question.
    Conjecture,
    /// A `Label`, the problem's name.
    Problem,
    /// `Declared` names, and ground `Atom`s.
    Eliminate,
    /// `Declared` names.
    Keep,
    /// Likewise.
    Solve,
    /// A formula.
    Assume,
    /// A formula.
    Expect,
    /// `Equation`s.
    Witness,
    /// Likewise.
    Let,
    /// Likewise.
    Least,
    /// Likewise.
    Greatest,
    /// A modal formula.
    Modal,
    /// `Nominal`s.
    Nominal,
    /// `Declared` names, with `Priority` between and `Maximised` before some. Then `Varied` ones.
    Circumscribe,
    /// Constants.
    Distinct,
    /// A formula, then the `Declared` names after `over`.
    Sufficient,
    /// Likewise.
    Necessary,
    /// A formula.
    Interpolate,
    /// A `Label`, and a `TypedPredicate` or `TypedFunction`.
    Type,
    /// A `Path`, and in TPTP a `Label` for each selected formula.
    Include,
    /// A `Setting` and a `Value`.
    Set,
    /// Text that is no statement of the language.
    Unreadable,
}

/// The words that start a .soqe statement.
pub const KEYWORDS: [(&str, StatementKind); 19] = [
    ("problem", StatementKind::Problem),
    ("eliminate", StatementKind::Eliminate),
    ("keep", StatementKind::Keep),
    ("solve", StatementKind::Solve),
    ("assume", StatementKind::Assume),
    ("expect", StatementKind::Expect),
    ("witness", StatementKind::Witness),
    ("let", StatementKind::Let),
    ("least", StatementKind::Least),
    ("greatest", StatementKind::Greatest),
    ("modal", StatementKind::Modal),
    ("circumscribe", StatementKind::Circumscribe),
    ("include", StatementKind::Include),
    ("set", StatementKind::Set),
    ("nominal", StatementKind::Nominal),
    ("distinct", StatementKind::Distinct),
    ("sufficient", StatementKind::Sufficient),
    ("necessary", StatementKind::Necessary),
    ("interpolate", StatementKind::Interpolate),
];

impl StatementKind {
    pub(super) fn of_keyword(word: &str) -> Option<StatementKind> {
        KEYWORDS.iter().find(|entry| entry.0 == word).map(|entry| entry.1)
    }

    pub fn keyword(self) -> Option<&'static str> {
        KEYWORDS.iter().find(|entry| entry.1 == self).map(|entry| entry.0)
    }

    /// Whether its word is a keyword only where no formula could go on from it, and so is free to be a name.
    pub(super) fn is_soft(self) -> bool {
        matches!(self, StatementKind::Nominal | StatementKind::Distinct) || self.is_question()
    }

    /// `sufficient`, `necessary` or `interpolate`.
    pub fn is_question(self) -> bool {
        matches!(self, StatementKind::Sufficient | StatementKind::Necessary | StatementKind::Interpolate)
    }

    /// `let`, `least` or `greatest`.
    pub fn is_definition(self) -> bool {
        matches!(self, StatementKind::Let | StatementKind::Least | StatementKind::Greatest)
    }
}

pub(super) const STARTERS: [&str; 7] = ["fof", "cnf", "include", "tff", "thf", "tcf", "tpi"];

/// The roles of formulas that hold, and so are part of the problem.
pub(super) const ASSERTED_ROLES: [&str; 13] = [
    "axiom",
    "hypothesis",
    "definition",
    "assumption",
    "lemma",
    "theorem",
    "corollary",
    "negated_conjecture",
    "plain",
    "unknown",
    "fi_domain",
    "fi_functors",
    "fi_predicates",
];
