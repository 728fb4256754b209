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
 * The OSCULANT_VERSION of the library that was loaded. The ABI only grows, so a plugin checks as it loads that
 * this is at least the version it was built with.
 */
uint32_t osculant_version(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* OSCULANT_H */
