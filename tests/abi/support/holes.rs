//! Holes, the call that fills them, and the judge of a fill.

use std::f64::consts::TAU;
use std::mem::MaybeUninit;
use std::ptr::null;

use osculant::ffi::*;

use super::form::{principal, shape_operator};
use super::{Basis, Curve, Failure, Piece, Point, ResultHandle, Surface, angle, call, spaced};

/// A side of a hole: a border of its neighbour, a trim on it, or a bare curve.
#[derive(Clone, Debug, Default)]
pub struct Rim {
    pub surface: Option<Surface>,
    pub border: usize,
    pub trim: Option<Curve>,
    pub curve: Option<Curve>,
    pub target: u32,
}

impl Rim {
    pub fn border(surface: Surface, border: usize) -> Self {
        Self { surface: Some(surface), border, ..Self::default() }
    }

    pub fn trim(surface: &Surface, trim: Curve) -> Self {
        Self { surface: Some(surface.clone()), trim: Some(trim), ..Self::default() }
    }

    pub fn bare(curve: Curve) -> Self {
        Self { curve: Some(curve), ..Self::default() }
    }

    /// The neighbour's parameters at a fraction.
    fn uv(&self, surface: &Surface, fraction: f64) -> [f64; 2] {
        let [start, end] = surface.domain(1 - self.border / 2);
        let (across, along) = (surface.domain(self.border / 2)[self.border % 2], start + (end - start) * fraction);
        let on_border = if self.border < 2 { [across, along] } else { [along, across] };
        self.trim.as_ref().map_or(on_border, |trim| trim.at(fraction).xy().into())
    }

    fn point(&self, fraction: f64) -> Point {
        let on_surface = || self.surface.as_ref().map(|own| own.position(self.uv(own, fraction))).unwrap();
        self.curve.as_ref().map_or_else(on_surface, |curve| curve.at(fraction))
    }
}

/// A surface that follows a shape over the unit square closely.
pub fn sheet(shape: impl Fn(f64, f64) -> Point) -> Surface {
    let basis = Basis::clamped(5, &spaced([0.0, 1.0], 16));
    Surface::fitted(basis.clone(), basis, shape)
}

pub fn polygon(count: usize, radius: f64) -> Vec<[f64; 2]> {
    let corner = |index: usize| (0.3 + TAU * index as f64 / count as f64).sin_cos();
    (0..count).map(corner).map(|(sin, cos)| [0.5 + radius * cos, 0.5 + radius * sin]).collect()
}

/// The hole between some corners in a surface's parameters.
pub fn cut_out(surface: &Surface, corners: &[[f64; 2]]) -> Vec<Rim> {
    let leg = |index: usize| Curve::bezier(&[corners[index], corners[(index + 1) % corners.len()]]);
    (0..corners.len()).map(|index| Rim::trim(surface, leg(index))).collect()
}

pub fn fill_options() -> OsculantOptions {
    let mut options = MaybeUninit::uninit();
    let size = size_of::<OsculantOptions>();
    call(|error| unsafe { osculant_options_init_fill(options.as_mut_ptr(), size, error) }).unwrap();
    unsafe { options.assume_init() }
}

/// Lends the sides as the ABI takes them.
pub fn with_sides<T>(rims: &[Rim], body: impl FnOnce(&[OsculantFillSide]) -> T) -> T {
    let lend = |rim: &Rim| {
        (rim.surface.as_ref().map(Piece::lend), [&rim.trim, &rim.curve].map(|own| own.as_ref().map(Piece::lend)))
    };
    let handles: Vec<_> = rims.iter().map(lend).collect();
    let mut sides = Vec::new();
    for (rim, (surface, curves)) in rims.iter().zip(&handles) {
        let [trim, curve] = curves.each_ref().map(|own| own.as_ref().map_or(null(), |own| own.1));
        let (size, surface) = (size_of::<OsculantFillSide>(), surface.as_ref().map_or(null(), |own| own.1));
        sides.push(OsculantFillSide {
            size,
            surface,
            trim,
            curve,
            side: rim.border as u32,
            target: rim.target,
            flags: 0,
        });
    }
    body(&sides)
}

#[derive(Debug)]
pub struct Fill {
    pub rims: Vec<Rim>,
    pub status: OsculantStatus,
    pub surface: Surface,
    pub trims: Vec<Curve>,
    pub joints: Vec<OsculantJointReport>,
}

