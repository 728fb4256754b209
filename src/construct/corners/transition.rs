//! The curve that takes a path round a corner: a quintic at G2, and at G1 a rational cubic, which between two lines is
//! an arc of a circle.

use crate::basis::Basis;
use crate::continuity::{Section, angle_between, spread};
use crate::error::Result;
use crate::geometry::{Curve, Net, Vec3, Vec4};
use crate::newton::rising_root;

/// Between two lines, the quintic's second and third points lie along them at these shares of its chord. The third is a
/// polynomial in the square of half the turn, and the least with which the curvature still rises all the way to the
/// middle. At every angle the peak is then about 4 % above that of the circle that comes as near to the corner.
const HANDLE: f64 = 0.16;
const REACH: [f64; 4] = [0.3786, 0.10415, 0.00713, 0.00952];
/// Points at which its curvature is judged.
const SAMPLES: usize = 25;

#[derive(Clone, Copy)]
pub(super) struct Transition {
    degree: usize,
    points: [Vec3; 6],
    /// That of the inner points.
    weight: f64,
    /// The same in powers of its parameter, from the first point and with weights. That is quicker to evaluate.
    powers: [Vec4; 6],
}

/// How the curvature runs along a transition.
#[derive(Clone, Copy)]
pub(super) struct Profile {
    pub peak: f64,
    /// Of the peak: how much more it rises and falls than one turn would have it.
    pub ripple: f64,
}

impl Transition {
    /// From one section to another. `sharpness` is the share of its turning that is the corner's and not the legs'.
    /// `pointing` draws the curvature towards the middle.
    pub fn new([from, to]: [&Section; 2], order: usize, sharpness: f64, pointing: f64) -> Self {
        let chord = to.terms[0] - from.terms[0];
        let half = angle_between(from.terms[1], chord).midpoint(angle_between(to.terms[1], chord)).clamp(1e-9, 1.8);
        let (arc, weight) = (half / half.sin(), if order == 1 { (1.0 + 2.0 * half.cos()) / 3.0 } else { 1.0 });
        let sharp = [HANDLE, REACH.iter().rev().fold(0.0, |sum, term| sum * half * half + term)];
        let [handle, reach] = match order {
            1 => [1.0 / (3.0 * weight); 2],
            _ => [0, 1].map(|k| {
                sharp[k] * sharpness + arc * (k + 1) as f64 / 5.0 * (1.0 - sharpness) + pointing * k as f64 * arc
            }),
        }
        .map(|share| share * chord.norm());
        let (degree, mut points) = (2 * order + 1, [Vec3::zeros(); 6]);
        for (section, end, sign) in [(from, 0, 1.0), (to, degree, -1.0)] {
            let [point, tangent, curvature, _] = section.terms;
            let offsets = [
                Vec3::zeros(),
                tangent * (sign * handle),
                tangent * (sign * reach) + curvature * (1.25 * handle * handle),
            ];
            (0..=order).for_each(|depth| points[end.abs_diff(depth)] = point + offsets[depth]);
        }
        let inner = |k: usize| if k.is_multiple_of(degree) { 1.0 } else { weight };
        let (mut powers, mut count): ([Vec4; 6], _) =
            (std::array::from_fn(|k| (points[k] - points[0]).push(1.0) * inner(k)), 1.0);
        for k in 1..6 {
            (k..6).rev().for_each(|later| powers[later] -= powers[later - 1]);
        }
        for (k, power) in powers.iter_mut().enumerate() {
            (*power, count) = (*power * count, count * (degree as f64 - k as f64) / (k + 1) as f64);
        }
        Self { degree, points, weight, powers }
    }

    /// The point, from the first, and two derivatives.
    #[inline]
    fn at(&self, t: f64) -> [Vec3; 3] {
        let step = |[a, b, c]: [Vec4; 3], power: &Vec4| [a * t + power, b * t + a, c * t + b * 2.0];
        let [a, b, c] = self.powers.iter().rev().fold([Vec4::zeros(); 3], step);
        if self.weight == 1.0 {
            return [a.xyz(), b.xyz(), c.xyz()];
        }
        let (point, first) = (a.xyz() / a.w, (b.xyz() - a.xyz() * (b.w / a.w)) / a.w);
        [point, first, (c.xyz() - first * (2.0 * b.w) - point * c.w) / a.w]
    }

    pub fn section(&self, t: f64) -> Section {
        let [point, first, second] = self.at(t);
        Section::of_curve([self.points[0] + point, first, second, Vec3::zeros()], 2)
    }

    /// How far a point lies from it, near a parameter.
    pub fn distance(&self, target: Vec3, guess: f64) -> f64 {
        let target = target - self.points[0];
        let slope = |t: f64| {
            let [point, first, second] = self.at(t);
            [(point - target).dot(&first), first.norm_squared() + (point - target).dot(&second)]
        };
        (self.at(rising_root([0.0, 1.0], guess, slope, |_, step| step < 1e-3))[0] - target).norm()
    }

    pub fn profile(&self) -> Profile {
        let mut bends = [Vec3::zeros(); SAMPLES];
        for (bend, t) in bends.iter_mut().zip(spread([0.0, 1.0], SAMPLES)) {
            let [_, first, second] = self.at(t);
            *bend = first.cross(&second) / first.norm().powi(3);
        }
        let most = bends
            .iter()
            .copied()
            .fold(Vec3::zeros(), |most, own| if own.norm_squared() > most.norm_squared() { own } else { most });
        // A bend the other way counts as negative, and in space the sign changes where the curvature is least.
        let signed = bends.map(|bend| bend.norm().copysign(bend.dot(&most)));
        let (travel, ends) =
            (signed.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum::<f64>(), signed[0] + signed[SAMPLES - 1]);
        let (peak, least) = (most.norm(), signed.iter().copied().fold(f64::INFINITY, f64::min));
        let ripple = (travel - (2.0 * peak - ends).max(ends - 2.0 * least)) / peak;
        Profile { peak, ripple: if ripple.is_nan() { 0.0 } else { ripple } }
    }

    pub fn curve(&self, dim: usize) -> Result<Curve> {
        let mut net = Net::of_points(
            [Basis::bezier(self.degree)?, Basis::CONSTANT],
            dim,
            self.points.into_iter().take(self.degree + 1),
        );
        net.weights = (self.weight != 1.0).then(|| [1.0, self.weight, self.weight, 1.0].into_iter().collect());
        Ok(Curve::from_net(net))
    }
}
