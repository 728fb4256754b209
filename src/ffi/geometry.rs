//! Making, reading and freeing curves and surfaces.

use super::arguments::{array, element, free_handle, object, optional_array, put, put_handle};
use super::status::{OsculantError, OsculantStatus, guard};
use crate::error::{Error, Result, ensure};
use crate::geometry::Net;
use crate::limits::check_piece_count;
use crate::memory::List;
use crate::{Basis, Curve, Family, Surface};

/// Bezier, over [0, 1]. `params` holds nothing.
pub const OSCULANT_FAMILY_BEZIER: u32 = 0;
/// B-spline; with weights, NURBS. `params` holds the `count + degree + 1` knots, which must not fall. The domain
/// runs from `params[degree]` to `params[count]`. A periodic spline repeats its first `degree` points at its end.
/// A new curve or surface also takes openNURBS's `count + degree - 1` knots, and repeats the first and the last.
pub const OSCULANT_FAMILY_BSPLINE: u32 = 1;
/// Q-Bezier, of degree 2 to 31, over [0, 1]. `params` holds lambda 1..degree, whose ranges
/// `osculant_basis_param_range` gives. All zero gives the Bezier basis.
pub const OSCULANT_FAMILY_Q_BEZIER: u32 = 2;
/// Bezier-like, of degree 2 to 30, over [0, 1]. `params` holds lambda, in [-1, 1]; zero gives the Bezier basis.
/// A surface's v basis may instead hold `count_u` values, one for each row of control points.
pub const OSCULANT_FAMILY_BEZIER_LIKE: u32 = 3;
/// C-Bezier, of degree 2 to 12, over [0, 1]. `params` holds alpha 1..degree, each in (0, 2 pi], or in (0, pi] at
/// degree 2. As all go to zero it becomes the Bezier basis.
pub const OSCULANT_FAMILY_C_BEZIER: u32 = 4;
/// Adjustable Bezier, of degree 4, over [0, 1]. `params` holds k, s and alpha: whole numbers with 1 <= s <= k and
/// 2 k + s <= 31, and alpha in [0, 1].
pub const OSCULANT_FAMILY_ADJUSTABLE: u32 = 5;

const FAMILIES: &[(u32, Family)] = &[
    (OSCULANT_FAMILY_BEZIER, Family::Bezier),
    (OSCULANT_FAMILY_BSPLINE, Family::BSpline),
    (OSCULANT_FAMILY_Q_BEZIER, Family::QBezier),
    (OSCULANT_FAMILY_BEZIER_LIKE, Family::BezierLike),
    (OSCULANT_FAMILY_C_BEZIER, Family::CBezier),
    (OSCULANT_FAMILY_ADJUSTABLE, Family::Adjustable),
];

/// A curve. It never changes.
pub struct OsculantCurve(pub(super) Curve);

/// A surface patch. It never changes.
pub struct OsculantSurface(pub(super) Surface);

/// The functions that blend the control points of a curve, or of one direction of a surface.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct OsculantBasis {
    /// One of OSCULANT_FAMILY_*.
    pub family: u32,
    /// From 1 to 32, unless the family allows less.
    pub degree: u32,
    /// The knots or shape parameters, as the family says. May be NULL if there are none.
    pub params: *const f64,
    /// The length of `params`.
    pub param_count: usize,
}

/// What defines a curve.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct OsculantCurveData {
    /// Its basis.
    pub basis: OsculantBasis,
    /// The coordinates of a point: 2 or 3.
    pub dim: usize,
    /// The number of control points: `degree + 1`, or for a B-spline `param_count - degree - 1`.
    pub count: usize,
    /// The control points, as `[count][dim]`, not multiplied by the weights.
    pub points: *const f64,
    /// `count` positive weights, or NULL.
    pub weights: *const f64,
}

/// What defines a surface.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct OsculantSurfaceData {
    /// Its basis along u.
    pub u: OsculantBasis,
    /// Its basis along v.
    pub v: OsculantBasis,
    /// The number of control points along u.
    pub count_u: usize,
    /// The number of control points along v.
    pub count_v: usize,
    /// The control points, as `[count_u][count_v][3]`, not multiplied by the weights.
    pub points: *const f64,
    /// Positive weights, as `[count_u][count_v]`, or NULL.
    pub weights: *const f64,
}

impl OsculantBasis {
    /// Checks and copies the basis. `name` is the argument or field that holds it, and `count` the host's number
    /// of control points, or 0 if it gave none.
    pub(super) unsafe fn read(&self, name: &str, count: usize) -> Result<Basis> {
        let read = || {
            let family = self.family()?;
            Basis::check_size(self.degree as usize, self.param_count)?;
            // SAFETY: by the header's contract `params` holds `param_count` numbers.
            let params = unsafe { array("params", self.params, self.param_count) }?;
            Basis::for_count(family, self.degree as usize, params, count)
        };
        read().map_err(|error| error.within(name))
    }

