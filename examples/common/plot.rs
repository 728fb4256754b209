//! Plane curves with their curvature combs.
//!
//! A tooth is as long as the curvature, and points away from its centre. So the comb has a gap or an overlap where
//! a joint is not G1, and a step where it is not G2.

use osculant::Curve;

use super::svg::{INK, Svg};
use super::{Result, Vec2, bounds, spaced};

/// Pixels between the teeth of a comb.
const TOOTH_SPACING: f64 = 6.0;

/// A map from the model, where y is up, to the page.
#[derive(Clone, Copy)]
pub struct Frame {
    middle: Vec2,
    scale: f64,
    /// Where on the page the model's middle goes.
    pub centre: Vec2,
}

impl Frame {
    /// Shows `points` as large as fits a box of `size` round `centre`.
    pub fn fitting(points: impl IntoIterator<Item = Vec2>, centre: Vec2, size: Vec2) -> Self {
        let (middle, extent) = bounds(points);
        Self { middle, scale: size.component_div(&extent).min(), centre }
    }

    pub fn place(&self, point: Vec2) -> Vec2 {
        self.centre + (point - self.middle).component_mul(&Vec2::new(self.scale, -self.scale))
    }

    /// A curve as a polyline on the page.
    pub fn trace(&self, curve: &Curve) -> Result<Vec<Vec2>> {
        Ok(teeth(curve, 2 * self.tooth_count(curve))?.iter().map(|&(root, _)| self.place(root)).collect())
    }

    fn tooth_count(&self, curve: &Curve) -> usize {
        let length: f64 = control_points(curve).windows(2).map(|leg| (leg[1] - leg[0]).norm()).sum();
        ((length * self.scale / TOOTH_SPACING) as usize).clamp(4, 120)
    }
}

pub fn control_points(curve: &Curve) -> Vec<Vec2> {
    curve.points().chunks(2).map(Vec2::from_row_slice).collect()
}

/// Points along a curve, each with its curvature vector, which is zero where the curve stands still.
fn teeth(curve: &Curve, steps: usize) -> Result<Vec<(Vec2, Vec2)>> {
    let (t, count) = (spaced(curve.basis(), steps), steps + 1);
    let mut values = vec![0.0; 3 * count * 2];
    curve.eval(&t, 2, &mut values)?;
    let tooth = |i: usize| {
        let [point, first, second] =
            [0, 1, 2].map(|order| Vec2::from_row_slice(&values[(order * count + i) * 2..][..2]));
        let curvature = Vec2::new(-first.y, first.x) * first.perp(&second) / first.norm_squared().powi(2);
        (point, if curvature.norm().is_finite() { curvature } else { Vec2::zeros() })
    };
    Ok((0..count).map(tooth).collect())
}

/// The scale of a comb. Combs that are to be compared share one.
#[derive(Clone, Copy)]
pub struct Comb {
    length_per_curvature: f64,
    longest: f64,
}

impl Comb {
    /// A scale at which all but the sharpest bends of `curves` have teeth below `share` of the curves' size.
    pub fn suiting(curves: &[Curve], share: f64) -> Result<Self> {
        let teeth = curves.iter().map(|curve| teeth(curve, 16)).collect::<Result<Vec<_>>>()?.concat();
        let size = bounds(teeth.iter().map(|tooth| tooth.0)).1.max();
        let mut curvatures: Vec<f64> = teeth.iter().map(|tooth| tooth.1.norm()).collect();
        curvatures.sort_by(f64::total_cmp);
        let high = curvatures[curvatures.len() * 9 / 10].max(1.0 / size);
        Ok(Self { length_per_curvature: share * size / high, longest: 2.5 * share * size })
    }

    /// The roots and the tips of the teeth.
    pub fn reach(&self, curves: &[Curve]) -> Result<Vec<Vec2>> {
        let teeth = curves.iter().map(|curve| teeth(curve, 16)).collect::<Result<Vec<_>>>()?;
        Ok(teeth.into_iter().flatten().flat_map(|tooth| self.ends(tooth)).collect())
    }

    /// Draws a chain of curves with their combs and their joints.
    pub fn draw(&self, svg: &mut Svg, frame: Frame, curves: &[Curve], colour: &str) -> Result<()> {
        let mut combs = Vec::new();
        for curve in curves {
            let teeth = teeth(curve, 2 * frame.tooth_count(curve))?.into_iter();
            combs.push(teeth.map(|tooth| self.ends(tooth).map(|end| frame.place(end))).collect::<Vec<_>>());
        }
        let along = |end: usize| combs.iter().map(move |comb| comb.iter().map(|tooth| tooth[end]).collect::<Vec<_>>());
        svg.tint(&along(0).flatten().collect::<Vec<_>>(), INK);
        svg.lines(combs.iter().flat_map(|comb| comb.iter().step_by(2)), colour, 0.5);
        svg.lines(along(1), colour, 1.5);
        svg.lines(along(0), INK, 2.0);
        combs.iter().for_each(|comb| svg.dot(comb[0][0], 3.0, INK));
        Ok(())
    }

    fn ends(&self, (root, curvature): (Vec2, Vec2)) -> [Vec2; 2] {
        [root, root - (curvature * self.length_per_curvature).cap_magnitude(self.longest)]
    }
}
