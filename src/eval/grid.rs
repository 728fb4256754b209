//! Points and unit normals on a grid.
//!
//! For each u, a piece is first summed along u. That leaves two curves in v: the points, and their derivative along u.

use super::batch::check_room;
use super::jet::{ANY_DEGREE, Functions};
use super::lanes::{Kernel, Lanes, MOST_LANES, Scalar, run_wide};
use super::normal::{TINY, careful_normal, least_trusted_tangent};
use super::pieces::{Homogeneous, Pieces};
use crate::error::Result;

impl Pieces {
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
            (3, 3) => run_wide(self.level, Grid::<4> { pieces, u, v, positions: out, normals }),
            _ => run_wide(self.level, Grid::<ANY_DEGREE> { pieces, u, v, positions: out, normals }),
        }
        if let Some(positions) = positions {
            let at_end = |axis: usize, t: f64| self.axes[axis].at_end(Scalar::<false>, t) & 1 == 1;
            for i in (0..u.len()).filter(|&i| at_end(0, u[i])) {
                for j in (0..v.len()).filter(|&j| at_end(1, v[j])) {
                    positions[(i * v.len() + j) * 3..][..3].copy_from_slice(self.corner(&[u[i], v[j]]));
                }
            }
        }
        Ok(())
    }
}

struct Grid<'a, 'b, const N: usize> {
    pieces: &'a Pieces,
    u: &'a [f64],
    v: &'a [f64],
    positions: Option<&'a mut [f64]>,
    normals: Option<&'b mut [f64]>,
}

impl<const N: usize> Kernel for Grid<'_, '_, N> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Self { pieces, u, v, mut positions, mut normals } = self;
        let ([u_axis, v_axis], count, length) = (&pieces.axes, v.len(), u.len() * v.len() * 3);
        let mut along_u = Functions::<Scalar, N, 2>::new(Scalar, u_axis.degree, 1);
        let mut along_v = Functions::<L, N, 2>::new(lanes, v_axis.degree, 1);
        let degrees = [along_u.degree(), along_v.degree()];
        let mut curves = [[[0.0; 4]; N]; 2];
        // The last parameters along v, with room after them to load a whole vector.
        let (tail_start, mut tail) = (count.saturating_sub(L::COUNT), [0.0; 2 * MOST_LANES]);
        tail[..count - tail_start].copy_from_slice(&v[tail_start..]);

        for (row, &u) in u.iter().enumerate() {
            let (u_span, mut done) = (u_axis.span_at(u), 0);
            along_u.set(pieces.piece([u_span, 0], degrees).local(Scalar::<false>, 0, u));
            while done < count {
                let spans = [u_span, v_axis.span_at(v[done])];
                let piece = pieces.piece(spans, degrees);
                for (k, curve) in curves.iter_mut().enumerate() {
                    for (j, point) in curve[..degrees[1] + 1].iter_mut().enumerate() {
                        *point = along_u.blend::<0, 4>(k, |i| piece.points[i * (degrees[1] + 1) + j]);
                    }
                }
                let least_tangent = least_trusted_tangent(&piece);

                // Take parameters for as long as they stay in this piece. Lanes past that are written over later.
                while done < count {
                    let t = lanes.load(
                        if done + L::COUNT <= count { &v[done..] } else { &tail[done - tail_start..] }
                            .as_chunks::<1>()
                            .0,
                        0,
                    );
                    let in_piece = v_axis.in_span(lanes, spans[1], t);
                    let taken = (in_piece.trailing_ones() as usize).min(L::COUNT).min(count - done);
                    if taken == 0 {
                        break;
                    }
                    along_v.set(piece.local(lanes, 1, t));
                    let [mut point, du, dv] = point_and_tangents(lanes, &along_v, &curves, pieces.rational);
                    let unwritten = (row * count + done) * 3..length;
                    if let Some(positions) = &mut positions {
                        for (coordinate, origin) in point.iter_mut().zip(piece.origin) {
                            *coordinate = *coordinate + lanes.splat(origin);
                        }
                        store_what_fits(lanes, point, &mut positions[unwritten.clone()]);
                    }
                    if let Some(normals) = &mut normals {
                        let (out, (normal, trusted)) =
                            (&mut normals[unwritten], unit_normal(lanes, du, dv, least_tangent));
                        store_what_fits(lanes, normal, out);
                        let mut doubtful = !trusted & ((1 << taken) - 1);
                        while doubtful != 0 {
                            let lane = doubtful.trailing_zeros() as usize;
                            out[lane * 3..][..3].copy_from_slice(&careful_normal(pieces, spans, [u, v[done + lane]]));
                            doubtful &= doubtful - 1;
                        }
                    }
                    done += taken;
                    if taken < L::COUNT {
                        break;
                    }
                }
            }
        }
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

/// The point, and its derivatives along u and v up to a positive factor each.
#[inline(always)]
fn point_and_tangents<L: Lanes, const N: usize>(
    lanes: L,
    along_v: &Functions<L, N, 2>,
    [points, across]: &[[Homogeneous; N]; 2],
    rational: bool,
) -> [[L::V; 3]; 3] {
    let mut point = along_v.blend::<0, 3>(0, |j| points[j]);
    let mut du = along_v.blend::<0, 3>(0, |j| across[j]);
    let mut dv = along_v.blend::<0, 3>(1, |j| points[j]);
    if rational {
        let inverse = lanes.splat(1.0) / along_v.blend::<3, 1>(0, |j| points[j])[0];
        let ([weight_du], [weight_dv]) =
            (along_v.blend::<3, 1>(0, |j| across[j]), along_v.blend::<3, 1>(1, |j| points[j]));
        for c in 0..3 {
            point[c] = point[c] * inverse;
            du[c] = (du[c] - weight_du * point[c]) * inverse;
            dv[c] = (dv[c] - weight_dv * point[c]) * inverse;
        }
    }
    [point, du, dv]
}

/// The unit vector along `a × b`, and a bit for each lane in which rounding cannot have turned it.
#[inline(always)]
fn unit_normal<L: Lanes>(lanes: L, a: [L::V; 3], b: [L::V; 3], least_tangent: f64) -> ([L::V; 3], u32) {
    let normal = [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
    let square = squared::<L>(normal);
    let least =
        L::mul_add(squared::<L>(a) + squared::<L>(b), lanes.splat(least_tangent * least_tangent), lanes.splat(TINY));
    let factor = lanes.splat(1.0) / L::sqrt(square);
    let trusted = L::less(least, square) & L::less(square, lanes.splat(f64::INFINITY));
    ([normal[0] * factor, normal[1] * factor, normal[2] * factor], trusted)
}

#[inline(always)]
fn squared<L: Lanes>([x, y, z]: [L::V; 3]) -> L::V {
    L::mul_add(x, x, L::mul_add(y, y, z * z))
}
