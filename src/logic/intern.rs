//! The index by which equal terms and formulas get equal ids.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// How many ids an anchor keeps beside it.
const NEAR: usize = 4;
const EMPTY: u32 = u32::MAX;

/// Finds the id of a key. Each key has an *anchor*: the number of one of its parts, which few other keys share.
///
/// The first keys of an anchor are listed under it, and only the others are hashed. In a large store a hash table
/// misses the cache on every use, while the anchor has mostly just been made or read.
#[derive(Clone, Debug, Default)]
pub(super) struct Index {
    near: Vec<[u32; NEAR]>,
    /// With 32 bits of each hash, so that growing it reads no keys.
    far: HashTable<(u32, u32)>,
}

/// Where a key that was not found belongs.
pub(super) enum Vacancy {
    Near { anchor: usize, slot: usize },
    Far { hash: u32 },
}

impl Index {
    /// `has_key` says whether an id stands for `key`.
    #[inline]
    pub fn find(&self, anchor: usize, key: impl Hash, has_key: impl Fn(u32) -> bool) -> Result<u32, Vacancy> {
        for (slot, &id) in self.near.get(anchor).unwrap_or(&[EMPTY; NEAR]).iter().enumerate() {
            if id == EMPTY {
                return Err(Vacancy::Near { anchor, slot });
            } else if has_key(id) {
                return Ok(id);
            }
        }
        let hash = FxBuildHasher.hash_one(key) as u32;
        let found = self.far.find(widen(hash), |&(other, id)| other == hash && has_key(id));
        found.map(|entry| entry.1).ok_or(Vacancy::Far { hash })
    }

    #[inline]
    pub fn insert(&mut self, vacancy: Vacancy, id: u32) {
        match vacancy {
            Vacancy::Near { anchor, slot } => {
                if self.near.len() <= anchor {
                    self.near.resize(anchor + 32, [EMPTY; NEAR]);
                }
                self.near[anchor][slot] = id;
            }
            Vacancy::Far { hash } => drop(self.far.insert_unique(widen(hash), (hash, id), |entry| widen(entry.0))),
        }
    }

    pub fn bytes(&self) -> usize {
        self.near.capacity() * size_of::<[u32; NEAR]>() + self.far.capacity() * 9
    }
}

fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_key_keeps_its_id_however_crowded_its_anchor() {
        let (mut index, mut keys, mut random) = (Index::default(), Vec::new(), fastrand::Rng::with_seed(1));
        for _ in 0..2000 {
            let key = (random.usize(..100), random.usize(..3 * NEAR));
            let known = keys.iter().position(|&other| other == key);
            match index.find(key.0, key, |id| keys[id as usize] == key) {
                Ok(id) => assert_eq!(Some(id as usize), known),
                Err(vacancy) => {
                    assert_eq!(known, None);
                    index.insert(vacancy, keys.len() as u32);
                    keys.push(key);
                }
            }
        }
    }
}
