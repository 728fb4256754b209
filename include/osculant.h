/* Osculant: measures and smooths the joints between curves and between surface patches.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * Rules for every function:
 * - Arguments run object, inputs, outputs, error. `error` may be NULL.
 * - After an error, output handles are NULL and output arrays are untouched. OSCULANT_UNREACHED alone
 *   returns a result.
 * - A pointer is NULL or valid for the stated length; outputs overlap no other argument. Lengths count doubles.
 * - A count of 0 is valid, with NULL. So is freeing NULL.
 * - A struct that starts with `size` only grows at its end. Set `size` to its sizeof; the library touches no more.
 * - Handles never change, so any number of threads may use one at once.
 * - The thread's floating-point mode (traps, rounding, flush to zero) changes no result, and is left as it was.
 * - Angles are in radians.
 *
 * Generated from src/ffi by cbindgen. To renew it: cargo run -p osculant-header >include/osculant.h
 */

#ifndef OSCULANT_H
#define OSCULANT_H

#include <stddef.h>
#include <stdint.h>

/**
 * Clamp the result and repeat each inner knot `degree` times, so that its control points are those of Bezier
 * pieces, with each end point shared: the form that fonts and Blender store.
 */
#define OSCULANT_EXPORT_BEZIER_PIECES 1

/**
 * The path stays open, even if its ends meet.
 */
#define OSCULANT_PATH_OPEN 1

/**
 * The path's end is joined to its start, and it is an error if they do not meet.
 */
#define OSCULANT_PATH_CLOSED 2

/**
 * As an edge's second face: it has only one.
 */
#define OSCULANT_NO_FACE 4294967295

/**
 * Each point keeps its parameters, as it must under trims. Without this they are evened out where that saves a quarter
 * of the control points.
 */
#define OSCULANT_SIMPLIFY_KEEP_PARAMETERS 1

/**
 * Ends and borders need not keep their curvatures. That saves control points where those are noise.
 */
#define OSCULANT_SIMPLIFY_KEEP_ONLY_G1 2

/**
 * They need keep neither their curvatures nor their tangents.
 */
#define OSCULANT_SIMPLIFY_KEEP_ONLY_G0 4

/**
 * Bezier, over [0, 1]. `params` holds nothing.
 */
#define OSCULANT_FAMILY_BEZIER 0

/**
 * B-spline; with weights, NURBS. `params` holds the `count + degree + 1` knots, which must not fall. The domain
 * runs from `params[degree]` to `params[count]`. A periodic spline repeats its first `degree` points at its end.
 * A new curve or surface also takes openNURBS's `count + degree - 1` knots, and repeats the first and the last.
 */
#define OSCULANT_FAMILY_BSPLINE 1

/**
 * Q-Bezier, of degree 2 to 31, over [0, 1]. `params` holds lambda 1..degree, whose ranges
 * `osculant_basis_param_range` gives. All zero gives the Bezier basis.
 */
#define OSCULANT_FAMILY_Q_BEZIER 2

/**
 * Bezier-like, of degree 2 to 30, over [0, 1]. `params` holds lambda, in [-1, 1]; zero gives the Bezier basis.
 * A surface's v basis may instead hold `count_u` values, one for each row of control points.
 */
#define OSCULANT_FAMILY_BEZIER_LIKE 3

/**
 * C-Bezier, of degree 2 to 12, over [0, 1]. `params` holds alpha 1..degree, each in (0, 2 pi], or in (0, pi] at
 * degree 2. As all go to zero it becomes the Bezier basis.
 */
#define OSCULANT_FAMILY_C_BEZIER 4

/**
 * Adjustable Bezier, of degree 4, over [0, 1]. `params` holds k, s and alpha: whole numbers with 1 <= s <= k and
 * 2 k + s <= 31, and alpha in [0, 1].
 */
#define OSCULANT_FAMILY_ADJUSTABLE 5

/**
 * Geometric continuity of position. `OSCULANT_G0 + k` is order k. Between curves any order is measured; smoothing
 * above 3 needs ends that are straight to that order, as an adjustable curve's are to its own k.
 */
#define OSCULANT_G0 256

/**
 * Geometric continuity of the tangent.
 */
#define OSCULANT_G1 257

/**
 * Geometric continuity of the curvature.
 */
#define OSCULANT_G2 258

/**
 * Geometric continuity of the rate of curvature.
 */
#define OSCULANT_G3 259

/**
 * Continuity of position.
 */
#define OSCULANT_C0 512

/**
 * Continuity of the first derivative.
 */
#define OSCULANT_C1 513

/**
 * Continuity of the second derivative.
 */
#define OSCULANT_C2 514

/**
 * Continuity of the third derivative.
 */
#define OSCULANT_C3 515

/**
 * A joint's flag: use `beta1` and `beta2`. Otherwise a G target chooses them.
 */
#define OSCULANT_JOINT_FIXED_BETA 1

/**
 * A joint's flag: the two edges run the same way. With neither this nor the next, it is worked out.
 */
#define OSCULANT_JOINT_FORWARD 2

/**
 * A joint's flag: the two edges run opposite ways.
 */
#define OSCULANT_JOINT_REVERSED 4

/**
 * The least movement, stretching and bending. For Bézier pieces that gain no control points and come to no harm, the
 * least sum of squared moves of the control points.
 */
#define OSCULANT_METHOD_LEAST_MOVEMENT 0

/**
 * Li and Liu's steps to C1 and C2, for Bezier pieces without weights. It moves the first and second points from
 * each joint, even where that is a piece's far end, and honours pins but no other control. The options' G1
 * or G2 stands for C1 or C2. Two pieces alone are smoothed at any angle, unless `crease_angle` is changed.
 */
#define OSCULANT_METHOD_BI_OBJECTIVE 1

/**
 * The least change of shape: control points may slide.
 */
#define OSCULANT_METHOD_LEAST_DEVIATION 2

/**
 * The least sum of squared changes of the shape parameters, within their ranges. No control point moves, and a
 * piece that is pinned whole keeps its parameters.
 */
#define OSCULANT_METHOD_SHAPE_PARAMETERS 3

/**
 * Hold curve ends and patch corners, once gaps are closed.
 */
#define OSCULANT_HOLD_ENDS 1

/**
 * Hold the curves that patches share, and the points that curves share, once gaps are closed.
 */
#define OSCULANT_HOLD_SEAMS 2

/**
 * Hold patch edges and curve ends that have no neighbour.
 */
#define OSCULANT_HOLD_BORDER 4

/**
 * Handles only change length: those at a curve's ends, and those that leave a seam.
 */
#define OSCULANT_HOLD_DIRECTIONS 8

/**
 * As a pin's `point`: the whole piece.
 */
#define OSCULANT_ALL_POINTS 4294967295

/**
 * As a mirror's `piece`: every unjoined side that lies in the plane.
 */
#define OSCULANT_ALL_PIECES 4294967295

/**
 * The joint was measured on the result, and meets its target.
 */
#define OSCULANT_OUTCOME_REACHED 0

/**
 * The joint was not to be smoothed: a crease, or a kink when kinks are only reported.
 */
#define OSCULANT_OUTCOME_CORNER 1

/**
 * The joint falls short of its target.
 */
#define OSCULANT_OUTCOME_UNREACHED 2

/**
 * Nothing fell short, or the call only measured.
 */
#define OSCULANT_REASON_NONE 0

/**
 * Pins or holds keep what would have to move.
 */
#define OSCULANT_REASON_PINNED 1

/**
 * The pieces have too few control points.
 */
#define OSCULANT_REASON_TOO_FEW_POINTS 2

/**
 * The shape would move further than `max_deviation`.
 */
#define OSCULANT_REASON_DEVIATION_LIMIT 3

/**
 * A side has no tangent, normal or finite curvature there.
 */
#define OSCULANT_REASON_NO_NORMAL 4

/**
 * The solver stopped before it got there.
 */
#define OSCULANT_REASON_NOT_CONVERGED 5

/**
 * The shape would fold, pinch, turn back or ripple.
 */
#define OSCULANT_REASON_WOULD_DAMAGE 6

/**
 * The method cannot do it.
 */
#define OSCULANT_REASON_METHOD 7

/**
 * `time_limit` ran out first.
 */
#define OSCULANT_REASON_TIME_LIMIT 8

/**
 * Neither face of the seam may move.
 */
#define OSCULANT_REASON_FIXED_FACES 9

/**
 * The faces round a vertex disagree, so no face can match them all there. The rest of the seam is mended.
 */
#define OSCULANT_REASON_VERTEX 10

/**
 * It would spoil a seam beside it, or open an edge.
 */
