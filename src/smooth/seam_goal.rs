//! What is wanted of each seam between trimmed faces. This is the one place where they are classified.

use nalgebra::Vector2;

use super::options::Options;
use super::report::Reason;
use crate::brep::{Sample, Seam, Sheet, Shell, Survey, jets};
use crate::continuity::Gauge;
use crate::memory::List;

/// Radians. A seam of at least this angle all along was designed so, as a draft is.
const DRAFT: f64 = 0.0173;
/// Of its worst angle. A seam whose angle varies by less has one angle all along.
const CONSTANT: f64 = 0.02;
/// Of the way across a face. An extrusion's normal is the same all along a ruling to within this.
const EXTRUDED: f64 = 1e-6;

/// For each order, the tolerances within which a miss is near: the eye sees none, so it is let be.
pub(super) const NEAR_MISS: [f64; 3] = [1.0, 1.8, 4.5];
/// The same for a seam that was meant to be G2.
const NEARLY_G2: [f64; 3] = [0.0, 2.5, 6.0];
/// The share by which a figure, and the angle in radians by which a crease, must change to have come to harm.
const HARM: f64 = 0.02;
const CREASE_HARM: f64 = 0.03;
/// The share of its angle for a draft.
const DRAFT_HARM: f64 = 0.06;
/// Gaps. Trims whose points of equal parameter lie within so many keep pace.
const IN_STEP: f64 = 20.0;
/// Of the angle tolerance, the kink that an edge's own error may feign.
const UNSEEN: f64 = 0.4;
/// Of a seam. So near a pole, a move of the size of the tolerance changes the shape.
const DELICATE: f64 = 0.05;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Smooth,
    Crease,
    Draft,
}

#[derive(Clone, Debug)]
pub(super) struct SeamGoal {
    pub seam: Seam,
    pub kind: Kind,
    /// The order of the target.
    pub order: usize,
    /// Whether its step in curvature waits until the tangents are done.
    pub is_deferred: bool,
    /// Whether one of its faces may move.
    pub can_move: bool,
    pub start: Survey,
    /// The gap to which it may open.
    pub allowed: f64,
    /// The largest gap, angle and curvature step that count as continuous here.
    pub tolerances: [f64; 3],
    /// For each order, the stretches on which it is no longer sought.
    pub released: [List<[f64; 2]>; 3],
    /// For each order, the tolerances within which it is sought: more than one, once it settles for a near miss.
    pub leniency: [f64; 3],
    /// How often the price that it may pay has been raised.
    pub raises: i32,
    /// Whether its edge may slide over one of its faces.
    pub may_slide: bool,
    pub reason: Option<Reason>,
    /// The result, if a face of it has moved; and the side that its edge keeps to, if it has slid over the other.
    pub end: Option<Survey>,
    pub carrier: Option<usize>,
}

impl SeamGoal {
    pub fn new(shell: &Shell, mut seam: Seam, is_free: &[bool], options: &Options, gauge: &Gauge) -> Self {
        let (faces, edges) = (seam.faces(), seam.sides.map(|side| &shell.edges[side.edge]));
        let (can_move, sheets) = (faces.iter().any(|&face| is_free[face]), faces.map(|face| &shell.sheets[face]));
        let follow = |sample: Sample| if seam.is_loose() { seam.follow(&sample, sheets, 0) } else { sample };
        let start = survey(shell, &seam, sheets, can_move, follow, gauge, None);

        let (asked, angle) = (edges[0].target.or(edges[1].target), start.inner[1]);
        let is_constant = angle >= DRAFT && angle - start.least_angle <= CONSTANT * angle;
        let kind = match asked {
            None if angle > options.crease_angle && angle.is_finite() => Kind::Crease,
            None if is_constant && angle.is_finite() && !is_extruded(shell, &seam) => Kind::Draft,
            _ => Kind::Smooth,
        };
        // Each face may lie a tolerance from the edge, so a model tolerates twice that.
        let ([floor, angle, curvature, _], gap) = (gauge.tolerances, start.worst[0].value);
        let allowed = floor.max(edges[0].tolerance).max(edges[1].tolerance);
        let is_tolerated = gap <= allowed.max(edges[0].tolerance + edges[1].tolerance);
        let tolerances = [if is_tolerated { allowed.max(gap) + allowed / 10.0 } else { allowed }, angle, curvature];
        // Closest points do not agree round a vertex, so a gap is closed between the edges themselves where it can be.
        seam.pairs_edges = !is_tolerated && (seam.is_loose() || seam.has_trims_in_step(shell, IN_STEP * gap));
        let order = asked.unwrap_or(options.target).order();
        let may_slide =
            is_tolerated && !seam.is_loose() && faces[0] != faces[1] && !edges[0].fixed && !options.hold.seams;
        let (released, leniency, reason, end, carrier) = (Default::default(), [1.0; 3], None, None, None);
        Self {
            seam,
            kind,
            order,
            is_deferred: false,
            can_move,
            start,
            allowed,
            tolerances,
            released,
            leniency,
            raises: 0,
            may_slide,
            reason,
            end,
            carrier,
        }
    }

