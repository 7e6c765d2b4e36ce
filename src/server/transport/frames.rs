//! Messages out of a byte stream. A fault costs one frame: reading goes on at the next `Content-Length`.

use std::io::{self, BufRead, Cursor, Read};

use serde_json::Value;

/// Room for the largest file that can be read, with every character escaped.
const MAX_CONTENT: u64 = 512 << 20;
/// Only the end of a longer header line is looked at.
const MAX_LINE: usize = 1024;
const LENGTH: &[u8] = b"content-length:";

/// Yields each message, or what was wrong with its frame, until the input ends.
pub struct FrameReader<R> {
    /// Bytes that were taken for a body, and are to be read again.
    replay: Cursor<Vec<u8>>,
    input: R,
}

impl<R: BufRead> FrameReader<R> {
    pub fn new(input: R) -> Self {
        Self { replay: Cursor::default(), input }
    }

    fn take_bytes(&mut self, count: u64) -> impl BufRead {
        (&mut self.replay).chain(&mut self.input).take(count)
    }

    fn line(&mut self) -> Option<Vec<u8>> {
        let mut line = Vec::new();
        while line.last() != Some(&b'\n') {
            line.drain(..line.len().saturating_sub(MAX_LINE));
            if self.take_bytes(MAX_LINE as u64).read_until(b'\n', &mut line).ok()? == 0 {
                return None;
            }
        }
        Some(line)
    }

    /// Reads up to the empty line that ends a header.
    fn content_length(&mut self) -> Option<Result<u64, String>> {
        let mut length = None;
        loop {
            let line = self.line()?;
            if line.trim_ascii().is_empty() {
                match length {
                    Some(length) => return Some(length),
                    None => continue,
                }
            }
            // The header may follow the remains of a broken frame on the same line.
            match line.windows(LENGTH.len()).rposition(|part| part.eq_ignore_ascii_case(LENGTH)) {
                Some(at) => length = Some(parse_length(&line[at + LENGTH.len()..])),
                None => drop(length.get_or_insert_with(|| Err("a frame has no Content-Length".to_owned()))),
            }
        }
    }

    fn body(&mut self, length: u64) -> Option<Result<Value, String>> {
        let mut body = Vec::new();
        if self.take_bytes(length).read_to_end(&mut body).ok()? < length as usize {
            return None;
        }
        let message = serde_json::from_slice(&body).or_else(|_| serde_json::from_str(&mend_text(&body)));
        if message.is_err() {
            // A length that was too great has swallowed the beginning of the next frame.
            self.replay.read_to_end(&mut body).ok()?;
            self.replay = Cursor::new(body);
        }
        Some(message.map_err(|error| format!("a message is not JSON: {error}")))
    }
}

impl<R: BufRead> Iterator for FrameReader<R> {
    type Item = Result<Value, String>;

    fn next(&mut self) -> Option<Self::Item> {
        match self.content_length()? {
            Ok(length) => self.body(length),
            Err(fault) => Some(Err(fault)),
        }
    }
}

fn parse_length(value: &[u8]) -> Result<u64, String> {
    let value = String::from_utf8_lossy(value.trim_ascii());
    match value.parse() {
        Ok(length) if length <= MAX_CONTENT => Ok(length),
        Ok(length) => Err(format!("Content-Length {length} is over the limit of {MAX_CONTENT}")),
        Err(_) => Err(format!("Content-Length `{value}` is not a length")),
    }
}

/// Puts U+FFFD for invalid UTF-8 and for halves of surrogate pairs. Editors send both, and to drop such an
/// edit would leave the server with another text than the user's.
fn mend_text(body: &[u8]) -> String {
    let text = String::from_utf8_lossy(body);
    let unit = |escape: &str| u16::from_str_radix(escape.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::with_capacity(text.len()), &*text);
    while let Some(at) = rest.find('\\') {
        mended.push_str(&rest[..at]);
        rest = &rest[at..];
        let (escape, length) = match unit(rest) {
            Some(0xD800..=0xDBFF) if matches!(unit(&rest[6..]), Some(0xDC00..=0xDFFF)) => (&rest[..12], 12),
            Some(0xD800..=0xDFFF) => ("\u{FFFD}", 6),
            _ if rest.starts_with("\\\\") => ("\\\\", 2),
            _ => ("\\", 1),
        };
        mended.push_str(escape);
        rest = &rest[length..];
    }
    mended + rest
}

pub fn write(output: &mut impl io::Write, body: &[u8]) -> io::Result<()> {
    let mut frame = format!("Content-Length: {}\r\n\r\n", body.len()).into_bytes();
    frame.extend_from_slice(body);
    output.write_all(&frame)?;
    output.flush()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What is read from `input` and a good frame after it.
    fn read(input: &[u8]) -> Vec<String> {
        let input = [input, b"Content-Length: 6\r\n\r\n\"next\""].concat();
        FrameReader::new(&input[..]).map(|frame| frame.map_or_else(|fault| fault, |value| value.to_string())).collect()
    }

    #[test]
    fn headers_come_in_any_order_and_case() {
        assert_eq!(read(b"Content-Type: x\r\ncontent-length:1\r\n\r\n7"), ["7", "\"next\""]);
        assert_eq!(read(b"Content-Length: 1\nContent-Type: x\n\n7\r\n"), ["7", "\"next\""]);
    }

    #[test]
    fn a_fault_costs_one_frame() {
        for (input, fault) in [
            (&b"Content-Type: x\r\n\r\n{}"[..], "no Content-Length"),
            (b"Content-Length: -1\r\n\r\n{}", "`-1` is not a length"),
            (b"Content-Length: 99999999999\r\n\r\n{}", "over the limit"),
            (b"Content-Length: 3\r\n\r\n{\"a\": 1}", "not JSON"),
            (b"Content-Length: 9\r\n\r\n{}", "not JSON"),
            (b"Content-Length: 0\r\n\r\n", "not JSON"),
        ] {
            let frames = read(input);
            assert!(matches!(&frames[..], [first, next] if first.contains(fault) && next == "\"next\""), "{frames:?}");
        }
    }

    #[test]
    fn a_long_run_of_noise_is_skipped() {
        assert_eq!(read(&[0xFF; 10 * MAX_LINE - 7]), ["\"next\""]);
    }

    #[test]
    fn broken_text_is_mended() {
        let body = [br#""\ud83d \ud83d\ude00 \\ud83d \ude00 "#, &b"\xE9\""[..]].concat();
        let mut frame = Vec::new();
        write(&mut frame, &body).unwrap();
        assert_eq!(read(&frame)[0], "\"\u{FFFD} 😀 \\\\ud83d \u{FFFD} \u{FFFD}\"");
    }
}
