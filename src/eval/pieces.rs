//! The table of Bézier pieces that the kernels read.

use std::ops::Deref;

use fearless_simd::Level;

use super::lanes::Lanes;
use crate::error::Error;
use crate::limits::DOMAIN_SLACK;
use crate::memory::List;

/// A point times its weight, and the weight.
pub(super) type Homogeneous = [f64; 4];

/// The spans along one parameter.
#[derive(Clone, Debug)]
pub(crate) struct Axis {
    pub(super) degree: usize,
    pub(super) domain: [f64; 2],
    /// The nearest parameters that are outside the domain and its slack.
    pub(super) refused: [f64; 2],
    /// The breaks between spans.
    inner: List<f64>,
}

impl Axis {
    /// Pieces of `degree` between rising `breaks`, which include both ends.
    pub fn new(degree: usize, breaks: &[f64]) -> Self {
        let (start, end) = (breaks[0], breaks[breaks.len() - 1]);
        let slack = DOMAIN_SLACK * start.abs().max(end.abs());
        let inner = List::from(&breaks[1..breaks.len() - 1]);
        Self { degree, domain: [start, end], refused: [(start - slack).next_down(), (end + slack).next_up()], inner }
    }

    /// One piece over [0, 1].
    #[inline(always)]
    pub(super) const fn unit(degree: usize) -> Self {
        let refused = [(-DOMAIN_SLACK).next_down(), (1.0 + DOMAIN_SLACK).next_up()];
        Self { degree, domain: [0.0, 1.0], refused, inner: List::new() }
    }

    fn span_count(&self) -> usize {
        self.inner.len() + 1
    }

    /// The span that holds `t`; at a break, the later one.
    #[inline(always)]
    pub(super) fn span_at(&self, t: f64) -> usize {
        self.inner.partition_point(|&start| start <= t)
    }

    #[inline(always)]
    pub(super) fn holds(&self, span: usize, t: f64) -> bool {
        let (start, end) = (self.inner.get(span.wrapping_sub(1)), self.inner.get(span));
        start.is_none_or(|&start| start <= t) & end.is_none_or(|&end| t < end)
    }

    /// The ends of a span. What lies strictly between them is in it, and at no end of the domain.
    #[inline(always)]
    pub(super) fn inside(&self, span: usize) -> [f64; 2] {
        let (start, end) = (self.inner.get(span.wrapping_sub(1)), self.inner.get(span));
        [*start.unwrap_or(&self.domain[0]), *end.unwrap_or(&self.domain[1])]
    }

    #[inline(always)]
    pub(super) fn is_end(&self, t: f64) -> bool {
        t <= self.domain[0] || self.domain[1] <= t
    }

    #[inline(always)]
    pub(super) fn accepts(&self, t: f64) -> bool {
        (self.refused[0] < t) & (t < self.refused[1])
    }

    pub(super) fn refusal(&self, name: std::fmt::Arguments, t: f64) -> Error {
        let [start, end] = self.domain;
        Error::InvalidArgument(format!("{name} = {t:?} is outside the domain [{start:?}, {end:?}]"))
    }
}

/// Where a piece lies.
pub(crate) struct Frame {
    /// A point nearby. Sums are taken from it, so a shape far from the origin loses no digits.
    pub origin: [f64; 3],
    /// How far the piece reaches from `origin`, roughly.
    pub extent: f64,
    /// The parameter ranges over which the piece is in Bernstein form. Each holds its span.
    pub ranges: [[f64; 2]; 2],
}

impl Frame {
    fn header(&self) -> [[f64; 4]; HEADER] {
        let [x, y, z] = self.origin;
        // Rounded so that the end of a range is scaled to no less than 1.
        let [scale_u, scale_v] = self.ranges.map(|[start, end]| {
            let scale = (end - start).recip();
            if (end - start) * scale < 1.0 { scale.next_up() } else { scale }
        });
        [[x, y, z, self.extent], [self.ranges[0][0], self.ranges[1][0], scale_u, scale_v]]
    }
}

/// A curve or a surface as Bézier pieces.
#[derive(Clone, Debug)]
pub(crate) struct Pieces<'a> {
    pub(super) axes: [Axis; 2],
    pub(super) dim: usize,
    pub(super) rational: bool,
    pub(super) level: Level,
    /// Whether [`Self::only_piece`] has one.
    is_simple: bool,
    /// For each piece, v running fastest, `HEADER` rows and then its points; last, a row for each corner.
    /// One allocation, since a call may make a million curves.
    table: Table<'a>,
}

#[derive(Clone, Debug)]
enum Table<'a> {
    Own(List<[f64; 4]>),
    Lent(&'a [[f64; 4]]),
}

impl Deref for Table<'_> {
    type Target = [[f64; 4]];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        match self {
            Self::Own(rows) => rows,
            Self::Lent(rows) => rows,
        }
    }
}

const HEADER: usize = 2;
/// Up to this degree, and with no number below this size, the sums for a point stay clear of denormal numbers.
const SIMPLE_DEGREE: usize = 9;
const SIMPLE_MAGNITUDE: f64 = 1e-50;

/// The table of a polynomial Bézier cubic, from its points `[4][DIM]`.
#[inline(always)]
pub(super) fn cubic_table<const DIM: usize>(coordinates: &[f64]) -> [[f64; 4]; 8] {
    let (first, last) = (cubic_point::<DIM>(coordinates, 0), cubic_point::<DIM>(coordinates, 3));
    let [x, y, z, _] = first;
    let mut table = [first, [0.0, 0.0, 1.0, 1.0], [0.0, 0.0, 0.0, 1.0], first, first, first, last, first];
    let mut reach = [0.0; 4];
    for k in 1..4 {
        let (point, origin) = (cubic_point::<DIM>(coordinates, k), [x, y, z, 0.0]);
        for c in 0..4 {
            table[HEADER + k][c] = point[c] - origin[c];
            reach[c] = larger(table[HEADER + k][c].abs(), reach[c]);
        }
    }
    table[0][3] = larger(larger(reach[0], reach[1]), reach[2]);
    table
}

