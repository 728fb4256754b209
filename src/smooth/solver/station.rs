//! The pieces that the least-squares problem is made of.
//!
//! A station is a place at which something is wanted. It holds a few vectors that are linear in the moves of the
//! control points, such as the two jets at a point of a seam. Its rows are the residuals formed from those.

pub(super) use crate::continuity::perpendiculars;
use crate::continuity::{Jet, Section};
use crate::geometry::Vec3;
use crate::memory::{List, list};

/// A station's vectors: two jets. Stations that need less use the first entries as they like.
pub(super) type Values = [Jet; 2];

/// Something that a row can read at a station.
#[derive(Clone, Copy, Debug)]
pub(super) enum Quantity {
    /// An entry of a jet: linear.
    Entry { jet: usize, index: usize },
    /// A term of a jet's section: not linear.
    Section { jet: usize, order: usize },
}

/// How a row's residual counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Strictness {
    /// It is traded against movement.
    Soft,
    /// The same, but only while it is positive.
    AtMostZero,
    /// It is driven to rounding error at the end.
    Exact,
}

impl Strictness {
    /// What a residual adds to the sum of squares.
    pub fn cost(self, residual: f64) -> f64 {
        if self == Self::AtMostZero && residual <= 0.0 { 0.0 } else { residual * residual }
    }
}

/// One residual: the sum of `covector · quantity`, less `offset`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    parts: [(Quantity, Vec3); 3],
    count: usize,
    offset: f64,
    pub strictness: Strictness,
}

impl Row {
    pub fn new(strictness: Strictness, quantity: Quantity, covector: Vec3) -> Self {
        Self { parts: [(quantity, covector); 3], count: 1, offset: 0.0, strictness }
    }

    pub fn plus(mut self, quantity: Quantity, covector: Vec3) -> Self {
        self.parts[self.count] = (quantity, covector);
        self.count += 1;
        self
    }

    pub fn less(mut self, offset: f64) -> Self {
        self.offset += offset;
        self
    }

    pub fn scaled(mut self, factor: f64) -> Self {
        self.parts.iter_mut().for_each(|part| part.1 *= factor);
        self.offset *= factor;
        self
    }

    /// The length of its first covector.
    pub fn weight(&self) -> f64 {
        self.parts[0].1.norm()
    }

    fn parts(&self) -> &[(Quantity, Vec3)] {
        &self.parts[..self.count]
    }

    /// The gradient of the residual by the station's vectors.
    fn gradient(&self, values: &Values) -> Values {
        let mut gradient = Values::default();
        for &(quantity, covector) in self.parts() {
            match quantity {
                Quantity::Entry { jet, index } => gradient[jet][index] += covector,
                Quantity::Section { jet, order } => {
                    let part = Section::gradient(&values[jet], order, covector);
                    gradient[jet].iter_mut().zip(part).for_each(|(sum, part)| *sum += part);
                }
            }
        }
        gradient
    }
}

/// The share of one node's move in one of a station's vectors.
#[derive(Clone, Copy)]
struct Share {
    jet: u8,
    index: u8,
    /// The node; once the station is in a cluster, its place among the cluster's nodes.
    node: u32,
    share: f64,
}

#[derive(Default)]
pub(super) struct Station {
    /// The vectors before any move.
    bases: List<(u8, u8, Vec3)>,
    /// For each vector, the sum of the squared shares of the points that are held in a piece that moves.
    held: List<(u8, u8, f64)>,
    shares: List<Share>,
    pub rows: List<Row>,
}

impl Station {
    pub fn add_base(&mut self, jet: usize, index: usize, base: Vec3) {
        self.bases.push((jet as u8, index as u8, base));
    }

    pub fn add_held(&mut self, jet: usize, index: usize, squares: f64) {
        self.held.push((jet as u8, index as u8, squares));
    }

    pub fn add_share(&mut self, jet: usize, index: usize, node: usize, share: f64) {
        self.shares.push(Share { jet: jet as u8, index: index as u8, node: node as u32, share });
    }

