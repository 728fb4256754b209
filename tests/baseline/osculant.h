/* What hosts have been promised: include/osculant.h without its comments. Only .ci/abi --renew edits it. */
#ifndef OSCULANT_H
#define OSCULANT_H
#include <stddef.h>
#include <stdint.h>
#define OSCULANT_EXPORT_BEZIER_PIECES 1
#define OSCULANT_PATH_OPEN 1
#define OSCULANT_PATH_CLOSED 2
#define OSCULANT_NO_FACE 4294967295
#define OSCULANT_SIMPLIFY_KEEP_PARAMETERS 1
#define OSCULANT_SIMPLIFY_KEEP_ONLY_G1 2
#define OSCULANT_SIMPLIFY_KEEP_ONLY_G0 4
#define OSCULANT_FAMILY_BEZIER 0
#define OSCULANT_FAMILY_BSPLINE 1
#define OSCULANT_FAMILY_Q_BEZIER 2
#define OSCULANT_FAMILY_BEZIER_LIKE 3
#define OSCULANT_FAMILY_C_BEZIER 4
#define OSCULANT_FAMILY_ADJUSTABLE 5
#define OSCULANT_G0 256
#define OSCULANT_G1 257
#define OSCULANT_G2 258
#define OSCULANT_G3 259
#define OSCULANT_C0 512
#define OSCULANT_C1 513
#define OSCULANT_C2 514
#define OSCULANT_C3 515
#define OSCULANT_JOINT_FIXED_BETA 1
#define OSCULANT_JOINT_FORWARD 2
#define OSCULANT_JOINT_REVERSED 4
#define OSCULANT_METHOD_LEAST_MOVEMENT 0
#define OSCULANT_METHOD_BI_OBJECTIVE 1
#define OSCULANT_METHOD_LEAST_DEVIATION 2
#define OSCULANT_METHOD_SHAPE_PARAMETERS 3
#define OSCULANT_HOLD_ENDS 1
#define OSCULANT_HOLD_SEAMS 2
#define OSCULANT_HOLD_BORDER 4
#define OSCULANT_HOLD_DIRECTIONS 8
#define OSCULANT_ALL_POINTS 4294967295
#define OSCULANT_ALL_PIECES 4294967295
#define OSCULANT_OUTCOME_REACHED 0
#define OSCULANT_OUTCOME_CORNER 1
#define OSCULANT_OUTCOME_UNREACHED 2
#define OSCULANT_REASON_NONE 0
#define OSCULANT_REASON_PINNED 1
#define OSCULANT_REASON_TOO_FEW_POINTS 2
#define OSCULANT_REASON_DEVIATION_LIMIT 3
#define OSCULANT_REASON_NO_NORMAL 4
#define OSCULANT_REASON_NOT_CONVERGED 5
#define OSCULANT_REASON_WOULD_DAMAGE 6
#define OSCULANT_REASON_METHOD 7
#define OSCULANT_REASON_TIME_LIMIT 8
#define OSCULANT_REASON_FIXED_FACES 9
#define OSCULANT_REASON_VERTEX 10
#define OSCULANT_REASON_WOULD_SPOIL 11
#define OSCULANT_REASON_CREASE 12
#define OSCULANT_REASON_UNEQUAL_SEAM 13
#define OSCULANT_KIND_SIDES 0
#define OSCULANT_KIND_KINK 1
#define OSCULANT_KIND_NEIGHBOUR 2
#define OSCULANT_KIND_MIRROR 3
#define OSCULANT_KIND_EDGE 4
#define OSCULANT_DIRECTION_U 0
#define OSCULANT_DIRECTION_V 1
#define OSCULANT_VERSION_MAJOR 0
#define OSCULANT_VERSION_MINOR 1
#define OSCULANT_VERSION_PATCH 0
#define OSCULANT_VERSION (((OSCULANT_VERSION_MAJOR * 10000) + (OSCULANT_VERSION_MINOR * 100)) + OSCULANT_VERSION_PATCH)
typedef struct OsculantCurve OsculantCurve;
typedef struct OsculantMesh OsculantMesh;
typedef struct OsculantResult OsculantResult;
typedef struct OsculantSurface OsculantSurface;
typedef int32_t OsculantStatus;
typedef struct OsculantBasis {
  uint32_t family;
  uint32_t degree;
  const double *params;
  size_t param_count;
} OsculantBasis;
typedef struct OsculantParamRange {
  double low;
  double high;
  double lowest;
  uint32_t low_is_open;
  uint32_t is_whole;
} OsculantParamRange;
typedef struct OsculantError {
  OsculantStatus status;
  char message[252];
} OsculantError;
typedef struct OsculantBlendEnd {
  uint32_t side;
  uint32_t target;
  double bulge;
} OsculantBlendEnd;
typedef struct OsculantPolygon {
  size_t dim;
  size_t count;
  const double *points;
  const double *touches;
  const double *corners;
  uint32_t closed;
} OsculantPolygon;
typedef struct OsculantFace {
  size_t size;
  const struct OsculantSurface *surface;
  uint32_t fixed;
} OsculantFace;
typedef struct OsculantEdge {
  size_t size;
  uint32_t faces[2];
  uint32_t reversed[2];
  const struct OsculantCurve *trims[2];
  const struct OsculantCurve *curve;
  double tolerance;
  uint32_t target;
  uint32_t fixed;
} OsculantEdge;
typedef struct OsculantPin {
  uint32_t piece;
  uint32_t point;
} OsculantPin;
typedef struct OsculantNeighbour {
  uint32_t piece;
  uint32_t side;
  uint32_t target;
  size_t count;
  const double *positions;
  const double *directions;
  const double *curvatures;
} OsculantNeighbour;
typedef struct OsculantMirror {
  uint32_t piece;
  uint32_t side;
  double point[3];
  double normal[3];
} OsculantMirror;
typedef int32_t (*OsculantProgress)(double fraction, void *user_data);
typedef struct OsculantOptions {
  size_t size;
  uint32_t target;
  uint32_t method;
  uint32_t hold;
  uint32_t keep_far_ends;
  uint32_t max_degree;
  uint32_t max_new_knots;
  double crease_angle;
  double join_distance;
  double gap_tolerance;
  double angle_tolerance;
  double curvature_tolerance;
  double max_deviation;
  const struct OsculantPin *pins;
  size_t pin_count;
  double fairness;
  const struct OsculantNeighbour *neighbours;
  size_t neighbour_count;
  const struct OsculantMirror *mirrors;
  size_t mirror_count;
  uint32_t smooth_kinks;
  OsculantProgress progress;
  void *progress_data;
  double time_limit;
  double bi_objective_weight;
  double simplify;
} OsculantOptions;
typedef struct OsculantFaceResult {
  size_t size;
  const struct OsculantSurface *surface;
  double deviation;
} OsculantFaceResult;
typedef struct OsculantEdgeResult {
  size_t size;
  const struct OsculantCurve *curve;
  const struct OsculantCurve *trims[2];
  double tolerance;
} OsculantEdgeResult;
typedef struct OsculantFillSide {
  size_t size;
  const struct OsculantSurface *surface;
  const struct OsculantCurve *trim;
  const struct OsculantCurve *curve;
  uint32_t side;
  uint32_t target;
  uint32_t flags;
} OsculantFillSide;
typedef struct OsculantFit {
  size_t size;
  size_t dim;
  size_t count;
  const double *points;
  double tolerance;
  uint32_t degree;
  uint32_t closed;
  const double *start_tangent;
  const double *end_tangent;
  double corner_angle;
  const size_t *corners;
  size_t corner_count;
} OsculantFit;
typedef struct OsculantCurveData {
  struct OsculantBasis basis;
  size_t dim;
  size_t count;
  const double *points;
  const double *weights;
} OsculantCurveData;
typedef struct OsculantSurfaceData {
  struct OsculantBasis u;
  struct OsculantBasis v;
  size_t count_u;
  size_t count_v;
  const double *points;
  const double *weights;
} OsculantSurfaceData;
typedef struct OsculantJoin {
  uint32_t a_side;
  uint32_t b_side;
  uint32_t target;
  uint32_t flags;
  const double *beta;
  size_t beta_count;
} OsculantJoin;
typedef struct OsculantMeshData {
  size_t size;
  size_t vertex_count;
  const double *positions;
  const double *normals;
  const double *parameters;
  size_t triangle_count;
  const uint32_t *triangles;
  const uint32_t *surfaces;
} OsculantMeshData;
typedef struct OsculantCurveCurvature {
  double point[3];
  double tangent[3];
  double normal[3];
  double curvature;
} OsculantCurveCurvature;
typedef struct OsculantSurfaceCurvature {
  double point[3];
  double normal[3];
  double principal[2];
  double directions[2][3];
  double mean;
  double gaussian;
} OsculantSurfaceCurvature;
typedef struct OsculantClosestPoint {
  double parameters[2];
  double point[3];
  double distance;
} OsculantClosestPoint;
typedef struct OsculantBox {
  double low[3];
  double high[3];
} OsculantBox;
typedef struct OsculantJoint {
  uint32_t a;
  uint32_t a_side;
  uint32_t b;
  uint32_t b_side;
  uint32_t target;
  uint32_t flags;
  double beta1;
  double beta2;
} OsculantJoint;
typedef struct OsculantSeamFigures {
  double parameters[2];
  double point[3];
  double gap;
  double angle;
  double curvature;
} OsculantSeamFigures;
typedef struct OsculantReshape {
  uint32_t piece;
  uint32_t direction;
  const double *params;
  size_t param_count;
} OsculantReshape;
typedef struct OsculantSummary {
  size_t size;
  size_t joint_count;
  size_t reached;
  size_t corners;
  size_t unreached;
  double max_move;
  double max_deviation;
  size_t points_before;
  size_t points_after;
} OsculantSummary;
typedef struct OsculantMeasure {
  double gap;
  double angle;
  double curvature;
  int32_t g_order;
  int32_t c_order;
} OsculantMeasure;
typedef struct OsculantJointReport {
  size_t size;
  struct OsculantJoint joint;
  struct OsculantMeasure before;
  struct OsculantMeasure after;
  uint32_t outcome;
  uint32_t reason;
  const char *advice;
  uint32_t kind;
  double knot;
  double a_range[2];
  double b_range[2];
  double worst_at[3];
  double worst_point[3];
  double tip_angle;
  double tip_curvature;
} OsculantJointReport;
#define OSCULANT_OK 0
#define OSCULANT_INVALID_ARGUMENT 1
#define OSCULANT_BUFFER_TOO_SMALL 2
#define OSCULANT_LIMIT_EXCEEDED 3
#define OSCULANT_OUT_OF_MEMORY 4
#define OSCULANT_UNREACHED 5
#define OSCULANT_CANCELLED 6
#define OSCULANT_INTERNAL_ERROR 7
#ifdef __cplusplus
extern "C" {
#endif // __cplusplus
OsculantStatus osculant_basis_param_range(const struct OsculantBasis *basis,
                                          size_t index,
                                          struct OsculantParamRange *out,
                                          struct OsculantError *error);
OsculantStatus osculant_basis_eval(const struct OsculantBasis *basis,
                                   const double *t,
                                   size_t count,
                                   uint32_t order,
                                   double *out,
                                   size_t out_len,
                                   size_t *first,
                                   struct OsculantError *error);
OsculantStatus osculant_blend_curves(const struct OsculantCurve *a,
                                     const struct OsculantBlendEnd *a_end,
                                     const struct OsculantCurve *b,
                                     const struct OsculantBlendEnd *b_end,
                                     struct OsculantCurve **out,
                                     struct OsculantError *error);
OsculantStatus osculant_blend_surfaces(const struct OsculantSurface *a,
                                       const struct OsculantBlendEnd *a_end,
                                       const struct OsculantSurface *b,
                                       const struct OsculantBlendEnd *b_end,
                                       uint32_t flags,
                                       struct OsculantSurface **out,
                                       struct OsculantError *error);
OsculantStatus osculant_export_curve(const struct OsculantCurve *curve,
                                     uint32_t max_degree,
                                     double tolerance,
                                     uint32_t flags,
                                     struct OsculantCurve **out,
                                     double *reached,
                                     struct OsculantError *error);
OsculantStatus osculant_export_surfaces(const struct OsculantSurface *const *surfaces,
                                        size_t count,
                                        uint32_t max_degree,
                                        double tolerance,
                                        uint32_t flags,
                                        struct OsculantSurface **out,
                                        double *reached,
                                        struct OsculantError *error);
OsculantStatus osculant_tangent_polygon(const struct OsculantPolygon *polygon,
                                        struct OsculantCurve **out,
                                        size_t capacity,
                                        struct OsculantError *error);
OsculantStatus osculant_round_corners(const struct OsculantCurve *const *curves,
                                      size_t count,
                                      double tolerance,
                                      uint32_t target,
                                      uint32_t flags,
                                      struct OsculantCurve **out,
                                      size_t capacity,
                                      size_t *written,
                                      struct OsculantError *error);
OsculantStatus osculant_curve_eval(const struct OsculantCurve *curve,
                                   const double *t,
                                   size_t count,
                                   uint32_t order,
                                   double *out,
                                   size_t out_len,
                                   struct OsculantError *error);
OsculantStatus osculant_surface_eval(const struct OsculantSurface *surface,
                                     const double *uv,
                                     size_t count,
                                     uint32_t order,
                                     double *out,
                                     size_t out_len,
                                     struct OsculantError *error);
OsculantStatus osculant_surface_grid(const struct OsculantSurface *surface,
                                     const double *u,
                                     size_t count_u,
                                     const double *v,
                                     size_t count_v,
                                     double *positions,
                                     double *normals,
                                     size_t out_len,
                                     struct OsculantError *error);
OsculantStatus osculant_smooth_faces(const struct OsculantFace *faces,
                                     size_t face_count,
                                     size_t face_stride,
                                     const struct OsculantEdge *edges,
                                     size_t edge_count,
                                     size_t edge_stride,
                                     const struct OsculantOptions *options,
                                     struct OsculantResult **out,
                                     struct OsculantError *error);
OsculantStatus osculant_analyze_faces(const struct OsculantFace *faces,
                                      size_t face_count,
                                      size_t face_stride,
                                      const struct OsculantEdge *edges,
                                      size_t edge_count,
                                      size_t edge_stride,
                                      const struct OsculantOptions *options,
                                      struct OsculantResult **out,
                                      struct OsculantError *error);
OsculantStatus osculant_result_face(const struct OsculantResult *result,
                                    size_t index,
                                    struct OsculantFaceResult *out,
                                    struct OsculantError *error);
OsculantStatus osculant_result_edge(const struct OsculantResult *result,
                                    size_t index,
                                    struct OsculantEdgeResult *out,
                                    struct OsculantError *error);
OsculantStatus osculant_fill(const struct OsculantFillSide *sides,
                             size_t count,
                             size_t stride,
                             const struct OsculantOptions *options,
                             struct OsculantResult **out,
                             struct OsculantError *error);
OsculantStatus osculant_fit_curve(const struct OsculantFit *fit,
                                  struct OsculantCurve **out,
                                  double *reached,
                                  struct OsculantError *error);
OsculantStatus osculant_simplify_curve(const struct OsculantCurve *curve,
                                       double tolerance,
                                       uint32_t max_degree,
                                       uint32_t flags,
                                       struct OsculantCurve **out,
                                       double *reached,
                                       struct OsculantError *error);
OsculantStatus osculant_simplify_surfaces(const struct OsculantSurface *const *surfaces,
                                          size_t count,
                                          double tolerance,
                                          uint32_t max_degree,
                                          uint32_t flags,
                                          struct OsculantSurface **out,
                                          double *reached,
                                          struct OsculantError *error);
OsculantStatus osculant_curve_new(const struct OsculantCurveData *data,
                                  struct OsculantCurve **out,
                                  struct OsculantError *error);
OsculantStatus osculant_curve_data(const struct OsculantCurve *curve,
                                   struct OsculantCurveData *out,
                                   struct OsculantError *error);
void osculant_curve_free(struct OsculantCurve *curve);
OsculantStatus osculant_surface_new(const struct OsculantSurfaceData *data,
                                    struct OsculantSurface **out,
                                    struct OsculantError *error);
OsculantStatus osculant_surface_data(const struct OsculantSurface *surface,
                                     struct OsculantSurfaceData *out,
                                     struct OsculantError *error);
void osculant_surface_free(struct OsculantSurface *surface);
OsculantStatus osculant_join_curves(const struct OsculantCurve *a,
                                    const struct OsculantCurve *b,
                                    const struct OsculantJoin *join,
                                    struct OsculantCurve **out,
                                    struct OsculantError *error);
OsculantStatus osculant_join_surfaces(const struct OsculantSurface *a,
                                      const struct OsculantSurface *b,
                                      const struct OsculantJoin *join,
                                      struct OsculantSurface **out,
                                      struct OsculantError *error);
OsculantStatus osculant_curve_polyline(const struct OsculantCurve *curve,
                                       double tolerance,
                                       double *parameters,
                                       double *points,
                                       size_t capacity,
                                       size_t *count,
                                       struct OsculantError *error);
OsculantStatus osculant_mesh_surfaces(const struct OsculantSurface *const *surfaces,
                                      size_t count,
                                      double tolerance,
                                      double join_distance,
                                      struct OsculantMesh **out,
                                      struct OsculantError *error);
OsculantStatus osculant_mesh_data(const struct OsculantMesh *mesh,
                                  struct OsculantMeshData *out,
                                  struct OsculantError *error);
void osculant_mesh_free(struct OsculantMesh *mesh);
OsculantStatus osculant_options_init(struct OsculantOptions *options, size_t size, struct OsculantError *error);
OsculantStatus osculant_options_init_faces(struct OsculantOptions *options, size_t size, struct OsculantError *error);
OsculantStatus osculant_options_init_fill(struct OsculantOptions *options, size_t size, struct OsculantError *error);
OsculantStatus osculant_curve_curvatures(const struct OsculantCurve *curve,
                                         const double *t,
                                         size_t count,
                                         struct OsculantCurveCurvature *out,
                                         size_t capacity,
                                         struct OsculantError *error);
OsculantStatus osculant_surface_curvatures(const struct OsculantSurface *surface,
                                           const double *uv,
                                           size_t count,
                                           struct OsculantSurfaceCurvature *out,
                                           size_t capacity,
                                           struct OsculantError *error);
OsculantStatus osculant_curve_lengths(const struct OsculantCurve *curve,
                                      const double *t,
                                      size_t count,
                                      double tolerance,
                                      double *out,
                                      size_t out_len,
                                      struct OsculantError *error);
OsculantStatus osculant_curve_parameters_at_lengths(const struct OsculantCurve *curve,
                                                    const double *lengths,
                                                    size_t count,
                                                    double tolerance,
                                                    double *out,
                                                    size_t out_len,
                                                    struct OsculantError *error);
OsculantStatus osculant_curve_closest_points(const struct OsculantCurve *curve,
                                             const double *points,
                                             size_t count,
                                             struct OsculantClosestPoint *out,
                                             size_t capacity,
                                             struct OsculantError *error);
OsculantStatus osculant_surface_closest_points(const struct OsculantSurface *surface,
                                               const double *points,
                                               size_t count,
                                               struct OsculantClosestPoint *out,
                                               size_t capacity,
                                               struct OsculantError *error);
OsculantStatus osculant_curve_bounding_box(const struct OsculantCurve *curve,
                                           struct OsculantBox *out,
                                           struct OsculantError *error);
OsculantStatus osculant_surface_bounding_box(const struct OsculantSurface *surface,
                                             struct OsculantBox *out,
                                             struct OsculantError *error);
OsculantStatus osculant_seam_figures(const struct OsculantSurface *const *surfaces,
                                     size_t count,
                                     const struct OsculantJoint *joints,
                                     size_t joint_count,
                                     size_t samples,
                                     double join_distance,
                                     struct OsculantSeamFigures *out,
                                     size_t capacity,
                                     struct OsculantError *error);
OsculantStatus osculant_curve_de_casteljau(const struct OsculantCurve *curve,
                                           double t,
                                           double *out,
                                           size_t out_len,
                                           size_t *levels,
                                           struct OsculantError *error);
OsculantStatus osculant_curve_reshape(const struct OsculantCurve *curve,
                                      const double *params,
                                      size_t param_count,
                                      struct OsculantCurve **out,
                                      struct OsculantError *error);
OsculantStatus osculant_surface_reshape(const struct OsculantSurface *surface,
                                        uint32_t direction,
                                        const double *params,
                                        size_t param_count,
                                        struct OsculantSurface **out,
                                        struct OsculantError *error);
OsculantStatus osculant_reshape_curves(const struct OsculantCurve *const *curves,
                                       size_t count,
                                       const struct OsculantReshape *changes,
                                       size_t change_count,
                                       const struct OsculantJoint *joints,
                                       size_t joint_count,
                                       const struct OsculantOptions *options,
                                       struct OsculantResult **out,
                                       struct OsculantError *error);
OsculantStatus osculant_reshape_surfaces(const struct OsculantSurface *const *surfaces,
                                         size_t count,
                                         const struct OsculantReshape *changes,
                                         size_t change_count,
                                         const struct OsculantJoint *joints,
                                         size_t joint_count,
                                         const struct OsculantOptions *options,
                                         struct OsculantResult **out,
                                         struct OsculantError *error);
OsculantStatus osculant_result_summary(const struct OsculantResult *result,
                                       struct OsculantSummary *out,
                                       struct OsculantError *error);
OsculantStatus osculant_result_joint(const struct OsculantResult *result,
                                     size_t index,
                                     struct OsculantJointReport *out,
                                     struct OsculantError *error);
OsculantStatus osculant_result_curve(const struct OsculantResult *result,
                                     size_t index,
                                     struct OsculantCurve **out,
                                     struct OsculantError *error);
OsculantStatus osculant_result_surface(const struct OsculantResult *result,
                                       size_t index,
                                       struct OsculantSurface **out,
                                       struct OsculantError *error);
void osculant_result_free(struct OsculantResult *result);
OsculantStatus osculant_smooth_curves(const struct OsculantCurve *const *curves,
                                      size_t count,
                                      const struct OsculantJoint *joints,
                                      size_t joint_count,
                                      const struct OsculantOptions *options,
                                      struct OsculantResult **out,
                                      struct OsculantError *error);
OsculantStatus osculant_smooth_surfaces(const struct OsculantSurface *const *surfaces,
                                        size_t count,
                                        const struct OsculantJoint *joints,
                                        size_t joint_count,
                                        const struct OsculantOptions *options,
                                        struct OsculantResult **out,
                                        struct OsculantError *error);
OsculantStatus osculant_analyze_curves(const struct OsculantCurve *const *curves,
                                       size_t count,
                                       const struct OsculantJoint *joints,
                                       size_t joint_count,
                                       const struct OsculantOptions *options,
                                       struct OsculantResult **out,
                                       struct OsculantError *error);
OsculantStatus osculant_analyze_surfaces(const struct OsculantSurface *const *surfaces,
                                         size_t count,
                                         const struct OsculantJoint *joints,
                                         size_t joint_count,
                                         const struct OsculantOptions *options,
                                         struct OsculantResult **out,
                                         struct OsculantError *error);
OsculantStatus osculant_curve_insert_knots(const struct OsculantCurve *curve,
                                           const double *knots,
                                           size_t count,
                                           struct OsculantCurve **out,
                                           struct OsculantError *error);
OsculantStatus osculant_curve_raise_degree(const struct OsculantCurve *curve,
                                           uint32_t degree,
                                           struct OsculantCurve **out,
                                           struct OsculantError *error);
OsculantStatus osculant_curve_reverse(const struct OsculantCurve *curve,
                                      struct OsculantCurve **out,
                                      struct OsculantError *error);
OsculantStatus osculant_curve_clamp(const struct OsculantCurve *curve,
                                    struct OsculantCurve **out,
                                    struct OsculantError *error);
OsculantStatus osculant_curve_cut(const struct OsculantCurve *curve,
                                  double start,
                                  double end,
                                  struct OsculantCurve **out,
                                  struct OsculantError *error);
OsculantStatus osculant_surface_insert_knots(const struct OsculantSurface *surface,
                                             uint32_t direction,
                                             const double *knots,
                                             size_t count,
                                             struct OsculantSurface **out,
                                             struct OsculantError *error);
OsculantStatus osculant_surface_raise_degree(const struct OsculantSurface *surface,
                                             uint32_t direction,
                                             uint32_t degree,
                                             struct OsculantSurface **out,
                                             struct OsculantError *error);
OsculantStatus osculant_surface_reverse(const struct OsculantSurface *surface,
                                        uint32_t direction,
                                        struct OsculantSurface **out,
                                        struct OsculantError *error);
OsculantStatus osculant_surface_clamp(const struct OsculantSurface *surface,
                                      uint32_t direction,
                                      struct OsculantSurface **out,
                                      struct OsculantError *error);
OsculantStatus osculant_surface_cut(const struct OsculantSurface *surface,
                                    uint32_t direction,
                                    double start,
                                    double end,
                                    struct OsculantSurface **out,
                                    struct OsculantError *error);
OsculantStatus osculant_curve_split(const struct OsculantCurve *curve,
                                    const double *t,
                                    size_t count,
                                    struct OsculantCurve **out,
                                    size_t capacity,
                                    struct OsculantError *error);
OsculantStatus osculant_surface_split(const struct OsculantSurface *surface,
                                      uint32_t direction,
                                      const double *t,
                                      size_t count,
                                      struct OsculantSurface **out,
                                      size_t capacity,
                                      struct OsculantError *error);
uint32_t osculant_version(void);
#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus
#endif  /* OSCULANT_H */
