//! Points and derivatives at a list of parameters, in any order.

use super::jet::{ANY_DEGREE, ANY_ORDER, FEW_ORDERS, Jet};
use super::lanes::{Kernel, Lanes, run_narrow, run_plain, run_wide};
use super::pieces::Pieces;
use crate::error::{Error, Result, ensure};
use crate::limits::MAX_ORDER;

impl Pieces {
    /// Fills `out[order + 1][t.len()][dim]`.
    #[inline]
    pub fn eval_curve(&self, t: &[f64], order: usize, out: &mut [f64]) -> Result<()> {
        let batch = self.batch(t.as_chunks::<1>().0, order, out)?;
        let done = match (self.axes[0].degree, order) {
            (3, 0) => batch.in_lanes::<4, 1, 1, 1>(),
            (3, 1) => batch.in_lanes::<4, 1, 2, 1>(),
            (3, 2) => batch.in_lanes::<4, 1, 3, 1>(),
            (_, 0) => batch.in_lanes::<ANY_DEGREE, 1, 1, 1>(),
            (_, 1) => batch.in_lanes::<ANY_DEGREE, 1, 2, 1>(),
            (_, 2) => batch.in_lanes::<ANY_DEGREE, 1, 3, 1>(),
            (_, ..FEW_ORDERS) => batch.one_by_one::<ANY_DEGREE, 1, FEW_ORDERS, 1>(),
            _ => batch.one_by_one::<ANY_DEGREE, 1, ANY_ORDER, 1>(),
        };
        if done { Ok(()) } else { Err(self.refusal("t", t, 1)) }
    }

    /// Fills blocks of `[uv.len()][3]`: S, then Su, Sv, then Suu, Suv, Svv, and so on.
    #[inline]
    pub fn eval_surface(&self, uv: &[[f64; 2]], order: usize, out: &mut [f64]) -> Result<()> {
        let batch = self.batch(uv, order, out)?;
        let done = match (self.axes[0].degree, self.axes[1].degree, order) {
            (3, 3, 0) => batch.in_lanes::<4, 4, 1, 1>(),
            (3, 3, 1) => batch.in_lanes::<4, 4, 2, 2>(),
            (.., 0) => batch.in_lanes::<ANY_DEGREE, ANY_DEGREE, 1, 1>(),
            (.., 1) => batch.in_lanes::<ANY_DEGREE, ANY_DEGREE, 2, 2>(),
            (.., 2) => batch.in_lanes::<ANY_DEGREE, ANY_DEGREE, 3, 3>(),
            (_, _, ..FEW_ORDERS) => batch.one_by_one::<ANY_DEGREE, ANY_DEGREE, FEW_ORDERS, FEW_ORDERS>(),
            _ => batch.one_by_one::<ANY_DEGREE, ANY_DEGREE, ANY_ORDER, ANY_ORDER>(),
        };
        if done { Ok(()) } else { Err(self.refusal("uv", uv.as_flattened(), 2)) }
    }

    #[inline(always)]
    fn batch<'a, const AXES: usize>(
        &'a self,
        parameters: &'a [[f64; AXES]],
        order: usize,
        out: &'a mut [f64],
    ) -> Result<Batch<'a, AXES>> {
        ensure!(order <= MAX_ORDER, LimitExceeded: "order = {} is outside [0, {MAX_ORDER}]", { order });
        let blocks = if AXES == 1 { order + 1 } else { (order + 1) * (order + 2) / 2 };
        check_room(out.len(), parameters.len().saturating_mul(blocks * self.dim))?;
        Ok(Batch { pieces: self, parameters, order, out })
    }

    /// The error for the first parameter outside the domain.
    #[cold]
    fn refusal(&self, name: &str, parameters: &[f64], axes: usize) -> Error {
        let axis = |index: usize| &self.axes[index % axes];
        let index = (0..parameters.len()).find(|&index| !axis(index).accepts(parameters[index])).unwrap_or(0);
        match axes {
            1 => axis(index).refusal(format_args!("{name}[{index}]"), parameters[index]),
            _ => axis(index).refusal(format_args!("{name}[{}][{}]", index / axes, index % axes), parameters[index]),
        }
    }
}

#[inline(always)]
pub(super) fn check_room(length: usize, needed: usize) -> Result<()> {
    #[cold]
    fn too_small(length: usize, needed: usize) -> Error {
        Error::BufferTooSmall(format!("out_len = {length} but the result needs {needed} doubles"))
    }
    if length < needed { Err(too_small(length, needed)) } else { Ok(()) }
}