#define OSCULANT_REASON_WOULD_SPOIL 11

/**
 * The bi-objective method or a fill passed it over, since it is sharper than `crease_angle` and was not asked for by
 * name.
 */
#define OSCULANT_REASON_CREASE 12

/**
 * New shape parameters along a seam have parted its two edges.
 */
#define OSCULANT_REASON_UNEQUAL_SEAM 13

/**
 * The joint lies between sides of pieces.
 */
#define OSCULANT_KIND_SIDES 0

/**
 * The joint lies inside a spline, at `knot`: along u if its sides are 1 and 0, and along v if they are 3 and 2.
 */
#define OSCULANT_KIND_KINK 1

/**
 * The joint's `b` counts the options' neighbours.
 */
#define OSCULANT_KIND_NEIGHBOUR 2

/**
 * The joint's `b` counts the options' mirrors.
 */
#define OSCULANT_KIND_MIRROR 3

/**
 * The joint lies between trimmed faces. Its `a` and `b` count faces, and its sides count edges: one twice, or two
 * that were found to meet. Ranges and places are fractions of an edge's domain.
 */
#define OSCULANT_KIND_EDGE 4

/**
 * A surface's first parameter, which runs from row to row.
 */
#define OSCULANT_DIRECTION_U 0

/**
 * A surface's second parameter, which runs along a row.
 */
#define OSCULANT_DIRECTION_V 1

/**
 * The major version of this header.
 */
#define OSCULANT_VERSION_MAJOR 0

/**
 * The minor version of this header.
 */
#define OSCULANT_VERSION_MINOR 1

/**
 * The patch version of this header.
 */
#define OSCULANT_VERSION_PATCH 0

/**
 * The version of this header as one number, which rises with every release.
 */
#define OSCULANT_VERSION (((OSCULANT_VERSION_MAJOR * 10000) + (OSCULANT_VERSION_MINOR * 100)) + OSCULANT_VERSION_PATCH)

/**
 * A curve. It never changes.
 */
typedef struct OsculantCurve OsculantCurve;

/**
 * Triangles over several surfaces. It never changes.
 */
typedef struct OsculantMesh OsculantMesh;

/**
 * The pieces and the report that a call gave. It never changes.
 */
typedef struct OsculantResult OsculantResult;

/**
 * A surface patch. It never changes.
 */
typedef struct OsculantSurface OsculantSurface;

/**
 * How a call ended: OSCULANT_OK or one of the statuses that follow it.
 */
typedef int32_t OsculantStatus;

/**
 * The functions that blend the control points of a curve, or of one direction of a surface.
 */
typedef struct OsculantBasis {
  /**
   * One of OSCULANT_FAMILY_*.
   */
  uint32_t family;
  /**
   * From 1 to 32, unless the family allows less.
   */
  uint32_t degree;
  /**
   * The knots or shape parameters, as the family says. May be NULL if there are none.
   */
  const double *params;
  /**
   * The length of `params`.
   */
  size_t param_count;
} OsculantBasis;

/**
 * The values that one shape parameter may take.
 */
typedef struct OsculantParamRange {
  /**
   * The lower bound.
   */
  double low;
  /**
   * The upper bound, which is always allowed.
   */
  double high;
  /**
   * Where a slider should start: `low`, or an allowed value just above it if the bound is open.
   */
  double lowest;
  /**
   * 1 if `low` itself is not allowed, else 0.
   */
  uint32_t low_is_open;
  /**
   * 1 if only whole numbers are allowed, else 0.
   */
  uint32_t is_whole;
} OsculantParamRange;

/**
 * What a call says of how it ended. The caller owns it; every call that is given one fills it.
 */
typedef struct OsculantError {
  /**
   * The status that the call returned.
   */
  OsculantStatus status;
  /**
   * The cause, in English, ending in NUL. Empty after OSCULANT_OK.
   */
  char message[252];
} OsculantError;

/**
 * Where and how a blend meets one of its two pieces.
 */
typedef struct OsculantBlendEnd {
  /**
   * The side of the piece, counted as in OsculantJoint.
   */
  uint32_t side;
  /**
   * One of OSCULANT_G0 to OSCULANT_G3.
   */
  uint32_t target;
  /**
   * Scales the speed at which the blend leaves the piece, from 0.001 to 1000. 1 is fair and makes no loop; more
   * follows the piece further. It has no effect at OSCULANT_G0.
   */
  double bulge;
} OsculantBlendEnd;

/**
 * A polygon, and how a chain of adjustable curves is to touch its edges and round its corners.
 *
 * Edge i runs from vertex i to the next. A closed polygon has `count` edges and `count` corners. An open one has
 * `count - 1` edges, and `count - 2` corners: all vertices but the first and the last.
 */
typedef struct OsculantPolygon {
  /**
   * The coordinates of a vertex: 2 or 3.
   */
  size_t dim;
  /**
   * The number of vertices, at least 3. A closed polygon does not repeat its first.
   */
  size_t count;
  /**
   * The vertices, as `[count][dim]`.
   */
  const double *points;
  /**
   * For each edge, how far along it is touched, between 0 and 1. An open polygon's first may be 0 and its last
   * 1. NULL takes the middles, and an open polygon's own ends.
   */
  const double *touches;
  /**
   * For each corner, the three parameters of OSCULANT_FAMILY_ADJUSTABLE: k, s and alpha.
   */
  const double *corners;
  /**
   * 1 if an edge runs from the last vertex back to the first, else 0.
   */
  uint32_t closed;
} OsculantPolygon;

/**
 * The part of a surface that its edges enclose.
 */
typedef struct OsculantFace {
  /**
   * The size of this struct, as the caller knows it.
   */
  size_t size;
  /**
   * A plane, cylinder, cone, sphere or torus comes as its exact spline, a little larger than the face, and fixed.
   * A periodic surface is opened so that its domain covers the trims.
   */
  const struct OsculantSurface *surface;
  /**
   * 1: it stays as it is. 0: it may move. A flat one stays flat, unless an edge with a target of its own joins it
   * to another flat face.
   */
  uint32_t fixed;
} OsculantFace;

/**
 * An edge of one face or of two. It needs its 3D curve or a trim; each is taken over its whole domain. List all the
 * edges of every face, those at poles too. Edges of one face that run along each other are found to be a seam.
 */
typedef struct OsculantEdge {
  /**
   * The size of this struct, as the caller knows it.
   */
  size_t size;
  /**
   * The indices of its faces; the second may be OSCULANT_NO_FACE. Where a face closes on itself it is both, and
   * both trims are needed.
   */
  uint32_t faces[2];
  /**
   * For each face, 0 if it lies to the left of the edge, seen from where Su x Sv points; and 1 if to the right.
   */
  uint32_t reversed[2];
  /**
   * For each face, the edge as a 2D curve in its parameters, running the same way; or NULL. It need not be exact.
   */
  const struct OsculantCurve *trims[2];
  /**
   * Its 3D curve, or NULL.
   */
  const struct OsculantCurve *curve;
  /**
   * The gap that the model already tolerates here, or 0.
   */
  double tolerance;
  /**
   * OSCULANT_G0, G1 or G2: what its seam is to reach, however sharp. 0: the options' target, unless it is a crease
   * or a draft.
   */
  uint32_t target;
  /**
   * 1: it stays where it is, because something else rests on it. 0: it follows its faces.
   */
  uint32_t fixed;
} OsculantEdge;

/**
 * A control point that does not move. A piece with a pin anywhere but at a corner keeps its degree and knots.
 */
typedef struct OsculantPin {
  /**
   * The index of the piece.
   */
  uint32_t piece;
  /**
   * The index of the point, `u * count_v + v` on a surface; or OSCULANT_ALL_POINTS.
   */
  uint32_t point;
} OsculantPin;

/**
 * Something beside a piece that the library does not hold and that does not move: a trimmed face, a cylinder, a
 * mesh, or a point for a curve to end at. The joint is solved and measured at the samples alone, so give a few
 * for each control point along the edge.
 */
typedef struct OsculantNeighbour {
  /**
   * The index of the piece.
   */
  uint32_t piece;
  /**
   * Its side.
   */
  uint32_t side;
  /**
   * OSCULANT_G0, G1 or G2; or 0 for the options' order, or the highest that the samples allow.
   */
  uint32_t target;
  /**
   * The number of samples: 1 at a curve's end, and 2 or more along an edge or a part of it.
   */
  size_t count;
  /**
   * The points, as `[count][dim]`, in any order.
   */
  const double *positions;
  /**
   * For G1, else NULL: a curve's tangent, pointing the way its parameter runs; or normals, pointing either way.
   */
  const double *directions;
  /**
   * For G2, else NULL: the curvature vector; or the normal curvature vectors square to the edge.
   */
  const double *curvatures;
} OsculantNeighbour;

