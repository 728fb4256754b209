//! What evaluation keeps of a curve. For a polynomial Bézier cubic that is nothing: a model may have a million, and
//! its table, which would treble its memory, takes only three subtractions to form on the stack.

use fearless_simd::Level;

use super::jet::Jet;
use super::kernel::{Kernel, run_narrow, run_wide};
use super::lanes::{Lanes, MOST_LANES};
use super::pieces::{Axis, Pieces, cubic_table};
use crate::error::Result;
use crate::memory::Boxed;

/// With no coordinate below this size, no difference of two is so small that a point's sums reach denormal numbers.
const LEAST_COORDINATE: f64 = 1e-30;

/// From so many parameters on, forming the table is no longer felt beside the sums.
const LONG_BATCH: usize = 128;

/// Each method takes the curve's `coordinates`, as `[count][dim]`.
#[derive(Clone, Debug)]
pub(crate) struct CurveTable {
    pub(super) level: Level,
    pub(super) pieces: Option<Boxed<Pieces<'static>>>,
}

impl From<Pieces<'static>> for CurveTable {
    fn from(pieces: Pieces<'static>) -> Self {
        Self { level: pieces.level, pieces: Some(Boxed::new(pieces)) }
    }
}

impl CurveTable {
    /// For a polynomial Bézier cubic, unless it has tiny numbers.
    pub fn of_cubic(coordinates: &[f64]) -> Option<Self> {
        let is_modest = coordinates.iter().all(|x| *x == 0.0 || x.abs() > LEAST_COORDINATE);
        is_modest.then(|| Self { level: Level::new(), pieces: None })
    }

    #[inline(always)]
    pub fn with_pieces<T>(&self, coordinates: &[f64], work: impl FnOnce(&Pieces) -> T) -> T {
        if let Some(pieces) = &self.pieces {
            return work(pieces);
        }
        let dim = coordinates.len() / 4;
        let table = if dim == 3 { cubic_table::<3>(coordinates) } else { cubic_table::<2>(coordinates) };
        // It owns nothing, so there is nothing to drop.
        work(&std::mem::ManuallyDrop::new(Pieces::of_cubic(&table, dim, self.level)))
    }

    /// Fills `out[order + 1][t.len()][dim]`.
    #[inline(always)]
    pub fn eval(&self, coordinates: &[f64], t: &[f64], order: usize, out: &mut [f64]) -> Result<()> {
        let is_done = match t {
            &[t] => self.try_point(coordinates, t, order, out),
            _ => self.pieces.is_none() && self.try_short_batch(coordinates, t, order, out),
        };
        if is_done { Ok(()) } else { self.with_pieces(coordinates, |pieces| pieces.eval_curve_batch(t, order, out)) }
    }

    /// A short batch on a cubic, up to order 2. It explains nothing: it says whether it filled `out`.
    #[inline(always)]
    fn try_short_batch(&self, coordinates: &[f64], t: &[f64], order: usize, out: &mut [f64]) -> bool {
        let is_short = (1..LONG_BATCH).contains(&t.len()) && order <= 2;
        if !is_short || out.len() < t.len() * (order + 1) * (coordinates.len() / 4) {
            return false;
        }
        match order {
            0 => ShortBatch::<1> { coordinates, t, out }.run_at(self.level),
            1 => ShortBatch::<2> { coordinates, t, out }.run_at(self.level),
            _ => ShortBatch::<3> { coordinates, t, out }.run_at(self.level),
        }
    }

    /// [`Self::try_point`] for only the point, of only a cubic in 3D. No index in it depends on the input.
    #[inline(always)]
    pub fn try_cubic_point(&self, coordinates: &[f64], t: f64, out: &mut [f64; 3]) -> bool {
        self.pieces.is_none() && coordinates.len() == 12 && try_cubic::<3>(coordinates, t, 0, out)
    }

    /// The short way to one point, and on a cubic also to its derivatives up to `order`. Says whether it wrote them.
    #[inline(always)]
    pub fn try_point(&self, coordinates: &[f64], t: f64, order: usize, out: &mut [f64]) -> bool {
        match (&self.pieces, coordinates.len()) {
            (Some(pieces), _) => order == 0 && pieces.try_point(t, out),
            (None, 12) => try_cubic::<3>(coordinates, t, order, out),
            (None, 8) => try_cubic::<2>(coordinates, t, order, out),
            (None, _) => false,
        }
    }
}

