//! Options as a host gives them.

use std::ffi::c_void;

use super::arguments::{array, check_pointer, optional_array, put_sized};
use super::float_mode::FloatMode;
use super::joint::{read_optional_target, read_target, target_code};
use super::status::{OsculantError, OsculantStatus, guard};
use crate::error::{Error, Result, ensure};
use crate::limits::MAX_POINTS;
use crate::memory::List;
use crate::{Hold, Method, Mirror, Neighbour, Options, Pin, Target};

/// The least movement, stretching and bending. For Bézier pieces that gain no control points and come to no harm, the
/// least sum of squared moves of the control points.
pub const OSCULANT_METHOD_LEAST_MOVEMENT: u32 = 0;
/// Li and Liu's steps to C1 and C2, for Bezier pieces without weights. It moves the first and second points from
/// each joint, even where that is a piece's far end, and honours pins but no other control. The options' G1
/// or G2 stands for C1 or C2. Two pieces alone are smoothed at any angle, unless `crease_angle` is changed.
pub const OSCULANT_METHOD_BI_OBJECTIVE: u32 = 1;
/// The least change of shape: control points may slide.
pub const OSCULANT_METHOD_LEAST_DEVIATION: u32 = 2;
/// The least sum of squared changes of the shape parameters, within their ranges. No control point moves, and a
/// piece that is pinned whole keeps its parameters.
pub const OSCULANT_METHOD_SHAPE_PARAMETERS: u32 = 3;

/// Hold curve ends and patch corners, once gaps are closed.
pub const OSCULANT_HOLD_ENDS: u32 = 1;
/// Hold the curves that patches share, and the points that curves share, once gaps are closed.
pub const OSCULANT_HOLD_SEAMS: u32 = 2;
/// Hold patch edges and curve ends that have no neighbour.
pub const OSCULANT_HOLD_BORDER: u32 = 4;
/// Handles only change length: those at a curve's ends, and those that leave a seam.
pub const OSCULANT_HOLD_DIRECTIONS: u32 = 8;

/// As a pin's `point`: the whole piece.
pub const OSCULANT_ALL_POINTS: u32 = 0xFFFF_FFFF;
/// As a mirror's `piece`: every unjoined side that lies in the plane.
pub const OSCULANT_ALL_PIECES: u32 = 0xFFFF_FFFF;

const METHODS: &[(u32, Method)] = &[
    (OSCULANT_METHOD_LEAST_MOVEMENT, Method::LeastMovement),
    (OSCULANT_METHOD_BI_OBJECTIVE, Method::BiObjective),
    (OSCULANT_METHOD_LEAST_DEVIATION, Method::LeastDeviation),
    (OSCULANT_METHOD_SHAPE_PARAMETERS, Method::ShapeParameters),
];

/// A control point that does not move. A piece with a pin anywhere but at a corner keeps its degree and knots.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct OsculantPin {
    /// The index of the piece.
    pub piece: u32,
    /// The index of the point, `u * count_v + v` on a surface; or OSCULANT_ALL_POINTS.
    pub point: u32,
}

/// Something beside a piece that the library does not hold and that does not move: a trimmed face, a cylinder, a
/// mesh, or a point for a curve to end at. The joint is solved and measured at the samples alone, so give a few
/// for each control point along the edge.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct OsculantNeighbour {
    /// The index of the piece.
    pub piece: u32,
    /// Its side.
    pub side: u32,
    /// OSCULANT_G0, G1 or G2; or 0 for the options' order, or the highest that the samples allow.
    pub target: u32,
    /// The number of samples: 1 at a curve's end, and 2 or more along an edge or a part of it.
    pub count: usize,
    /// The points, as `[count][dim]`, in any order.
    pub positions: *const f64,
    /// For G1, else NULL: a curve's tangent, pointing the way its parameter runs; or normals, pointing either way.
    pub directions: *const f64,
    /// For G2, else NULL: the curvature vector; or the normal curvature vectors square to the edge.
    pub curvatures: *const f64,
}

