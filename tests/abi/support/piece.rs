//! What curves and surfaces have in common, so that one test and one judge serve both.

use std::fmt::Debug;

use osculant::ffi::*;

use super::{Basis, Curve, CurveHandle, Point, Surface, SurfaceHandle};

/// The signature that the calls to analyze and to smooth share.
pub type Export<Raw> = unsafe extern "C" fn(
    *const *const Raw,
    usize,
    *const OsculantJoint,
    usize,
    *const OsculantOptions,
    *mut *mut OsculantResult,
    *mut OsculantError,
) -> OsculantStatus;

pub trait Piece: Clone + Debug + PartialEq {
    type Raw;
    type Handle;
    /// The number of parameters.
    const AXES: usize;
    const ANALYZE: Export<Self::Raw>;
    const SMOOTH: Export<Self::Raw>;

    /// A new handle, and the pointer that it owns.
    fn lend(&self) -> (Self::Handle, *const Self::Raw);
    fn from_result(result: *const OsculantResult, index: usize) -> Self;
    fn dim(&self) -> usize;
    fn bases(&self) -> Vec<&Basis>;
    /// In the order in which pins count them.
    fn control_points(&self) -> Vec<Point>;
    fn flat_weights(&self) -> Option<Vec<f64>>;
    fn moved(&self, map: impl FnMut(Point) -> Point) -> Self;
    /// The same shape, run the other way along the axes that bits 0 and 1 name, and with bit 2, transposed.
    fn reoriented(&self, bits: usize) -> Self;
    /// `[i][j]` is the derivative taken `i` times along u and `j` times along v, by the plain evaluator.
    fn partials(&self, at: [f64; 2], order: usize) -> Vec<Vec<Point>>;

    /// A curve's second domain is the one value 0.
    fn domain(&self, axis: usize) -> [f64; 2] {
        self.bases().get(axis).map_or([0.0; 2], |basis| basis.domain())
    }

    fn position(&self, at: [f64; 2]) -> Point {
        self.partials(at, 0)[0][0]
    }
}

impl Piece for Curve {
    type Raw = OsculantCurve;
    type Handle = CurveHandle;
    const AXES: usize = 1;
    const ANALYZE: Export<OsculantCurve> = osculant_analyze_curves;
    const SMOOTH: Export<OsculantCurve> = osculant_smooth_curves;

    fn lend(&self) -> (CurveHandle, *const OsculantCurve) {
        let handle = self.handle();
        let raw = handle.0;
        (handle, raw)
    }

    fn from_result(result: *const OsculantResult, index: usize) -> Self {
        CurveHandle::made_by(|out, error| unsafe { osculant_result_curve(result, index, out, error) }).unwrap().data()
    }

    fn dim(&self) -> usize {
        self.dim
    }

    fn bases(&self) -> Vec<&Basis> {
        vec![&self.basis]
    }

    fn control_points(&self) -> Vec<Point> {
        self.points.clone()
    }

    fn flat_weights(&self) -> Option<Vec<f64>> {
        self.weights.clone()
    }

    fn moved(&self, map: impl FnMut(Point) -> Point) -> Self {
        self.mapped(map)
    }

    fn reoriented(&self, bits: usize) -> Self {
        if bits & 1 == 0 { self.clone() } else { self.reversed() }
    }

    fn partials(&self, at: [f64; 2], order: usize) -> Vec<Vec<Point>> {
        let row = |derivative: Point| (0..=order).map(|j| if j == 0 { derivative } else { Point::zeros() }).collect();
        self.derivatives(at[0], order).into_iter().map(row).collect()
    }
}

impl Piece for Surface {
    type Raw = OsculantSurface;
    type Handle = SurfaceHandle;
    const AXES: usize = 2;
    const ANALYZE: Export<OsculantSurface> = osculant_analyze_surfaces;
    const SMOOTH: Export<OsculantSurface> = osculant_smooth_surfaces;

    fn lend(&self) -> (SurfaceHandle, *const OsculantSurface) {
        let handle = self.handle();
        let raw = handle.0;
        (handle, raw)
    }

    fn from_result(result: *const OsculantResult, index: usize) -> Self {
        let handle = SurfaceHandle::made_by(|out, error| unsafe { osculant_result_surface(result, index, out, error) });
        handle.unwrap().data()
    }

    fn dim(&self) -> usize {
        3
    }

    fn bases(&self) -> Vec<&Basis> {
        vec![&self.u, &self.v]
    }

    fn control_points(&self) -> Vec<Point> {
        self.points.concat()
    }

    fn flat_weights(&self) -> Option<Vec<f64>> {
        self.weights.as_ref().map(|rows| rows.concat())
    }

    fn moved(&self, map: impl FnMut(Point) -> Point) -> Self {
        self.mapped(map)
    }

    fn reoriented(&self, bits: usize) -> Self {
        let steps = [Self::reversed_u, Self::reversed_v, Self::transposed].into_iter().enumerate();
        steps.filter(|(bit, _)| bits >> bit & 1 == 1).fold(self.clone(), |surface, (_, step)| step(&surface))
    }

    fn partials(&self, [u, v]: [f64; 2], order: usize) -> Vec<Vec<Point>> {
        self.derivatives(u, v, order)
    }
}

/// The diagonal of the box round all the control points.
pub fn diagonal<P: Piece>(pieces: &[P]) -> f64 {
    let points = || pieces.iter().flat_map(P::control_points);
    let corners = points().reduce(|a, b| a.inf(&b)).zip(points().reduce(|a, b| a.sup(&b)));
    corners.map_or(0.0, |(low, high)| (high - low).norm())
}

/// The sum of the squared moves of the control points.
pub fn squared_moves<P: Piece>(before: &[P], after: &[P]) -> f64 {
    moves(before, after).iter().map(|distance| distance * distance).sum()
}

/// The furthest that a control point lies from its counterpart.
pub fn largest_move<P: Piece>(before: &[P], after: &[P]) -> f64 {
    moves(before, after).into_iter().fold(0.0, f64::max)
}

fn moves<P: Piece>(before: &[P], after: &[P]) -> Vec<f64> {
    let [from, to] = [before, after].map(|pieces| pieces.iter().flat_map(P::control_points).collect::<Vec<_>>());
    assert_eq!(from.len(), to.len(), "the number of control points differs");
    from.iter().zip(to).map(|(from, to)| (to - from).norm()).collect()
}
