//! Byte offsets to and from the protocol's lines and columns. Whatever is out of range is clamped.

use ropey::{Rope, RopeSlice};
use tower_lsp::lsp_types::{Position, Range};

use crate::syntax::Span;

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ColumnUnit {
    Utf8,
    #[default]
    Utf16,
}

impl ColumnUnit {
    pub fn length(self, text: &str) -> u32 {
        text.chars().map(|character| self.width(character)).sum()
    }

    fn width(self, character: char) -> u32 {
        (if self == ColumnUnit::Utf8 { character.len_utf8() } else { character.len_utf16() }) as u32
    }
}

#[derive(Clone, Copy)]
pub struct Positions<'a> {
    pub rope: &'a Rope,
    pub encoding: ColumnUnit,
}

impl<'a> Positions<'a> {
    /// A line without its end.
    fn line(self, line: usize) -> RopeSlice<'a> {
        let text = self.rope.line(line);
        let end = text.chars_at(text.len_chars()).reversed().take_while(|last| matches!(last, '\n' | '\r')).count();
        text.slice(..text.len_chars() - end)
    }

    /// A column inside a character means that character's start.
    pub fn offset(self, position: Position) -> usize {
        let (line, column) = (position.line as usize, position.character as usize);
        if line >= self.rope.len_lines() {
            return self.rope.len_bytes();
        }
        let text = self.line(line);
        let character = match self.encoding {
            ColumnUnit::Utf8 => text.byte_to_char(column.min(text.len_bytes())),
            ColumnUnit::Utf16 => text.utf16_cu_to_char(column.min(text.len_utf16_cu())),
        };
        self.rope.line_to_byte(line) + text.char_to_byte(character)
    }

    pub fn span(self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Span::new(start.min(end), start.max(end))
    }

    pub fn position(self, offset: usize) -> Position {
        let offset = offset.min(self.rope.len_bytes());
        let line = self.rope.byte_to_line(offset);
        let start = self.rope.line_to_byte(line);
        let column = match self.encoding {
            ColumnUnit::Utf8 => offset - start,
            ColumnUnit::Utf16 => {
                let units = |offset| self.rope.char_to_utf16_cu(self.rope.byte_to_char(offset));
                units(offset) - units(start)
            }
        };
        Position::new(line as u32, column as u32)
    }

    pub fn range(self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    /// As [`Self::position`] for offsets that ascend from `start`, in one pass over the text.
    pub fn ascending(self, start: usize) -> impl FnMut(usize) -> Position {
        let mut characters = self.rope.chars_at(self.rope.byte_to_char(start)).peekable();
        let (mut offset, mut position) = (start, self.position(start));
        move |wanted| {
            while let Some(character) = characters.next_if(|_| offset < wanted) {
                offset += character.len_utf8();
                if character == '\n' || (character == '\r' && characters.peek() != Some(&'\n')) {
                    position = Position::new(position.line + 1, 0);
                } else {
                    position.character += self.encoding.width(character);
                }
            }
            position
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn offset(text: &str, encoding: ColumnUnit, line: u32, column: u32) -> usize {
        Positions { rope: &Rope::from_str(text), encoding }.offset(Position::new(line, column))
    }

    #[test]
    fn lines_end_only_where_the_protocol_says() {
        let text = "a\u{B}\u{C}\u{85}\u{2028}\u{2029}\rb\r\nc\nd";
        for (line, letter) in (0..).zip(['a', 'b', 'c', 'd']) {
            assert_eq!(Some(offset(text, ColumnUnit::Utf16, line, 0)), text.find(letter));
        }
    }

    #[test]
    fn columns_count_in_the_agreed_units() {
        let rope = Rope::from_str("x\né😀∀z");
        for (encoding, column) in [(ColumnUnit::Utf8, 9), (ColumnUnit::Utf16, 4)] {
            let positions = Positions { rope: &rope, encoding };
            assert_eq!(positions.position(11), Position::new(1, column));
            assert_eq!(positions.offset(Position::new(1, column)), 11);
        }
    }

    #[test]
    fn one_pass_gives_the_same_positions() {
        let text = "aé\r\n😀\r\r\n\n∀b";
        for encoding in [ColumnUnit::Utf8, ColumnUnit::Utf16] {
            let positions = Positions { rope: &Rope::from_str(text), encoding };
            let mut position = positions.ascending(1);
            text.char_indices().skip(1).for_each(|(at, _)| assert_eq!(position(at), positions.position(at)));
        }
    }

    #[test]
    fn what_would_make_the_rope_panic_is_clamped() {
        assert!(std::panic::catch_unwind(|| Rope::from_str("a").line_to_byte(7)).is_err());
        for encoding in [ColumnUnit::Utf8, ColumnUnit::Utf16] {
            assert_eq!(offset("ab\r\ncd", encoding, 0, u32::MAX), 2);
            assert_eq!(offset("ab\r\ncd", encoding, u32::MAX, 0), 6);
            assert_eq!(offset("a😀", encoding, 0, 2), 1);
            assert_eq!(offset("", encoding, 0, 1), 0);
        }
    }
}