impl Fill {
    pub fn ask(rims: &[Rim], options: &OsculantOptions) -> Result<Self, Failure> {
        let (mut result, stride) = (ResultHandle(std::ptr::null_mut()), size_of::<OsculantFillSide>());
        let outcome = with_sides(rims, |sides| {
            call(|error| unsafe { osculant_fill(sides.as_ptr(), sides.len(), stride, options, &mut result.0, error) })
        });
        let status = match outcome {
            Err(failure) if failure.status != OSCULANT_UNREACHED => return Err(failure),
            _ => outcome.map_or(OSCULANT_UNREACHED, |()| OSCULANT_OK),
        };
        let trims = (0..rims.len()).map(|index| Curve::from_result(result.0, index)).collect();
        let joints = (0..rims.len()).map(|index| result.joint(index).unwrap()).collect();
        Ok(Self { rims: rims.to_vec(), status, surface: Surface::from_result(result.0, 0), trims, joints })
    }

    /// With the default options. It fails unless the face has no fold, and each side has what its report says.
    #[track_caller]
    pub fn of(rims: &[Rim]) -> Self {
        let fill = Self::ask(rims, &fill_options()).unwrap();
        for (side, report) in fill.joints.iter().enumerate() {
            let claimed =
                if report.outcome == OSCULANT_OUTCOME_REACHED { report.joint.target - OSCULANT_G0 } else { 0 };
            fill.assert_meets(side, claimed as usize, [0.0, 1.0]);
        }
        let inside = fill.inside();
        for (&[u, v], &[s, t]) in inside.iter().zip(&inside[1..]).filter(|(a, b)| a[0] == b[0] && b[1] - a[1] < 0.03) {
            assert!(angle(fill.surface.normal(u, v), fill.surface.normal(s, t)) < 0.7, "it folds at {u}, {v}");
        }
        fill
    }

    pub fn reasons(&self) -> Vec<u32> {
        self.joints.iter().map(|report| report.reason).collect()
    }

    /// The largest distance across the hole.
    pub fn size(&self) -> f64 {
        let points: Vec<Point> =
            self.rims.iter().flat_map(|rim| spaced([0.0, 1.0], 41).into_iter().map(|at| rim.point(at))).collect();
        points.iter().flat_map(|a| points.iter().map(move |b| (a - b).norm())).fold(0.0, f64::max)
    }

    /// Fails unless a range of a side is met within 1e-4 of the size, 0.1° and 5 % in every direction, up to an order.
    #[track_caller]
    pub fn assert_meets(&self, side: usize, order: usize, range: [f64; 2]) {
        let (rim, size) = (&self.rims[side], self.size());
        for fraction in spaced(range, 97) {
            let (point, normal, curvature) = shape_operator(&self.surface, self.trims[side].at(fraction).xy().into());
            let mut figures = [(point - rim.point(fraction)).norm() / size, 0.0, 0.0];
            if let Some(surface) = &rim.surface {
                let (_, theirs, bend) = shape_operator(surface, rim.uv(surface, fraction));
                let (facing, scale) = (normal.dot(&theirs).signum(), principal(bend).max(0.5 / size));
                figures[1] = angle(normal, theirs * facing).to_degrees();
                figures[2] = principal(curvature - bend * facing) / scale.max(principal(curvature));
            }
            let holds = (0..=order).all(|k| figures[k] <= [1e-4, 0.1, 0.05][k]);
            assert!(holds, "side {side} has {figures:?} at {fraction}, which is not G{order}");
        }
    }

    /// The parameters of a grid that lie within the trims, in runs along v.
    pub fn inside(&self) -> Vec<[f64; 2]> {
        let polyline = |trim: &Curve| spaced([0.0, 1.0], 60).into_iter().map(|at| trim.at(at)).collect::<Vec<_>>();
        let legs: Vec<[Point; 2]> =
            self.trims.iter().flat_map(|trim| polyline(trim).array_windows().copied().collect::<Vec<_>>()).collect();
        let is_inside = |&[u, v]: &[f64; 2]| {
            let is_above =
                |[a, b]: &&[Point; 2]| (a.x < u) != (b.x < u) && a.y + (b.y - a.y) * (u - a.x) / (b.x - a.x) > v;
            legs.iter().filter(is_above).count() % 2 == 1
        };
        let steps = spaced([0.003, 0.991], 41);
        let inside: Vec<_> = steps.iter().flat_map(|&u| steps.iter().map(move |&v| [u, v])).filter(is_inside).collect();
        assert!(inside.len() > 100, "the trims enclose next to nothing");
        inside
    }

    pub fn points_inside(&self) -> Vec<Point> {
        self.inside().into_iter().map(|uv| self.surface.position(uv)).collect()
    }
}