/// Takes only parameters strictly inside the domain, and orders up to 2.
#[inline(always)]
fn try_cubic<const DIM: usize>(coordinates: &[f64], t: f64, order: usize, out: &mut [f64]) -> bool {
    // Positive numbers have the order of their bits, so one comparison does for both ends.
    let is_plain = (1..1f64.to_bits()).contains(&t.to_bits()) && order <= 2 && out.len() >= (order + 1) * DIM;
    if !is_plain {
        return false;
    }
    let s = 1.0 - t;
    for k in 0..DIM {
        let [a, b, c, d] = [coordinates[k], coordinates[DIM + k], coordinates[2 * DIM + k], coordinates[3 * DIM + k]];
        out[k] = a + (((b - a) * s + (c - a) * t) * (3.0 * t * s) + (d - a) * (t * t * t));
        if order >= 1 {
            out[DIM + k] = (b - a) * (3.0 * s * s) + (c - b) * (6.0 * s * t) + (d - c) * (3.0 * t * t);
        }
        if order == 2 {
            out[2 * DIM + k] = ((c - b) - (b - a)) * (6.0 * s) + ((d - c) - (c - b)) * (6.0 * t);
        }
    }
    true
}

/// The kernel for orders below `K`, with the sums of a long batch. It gives whether every parameter was in the domain.
struct ShortBatch<'a, const K: usize> {
    coordinates: &'a [f64],
    t: &'a [f64],
    out: &'a mut [f64],
}

impl<const K: usize> ShortBatch<'_, K> {
    #[inline(always)]
    fn run_at(self, level: Level) -> bool {
        if self.t.len() < MOST_LANES { run_narrow(level, self) } else { run_wide(level, self) }
    }

    #[inline(always)]
    fn fill<L: Lanes, const DIM: usize>(self, lanes: L) -> bool {
        let Self { coordinates, t, out } = self;
        // The last vector overlaps the one before it.
        let firsts = (0..t.len().div_ceil(L::COUNT)).map(|index| (index * L::COUNT).min(t.len() - L::COUNT));
        let (parameters, mut has_ends) = (t.as_chunks::<1>().0, false);
        for first in firsts.clone() {
            has_ends |= !L::all(lanes.within(lanes.load(&parameters[first..], 0), [0.0, 1.0]));
        }
        if has_ends && !t.iter().all(|&t| Axis::unit(3).accepts(t)) {
            return false;
        }
        let [origin, _, a, b, c, d, ..] = cubic_table::<DIM>(coordinates);
        let mut jet = Jet::<L, 4, 1, K, 1>::new(lanes, [3, 0], K - 1);
        jet.set_scale([1.0; 2]);
        for first in firsts {
            let local = lanes.clamp_to_unit(lanes.load(&parameters[first..], 0));
            jet.set_low_order(&[a, b, c, d], false, [local; 2]);
            for (coordinate, origin) in jet.derivatives[0][0].iter_mut().zip(origin).take(DIM) {
                *coordinate = *coordinate + lanes.splat(origin);
            }
            for order in 0..K {
                let (out, [x, y, z, _]) = (&mut out[DIM * (order * t.len() + first)..], jet.derivatives[order][0]);
                if DIM == 2 { lanes.store_2d([x, y], out) } else { lanes.store_3d([x, y, z], out) }
            }
        }
        if has_ends {
            let points = out.as_chunks_mut::<DIM>().0.iter_mut();
            for (point, &t) in points.zip(t).filter(|(_, t)| **t <= 0.0 || **t >= 1.0) {
                point.copy_from_slice(&coordinates[if t <= 0.0 { 0 } else { 3 * DIM }..][..DIM]);
            }
        }
        true
    }
}

impl<const K: usize> Kernel for ShortBatch<'_, K> {
    type Output = bool;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> bool {
        if self.coordinates.len() == 12 { self.fill::<L, 3>(lanes) } else { self.fill::<L, 2>(lanes) }
    }
}
