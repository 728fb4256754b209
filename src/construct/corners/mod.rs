//! Rounding the corners of a path. Each is found by itself, so the work grows as their number.

mod corner;
mod leg;
mod transition;

use std::borrow::{Borrow, Cow};
use std::f64::consts::PI;

use crate::continuity::{Gauge, Target};
use crate::error::{Error, Result, ensure};
use crate::geometry::{Bounds, Curve, Vec3};
use crate::limits::{check_piece_count, check_reachable};
use crate::memory::List;
use corner::{Corner, Rounded};
use leg::{Leg, is_smooth};

/// Radians. A path that turns so nearly round has reversed.
const REVERSAL: f64 = 1e-7;
/// Of a leg. A corner that wants more is left this much, however sharp the one at the other end.
const LEAST_SHARE: f64 = 0.02;
/// The angle and the relative step in curvature that rounding may leave: about half of what analysis allows by default.
const TOLERANCES: [f64; 2] = [4e-4, 5e-3];

/// How corners are rounded.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CornerOptions {
    /// The new path lies within this of the old, and the old within this of the new.
    pub tolerance: f64,
    /// G1 or G2. G2.
    pub target: Target,
    /// Whether the end is joined to the start. `None`: if they meet.
    pub closed: Option<bool>,
}

impl CornerOptions {
    /// The defaults.
    pub fn new(tolerance: f64) -> Self {
        Self { tolerance, target: Target::G(2), closed: None }
    }
}

/// The path with a transition at each joint and knot that falls short of the target: what is left of each leg, and
/// after it the transition to the next. The curves come in their order, each in either direction.
///
/// ```
/// use osculant::{Basis, CornerOptions, Curve, Family, round_corners};
///
/// let basis = Basis::new(Family::BSpline, 1, &[0.0, 0.0, 1.0, 2.0, 2.0])?;
/// let elbow = Curve::new(basis, 2, &[0.0, 0.0, 10.0, 0.0, 10.0, 10.0], None)?;
/// let path = round_corners(&[elbow], &CornerOptions::new(0.1))?;
/// assert_eq!(path.iter().map(|curve| curve.basis().degree()).collect::<Vec<_>>(), [1, 5, 1]);
/// # Ok::<(), osculant::Error>(())
/// ```
pub fn round_corners(curves: &[impl Borrow<Curve>], options: &CornerOptions) -> Result<Vec<Curve>> {
    Path::new(&curves.iter().map(Borrow::borrow).collect::<List<_>>(), options)?.rounded().map(Vec::from)
}

/// The legs of a path, in their order and direction.
pub(crate) struct Path<'a> {
    legs: List<Leg<'a>>,
    is_closed: bool,
    dim: usize,
    order: usize,
    tolerance: f64,
    gauge: Gauge,
}

impl<'a> Path<'a> {
    pub fn new(curves: &[&'a Curve], &CornerOptions { tolerance, target, closed }: &CornerOptions) -> Result<Self> {
        check_piece_count(curves.len())?;
        ensure!(!curves.is_empty(), "count = 0 but a path has at least one curve");
        ensure!(matches!(target, Target::G(1 | 2)), "target = {target} but corners are rounded to G1 or G2");
        let (dim, order) = (curves[0].dim(), target.order());
        let rounding = Bounds::of(curves.iter().flat_map(|curve| curve.net().points())).rounding();
        check_reachable(tolerance, rounding)?;
        let mut gauge = Gauge::for_finding(&curves.iter().map(|curve| curve.net()).collect::<List<_>>(), None)?;
        gauge.tolerances[0] = gauge.tolerances[0].max(rounding).min(tolerance / 100.0);
        let (reach, ends) = (gauge.join_distance.max(rounding).min(tolerance / 2.0), |index: usize| {
            [0.0, 1.0].map(|end| curves[index].at(end))
        });
        let nearer = |from: Vec3, [start, end]: [Vec3; 2]| (start - from).norm().min((end - from).norm());

        // The first curve runs backwards only if it must, to lead to the second.
        let ([start, end], next) = (ends(0), ends(1 % curves.len()));
        let (mut at, mut legs) =
            (if nearer(end, next) > reach && nearer(start, next) <= reach { end } else { start }, List::new());
        let start = at;
        for (index, &curve) in curves.iter().enumerate() {
            ensure!(curve.dim() == dim, "curves[{index}] has dim = {} but curves[0] has {dim}", curve.dim());
            let (own, before) = (ends(index), index.saturating_sub(1));
            let (gap, is_forward) =
                (nearer(at, own), (own[0] - at).norm() <= reach.min((own[1] - at).norm() + gauge.tolerances[0]));
            ensure!(
                gap <= reach,
                "curves[{index}] lies {gap:.3e} from the end of curves[{before}], so the path is broken: {reach:.3e} is allowed"
            );
            Leg::add_all(
                index,
                if is_forward { Cow::Borrowed(curve) } else { Cow::Owned(curve.reverse()?) },
                order,
                &gauge,
                &mut legs,
            )?;
            at = own[usize::from(is_forward)];
        }
        let gap = (at - start).norm();
        ensure!(
            closed != Some(true) || gap <= reach,
            "curves end {gap:.3e} from their start, so the path does not close: {reach:.3e} is allowed"
        );
        // Points that repeat make no leg, and points along a line make one.
        legs.retain(|leg| leg.length > gauge.tolerances[0]);
        legs.dedup_by(|next, last| {
            let both = Leg::line(last.source, [last.ends[0], next.ends[1]]);
            let off = (last.ends[1] - last.ends[0]).cross(&(next.ends[1] - last.ends[0])).norm() / both.length;
            let is_one = last.is_straight()
                && next.is_straight()
                && off <= rounding
                && both.length > last.length.max(next.length);
            if is_one {
                *last = both;
            }
            is_one
        });
        ensure!(!legs.is_empty(), "curves have no length");
        Ok(Self { legs, is_closed: closed.unwrap_or(gap <= reach), dim, order, tolerance, gauge })
    }

    /// The most curves that the result can have.
    pub fn most_curves(&self) -> usize {
        2 * self.legs.len() - usize::from(!self.is_closed)
    }

    /// The corner at the end of a leg, unless the path is smooth there or ends.
    fn corner(&self, leg: usize) -> Option<Corner<'_>> {
        let next = self.legs.get(leg + 1).or(self.legs.first().filter(|_| self.is_closed))?;
        let corner = Corner::new([&self.legs[leg], next], self.order, self.tolerance);
        (!is_smooth(&corner.ends[0], &corner.ends[1], self.order, &self.gauge)).then_some(corner)
    }

