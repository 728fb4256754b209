//! Safe wrappers over the C ABI: handles that free themselves, and errors as values.

use std::ffi::CStr;
use std::mem::MaybeUninit;
use std::ptr::null;

use osculant::ffi::*;

use super::shapes::{coordinates_of, points_from, rows_of};
use super::{Basis, Curve, Point, Surface};

/// A status other than `OSCULANT_OK`, with its message.
#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    pub status: OsculantStatus,
    pub message: String,
}

impl Failure {
    /// Fails unless this is that status, and its message holds those words.
    #[track_caller]
    pub fn assert_is(&self, status: OsculantStatus, words: &str) {
        assert!(self.status == status && self.message.contains(words), "{self:?} is not {status} with {words:?}");
    }
}

/// Makes a call with an `OsculantError`, and checks that the call filled it.
#[track_caller]
pub fn call(export: impl FnOnce(*mut OsculantError) -> OsculantStatus) -> Result<(), Failure> {
    let mut error = OsculantError { status: -1, message: [b'?' as _; 252] };
    let status = export(&mut error);
    let message = CStr::from_bytes_until_nul(&error.message.map(|c| c as u8)).unwrap().to_str().unwrap().to_owned();
    assert_eq!(error.status, status);
    assert_eq!(message.is_empty(), status == OSCULANT_OK, "status {status} came with {message:?}");
    if status == OSCULANT_OK { Ok(()) } else { Err(Failure { status, message }) }
}

/// Makes a call that fills an array of `count` values, and checks that an error leaves it untouched.
#[track_caller]
pub fn filled<T: Clone + Default + PartialEq>(
    count: usize,
    export: impl FnOnce(*mut T, *mut OsculantError) -> OsculantStatus,
) -> Result<Vec<T>, Failure> {
    let mut out = vec![T::default(); count];
    let outcome = call(|error| export(out.as_mut_ptr(), error));
    assert!(outcome.is_ok() || out.iter().all(|value| *value == T::default()), "an error came with output");
    outcome.map(|()| out)
}

/// An owned curve handle.
#[derive(Debug)]
pub struct CurveHandle(pub *mut OsculantCurve);

/// An owned surface handle.
#[derive(Debug)]
pub struct SurfaceHandle(pub *mut OsculantSurface);

impl Drop for CurveHandle {
    fn drop(&mut self) {
        unsafe { osculant_curve_free(self.0) }
    }
}

impl Drop for SurfaceHandle {
    fn drop(&mut self) {
        unsafe { osculant_surface_free(self.0) }
    }
}

impl Basis {
    /// The basis as the ABI takes it. It borrows `params`.
    pub fn raw(&self) -> OsculantBasis {
        let params = if self.params.is_empty() { null() } else { self.params.as_ptr() };
        OsculantBasis { family: self.family, degree: self.degree as u32, params, param_count: self.params.len() }
    }

    unsafe fn from_raw(raw: OsculantBasis) -> Self {
        let params = unsafe { copy(raw.params, raw.param_count) }.unwrap_or_default();
        Self { family: raw.family, degree: raw.degree as usize, params }
    }
}

impl Curve {
    /// Lends the curve as the ABI takes it.
    pub fn with_raw<T>(&self, body: impl FnOnce(OsculantCurveData) -> T) -> T {
        let points = coordinates_of(&self.points, self.dim);
        body(OsculantCurveData {
            basis: self.basis.raw(),
            dim: self.dim,
            count: self.points.len(),
            points: points.as_ptr(),
            weights: self.weights.as_ref().map_or(null(), |weights| weights.as_ptr()),
        })
    }

    pub fn try_handle(&self) -> Result<CurveHandle, Failure> {
        self.with_raw(CurveHandle::from_raw)
    }

    #[track_caller]
    pub fn handle(&self) -> CurveHandle {
        self.try_handle().unwrap()
    }
}

impl Surface {
    /// Lends the surface as the ABI takes it.
    pub fn with_raw<T>(&self, body: impl FnOnce(OsculantSurfaceData) -> T) -> T {
        let points = coordinates_of(&self.points.concat(), 3);
        let weights = self.weights.as_ref().map(|weights| weights.concat());
        body(OsculantSurfaceData {
            u: self.u.raw(),
            v: self.v.raw(),
            count_u: self.points.len(),
            count_v: self.points[0].len(),
            points: points.as_ptr(),
            weights: weights.as_ref().map_or(null(), |weights| weights.as_ptr()),
        })
    }

    pub fn try_handle(&self) -> Result<SurfaceHandle, Failure> {
        self.with_raw(SurfaceHandle::from_raw)
    }

    #[track_caller]
    pub fn handle(&self) -> SurfaceHandle {
        self.try_handle().unwrap()
    }
}

