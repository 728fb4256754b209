//! A side of a hole, and what it asks of the fill at each point.

use std::borrow::Cow;
use std::cell::Cell;

use nalgebra::Matrix3;

use crate::basis::Basis;
use crate::brep::Sheet;
use crate::continuity::{Edge, Target, partial, square_to};
use crate::error::{Result, ensure};
use crate::geometry::{Curve, Surface, Vec3};
use crate::memory::List;

/// A side of a hole. It runs along its 3D curve, or else its trim, or else a border of its surface.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FillSide<'a> {
    /// The neighbour. Without one the fill only passes through the curve.
    pub surface: Option<&'a Surface>,
    /// The border of the neighbour, counted as in [`Joint`](crate::Joint).
    pub side: usize,
    /// The side as a 2D curve in the neighbour's parameters, running as the 3D curve does.
    pub trim: Option<&'a Curve>,
    /// The side in space.
    pub curve: Option<&'a Curve>,
    /// Whether the neighbour lies to the right of the trim or the curve, seen from where Su × Sv points. `None`: on the
    /// side away from the hole, or to the left where that does not decide it.
    pub reversed: Option<bool>,
    /// G0, G1 or G2, however sharp. `None`: the options' target, unless the side is a crease or has no neighbour.
    pub target: Option<Target>,
}

impl<'a> FillSide<'a> {
    const NOTHING: Self = Self { surface: None, side: 0, trim: None, curve: None, reversed: None, target: None };

    /// A whole border of a neighbour.
    pub fn border(surface: &'a Surface, side: usize) -> Self {
        Self { surface: Some(surface), side, ..Self::NOTHING }
    }

    /// A 2D curve in the parameters of a neighbour.
    pub fn trim(surface: &'a Surface, trim: &'a Curve) -> Self {
        Self { surface: Some(surface), trim: Some(trim), ..Self::NOTHING }
    }

    /// A curve with no neighbour.
    pub fn curve(curve: &'a Curve) -> Self {
        Self { curve: Some(curve), ..Self::NOTHING }
    }
}

/// What a neighbour is like at a point, seen with the hole to the left.
#[derive(Clone, Copy, Debug)]
pub(super) struct Contact {
    pub normal: Vec3,
    /// `aᵀ form a` is the curvature along the unit tangent `a`, towards the normal.
    pub form: Matrix3<f64>,
    /// The larger of the principal curvatures.
    pub curvature: f64,
    /// The curvature square to the side.
    pub across: f64,
}

/// A side, ready to be walked.
pub(super) struct Rim<'a> {
    pub given: FillSide<'a>,
    /// Its place in the caller's list.
    pub index: usize,
    sheet: Option<Sheet<'a>>,
    trim: Option<Cow<'a, Curve>>,
    /// Where the last point lay on the neighbour.
    seed: Cell<[f64; 2]>,
    /// The order that was asked for.
    pub order: usize,
    /// Whether the neighbour lies to the right of it, if that is known.
    pub reversed: Option<bool>,
    /// Whether it runs against the way round the hole.
    pub backwards: bool,
}

impl<'a> Rim<'a> {
    pub fn new(index: usize, given: FillSide<'a>, default: Target) -> Result<Self> {
        let FillSide { surface, side, trim, curve, mut reversed, target } = given;
        let target = target.unwrap_or(if surface.is_some() { default } else { Target::G(0) });
        ensure!(matches!(target, Target::G(0..=2)), "target = {target} but a fill takes G0, G1 or G2");
        ensure!(surface.is_some() || curve.is_some(), "surface is missing, and so is the curve");
        ensure!(surface.is_some() || trim.is_none(), "surface is missing, but there is a trim");
        ensure!(surface.is_some() || target.order() == 0, "target = {target} but a curve with no surface takes G0");
        ensure!(trim.is_none_or(|trim| trim.dim() == 2), "trim has dim = 3 but must be 2D");
        ensure!(surface.is_none() || curve.is_none_or(|curve| curve.dim() == 3), "curve has dim = 2 but must be 3D");
        let (sheet, mut trim) = (surface.map(Sheet::new), trim.map(Cow::Borrowed));
        if let (Some(surface), None, None) = (surface, &trim, curve) {
            ensure!(side < 4, "side = {side} is outside [0, 3]");
            let (edge, bases) = (Edge::whole(0, surface.net(), side), &surface.net().bases);
            let (across, along) = (bases[edge.across()].domain()[side % 2], bases[edge.along()].breaks());
            let points = along.iter().flat_map(|&at| edge.uv(across, at)).collect::<List<_>>();
            trim = Some(Cow::Owned(Curve::new(Basis::clamped(1, along)?, 2, &points, None)?));
            reversed = Some(side == 0 || side == 3);
        }
        let seed = Cell::new(sheet.as_ref().map_or([0.0; 2], |own| own.domain.map(|[low, high]| low.midpoint(high))));
        let mut rim = Self { given, index, sheet, trim, seed, order: target.order(), reversed, backwards: false };
        rim.reversed = rim.reversed.or_else(|| rim.reversed_by_border());
        Ok(rim)
    }

