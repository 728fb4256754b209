//! The worst figures along a link.

use super::gauge::Gauge;
use super::link::{Link, Partner};
use super::seam::{Reading, Seam, TIP, spread};
use super::section::ORDERS;
use crate::geometry::Net;
use crate::memory::{Boxed, List};

/// A place where the curvature turns over is narrowed down so many times at most.
const HALVINGS: usize = 24;
/// Between two readings a normal turns by less than this, in radians.
const QUICK_TURN: f64 = 0.2;
/// A smooth figure peaks at less than this times the reading beside the peak, as there are six readings a degree.
const SMOOTH_PEAK: f64 = 1.2;
/// A relative step peaks sharply where the curvature passes through zero, at up to this times the readings beside it.
const SHARP_PEAK: f64 = 1000.0;
/// Beside a reading below this share of the tolerance, even a sharp peak decides nothing.
const NEGLIGIBLE: f64 = 0.01 / SHARP_PEAK;
/// Curvature that varies by less than this factor over three readings comes nowhere near zero between them.
const STEADY: f64 = 1.5;
/// A parabola that foretells a reading to this share of it has found the peak to about the same share.
const FORETOLD: f64 = 1e-5;

/// The largest value of a figure, and the fraction of the seam at which it has it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Worst {
    pub value: f64,
    pub at: f64,
}

impl Worst {
    fn raise(&mut self, value: f64, at: f64) {
        // What cannot be computed is undefined, and never a pass.
        let value = if value.is_nan() { f64::INFINITY } else { value };
        if value > self.value {
            *self = Self { value, at };
        }
    }
}

/// The worst of each figure of a [`Reading`] along the judged part of a link.
#[derive(Clone, Debug, Default)]
pub(crate) struct Figures {
    pub geometric: [Worst; ORDERS],
    /// Only on a link that has conditions on the derivatives themselves.
    with_beta: Option<Boxed<[Worst; ORDERS]>>,
    /// Whether the step in each derivative is anywhere out of tolerance.
    has_step: [bool; ORDERS],
    /// The angle and the curvature step in the tips that are not judged.
    pub tips: [f64; 2],
    /// At a curve joint, whether the condition of each order holds to rounding error.
    pub exact: [bool; ORDERS],
}

