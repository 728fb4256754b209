//! Trimmed faces and their edges.

use std::mem::offset_of;

use super::arguments::{object, put_handle, put_into_sized, sized_array};
use super::float_mode::FloatMode;
use super::geometry::{OsculantCurve, OsculantSurface};
use super::joint::read_optional_target;
use super::options::OsculantOptions;
use super::result::{NewEdge, OsculantResult, item};
use super::smoothing::with_shortfall;
use super::status::{OsculantError, OsculantStatus, guard};
use crate::error::{Result, ensure};
use crate::memory::List;
use crate::{Coedge, Curve, Edge, Face, MovedEdge, MovedFace, Options};

/// As an edge's second face: it has only one.
pub const OSCULANT_NO_FACE: u32 = 0xFFFF_FFFF;

/// The part of a surface that its edges enclose.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct OsculantFace {
    /// The size of this struct, as the caller knows it.
    pub size: usize,
    /// A plane, cylinder, cone, sphere or torus comes as its exact spline, a little larger than the face, and fixed.
    /// A periodic surface is opened so that its domain covers the trims.
    pub surface: *const OsculantSurface,
    /// 1: it stays as it is. 0: it may move. A flat one stays flat, unless an edge with a target of its own joins it
    /// to another flat face.
    pub fixed: u32,
}

/// An edge of one face or of two. It needs its 3D curve or a trim; each is taken over its whole domain. List all the
/// edges of every face, those at poles too. Edges of one face that run along each other are found to be a seam.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct OsculantEdge {
    /// The size of this struct, as the caller knows it.
    pub size: usize,
    /// The indices of its faces; the second may be OSCULANT_NO_FACE. Where a face closes on itself it is both, and
    /// both trims are needed.
    pub faces: [u32; 2],
    /// For each face, 0 if it lies to the left of the edge, seen from where Su x Sv points; and 1 if to the right.
    pub reversed: [u32; 2],
    /// For each face, the edge as a 2D curve in its parameters, running the same way; or NULL. It need not be exact.
    pub trims: [*const OsculantCurve; 2],
    /// Its 3D curve, or NULL.
    pub curve: *const OsculantCurve,
    /// The gap that the model already tolerates here, or 0.
    pub tolerance: f64,
    /// OSCULANT_G0, G1 or G2: what its seam is to reach, however sharp. 0: the options' target, unless it is a crease
    /// or a draft.
    pub target: u32,
    /// 1: it stays where it is, because something else rests on it. 0: it follows its faces.
    pub fixed: u32,
}

/// What became of a face.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct OsculantFaceResult {
    /// The size of this struct, as the caller knows it. Set it before the call.
    pub size: usize,
    /// NULL if the face stays. Else its new surface, over the same parameters, so the trims stay valid; the domain may
    /// be cut down to what the face uses. It belongs to the result.
    pub surface: *const OsculantSurface,
    /// The largest distance between points of equal parameter, before and after.
    pub deviation: f64,
}

/// What became of an edge. The curves belong to the result. They run over one domain, and meet at equal parameters:
/// that of the first trim that was given, or else of the 3D curve.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct OsculantEdgeResult {
    /// The size of this struct, as the caller knows it. Set it before the call.
    pub size: usize,
    /// Its new 3D curve, or NULL if that stays. A vertex goes to where the new curves end.
    pub curve: *const OsculantCurve,
    /// Its new 2D curve in each face, where the old one no longer keeps to the curve, or there was none. Else NULL.
    pub trims: [*const OsculantCurve; 2],
    /// How far its faces lie from it at most, and no less than the tolerance that it had.
    pub tolerance: f64,
}

pub(super) fn flag(name: &str, value: u32) -> Result<bool> {
    ensure!(value <= 1, "{name} = {value} is neither 0 nor 1");
    Ok(value == 1)
}

pub(super) unsafe fn optional_curve<'a>(name: &str, curve: *const OsculantCurve) -> Result<Option<&'a Curve>> {
    // SAFETY: the contract is passed on.
    (!curve.is_null()).then(|| unsafe { object(name, curve) }.map(|curve| &curve.0)).transpose()
}

impl OsculantFace {
    unsafe fn read<'a>(&self) -> Result<Face<'a>> {
        // SAFETY: the contract is passed on.
        Ok(Face { surface: &unsafe { object("surface", self.surface) }?.0, fixed: flag("fixed", self.fixed)? })
    }
}

impl OsculantEdge {
    unsafe fn read<'a>(&self) -> Result<Edge<'a>> {
        // SAFETY: the contract is passed on.
        unsafe {
            let coedge = |side: usize| {
                let trim = optional_curve(["trims[0]", "trims[1]"][side], self.trims[side])?;
                let reversed = flag(["reversed[0]", "reversed[1]"][side], self.reversed[side])?;
                Ok(Coedge::new(self.faces[side] as usize, reversed, trim))
            };
            Ok(Edge {
                a: coedge(0)?,
                b: (self.faces[1] != OSCULANT_NO_FACE).then(|| coedge(1)).transpose()?,
                curve: optional_curve("curve", self.curve)?,
                tolerance: self.tolerance,
                target: read_optional_target("target", self.target)?,
                fixed: flag("fixed", self.fixed)?,
            })
        }
    }
}

