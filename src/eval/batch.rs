//! Points and derivatives at a list of parameters, in any order.

use super::jet::{ANY_DEGREE, ANY_ORDER, FEW_ORDERS, Jet};
use super::lanes::{Kernel, Lanes, MOST_LANES, run_narrow, run_plain, run_wide};
use super::pieces::{Piece, Pieces};
use crate::error::{Error, Result};
use crate::limits::MAX_ORDER;

impl Pieces {
    /// Fills `out[order + 1][t.len()][dim]`.
    #[inline]
    pub fn eval_curve(&self, t: &[f64], order: usize, out: &mut [f64]) -> Result<()> {
        if order == 0 && t.len() == 1 && self.try_point(t[0], out) {
            return Ok(());
        }
        self.eval_curve_batch(t, order, out)
    }

    #[inline(never)]
    fn eval_curve_batch(&self, t: &[f64], order: usize, out: &mut [f64]) -> Result<()> {
        let mut batch = self.batch(t.as_chunks::<1>().0, order, out)?;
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
        let mut batch = self.batch(uv, order, out)?;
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
    pieces: &'a Pieces,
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
        let accepted = self.is_accepted();
        if accepted {
            run_narrow(self.pieces.level, One::<AXES, NU, NV, KU, KV>(self, 0));
        }
        accepted
    }

    /// The same for high orders, whose derivatives in every lane would not fit a small stack.
    #[inline(never)]
    fn one_by_one<const NU: usize, const NV: usize, const KU: usize, const KV: usize>(&mut self) -> bool {
        let accepted = self.is_accepted();
        if accepted {
            (0..self.parameters.len()).for_each(|index| run_plain(One::<AXES, NU, NV, KU, KV>(self, index)));
        }
        accepted
    }

    #[inline(always)]
    fn is_accepted(&self) -> bool {
        // No early exit, so that this too runs on vectors.
        let mut accepted = true;
        for parameter in self.parameters {
            for (axis, &t) in self.pieces.axes.iter().zip(parameter) {
                accepted &= axis.accepts(t);
            }
        }
        accepted
    }

    #[inline(always)]
    fn spans_at(&self, index: usize) -> [usize; 2] {
        let span = |axis: usize| self.pieces.axes[axis].span_at(self.parameters[index][axis]);
        [span(0), if AXES == 1 { 0 } else { span(1) }]
    }

    /// How many of the parameters from `first` on lie in a piece, up to one for each lane; 0 if too few are left.
    #[inline(always)]
    fn run_in<L: Lanes>(&self, lanes: L, spans: [usize; 2], first: usize) -> usize {
        let Some(parameters) = self.parameters.get(first..first + L::COUNT) else { return 0 };
        let mut inside = (1 << L::COUNT) - 1;
        for (axis, span) in spans.into_iter().enumerate().take(AXES) {
            inside &= self.pieces.axes[axis].in_span(lanes, span, lanes.load(parameters, axis));
        }
        inside.trailing_ones() as usize
    }

    /// Evaluates the parameters from `first` on, one for each lane, as if all lay in `piece`.
    #[inline(always)]
    fn evaluate<L: Lanes, const NU: usize, const NV: usize, const KU: usize, const KV: usize>(
        &mut self,
        lanes: L,
        jet: &mut Jet<L, NU, NV, KU, KV>,
        piece: &Piece,
        first: usize,
    ) {
        let (pieces, count) = (self.pieces, self.parameters.len());
        let dim = if AXES == 1 && pieces.dim == 2 { 2 } else { 3 };
        let (mut local, mut at_corner) = ([lanes.splat(0.0); 2], (1u32 << L::COUNT) - 1);
        for (axis, local) in local.iter_mut().enumerate().take(AXES) {
            let t = lanes.load(&self.parameters[first..], axis);
            *local = piece.local(lanes, axis, t);
            at_corner &= pieces.axes[axis].at_end(lanes, t);
        }
        jet.set(piece.points, |point| point, pieces.rational, local);
        for (coordinate, origin) in jet.derivatives[0][0].iter_mut().zip(piece.origin) {
            *coordinate = *coordinate + lanes.splat(origin);
        }
        for b in 0..jet.v.order() + 1 {
            for a in 0..jet.u.order() + 1 - b {
                let block = if AXES == 1 { a } else { (a + b) * (a + b + 1) / 2 + b };
                let (out, [x, y, z, _]) = (&mut self.out[(block * count + first) * dim..], jet.derivatives[a][b]);
                if dim == 2 { lanes.store_2d([x, y], out) } else { lanes.store_3d([x, y, z], out) }
            }
        }
        if at_corner != 0 {
            put_corners(pieces, &self.parameters[first..], at_corner, &mut self.out[first * dim..]);
        }
    }
}

#[cold]
#[inline(never)]
fn put_corners<const AXES: usize>(pieces: &Pieces, parameters: &[[f64; AXES]], lanes: u32, out: &mut [f64]) {
    for lane in (0..MOST_LANES).filter(|lane| lanes >> lane & 1 == 1) {
        out[lane * pieces.dim..][..pieces.dim].copy_from_slice(pieces.corner(&parameters[lane]));
    }
}

/// The kernel for one parameter of a batch.
struct One<'a, 'b, const AXES: usize, const NU: usize, const NV: usize, const KU: usize, const KV: usize>(
    &'a mut Batch<'b, AXES>,
    usize,
);

impl<const AXES: usize, const NU: usize, const NV: usize, const KU: usize, const KV: usize> Kernel
    for One<'_, '_, AXES, NU, NV, KU, KV>
{
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Self(batch, index) = self;
        let mut jet = Jet::<L, NU, NV, KU, KV>::new(lanes, batch.pieces.degrees(), batch.order);
        let piece = batch.pieces.piece(batch.spans_at(index), [jet.u.degree(), jet.v.degree()]);
        jet.set_scale(piece.scale);
        batch.evaluate(lanes, &mut jet, &piece, index);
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

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> bool {
        let Batch { pieces, parameters, order, ref mut out } = *self.0;
        // A batch of its own, which no other function sees, can stay in registers.
        let mut batch = Batch { pieces, parameters, order, out };
        if !batch.is_accepted() {
            return false;
        }
        let mut jet = Jet::<L, NU, NV, KU, KV>::new(lanes, pieces.degrees(), order);
        let mut done = 0;
        while done < parameters.len() {
            let spans = batch.spans_at(done);
            let mut run = batch.run_in(lanes, spans, done);
            if run < 2 {
                let mut batch = Batch { pieces, parameters, order, out: batch.out };
                run_narrow(pieces.level, One::<AXES, NU, NV, KU, KV>(&mut batch, done));
                done += 1;
                continue;
            }
            // Lanes past the end of a run are written over by the next.
            let piece = pieces.piece(spans, [jet.u.degree(), jet.v.degree()]);
            jet.set_scale(piece.scale);
            while run > 0 {
                batch.evaluate(lanes, &mut jet, &piece, done);
                if run < L::COUNT {
                    done += run;
                    break;
                }
                done += L::COUNT;
                run = batch.run_in(lanes, spans, done);
            }
        }
        true
    }
}
