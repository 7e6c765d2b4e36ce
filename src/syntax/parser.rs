//! What the grammars of both languages share: the token cursor, and building nodes.
//!
//! A statement gets one syntax error. After it the grammar sees the end of input and unwinds, which closes the nodes
//! that were begun; then [`Parser::finish`] skips to where the next statement starts.

use super::lexer::{Mode, Scanner};
use super::tree::{NONE, Raw, VERBATIM, to_preorder};
use super::{
    HIGHER_ORDER_USE, Kind, Lexeme, MAX_DEPTH, MAX_NAME, Span, SpanDiagnostic, Statement, StatementKind, Token, lints,
    scope,
};

/// More messages about one statement would tell nothing new.
const MOST_DIAGNOSTICS: usize = 100;

/// Buffers that are reused from statement to statement.
#[derive(Default)]
pub(super) struct Scratch {
    nodes: Vec<Raw>,
    ancestors: Vec<(u32, u32)>,
}

/// Parses the first statement of a text that is not empty. Also gives the end of the last token that it looked at.
pub(super) fn parse_statement(text: &str, mode: Mode, scratch: &mut Scratch) -> (Statement, usize) {
    scratch.nodes.clear();
    let mut parser = Parser::new(text, mode, &mut scratch.nodes);
    let root = parser.mark();
    let kind = match parser.mode {
        _ if parser.current.token == Token::End => StatementKind::Blank,
        Mode::Tptp => parser.tptp_statement(),
        Mode::Soqe | Mode::Carried => parser.soqe_statement(),
    };
    if kind == StatementKind::Blank {
        parser.previous = parser.current;
    } else {
        parser.finish();
    }
    parser.close(root, Kind::Statement);

    let Parser { previous, reach, failed, mut diagnostics, foreign_comments, form, .. } = parser;
    let text = &text[..previous.span.end];
    let mut nodes = to_preorder(&scratch.nodes, &mut scratch.ancestors);
    let scope_error = scope::resolve(text, &mut nodes, previous.mode == Mode::Tptp);
    // With types, a name that is used against its binder is most likely used at a higher order.
    let refusal = |error: SpanDiagnostic| match (form, error.code) {
        (TptpForm::Tff | TptpForm::Thf, "kind" | "arity") => SpanDiagnostic::unsupported(error.span, HIGHER_ORDER_USE),
        _ => error,
    };
    diagnostics.extend(scope_error.filter(|_| !failed).map(refusal));
    let foreign_comments = foreign_comments.into_iter().filter(|marker| marker.start < text.len());
    diagnostics.extend(foreign_comments.map(lints::foreign_comment));

    let mut statement =
        Statement { kind, text: text.into(), nodes, diagnostics: Box::default(), modes: [mode, previous.mode] };
    lints::lint(&statement, &mut diagnostics);
    diagnostics.sort_by_key(|diagnostic| diagnostic.severity);
    diagnostics.truncate(MOST_DIAGNOSTICS);
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    statement.diagnostics = diagnostics.into();
    (statement, reach)
}

/// The part of TPTP that a statement is written in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum TptpForm {
    /// CNF or FOF; and .soqe.
    Untyped,
    Tff,
    Thf,
}

/// Where a node begins.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub first_node: u32,
    pub start: usize,
}

