//! Arc length and its inverse.
//!
//! Each span is halved into panels until Clenshaw-Curtis quadrature of the speed is good enough on each. That rule
//! reads both ends of a panel, so no cusp can hide beside one, and the last Chebyshev coefficients give its error.

use std::f64::consts::PI;

use super::span::between;
use crate::error::{Result, ensure};
use crate::geometry::Curve;
use crate::limits::{check_numbers, check_tolerance};
use crate::memory::List;
use crate::newton::rising_root;

const NODES: usize = 32;
/// The estimate of the error is sound at a cusp only once its panel is short. This share of a span's size sees to that.
const COARSEST: f64 = 1e-7;

impl Curve {
    /// The length from the start of the curve to each of the parameters `t`, within `tolerance`. With a tolerance
    /// of 0 it is as exact as rounding allows.
    pub fn lengths(&self, t: &[f64], tolerance: f64) -> Result<Vec<f64>> {
        let (basis, name) = (self.basis(), |index| format!("t[{index}]"));
        let [start, end] = basis.domain();
        let inside = |(index, &t): (usize, &f64)| match (start..=end).contains(&t) {
            true => Ok(t),
            false => basis.in_domain(name(index), t),
        };
        let mut values = t.iter().enumerate().map(inside).collect::<Result<List<_>>>()?;
        let ruler = Ruler::new(self, values.iter().copied().fold(start, f64::max), tolerance)?;
        values.iter_mut().for_each(|value| *value = ruler.length_at(*value));
        Ok(values.into())
    }

    /// The parameter at which the curve has run each of `lengths` from its start, to within `tolerance` of that
    /// length. A length may pass the whole by the tolerance.
    pub fn parameters_at_lengths(&self, lengths: &[f64], tolerance: f64) -> Result<Vec<f64>> {
        check_numbers("lengths", lengths)?;
        let ruler = Ruler::new(self, self.basis().domain()[1], tolerance)?;
        let (whole, slack) = (ruler.length, tolerance + 1e-13 * ruler.length);
        lengths
            .iter()
            .enumerate()
            .map(|(index, &length)| {
                ensure!(
                    (-slack..=whole + slack).contains(&length),
                    "lengths[{index}] = {length} is outside [0, {whole}]"
                );
                Ok(ruler.parameter_at(length, tolerance / 4.0))
            })
            .collect::<Result<List<_>>>()
            .map(Vec::from)
    }
}

/// A stretch of one span.
struct Panel {
    span: usize,
    range: [f64; 2],
    /// The curve's length up to each end.
    lengths: [f64; 2],
}

/// A curve's panels, from its start.
struct Ruler<'a> {
    curve: &'a Curve,
    panels: List<Panel>,
    length: f64,
}

impl<'a> Ruler<'a> {
    /// The panels of the spans up to the one that holds `end`.
    fn new(curve: &'a Curve, end: f64, tolerance: f64) -> Result<Self> {
        check_tolerance("tolerance", tolerance)?;
        let (basis, mut ruler) = (curve.basis(), Self { curve, panels: List::new(), length: 0.0 });
        let share = tolerance / (2 * basis.span_count()) as f64;
        for (span, range) in basis.breaks().windows(2).enumerate().take(basis.span_at(end) + 1) {
            ruler.add(
                span,
                [range[0], range[1]],
                share.min(COARSEST * curve.with_pieces(|pieces| pieces.extent(span))),
                1.0,
            )?;
        }
        Ok(ruler)
    }

    /// Adds the panels of a `part` of a span, whose whole may be off by `tolerance`.
    fn add(&mut self, span: usize, range: [f64; 2], tolerance: f64, part: f64) -> Result<()> {
        let (length, error) = integrate(&self.speeds(span, range));
        // The second term is how far the curve moves when its parameter is rounded.
        let rounding = 8.0 * f64::EPSILON * (self.curve.with_pieces(|pieces| pieces.extent(span)) + length / part);
        let middle = between(range, 0.5);
        if error > (tolerance * part).max(rounding) && range[0] < middle && middle < range[1] {
            self.add(span, [range[0], middle], tolerance, part / 2.0)?;
            return self.add(span, [middle, range[1]], tolerance, part / 2.0);
        }
        self.panels.push(Panel { span, range, lengths: [self.length, self.length + length] });
        self.length += length;
        Ok(())
    }

