// New shapes within a tolerance: rounded corners, fits to points, and simpler splines. A part of osculant.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0
#pragma once

#include "construct.hpp"

namespace osculant {

// Unknown: closed if its ends meet.
enum class Closure : uint32_t { unknown, open = OSCULANT_PATH_OPEN, closed = OSCULANT_PATH_CLOSED };

// What is left of each leg of a path, and after it the transition to the next.
[[nodiscard]] inline std::vector<Curve> round_corners(Span<Curve> path, double tolerance, Target target = Target::g2,
                                                      Closure closure = Closure::unknown) {
    size_t capacity = 0, written = 0;
    for (const Curve &curve : path) {
        const Basis basis = curve.basis();
        capacity += 2 * (basis.count() - basis.degree);
    }
    auto curves = detail::adopt<Curve>(capacity, [&](OsculantCurve **out) {
        detail::call(osculant_round_corners, detail::handles(path).data(), path.size(), tolerance, uint32_t(target),
                     uint32_t(closure), out, capacity, &written);
    });
    curves.erase(curves.begin() + std::ptrdiff_t(written), curves.end());
    return curves;
}

// OsculantFit describes each.
struct FitOptions {
    uint32_t degree = 3;
    bool closed = false;
    // Each is [dim], or empty.
    std::vector<double> start_tangent{}, end_tangent{};
    // 0: 30 degrees.
    double corner_angle = 0;
    std::vector<size_t> corners{};
};

// `points` is [count][dim]. `reached` is how far the furthest lies from the curve.
[[nodiscard]] inline ExportedCurve fit(size_t dim, Span<double> points, double tolerance, const FitOptions &options = {}) {
    const OsculantFit c{sizeof(OsculantFit), dim, detail::rows("points", points, dim), points.data(), tolerance,
                        options.degree, options.closed, detail::unless_empty("start_tangent", options.start_tangent, dim),
                        detail::unless_empty("end_tangent", options.end_tangent, dim), options.corner_angle,
                        options.corners.data(), options.corners.size()};
    return detail::curve_from(osculant_fit_curve, &c);
}

// Kept: each point keeps its parameters, as it must under trims.
enum class Parameters : uint32_t { free, kept = OSCULANT_SIMPLIFY_KEEP_PARAMETERS };
// What ends and borders keep for their neighbours.
enum class Keep : uint32_t { g2, g1 = OSCULANT_SIMPLIFY_KEEP_ONLY_G1, g0 = OSCULANT_SIMPLIFY_KEEP_ONLY_G0 };

[[nodiscard]] inline ExportedCurve simplify(const Curve &curve, double tolerance, uint32_t max_degree = 5,
                                            Parameters parameters = Parameters::free, Keep keep = Keep::g2) {
    return detail::curve_from(osculant_simplify_curve, curve.get(), tolerance, max_degree,
                              uint32_t(parameters) | uint32_t(keep));
}

// Seams between the surfaces of one call stay closed.
[[nodiscard]] inline ExportedSurfaces simplify(Span<Surface> surfaces, double tolerance, uint32_t max_degree = 5,
                                               Parameters parameters = Parameters::free, Keep keep = Keep::g2) {
    return detail::surfaces_from(osculant_simplify_surfaces, surfaces, tolerance, max_degree,
                                 uint32_t(parameters) | uint32_t(keep));
}

}  // namespace osculant