/**
 * A plane in which a model, built as one half, is mirrored. A side joined to it is brought into the plane, and
 * meets its own image with the options' order of geometric continuity.
 */
typedef struct OsculantMirror {
  /**
   * The index of the piece, or OSCULANT_ALL_PIECES.
   */
  uint32_t piece;
  /**
   * Its side. Unused with OSCULANT_ALL_PIECES.
   */
  uint32_t side;
  /**
   * A point of the plane. 2D curves lie in z = 0.
   */
  double point[3];
  /**
   * The plane's normal, of any length.
   */
  double normal[3];
} OsculantMirror;

/**
 * Told the fraction done, from 0 to 1, on the calling thread and in its floating-point mode. Returns 0 to go on, and
 * anything else to cancel. It must not throw or jump out.
 */
typedef int32_t (*OsculantProgress)(double fraction, void *user_data);

/**
 * The options of a call. Fill them with `osculant_options_init`, then change what you need.
 */
typedef struct OsculantOptions {
  /**
   * The size of this struct, as the caller knows it.
   */
  size_t size;
  /**
   * The target of joints that have none of their own. OSCULANT_G2.
   */
  uint32_t target;
  /**
   * One of OSCULANT_METHOD_*. OSCULANT_METHOD_LEAST_MOVEMENT.
   */
  uint32_t method;
  /**
   * A sum of OSCULANT_HOLD_*. OSCULANT_HOLD_ENDS.
   */
  uint32_t hold;
  /**
   * What is kept at an unjoined end, or an unjoined edge opposite a seam: so many derivatives (1 to 3), or one of
   * OSCULANT_G* and OSCULANT_C*. 0: nothing.
   */
  uint32_t keep_far_ends;
  /**
   * Bezier and B-spline pieces that need it may be raised this far. 0: degrees stay.
   */
  uint32_t max_degree;
  /**
   * Such pieces may gain so many knots in each direction, and are then B-splines. 0: knots stay.
   */
  uint32_t max_new_knots;
  /**
   * A joint that was found, not listed, and is sharper than this stays a corner. 5 degrees.
   */
  double crease_angle;
  /**
   * Ends and edges this close are found to meet. 0: 1e-5 of the diagonal of all the control points.
   */
  double join_distance;
  /**
   * The largest gap that counts as closed. 0: 1e-9 of that diagonal.
   */
  double gap_tolerance;
  /**
   * The largest angle that counts as G1, and relative step in the first derivative that counts as C1.
   * 0.05 degrees.
   */
  double angle_tolerance;
  /**
   * The largest relative step that counts as continuous at orders 2 and 3. 0.01.
   */
  double curvature_tolerance;
  /**
   * No point of the shape moves further. 0: no limit.
   */
  double max_deviation;
  /**
   * Control points that do not move.
   */
  const struct OsculantPin *pins;
  /**
   * The length of `pins`.
   */
  size_t pin_count;
  /**
   * Trades movement for evener curvature in the pieces that move; 1 is moderate, it levels off near 100, and 1e6
   * is the most. 0.
   */
  double fairness;
  /**
   * Neighbours given by samples.
   */
  const struct OsculantNeighbour *neighbours;
  /**
   * The length of `neighbours`.
   */
  size_t neighbour_count;
  /**
   * Mirror planes.
   */
  const struct OsculantMirror *mirrors;
  /**
   * The length of `mirrors`.
   */
  size_t mirror_count;
  /**
   * 1: kinks at a spline's knots are smoothed. 0: they are only reported.
   */
  uint32_t smooth_kinks;
  /**
   * Called as the work goes on, or NULL.
   */
  OsculantProgress progress;
  /**
   * Passed to `progress`.
   */
  void *progress_data;
  /**
   * After so many seconds smoothing stops, and returns the best safe result so far. Finding and measuring the
   * joints are never cut short. 0: no limit.
   */
  double time_limit;
  /**
   * For OSCULANT_METHOD_BI_OBJECTIVE, Li and Liu's lambda in (0, 1): the weight on the move of piece `a`, and
   * 1 - lambda on that of `b`. 0: their rule for it.
   */
  double bi_objective_weight;
  /**
   * After smoothing, pieces lose the control points that they can do without within this distance. They keep their
   * parameters, and no joint gets worse. 0: none do.
   */
  double simplify;
} OsculantOptions;

/**
 * What became of a face.
 */
typedef struct OsculantFaceResult {
  /**
   * The size of this struct, as the caller knows it. Set it before the call.
   */
  size_t size;
  /**
   * NULL if the face stays. Else its new surface, over the same parameters, so the trims stay valid; the domain may
   * be cut down to what the face uses. It belongs to the result.
   */
  const struct OsculantSurface *surface;
  /**
   * The largest distance between points of equal parameter, before and after.
   */
  double deviation;
} OsculantFaceResult;

/**
 * What became of an edge. The curves belong to the result. They run over one domain, and meet at equal parameters:
 * that of the first trim that was given, or else of the 3D curve.
 */
typedef struct OsculantEdgeResult {
  /**
   * The size of this struct, as the caller knows it. Set it before the call.
   */
  size_t size;
  /**
   * Its new 3D curve, or NULL if that stays. A vertex goes to where the new curves end.
   */
  const struct OsculantCurve *curve;
  /**
   * Its new 2D curve in each face, where the old one no longer keeps to the curve, or there was none. Else NULL.
   */
  const struct OsculantCurve *trims[2];
  /**
   * How far its faces lie from it at most, and no less than the tolerance that it had.
   */
  double tolerance;
} OsculantEdgeResult;

/**
 * A side of a hole. It runs along its 3D curve, or else its trim, or else a border of its surface; each is taken over
 * its whole domain.
 */
typedef struct OsculantFillSide {
  /**
   * The size of this struct, as the caller knows it.
   */
  size_t size;
  /**
   * The neighbour; or NULL, and the fill only passes through `curve`.
   */
  const struct OsculantSurface *surface;
  /**
   * The side as a 2D curve in the neighbour's parameters, running as `curve` does; or NULL.
   */
  const struct OsculantCurve *trim;
  /**
   * The side in space, or NULL.
   */
  const struct OsculantCurve *curve;
  /**
   * With neither of those, the border of the neighbour, counted as in OsculantJoint.
   */
  uint32_t side;
  /**
   * OSCULANT_G0, G1 or G2, however sharp. 0: the options' target, unless the side is a crease or has no neighbour.
   */
  uint32_t target;
  /**
   * OSCULANT_JOINT_FORWARD if the neighbour lies to the left of the trim or the curve, seen from where Su x Sv
   * points, and OSCULANT_JOINT_REVERSED if to the right. 0: on the side away from the hole, or to the left where
   * that does not decide it, as round a tube.
   */
  uint32_t flags;
} OsculantFillSide;

/**
 * Ordered points, and how a curve is to follow them. Set what is not needed to 0.
 */
typedef struct OsculantFit {
  /**
   * The size of this struct, as the caller knows it.
   */
  size_t size;
  /**
   * The coordinates of a point: 2 or 3.
   */
  size_t dim;
  /**
   * The number of points, up to 100,000. They may repeat.
   */
  size_t count;
  /**
   * The points, as `[count][dim]`.
   */
  const double *points;
  /**
   * No point lies further from the curve. It is positive.
   */
  double tolerance;
  /**
   * From 1 to 7. 0: cubic.
   */
  uint32_t degree;
  /**
   * 1 if the curve goes on from the last point to the first, else 0.
   */
  uint32_t closed;
  /**
   * The direction of travel at the start of an open curve, as `[dim]`; or NULL.
   */
  const double *start_tangent;
  /**
   * The same at its end.
   */
  const double *end_tangent;
  /**
   * A point at which the path turns at once by more than this, in radians, is a corner. Pi finds none. 0: 30
   * degrees.
   */
  double corner_angle;
  /**
   * The indices of further corners.
   */
  const size_t *corners;
  /**
   * The length of `corners`.
   */
  size_t corner_count;
} OsculantFit;

/**
 * What defines a curve.
 */
typedef struct OsculantCurveData {
  /**
   * Its basis.
   */
  struct OsculantBasis basis;
  /**
   * The coordinates of a point: 2 or 3.
   */
  size_t dim;
  /**
   * The number of control points: `degree + 1`, or for a B-spline `param_count - degree - 1`.
   */
  size_t count;
  /**
   * The control points, as `[count][dim]`, not multiplied by the weights.
   */
  const double *points;
  /**
   * `count` positive weights, or NULL.
   */
  const double *weights;
} OsculantCurveData;

