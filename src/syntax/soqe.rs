//! The grammar of .soqe.

use super::lexer::Mode;
use super::names::{is_capital_variable, lambda_variable};
use super::parser::{Mark, Parser};
use super::{Kind, MAX_NAME, MAX_VARIABLES, Span, SpanDiagnostic, StatementKind, Token, is_variable_name};

impl Parser<'_> {
    /// The kind of statement that the current token starts as a keyword.
    pub(super) fn keyword(&mut self) -> Option<StatementKind> {
        let is_word = self.current.token == Token::Name && !self.following().starts_with('(');
        let kind = StatementKind::of_keyword(self.spelling(self.current)).filter(|_| is_word)?;
        (!kind.is_soft() || self.starts_no_atom()).then_some(kind)
    }

    /// Whether what follows the current name keeps it from being the start of a formula.
    fn starts_no_atom(&mut self) -> bool {
        use Token::*;
        let next = self.peek();
        match next.token {
            _ if next.mode != self.current.mode => false,
            Name | Quoted | String | Not | Bang | Forall | Exists | True | False => true,
            Open => !self.arguments_follow(),
            _ => false,
        }
    }

    /// Whether the brackets after the current token hold nothing but terms, and no word comes after them.
    fn arguments_follow(&mut self) -> bool {
        use Token::*;
        let (mut last, mut depth) = (Name, 0_usize);
        let after = self.look_for(|next| {
            let goes_on = match (last, next.token) {
                (Close, _) if depth == 0 => false,
                (Open | Comma, Name | Quoted | String) | (Name | Quoted, Open) => true,
                (Name | Quoted | String | Close, Comma | Close) => true,
                _ => false,
            };
            if goes_on {
                last = next.token;
                depth = depth + usize::from(last == Open) - usize::from(last == Close);
            }
            !goes_on
        });
        depth == 0 && after.token != Name
    }

    /// A statement without its full stop.
    pub(super) fn soqe_statement(&mut self) -> StatementKind {
        use StatementKind::*;
        let may_be_label =
            self.at_name() && !self.following().starts_with('(') && !matches!(self.word(), "forall" | "exists");
        if may_be_label && self.peek().token == Token::Colon {
            self.label();
        } else if let Some(kind) = self.keyword() {
            self.bump();
            self.in_modal = kind == Modal;
            match kind {
                Problem => self.leaf(Kind::Label, "the problem's name"),
                Eliminate => self.separated(Self::eliminated),
                Keep | Solve => self.declared(Kind::Declared),
                Nominal => self.separated(Self::nominal),
                Distinct => self.separated(Self::term),
                Sufficient | Necessary => self.question(),
                Witness | Let | Least | Greatest => self.equations(),
                Circumscribe => self.circumscription(),
                Include => self.path(),
                Set => self.setting(),
                _ => self.formula(),
            }
            return kind;
        }
        self.formula();
        Formula
    }

    fn label(&mut self) {
        self.leaf(Kind::Label, "a label");
        if self.following().starts_with('-') {
            self.prolog_rule();
        }
        self.eat(Token::Colon);
    }

    fn declared(&mut self, kind: Kind) {
        self.separated(|parser| parser.listed(kind));
    }

    /// `X` or `X/2`.
    fn listed(&mut self, kind: Kind) {
        if !self.at_name() || self.at_next_statement() {
            return self.missing("a predicate's name");
        }
        self.named(kind, |parser| {
            if parser.eat(Token::Slash) {
                match parser.word().parse::<usize>() {
                    Ok(0..=MAX_VARIABLES) => parser.leaf(Kind::Value, ""),
                    _ => parser.expected(&format!("an arity from 0 to {MAX_VARIABLES}")),
                }
            }
        });
    }

    /// A predicate, or one of its atoms.
    fn eliminated(&mut self) {
        let next = self.peek();
        if !self.at_name() || next.token != Token::Open || next.starts_line {
            return self.listed(Kind::Declared);
        }
        self.application(Self::term);
        self.nodes
            .last_mut()
            .filter(|node| node.kind == Kind::Function)
            .into_iter()
            .for_each(|node| node.kind = Kind::Atom);
    }

    fn nominal(&mut self) {
        if self.at_next_statement() { self.missing("a letter") } else { self.leaf(Kind::Nominal, "a letter") }
    }

    fn question(&mut self) {
        self.formula();
        if self.word() == "over" {
            self.bump();
            self.declared(Kind::Declared);
        }
    }

    fn circumscription(&mut self) {
        loop {
            if self.at() == Token::Not {
                self.constant(Kind::Maximised);
            }
            self.listed(Kind::Declared);
            if self.at() == Token::CloseAngle {
                self.constant(Kind::Priority);
            } else if !self.eat(Token::Comma) {
                break;
            }
        }
        if self.word() == "vary" {
            self.bump();
            self.declared(Kind::Varied);
        }
    }

    fn path(&mut self) {
        if matches!(self.at(), Token::String | Token::Quoted) {
            self.named(Kind::Path, |_| {});
        } else {
            self.missing("a path in double quotes");
        }
    }

    fn setting(&mut self) {
        self.joined(Kind::Setting, "a setting's name", |next| matches!(next, [b'-', b'a'..=b'z', ..]));
        if self.eat(Token::Equal) {
            self.joined(Kind::Value, "a value", |next| matches!(next, [b'.', b'0'..=b'9', ..]));
        }
    }

    /// A name of one word, or of two with a sign between them: `time-limit`, `0.5`.
    fn joined(&mut self, kind: Kind, what: &str, goes_on: fn(&[u8]) -> bool) {
        if self.at() != Token::Name || !goes_on(self.following().as_bytes()) {
            return self.leaf(kind, what);
        }
        let mark = self.mark();
        (0..3).for_each(|_| self.bump());
        match self.previous.span.end - mark.start {
            length @ ..=MAX_NAME => self.close_named(mark, kind, length),
            _ => self.missing(what),
        }
    }

    fn equations(&mut self) {
        loop {
            let mark = self.mark();
            if self.at_name() {
                self.named(Kind::Defined, Self::parameters);
            } else {
                self.missing("a predicate's name");
            }
            if self.previous.token != Token::Dot {
                self.define_sign();
            }
            self.formula();
            self.close(mark, Kind::Equation);
            if !self.eat(Token::Semicolon) {
                return;
            }
        }
    }

    /// `(u, v)`, or `:= λu v.` as the paper writes a predicate.
    fn parameters(&mut self) {
        if self.eat(Token::Open) {
            self.separated(|parser| parser.leaf(Kind::Binder, "a variable"));
            return self.expect(Token::Close, "`,` or `)`");
        }
        if !matches!(self.at(), Token::Define | Token::Equal) {
            return;
        }
        let next = self.peek();
        if next.mode == self.mode && lambda_variable(self.spelling(next)).is_some() {
            self.define_sign();
            self.current.span.start += 'λ'.len_utf8();
            while self.at() == Token::Name {
                self.leaf(Kind::Binder, "");
                self.eat(Token::Comma);
            }
            self.expect(Token::Dot, "`.` after the variables");
        }
    }

    fn define_sign(&mut self) {
        if matches!(self.at(), Token::Equal | Token::Iff) {
            let error = SpanDiagnostic::error("syntax", self.current.span, "a definition is written with `:=`");
            self.report(Some(error.with_replacement(":=")));
            self.bump();
        } else {
            self.expect(Token::Define, "`:=`");
        }
    }

    fn formula(&mut self) {
        let mark = self.mark();
        self.implication();
        if self.eat_connective(Token::Iff) {
            self.nested(Self::formula);
            self.close(mark, Kind::Iff);
        }
    }

    fn implication(&mut self) {
        let mark = self.mark();
        self.conjunction();
        self.chain(mark, Token::Or, Kind::Or, Self::conjunction);
        if self.eat_connective(Token::Implies) {
            self.nested(Self::implication);
            self.close(mark, Kind::Implies);
        }
    }

    fn conjunction(&mut self) {
        let mark = self.mark();
        self.unary();
        self.chain(mark, Token::And, Kind::And, Self::unary);
    }

    fn unary(&mut self) {
        let mark = self.mark();
        match (self.at(), self.word()) {
            (token @ (Token::Not | Token::Bang), _) => {
                self.eat_connective(token);
                self.nested(Self::unary);
                self.close(mark, Kind::Not);
            }
            (Token::Open, _) => self.group(Self::formula),
            (Token::True, _) | (_, "true") => self.constant(Kind::True),
            (Token::False, _) | (_, "false") => self.constant(Kind::False),
            (Token::Forall, _) | (_, "forall") => self.quantified(mark, Kind::Forall),
            (Token::Exists, _) | (_, "exists") => self.quantified(mark, Kind::Exists),
            (Token::Box | Token::OpenSquare, _) if self.in_modal => self.modality(mark, Kind::Box),
            (Token::Diamond | Token::OpenAngle, _) if self.in_modal => self.modality(mark, Kind::Diamond),
            _ if !self.at_term() || self.at_next_statement() => self.missing("a formula"),
            _ if self.in_modal => self.leaf(Kind::Letter, "a letter"),
            _ => self.atom_or_equation(Self::term),
        }
    }

    fn quantified(&mut self, mark: Mark, kind: Kind) {
        self.bump();
        loop {
            let bound = self.word();
            self.leaf(Kind::Binder, "a variable or a predicate's name");
            if !self.eat(Token::Comma) && !self.comma_is_missing(bound) {
                break;
            }
        }
        let reaches_far = self.eat(Token::Colon) || self.eat(Token::Dot);
        self.nested(if reaches_far { Self::formula } else { Self::unary });
        self.close(mark, kind);
    }

    /// Reports `∀u v. …`, which would otherwise read as the statement `∀u v.` with a proposition `v`.
    fn comma_is_missing(&mut self, bound: &str) -> bool {
        let word = self.word();
        if word.is_empty() || word == bound {
            return false;
        }
        let is_missing = match self.peek().token {
            Token::Colon => !self.current.starts_line,
            Token::Dot | Token::Comma | Token::Name | Token::Forall | Token::Exists | Token::Not => {
                is_variable_name(word) || (is_capital_variable(word) && is_capital_variable(bound))
            }
            _ => false,
        };
        if is_missing {
            let error = SpanDiagnostic::error("syntax", self.current.span, "bound names need commas between them");
            self.report(Some(error.with_fix("Insert `,`", [Span::at(self.previous.span.end)], ",")));
        }
        is_missing
    }

    fn modality(&mut self, mark: Mark, kind: Kind) {
        self.bump();
        let closer = match self.previous.token {
            Token::OpenSquare => Some((Token::CloseSquare, "`]`")),
            Token::OpenAngle => Some((Token::CloseAngle, "`>`")),
            _ => None,
        };
        if let Some((token, what)) = closer {
            match self.at() {
                Token::Star => self.constant(Kind::Everywhere),
                Token::NotEqual => self.constant(Kind::Elsewhere),
                _ => {
                    if self.at_name() {
                        self.leaf(Kind::Modality, "");
                    }
                    if self.at() == Token::Caret {
                        self.constant(Kind::Converse);
                    }
                }
            }
            self.expect(token, what);
        }
        self.nested(Self::unary);
        self.close(mark, kind);
    }

    fn at_term(&self) -> bool {
        self.at_name() || (self.at() == Token::String && self.mode == Mode::Carried)
    }

    fn term(&mut self) {
        if !self.at_term() || self.at_next_statement() {
            self.missing("a term");
        } else if self.at() == Token::String {
            self.named(Kind::Distinct, |_| {});
        } else if matches!(self.following().as_bytes(), [b'.', b'0'..=b'9', ..]) && self.word().parse::<u64>().is_ok() {
            let message = "numerals are plain constants; write a decimal in quotes, as in `'1.5'`";
            self.fail(SpanDiagnostic::error("syntax", self.current.span, message));
            self.missing("");
        } else {
            self.application(Self::term);
        }
    }
}