impl Figures {
    pub fn of<'a>(link: &Link, net_of: impl Fn(usize) -> &'a Net, gauge: &Gauge) -> Self {
        let seam = Seam::new(link, |piece| net_of(piece), gauge);
        let with_beta = link.is_parametric(1).then(|| Boxed::new(Default::default()));
        let mut figures = Self { with_beta, ..Self::default() };
        if seam.a.net.is_curve() {
            let (reading, exact) = seam.read_joint();
            figures.take(&reading, 0.0, gauge);
            figures.exact = exact;
            return figures;
        }
        let judged = seam.judged();
        if let Partner::Samples(samples) = &link.b {
            for at in samples.iter().map(|sample| sample.fraction) {
                if (judged[0]..=judged[1]).contains(&at) {
                    figures.take(&seam.read(at), at, gauge);
                } else {
                    figures.take_tip(&seam.read(at), at, gauge);
                }
            }
            return figures;
        }
        let stretches = seam.stretches(judged);
        let count = (6 * seam.degree() + 7).div_ceil(stretches.len().min(2));
        for stretch in stretches {
            figures.scan(&seam, stretch, count, gauge);
        }
        for (end, limit) in [0.0, 1.0].into_iter().zip(judged).filter(|(end, limit)| end != limit) {
            // The end itself has no normal; close to it stands for the limit from inside.
            for at in [0.0, 0.005 * TIP, 0.1 * TIP, 0.5 * TIP].map(|inside| end + (limit - end).signum() * inside) {
                figures.take_tip(&seam.read(at), at, gauge);
            }
        }
        figures
    }

    /// Takes in the figures of another stretch, whose fractions `place` turns into this one's.
    pub fn absorb(&mut self, other: &Self, place: impl Fn(f64) -> f64) {
        let own = self.geometric.iter_mut().chain(self.with_beta.as_deref_mut().into_iter().flatten());
        let others = other.geometric.iter().chain(other.with_beta.as_deref().into_iter().flatten());
        own.zip(others).for_each(|(own, other)| own.raise(other.value, place(other.at)));
        self.has_step.iter_mut().zip(other.has_step).for_each(|(own, other)| *own |= other);
        self.tips = [0, 1].map(|k| self.tips[k].max(other.tips[k]));
    }

    /// The figure by which a link's condition of `order` is judged.
    pub fn asked(&self, link: &Link, order: usize) -> Worst {
        self.with_beta.as_deref().filter(|_| link.is_parametric(order)).unwrap_or(&self.geometric)[order]
    }

    /// Whether the link's condition of `order` holds.
    pub fn holds(&self, link: &Link, order: usize, gauge: &Gauge) -> bool {
        let within = |worst: Worst| worst.value <= gauge.tolerances[order];
        // Derivatives that vanish together agree with any β, even at a cusp.
        within(self.asked(link, order)) && (link.beta.is_none() || within(self.geometric[order]))
    }

    /// Whether the link meets its target.
    pub fn meets(&self, link: &Link, gauge: &Gauge) -> bool {
        (0..=link.order()).all(|order| self.holds(link, order, gauge))
    }

    /// The highest G order that holds, up to 3.
    pub fn g_order(&self, gauge: &Gauge) -> Option<usize> {
        (0..ORDERS).take_while(|&order| self.geometric[order].value <= gauge.tolerances[order]).last()
    }

    /// The highest C order that holds, up to 3.
    pub fn c_order(&self) -> Option<usize> {
        (0..ORDERS).take_while(|&order| !self.has_step[order]).last()
    }

    fn take(&mut self, reading: &Reading, at: f64, gauge: &Gauge) {
        for order in 0..ORDERS {
            self.take_order(order, reading, at, gauge);
        }
    }

    #[inline(always)]
    fn take_order(&mut self, order: usize, reading: &Reading, at: f64, gauge: &Gauge) {
        self.geometric[order].raise(reading.geometric[order], at);
        self.has_step[order] |=
            reading.parametric[order] > gauge.tolerances[order] || reading.parametric[order].is_nan();
        if let Some(with_beta) = &mut self.with_beta {
            with_beta[order].raise(reading.with_beta[order], at);
        }
    }

    fn take_tip(&mut self, reading: &Reading, at: f64, gauge: &Gauge) {
        self.take_order(0, reading, at, gauge);
        if at != 0.0 && at != 1.0 {
            self.tips = [1, 2].map(|order| self.tips[order - 1].max(reading.geometric[order]));
        }
    }

    /// Reads `count` points of a stretch, then climbs the peaks between them that could decide a figure.
    fn scan(&mut self, seam: &Seam, stretch: [f64; 2], count: usize, gauge: &Gauge) {
        let readings = read_closely(seam, stretch, count);
        let count = readings.len();
        readings.iter().for_each(|(at, reading)| self.take(reading, *at, gauge));
        // Where the curvature turns over, the step is relative to next to nothing, over a width that no grid finds.
        for pair in readings.windows(2).filter(|pair| pair[0].1.bend.dot(&pair[1].1.bend) < 0.0) {
            let (mut ends, falling) = ([pair[0].0, pair[1].0], pair[0].1.bend - pair[1].1.bend);
            for _ in 0..HALVINGS {
                let at = ends[0].midpoint(ends[1]);
                let reading = seam.read(at);
                self.take(&reading, at, gauge);
                if reading.bend.norm() * gauge.diagonal < 0.01 {
                    break;
                }
                ends[usize::from(reading.bend.dot(&falling) < 0.0)] = at;
            }
        }
        let climbed = if seam.link.order() == 3 || self.geometric[3].value <= gauge.tolerances[3] { 4 } else { 3 };
        let parametric = (1..climbed).filter(|&order| seam.link.is_parametric(order)).map(|order| (order, true));
        for (order, is_parametric) in (0..climbed).map(|order| (order, false)).chain(parametric) {
            let figure =
                |reading: &Reading| if is_parametric { reading.with_beta[order] } else { reading.geometric[order] };
            for index in 0..count {
                let [before, after] = [index.saturating_sub(1), (index + 1).min(count - 1)].map(|i| &readings[i]);
                let value = figure(&readings[index].1);
                let is_peak = (index == 0 || value > figure(&before.1)) && value >= figure(&after.1);
                if !is_peak || !value.is_finite() {
                    continue;
                }
                let around = &readings[index.clamp(1, count - 2) - 1..][..3];
                let hidden = match order {
                    0 | 1 => SMOOTH_PEAK,
                    2 if !is_parametric && is_steady(around) => SMOOTH_PEAK * STEADY,
                    _ => SHARP_PEAK,
                };
                let worst = if is_parametric { self.asked(seam.link, order) } else { self.geometric[order] };
                if value * hidden <= worst.value || value <= NEGLIGIBLE * gauge.tolerances[order] {
                    continue;
                }
                let mut height = |at: f64| {
                    let reading = seam.read(at);
                    self.take(&reading, at, gauge);
                    figure(&reading)
                };
                let is_found = hidden < SHARP_PEAK && {
                    // At an end the peak has only one reading beside it.
                    let (is_end, middle) = (index == 0 || index == count - 1, before.0.midpoint(after.0));
                    let middle = if is_end { (middle, height(middle)) } else { (readings[index].0, value) };
                    climb_by_parabolas(
                        [(before.0, figure(&before.1)), middle, (after.0, figure(&after.1))],
                        &mut height,
                    )
                };
                if !is_found {
                    climb([before.0, after.0], if order >= 2 { 16 } else { 9 }, height);
                }
            }
        }
    }
}

