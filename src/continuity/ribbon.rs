//! An edge with its derivatives across, ready to be read at many points along it.

use std::ops::Deref;

use super::edge::{Edge, jet_entries};
use super::section::{Jet, ORDERS, Section, partial, square_to};
use crate::basis::bernstein;
use crate::geometry::{Bounds, Net, Vec3, Vec4, divide_derivatives};
use crate::limits::MAX_DEGREE;
use crate::memory::{List, list};

/// The derivatives across an edge, as piecewise Bézier curves along it.
pub(crate) struct Ribbon<'a> {
    pub net: &'a Net,
    pub edge: Edge,
    /// The first derivative across that does not vanish all along the edge, if any.
    pub stall: Option<usize>,
    /// The first span along that the edge's range touches.
    first_span: usize,
    /// The highest derivative across that is held.
    depth: usize,
    /// `[span][order across][Bézier point]`, relative to a control point nearby.
    rows: Rows,
    /// From the gauge's centre to that point.
    shift: Vec3,
    /// The length of the span across.
    width: f64,
    /// How far rounding may have moved a control point.
    rounding: f64,
    /// About how large the piece is beside the edge.
    size: f64,
}

/// The rows of a ribbon. Those of a Bézier curve need no allocation, which counts in a chain of a million.
enum Rows {
    End([Vec4; ORDERS]),
    Many(List<Vec4>),
}

impl Deref for Rows {
    type Target = [Vec4];

    fn deref(&self) -> &[Vec4] {
        match self {
            Self::End(rows) => rows,
            Self::Many(rows) => rows,
        }
    }
}

/// What a ribbon shows at one point.
pub(crate) struct Crossing {
    pub section: Section,
    /// The position and the derivatives across, by the piece's own parameter run in the direction of travel.
    pub derivatives: [Vec3; ORDERS],
}

impl<'a> Ribbon<'a> {
    /// The ribbon of an edge, whose positions are relative to `centre`.
    #[inline]
    pub fn new(net: &'a Net, edge: Edge, centre: Vec3) -> Self {
        if let Some(ribbon) = Self::of_plain_end(net, edge, centre) {
            return ribbon;
        }
        let mut ribbon = Self::with_depth(net, edge, centre, ORDERS - 1);
        if ribbon.vanishes(1) {
            let degree = net.bases[edge.across()].lowered_degree();
            ribbon = Self::with_depth(net, edge, centre, (2 * degree).max(ORDERS - 1));
            ribbon.stall = (2..=degree).find(|&order| !ribbon.vanishes(order));
        }
        ribbon
    }

    /// The ribbon of a polynomial Bézier curve's end that has a handle, straight from the control points.
    #[inline(always)]
    fn of_plain_end(net: &'a Net, edge: Edge, centre: Vec3) -> Option<Self> {
        (net.is_curve() && net.weights.is_none() && net.bases[0].is_bernstein()).then_some(())?;
        let degree = net.bases[0].degree();
        let inward = |k: usize| net.point(if edge.is_upper() { degree - k.min(degree) } else { k.min(degree) });
        let (origin, bounds) = (inward(0), Bounds::of((0..degree + 1).map(|index| net.point(index))));
        let (first, second, third) = (inward(1) - origin, inward(2) - origin, inward(3) - origin);
        // Each derivative brings a factor that is one less, so those above the degree are zero.
        let (n, sign) = (degree as f64, if edge.is_upper() { -1.0 } else { 1.0 });
        let bend = (second - first) - first;
        let rows = [
            Vec4::w(),
            (first * (sign * n)).push(0.0),
            (bend * (n * (n - 1.0))).push(0.0),
            ((((third - second) - (second - first)) - bend) * (sign * n * (n - 1.0) * (n - 2.0))).push(0.0),
        ];
        let (shift, rounding, size) = (origin - centre, bounds.rounding(), bounds.diagonal());
        let (stall, depth, rows) = (Some(1), ORDERS - 1, Rows::End(rows));
        let has_handle = first.norm() > 2.0 * rounding;
        has_handle.then_some(Self { net, edge, stall, first_span: 0, depth, rows, shift, width: 1.0, rounding, size })
    }

