//! The knots of a fill, and the integrals over them.

use super::graph::{Functions, POWERS};
use super::hole::Station;
use super::settings::MOST_POINTS;
use crate::basis::Basis;
use crate::basis::bernstein::binomial;
use crate::cholesky::Block;
use crate::error::Result;
use crate::geometry::{Site, Surface};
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
    pub fn of(surface: &Surface) -> Self {
        Self { bases: surface.net().bases.clone() }
    }

    pub fn count(&self) -> usize {
        self.bases[0].count() * self.bases[1].count()
    }

    /// A point's pair of spans as one number, and the derivatives there of each function that acts on them.
    pub fn functions<const N: usize>(&self, uv: [f64; 2]) -> (usize, [Functions; N]) {
        let (spans, width) = ([0, 1].map(|axis| self.bases[axis].span_at(uv[axis])), self.bases[0].degree() + 1);
        let ([us, vs], mut functions) =
            ([0, 1].map(|axis| table(&self.bases[axis], spans[axis], uv[axis])), [Functions::zeros(); N]);
        for (functions, [a, b]) in functions.iter_mut().zip(POWERS) {
            // What a row writes past its width is zero, and the next row writes over it.
            (0..width).for_each(|row| {
                functions.as_mut_slice()[row * width..][..WIDEST].copy_from_slice(&vs[b].map(|own| own * us[a][row]))
            });
        }
        (spans[0] * self.bases[1].span_count() + spans[1], functions)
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

    pub fn sites(&self, stations: &[Station]) -> List<Site> {
        self.runs(stations, 1).into_iter().flatten().collect()
    }

    /// How many spans lie between two points.
    pub fn spans_between(&self, a: [f64; 2], b: [f64; 2]) -> f64 {
        let place = |axis: usize, at: f64| {
            let (span, breaks) = (self.bases[axis].span_at(at), self.bases[axis].breaks());
            span as f64 + (at - breaks[span]) / (breaks[span + 1] - breaks[span])
        };
        (0..2).map(|axis| (place(axis, b[axis]) - place(axis, a[axis])).abs()).fold(0.0, f64::max)
    }

    /// For each axis, the knots that halve the spans in which stations exceed their aims most, by these factors.
    fn halving(&self, stations: &[Station], excesses: &[f64], most_spans: usize) -> [List<f64>; 2] {
        let mut demands = self.bases.each_ref().map(|basis| list![0.0f64; basis.span_count()]);
        for (pair, excess) in
            stations.windows(2).zip(excesses.windows(2)).filter(|(pair, _)| pair[0].rim == pair[1].rim)
        {
            let spans = [0, 1].map(|axis| self.bases[axis].span_at(pair[0].uv[axis].midpoint(pair[1].uv[axis])));
            let step = [0, 1].map(|axis| pair[1].uv[axis] - pair[0].uv[axis]);
            let lengths =
                [0, 1].map(|axis| self.bases[axis].breaks()[spans[axis] + 1] - self.bases[axis].breaks()[spans[axis]]);
            // A side needs knots along it, and few across.
            let needs = [0, 1].map(|axis| lengths[axis] * (step[axis].abs() / step[0].hypot(step[1])).max(0.4));
            for axis in 0..2 {
                let own = &mut demands[axis][spans[axis]];
                *own = own.max(excess[0].max(excess[1]) * (needs[axis] / needs[1 - axis]).min(1.0).powi(2));
            }
        }
        let worst = demands.iter().flatten().copied().fold(0.0, f64::max);
        let bar = (worst / 2.0).max(1.0).min(worst);
        [0, 1].map(|axis| {
            let spans = self.bases[axis].breaks().windows(2).zip(&demands[axis]).filter(|own| *own.1 >= bar);
            spans
                .map(|(span, _)| span[0].midpoint(span[1]))
                .take(most_spans.saturating_sub(demands[axis].len()))
                .collect()
        })
    }
}

/// The same surface with more knots where stations exceed their aims. `None` if there may be no more.
pub(super) fn refined(
    surface: &Surface,
    stations: &[Station],
    excesses: &[f64],
    most_spans: usize,
) -> Result<Option<Surface>> {
    let [us, vs] = Grid::of(surface).halving(stations, excesses, most_spans);
    let net = surface.net().with_knots(0, &us)?.with_knots(1, &vs)?;
    Ok((surface.net().count() < net.count() && net.count() <= MOST_POINTS).then(|| Surface::from_net(net)))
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
