//! Markdown of a bounded length.

use std::borrow::Cow;

use crate::render::markdown;

const MOST_CHARACTERS: usize = 3800;
const REST: &str = "*Cut short. The lenses above the problem show the answer in full.*\n";

/// Paragraphs and code blocks. Those that no longer fit are left out, and the end says so.
#[derive(Default)]
pub struct Page {
    text: String,
    length: usize,
    is_cut: bool,
}

impl Page {
    /// How many bytes of one formula a page shows.
    pub const FORMULA: usize = 1000;

    /// A paragraph that is Markdown already.
    pub fn markdown(&mut self, text: &str) {
        let length = text.chars().count() + 2;
        if self.length + length > MOST_CHARACTERS {
            self.is_cut = true;
        } else {
            self.length += length;
            self.text.extend([text.trim_end(), "\n\n"]);
        }
    }

    pub fn prose(&mut self, text: &str) {
        self.markdown(&markdown::escape(&clip(text, Self::FORMULA)));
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
            self.markdown(&markdown::block("soqe", lines.trim_end()));
        }
    }

    pub fn rule(&mut self) {
        if !self.text.is_empty() {
            self.markdown("---");
        }
    }

    pub fn finish(mut self) -> String {
        self.text += if self.is_cut { REST } else { "" };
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

/// A name or a short formula as a code span.
pub fn code(text: &str) -> String {
    markdown::code(&clip(text, 80))
}
