//! A list that starts with a shared one. It keeps a file of many problems over a large preamble linear in memory.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use rustc_hash::FxHashMap;

#[derive(Clone, Debug)]
pub(super) struct Layered<T> {
    shared: Arc<[T]>,
    /// Copies of the shared elements that were written to.
    changed: FxHashMap<usize, T>,
    own: Vec<T>,
}

impl<T> Default for Layered<T> {
    fn default() -> Self {
        Layered { shared: Arc::default(), changed: FxHashMap::default(), own: Vec::new() }
    }
}

impl<T: Clone> Layered<T> {
    /// The same elements, in a list that clones in constant time.
    pub fn to_shared(&self) -> Self {
        Layered { shared: self.iter().cloned().collect(), ..Layered::default() }
    }

    pub fn len(&self) -> usize {
        self.shared.len() + self.own.len()
    }

    pub fn push(&mut self, element: T) {
        self.own.push(element);
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        (0..self.len()).map(|index| &self[index])
    }
}

impl<T> Index<usize> for Layered<T> {
    type Output = T;

    #[inline]
    fn index(&self, index: usize) -> &T {
        match index.checked_sub(self.shared.len()) {
            Some(own) => &self.own[own],
            None => self.changed.get(&index).unwrap_or(&self.shared[index]),
        }
    }
}

impl<T: Clone> IndexMut<usize> for Layered<T> {
    #[inline]
    fn index_mut(&mut self, index: usize) -> &mut T {
        match index.checked_sub(self.shared.len()) {
            Some(own) => &mut self.own[own],
            None => self.changed.entry(index).or_insert_with(|| self.shared[index].clone()),
        }
    }
}
