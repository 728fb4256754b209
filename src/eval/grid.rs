//! Points and unit normals on a grid.
//!
//! For each u, a piece is first summed along u. That leaves two curves in v: the points, and their derivative along u.
//! The polynomials along v are the same for every u, so they are formed once for each block of columns.

use super::batch::check_room;
use super::jet::{ANY_DEGREE, Functions};
use super::kernel::{Kernel, run_wide};
use super::lanes::{Lanes, MOST_LANES, Scalar, all_lanes};
use super::normal::{TINY, careful_normal, least_trusted_tangent};
use super::pieces::{Homogeneous, Pieces};
use crate::error::Result;

impl Pieces<'_> {
    /// Fills those of `positions` and `normals` that are given, each `[u.len()][v.len()][3]`.
    pub fn grid<'a>(
        &self,
        u: &[f64],
        v: &[f64],
        mut positions: Option<&'a mut [f64]>,
        normals: Option<&'a mut [f64]>,
    ) -> Result<()> {
        for out in positions.iter().chain(&normals) {
            check_room(out.len(), u.len().saturating_mul(v.len()).saturating_mul(3))?;
        }
        for ((name, values), axis) in [("u", u), ("v", v)].into_iter().zip(&self.axes) {
            if let Some(index) = values.iter().position(|&t| !axis.accepts(t)) {
                return Err(axis.refusal(format_args!("{name}[{index}]"), values[index]));
            }
        }
        if positions.is_none() && normals.is_none() {
            return Ok(());
        }
        let (pieces, out) = (self, positions.as_deref_mut());
        match (self.axes[0].degree, self.axes[1].degree) {
            (3, 3) => run_wide(self.level, Grid::<4, 32> { pieces, u, v, positions: out, normals }),
            _ => run_wide(self.level, Grid::<ANY_DEGREE, 8> { pieces, u, v, positions: out, normals }),
        }
        if let Some(positions) = positions {
            let at_end = |axis: usize, t: f64| self.axes[axis].is_end(t);
            for i in (0..u.len()).filter(|&i| at_end(0, u[i])) {
                for j in (0..v.len()).filter(|&j| at_end(1, v[j])) {
                    positions[(i * v.len() + j) * 3..][..3].copy_from_slice(self.corner(&[u[i], v[j]]));
                }
            }
        }
        Ok(())
    }
}

/// The kernel. It keeps the polynomials of `BLOCK` vectors of columns at a time.
struct Grid<'a, 'b, const N: usize, const BLOCK: usize> {
    pieces: &'a Pieces<'a>,
    u: &'a [f64],
    v: &'a [f64],
    positions: Option<&'a mut [f64]>,
    normals: Option<&'b mut [f64]>,
}