    pub fn rounded(&self) -> Result<List<Curve>> {
        let count = self.legs.len();
        // For the corner at the end of each leg, what it would be with both its legs to itself.
        let alone =
            |leg: usize| self.corner(leg).map(|corner| self.round(&corner, [0.0, corner.legs[1].length])).transpose();
        let alone: List<Option<Rounded>> = (0..count).map(alone).collect::<Result<_>>()?;
        let wish = |(leg, own): (&Leg, &Option<Rounded>)| {
            let cuts = own.map_or([0.0; 2], |own| [leg.length - own.places[0], own.places[1]]);
            (cuts, own.map_or(0.0, |own| own.peak * cuts[0].midpoint(cuts[1])))
        };
        let borders = self.borders(&self.legs.iter().zip(&alone).map(wish).collect::<List<_>>());
        let round = |leg: usize| {
            let (Some(corner), Some(own)) = (self.corner(leg), alone[leg]) else { return Ok(None) };
            let limits = [borders[leg], borders[(leg + 1) % count]];
            let fits = limits[0] <= own.places[0] && own.places[1] <= limits[1];
            self.check(&corner, if fits { own } else { self.round(&corner, limits)? }).map(Some)
        };
        let (mut curves, mut from) =
            (List::with_capacity(self.most_curves()), round(count - 1)?.map_or(0.0, |last| last.places[1]));
        for (index, leg) in self.legs.iter().enumerate() {
            let next = round(index)?;
            curves.extend(leg.part([from, next.map_or(leg.length, |own| own.places[0])], self.dim)?);
            curves.extend(next.map(|own| own.transition.curve(self.dim)).transpose()?);
            from = next.map_or(0.0, |own| own.places[1]);
        }
        Ok(curves)
    }

    /// For each leg, the place up to which the corner at its start may have it. A leg that is too short for both is
    /// shared so that their peaks are equal, and what one cannot use because of its other leg goes to the other.
    fn borders(&self, wishes: &[([f64; 2], f64)]) -> List<f64> {
        let (count, mut borders) = (wishes.len(), List::<f64>::new());
        for _ in 0..2 {
            let border = |leg: usize| {
                let (before, after, length) = ((leg + count - 1) % count, (leg + 1) % count, self.legs[leg].length);
                let (([other, mut first], sharp), ([mut last, next], sharper)) = (wishes[before], wishes[leg]);
                if !borders.is_empty() {
                    first *= ((self.legs[before].length - borders[before]) / other).min(1.0);
                    last *= (borders[after] / next).min(1.0);
                }
                let share = (sharp / (sharp + sharper)).clamp(LEAST_SHARE, 1.0 - LEAST_SHARE);
                match () {
                    _ if first == 0.0 || last == 0.0 => length * f64::from(last == 0.0),
                    _ if first + last <= length => length * first / (first + last),
                    _ => (share * length).max(length - last).min(first),
                }
            };
            borders = (0..count).map(border).collect();
        }
        borders
    }

    fn round(&self, corner: &Corner, limits: [f64; 2]) -> Result<Rounded> {
        ensure!(
            corner.angle < PI - REVERSAL,
            "{} turns straight back, so no transition has a finite curvature: split the path there",
            name(corner)
        );
        corner.round(limits).ok_or_else(|| {
            Error::InvalidArgument(format!("{} has legs too short for the gap between them", name(corner)))
        })
    }

    /// Measures both joints. Rounding the control points can spoil them, where a transition is very short.
    fn check(&self, corner: &Corner, own: Rounded) -> Result<Rounded> {
        for side in 0..2 {
            let (leg, end) = (corner.legs[side].at(own.places[side]), own.transition.section(side as f64));
            let step = |order: usize| (leg.terms[order] - end.terms[order]).norm();
            let scale = self.gauge.step_scale(2, &leg, &end).max(1e-2 * own.peak);
            ensure!(
                step(1) <= TOLERANCES[0] && (self.order < 2 || step(2) <= TOLERANCES[1] * scale),
                "{} is lost in rounding: the tolerance or a leg there is too small for coordinates of this size",
                name(corner)
            );
        }
        Ok(own)
    }
}

fn name(corner: &Corner) -> String {
    let (source, at) = (corner.legs[1].source, corner.ends[1].terms[0]);
    format!("curves[{source}] has a corner at ({:.6}, {:.6}, {:.6}) that", at.x, at.y, at.z)
}
