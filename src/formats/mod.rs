//! The edge: turns files into what `problem/` checks. Only this folder reads the disk for a problem.

mod bytes;
mod decode;
mod disk;
#[cfg(test)]
mod tests;

pub use bytes::{read, read_from};
pub use decode::Decoded;
#[cfg(any(test, fuzzing))]
pub use decode::decode;
pub use disk::Disk;
