use crate::formats::decode::decode;
use crate::formats::open;
use crate::problem::{LoadError, Meter};

const TEXT: &str = "% 😀\r\n¬P(a).";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn unicode_files_decode_and_encode_back() {
    let marked = format!("\u{FEFF}{TEXT}");
    let files = [
        TEXT.as_bytes().to_vec(),
        marked.as_bytes().to_vec(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(TEXT, u16::to_le_bytes),
        utf16(TEXT, u16::to_be_bytes),
        marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
    ];
    for bytes in files {
        let decoded = decode(&bytes).unwrap();
        assert_eq!((decoded.text.as_str(), decoded.encoding.encode(TEXT)), (TEXT, bytes));
    }
}

#[test]
fn a_code_page_may_stand_in_comments() {
    let bytes = b"% L\xF6b \x81\n\xACP(a)\xA0. /* \xE9 */".to_vec();
    let decoded = decode(&bytes).unwrap();
    assert_eq!(decoded.text, "% Löb \u{81}\n¬P(a)\u{A0}. /* é */");
    assert_eq!(decoded.encoding.encode(&decoded.text), bytes);
    assert!(open(bytes, None, None, &Meter::default()).is_ok());
    assert_eq!(decode(&[b"% L\xF6b\n", "∀u P(u).".as_bytes()].concat()).unwrap().text, "% Löb\n∀u P(u).");
}

#[test]
fn what_would_be_a_guess_is_refused_with_its_line() {
    let error = |bytes: &[u8]| open(bytes.to_vec(), None, None, &Meter::default()).unwrap_err();
    assert_eq!(error(b"% \xF6\r\nP.\rB\xE4r(a)."), LoadError::Encoding { line: 3, encoding: "UTF-8" });
    assert_eq!(error(b"% wscan: keep b\xE4r."), LoadError::Encoding { line: 1, encoding: "UTF-8" });
    assert_eq!(error(b"\xFF\xFEP\0\n\0\x00\xD8P\0"), LoadError::Encoding { line: 2, encoding: "UTF-16" });
    assert_eq!(error(b"%PDF-1.5\n\0\x01\x02 stream"), LoadError::Binary);
}
