//! One quadratic form in the moves: the movement, the strain and the bending of the change, and the wish for fairness.
//!
//! Strain is the change of a first derivative over that derivative's length, so a fold is dear long before it happens.
//! Bending spreads a mend over a length of the shape, however many knots lie there. All are integrals over the piece as
//! it was, in a frame that is orthonormal on it, and are alike for x, y and z.

use std::f64::consts::PI;

use super::part::Member;
use super::settings::*;
use super::unknowns::Unknowns;
use crate::basis::Basis;
use crate::continuity::square_to;
use crate::error::Result;
use crate::eval::Products;
use crate::geometry::{Net, Site, Stencil, Vec3};
use crate::memory::{List, list};
use crate::progress::Progress;

/// The form on the control points that act on one pair of spans: `movesᵀ matrix moves + 2 pull · moves`.
pub(super) struct Cell {
    /// By their numbers in the part.
    pub points: List<u32>,
    /// Only its diagonal, if it has nothing else.
    matrix: List<f64>,
    /// Empty without fairness.
    pull: List<Vec3>,
}

impl Cell {
    /// A row of the matrix, by the place of its first entry that need not be zero.
    fn row(&self, place: usize) -> (usize, &[f64]) {
        let size = self.points.len();
        if self.matrix.len() == size {
            (place, &self.matrix[place..=place])
        } else {
            (0, &self.matrix[place * size..][..size])
        }
    }

    pub fn entry(&self, row: usize, column: usize) -> f64 {
        let (first, entries) = self.row(row);
        entries.get(column.wrapping_sub(first)).copied().unwrap_or(0.0)
    }

    /// Each term by which the unknowns move one coordinate of its points: the point's place, the column and the share.
    pub fn terms<'a>(&'a self, unknowns: &'a Unknowns, axis: usize) -> impl Iterator<Item = (usize, u32, f64)> + 'a {
        let own = move |(place, &point): (usize, &u32)| {
            unknowns.terms(point, axis).iter().map(move |term| (place, term.0, term.1))
        };
        self.points.iter().enumerate().flat_map(own)
    }

    /// Adds the form's diagonal in the unknowns.
    pub fn add_diagonal(&self, unknowns: &Unknowns, diagonal: &mut [f64]) {
        for axis in 0..3 {
            let mut terms: List<_> = self.terms(unknowns, axis).collect();
            terms.sort_unstable_by_key(|term| (term.1, term.0));
            for (a, b) in terms
                .chunk_by(|a, b| a.1 == b.1)
                .flat_map(|run| run.iter().flat_map(move |a| run.iter().map(move |b| (a, b))))
            {
                diagonal[a.1 as usize] += self.entry(a.0, b.0) * a.2 * b.2;
            }
        }
    }

    /// Adds half the form's gradient at `moves`, and returns its value.
    pub fn add_gradient(&self, moves: &[Vec3], gradient: &mut [Vec3]) -> f64 {
        let mut value = 0.0;
        for (place, &point) in self.points.iter().enumerate() {
            let (pull, (first, row)) = (self.pull.get(place).copied().unwrap_or_default(), self.row(place));
            let force: Vec3 =
                row.iter().zip(&self.points[first..]).map(|(entry, &other)| moves[other as usize] * *entry).sum();
            gradient[point as usize] += force + pull;
            value += (force + pull * 2.0).dot(&moves[point as usize]);
        }
        value
    }
}

/// A member's cells. `stiffness` multiplies strain and bending; at 0 only the control points' moves count, each point
/// with its part of `shares`. Strain counts at the `narrows` too, where a fold has been seen.
pub(super) fn cells(
    member: &Member,
    stiffness: f64,
    narrows: &[Site],
    shares: &[f64],
    progress: &Progress,
) -> Result<List<Cell>> {
    let net = member.start();
    let (mut products, mut rows, mut is_counted) = (Products::new(), List::new(), list![false; net.count()]);
    let scales = (stiffness > 0.0 || member.fairness > 0.0).then(|| Scales::new(member, stiffness * member.firmness));
    let cell = |(spans, points): ([usize; 2], List<usize>)| {
        progress.tick()?;
        let (size, stride) = (points.len(), if scales.is_some() { points.len() + 1 } else { 1 });
        let (mut matrix, mut pull) = (list![0.0; (size - 1) * stride + 1], List::new());
        if let Some(scales) = &scales {
            let narrows = narrows.iter().copied().filter(|site| net.spans_at(site.at) == spans);
            rows.clear();
            for site in sites(net, spans).chain(narrows) {
                scales.add_site(net, spans, site, &points, &mut rows, (&mut matrix, &mut pull));
            }
            products.add_gram(&rows, size, &mut matrix);
        }
        for (place, &point) in points.iter().enumerate().filter(|_| stiffness == 0.0) {
            if !std::mem::replace(&mut is_counted[point], true) {
                matrix[place * stride] += shares[member.first + point];
            }
        }
        Ok(Cell { points: points.iter().map(|point| (member.first + point) as u32).collect(), matrix, pull })
    };
    spans(net).zip(net.cells()).map(cell).collect()
}

