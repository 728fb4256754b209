//! The same shape within a tolerance, on fewer control points. It is refinement the other way round.

mod options;
mod pace;
mod strand;
mod subject;

pub use options::SimplifyOptions;
pub(crate) use subject::{Subject, Watch};

use crate::continuity::{Edge, Gauge, Groups, Ribbon, Target, find_seams};
use crate::error::{Result, ensure};
use crate::geometry::{Bounds, Curve, Net, Surface};
use crate::limits::{MAX_DEGREE, MAX_SIMPLIFIED, check_piece_count, check_reachable};
use crate::memory::{List, list};
use crate::progress::Progress;
use strand::{Member, Strand};

/// How far the end of a curve and the border of a surface may turn, and change their curvature. Two pieces that are
/// simplified apart then still meet within 0.1° and 2 %.
const LIMITS: [[f64; 2]; 2] = [[1e-8, 1e-6], [8e-4, 1e-2]];
/// The shares of the tolerance that the search may use. The second is for when the closer measure refutes the first.
const AIMS: [f64; 2] = [0.93, 0.6];

impl Curve {
    /// A B-spline over the same domain with as few control points as were found, or else the curve itself; and how far
    /// it lies from the curve at most. Its ends keep their points, tangents and curvatures, and creases stay.
    pub fn simplify(&self, options: &SimplifyOptions) -> Result<(Self, f64)> {
        let (mut nets, reached) = simplify(&[self.net()], options)?;
        Ok((Self::from_net(nets.remove(0)), reached))
    }
}

/// [`Curve::simplify`] for surfaces. Borders keep their normals and curvatures nearly, but move within the tolerance.
/// Seams between the surfaces of one call stay closed, so simplify a whole model at once.
pub fn simplify_surfaces(surfaces: &[&Surface], options: &SimplifyOptions) -> Result<(Vec<Surface>, f64)> {
    check_piece_count(surfaces.len())?;
    let (nets, reached) = simplify(&surfaces.iter().map(|surface| surface.net()).collect::<List<_>>(), options)?;
    Ok((nets.into_iter().map(Surface::from_net).collect::<List<_>>().into(), reached))
}

fn simplify(nets: &[&Net], options: &SimplifyOptions) -> Result<(List<Net>, f64)> {
    check_reachable(options.tolerance, Bounds::of(nets.iter().flat_map(|net| net.points())).rounding())?;
    ensure!(
        (1..=MAX_DEGREE).contains(&options.max_degree),
        "max_degree = {} is outside [1, {MAX_DEGREE}]",
        options.max_degree
    );
    ensure!(matches!(options.keep, Target::G(0..=2)), "keep = {} but an end keeps G0, G1 or G2", options.keep);
    for count in nets.iter().map(|net| net.count()) {
        ensure!(count <= MAX_SIMPLIFIED, LimitExceeded: "count = {count} is past the limit of {MAX_SIMPLIFIED} control points to simplify");
    }
    let watch = |_: usize, subject: &mut Subject| {
        let mut limits = [f64::INFINITY; 3];
        limits[1..=options.keep.order()].copy_from_slice(&LIMITS[subject.net.axes() - 1][..options.keep.order()]);
        subject.watch_borders(limits)
    };
    let results = simplified(nets, options, true, watch, &Progress::new(None))?;
    let reached = results.iter().flatten().map(|own| own.1).fold(0.0, f64::max);
    Ok((
        results.into_iter().zip(nets).map(|(own, &net)| own.map_or_else(|| net.clone(), |own| own.0)).collect(),
        reached,
    ))
}

