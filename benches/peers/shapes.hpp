// Seeded shapes as plain arrays, and as Osculant's handles.
#pragma once

#include <memory>
#include <random>
#include <stdexcept>
#include <vector>

#include "osculant.h"

using Numbers = std::vector<double>;
using Curve = std::shared_ptr<OsculantCurve>;
using Surface = std::shared_ptr<OsculantSurface>;

constexpr size_t BATCH = 4096;

// Calls an export, whose last argument is its error, and throws unless it succeeds.
template <class Export, class... Arguments> void call(Export function, Arguments... arguments) {
    OsculantError error;
    if (function(arguments..., &error) != OSCULANT_OK) throw std::runtime_error(error.message);
}

inline Numbers random_numbers(size_t count, double low, double high, unsigned seed) {
    std::mt19937_64 engine(seed);
    Numbers numbers(count);
    for (double &number : numbers) number = low + (high - low) * static_cast<double>(engine() >> 11) * 0x1p-53;
    return numbers;
}

// Even steps from 0 to 1.
inline Numbers spaced(size_t count) {
    Numbers numbers(count);
    for (size_t i = 0; i < count; ++i) numbers[i] = static_cast<double>(i) / static_cast<double>(count - 1);
    return numbers;
}

// A clamped 3D spline with even knots over [0, 1]. With one span it is a Bezier curve.
struct Spline {
    uint32_t degree;
    size_t spans;
    Numbers points, weights;

    size_t count() const { return degree + spans; }

    Numbers knots() const {
        Numbers knots = spaced(spans + 1);
        knots.insert(knots.begin(), degree, 0.0);
        knots.insert(knots.end(), degree, 1.0);
        return knots;
    }
};

// It advances by 1 along x from point to point, and strays by up to 1 in every direction.
inline Spline random_spline(uint32_t degree, size_t spans, bool rational, unsigned seed = 1) {
    Spline spline{degree, spans, random_numbers(3 * (degree + spans), -1, 1, seed), {}};
    for (size_t i = 0; i < spline.count(); ++i) spline.points[3 * i] += static_cast<double>(i);
    if (rational) spline.weights = random_numbers(spline.count(), 0.5, 2, seed + 1);
    return spline;
}

// The points [4][4][3] of a bumpy sheet.
inline Numbers random_bicubic(unsigned seed = 1) {
    Numbers points = random_numbers(48, -0.3, 0.3, seed);
    for (size_t i = 0; i < 16; ++i) {
        points[3 * i] += static_cast<double>(i / 4);
        points[3 * i + 1] += static_cast<double>(i % 4);
    }
    return points;
}

inline OsculantBasis bezier(uint32_t degree) { return {OSCULANT_FAMILY_BEZIER, degree, nullptr, 0}; }

inline Curve make_curve(const OsculantBasis &basis, const Numbers &points, const Numbers &weights = {},
                        uint32_t dim = 3) {
    const OsculantCurveData data{basis, dim, points.size() / dim, points.data(), weights.empty() ? nullptr : weights.data()};
    OsculantCurve *curve;
    call(osculant_curve_new, &data, &curve);
    return {curve, osculant_curve_free};
}

inline Curve make_curve(const Spline &spline) {
    const Numbers knots = spline.knots();
    const OsculantBasis basis{OSCULANT_FAMILY_BSPLINE, spline.degree, knots.data(), knots.size()};
    return make_curve(spline.spans == 1 ? bezier(spline.degree) : basis, spline.points, spline.weights);
}

inline Surface make_patch(const OsculantBasis &u, const OsculantBasis &v, const Numbers &points) {
    const auto count = [](const OsculantBasis &basis) {
        return basis.family == OSCULANT_FAMILY_BSPLINE ? basis.param_count - basis.degree - 1 : basis.degree + size_t{1};
    };
    const OsculantSurfaceData data{u, v, count(u), count(v), points.data(), nullptr};
    OsculantSurface *surface;
    call(osculant_surface_new, &data, &surface);
    return {surface, osculant_surface_free};
}
