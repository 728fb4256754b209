//! The two sides of a link, read together.

use super::edge::Edge;
use super::gauge::{Gauge, angle_between};
use super::link::{Link, Partner};
use super::ribbon::{Crossing, Ribbon};
use super::section::ORDERS;
use super::trace::{Trace, descend};
use crate::geometry::{Net, Vec3};
use crate::memory::List;

/// On a seam that ends in a point without a normal, this much of it is not judged.
pub(crate) const TIP: f64 = 0.02;
/// A sample is looked for within this fraction of the seam from where it was placed.
const SLIDE: f64 = 0.1;

/// The figures at one point of a link, for each order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reading {
    /// Gap, angle, and the relative steps in curvature and in its rate.
    pub geometric: [f64; ORDERS],
    /// Gap, and the relative steps in the derivatives.
    pub parametric: [f64; ORDERS],
    /// The same for the link's own β.
    pub with_beta: [f64; ORDERS],
    /// The sum of the two curvature vectors.
    pub bend: Vec3,
    /// What the step in curvature is relative to.
    pub scale: f64,
    /// The unit normals of two surfaces.
    pub normals: [Vec3; 2],
}

/// A link on given nets. A curve joint is a seam of one point.
pub(crate) struct Seam<'a> {
    pub link: &'a Link,
    pub a: Ribbon<'a>,
    pub b: Option<Ribbon<'a>>,
    b_trace: Option<Trace>,
    gauge: &'a Gauge,
}

impl<'a> Seam<'a> {
    pub fn new(link: &'a Link, net_of: impl Fn(usize) -> &'a Net, gauge: &'a Gauge) -> Self {
        Self::between(link, net_of(link.a.piece), link.b_edge().map(|edge| net_of(edge.piece)), gauge)
    }

    /// The link with these nets on its two sides.
    pub fn between(link: &'a Link, a_net: &'a Net, b_net: Option<&'a Net>, gauge: &'a Gauge) -> Self {
        let (mut a, mut b) = (link.a, link.b_edge().zip(b_net));
        let by_closest = matches!(link.b, Partner::Edge { in_step: false, .. });
        if let Some((b, b_net)) = b.as_mut().filter(|_| by_closest) {
            (a, *b) = (refitted(a, a_net, *b, b_net, gauge), refitted(*b, b_net, a, a_net, gauge));
        }
        let b = b.map(|(edge, net)| Ribbon::new(net, edge, gauge.centre));
        let b_trace = b.as_ref().filter(|_| by_closest).map(Trace::new);
        Self { link, a: Ribbon::new(a_net, a, gauge.centre), b, b_trace, gauge }
    }

