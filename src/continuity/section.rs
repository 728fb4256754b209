//! What a piece looks like as it crosses a joint.
//!
//! A curve is its own section. A surface is cut by the plane square to the seam; the curvature vector of that cut
//! is the normal curvature vector across the seam. So curves and surfaces share one measure, and one solver.

use crate::geometry::Vec3;

/// Sections know four orders: position, direction, curvature, and the rate of curvature.
pub(crate) const ORDERS: usize = 4;

/// Partial derivatives across and along a joint, up to third order, indexed by [`partial`]. The parameter across
/// runs in the direction of travel. Those along are zero on a curve.
pub(crate) type Jet = [Vec3; 10];

/// The place in a [`Jet`] of the derivative of these orders.
pub(crate) const fn partial(across: usize, along: usize) -> usize {
    (across + along) * (across + along + 1) / 2 + along
}

/// The geometry of a crossing, free of the parameters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Section {
    /// Position, unit direction of travel, curvature vector, and the part of its derivative by arc length that
    /// is square to the direction.
    pub terms: [Vec3; ORDERS],
    /// How many of the terms exist. The others are zero.
    pub defined: usize,
    /// The derivative along the seam; zero on a curve.
    pub along: Vec3,
}

/// The derivatives of the cut. `slides[k]` is how fast the cut moves along the seam's parameter, at order `k`.
struct Cut {
    derivatives: [Vec3; ORDERS],
    slides: [f64; ORDERS],
}

impl Cut {
    #[inline(always)]
    fn new(jet: &Jet, order: usize) -> Self {
        let at = |across, along| jet[partial(across, along)];
        let mut cut = Self { derivatives: [jet[0]; ORDERS], slides: [0.0; ORDERS] };
        let (along, per_slide) = (at(0, 1), reciprocal(at(0, 1)));
        for k in 1..order + 1 {
            let [_, t1, t2, _] = cut.slides;
            let chained = match k {
                1 => at(1, 0),
                2 => at(2, 0) + (at(1, 1) * 2.0 + at(0, 2) * t1) * t1,
                _ => {
                    let third = at(3, 0) + (at(2, 1) * 3.0 + (at(1, 2) * 3.0 + at(0, 3) * t1) * t1) * t1;
                    third + (at(1, 1) + at(0, 2) * t1) * (3.0 * t2)
                }
            };
            cut.slides[k] = -chained.dot(&per_slide);
            cut.derivatives[k] = chained + along * cut.slides[k];
        }
        cut
    }

    /// From the gradient by the cut's derivatives to the gradient by the jet.
    fn pull_back(&self, jet: &Jet, order: usize, gradients: [Vec3; ORDERS]) -> Jet {
        let at = |across, along| jet[partial(across, along)];
        let ([_, t1, t2, _], along) = (self.slides, at(0, 1));
        let mixed = at(1, 1) + at(0, 2) * t1;
        let (mut out, mut by_slide) = ([Vec3::zeros(); 10], [0.0; ORDERS]);
        for k in (1..=order).rev() {
            let slide = by_slide[k] + gradients[k].dot(&along);
            let chained = gradients[k] - reciprocal(along) * slide;
            out[partial(0, 1)] +=
                chained * self.slides[k] - self.derivatives[k] * (slide * reciprocal(along).norm_squared());
            let mut add = |across, along, share: f64| out[partial(across, along)] += chained * share;
            add(k, 0, 1.0);
            if k == 2 {
                add(1, 1, 2.0 * t1);
                add(0, 2, t1 * t1);
                by_slide[1] += 2.0 * chained.dot(&mixed);
            } else if k == 3 {
                add(2, 1, 3.0 * t1);
                add(1, 2, 3.0 * t1 * t1);
                add(0, 3, t1 * t1 * t1);
                add(1, 1, 3.0 * t2);
                add(0, 2, 3.0 * t2 * t1);
                by_slide[1] += 3.0 * chained.dot(&(at(2, 1) + (at(1, 2) * 2.0 + at(0, 3) * t1) * t1 + at(0, 2) * t2));
                by_slide[2] += 3.0 * chained.dot(&mixed);
            }
        }
        out
    }
}

/// The vector whose dot product gives the multiple of `vector` in another; zero for zero.
fn reciprocal(vector: Vec3) -> Vec3 {
    let squared = vector.norm_squared();
    if squared > 0.0 { vector / squared } else { vector }
}

/// The part of `vector` that is square to the unit vector `direction`.
pub(crate) fn square_to(direction: Vec3, vector: Vec3) -> Vec3 {
    vector - direction * direction.dot(&vector)
}

/// Unit vectors that span all that is square to a unit `direction`, or all of space if it is zero. They keep to
/// the axes where they can, so that a curve in a coordinate plane stays in it exactly.
#[inline]
pub(crate) fn perpendiculars(direction: Vec3, dim: usize) -> impl Iterator<Item = Vec3> {
    if direction == Vec3::zeros() {
        return [Vec3::x(), Vec3::y(), Vec3::z()].into_iter().take(dim);
    }
    let axis = if dim == 2 { 2 } else { direction.iamin() };
    let first = direction.cross(&Vec3::ith(axis, 1.0)).normalize();
    [first, direction.cross(&first), direction].into_iter().take(dim - 1)
}