pub(super) fn spans(net: &Net) -> impl Iterator<Item = [usize; 2]> + use<> {
    let columns = net.bases[1].span_count();
    (0..net.cell_count()).map(move |cell| [cell / columns, cell % columns])
}

/// What the mean squared move of a piece counts for: as many control points as a cubic piece of the shape's length has.
pub(super) fn mass(member: &Member) -> f64 {
    4f64.powi(member.net.axes() as i32) * (member.width / member.length).max(1.0)
}

/// Sites for an integral over a pair of spans, each with its share of the domain. They crowd towards the ends, where
/// the functions of a high degree change fastest.
pub(super) fn sites(net: &Net, spans: [usize; 2]) -> impl Iterator<Item = Site> {
    let [us, vs] = [0, 1].map(|axis| nodes(&net.bases[axis], spans[axis]));
    (0..us.len() * vs.len()).map(move |index| {
        let (u, v) = (us[index / vs.len()], vs[index % vs.len()]);
        Site { at: [u.0, v.0], area: u.1 * v.1 }
    })
}

fn nodes(basis: &Basis, span: usize) -> List<(f64, f64)> {
    if basis.degree() == 0 {
        return list![(0.0, 1.0)];
    }
    let ([start, end], low, high) = (basis.domain(), basis.breaks()[span], basis.breaks()[span + 1]);
    let share = (high - low) / (end - start);
    let count = (((basis.degree() + 2) as f64 * share.sqrt()).round() as usize).max(basis.degree() - 1).max(2);
    let at = |step: f64| (1.0 - (PI * step / count as f64).cos()) / 2.0;
    let node = |step: f64| (low + (high - low) * at(step + 0.5), share * (at(step + 1.0) - at(step)));
    (0..count).map(|step| node(step as f64)).collect()
}

/// The weights of the terms on one piece.
struct Scales {
    movement: f64,
    strain: f64,
    bending: f64,
    /// Along u and v.
    fairness: [f64; 2],
    /// Along u and v, on the third derivative of the change.
    ramp: [f64; 2],
    /// The mean length of the derivatives along u and v, and the mean element of length or area.
    speeds: [f64; 2],
    element: f64,
}

impl Scales {
    fn new(member: &Member, stiffness: f64) -> Self {
        let (net, is_fair) = (member.start(), member.fairness > 0.0);
        let (mut speeds, mut element, mut unevenness) = ([0.0; 2], 0.0, [0.0; 2]);
        // A few sites do for means, and need not lie in every span.
        let [us, vs] = net.bases.each_ref().map(|basis| if basis.degree() == 0 { 1 } else { basis.count().min(12) });
        for index in 0..us * vs {
            let at = [(0, index / vs, us), (1, index % vs, vs)].map(|(axis, step, count)| {
                let [start, end] = net.bases[axis].domain();
                start + (end - start) * (step as f64 + 0.5) / count as f64
            });
            let (point, share) =
                (Point::new(net, net.spans_at(at), at, if is_fair { 3 } else { 1 }), 1.0 / (us * vs) as f64);
            element += point.element() * share;
            for axis in 0..net.axes() {
                speeds[axis] += point.tangents[axis].norm() * share;
                unevenness[axis] += if is_fair { point.rate(net, axis).1.norm_squared() * share } else { 0.0 };
            }
        }
        let fairness = [0, 1].map(|axis| {
            let [start, end] = net.bases[axis].domain();
            let length = (speeds[axis] * (end - start)).min(member.length.max(member.width));
            // However uneven a piece is, evening it is worth no more than a small move.
            let weight = (FAIRING * length).powi(-6) + unevenness[axis] / (FAIRNESS_MOVE * length).powi(2);
            (member.fairness.recip() + MOST_FAIRNESS.recip()).recip() / weight
        });
        let total = mass(member);
        let bending =
            stiffness * total * (member.width / member.length).min(1.0) * (member.spread * member.length).powi(4);
        // Bending alone would let a step in curvature close within the last span.
        let ramp = [0, 1].map(|axis| {
            let (basis, [start, end]) = (&net.bases[axis], net.bases[axis].domain());
            let span = speeds[axis] * (end - start) / basis.span_count() as f64;
            let length = RAMP * member.length;
            let is_fine = member.is_graded || 2.0 * length > span;
            if member.order > 1 && basis.degree() > 2 && is_fine && basis.span_count() > 1 {
                bending * length * length
            } else {
                0.0
            }
        });
        Self {
            movement: if stiffness > 0.0 { total } else { 0.0 },
            strain: stiffness * total * (STRAIN * member.length).powi(2),
            bending,
            fairness: fairness.map(|weight| if weight > 0.0 { total * weight } else { 0.0 }),
            ramp,
            speeds,
            element,
        }
    }

