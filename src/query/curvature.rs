//! Tangents, normals and curvatures.

use crate::basis::Basis;
use crate::continuity::square_to;
use crate::error::Result;
use crate::geometry::{Curve, Surface, Vec3};
use crate::limits::MAX_ORDER;
use crate::memory::{List, list};

/// Where a surface has no tangent plane, its curvatures are read this share of a span further in. Closer in,
/// rounding would cost more than the step does.
const STEP_INSIDE: f64 = 1e-4;

/// How a curve runs and bends at a point. On a plane curve every z is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CurveCurvature {
    /// The point.
    pub point: [f64; 3],
    /// The unit tangent, the way the parameter runs. Zero on a span that is a single point.
    pub tangent: [f64; 3],
    /// The unit vector towards the centre of curvature. Zero where the curvature is.
    pub normal: [f64; 3],
    /// One over the radius of curvature. Infinite where it grows without bound, as at a cusp.
    pub curvature: f64,
}

/// How a surface bends at a point. A curvature is positive where the surface bends towards the normal.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SurfaceCurvature {
    /// The point.
    pub point: [f64; 3],
    /// The unit normal, along Su × Sv. It and all that follows are zero where the surface is a line or a point.
    pub normal: [f64; 3],
    /// The principal curvatures, the greater first.
    pub principal: [f64; 2],
    /// Their unit directions. The cross product of the two is the normal.
    pub directions: [[f64; 3]; 2],
    /// The mean of the principal curvatures.
    pub mean: f64,
    /// Their product.
    pub gaussian: f64,
}

impl Curve {
    /// The tangent and the curvature at each of the parameters `t`.
    ///
    /// Where the curve stands still, as at a handle of no length, they are the limits from the side of higher
    /// parameters; at the end of the domain, from inside.
    pub fn curvatures(&self, t: &[f64]) -> Result<Vec<CurveCurvature>> {
        let mut values = list![0.0; t.len().saturating_mul(3 * self.dim())];
        self.eval(t, 2, &mut values)?;
        (0..t.len())
            .map(|index| {
                let jet = [0, 1, 2].map(|order| vector(&values, order * t.len() + index, self.dim()));
                let noise = Noise::new(self, t[index], jet[0]);
                if noise.hides(jet[1], 1) { self.stalled(t[index], &noise) } else { Ok(bend(&jet, 1, &noise, 1.0)) }
            })
            .collect::<Result<List<_>>>()
            .map(Vec::from)
    }

    #[cold]
    fn stalled(&self, t: f64, noise: &Noise) -> Result<CurveCurvature> {
        let (degree, mut values) = (self.basis().lowered_degree(), [0.0; 3 * (MAX_ORDER + 1)]);
        let order = (2 * degree).min(MAX_ORDER);
        self.eval(&[t], order, &mut values)?;
        let jet: List<Vec3> = (0..=order).map(|k| vector(&values, k, self.dim())).collect();
        let side = if t >= self.basis().domain()[1] { -1.0 } else { 1.0 };
        Ok(match (2..=degree).find(|&k| !noise.hides(jet[k], k)) {
            Some(leading) => bend(&jet, leading, noise, side),
            None => CurveCurvature { point: jet[0].into(), ..CurveCurvature::default() },
        })
    }
}

/// What rounding of the control points can make of a derivative.
struct Noise {
    position: f64,
    /// The most by which it grows from one order to the next.
    growth: f64,
}

impl Noise {
    fn new(curve: &Curve, t: f64, point: Vec3) -> Self {
        let (basis, span) = (curve.basis(), curve.basis().span_at(t));
        let (extent, reach) = curve.with_pieces(|pieces| (pieces.extent(span), pieces.reach(span)));
        Self {
            position: f64::EPSILON * (point.amax() + 4.0 * extent),
            growth: 2.0 * basis.lowered_degree() as f64 / reach,
        }
    }

    fn hides(&self, derivative: Vec3, order: usize) -> bool {
        derivative.amax() <= self.position * self.growth.powi(order as i32)
    }
}

/// The limit from a `side`, 1 or -1, for a curve that moves off as the power `leading` of its parameter.
///
/// The first derivative that leaves the tangent decides: at twice that order the curvature is finite, below it
/// infinite, and above it zero.
fn bend(jet: &[Vec3], leading: usize, noise: &Noise, side: f64) -> CurveCurvature {
    let factorial = |n: usize| (2..=n).fold(1.0, |product, k| product * k as f64);
    // The square of a tiny curve's derivative would underflow.
    let length = |vector: Vec3| (vector / vector.amax()).norm() * vector.amax();
    let speed = length(jet[leading]);
    let tangent = jet[leading] / speed * side.powi(leading as i32 - 1);
    let mut found = CurveCurvature { point: jet[0].into(), tangent: tangent.into(), ..CurveCurvature::default() };
    let mut asides = (leading + 1..jet.len().min(2 * leading + 1)).map(|k| (k, square_to(tangent, jet[k])));
    if let Some((order, aside)) = asides.find(|&(order, aside)| !noise.hides(aside, order)) {
        let finite = 2.0 * factorial(leading).powi(2) / factorial(order) * length(aside) / speed / speed;
        found.curvature = if order < 2 * leading { f64::INFINITY } else { finite };
        found.normal = (aside / length(aside) * side.powi(order as i32)).into();
    }
    found
}

