//! The judge's view of the inside of a piece: how far it moved, how much it bends, and whether it is still sound.

use osculant::ffi::OSCULANT_FAMILY_BSPLINE;

use super::crossing::angle;
use super::{Piece, Point, Surface, spaced};

/// Parameters over all of a piece, its rim and its knots included.
fn sites<P: Piece>(piece: &P) -> Vec<[f64; 2]> {
    let [us, vs] = [0, 1].map(|axis| {
        let Some(&basis) = piece.bases().get(axis) else { return vec![0.0] };
        let count = if P::AXES == 1 { 60 + 20 * basis.count() } else { 18 + 2 * basis.count() };
        let mut parameters = spaced(basis.domain(), count);
        if basis.family == OSCULANT_FAMILY_BSPLINE {
            parameters.extend(&basis.params[basis.degree..basis.count()]);
        }
        parameters.sort_by(f64::total_cmp);
        parameters.dedup();
        parameters
    });
    us.iter().flat_map(|&u| vs.iter().map(move |&v| [u, v])).collect()
}

/// The largest distance between points of equal parameter.
pub fn deviation<P: Piece>(before: &[P], after: &[P]) -> f64 {
    let furthest = |(before, after): (&P, &P)| {
        sites(after).into_iter().map(|at| (after.position(at) - before.position(at)).norm()).fold(0.0, f64::max)
    };
    before.iter().zip(after).filter(|(before, after)| before != after).map(furthest).fold(0.0, f64::max)
}

/// The integral of the squared principal curvatures.
pub fn bending(surfaces: &[Surface]) -> f64 {
    const CELLS: usize = 28;
    let of_surface = |surface: &Surface| {
        let [us, vs] = [0, 1].map(|axis| spaced(surface.domain(axis), 2 * CELLS + 1));
        let density = |cell: usize| {
            let d = surface.derivatives(us[cell / CELLS * 2 + 1], vs[cell % CELLS * 2 + 1], 2);
            let (su, sv, element) = (d[1][0], d[0][1], d[1][0].cross(&d[0][1]));
            let [l, m, n] = [d[2][0], d[1][1], d[0][2]].map(|second| second.dot(&element.normalize()));
            let sum = (l * sv.dot(&sv) - 2.0 * m * su.dot(&sv) + n * su.dot(&su)) / element.norm_squared();
            (sum * sum - 2.0 * (l * n - m * m) / element.norm_squared()) * element.norm()
        };
        (0..CELLS * CELLS).map(density).sum::<f64>() * (us[2] - us[0]) * (vs[2] - vs[0])
    };
    surfaces.iter().map(of_surface).sum()
}

/// What is wrong with a piece that was not wrong before, if anything.
pub fn damage<P: Piece>(before: &P, after: &P) -> Option<String> {
    if before == after {
        return None;
    }
    let sites = sites(after);
    let [start, now] = [before, after].map(|piece| sites.iter().map(|&at| element(piece, at)).collect::<Vec<_>>());
    let negligible = 1e-4 * start.iter().map(Point::norm).fold(0.0, f64::max);
    for (index, at) in sites.iter().enumerate().filter(|&(index, _)| start[index].norm() > negligible) {
        let (share, turn) = (now[index].norm() / start[index].norm(), angle(start[index], now[index]).to_degrees());
        // Inside a curve a turned tangent is no fault in itself; a loop is.
        let may_turn = P::AXES == 1 && index > 0 && index + 1 < sites.len();
        if share < 0.05 || share.is_nan() {
            return Some(format!("it is pinched to {share} at {at:?}"));
        } else if turn > 90.001 && !may_turn {
            return Some(format!("it is turned back by {turn} degrees at {at:?}"));
        }
    }
    let has_cusp = |tangents: &[Point]| tangents.windows(2).any(|pair| angle(pair[0], pair[1]) > 2.5);
    if P::AXES == 1 && has_cusp(&now) && !has_cusp(&start) {
        return Some("it has a new cusp".to_owned());
    }
    let has_loop = |piece: &P| crosses_itself(&sites.iter().map(|&at| piece.position(at)).collect::<Vec<_>>());
    (after.dim() == 2 && has_loop(after) && !has_loop(before)).then(|| "it has a new loop".to_owned())
}

/// A curve's derivative, or a surface's `Su × Sv`.
fn element<P: Piece>(piece: &P, at: [f64; 2]) -> Point {
    let partials = piece.partials(at, 1);
    if P::AXES == 1 { partials[1][0] } else { partials[1][0].cross(&partials[0][1]) }
}

/// Whether a plane polyline crosses itself. Its ends may meet.
pub fn crosses_itself(points: &[Point]) -> bool {
    let parts = |chord: &[Point], other: &[Point]| {
        let (direction, margin) = (chord[1] - chord[0], 1e-6 * (chord[1] - chord[0]).norm_squared());
        let [first, second] = [other[0], other[1]].map(|point| direction.cross(&(point - chord[0])).z);
        first.min(second) < -margin && first.max(second) > margin
    };
    let chords: Vec<&[Point]> = points[1..points.len() - 1].windows(2).collect();
    (0..chords.len()).any(|i| chords[..i].iter().any(|earlier| parts(earlier, chords[i]) && parts(chords[i], earlier)))
}
