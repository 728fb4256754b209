//! A tree of boxes, which finds what lies near without comparing all pairs.

use crate::geometry::Bounds;

const LEAF: usize = 8;

/// Items sorted so that each half of a range is one subtree, with the boxes of the subtrees in heap order.
pub(super) struct BoxTree {
    items: Vec<(Bounds, usize)>,
    nodes: Vec<Bounds>,
}

impl BoxTree {
    /// A tree of boxes, each with its number.
    pub fn new(mut items: Vec<(Bounds, usize)>) -> Self {
        let mut nodes = vec![Bounds::of([]); 2 * items.len().div_ceil(LEAF).next_power_of_two()];
        build(&mut items, &mut nodes, 1);
        Self { items, nodes }
    }

    /// Sets `found` to the numbers of the boxes that meet `query`, but to no more than `most`.
    pub fn find(&self, query: &Bounds, most: usize, found: &mut Vec<usize>) {
        found.clear();
        self.descend(&self.items, 1, query, most, found);
        found.sort_unstable();
    }

    fn descend(&self, items: &[(Bounds, usize)], node: usize, query: &Bounds, most: usize, found: &mut Vec<usize>) {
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