impl Section {
    /// The section's terms up to `order`, or as many as exist.
    #[inline(always)]
    pub fn new(jet: &Jet, order: usize) -> Self {
        Self { along: jet[partial(0, 1)], ..Self::of_curve(Cut::new(jet, order).derivatives, order) }
    }

    /// The same from a curve's position and derivatives.
    #[inline(always)]
    pub fn of_curve([position, first, second, third]: [Vec3; ORDERS], order: usize) -> Self {
        let speed = first.norm();
        let (direction, slowness) = (first / speed, speed.recip());
        let curvature = square_to(direction, second) * slowness.powi(2);
        let rate =
            (square_to(direction, third) * slowness - curvature * (3.0 * direction.dot(&second))) * slowness.powi(2);
        let terms = [position, direction, curvature, rate];
        let defined = terms[..=order].iter().take_while(|term| term.norm_squared().is_finite()).count();
        let section = Self { terms, defined: ORDERS, along: Vec3::zeros() };
        if defined < ORDERS { section.limited(defined) } else { section }
    }

    /// The section with no more than `defined` terms.
    pub fn limited(mut self, defined: usize) -> Self {
        self.defined = self.defined.min(defined);
        self.terms[self.defined..].fill(Vec3::zeros());
        self
    }

    /// The gradient by the jet of `covector · terms[order]`, for an order from 1 that is defined.
    pub fn gradient(jet: &Jet, order: usize, covector: Vec3) -> Jet {
        let cut = Cut::new(jet, order);
        let [_, first, second, third] = cut.derivatives;
        let (speed, direction) = (first.norm(), first.normalize());
        let curvature = square_to(direction, second) / speed.powi(2);
        // Back through each formula of `new`, last first.
        let (mut by_term, mut by_derivative, mut by_speed) = ([Vec3::zeros(); ORDERS], [Vec3::zeros(); ORDERS], 0.0);
        by_term[order] = covector;
        if order == 3 {
            let (plain, bent) = (covector / speed.powi(3), -3.0 * covector.dot(&curvature) / speed.powi(2));
            by_derivative[3] = square_to(direction, plain);
            by_derivative[2] = direction * bent;
            by_term[2] = covector * (-3.0 * direction.dot(&second) / speed.powi(2));
            by_term[1] = second * bent - plain * direction.dot(&third) - third * plain.dot(&direction);
            by_speed = -(3.0 * by_derivative[3].dot(&third) + 2.0 * bent * direction.dot(&second)) / speed;
        }
        if order >= 2 {
            let plain = by_term[2] / speed.powi(2);
            by_derivative[2] += square_to(direction, plain);
            by_term[1] -= plain * direction.dot(&second) + second * plain.dot(&direction);
            by_speed -= 2.0 * by_term[2].dot(&curvature) / speed;
        }
        by_derivative[1] = square_to(direction, by_term[1]) / speed + direction * by_speed;
        cut.pull_back(jet, order, by_derivative)
    }

    /// The unit normal of a surface's section, or zero.
    pub fn normal(&self) -> Vec3 {
        self.terms[1].cross(&self.along).try_normalize(0.0).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn uneven_jet() -> Jet {
        std::array::from_fn(|i| Vec3::from_fn(|axis, _| ((i * i + 7 * axis * (i + 1)) as f64).sin()))
    }

    #[test]
    fn gradients_agree_with_finite_differences() {
        let (jet, covector, step) = (uneven_jet(), Vec3::new(0.3, -0.8, 0.5), 1e-6);
        for order in 1..ORDERS {
            let gradient = Section::gradient(&jet, order, covector);
            for (entry, axis) in (1..10).flat_map(|entry| (0..3).map(move |axis| (entry, axis))) {
                let value = |change: f64| {
                    let mut moved = jet;
                    moved[entry][axis] += change;
                    Section::new(&moved, order).terms[order].dot(&covector)
                };
                let expected = (value(step) - value(-step)) / (2.0 * step);
                let error = (gradient[entry][axis] - expected).abs();
                assert!(error < 1e-6 * (1.0 + expected.abs()), "order {order}, entry {entry}: off by {error}");
            }
        }
    }

    #[test]
    fn a_sheared_graph_has_the_section_of_the_graph() {
        // z = x² + x³ over (x, y) = (2c, t + c), at the origin: curvature 2, and its rate 6.
        let mut jet = [Vec3::zeros(); 10];
        jet[partial(1, 0)] = Vec3::new(2.0, 1.0, 0.0);
        jet[partial(0, 1)] = Vec3::y();
        jet[partial(2, 0)] = Vec3::z() * 8.0;
        jet[partial(3, 0)] = Vec3::z() * 48.0;
        assert_eq!(Section::new(&jet, 3).terms, [Vec3::zeros(), Vec3::x(), Vec3::z() * 2.0, Vec3::z() * 6.0]);
    }
}
