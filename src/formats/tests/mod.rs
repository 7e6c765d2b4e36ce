mod decoding;
mod dimacs;
mod names;
mod packing;

use super::Disk;
use crate::problem::{LoadError, Loader};
use crate::syntax::MAX_BYTES;

#[test]
fn the_disk_gives_only_regular_files_within_the_limit() {
    let folder = tempfile::tempdir().unwrap();
    let huge = folder.path().join("huge.soqe");
    assert_eq!(Disk::default().load(&huge).unwrap_err(), LoadError::NotFound);
    std::fs::File::create(&huge).unwrap().set_len(MAX_BYTES as u64 + 1).unwrap();
    assert_eq!(Disk::default().load(&huge).unwrap_err(), LoadError::TooLarge);
    assert_eq!(Disk::default().load(folder.path()).unwrap_err(), LoadError::NotRegular);
}