    /// The highest order that is to hold: of a crease, only the gap.
    pub fn highest(&self) -> usize {
        if self.kind == Kind::Smooth { self.order - usize::from(self.is_deferred) } else { 0 }
    }

    /// The first order that is to hold, and does not.
    pub fn missed(&self, survey: &Survey) -> Option<usize> {
        (0..=self.highest()).find(|&order| survey.worst[order].value > self.tolerances[order])
    }

    /// Whether an order is to hold, and does not on the input. Curvatures that agree across a kink do so by chance.
    pub fn lacks(&self, order: usize) -> bool {
        order <= self.highest() && (order.min(1)..=order).any(|own| self.start.worst[own].value > self.tolerances[own])
    }

    /// Whether an order is still sought at a fraction of the seam.
    pub fn seeks(&self, order: usize, fraction: f64) -> bool {
        let is_released = |own: usize| self.released[own].iter().any(|[low, high]| (*low..=*high).contains(&fraction));
        self.lacks(order) && !(order.min(1)..=order).any(is_released)
    }

    /// Whether something is still sought on it.
    pub fn needs_work(&self) -> bool {
        (0..3).any(|order| self.seeks_somewhere(order))
    }

    pub fn seeks_somewhere(&self, order: usize) -> bool {
        self.lacks(order) && (1..32).any(|step| self.seeks(order, f64::from(step) / 32.0))
    }

    pub fn release(&mut self, order: usize, stretch: [f64; 2], reason: Reason) {
        if self.lacks(order) {
            self.released[order].push(stretch);
            self.reason = self.reason.filter(|&own| own != Reason::Vertex).or(Some(reason));
        }
    }

    /// Seeks no more than G1 for now, and that afresh.
    pub fn defer_step(&mut self) {
        self.is_deferred |= self.lacks(2);
        (self.raises, self.leniency) = (0, [1.0; 3]);
    }

    /// Seeks an order only nearly from now on, and says whether that is new.
    pub fn settle_for_less(&mut self, order: usize) -> bool {
        // It is never to end worse than it began.
        let nearly = NEAR_MISS[order].min(self.start.inner[order] / self.tolerances[order]).max(1.0);
        std::mem::replace(&mut self.leniency[order], nearly) < nearly
    }

    /// Its figures as they stand.
    pub fn latest(&self) -> &Survey {
        self.end.as_ref().unwrap_or(&self.start)
    }

    /// Whether it is to be G2, is G1 or nearly, and has a step in curvature that the eye would see.
    pub fn has_step_alone(&self) -> bool {
        let is_near = |order: usize| self.latest().inner[order] <= NEAR_MISS[order] * self.tolerances[order];
        self.lacks(2) && is_near(1) && !is_near(2)
    }

    /// The most that a figure of an order may become without harm. A step that the eye sees has no such limit.
    pub fn ceiling(&self, order: usize, figure: f64) -> Option<f64> {
        let (tolerance, near) = (self.tolerances[order], NEAR_MISS[order] * self.tolerances[order]);
        let grown = figure * (1.0 + HARM / 2.0) + tolerance / 8.0;
        match figure {
            _ if figure <= tolerance => Some(tolerance),
            _ if figure <= near => Some(grown.min(near)),
            _ => (order < 2 || figure <= NEARLY_G2[2] * tolerance).then_some(grown),
        }
    }

    /// Whether it was meant to be G2, and so must not get worse in its curvature.
    pub fn is_nearly_g2(&self) -> bool {
        self.kind == Kind::Smooth
            && (1..3).all(|order| self.start.inner[order] <= NEARLY_G2[order] * self.tolerances[order])
    }

    /// How far its edge may lie off it. Faces overlap within their tolerance, and whoever measures beside the true seam
    /// finds a kink of that distance times the step in curvature.
    pub fn precision(&self) -> f64 {
        let unseen =
            if self.kind == Kind::Smooth { UNSEEN * self.tolerances[1] / self.start.step } else { f64::INFINITY };
        unseen.min(self.allowed)
    }

    /// The side that its edge keeps to, if it has one: that which it was free to slide with, or else the more curved.
    pub fn leader(&self, carrier: Option<usize>) -> Option<usize> {
        carrier
            .or((self.precision() < self.allowed)
                .then(|| usize::from(self.start.curvatures[1] > self.start.curvatures[0])))
    }

    /// Whether a fraction of a crease lies near an end at which a face is narrower than a gap could be wide.
    pub fn is_delicate(&self, fraction: f64) -> bool {
        let (end, worst) = (usize::from(fraction > 0.5), self.start.worst[1]);
        let is_steep = worst.value > self.start.inner[1] + CREASE_HARM && usize::from(worst.fraction > 0.5) == end;
        self.kind == Kind::Crease
            && (fraction - 0.5).abs() > 0.5 - DELICATE
            && (!self.start.is_regular[end] || is_steep)
    }