/// A plane in which a model, built as one half, is mirrored. A side joined to it is brought into the plane, and
/// meets its own image with the options' order of geometric continuity.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct OsculantMirror {
    /// The index of the piece, or OSCULANT_ALL_PIECES.
    pub piece: u32,
    /// Its side. Unused with OSCULANT_ALL_PIECES.
    pub side: u32,
    /// A point of the plane. 2D curves lie in z = 0.
    pub point: [f64; 3],
    /// The plane's normal, of any length.
    pub normal: [f64; 3],
}

/// Told the fraction done, from 0 to 1, on the calling thread and in its floating-point mode. Returns 0 to go on, and
/// anything else to cancel. It must not throw or jump out.
pub type OsculantProgress = Option<unsafe extern "C" fn(fraction: f64, user_data: *mut c_void) -> i32>;

/// The options of a call. Fill them with `osculant_options_init`, then change what you need.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct OsculantOptions {
    /// The size of this struct, as the caller knows it.
    pub size: usize,
    /// The target of joints that have none of their own. OSCULANT_G2.
    pub target: u32,
    /// One of OSCULANT_METHOD_*. OSCULANT_METHOD_LEAST_MOVEMENT.
    pub method: u32,
    /// A sum of OSCULANT_HOLD_*. OSCULANT_HOLD_ENDS.
    pub hold: u32,
    /// What is kept at an unjoined end, or an unjoined edge opposite a seam: so many derivatives (1 to 3), or one of
    /// OSCULANT_G* and OSCULANT_C*. 0: nothing.
    pub keep_far_ends: u32,
    /// Bezier and B-spline pieces that need it may be raised this far. 0: degrees stay.
    pub max_degree: u32,
    /// Such pieces may gain so many knots in each direction, and are then B-splines. 0: knots stay.
    pub max_new_knots: u32,
    /// A joint that was found, not listed, and is sharper than this stays a corner. 5 degrees.
    pub crease_angle: f64,
    /// Ends and edges this close are found to meet. 0: 1e-5 of the diagonal of all the control points.
    pub join_distance: f64,
    /// The largest gap that counts as closed. 0: 1e-9 of that diagonal.
    pub gap_tolerance: f64,
    /// The largest angle that counts as G1, and relative step in the first derivative that counts as C1.
    /// 0.05 degrees.
    pub angle_tolerance: f64,
    /// The largest relative step that counts as continuous at orders 2 and 3. 0.01.
    pub curvature_tolerance: f64,
    /// No point of the shape moves further. 0: no limit.
    pub max_deviation: f64,
    /// Control points that do not move.
    pub pins: *const OsculantPin,
    /// The length of `pins`.
    pub pin_count: usize,
    /// Trades movement for evener curvature in the pieces that move; 1 is moderate, it levels off near 100, and 1e6
    /// is the most. 0.
    pub fairness: f64,
    /// Neighbours given by samples.
    pub neighbours: *const OsculantNeighbour,
    /// The length of `neighbours`.
    pub neighbour_count: usize,
    /// Mirror planes.
    pub mirrors: *const OsculantMirror,
    /// The length of `mirrors`.
    pub mirror_count: usize,
    /// 1: kinks at a spline's knots are smoothed. 0: they are only reported.
    pub smooth_kinks: u32,
    /// Called as the work goes on, or NULL.
    pub progress: OsculantProgress,
    /// Passed to `progress`.
    pub progress_data: *mut c_void,
    /// After so many seconds smoothing stops, and returns the best safe result so far. Finding and measuring the
    /// joints are never cut short. 0: no limit.
    pub time_limit: f64,
    /// For OSCULANT_METHOD_BI_OBJECTIVE, Li and Liu's lambda in (0, 1): the weight on the move of piece `a`, and
    /// 1 - lambda on that of `b`. 0: their rule for it.
    pub bi_objective_weight: f64,
    /// After smoothing, pieces lose the control points that they can do without within this distance. They keep their
    /// parameters, and no joint gets worse. 0: none do.
    pub simplify: f64,
}

/// The options end no sooner than after `pin_count`.
const SMALLEST_OPTIONS: usize = std::mem::offset_of!(OsculantOptions, fairness);

/// Fills the first `size` bytes of `options` with the defaults. Pass `sizeof(OsculantOptions)`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_options_init(
    options: *mut OsculantOptions,
    size: usize,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe { guard(error, || OsculantOptions::from(&Options::default()).put(options, size)) }
}