/**
 * What defines a surface.
 */
typedef struct OsculantSurfaceData {
  /**
   * Its basis along u.
   */
  struct OsculantBasis u;
  /**
   * Its basis along v.
   */
  struct OsculantBasis v;
  /**
   * The number of control points along u.
   */
  size_t count_u;
  /**
   * The number of control points along v.
   */
  size_t count_v;
  /**
   * The control points, as `[count_u][count_v][3]`, not multiplied by the weights.
   */
  const double *points;
  /**
   * Positive weights, as `[count_u][count_v]`, or NULL.
   */
  const double *weights;
} OsculantSurfaceData;

/**
 * How a piece `b` is to go on from a piece `a`.
 */
typedef struct OsculantJoin {
  /**
   * The side by which travel leaves `a`, counted as in OsculantJoint.
   */
  uint32_t a_side;
  /**
   * The side by which it enters `b`.
   */
  uint32_t b_side;
  /**
   * `OSCULANT_G0 + k` or `OSCULANT_C0 + k`, for any order k that `b` has the control points for.
   */
  uint32_t target;
  /**
   * For surfaces, OSCULANT_JOINT_FORWARD or OSCULANT_JOINT_REVERSED. With 0 the edges run the same way, unless the
   * first row that `b` keeps plainly runs the other.
   */
  uint32_t flags;
  /**
   * beta1 > 0, beta2 and so on, in `b' = beta1 a'` and `b'' = beta1^2 a'' + beta2 a'`. A C target takes none. Those
   * that are left out are 1, 0, 0...; or, where no control point steers that derivative, what `b`'s family makes them.
   */
  const double *beta;
  /**
   * The length of `beta`, from 0 to 32.
   */
  size_t beta_count;
} OsculantJoin;

/**
 * The arrays of a mesh. Each vertex belongs to one surface, so a crease keeps a normal for each side. Vertices that
 * meet have equal positions, bit for bit.
 */
typedef struct OsculantMeshData {
  /**
   * The size of this struct, as the caller knows it. Set it before the call.
   */
  size_t size;
  /**
   * The number of vertices.
   */
  size_t vertex_count;
  /**
   * Their points, as `[vertex_count][3]`.
   */
  const double *positions;
  /**
   * Their surface's unit normals, as `[vertex_count][3]`, and as `osculant_surface_grid` gives them.
   */
  const double *normals;
  /**
   * Their u and v, as `[vertex_count][2]`.
   */
  const double *parameters;
  /**
   * The number of triangles.
   */
  size_t triangle_count;
  /**
   * Their vertices, as `[triangle_count][3]`: anticlockwise, as seen from the side that the normals point to.
   */
  const uint32_t *triangles;
  /**
   * For each triangle, the index of its surface. These never fall.
   */
  const uint32_t *surfaces;
} OsculantMeshData;

/**
 * How a curve runs and bends at a point. On a plane curve every z is 0.
 */
typedef struct OsculantCurveCurvature {
  /**
   * The point.
   */
  double point[3];
  /**
   * The unit tangent, the way the parameter runs. Zero on a span that is a single point.
   */
  double tangent[3];
  /**
   * The unit vector towards the centre of curvature. Zero where the curvature is.
   */
  double normal[3];
  /**
   * One over the radius of curvature. Infinite where it grows without bound, as at a cusp.
   */
  double curvature;
} OsculantCurveCurvature;

/**
 * How a surface bends at a point. A curvature is positive where the surface bends towards the normal.
 */
typedef struct OsculantSurfaceCurvature {
  /**
   * The point.
   */
  double point[3];
  /**
   * The unit normal, along Su x Sv. It and all that follows are zero where the surface is a line or a point.
   */
  double normal[3];
  /**
   * The principal curvatures, the greater first.
   */
  double principal[2];
  /**
   * Their unit directions. The cross product of the two is the normal.
   */
  double directions[2][3];
  /**
   * The mean of the principal curvatures.
   */
  double mean;
  /**
   * Their product.
   */
  double gaussian;
} OsculantSurfaceCurvature;

/**
 * The point of a shape that lies closest to a given one.
 */
typedef struct OsculantClosestPoint {
  /**
   * Its parameters: u and v, or on a curve t and 0.
   */
  double parameters[2];
  /**
   * The point. On a plane curve z is 0.
   */
  double point[3];
  /**
   * How far it lies from the given one.
   */
  double distance;
} OsculantClosestPoint;

/**
 * An axis-aligned box.
 */
typedef struct OsculantBox {
  /**
   * The least of each coordinate.
   */
  double low[3];
  /**
   * The greatest of each coordinate.
   */
  double high[3];
} OsculantBox;

/**
 * A joint between two sides. Travel leaves `a` and enters `b`. A curve's sides are 0 (start) and 1 (end); a
 * surface's are 0 (u min), 1 (u max), 2 (v min) and 3 (v max). Edges may be shared only in part.
 */
typedef struct OsculantJoint {
  /**
   * The index of the first piece.
   */
  uint32_t a;
  /**
   * Its side.
   */
  uint32_t a_side;
  /**
   * The index of the second piece, which may be the first again.
   */
  uint32_t b;
  /**
   * Its side.
   */
  uint32_t b_side;
  /**
   * One of OSCULANT_G* and OSCULANT_C*, or 0 for the options' target.
   */
  uint32_t target;
  /**
   * A sum of OSCULANT_JOINT_*.
   */
  uint32_t flags;
  /**
   * With OSCULANT_JOINT_FIXED_BETA, the positive ratio of speeds: `b' = beta1 a'`.
   */
  double beta1;
  /**
   * With OSCULANT_JOINT_FIXED_BETA: `b'' = beta1^2 a'' + beta2 a'`.
   */
  double beta2;
} OsculantJoint;

/**
 * The figures of an OsculantMeasure at one point of a seam. A figure that is undefined is infinite.
 */
typedef struct OsculantSeamFigures {
  /**
   * The parameters along `a`'s edge and along `b`'s.
   */
  double parameters[2];
  /**
   * The point on `a`'s edge.
   */
  double point[3];
  /**
   * The distance between the two sides.
   */
  double gap;
  /**
   * The angle between the directions of travel, from 0 to pi.
   */
  double angle;
  /**
   * The step in the curvature vector, relative to the larger side.
   */
  double curvature;
} OsculantSeamFigures;

/**
 * New shape parameters for one piece of a model.
 */
typedef struct OsculantReshape {
  /**
   * The index of the piece.
   */
  uint32_t piece;
  /**
   * Which of a surface's bases changes: one of OSCULANT_DIRECTION_*. OSCULANT_DIRECTION_U for a curve.
   */
  uint32_t direction;
  /**
   * All the parameters of that basis.
   */
  const double *params;
  /**
   * The length of `params`.
   */
  size_t param_count;
} OsculantReshape;

/**
 * A whole result in a few figures.
 */
typedef struct OsculantSummary {
  /**
   * The size of this struct, as the caller knows it. Set it before the call.
   */
  size_t size;
  /**
   * The number of joints: those listed, in their order, or else those found; then neighbours, mirrors and kinks.
   */
  size_t joint_count;
  /**
   * How many meet their target.
   */
  size_t reached;
  /**
   * How many were not to be smoothed.
   */
  size_t corners;
  /**
   * How many fall short.
   */
  size_t unreached;
  /**
   * The furthest that a control point moved, not counting a change of degree or knots.
   */
  double max_move;
  /**
   * The largest distance between points of equal parameter, before and after.
   */
  double max_deviation;
  /**
   * The number of control points in the input.
   */
  size_t points_before;
  /**
   * The number of control points in the result.
   */
  size_t points_after;
} OsculantSummary;

/**
 * The worst of each figure along a joint. A figure that is undefined is infinite, and so never a pass.
 */
typedef struct OsculantMeasure {
  /**
   * The distance between the two sides.
   */
  double gap;
  /**
   * The angle between the directions of travel, from 0 to pi.
   */
  double angle;
  /**
   * The step in the curvature vector, relative to the larger side: 2 at an S-joint.
   */
  double curvature;
  /**
   * The highest G order that holds, up to 3 or the target; -1 where even position does not.
   */
  int32_t g_order;
  /**
   * The highest C order that holds, up to 3; -1 where even position does not.
   */
  int32_t c_order;
} OsculantMeasure;

/**
 * One joint, before and after.
 */
