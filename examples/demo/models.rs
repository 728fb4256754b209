//! The built-in models, kinked by a few degrees at their joints, as hasty drawing leaves them.

use std::f64::consts::TAU;

use nalgebra::Rotation2;
use osculant::{Basis, Curve, ExportOptions, Family, Surface};

use crate::common::plot::control_points;
use crate::common::{Result, Vec2, Vec3};

/// A guitar's body, whose one true corner is the tip of its horn.
pub fn guitar() -> Result<Vec<Curve>> {
    #[rustfmt::skip]
    const POLYGON: [[f64; 2]; 16] = [
        [132.0, 462.0], [114.0, 446.0], [74.0, 426.0], [22.0, 452.0], [-44.0, 490.0], [-138.0, 462.0], [-146.0, 372.0],
        [-100.0, 288.0], [-208.0, 176.0], [-176.0, 22.0], [0.0, -16.0], [180.0, 22.0], [208.0, 182.0],
        [84.0, 300.0], [158.0, 404.0], [132.0, 462.0],
    ];
    let spans = POLYGON.len() - 3;
    let knots: Vec<f64> = (0..spans + 7).map(|i| i.saturating_sub(3).min(spans) as f64).collect();
    let mut form = ExportOptions::new(3, 0.0);
    form.bezier_pieces = true;
    let (fair, _) =
        Curve::new(Basis::new(Family::BSpline, 3, &knots)?, 2, POLYGON.as_flattened(), None)?.export(&form)?;
    let fair = control_points(&fair);
    // Each handle is turned and stretched a little, about its own joint.
    let hasty = |index: usize| {
        let joint = (index + 1) / 3;
        let turn = Rotation2::new(side_of(index) * [1.0, 1.0, -1.0][joint % 3] * 1.4f64.to_radians());
        let stretch = 1.0 + side_of(index) * [0.1, -0.08, 0.12, 0.07][joint % 4];
        <[f64; 2]>::from(fair[3 * joint] + turn * (fair[index] - fair[3 * joint]) * stretch)
    };
    let segment =
        |span: usize| Curve::new(Basis::bezier(3)?, 2, [0, 1, 2, 3].map(|k| hasty(3 * span + k)).as_flattened(), None);
    Ok((0..spans).map(segment).collect::<osculant::Result<_>>()?)
}

/// A vase of bicubic patches, each a little too flat.
pub fn vase() -> Result<Vec<Surface>> {
    const COLUMNS: usize = 8;
    // The radius, the height and the two slopes of the profile where the patches meet.
    const PROFILE: [[f64; 4]; 6] = [
        [0.42, 0.0, 0.42, 0.36],
        [0.82, 0.46, 0.33, 0.55],
        [1.0, 1.06, 0.0, 0.6],
        [0.78, 1.62, -0.39, 0.5],
        [0.4, 2.08, -0.22, 0.46],
        [0.5, 2.6, 0.42, 0.54],
    ];
    // The angles by which handles lean away from the smooth shape, round the vase and up it.
    let (lean_round, lean_up) = (1.9f64.to_radians(), 1.7f64.to_radians());
    let profile = |row: usize| {
        let ([radius, height, outward, upward], side) = (PROFILE[(row + 1) / 3], side_of(row));
        Vec2::new(radius, height)
            + Vec2::new(outward + side * lean_up * -upward, upward + side * lean_up * outward) * side / 3.0
    };
    let ring = |column: usize| {
        let (angle, side) = (TAU * ((column + 1) / 3 % COLUMNS) as f64 / COLUMNS as f64, side_of(column));
        let (outward, onward) = (Vec2::new(angle.cos(), angle.sin()), Vec2::new(-angle.sin(), angle.cos()));
        outward + (onward - outward * side * lean_round) * side * (TAU / COLUMNS as f64 / 3.0)
    };
    let patch = |band: usize, sector: usize| {
        let point = |k: usize| {
            let (profile, ring) = (profile(3 * band + k / 4), ring(3 * sector + k % 4));
            <[f64; 3]>::from(Vec3::new(profile.x * ring.x, profile.x * ring.y, profile.y))
        };
        Ok(Surface::new(
            Basis::bezier(3)?,
            Basis::bezier(3)?,
            std::array::from_fn::<_, 16, _>(point).as_flattened(),
            None,
        )?)
    };
    (0..PROFILE.len() - 1).flat_map(|band| (0..COLUMNS).map(move |sector| patch(band, sector))).collect()
}

/// Along a chain of cubics, whether a control point is a joint (0), or the handle after (1) or before (-1) one.
fn side_of(index: usize) -> f64 {
    [0.0, 1.0, -1.0][index % 3]
}
