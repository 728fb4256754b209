//! Points and derivatives at a list of parameters, in any order.

use std::ops::Range;

use super::jet::{ANY_DEGREE, ANY_ORDER, FEW_ORDERS, Jet};
use super::kernel::{Kernel, run_narrow, run_plain, run_wide};
use super::lanes::{Lanes, MOST_LANES, Scalar};
use super::pieces::{Axis, Piece, Pieces};
use crate::error::{Error, Result};
use crate::limits::MAX_ORDER;

impl Pieces<'_> {
    /// Fills `out[order + 1][t.len()][dim]`.
    #[inline]
    pub fn eval_curve(&self, t: &[f64], order: usize, out: &mut [f64]) -> Result<()> {
        if order == 0 && t.len() == 1 && self.try_point(t[0], out) {
            return Ok(());
        }
        self.eval_curve_batch(t, order, out)
    }

    /// The same, without trying the short way to one point.
    #[inline(never)]
    pub(super) fn eval_curve_batch(&self, t: &[f64], order: usize, out: &mut [f64]) -> Result<()> {
        let mut batch = self.batch(t.as_chunks::<1>().0, order, out)?;
        let done = match (self.axes[0].degree, order) {
            (3, 0) => batch.in_lanes::<4, 1, 1, 1>(),
            (3, 1) => batch.in_lanes::<4, 1, 2, 1>(),
            (3, 2) => batch.in_lanes::<4, 1, 3, 1>(),
            (_, 0) => batch.in_lanes::<ANY_DEGREE, 1, 1, 1>(),
            (_, 1) => batch.in_lanes::<ANY_DEGREE, 1, 2, 1>(),
            (2.., 2) => batch.in_lanes::<ANY_DEGREE, 1, 3, 1>(),
            (_, ..FEW_ORDERS) => batch.one_by_one::<ANY_DEGREE, 1, FEW_ORDERS, 1>(),
            _ => batch.one_by_one::<ANY_DEGREE, 1, ANY_ORDER, 1>(),
        };
        if done { Ok(()) } else { Err(self.refusal("t", t, 1)) }
    }

    /// Fills blocks of `[uv.len()][3]`: S, then Su, Sv, then Suu, Suv, Svv, and so on.
    #[inline]
    pub fn eval_surface(&self, uv: &[[f64; 2]], order: usize, out: &mut [f64]) -> Result<()> {
        let mut batch = self.batch(uv, order, out)?;
        let done = match (self.axes[0].degree, self.axes[1].degree, order) {
            (3, 3, 0) => batch.in_lanes::<4, 4, 1, 1>(),
            (3, 3, 1) => batch.in_lanes::<4, 4, 2, 2>(),
            (.., 0) => batch.in_lanes::<ANY_DEGREE, ANY_DEGREE, 1, 1>(),
            (.., 1) => batch.in_lanes::<ANY_DEGREE, ANY_DEGREE, 2, 2>(),
            (2.., 2.., 2) => batch.in_lanes::<ANY_DEGREE, ANY_DEGREE, 3, 3>(),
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
        if order > MAX_ORDER {
            return Err(too_high(order));
        }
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

#[cold]
fn too_high(order: usize) -> Error {
    Error::LimitExceeded(format!("order = {order} is outside [0, {MAX_ORDER}]"))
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
    pieces: &'a Pieces<'a>,
    parameters: &'a [[f64; AXES]],
    order: usize,
    out: &'a mut [f64],
}

impl<const AXES: usize> Batch<'_, AXES> {
    /// Returns false, with nothing written, if a parameter is outside the domain.
    #[inline(always)]
    fn in_lanes<const NU: usize, const NV: usize, const KU: usize, const KV: usize>(&mut self) -> bool {
        if self.parameters.len() != 1 {
            return run_wide(self.pieces.level, Many::<AXES, NU, NV, KU, KV>(self));
        }
        let accepted = self.is_accepted(Scalar::<false>);
        if accepted {
            run_narrow(self.pieces.level, Singly::<AXES, NU, NV, KU, KV> { batch: self, first: 0, room: usize::MAX });
        }
        accepted
    }

    /// The same for high orders, whose derivatives in every lane would not fit a small stack.
    #[inline(never)]
    fn one_by_one<const NU: usize, const NV: usize, const KU: usize, const KV: usize>(&mut self) -> bool {
        let accepted = self.is_accepted(Scalar::<false>);
        if accepted && !self.parameters.is_empty() {
            run_plain(Singly::<AXES, NU, NV, KU, KV> { batch: self, first: 0, room: usize::MAX });
        }
        accepted
    }

    #[inline(always)]
    fn is_accepted<L: Lanes>(&self, lanes: L) -> bool {
        let (mut rest, axes) = (self.parameters, &self.pieces.axes);
        if const { L::COUNT >= AXES } && rest.len() >= L::COUNT {
            // The axes take turns in the lanes as they do in memory, which saves sorting them apart.
            let mut bounds = [[[0.0]; MOST_LANES]; 2];
            for lane in 0..L::COUNT {
                [bounds[0][lane][0], bounds[1][lane][0]] = axes[lane % AXES].refused;
            }
            let (low, high) = (lanes.load(&bounds[0], 0), lanes.load(&bounds[1], 0));
            let vectors = rest.as_flattened().as_chunks::<1>().0.chunks_exact(L::COUNT);
            let mut inside = L::between(low, lanes.load(rest.as_flattened().as_chunks::<1>().0, 0), high);
            rest = &rest[vectors.len() * L::COUNT / AXES..];
            for numbers in vectors {
                inside = inside & L::between(low, lanes.load(numbers, 0), high);
            }
            if !L::all(inside) {
                return false;
            }
        }
        rest.iter().all(|at| at.iter().zip(axes).all(|(&t, axis)| axis.accepts(t)))
    }

    #[inline(always)]
    fn spans_at(&self, index: usize) -> [usize; 2] {
        let span = |axis: usize| self.pieces.axes[axis].span_at(self.parameters[index][axis]);
        [span(0), if AXES == 1 { 0 } else { span(1) }]
    }

    /// Evaluates the parameters from `first` on, a vector at a time, for as long as they lie in the piece over
    /// `spans` and fill a vector. Gives the index of the first that is left.
    #[inline(always)]
    fn evaluate<L: Lanes, const NU: usize, const NV: usize, const KU: usize, const KV: usize>(
        &mut self,
        lanes: L,
        jet: &mut Jet<L, NU, NV, KU, KV>,
        spans: [usize; 2],
        Range { start: mut first, end }: Range<usize>,
    ) -> usize {
        let (pieces, count, rational) = (self.pieces, self.parameters.len(), self.pieces.rational);
        let dim = if AXES == 1 && pieces.dim == 2 { 2 } else { 3 };
        let piece = pieces.piece(spans, [jet.u.degree(), jet.v.degree()]);
        let insides = [pieces.axes[0].inside(spans[0]), pieces.axes[1].inside(spans[1])];
        jet.set_scale(piece.scale);
        let mut next = locate(lanes, &piece, &self.parameters[first..]);
        if const { is_ahead::<L>(NU) } {
            jet.begin_low_order(next);
        }
        for parameters in self.parameters[first..end].chunks_exact(L::COUNT) {
            let local = next;
            // Starting on the next vector now shortens the chain of operations that wait for each other.
            if let Some(parameters) = self.parameters[..end].get(first + L::COUNT..first + 2 * L::COUNT) {
                next = locate(lanes, &piece, parameters);
            }
            let mut inside = lanes.within(lanes.load(parameters, 0), insides[0]);
            if AXES == 2 {
                inside = inside & lanes.within(lanes.load(parameters, 1), insides[1]);
            }
            if const { is_ahead::<L>(NU) } {
                jet.finish_low_order(piece.points, rational, local);
                if L::all(inside) && first + 2 * L::COUNT <= end {
                    jet.begin_low_order(next);
                }
            } else if const { KU < FEW_ORDERS } {
                jet.set_low_order(piece.points, rational, local);
            } else {
                jet.set(piece.points, |point| point, rational, local);
            }
            for (coordinate, origin) in jet.derivatives[0][0].iter_mut().zip(piece.origin) {
                *coordinate = *coordinate + lanes.splat(origin);
            }
            for b in 0..jet.v.order() + 1 {
                // Plain counted loops are the ones that unroll.
                #[allow(clippy::needless_range_loop)]
                for a in 0..jet.u.order() + 1 - b {
                    let block = if AXES == 1 { a } else { (a + b) * (a + b + 1) / 2 + b };
                    let (place, [x, y, z, _]) = (block * count + first, jet.derivatives[a][b]);
                    match dim {
                        2 => lanes.store_2d([x, y], &mut self.out[2 * place..]),
                        _ => lanes.store_3d([x, y, z], &mut self.out[3 * place..]),
                    }
                }
            }
            if !L::all(inside) {
                return first + settle(pieces, spans, parameters, L::bits(inside), &mut self.out[first * dim..]);
            }
            first += L::COUNT;
        }
        first
    }
}

/// Polynomials of any degree are kept in memory, so the next vector's can be formed while this one is stored.
const fn is_ahead<L: Lanes>(n: usize) -> bool {
    L::IS_CRAMPED && n == ANY_DEGREE
}

/// A vector of parameters, as a piece counts them.
#[inline(always)]
fn locate<L: Lanes, const AXES: usize>(lanes: L, piece: &Piece, parameters: &[[f64; AXES]]) -> [L::V; 2] {
    let u = piece.local(lanes, 0, lanes.load(parameters, 0));
    [u, if AXES == 1 { u } else { piece.local(lanes, 1, lanes.load(parameters, 1)) }]
}

/// How many of a vector's parameters, from the first, lie in the piece over `spans`. The others will be written
/// over. `inside` has a bit for those known to; of the rest, any at a corner is given its exact point.
#[inline(never)]
fn settle<const AXES: usize>(
    pieces: &Pieces,
    spans: [usize; 2],
    parameters: &[[f64; AXES]],
    inside: u32,
    out: &mut [f64],
) -> usize {
    for (lane, parameter) in parameters.iter().enumerate().skip(inside.trailing_ones() as usize) {
        let lane_of =
            |test: &dyn Fn(&Axis, usize, f64) -> bool| (0..AXES).all(|k| test(&pieces.axes[k], spans[k], parameter[k]));
        if !lane_of(&|axis, span, t| axis.holds(span, t)) {
            return lane;
        }
        if lane_of(&|axis, _, t| axis.is_end(t)) {
            out[lane * pieces.dim..][..pieces.dim].copy_from_slice(pieces.corner(parameter));
        }
    }
    parameters.len()
}

/// The kernel that takes parameters one at a time, from `first` on. It gives the index of the first that it leaves:
/// one at which a run in one piece starts, with at least `room` parameters from there on.
struct Singly<'a, 'b, const AXES: usize, const NU: usize, const NV: usize, const KU: usize, const KV: usize> {
    batch: &'a mut Batch<'b, AXES>,
    first: usize,
    room: usize,
}

impl<const AXES: usize, const NU: usize, const NV: usize, const KU: usize, const KV: usize> Kernel
    for Singly<'_, '_, AXES, NU, NV, KU, KV>
{
    type Output = usize;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> usize {
        let Self { batch, first, room } = self;
        let mut jet = Jet::<L, NU, NV, KU, KV>::new(lanes, batch.pieces.degrees(), batch.order);
        let (count, mut spans) = (batch.parameters.len(), batch.spans_at(first));
        for index in first..count {
            // The search for the next spans runs while this point is summed.
            let next = if index + 1 < count { batch.spans_at(index + 1) } else { spans };
            if next == spans && count - index >= room {
                return index;
            }
            batch.evaluate(lanes, &mut jet, spans, index..index + 1);
            spans = next;
        }
        count
    }
}

/// The kernel for a whole batch. It gives whether every parameter was in the domain.
struct Many<'a, 'b, const AXES: usize, const NU: usize, const NV: usize, const KU: usize, const KV: usize>(
    &'a mut Batch<'b, AXES>,
);

impl<const AXES: usize, const NU: usize, const NV: usize, const KU: usize, const KV: usize> Kernel
    for Many<'_, '_, AXES, NU, NV, KU, KV>
{
    type Output = bool;
    const IS_BUSY: bool = NU == 4 && KU > 1;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> bool {
        let Batch { pieces, parameters, order, ref mut out } = *self.0;
        if const { L::IS_CRAMPED && AXES == 1 && NU == 4 && KU == 1 }
            && pieces.try_cubic_run(lanes, parameters.as_flattened(), out)
        {
            return true;
        }
        // A batch of its own, which no other function sees, can stay in registers.
        let mut batch = Batch { pieces, parameters, order, out };
        if !batch.is_accepted(lanes) {
            return false;
        }
        let mut jet = Jet::<L, NU, NV, KU, KV>::new(lanes, pieces.degrees(), order);
        // Stores that straddle cache lines are slow. So after one vector, a long batch steps back to a point on one.
        let on_a_line = |index: &usize| (batch.out.as_ptr().addr() + 8 * pieces.dim * index).is_multiple_of(64);
        let mut restart = (0..L::COUNT).find(on_a_line).filter(|&index| index > 0 && parameters.len() >= 64);
        let mut done = 0;
        while done < parameters.len() {
            let spans = batch.spans_at(done);
            let is_near = |next: &[f64; AXES]| (0..AXES).all(|axis| pieces.axes[axis].holds(spans[axis], next[axis]));
            if done + L::COUNT <= parameters.len() && parameters.get(done + 1).is_none_or(is_near) {
                let (restart, first) = (restart.take().filter(|_| done == 0), done);
                done = batch.evaluate(lanes, &mut jet, spans, first..restart.map_or(parameters.len(), |_| L::COUNT));
                done = restart.map_or(done, |restart| restart.min(done));
            } else {
                let batch = &mut Batch { pieces, parameters, order, out: batch.out };
                done = run_narrow(pieces.level, Singly::<AXES, NU, NV, KU, KV> { batch, first: done, room: L::COUNT });
            }
        }
        true
    }
}