typedef struct OsculantJointReport {
  /**
   * The size of this struct, as the caller knows it. Set it before the call.
   */
  size_t size;
  /**
   * The joint, with its target and direction filled in.
   */
  struct OsculantJoint joint;
  /**
   * The input.
   */
  struct OsculantMeasure before;
  /**
   * The result.
   */
  struct OsculantMeasure after;
  /**
   * One of OSCULANT_OUTCOME_*.
   */
  uint32_t outcome;
  /**
   * One of OSCULANT_REASON_*: why smoothing left the joint short, left a corner's gap open, or passed it over.
   */
  uint32_t reason;
  /**
   * A sentence for the user that says what would help; empty if there is no reason. Never NULL, and never freed.
   */
  const char *advice;
  /**
   * One of OSCULANT_KIND_*.
   */
  uint32_t kind;
  /**
   * The knot of a kink.
   */
  double knot;
  /**
   * The parameters along `a`'s edge at which a seam starts and ends. Where the edges of a listed joint meet in
   * several stretches, these are the first one's, and the figures are the worst of all.
   */
  double a_range[2];
  /**
   * The parameters along `b`'s edge that meet those.
   */
  double b_range[2];
  /**
   * The parameters along `a`'s edge at which the result's gap, angle and curvature step are worst.
   */
  double worst_at[3];
  /**
   * The point of the result at which the first figure that falls short, or else the last one asked, is worst.
   */
  double worst_point[3];
  /**
   * The result's angle in the last 2 % of a seam that ends without a normal, which is not judged.
   */
  double tip_angle;
  /**
   * The result's curvature step there.
   */
  double tip_curvature;
} OsculantJointReport;

/**
 * The call did all that was asked.
 */
#define OSCULANT_OK 0

/**
 * An argument is not valid.
 */
#define OSCULANT_INVALID_ARGUMENT 1

/**
 * An output array is too short.
 */
#define OSCULANT_BUFFER_TOO_SMALL 2

/**
 * The input is past a limit: degree 32, 10 million control points a piece, 10 million pieces a call, or
 * numbers of 1e60.
 */
#define OSCULANT_LIMIT_EXCEEDED 3

/**
 * Memory ran out.
 */
#define OSCULANT_OUT_OF_MEMORY 4

/**
 * Some joints fell short of their target. The result is still returned, and must be freed.
 */
#define OSCULANT_UNREACHED 5

/**
 * The progress callback asked to stop.
 */
#define OSCULANT_CANCELLED 6

/**
 * A fault in the library. The host's data is unharmed.
 */
#define OSCULANT_INTERNAL_ERROR 7

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Gives the values that shape parameter `index` may take while the basis's other parameters stay as they are.
 * With `param_count` 0 it gives the widest range for the family and degree, from which to choose first values.
 * The two differ only for the adjustable family's k and s. Knots are not shape parameters.
 */
OsculantStatus osculant_basis_param_range(const struct OsculantBasis *basis,
                                          size_t index,
                                          struct OsculantParamRange *out,
                                          struct OsculantError *error);

/**
 * Evaluates, at each of `count` parameters `t`, the `degree + 1` basis functions that can be other than zero
 * there, and their derivatives up to `order`. `out` is `[order + 1][count][degree + 1]`. `first` is NULL, or gets
 * for each `t` the index of the first of those functions, which is 0 for all but B-splines.
 */
OsculantStatus osculant_basis_eval(const struct OsculantBasis *basis,
                                   const double *t,
                                   size_t count,
                                   uint32_t order,
                                   double *out,
                                   size_t out_len,
                                   size_t *first,
                                   struct OsculantError *error);

/**
 * Bridges the gap between two curve ends with a Bezier curve without weights, which runs from `a` to `b`. Its
 * degree is the sum of the two orders, plus 1. The curves are both 2D or both 3D, and may be the same one.
 *
 * Both joints are measured on the result. It is an error if there is no gap, if an end lacks the tangent or the
 * finite curvature that its target needs, or if the ends face away from each other so that the blend must loop.
 */
OsculantStatus osculant_blend_curves(const struct OsculantCurve *a,
                                     const struct OsculantBlendEnd *a_end,
                                     const struct OsculantCurve *b,
                                     const struct OsculantBlendEnd *b_end,
                                     struct OsculantCurve **out,
                                     struct OsculantError *error);

/**
 * Bridges the gap between two whole edges with a patch over [0, 1] x [0, 1]. Its u runs from `a` (its side 0) to
 * `b` (its side 1) as in `osculant_blend_curves`, and its v runs the way `a`'s edge does. The edges may differ in
 * family, degree, knots and weights. Two closed edges are paired without a twist, wherever each starts.
 *
 * `flags` is OSCULANT_JOINT_FORWARD or OSCULANT_JOINT_REVERSED, or 0 to have the direction worked out. An edge that
 * is collapsed to a point takes only OSCULANT_G0.
 */
OsculantStatus osculant_blend_surfaces(const struct OsculantSurface *a,
                                       const struct OsculantBlendEnd *a_end,
                                       const struct OsculantSurface *b,
                                       const struct OsculantBlendEnd *b_end,
                                       uint32_t flags,
                                       struct OsculantSurface **out,
                                       struct OsculantError *error);

/**
 * Makes a Bezier curve or a B-spline of at most `max_degree` from any curve, over the same domain. It has weights
 * if the curve has. `flags` is 0 or OSCULANT_EXPORT_BEZIER_PIECES.
 *
 * Where the degree allows, the result is exact up to rounding and `*reached` is 0. Otherwise points of equal
 * parameter lie within `tolerance` of each other, `*reached` says how far at most, and the first two derivatives
 * at the ends and at the old knots are kept (one at degree 1), so joints stay smooth. A tolerance of 0 takes
 * only exact results. `reached` may be NULL.
 */
OsculantStatus osculant_export_curve(const struct OsculantCurve *curve,
                                     uint32_t max_degree,
                                     double tolerance,
                                     uint32_t flags,
                                     struct OsculantCurve **out,
                                     double *reached,
                                     struct OsculantError *error);

/**
 * `osculant_export_curve` for `count` surfaces. `out` gets `count` handles, each to be freed, and `*reached` the
 * largest error. Patches that share an edge are split alike along it, which keeps their seam closed and smooth,
 * so export a whole model in one call.
 */
OsculantStatus osculant_export_surfaces(const struct OsculantSurface *const *surfaces,
                                        size_t count,
                                        uint32_t max_degree,
                                        double tolerance,
                                        uint32_t flags,
                                        struct OsculantSurface **out,
                                        double *reached,
                                        struct OsculantError *error);

/**
 * Makes an adjustable curve round each corner of a polygon, from the touch point before it to the one after. Two
 * that follow each other join with G^k, for the smaller of their k.
 *
 * `out` holds `capacity` handles, at least one for each corner. Those, in order, are each to be freed; any more
 * are NULL.
 */
OsculantStatus osculant_tangent_polygon(const struct OsculantPolygon *polygon,
                                        struct OsculantCurve **out,
                                        size_t capacity,
                                        struct OsculantError *error);

/**
 * Rounds the corners of a path of `count` curves, which come in their order, each in either direction. Every joint and
 * knot that falls short of `target`, OSCULANT_G1 or OSCULANT_G2, gets a transition with one peak of curvature, as low
 * as `tolerance` and the legs allow. The two paths lie within `tolerance` of each other, which is measured.
 *
 * `flags` is OSCULANT_PATH_OPEN or OSCULANT_PATH_CLOSED, or 0 to close the path if its ends meet. `out` holds
 * `capacity` handles; twice the number of the curves' spans is always enough. It gets `*written` curves, each to be
 * freed: what is left of each leg, and after it the transition to the next. Any more are NULL. After
 * OSCULANT_BUFFER_TOO_SMALL, `*written` is a capacity that will do. It is an error if the path is broken, or turns
 * straight back.
 */
OsculantStatus osculant_round_corners(const struct OsculantCurve *const *curves,
                                      size_t count,
                                      double tolerance,
                                      uint32_t target,
                                      uint32_t flags,
                                      struct OsculantCurve **out,
                                      size_t capacity,
                                      size_t *written,
                                      struct OsculantError *error);

/**
 * Evaluates a curve and its derivatives up to `order` (0 to 40) at the `count` parameters `t`, in any order.
 *
 * Fills `out[order + 1][count][dim]`: all positions, then all first derivatives, and so on. `out_len` is at least
 * that length. A parameter a few rounding errors outside the domain is clamped; one further out is an error. At a
 * knot the derivatives are those of the span that starts there. An end that is a control point has its exact bits.
 * Allocates nothing.
 */
OsculantStatus osculant_curve_eval(const struct OsculantCurve *curve,
                                   const double *t,
                                   size_t count,
                                   uint32_t order,
                                   double *out,
                                   size_t out_len,
                                   struct OsculantError *error);