    fn speeds(&self, span: usize, range: [f64; 2]) -> [f64; NODES] {
        self.curve.with_pieces(|pieces| pieces.speeds(span, range, &RULE.fractions))
    }

    /// The first panel that is not `before`, or else the last.
    fn panel(&self, before: impl Fn(&Panel) -> bool) -> &Panel {
        &self.panels[self.panels.partition_point(before).min(self.panels.len() - 1)]
    }

    fn length_at(&self, t: f64) -> f64 {
        let Panel { span, range, lengths } = *self.panel(|panel| panel.range[1] < t);
        if t == range[1] { lengths[1] } else { lengths[0] + integrate(&self.speeds(span, [range[0], t])).0 }
    }

    fn parameter_at(&self, length: f64, tolerance: f64) -> f64 {
        let Panel { span, range, lengths } = *self.panel(|panel| panel.lengths[1] < length);
        if length <= lengths[0] || length >= lengths[1] {
            return range[usize::from(length > lengths[0])];
        }
        let wanted = length - lengths[0];
        let excess = |t: f64| {
            let speeds = self.speeds(span, [range[0], t]);
            let excess = integrate(&speeds).0 - wanted;
            let is_met = excess.abs() <= tolerance.max(4.0 * f64::EPSILON * length);
            [if is_met { 0.0 } else { excess }, speeds[NODES - 1] / (t - range[0])]
        };
        rising_root(range, between(range, wanted / (lengths[1] - lengths[0])), excess, |_, _| false)
    }
}

/// The integral over [0, 1] of a function with these values at the rule's nodes, and a generous estimate of its error.
#[inline]
fn integrate(values: &[f64; NODES]) -> (f64, f64) {
    let (mut even, mut odd) = ([0.0; 4], [0.0; 2]);
    for node in 0..NODES / 2 {
        let (value, mirrored) = (values[node], values[NODES - 1 - node]);
        even = std::array::from_fn(|k| even[k] + RULE.even[node][k] * (value + mirrored));
        odd = std::array::from_fn(|k| odd[k] + RULE.odd[node][k] * (value - mirrored));
    }
    (even[0], even[1..].iter().chain(&odd).map(|coefficient| coefficient.abs()).sum())
}

/// The Clenshaw-Curtis rule. Its weights are symmetric, so only those of the first half of the nodes are kept.
struct Rule {
    fractions: [f64; NODES],
    /// The weights of the integral, and of the last three even Chebyshev coefficients.
    even: [[f64; 4]; NODES / 2],
    /// The weights of the last two odd ones.
    odd: [[f64; 2]; NODES / 2],
}

static RULE: Rule = {
    const LAST: usize = NODES - 1;
    /// The cosine of `steps` times π / LAST, by its series, since `f64::cos` cannot run at compile time.
    const fn cos(steps: usize) -> f64 {
        let steps = (steps % (2 * LAST)).abs_diff(LAST);
        let angle = (steps as f64 - LAST as f64 / 2.0) * PI / LAST as f64;
        let (mut sine, mut power) = (1.0, 25.0);
        while power > 1.0 {
            sine = 1.0 - sine * angle * angle / (power * (power - 1.0));
            power -= 2.0;
        }
        sine * angle
    }
    /// The weight of a node in a Chebyshev coefficient.
    const fn weight(node: usize, index: usize) -> f64 {
        cos(node * index) / LAST as f64 * if node == 0 { 1.0 } else { 2.0 }
    }
    let mut rule = Rule { fractions: [0.0; _], even: [[0.0; _]; _], odd: [[0.0; _]; _] };
    let mut node = 0;
    while node < NODES / 2 {
        let (mut integral, mut index) = (weight(node, 0) / 2.0, 2);
        while index < LAST {
            integral -= weight(node, index) / (index * index - 1) as f64;
            index += 2;
        }
        rule.fractions[node] = if node == 0 { 0.0 } else { (1.0 - cos(node)) / 2.0 };
        rule.fractions[LAST - node] = 1.0 - rule.fractions[node];
        rule.even[node] = [integral, weight(node, LAST - 1), weight(node, LAST - 3), weight(node, LAST - 5)];
        rule.odd[node] = [weight(node, LAST), weight(node, LAST - 2)];
        node += 1;
    }
    rule
};
