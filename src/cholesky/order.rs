//! An order of elimination that keeps the factor small: each time, the columns that cause the least fill.
//!
//! The graph is held as cliques, which at first are the blocks. Eliminating a node makes one clique of all those that
//! it is in. Columns that are in the same cliques are twins, and count as one node.

use std::mem::{replace, swap, take};

use super::lists::Lists;
use super::{NONE, collect, filled, tick_at};
use crate::error::Result;
use crate::memory::List;
use crate::progress::Progress;

/// With an envelope of no more entries a column, a better order would cost more time than it saves.
const NARROW: u64 = 40;

/// The columns in the order of elimination. `holders` has the blocks of each.
pub(super) fn order(blocks: &Lists, holders: &Lists, progress: &Progress) -> Result<List<u32>> {
    let mut envelope = 0;
    for (column, own) in (0..).zip(holders.iter()) {
        tick_at(column as usize, progress)?;
        envelope += u64::from(own.iter().map(|&block| column - blocks[block as usize][0]).max().unwrap_or(0));
    }
    if envelope <= NARROW * holders.len() as u64 {
        return Ok((0..holders.len() as u32).collect());
    }
    let mut graph = Graph::new(blocks, holders, progress)?;
    while let Some(node) = graph.queue.first() {
        // Scores mostly rise, so a node is not scored again until its old score comes up.
        if take(&mut graph.nodes[node as usize].is_stale) {
            let score = graph.score(node);
            graph.queue.set(node, Some(score));
        } else {
            graph.eliminate(node)?;
        }
        tick_at(graph.clock, progress)?;
    }
    Ok(graph.order)
}

#[derive(Clone, Copy)]
struct Node {
    /// How many columns it stands for. 0 once it is eliminated, or part of its twin.
    weight: u32,
    clique_count: u32,
    /// The next of its columns, in a ring.
    next: u32,
    /// Whether its cliques have changed since it was scored.
    is_stale: bool,
    seen_at: usize,
}

struct Clique {
    /// That of its nodes together. 0 once it is part of another clique.
    weight: u32,
    /// The weight of those that are not round the pivot of the time `seen_at`.
    outside: u32,
    seen_at: usize,
}

struct Graph<'a> {
    nodes: List<Node>,
    cliques: List<Clique>,
    /// The nodes of each clique.
    members: Lists,
    /// The list of each node starts with its rising cliques. It gains one only when it loses one.
    holders: Lists,
    /// The neighbours of the pivot.
    around: List<u32>,
    /// Room for a hash table of nodes.
    slots: List<u32>,
    /// Counts the walks over the graph, so that their marks need no clearing.
    clock: usize,
    queue: Queue,
    order: List<u32>,
    progress: &'a Progress<'a>,
}

impl<'a> Graph<'a> {
    fn new(blocks: &Lists, holders: &Lists, progress: &'a Progress<'a>) -> Result<Self> {
        let node = |(next, own): (u32, &[u32])| Node {
            weight: 1,
            clique_count: own.len() as u32,
            next,
            is_stale: true,
            seen_at: 0,
        };
        let clique = |block: &[u32]| Clique { weight: block.len() as u32, outside: 0, seen_at: 0 };
        let mut graph = Self {
            nodes: collect((0..).zip(holders.iter()).map(node), progress)?,
            cliques: collect(blocks.iter().map(clique), progress)?,
            members: Lists::new(),
            holders: Lists::copied(holders.iter(), progress)?,
            around: (0..holders.len() as u32).collect(),
            slots: List::new(),
            clock: 0,
            queue: Queue(filled(u64::MAX, 2 * holders.len(), progress)?),
            order: List::with_capacity(holders.len()),
            progress,
        };
        graph.merge_twins()?;
        for (index, block) in blocks.iter().enumerate() {
            tick_at(index, progress)?;
            graph.members.push(block.iter().copied().filter(|&node| graph.nodes[node as usize].weight > 0));
        }
        for (index, &node) in graph.around.iter().enumerate() {
            tick_at(index, progress)?;
            graph.queue.set(node, Some(0.0));
        }
        Ok(graph)
    }

    /// About how many entries eliminating a node would add. Since its columns share that cost, heavy nodes come sooner.
    fn score(&mut self, node: u32) -> f32 {
        self.clock += 1;
        let own = &mut self.nodes[node as usize];
        own.seen_at = self.clock;
        let (own, mut neighbours, mut fill) = (*own, 0, 0.0);
        for &clique in self.holders[node as usize][..own.clique_count as usize].iter().rev() {
            let mut new = 0;
            for &member in &self.members[clique as usize] {
                let member = &mut self.nodes[member as usize];
                new += member.weight * u32::from(replace(&mut member.seen_at, self.clock) != self.clock);
            }
            neighbours += new;
            // The new neighbours are not yet joined to the earlier ones outside this clique.
            fill += new as f32 * (neighbours + own.weight - self.cliques[clique as usize].weight) as f32;
        }
        fill / (own.weight as f32).sqrt()
    }

