/* Loads the library, works with it and unloads it, again and again: host LIBRARY ROUNDS. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <malloc.h>
#include <osculant.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) \
    if (!(condition)) fprintf(stderr, "line %d: %s\n", __LINE__, #condition), exit(1)
#define CALL(name) (__extension__(__typeof__(&osculant_##name)) dlsym(library, "osculant_" #name))

static int32_t go_on(double fraction, void *unused) {
    (void)unused;
    return fraction > 1;
}

/* Enters each part that could keep something behind: the solvers, the vector kernels, the clock, and an error. */
static void work(void *library) {
    const OsculantBasis cubic = {OSCULANT_FAMILY_BEZIER, 3, NULL, 0}, line = {OSCULANT_FAMILY_BEZIER, 1, NULL, 0};
    const OsculantBlendEnd ends[2] = {{1, OSCULANT_G2, 1}, {0, OSCULANT_G2, 1}};
    const double t[8] = {0, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 1};
    OsculantCurve *curves[2];
    OsculantSurface *surfaces[2], *blend;
    OsculantResult *results[2];
    OsculantMesh *mesh;
    OsculantOptions options;
    OsculantError error;
    double points[4][2][3], grid[2][192];

    for (int piece = 0; piece < 2; piece++) {
        const OsculantCurveData curve = {cubic, 3, 4, grid[0], NULL};
        const OsculantSurfaceData surface = {cubic, line, 4, 2, points[0][0], NULL};
        for (int i = 0; i < 4; i++) {
            for (int j = 0; j < 2; j++) {
                points[i][j][0] = 3 * piece + i, points[i][j][1] = j, points[i][j][2] = i == 1 ? 0.02 : 0;
            }
            memcpy(grid[0] + 3 * i, points[i][0], sizeof points[i][0]);
        }
        CHECK(!CALL(curve_new)(&curve, &curves[piece], &error));
        CHECK(!CALL(surface_new)(&surface, &surfaces[piece], &error));
    }
    CHECK(!CALL(options_init)(&options, sizeof options, &error));
    options.target = OSCULANT_G1;
    options.progress = go_on;
    CHECK(!CALL(smooth_curves)((const OsculantCurve *const *)curves, 2, NULL, 0, &options, &results[0], &error));
    CHECK(!CALL(smooth_surfaces)((const OsculantSurface *const *)surfaces, 2, NULL, 0, &options, &results[1], &error));
    CHECK(!CALL(mesh_surfaces)((const OsculantSurface *const *)surfaces, 2, 0.01, 0, &mesh, &error));
    CHECK(!CALL(surface_grid)(surfaces[0], t, 8, t, 8, grid[0], grid[1], 192, &error));
    CHECK(CALL(blend_surfaces)(surfaces[0], &ends[0], surfaces[1], &ends[1], 0, &blend, &error));
    CALL(mesh_free)(mesh);
    for (int i = 0; i < 2; i++) {
        CALL(result_free)(results[i]);
        CALL(curve_free)(curves[i]);
        CALL(surface_free)(surfaces[i]);
    }
}

static int is_mapped(void) {
    FILE *maps = fopen("/proc/self/maps", "r");
    char line[4096];
    int found = 0;
    CHECK(maps);
    while (fgets(line, sizeof line, maps)) found |= strstr(line, "/libosculant.so") != NULL;
    fclose(maps);
    return found;
}

int main(int count, char **arguments) {
    size_t settled = 0;
    CHECK(count == 3);
    const int rounds = atoi(arguments[2]);
    for (int round = 0; round < rounds; round++) {
        void *library = dlopen(arguments[1], RTLD_NOW | RTLD_LOCAL);
        CHECK(library && is_mapped());
        work(library);
        CHECK(!dlclose(library) && !is_mapped());
        /* The loader fills caches of its own at first. */
        if (round == rounds / 10) settled = mallinfo2().uordblks;
    }
    const long long kept = (long long)mallinfo2().uordblks - (long long)settled;
    printf("%d rounds kept %lld bytes\n", rounds, kept);
    return kept > 0;
}
