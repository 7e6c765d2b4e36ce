//! What was expected at a syntax error, and where the next statement starts after one.

use super::kinds::STARTERS;
use super::lexer::Mode;
use super::parser::{Parser, TptpForm};
use super::{Kind, MAX_NAME, Span, SpanDiagnostic, StatementKind, Token, code};

impl Parser<'_> {
    /// Takes the full stop, or finds the statement's end without one.
    pub(super) fn finish(&mut self) {
        if self.at() == Token::Dot {
            self.previous = self.current;
        } else if !self.failed && (self.at() == Token::End || (self.current.starts_line && self.can_start())) {
            let error =
                SpanDiagnostic::error("missing-full-stop", self.previous.span, "this statement needs a full stop");
            self.fail(error.with_fix("Insert `.`", [Span::at(self.previous.span.end)], "."));
        } else {
            self.expected("`.`");
            self.skip_rest();
        }
    }

    fn has_begun(&self) -> bool {
        self.previous.span.end > 0
    }

    /// Whether a statement can start with the current token.
    fn can_start(&self) -> bool {
        use Token::*;
        let is_connective = self.current.token == Name && self.foreign_word(self.spelling(self.current)).is_some();
        matches!(self.current.token, Name | Quoted | Not | Bang | Open | Forall | Exists | True | False)
            && !is_connective
    }

    /// Whether a line starts here with words that can only be the start of another statement.
    #[inline]
    pub(super) fn at_next_statement(&mut self) -> bool {
        if !self.current.starts_line || !self.has_begun() {
            false
        } else if self.mode == Mode::Tptp {
            let word = self.spelling(self.current);
            let is_starter = if self.failed {
                STARTERS.contains(&word)
            } else {
                matches!(word, "fof" | "cnf") || self.form != TptpForm::Untyped && matches!(word, "tff" | "thf")
            };
            is_starter && self.following().starts_with('(') && (self.failed || self.in_first_column())
        } else {
            StatementKind::of_keyword(self.spelling(self.current)).is_some() && {
                let next = self.peek();
                matches!(next.token, Token::Name | Token::Quoted | Token::String)
                    && !next.starts_line
                    && !matches!(self.spelling(next), "vary" | "over")
                    && self.keyword().is_some()
            }
        }
    }

    /// Whether a formula starts in the first column after something that could end one.
    fn at_next_formula(&self) -> bool {
        use Token::*;
        self.mode == Mode::Soqe
            && (matches!(self.previous.token, Name | Quoted | Close | Dot | UnclosedQuote | True | False)
                || self.previous.token.is_alien())
            && self.can_start()
            && self.in_first_column()
    }

    fn in_first_column(&self) -> bool {
        self.text[..self.current.span.start].ends_with(['\n', '\r'])
    }

    /// Skips through the next full stop, or up to the next statement. Takes at least one token.
    fn skip_rest(&mut self) {
        let mut in_binders = false;
        loop {
            let is_outside = self.current.token == Token::End || self.current.mode != self.mode;
            if self.has_begun() && (is_outside || self.at_next_statement() || self.at_next_formula()) {
                return;
            }
            let (mark, token, spelling) = (self.mark(), self.current.token, self.spelling(self.current));
            let is_inner = in_binders || self.following().starts_with(|next: char| next.is_ascii_alphanumeric());
            if token == Token::Dot && !is_inner {
                self.previous = self.current;
                return;
            }
            in_binders = matches!(spelling, "∀" | "∃" | "forall" | "exists")
                || (in_binders && matches!(token, Token::Name | Token::Comma));
            self.bump();
            if matches!(token, Token::Name | Token::Quoted) && spelling.len() <= MAX_NAME {
                self.close_named(mark, Kind::Stray, spelling.len());
            }
        }
    }

    /// Fails because `what` should come here.
    #[cold]
    pub(super) fn expected(&mut self, what: &str) {
        if self.failed {
            return;
        }
        let is_over = self.at() == Token::End
            || self.at_next_statement()
            || (self.has_begun() && self.current.starts_line && self.can_start());
        let error = if is_over {
            let after = code(self.spelling(self.previous));
            self.closing(
                SpanDiagnostic::error("syntax", self.previous.span, format!("expected {what} after {after}")),
                what,
            )
        } else {
            self.bad_token().or_else(|| self.habit(what)).unwrap_or_else(|| {
                let message = format!("expected {what}, found {}", code(self.spelling(self.current)));
                let error = SpanDiagnostic::error("syntax", self.current.span, message);
                if self.at() == Token::Dot { self.closing(error, what) } else { error }
            })
        };
        self.fail(error);
    }

    /// Offers the closing bracket, if that is what is missing.
    fn closing(&self, error: SpanDiagnostic, what: &str) -> SpanDiagnostic {
        if what.ends_with("`)`") {
            error.with_fix("Insert `)`", [Span::at(self.previous.span.end)], ")")
        } else {
            error
        }
    }

    /// The error for a token that is wrong wherever it stands.
    fn bad_token(&self) -> Option<SpanDiagnostic> {
        let (span, spelling) = (self.current.span, self.spelling(self.current));
        let error =
            |length, message| SpanDiagnostic::error("syntax", Span::new(span.start, span.start + length), message);
        match self.current.token {
            Token::UnclosedComment => Some(error(2, "this comment is never closed with `*/`".to_owned())),
            Token::UnclosedQuote => Some(error(1, "this quote is not closed on its line".to_owned())),
            token if token.is_alien() && self.form == TptpForm::Untyped || token == Token::Unknown => {
                let character = spelling.chars().next()?;
                let hint = match character {
                    '‘' | '’' | '“' | '”' | '`' | '´' => "; quotes must be straight, as in `'a name'`",
                    '@' if self.mode == Mode::Tptp => "; application with `@` needs `thf`",
                    '{' | '}' => "; brackets are round",
                    '∈' | '∉' => "; write membership as an atom, as in `X(u)`",
                    '\\' => "; LaTeX is not read, but its Unicode signs are",
                    '\u{FFFD}' | '\0' => "; the file may have been saved in the wrong encoding",
                    _ => "",
                };
                let message = format!("unexpected character {} (U+{:04X}){hint}", code(spelling), character as u32);
                let error = error(spelling.len(), message);
                Some(match character {
                    '^' | '⋀' => error.with_replacement("&"),
                    '⋁' | '∣' => error.with_replacement("|"),
                    '–' | '—' => error.with_replacement("-"),
                    _ => error,
                })
            }
            _ => None,
        }
    }
}
