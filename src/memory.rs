//! Memory that may run out without taking the host down.
//!
//! A `Vec` aborts the process when it cannot grow. So the library keeps everything in a [`List`], which unwinds
//! instead, as far as [`catch_out_of_memory`]. That frees all that the call had made, and handles never change.

use std::cmp::Ordering;
use std::collections::TryReserveError;
use std::ops::{Deref, DerefMut};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::error::{Error, Result};

/// Unwinding and messages take a little memory of their own, so a call gives up while this much is still to be had.
const HEADROOM: usize = 1 << 20;

/// What is unwound with. It has no size, so boxing it allocates nothing.
struct OutOfMemory;

/// Runs `work`, and returns [`Error::OutOfMemory`] if the library runs out of memory within it.
///
/// Without this, running out unwinds as a panic does, though silently. The C ABI does this in every call.
#[inline]
pub fn catch_out_of_memory<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|cause| if cause.is::<OutOfMemory>() { Err(Error::OutOfMemory) } else { resume_unwind(cause) })
}

#[cold]
pub(crate) fn run_out() -> ! {
    resume_unwind(Box::new(OutOfMemory))
}

/// Goes on only if a reservation worked.
pub(crate) fn insist(reservation: std::result::Result<(), TryReserveError>) {
    reservation.unwrap_or_else(|_| run_out());
}

/// Gives up unless [`HEADROOM`] is left, now that a block of so many bytes has been granted at `start`.
#[inline(never)]
fn keep_headroom(start: usize, bytes: usize) {
    // As a heap grows, some block lies across each round address. Checking there needs no counter.
    let stride = HEADROOM / 4;
    if start.saturating_sub(32) / stride != (start + bytes) / stride {
        let mut room = Vec::<u8>::new();
        insist(room.try_reserve_exact(HEADROOM));
        std::hint::black_box(room);
    }
}

/// The indices below `count` in the order of `compare`, equal ones as they were. A sort is much code, so all share this.
fn sorted_indices(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> List<usize> {
    let mut indices: List<usize> = (0..count).collect();
    indices.sort_unstable_by(|&a, &b| compare(a, b).then(a.cmp(&b)));
    indices
}

/// A vector that unwinds when it cannot grow. Its methods are `Vec`'s.
///
/// They are compiled for hundreds of element and iterator types, so what they hold decides how long a build takes.
#[derive(PartialEq)]
pub(crate) struct List<T>(Vec<T>);

/// Makes a [`List`] as `vec!` makes a vector.
macro_rules! list {
    ($value:expr; $count:expr) => { $crate::memory::List::filled($value, $count) };
    ($($value:expr),* $(,)?) => { $crate::memory::List::from_iter([$($value),*]) };
}
pub(crate) use list;

impl<T> List<T> {
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    pub fn with_capacity(capacity: usize) -> Self {
        let mut list = Self::new();
        list.reserve_exact(capacity);
        list
    }

    /// As `collect`, but checks for room only once. That compiles far more slowly, so it is for the hottest loops.
    #[inline]
    pub fn exactly(values: impl ExactSizeIterator<Item = T>) -> Self {
        let mut list = Self::with_capacity(values.len());
        list.0.extend(values);
        list
    }

    pub fn filled(value: T, count: usize) -> Self
    where
        T: Clone,
    {
        let mut list = Self::with_capacity(count);
        list.0.resize(count, value);
        list
    }

    #[inline]
    pub fn reserve(&mut self, more: usize) {
        if more > self.0.capacity() - self.len() {
            self.reserve_exact(more.max(self.len()).max(4));
        }
    }

    #[inline(never)]
    pub fn reserve_exact(&mut self, more: usize) {
        if more > self.0.capacity() - self.len() {
            insist(self.0.try_reserve_exact(more));
            keep_headroom(self.as_ptr().addr(), self.0.capacity() * size_of::<T>());
        }
    }

    #[inline]
    pub fn push(&mut self, value: T) {
        // A loop proves to the compiler that there is room, so it leaves out the vector's own way to grow.
        while self.0.len() == self.0.capacity() {
            self.reserve_exact(self.0.len().max(4));
        }
        self.0.push(value);
    }

    #[cold]
    #[inline(never)]
    fn doubled(mut self) -> Self {
        self.reserve(1);
        self
    }

    pub fn insert(&mut self, index: usize, value: T) {
        self.reserve(1);
        self.0.insert(index, value);
    }

    #[inline]
    pub fn resize(&mut self, length: usize, value: T)
    where
        T: Clone,
    {
        self.reserve(length.saturating_sub(self.len()));
        self.0.resize(length, value);
    }

    #[inline]
    pub fn extend_from_slice(&mut self, values: &[T])
    where
        T: Clone,
    {
        self.reserve(values.len());
        self.0.extend_from_slice(values);
    }

    pub fn shrink_to_fit(&mut self) {
        if self.len() < self.0.capacity() {
            *self = self.0.drain(..).collect();
        }
    }

    /// A stable sort. That of a slice would allocate behind our back.
    pub fn sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if self.is_sorted_by(|a, b| compare(a, b).is_le()) {
            return;
        }
        let mut sources = sorted_indices(self.len(), &|a, b| compare(&self[a], &self[b]));
        for start in 0..self.len() {
            let mut place = start;
            while sources[place] != start {
                let source = std::mem::replace(&mut sources[place], place);
                self.swap(place, source);
                place = source;
            }
            sources[place] = place;
        }
    }

    pub fn as_slice(&self) -> &[T] {
        self
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }

    pub fn remove(&mut self, index: usize) -> T {
        self.0.remove(index)
    }

    pub fn pop(&mut self) -> Option<T> {
        self.0.pop()
    }

    pub fn pop_if(&mut self, condition: impl FnOnce(&mut T) -> bool) -> Option<T> {
        self.0.pop_if(condition)
    }

    pub fn drain(&mut self, range: impl std::ops::RangeBounds<usize>) -> std::vec::Drain<'_, T> {
        self.0.drain(range)
    }

    pub fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        self.0.retain(keep);
    }

    pub fn dedup(&mut self)
    where
        T: PartialEq,
    {
        self.0.dedup();
    }

    pub fn dedup_by(&mut self, same: impl FnMut(&mut T, &mut T) -> bool) {
        self.0.dedup_by(same);
    }
}