    /// Adds the rows whose squares are a site's terms, and what goes straight into a cell's matrix and pull.
    fn add_site(
        &self,
        net: &Net,
        spans: [usize; 2],
        site: Site,
        points: &[usize],
        rows: &mut List<f64>,
        (matrix, pull): (&mut [f64], &mut List<Vec3>),
    ) {
        let is_fair = self.fairness != [0.0; 2] || self.ramp != [0.0; 2];
        let point = Point::new(net, spans, site.at, if is_fair { 3 } else { 2 });
        let mut add_row = |weight: f64, terms: &[([usize; 2], f64)]| {
            let first = rows.len();
            rows.resize(first + points.len(), 0.0);
            for &(orders, factor) in terms.iter().filter(|term| term.1 != 0.0 && (term.1 * weight).is_finite()) {
                point.stencil.add_shares(orders, factor * weight.sqrt(), &mut rows[first..]);
            }
        };
        // Movement and strain count by the parameters, so that the places where the piece is pinched have their say.
        let by_area = site.area * point.element() / self.element;
        add_row((1.0 - LUMPED) * self.movement * site.area, &[([0, 0], 1.0)]);
        for (place, share) in point.shares([0, 0], points).enumerate() {
            matrix[place * (points.len() + 1)] += LUMPED * self.movement * site.area * share.abs();
        }
        let frame = point.frame(self.speeds);
        for (first, &[a, b]) in frame[..net.axes()].iter().enumerate() {
            add_row(self.strain * site.area, &[([1, 0], a), ([0, 1], b)]);
            for (second, &[c, d]) in frame[..net.axes()].iter().enumerate().skip(first) {
                // The part of the piece's own second derivative that lies in it only follows the parameters.
                let seconds = [([2, 0], a * c), ([1, 1], a * d + b * c), ([0, 2], b * d)];
                let own: Vec3 = seconds.iter().zip(point.seconds).map(|(term, second)| second * term.1).sum();
                let along = |[u, v]: [f64; 2]| own.dot(&(point.tangents[0] * u + point.tangents[1] * v));
                let [u, v] = [0, 1].map(|axis| -frame.iter().map(|step| along(*step) * step[axis]).sum::<f64>());
                let weight = self.bending * by_area * if first == second { 1.0 } else { 2.0 };
                add_row(weight, &[seconds[0], seconds[1], seconds[2], ([1, 0], u), ([0, 1], v)]);
            }
        }
        for axis in (0..net.axes()).filter(|&axis| self.fairness[axis] + self.ramp[axis] > 0.0) {
            let ((terms, rate), weight) = (point.rate(net, axis), self.fairness[axis] * by_area);
            if point.tangents[axis].norm() > WEAKEST * self.speeds[axis] {
                add_row(weight + self.ramp[axis] * by_area, &terms);
            }
            if weight > 0.0 && point.tangents[axis].norm() > WEAKEST * self.speeds[axis] {
                pull.resize(points.len(), Vec3::zeros());
                for (orders, factor) in terms {
                    let shares = pull.iter_mut().zip(point.shares(orders, points));
                    shares.for_each(|(pull, share)| *pull += rate * (weight * factor * share));
                }
            }
        }
    }
}

/// A piece at one site.
struct Point {
    stencil: Stencil,
    /// Along u and v; then uu, uv and vv. On a curve those with a v are zero.
    tangents: [Vec3; 2],
    seconds: [Vec3; 3],
    is_curve: bool,
}

