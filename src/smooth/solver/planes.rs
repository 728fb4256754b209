//! Keeping a planar curve in its plane when the curve beside it leaves that plane.

use super::Job;
use super::holds::RIGID;
use super::part::Part;
use super::station::{Cluster, Quantity, Row, Station, Strictness};
use super::unknowns::Unknowns;
use crate::geometry::{Bounds, Net, Vec3};
use crate::memory::{List, list};

/// Whether some of these pieces are planar curves, and not all lie in one plane, where they would stay by themselves.
pub(super) fn may_matter<'a>(nets: impl Iterator<Item = &'a Net> + Clone) -> bool {
    nets.clone().any(|net| own_plane(net).is_some())
        && plane_of(&nets.flat_map(Net::points).collect::<List<_>>()).is_none()
}

/// The normal of a space curve's plane. Three points always lie in one, and that is nobody's design.
fn own_plane(net: &Net) -> Option<Vec3> {
    let could_twist = net.is_curve() && net.dim == 3 && net.count() > 3;
    // The first four points settle it for most curves.
    let twists = || {
        let [a, b, c] = [1, 2, 3].map(|point| net.point(point) - net.point(0));
        let spread = a.norm_squared() + b.norm_squared() + c.norm_squared();
        a.cross(&b).dot(&c).abs() > 1e-9 * spread * (spread.sqrt() + net.point(0).amax())
    };
    (could_twist && !twists())
        .then(|| plane_of(&net.points().collect::<List<_>>()))?
        .filter(|normal| *normal != Vec3::zeros())
}

/// Marks the curves that are to keep their planes, and says whether there are any. Two curves in different planes
/// could meet only along the line that those share, however far off that is, so they both give way.
pub(super) fn mark(part: &mut Part, job: &Job) -> bool {
    let inputs = part.members.iter().map(|member| job.task.nets[member.piece]);
    if !may_matter(inputs.clone()) {
        return false;
    }
    let planes: List<Option<Vec3>> = inputs.map(own_plane).collect();
    part.members.iter_mut().zip(&planes).for_each(|(member, &plane)| member.plane = plane.filter(|_| member.moves));
    for link in part.goals.iter().map(|&goal| &job.goals[goal].link) {
        let slots: List<usize> = link.pieces().map(|piece| part.slot(piece)).collect();
        let both: List<Vec3> = slots.iter().flat_map(|&slot| part.members[slot].net.points()).collect();
        if slots.iter().all(|&slot| planes[slot].is_some()) && plane_of(&both).is_none() {
            slots.into_iter().for_each(|slot| part.members[slot].plane = None);
        }
    }
    part.members.iter().any(|member| member.plane.is_some())
}

/// The normal of the plane in which points lie to rounding error, if they do; zero if they lie on a line.
fn plane_of(points: &[Vec3]) -> Option<Vec3> {
    let thickness = 16.0 * Bounds::of(points.iter().copied()).rounding();
    let longest = |measure: &dyn Fn(Vec3) -> Vec3| {
        let vectors = points.iter().map(|point| measure(point - points[0]));
        vectors.max_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared()))?.try_normalize(thickness)
    };
    let Some(normal) = longest(&|offset| offset).and_then(|axis| longest(&|offset| axis.cross(&offset))) else {
        return Some(Vec3::zeros());
    };
    points.iter().all(|point| normal.dot(&(point - points[0])).abs() <= thickness).then_some(normal)
}

/// The rows that hold the marked curves' control points in their planes.
pub(super) fn hold(unknowns: &mut Unknowns) -> List<Cluster> {
    let mut clusters = List::new();
    for slot in 0..unknowns.part.members.len() {
        let Some(normal) = unknowns.part.members[slot].plane else { continue };
        for point in 0..unknowns.part.members[slot].net.count() {
            let mut station = Station::default();
            unknowns.add_moves((&mut station, 0, 0), slot, std::iter::once((point, 1.0)), None);
            station.rows.push(Row::new(Strictness::Exact, Quantity::Entry { jet: 0, index: 0 }, normal * RIGID.sqrt()));
            clusters.push(Cluster::of(list![station]));
        }
    }
    clusters
}
