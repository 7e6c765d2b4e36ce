//! The index by which equal terms and formulas get equal ids.

use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// How many ids an anchor keeps beside it.
const NEAR: usize = 3;
const EMPTY: u32 = u32::MAX;

/// Finds the id of a key. Each key has an *anchor*: the number of one of its parts, which few other keys share.
///
/// The first keys of an anchor are listed under it, and only the others are hashed. In a large store a hash table
/// misses the cache on every use, while the anchor has mostly just been made or read. What is added after
/// [`Index::freeze`] is little and scattered over the anchors, so all of that is hashed.
#[derive(Clone, Debug, Default)]
pub(super) struct Index {
    shared: Option<Arc<KeyTable>>,
    own: KeyTable,
}

#[derive(Clone, Debug, Default)]
struct KeyTable {
    near: Vec<[u32; NEAR]>,
    /// With 32 bits of each hash, so that growing it reads no keys.
    far: HashTable<(u32, u32)>,
}

/// Where a key that was not found belongs.
pub(super) enum Vacancy {
    Near { anchor: usize, slot: usize },
    Far { hash: u32 },
}

/// What the index needs to know of a key to move it or to take it out.
#[derive(Clone, Copy)]
pub(super) struct Address {
    pub anchor: usize,
    pub hash: u32,
}

#[inline]
pub(super) fn hash(key: impl Hash) -> u32 {
    FxBuildHasher.hash_one(key) as u32
}

impl Index {
    /// `has_key` says whether an id stands for the key with this anchor and hash.
    #[inline]
    pub fn find(&self, anchor: usize, hash: impl Fn() -> u32, has_key: impl Fn(u32) -> bool) -> Result<u32, Vacancy> {
        match &self.shared {
            Some(shared) => {
                self.own.find_far(hash(), &has_key).or_else(|own| shared.find(anchor, hash, has_key).or(Err(own)))
            }
            None => self.own.find(anchor, hash, has_key),
        }
    }

    #[inline]
    pub fn insert(&mut self, vacancy: Vacancy, id: u32) {
        self.own.insert(vacancy, id);
    }

    /// Takes out the newest id.
    pub fn remove(&mut self, Address { anchor, hash }: Address, id: u32) {
        match self.own.near.get_mut(anchor).and_then(|near| near.iter_mut().find(|slot| **slot == id)) {
            Some(slot) => *slot = EMPTY,
            None => _ = self.own.far.find_entry(widen(hash), |entry| entry.1 == id).map(|entry| entry.remove()),
        }
    }

    /// Whether [`Index::freeze`] needs the addresses.
    pub fn is_frozen(&self) -> bool {
        self.shared.is_some()
    }

    /// Shares all keys. `added` are those since the last time.
    pub fn freeze(&mut self, added: Vec<(Address, u32)>) {
        let own = std::mem::take(&mut self.own);
        let shared = self.shared.get_or_insert_with(|| Arc::new(own));
        for (Address { anchor, hash }, id) in added {
            if let Err(vacancy) = shared.find(anchor, || hash, |_| false) {
                Arc::make_mut(shared).insert(vacancy, id);
            }
        }
    }

    pub fn bytes(&self) -> usize {
        let bytes = |table: &KeyTable| table.near.capacity() * size_of::<[u32; NEAR]>() + table.far.capacity() * 9;
        bytes(&self.own) + self.shared.as_deref().map_or(0, bytes)
    }
}

impl KeyTable {
    #[inline]
    fn find(&self, anchor: usize, hash: impl Fn() -> u32, has_key: impl Fn(u32) -> bool) -> Result<u32, Vacancy> {
        for (slot, &id) in self.near.get(anchor).unwrap_or(&[EMPTY; NEAR]).iter().enumerate() {
            if id == EMPTY {
                return Err(Vacancy::Near { anchor, slot });
            } else if has_key(id) {
                return Ok(id);
            }
        }
        self.find_far(hash(), &has_key)
    }

    #[inline]
    fn find_far(&self, hash: u32, has_key: &impl Fn(u32) -> bool) -> Result<u32, Vacancy> {
        let found = self.far.find(widen(hash), |&(other, id)| other == hash && has_key(id));
        found.map(|entry| entry.1).ok_or(Vacancy::Far { hash })
    }

    #[inline]
    fn insert(&mut self, vacancy: Vacancy, id: u32) {
        match vacancy {
            Vacancy::Near { anchor, slot } => {
                if self.near.len() <= anchor {
                    self.near.resize(anchor + 64, [EMPTY; NEAR]);
                }
                self.near[anchor][slot] = id;
            }
            Vacancy::Far { hash } => drop(self.far.insert_unique(widen(hash), (hash, id), |entry| widen(entry.0))),
        }
    }
}

fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
