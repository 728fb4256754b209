// Shapes of any size.
#pragma once

#include <cmath>
#include <osculant.hpp>

inline osculant::Basis cubic_spline(size_t spans, size_t multiplicity = 1) {
    std::vector<double> knots(4, 0.0);
    for (size_t knot = 1; knot <= spans; ++knot) knots.insert(knots.end(), knot < spans ? multiplicity : 4, double(knot));
    return {osculant::Family::bspline, 3, knots};
}

// A wave whose control polygon is a little rough.
inline osculant::Curve wave(const osculant::Basis &basis, size_t first_point = 0) {
    std::vector<double> points;
    for (size_t point = first_point; point < first_point + basis.count(); ++point) {
        const double x = double(point);
        points.insert(points.end(), {x, std::sin(0.05 * x) + 0.005 * std::sin(7 * x)});
    }
    return {basis, 2, points};
}

inline std::vector<osculant::Curve> chain(size_t count) {
    std::vector<osculant::Curve> curves;
    for (size_t piece = 0; piece < count; ++piece) curves.push_back(wave({osculant::Family::bezier, 3}, 3 * piece));
    return curves;
}

// The surface whose control point [i][j] is `place(i, j)`.
template <class Place> osculant::Surface surface(const osculant::Basis &u, const osculant::Basis &v, Place place) {
    std::vector<double> points;
    for (size_t i = 0; i < u.count(); ++i) {
        for (size_t j = 0; j < v.count(); ++j) {
            const osculant::Point point = place(double(i), double(j));
            points.insert(points.end(), point.begin(), point.end());
        }
    }
    return {u, v, points};
}

template <class Place> osculant::Surface bicubic(Place place) {
    return surface({osculant::Family::bezier, 3}, {osculant::Family::bezier, 3}, place);
}

// A square of bicubics with slight kinks.
inline std::vector<osculant::Surface> sheet(int side) {
    std::vector<osculant::Surface> patches;
    for (int patch = 0; patch < side * side; ++patch) {
        patches.push_back(bicubic([&](double i, double j) {
            const double x = 3 * (patch / side) + i, y = 3 * (patch % side) + j;
            return osculant::Point{x, y, std::sin(0.2 * x) * std::cos(0.2 * y) + 0.004 * std::sin(5 * x + 7 * y)};
        }));
    }
    return patches;
}
