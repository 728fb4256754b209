//! The side of a piece that a blend leaves, read as a Taylor series that runs out into the gap.

use super::BlendEnd;
use crate::continuity::{Edge, Gauge, ORDERS, Ribbon, Section, Side, Target};
use crate::error::{Result, ensure};
use crate::geometry::{Net, Vec3, Vec4};
use crate::memory::List;

/// A bulge and its inverse stay below this.
const LARGEST_BULGE: f64 = 1000.0;
/// An edge whose ends are this close, relative to the piece, is closed.
const CLOSED: f64 = 1e-6;

/// Taylor coefficients with their weights, relative to a rim's origin.
pub(super) type Series = [Vec4; ORDERS];

/// A curve's end or a surface's edge. A place on it is a fraction of the blend's v.
pub(super) struct Rim<'a> {
    /// The argument that messages name.
    pub name: &'static str,
    pub order: usize,
    pub bulge: f64,
    /// The point at which the edge starts.
    pub origin: Vec3,
    pub is_collapsed: bool,
    pub is_closed: bool,
    /// Whether the edge runs against the blend's v.
    pub reversed: bool,
    /// The share of a closed edge that lies before the blend's own seam.
    pub shift: f64,
    ribbon: Ribbon<'a>,
    /// The weights at the two ends of the edge.
    end_weights: [f64; 2],
}

impl<'a> Rim<'a> {
    pub fn new(name: &'static str, net: &'a Net, end: BlendEnd) -> Result<Self> {
        let BlendEnd { side, target, bulge } = end;
        ensure!(side < 2 * net.axes(), "{name}.side = {side} is outside [0, {}]", 2 * net.axes() - 1);
        ensure!(matches!(target, Target::G(0..=3)), "{name}.target = {target} but a blend takes G0 to G3");
        ensure!(bulge.is_finite(), "{name}.bulge = {bulge} is not finite");
        ensure!(
            (1.0 / LARGEST_BULGE..=LARGEST_BULGE).contains(&bulge),
            "{name}.bulge = {bulge:?} is outside [{}, {LARGEST_BULGE}]",
            1.0 / LARGEST_BULGE
        );
        let (edge, gauge) = (Edge::whole(0, net, side), Gauge::for_finding(&[net], None)?);
        let origin = edge.point(net, edge.range[0]);
        let ribbon = Ribbon::new(net, edge, origin);
        let mut rim = Self {
            name,
            order: target.order(),
            bulge,
            origin,
            is_collapsed: !net.is_curve() && Side::new(0, net, side, &gauge).is_collapsed(&gauge),
            is_closed: false,
            reversed: false,
            shift: 0.0,
            end_weights: edge.range.map(|parameter| ribbon.inward_term(parameter, 0).w),
            ribbon,
        };
        let fractions = fractions(rim.span_count(), net.is_curve());
        rim.check_target(&fractions)?;
        rim.is_closed = !net.is_curve() && !rim.is_collapsed && rim.ends_agree(CLOSED * gauge.diagonal);
        Ok(rim)
    }

    pub fn net(&self) -> &'a Net {
        self.ribbon.net
    }

    /// The degree along the edge.
    pub fn degree(&self) -> usize {
        self.net().bases[self.ribbon.edge.along()].lowered_degree()
    }

    pub fn span_count(&self) -> usize {
        self.net().bases[self.ribbon.edge.along()].span_count()
    }

    /// The shares of the edge's own domain at which its spans start, each with the derivatives that are continuous
    /// there. At the first, where a closed edge meets itself, none need be.
    pub fn own_breaks(&self) -> impl Iterator<Item = (f64, usize)> + '_ {
        let basis = &self.net().bases[self.ribbon.edge.along()];
        let inner = |span: usize| (self.ribbon.edge.fraction(basis.breaks()[span]), basis.smoothness_before(span));
        std::iter::once((0.0, 0)).chain((1..basis.span_count()).map(inner))
    }

    /// The same, as fractions of the blend's v.
    pub fn breaks(&self) -> impl Iterator<Item = (f64, usize)> + '_ {
        self.own_breaks().map(|(share, smoothness)| {
            let fraction = (share - self.shift).rem_euclid(1.0);
            (if self.reversed { 1.0 - fraction } else { fraction }, smoothness)
        })
    }

    /// The series at a fraction. Its weight is 1 where the edge starts, and continuous all round a closed one.
    pub fn series(&self, fraction: f64) -> Series {
        let (parameter, has_wrapped) = self.parameter(fraction);
        let [first, last] = self.end_weights;
        let scale = if has_wrapped { last / first / first } else { 1.0 / first };
        // With a handle of no length the piece moves off as a power of its parameter, which then serves as one.
        let stall = self.ribbon.stall.unwrap_or(1);
        std::array::from_fn(|k| self.ribbon.inward_term(parameter, k * stall) * if k % 2 == 1 { -scale } else { scale })
    }

    /// The series with its weights divided out.
    pub fn terms(&self, fraction: f64) -> [Vec3; ORDERS] {
        let (series, mut terms) = (self.series(fraction), [Vec3::zeros(); ORDERS]);
        for k in 0..ORDERS {
            let known: Vec3 = (0..k).map(|j| terms[j] * series[k - j].w).sum();
            terms[k] = (series[k].xyz() - known) / series[0].w;
        }
        terms
    }

    /// What travel sees as it leaves the piece.
    pub fn section(&self, fraction: f64) -> Section {
        self.ribbon.crossing(self.parameter(fraction).0, true).section
    }

    /// The edge's own parameter, and whether it lies past the place where a closed edge starts again.
    fn parameter(&self, fraction: f64) -> (f64, bool) {
        let share = self.shift + if self.reversed { 1.0 - fraction } else { fraction };
        (self.ribbon.edge.parameter(if share > 1.0 { share - 1.0 } else { share }), share > 1.0)
    }

    fn check_target(&self, fractions: &[f64]) -> Result<()> {
        let defined = judged(fractions).map(|fraction| self.section(fraction).defined).min().unwrap_or(ORDERS);
        let (highest, fault) = match defined {
            _ if self.is_collapsed => (0, "is collapsed to a point"),
            0 | 1 => (0, "has no tangent across it"),
            2 => (1, "has a handle of no length, and no finite curvature"),
            3 => (2, "has a handle of no length, and no rate of curvature"),
            _ => return Ok(()),
        };
        let (name, order) = (self.name, self.order);
        ensure!(order <= highest, "{name}.target = G{order} but that side {fault}, so it takes G{highest} at most");
        Ok(())
    }

    /// Whether all that the blend takes from the piece is the same at both ends of the edge.
    fn ends_agree(&self, distance: f64) -> bool {
        let [start, end] = [0.0, 1.0].map(|fraction| self.series(fraction));
        (0..=self.order).all(|k| {
            let step = start[k] / start[0].w - end[k] / end[0].w;
            step.xyz().norm() <= distance && step.w.abs() <= CLOSED
        })
    }
}

/// Evenly spaced fractions, enough for an edge of so many spans. They avoid its ends, where it may have no normal.
pub(super) fn fractions(spans: usize, is_curve: bool) -> List<f64> {
    let count = if is_curve { 1 } else { (4 * spans).max(64) };
    (0..count).map(|index| (index as f64 + 0.5) / count as f64).collect()
}

/// Those fractions at which a joint is judged: like a seam, not in the last 2 %.
pub(super) fn judged(fractions: &[f64]) -> impl Iterator<Item = f64> + '_ {
    fractions.iter().copied().filter(|fraction| (0.02..=0.98).contains(fraction))
}
