//! Analysis and smoothing of trimmed faces.

use super::options::{Hold, Options};
use super::report::{JointKind, JointReport, Measure, Outcome, Reason, Report};
use super::seam_goal::{Kind, SeamGoal};
use super::simplify::simplify_faces;
use super::solver::{Faces, solve_faces};
use super::survey::Task;
use crate::brep::{Edge, Face, Follower, MovedEdge, MovedFace, Sheet, Shell, Survey, find_seams};
use crate::continuity::{Joint, Target};
use crate::error::Result;
use crate::geometry::{Net, Surface};
use crate::memory::{List, list};

/// The defaults, as shares of the model's diagonal.
const JOIN_DISTANCE: f64 = 1e-4;
const GAP_TOLERANCE: f64 = 1e-6;
const MAX_DEVIATION: f64 = 2e-3;
/// Of the gap tolerance. No edge is fitted more finely.
const FINEST_EDGE: f64 = 0.1;

/// The result of smoothing faces. Some seams may have fallen short: see [`Report::count`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SmoothedFaces {
    /// For each face, its new surface if it has moved.
    pub faces: Vec<Option<MovedFace>>,
    /// For each edge, what is new about it.
    pub edges: Vec<MovedEdge>,
    /// Each seam, before and after.
    pub report: Report,
}

/// Measures the seams between trimmed faces, and changes nothing.
pub fn analyze_faces(faces: &[Face], edges: &[Edge], options: &Options) -> Result<Report> {
    Ok(run(faces, edges, options, false)?.report)
}

/// Smooths all the seams between trimmed faces at once. Start from [`Options::for_faces`].
pub fn smooth_faces(faces: &[Face], edges: &[Edge], options: &Options) -> Result<SmoothedFaces> {
    run(faces, edges, options, true)
}

fn run(faces: &[Face], edges: &[Edge], options: &Options, smooths: bool) -> Result<SmoothedFaces> {
    options.check_for_trims().map_err(|error| error.within("options"))?;
    let nets: List<&Net> = faces.iter().map(|face| face.surface.net()).collect();
    // The holds are kept along edges, and not along the sides of surfaces.
    let unheld = Options { hold: Hold::NOTHING, ..*options };
    let mut task = Task::new(&nets, &unheld)?;
    task.progress.start_stage(if smooths { 0.1 } else { 0.9 })?;
    let shell = Shell::new(faces, edges, &|| task.progress.tick())?;
    let size = shell.bounds.diagonal().max(f64::MIN_POSITIVE);
    let gap_tolerance = options.gap_tolerance.unwrap_or(GAP_TOLERANCE * size).max(shell.bounds.rounding());
    let join_distance = options.join_distance.unwrap_or(JOIN_DISTANCE * size);
    let scaled = Options { gap_tolerance: Some(gap_tolerance), join_distance: Some(join_distance), ..unheld };
    task.gauge = scaled.gauge(shell.bounds);

    let max_deviation = options.max_deviation.unwrap_or(MAX_DEVIATION * size);
    let model = Faces::new(&task, &shell, options.hold, max_deviation);
    let mut goals = List::new();
    for seam in find_seams(&shell, join_distance, gap_tolerance, &|| task.progress.tick())? {
        task.progress.tick()?;
        goals.push(SeamGoal::new(&shell, seam, &model.is_free, options, &task.gauge));
    }
    let moved = if smooths { solve_faces(&model, &mut goals)? } else { Default::default() };

    let mut report =
        Report { joints: Vec::new(), max_move: 0.0, max_deviation: 0.0, points_before: 0, points_after: 0 };
    let mut results = list![None; faces.len()];
    for (face, [before, after]) in moved {
        task.progress.tick()?;
        let (deviation, moves) = (shell.deviation(face, &before, &after)?, before.points().zip(after.points()));
        report.max_move = moves.map(|(from, to)| (to - from).norm()).fold(report.max_move, f64::max);
        results[face] = Some(MovedFace { surface: Surface::from_net(after), deviation });
    }
    if let Some(tolerance) = options.simplify.filter(|_| smooths) {
        let (own, limits) = ((&mut results[..], &model.is_free[..]), ([tolerance, max_deviation], options.hold.border));
        task.progress.start_stage(0.5)?;
        task.progress.within_time(|| simplify_faces(&task, &shell, &mut goals, own, limits))?;
    }
    report.max_deviation = results.iter().flatten().map(|own| own.deviation).fold(0.0, f64::max);
    for face in (0..faces.len()).filter(|&face| model.is_free[face]) {
        report.points_before += nets[face].count();
        report.points_after += results[face].as_ref().map_or(nets[face], |own| own.surface.net()).count();
    }
    let sheets: List<_> = results.iter().map(|own| own.as_ref().map(|own| Sheet::new(&own.surface))).collect();
    let (mut joints, mut followed, mut guides) = (List::new(), List::new(), list![(None, f64::INFINITY); edges.len()]);
    for goal in &goals {
        for side in goal.seam.sides {
            let (carrier, precision) = &mut guides[side.edge];
            (*carrier, *precision) =
                (goal.leader(goal.carrier).filter(|_| !goal.seam.is_loose()), goal.precision().min(*precision));
        }
        joints.push(joint(&task, goal, goal.latest(), smooths));
    }
    for edge in (0..edges.len()).filter(|_| smooths) {
        task.progress.tick()?;
        let moved = [Some(edges[edge].a), edges[edge].b].map(|coedge| sheets[coedge?.face].as_ref());
        let allowed = gap_tolerance.max(edges[edge].tolerance);
        let (carrier, precision) = (guides[edge].0, guides[edge].1.clamp(FINEST_EDGE * gap_tolerance, allowed));
        followed.push(Follower { shell: &shell, edge, moved, carrier, allowed, precision }.result()?);
    }
    task.progress.finish()?;
    drop(sheets);
    Ok(SmoothedFaces {
        faces: results.into(),
        edges: followed.into(),
        report: Report { joints: joints.into(), ..report },
    })
}