#[inline(always)]
fn cubic_point<const DIM: usize>(coordinates: &[f64], k: usize) -> Homogeneous {
    let point = &coordinates[..4 * DIM][k * DIM..];
    [point[0], point[1], if DIM == 3 { point[2] } else { 0.0 }, 1.0]
}

/// `max` without its care for what is not a number, which takes several instructions.
#[inline(always)]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// One piece of the table, with its [`Frame`].
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    pub origin: [f64; 3],
    pub extent: f64,
    pub start: [f64; 2],
    pub scale: [f64; 2],
    /// The Bézier points `[u][v]`, relative to `origin`.
    pub points: &'a [Homogeneous],
}

impl<'a> Piece<'a> {
    #[inline(always)]
    fn of(rows: &'a [[f64; 4]]) -> Self {
        let ([x, y, z, extent], [start_u, start_v, scale_u, scale_v]) = (rows[0], rows[1]);
        Self {
            origin: [x, y, z],
            extent,
            start: [start_u, start_v],
            scale: [scale_u, scale_v],
            points: &rows[HEADER..],
        }
    }

    /// A point, from its offset to `origin`.
    #[inline(always)]
    pub fn placed<L: Lanes>(&self, lanes: L, [x, y, z]: [L::V; 3]) -> [L::V; 3] {
        [x + lanes.splat(self.origin[0]), y + lanes.splat(self.origin[1]), z + lanes.splat(self.origin[2])]
    }

    /// A parameter as the piece counts it, from 0 to 1.
    #[inline(always)]
    pub fn local<L: Lanes>(&self, lanes: L, axis: usize, t: L::V) -> L::V {
        lanes.clamp_to_unit((t - lanes.splat(self.start[axis])) * lanes.splat(self.scale[axis]))
    }
}

impl<'a> Pieces<'a> {
    /// `lower` gives, for a pair of spans, a frame and the Bézier points in it. `corner` gives the
    /// exact point at the start (0) or end (1) of each axis.
    pub fn new<Points: IntoIterator<Item = Homogeneous>>(
        axes: [Axis; 2],
        dim: usize,
        rational: bool,
        lower: impl Fn([usize; 2]) -> (Frame, Points),
        corner: impl Fn([usize; 2]) -> [f64; 3],
    ) -> Self {
        let [u, v] = &axes;
        let corners = if v.degree == 0 { 2 } else { 4 };
        let rows = (u.span_count() * v.span_count()).saturating_mul(HEADER + (u.degree + 1) * (v.degree + 1));
        let mut table = List::with_capacity(rows.saturating_add(corners));
        let mut is_simple = v.degree == 0 && u.degree <= SIMPLE_DEGREE;
        for spans in (0..u.span_count()).flat_map(|i| (0..v.span_count()).map(move |j| [i, j])) {
            let (frame, points) = lower(spans);
            is_simple &= frame.ranges[0] == u.domain && u.span_count() == 1;
            table.extend(frame.header());
            table.extend(points);
        }
        table.extend((0..corners).rev().map(|index| corner([index % 2, index / 2])).map(|[x, y, z]| [x, y, z, 1.0]));
        is_simple = is_simple && table.as_flattened().iter().all(|x| *x == 0.0 || x.abs() > SIMPLE_MAGNITUDE);
        Self { axes, dim, rational, level: Level::new(), is_simple, table: Table::Own(table) }
    }

    /// A polynomial Bézier cubic, from its [`cubic_table`].
    #[inline(always)]
    pub(super) fn of_cubic(table: &'a [[f64; 4]; 8], dim: usize, level: Level) -> Self {
        let axes = const { [Axis::unit(3), Axis::unit(0)] };
        Self { axes, dim, rational: false, level, is_simple: true, table: Table::Lent(table) }
    }

    #[inline(always)]
    pub(super) fn degrees(&self) -> [usize; 2] {
        [self.axes[0].degree, self.axes[1].degree]
    }

    /// The piece over a pair of spans. The caller repeats the degrees, which it may know at compile time.
    #[inline(always)]
    pub(super) fn piece(&self, spans: [usize; 2], degrees: [usize; 2]) -> Piece<'_> {
        let index = if degrees[1] == 0 { spans[0] } else { spans[0] * self.axes[1].span_count() + spans[1] };
        let length = HEADER + (degrees[0] + 1) * (degrees[1] + 1);
        Piece::of(&self.table[index * length..][..length])
    }

    /// The piece of a curve that has only one, of modest degree and size. This takes no floating-point arithmetic.
    #[inline(always)]
    pub(super) fn only_piece(&self) -> Option<Piece<'_>> {
        // Such a table ends with two corners.
        let [_, _, _, .., _, _] = self.table[..] else { return None };
        self.is_simple.then(|| Piece::of(&self.table[..self.table.len() - 2]))
    }

    /// The point at parameters that each lie at an end. Adding `origin` to a sum would not give its every bit.
    #[cold]
    pub(super) fn corner(&self, parameters: &[f64]) -> &[f64] {
        let ends = parameters.iter().zip(&self.axes).map(|(&t, axis)| usize::from(t >= axis.domain[1]));
        let index: usize = ends.enumerate().map(|(axis, end)| end << axis).sum();
        &self.table[self.table.len() - 1 - index][..self.dim]
    }
}
