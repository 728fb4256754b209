//! Holding a result to the library's promises, by the judge's own measurements.

use osculant::ffi::*;

use super::crossing::{Crossing, Figures, Side};
use super::damage::{bending, damage, deviation};
use super::{Answer, Basis, Piece, Point, Surface, advice, diagonal, largest_move};

impl<P: Piece> Answer<P> {
    /// The judge's figures for a reported joint, on the input or on the result.
    pub fn figures(&self, report: &OsculantJointReport, pieces: &[P]) -> Figures {
        let (joint, diagonal) = (report.joint, diagonal(&self.input));
        let side = |piece: u32, side: u32, range| Side { range, ..Side::whole(&pieces[piece as usize], side as usize) };
        let a = side(joint.a, joint.a_side, report.a_range);
        match report.kind {
            OSCULANT_KIND_SIDES => {
                let peak = (report.worst_at[1] - a.range[0]) / (a.range[1] - a.range[0]);
                Figures::between_and_at(a, side(joint.b, joint.b_side, report.b_range), diagonal, Some(peak))
            }
            OSCULANT_KIND_KINK => {
                let b = side(joint.b, joint.b_side, report.b_range);
                Figures::between(Side { at: report.knot.next_down(), ..a }, Side { at: report.knot, ..b }, diagonal)
            }
            OSCULANT_KIND_MIRROR => {
                let mirror = self.request.mirrors[joint.b as usize];
                let (origin, normal) = (Point::from(mirror.point), Point::from(mirror.normal).normalize());
                let image = a.piece.moved(|point| point - normal * (2.0 * normal.dot(&(point - origin))));
                Figures::between(Side { ..a }, Side { piece: &image, ..a }, diagonal)
            }
            _ => self.beside_samples(a, joint.b as usize),
        }
    }

    fn beside_samples(&self, a: Side<P>, neighbour: usize) -> Figures {
        let (neighbour, mut figures) = (&self.request.neighbours[neighbour], Figures::default());
        let sample = |values: &[Point], index: usize| values.get(index).copied().unwrap_or(Point::repeat(f64::NAN));
        for (index, &position) in neighbour.positions.iter().enumerate() {
            let (mut own, direction) = (a.crossing(a.closest(position), true), sample(&neighbour.directions, index));
            let mut sign = if a.side == 0 { -1.0 } else { 1.0 };
            if P::AXES == 2 {
                (own.terms[1], sign) = (own.normal, own.normal.dot(&direction).signum());
            }
            let unknown = Point::repeat(f64::NAN);
            let terms = [position, direction * sign, sample(&neighbour.curvatures, index), unknown];
            figures.take(&own, &Crossing { terms, derivatives: [unknown; 4], ..own }, diagonal(&self.input));
        }
        figures
    }

    /// The worst geometric figure of an order, on the result, among the joints that were to reach that order.
    pub fn worst(&self, order: usize) -> f64 {
        let reached = self.joints.iter().filter(|report| report.outcome == OSCULANT_OUTCOME_REACHED);
        let concerned = reached.filter(|report| order_of(report) >= order);
        concerned.map(|report| self.figures(report, &self.pieces).geometric[order]).fold(0.0, f64::max)
    }

    /// Fails unless every joint was reached, and holds to rounding error.
    #[track_caller]
    pub fn assert_exact(&self) {
        self.assert_reached();
        let rounding = self.rounding() / diagonal(&self.input);
        let worst = [self.worst(0) / diagonal(&self.input), self.worst(1), self.worst(2), self.worst(3)];
        let allowed = [10.0, 1e3, 1e6, 1e7].map(|factor| factor * rounding);
        assert!(worst.iter().zip(allowed).all(|(&worst, most)| worst <= most), "{worst:?} is past {allowed:?}");
    }

    /// The deviation over the diagonal.
    pub fn relative_deviation(&self) -> f64 {
        deviation(&self.input, &self.pieces) / diagonal(&self.input)
    }

    /// How far rounding may put the judge's own positions off.
    fn rounding(&self) -> f64 {
        let largest = self.input.iter().flat_map(P::control_points).map(|point| point.amax()).fold(0.0, f64::max);
        4.0 * f64::EPSILON * largest.max(diagonal(&self.input))
    }

