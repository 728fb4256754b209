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
 * - Angles are in radians.
 *
 * Generated from src/ffi by cbindgen. To renew it: OSCULANT_UPDATE_HEADER=1 cargo test --test header
 */

#ifndef OSCULANT_H
#define OSCULANT_H

#include <stddef.h>
#include <stdint.h>

/**
 * Bezier, over [0, 1]. `params` holds nothing.
 */
#define OSCULANT_FAMILY_BEZIER 0

/**
 * B-spline; with weights, NURBS. `params` holds the `count + degree + 1` knots, which must not fall. The domain
 * runs from `params[degree]` to `params[count]`. A periodic spline repeats its first `degree` points at its end.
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
 * 2 k + s <= 31, and alpha in (0, 1].
 */
#define OSCULANT_FAMILY_ADJUSTABLE 5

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
 * The OSCULANT_VERSION of the library that was loaded. The ABI only grows, so a plugin checks as it loads that
 * this is at least the version it was built with.
 */
uint32_t osculant_version(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* OSCULANT_H */