impl Point {
    fn new(net: &Net, spans: [usize; 2], at: [f64; 2], order: usize) -> Self {
        let (is_curve, most_v) = (net.is_curve(), if net.is_curve() { 0 } else { order });
        let stencil = net.stencil(spans, at, [order, most_v]);
        let derivative = |[u, v]: [usize; 2]| match u + v <= order && v <= most_v {
            true => stencil.derivative(net, [u, v]),
            false => Vec3::zeros(),
        };
        let (tangents, seconds) = ([[1, 0], [0, 1]].map(derivative), [[2, 0], [1, 1], [0, 2]].map(derivative));
        Self { stencil, tangents, seconds, is_curve }
    }

    fn shares<'s>(&'s self, orders: [usize; 2], points: &'s [usize]) -> impl Iterator<Item = f64> + 's {
        let mut shares = self.stencil.shares(orders).peekable();
        points.iter().map(move |&point| shares.next_if(|share| share.0 == point).map_or(0.0, |share| share.1))
    }

    fn element(&self) -> f64 {
        if self.is_curve { self.tangents[0].norm() } else { self.tangents[0].cross(&self.tangents[1]).norm() }
    }

    /// Steps in u and v that go a unit length in square directions: along the principal stretches.
    fn frame(&self, speeds: [f64; 2]) -> [[f64; 2]; 2] {
        if self.is_curve {
            return [[self.tangents[0].norm().max(WEAKEST * speeds[0]).recip(), 0.0], [0.0; 2]];
        }
        let [u, v] = [0, 1].map(|axis| self.tangents[axis] / speeds[axis]);
        let (sin, cos) = ((2.0 * u.dot(&v)).atan2(u.norm_squared() - v.norm_squared()) / 2.0).sin_cos();
        [[cos, sin], [-sin, cos]].map(|[a, b]| {
            let stretch = (u * a + v * b).norm().max(WEAKEST);
            [a / (stretch * speeds[0]), b / (stretch * speeds[1])]
        })
    }

    /// The third derivative by arc length along an axis, as terms in the derivatives by the parameter; and the part
    /// of the piece's own that leaves it, which is the rate of its curvature.
    fn rate(&self, net: &Net, axis: usize) -> ([([usize; 2], f64); 3], Vec3) {
        let orders = [1, 2, 3].map(|order| if axis == 0 { [order, 0] } else { [0, order] });
        let [first, second, third] =
            [self.tangents[axis], self.seconds[2 * axis], self.stencil.derivative(net, orders[2])];
        let squared = first.norm_squared();
        let (pace, bend) = (first.dot(&second) / squared, (second.norm_squared() + first.dot(&third)) / squared);
        let factors = [4.0 * pace * pace - bend, -3.0 * pace, 1.0].map(|factor| factor / (squared * squared.sqrt()));
        let own = first * factors[0] + second * factors[1] + third * factors[2];
        let normal = self.tangents[0].cross(&self.tangents[1]).try_normalize(0.0);
        let rate = normal.map_or(square_to(first.normalize(), own), |normal| normal * normal.dot(&own));
        ([0, 1, 2].map(|k| (orders[k], factors[k])), if rate.norm().is_finite() { rate } else { Vec3::zeros() })
    }
}

#[cfg(test)]
mod tests {
    use super::super::fixtures::{cubic, net, with_part};
    use super::*;
    use crate::smooth::Options;

    /// The cost of lifting a unit square of so many points each way by a function of x.
    fn cost(count: usize, lift: impl Fn(f64) -> f64) -> f64 {
        with_part(&[net([cubic(count), cubic(count)], |u, v| [u, v, 0.0])], &Options::default(), |model, part| {
            let member = &part.members[0];
            let moves: List<Vec3> = member.net.points().map(|point| Vec3::z() * lift(point.x)).collect();
            let cells = cells(member, 1.0, &[], &[], &model.task.progress).unwrap();
            cells.iter().map(|cell| cell.add_gradient(&moves, &mut moves.clone())).sum::<f64>() / mass(member)
        })
    }

    #[test]
    fn the_terms_are_their_integrals_whatever_the_knots() {
        let tilt = 1.0 / 3.0 + STRAIN.powi(2);
        let bend = 1.0 / 5.0 + 4.0 / 3.0 * STRAIN.powi(2) + 4.0 * BENDING.powi(4);
        for count in [12, 40] {
            assert!((cost(count, |_| 1.0) - 1.0).abs() < 1e-9);
            assert!((cost(count, |x| x) / tilt - 1.0).abs() < 0.002);
            assert!((cost(count, |x| x * x) / bend - 1.0).abs() < 0.02);
        }
    }
}