    pub fn ribbons(&self) -> impl Iterator<Item = &Ribbon<'a>> {
        std::iter::once(&self.a).chain(&self.b)
    }

    /// The parameter along `b` that meets a fraction of `a`'s range.
    pub fn b_parameter(&self, b: &Ribbon, fraction: f64) -> f64 {
        let Some(trace) = &self.b_trace else { return b.edge.parameter(fraction) };
        let point = self.a.position(self.a.edge.parameter(fraction));
        if fraction == 0.0 || fraction == 1.0 {
            // A closed edge is as close at its other end, so keep to this one.
            let (end, inside) = (b.edge.parameter(fraction), b.edge.parameter(0.25 + fraction / 2.0));
            return descend(b, point, end, [end.min(inside), end.max(inside)]).0;
        }
        trace.closest(b, point).0
    }

    /// The fractions between which the seam is judged: all of it, less the tips that have no normal.
    pub fn judged(&self) -> [f64; 2] {
        let has_normal = |end: f64| self.ribbons().all(|ribbon| has_normal(ribbon, end, self.gauge));
        [if has_normal(0.0) { 0.0 } else { TIP }, if has_normal(1.0) { 1.0 } else { 1.0 - TIP }]
    }

    /// The stretches of `range` over which both sides are one polynomial piece. They stop just short of a knot, so
    /// that each is read on its own side of it.
    pub fn stretches(&self, range: [f64; 2]) -> List<[f64; 2]> {
        const MARGIN: f64 = 1e-9;
        let breaks = |ribbon: &Ribbon<'a>| {
            let (edge, breaks) = (ribbon.edge, ribbon.net.bases[ribbon.edge.along()].breaks());
            breaks.iter().copied().filter(move |&knot| (MARGIN..1.0 - MARGIN).contains(&edge.fraction(knot)))
        };
        let mut cuts: List<f64> = breaks(&self.a).map(|knot| self.a.edge.fraction(knot)).collect();
        if let Some(b) = &self.b {
            let a_trace = self.b_trace.as_ref().filter(|_| breaks(b).next().is_some()).map(|_| Trace::new(&self.a));
            cuts.extend(breaks(b).map(|knot| match &a_trace {
                Some(trace) => self.a.edge.fraction(trace.closest(&self.a, b.position(knot)).0),
                None => b.edge.fraction(knot),
            }));
        }
        cuts.retain(|&cut| range[0] < cut && cut < range[1]);
        cuts.sort_by(f64::total_cmp);
        let starts = std::iter::once(range[0]).chain(cuts.iter().map(|cut| cut + MARGIN));
        let ends = cuts.iter().map(|cut| cut - MARGIN).chain([range[1]]);
        starts.zip(ends).filter(|(start, end)| start < end).map(|(start, end)| [start, end]).collect()
    }

    /// How many points resolve a polynomial along the seam. A family that lowers to a high degree has no more
    /// freedom for it, and a weight function adds some.
    pub fn degree(&self) -> usize {
        let degree = |ribbon: &Ribbon| {
            let basis = &ribbon.net.bases[ribbon.edge.along()];
            basis.lowered_degree().min(2 * basis.degree() + 2) + usize::from(ribbon.net.weights.is_some())
        };
        self.ribbons().map(degree).max().unwrap_or(1)
    }

    /// The figures at a fraction of the seam. Beside samples, at the first sample from there on.
    pub fn read(&self, fraction: f64) -> Reading {
        let [a, b] = self.crossings(fraction);
        self.reading(&a, &b)
    }

    /// For each order, the figure that the link is judged by, as a vector that points from `b`'s side to `a`'s.
    pub fn steps(&self, fraction: f64) -> [Vec3; ORDERS] {
        let [a, b] = self.crossings(fraction);
        let (reading, wanted) = (self.reading(&a, &b), self.link.wanted_derivatives(&a.derivatives));
        std::array::from_fn(|order| {
            let (step, figure) = match self.link.is_parametric(order) {
                true => (wanted[order] - b.derivatives[order], reading.with_beta[order]),
                false => (a.section.terms[order] - b.section.terms[order], reading.geometric[order]),
            };
            step.try_normalize(0.0).unwrap_or_default() * figure
        })
    }

    /// The position, direction and curvature vector of each side.
    pub fn terms(&self, fraction: f64) -> [[Vec3; ORDERS]; 2] {
        self.crossings(fraction).map(|crossing| crossing.section.terms)
    }

    /// What travel leaves and what it enters. Only a piece has derivatives.
    fn crossings(&self, fraction: f64) -> [Crossing; 2] {
        let mut a = self.a.crossing(self.a.edge.parameter(fraction), true);
        let section = match (&self.link.b, &self.b) {
            (_, Some(b)) => return [a, b.crossing(self.b_parameter(b, fraction), false)],
            (Partner::Mirror(plane), _) => plane.facing(&a.section),
            (Partner::Samples(samples), _) => {
                let index = samples.partition_point(|sample| sample.fraction < fraction);
                let sample = &samples[index.min(samples.len() - 1)];
                if !self.a.net.is_curve() {
                    // The edge may have slid along the neighbour since the sample was placed.
                    let (edge, position) = (self.a.edge, sample.section.terms[0]);
                    let near = [-SLIDE, SLIDE].map(|slide| edge.parameter(fraction + slide));
                    a = self.a.crossing(descend(&self.a, position, edge.parameter(fraction), near).0, true);
                }
                sample.facing(&a.section)
            }
            (Partner::Edge { .. }, None) => unreachable!("an edge has a ribbon"),
        };
        [a, Crossing { section, derivatives: Default::default() }]
    }

    fn reading(&self, a: &Crossing, b: &Crossing) -> Reading {
        let mut geometric = self.gauge.geometric_figures(&a.section, &b.section);
        if matches!(self.link.b, Partner::Samples(_)) {
            // A sample's normal may also lean along the seam.
            geometric[1] = geometric[1].hypot(angle_between(a.section.along, b.section.along));
        }
        let mut parametric = match self.b {
            Some(_) => self.gauge.parametric_figures(&a.derivatives, &b.derivatives),
            None => [geometric[0], f64::INFINITY, f64::INFINITY, f64::INFINITY],
        };
        if self.b.is_some() && self.ribbons().all(|ribbon| ribbon.stall != Some(1)) {
            // Derivatives that vanish together agree even at a corner, so the directions decide.
            parametric[1] = geometric[1];
        }
        let with_beta = match self.link.beta {
            Some(_) => self.gauge.parametric_figures(&self.link.wanted_derivatives(&a.derivatives), &b.derivatives),
            None => parametric,
        };
        let (a, b) = (&a.section, &b.section);
        let normals = if self.a.net.is_curve() { Default::default() } else { [a.normal(), b.normal()] };
        let (bend, scale) = (a.terms[2] + b.terms[2], self.gauge.step_scale(2, a, b));
        Reading { geometric, parametric, with_beta, bend, scale, normals }
    }

    /// The figures of a curve joint, and whether the condition of each order holds as well as rounding allows.
    pub fn read_joint(&self) -> (Reading, [bool; ORDERS]) {
        let [a, b] = self.crossings(0.0);
        let a_noise = self.a.section_noise(&a);
        let b_noise = self.b.as_ref().map_or(a_noise, |ribbon| ribbon.section_noise(&b));
        let exact = std::array::from_fn(|order| match self.b.as_ref().filter(|_| self.link.is_parametric(order)) {
            Some(ribbon) => {
                let shares = self.link.parametric_shares(order).into_iter().enumerate();
                let noise = ribbon.noise(order) + shares.map(|(k, share)| share.abs() * self.a.noise(k)).sum::<f64>();
                (self.link.wanted_derivatives(&a.derivatives)[order] - b.derivatives[order]).norm() <= noise
            }
            None => (a.section.terms[order] - b.section.terms[order]).norm() <= a_noise[order] + b_noise[order],
        });
        (self.reading(&a, &b), exact)
    }
}

