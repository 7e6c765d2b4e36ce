//! Compressed files.

use std::io::Write;
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::formats::{Recognised, open};
use crate::logic::Cancel;
use crate::problem::{LoadError, Meter};
use crate::syntax::Language;

const TEXT: &str = "fof(a, axiom, p).\n";
/// The same, as `xz` packs it.
const XZ: &[u8] = include_bytes!("axiom.p.xz");

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn text(bytes: &[u8], meter: &Meter) -> Result<String, LoadError> {
    let Recognised::Statements(document) = open(bytes.to_vec(), Some(Path::new("a.p.gz")), None, meter)?.text else {
        panic!()
    };
    assert_eq!(document.language(), Language::Tptp);
    Ok(document.rope().to_string())
}

#[test]
fn every_stream_of_a_file_is_read_and_a_damaged_one_is_an_error() {
    let meter = Meter::default();
    for packed in [&gzip(TEXT.as_bytes())[..], XZ] {
        assert_eq!(text(packed, &meter).unwrap(), TEXT);
        assert_eq!(text(&[packed, &[0; 4], packed].concat(), &meter).unwrap(), TEXT.repeat(2));
        assert!(text(&[packed, b"more text here"].concat(), &meter).is_err());
        for end in 6..packed.len() {
            let error = text(&packed[..end], &meter).unwrap_err().to_string();
            assert!(error.contains("data is cut short"), "{end}: {error}");
            let mut damaged = packed.to_vec();
            damaged[end] ^= 0x10;
            assert!(text(&damaged, &meter).ok().is_none_or(|text| text == TEXT));
            crate::fuzzing::any_file(&damaged);
        }
    }
}

#[test]
fn unpacking_keeps_to_the_limits() {
    let megabyte = gzip(&[b' '; 1 << 20]);
    let error = text(&megabyte.repeat(257), &Meter::default()).unwrap_err();
    assert_eq!(error.to_string(), "unpacked, it is larger than the limit of 256 MB");
    assert_eq!(text(&megabyte.repeat(30), &Meter::new(None, Some(20), Cancel::new())), Err(LoadError::Stopped));
}

#[test]
fn other_packings_are_named() {
    let tar = gzip(&[&[0; 257][..], b"ustar"].concat());
    for (bytes, name) in [(&b"BZh91AY&SY"[..], "bzip2"), (b"PK\x03\x04", "zip"), (&tar, "tar")] {
        assert_eq!(text(bytes, &Meter::default()), Err(LoadError::Packed(name)));
    }
}
