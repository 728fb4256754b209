//! An edge with its derivatives across, ready to be read at many points along it.

use super::edge::{Edge, jet_entries};
use super::section::{Jet, ORDERS, Section, partial, square_to};
use crate::basis::bernstein;
use crate::geometry::{Bounds, Net, Vec3, Vec4, divide_derivatives};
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
    rows: List<Vec4>,
    /// From the gauge's centre to that point.
    shift: Vec3,
    /// The length of the span across.
    width: f64,
    /// How far rounding may have moved a control point.
    rounding: f64,
    /// About how large the piece is beside the edge.
    size: f64,
}

/// What a ribbon shows at one point.
pub(crate) struct Crossing {
    pub section: Section,
    /// The position and the derivatives across, by the piece's own parameter run in the direction of travel.
    pub derivatives: [Vec3; ORDERS],
}

impl<'a> Ribbon<'a> {
    /// The ribbon of an edge, whose positions are relative to `centre`.
    pub fn new(net: &'a Net, edge: Edge, centre: Vec3) -> Self {
        let mut ribbon = Self::with_depth(net, edge, centre, ORDERS - 1);
        if ribbon.vanishes(1) {
            let degree = net.bases[edge.across()].lowered_degree();
            ribbon = Self::with_depth(net, edge, centre, (2 * degree).max(ORDERS - 1));
            ribbon.stall = (2..=degree).find(|&order| !ribbon.vanishes(order));
        }
        ribbon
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
        let (shift, rounding) = (origin - centre, bounds.rounding());
        Self { net, edge, stall: Some(1), first_span, depth, rows, shift, width, rounding, size: bounds.diagonal() }
    }

    /// The position, and `order` derivatives along the edge.
    pub fn edge_curve<const N: usize>(&self, parameter: f64) -> [Vec3; N] {
        let mut table = [Vec3::zeros(); N];
        self.fill(parameter, N, &mut table);
        table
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
        let basis = &self.net.bases[self.edge.along()];
        let (count, span) = (basis.lowered_degree() + 1, basis.span_at(parameter));
        let (start, end) = (basis.breaks()[span], basis.breaks()[span + 1]);
        let row = &self.rows[((span - self.first_span) * (self.depth + 1) + order) * count..][..count];
        let functions = bernstein::derivative(count - 1, 0, (parameter - start) / (end - start));
        let derivative: Vec4 = row.iter().zip(functions).map(|(point, share)| point * share).sum();
        let step = if self.edge.is_upper() { -self.width } else { self.width };
        let term = (1..=order).fold(derivative, |term, k| term * (step / k as f64));
        term + self.shift.push(0.0) * term.w
    }

    /// The crossing at a parameter along, for travel that is `leaving` the piece or entering it.
    pub fn crossing(&self, parameter: f64, leaving: bool) -> Crossing {
        if self.net.is_curve() && self.net.weights.is_none() && self.stall == Some(1) {
            return self.plain_end(leaving);
        }
        let columns = if self.net.is_curve() { 1 } else { ORDERS };
        let (mut small, mut large) = ([Vec3::zeros(); ORDERS * ORDERS], List::new());
        let table = small.get_mut(..(self.depth + 1) * columns).unwrap_or_else(|| {
            large.resize((self.depth + 1) * columns, Vec3::zeros());
            &mut large
        });
        self.fill(parameter, columns, table);
        let jet = |stall: usize, order: usize| {
            let mut jet: Jet = Default::default();
            for entry in jet_entries(self.edge, self.net.is_curve(), leaving, stall, order) {
                jet[entry.index] = table[entry.across * columns + entry.along] * entry.factor;
            }
            jet
        };
        let plain = jet(1, ORDERS - 1);
        let section = match self.stall {
            Some(1) => Section::new(&plain, ORDERS - 1),
            Some(stall) => self.limit(Section::new(&jet(stall, 2), 2), stall, |order| table[order * columns]),
            None => Section::new(&plain, 0),
        };
        let derivatives = std::array::from_fn(|order| plain[partial(order, 0)]);
        let no_tangent = !self.net.is_curve() && section.along == Vec3::zeros();
        Crossing { section: section.limited(if no_tangent { 1 } else { ORDERS }), derivatives }
    }

    /// The crossing of a polynomial curve that has a handle. Its rows are its derivatives as they stand.
    fn plain_end(&self, leaving: bool) -> Crossing {
        let (travel, mut jet) = (if leaving == self.edge.is_upper() { 1.0 } else { -1.0 }, Jet::default());
        let row = |order: usize| self.rows.get(order).map_or(Vec3::zeros(), Vec4::xyz);
        let derivatives = [row(0) + self.shift, row(1) * travel, row(2), row(3) * travel];
        (0..ORDERS).for_each(|order| jet[partial(order, 0)] = derivatives[order]);
        Crossing { section: Section::new(&jet, ORDERS - 1), derivatives }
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
        self.rounding * (2.0 * degree / self.width).powi(order as i32)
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

    /// Fills a table of partial derivatives, `[order across][order along]`.
    fn fill(&self, parameter: f64, columns: usize, table: &mut [Vec3]) {
        let basis = &self.net.bases[self.edge.along()];
        let (degree, span) = (basis.lowered_degree(), basis.span_at(parameter));
        let (start, length) = (basis.breaks()[span], basis.breaks()[span + 1] - basis.breaks()[span]);
        let rows = &self.rows[(span - self.first_span) * (self.depth + 1) * (degree + 1)..];
        let mut weights = list![0.0; if self.net.weights.is_some() { table.len() } else { 0 }];
        for along in 0..columns {
            let functions = bernstein::derivative(degree, along, (parameter - start) / length);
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