impl Surface {
    /// The normal and the curvatures at each of the parameters `uv`.
    ///
    /// At and beside a point with no tangent plane, such as a pole, the normal is as in [`Self::grid`], and the
    /// curvatures are those 1e-4 of the span further in.
    pub fn curvatures(&self, uv: &[[f64; 2]]) -> Result<Vec<SurfaceCurvature>> {
        let mut values = list![0.0; uv.len().saturating_mul(18)];
        self.eval(uv, 2, &mut values)?;
        uv.iter()
            .enumerate()
            .map(|(index, &at)| {
                let jet: [Vec3; 6] = std::array::from_fn(|block| vector(&values, block * uv.len() + index, 3));
                let [(u, u_inside), (v, v_inside)] = [inward(self.u(), at[0]), inward(self.v(), at[1])];
                let size = jet[1..].iter().zip([u, v, u * u, u * v, v * v]).map(|(d, scale)| d.amax() * scale);
                let area = jet[1].cross(&jet[2]);
                if area.norm() * u * v > STEP_INSIDE * size.fold(0.0, f64::max).powi(2) {
                    return Ok(shape(&jet, area.normalize()));
                }
                self.narrow(at, [u_inside, v_inside], jet)
            })
            .collect::<Result<List<_>>>()
            .map(Vec::from)
    }

    /// The curvatures where the tangents span little area: on a thin patch, or beside a pole.
    #[cold]
    fn narrow(&self, at: [f64; 2], inside: [f64; 2], jet: [Vec3; 6]) -> Result<SurfaceCurvature> {
        let (mut normal, mut values) = ([0.0; 3], [0.0; 18]);
        self.grid(&at[..1], &at[1..], None, Some(&mut normal))?;
        self.eval(&[inside], 2, &mut values)?;
        let further: [Vec3; 6] = std::array::from_fn(|block| vector(&values, block, 3));
        let area = |jet: &[Vec3; 6]| jet[1].cross(&jet[2]);
        let read = if area(&further).norm() > 2.0 * area(&jet).norm() { further } else { jet };
        let mut found = SurfaceCurvature::default();
        if let Some(own) = area(&read).try_normalize(0.0).filter(|_| normal != [0.0; 3]) {
            found = shape(&read, own);
            let first = square_to(normal.into(), found.directions[0].into()).try_normalize(0.0).unwrap_or_default();
            found.directions = [first.into(), Vec3::from(normal).cross(&first).into()];
        }
        Ok(SurfaceCurvature { point: jet[0].into(), normal, ..found })
    }
}

/// The length of the span that holds `t`, and the parameter a step from `t` towards its middle.
fn inward(basis: &Basis, t: f64) -> (f64, f64) {
    let breaks = &basis.breaks()[basis.span_at(t)..];
    let length = breaks[1] - breaks[0];
    (length, t + (STEP_INSIDE * length).copysign(breaks[0] + length / 2.0 - t))
}

/// The curvatures from the second fundamental form. In a frame of unit vectors it is a symmetric matrix, whose
/// eigenvalues keep their digits where they are nearly equal, as the textbook's square root does not.
fn shape(&[point, su, sv, suu, suv, svv]: &[Vec3; 6], normal: Vec3) -> SurfaceCurvature {
    let x = su.normalize();
    let y = normal.cross(&x);
    let (length, slant, height) = (su.norm(), sv.dot(&x) / su.norm(), sv.dot(&y));
    let [uu, uv, vv] = [suu, suv, svv].map(|second| second.dot(&normal));
    let xx = uu / length / length;
    let xy = (uv - slant * uu) / length / height;
    let yy = (vv - slant * (2.0 * uv - slant * uu)) / height / height;
    let (mean, spread) = ((xx + yy) / 2.0, xy.hypot((xx - yy) / 2.0));
    let (sin, cos) = (xy.atan2((xx - yy) / 2.0) / 2.0).sin_cos();
    SurfaceCurvature {
        point: point.into(),
        normal: normal.into(),
        principal: [mean + spread, mean - spread],
        directions: [(x * cos + y * sin).into(), (y * cos - x * sin).into()],
        mean,
        gaussian: xx * yy - xy * xy,
    }
}

/// Vector `index` of an evaluation's output.
pub(super) fn vector(values: &[f64], index: usize, dim: usize) -> Vec3 {
    let values = &values[index * dim..][..dim];
    Vec3::new(values[0], values[1], values.get(2).copied().unwrap_or(0.0))
}
