//! Faces, edges and their options as arguments. Each field of the first face and the first edge is a slot.

use osculant::ffi::*;

use crate::call::{Call, Expected, NEWER, Newer};
use crate::requests::{OLDEST_OPTIONS, go_on};
use crate::support::Request;

/// An array of structs that grow: its start, its count and its stride.
pub type Strided<T> = (*const T, usize, usize);

impl Call<'_> {
    pub fn brep(&mut self) -> (Strided<OsculantFace>, Strided<OsculantEdge>) {
        let index = self.host.below(self.host.breps.len());
        let (mut faces, mut edges) = (self.host.breps[index].faces.clone(), self.host.breps[index].edges.clone());
        faces[0] = OsculantFace {
            size: self.size::<OsculantFace>(size_of::<OsculantFace>()),
            surface: self.pointer("surface", faces[0].surface.cast_mut()),
            fixed: self.code("fixed", &[faces[0].fixed, 1]),
        };
        edges[0] = self.edge(edges[0]);
        (self.strided("faces", faces), self.strided("edges", edges))
    }

    fn edge(&mut self, edge: OsculantEdge) -> OsculantEdge {
        OsculantEdge {
            size: self.size::<OsculantEdge>(size_of::<OsculantEdge>()),
            faces: edge.faces.map(|face| self.code("faces", &[face])),
            reversed: edge.reversed.map(|flag| self.code("reversed", &[flag, flag, 1 - flag])),
            trims: edge.trims.map(|trim| self.optional("trims", trim.cast_mut()).cast_const()),
            curve: self.optional("curve", edge.curve.cast_mut()),
            tolerance: self.one_of("tolerance", &[edge.tolerance, 1e-4, 10.0]),
            target: self.code("target", &[0, 0, OSCULANT_G0, OSCULANT_G1, OSCULANT_G2]),
            fixed: self.code("fixed", &[0, 0, 1]),
        }
    }

    /// Each element has room for a later version's fields.
    pub fn strided<T: 'static>(&mut self, name: &'static str, values: Vec<T>) -> Strided<T> {
        let (count, stride) = (values.len(), size_of::<Newer<T>>());
        let start = self.array(name, values.into_iter().map(|value| Newer(value, [0; NEWER])).collect());
        let wrong = [0, size_of::<T>() - 8, stride + 1, usize::MAX - 7].map(|stride| (stride, Expected::Refusal));
        (start.cast(), self.count("count", count), self.slot("stride", stride, &wrong))
    }

    pub fn face_options(&mut self) -> *const OsculantOptions {
        let options = OsculantOptions {
            size: self.size::<OsculantOptions>(OLDEST_OPTIONS),
            target: self.code("target", &[OSCULANT_G1, OSCULANT_G2, OSCULANT_G0]),
            method: self.code("method", &[OSCULANT_METHOD_LEAST_MOVEMENT, OSCULANT_METHOD_LEAST_DEVIATION]),
            hold: self.code("hold", &[0, 0, 1, 2, 4, 7]),
            keep_far_ends: self.code("keep_far_ends", &[0]),
            max_degree: self.allowance("max_degree", &[5, 0, 7]),
            max_new_knots: self.allowance("max_new_knots", &[4, 0, 8]),
            crease_angle: self.one_of("crease_angle", &[0.1, 0.1, 3.0]),
            join_distance: self.one_of("join_distance", &[0.0, 0.0, 1e-2, 10.0]),
            gap_tolerance: self.one_of("gap_tolerance", &[0.0, 0.0, 1e-3, 1e-15]),
            angle_tolerance: self.one_of("angle_tolerance", &[1e-3, 1e-2, 1e-8]),
            curvature_tolerance: self.one_of("curvature_tolerance", &[0.01, 0.01, 1e-6]),
            max_deviation: self.one_of("max_deviation", &[0.0, 0.0, 1e-5, 10.0]),
            fairness: self.one_of("fairness", &[0.0, 0.0, 1.0, 1e6]),
            smooth_kinks: self.code("smooth_kinks", &[0]),
            progress: Some(go_on),
            progress_data: std::ptr::without_provenance_mut(usize::from(self.host.below(30) == 29)),
            // Each has always run out, or never will, so that a call repeats bit for bit.
            time_limit: self.one_of("time_limit", &[0.0, 0.0, 0.0, 1e9, 1e-300]),
            simplify: self.one_of("simplify", &[0.0, 0.0, 1e-3]),
            ..Request::faces_to(OSCULANT_G1).options
        };
        self.lend_options(options)
    }

    /// A result of smoothing faces.
    pub fn healed(&mut self) -> *const OsculantResult {
        let handle = self.host.healed.as_ref().unwrap().0;
        self.pointer("result", handle)
    }
}
