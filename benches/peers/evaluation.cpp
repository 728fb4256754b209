// Evaluation beside each peer's fastest way, with its caches built beforehand.
#include <sisl.h>

#include <BSplCLib_Cache.hxx>
#include <BSplSLib_Cache.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "occt.hpp"
#include "timing.hpp"

namespace {

// The instruction set that the library chooses. It takes AVX-512 only from Ice Lake and Zen 4 on.
const char *instruction_set() {
#if defined(__x86_64__)
    const bool has_avx512 = __builtin_cpu_supports("avx512vbmi2") && __builtin_cpu_supports("gfni");
    if (has_avx512 && !std::getenv("PEERS_WITHOUT_AVX512")) return "AVX-512";
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return "AVX2";
#elif defined(__aarch64__)
    return "NEON";
#endif
    return "none";
}

// Prints one row, in nanoseconds a point. The floor is the time that it takes only to store `length` numbers.
void row(const char *name, const char *peer, double aim, size_t points, size_t length, Work ours, Work theirs) {
    Numbers stored(length);
    const auto times = race({ours, theirs, [&] { std::memset(stored.data(), 1, length * sizeof(double)); }});
    const double scale = 1e9 / static_cast<double>(points), ratio = times[1] / times[0];
    std::printf("%-38s %-18s %7.2f %7.2f %6.2f %6.1fx %5.1fx%s\n", name, peer, times[1] * scale, times[0] * scale,
                times[2] * scale, ratio, aim, verdict(ratio >= aim));
}

void bezier_curve(const char *name, double aim, const Spline &spline, uint32_t order, bool one_a_call) {
    const Curve curve = make_curve(spline);
    const auto occt = occt_spline(spline);
    BSplCLib_Cache cache(occt->Degree(), false, occt->KnotSequence(), occt->Poles(), occt->Weights());
    cache.BuildCache(0.5, occt->KnotSequence(), occt->Poles(), occt->Weights());
    const Numbers t = spaced(BATCH);
    Numbers ours((order + 1) * BATCH * 3), theirs(ours);

    const Work batch = [&] { call(osculant_curve_eval, curve.get(), t.data(), BATCH, order, ours.data(), ours.size()); };
    const Work singly = [&] {
        for (size_t i = 0; i < BATCH; ++i) osculant_curve_eval(curve.get(), &t[i], 1, 0, &ours[3 * i], 3, nullptr);
    };
    // The peer too writes straight into the output, since a point is three doubles.
    auto *points = reinterpret_cast<gp_Pnt *>(theirs.data());
    auto *vectors = reinterpret_cast<gp_Vec *>(theirs.data());
    const Work positions = [&] {
        for (size_t i = 0; i < BATCH; ++i) cache.D0(t[i], points[i]);
    };
    const Work derivatives = [&] {
        for (size_t i = 0; i < BATCH; ++i) cache.D2(t[i], points[i], vectors[BATCH + i], vectors[2 * BATCH + i]);
    };
    row(name, "BSplCLib_Cache", aim, BATCH, ours.size(), one_a_call ? singly : batch, order ? derivatives : positions);
    require_agreement(name, ours, theirs, 1e-9);
}

void nurbs(const char *name, const Numbers &t) {
    const Spline spline = random_spline(3, 100, true);
    const Curve curve = make_curve(spline);
    const GeomAdaptor_Curve adaptor(occt_spline(spline));
    Numbers ours(BATCH * 3), theirs(ours);
    auto *points = reinterpret_cast<gp_Pnt *>(theirs.data());
    const Work batch = [&] { call(osculant_curve_eval, curve.get(), t.data(), BATCH, 0, ours.data(), ours.size()); };
    row(name, "GeomAdaptor_Curve", 4, BATCH, ours.size(), batch, [&] {
        for (size_t i = 0; i < BATCH; ++i) adaptor.D0(t[i], points[i]);
    });
    require_agreement(name, ours, theirs, 1e-11);
}

void scattered(const char *name) {
    const Numbers net = random_bicubic(), uv = random_numbers(2 * BATCH, 0, 1, 2);
    const Surface patch = make_patch(bezier(3), bezier(3), net);
    const auto knots = occt_array({0, 0, 0, 0, 1, 1, 1, 1});
    BSplSLib_Cache cache(3, false, knots, 3, false, knots);
    cache.BuildCache(0.5, 0.5, knots, knots, occt_bicubic(net)->Poles());
    Numbers ours(3 * BATCH * 3), theirs(ours);
    auto *points = reinterpret_cast<gp_Pnt *>(theirs.data());
    auto *du = reinterpret_cast<gp_Vec *>(theirs.data()) + BATCH, *dv = du + BATCH;
    const Work batch = [&] { call(osculant_surface_eval, patch.get(), uv.data(), BATCH, 1, ours.data(), ours.size()); };
    row(name, "BSplSLib_Cache", 10, BATCH, ours.size(), batch, [&] {
        for (size_t i = 0; i < BATCH; ++i) cache.D1(uv[2 * i], uv[2 * i + 1], points[i], du[i], dv[i]);
    });
    require_agreement(name, ours, theirs, 1e-12);
}

void grid(const char *name) {
    const int side = 256;
    const size_t count = side * side;
    Numbers net = random_bicubic(), t = spaced(side), knots{0, 0, 0, 0, 1, 1, 1, 1};
    const Surface patch = make_patch(bezier(3), bezier(3), net);
    // SISL's first parameter runs fastest, so it is Osculant's v, and its normals point the other way.
    const std::unique_ptr<SISLSurf, decltype(&freeSurf)> sisl(
        newSurf(4, 4, 4, 4, knots.data(), knots.data(), net.data(), 1, 3, 1), freeSurf);
    Numbers ours(2 * count * 3), theirs(ours), jets(count * 9), normals(count * 3);
    const Work whole = [&] {
        call(osculant_surface_grid, patch.get(), t.data(), side, t.data(), side, &ours[0], &ours[count * 3], count * 3);
    };
    row(name, "SISL s1506", 15, count, ours.size(), whole, [&] {
        int status;
        s1506(sisl.get(), 1, side, t.data(), side, t.data(), jets.data(), normals.data(), &status);
        require(status >= 0, "s1506 failed");
    });
    // It leaves the normals unscaled. That work is not counted against it.
    for (size_t i = 0; i < count; ++i) {
        put(theirs, i, point_at(jets, 3 * i).XYZ());
        put(theirs, count + i, -1 * point_at(normals, i).XYZ().Normalized());
    }
    require_agreement(name, ours, theirs, 1e-12);
}

}  // namespace

void evaluation() {
    std::printf("\nVector instructions: %s", instruction_set());
    std::printf("\n%-38s %-18s %7s %7s %6s %7s %6s\n", "Evaluation, ns a point", "peer", "theirs", "ours", "store",
                "ratio", "aim");
    bezier_curve("Cubic, points", 10, random_spline(3, 1, false), 0, false);
    bezier_curve("Rational cubic", 10, random_spline(3, 1, true), 0, false);
    bezier_curve("Degree 7, two derivatives", 6, random_spline(7, 1, false), 2, false);
    bezier_curve("One point a call", 1.5, random_spline(3, 1, false), 0, true);
    scattered("Bicubic, scattered, first derivatives");
    grid("Bicubic, 256 x 256 grid with normals");
    nurbs("Cubic NURBS of 100 spans, sorted", spaced(BATCH));
    nurbs("Cubic NURBS of 100 spans, unsorted", random_numbers(BATCH, 0, 1, 3));
}