    fn tolerances(&self) -> [f64; 4] {
        let options = &self.request.options;
        let gap = if options.gap_tolerance > 0.0 { options.gap_tolerance } else { 1e-9 * diagonal(&self.input) };
        let [angle, step] = [options.angle_tolerance, options.curvature_tolerance].map(|most| most * (1.0 + 1e-6));
        [gap + self.rounding(), angle, step, step]
    }

    /// Fails unless the summary, and each joint's outcome and figures, agree with the judge.
    #[track_caller]
    pub fn assert_true_report(&self) {
        let tolerances = self.tolerances();
        for report in &self.joints {
            let after = self.figures(report, &self.pieces);
            self.assert_true_measure(report, report.after, &after);
            if self.pieces != self.input {
                self.assert_true_measure(report, report.before, &self.figures(report, &self.input));
            }
            let claimed = if is_parametric(report) { report.after.c_order } else { report.after.g_order };
            let meets = (0..=order_of(report)).all(|order| asked(report, &after)[order] <= tolerances[order]);
            match report.outcome {
                OSCULANT_OUTCOME_REACHED => {
                    assert!(meets && claimed >= (report.joint.target & 0xFF) as i32, "{report:?} is {after:?}");
                }
                OSCULANT_OUTCOME_UNREACHED if report.joint.flags & OSCULANT_JOINT_FIXED_BETA == 0 => {
                    assert!(claimed < (report.joint.target & 0xFF) as i32, "{report:?} meets its target");
                }
                _ => {}
            }
        }
        let count = |outcome: u32| self.joints.iter().filter(|report| report.outcome == outcome).count();
        let outcomes = [OSCULANT_OUTCOME_REACHED, OSCULANT_OUTCOME_CORNER, OSCULANT_OUTCOME_UNREACHED];
        assert_eq!(self.counts(), outcomes.map(count));
        let (summary, slack) = (self.summary, 10.0 * self.rounding());
        let points = [&self.input, &self.pieces].map(|pieces| pieces.iter().flat_map(P::control_points).count());
        assert_eq!([summary.points_before, summary.points_after], points);
        if points[0] == points[1] {
            assert!((summary.max_move - largest_move(&self.input, &self.pieces)).abs() <= slack, "{summary:?}");
        }
        let found = deviation(&self.input, &self.pieces);
        assert!((0.999 * found - slack..=1.1 * found + slack).contains(&summary.max_deviation), "{summary:?}: {found}");
    }

    /// The report may find a sharper peak than the judge does, but must miss none.
    #[track_caller]
    fn assert_true_measure(&self, report: &OsculantJointReport, measure: OsculantMeasure, judged: &Figures) {
        let (tolerances, figures) = (self.tolerances(), [measure.gap, measure.angle, measure.curvature]);
        assert!(figures.iter().all(|figure| *figure >= 0.0), "{report:?}");
        // Across a gap between surfaces, the two may pair points differently.
        let is_paired = P::AXES == 1 || measure.gap <= 1e-4 * diagonal(&self.input);
        let orders = if !is_paired || judged.stalls { 1 + usize::from(is_paired) } else { 3 };
        for order in 0..orders {
            let (own, slack) = (judged.geometric[order], if order == 0 { 1.0 } else { 0.1 } * tolerances[order]);
            assert!(figures[order] >= 0.97 * own - slack, "order {order} of {report:?} is {judged:?}");
            let is_comparable = (P::AXES == 1 || order == 1) && !(judged.stalls && figures[order].is_infinite());
            assert!(!is_comparable || figures[order] <= 1.1 * own + slack, "{report:?} is only {judged:?}");
        }
        for (claimed, own) in [(measure.g_order, judged.geometric), (measure.c_order, judged.parametric)] {
            let orders = (claimed + 1).min(if judged.stalls { 3 } else { 4 }) as usize;
            assert!((0..orders).all(|order| own[order] <= 1.05 * tolerances[order]), "{report:?} is {judged:?}");
        }
    }

    #[track_caller]
    pub fn assert_shortfalls_explained(&self) {
        assert_eq!(self.status == OSCULANT_OK, self.summary.unreached == 0);
        for report in &self.joints {
            let has_reason = report.reason != OSCULANT_REASON_NONE;
            assert_eq!(has_reason, !advice(report).is_empty(), "{report:?}");
            if report.outcome != OSCULANT_OUTCOME_CORNER {
                assert_eq!(has_reason, report.outcome == OSCULANT_OUTCOME_UNREACHED, "{report:?}");
            }
        }
    }

