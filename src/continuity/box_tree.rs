//! A tree of boxes, which finds what lies near without comparing all pairs.

use crate::geometry::{Bounds, Vec3};
use crate::memory::{List, list};

const LEAF: usize = 8;

/// Items sorted so that each half of a range is one subtree, with the boxes of the subtrees in heap order.
pub(crate) struct BoxTree {
    items: List<(Bounds, usize)>,
    nodes: List<Bounds>,
}

impl BoxTree {
    /// A tree of boxes, each with its number.
    pub fn new(mut items: List<(Bounds, usize)>) -> Self {
        let mut nodes = list![Bounds::of([]); 2 * items.len().div_ceil(LEAF).next_power_of_two()];
        build(&mut items, &mut nodes, 1);
        Self { items, nodes }
    }

    /// Sets `found` to the numbers of the boxes that meet `query`, but to no more than `most`.
    pub fn find(&self, query: &Bounds, most: usize, found: &mut List<usize>) {
        found.clear();
        self.descend(&self.items, 1, query, most, found);
        found.sort_unstable();
    }

    /// Visits the boxes round a point, roughly the nearest first. `visit` gives the distance beyond which no
    /// box matters any more.
    #[inline]
    pub fn approach(&self, point: Vec3, visit: &mut impl FnMut(usize) -> f64) {
        if let [(_, only)] = self.items[..] {
            visit(only);
            return;
        }
        self.approach_within(&self.items, 1, point, f64::INFINITY, visit);
    }

    fn approach_within(
        &self,
        items: &[(Bounds, usize)],
        node: usize,
        point: Vec3,
        mut reach: f64,
        visit: &mut impl FnMut(usize) -> f64,
    ) -> f64 {
        if items.len() <= LEAF {
            let mut nearest = [(f64::INFINITY, 0); LEAF];
            nearest.iter_mut().zip(items).for_each(|(entry, item)| *entry = (item.0.distance(point), item.1));
            nearest.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            for (distance, number) in nearest {
                reach = if distance < reach { visit(number) } else { reach };
            }
        } else {
            let halves: [_; 2] = items.split_at(items.len() / 2).into();
            let distances = [0, 1].map(|half| self.nodes[2 * node + half].distance(point));
            for half in if distances[0] <= distances[1] { [0, 1] } else { [1, 0] } {
                if distances[half] < reach {
                    reach = self.approach_within(halves[half], 2 * node + half, point, reach, visit);
                }
            }
        }
        reach
    }

    fn descend(&self, items: &[(Bounds, usize)], node: usize, query: &Bounds, most: usize, found: &mut List<usize>) {
        if found.len() >= most || !self.nodes[node].meets(query) {
            return;
        }
        if items.len() <= LEAF {
            let room = most - found.len();
            found.extend(items.iter().filter(|item| item.0.meets(query)).map(|item| item.1).take(room));
        } else {
            let (low, high) = items.split_at(items.len() / 2);
            self.descend(low, 2 * node, query, most, found);
            self.descend(high, 2 * node + 1, query, most, found);
        }
    }
}

fn build(items: &mut [(Bounds, usize)], nodes: &mut [Bounds], node: usize) {
    let Some(bounds) = items.iter().map(|item| item.0).reduce(Bounds::union) else { return };
    nodes[node] = bounds;
    if items.len() > LEAF {
        let (axis, middle) = ((bounds.high - bounds.low).imax(), items.len() / 2);
        let key = |item: &(Bounds, usize)| item.0.low[axis] + item.0.high[axis];
        items.select_nth_unstable_by(middle, |a, b| key(a).total_cmp(&key(b)));
        let (low, high) = items.split_at_mut(middle);
        build(low, nodes, 2 * node);
        build(high, nodes, 2 * node + 1);
    }
}
