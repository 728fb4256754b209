//! The rows that state a goal's demands at one point of its link.

use super::station::{Quantity, Row, Strictness, Values, perpendiculars};
use crate::continuity::{Gauge, Link, ORDERS, Partner, Sample, Section, angle_between, partial, square_to};
use crate::geometry::Vec3;
use crate::memory::{List, list};

const A: usize = 0;
const B: usize = 1;

/// The two sides of a link at one point, as they are now. Rows are linearised here: the directions in which they
/// measure stay as they are for one step.
pub(super) struct Meeting<'a> {
    link: &'a Link,
    values: &'a Values,
    pub a: Section,
    pub b: Section,
    dim: usize,
}

impl<'a> Meeting<'a> {
    pub fn new(link: &'a Link, sample: Option<&Sample>, values: &'a Values, order: usize, dim: usize) -> Self {
        let a = Section::new(&values[A], order);
        let b = match (&link.b, sample) {
            (Partner::Mirror(plane), _) => plane.facing(&a),
            (_, Some(sample)) => sample.facing(&a),
            _ => Section::new(&values[B], order),
        };
        Self { link, values, a, b, dim }
    }

    /// The vector from `b` to `a`.
    pub fn gap(&self) -> Vec3 {
        self.a.terms[0] - self.b.terms[0]
    }

    /// The unit tangent of the seam; zero between curves.
    pub fn tangent(&self) -> Vec3 {
        self.a.along.try_normalize(0.0).unwrap_or_default()
    }

    /// The figure of each order from 1, as the link's target judges it.
    pub fn figures(&self, gauge: &Gauge) -> [f64; ORDERS] {
        let mut figures = gauge.geometric_figures(&self.a, &self.b);
        if matches!(self.link.b, Partner::Samples(_)) {
            figures[1] = figures[1].hypot(angle_between(self.a.along, self.b.along));
        }
        if self.link.is_parametric(1) {
            let [wanted, found] = self.derivatives();
            let parametric = gauge.parametric_figures(&wanted, &found);
            (1..ORDERS)
                .filter(|&order| self.link.is_parametric(order))
                .for_each(|order| figures[order] = parametric[order]);
        }
        figures
    }

    /// A row that keeps the gap's part along `covector` equal to that of `kept`.
    pub fn gap_row(&self, strictness: Strictness, covector: Vec3, kept: Vec3) -> Row {
        self.difference(strictness, 0, covector).less(covector.dot(&kept))
    }

    /// The row that keeps the edges from sliding along each other.
    pub fn slip_row(&self, kept: Vec3) -> Row {
        self.gap_row(Strictness::Soft, self.tangent(), kept)
    }

    /// The row that keeps an edge from sliding past the sample that it was opposite at `start`.
    pub fn stay_row(&self, start: Vec3) -> Row {
        Row::new(Strictness::Soft, Quantity::Entry { jet: A, index: 0 }, self.tangent())
            .less(self.tangent().dot(&start))
    }

    pub fn angle(&self) -> f64 {
        angle_between(self.a.terms[1], self.b.terms[1])
    }

    /// The rows that make the two sides agree at an order from 1.
    pub fn agreement_rows(&self, order: usize, strictness: Strictness, rows: &mut List<Row>) {
        if self.link.is_parametric(order) {
            rows.extend(
                perpendiculars(Vec3::zeros(), self.dim).map(|axis| self.parametric_row(strictness, order, axis)),
            );
            return;
        }
        // A piece and its image always have the same curvature, once they have one tangent.
        let follows = order == 2 && matches!(self.link.b, Partner::Mirror(_));
        let Some(travel) = (self.a.terms[1] + self.b.terms[1]).try_normalize(0.0) else { return };
        if follows || order >= self.a.defined.min(self.b.defined) {
            return;
        }
        let Some(normal) = travel.cross(&self.a.along).try_normalize(0.0) else {
            rows.extend(perpendiculars(travel, self.dim).map(|aside| self.difference(strictness, order, aside)));
            return;
        };
        rows.push(self.difference(strictness, order, normal));
        if order == 1 && matches!(self.link.b, Partner::Samples(_)) {
            let tilt = self.b.normal() / self.a.along.norm();
            rows.push(Row::new(strictness, Quantity::Entry { jet: A, index: partial(0, 1) }, tilt));
        }
    }