pub(super) struct Parser<'a> {
    pub text: &'a str,
    scanner: Scanner<'a>,
    /// The statement's first token.
    pub first: Lexeme,
    pub current: Lexeme,
    /// The last token that belongs to the statement.
    pub previous: Lexeme,
    /// That of the statement's first token. A token of another mode is not part of it.
    pub mode: Mode,
    reach: usize,
    /// In postorder.
    pub nodes: &'a mut Vec<Raw>,
    diagnostics: Vec<SpanDiagnostic>,
    foreign_comments: Vec<Span>,
    pub failed: bool,
    depth: usize,
    pub in_modal: bool,
    pub form: TptpForm,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, mode: Mode, nodes: &'a mut Vec<Raw>) -> Self {
        let nothing = Lexeme { token: Token::End, span: Span::at(0), starts_line: false, mode };
        let mut parser = Parser {
            text,
            scanner: Scanner::new(text, mode),
            first: nothing,
            current: nothing,
            previous: nothing,
            mode,
            reach: 0,
            nodes,
            diagnostics: Vec::new(),
            foreign_comments: Vec::new(),
            failed: false,
            depth: 0,
            in_modal: false,
            form: TptpForm::Untyped,
        };
        parser.bump();
        (parser.first, parser.mode) = (parser.current, parser.current.mode);
        parser
    }

    /// The current token, or `End` where the statement cannot go on.
    #[inline]
    pub fn at(&self) -> Token {
        if self.failed || self.current.mode != self.mode { Token::End } else { self.current.token }
    }

    pub fn spelling(&self, lexeme: Lexeme) -> &'a str {
        &self.text[lexeme.span.range()]
    }

    /// The current token's text, if it is an unquoted name.
    pub fn word(&self) -> &'a str {
        if self.at() == Token::Name { self.spelling(self.current) } else { "" }
    }

    /// The text right after the current token. A caller looks at no more than a byte or two of it.
    pub fn following(&self) -> &'a str {
        &self.text[self.current.span.end..]
    }

    pub fn bump(&mut self) {
        self.previous = self.current;
        let mut starts_line = false;
        self.current = loop {
            let Some(lexeme) = self.scanner.next() else { break self.scanner.end() };
            starts_line |= lexeme.starts_line;
            if !lexeme.token.is_comment() {
                break Lexeme { starts_line, ..lexeme };
            }
            if lexeme.token == Token::ForeignComment && self.foreign_comments.len() < MOST_DIAGNOSTICS {
                let marker = if self.spelling(lexeme).starts_with('#') { 1 } else { 2 };
                self.foreign_comments.push(Span::new(lexeme.span.start, lexeme.span.start + marker));
            }
        };
        self.reach = self.reach.max(self.current.span.end);
    }

    /// The token after the current one.
    pub fn peek(&mut self) -> Lexeme {
        self.look_for(|_| true)
    }

    /// The first token after the current one that passes the test.
    pub fn look_for(&mut self, mut test: impl FnMut(Lexeme) -> bool) -> Lexeme {
        let mut scanner = self.scanner.clone();
        let next = scanner.find(|&lexeme| !lexeme.token.is_comment() && test(lexeme)).unwrap_or_else(|| scanner.end());
        self.reach = self.reach.max(next.span.end);
        next
    }

    #[inline]
    pub fn eat(&mut self, token: Token) -> bool {
        let found = self.at() == token;
        if found {
            self.bump();
        }
        found
    }

    /// Takes a connective, with a warning if its spelling is another tool's.
    #[inline]
    pub fn eat_connective(&mut self, token: Token) -> bool {
        let found = self.eat(token);
        if found {
            self.report(lints::foreign_connective(self.previous, self.spelling(self.previous)));
        }
        found
    }

    pub fn expect(&mut self, token: Token, what: &str) {
        if !self.eat(token) {
            self.expected(what);
        }
    }

    /// Records a finding after which the parse can go on.
    #[inline]
    pub fn report(&mut self, diagnostic: Option<SpanDiagnostic>) {
        if let Some(diagnostic) = diagnostic
            && (diagnostic.is_error() || self.diagnostics.len() < MOST_DIAGNOSTICS)
        {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Records the statement's syntax error, unless it has one.
    #[cold]
    pub fn fail(&mut self, diagnostic: SpanDiagnostic) {
        if !std::mem::replace(&mut self.failed, true) {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Parses one level further down, within the limit.
    #[inline]
    pub fn nested(&mut self, parse: impl FnOnce(&mut Self)) {
        if self.depth == MAX_DEPTH {
            return self.too_deep();
        }
        self.depth += 1;
        parse(self);
        self.depth -= 1;
    }

    #[cold]
    fn too_deep(&mut self) {
        let message = format!("this is nested deeper than the limit of {MAX_DEPTH} levels");
        self.fail(SpanDiagnostic::error("limit", self.previous.span, message));
        self.missing("");
    }

    /// One or more items with commas between them.
    #[inline]
    pub fn separated(&mut self, mut item: impl FnMut(&mut Self)) {
        item(self);
        while self.eat(Token::Comma) {
            item(self);
        }
    }

    pub fn mark(&self) -> Mark {
        Mark { first_node: self.nodes.len() as u32, start: self.current.span.start }
    }

    /// Makes a node of all that was parsed since `mark`.
    #[inline]
    pub fn close(&mut self, mark: Mark, kind: Kind) {
        self.close_named(mark, kind, 0);
    }

    /// Likewise, for a node that starts with a name of this length.
    #[inline]
    pub fn close_named(&mut self, mark: Mark, kind: Kind, name_length: usize) {
        let end = self.previous.span.end;
        let start = mark.start.min(end);
        let name = &self.text.as_bytes()[start..start + name_length];
        let is_verbatim = !matches!(name.first(), Some(b'\'' | b'"')) && name.is_ascii() && kind != Kind::Distinct;
        self.nodes.push(Raw {
            kind,
            flags: if is_verbatim { VERBATIM } else { 0 },
            name_length: name_length as u16,
            start: start as u32,
            end: end as u32,
            size: self.nodes.len() as u32 - mark.first_node + 1,
            parent: NONE,
            binder: NONE,
        });
    }

    /// Reports that `what` should come here, and leaves a node in its place.
    #[cold]
    pub fn missing(&mut self, what: &str) {
        self.expected(what);
        self.close(self.mark(), Kind::Missing);
    }

    /// A node that starts with the current token as its name. `rest` parses its children.
    #[inline]
    pub fn named(&mut self, kind: Kind, rest: impl FnOnce(&mut Self)) {
        let (mark, length) = (self.mark(), self.current.span.range().len());
        if (length > MAX_NAME || self.current.token != Token::Name) && self.refuses_name() {
            return self.missing("");
        }
        self.bump();
        rest(self);
        self.close_named(mark, kind, length);
    }

    /// Fails if the current token cannot be a name.
    fn refuses_name(&mut self) -> bool {
        let (span, spelling) = (self.current.span, self.spelling(self.current));
        if spelling.len() > MAX_NAME {
            self.fail(SpanDiagnostic::error(
                "limit",
                span,
                format!("this name is longer than the limit of {MAX_NAME} bytes"),
            ));
        } else if spelling == "''" {
            self.fail(SpanDiagnostic::error("syntax", span, "a name cannot be empty"));
        } else if let Some(control) = spelling.chars().find(|character| character.is_control()) {
            // Names are printed in answers, where such a character could steer a terminal.
            let message = format!("a name cannot hold the control character U+{:04X}", control as u32);
            self.fail(SpanDiagnostic::error("syntax", span, message));
        }
        self.failed
    }

    pub fn at_name(&self) -> bool {
        matches!(self.at(), Token::Name | Token::Quoted)
    }

    /// A name without children, described as `what` if it is missing.
    pub fn leaf(&mut self, kind: Kind, what: &str) {
        if self.at_name() { self.named(kind, |_| {}) } else { self.missing(what) }
    }

    /// A name, and its arguments if brackets follow.
    #[inline]
    pub fn application(&mut self, term: fn(&mut Self)) {
        self.named(Kind::Function, |parser| {
            if parser.eat(Token::Open) {
                parser.nested(|parser| parser.separated(term));
                parser.expect(Token::Close, "`,` or `)`");
            }
        });
    }

    /// An equation, or else a term that turns out to be an atom.
    pub fn atom_or_equation(&mut self, term: fn(&mut Self)) {
        let mark = self.mark();
        term(self);
        self.after_term(mark, term);
    }

    /// Likewise, after the first term.
    pub fn after_term(&mut self, mark: Mark, term: fn(&mut Self)) {
        for (token, kind) in [(Token::Equal, Kind::Equal), (Token::NotEqual, Kind::NotEqual)] {
            if self.eat_connective(token) {
                term(self);
                return self.close(mark, kind);
            }
        }
        match self.nodes.last_mut() {
            Some(node) if node.kind == Kind::Function => node.kind = Kind::Atom,
            Some(node) if node.kind == Kind::Variable && self.form != TptpForm::Untyped => node.kind = Kind::Atom,
            _ => self.expected("`=` or `!=` after this term"),
        }
    }

    /// A formula in brackets.
    pub fn group(&mut self, formula: fn(&mut Self)) {
        let mark = self.mark();
        self.bump();
        self.nested(formula);
        self.expect(Token::Close, "`)`");
        self.close(mark, Kind::Group);
    }

    /// A node of one token.
    pub fn constant(&mut self, kind: Kind) {
        let mark = self.mark();
        self.bump();
        self.close(mark, kind);
    }

    /// The rest of a flat chain of `&` or `|`, whose first operand began at `mark`.
    #[inline]
    pub fn chain(&mut self, mark: Mark, token: Token, kind: Kind, operand: fn(&mut Self)) {
        if self.at() == token {
            while self.eat_connective(token) {
                operand(self);
            }
            self.close(mark, kind);
        }
    }
}
