//! The figures at points along a seam, for plotting.

use std::borrow::Borrow;

use crate::continuity::{Gauge, Joint, Link, Seam, Side, Target, match_sides};
use crate::error::{Result, ensure};
use crate::geometry::{Net, Surface};
use crate::limits::{MAX_POINTS, check_piece_count};
use crate::memory::List;

/// What a report gives the worst of, at one point of a seam. A figure that is undefined is infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SeamFigures {
    /// The parameters along `a`'s edge and along `b`'s.
    pub parameters: [f64; 2],
    /// The point on `a`'s edge.
    pub point: [f64; 3],
    /// The distance between the two sides.
    pub gap: f64,
    /// The angle between the directions of travel, from 0 to π.
    pub angle: f64,
    /// The step in the curvature vector, relative to the larger side.
    pub curvature: f64,
}

/// The figures at `samples` points of each joint, as `[joints.len()][samples]`.
///
/// The points are even steps of the parameter along what `a`'s edge shares with `b`'s, both ends included. Give all
/// the surfaces of the model, since its size is the scale of a step in curvature where both sides are nearly flat.
/// `join_distance` is as in [`mesh_surfaces`](crate::mesh_surfaces).
pub fn seam_figures(
    surfaces: &[impl Borrow<Surface>],
    joints: &[Joint],
    samples: usize,
    join_distance: Option<f64>,
) -> Result<Vec<SeamFigures>> {
    check_piece_count(surfaces.len())?;
    ensure!(samples >= 2, "samples = {samples} but must be at least 2");
    let count = joints.len().saturating_mul(samples);
    ensure!(count <= MAX_POINTS, LimitExceeded: "samples = {samples} for each joint passes the limit of {MAX_POINTS}");
    let nets: List<&Net> = surfaces.iter().map(|surface| surface.borrow().net()).collect();
    let (gauge, mut figures) = (Gauge::for_finding(&nets, join_distance)?, List::with_capacity(count));
    for (index, joint) in joints.iter().enumerate() {
        let links = links(joint, &nets, &gauge).map_err(|error| error.within(format_args!("joints[{index}]")))?;
        let length = |link: &Link| link.a.range[1] - link.a.range[0];
        let (whole, mut start, mut sample) = (links.iter().map(length).sum::<f64>(), 0.0, 0);
        // Closed edges may share several stretches, which the points run through in turn.
        for link in &links {
            let (seam, end) = (Seam::new(link, |piece| nets[piece], &gauge), start + length(link));
            let places = (sample..samples).map(|sample| whole * (sample as f64 / (samples - 1) as f64));
            for place in places.take_while(|&place| place <= end) {
                figures.push(read(&seam, &gauge, ((place - start) / (end - start)).clamp(0.0, 1.0)));
                sample += 1;
            }
            start = end;
        }
    }
    Ok(figures.into())
}

fn links(joint: &Joint, nets: &[&Net], gauge: &Gauge) -> Result<List<Link>> {
    let side = |name: &str, piece: usize, side: usize| {
        ensure!(piece < nets.len(), "{name} = {piece} but there are {} surfaces", nets.len());
        ensure!(side < 4, "{name}_side = {side} is outside [0, 3]");
        Ok(Side::new(piece, nets[piece], side, gauge))
    };
    let (a, b) = (side("a", joint.a, joint.a_side)?, side("b", joint.b, joint.b_side)?);
    ensure!((joint.a, joint.a_side) != (joint.b, joint.b_side), "b and b_side name the same side as a and a_side");
    for (name, beta) in ["beta1", "beta2"].into_iter().zip(joint.beta.into_iter().flatten()) {
        ensure!(beta.is_finite(), "{name} = {beta} is not finite");
    }
    Ok(match_sides(&a, &b, joint.reversed, gauge, Target::G(2)))
}

fn read(seam: &Seam, gauge: &Gauge, fraction: f64) -> SeamFigures {
    let along = seam.a.edge.parameter(fraction);
    let figures = seam.read(fraction).geometric;
    let [gap, angle, curvature, _] = figures.map(|figure| if figure.is_nan() { f64::INFINITY } else { figure });
    SeamFigures {
        parameters: [along, seam.b.as_ref().map_or(along, |b| seam.b_parameter(b, fraction))],
        point: (gauge.centre + seam.a.position(along)).into(),
        gap,
        angle,
        curvature,
    }
}