impl<T> Extend<T> for List<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        let values = values.into_iter();
        self.reserve(values.size_hint().0);
        for value in values {
            self.push(value);
        }
    }
}

impl<'a, T: Copy> Extend<&'a T> for List<T> {
    #[inline]
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, values: I) {
        self.extend(values.into_iter().copied());
    }
}

impl<T> FromIterator<T> for List<T> {
    // Inlined, the iterator's code would be optimised again in every function on the way up.
    #[inline(never)]
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let values = values.into_iter();
        let mut list = Self::with_capacity(values.size_hint().0);
        for value in values {
            // Grown by value, the list can stay in registers.
            while list.0.len() == list.0.capacity() {
                list = list.doubled();
            }
            list.0.push(value);
        }
        list
    }
}

impl<T: Clone> From<&[T]> for List<T> {
    fn from(values: &[T]) -> Self {
        let mut list = Self::with_capacity(values.len());
        list.0.extend_from_slice(values);
        list
    }
}

impl<T> From<List<T>> for Vec<T> {
    fn from(list: List<T>) -> Self {
        list.0
    }
}

impl<T: Clone> Clone for List<T> {
    fn clone(&self) -> Self {
        Self::from(self.as_slice())
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: std::fmt::Debug> std::fmt::Debug for List<T> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.0.fmt(formatter)
    }
}

impl<T> Deref for List<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> DerefMut for List<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<T> IntoIterator for List<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a, T> IntoIterator for &'a List<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T> IntoIterator for &'a mut List<T> {
    type Item = &'a mut T;
    type IntoIter = std::slice::IterMut<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

/// A box that unwinds when there is no room for it.
#[derive(Debug, PartialEq)]
pub(crate) struct Boxed<T>(Box<[T; 1]>);

impl<T> Boxed<T> {
    pub fn new(value: T) -> Self {
        Self(list![value].0.try_into().unwrap_or_else(|_| unreachable!("the list holds one value")))
    }

    /// A pointer that `Box::from_raw` takes back.
    pub fn into_raw(self) -> *mut T {
        Box::into_raw(self.0).cast()
    }
}

impl<T: Clone> Clone for Boxed<T> {
    fn clone(&self) -> Self {
        Self::new(T::clone(self))
    }
}

impl<T> Deref for Boxed<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0[0]
    }
}

impl<T> DerefMut for Boxed<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0[0]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sort_is_stable() {
        let mut expected: Vec<(usize, usize)> = (0..200).map(|index| (index * index % 13, index)).collect();
        let mut list = List::from(expected.as_slice());
        list.sort_by(|a, b| a.0.cmp(&b.0));
        expected.sort_by_key(|pair| pair.0);
        assert_eq!(*list, expected);
    }

    #[test]
    fn a_list_that_cannot_be_had_is_an_error() {
        assert_eq!(catch_out_of_memory(|| Ok(list![0.0; usize::MAX / 32].len())), Err(Error::OutOfMemory));
    }
}