    pub(super) fn family(&self) -> Result<Family> {
        let found = FAMILIES.iter().find(|(number, _)| *number == self.family).map(|(_, family)| *family);
        found.ok_or_else(|| Error::InvalidArgument(format!("family = {} is none of OSCULANT_FAMILY_*", self.family)))
    }

    fn lend(basis: &Basis) -> Self {
        let family = FAMILIES.iter().find(|(_, family)| *family == basis.family()).expect("every family is listed");
        let params = basis.params();
        Self {
            family: family.0,
            degree: basis.degree() as u32,
            params: lend((!params.is_empty()).then_some(params)),
            param_count: params.len(),
        }
    }
}

fn lend(values: Option<&[f64]>) -> *const f64 {
    values.map_or(std::ptr::null(), <[f64]>::as_ptr)
}

fn check_count(name: &str, count: usize, basis: &Basis) -> Result<()> {
    let (degree, needed) = (basis.degree(), basis.count());
    let knots = basis.params().len();
    ensure!(
        count == needed || basis.family() != Family::BSpline,
        "{name} = {count} control points of degree {degree} need {} knots, but param_count = {knots}",
        count.saturating_add(degree + 1)
    );
    ensure!(count == needed, "{name} = {count} but a basis of degree {degree} has {needed} control points");
    Ok(())
}

unsafe fn read_net(bases: [Basis; 2], dim: usize, points: *const f64, weights: *const f64) -> Result<Net> {
    let count = Net::checked_count(&bases, dim)?;
    // SAFETY: the host's counts were found to agree with the bases, so by the contract the arrays are this long.
    unsafe { Net::new(bases, dim, array("points", points, count * dim)?, optional_array("weights", weights, count)?) }
}

/// The surfaces behind a host's array of handles.
pub(super) unsafe fn read_surfaces<'a>(
    surfaces: *const *const OsculantSurface,
    count: usize,
) -> Result<List<&'a Surface>> {
    check_piece_count(count)?;
    // SAFETY: by the contract the array is that long, and each handle in it is NULL or valid.
    unsafe {
        let handles = array("surfaces", surfaces, count)?.iter().enumerate();
        handles.map(|(index, &handle)| Ok(&element("surfaces", index, handle)?.0)).collect::<Result<List<_>>>()
    }
}

/// Makes a curve from a copy of `data`. Free `*out` with `osculant_curve_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_curve_new(
    data: *const OsculantCurveData,
    out: *mut *mut OsculantCurve,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        guard(error, || {
            put_handle(out, || {
                let data = object("data", data)?;
                let basis = data.basis.read("basis", data.count)?;
                check_count("count", data.count, &basis)?;
                let net = read_net([basis, Basis::CONSTANT], data.dim, data.points, data.weights)?;
                Ok(OsculantCurve(Curve::from_net(net)))
            })
        })
    }
}

/// Fills `out` with the curve's data. The arrays are the curve's own, and last until it is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_curve_data(
    curve: *const OsculantCurve,
    out: *mut OsculantCurveData,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        guard(error, || {
            let curve = &object("curve", curve)?.0;
            let data = OsculantCurveData {
                basis: OsculantBasis::lend(curve.basis()),
                dim: curve.dim(),
                count: curve.basis().count(),
                points: curve.points().as_ptr(),
                weights: lend(curve.weights()),
            };
            put("out", out, data)
        })
    }
}

/// Frees a curve, or nothing if it is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_curve_free(curve: *mut OsculantCurve) {
    // SAFETY: the handle is the host's, under the header's contract.
    unsafe { free_handle(curve) }
}

/// Makes a surface from a copy of `data`. Free `*out` with `osculant_surface_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_surface_new(
    data: *const OsculantSurfaceData,
    out: *mut *mut OsculantSurface,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        guard(error, || {
            put_handle(out, || {
                let data = object("data", data)?;
                let (u, v) = (data.u.read("u", data.count_u)?, data.v.read("v", data.count_v)?);
                check_count("count_u", data.count_u, &u)?;
                check_count("count_v", data.count_v, &v)?;
                Ok(OsculantSurface(Surface::from_net(read_net([u, v], 3, data.points, data.weights)?)))
            })
        })
    }
}

/// Fills `out` with the surface's data. The arrays are the surface's own, and last until it is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_surface_data(
    surface: *const OsculantSurface,
    out: *mut OsculantSurfaceData,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        guard(error, || {
            let surface = &object("surface", surface)?.0;
            let data = OsculantSurfaceData {
                u: OsculantBasis::lend(surface.u()),
                v: OsculantBasis::lend(surface.v()),
                count_u: surface.u().count(),
                count_v: surface.v().count(),
                points: surface.points().as_ptr(),
                weights: lend(surface.weights()),
            };
            put("out", out, data)
        })
    }
}

/// Frees a surface, or nothing if it is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_surface_free(surface: *mut OsculantSurface) {
    // SAFETY: the handle is the host's, under the header's contract.
    unsafe { free_handle(surface) }
}