    /// The row that keeps the figure of an order from 1 below `most`.
    pub fn ceiling_row(&self, order: usize, most: f64, gauge: &Gauge) -> Option<Row> {
        if self.link.is_parametric(order) {
            let [wanted, found] = self.derivatives();
            let (step, figure) = (wanted[order] - found[order], self.figures(gauge)[order]);
            let row = self.parametric_row(Strictness::AtMostZero, order, step.try_normalize(0.0)?);
            return Some(row.less(step.norm() * most / figure));
        }
        let step = self.step_direction(order)?;
        let row = self.difference(Strictness::AtMostZero, order, step);
        if order == 1 {
            return Some(row.less(chord(most)));
        }
        // The step is relative to the larger side, so that side may also grow.
        let scale = gauge.step_scale(order, &self.a, &self.b);
        let mut sides = [&self.a, &self.b].into_iter().take(1 + usize::from(self.link.b_edge().is_some()));
        Some(match sides.position(|side| side.terms[order].norm() == scale) {
            Some(jet) => {
                row.plus(Quantity::Section { jet, order }, [&self.a, &self.b][jet].terms[order] * (-most / scale))
            }
            None => row.less(most * scale),
        })
    }

    /// Between curves in space a ceiling is round, and its row only a plane. These rows stand for the roundness.
    pub fn roundness_rows(&self, order: usize, most: f64, gauge: &Gauge, rows: &mut List<Row>) {
        let pressure = 1.0 - most / self.figures(gauge)[order];
        let Some(step) = self.step_direction(order).filter(|_| pressure > 0.0) else { return };
        let row = |aside| self.difference(Strictness::Soft, order, aside).scaled(pressure.sqrt());
        rows.extend(step.cross(&self.a.terms[1]).try_normalize(0.0).map(row));
    }

    /// The row that keeps the angle above `least`.
    pub fn sharpness_row(&self, least: f64) -> Option<Row> {
        Some(self.difference(Strictness::AtMostZero, 1, -self.step_direction(1)?).less(-chord(least)))
    }

    /// The directions in which the gap is measured. A mirror has only its normal; and an edge that may slide along
    /// its partner has no gap along the seam.
    pub fn gap_directions(&self, slides: bool) -> List<Vec3> {
        match &self.link.b {
            Partner::Mirror(plane) => list![plane.normal],
            _ => perpendiculars(if slides { self.tangent() } else { Vec3::zeros() }, self.dim).collect(),
        }
    }

    /// The part of a gap that those directions measure.
    pub fn counted(&self, gap: Vec3, slides: bool) -> Vec3 {
        if slides { square_to(self.tangent(), gap) } else { gap }
    }

    fn step_direction(&self, order: usize) -> Option<Vec3> {
        (self.a.terms[order] - self.b.terms[order])
            .try_normalize(0.0)
            .filter(|_| order < self.a.defined.min(self.b.defined))
    }

    /// The row `covector · (a - b)` for one term of the sections.
    fn difference(&self, strictness: Strictness, order: usize, covector: Vec3) -> Row {
        let term = |jet| if order == 0 { Quantity::Entry { jet, index: 0 } } else { Quantity::Section { jet, order } };
        let row = Row::new(strictness, term(A), covector);
        match self.link.b {
            Partner::Edge { .. } => row.plus(term(B), -covector),
            Partner::Samples(_) => row.less(covector.dot(&self.b.terms[order])),
            // The image moves too, the other way.
            Partner::Mirror(_) => row.scaled(2.0).less(covector.dot(&(self.a.terms[order] + self.b.terms[order]))),
        }
    }

    fn parametric_row(&self, strictness: Strictness, order: usize, covector: Vec3) -> Row {
        let across = |jet, order| Quantity::Entry { jet, index: partial(order, 0) };
        let shares = self.link.parametric_shares(order).into_iter().enumerate().filter(|&(_, share)| share != 0.0);
        shares.fold(Row::new(strictness, across(B, order), -covector), |row, (k, share)| {
            row.plus(across(A, k), covector * share)
        })
    }

    /// The derivatives that `b` should have, and those it has.
    fn derivatives(&self) -> [[Vec3; ORDERS]; 2] {
        let [a, b] = self.values.each_ref().map(|jet| std::array::from_fn(|order| jet[partial(order, 0)]));
        [self.link.wanted_derivatives(&a), b]
    }
}

/// The distance between unit vectors at an angle.
fn chord(angle: f64) -> f64 {
    2.0 * (angle / 2.0).sin()
}
