//! The tokens of both languages. Spellings from other tools are tokens too, so that the parser can offer a fix.
//!
//! Whatever can be long is scanned in a callback, and no token depends on more than a few bytes after it.

use logos::{Lexer, Logos};

use super::names::continues_name;
use super::{Language, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Soqe,
    Tptp,
    /// Inside a TPTP file's `% wscan:` comment, which carries .soqe up to the end of its line.
    Carried,
}

impl Mode {
    pub(super) fn of(language: Language) -> Mode {
        if language == Language::Tptp { Mode::Tptp } else { Mode::Soqe }
    }
}

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(extras = Mode)]
pub enum Token {
    #[regex(r"[ \t\x0B\x0C\x1A]", blanks)]
    Space,
    #[regex(r"[\r\n]", blanks)]
    Newline,
    /// From `%` to the end of the line.
    #[token("%", percent)]
    Comment,
    /// From `#` or `//` to the end of the line.
    #[token("#", rest_of_line)]
    #[token("//", rest_of_line)]
    ForeignComment,
    #[token("/*", block_comment)]
    BlockComment,
    /// The `% wscan:` before carried statements.
    Directive,
    UnclosedComment,

    /// Keywords and numerals are names too.
    #[regex(r"[A-Za-z0-9_]", name)]
    #[regex(r"[^\x00-\x7F]", beyond_ascii, priority = 1)]
    Name,
    /// In single quotes.
    #[token("'", quoted)]
    Quoted,
    /// In double quotes.
    #[token("\"", quoted)]
    String,
    UnclosedQuote,
    /// TPTP's `$true` and the like.
    #[regex(r"\$\$?", name)]
    Dollar,

    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("[")]
    OpenSquare,
    #[token("]")]
    CloseSquare,
    #[regex("<|⟨")]
    OpenAngle,
    #[regex(">|⟩")]
    CloseAngle,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[token(":")]
    Colon,
    #[token(";")]
    Semicolon,
    #[token("/")]
    Slash,
    #[regex(":=|≔")]
    Define,
    #[token("^")]
    Caret,
    #[token("*")]
    Star,
    #[token("@")]
    At,

    #[regex("=|==|≃|≈")]
    Equal,
    #[regex(r"!=|~=|\\=|≠|≄|≉|[=≃≈]\u{338}|\u{338}[=≃≈]")]
    NotEqual,
    #[regex(r"~|-|\\\+|¬|−|∼|˜")]
    Not,
    #[token("!")]
    Bang,
    #[token("?")]
    Question,
    #[regex(r"&|&&|/\\|∧")]
    And,
    #[regex(r"\||\|\||\\/|∨")]
    Or,
    #[regex("->|=>|-->|==>|→|⇒|⟶|⟹|⊃")]
    Implies,
    #[regex("<=|<-|←")]
    ImpliedBy,
    #[regex("<->|<=>|<-->|<==>|↔|⇔|⟷|⟺|≡")]
    Iff,
    #[token("<~>")]
    Xor,
    #[token("~|")]
    Nor,
    #[token("~&")]
    Nand,
    /// The sign; the word is a `Name`, as are `exists`, `true` and `false`.
    #[token("∀")]
    Forall,
    #[token("∃")]
    Exists,
    #[token("⊤")]
    True,
    #[token("⊥")]
    False,
    #[regex("□|◻|☐")]
    Box,
    #[regex("◇|◊|⋄|♢")]
    Diamond,

    Unknown,
    End,
}

impl Token {
    /// Whether it is a character that no first-order formula has.
    pub(super) fn is_alien(self) -> bool {
        matches!(self, Token::Unknown | Token::Caret | Token::Star | Token::At)
    }

    /// Whether it has no meaning for the parser.
    pub fn is_comment(self) -> bool {
        matches!(self, Token::Comment | Token::ForeignComment | Token::BlockComment | Token::Directive)
    }
}

fn skip_while(lexer: &mut Lexer<'_, Token>, keep: impl Fn(u8) -> bool) {
    let rest = lexer.remainder().as_bytes();
    lexer.bump(rest.iter().position(|&byte| !keep(byte)).unwrap_or(rest.len()));
}

fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

fn blanks(lexer: &mut Lexer<'_, Token>) {
    skip_while(lexer, |byte| byte == b' ');
}

fn rest_of_line(lexer: &mut Lexer<'_, Token>) {
    skip_while(lexer, |byte| !is_line_end(byte));
}

fn percent(lexer: &mut Lexer<'_, Token>) -> Token {
    let rest = lexer.remainder();
    if lexer.extras == Mode::Tptp
        && let Some(carried) = rest.trim_start_matches([' ', '\t', '\u{A0}']).strip_prefix("wscan:")
    {
        lexer.bump(rest.len() - carried.len());
        lexer.extras = Mode::Carried;
        return Token::Directive;
    }
    rest_of_line(lexer);
    Token::Comment
}

fn block_comment(lexer: &mut Lexer<'_, Token>) -> Token {
    let one_line = lexer.extras == Mode::Carried;
    loop {
        skip_while(lexer, |byte| byte != b'*' && !(one_line && is_line_end(byte)));
        match lexer.remainder().as_bytes() {
            [b'*', b'/', ..] => {
                lexer.bump(2);
                return Token::BlockComment;
            }
            [b'*', ..] => lexer.bump(1),
            _ => return Token::UnclosedComment,
        }
    }
}

fn name(lexer: &mut Lexer<'_, Token>) {
    skip_while(lexer, |byte| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'\'');
    let rest = lexer.remainder();
    if rest.as_bytes().first().is_some_and(|byte| !byte.is_ascii()) {
        lexer.bump(rest.len() - rest.trim_start_matches(continues_name).len());
    }
}

fn beyond_ascii(lexer: &mut Lexer<'_, Token>) -> Token {
    let is_invisible = |character| matches!(character, '\u{FEFF}' | '\u{200B}'..='\u{200F}' | '\u{2060}'..='\u{2064}');
    if lexer.slice().starts_with(char::is_alphanumeric) {
        name(lexer);
        Token::Name
    } else if lexer.slice().starts_with(|character: char| character.is_whitespace() || is_invisible(character)) {
        Token::Space
    } else {
        Token::Unknown
    }
}

fn quoted(lexer: &mut Lexer<'_, Token>) -> Token {
    let quote = lexer.slice().as_bytes()[0];
    loop {
        skip_while(lexer, |byte| byte != quote && byte != b'\\' && !is_line_end(byte));
        match *lexer.remainder().as_bytes() {
            [b'\\', next, ..] if next == quote || next == b'\\' => lexer.bump(2),
            [b'\\', ..] => lexer.bump(1),
            [next, ..] if next == quote => {
                lexer.bump(1);
                return if quote == b'"' { Token::String } else { Token::Quoted };
            }
            _ => return Token::UnclosedQuote,
        }
    }
}

/// A token at its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub token: Token,
    pub span: Span,
    /// A line ends between it and the token before.
    pub starts_line: bool,
    pub(super) mode: Mode,
}

/// Yields tokens and comments, but no white space.
#[derive(Clone)]
pub(super) struct Scanner<'a>(Lexer<'a, Token>);

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, mode: Mode) -> Self {
        Scanner(Lexer::with_extras(text, mode))
    }

    /// The token that stands for the end of the text.
    pub fn end(&self) -> Lexeme {
        Lexeme { token: Token::End, span: Span::at(self.0.source().len()), starts_line: true, mode: self.0.extras }
    }
}

impl Iterator for Scanner<'_> {
    type Item = Lexeme;

    #[inline]
    fn next(&mut self) -> Option<Lexeme> {
        let mut starts_line = false;
        loop {
            match self.0.next()?.unwrap_or(Token::Unknown) {
                Token::Space => {}
                Token::Newline => {
                    starts_line = true;
                    if self.0.extras == Mode::Carried {
                        self.0.extras = Mode::Tptp;
                    }
                }
                token => {
                    let span = Span::new(self.0.span().start, self.0.span().end);
                    return Some(Lexeme { token, span, starts_line, mode: self.0.extras });
                }
            }
        }
    }
}
