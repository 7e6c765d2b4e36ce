//! Turns the bytes of a file into text, as people save them. Line ends and odd spaces are the lexer's business.

use crate::problem::LoadError;

/// How a file was saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileEncoding {
    form: EncodingForm,
    byte_order_mark: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum EncodingForm {
    Utf8,
    /// UTF-16 or UTF-32, by the width of a unit in bytes.
    Wide {
        width: usize,
        big_endian: bool,
    },
    /// Stands for every code page: all bytes decode, and encode back to themselves.
    Windows1252,
}

const MARKS: [(&[u8], EncodingForm); 5] = [
    (b"\xEF\xBB\xBF", EncodingForm::Utf8),
    (b"\xFF\xFE\0\0", EncodingForm::Wide { width: 4, big_endian: false }),
    (b"\0\0\xFE\xFF", EncodingForm::Wide { width: 4, big_endian: true }),
    (b"\xFF\xFE", EncodingForm::Wide { width: 2, big_endian: false }),
    (b"\xFE\xFF", EncodingForm::Wide { width: 2, big_endian: true }),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    /// Without a byte-order mark.
    pub text: String,
    pub encoding: FileEncoding,
    /// The offsets of the characters whose code page is a guess.
    pub guesses: Vec<usize>,
}

/// Reads UTF-8, UTF-16 and UTF-32, and takes other bytes for Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<Decoded, LoadError> {
    let mark = MARKS.iter().find(|(mark, _)| bytes.starts_with(mark));
    let form = mark.map_or_else(|| unmarked_form(bytes), |mark| mark.1);
    let (bytes, mut guesses) = (&bytes[mark.map_or(0, |mark| mark.0.len())..], Vec::new());
    let (text, form) = match (form, std::str::from_utf8(bytes)) {
        (EncodingForm::Wide { width, big_endian }, _) => (decode_wide(bytes, width, big_endian)?, form),
        _ if bytes.contains(&0) => return Err(LoadError::Binary),
        (_, Ok(text)) => (text.to_owned(), EncodingForm::Utf8),
        (_, Err(_)) => decode_legacy(bytes, &mut guesses),
    };
    Ok(Decoded { text, encoding: FileEncoding { form, byte_order_mark: mark.is_some() }, guesses })
}

/// Mostly ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_form(bytes: &[u8]) -> EncodingForm {
    let sample = &bytes[..bytes.len().min(512)];
    let zeros = |parity| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let is_high_byte = |parity: usize| zeros(parity) * 4 > sample.len() && zeros(1 - parity) * 2 < zeros(parity);
    (0..2)
        .find(|&parity| is_high_byte(parity))
        .map_or(EncodingForm::Utf8, |high| EncodingForm::Wide { width: 2, big_endian: high == 0 })
}

fn line_at_end(text: &str) -> usize {
    1 + text.matches(['\r', '\n']).count() - text.matches("\r\n").count()
}

fn decode_wide(bytes: &[u8], width: usize, big_endian: bool) -> Result<String, LoadError> {
    let append = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
    let units = bytes
        .chunks_exact(width)
        .map(|unit| if big_endian { unit.iter().fold(0, append) } else { unit.iter().rev().fold(0, append) });
    let text: String = match width {
        2 => char::decode_utf16(units.map(|unit| unit as u16)).map_while(Result::ok).collect(),
        _ => units.map_while(char::from_u32).collect(),
    };
    let (read, encoding) =
        if width == 2 { (text.encode_utf16().count(), "UTF-16") } else { (text.chars().count(), "UTF-32") };
    if read * width == bytes.len() { Ok(text) } else { Err(LoadError::Encoding { line: line_at_end(&text), encoding }) }
}

/// Decodes what is not UTF-8 byte by byte, so that a UTF-8 file may have a comment pasted from a Latin-1 one.
fn decode_legacy(bytes: &[u8], guesses: &mut Vec<usize>) -> (String, EncodingForm) {
    // The no-break space and `¬` have the same byte in every Windows code page.
    const CERTAIN: [u8; 2] = [0xA0, 0xAC];
    let (mut text, mut form) = (String::with_capacity(bytes.len()), EncodingForm::Windows1252);
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        if !chunk.valid().is_ascii() {
            form = EncodingForm::Utf8;
        }
        if !chunk.invalid().iter().all(|byte| CERTAIN.contains(byte)) {
            guesses.push(text.len());
        }
        text += &encoding_rs::WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    (text, form)
}

impl FileEncoding {
    /// The bytes that save `text` as the decoded file was saved.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let marked = || self.byte_order_mark.then_some("\u{FEFF}").into_iter().chain([text]);
        match self.form {
            EncodingForm::Windows1252 if !self.byte_order_mark => encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
            EncodingForm::Utf8 | EncodingForm::Windows1252 => marked().flat_map(str::bytes).collect(),
            EncodingForm::Wide { width, big_endian } => {
                let units: Vec<u32> = match width {
                    2 => marked().flat_map(str::encode_utf16).map(u32::from).collect(),
                    _ => marked().flat_map(str::chars).map(u32::from).collect(),
                };
                let byte =
                    move |unit: u32, index| (unit >> (8 * if big_endian { width - 1 - index } else { index })) as u8;
                units.into_iter().flat_map(|unit| (0..width).map(move |index| byte(unit, index))).collect()
            }
        }
    }
}
