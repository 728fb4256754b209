//! The judge's view of a shape as a designer sees it: ripples, hooks and spikes, and what is flat, straight or round.

use nalgebra::{Matrix2, Matrix3, Matrix3x2};
use osculant::ffi::{OSCULANT_FAMILY_BSPLINE, OSCULANT_KIND_SIDES, OsculantJointReport};

use super::{Answer, Basis, Curve, Figures, Piece, Point, Side, Surface, angle, diagonal, spaced};

/// About `count` parameters over the domain, and at least six in each span.
fn steps(basis: &Basis, count: usize) -> Vec<f64> {
    let mut breaks = match basis.family {
        OSCULANT_FAMILY_BSPLINE => basis.params[basis.degree..=basis.count()].to_vec(),
        _ => vec![0.0, 1.0],
    };
    breaks.dedup();
    let each = (count / (breaks.len() - 1)).max(6);
    let mut steps: Vec<f64> = breaks.windows(2).flat_map(|span| spaced([span[0], span[1]], each + 1)).collect();
    steps.dedup();
    steps
}

/// The largest of the values. NaN counts as infinite, so that it passes no bound.
fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(|value| if value.is_nan() { f64::INFINITY } else { value }).fold(0.0, f64::max)
}

/// The curvature times the binormal, along the curves. In the plane z = 0, its z is the signed curvature.
fn curvatures(curves: &[Curve]) -> Vec<Point> {
    let at = |curve: &Curve, t: f64| {
        let d = curve.derivatives(t, 2);
        d[1].cross(&d[2]) / d[1].norm().powi(3)
    };
    curves.iter().flat_map(|curve| steps(&curve.basis, 400).into_iter().map(move |t| at(curve, t))).collect()
}

/// The greatest curvature.
pub fn peak(curves: &[Curve]) -> f64 {
    largest(curvatures(curves).iter().map(Point::norm))
}