/// The same with the defaults for `osculant_smooth_faces`: G1, no holds, degree 5 and 64 new knots. Of the model's
/// diagonal, 0 then stands for a `join_distance` of 1e-4, a `gap_tolerance` of 1e-6 and a `max_deviation` of 0.2 %.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_options_init_faces(
    options: *mut OsculantOptions,
    size: usize,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe { guard(error, || OsculantOptions::from(&Options::for_faces()).put(options, size)) }
}

/// The same with the defaults for `osculant_fill`: G2 within 0.1 degrees and 5 %, degree 5, 64 knots and a
/// `crease_angle` of 30 degrees. Of the hole's size, 0 then stands for a `join_distance` of 1e-3 and a `gap_tolerance`
/// of 1e-4.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_options_init_fill(
    options: *mut OsculantOptions,
    size: usize,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe { guard(error, || OsculantOptions::from(&Options::for_fills()).put(options, size)) }
}

impl OsculantOptions {
    unsafe fn put(self, options: *mut Self, size: usize) -> Result<()> {
        // SAFETY: by the contract `options` is valid for `size` bytes.
        unsafe {
            put_sized("options", options, size, SMALLEST_OPTIONS, Self { size, ..self })?;
            // A newer header's fields are all off at zero.
            let known = size.min(size_of::<Self>());
            options.cast::<u8>().add(known).write_bytes(0, size - known);
        }
        Ok(())
    }

    /// One of the sets of defaults, as a host sees it.
    pub(super) fn from(options: &Options) -> Self {
        Self {
            size: size_of::<Self>(),
            target: target_code(options.target),
            method: OSCULANT_METHOD_LEAST_MOVEMENT,
            hold: if options.hold.ends { OSCULANT_HOLD_ENDS } else { 0 },
            keep_far_ends: 0,
            max_degree: options.max_degree as u32,
            max_new_knots: options.max_new_knots as u32,
            crease_angle: options.crease_angle,
            join_distance: 0.0,
            gap_tolerance: 0.0,
            angle_tolerance: options.angle_tolerance,
            curvature_tolerance: options.curvature_tolerance,
            max_deviation: 0.0,
            pins: std::ptr::null(),
            pin_count: 0,
            fairness: 0.0,
            neighbours: std::ptr::null(),
            neighbour_count: 0,
            mirrors: std::ptr::null(),
            mirror_count: 0,
            smooth_kinks: 0,
            progress: None,
            progress_data: std::ptr::null_mut(),
            time_limit: 0.0,
            bi_objective_weight: 0.0,
            simplify: 0.0,
        }
    }

    /// A copy of the host's options, with the defaults where its struct is older. What a newer one sets is refused.
    unsafe fn copy(options: *const Self) -> Result<Self> {
        let mut copy = Self::from(&Options::default());
        if options.is_null() {
            return Ok(copy);
        }
        check_pointer("options", options, 1)?;
        // SAFETY: by the contract the struct starts with its size, and is that long. Any bits are valid in each field.
        unsafe {
            let size = options.cast::<usize>().read();
            super::arguments::check_size::<Self>("options.size", size, SMALLEST_OPTIONS)?;
            let known = size.min(size_of::<Self>());
            (&raw mut copy).cast::<u8>().copy_from_nonoverlapping(options.cast(), known);
            let unknown = std::slice::from_raw_parts(options.cast::<u8>().add(known), size - known);
            ensure!(
                unknown.iter().all(|&byte| byte == 0),
                "options.size = {size} sets options that this version does not have"
            );
        }
        Ok(copy)
    }