/**
 * Evaluates a surface and its derivatives up to the total `order` (0 to 40) at the parameters `uv[count][2]`.
 *
 * Fills `out` with `(order + 1) * (order + 2) / 2` blocks of `[count][3]`: S, then Su, Sv, then Suu, Suv, Svv, and
 * so on. `out_len` is at least that length. Parameters, knots and corners are as in `osculant_curve_eval`.
 * Allocates nothing.
 */
OsculantStatus osculant_surface_eval(const struct OsculantSurface *surface,
                                     const double *uv,
                                     size_t count,
                                     uint32_t order,
                                     double *out,
                                     size_t out_len,
                                     struct OsculantError *error);

/**
 * Evaluates a surface at every pair of the `count_u` parameters `u` and the `count_v` parameters `v`.
 *
 * Fills `positions` and `normals`, each `[count_u][count_v][3]` and at least that, `out_len`, long; either may be
 * NULL. A normal is the unit vector along Su x Sv. Where that product vanishes, as on a collapsed edge, it is the
 * limit from inside; where the surface is only a line or a point, it is (0, 0, 0). Parameters, knots and corners are
 * as in `osculant_curve_eval`. Allocates nothing.
 */
OsculantStatus osculant_surface_grid(const struct OsculantSurface *surface,
                                     const double *u,
                                     size_t count_u,
                                     const double *v,
                                     size_t count_v,
                                     double *positions,
                                     double *normals,
                                     size_t out_len,
                                     struct OsculantError *error);

/**
 * Smooths all the seams between trimmed faces at once, to G1 or G2. Each stride is the distance in bytes from one
 * element to the next: in a plain array, its sizeof.
 *
 * Fill `options` with `osculant_options_init_faces`, or pass NULL for those defaults. Creases and drafts stay, no
 * seam gets worse, and no edge opens beyond its tolerance or `gap_tolerance`, whichever is more. The report's joints
 * are of OSCULANT_KIND_EDGE. Read the new geometry with `osculant_result_face` and `osculant_result_edge`. After
 * OSCULANT_OK or OSCULANT_UNREACHED, free `*out` with `osculant_result_free`.
 */
OsculantStatus osculant_smooth_faces(const struct OsculantFace *faces,
                                     size_t face_count,
                                     size_t face_stride,
                                     const struct OsculantEdge *edges,
                                     size_t edge_count,
                                     size_t edge_stride,
                                     const struct OsculantOptions *options,
                                     struct OsculantResult **out,
                                     struct OsculantError *error);

/**
 * Measures the seams between trimmed faces, and changes nothing. The arguments are those of `osculant_smooth_faces`.
 * The result holds only the report, and the call returns OSCULANT_OK even where a seam falls short.
 */
OsculantStatus osculant_analyze_faces(const struct OsculantFace *faces,
                                      size_t face_count,
                                      size_t face_stride,
                                      const struct OsculantEdge *edges,
                                      size_t edge_count,
                                      size_t edge_stride,
                                      const struct OsculantOptions *options,
                                      struct OsculantResult **out,
                                      struct OsculantError *error);

/**
 * Fills `out`, whose `size` must be set, with what `osculant_smooth_faces` made of face `index`.
 */
OsculantStatus osculant_result_face(const struct OsculantResult *result,
                                    size_t index,
                                    struct OsculantFaceResult *out,
                                    struct OsculantError *error);

/**
 * Fills `out`, whose `size` must be set, with what `osculant_smooth_faces` made of edge `index`.
 */
OsculantStatus osculant_result_edge(const struct OsculantResult *result,
                                    size_t index,
                                    struct OsculantEdgeResult *out,
                                    struct OsculantError *error);

/**
 * Fills the hole between 1 to 256 sides with one trimmed B-spline face. They make one loop, and may come in any order
 * and direction. `stride` is the distance in bytes from one to the next. Fill `options` with
 * `osculant_options_init_fill`, or pass NULL for those defaults.
 *
 * The result's surface 0 is the fill, over [0, 1] x [0, 1], and faces the way that the first neighbour does. Its curve
 * i is the trim of side i: a 2D curve with the side's own domain and direction, which meets it at equal parameters.
 * Its joint i says what was measured there, and has OSCULANT_JOINT_REVERSED if the fill lies to the right of the
 * trim. Where neighbours disagree at a corner, the rest is still met. A side that would fold or crumple the face is
 * met at a lower order, with OSCULANT_REASON_WOULD_DAMAGE; it is an error if even G0 folds it. After OSCULANT_OK or
 * OSCULANT_UNREACHED, free `*out` with `osculant_result_free`.
 */
OsculantStatus osculant_fill(const struct OsculantFillSide *sides,
                             size_t count,
                             size_t stride,
                             const struct OsculantOptions *options,
                             struct OsculantResult **out,
                             struct OsculantError *error);

/**
 * Makes a B-spline over [0, 1] that follows ordered points, with as few control points as can be found. It passes
 * through the ends and the corners; a closed one starts at its first corner, if it has any. `*reached` is how far the
 * furthest point lies from it, measured on the result. `reached` may be NULL.
 */
OsculantStatus osculant_fit_curve(const struct OsculantFit *fit,
                                  struct OsculantCurve **out,
                                  double *reached,
                                  struct OsculantError *error);

/**
 * Makes a B-spline over the same domain that lies within `tolerance` of a curve, with as few control points as can be
 * found; or a copy, if none has fewer. Its ends keep their points, tangents and curvatures, and creases stay.
 *
 * `max_degree` is the highest that may be chosen, or 0 for 5. `flags` holds any of OSCULANT_SIMPLIFY_*.
 * `*reached` is how far it lies from the curve at most, measured on the result. `reached` may be NULL.
 */
OsculantStatus osculant_simplify_curve(const struct OsculantCurve *curve,
                                       double tolerance,
                                       uint32_t max_degree,
                                       uint32_t flags,
                                       struct OsculantCurve **out,
                                       double *reached,
                                       struct OsculantError *error);

/**
 * `osculant_simplify_curve` for `count` surfaces. `out` gets `count` handles, each to be freed. Corners stay. Borders
 * move within the tolerance, and keep their normals to 0.05 degrees and their curvatures to 1 %. Seams between the
 * surfaces of one call stay closed, so simplify a whole model at once.
 */
OsculantStatus osculant_simplify_surfaces(const struct OsculantSurface *const *surfaces,
                                          size_t count,
                                          double tolerance,
                                          uint32_t max_degree,
                                          uint32_t flags,
                                          struct OsculantSurface **out,
                                          double *reached,
                                          struct OsculantError *error);

/**
 * Makes a curve from a copy of `data`. Free `*out` with `osculant_curve_free`.
 */
OsculantStatus osculant_curve_new(const struct OsculantCurveData *data,
                                  struct OsculantCurve **out,
                                  struct OsculantError *error);

/**
 * Fills `out` with the curve's data. The arrays are the curve's own, and last until it is freed.
 */
OsculantStatus osculant_curve_data(const struct OsculantCurve *curve,
                                   struct OsculantCurveData *out,
                                   struct OsculantError *error);

/**
 * Frees a curve, or nothing if it is NULL.
 */
void osculant_curve_free(struct OsculantCurve *curve);

/**
 * Makes a surface from a copy of `data`. Free `*out` with `osculant_surface_free`.
 */
OsculantStatus osculant_surface_new(const struct OsculantSurfaceData *data,
                                    struct OsculantSurface **out,
                                    struct OsculantError *error);

/**
 * Fills `out` with the surface's data. The arrays are the surface's own, and last until it is freed.
 */
OsculantStatus osculant_surface_data(const struct OsculantSurface *surface,
                                     struct OsculantSurfaceData *out,
                                     struct OsculantError *error);

/**
 * Frees a surface, or nothing if it is NULL.
 */
void osculant_surface_free(struct OsculantSurface *surface);

/**
 * Makes `b` with its first control points replaced, so that it goes on from `a` as `join` says. What they were does not
 * matter. Order k takes k + 1 of them; between adjustable curves, two reach the smaller k. All else stays bit for bit.
 *
 * It is an error if `b` has too few control points, or if its shape parameters switch off one that is needed.
 */
OsculantStatus osculant_join_curves(const struct OsculantCurve *a,
                                    const struct OsculantCurve *b,
                                    const struct OsculantJoin *join,
                                    struct OsculantCurve **out,
                                    struct OsculantError *error);

/**
 * `osculant_join_curves` for surfaces, row by row. The rows of both that reach the seam need the same basis along it,
 * and weights in the same proportion.
 */
