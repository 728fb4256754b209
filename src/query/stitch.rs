//! Closing the cracks between meshed surfaces.
//!
//! Each side of a seam marks its vertices on the other. Marks that lie together become one point, and a mark that
//! lies alone becomes a new vertex. Both sides then run through the same points in the same order.

use super::mesh::{Mesh, Sheet};
use crate::continuity::{Edge, Gauge, Groups, Link, Partner, Ribbon, Side, Target, Trace, find_seams};
use crate::error::Result;
use crate::geometry::{Bounds, Net};
use crate::memory::List;

/// A vertex as it appears on a side.
#[derive(Clone, Copy)]
struct Mark {
    /// The parameter along the side.
    along: f64,
    vertex: usize,
    /// Whether the vertex is the side's own, not a neighbour's.
    is_own: bool,
    /// How far off its place along the side may be.
    doubt: f64,
}

pub(super) fn stitch(sheets: &mut [Sheet], mesh: &mut Mesh, tolerance: f64, join_distance: Option<f64>) -> Result<()> {
    let nets: List<&Net> = sheets.iter().map(|sheet| sheet.surface.net()).collect();
    let gauge = Gauge::for_finding(&nets, join_distance)?;
    let edge = |index: usize| Edge::whole(index / 4, nets[index / 4], index % 4);
    let mut marks: List<_> = (0..4 * nets.len()).map(|index| own_marks(&sheets[index / 4], edge(index))).collect();
    for link in find_seams(&nets, &gauge, Target::G(0), &|| Ok(()))? {
        let Link { a, b: Partner::Edge { edge: b, in_step }, .. } = link else { continue };
        for (from, onto) in [(a, b), (b, a)] {
            let ribbon = (!in_step).then(|| Ribbon::with_depth(nets[onto.piece], onto, gauge.centre, 0));
            let by_closest = ribbon.as_ref().map(|ribbon| (ribbon, Trace::new(ribbon)));
            for mark in own_marks(&sheets[from.piece], from) {
                let fraction = from.fraction(mark.along);
                let (along, doubt) = match &by_closest {
                    _ if !(0.0..=1.0).contains(&fraction) => continue,
                    Some((ribbon, trace)) if 0.0 < fraction && fraction < 1.0 => {
                        trace.closest(ribbon, mesh.position(mark.vertex) - gauge.centre)
                    }
                    _ => (onto.parameter(fraction), 0.0),
                };
                let marks = &mut marks[4 * onto.piece + onto.side];
                marks.push(Mark { along, doubt, is_own: false, ..mark });
            }
        }
    }

    let (mut groups, mut copies) = (Groups::new(mesh.positions.len()), List::new());
    for (index, marks) in marks.iter_mut().enumerate() {
        let (sheet, edge) = (&mut sheets[index / 4], edge(index));
        marks.sort_unstable_by(|a, b| a.along.total_cmp(&b.along));
        for cluster in clusters(marks, &Side::new(edge.piece, nets[edge.piece], edge.side, &gauge), tolerance, &gauge) {
            let Mark { along, vertex, .. } = cluster[0];
            for mark in cluster {
                groups.join(vertex, mark.vertex);
                copies.extend(mark.is_own.then_some((mark.vertex, vertex)));
            }
            if cluster.iter().all(|mark| !mark.is_own) {
                let [u, v] = edge.uv(edge.at, along);
                let gained = mesh.add_vertices(sheet.surface, &[u], &[v])?;
                sheet.gained[edge.side].push((along, gained));
                copies.push((gained, vertex));
            }
        }
    }
    copies.into_iter().for_each(|(vertex, like)| mesh.positions[vertex] = mesh.positions[groups.root(like)]);
    Ok(())
}

/// The grid's vertices along all of the side that an edge lies on.
fn own_marks(sheet: &Sheet, edge: Edge) -> List<Mark> {
    let across = if edge.is_upper() { sheet.lines[edge.across()].len() - 1 } else { 0 };
    sheet.lines[edge.along()]
        .iter()
        .enumerate()
        .map(|(line, &along)| Mark { along, vertex: sheet.vertex(edge.uv(across, line)), is_own: true, doubt: 0.0 })
        .collect()
}

/// The runs of sorted marks that lie together. On a collapsed side, all do.
fn clusters<'a>(mut marks: &'a [Mark], side: &Side, tolerance: f64, gauge: &Gauge) -> impl Iterator<Item = &'a [Mark]> {
    let size = Bounds::of(side.trace.positions()).diagonal();
    let weld = match side.is_collapsed(gauge) {
        true => f64::INFINITY,
        false => (tolerance / 32.0).min(1e-6 * size) + side.ribbon.rounding(),
    };
    std::iter::from_fn(move || {
        let first = marks.first()?;
        let start = side.ribbon.position(first.along);
        let is_near =
            |mark: &&Mark| (side.ribbon.position(mark.along) - start).norm() <= weld + first.doubt + mark.doubt;
        marks.split_off(..1 + marks[1..].iter().take_while(is_near).count())
    })
}
