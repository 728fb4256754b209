//! The knots of a fill, and the integrals over them.

use super::graph::{POWERS, Series};
use super::hole::{Station, chords};
use crate::basis::Basis;
use crate::basis::bernstein::binomial;
use crate::cholesky::Block;
use crate::construct::spaced;
use crate::error::Result;
use crate::geometry::Site;
use crate::memory::{List, list};

/// The most functions that act on a span.
const WIDEST: usize = 6;
/// Gauss's rule of three points on [0, 1].
const NODES: [(f64, f64); 3] = [(0.1127016653792583, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.8872983346207417, 5.0 / 18.0)];

#[derive(Clone)]
pub(super) struct Grid {
    pub bases: [Basis; 2],
}

impl Grid {
    pub fn count(&self) -> usize {
        self.bases[0].count() * self.bases[1].count()
    }

    /// A point's pair of spans as one number, and the derivatives there of each function that acts on them.
    pub fn functions(&self, uv: [f64; 2]) -> (usize, impl Iterator<Item = Series> + use<>) {
        let (spans, width) = ([0, 1].map(|axis| self.bases[axis].span_at(uv[axis])), self.bases[0].degree() + 1);
        let [us, vs] = [0, 1].map(|axis| table(&self.bases[axis], spans[axis], uv[axis]));
        let function = move |k: usize| POWERS.map(|[a, b]| us[a][k / width] * vs[b][k % width]);
        (spans[0] * self.bases[1].span_count() + spans[1], (0..width * width).map(function))
    }

    /// For each pair of spans, the integral of the squared second derivatives, and of the third times `length²`.
    pub fn bending(&self, length: f64) -> List<Block> {
        let [us, vs] = self
            .bases
            .each_ref()
            .map(|basis| (0..basis.span_count()).map(|span| grams(basis, span)).collect::<List<_>>());
        let width = self.bases[0].degree() + 1;
        let block = |(i, j): (usize, usize)| {
            let mut block = Block::new(
                (0..width * width).map(|k| (i + k / width) * self.bases[1].count() + j + k % width).collect(),
            );
            for &[a, b] in &POWERS[3..] {
                let factor = binomial(a + b, a) * if a + b == 3 { length * length } else { 1.0 };
                for (row, line) in block.matrix.chunks_exact_mut(width * width).enumerate() {
                    for (part, of_u) in line.chunks_exact_mut(width).zip(us[i][a][row / width]) {
                        part.iter_mut().zip(vs[j][b][row % width]).for_each(|(sum, of_v)| *sum += factor * of_u * of_v);
                    }
                }
            }
            block
        };
        (0..us.len()).flat_map(|i| (0..vs.len()).map(move |j| (i, j))).map(block).collect()
    }

    /// Sites for an integral over the hole, in runs along v. Each span has at least `parts` times three.
    pub fn runs(&self, stations: &[Station], parts: usize) -> List<List<Site>> {
        let pieces = |axis: usize| parts * 5usize.div_ceil(self.bases[axis].span_count() + 1);
        let (mut runs, [u, v]) = (List::new(), &self.bases);
        for (at, across) in u.breaks().windows(2).flat_map(|span| nodes([span[0], span[1]], pieces(0))) {
            let legs = stations.iter().zip(stations.iter().cycle().skip(1)).map(|(a, b)| (a.uv, b.uv));
            let crossing = |(a, b): ([f64; 2], [f64; 2])| a[1] + (b[1] - a[1]) * (at - a[0]) / (b[0] - a[0]);
            let mut crossings: List<f64> = legs.filter(|(a, b)| (a[0] < at) != (b[0] < at)).map(crossing).collect();
            crossings.sort_unstable_by(f64::total_cmp);
            for &[low, high] in crossings.as_chunks().0 {
                let within =
                    v.breaks().windows(2).map(|span| [span[0].max(low), span[1].min(high)]).filter(|[a, b]| a < b);
                let site = |(own, along): (f64, f64)| Site { at: [at, own], area: across * along };
                runs.push(within.flat_map(|part| nodes(part, pieces(1))).map(site).collect());
            }
        }
        runs
    }

    /// How many spans lie between two points.
    pub fn spans_between(&self, a: [f64; 2], b: [f64; 2]) -> f64 {
        let place = |axis: usize, at: f64| {
            let (span, breaks) = (self.bases[axis].span_at(at), self.bases[axis].breaks());
            span as f64 + (at - breaks[span]) / (breaks[span + 1] - breaks[span])
        };
        (0..2).map(|axis| (place(axis, b[axis]) - place(axis, a[axis])).abs()).fold(0.0, f64::max)
    }

    /// Finer knots where stations exceed their aims, by these factors. `None` if there may be no more.
    pub fn refined(&self, stations: &[Station], excesses: &[f64], most_spans: usize) -> Result<Option<Self>> {
        let mut demands = self.bases.each_ref().map(|basis| list![0.85f64; basis.span_count()]);
        let pairs = stations.windows(2).zip(excesses.windows(2)).filter(|(pair, _)| pair[0].rim == pair[1].rim);
        for ([a, b], (_, excess)) in chords(stations).zip(pairs) {
            let (demand, step) =
                ((excess[0].max(excess[1]) / 0.8).powf(0.25).min(2.2), [0, 1].map(|axis| b.uv[axis] - a.uv[axis]));
            for axis in 0..2 {
                // A side needs knots along it, and few across.
                let share = (step[axis].abs() / step[0].hypot(step[1])).sqrt().max(0.3);
                let own = &mut demands[axis][self.bases[axis].span_at(a.uv[axis].midpoint(b.uv[axis]))];
                *own = own.max(if demand > 1.0 { 1.0 + (demand - 1.0) * share } else { demand });
            }
        }
        let gains = demands.each_ref().map(|own| own.iter().sum::<f64>() - own.len() as f64);
        let basis = |axis: usize| {
            let gain = gains[axis].round().max(f64::from(gains[axis] >= gains[1 - axis] - 0.1)) as usize;
            let (old, count) = (&self.bases[axis], (demands[axis].len() + gain).min(most_spans));
            Basis::clamped(old.degree(), &spaced(old.breaks(), &demands[axis], count))
        };
        let finer = Self { bases: [basis(0)?, basis(1)?] };
        Ok((finer.count() > self.count()).then_some(finer))
    }
}

/// The derivatives up to the third of the functions that act on a span.
fn table(basis: &Basis, span: usize, at: f64) -> [[f64; WIDEST]; 4] {
    let mut table = [[0.0; WIDEST]; 4];
    basis.write_span_functions(span, 0, at, WIDEST, table.as_flattened_mut());
    table
}

/// For each order, the integrals over a span of the products of those derivatives.
fn grams(basis: &Basis, span: usize) -> [[[f64; WIDEST]; WIDEST]; 4] {
    let mut grams = [[[0.0; WIDEST]; WIDEST]; 4];
    for (at, weight) in nodes([span, span + 1].map(|own| basis.breaks()[own]), 3) {
        for (gram, row) in grams.iter_mut().zip(table(basis, span, at)) {
            (0..WIDEST * WIDEST)
                .for_each(|k| gram[k / WIDEST][k % WIDEST] += weight * row[k / WIDEST] * row[k % WIDEST]);
        }
    }
    grams
}

fn nodes([low, high]: [f64; 2], pieces: usize) -> impl Iterator<Item = (f64, f64)> {
    let step = (high - low) / pieces as f64;
    (0..pieces).flat_map(move |piece| NODES.map(|(at, weight)| (low + step * (piece as f64 + at), step * weight)))
}