OsculantStatus osculant_join_surfaces(const struct OsculantSurface *a,
                                      const struct OsculantSurface *b,
                                      const struct OsculantJoin *join,
                                      struct OsculantSurface **out,
                                      struct OsculantError *error);

/**
 * Finds a polyline that stays within `tolerance` of the curve, and sets `*count` to the number of its points.
 *
 * Fills `parameters[*count]`, which rise and include every knot, and `points[*count][dim]`. Each has room for
 * `capacity` points, or is NULL. With both NULL it only counts. `*count` is set after OSCULANT_BUFFER_TOO_SMALL too.
 */
OsculantStatus osculant_curve_polyline(const struct OsculantCurve *curve,
                                       double tolerance,
                                       double *parameters,
                                       double *points,
                                       size_t capacity,
                                       size_t *count,
                                       struct OsculantError *error);

/**
 * Makes a mesh that stays within `tolerance` of `count` surfaces, and has no cracks along the seams between them.
 * Free `*out` with `osculant_mesh_free`.
 *
 * Edges within `join_distance` of each other (0: 1e-5 of the model's diagonal) form a seam, even if they share only
 * a part. Closing a gap moves vertices by as much as its width, on top of the tolerance. A mesh that needs more
 * than 10 million vertices is refused.
 */
OsculantStatus osculant_mesh_surfaces(const struct OsculantSurface *const *surfaces,
                                      size_t count,
                                      double tolerance,
                                      double join_distance,
                                      struct OsculantMesh **out,
                                      struct OsculantError *error);

/**
 * Fills `out`, whose `size` must be set, with the mesh's own arrays, which last until it is freed.
 */
OsculantStatus osculant_mesh_data(const struct OsculantMesh *mesh,
                                  struct OsculantMeshData *out,
                                  struct OsculantError *error);

/**
 * Frees a mesh, or nothing if it is NULL.
 */
void osculant_mesh_free(struct OsculantMesh *mesh);

/**
 * Fills the first `size` bytes of `options` with the defaults. Pass `sizeof(OsculantOptions)`.
 */
OsculantStatus osculant_options_init(struct OsculantOptions *options, size_t size, struct OsculantError *error);

/**
 * The same with the defaults for `osculant_smooth_faces`: G1, no holds, degree 5 and 64 new knots. Of the model's
 * diagonal, 0 then stands for a `join_distance` of 1e-4, a `gap_tolerance` of 1e-6 and a `max_deviation` of 0.2 %.
 */
OsculantStatus osculant_options_init_faces(struct OsculantOptions *options, size_t size, struct OsculantError *error);

/**
 * The same with the defaults for `osculant_fill`: G2 within 0.1 degrees and 5 %, degree 5, 64 knots and a
 * `crease_angle` of 30 degrees. Of the hole's size, 0 then stands for a `join_distance` of 1e-3 and a `gap_tolerance`
 * of 1e-4.
 */
OsculantStatus osculant_options_init_fill(struct OsculantOptions *options, size_t size, struct OsculantError *error);

/**
 * Fills `out`, which holds `capacity` structs, with the tangent and the curvature at each of the `count`
 * parameters `t`.
 *
 * Where the curve stands still, as at a handle of no length, they are the limits from the side of higher
 * parameters; at the end of the domain, from inside. Parameters and knots are as in `osculant_curve_eval`.
 */
OsculantStatus osculant_curve_curvatures(const struct OsculantCurve *curve,
                                         const double *t,
                                         size_t count,
                                         struct OsculantCurveCurvature *out,
                                         size_t capacity,
                                         struct OsculantError *error);

/**
 * Fills `out`, which holds `capacity` structs, with the normal and the curvatures at each of `uv[count][2]`.
 *
 * At and beside a point with no tangent plane, such as a pole, the normal is as in `osculant_surface_grid`, and
 * the curvatures are those 1e-4 of the span further in.
 */
OsculantStatus osculant_surface_curvatures(const struct OsculantSurface *surface,
                                           const double *uv,
                                           size_t count,
                                           struct OsculantSurfaceCurvature *out,
                                           size_t capacity,
                                           struct OsculantError *error);

/**
 * Fills `out[count]` with the length from the start of the curve to each of the parameters `t`, in any order,
 * within `tolerance`. With a tolerance of 0 it is as exact as rounding allows.
 */
OsculantStatus osculant_curve_lengths(const struct OsculantCurve *curve,
                                      const double *t,
                                      size_t count,
                                      double tolerance,
                                      double *out,
                                      size_t out_len,
                                      struct OsculantError *error);

/**
 * Fills `out[count]` with the parameter at which the curve has run each of `lengths` from its start, to within
 * `tolerance` of that length. A length may pass the whole by the tolerance; one further out is an error.
 */
OsculantStatus osculant_curve_parameters_at_lengths(const struct OsculantCurve *curve,
                                                    const double *lengths,
                                                    size_t count,
                                                    double tolerance,
                                                    double *out,
                                                    size_t out_len,
                                                    struct OsculantError *error);

/**
 * Fills `out`, which holds `capacity` structs, with the closest point of the whole curve to each of
 * `points[count][dim]`. Of several that are equally close, it gives one.
 */
OsculantStatus osculant_curve_closest_points(const struct OsculantCurve *curve,
                                             const double *points,
                                             size_t count,
                                             struct OsculantClosestPoint *out,
                                             size_t capacity,
                                             struct OsculantError *error);

/**
 * `osculant_curve_closest_points` for a surface, its edges included.
 */
OsculantStatus osculant_surface_closest_points(const struct OsculantSurface *surface,
                                               const double *points,
                                               size_t count,
                                               struct OsculantClosestPoint *out,
                                               size_t capacity,
                                               struct OsculantError *error);

/**
 * Sets `*out` to the least axis-aligned box round the curve itself, not its control points. A plane curve has z = 0.
 */
OsculantStatus osculant_curve_bounding_box(const struct OsculantCurve *curve,
                                           struct OsculantBox *out,
                                           struct OsculantError *error);

/**
 * `osculant_curve_bounding_box` for a surface.
 */
OsculantStatus osculant_surface_bounding_box(const struct OsculantSurface *surface,
                                             struct OsculantBox *out,
                                             struct OsculantError *error);

/**
 * Fills `out[joint_count][samples]`, which holds `capacity` structs, with the figures along each joint, for plotting.
 *
 * The joints are a report's of kind OSCULANT_KIND_SIDES, or the host's own. The `samples` points, at least 2, are
 * even steps of the parameter along what `a`'s edge shares with `b`'s, both ends included. Give all the surfaces of
 * the model, since its size is the scale of a step in curvature where both sides are nearly flat. `join_distance`
 * is as in OsculantOptions.
 */
OsculantStatus osculant_seam_figures(const struct OsculantSurface *const *surfaces,
                                     size_t count,
                                     const struct OsculantJoint *joints,
                                     size_t joint_count,
                                     size_t samples,
                                     double join_distance,
                                     struct OsculantSeamFigures *out,
                                     size_t capacity,
                                     struct OsculantError *error);

/**
 * Every level of de Casteljau's points at the parameter `t`, for a host to draw. The first level is the curve's Bezier
 * form, or that of a B-spline's span at `t`. Each next one has a point less, and the last is the point of the curve.
 *
 * `*levels` gets their number n, at most 33, which is the same for every `t`. `out` gets the levels in turn, as
 * `[n (n + 1) / 2][dim]`. To learn n alone, pass NULL and 0.
 */
OsculantStatus osculant_curve_de_casteljau(const struct OsculantCurve *curve,
                                           double t,
                                           double *out,
                                           size_t out_len,
                                           size_t *levels,
                                           struct OsculantError *error);

/**
 * Makes a curve with other shape parameters, and the same control points and weights.
 */
OsculantStatus osculant_curve_reshape(const struct OsculantCurve *curve,
                                      const double *params,
                                      size_t param_count,
                                      struct OsculantCurve **out,
                                      struct OsculantError *error);

/**
 * `osculant_curve_reshape` in one of OSCULANT_DIRECTION_*.
 */
OsculantStatus osculant_surface_reshape(const struct OsculantSurface *surface,
                                        uint32_t direction,
                                        const double *params,
                                        size_t param_count,
                                        struct OsculantSurface **out,
                                        struct OsculantError *error);

/**
 * Gives curves new shape parameters, and moves control points as little as it can so that every joint keeps the G
 * order that it had, up to the order of its target; with a C target, its own or the options', its C order too.
 * The report gives what was kept as each joint's target, and measures moves and deviation from the curves
 * with their new parameters. All else is as in `osculant_smooth_curves`.
 */