    /// A trim along a border has its neighbour on one side only.
    fn reversed_by_border(&self) -> Option<bool> {
        let domain = self.sheet.as_ref()?.domain;
        let uvs = [0.2, 0.5, 0.8].map(|fraction| self.foot(fraction, self.path(fraction)[0]));
        (0..4).find_map(|side| {
            let (axis, [low, high]) = (side / 2, domain[side / 2]);
            let is_on = uvs.iter().all(|uv| (uv[axis] - domain[axis][side % 2]).abs() <= 1e-6 * (high - low));
            is_on.then_some((side == 0 || side == 3) == (uvs[2][1 - axis] > uvs[0][1 - axis]))
        })
    }

    /// The basis over whose domain it runs.
    pub fn basis(&self) -> &Basis {
        self.given.curve.or(self.trim.as_deref()).map_or(&Basis::CONSTANT, Curve::basis)
    }

    /// How many polynomial pieces it may have, on its own curve or on its neighbour.
    pub fn span_count(&self) -> usize {
        let crossed = |surface: &Surface| {
            let spans = [0.0, 0.5, 1.0].map(|at| surface.net().spans_at(self.foot(at, self.path(at)[0])));
            spans.windows(2).map(|pair| pair[0][0].abs_diff(pair[1][0]).max(pair[0][1].abs_diff(pair[1][1]))).sum()
        };
        self.basis().span_count().max(self.given.surface.map_or(0, crossed))
    }

    /// The fraction of its own domain at a share of its way round the hole, and the other way about.
    pub fn own(&self, share: f64) -> f64 {
        if self.backwards { 1.0 - share } else { share }
    }

    /// The point and its derivative at a fraction of its own domain.
    pub fn path(&self, fraction: f64) -> [Vec3; 2] {
        match (self.given.curve, &self.sheet, &self.trim) {
            (None, Some(sheet), Some(trim)) => {
                let [uv, step] = trim.along(fraction);
                let [point, u, v] = sheet.at([uv.x, uv.y]);
                [point, u * step.x + v * step.y]
            }
            (curve, ..) => curve.map(|curve| curve.along(fraction)).unwrap_or_default(),
        }
    }

    /// The point, and the unit direction in which its own parameter rises. A handle of no length has a limit.
    pub fn travel(&self, fraction: f64) -> [Vec3; 2] {
        let [point, speed] = self.path(fraction);
        let beside = || self.path(fraction + 1e-6f64.copysign(0.5 - fraction))[1];
        let speed = if fraction == 0.0 || fraction == 1.0 { Some(beside()) } else { None }
            .filter(|beside| speed.norm() < 0.1 * beside.norm())
            .unwrap_or(speed);
        [point, speed.try_normalize(0.0).or_else(|| beside().try_normalize(0.0)).unwrap_or(Vec3::x())]
    }

    /// The neighbour's parameters at a point of the side.
    fn foot(&self, fraction: f64, point: Vec3) -> [f64; 2] {
        let seed = self.trim.as_ref().map_or(self.seed.get(), |trim| trim.at(fraction).xy().into());
        if let (Some(sheet), Some(curve)) = (&self.sheet, self.given.curve) {
            self.seed.set(sheet.project(point, seed, 1e-3 * curve.along::<2>(0.5)[1].norm()).0);
            return self.seed.get();
        }
        seed
    }

    /// How far the side lies from its neighbour at a fraction.
    pub fn offset(&self, fraction: f64) -> f64 {
        let point = self.path(fraction)[0];
        self.sheet.as_ref().map_or(0.0, |sheet| (sheet.point(self.foot(fraction, point)) - point).norm())
    }

    /// The neighbour at a fraction, unless it has no normal there. Curvatures are in units of `size`.
    pub fn contact(&self, fraction: f64, [point, tangent]: [Vec3; 2], size: f64) -> Option<Contact> {
        let sheet = self.sheet.as_ref()?;
        let foot = sheet.foot(self.foot(fraction, point), tangent, self.reversed == Some(true), false);
        let jet = foot.has_normal().then(|| sheet.jet(&foot, point))?;
        let across = jet[partial(1, 0)].normalize();
        let along = square_to(across, jet[partial(0, 1)]);
        let normal = along.cross(&across).normalize() * if self.backwards { -1.0 } else { 1.0 };
        let [aa, ab, bb] = [partial(2, 0), partial(1, 1), partial(0, 2)].map(|entry| jet[entry].dot(&normal) * size);
        let along = along / along.norm_squared();
        let form = across * (across * aa + along * ab).transpose() + along * (across * ab + along * bb).transpose();
        Some(Contact { normal, form, curvature: largest([aa, ab, bb]), across: aa })
            .filter(|own| own.curvature.is_finite())
    }
}

/// The largest that a symmetric form, given as its three entries, is on a unit vector.
pub(super) fn largest([xx, xy, yy]: [f64; 3]) -> f64 {
    xx.midpoint(yy).abs() + ((xx - yy) / 2.0).hypot(xy)
}