    /// A ribbon that holds derivatives across up to `depth`, and does not look for a stall.
    pub fn with_depth(net: &'a Net, edge: Edge, centre: Vec3, depth: usize) -> Self {
        let (across, along) = (&net.bases[edge.across()], &net.bases[edge.along()]);
        let span = edge.span(net);
        let [first_span, last_span] = edge.range.map(|parameter| along.span_at(parameter));
        let (first_span, last_span) = (first_span.min(last_span), first_span.max(last_span));
        let nearest = across.first_point(span) + if edge.is_upper() { across.degree() } else { 0 };
        let origin = net.point(net.index(edge.across(), nearest, along.first_point(first_span)));
        let (degree, count) = (across.lowered_degree(), along.lowered_degree() + 1);
        let width = across.breaks()[span + 1] - across.breaks()[span];
        let mut rows = list![Vec4::zeros(); (last_span - first_span + 1) * (depth + 1) * count];
        let mut bounds = Bounds::of([origin]);
        for (along_span, rows) in (first_span..).zip(rows.chunks_exact_mut((depth + 1) * count)) {
            let mut cell = net.lower(edge.uv(span, along_span), origin);
            bounds = bounds.union(Bounds::of(cell.iter().map(|p| origin + p.xyz() / p.w)));
            let [u_stride, v_stride] = [net.bases[1].lowered_degree() + 1, 1];
            let [across_stride, along_stride] = edge.uv(u_stride, v_stride);
            for line in 0..count {
                let inward =
                    |k: usize| if edge.is_upper() { degree - k } else { k } * across_stride + line * along_stride;
                // Repeated differences from the edge inwards, in place. Coincident points give exact zeros.
                let (reach, mut scale) = (depth.min(degree), 1.0);
                for order in 0..=reach {
                    rows[order * count + line] = cell[inward(0)] * scale;
                    (0..reach - order).for_each(|k| cell[inward(k)] = cell[inward(k + 1)] - cell[inward(k)]);
                    scale *= (degree - order) as f64 / if edge.is_upper() { -width } else { width };
                }
            }
        }
        let (rows, shift, rounding) = (Rows::Many(rows), origin - centre, bounds.rounding());
        Self { net, edge, stall: Some(1), first_span, depth, rows, shift, width, rounding, size: bounds.diagonal() }
    }

    /// The position, and `order` derivatives along the edge.
    pub fn edge_curve<const N: usize>(&self, parameter: f64) -> [Vec3; N] {
        self.partials::<1, N>(parameter)[0]
    }

    pub fn position(&self, parameter: f64) -> Vec3 {
        self.edge_curve::<1>(parameter)[0]
    }

    /// The piece's Taylor coefficient of `order`, with its weight, in a parameter that runs inwards over the first
    /// span from 0 to 1.
    pub fn inward_term(&self, parameter: f64, order: usize) -> Vec4 {
        if order > self.depth {
            return Vec4::zeros();
        }
        let (rows, degree, t, _) = self.locate(parameter);
        let (row, functions) = (&rows[order * (degree + 1)..][..degree + 1], bernstein::derivative(degree, 0, t));
        let derivative: Vec4 = row.iter().zip(functions).map(|(point, share)| point * share).sum();
        let step = if self.edge.is_upper() { -self.width } else { self.width };
        let term = (1..=order).fold(derivative, |term, k| term * (step / k as f64));
        term + self.shift.push(0.0) * term.w
    }

    /// The crossing at a parameter along, for travel that is `leaving` the piece or entering it.
    pub fn crossing(&self, parameter: f64, leaving: bool) -> Crossing {
        if self.stall != Some(1) {
            return self.stalled_crossing(parameter, leaving);
        }
        let travel = if leaving == self.edge.is_upper() { 1.0 } else { -1.0 };
        if let Rows::End([_, first, second, third]) = &self.rows {
            let derivatives = [self.shift, first.xyz() * travel, second.xyz(), third.xyz() * travel];
            return Crossing { section: Section::of_curve(derivatives, ORDERS - 1), derivatives };
        }
        let (table, mut jet) = (self.partials::<ORDERS, ORDERS>(parameter), Jet::default());
        for across in 0..ORDERS {
            (0..ORDERS - across).for_each(|along| jet[partial(across, along)] = table[across][along]);
        }
        for odd in [partial(1, 0), partial(1, 1), partial(1, 2), partial(3, 0)] {
            jet[odd] *= travel;
        }
        self.crossing_of(Section::new(&jet, ORDERS - 1), &jet)
    }

