//! The fronts of the factorisation: which columns are eliminated together, and in which rows they have entries.

use std::mem::replace;
use std::ops::Range;

use super::lists::Lists;
use super::order::order;
use super::{NONE, filled, tick_at};
use crate::error::Result;
use crate::memory::{List, list};
use crate::progress::Progress;

/// To save making another, a front may be padded with so many zeros,
const ZEROS_A_FRONT: usize = 16;
/// and with so many more for each of its rows.
const ZEROS_A_ROW: usize = 2;

/// One front. Its pivots and its blocks start where those of the step before it end.
#[derive(Clone, Copy, Default)]
struct Step {
    pivots_end: u32,
    blocks_end: u32,
    children: u32,
}

/// Rows and columns are ranks: places in the order of elimination.
pub(super) struct Layout {
    /// For each column.
    pub ranks: List<u32>,
    /// The ranks of each block's columns.
    pub blocks: Lists,
    /// For each front, the rising rows after its pivots.
    pub rests: Lists,
    /// The blocks that are not empty, by their first rank.
    sequence: List<u32>,
    /// One for each front, after an empty one.
    steps: List<Step>,
}

impl Layout {
    pub fn new(columns: usize, mut blocks: Lists, progress: &Progress) -> Result<Self> {
        let holders = blocks.transposed(columns, progress)?;
        let mut order = order(&blocks, &holders, progress)?;
        // A postorder has the same factor, and lets the rests wait on a stack.
        let places = postorder(&parents(&order, &holders, blocks.len(), progress)?, progress)?;
        let mut ranks = filled(0, columns, progress)?;
        order.iter().zip(places).for_each(|(&column, place)| ranks[column as usize] = place);
        progress.tick()?;
        (0..).zip(&ranks).for_each(|(column, &rank)| order[rank as usize] = column);
        for index in 0..blocks.len() {
            tick_at(index, progress)?;
            blocks[index].iter_mut().for_each(|column| *column = ranks[*column as usize]);
        }
        let (rests, sequence, steps) = (Lists::new(), List::with_capacity(blocks.len()), list![Step::default()]);
        let mut layout = Self { ranks, blocks, rests, sequence, steps };
        layout.find_fronts(order.iter().map(|&column| &holders[column as usize]), progress)?;
        Ok(layout)
    }

    /// How many rows a front has.
    pub fn size(&self, front: usize) -> usize {
        self.pivots(front).len() + self.rests[front].len()
    }

    /// How many entries a front gives the factor below its diagonal.
    pub fn entries(&self, front: usize) -> usize {
        self.pivots(front).len() * (self.size(front) + self.rests[front].len() - 1) / 2
    }

    pub fn pivots(&self, front: usize) -> Range<usize> {
        self.steps[front].pivots_end as usize..self.steps[front + 1].pivots_end as usize
    }

    /// The blocks that are added to a front.
    pub fn blocks_of(&self, front: usize) -> &[u32] {
        &self.sequence[self.steps[front].blocks_end as usize..self.steps[front + 1].blocks_end as usize]
    }

    /// How many fronts leave their rest to this one. They are the last that still wait.
    pub fn children(&self, front: usize) -> usize {
        self.steps[front + 1].children as usize
    }

    /// Takes the blocks that hold each rank in turn. A rank joins the front of its last child if that adds few zeros.
    fn find_fronts<'h>(&mut self, holders: impl Iterator<Item = &'h [u32]>, progress: &Progress) -> Result<()> {
        let (mut is_row, mut is_added) =
            (filled(false, self.ranks.len(), progress)?, filled(false, self.blocks.len(), progress)?);
        let (mut rows, mut waiting, mut open, mut zeros) = (List::new(), List::new(), Step::default(), 0);
        for (rank, holders) in holders.enumerate() {
            tick_at(rank, progress)?;
            let (known, mut children) = (rows.len(), 0);
            let mut add = |new: &[u32]| {
                rows.extend(new.iter().filter(|&&row| !replace(&mut is_row[row as usize], true)));
            };
            add(&[rank as u32]);
            for &block in holders.iter().filter(|&&block| !replace(&mut is_added[block as usize], true)) {
                self.sequence.push(block);
                add(&self.blocks[block as usize]);
            }
            while let Some(child) = waiting.pop_if(|child| self.rests[*child][0] as usize == rank) {
                children += 1;
                add(&self.rests[child]);
            }
            let pivots = rank - self.steps[self.rests.len()].pivots_end as usize;
            zeros += (rows.len() - known) * pivots;
            if zeros > ZEROS_A_FRONT + ZEROS_A_ROW * known {
                self.close(open, &mut rows[..known]);
                rows.drain(..pivots);
                (open.children, zeros) = (1, 0);
            }
            let blocks_end = self.sequence.len() as u32;
            open = Step { pivots_end: rank as u32 + 1, blocks_end, children: open.children + children };
            // The next rank is this one's parent, or else a leaf.
            if is_row.get(rank + 1) != Some(&true) {
                waiting.extend((!self.close(open, &mut rows).is_empty()).then(|| self.rests.len() - 1));
                rows.drain(..).for_each(|row| is_row[row as usize] = false);
                (open.children, zeros) = (0, 0);
            }
        }
        Ok(())
    }

    /// Ends a front: sorts its rows, and returns those after the pivots.
    fn close<'r>(&mut self, step: Step, rows: &'r mut [u32]) -> &'r [u32] {
        self.steps.push(step);
        rows.sort_unstable();
        let rest = &rows[self.pivots(self.rests.len()).len()..];
        self.rests.push(rest.iter().copied());
        rest
    }
}

/// The elimination tree, by Liu's method. To it a block is as good as a path through its columns.
fn parents(order: &[u32], holders: &Lists, block_count: usize, progress: &Progress) -> Result<List<u32>> {
    let (mut parents, mut ancestors) = (filled(NONE, order.len(), progress)?, filled(NONE, order.len(), progress)?);
    let mut latest = filled(NONE, block_count, progress)?;
    for (rank, &column) in (0..).zip(order) {
        tick_at(rank as usize, progress)?;
        for &block in &holders[column as usize] {
            let mut node = replace(&mut latest[block as usize], rank);
            while node < rank {
                let ancestor = replace(&mut ancestors[node as usize], rank);
                if ancestor == NONE {
                    parents[node as usize] = rank;
                }
                node = ancestor;
            }
        }
    }
    Ok(parents)
}

/// A place for each node of a forest, such that its descendants come just before it. Parents follow their children.
fn postorder(parents: &[u32], progress: &Progress) -> Result<List<u32>> {
    let above = |node: usize| parents.len().min(parents[node] as usize);
    // First the size of each subtree, then the end of the room that is left for the node's children.
    let (mut room, mut places) = (filled(1, parents.len() + 1, progress)?, filled(0, parents.len(), progress)?);
    (0..parents.len()).for_each(|node| room[above(node)] += room[node]);
    room[parents.len()] -= 1;
    for node in (0..parents.len()).rev() {
        tick_at(node, progress)?;
        places[node] = room[above(node)] - 1;
        room[above(node)] -= room[node];
        room[node] = places[node];
    }
    Ok(places)
}
