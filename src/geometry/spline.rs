//! Operations that change how a curve or a surface is written down, but not its shape.

use super::{Curve, Net, Surface};
use crate::basis::{Basis, Family};
use crate::error::{Result, ensure};
use crate::limits::{MAX_DEGREE, MAX_POINTS, check_numbers};

/// One of the two parameters of a surface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// The first parameter, which runs from row to row.
    U,
    /// The second parameter, which runs along a row.
    V,
}

impl Curve {
    /// The same shape as a B-spline with more knots. They lie inside the domain, in any order, and none may
    /// end up repeated more often than the degree.
    pub fn insert_knots(&self, knots: &[f64]) -> Result<Self> {
        Ok(Self::from_net(insert_knots(self.net(), 0, knots)?))
    }

    /// The same shape at a higher degree. A B-spline stays as smooth at each knot, and becomes clamped.
    pub fn raise_degree(&self, degree: usize) -> Result<Self> {
        Ok(Self::from_net(raise_degree(self.net(), 0, degree)?))
    }

    /// The same shape, family and domain, running the other way.
    pub fn reverse(&self) -> Result<Self> {
        Ok(Self::from_net(reverse(self.net(), 0)?))
    }

    /// The same shape, with its first and last control points at its ends.
    pub fn clamp(&self) -> Result<Self> {
        Ok(Self::from_net(clamp(self.net(), 0)?))
    }

    /// The part from `start` to `end`, as a clamped B-spline with that domain.
    pub fn cut(&self, start: f64, end: f64) -> Result<Self> {
        Ok(Self::from_net(cut(self.net(), 0, start, end)?))
    }
}

impl Surface {
    /// [`Curve::insert_knots`] in one direction.
    pub fn insert_knots(&self, direction: Direction, knots: &[f64]) -> Result<Self> {
        Ok(Self::from_net(insert_knots(self.net(), direction as usize, knots)?))
    }

    /// [`Curve::raise_degree`] in one direction.
    pub fn raise_degree(&self, direction: Direction, degree: usize) -> Result<Self> {
        Ok(Self::from_net(raise_degree(self.net(), direction as usize, degree)?))
    }

    /// [`Curve::reverse`] in one direction, which turns the normals over.
    pub fn reverse(&self, direction: Direction) -> Result<Self> {
        Ok(Self::from_net(reverse(self.net(), direction as usize)?))
    }

    /// [`Curve::clamp`] in one direction.
    pub fn clamp(&self, direction: Direction) -> Result<Self> {
        Ok(Self::from_net(clamp(self.net(), direction as usize)?))
    }

    /// [`Curve::cut`] in one direction.
    pub fn cut(&self, direction: Direction, start: f64, end: f64) -> Result<Self> {
        Ok(Self::from_net(cut(self.net(), direction as usize, start, end)?))
    }
}

fn insert_knots(net: &Net, axis: usize, knots: &[f64]) -> Result<Net> {
    ensure!(
        knots.len() <= MAX_POINTS,
        LimitExceeded: "count = {} knots are past the limit of {MAX_POINTS} control points",
        knots.len()
    );
    check_numbers("knots", knots)?;
    let [start, end] = net.bases[axis].domain();
    for (index, &knot) in knots.iter().enumerate() {
        ensure!(start < knot && knot < end, "knots[{index}] = {knot} is outside ({start}, {end})");
    }
    net.made_refinable(axis)?.with_knots(axis, knots)
}

fn raise_degree(net: &Net, axis: usize, degree: usize) -> Result<Net> {
    let lowest = net.bases[axis].lowered_degree();
    ensure!(degree >= lowest, "degree = {degree} is outside [{lowest}, {MAX_DEGREE}]");
    ensure!(degree <= MAX_DEGREE, LimitExceeded: "degree = {degree} is outside [{lowest}, {MAX_DEGREE}]");
    let along = net.bases[axis].count() + (degree - lowest) * net.bases[axis].span_count();
    ensure!(
        along.saturating_mul(net.bases[1 - axis].count()) <= MAX_POINTS,
        LimitExceeded: "degree = {degree} needs more than the limit of {MAX_POINTS} control points"
    );
    net.made_refinable(axis)?.raised(axis, degree)
}

fn reverse(net: &Net, axis: usize) -> Result<Net> {
    let [u, v] = &net.bases;
    let bases: [Basis; 2] =
        if axis == 0 { [u.reversed()?, v.with_rows_reversed()?] } else { [u.clone(), v.reversed()?] };
    let (count, mut reversed) = (bases[axis].count(), net.blank(bases)?);
    for along in 0..count {
        for other in 0..net.bases[1 - axis].count() {
            let old = net.index(axis, count - 1 - along, other);
            reversed.set_weighted(net.index(axis, along, other), (net.point(old), net.weight(old)));
        }
    }
    Ok(reversed)
}

fn clamp(net: &Net, axis: usize) -> Result<Net> {
    let [start, end] = net.bases[axis].domain();
    if net.bases[axis].family() == Family::BSpline { cut(net, axis, start, end) } else { Ok(net.clone()) }
}

fn cut(net: &Net, axis: usize, start: f64, end: f64) -> Result<Net> {
    let basis = &net.bases[axis];
    let range = [basis.in_domain("start", start)?, basis.in_domain("end", end)?];
    ensure!(range[0] < range[1], "start = {start} is not below end = {end}");
    net.made_refinable(axis)?.cut(axis, range)
}
