//! Plane curves with their curvature combs.
//!
//! A tooth is as long as the curvature, and points away from its centre. So the comb has a gap or an overlap where
//! a joint is not G1, and a step where it is not G2.

use osculant::{Curve, CurveCurvature};

use super::svg::{INK, Svg};
use super::{Result, Vec2, Vec3, bounds, spaced};

/// Pixels between the teeth of a comb.
const TOOTH_SPACING: f64 = 6.0;
/// The comb's outline has so many points for each tooth.
const OUTLINE_POINTS: usize = 3;
/// How far, in pixels, a drawn curve may stray from the true one.
const CHORD_TOLERANCE: f64 = 0.05;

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
        let polyline = curve.polyline(CHORD_TOLERANCE / self.scale)?;
        Ok(polyline.points.chunks(2).map(|point| self.place(Vec2::from_row_slice(point))).collect())
    }

    /// Parameters that are evenly spaced on the page, `OUTLINE_POINTS` for each tooth.
    fn comb_parameters(&self, curve: &Curve) -> Result<Vec<f64>> {
        let tolerance = CHORD_TOLERANCE / self.scale;
        let length = curve.lengths(&curve.basis().domain()[1..], tolerance)?[0];
        let steps = OUTLINE_POINTS * ((length * self.scale / TOOTH_SPACING).round() as usize).max(2);
        let lengths: Vec<f64> = (0..=steps).map(|step| length * (step as f64 / steps as f64)).collect();
        Ok(curve.parameters_at_lengths(&lengths, tolerance)?)
    }
}

pub fn control_points(curve: &Curve) -> Vec<Vec2> {
    curve.points().chunks(2).map(Vec2::from_row_slice).collect()
}

/// The points at the parameters `t`, each with its curvature vector, which is zero at a cusp.
fn teeth(curve: &Curve, t: &[f64]) -> Result<Vec<(Vec2, Vec2)>> {
    let tooth = |found: CurveCurvature| {
        let curvature = if found.curvature.is_finite() { found.curvature } else { 0.0 };
        (Vec3::from(found.point).xy(), Vec3::from(found.normal).xy() * curvature)
    };
    Ok(curve.curvatures(t)?.into_iter().map(tooth).collect())
}

/// A few teeth of each curve.
fn some_teeth(curves: &[Curve]) -> Result<Vec<(Vec2, Vec2)>> {
    Ok(curves.iter().map(|curve| teeth(curve, &spaced(curve.basis(), 16))).collect::<Result<Vec<_>>>()?.concat())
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
        let teeth = some_teeth(curves)?;
        let size = bounds(teeth.iter().map(|tooth| tooth.0)).1.max();
        let mut curvatures: Vec<f64> = teeth.iter().map(|tooth| tooth.1.norm()).collect();
        curvatures.sort_by(f64::total_cmp);
        let high = curvatures[curvatures.len() * 9 / 10].max(1.0 / size);
        Ok(Self { length_per_curvature: share * size / high, longest: 2.5 * share * size })
    }

    /// The roots and the tips of the teeth.
    pub fn reach(&self, curves: &[Curve]) -> Result<Vec<Vec2>> {
        Ok(some_teeth(curves)?.into_iter().flat_map(|tooth| self.ends(tooth)).collect())
    }

    /// Draws a chain of curves with their combs and their joints.
    pub fn draw(&self, svg: &mut Svg, frame: Frame, curves: &[Curve], colour: &str) -> Result<()> {
        let mut combs = Vec::new();
        for curve in curves {
            let teeth = teeth(curve, &frame.comb_parameters(curve)?)?.into_iter();
            combs.push(teeth.map(|tooth| self.ends(tooth).map(|end| frame.place(end))).collect::<Vec<_>>());
        }
        let traces = curves.iter().map(|curve| frame.trace(curve)).collect::<Result<Vec<_>>>()?;
        let outline = traces.concat();
        if (outline[0] - outline[outline.len() - 1]).norm() < 1.0 {
            svg.tint(&outline, INK);
        }
        svg.lines(combs.iter().flat_map(|comb| comb.iter().step_by(OUTLINE_POINTS)), colour, 0.5);
        svg.lines(combs.iter().map(|comb| comb.iter().map(|tooth| tooth[1]).collect::<Vec<_>>()), colour, 1.5);
        svg.lines(traces, INK, 2.0);
        combs.iter().for_each(|comb| svg.dot(comb[0][0], 3.0, INK));
        Ok(())
    }

    fn ends(&self, (root, curvature): (Vec2, Vec2)) -> [Vec2; 2] {
        [root, root - (curvature * self.length_per_curvature).cap_magnitude(self.longest)]
    }
}
