//! The grammar that TFF and THF add: types over `$i` and `$o`, and application with `@`. All else is refused.

use super::parser::{Mark, Parser, TptpForm};
use super::tptp::is_binary;
use super::{Kind, Token, code};

/// What is known of a type. Its arity is in its `Sort` nodes.
#[derive(Clone, Copy, PartialEq)]
enum Type {
    /// `$i`.
    Individual,
    /// `$i * $i`.
    Tuple,
    /// From individuals to `$i`.
    Function,
    /// `$o`, or from individuals to it.
    Predicate,
}

impl Parser<'_> {
    /// `name: type`, in any number of brackets.
    pub(super) fn typing(&mut self) {
        if self.eat(Token::Open) {
            self.nested(Self::typing);
            return self.expect(Token::Close, "`)`");
        }
        if self.at() == Token::Dollar {
            self.unsupported(&code(self.spelling(self.current)));
        }
        if !self.at_name()
            || self.word().starts_with(|first: char| first.is_ascii_uppercase() || first.is_ascii_digit())
        {
            return self.missing("a symbol, which starts with a small letter or is quoted");
        }
        self.with_type([Kind::TypedFunction, Kind::TypedPredicate]);
    }

    /// A bound name, and its type if it has one.
    pub(super) fn typed_variable(&mut self) {
        if self.peek().token != Token::Colon {
            return self.leaf(Kind::Binder, "");
        }
        let span = self.current.span;
        if self.with_type([Kind::Binder, Kind::PredicateBinder]) == Type::Function {
            self.fail(super::SpanDiagnostic::unsupported(span, "a quantifier over functions"));
        }
    }

    /// The current name and its type, as a node of the kind for a term or of that for a predicate.
    fn with_type(&mut self, [term, predicate]: [Kind; 2]) -> Type {
        let mut found = Type::Individual;
        self.named(term, |parser| {
            parser.expect(Token::Colon, "`:` and a type");
            found = parser.mapping();
            if found == Type::Tuple {
                parser.expected("`>`");
            }
        });
        if let Some(node) = self.nodes.last_mut().filter(|node| node.kind == term && found == Type::Predicate) {
            node.kind = predicate;
        }
        found
    }

    fn mapping(&mut self) -> Type {
        let (mut value, mut has_arguments) = (self.product(), false);
        while self.at() == Token::CloseAngle {
            self.require_individuals(value);
            self.bump();
            (value, has_arguments) = (self.product(), true);
        }
        if has_arguments && value == Type::Individual { Type::Function } else { value }
    }

    fn product(&mut self) -> Type {
        let mut factor = self.sort();
        while self.at() == Token::Star {
            self.require_individuals(factor);
            self.bump();
            let next = self.sort();
            self.require_individuals(next);
            factor = Type::Tuple;
        }
        factor
    }

    fn require_individuals(&mut self, argument: Type) {
        if matches!(argument, Type::Function | Type::Predicate) {
            self.unsupported("an argument of a type other than `$i`");
        }
    }

    fn sort(&mut self) -> Type {
        let mut found = Type::Individual;
        match (self.at(), self.spelling(self.current)) {
            (Token::Open, _) => {
                self.bump();
                self.nested(|parser| found = parser.mapping());
                self.expect(Token::Close, "`)`");
            }
            (Token::Dollar, "$i") => self.constant(Kind::Sort),
            (Token::Dollar, "$o") => {
                self.constant(Kind::Sort);
                found = Type::Predicate;
            }
            (Token::Dollar, "$tType") => self.unsupported("a new sort"),
            (Token::Dollar | Token::Name | Token::Quoted, name) => {
                self.unsupported(&format!("the sort {}", code(name)))
            }
            (Token::Bang, _) => self.unsupported("a polymorphic type"),
            (Token::OpenSquare, _) => self.unsupported("a tuple"),
            _ => self.expected("a type"),
        }
        found
    }

    /// What `@` joins: a name, or a term in brackets.
    pub(super) fn operand(&mut self) {
        if !self.eat(Token::Open) {
            return self.plain_term();
        }
        self.nested(Self::tptp_term);
        if is_binary(self.at()) || matches!(self.at(), Token::Equal | Token::NotEqual) {
            self.unsupported(FORMULA_AS_TERM);
        }
        self.expect(Token::Close, "`)`");
    }

    /// `@ a @ b`.
    pub(super) fn operands(&mut self) {
        while self.eat(Token::At) {
            self.nested(Self::operand);
        }
    }

    /// Gives the term that was just read the further arguments that follow.
    pub(super) fn apply(&mut self) {
        if self.at() != Token::At {
            return;
        }
        let Some(head) = self.nodes.pop_if(|head| matches!(head.kind, Kind::Function | Kind::Variable)) else {
            return self.expected("`)`");
        };
        let mark = Mark { first_node: self.nodes.len() as u32 + 1 - head.size, start: head.start as usize };
        self.operands();
        self.close_named(mark, head.kind, head.name_length.into());
    }

    /// In `(f @ a) = b` and `(p @ a) @ b`, what was read as an atom in brackets turns out to be a term.
    pub(super) fn after_group(&mut self, mark: Mark) {
        if self.form == TptpForm::Untyped || !matches!(self.at(), Token::Equal | Token::NotEqual | Token::At) {
            return;
        }
        let inner = self.nodes.iter().rposition(|node| node.kind != Kind::Group);
        let Some(inner) = inner.filter(|&inner| self.nodes[inner].kind == Kind::Atom) else {
            return self.unsupported(FORMULA_AS_TERM);
        };
        self.nodes.truncate(inner + 1);
        let is_variable = self.text.as_bytes()[self.nodes[inner].start as usize].is_ascii_uppercase();
        self.nodes[inner].kind = if is_variable { Kind::Variable } else { Kind::Function };
        self.apply();
        self.after_term(mark, Self::tptp_term);
    }

    /// After `!` or `?`, refuses `!!`, `??`, `!>` and `?*`.
    pub(super) fn refuse_other_binders(&mut self) {
        if self.form != TptpForm::Untyped
            && matches!(self.at(), Token::Bang | Token::Question | Token::CloseAngle | Token::Star)
        {
            self.unsupported("this quantifier");
        }
    }

    /// Where no formula starts, refuses what TFF or THF would take for one.
    pub(super) fn refuse_higher_order_formula(&mut self) {
        let (token, last) = (self.at(), self.previous.token);
        let is_bare = last == Token::Open && (is_binary(token) || matches!(token, Token::Equal | Token::NotEqual));
        match token {
            _ if self.form == TptpForm::Untyped => {}
            Token::Caret => self.unsupported("a λ-term"),
            Token::At => self.unsupported("a choice or description operator"),
            Token::Unknown if self.spelling(self.current) == "{" => self.unsupported("a non-classical connective"),
            _ if self.form == TptpForm::Thf && (is_bare || (last, token) == (Token::Not, Token::Close)) => {
                self.unsupported("a connective as a term");
            }
            _ => {}
        }
    }

    /// Likewise for a term.
    pub(super) fn refuse_higher_order_term(&mut self) {
        match self.at() {
            _ if self.form == TptpForm::Untyped => {}
            Token::Not | Token::Bang | Token::Question | Token::Open => self.unsupported(FORMULA_AS_TERM),
            Token::OpenSquare => self.unsupported("a tuple"),
            _ => self.refuse_higher_order_formula(),
        }
    }
}

const FORMULA_AS_TERM: &str = "a formula as a term";