    /// The seam between some surfaces, with its points paired afresh. It has gone where the side `carrier` has.
    pub fn measure(&self, shell: &Shell, sheets: [&Sheet; 2], carrier: usize, gauge: &Gauge) -> Survey {
        let follow = |sample: Sample| self.seam.follow(&sample, sheets, carrier);
        survey(shell, &self.seam, sheets, true, follow, gauge, Some(&self.start))
    }

    /// Whether a result has clearly done it harm. The solver keeps well inside this, if its points are paired truly.
    pub fn is_spoilt(&self, after: &Survey) -> bool {
        let [before, after] = [&self.start, after].map(|own| own.inner);
        let most =
            |order: usize| (before[order] * (1.0 + HARM) + self.tolerances[order] / 4.0).max(self.tolerances[order]);
        let has_grown = |order: usize| after[order] > most(order);
        match self.kind {
            Kind::Crease => (after[1] - before[1]).abs() > CREASE_HARM,
            Kind::Draft => (after[1] - before[1]).abs() > DRAFT_HARM * before[1],
            Kind::Smooth => has_grown(1) || self.is_nearly_g2() && has_grown(2),
        }
    }

    /// Whether a result is as good as it stands now: in all that holds, and nearly in the rest.
    pub fn is_kept(&self, after: &Survey) -> bool {
        let (now, tolerances) = (self.latest(), self.tolerances);
        let keeps = |order: usize, now: f64, after: f64| {
            self.ceiling(order, now).is_none_or(|most| after <= most.max(tolerances[order]))
        };
        !self.is_spoilt(after)
            && (0..=self.highest()).all(|order| {
                keeps(order, now.worst[order].value, after.worst[order].value)
                    && keeps(order, now.inner[order], after.inner[order])
            })
    }

    pub fn give_up(&mut self, reason: Reason) {
        (0..3).for_each(|order| self.release(order, [0.0, 1.0], reason));
    }
}

/// A seam between some surfaces, to which `follow` brings a sample of the input. Unless it `is_close`, a few samples
/// do.
fn survey(
    shell: &Shell,
    seam: &Seam,
    sheets: [&Sheet; 2],
    is_close: bool,
    follow: impl Fn(Sample) -> Sample,
    gauge: &Gauge,
    before: Option<&Survey>,
) -> Survey {
    let mut samples = seam.samples(shell, sheets.map(|sheet| is_close.then(|| sheet.surface.net())));
    samples.extend(seam.between(shell, &samples, 1 + usize::from(is_close)));
    samples.iter_mut().for_each(|sample| *sample = follow(*sample));
    let mut survey = Survey::of(&samples, |sample| jets(shell, sheets, sample), gauge, seam.is_loose(), before);
    // The peaks lie between the samples.
    for order in 0..if is_close { 3 } else { 0 } {
        let distances = samples.iter().map(|own| (own.fraction - survey.worst[order].fraction).abs());
        let spacing = distances.filter(|&distance| distance > 0.0).fold(1.0, f64::min);
        for step in [0.6, 0.3, 0.15].map(|share| share * spacing) {
            for at in [-step, step].map(|step| survey.worst[order].fraction + step) {
                let sample = follow(seam.sample(shell, at.clamp(0.0, 1.0)));
                survey.add(&sample, &jets(shell, sheets, &sample), gauge);
            }
        }
    }
    survey
}

/// Whether the seam is straight, and both faces are drawn along it from a sketch: as a pad, or towards one point of its
/// line, as a loft to a smaller copy. Its angle is then constant by nature, and only the sketch's kink.
fn is_extruded(shell: &Shell, seam: &Seam) -> bool {
    let line = &shell.lines[seam.sides[0].edge];
    let direction = (line.points[line.points.len() - 1] - line.points[0]) / line.length;
    // Where each tangent plane cuts the line, as a ratio.
    let cuts = seam.faces().map(|face| {
        let sheet = &shell.sheets[face];
        let [us, vs] = sheet.domain.map(|[start, end]| [0.1, 0.55, 0.85].map(|share| start + (end - start) * share));
        us.map(|u| vs.map(|v| sheet.at([u, v]))).map(|row| {
            row.map(|[point, u, v]| {
                let (normal, arm) = (u.cross(&v).try_normalize(0.0).unwrap_or_default(), point - line.points[0]);
                Vector2::new(normal.dot(&arm), normal.dot(&direction) * line.length) / arm.norm().max(line.length)
            })
        })
    });
    let cuts = cuts.as_flattened().as_flattened();
    let apex = cuts.iter().max_by(|a, b| a.norm().total_cmp(&b.norm())).copied().unwrap_or_default();
    // Two flat faces were not meant to be one.
    let is_curved = apex.norm() > EXTRUDED;
    is_curved
        && direction.norm() > 1.0 - EXTRUDED
        && cuts.iter().all(|cut| cut.perp(&apex).abs() <= EXTRUDED * apex.norm())
}
