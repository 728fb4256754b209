//! Simplifying after smoothing. The joints are measured again, and a piece whose joint has suffered is simplified less.

use super::goal::Goal;
use super::seam_goal::{Kind, SeamGoal};
use super::survey::Task;
use super::verdict::Moved;
use crate::brep::{MovedFace, Sheet, Shell};
use crate::construct::{SimplifyOptions, Subject, Watch, simplified};
use crate::continuity::Figures;
use crate::error::Result;
use crate::geometry::{Net, Surface, deviation};
use crate::memory::{List, list};

/// Of the tolerances, how much a piece may change at a seam: at first, after it has spoilt one, and after that.
const SHARES: [f64; 3] = [0.4, 0.08, 0.0];
/// A crease may turn so many times as far as a smooth seam.
const CREASE: f64 = 10.0;

fn options(task: &Task, tolerance: f64) -> SimplifyOptions {
    let highest = task.nets.iter().map(|net| net.highest_degree()).fold(task.options.max_degree, usize::max);
    SimplifyOptions { max_degree: highest.max(1), keep_parameters: true, ..SimplifyOptions::new(tolerance) }
}

/// Simplifies whole pieces as smoothing has `moved` them.
pub(super) fn simplify_pieces(
    task: &Task,
    goals: &mut [Goal],
    moved: &mut List<Option<Moved>>,
    tolerance: f64,
) -> Result<()> {
    let (gauge, hold, mut setbacks) = (&task.gauge, task.options.hold, list![0; task.nets.len()]);
    moved.resize(task.nets.len(), None);
    let nets: List<&Net> =
        task.nets.iter().zip(&*moved).map(|(&net, moved)| moved.as_ref().map_or(net, |own| &own.net)).collect();
    // A pin names a control point, and a kink a knot.
    let kinked = goals.iter().filter(|goal| goal.link.is_inner()).map(|goal| goal.link.a.piece);
    task.options.pins.iter().map(|pin| pin.piece).chain(kinked).for_each(|piece| setbacks[piece] = SHARES.len() - 1);
    let results = loop {
        let prepare = |piece: usize, subject: &mut Subject| {
            let [gap, angle, curvature, _] = gauge.tolerances.map(|own| own * SHARES[setbacks[piece]]);
            subject.is_done.iter_mut().for_each(|is_done| *is_done |= angle == 0.0);
            subject.watch_borders([if hold.border || hold.seams { gap } else { f64::INFINITY }, angle, curvature])
        };
        let results = simplified(&nets, &options(task, tolerance), true, prepare, &task.progress)?;
        let (now, mut blamed) = (|piece: usize| results[piece].as_ref().map_or(nets[piece], |own| &own.0), List::new());
        for link in
            goals.iter().map(|goal| &goal.link).filter(|link| link.pieces().any(|piece| results[piece].is_some()))
        {
            task.progress.tick()?;
            let (before, after) = (Figures::of(link, |piece| nets[piece], gauge), Figures::of(link, now, gauge));
            if (0..=link.order()).any(|order| before.holds(link, order, gauge) && !after.holds(link, order, gauge)) {
                blamed.extend(link.pieces());
            }
        }
        for (piece, limit) in (0..nets.len())
            .filter(|&piece| results[piece].is_some())
            .filter_map(|piece| Some((piece, task.options.max_deviation?)))
        {
            blamed.extend((deviation(now(piece), task.nets[piece])? > limit).then_some(piece));
        }
        if !set_back(&mut setbacks, blamed) {
            break results;
        }
    };
    goals
        .iter_mut()
        .filter(|goal| goal.link.pieces().any(|piece| results[piece].is_some()))
        .for_each(|goal| goal.end = None);
    for (moved, (net, _)) in moved.iter_mut().zip(results).filter_map(|(moved, own)| Some((moved, own?))) {
        *moved = Some(Moved::anew(net, moved.as_ref().map_or(0.0, |own| own.max_move)));
    }
    Ok(())
}

/// Counts a setback for each piece that is blamed, and says whether that changed anything.
fn set_back(setbacks: &mut [usize], mut blamed: List<usize>) -> bool {
    blamed.sort_unstable();
    blamed.dedup();
    blamed.retain(|&piece| setbacks[piece] + 1 < SHARES.len());
    blamed.iter().for_each(|&piece| setbacks[piece] += 1);
    !blamed.is_empty()
}