/// An edge whose range ends where the other's corners lie now: at a T-junction the corner may have slid.
fn refitted(mut edge: Edge, net: &Net, other: Edge, other_net: &Net, gauge: &Gauge) -> Edge {
    let [low, high] = net.bases[edge.along()].domain();
    let reach = (edge.range[1] - edge.range[0]).abs() / 4.0;
    for end in 0..2 {
        if edge.corner(net, end).is_none() && other.corner(other_net, end).is_some() {
            let (guess, at_corner) = (edge.range[end], Edge { range: [other.range[end]; 2], ..other });
            let corner = Ribbon::with_depth(other_net, at_corner, gauge.centre, 0).position(other.range[end]);
            let range = [(guess - reach).max(low), (guess + reach).min(high)];
            edge.range[end] =
                descend(&Ribbon::with_depth(net, Edge { range, ..edge }, gauge.centre, 0), corner, guess, range).0;
        }
    }
    edge
}

/// Whether a surface has a normal at an end of a ribbon: neither direction shrinks to nothing there, compared with
/// the rest of the edge or with the distance at which points count as one.
fn has_normal(ribbon: &Ribbon, end: f64, gauge: &Gauge) -> bool {
    let extents = |fraction: f64| {
        let crossing = ribbon.crossing(ribbon.edge.parameter(fraction), false);
        let length = |axis: usize| ribbon.net.bases[axis].domain()[1] - ribbon.net.bases[axis].domain()[0];
        let across = crossing.derivatives[1].dot(&crossing.section.terms[1]) * length(ribbon.edge.across());
        let across = if ribbon.stall == Some(1) { across } else { crossing.section.terms[1].norm() * gauge.diagonal };
        [across, crossing.section.along.norm() * length(ribbon.edge.along())]
    };
    let (there, inside) = (extents(end), extents(0.5));
    (0..2).all(|k| there[k] > (1e-6 * inside[k]).max(gauge.join_distance.min(1e-2 * inside[k])))
}

/// `count` fractions over a stretch, ends included, and denser towards them.
pub(crate) fn spread([start, end]: [f64; 2], count: usize) -> impl Iterator<Item = f64> {
    (0..count).map(move |index| {
        let share = (1.0 - (std::f64::consts::PI * index as f64 / (count - 1) as f64).cos()) / 2.0;
        start * (1.0 - share) + end * share
    })
}
