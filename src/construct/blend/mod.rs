//! Blends: a new piece that bridges the gap between two sides.
//!
//! Across the gap a blend is a Bézier curve whose Taylor series at each end is that of the piece there, in another
//! parameter. That is what geometric continuity means, so it holds to rounding error. A curve is the case of one
//! such section; along a surface's edge the terms of the series are splines.

mod along;
mod fair;
mod gap;
mod pace;
mod pairing;
mod rim;
mod section;

use crate::basis::Basis;
use crate::basis::bernstein::binomial;
use crate::continuity::{Edge, Gauge, Ribbon, Target};
use crate::error::{Result, ensure};
use crate::geometry::{Curve, Net, Surface, Vec3};
use crate::memory::{List, list};
use along::Along;
use rim::{Rim, Series};
use section::bezier_point;

/// The angle and the relative steps that a blend may leave: about half of what analysis allows by default.
const TOLERANCES: [f64; 3] = [4e-4, 5e-3, 5e-3];

/// Where and how a blend meets one of its two pieces.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BlendEnd {
    /// The side of the piece, counted as in [`Joint`](crate::Joint).
    pub side: usize,
    /// G0 to G3.
    pub target: Target,
    /// Scales the speed at which the blend leaves the piece, from 0.001 to 1000. 1 is fair and makes no loop.
    pub bulge: f64,
}

impl BlendEnd {
    /// An end with a bulge of 1.
    pub fn new(side: usize, target: Target) -> Self {
        Self { side, target, bulge: 1.0 }
    }
}

/// The Bézier curve from an end of `a` to an end of `b`. Its degree is the sum of the two orders, plus 1.
///
/// ```
/// use osculant::{Basis, BlendEnd, Curve, Target, blend_curves};
///
/// let a = Curve::new(Basis::bezier(1)?, 2, &[-1.0, 0.0, 0.0, 0.0], None)?;
/// let b = Curve::new(Basis::bezier(1)?, 2, &[1.0, 1.0, 1.0, 2.0], None)?;
/// let blend = blend_curves(&a, BlendEnd::new(1, Target::G(2)), &b, BlendEnd::new(0, Target::G(1)))?;
/// assert_eq!(blend.basis().degree(), 4);
/// # Ok::<(), osculant::Error>(())
/// ```
pub fn blend_curves(a: &Curve, a_end: BlendEnd, b: &Curve, b_end: BlendEnd) -> Result<Curve> {
    ensure!(a.dim() == b.dim(), "b has dim = {} but a has dim = {}", b.dim(), a.dim());
    Ok(Curve::from_net(blend([Rim::new("a_end", a.net(), a_end)?, Rim::new("b_end", b.net(), b_end)?])?))
}

/// The patch from an edge of `a` to an edge of `b`. Its u crosses the gap as in [`blend_curves`], and its v runs the
/// way `a`'s edge does, from 0 to 1.
///
/// `reversed` says whether the edges run opposite ways; with `None` it is worked out. Two closed edges are paired
/// without a twist, wherever each starts.
pub fn blend_surfaces(
    a: &Surface,
    a_end: BlendEnd,
    b: &Surface,
    b_end: BlendEnd,
    reversed: Option<bool>,
) -> Result<Surface> {
    let (a, mut b) = (Rim::new("a_end", a.net(), a_end)?, Rim::new("b_end", b.net(), b_end)?);
    ensure!(!(a.is_collapsed && b.is_collapsed), "a_end and b_end both name an edge that is collapsed to a point");
    pairing::pair(&a, &mut b, reversed);
    Ok(Surface::from_net(blend([a, b])?))
}

fn blend(rims: [Rim; 2]) -> Result<Net> {
    let fractions = rim::fractions(rims[0].span_count().max(rims[1].span_count()), rims[0].net().is_curve());
    let along = Along::new(&rims, &fractions);
    let paces = pace::choose(&rims, &fractions, along.spare_degrees())?;
    let (basis, mut columns) = along.fit(&paces)?;
    let degree = rims[0].order + rims[1].order + 1;
    let (bases, dim) = ([Basis::bezier(degree)?, basis], rims[0].net().dim);
    let count = Net::checked_count(&bases, dim)?;
    let mut net = Net { bases, dim, coordinates: list![0.0; count * dim], weights: Some(list![1.0; count]) };
    for (end, rim) in rims.iter().enumerate() {
        let mut series = columns.iter_mut().map(|column| &mut column[end]).collect::<List<_>>();
        for row in 0..=rim.order {
            level_weights(&mut series, row, degree);
            for (column, series) in series.iter().enumerate() {
                let point = bezier_point(&series[..], row, degree);
                let index = net.index(0, if end == 0 { row } else { degree - row }, column);
                net.set_weighted(index, (rim.origin + point.xyz() / point.w, point.w));
            }
        }
    }
    if net.is_curve() || net.weights.iter().flatten().all(|weight| (weight - 1.0).abs() < 1e-13) {
        net.weights = None;
    }
    let net =
        Net::new(net.bases, net.dim, &net.coordinates, net.weights.as_deref()).map_err(|error| error.within("out"))?;
    check_joints(&rims, &net, &fractions)?;
    Ok(net)
}

/// Brings the weights of a row close to those at the edge, and so keeps them positive. It multiplies every series
/// by one polynomial, which changes no point.
fn level_weights(columns: &mut [&mut Series], row: usize, degree: usize) {
    let ratios = || columns.iter().map(|series| bezier_point(&series[..], row, degree).w / series[0].w);
    let (mean, least) = (ratios().sum::<f64>() / columns.len() as f64, ratios().fold(f64::INFINITY, f64::min));
    let factor = (1.0 - mean).max(0.5 - least) * binomial(degree, row);
    for series in columns {
        for k in (row..series.len()).rev() {
            series[k] += series[k - row] * factor;
        }
    }
}

/// Measures both joints. Rounding the control points can spoil them, where the handles are very short.
fn check_joints(rims: &[Rim; 2], blend: &Net, fractions: &[f64]) -> Result<()> {
    let gauge = Gauge::for_finding(&[rims[0].net(), rims[1].net(), blend], None)?;
    for (side, rim) in rims.iter().enumerate() {
        let ribbon = Ribbon::new(blend, Edge::whole(0, blend, side), Vec3::zeros());
        for fraction in rim::judged(fractions) {
            let figures = gauge.geometric_figures(&rim.section(fraction), &ribbon.crossing(fraction, false).section);
            let reached = (0..rim.order).take_while(|&k| figures[k + 1] <= TOLERANCES[k]).count();
            ensure!(
                reached == rim.order,
                "{}.target = G{} is lost in rounding, which leaves G{reached}: the gap, the bulge or the piece's \
                 radius of curvature is too small for coordinates of this size",
                rim.name,
                rim.order
            );
        }
    }
    Ok(())
}