/// Simplifies the faces that are free, one at a time. `faces` are those that have moved.
pub(super) fn simplify_faces(
    task: &Task,
    shell: &Shell,
    goals: &mut [SeamGoal],
    (faces, is_free): (&mut [Option<MovedFace>], &[bool]),
    ([tolerance, max_deviation], holds_border): ([f64; 2], bool),
) -> Result<()> {
    let (options, mut seams_of) = (options(task, tolerance), list![List::new(); faces.len()]);
    for (index, goal) in goals.iter().enumerate() {
        goal.seam.faces().into_iter().for_each(|face| seams_of[face].push(index));
    }
    for face in (0..faces.len()).filter(|&face| is_free[face]) {
        task.progress.advance(1.0 / (faces.len() - face) as f64)?;
        for &share in &SHARES[..2] {
            let surface = |face: usize| faces[face].as_ref().map_or(shell.faces[face].surface, |own| &own.surface);
            let own = || seams_of[face].iter().map(|&seam| &goals[seam]);
            let watches = watches(task, shell, face, own(), (surface(face), share), holds_border);
            let prepare = |_: usize, subject: &mut Subject| subject.watch(&watches);
            let Some((net, _)) =
                simplified(&[surface(face).net()], &options, false, prepare, &task.progress)?.remove(0)
            else {
                break;
            };
            let (deviation, new) = (shell.deviation(face, task.nets[face], &net)?, Surface::from_net(net));
            let measure = |goal: &SeamGoal| {
                let sheets = goal.seam.faces().map(|own| Sheet::new(if own == face { &new } else { surface(own) }));
                let first = goal.seam.faces()[0];
                let leader = goal.leader(goal.carrier).unwrap_or(usize::from(first != face && faces[first].is_none()));
                Some(goal.measure(shell, sheets.each_ref(), leader, &task.gauge)).filter(|after| goal.is_kept(after))
            };
            if let Some(surveys) =
                own().map(measure).collect::<Option<List<_>>>().filter(|_| deviation <= max_deviation)
            {
                seams_of[face].iter().zip(surveys).for_each(|(&seam, survey)| goals[seam].end = Some(survey));
                faces[face] = Some(MovedFace { surface: new, deviation });
                break;
            }
        }
    }
    Ok(())
}

/// Places along the edges of a face. Each may use a share of its edge's tolerances.
fn watches<'a>(
    task: &Task,
    shell: &Shell,
    face: usize,
    goals: impl Iterator<Item = &'a SeamGoal> + Clone,
    (surface, share): (&Surface, f64),
    holds_border: bool,
) -> List<Watch> {
    let ([gap, angle, curvature, _], sheet, mut watches) = (task.gauge.tolerances, Sheet::new(surface), List::new());
    for &(edge, side) in &shell.rims[face] {
        let mut own = goals
            .clone()
            .filter(|goal| goal.kind == Kind::Smooth && goal.seam.sides.iter().any(|own| own.edge == edge))
            .peekable();
        let angle = if own.peek().is_some() { angle } else { CREASE * angle };
        let curvature = if own.any(|goal| goal.order == 2 || goal.is_nearly_g2()) { curvature } else { f64::INFINITY };
        let mut limits = [gap.max(shell.edges[edge].tolerance), angle, curvature].map(|own| own * share);
        // A border that nothing rests on goes with its face.
        let has_seam = goals.clone().any(|goal| goal.seam.sides.iter().any(|own| own.edge == edge));
        if !(has_seam || shell.edges[edge].b.is_some() || shell.edges[edge].fixed || holds_border) {
            limits = [f64::INFINITY; 3];
        }
        let steps = 2 * (shell.lines[edge].points.len() + surface.u().count().max(surface.v().count()));
        let seeds: List<_> =
            (0..=steps).map(|step| sheet.clamp(shell.seed(edge, side, step as f64 / steps as f64))).collect();
        watches.extend(seeds.windows(2).map(|pair| Watch {
            at: pair[0],
            along: [0, 1].map(|axis| pair[1][axis] - pair[0][axis]),
            limits,
        }));
    }
    watches
}
