//! A list that only grows, and whose frozen beginning several stores can share.

use std::ops::{Index, Range};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub(super) struct Arena<T> {
    shared: Option<Arc<Vec<T>>>,
    /// How many items are shared.
    start: usize,
    own: Vec<T>,
}

impl<T: Clone> Arena<T> {
    pub fn with_capacity(capacity: usize) -> Self {
        Self { shared: None, start: 0, own: Vec::with_capacity(capacity) }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.start + self.own.len()
    }

    /// The positions of the items that are not shared.
    #[inline]
    pub fn own(&self) -> Range<usize> {
        self.start..self.len()
    }

    /// Gives the item's position.
    #[inline]
    pub fn push(&mut self, item: T) -> u32 {
        self.own.push(item);
        self.len() as u32 - 1
    }

    /// Gives the range for [`Arena::slice`].
    #[inline]
    pub fn append(&mut self, items: &[T]) -> (u32, u32) {
        self.own.extend_from_slice(items);
        ((self.len() - items.len()) as u32, self.len() as u32)
    }

    #[inline]
    pub fn slice(&self, (start, end): (u32, u32)) -> &[T] {
        match (start as usize).checked_sub(self.start) {
            Some(own) => &self.own[own..end as usize - self.start],
            None => &self.shared()[start as usize..end as usize],
        }
    }

    /// A shared item is first copied, with all others, unless nobody else has them.
    pub fn get_mut(&mut self, position: usize) -> &mut T {
        match position.checked_sub(self.start) {
            Some(own) => &mut self.own[own],
            None => &mut Arc::make_mut(self.shared.get_or_insert_default())[position],
        }
    }

    pub fn truncate(&mut self, len: usize) {
        self.own.truncate(len - self.start);
    }

    /// Makes all items shared, so that a clone copies none.
    pub fn freeze(&mut self) {
        self.start = self.len();
        match &mut self.shared {
            Some(shared) if !self.own.is_empty() => Arc::make_mut(shared).append(&mut self.own),
            Some(_) => {}
            None => self.shared = Some(Arc::new(std::mem::take(&mut self.own))),
        }
    }

    pub fn is_sole_owner(&self) -> bool {
        self.shared.as_ref().is_none_or(|shared| Arc::strong_count(shared) == 1)
    }

    pub fn bytes(&self) -> usize {
        (self.start + self.own.capacity()) * size_of::<T>()
    }

    #[inline]
    fn shared(&self) -> &[T] {
        self.shared.as_deref().map_or(&[], Vec::as_slice)
    }
}

impl<T: Clone> Index<usize> for Arena<T> {
    type Output = T;

    #[inline]
    fn index(&self, position: usize) -> &T {
        self.own.get(position.wrapping_sub(self.start)).unwrap_or_else(|| &self.shared()[position])
    }
}