OsculantStatus osculant_reshape_curves(const struct OsculantCurve *const *curves,
                                       size_t count,
                                       const struct OsculantReshape *changes,
                                       size_t change_count,
                                       const struct OsculantJoint *joints,
                                       size_t joint_count,
                                       const struct OsculantOptions *options,
                                       struct OsculantResult **out,
                                       struct OsculantError *error);

/**
 * `osculant_reshape_curves` for surfaces. A parameter that runs along a seam changes that edge, so give the
 * patch across the seam the same one. A seam that only a far larger move would close is left open, with
 * OSCULANT_REASON_UNEQUAL_SEAM.
 */
OsculantStatus osculant_reshape_surfaces(const struct OsculantSurface *const *surfaces,
                                         size_t count,
                                         const struct OsculantReshape *changes,
                                         size_t change_count,
                                         const struct OsculantJoint *joints,
                                         size_t joint_count,
                                         const struct OsculantOptions *options,
                                         struct OsculantResult **out,
                                         struct OsculantError *error);

/**
 * Fills `out`, whose `size` must be set, with the result's summary.
 */
OsculantStatus osculant_result_summary(const struct OsculantResult *result,
                                       struct OsculantSummary *out,
                                       struct OsculantError *error);

/**
 * Fills `out`, whose `size` must be set, with the report on joint `index`.
 */
OsculantStatus osculant_result_joint(const struct OsculantResult *result,
                                     size_t index,
                                     struct OsculantJointReport *out,
                                     struct OsculantError *error);

/**
 * Makes a handle to curve `index` of the result, in the order given. Free `*out` with `osculant_curve_free`.
 */
OsculantStatus osculant_result_curve(const struct OsculantResult *result,
                                     size_t index,
                                     struct OsculantCurve **out,
                                     struct OsculantError *error);

/**
 * Makes a handle to surface `index` of the result, in the order given. Free `*out` with `osculant_surface_free`.
 */
OsculantStatus osculant_result_surface(const struct OsculantResult *result,
                                       size_t index,
                                       struct OsculantSurface **out,
                                       struct OsculantError *error);

/**
 * Frees a result, or nothing if it is NULL. The handles made from it live on.
 */
void osculant_result_free(struct OsculantResult *result);

/**
 * Smooths all the joints between curves at once, to rounding error. The curves are all 2D or all 3D.
 *
 * With `joints` NULL they are found; with `options` NULL the defaults apply. OSCULANT_OK means that every joint was
 * measured again, on the result, and met its target. After OSCULANT_OK or OSCULANT_UNREACHED, free `*out` with
 * `osculant_result_free`.
 */
OsculantStatus osculant_smooth_curves(const struct OsculantCurve *const *curves,
                                      size_t count,
                                      const struct OsculantJoint *joints,
                                      size_t joint_count,
                                      const struct OsculantOptions *options,
                                      struct OsculantResult **out,
                                      struct OsculantError *error);

/**
 * Smooths all the seams between surfaces at once, to the tolerances. All else is as in `osculant_smooth_curves`.
 */
OsculantStatus osculant_smooth_surfaces(const struct OsculantSurface *const *surfaces,
                                        size_t count,
                                        const struct OsculantJoint *joints,
                                        size_t joint_count,
                                        const struct OsculantOptions *options,
                                        struct OsculantResult **out,
                                        struct OsculantError *error);

/**
 * Measures the joints between curves, and changes nothing. The arguments are those of `osculant_smooth_curves`.
 * A joint that does not meet its target is reported as unreached, and the call still returns OSCULANT_OK.
 */
OsculantStatus osculant_analyze_curves(const struct OsculantCurve *const *curves,
                                       size_t count,
                                       const struct OsculantJoint *joints,
                                       size_t joint_count,
                                       const struct OsculantOptions *options,
                                       struct OsculantResult **out,
                                       struct OsculantError *error);

/**
 * Measures the seams between surfaces, and changes nothing. All else is as in `osculant_analyze_curves`.
 */
OsculantStatus osculant_analyze_surfaces(const struct OsculantSurface *const *surfaces,
                                         size_t count,
                                         const struct OsculantJoint *joints,
                                         size_t joint_count,
                                         const struct OsculantOptions *options,
                                         struct OsculantResult **out,
                                         struct OsculantError *error);

/**
 * Makes the same shape as a B-spline with `count` more knots. They lie inside the domain, in any order, and none
 * may end up repeated more often than the degree. Shape parameters are first lowered to Bezier form.
 */
OsculantStatus osculant_curve_insert_knots(const struct OsculantCurve *curve,
                                           const double *knots,
                                           size_t count,
                                           struct OsculantCurve **out,
                                           struct OsculantError *error);

/**
 * Makes the same shape at `degree`, from the present one to 32. A B-spline stays as smooth at each knot, and is
 * clamped if its degree rises. Shape parameters are first lowered to Bezier form, whose degree then counts.
 */
OsculantStatus osculant_curve_raise_degree(const struct OsculantCurve *curve,
                                           uint32_t degree,
                                           struct OsculantCurve **out,
                                           struct OsculantError *error);

/**
 * Makes the same shape, of the same family and over the same domain, running the other way.
 */
OsculantStatus osculant_curve_reverse(const struct OsculantCurve *curve,
                                      struct OsculantCurve **out,
                                      struct OsculantError *error);

/**
 * Makes the same shape with its first and last control points at its ends. Only an unclamped or periodic
 * B-spline changes.
 */
OsculantStatus osculant_curve_clamp(const struct OsculantCurve *curve,
                                    struct OsculantCurve **out,
                                    struct OsculantError *error);

/**
 * Makes the part from `start` to `end`, which rise within the domain, as a clamped B-spline with that domain; all
 * of a Bezier curve stays one. Shape parameters are first lowered to Bezier form.
 */
OsculantStatus osculant_curve_cut(const struct OsculantCurve *curve,
                                  double start,
                                  double end,
                                  struct OsculantCurve **out,
                                  struct OsculantError *error);

/**
 * `osculant_curve_insert_knots` for a surface, in one of OSCULANT_DIRECTION_*.
 */
OsculantStatus osculant_surface_insert_knots(const struct OsculantSurface *surface,
                                             uint32_t direction,
                                             const double *knots,
                                             size_t count,
                                             struct OsculantSurface **out,
                                             struct OsculantError *error);

/**
 * `osculant_curve_raise_degree` for a surface, in one of OSCULANT_DIRECTION_*.
 */
OsculantStatus osculant_surface_raise_degree(const struct OsculantSurface *surface,
                                             uint32_t direction,
                                             uint32_t degree,
                                             struct OsculantSurface **out,
                                             struct OsculantError *error);

/**
 * `osculant_curve_reverse` for a surface, in one of OSCULANT_DIRECTION_*. The normals turn over.
 */
OsculantStatus osculant_surface_reverse(const struct OsculantSurface *surface,
                                        uint32_t direction,
                                        struct OsculantSurface **out,
                                        struct OsculantError *error);

/**
 * `osculant_curve_clamp` for a surface, in one of OSCULANT_DIRECTION_*.
 */
OsculantStatus osculant_surface_clamp(const struct OsculantSurface *surface,
                                      uint32_t direction,
                                      struct OsculantSurface **out,
                                      struct OsculantError *error);

/**
 * `osculant_curve_cut` for a surface, in one of OSCULANT_DIRECTION_*.
 */
OsculantStatus osculant_surface_cut(const struct OsculantSurface *surface,
                                    uint32_t direction,
                                    double start,
                                    double end,
                                    struct OsculantSurface **out,
                                    struct OsculantError *error);

/**
 * Splits a curve at the `count` parameters `t`, which rise strictly inside the domain. Each part is as
 * `osculant_curve_cut` makes it, and starts on the very bits with which the one before ends.
 *
 * `out` holds `capacity` handles, at least `count + 1`. Those, in order, are each to be freed; any more are NULL.
 */
OsculantStatus osculant_curve_split(const struct OsculantCurve *curve,
                                    const double *t,
                                    size_t count,
                                    struct OsculantCurve **out,
                                    size_t capacity,
                                    struct OsculantError *error);

/**
 * `osculant_curve_split` for a surface, in one of OSCULANT_DIRECTION_*.
 */
OsculantStatus osculant_surface_split(const struct OsculantSurface *surface,
                                      uint32_t direction,
                                      const double *t,
                                      size_t count,
                                      struct OsculantSurface **out,
                                      size_t capacity,
                                      struct OsculantError *error);

/**
 * The OSCULANT_VERSION of the library that was loaded. The ABI only grows, so a plugin checks as it loads that
 * this is at least the version it was built with.
 */
uint32_t osculant_version(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* OSCULANT_H */
