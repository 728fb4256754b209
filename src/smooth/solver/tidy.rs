//! Degenerate edges, made definite before a piece moves.

use super::settings::NO_HANDLE;
use crate::continuity::{Edge, Gauge, Ribbon, Side};
use crate::geometry::{Bounds, Net, Vec3};

/// Opens the handles at an edge if they have no length: part of the way to the next point that stands apart. Least
/// movement alone would open them by next to nothing, and leave the kink just beside the joint.
pub(super) fn open_handles(opened: &mut Option<Net>, net: &Net, edge: Edge, gauge: &Gauge, pinned: &[usize]) {
    if edge.at != net.bases[edge.across()].domain()[edge.side % 2] {
        return;
    }
    let (least, rows) = (NO_HANDLE * Bounds::of(net.points()).diagonal(), net.bases[edge.across()].count());
    let offset = |depth: usize, line: usize| {
        net.point(edge.control_point(net, depth, line)) - net.point(edge.control_point(net, 0, line))
    };
    let lines = 0..net.bases[edge.along()].count();
    if lines.clone().any(|line| offset(1, line).norm() > least) || Ribbon::new(net, edge, gauge.centre).stall.is_none()
    {
        return;
    }
    for line in lines {
        let Some(apart) = (2..rows).find(|&depth| offset(depth, line).norm() > least) else { continue };
        for depth in 1..apart {
            let [end, point] = [0, depth].map(|depth| edge.control_point(net, depth, line));
            if !pinned.contains(&point) {
                let position = net.point(end) + offset(apart, line) * (depth as f64 / (apart + 1) as f64);
                opened.get_or_insert_with(|| net.clone()).set_point(point, position);
            }
        }
    }
}

/// Makes an edge that is nearly a point exactly one. Its normals were noise, and would count as the shape's own.
pub(super) fn close_pole(tidied: &mut Option<Net>, net: &Net, side: usize, gauge: &Gauge, pinned: &[usize]) {
    let edge = Edge::whole(0, net, side);
    let row = (0..net.bases[edge.along()].count()).map(|line| edge.control_point(net, 0, line));
    let bounds = Bounds::of(row.clone().map(|point| net.point(point)));
    let is_near = bounds.diagonal() > 0.0 && bounds.diagonal() <= 4.0 * gauge.join_distance;
    if is_near
        && edge.is_clamped(net)
        && Side::new(0, net, side, gauge).is_collapsed(gauge)
        && !row.clone().any(|point| pinned.contains(&point))
    {
        let mean = row.clone().map(|point| net.point(point) - bounds.low).sum::<Vec3>() / row.len() as f64;
        row.for_each(|point| tidied.get_or_insert_with(|| net.clone()).set_point(point, bounds.low + mean));
    }
}
