//! Reads and unpacks bytes, within the size limit.

use std::io::{self, Read};
use std::path::Path;

use flate2::bufread::GzDecoder;
use xz4rust::XzDecoder;

use crate::problem::{LoadError, Meter};
use crate::syntax::MAX_BYTES;

const GZIP: &[u8] = b"\x1F\x8B";
const XZ: &[u8] = b"\xFD7zXZ\0";
const OTHER_PACKINGS: [(&[u8], &str); 4] =
    [(b"PK\x03\x04", "zip"), (b"\x28\xB5\x2F\xFD", "zstd"), (b"7z\xBC\xAF", "7z"), (b"\x04\x22\x4D\x18", "lz4")];
const PIECE: usize = 4096;

/// A file that the user named, which may be a pipe.
pub fn of_file(path: &Path) -> Result<Vec<u8>, LoadError> {
    let file = std::fs::File::open(path)?;
    let length = file.metadata()?.len();
    if length > MAX_BYTES as u64 {
        return Err(LoadError::TooLarge);
    }
    read_into(file, Vec::with_capacity(length as usize + 1))
}

/// A stream, such as standard input.
pub fn of_stream(stream: impl Read) -> Result<Vec<u8>, LoadError> {
    read_into(stream, Vec::new())
}

fn read_into(stream: impl Read, mut bytes: Vec<u8>) -> Result<Vec<u8>, LoadError> {
    stream.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_BYTES { Err(LoadError::TooLarge) } else { Ok(bytes) }
}

/// What a gzip or xz file holds; `None` for bytes that are not compressed.
pub(super) fn unpacked(mut bytes: &[u8], meter: &Meter) -> Result<Option<Vec<u8>>, LoadError> {
    let (packing, mut whole) = (if bytes.starts_with(GZIP) { "gzip" } else { "xz" }, Vec::new());
    if !bytes.starts_with(GZIP) && !bytes.starts_with(XZ) {
        let is_bzip2 = bytes.starts_with(b"BZh") && bytes.get(4..10) == Some(b"1AY&SY");
        let other = OTHER_PACKINGS.iter().find(|other| bytes.starts_with(other.0)).map(|other| other.1);
        return other.or(is_bzip2.then_some("bzip2")).map_or(Ok(None), |packing| Err(LoadError::Packed(packing)));
    }
    let mut drain = |read: &mut dyn FnMut(&mut [u8]) -> io::Result<usize>| loop {
        let mut piece = [0; PIECE];
        let count = read(&mut piece).map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => LoadError::Other(format!("its {packing} data is cut short")),
            _ => LoadError::Other(format!("its {packing} data cannot be unpacked: {error}")),
        })?;
        whole.extend_from_slice(&piece[..count]);
        meter.step().and_then(|()| meter.hold(whole.len()))?;
        if whole.len() > MAX_BYTES {
            return Err(LoadError::Other(format!("unpacked, {}", LoadError::TooLarge)));
        } else if count == 0 {
            return Ok(());
        }
    };
    // Either may be several streams in a row, with zeros between them.
    while !bytes.is_empty() {
        if packing == "gzip" {
            let mut decoder = GzDecoder::new(&mut bytes);
            drain(&mut |piece| decoder.read(piece))?;
        } else {
            let mut decoder = Some(XzDecoder::in_heap_with_alloc_dict_size(PIECE, MAX_BYTES));
            drain(&mut |piece| read_xz(&mut decoder, &mut bytes, piece))?;
        }
        bytes = &bytes[bytes.iter().take_while(|&&byte| byte == 0).count()..];
    }
    if whole.get(257..262) == Some(b"ustar") && whole.contains(&0) {
        Err(LoadError::Packed("tar"))
    } else {
        Ok(Some(whole))
    }
}

/// The decoder is dropped at the end of its stream.
fn read_xz(decoder: &mut Option<Box<XzDecoder<'_>>>, bytes: &mut &[u8], piece: &mut [u8]) -> io::Result<usize> {
    while let Some(running) = decoder {
        let step = match running.decode(bytes, piece) {
            Ok(step) if step.made_progress() || step.is_end_of_stream() => step,
            Err(error) if !bytes.is_empty() => return Err(io::Error::other(error)),
            _ => return Err(io::ErrorKind::UnexpectedEof.into()),
        };
        *bytes = &bytes[step.input_consumed()..];
        decoder.take_if(|_| step.is_end_of_stream());
        if step.output_produced() > 0 {
            return Ok(step.output_produced());
        }
    }
    Ok(0)
}
