/* A plugin that was built against the baseline header, and is never rebuilt. It uses each struct that grows, with a
 * fence behind it that a later library must not touch. */
#include <osculant.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static OsculantError error;

#define CHECK(condition) \
    if (!(condition)) fprintf(stderr, "line %d: %s. %s\n", __LINE__, #condition, error.message), exit(1)
#define FENCED(type) struct { type value; char fence[8]; }
#define FENCE "fenced."

static int32_t record(double fraction, void *last) {
    *(double *)last = fraction;
    return 0;
}

/* A bicubic over [x, x + 3] x [0, 3]. Its second row is lifted, which makes a kink at its side 0. */
static OsculantSurface *patch(double x) {
    double points[4][4][3];
    const OsculantBasis cubic = {OSCULANT_FAMILY_BEZIER, 3, NULL, 0};
    const OsculantSurfaceData data = {cubic, cubic, 4, 4, points[0][0], NULL};
    OsculantSurface *surface;
    for (int i = 0; i < 4; i++) {
        for (int j = 0; j < 4; j++) points[i][j][0] = x + i, points[i][j][1] = j, points[i][j][2] = i == 1 ? 0.02 : 0;
    }
    CHECK(osculant_surface_new(&data, &surface, &error) == OSCULANT_OK);
    return surface;
}

int main(void) {
    FENCED(OsculantOptions) options = {.fence = FENCE};
    FENCED(OsculantSummary) summary = {{.size = sizeof(OsculantSummary)}, FENCE};
    FENCED(OsculantJointReport) joint = {{.size = sizeof(OsculantJointReport)}, FENCE};
    FENCED(OsculantMeshData) triangles = {{.size = sizeof(OsculantMeshData)}, FENCE};
    const OsculantPin first = {0, OSCULANT_ALL_POINTS};
    const double on_seam[2] = {0, 0.5};
    OsculantSurface *patches[2] = {patch(0), patch(3)}, *smoothed;
    const OsculantSurface *const *model = (const OsculantSurface *const *)patches;
    OsculantResult *result;
    OsculantMesh *mesh;
    double done = 0, jet[3][3];

    CHECK(osculant_version() >= OSCULANT_VERSION);
    CHECK(osculant_options_init(&options.value, sizeof options.value, &error) == OSCULANT_OK);
    options.value.target = OSCULANT_G1;
    options.value.pins = &first, options.value.pin_count = 1;
    options.value.progress = record, options.value.progress_data = &done;
    CHECK(osculant_smooth_surfaces(model, 2, NULL, 0, &options.value, &result, &error) == OSCULANT_OK && done == 1);
    CHECK(osculant_result_summary(result, &summary.value, &error) == OSCULANT_OK);
    CHECK(summary.value.reached == 1 && summary.value.points_after == 32);
    CHECK(osculant_result_joint(result, 0, &joint.value, &error) == OSCULANT_OK);
    CHECK(joint.value.before.g_order == 0 && joint.value.after.g_order >= 1 && joint.value.advice[0] == 0);

    /* The first patch ends level and is pinned, so the second must now start level. */
    CHECK(osculant_result_surface(result, 1, &smoothed, &error) == OSCULANT_OK);
    CHECK(osculant_surface_eval(smoothed, on_seam, 1, 1, jet[0], 9, &error) == OSCULANT_OK);
    CHECK(jet[1][0] > 2.9 && jet[1][2] * jet[1][2] < 1e-5);
    CHECK(osculant_surface_eval(smoothed, on_seam, 1, 1, jet[0], 8, &error) == OSCULANT_BUFFER_TOO_SMALL);
    CHECK(error.status == OSCULANT_BUFFER_TOO_SMALL && strstr(error.message, "out_len"));

    CHECK(osculant_mesh_surfaces(model, 2, 0.01, 0, &mesh, &error) == OSCULANT_OK);
    CHECK(osculant_mesh_data(mesh, &triangles.value, &error) == OSCULANT_OK);
    CHECK(triangles.value.surfaces[triangles.value.triangle_count - 1] == 1);
    CHECK(!strcmp(options.fence, FENCE) && !strcmp(summary.fence, FENCE));
    CHECK(!strcmp(joint.fence, FENCE) && !strcmp(triangles.fence, FENCE));

    osculant_mesh_free(mesh);
    osculant_result_free(result);
    osculant_surface_free(smoothed);
    for (int i = 0; i < 2; i++) osculant_surface_free(patches[i]);
    return 0;
}