    #[inline(always)]
    fn crossing_of(&self, section: Section, jet: &Jet) -> Crossing {
        let derivatives = [jet[partial(0, 0)], jet[partial(1, 0)], jet[partial(2, 0)], jet[partial(3, 0)]];
        let no_tangent = !self.net.is_curve() && section.along == Vec3::zeros();
        Crossing { section: if no_tangent { section.limited(1) } else { section }, derivatives }
    }

    /// The crossing of an edge that has no handles, as the limit from inside.
    #[cold]
    fn stalled_crossing(&self, parameter: f64, leaving: bool) -> Crossing {
        let columns = if self.net.is_curve() { 1 } else { ORDERS };
        let mut table = list![Vec3::zeros(); (self.depth + 1) * columns];
        self.fill(parameter, columns, &mut table);
        let jet = |stall: usize, order: usize| {
            let mut jet: Jet = Default::default();
            for entry in jet_entries(self.edge, self.net.is_curve(), leaving, stall, order) {
                jet[entry.index] = table[entry.across * columns + entry.along] * entry.factor;
            }
            jet
        };
        let plain = jet(1, ORDERS - 1);
        let section = match self.stall {
            Some(stall) => self.limit(Section::new(&jet(stall, 2), 2), stall, |order| table[order * columns]),
            None => Section::new(&plain, 0),
        };
        self.crossing_of(section, &plain)
    }

    /// At a stall the curvature is finite only if nothing leaves the tangent before twice the stall's order, and
    /// its rate is known only if nothing ever does.
    fn limit(&self, mut section: Section, stall: usize, derivative: impl Fn(usize) -> Vec3) -> Section {
        let along = section.along.try_normalize(0.0).unwrap_or_default();
        let blur = self.noise(stall) / derivative(stall).norm();
        let leaves = |&order: &usize| {
            let aside = square_to(along, square_to(section.terms[1], derivative(order)));
            aside.norm() > self.noise(order) + blur * derivative(order).norm()
        };
        match (stall + 1..=self.depth).find(leaves) {
            Some(order) if order < 2 * stall => section = section.limited(2),
            None if section.defined == 3 => section.defined = ORDERS,
            _ => {}
        }
        section
    }

    /// How large rounding alone can make a derivative across.
    pub fn noise(&self, order: usize) -> f64 {
        let degree = self.net.bases[self.edge.across()].lowered_degree() as f64;
        (0..order).fold(self.rounding, |noise, _| noise * (2.0 * degree / self.width))
    }

    /// How far rounding alone can put each term of a curve's section off.
    pub fn section_noise(&self, crossing: &Crossing) -> [f64; ORDERS] {
        let [_, speed, second, third] = crossing.derivatives.map(|derivative| derivative.norm());
        if self.stall != Some(1) {
            let blur = 1e3 * self.rounding / self.size;
            return [self.rounding, blur, blur / self.size, blur / self.size.powi(2)];
        }
        let [n1, n2, n3] = [1, 2, 3].map(|order| self.noise(order) / speed);
        let (r2, r3) = (second / speed, third / speed);
        [
            self.rounding,
            n1,
            (n2 + 3.0 * n1 * r2) / speed,
            (n3 + 6.0 * n2 * r2 + n1 * (4.0 * r3 + 15.0 * r2 * r2)) / speed.powi(2),
        ]
    }

    /// How far rounding may have moved a control point near the edge.
    pub fn rounding(&self) -> f64 {
        self.rounding
    }

    /// Whether a derivative across is zero all along the edge, given that the lower ones are.
    fn vanishes(&self, order: usize) -> bool {
        let count = self.net.bases[self.edge.along()].lowered_degree() + 1;
        self.rows.chunks_exact((self.depth + 1) * count).all(|rows| {
            rows[..count].iter().zip(&rows[order * count..]).all(|(point, derivative)| {
                (derivative.xyz() - point.xyz() * (derivative.w / point.w)).norm() <= self.noise(order) * point.w
            })
        })
    }

    /// The span along that holds a parameter: its rows, its degree, the fraction of it, and its length.
    #[inline(always)]
    fn locate(&self, parameter: f64) -> (&[Vec4], usize, f64, f64) {
        let basis = &self.net.bases[self.edge.along()];
        let (degree, span) = (basis.lowered_degree(), basis.span_at(parameter));
        let (start, length) = (basis.breaks()[span], basis.breaks()[span + 1] - basis.breaks()[span]);
        let rows = &self.rows[(span - self.first_span) * (self.depth + 1) * (degree + 1)..];
        (rows, degree, (parameter - start) / length, length)
    }