/// Reads a call's arguments, each array as its start, its count and its stride, and hands out what `work` makes.
unsafe fn run(
    faces: (*const OsculantFace, usize, usize),
    edges: (*const OsculantEdge, usize, usize),
    options: *const OsculantOptions,
    out: *mut *mut OsculantResult,
    error: *mut OsculantError,
    work: impl FnOnce(&[Face], &[Edge], &Options) -> Result<OsculantResult>,
) -> OsculantStatus {
    let host_mode = FloatMode::current();
    // SAFETY: the pointers are the host's, under the header's contract. Any bits are valid in each field.
    unsafe {
        guard(error, || {
            put_handle(out, || {
                let faces = sized_array("faces", faces, |face| face.read())?;
                let edges = sized_array("edges", edges, |edge| edge.read())?;
                let defaults = OsculantOptions::from(&Options::for_faces());
                let options = if options.is_null() { &raw const defaults } else { options };
                OsculantOptions::lend(options, 3, host_mode, |options| work(&faces, &edges, options))
            })
        })
    }
}

/// Smooths all the seams between trimmed faces at once, to G1 or G2. Each stride is the distance in bytes from one
/// element to the next: in a plain array, its sizeof.
///
/// Fill `options` with `osculant_options_init_faces`, or pass NULL for those defaults. Creases and drafts stay, no
/// seam gets worse, and no edge opens beyond its tolerance or `gap_tolerance`, whichever is more. The report's joints
/// are of OSCULANT_KIND_EDGE. Read the new geometry with `osculant_result_face` and `osculant_result_edge`. After
/// OSCULANT_OK or OSCULANT_UNREACHED, free `*out` with `osculant_result_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_smooth_faces(
    faces: *const OsculantFace,
    face_count: usize,
    face_stride: usize,
    edges: *const OsculantEdge,
    edge_count: usize,
    edge_stride: usize,
    options: *const OsculantOptions,
    out: *mut *mut OsculantResult,
    error: *mut OsculantError,
) -> OsculantStatus {
    let (faces, edges) = ((faces, face_count, face_stride), (edges, edge_count, edge_stride));
    let new_face = |face: Option<MovedFace>| face.map(|face| (OsculantSurface(face.surface), face.deviation));
    let new_edge = |MovedEdge { curve, trims, tolerance }| NewEdge {
        curve: curve.map(OsculantCurve),
        trims: trims.map(|trim| trim.map(OsculantCurve)),
        tolerance,
    };
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        with_shortfall(error, |note| {
            run(faces, edges, options, out, error, |faces, edges, options| {
                let smoothed = crate::smooth_faces(faces, edges, options)?;
                note(&smoothed.report);
                let faces: List<_> = smoothed.faces.into_iter().map(new_face).collect();
                let edges: List<_> = smoothed.edges.into_iter().map(new_edge).collect();
                Ok(OsculantResult { faces, edges, ..OsculantResult::new(smoothed.report) })
            })
        })
    }
}

/// Measures the seams between trimmed faces, and changes nothing. The arguments are those of `osculant_smooth_faces`.
/// The result holds only the report, and the call returns OSCULANT_OK even where a seam falls short.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_analyze_faces(
    faces: *const OsculantFace,
    face_count: usize,
    face_stride: usize,
    edges: *const OsculantEdge,
    edge_count: usize,
    edge_stride: usize,
    options: *const OsculantOptions,
    out: *mut *mut OsculantResult,
    error: *mut OsculantError,
) -> OsculantStatus {
    let (faces, edges) = ((faces, face_count, face_stride), (edges, edge_count, edge_stride));
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        run(faces, edges, options, out, error, |faces, edges, options| {
            crate::analyze_faces(faces, edges, options).map(OsculantResult::new)
        })
    }
}

fn lent<T>(handle: Option<&T>) -> *const T {
    handle.map_or(std::ptr::null(), std::ptr::from_ref)
}

/// Fills `out`, whose `size` must be set, with what `osculant_smooth_faces` made of face `index`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_result_face(
    result: *const OsculantResult,
    index: usize,
    out: *mut OsculantFaceResult,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        guard(error, || {
            let face = item(&object("result", result)?.faces, index, "faces")?.as_ref();
            let (surface, deviation) = (lent(face.map(|face| &face.0)), face.map_or(0.0, |face| face.1));
            put_into_sized(out, offset_of!(OsculantFaceResult, deviation), |size| OsculantFaceResult {
                size,
                surface,
                deviation,
            })
        })
    }
}

/// Fills `out`, whose `size` must be set, with what `osculant_smooth_faces` made of edge `index`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_result_edge(
    result: *const OsculantResult,
    index: usize,
    out: *mut OsculantEdgeResult,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        guard(error, || {
            let edge = item(&object("result", result)?.edges, index, "edges")?;
            put_into_sized(out, offset_of!(OsculantEdgeResult, tolerance), |size| OsculantEdgeResult {
                size,
                curve: lent(edge.curve.as_ref()),
                trims: edge.trims.each_ref().map(|trim| lent(trim.as_ref())),
                tolerance: edge.tolerance,
            })
        })
    }
}
