//! The grammar of TPTP's statements and connectives. A clause is read as a formula with free variables.

use super::kinds::{ASSERTED_ROLES, STARTERS};
use super::parser::{Parser, TptpForm};
use super::{Kind, MAX_NAME, Span, SpanDiagnostic, StatementKind, Token, code, numeral};

const BINARY: [(Token, Kind); 6] = [
    (Token::Implies, Kind::Implies),
    (Token::Iff, Kind::Iff),
    (Token::ImpliedBy, Kind::ImpliedBy),
    (Token::Xor, Kind::Xor),
    (Token::Nor, Kind::Nor),
    (Token::Nand, Kind::Nand),
];

pub(super) fn is_binary(token: Token) -> bool {
    matches!(token, Token::And | Token::Or) || BINARY.iter().any(|entry| entry.0 == token)
}

impl Parser<'_> {
    /// A statement without its full stop.
    pub(super) fn tptp_statement(&mut self) -> StatementKind {
        match self.word() {
            "fof" | "cnf" => return self.annotated_formula(TptpForm::Untyped),
            "tff" => return self.annotated_formula(TptpForm::Tff),
            "thf" => return self.annotated_formula(TptpForm::Thf),
            "include" => return self.tptp_include(),
            word if STARTERS.contains(&word) => self.unsupported(&word.to_uppercase()),
            _ => match self.outside_its_comment() {
                Some(error) => self.fail(error),
                None => self.expected("`fof`, `cnf`, `tff`, `thf`, `include` or `% wscan:`"),
            },
        }
        StatementKind::Unreadable
    }

    pub(super) fn unsupported(&mut self, what: &str) {
        self.fail(SpanDiagnostic::unsupported(self.current.span, what));
    }

    fn annotated_formula(&mut self, form: TptpForm) -> StatementKind {
        self.form = form;
        self.bump();
        self.expect(Token::Open, "`(`");
        self.leaf(Kind::Label, "the formula's name");
        self.expect(Token::Comma, "`,`");
        let kind = self.role();
        self.expect(Token::Comma, "`,`");
        if kind == StatementKind::Type {
            self.typing();
        } else {
            self.tptp_formula();
        }
        if self.eat(Token::Comma) {
            self.skip_annotation(Token::Close);
        }
        self.expect(Token::Close, "`)`");
        kind
    }

    fn role(&mut self) -> StatementKind {
        let kind = match self.word() {
            "conjecture" | "question" => StatementKind::Conjecture,
            word if ASSERTED_ROLES.contains(&word) => StatementKind::Formula,
            "type" if self.form != TptpForm::Untyped => StatementKind::Type,
            "logic" if self.form != TptpForm::Untyped => {
                self.unsupported("a logic specification");
                return StatementKind::Formula;
            }
            _ => {
                self.expected("a role such as `axiom` or `conjecture`");
                return StatementKind::Formula;
            }
        };
        self.bump();
        if self.eat(Token::Not) {
            self.skip_annotation(Token::Comma);
        }
        kind
    }

    /// Skips general terms, up to `last` outside all brackets.
    fn skip_annotation(&mut self, last: Token) {
        let mut depth = 0_usize;
        while depth > 0 || self.at() != last {
            match self.at() {
                Token::Open | Token::OpenSquare => depth += 1,
                Token::Close | Token::CloseSquare if depth > 0 => depth -= 1,
                Token::Dot if self.previous.token == Token::Name => {}
                Token::End | Token::Dot | Token::Close | Token::CloseSquare => return self.expected("`)`"),
                Token::UnclosedQuote | Token::UnclosedComment => return self.expected("`)`"),
                _ => {}
            }
            self.bump();
        }
    }

    fn tptp_include(&mut self) -> StatementKind {
        self.bump();
        self.expect(Token::Open, "`(`");
        if self.at() == Token::Quoted {
            self.named(Kind::Path, |_| {});
        } else {
            self.missing("a path in single quotes");
        }
        if self.eat(Token::Comma) {
            self.expect(Token::OpenSquare, "`[`");
            self.separated(|parser| parser.leaf(Kind::Label, "a formula's name"));
            self.expect(Token::CloseSquare, "`,` or `]`");
        }
        self.expect(Token::Close, "`)`");
        StatementKind::Include
    }

    fn tptp_formula(&mut self) {
        if self.at() == Token::OpenSquare {
            return self.sequent();
        }
        let mark = self.mark();
        self.unit();
        match self.at() {
            Token::And => self.chain(mark, Token::And, Kind::And, Self::unit),
            Token::Or => self.chain(mark, Token::Or, Kind::Or, Self::unit),
            token => {
                let Some(&(_, kind)) = BINARY.iter().find(|entry| entry.0 == token) else { return };
                self.eat_connective(token);
                self.unit();
                self.close(mark, kind);
            }
        }
        if is_binary(self.at()) {
            self.needs_brackets();
        }
    }

    /// `[A, B] --> [C, D]` is `(A & B) => (C | D)`.
    fn sequent(&mut self) {
        let mark = self.mark();
        self.sequent_side(Kind::And, Kind::True);
        self.expect(Token::Implies, "`-->`");
        self.sequent_side(Kind::Or, Kind::False);
        self.close(mark, Kind::Implies);
    }

    fn sequent_side(&mut self, kind: Kind, if_empty: Kind) {
        let mark = self.mark();
        self.expect(Token::OpenSquare, "`[`");
        let is_empty = self.at() == Token::CloseSquare;
        if !is_empty {
            self.separated(|parser| parser.nested(Self::tptp_formula));
        }
        self.expect(Token::CloseSquare, "`,` or `]`");
        self.close(mark, if is_empty { if_empty } else { kind });
    }

    #[cold]
    fn needs_brackets(&mut self) {
        let connective = code(self.spelling(self.current));
        let message = format!("TPTP gives its connectives no precedence; use brackets to say what {connective} joins");
        self.fail(SpanDiagnostic::error("syntax", self.current.span, message));
    }

    fn unit(&mut self) {
        let mark = self.mark();
        match self.at() {
            Token::Not if !self.at_signed_number() => {
                self.eat_connective(Token::Not);
                self.nested(Self::unit);
                self.close(mark, Kind::Not);
            }
            token @ (Token::Bang | Token::Question) => {
                self.bump();
                self.refuse_other_binders();
                self.tptp_variables();
                self.nested(Self::unit);
                self.close(mark, if token == Token::Bang { Kind::Forall } else { Kind::Exists });
            }
            Token::Open => {
                self.group(Self::tptp_formula);
                self.after_group(mark);
            }
            Token::Dollar if self.spelling(self.current) == "$distinct" => self.all_distinct(),
            Token::Dollar if self.spelling(self.current) == "$true" => self.constant(Kind::True),
            Token::Dollar if self.spelling(self.current) == "$false" => self.constant(Kind::False),
            Token::Name | Token::Quoted | Token::String | Token::Dollar if !self.at_next_statement() => {
                self.atom_or_equation(Self::tptp_term);
            }
            _ if self.at_signed_number() => self.atom_or_equation(Self::tptp_term),
            _ => {
                self.refuse_higher_order_formula();
                self.missing("a formula");
            }
        }
    }

    fn all_distinct(&mut self) {
        let mark = self.mark();
        self.bump();
        if self.at() == Token::At {
            self.operands();
        } else {
            self.expect(Token::Open, "`(`");
            self.nested(|parser| parser.separated(Self::tptp_term));
            self.expect(Token::Close, "`,` or `)`");
        }
        self.close(mark, Kind::AllDistinct);
    }

    fn tptp_variables(&mut self) {
        self.expect(Token::OpenSquare, "`[`");
        self.separated(|parser| {
            if !parser.at_tptp_variable() {
                return parser.missing("a variable, which starts with a capital");
            }
            if parser.form != TptpForm::Untyped {
                return parser.typed_variable();
            }
            parser.leaf(Kind::Binder, "");
            if parser.at() == Token::Colon && parser.peek().token != Token::Open {
                let error = SpanDiagnostic::error("syntax", parser.current.span, "a typed variable needs `tff`");
                parser.fail(error.with_fix("Make it `tff`", [parser.first.span], "tff"));
            }
        });
        self.expect(Token::CloseSquare, "`,` or `]`");
        self.expect(Token::Colon, "`:`");
    }

    fn first_byte(&self) -> u8 {
        self.text.as_bytes().get(self.current.span.start).copied().unwrap_or(0)
    }

    fn at_tptp_variable(&self) -> bool {
        self.at() == Token::Name && self.first_byte().is_ascii_uppercase()
    }

    fn at_signed_number(&self) -> bool {
        matches!(self.at(), Token::Not | Token::Unknown)
            && matches!(self.spelling(self.current), "+" | "-")
            && self.following().starts_with(|next: char| next.is_ascii_digit())
    }

    pub(super) fn tptp_term(&mut self) {
        if self.form == TptpForm::Thf {
            self.operand();
            self.apply();
        } else {
            self.plain_term();
        }
    }

    /// A term that is written as in FOF.
    pub(super) fn plain_term(&mut self) {
        match self.at() {
            Token::Name if self.at_tptp_variable() => self.named(Kind::Variable, |_| {}),
            Token::Name | Token::Quoted if !self.first_byte().is_ascii_digit() => self.application(Self::tptp_term),
            Token::String => self.named(Kind::Distinct, |_| {}),
            token if token == Token::Name || self.at_signed_number() => self.numeral(),
            _ => self.no_term(),
        }
    }

    /// A numeral may be several tokens, such as `-`, `1`, `.` and `5`.
    fn numeral(&mut self) {
        if self.form != TptpForm::Untyped {
            // Here it would be of the sort `$int`, `$rat` or `$real`.
            self.unsupported("a number in TFF or THF");
            return self.missing("");
        }
        let mark = self.mark();
        let length = numeral::length(&self.text[mark.start..]);
        while self.current.span.start < mark.start + length {
            self.bump();
        }
        let span = Span::new(mark.start, self.previous.span.end);
        let spelling = &self.text[span.range()];
        if spelling.len() == length && length <= MAX_NAME && numeral::normal_form(spelling).is_some() {
            return self.close_named(mark, Kind::Distinct, length);
        }
        let message = format!("{} is no numeral that can be read; as a name it needs single quotes", code(spelling));
        self.fail(SpanDiagnostic::error("syntax", span, message));
        self.missing("");
    }

    #[cold]
    fn no_term(&mut self) {
        if self.at() == Token::Dollar {
            self.unsupported(&code(self.spelling(self.current)));
        }
        self.refuse_higher_order_term();
        self.missing("a term");
    }
}
