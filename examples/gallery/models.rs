//! Small models, drawn roughly from one family each and then joined by the library.

use std::f64::consts::{PI, TAU};

use osculant::{
    Basis, Curve, Family, Options, Outcome, Pin, Smoothed, Surface, TangentPolygon, smooth_curves, smooth_surfaces,
};

use crate::common::{Result, Vec2};

/// An S of four Q-Bézier quartics.
pub fn letter() -> Result<Vec<Curve>> {
    let half = [
        [0.0, 0.0],
        [-0.8, 0.35],
        [-1.65, 0.7],
        [-1.75, 1.5],
        [-1.65, 1.95],
        [-1.5, 2.6],
        [-0.3, 3.3],
        [1.2, 2.9],
        [1.6, 2.0],
    ];
    let points: Vec<[f64; 2]> = half.iter().skip(1).rev().map(|&[x, y]| [-x, -y]).chain(half).collect();
    let basis = Basis::new(Family::QBezier, 4, &[0.5, 1.0, 1.0, 0.5])?;
    joined(&chain(&basis, &points)?, &[])
}

/// A loop of six Bézier-like cubics.
pub fn pear() -> Result<Vec<Curve>> {
    let half = [
        [0.0, 0.0],
        [1.1, 0.0],
        [2.0, 0.6],
        [2.0, 1.6],
        [2.0, 2.4],
        [1.4, 2.8],
        [1.1, 3.5],
        [0.85, 4.1],
        [0.65, 4.8],
        [0.0, 4.8],
    ];
    let points: Vec<[f64; 2]> = half.into_iter().chain(half.iter().rev().skip(1).map(|&[x, y]| [-x, y])).collect();
    joined(&chain(&Basis::new(Family::BezierLike, 3, &[-0.3])?, &points)?, &[])
}

/// A wing section of C-Bézier curves. Its nose is pinned, and so stays a circular arc.
pub fn wing() -> Result<Vec<Curve>> {
    let (radius, angle) = (0.6, PI / 3.0);
    let (x, y) = (-radius * (angle / 2.0).cos(), radius * (angle / 2.0).sin());
    let nose = [x, y, -radius / (angle / 2.0).cos(), 0.0, x, -y];
    let upper = [9.0, -0.6, 6.0, 0.7, 2.0, 2.0, x + 0.5, y + 0.866, x, y];
    let lower = [x, -y, x + 0.3, -y - 0.52, 1.4, -0.9, 5.5, 0.1, 9.0, -0.6];
    let curve = |alphas: &[f64], points: &[f64]| {
        Curve::new(Basis::new(Family::CBezier, alphas.len(), alphas)?, 2, points, None)
    };
    let curves =
        [curve(&[1.0, 2.0, 2.0, 1.0], &upper)?, curve(&[angle; 2], &nose)?, curve(&[1.0, 2.0, 2.0, 1.0], &lower)?];
    joined(&curves, &[Pin { piece: 1, point: None }])
}

/// Adjustable curves inside a five-pointed star.
pub fn flower() -> Result<Vec<Curve>> {
    let vertex = |i: usize| {
        let (angle, radius) = (TAU * i as f64 / 10.0, [1.0, 0.42][i % 2]);
        [radius * angle.sin(), radius * angle.cos()]
    };
    let points: Vec<f64> = (0..10).flat_map(vertex).collect();
    let corners: Vec<[f64; 3]> = (0..10).map(|i| [2.0, 1.0, [0.5, 0.45][i % 2]]).collect();
    Ok(TangentPolygon::new(2, &points, true, &corners).curves()?)
}

/// Eight generalized Bézier-like patches. The rows beside the seam between the two bands share one λ, as G2
/// needs; `lambda` shapes the lip, and its opposite the foot.
pub fn vase(lambda: f64) -> Result<Vec<Surface>> {
    let profile = [
        [0.55, 0.0],
        [0.75, 0.15],
        [1.0, 0.45],
        [1.1, 0.8],
        [1.02, 1.15],
        [0.82, 1.45],
        [0.64, 1.72],
        [0.4, 1.95],
        [0.3, 2.2],
        [0.45, 2.5],
        [0.75, 2.62],
    ];
    let quarter = [[1.0, 0.0], [1.0, 0.55], [0.55, 1.0], [0.0, 1.0]].map(Vec2::from);
    let rows = [[-lambda, -lambda, -lambda, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, lambda, lambda, lambda]];
    let patch = |index: usize| {
        let (band, turn) = (index / 4, nalgebra::Rotation2::new(index as f64 * PI / 2.0));
        let row = |&[radius, z]: &[f64; 2]| quarter.map(|point| turn * point * radius).map(|p| [p.x, p.y, z]);
        let points: Vec<[f64; 3]> = profile[5 * band..][..6].iter().flat_map(row).collect();
        let (u, v) = (Basis::new(Family::BezierLike, 5, &[0.5])?, Basis::new(Family::BezierLike, 3, &rows[band])?);
        Surface::new(u, v, points.as_flattened(), None)
    };
    let patches = (0..8).map(patch).collect::<osculant::Result<Vec<_>>>()?;
    reached(smooth_surfaces(&patches, None, &Options::default())?)
}

/// Curves of one basis, each starting at the last point of the one before.
fn chain(basis: &Basis, points: &[[f64; 2]]) -> Result<Vec<Curve>> {
    let pieces = points.windows(basis.count()).step_by(basis.degree());
    pieces.map(|piece| Ok(Curve::new(basis.clone(), 2, piece.as_flattened(), None)?)).collect()
}

fn joined(curves: &[Curve], pins: &[Pin]) -> Result<Vec<Curve>> {
    let mut options = Options::default();
    options.pins = pins;
    reached(smooth_curves(curves, None, &options)?)
}

fn reached<P>(smoothed: Smoothed<P>) -> Result<Vec<P>> {
    match smoothed.report.joints.iter().find(|joint| joint.outcome == Outcome::Unreached) {
        Some(joint) => Err(format!("a joint fell short: {joint:?}").into()),
        None => Ok(smoothed.pieces),
    }
}