impl<const N: usize, const BLOCK: usize> Kernel for Grid<'_, '_, N, BLOCK> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Self { pieces, u, v, mut positions, mut normals } = self;
        let ([u_axis, v_axis], degrees, rational) = (&pieces.axes, pieces.degrees(), pieces.rational);
        let mut along_u = Functions::<Scalar, N, 2>::new(Scalar, degrees[0], 1);
        let mut block = [Functions::<L, N, 2>::new(lanes, degrees[1], 1); BLOCK];
        let (degrees, mut curves, mut start) = ([along_u.degree(), block[0].degree()], [[[0.0; 4]; N]; 2], 0);
        let mut carried = [[lanes.splat(1.0); 4]; BLOCK];
        while start < v.len() {
            let v_span = v_axis.span_at(v[start]);
            let end =
                start + v[start..].iter().take(BLOCK * L::COUNT).take_while(|&&t| v_axis.holds(v_span, t)).count();
            let vectors = (end - start).div_ceil(L::COUNT).min(BLOCK);
            for (along_v, columns) in block.iter_mut().zip(v[start..end].chunks(L::COUNT)) {
                let mut padded = [[columns[0]]; MOST_LANES];
                padded.as_flattened_mut()[..columns.len()].copy_from_slice(columns);
                along_v.set(pieces.piece([0, v_span], degrees).local(lanes, 1, lanes.load(&padded, 0)));
            }

            for (row, &u) in u.iter().enumerate() {
                let spans = [u_axis.span_at(u), v_span];
                let piece = pieces.piece(spans, degrees);
                along_u.set(piece.local(Scalar::<false>, 0, u));
                for (k, curve) in curves.iter_mut().enumerate() {
                    for (j, point) in curve[..degrees[1] + 1].iter_mut().enumerate() {
                        *point = along_u.blend::<0, 4>(k, |i| piece.points[i * (degrees[1] + 1) + j]);
                    }
                }
                let least_tangent = least_trusted_tangent(&piece);
                // Lanes past the end of the block are written over by the next.
                let rest = |index: usize| (row * v.len() + start + index * L::COUNT) * 3..(row + 1) * v.len() * 3;

                if const { L::IS_CRAMPED && N < ANY_DEGREE }
                    && !rational
                    && let Some(normals) = &mut normals
                {
                    // The cross products keep the multiplier busy. So that nothing waits for square roots and
                    // divisions, those run in a second pass, a vector ahead of the points and the stores.
                    let mut trusted = [all_lanes::<L>(); BLOCK];
                    let safe = [safe_square(&curves, degrees[1], least_tangent), f64::INFINITY];
                    for index in 0..vectors {
                        let [x, y, z, least] = crossing(&block[index], &curves, None, least_tangent);
                        let square = squared::<L>([x, y, z]);
                        carried[index] = [x, y, z, square];
                        if !L::all(lanes.within(square, safe)) {
                            trusted[index] = L::bits(L::between(least, square, lanes.splat(f64::INFINITY)));
                        }
                    }
                    let mut next = lanes.splat(1.0) / L::sqrt(carried[0][3]);
                    for index in 0..vectors {
                        let factor = next;
                        next = lanes.splat(1.0) / L::sqrt(carried[(index + 1).min(BLOCK - 1)][3]);
                        if let Some(positions) = &mut positions {
                            let point = block[index].blend::<0, 3>(0, |j| curves[0][j]);
                            store_what_fits(lanes, piece.placed(lanes, point), &mut positions[rest(index)]);
                        }
                        let [x, y, z, _] = carried[index];
                        store_what_fits(lanes, [x * factor, y * factor, z * factor], &mut normals[rest(index)]);
                    }
                    for index in (0..vectors).filter(|&index| trusted[index] != all_lanes::<L>()) {
                        let (v, doubtful) = (&v[start + index * L::COUNT..end], !trusted[index] & all_lanes::<L>());
                        put_careful_normals(pieces, spans, u, v, doubtful, &mut normals[rest(index)]);
                    }
                    continue;
                }
                for (index, along_v) in block[..vectors].iter().enumerate() {
                    let mut point = along_v.blend::<0, 3>(0, |j| curves[0][j]);
                    if rational {
                        let inverse = lanes.splat(1.0) / along_v.blend::<3, 1>(0, |j| curves[0][j])[0];
                        point = [point[0] * inverse, point[1] * inverse, point[2] * inverse];
                        carried[index] = [point[0], point[1], point[2], inverse];
                    }
                    if let Some(positions) = &mut positions {
                        store_what_fits(lanes, piece.placed(lanes, point), &mut positions[rest(index)]);
                    }
                }
                let Some(normals) = &mut normals else { continue };
                let mut next = crossing(&block[0], &curves, rational.then_some(&carried[0]), least_tangent);
                for index in 0..vectors {
                    let (out, (normal, trusted)) = (&mut normals[rest(index)], unit(lanes, next));
                    // The sums for the next vector run while this one's square root and division do.
                    if index + 1 < vectors {
                        let point = rational.then_some(&carried[index + 1]);
                        next = crossing(&block[index + 1], &curves, point, least_tangent);
                    }
                    store_what_fits(lanes, normal, out);
                    if trusted != all_lanes::<L>() {
                        put_careful_normals(
                            pieces,
                            spans,
                            u,
                            &v[start + index * L::COUNT..end],
                            !trusted & all_lanes::<L>(),
                            out,
                        );
                    }
                }
            }
            start = end;
        }
    }
}