/// Whether the curvature keeps its sign and about its size over some readings.
fn is_steady(readings: &[(f64, Reading)]) -> bool {
    let scales = || readings.iter().map(|(_, reading)| reading.scale);
    scales().fold(0.0, f64::max) < STEADY * scales().fold(f64::INFINITY, f64::min)
        && readings.windows(2).all(|pair| pair[0].1.bend.dot(&pair[1].1.bend) >= 0.0)
}

/// The readings at `count` points of a stretch, and at more wherever a normal turns quickly between two of them.
fn read_closely(seam: &Seam, stretch: [f64; 2], count: usize) -> List<(f64, Reading)> {
    let closest = (stretch[1] - stretch[0]) / (64 * count) as f64;
    let (mut readings, mut ahead) = (List::<(f64, Reading)>::with_capacity(count), List::new());
    for at in spread(stretch, count) {
        readings.push((at, seam.read(at)));
        while let [.., last, next] = &readings[..] {
            let turns = |side: usize| (last.1.normals[side] - next.1.normals[side]).norm_squared() > QUICK_TURN.powi(2);
            if next.0 - last.0 > closest && (turns(0) || turns(1)) {
                let middle = last.0.midpoint(next.0);
                ahead.extend(readings.pop());
                readings.push((middle, seam.read(middle)));
            } else if let Some(next) = ahead.pop() {
                readings.push(next);
            } else {
                break;
            }
        }
    }
    readings
}

/// Looks for the maximum of `height`, which keeps its own record, among three known places and heights. Says whether
/// the peak is smooth enough to be found this way, which takes a few readings where [`climb`] takes a dozen.
fn climb_by_parabolas(mut known: [(f64, f64); 3], mut height: impl FnMut(f64) -> f64) -> bool {
    let mut was_foretold = false;
    for _ in 0..5 {
        let [(left, low), (middle, mid), (right, high)] = known;
        let slope = (mid - low) / (middle - left);
        let bend = ((high - mid) / (right - middle) - slope) / (right - left);
        let parabola = |at: f64| low + (at - left) * (slope + bend * (at - middle));
        let end = if high > low { right } else { left };
        let top = if bend < 0.0 { (left.midpoint(middle) - slope / (2.0 * bend)).clamp(left, right) } else { end };
        if !top.is_finite() || !bend.is_finite() {
            return false;
        }
        if was_foretold {
            if left < top && top < right {
                height(top);
            }
            return true;
        }
        // A reading too close to a known one would say nothing new.
        let [from, to] = if top < middle { [left, middle] } else { [middle, right] };
        let at = top.clamp(from + 0.1 * (to - from), to - 0.1 * (to - from));
        let probe = (at, height(at));
        was_foretold = (probe.1 - parabola(at)).abs() <= FORETOLD * probe.1;
        let all =
            if at < middle { [known[0], probe, known[1], known[2]] } else { [known[0], known[1], probe, known[2]] };
        let first = usize::from(all[2].1.max(all[3].1) > all[0].1.max(all[1].1));
        known = [all[first], all[first + 1], all[first + 2]];
    }
    false
}

/// A golden-section search for the maximum of `height`, which keeps its own record.
fn climb([mut outer, mut other]: [f64; 2], steps: usize, mut height: impl FnMut(f64) -> f64) {
    const GOLDEN: f64 = 0.618_033_988_749_895;
    let mut best = outer + (other - outer) * GOLDEN;
    let mut best_height = height(best);
    for _ in 0..steps {
        let probe = outer + (best - outer) * GOLDEN;
        let probe_height = height(probe);
        if probe_height > best_height {
            (other, best, best_height) = (best, probe, probe_height);
        } else {
            (outer, other) = (other, probe);
        }
    }
}