    /// Checks the host's options, for pieces of `dim` coordinates, and lends them to `body`.
    pub(super) unsafe fn lend<T>(
        options: *const Self,
        dim: usize,
        host_mode: FloatMode,
        body: impl FnOnce(&Options) -> Result<T>,
    ) -> Result<T> {
        // SAFETY: the contract is passed on.
        let given = unsafe { Self::copy(options) }?;
        // SAFETY: by the contract each array is as long as its count says.
        let (pins, neighbours, mirrors) = unsafe {
            let neighbours = array("options.neighbours", given.neighbours, given.neighbour_count)?.iter().enumerate();
            let read = |(index, neighbour): (usize, &OsculantNeighbour)| {
                neighbour.read(dim).map_err(|error| error.within(format_args!("options.neighbours[{index}]")))
            };
            (
                array("options.pins", given.pins, given.pin_count)?.iter().map(OsculantPin::read).collect::<List<_>>(),
                neighbours.map(read).collect::<Result<List<_>>>()?,
                array("options.mirrors", given.mirrors, given.mirror_count)?
                    .iter()
                    .map(OsculantMirror::read)
                    .collect::<List<_>>(),
            )
        };
        let progress = given.progress.map(|callback| {
            // SAFETY: the host gave the callback to be called with its data. In its mode, `fraction` is only copied.
            move |fraction: f64| unsafe { host_mode.run(|| callback(fraction, given.progress_data)) } == 0
        });
        let progress = progress.as_ref().map(|callback| callback as &dyn Fn(f64) -> bool);
        let plain = given.read_plain().map_err(|error| error.within("options"))?;
        body(&Options { pins: &pins, neighbours: &neighbours, mirrors: &mirrors, progress, ..plain })
    }

    /// The options that need no pointer.
    fn read_plain(&self) -> Result<Options<'static>> {
        let method = METHODS.iter().find(|method| method.0 == self.method);
        let unknown = || Error::InvalidArgument(format!("method = {} is none of OSCULANT_METHOD_*", self.method));
        ensure!(self.hold < 2 * OSCULANT_HOLD_DIRECTIONS, "hold = {} is no sum of OSCULANT_HOLD_*", self.hold);
        ensure!(self.smooth_kinks <= 1, "smooth_kinks = {} is neither 0 nor 1", self.smooth_kinks);
        let holds = |flag: u32| self.hold & flag != 0;
        let unless_zero = |value: f64| (value != 0.0).then_some(value);
        Ok(Options {
            target: read_target("target", self.target)?,
            method: method.ok_or_else(unknown)?.1,
            hold: Hold {
                ends: holds(OSCULANT_HOLD_ENDS),
                seams: holds(OSCULANT_HOLD_SEAMS),
                border: holds(OSCULANT_HOLD_BORDER),
                directions: holds(OSCULANT_HOLD_DIRECTIONS),
            },
            keep_far_ends: match self.keep_far_ends {
                order @ 1..=3 => Some(Target::C(order as usize)),
                code => read_optional_target("keep_far_ends", code)?,
            },
            max_degree: self.max_degree as usize,
            max_new_knots: self.max_new_knots as usize,
            crease_angle: self.crease_angle,
            join_distance: unless_zero(self.join_distance),
            gap_tolerance: unless_zero(self.gap_tolerance),
            angle_tolerance: self.angle_tolerance,
            curvature_tolerance: self.curvature_tolerance,
            max_deviation: unless_zero(self.max_deviation),
            fairness: self.fairness,
            smooth_kinks: self.smooth_kinks == 1,
            time_limit: unless_zero(self.time_limit),
            bi_objective_weight: unless_zero(self.bi_objective_weight),
            simplify: unless_zero(self.simplify),
            ..Options::default()
        })
    }
}

impl OsculantPin {
    fn read(&self) -> Pin {
        Pin { piece: self.piece as usize, point: (self.point != OSCULANT_ALL_POINTS).then_some(self.point as usize) }
    }
}

impl OsculantMirror {
    fn read(&self) -> Mirror {
        let side = (self.piece != OSCULANT_ALL_PIECES).then_some((self.piece as usize, self.side as usize));
        Mirror { side, ..Mirror::new(self.point, self.normal) }
    }
}

impl OsculantNeighbour {
    unsafe fn read<'a>(&self, dim: usize) -> Result<Neighbour<'a>> {
        ensure!(self.count <= MAX_POINTS, LimitExceeded: "count = {} is past the limit of {MAX_POINTS}", self.count);
        let length = self.count * dim;
        // SAFETY: by the contract each array holds `count` vectors.
        unsafe {
            Ok(Neighbour {
                target: read_optional_target("target", self.target)?,
                directions: optional_array("directions", self.directions, length)?,
                curvatures: optional_array("curvatures", self.curvatures, length)?,
                ..Neighbour::new(self.piece as usize, self.side as usize, array("positions", self.positions, length)?)
            })
        }
    }
}
