//! The model as the solver reads it: the goals on each piece, and the length of the shape round it.

use super::settings::{FEATURE_TURN, MOST_SPANS, MOST_WIDTHS, MOST_WORK};
use crate::continuity::angle_between;
use crate::geometry::{Net, Vec3};
use crate::memory::List;
use crate::smooth::goal::{Goal, Incidence};
use crate::smooth::pins::Pins;
use crate::smooth::survey::Task;

#[derive(Clone, Copy)]
pub(super) struct Model<'a> {
    pub task: &'a Task<'a>,
    pub goals: &'a [Goal],
    pub incidence: &'a Incidence,
    pub joined: &'a [[bool; 4]],
    pub pins: &'a Pins,
    /// Rising pieces, each with the axis across which it is one.
    pub slivers: &'a [(usize, usize)],
}

/// Whether some work is more than a model of this size is worth.
pub(super) fn is_too_much(work: f64, task: &Task) -> bool {
    work > MOST_WORK[0] && work > MOST_WORK[1] * task.nets.iter().map(|net| net.count()).sum::<usize>() as f64
}

impl Model<'_> {
    pub fn is_work_spent(&self) -> bool {
        is_too_much(self.task.progress.work(), self.task)
    }

    pub fn goals_of(&self, piece: usize) -> impl Iterator<Item = usize> + Clone + '_ {
        self.incidence.goals_of(piece).iter().copied()
    }

    /// The goals themselves, for whose places `goals_of` serves.
    pub fn goals_on(&self, piece: usize) -> impl Iterator<Item = &Goal> + Clone {
        self.goals_of(piece).map(|goal| &self.goals[goal])
    }

    /// A piece, after those with which it has a goal.
    pub fn with_neighbours(&self, piece: usize) -> impl Iterator<Item = usize> + '_ {
        self.neighbours(piece, 0).chain([piece])
    }

    /// The other pieces with which a piece has a goal of at least an order.
    pub fn neighbours(&self, piece: usize, least_order: usize) -> impl Iterator<Item = usize> + '_ {
        let goals = self.goals_on(piece).filter(move |goal| goal.order() >= least_order);
        goals.flat_map(|goal| goal.link.pieces()).filter(move |&other| other != piece)
    }

    pub fn needs_work(&self, goal: usize) -> bool {
        self.goals[goal].needs_work(&self.task.gauge)
    }

    pub fn sliver(&self, piece: usize) -> Option<usize> {
        self.slivers.binary_search_by_key(&piece, |sliver| sliver.0).ok().map(|place| self.slivers[place].1)
    }

    /// A piece's width, and the length of the shape there. A short piece among long ones takes their length, so that
    /// they share its kinks; but no piece takes more than the length over which it turns a corner, so that a fillet
    /// stays free to change its own curvature.
    pub fn lengths(&self, piece: usize) -> (f64, f64) {
        let (width, feature) = self.extents(piece);
        let own = |other: usize| {
            let (width, feature) = self.extents(other);
            width.min(feature)
        };
        let around = self.neighbours(piece, 1).map(own).fold(width, f64::max);
        (width, around.min(feature).min(MOST_WIDTHS * width))
    }

    /// A piece's width, and the least length over which it turns a corner or has a kink.
    fn extents(&self, piece: usize) -> (f64, f64) {
        let (net, mut width, mut feature) = (self.task.nets[piece], f64::INFINITY, f64::INFINITY);
        for axis in 0..net.axes() {
            let (length, turning) = polygon(net, axis);
            let is_kink = |&goal: &usize| {
                let link = &self.goals[goal].link;
                link.is_inner() && link.a.across() == axis && self.needs_work(goal)
            };
            let kinks = if net.cell_count() > 1 { self.goals_of(piece).filter(is_kink).count() } else { 0 };
            let spans = net.bases[axis].span_count() as f64 / MOST_SPANS;
            let features = (turning / FEATURE_TURN).max(spans).max(if kinks > 0 { kinks as f64 + 1.0 } else { 0.0 });
            (width, feature) = (width.min(length), feature.min(length / features));
        }
        (width, feature)
    }
}

/// The mean length of the lines of a control net along an axis, and the mean angle through which they turn.
pub(super) fn polygon(net: &Net, axis: usize) -> (f64, f64) {
    let (lines, mut length, mut turning) = (net.bases[1 - axis].count(), 0.0, 0.0);
    for line in 0..lines {
        let point = |along: usize| net.point(net.index(axis, along, line));
        let mut last = None;
        for leg in (1..net.bases[axis].count()).map(|along| point(along) - point(along - 1)) {
            if leg != Vec3::zeros() {
                (length, turning) = (length + leg.norm(), turning + last.map_or(0.0, |last| angle_between(last, leg)));
                last = Some(leg);
            }
        }
    }
    (length / lines as f64, turning / lines as f64)
}

/// Numbers, rising, each once.
pub(super) fn distinct(numbers: impl Iterator<Item = usize>) -> List<usize> {
    let mut numbers: List<usize> = numbers.collect();
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}

#[cfg(test)]
mod tests {
    use super::super::fixtures::{cubic, net, with_part};
    use crate::Basis;
    use crate::smooth::Options;

    #[test]
    fn a_short_piece_takes_the_length_of_its_neighbours() {
        let line = |[from, to]: [f64; 2]| net([cubic(4), Basis::CONSTANT], |u, _| [from + (to - from) * u, 0.0, 0.0]);
        with_part(&[[0.0, 8.0], [8.0, 8.5], [8.5, 10.5]].map(line), &Options::default(), |model, _| {
            for (piece, expected) in [(8.0, 8.0), (0.5, 8.0), (2.0, 2.0)].into_iter().enumerate() {
                let (width, length) = model.lengths(piece);
                assert!((width - expected.0).abs() + (length - expected.1).abs() < 1e-12, "{width}, {length}");
            }
        });
    }
}
