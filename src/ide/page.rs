//! Markdown or plain text of a bounded length.

use std::borrow::Cow;

use crate::render::report::Source;
use crate::render::{self, markdown};

const MOST_CHARACTERS: usize = 3800;
/// What a list leaves for the sentences after it.
const RESERVE: usize = 700;
const REST: &str = "The lens above the problem, or a code action, can show the answer in full.";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Markup {
    Markdown,
    #[default]
    Plain,
}

/// Paragraphs and code blocks. Those that no longer fit are left out, and the end says so.
pub struct Page {
    markup: Markup,
    text: String,
    length: usize,
    is_cut: bool,
    /// Where to find what was cut.
    pub rest: &'static str,
}

impl Page {
    /// How many bytes of one formula a page shows.
    pub const FORMULA: usize = 1000;
    /// The columns that a formula may fill.
    pub const WIDTH: usize = 68;

    pub fn new(markup: Markup) -> Self {
        Self { markup, text: String::new(), length: 0, is_cut: false, rest: REST }
    }

    fn marked(&self, text: &str, mark: impl FnOnce(&str) -> String) -> String {
        if self.markup == Markup::Markdown { mark(text) } else { text.to_owned() }
    }

    /// A name or a short formula, set off as code.
    pub fn code(&self, text: &str) -> String {
        self.marked(&clip(text, 80), markdown::code)
    }

    /// Words of wscan's own, or what [`Page::code`] gave, in bold.
    pub fn strong(&self, text: &str) -> String {
        self.marked(text, |text| format!("**{text}**"))
    }

    /// The name of a formula, perhaps as a link to its statement.
    pub fn source(&self, source: &Source, is_link: bool) -> String {
        self.marked(&source.name(), |name| if is_link { markdown::source(source) } else { markdown::escape(name) })
    }

    /// A paragraph that is marked up already.
    pub fn paragraph(&mut self, text: &str) {
        let length = text.chars().count() + 2;
        if self.length + length > MOST_CHARACTERS {
            self.is_cut = true;
        } else {
            self.length += length;
            self.text.extend([text.trim_end(), "\n\n"]);
        }
    }

    pub fn heading(&mut self, text: &str) {
        self.paragraph(&self.strong(text));
    }

    pub fn prose(&mut self, text: &str) {
        self.paragraph(&self.marked(&clip(text, Self::FORMULA), markdown::escape));
    }

    /// A name, and what it is in words of wscan's own.
    pub fn term(&mut self, name: &str, meaning: &str) {
        self.paragraph(&format!("{}: {meaning}", self.code(name)));
    }

    /// A printed formula in lines that fit the page.
    pub fn broken(formula: &str) -> String {
        render::broken(formula, Self::WIDTH)
    }

    /// One block of as many formulas as fit into the room of one long one.
    pub fn formulas(&mut self, formulas: impl IntoIterator<Item = String>) {
        let mut lines = String::new();
        for formula in formulas {
            if !lines.is_empty() && lines.len() + formula.len() > Self::FORMULA {
                lines += "…\n";
                self.is_cut = true;
                break;
            }
            let formula = clip(&formula, Self::FORMULA + 100);
            self.is_cut |= formula.trim_end_matches('.').ends_with('…');
            lines.extend([&*formula, "\n"]);
        }
        if !lines.is_empty() {
            self.paragraph(&self.marked(lines.trim_end(), |lines| markdown::block("soqe", lines)));
        }
    }

    /// Whether a list may go on with this many characters. If not, the page is cut short.
    pub fn has_room(&mut self, characters: usize) -> bool {
        let has_room = self.length + characters + RESERVE <= MOST_CHARACTERS;
        self.is_cut |= !has_room;
        has_room
    }

    pub fn rule(&mut self) {
        if !self.text.is_empty() && self.markup == Markup::Markdown {
            self.paragraph("---");
        }
    }

    pub fn finish(mut self) -> String {
        if self.is_cut {
            self.text += &self.marked(&format!("Cut short. {}", self.rest), |rest| format!("*{rest}*"));
        }
        self.text.truncate(self.text.trim_end().len());
        self.text
    }
}

/// At most this many characters, the last of them `…` if any were left off.
pub fn clip(text: &str, characters: usize) -> Cow<'_, str> {
    let mut starts = text.char_indices().skip(characters - 1);
    match (starts.next(), starts.next()) {
        (Some((last, _)), Some(_)) => format!("{}…", &text[..last]).into(),
        _ => text.into(),
    }
}