    /// Fails unless the pins and the limits held, and each piece kept what it is.
    #[track_caller]
    pub fn assert_obedient(&self) {
        let options = &self.request.options;
        for (before, after) in self.input.iter().zip(&self.pieces) {
            for (old, new) in before.bases().into_iter().zip(after.bases()).filter(|(old, new)| old != new) {
                assert!(old.family <= OSCULANT_FAMILY_BSPLINE && old.domain() == new.domain(), "{old:?} is {new:?}");
                assert!((old.degree..=old.degree.max(options.max_degree as usize)).contains(&new.degree), "{new:?}");
                let raised = old.count() + (new.degree - old.degree) * span_count(old);
                assert!(new.count() <= raised + options.max_new_knots as usize, "{old:?} is {new:?}");
            }
            assert!(before.bases() != after.bases() || before.flat_weights() == after.flat_weights());
        }
        for pin in &self.request.pins {
            let (before, after) = (&self.input[pin.piece as usize], &self.pieces[pin.piece as usize]);
            let holds = match before.control_points().get(pin.point as usize) {
                None => before == after,
                Some(point) if before.bases() == after.bases() => after.control_points()[pin.point as usize] == *point,
                Some(point) => after.control_points().contains(point),
            };
            assert!(holds, "{pin:?} moved");
        }
        if options.max_deviation > 0.0 {
            let found = deviation(&self.input, &self.pieces);
            assert!(found <= options.max_deviation, "{found} is past the limit of {}", options.max_deviation);
        }
    }

    /// Fails if a piece was folded, pinched, turned back or given a loop, or a joint is worse than it was.
    #[track_caller]
    pub fn assert_undamaged(&self) {
        for (index, (before, after)) in self.input.iter().zip(&self.pieces).enumerate() {
            if let Some(fault) = damage(before, after) {
                panic!("piece {index}: {fault}\n{before:?}\n{after:?}");
            }
        }
        let tolerances = self.tolerances();
        for report in self.joints.iter().filter(|report| report.outcome != OSCULANT_OUTCOME_REACHED) {
            let [before, after] =
                [&self.input, &self.pieces].map(|pieces| asked(report, &self.figures(report, pieces)));
            // The judge may have missed a narrow peak that the input had.
            let peaks = [report.before.gap, report.before.angle, report.before.curvature, 0.0];
            // The curvature step across a kink says little, and is not worth a tangent.
            let highest = if before[1] > tolerances[1] { order_of(report).min(1) } else { order_of(report) };
            for order in 0..=if report.outcome == OSCULANT_OUTCOME_CORNER { 0 } else { highest } {
                let start = before[order].max(if is_parametric(report) { 0.0 } else { peaks[order] });
                // What was within its tolerance stays so. What was not may grow by 0.2 % of it.
                let most =
                    tolerances[order].max(start + 0.002 * tolerances[order] + [self.rounding(), 0.0][order.min(1)]);
                assert!(after[order] <= most, "order {order} of {before:?} is now {after:?}: {report:?}");
            }
        }
    }
}

impl Answer<Surface> {
    /// Fails unless the deviation is within `percent` of the diagonal, and the bending within 1.1 times the input's.
    #[track_caller]
    pub fn assert_faithful(&self, percent: f64) {
        let (deviation, ratio) = (100.0 * self.relative_deviation(), bending(&self.pieces) / bending(&self.input));
        println!("{:?}: deviation {deviation:.4} %, bending {ratio:.4} times the input's", self.counts());
        assert!(deviation <= percent && ratio <= 1.1, "deviation {deviation} %, bending {ratio} times the input's");
    }
}

/// The highest order of a joint's target that the judge measures.
fn order_of(report: &OsculantJointReport) -> usize {
    (report.joint.target as usize & 0xFF).min(3)
}

fn is_parametric(report: &OsculantJointReport) -> bool {
    report.joint.target >= OSCULANT_C0
}

fn asked(report: &OsculantJointReport, figures: &Figures) -> [f64; 4] {
    if is_parametric(report) { figures.parametric } else { figures.geometric }
}

fn span_count(basis: &Basis) -> usize {
    basis.params.windows(2).filter(|pair| pair[0] < pair[1]).count().max(1)
}