    pub fn nodes(&self) -> impl Iterator<Item = usize> + '_ {
        self.shares.iter().map(|share| share.node as usize)
    }

    /// The vectors after the cluster's nodes have made `moves`.
    #[inline]
    pub fn values(&self, moves: &[Vec3]) -> Values {
        let mut values = Values::default();
        // The small parts are summed first, so that they are not rounded one by one.
        for share in &self.shares {
            values[share.jet as usize][share.index as usize] += moves[share.node as usize] * share.share;
        }
        for &(jet, index, base) in &self.bases {
            values[jet as usize][index as usize] += base;
        }
        values
    }

    /// The rows' residuals, before any is cut off at zero. Infinite where a section is not defined.
    pub fn residuals(&self, moves: &[Vec3], out: &mut List<f64>) {
        if self.rows.is_empty() {
            return;
        }
        let values = self.values(moves);
        let mut orders = [0; 2];
        for (quantity, _) in self.rows.iter().flat_map(Row::parts) {
            if let Quantity::Section { jet, order } = *quantity {
                orders[jet] = orders[jet].max(order);
            }
        }
        let sections = [0, 1].map(|jet| (orders[jet] > 0).then(|| Section::new(&values[jet], orders[jet])));
        let read = |&(quantity, covector): &(Quantity, Vec3)| match quantity {
            Quantity::Entry { jet, index } => covector.dot(&values[jet][index]),
            Quantity::Section { jet, order } => match &sections[jet] {
                Some(section) if order < section.defined => covector.dot(&section.terms[order]),
                _ => f64::INFINITY,
            },
        };
        out.extend(self.rows.iter().map(|row| row.parts().iter().map(read).sum::<f64>() - row.offset));
    }

    /// Adds a row's gradient by the moves to `out`, which has an entry for each of the cluster's nodes.
    pub fn add_gradient(&self, row: &Row, values: &Values, out: &mut [Vec3]) {
        let gradient = row.gradient(values);
        for share in &self.shares {
            out[share.node as usize] += gradient[share.jet as usize][share.index as usize] * share.share;
        }
    }

    /// About the distance that nodes must move to change one of these rows by 1; `None` if they have no effect.
    pub fn leverage(&self, rows: &[Row], values: &Values) -> Option<f64> {
        let (mut net, mut gross, mut held) = (0.0, 0.0, 0.0);
        for gradient in rows.iter().map(|row| row.gradient(values)) {
            held += self
                .held
                .iter()
                .map(|&(jet, index, squares)| gradient[jet as usize][index as usize].norm_squared() * squares)
                .sum::<f64>();
            let part = |share: &Share| gradient[share.jet as usize][share.index as usize] * share.share;
            for shares in self.shares.chunk_by(|a, b| a.node == b.node) {
                net += shares.iter().map(part).sum::<Vec3>().norm_squared();
                gross += shares.iter().map(|share| part(share).norm_squared()).sum::<f64>();
            }
        }
        // Parts that cancel, as in the curvature of an end that is always straight, leave only rounding.
        // Just beside a held point the nodes have next to no say, and must not be flung far to make up for that.
        (net > 1e-20 * gross && net.is_finite()).then(|| (rows.len() as f64 / (net + 0.01 * held)).sqrt())
    }
}

/// Stations that act on the same nodes, and so on one dense block of the normal equations.
pub(super) struct Cluster {
    /// Rising.
    pub nodes: List<usize>,
    pub stations: List<Station>,
}

impl Cluster {
    pub fn new(nodes: impl IntoIterator<Item = usize>) -> Self {
        let mut nodes: List<usize> = nodes.into_iter().collect();
        nodes.sort_unstable();
        nodes.dedup();
        nodes.shrink_to_fit();
        Self { nodes, stations: List::new() }
    }

    pub fn of(stations: List<Station>) -> Self {
        let mut cluster = Self::new(stations.iter().flat_map(Station::nodes));
        stations.into_iter().for_each(|station| cluster.push(station));
        cluster
    }

    /// Adds a station. A node that the cluster lacks has a share of rounding size, at the very edge of a span.
    pub fn push(&mut self, mut station: Station) {
        station.shares.retain_mut(|share| {
            let place = self.nodes.binary_search(&(share.node as usize));
            place.map(|place| share.node = place as u32).is_ok()
        });
        station.shares.sort_unstable_by_key(|share| (share.node, share.jet, share.index));
        station.shares.dedup_by(|next, first| {
            let same = (next.node, next.jet, next.index) == (first.node, first.jet, first.index);
            first.share += if same { next.share } else { 0.0 };
            same
        });
        station.shares.shrink_to_fit();
        station.bases.shrink_to_fit();
        station.held.shrink_to_fit();
        self.stations.push(station);
    }

    /// A station's vectors before any move.
    pub fn unmoved(&self, station: usize) -> Values {
        self.stations[station].values(&list![Vec3::zeros(); self.nodes.len()])
    }

    pub fn row_count(&self) -> usize {
        self.stations.iter().map(|station| station.rows.len()).sum()
    }

    /// Picks the cluster's own moves out of all.
    pub fn gather(&self, moves: &[Vec3], own: &mut List<Vec3>) {
        own.clear();
        own.extend(self.nodes.iter().map(|&node| moves[node]));
    }
}