impl CurveHandle {
    /// Owns the handle that a call writes to its `out`.
    pub fn made_by(
        export: impl FnOnce(*mut *mut OsculantCurve, *mut OsculantError) -> OsculantStatus,
    ) -> Result<Self, Failure> {
        made_by(export).map(Self)
    }

    pub fn from_raw(data: OsculantCurveData) -> Result<Self, Failure> {
        Self::made_by(|out, error| unsafe { osculant_curve_new(&data, out, error) })
    }

    /// A copy of what the handle holds.
    pub fn data(&self) -> Curve {
        let mut data = MaybeUninit::uninit();
        unsafe {
            call(|error| osculant_curve_data(self.0, data.as_mut_ptr(), error)).unwrap();
            let data = data.assume_init();
            Curve {
                basis: Basis::from_raw(data.basis),
                dim: data.dim,
                points: points_from(&copy(data.points, data.count * data.dim).unwrap(), data.dim),
                weights: copy(data.weights, data.count),
            }
        }
    }

    /// `[derivative][parameter]`, by the library.
    pub fn eval(&self, t: &[f64], order: usize) -> Result<Vec<Vec<Point>>, Failure> {
        let dim = self.data().dim;
        let mut out = vec![f64::NAN; (order + 1) * t.len() * dim];
        call(|error| unsafe {
            osculant_curve_eval(self.0, t.as_ptr(), t.len(), order as u32, out.as_mut_ptr(), out.len(), error)
        })?;
        Ok(rows_of(&points_from(&out, dim), t.len()))
    }
}

impl SurfaceHandle {
    /// Owns the handle that a call writes to its `out`.
    pub fn made_by(
        export: impl FnOnce(*mut *mut OsculantSurface, *mut OsculantError) -> OsculantStatus,
    ) -> Result<Self, Failure> {
        made_by(export).map(Self)
    }

    pub fn from_raw(data: OsculantSurfaceData) -> Result<Self, Failure> {
        Self::made_by(|out, error| unsafe { osculant_surface_new(&data, out, error) })
    }

    /// A copy of what the handle holds.
    pub fn data(&self) -> Surface {
        let mut data = MaybeUninit::uninit();
        unsafe {
            call(|error| osculant_surface_data(self.0, data.as_mut_ptr(), error)).unwrap();
            let data = data.assume_init();
            let count = data.count_u * data.count_v;
            Surface {
                u: Basis::from_raw(data.u),
                v: Basis::from_raw(data.v),
                points: rows_of(&points_from(&copy(data.points, count * 3).unwrap(), 3), data.count_v),
                weights: copy(data.weights, count).map(|weights| rows_of(&weights, data.count_v)),
            }
        }
    }

    /// `[block][parameter pair]`, by the library. The blocks are S, Su, Sv, Suu, Suv, Svv and so on.
    pub fn eval(&self, uv: &[[f64; 2]], order: usize) -> Result<Vec<Vec<Point>>, Failure> {
        let mut out = vec![f64::NAN; (order + 1) * (order + 2) / 2 * uv.len() * 3];
        call(|error| unsafe {
            osculant_surface_eval(
                self.0,
                uv.as_ptr().cast(),
                uv.len(),
                order as u32,
                out.as_mut_ptr(),
                out.len(),
                error,
            )
        })?;
        Ok(rows_of(&points_from(&out, 3), uv.len()))
    }

    /// Positions and unit normals, each `[u][v]`, by the library.
    pub fn grid(&self, u: &[f64], v: &[f64]) -> Result<[Vec<Vec<Point>>; 2], Failure> {
        let length = u.len() * v.len() * 3;
        let mut out = [vec![f64::NAN; length], vec![f64::NAN; length]];
        let [positions, normals] = out.each_mut().map(|values| values.as_mut_ptr());
        call(|error| unsafe {
            osculant_surface_grid(self.0, u.as_ptr(), u.len(), v.as_ptr(), v.len(), positions, normals, length, error)
        })?;
        Ok(out.map(|values| rows_of(&points_from(&values, 3), v.len())))
    }
}

fn made_by<T>(export: impl FnOnce(*mut *mut T, *mut OsculantError) -> OsculantStatus) -> Result<*mut T, Failure> {
    let mut handle = std::ptr::dangling_mut::<T>();
    let outcome = call(|error| export(&mut handle, error));
    assert_eq!(handle.is_null(), outcome.is_err(), "a handle is NULL after an error, and only then");
    outcome.map(|()| handle)
}

unsafe fn copy(values: *const f64, count: usize) -> Option<Vec<f64>> {
    (!values.is_null()).then(|| unsafe { std::slice::from_raw_parts(values, count) }.to_vec())
}