#[cold]
#[inline(never)]
fn put_careful_normals(pieces: &Pieces, spans: [usize; 2], u: f64, v: &[f64], doubtful: u32, out: &mut [f64]) {
    for (lane, &v) in v.iter().enumerate().take(MOST_LANES).filter(|(lane, _)| doubtful >> lane & 1 == 1) {
        out[lane * 3..][..3].copy_from_slice(&careful_normal(pieces, spans, [u, v]));
    }
}

#[inline(always)]
fn store_what_fits<L: Lanes>(lanes: L, points: [L::V; 3], out: &mut [f64]) {
    if out.len() >= 3 * L::COUNT {
        return lanes.store_3d(points, out);
    }
    let mut all = [0.0; 3 * MOST_LANES];
    lanes.store_3d(points, &mut all);
    out.copy_from_slice(&all[..out.len()]);
}

/// A tangent up to a positive factor: derivative `k` of a curve in v. A rational piece also needs its point there,
/// with one over its weight.
#[inline(always)]
fn tangent<L: Lanes, const N: usize>(
    along_v: &Functions<L, N, 2>,
    k: usize,
    curve: &[Homogeneous; N],
    point: Option<&[L::V; 4]>,
) -> [L::V; 3] {
    let mut tangent = along_v.blend::<0, 3>(k, |j| curve[j]);
    if let Some(point) = point {
        let [weight] = along_v.blend::<3, 1>(k, |j| curve[j]);
        for (coordinate, &own) in tangent.iter_mut().zip(point) {
            *coordinate = (*coordinate - weight * own) * point[3];
        }
    }
    tangent
}

/// The cross product of the tangents, and the square of the length below which rounding could have turned it.
#[inline(always)]
fn crossing<L: Lanes, const N: usize>(
    along_v: &Functions<L, N, 2>,
    curves: &[[Homogeneous; N]; 2],
    point: Option<&[L::V; 4]>,
    least_tangent: f64,
) -> [L::V; 4] {
    let (lanes, a, b) = (along_v.lanes, tangent(along_v, 0, &curves[1], point), tangent(along_v, 1, &curves[0], point));
    let least =
        L::mul_add(squared::<L>(a) + squared::<L>(b), lanes.splat(least_tangent * least_tangent), lanes.splat(TINY));
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0], least]
}

/// No less than the square that [`crossing`] gives anywhere on polynomial `curves`, so that it is seldom needed.
#[inline(always)]
fn safe_square<const N: usize>(curves: &[[Homogeneous; N]; 2], degree: usize, least_tangent: f64) -> f64 {
    // A tangent is a mean of points, or the difference of two means.
    let mut sums = [0.0; 4];
    for (point, slope) in curves[0][..=degree].iter().zip(&curves[1]) {
        for c in 0..4 {
            sums[c] += point[c] * point[c] + slope[c] * slope[c];
        }
    }
    5.0 * (sums[0] + sums[1] + sums[2]) * (least_tangent * least_tangent) + TINY
}

/// The unit vector along what [`crossing`] gives, and a bit for each lane in which it can be trusted.
#[inline(always)]
fn unit<L: Lanes>(lanes: L, [x, y, z, least]: [L::V; 4]) -> ([L::V; 3], u32) {
    let square = squared::<L>([x, y, z]);
    let factor = lanes.splat(1.0) / L::sqrt(square);
    ([x * factor, y * factor, z * factor], L::bits(L::between(least, square, lanes.splat(f64::INFINITY))))
}

#[inline(always)]
fn squared<L: Lanes>([x, y, z]: [L::V; 3]) -> L::V {
    L::mul_add(x, x, L::mul_add(y, y, z * z))
}