/// A call whose order and output have been checked.
struct Batch<'a, const AXES: usize> {
    pieces: &'a Pieces,
    parameters: &'a [[f64; AXES]],
    order: usize,
    out: &'a mut [f64],
}

impl<const AXES: usize> Batch<'_, AXES> {
    #[inline(always)]
    fn in_lanes<const NU: usize, const NV: usize, const KU: usize, const KV: usize>(self) -> bool {
        match self.parameters.len() {
            1 => run_narrow(self.pieces.level, Shaped::<AXES, true, NU, NV, KU, KV>(self)),
            _ => run_wide(self.pieces.level, Shaped::<AXES, false, NU, NV, KU, KV>(self)),
        }
    }

    /// For high orders, whose derivatives in every lane would not fit a small stack.
    #[inline(always)]
    fn one_by_one<const NU: usize, const NV: usize, const KU: usize, const KV: usize>(self) -> bool {
        run_plain(Shaped::<AXES, false, NU, NV, KU, KV>(self))
    }
}

/// A batch with the sizes of its kernel. `ALONE` says that it is one point, which leaves no loop to set up.
struct Shaped<
    'a,
    const AXES: usize,
    const ALONE: bool,
    const NU: usize,
    const NV: usize,
    const KU: usize,
    const KV: usize,
>(Batch<'a, AXES>);

impl<const AXES: usize, const ALONE: bool, const NU: usize, const NV: usize, const KU: usize, const KV: usize> Kernel
    for Shaped<'_, AXES, ALONE, NU, NV, KU, KV>
{
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> bool {
        let Batch { pieces, parameters, order, out } = self.0;
        let parameters = if ALONE { &parameters[..1] } else { parameters };
        let (axes, count, dim) = (&pieces.axes, parameters.len(), if AXES == 1 { pieces.dim } else { 3 });
        // No early exit, so that this too runs on vectors.
        let mut accepted = true;
        for parameter in parameters {
            for axis in 0..AXES {
                accepted &= axes[axis].accepts(parameter[axis]);
            }
        }
        if !accepted {
            return false;
        }

        let mut jet = Jet::<L, NU, NV, KU, KV>::new(lanes, [axes[0].degree, axes[1].degree], order);
        let mut done = 0;
        while done < count {
            let mut spans = [0; 2];
            for axis in 0..AXES {
                spans[axis] = axes[axis].span_at(parameters[done][axis]);
            }
            let piece = pieces.piece(spans, [jet.u.degree(), jet.v.degree()]);

            // Take parameters for as long as they stay in this piece. Lanes past that are written over later.
            while done < count {
                let (mut local, mut in_piece, mut at_corner) = ([lanes.splat(0.0); 2], u32::MAX, u32::MAX);
                for axis in 0..AXES {
                    let t = lanes.load(&parameters[done..], axis);
                    local[axis] = piece.local(lanes, axis, t);
                    in_piece &= if ALONE { 1 } else { axes[axis].in_span(lanes, spans[axis], t) };
                    at_corner &= axes[axis].at_end(lanes, t);
                }
                let taken = (in_piece.trailing_ones() as usize).min(L::COUNT).min(count - done);
                if taken == 0 {
                    break;
                }
                jet.set(piece.points, |point| point, pieces.rational, local, piece.scale);
                for c in 0..3 {
                    jet.derivatives[0][0][c] = jet.derivatives[0][0][c] + lanes.splat(piece.origin[c]);
                }

                for b in 0..jet.v.order() + 1 {
                    for a in 0..jet.u.order() + 1 - b {
                        let block = if AXES == 1 { a } else { (a + b) * (a + b + 1) / 2 + b };
                        let out = &mut out[(block * count + done) * dim..][..(count - done) * dim];
                        let [x, y, z, _] = jet.derivatives[a][b];
                        if dim == 2 { lanes.store_points([x, y], out) } else { lanes.store_points([x, y, z], out) }
                    }
                }
                at_corner &= (1 << taken) - 1;
                while at_corner != 0 {
                    let index = done + at_corner.trailing_zeros() as usize;
                    out[index * dim..][..dim].copy_from_slice(pieces.corner(&parameters[index]));
                    at_corner &= at_corner - 1;
                }

                done += taken;
                if taken < L::COUNT {
                    break;
                }
            }
        }
        true
    }
}