/// An outcome rests on the measurement alone, never on what the solver believes.
fn joint(task: &Task, goal: &SeamGoal, after: &Survey, has_smoothed: bool) -> JointReport {
    let ([a, b], missed) = (goal.seam.sides, goal.missed(after));
    let measure = |survey: &Survey| {
        let [gap, angle, curvature] = survey.worst.map(|worst| worst.value);
        let orders = (0..3).take_while(|&order| survey.worst[order].value <= goal.tolerances[order]).count();
        Measure { gap, angle, curvature, g_order: orders.checked_sub(1), c_order: (orders > 0).then_some(0) }
    };
    let reason = |order: usize| match goal.reason {
        _ if !goal.can_move => Reason::FixedFaces,
        _ if after.inner[order].is_infinite() => Reason::NoNormal,
        // Only what the measurement bears out is blamed on a vertex.
        Some(Reason::Vertex) if (after.worst[order].fraction - 0.5).abs() < 0.25 => Reason::WouldSpoil,
        None if goal.leniency[order] > 1.0 => Reason::WouldSpoil,
        reason => reason.unwrap_or(Reason::NotConverged),
    };
    JointReport {
        joint: Joint {
            target: Some(Target::G(goal.order)),
            reversed: Some(b.range[0] > b.range[1]),
            ..Joint::new(a.face, a.edge, b.face, b.edge)
        },
        kind: JointKind::Edge,
        a_range: a.range,
        b_range: b.range,
        before: measure(&goal.start),
        after: measure(after),
        outcome: match missed {
            _ if goal.kind != Kind::Smooth && goal.order > 0 => Outcome::Corner,
            None => Outcome::Reached,
            Some(_) => Outcome::Unreached,
        },
        reason: missed.filter(|_| has_smoothed).map(reason),
        worst_at: after.worst.map(|worst| a.fraction(worst.fraction)),
        worst_point: (after.worst[missed.unwrap_or(goal.order)].point + task.gauge.centre).into(),
        tip: [after.tips[1], after.tips[2]],
    }
}
