//! Holes and points to fit, as arguments.

use osculant::ffi::*;

use crate::breps::Strided;
use crate::call::{Call, Expected, Newer};
use crate::requests::{OLDEST_OPTIONS, go_on};
use crate::support::holes::{fill_options, polygon};
use crate::support::*;

impl Call<'_> {
    /// A hole in one surface, or at random its own four borders. Each field of the first side is a slot.
    pub fn hole(&mut self) -> Strided<OsculantFillSide> {
        let ((surface, raw), has_trims) = (self.named_piece::<Surface>("surface", 2), self.host.below(3) < 2);
        let uv =
            |at: [f64; 2]| [0, 1].map(|axis| (surface.domain(axis), at[axis])).map(|([a, b], at)| a + (b - a) * at);
        let corners: Vec<_> = polygon(4, *self.host.pick(&[0.05, 0.45])).into_iter().map(uv).collect();
        let trims: Vec<_> =
            (0..4).map(|side| Curve::bezier(&[corners[side], corners[(side + 1) % 4]]).handle()).collect();
        let (size, curve) = (size_of::<OsculantFillSide>(), std::ptr::null());
        let side = |side: u32| {
            let trim = if has_trims { trims[side as usize].0.cast_const() } else { curve };
            OsculantFillSide { size, surface: raw, trim, curve, side, target: 0, flags: 0 }
        };
        let mut sides: Vec<_> = (0..4).map(side).collect();
        self.keep(trims);
        let trim = sides[0].trim.cast_mut();
        sides[0] = OsculantFillSide {
            size: self.size::<OsculantFillSide>(size),
            trim: self.slot("trim", trim, &[(trim.wrapping_byte_add(1), Expected::Refusal)]),
            target: self.code("target", &[0, 0, OSCULANT_G0, OSCULANT_G1, OSCULANT_G2]),
            flags: self.code("flags", &[0, 0, 2, 4]),
            ..sides[0]
        };
        self.strided("sides", sides)
    }

    pub fn fill_options(&mut self) -> *const OsculantOptions {
        let options = OsculantOptions {
            size: self.size::<OsculantOptions>(OLDEST_OPTIONS),
            target: self.code("target", &[OSCULANT_G1, OSCULANT_G2, OSCULANT_G0]),
            max_degree: self.allowance("max_degree", &[3, 5, 0]),
            max_new_knots: self.allowance("max_new_knots", &[4, 0, 8]),
            crease_angle: self.one_of("crease_angle", &[0.5, 3.0]),
            join_distance: self.one_of("join_distance", &[0.0, 0.0, 1e-2, 10.0]),
            gap_tolerance: self.one_of("gap_tolerance", &[0.0, 0.0, 1e-3, 1e-15]),
            angle_tolerance: self.one_of("angle_tolerance", &[1e-2, 1e-3, 1e-8]),
            curvature_tolerance: self.one_of("curvature_tolerance", &[0.05, 0.05, 1e-6]),
            progress: Some(go_on),
            progress_data: std::ptr::without_provenance_mut(usize::from(self.host.below(30) == 29)),
            time_limit: self.one_of("time_limit", &[0.0, 0.0, 0.0, 1e9, 1e-300]),
            ..fill_options()
        };
        self.lend_options(options)
    }

    /// Points along a curve.
    pub fn fit(&mut self) -> *const OsculantFit {
        let curve = self.host.model::<Curve>().0.swap_remove(0);
        let points: Vec<_> = self.host.shares(curve.domain(0), 12).into_iter().map(|t| curve.point(t)).collect();
        let tangent = self.spoilable("start_tangent", &[1.0, 0.5, 0.2][..curve.dim]);
        let (tangent, corner) = (self.keep(tangent), self.index("corners", 5));
        let closed = self.code("closed", &[0, 0, 1]);
        let fit = OsculantFit {
            size: self.size::<OsculantFit>(size_of::<OsculantFit>()),
            dim: self.count("dim", curve.dim),
            count: self.count("count", points.len()),
            points: self.numbers("points", &coordinates_of(&points, curve.dim)),
            tolerance: self.distance("tolerance", &[curve], &[1e-2, 1e-5, 10.0]),
            degree: self.code("degree", &[3, 1, 2, 7]),
            closed,
            start_tangent: if closed == 1 { std::ptr::null() } else { self.optional("start_tangent", tangent) },
            end_tangent: std::ptr::null(),
            corner_angle: self.one_of("corner_angle", &[0.0, 1e-3, 3.0]),
            corners: self.array("corners", vec![corner]),
            corner_count: self.count("corner_count", 1),
        };
        self.array("fit", vec![Newer(fit, [0; _])]).cast()
    }
}
