//! Handles and structs as arguments. Each field is a slot of its own.

use std::ffi::c_void;
use std::mem::offset_of;

use osculant::ffi::*;

use crate::call::{Call, Expected, NEWER, Newer};
use crate::host::Kind;
use crate::support::*;

pub const OLDEST_OPTIONS: usize = offset_of!(OsculantOptions, fairness);
const TARGETS: [u32; 8] =
    [OSCULANT_G1, OSCULANT_G2, OSCULANT_G0, OSCULANT_G3, OSCULANT_C0, OSCULANT_C1, OSCULANT_C2, OSCULANT_C3];

/// A progress callback that cancels unless its data is NULL.
pub unsafe extern "C" fn go_on(_: f64, cancel: *mut c_void) -> i32 {
    i32::from(!cancel.is_null())
}

/// The arguments of a call on a whole model.
pub struct Model<P: Piece> {
    pub pieces: Vec<P>,
    pub handles: *const *const P::Raw,
    pub count: usize,
}

impl Call<'_> {
    /// One piece, and its handle.
    pub fn piece<P: Kind>(&mut self) -> (P, *const P::Raw) {
        self.named_piece(P::NAMES[0], 0)
    }

    /// The same under another name. Unless it is chosen at random, it is piece `index` of the first model.
    pub fn named_piece<P: Kind>(&mut self, name: &'static str, index: usize) -> (P, *const P::Raw) {
        let (mut pieces, handles) = self.host.model::<P>();
        let index = (index + self.host.below(pieces.len())) % pieces.len();
        (pieces.swap_remove(index), self.pointer(name, handles[index].cast_mut()))
    }

    pub fn model<P: Kind<Raw: 'static>>(&mut self) -> Model<P> {
        let (pieces, mut handles) = self.host.model::<P>();
        handles[pieces.len() - 1] = self.pointer(P::NAMES[1], handles[pieces.len() - 1].cast_mut());
        Model { handles: self.array(P::NAMES[1], handles), count: self.count("count", pieces.len()), pieces }
    }

    pub fn result(&mut self, of_surfaces: bool) -> *const OsculantResult {
        let fitting = self.host.results.iter().filter(|result| result.1 == of_surfaces);
        let handles: Vec<_> = fitting.map(|result| result.0.0).collect();
        let handle = *self.host.pick(&handles);
        self.pointer("result", handle)
    }

    /// `count` values of one parameter.
    pub fn parameters<P: Piece>(&mut self, name: &'static str, piece: &P, axis: u32, count: usize) -> *const f64 {
        let values = self.host.shares(piece.domain(axis as usize % P::AXES), count);
        self.numbers(name, &values)
    }

    pub fn pairs(&mut self, surface: &Surface, count: usize) -> *const f64 {
        let [u, v] = [0, 1].map(|axis| self.host.shares(surface.domain(axis), count));
        self.numbers("uv", &u.iter().zip(v.iter().rev()).flat_map(|(&u, &v)| [u, v]).collect::<Vec<_>>())
    }

    /// `count` points at or beside a piece's control points.
    pub fn points<P: Piece>(&mut self, piece: &P, count: usize) -> *const f64 {
        let (points, scale) = (piece.control_points(), *self.host.pick(&[1.1, 1.0, 0.0, -1e3]));
        let chosen: Vec<Point> = (0..count).map(|_| self.host.pick(&points) * scale).collect();
        self.numbers("points", &coordinates_of(&chosen, piece.dim()))
    }

    /// A length that is one of these shares of the pieces' size.
    pub fn distance<P: Piece>(&mut self, name: &'static str, pieces: &[P], shares: &[f64]) -> f64 {
        let distance = self.host.pick(shares) * diagonal(pieces);
        self.number(name, distance)
    }

    pub fn one_of(&mut self, name: &'static str, values: &[f64]) -> f64 {
        let value = *self.host.pick(values);
        self.number(name, value)
    }

    pub fn direction(&mut self) -> u32 {
        self.code("direction", &[OSCULANT_DIRECTION_U, OSCULANT_DIRECTION_V])
    }

    /// Shape parameters for a basis, and their count.
    pub fn other_params(&mut self, basis: &Basis) -> (*const f64, usize) {
        let factor = *self.host.pick(&[0.9, 1.0, 1.1, 0.0, -1.0]);
        let params: Vec<f64> = basis.params.iter().map(|value| value * factor).collect();
        (self.numbers("params", &params), self.count("param_count", params.len()))
    }

    pub fn basis(&mut self, basis: &Basis) -> OsculantBasis {
        OsculantBasis {
            family: self.code("family", &[basis.family]),
            degree: self.code("degree", &[basis.degree as u32]),
            params: self.numbers("params", &basis.params),
            param_count: self.count("param_count", basis.params.len()),
        }
    }

    /// The points and the weights of a piece.
    fn net<P: Piece>(&mut self, piece: &P) -> (*const f64, *const f64) {
        let weights = piece.flat_weights().map_or(std::ptr::null_mut(), |weights| {
            let weights = self.spoilable("weights", &weights);
            let weights = self.keep(weights);
            self.optional("weights", weights)
        });
        (self.numbers("points", &coordinates_of(&piece.control_points(), piece.dim())), weights)
    }

    /// Unless it is chosen at random, a rational B-spline.
    pub fn curve_data(&mut self) -> *const OsculantCurveData {
        let curve = if self.host.random.is_some() { self.piece::<Curve>().0 } else { Curve::arc(2) };
        let (basis, (points, weights)) = (self.basis(&curve.basis), self.net(&curve));
        let (dim, count) = (self.count("dim", curve.dim), self.count("count", curve.points.len()));
        self.array("data", vec![OsculantCurveData { basis, dim, count, points, weights }])
    }

    pub fn surface_data(&mut self) -> *const OsculantSurfaceData {
        let surface = self.host.model::<Surface>().0.swap_remove(0);
        let (u, v, (points, weights)) = (self.basis(&surface.u), self.basis(&surface.v), self.net(&surface));
        let (count_u, count_v) = (self.count("count_u", surface.u.count()), self.count("count_v", surface.v.count()));
        self.array("data", vec![OsculantSurfaceData { u, v, count_u, count_v, points, weights }])
    }

    /// A polygon with three corners.
    pub fn polygon(&mut self) -> *const OsculantPolygon {
        let (touches, size) = (self.host.shares([0.0, 1.0], 3), *self.host.pick(&[1.0, 1e-200, 1e60]));
        let corner = *self.host.pick(&[[2.0, 1.0, 0.5], [15.0, 1.0, 1.0], [1.0, 1.0, 1e-300]]);
        let touches = self.spoilable("touches", &touches);
        let touches = self.keep(touches);
        let polygon = OsculantPolygon {
            dim: self.count("dim", 2),
            count: self.count("count", 3),
            points: self.numbers("points", &[0.0, 0.5, size, 0.0, 0.5, size]),
            touches: self.optional("touches", touches),
            corners: self.numbers("corners", &corner.repeat(3)),
            closed: self.code("closed", &[1]),
        };
        self.array("polygon", vec![polygon])
    }

    pub fn blend_end<P: Piece>(&mut self, name: &'static str, side: u32) -> *const OsculantBlendEnd {
        let end = OsculantBlendEnd {
            side: self.code("side", &[side, 1 - side, 2, 3][..2 * P::AXES]),
            target: self.code("target", &[OSCULANT_G2, OSCULANT_G0, OSCULANT_G1, OSCULANT_G3]),
            bulge: self.one_of("bulge", &[1.0, 1.0, 1e-3, 1e3]),
        };
        self.array(name, vec![end])
    }

    pub fn join<P: Piece>(&mut self) -> *const OsculantJoin {
        let beta = [self.number("beta1", 1.3), self.number("beta2", 0.4)];
        let join = OsculantJoin {
            a_side: self.code("a_side", &[1, 0, 2, 3][..2 * P::AXES]),
            b_side: self.code("b_side", &[0, 1, 2, 3][..2 * P::AXES]),
            target: self.code("target", &[OSCULANT_G1, OSCULANT_G0, OSCULANT_G2, OSCULANT_G3 + 2]),
            flags: self.code("flags", &[0, 2, 4]),
            beta: self.array("beta", beta.into()),
            beta_count: self.count("beta_count", 2),
        };
        self.array("join", vec![join])
    }

    /// The index of a piece, and one of its sides.
    fn side<P: Piece>(&mut self, names: [&'static str; 2], pieces: &[P], piece: usize, side: usize) -> (u32, u32) {
        // Mostly the side that is asked for, so that joints are often real ones.
        let is_wild = self.host.below(6) == 5;
        let [piece, side] = [(piece, pieces.len()), (side, 2 * P::AXES)]
            .map(|(own, count)| if is_wild { self.host.below(count) } else { own % count } as u32);
        (self.code(names[0], &[piece]), self.code(names[1], &[side]))
    }

    /// One joint, and the count.
    pub fn joint<P: Piece>(&mut self, pieces: &[P]) -> (*mut OsculantJoint, usize) {
        let ((a, a_side), (b, b_side)) =
            (self.side(["a", "a_side"], pieces, 0, 1), self.side(["b", "b_side"], pieces, 1, 0));
        let (target, flags) = (self.code("target", &TARGETS), self.code("flags", &[1, 0, 0, 0, 2, 4]));
        let (beta1, beta2) = (self.one_of("beta1", &[1.0, 1e-12, 30.0]), self.one_of("beta2", &[0.0, 5.0, -1e12]));
        (
            self.keep(vec![OsculantJoint { a, a_side, b, b_side, target, flags, beta1, beta2 }]),
            self.count("joint_count", 1),
        )
    }

    /// A list of joints, or now and then none.
    pub fn joints<P: Piece>(&mut self, pieces: &[P]) -> (*const OsculantJoint, usize) {
        if self.host.below(3) > 0 {
            return (std::ptr::null(), 0);
        }
        let (joints, count) = self.joint(pieces);
        (self.pointer("joints", joints), count)
    }

    pub fn change<P: Piece>(&mut self, pieces: &[P]) -> *const OsculantReshape {
        let piece = self.host.below(pieces.len());
        let (params, param_count) = self.other_params(pieces[piece].bases()[0]);
        let (piece, direction) = (self.code("piece", &[piece as u32]), self.direction());
        self.array("changes", vec![OsculantReshape { piece, direction, params, param_count }])
    }

    /// Samples of the last piece's own far side.
    fn neighbour<P: Piece>(&mut self, pieces: &[P]) -> OsculantNeighbour {
        let (piece, side) = self.side(["piece", "side"], pieces, pieces.len() - 1, 1);
        let (edge, dim) = (Side::whole(&pieces[pieces.len() - 1], 1), pieces[0].dim());
        let crossings: Vec<_> = (0..P::AXES).map(|end| edge.crossing(edge.range[end], true)).collect();
        let positions: Vec<Point> = crossings.iter().map(|crossing| crossing.terms[0]).collect();
        let directions: Vec<Point> =
            crossings.iter().map(|at| if P::AXES == 1 { at.terms[1] } else { at.normal }).collect();
        let curvatures: Vec<Point> = crossings.iter().map(|crossing| crossing.terms[2]).collect();
        let curvatures = self.spoilable("curvatures", &coordinates_of(&curvatures, dim));
        let curvatures = self.keep(curvatures);
        OsculantNeighbour {
            piece,
            side,
            target: self.code("target", &[OSCULANT_G1, 0, OSCULANT_G2]),
            count: self.count("count", P::AXES),
            positions: self.numbers("positions", &coordinates_of(&positions, dim)),
            directions: self.numbers("directions", &coordinates_of(&directions, dim)),
            curvatures: self.optional("curvatures", curvatures),
        }
    }

    /// The plane through the first piece's near end, square to it.
    fn mirror<P: Piece>(&mut self, pieces: &[P]) -> OsculantMirror {
        let ((piece, side), edge) = (self.side(["piece", "side"], pieces, 0, 0), Side::whole(&pieces[0], 0));
        let terms = edge.crossing(edge.range[0], true).terms;
        let [point, normal] = [("point", 0), ("normal", 1)]
            .map(|(name, k)| self.spoilable(name, terms[k].as_slice()).try_into().unwrap());
        OsculantMirror { piece: *self.host.pick(&[piece, OSCULANT_ALL_PIECES]), side, point, normal }
    }

    /// An array of one value and its count, or at random none.
    fn extra<T: 'static>(&mut self, names: [&'static str; 2], make: impl FnOnce(&mut Self) -> T) -> (*const T, usize) {
        if self.host.below(4) > 0 {
            return (std::ptr::null(), 0);
        }
        let value = make(self);
        (self.array(names[0], vec![value]), self.count(names[1], 1))
    }

    pub fn options<P: Piece>(&mut self, pieces: &[P]) -> *const OsculantOptions {
        let (pins, pin_count) = self.extra(["pins", "pin_count"], |call| OsculantPin {
            piece: call.code("piece", &[0]),
            point: call.code("point", &[0, 1, OSCULANT_ALL_POINTS]),
        });
        let (neighbours, neighbour_count) =
            self.extra(["neighbours", "neighbour_count"], |call| call.neighbour(pieces));
        let (mirrors, mirror_count) = self.extra(["mirrors", "mirror_count"], |call| call.mirror(pieces));
        // Patches of a high degree take seconds to smooth, so those calls are cancelled at once.
        let is_slow = P::AXES == 2 && pieces.iter().flat_map(P::bases).any(|basis| basis.degree > 8);
        let (size, target) = (self.size::<OsculantOptions>(OLDEST_OPTIONS), self.code("target", &TARGETS));
        let method = self.code("method", &[0, 0, 0, 1, 2, 2, 3]);
        let options = OsculantOptions {
            size,
            target,
            method,
            hold: self.code("hold", &[1, 1, 1, 0, 2, 5, 8, 15]),
            keep_far_ends: self.code("keep_far_ends", &[0, 0, 0, 1, 3, OSCULANT_G2]),
            max_degree: self.allowance("max_degree", &[0, 5, 7]),
            max_new_knots: self.allowance("max_new_knots", &[0, 0, 3]),
            crease_angle: self.one_of("crease_angle", &[0.1, 0.1, 3.0]),
            join_distance: self.distance("join_distance", pieces, &[0.0, 0.0, 1e-2, 1.0]),
            gap_tolerance: self.distance("gap_tolerance", pieces, &[0.0, 0.0, 1e-3, 1e-15]),
            angle_tolerance: self.one_of("angle_tolerance", &[1e-2, 1e-3, 1e-8]),
            curvature_tolerance: self.one_of("curvature_tolerance", &[0.01, 0.01, 1e-6]),
            max_deviation: self.distance("max_deviation", pieces, &[0.0, 0.0, 1e-3]),
            fairness: self.one_of("fairness", &[0.0, 0.0, 0.0, 1.0, 1e6]),
            smooth_kinks: self.code("smooth_kinks", &[0, 1]),
            progress: Some(go_on),
            progress_data: std::ptr::without_provenance_mut(usize::from(self.host.below(30) == 29 || is_slow)),
            // Each has always run out, or never will, so that a call repeats bit for bit.
            time_limit: self.one_of("time_limit", &[0.0, 0.0, 0.0, 0.0, 1e9, 1e-300]),
            bi_objective_weight: self.one_of("bi_objective_weight", if method == 1 { &[0.0, 0.8] } else { &[0.0] }),
            simplify: self.distance("simplify", pieces, &[0.0, 0.0, 0.0, 1e-3]),
            pins,
            pin_count,
            neighbours,
            neighbour_count,
            mirrors,
            mirror_count,
        };
        self.lend_options(options)
    }

    /// The options, with room for a later version's.
    pub fn lend_options(&mut self, options: OsculantOptions) -> *const OsculantOptions {
        let later_option = self.slot("size", 0, &[(1, Expected::Refusal)]);
        let size = if later_option == 0 { options.size } else { size_of::<Newer<OsculantOptions>>() };
        let newer = self.keep(vec![Newer(OsculantOptions { size, ..options }, [later_option; NEWER])]);
        self.optional("options", newer.cast())
    }
}
