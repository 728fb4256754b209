//! One sparse map from the unknowns to the moves of all control points. Welds, pins, holds and what a shape is are all
//! in it, as columns that are merged or left out, so no step can break them.

use std::ops::Range;

use super::elimination::Elimination;
use super::holds;
use super::part::Part;
use super::settings::{HOLD_SLACK, STRUCTURE_SLACK};
use super::structure::Relation;
use super::welds::Welds;
use crate::error::Result;
use crate::geometry::Vec3;
use crate::memory::{List, list};

pub(super) struct Unknowns {
    pub count: usize,
    dim: usize,
    /// The moves when all unknowns are zero: those that close the gaps.
    pub closing: List<Vec3>,
    /// For each coordinate of each control point, where its terms start; and last their number.
    starts: List<u32>,
    /// Columns, each with its share.
    terms: List<(u32, f64)>,
}

impl Unknowns {
    /// While gaps are being closed no seam is held, nor the `loose` corners, each a member's place and its ends.
    pub fn new(part: &Part, welds: &Welds, closing: List<Vec3>, loose: Option<&[(usize, [usize; 2])]>) -> Result<Self> {
        let (roots, dim) = (&welds.roots, part.dim());
        let corner_root = |(slot, ends): (usize, [usize; 2])| {
            let (member, net) = (&part.members[slot], &part.members[slot].net);
            let [i, j] = [0, 1].map(|axis| ends[axis] * (net.bases[axis].count() - 1));
            roots[member.first + net.index(0, i, j)]
        };
        let slivers = part.members.iter().enumerate().filter(|(_, member)| member.sliver.is_some());
        let on_slivers = slivers.flat_map(|(slot, member)| member.net.corners().map(move |ends| (slot, ends)));
        let mut is_loose = list![false; roots.len()];
        loose.into_iter().flatten().copied().chain(on_slivers).for_each(|corner| is_loose[corner_root(corner)] = true);

        let is_variable = |point: usize, axis: usize| axis < dim && !welds.is_fixed[roots[point]];
        let mut elimination = Elimination::new(3 * roots.len());
        let mut require = |first: usize, relation: Relation, slack: f64| {
            let terms = relation
                .iter()
                .flat_map(|&(point, vector)| (0..3).map(move |axis| (first + point, axis, vector[axis])));
            let size = relation.iter().map(|term| term.1.amax()).fold(0.0, f64::max);
            let terms = terms.filter(|&(point, axis, share)| share != 0.0 && is_variable(point, axis));
            elimination
                .require(terms.map(|(point, axis, share)| (3 * roots[point] + axis, share)).collect(), slack * size);
        };
        for (slot, member) in part.members.iter().enumerate() {
            part.task.progress.tick()?;
            let held = holds::relations(part, member, loose.is_none(), |ends| is_loose[corner_root((slot, ends))]);
            held.into_iter().for_each(|relation| require(member.first, relation, HOLD_SLACK));
        }
        for member in &part.members {
            part.task.progress.tick()?;
            let kept = member.structure.relations(member.start());
            kept.into_iter().for_each(|relation| require(member.first, relation, STRUCTURE_SLACK));
        }

        let solved = elimination.finish();
        let (mut columns, mut count) = (list![0; solved.len()], 0);
        for (variable, column) in columns.iter_mut().enumerate() {
            let (point, axis) = (variable / 3, variable % 3);
            *column = count as u32;
            count += usize::from(roots[point] == point && is_variable(point, axis) && solved[variable].is_none());
        }
        let (mut starts, mut terms) = (list![0], List::new());
        for (point, axis) in (0..solved.len()).map(|variable| (variable / 3, variable % 3)) {
            let variable = 3 * roots[point] + axis;
            match &solved[variable] {
                Some(sum) => terms.extend(sum.iter().map(|&(free, share)| (columns[free], share))),
                None => terms.extend(is_variable(point, axis).then_some((columns[variable], 1.0))),
            }
            starts.push(terms.len() as u32);
        }
        Ok(Self { count, dim, closing, starts, terms })
    }

    /// The columns that move one coordinate of a control point, each with its share.
    pub fn terms(&self, point: u32, axis: usize) -> &[(u32, f64)] {
        self.terms_along(point, axis..axis + 1)
    }

    fn terms_along(&self, point: u32, axes: Range<usize>) -> &[(u32, f64)] {
        let first = 3 * point as usize;
        &self.terms[self.starts[first + axes.start] as usize..self.starts[first + axes.end] as usize]
    }

    /// The columns that move some coordinates of some control points, rising.
    pub fn columns(&self, points: &[u32], axes: Range<usize>) -> List<u32> {
        let mut columns = List::with_capacity(points.len() * axes.len());
        for &point in points {
            columns.extend(self.terms_along(point, axes.clone()).iter().map(|term| term.0));
        }
        columns.sort_unstable();
        columns.dedup();
        columns.shrink_to_fit();
        columns
    }

    /// The move of each control point, for these values of the unknowns.
    pub fn moves(&self, values: &[f64]) -> List<Vec3> {
        let along =
            |point: u32, axis| self.terms(point, axis).iter().map(|term| values[term.0 as usize] * term.1).sum();
        self.closing
            .iter()
            .zip(0..)
            .map(|(closing, point)| closing + Vec3::from_fn(|axis, _| along(point, axis)))
            .collect()
    }

    /// Whether a control point can move in every direction.
    pub fn is_free(&self, point: u32) -> bool {
        (0..self.dim).all(|axis| !self.terms(point, axis).is_empty())
    }

    /// For each term of some control points in turn, the place of its column among theirs.
    pub fn places(&self, points: &[u32], columns: &[u32]) -> List<u32> {
        let mut places = List::with_capacity(points.iter().map(|&point| self.terms_along(point, 0..3).len()).sum());
        for term in points.iter().flat_map(|&point| self.terms_along(point, 0..3)) {
            places.push(columns.partition_point(|&column| column < term.0) as u32);
        }
        places
    }

    /// Adds a gradient by the moves of some control points to `sums`, at the `places` of their terms.
    pub fn pull_back(&self, points: &[u32], places: &[u32], gradient: &[Vec3], sums: &mut [f64]) {
        let mut places = places.iter();
        for (&point, vector) in points.iter().zip(gradient) {
            for (axis, part) in vector.iter().enumerate() {
                self.terms(point, axis)
                    .iter()
                    .zip(&mut places)
                    .for_each(|(term, &place)| sums[place as usize] += part * term.1);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::fixtures::{cubic, kinked_pair, scattered, with_problem};
    use crate::smooth::{Options, Pin};

    #[test]
    fn no_values_open_a_seam_or_move_a_pin_or_a_corner() {
        let nets = kinked_pair([cubic(4), cubic(4)]);
        let options = Options { pins: &[Pin { piece: 1, point: Some(1) }], ..Options::default() };
        with_problem(&nets, &options, |_, problem| {
            let moves = problem.unknowns.moves(&scattered(problem.unknowns.count, 0.1));
            let [a, b] = [0, 1].map(|slot| problem.net(slot, &moves));
            assert!((0..4).all(|line| a.point(12 + line) == b.point(line)));
            assert!((0..16).filter(|&point| b.point(point) == nets[1].point(point)).eq([0, 1, 3, 12, 15]));
        });
    }
}