/// How often the curvature of a chain in the plane z = 0 changes sign. Under 1e-4 it has none.
pub fn inflections(curves: &[Curve]) -> usize {
    let signs: Vec<bool> = curvatures(curves).iter().filter(|k| k.z.abs() > 1e-4).map(|k| k.z > 0.0).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// The degrees that the tangent turns through, left and right added up.
pub fn turning(curve: &Curve) -> f64 {
    let tangents: Vec<Point> = steps(&curve.basis, 2000).into_iter().map(|t| curve.derivatives(t, 1)[1]).collect();
    tangents.windows(2).map(|pair| angle(pair[0], pair[1])).sum::<f64>().to_degrees()
}

fn polyline(curves: &[Curve]) -> Vec<Point> {
    curves.iter().flat_map(|curve| steps(&curve.basis, 400).into_iter().map(|t| curve.point(t))).collect()
}

/// The furthest that the chain `after` lies from the chain `before`, whatever the parameters.
pub fn strayed(before: &[Curve], after: &[Curve]) -> f64 {
    let old = polyline(before);
    let to_leg = |point: Point, leg: &[Point]| {
        let (along, offset) = (leg[1] - leg[0], point - leg[0]);
        (offset - along * (along.dot(&offset) / along.norm_squared().max(1e-300)).clamp(0.0, 1.0)).norm()
    };
    let to_chain = |point: Point| old.windows(2).map(|leg| to_leg(point, leg)).fold(f64::INFINITY, f64::min);
    largest(polyline(after).into_iter().map(to_chain))
}

/// The figures of travel from side 1 of one piece into side 0 of another, whether or not they touch.
pub fn across<P: Piece>(a: &P, b: &P, size: f64) -> [f64; 4] {
    Figures::between(Side::whole(a, 1), Side::whole(b, 0), size).geometric
}

/// The point, the unit normal, and the curvature as a tensor in space.
pub fn shape_operator(patch: &Surface, [u, v]: [f64; 2]) -> (Point, Point, Matrix3<f64>) {
    let d = patch.derivatives(u, v, 2);
    let (tangents, normal) = (Matrix3x2::from_columns(&[d[1][0], d[0][1]]), d[1][0].cross(&d[0][1]).normalize());
    let [l, m, n] = [d[2][0], d[1][1], d[0][2]].map(|second| second.dot(&normal));
    let metric = tangents.transpose() * tangents;
    let dual = metric.try_inverse().unwrap_or(Matrix2::repeat(f64::NAN)) * tangents.transpose();
    (d[0][0], normal, dual.transpose() * Matrix2::new(l, m, m, n) * dual)
}

/// The largest size of an eigenvalue of a symmetric tensor that has a third one of nearly 0.
pub fn principal(tensor: Matrix3<f64>) -> f64 {
    let mean = tensor.trace() / 2.0;
    mean.abs() + (tensor.norm_squared() / 2.0 - mean * mean).abs().sqrt()
}

/// `[u][v]`, over all of a patch.
fn grid(patch: &Surface) -> Vec<Vec<[f64; 2]>> {
    let along_v = steps(&patch.v, 40);
    steps(&patch.u, 40).into_iter().map(|u| along_v.iter().map(|&v| [u, v]).collect()).collect()
}

/// The points of each line of constant u.
fn rows(patch: &Surface) -> Vec<Vec<Point>> {
    grid(patch).iter().map(|row| row.iter().map(|&at| patch.position(at)).collect()).collect()
}

/// The greatest principal curvature.
pub fn surface_peak(patches: &[Surface]) -> f64 {
    let of_patch = |patch| largest(grid(patch).concat().into_iter().map(|at| principal(shape_operator(patch, at).2)));
    largest(patches.iter().map(of_patch))
}

/// The furthest that a patch lies from the plane through the origin with this normal.
pub fn out_of_plane(patch: &Surface, normal: Point) -> f64 {
    largest(rows(patch).concat().iter().map(|point| point.dot(&normal.normalize()).abs()))
}

/// The furthest that a line of constant u leaves the straight line that starts with it, in this direction.
pub fn out_of_straight(patch: &Surface, direction: Point) -> f64 {
    let of_row = |row: &Vec<Point>| largest(row.iter().map(|p| (p - row[0]).cross(&direction.normalize()).norm()));
    largest(rows(patch).iter().map(of_row))
}

/// For a patch whose v runs round the z axis: the most that radius or height varies on one line of constant u.
pub fn out_of_round(patch: &Surface) -> f64 {
    let spread = |row: &[Point], figure: fn(&Point) -> f64| {
        let least = row.iter().map(figure).fold(f64::INFINITY, f64::min);
        largest(row.iter().map(|point| figure(point) - least))
    };
    largest(rows(patch).iter().flat_map(|row| [spread(row, |point| point.xy().norm()), spread(row, |point| point.z)]))
}

/// For patches whose side 0 is one pole: the widest angle between two normals just beside it, in degrees.
pub fn pole_spread(patches: &[Surface]) -> f64 {
    let beside = |patch: &Surface| {
        let [start, end] = patch.domain(0);
        steps(&patch.v, 40).into_iter().map(|v| patch.normal(start + 1e-6 * (end - start), v)).collect::<Vec<_>>()
    };
    let normals: Vec<Point> = patches.iter().flat_map(beside).collect();
    largest(normals.iter().flat_map(|&a| normals.iter().map(move |&b| angle(a, b)))).to_degrees()
}

/// The two sides of a reported seam.
fn sides<'a>(report: &OsculantJointReport, patches: &'a [Surface]) -> [Side<'a, Surface>; 2] {
    let joint = report.joint;
    [(joint.a, joint.a_side, report.a_range), (joint.b, joint.b_side, report.b_range)]
        .map(|(piece, side, range)| Side { range, ..Side::whole(&patches[piece as usize], side as usize) })
}

/// The angle of a seam at a fraction of it, even in a tip. It is infinite where it is undefined.
pub fn seam_angle(report: &OsculantJointReport, patches: &[Surface], fraction: f64) -> f64 {
    let [a, b] = sides(report, patches);
    let leaving = a.crossing(a.parameter(fraction), true);
    let entering = b.crossing(b.closest_from(leaving.terms[0], b.parameter(fraction)), false);
    largest([angle(leaving.terms[1], entering.terms[1])])
}

impl Answer<Surface> {
    /// Fails unless every seam is G2, for edges that run at one pace. The step in curvature is taken in all
    /// directions, not only square to the seam, so the default tolerances have some room.
    #[track_caller]
    pub fn assert_g2_in_all_directions(&self) {
        self.assert_reached();
        for report in self.joints.iter().filter(|report| report.kind == OSCULANT_KIND_SIDES) {
            let sides = sides(report, &self.pieces);
            let size = diagonal(&sides.each_ref().map(|side| side.piece.clone()));
            for fraction in spaced([0.0, 1.0], 101) {
                let [(pa, na, ka), (pb, nb, kb)] = sides.each_ref().map(|side| {
                    let along = side.parameter(fraction);
                    shape_operator(side.piece, if side.side < 2 { [side.at, along] } else { [along, side.at] })
                });
                let facing = na.dot(&nb).signum();
                let (gap, kink) = ((pa - pb).norm(), angle(na, nb * facing).to_degrees());
                let step = principal(ka - kb * facing) / principal(ka).max(principal(kb)).max(1.0 / size);
                assert!(
                    gap <= 1e-7 * size && kink <= 0.06 && step <= 0.03,
                    "a gap of {gap:e}, {kink} degrees and a step of {step} at {fraction} of {:?}",
                    report.joint
                );
            }
        }
    }
}
