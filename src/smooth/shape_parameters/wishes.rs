//! What a fit of shape parameters is to achieve, as residuals without units.

use crate::continuity::{Edge, Gauge, ORDERS, Partner, Ribbon, Seam, Target, spread};
use crate::geometry::{Net, Vec3};
use crate::memory::{List, list};
use crate::smooth::goal::{Demand, Goal};
use crate::smooth::survey::Task;

/// A seam aims this far inside a tolerance, which leaves room for what lies between its points.
const AIM: f64 = 0.5;

pub(super) enum Wish<'a> {
    /// At each fraction of the goal's link, the figure of each order stays within its allowance.
    Join { goal: &'a Goal, fractions: List<f64>, allowances: [f64; ORDERS] },
    /// So many of an edge's derivatives across, counting its position, stay as they are in `input`.
    Hold { edge: Edge, input: &'a Net, orders: usize },
}

impl<'a> Wish<'a> {
    pub fn join(goal: &'a Goal, task: &Task) -> Self {
        let seam = Seam::new(&goal.link, |piece| task.nets[piece], &task.gauge);
        let start = |order: usize| goal.start.asked(&goal.link, order);
        let mut fractions = match &goal.link.b {
            _ if task.has_curves() => list![0.0],
            Partner::Samples(samples) => samples.iter().map(|sample| sample.fraction).collect(),
            _ => seam.stretches(seam.judged()).into_iter().flat_map(|run| spread(run, 4 * seam.degree())).collect(),
        };
        fractions.extend((0..=goal.order()).filter(|_| !task.has_curves()).map(|order| start(order).at));
        let allowance = |order: usize| match goal.demands[order] {
            Demand::Meet if goal.exact => 0.0,
            Demand::Meet if start(order).value > task.gauge.tolerances[order] => AIM * task.gauge.tolerances[order],
            Demand::Meet | Demand::NoWorse => start(order).value.max(AIM * task.gauge.tolerances[order]),
            Demand::Nothing => f64::INFINITY,
        };
        Self::Join { goal, fractions, allowances: std::array::from_fn(allowance) }
    }

    /// The options' holds on a piece. Ends and handles need none, since no control point moves.
    pub fn holds(piece: usize, task: &Task<'a>, joined: &[[bool; 4]]) -> List<Self> {
        let (input, options) = (task.nets[piece], task.options);
        let hold = |edge: Edge| {
            let is_held = if joined[piece][edge.side] { options.hold.seams } else { options.hold.border };
            let orders = match options.keep_far_ends.filter(|_| edge.is_far_end(joined)) {
                Some(Target::C(order)) => order + 1,
                kept => usize::from(is_held || kept.is_some()),
            };
            (orders > 0).then_some(Self::Hold { edge, input, orders })
        };
        (0..2 * input.axes()).filter_map(|side| hold(Edge::whole(piece, input, side))).collect()
    }

    pub fn pieces(&self) -> List<usize> {
        match self {
            Self::Join { goal, .. } => goal.link.pieces().collect(),
            Self::Hold { edge, .. } => list![edge.piece],
        }
    }

    /// The residuals on these nets; always as many.
    pub fn residuals<'n>(&self, net_of: impl Fn(usize) -> &'n Net, gauge: &Gauge) -> List<f64> {
        let mut vectors: List<Vec3> = List::new();
        match self {
            Self::Join { goal, fractions, allowances } => {
                let seam = Seam::new(&goal.link, |piece| net_of(piece), gauge);
                for steps in fractions.iter().map(|&fraction| seam.steps(fraction)) {
                    for order in (0..ORDERS).filter(|&order| allowances[order].is_finite()) {
                        let (size, unit) = (steps[order].norm(), if order == 0 { gauge.diagonal } else { 1.0 });
                        let beyond = if size > allowances[order] { 1.0 - allowances[order] / size } else { 0.0 };
                        vectors.push(steps[order] * (beyond / unit));
                    }
                }
            }
            Self::Hold { edge, input, orders } => {
                let ribbons = [*input, net_of(edge.piece)].map(|net| Ribbon::new(net, *edge, gauge.centre));
                for fraction in spread([0.0, 1.0], 2 + 2 * input.bases[edge.along()].lowered_degree()) {
                    let [was, is] = ribbons.each_ref().map(|ribbon| ribbon.crossing(edge.parameter(fraction), true));
                    vectors.extend((0..*orders).map(|k| (is.derivatives[k] - was.derivatives[k]) / gauge.diagonal));
                }
            }
        }
        vectors.iter().flatten().copied().collect()
    }
}
