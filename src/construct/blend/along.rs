//! The blend along its edges: one spline basis that holds the series of both.
//!
//! Their terms are products of splines, so their degree and knots are known. A fit in that basis has no error, and
//! serves every family, direction and start alike.

use std::f64::consts::PI;
use std::iter::repeat_n;

use super::pace::Pace;
use super::rim::{Rim, Series};
use super::section::paced;
use crate::basis::bernstein::Row;
use crate::basis::{Basis, Family};
use crate::construct::banded::BandedLeastSquares;
use crate::continuity::ORDERS;
use crate::error::Result;
use crate::geometry::Vec4;
use crate::memory::{List, list};

/// The degree is not raised past this for the sake of shape alone: it is the highest that OpenCASCADE stores.
const HIGHEST_CHOSEN_DEGREE: usize = 25;
/// Knots of the two edges that lie this close are one.
const SAME_KNOT: f64 = 1e-10;

pub(super) struct Along<'a> {
    rims: &'a [Rim<'a>; 2],
    /// Whether each series is multiplied by the other edge's weight. With one denominator for both, the blend is as
    /// smooth along as its edges, though a circle's weight has a kink at every knot.
    takes_other_weight: [bool; 2],
}

impl<'a> Along<'a> {
    pub fn new(rims: &'a [Rim<'a>; 2], fractions: &[f64]) -> Self {
        let weight = |end: usize, fraction: f64| rims[end].series(fraction)[0].w;
        let varies = |of: &dyn Fn(f64) -> f64| fractions.iter().any(|&at| (of(at) / of(0.0) - 1.0).abs() > 1e-12);
        let differ = varies(&|at| weight(0, at) / weight(1, at));
        let has_room = rims[0].degree() + rims[1].degree() <= HIGHEST_CHOSEN_DEGREE;
        Self { rims, takes_other_weight: [1, 0].map(|other| differ && has_room && varies(&|at| weight(other, at))) }
    }

    /// How many degrees each end's pace may add.
    pub fn spare_degrees(&self) -> [usize; 2] {
        [0, 1].map(|end| HIGHEST_CHOSEN_DEGREE.saturating_sub(self.degree(end)))
    }

    /// The basis, and for each of its control points the series of both ends in the blend's own parameter.
    pub fn fit(&self, paces: &[Pace; 2]) -> Result<(Basis, List<[Series; 2]>)> {
        // The weights of both ends start at 1.
        let starts = self.column(paces, 0.0).map(|series| series[0].w);
        let column = |at: f64| {
            let column = self.column(paces, at);
            [0, 1].map(|end| column[end].map(|term| term / starts[end]))
        };
        if self.rims[0].net().is_curve() {
            return Ok((Basis::CONSTANT, list![column(0.0)]));
        }
        let basis = self.basis(paces)?;
        let (count, width) = (basis.count(), basis.degree() + 1);
        let mut system = BandedLeastSquares::new(count, width);
        for (span, ends) in basis.breaks().windows(2).enumerate() {
            for sample in 0..=width {
                let share = (PI / 2.0 * (sample as f64 + 0.5) / (width + 1) as f64).sin().powi(2);
                let at = ends[0] + (ends[1] - ends[0]) * share;
                system.add(basis.first_point(span), basis.span_functions(span, 0, at, 0)[0], packed(column(at)));
            }
        }
        let mut solution = list![[0.0; _]; count];
        for point in (0..count).rev() {
            solution[point] = system.solve_for(point, &solution);
        }
        let mut columns = solution.iter().map(unpacked).collect::<List<_>>();
        (columns[0], columns[count - 1]) = (column(0.0), column(1.0));
        if self.rims.iter().all(|rim| rim.net().weights.is_none()) {
            columns.iter_mut().flatten().for_each(|series| series[0].w = 1.0);
        }
        Ok((basis, columns))
    }

    /// The degree of an end's series, before its pace.
    fn degree(&self, end: usize) -> usize {
        self.rims[end].degree() + if self.takes_other_weight[end] { self.rims[1 - end].degree() } else { 0 }
    }

    fn column(&self, paces: &[Pace; 2], fraction: f64) -> [Series; 2] {
        let series = self.rims.each_ref().map(|rim| rim.series(fraction));
        [0, 1].map(|end| {
            let weight = if self.takes_other_weight[end] { series[1 - end][0].w } else { 1.0 };
            paced(series[end], paces[end].at(fraction)).map(|term| term * weight)
        })
    }

    fn basis(&self, paces: &[Pace; 2]) -> Result<Basis> {
        let [a, b] = [0, 1].map(|end| self.degree(end) + self.rims[end].order * paces[end].basis.degree());
        let degree = a.max(b);
        // Each break, with its smoothness and the spline that it comes from.
        let mut breaks: List<(f64, usize, usize)> = List::new();
        for (end, (rim, Pace { basis, .. })) in self.rims.iter().zip(paces).enumerate() {
            breaks.extend(rim.breaks().map(|(at, smoothness)| (at, smoothness, end)));
            breaks.extend((1..basis.span_count()).map(|span| (basis.breaks()[span], basis.degree() - 1, 2 + end)));
        }
        breaks.retain(|&(at, ..)| SAME_KNOT < at && at < 1.0 - SAME_KNOT);
        if breaks.is_empty() {
            return Basis::bezier(degree);
        }
        breaks.sort_unstable_by(|x, y| x.0.total_cmp(&y.0));
        breaks.dedup_by(|next, kept| {
            let is_same = next.0 == kept.0 || (next.0 - kept.0 <= SAME_KNOT && next.2 != kept.2);
            if is_same {
                kept.1 = kept.1.min(next.1);
            }
            is_same
        });
        let mut knots = list![0.0; degree + 1];
        knots.extend(breaks.iter().flat_map(|&(at, smoothness, _)| repeat_n(at, degree - smoothness)));
        knots.extend(repeat_n(1.0, degree + 1));
        Basis::new(Family::BSpline, degree, &knots)
    }
}

/// The numbers of a column, as the right-hand sides of one equation.
fn packed(column: [Series; 2]) -> Row {
    let mut row = [0.0; _];
    row.iter_mut().zip(column.iter().flatten().flatten()).for_each(|(entry, number)| *entry = *number);
    row
}

fn unpacked(row: &Row) -> [Series; 2] {
    [0, 1].map(|end| std::array::from_fn(|k| Vec4::from_column_slice(&row[4 * (end * ORDERS + k)..][..4])))
}