    /// The partial derivatives, `[order across][order along]`, whose orders add up to less than `ALONG`.
    #[inline(always)]
    fn partials<const ACROSS: usize, const ALONG: usize>(&self, parameter: f64) -> [[Vec3; ALONG]; ACROSS] {
        let (rows, degree, t, length) = self.locate(parameter);
        // The commonest degrees get copies that are unrolled.
        let sums: [[Vec4; ALONG]; ACROSS] = match degree {
            3 => sums::<4, _, _>(rows, 3, t, length),
            5 => sums::<6, _, _>(rows, 5, t, length),
            ..8 => sums::<8, _, _>(rows, degree, t, length),
            _ => sums::<{ MAX_DEGREE + 1 }, _, _>(rows, degree, t, length),
        };
        let mut table = [[Vec3::zeros(); ALONG]; ACROSS];
        for i in 0..ACROSS {
            (0..ALONG - i).for_each(|j| table[i][j] = sums[i][j].xyz());
        }
        if self.net.weights.is_some() {
            divide(&mut table, &sums);
        }
        table[0][0] += self.shift;
        table
    }

    /// Fills a whole table of partial derivatives, of any size.
    fn fill(&self, parameter: f64, columns: usize, table: &mut [Vec3]) {
        let (rows, degree, t, length) = self.locate(parameter);
        let mut weights = list![0.0; if self.net.weights.is_some() { table.len() } else { 0 }];
        for along in 0..columns {
            let functions = bernstein::derivative(degree, along, t);
            let scale = length.powi(-(along as i32));
            for (entry, row) in (along..table.len()).step_by(columns).zip(rows.chunks_exact(degree + 1)) {
                let sum = row.iter().zip(&functions).map(|(point, &share)| point * share).sum::<Vec4>() * scale;
                table[entry] = sum.xyz();
                if let Some(weight) = weights.get_mut(entry) {
                    *weight = sum.w;
                }
            }
        }
        if !weights.is_empty() {
            divide_derivatives(table, &weights, columns);
        }
        table[0] += self.shift;
    }
}

/// The derivatives along of rows of Bézier points, at the fraction `t` of a span of this length.
#[inline(always)]
fn sums<const ROOM: usize, const ACROSS: usize, const ALONG: usize>(
    rows: &[Vec4],
    degree: usize,
    t: f64,
    length: f64,
) -> [[Vec4; ALONG]; ACROSS] {
    let (functions, rows) = (bernstein::derivatives::<ROOM, ALONG>(degree, t), &rows[..ACROSS * (degree + 1)]);
    let (mut sums, mut scale, shortness) = ([[Vec4::zeros(); ALONG]; ACROSS], 1.0, length.recip());
    for (j, functions) in functions.iter().enumerate() {
        for i in 0..ACROSS.min(ALONG - j) {
            let mut sum = Vec4::zeros();
            for k in 0..degree + 1 {
                sum += rows[i * (degree + 1) + k] * functions[k];
            }
            sums[i][j] = sum * scale;
        }
        scale *= shortness;
    }
    sums
}

/// Leibniz's rule: from the derivatives of a point times its weight to those of the point.
fn divide<const ACROSS: usize, const ALONG: usize>(
    table: &mut [[Vec3; ALONG]; ACROSS],
    sums: &[[Vec4; ALONG]; ACROSS],
) {
    const BINOMIALS: [[f64; ORDERS]; ORDERS] =
        [[1.0, 0.0, 0.0, 0.0], [1.0, 1.0, 0.0, 0.0], [1.0, 2.0, 1.0, 0.0], [1.0, 3.0, 3.0, 1.0]];
    for i in 0..ACROSS {
        for j in 0..ALONG - i {
            let mut value = table[i][j];
            for k in 0..i + 1 {
                for l in usize::from(k == 0)..j + 1 {
                    value -= table[i - k][j - l] * (BINOMIALS[i][k] * BINOMIALS[j][l] * sums[k][l].w);
                }
            }
            table[i][j] = value / sums[0][0].w;
        }
    }
}
