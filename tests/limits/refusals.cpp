// Input past a limit is refused before memory is taken, and memory that runs out is reported.
#include <sys/mman.h>

#include "cap.hpp"
#include "shapes.hpp"

using namespace osculant;

namespace {

constexpr size_t too_many = 10'000'001;

// A huge array that ends the process if it is read or written.
template <class T> T *untouchable() {
    static void *const pages = mmap(nullptr, 64 * too_many, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(pages != MAP_FAILED);
    return static_cast<T *>(pages);
}

template <class Function, class... Arguments> void refuse(Function function, Arguments... arguments) {
    OsculantError error;
    {
        const Cap cap(20, 2);
        function(arguments..., &error);
    }
    check(error.status == OSCULANT_LIMIT_EXCEEDED, error.message, __FILE__, __LINE__);
}

OsculantOptions defaults() {
    OsculantOptions options;
    CHECK(osculant_options_init(&options, sizeof options, nullptr) == OSCULANT_OK);
    return options;
}

// Raises the cap until a call works. Until then it must say that memory ran out.
template <class Shape, class Function> void starve(const std::vector<Shape> &shapes, Function smooth) {
    const auto handles = detail::handles(Span<Shape>(shapes));
    for (double megabytes = 0;; megabytes = 1.2 * megabytes + 0.1) {
        OsculantResult *result = nullptr;
        OsculantStatus status;
        {
            const Cap cap(megabytes, 60);
            status = smooth(handles.data(), handles.size(), nullptr, 0, nullptr, &result, nullptr);
        }
        osculant_result_free(result);
        CHECK(status == OSCULANT_OUT_OF_MEMORY ? result == nullptr : status == OSCULANT_OK && megabytes > 1);
        if (status == OSCULANT_OK) return;
    }
}

}  // namespace

TEST(too_many_points_are_refused_unread) {
    const double *numbers = untouchable<double>();
    OsculantCurve *curve;
    const OsculantCurveData long_curve{{OSCULANT_FAMILY_BSPLINE, 3, numbers, too_many + 4}, 3, too_many, numbers, nullptr};
    refuse(osculant_curve_new, &long_curve, &curve);

    OsculantSurface *surface;
    const Basis basis = cubic_spline(3997);
    const OsculantBasis wide = detail::to_c(basis);
    const OsculantSurfaceData wide_surface{wide, wide, 4000, 4000, numbers, nullptr};
    refuse(osculant_surface_new, &wide_surface, &surface);

    const auto curves = chain(1);
    const OsculantCurve *handle = curves[0].get();
    refuse(osculant_curve_insert_knots, handle, numbers, too_many, &curve);

    OsculantResult *result;
    OsculantOptions options = defaults();
    const OsculantNeighbour neighbour{0, 0, OSCULANT_G1, too_many, numbers, numbers, nullptr};
    options.neighbours = &neighbour, options.neighbour_count = 1;
    const auto patches = sheet(1);
    const OsculantSurface *patch = patches[0].get();
    refuse(osculant_smooth_surfaces, &patch, size_t(1), nullptr, size_t(0), &options, &result);
}

TEST(too_many_pieces_are_refused_unread) {
    const auto curves = untouchable<const OsculantCurve *>();
    const auto surfaces = untouchable<const OsculantSurface *>();
    OsculantResult *result;
    for (auto function : {osculant_analyze_curves, osculant_smooth_curves}) {
        refuse(function, curves, too_many, nullptr, size_t(0), nullptr, &result);
    }
    for (auto function : {osculant_analyze_surfaces, osculant_smooth_surfaces}) {
        refuse(function, surfaces, too_many, nullptr, size_t(0), nullptr, &result);
    }
    OsculantMesh *mesh;
    refuse(osculant_mesh_surfaces, surfaces, too_many, 0.1, 0.0, &mesh);
}

TEST(too_large_a_result_is_refused_before_it_is_made) {
    const auto patches = sheet(1);
    const OsculantSurface *patch = patches[0].get();
    OsculantMesh *mesh;
    refuse(osculant_mesh_surfaces, &patch, size_t(1), 1e-10, 0.0, &mesh);

    OsculantCurve *curve;
    refuse(osculant_curve_raise_degree, wave(cubic_spline(400'000)).get(), 32u, &curve);

    OsculantSurface *raised;
    const Surface wide = surface(cubic_spline(700), cubic_spline(700), [](double i, double j) { return Point{i, j, 0}; });
    refuse(osculant_surface_raise_degree, wide.get(), 0u, 32u, &raised);
}

TEST(a_network_runs_out_of_memory_cleanly) { starve(sheet(10), osculant_smooth_surfaces); }

TEST(a_chain_runs_out_of_memory_cleanly) { starve(chain(30'000), osculant_smooth_curves); }
