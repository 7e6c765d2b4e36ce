//! The formatter. It changes only the white space between tokens, so it keeps comments and meaning.
//!
//! A statement starts a line. Line breaks inside a statement stay, since they are the writer's way of showing its
//! structure. A statement with an error stays as it is.

use super::lexer::Mode;
use super::tptp::is_binary;
use super::{Document, Edit, Kind, Lexeme, Placed, Span, StatementKind, Token};

/// The formatted text.
pub fn format(document: &Document) -> String {
    let text = document.rope().to_string();
    let (mut formatted, mut done) = (String::with_capacity(text.len()), 0);
    for edit in edits(document, &text) {
        formatted.extend([&text[done..edit.span.start], &edit.text]);
        done = edit.span.end;
    }
    formatted + &text[done..]
}

/// What [`format`] changes, in order.
pub fn format_edits(document: &Document) -> Vec<Edit> {
    edits(document, &document.rope().to_string())
}

fn edits(document: &Document, text: &str) -> Vec<Edit> {
    let newline = match text.find(['\r', '\n']).map(|first| &text.as_bytes()[first..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    };
    let mut formatter = Formatter { text, newline, last: None, after_error: false, edits: Vec::new() };
    document.statements().for_each(|placed| formatter.statement(placed));
    if !formatter.after_error && !document.is_foreign() {
        formatter.put(text.len(), if formatter.last.is_some() { newline } else { "" });
    }
    formatter.edits
}

struct Formatter<'a> {
    text: &'a str,
    newline: &'static str,
    /// The last token or comment so far.
    last: Option<Lexeme>,
    /// A broken statement finds its end by the layout after it, so that stays too.
    after_error: bool,
    edits: Vec<Edit>,
}

impl<'a> Formatter<'a> {
    fn gap(&self, end: usize) -> Span {
        Span::new(self.last.map_or(0, |last| last.span.end), end)
    }

    /// Makes `space` the white space that ends at `end`.
    fn put(&mut self, end: usize, space: &str) {
        let span = self.gap(end);
        if self.text[span.range()] != *space {
            self.edits.push(Edit { span, text: space.to_owned() });
        }
    }

    fn statement(&mut self, placed: Placed<'_>) {
        if placed.has_errors() {
            (self.last, self.after_error) = (placed.tokens().last(), true);
            return;
        }
        let mut layout = Layout::new(placed);
        for mut lexeme in placed.tokens() {
            if matches!(lexeme.token, Token::Comment | Token::ForeignComment) {
                lexeme.span.end = lexeme.span.start + self.text[lexeme.span.range()].trim_end().len();
            }
            if !self.after_error {
                let space = self.space_before(lexeme, &layout);
                self.put(lexeme.span.start, &space);
            }
            self.after_error &= lexeme.token.is_comment();
            layout.advance(lexeme);
            self.last = Some(lexeme);
        }
    }

    fn space_before(&self, next: Lexeme, layout: &Layout<'_>) -> String {
        let Some(last) = self.last else { return String::new() };
        let gap = &self.text[self.gap(next.span.start).range()];
        let breaks = gap.matches(['\r', '\n']).count() - gap.matches("\r\n").count();
        let indent = || &gap[gap.rfind(['\r', '\n']).map_or(0, |end| end + 1)..];
        let is_inside = next.span.start > layout.placed.span().start && layout.placed.kind() != StatementKind::Blank;
        if breaks > 0 {
            let indent = match indent() {
                _ if !is_inside || next.token == Token::Directive => "",
                "" if !next.token.is_comment() => "    ",
                own => own,
            };
            return self.newline.repeat(if is_inside { 1 } else { breaks.min(2) }) + indent;
        }
        if next.token.is_comment() || last.token.is_comment() {
            // Comments at the ends of lines may be aligned.
            let is_aligned = next.token == Token::Comment && !gap.is_empty() && gap.bytes().all(|byte| byte == b' ');
            return if is_aligned { gap } else { " " }.to_owned();
        }
        match next.mode {
            Mode::Soqe | Mode::Tptp if !is_inside => self.newline,
            Mode::Carried if !is_inside => " ",
            Mode::Tptp if next.token != Token::Open && layout.attached.last() == Some(&next.span.start) => "",
            Mode::Tptp if tptp_space(last.token, next.token, layout, gap) => " ",
            Mode::Soqe | Mode::Carried if layout.soqe_space(last, next) => " ",
            _ => "",
        }
        .to_owned()
    }
}

/// TPTP is spaced as its library is, and annotations and the padding inside brackets stay as they are.
fn tptp_space(last: Token, next: Token, layout: &Layout<'_>, gap: &str) -> bool {
    let is_spaced =
        |token| is_binary(token) || matches!(token, Token::Equal | Token::NotEqual | Token::Colon | Token::At);
    if (last, next) == (Token::Name, Token::Colon) && layout.in_formula {
        return false;
    }
    let is_prefix = matches!(last, Token::Not | Token::Bang | Token::Question);
    if layout.in_formula && (is_spaced(last) || is_spaced(next) || is_prefix) {
        return true;
    }
    !gap.is_empty() && !matches!(next, Token::Comma | Token::Dot)
}

/// What the tree says about the tokens of one statement.
struct Layout<'a> {
    placed: Placed<'a>,
    /// The starts of the tokens that are part of a name begun before them, or that open arguments. Descending.
    attached: Vec<usize>,
    formula: Span,
    /// The last token was not the formula's last, nor outside it.
    in_formula: bool,
}

impl<'a> Layout<'a> {
    fn new(placed: Placed<'a>) -> Self {
        let mut attached = Vec::new();
        for node in placed.nodes().filter(|node| node.kind().is_named()) {
            let (name, whole) = (node.name_span(), node.span());
            if matches!(node.kind(), Kind::Setting | Kind::Value | Kind::Distinct) {
                attached.extend(name.start + 1..name.end);
            }
            let rest = placed.text(Span::new(name.end, whole.end)).trim_start_matches(|c: char| !c.is_ascii_graphic());
            if rest.starts_with('(') {
                attached.push(whole.end - rest.len());
            }
        }
        attached.sort_unstable_by(|a, b| b.cmp(a));
        Layout {
            placed,
            attached,
            formula: placed.formula().map_or(Span::at(0), |node| node.span()),
            in_formula: false,
        }
    }

    fn advance(&mut self, past: Lexeme) {
        while self.attached.pop_if(|start| *start < past.span.end).is_some() {}
        self.in_formula = self.formula.start < past.span.end && past.span.end < self.formula.end;
    }

    fn soqe_space(&self, last: Lexeme, next: Lexeme) -> bool {
        use Token::*;
        let is_first = last.span.start == self.placed.span().start;
        if is_first && self.placed.kind().keyword().is_some() {
            return true;
        }
        if self.placed.kind() == StatementKind::Circumscribe && [last.token, next.token].contains(&CloseAngle) {
            return true;
        }
        let is_prefix = matches!(last.token, Not | Bang | Forall | Exists | Box | Diamond | CloseSquare | CloseAngle);
        let is_opener = matches!(last.token, Open | OpenSquare | OpenAngle | Slash);
        let is_closer =
            matches!(next.token, Close | CloseSquare | CloseAngle | Comma | Dot | Colon | Semicolon | Slash | Caret);
        !(is_prefix || is_opener || is_closer || self.attached.last() == Some(&next.span.start))
    }
}