/// Each net that could be simplified, with its deviation. `prepare` sets its watches. The borders of `patches` are
/// seams.
pub(crate) fn simplified(
    nets: &[&Net],
    options: &SimplifyOptions,
    are_patches: bool,
    prepare: impl Fn(usize, &mut Subject) -> Result<()>,
    progress: &Progress,
) -> Result<List<Option<(Net, f64)>>> {
    let (strands, held) = strands(nets, are_patches, progress)?;
    'aims: for aim in AIMS {
        let mut subjects = List::new();
        for (index, net) in nets.iter().enumerate() {
            subjects.push(Subject::new(net)?);
            prepare(index, &mut subjects[index])?;
        }
        let mut has_changed = list![false; nets.len()];
        held.iter().for_each(|edge| subjects[edge.piece].is_done[edge.along()] = true);
        for members in strands.iter() {
            let is_free = members.iter().all(|member| !subjects[member.subject].is_done[member.axis]);
            // A piece with both its axes in one strand would need both at once.
            let is_twice = |member: &Member| members.iter().filter(|own| own.subject == member.subject).count() > 1;
            let strand = Strand { members, subjects: &subjects, options, aim, progress };
            let found = if is_free && !members.iter().any(is_twice) { strand.simplest()? } else { None };
            members.iter().for_each(|member| subjects[member.subject].is_done[member.axis] = true);
            let Some((nets, pace)) = found else { continue };
            for (member, net) in members.iter().zip(nets) {
                let subject = &mut subjects[member.subject];
                (subject.now, subject.paces[member.axis], has_changed[member.subject]) =
                    (net, pace.reversed_if(member.reversed), true);
            }
        }
        let mut results = List::new();
        for (subject, has_changed) in subjects.into_iter().zip(has_changed) {
            progress.tick()?;
            let Some(deviation) = (if has_changed { subject.deviation(options.tolerance)? } else { Some(0.0) }) else {
                continue 'aims;
            };
            results.push(has_changed.then_some((subject.now, deviation)));
        }
        return Ok(results);
    }
    Ok(list![None; nets.len()])
}

/// The groups of axes that must get the same knots, and the edges along which none may change: those of seams whose two
/// sides are not one spline.
fn strands(nets: &[&Net], are_patches: bool, progress: &Progress) -> Result<(List<List<Member>>, List<Edge>)> {
    // Each axis is there twice, once for each direction.
    let (mut groups, mut held, gauge) = (Groups::new(4 * nets.len()), List::new(), Gauge::for_finding(nets, None)?);
    let has_seams = are_patches && nets.iter().all(|net| !net.is_curve());
    for link in if has_seams { find_seams(nets, &gauge, Target::G(0), &|| progress.tick())? } else { List::new() } {
        let Some(edges) = link.b_edge().map(|b| [link.a, b]) else { continue };
        let terms = edges.map(|edge| {
            let ribbon = Ribbon::new(nets[edge.piece], edge, gauge.centre);
            let term = |fraction: f64| ribbon.inward_term(edge.parameter(fraction), 0);
            [0.13, 0.38, 0.71, 0.94].map(|fraction| term(fraction) / term(0.0).w)
        });
        let is_one = terms[0]
            .iter()
            .zip(&terms[1])
            .all(|(a, b)| (a - b).xyz().norm() <= gauge.join_distance && (a - b).w.abs() <= 1e-9);
        if is_one && edges.iter().all(|edge| edge.is_whole(nets[edge.piece])) {
            let [a, b] =
                edges.map(|edge| 4 * edge.piece + 2 * edge.along() + usize::from(edge.range[0] > edge.range[1]));
            groups.join(a, b);
            groups.join(a ^ 1, b ^ 1);
        } else {
            held.extend(edges);
        }
    }
    let mut strands = list![List::new(); 2 * nets.len()];
    for (subject, axis) in (0..nets.len()).flat_map(|own| (0..nets[own].axes()).map(move |axis| (own, axis))) {
        let [root, other] = [0, 1].map(|way| groups.root(4 * subject + 2 * axis + way));
        // On a Möbius strip an axis meets itself the other way round, and stays.
        if root != other {
            strands[root / 2].push(Member { subject, axis, reversed: root % 2 == 1 });
        }
    }
    strands.retain(|members| !members.is_empty());
    Ok((strands, held))
}
