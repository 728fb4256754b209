//! Many short lists of numbers, held end to end.

use std::ops::{Index, IndexMut};

use super::{filled, tick_at};
use crate::error::Result;
use crate::memory::{List, list};
use crate::progress::Progress;

pub(super) struct Lists {
    /// Where each list starts, and where the last one ends.
    starts: List<usize>,
    items: List<u32>,
}

impl Lists {
    pub fn new() -> Self {
        Self { starts: list![0], items: List::new() }
    }

    pub fn copied<'l>(source: impl Iterator<Item = &'l [u32]> + Clone, progress: &Progress) -> Result<Self> {
        let mut lists = Self::new();
        lists.items.reserve_exact(source.clone().map(<[u32]>::len).sum());
        lists.starts.reserve_exact(source.size_hint().0);
        for (index, items) in source.enumerate() {
            tick_at(index, progress)?;
            lists.push(items.iter().copied());
        }
        Ok(lists)
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn push(&mut self, items: impl Iterator<Item = u32>) {
        self.items.extend(items);
        self.starts.push(self.items.len());
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u32]> + Clone {
        self.starts.windows(2).map(|ends| &self.items[ends[0]..ends[1]])
    }

    /// For each number below `count`, the rising indices of the lists that hold it.
    pub fn transposed(&self, count: usize, progress: &Progress) -> Result<Self> {
        let mut starts = filled(0, count + 1, progress)?;
        let mut items = filled(0, self.items.len(), progress)?;
        for (index, list) in self.iter().enumerate() {
            tick_at(index, progress)?;
            list.iter().for_each(|&item| starts[item as usize] += 1);
        }
        (0..count).for_each(|item| starts[item + 1] += starts[item]);
        for index in (0..self.len()).rev() {
            tick_at(index, progress)?;
            for &item in &self[index] {
                starts[item as usize] -= 1;
                items[starts[item as usize]] = index as u32;
            }
        }
        Ok(Self { starts, items })
    }
}

impl Index<usize> for Lists {
    type Output = [u32];

    #[inline]
    fn index(&self, index: usize) -> &[u32] {
        &self.items[self.starts[index]..self.starts[index + 1]]
    }
}

impl IndexMut<usize> for Lists {
    #[inline]
    fn index_mut(&mut self, index: usize) -> &mut [u32] {
        &mut self.items[self.starts[index]..self.starts[index + 1]]
    }
}