    fn eliminate(&mut self, pivot: u32) -> Result<()> {
        self.progress.tick()?;
        self.clock += 1;
        self.put_next(pivot);
        self.around.clear();
        for &clique in &self.holders[pivot as usize][..self.nodes[pivot as usize].clique_count as usize] {
            self.cliques[clique as usize].weight = 0;
            for &member in &self.members[clique as usize] {
                let node = &mut self.nodes[member as usize];
                if node.weight > 0 && replace(&mut node.seen_at, self.clock) != self.clock {
                    self.around.push(member);
                }
            }
        }
        let weight = self.join_around();
        self.merge_twins()?;
        self.members.push(self.around.iter().copied());
        self.cliques.push(Clique { weight, outside: 0, seen_at: 0 });
        Ok(())
    }

    /// Gives the pivot's neighbours the next clique in place of those that lie within it, and returns its weight. A
    /// neighbour that is in no other clique causes no fill, and is eliminated too.
    fn join_around(&mut self) -> u32 {
        for &member in &self.around {
            let node = self.nodes[member as usize];
            for &clique in &self.holders[member as usize][..node.clique_count as usize] {
                let clique = &mut self.cliques[clique as usize];
                let before = if clique.seen_at == self.clock { clique.outside } else { clique.weight };
                (clique.outside, clique.seen_at) = (before.saturating_sub(node.weight), self.clock);
            }
        }
        let mut weight = 0;
        for index in 0..self.around.len() {
            let member = self.around[index] as usize;
            let (node, own, mut kept) = (&mut self.nodes[member], &mut self.holders[member], 0);
            for place in 0..node.clique_count as usize {
                own[kept] = own[place];
                kept += usize::from(self.cliques[own[place] as usize].outside > 0);
            }
            (own[kept], node.clique_count, node.is_stale) = (self.cliques.len() as u32, kept as u32 + 1, true);
            if kept == 0 { self.put_next(member as u32) } else { weight += node.weight }
        }
        weight
    }

    /// Leaves in `around` one node for each set of twins.
    fn merge_twins(&mut self) -> Result<()> {
        let size = (2 * self.around.len()).next_power_of_two();
        self.slots.clear();
        self.slots.resize(size, NONE);
        for (index, &node) in self.around.iter().enumerate() {
            tick_at(index, self.progress)?;
            let cliques = |node: u32| &self.holders[node as usize][..self.nodes[node as usize].clique_count as usize];
            let mix = |hash: u64, &clique: &u32| (hash ^ u64::from(clique)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let mut slot = (cliques(node).iter().fold(0, mix) >> 32) as usize & (size - 1);
            if self.nodes[node as usize].weight == 0 {
                continue;
            }
            while self.slots[slot] != NONE && cliques(self.slots[slot]).iter().ne(cliques(node)) {
                slot = (slot + 1) & (size - 1);
            }
            let twin = self.slots[slot];
            let Ok([kept, merged]) = self.nodes.get_disjoint_mut([twin as usize, node as usize]) else {
                self.slots[slot] = node;
                continue;
            };
            kept.weight += take(&mut merged.weight);
            swap(&mut kept.next, &mut merged.next);
            self.queue.set(node, None);
            // Its score falls, so it cannot wait.
            self.queue.set(twin, Some(0.0));
        }
        self.around.retain(|&node| self.nodes[node as usize].weight > 0);
        Ok(())
    }

    /// Moves a node's columns from the graph to the order.
    fn put_next(&mut self, node: u32) {
        let weight = take(&mut self.nodes[node as usize].weight);
        let ring = std::iter::successors(Some(node), |&column| Some(self.nodes[column as usize].next));
        self.order.extend(ring.take(weight as usize));
        self.queue.set(node, None);
    }
}

/// A tournament. Its second half holds each node's score and number, and entry `k` the lesser of `2k` and `2k + 1`.
struct Queue(List<u64>);

impl Queue {
    /// The node of the least score.
    fn first(&self) -> Option<u32> {
        (self.0[1] != u64::MAX).then_some(self.0[1] as u32)
    }

    /// Scores are not negative, so their bits are in the same order as they.
    fn set(&mut self, node: u32, score: Option<f32>) {
        let mut place = self.0.len() / 2 + node as usize;
        let mut key = score.map_or(u64::MAX, |score| u64::from(score.to_bits()) << 32 | u64::from(node));
        while place > 0 && replace(&mut self.0[place], key) != key {
            (key, place) = (key.min(self.0[place ^ 1]), place / 2);
        }
    }
}
