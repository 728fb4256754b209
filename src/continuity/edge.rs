//! Where on a piece a joint lies.

use super::section::partial;
use crate::geometry::{Net, Stencil, Vec3};

/// A curve's end or a stretch of a surface's edge. Inside a spline, it is one face of a knot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Edge {
    pub piece: usize,
    /// 0 u min, 1 u max, 2 v min, 3 v max.
    pub side: usize,
    /// The parameter across: an end of the domain, or a knot.
    pub at: f64,
    /// The parameters along at which the seam starts and ends. They may fall.
    pub range: [f64; 2],
}

impl Edge {
    /// A whole side of a piece.
    pub fn whole(piece: usize, net: &Net, side: usize) -> Self {
        Self { piece, side, at: net.bases[side / 2].domain()[side % 2], range: net.bases[1 - side / 2].domain() }
    }

    /// Every side of every piece.
    pub fn all<'a>(nets: &'a [&Net]) -> impl Iterator<Item = Self> + 'a {
        nets.iter()
            .enumerate()
            .flat_map(|(piece, net)| (0..2 * net.axes()).map(move |side| Self::whole(piece, net, side)))
    }

    /// Whether the edge has no joint, and the one opposite has. `joined` is by piece and side.
    pub fn is_far_end(&self, joined: &[[bool; 4]]) -> bool {
        !joined[self.piece][self.side] && joined[self.piece][self.side ^ 1]
    }

    pub fn reversed(self) -> Self {
        Self { range: [self.range[1], self.range[0]], ..self }
    }

    /// The axis that crosses the edge.
    pub fn across(&self) -> usize {
        self.side / 2
    }

    /// The axis that runs along the edge.
    pub fn along(&self) -> usize {
        1 - self.side / 2
    }

    /// Whether the piece lies at parameters below the edge.
    pub fn is_upper(&self) -> bool {
        self.side % 2 == 1
    }

    /// Whether the edge runs over all of the domain along it.
    pub fn is_whole(&self, net: &Net) -> bool {
        let domain = net.bases[self.along()].domain();
        self.range == domain || self.reversed().range == domain
    }

    /// Whether the edge is the curve of the net's outer row of control points.
    pub fn is_clamped(&self, net: &Net) -> bool {
        let basis = &net.bases[self.across()];
        self.at == basis.domain()[self.side % 2] && (basis.is_bernstein() || self.reaching(net, 0) == 1)
    }

    /// How many of the control points in a line across have a share in the derivatives up to `order`.
    fn reaching(&self, net: &Net, order: usize) -> usize {
        let functions = net.bases[self.across()].span_functions(self.span(net), 0, self.at, order);
        (0..functions[0].len()).filter(|&point| functions.iter().any(|row| row[point] != 0.0)).count()
    }

    /// The order up to which a curve's end is straight wherever its control points are, since only two reach it.
    pub fn straight_order(&self, net: &Net) -> usize {
        let degree = net.bases[self.across()].lowered_degree();
        (2..=degree).find(|&order| self.reaching(net, order) > 2).map_or(usize::MAX, |order| order - 1)
    }

    /// The piece's corner at the start (0) or the end (1) of the range, if it has one there.
    pub fn corner(&self, net: &Net, end: usize) -> Option<[usize; 2]> {
        let along = net.bases[self.along()].domain().iter().position(|&limit| limit == self.range[end])?;
        let is_outer = self.at == net.bases[self.across()].domain()[self.side % 2];
        is_outer.then(|| self.uv(self.side % 2, if net.is_curve() { 0 } else { along }))
    }

    /// The control point that is that corner, if one is.
    pub fn corner_point(&self, net: &Net, end: usize) -> Option<usize> {
        let ends = self.corner(net, end)?;
        let is_clamped =
            (0..net.axes()).all(|axis| Self::whole(self.piece, net, 2 * axis + ends[axis]).is_clamped(net));
        let [i, j] = [0, 1].map(|axis| ends[axis] * (net.bases[axis].count() - 1));
        is_clamped.then(|| net.index(0, i, j))
    }

    /// Puts a pair that is ordered across and along into the order u, v.
    pub fn uv<T>(&self, across: T, along: T) -> [T; 2] {
        if self.across() == 0 { [across, along] } else { [along, across] }
    }

    /// The span across that touches the edge.
    pub fn span(&self, net: &Net) -> usize {
        let basis = &net.bases[self.across()];
        let span = basis.span_at(self.at);
        if self.is_upper() && basis.breaks()[span] == self.at { span - 1 } else { span }
    }

    /// The parameter along, at a fraction of the range. The ends are exact.
    pub fn parameter(&self, fraction: f64) -> f64 {
        let [start, end] = self.range;
        (start * (1.0 - fraction) + end * fraction).clamp(start.min(end), start.max(end))
    }

    /// The fraction of the range at a parameter along.
    pub fn fraction(&self, parameter: f64) -> f64 {
        (parameter - self.range[0]) / (self.range[1] - self.range[0])
    }

    /// The control point `depth` rows in from this side of the net, in line `line` across it.
    pub fn control_point(&self, net: &Net, depth: usize, line: usize) -> usize {
        let last = net.bases[self.across()].count() - 1;
        net.index(self.across(), if self.is_upper() { last - depth } else { depth }, line)
    }

    /// The point at a parameter along.
    pub fn point(&self, net: &Net, parameter: f64) -> Vec3 {
        if net.is_curve() && self.is_clamped(net) {
            return net.point(self.control_point(net, 0, 0));
        }
        self.stencil(net, parameter, 0, 0).position(net)
    }

    /// The stencil at a parameter along, for derivatives up to these orders.
    pub fn stencil(&self, net: &Net, parameter: f64, across: usize, along: usize) -> Stencil {
        let spans = self.uv(self.span(net), net.bases[self.along()].span_at(parameter));
        net.stencil(spans, self.uv(self.at, parameter), self.uv(across, if net.is_curve() { 0 } else { along }))
    }
}

/// One entry of a jet: a multiple of one of the piece's own derivatives.
#[derive(Clone, Copy)]
pub(crate) struct JetEntry {
    pub index: usize,
    pub across: usize,
    pub along: usize,
    pub factor: f64,
}

/// The entries up to `order` of the jet at an edge, for travel that is `leaving` the piece or entering it.
///
/// `stall` is the first derivative across that does not vanish, normally 1. With a handle of no length the piece
/// moves off as `c^stall`, and that power serves as the parameter; its jet gives the limit from inside.
pub(crate) fn jet_entries(
    edge: Edge,
    is_curve: bool,
    leaving: bool,
    stall: usize,
    order: usize,
) -> impl Iterator<Item = JetEntry> {
    let factorial = |n: usize| (1..=n).fold(1.0, |product, i| product * i as f64);
    let inward = if edge.is_upper() && stall % 2 == 1 { -1.0 } else { 1.0 };
    let travel: f64 = if leaving { -inward } else { inward };
    let most_along = if is_curve { 0 } else { order };
    (0..=order).flat_map(move |k| {
        let scale =
            if stall == 1 { 1.0 } else { factorial(k) * factorial(stall).powi(k as i32) / factorial(k * stall) };
        let factor = if k % 2 == 1 { travel * scale } else { scale };
        (0..=most_along.min(order - k)).map(move |along| JetEntry {
            index: partial(k, along),
            across: k * stall,
            along,
            factor,
        })
    })
}
