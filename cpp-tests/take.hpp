// The library's polynomial splines, as the host holds its own.
#pragma once

#include <osculant.hpp>

#include "brep.hpp"
#include "check.hpp"

namespace host {

inline Knots take(const osculant::Basis &basis) {
    return basis.family == osculant::Family::bezier ? Knots::bezier(basis.degree) : Knots{basis.degree, basis.params};
}

template <class Shape> std::vector<Vec> take_points(const Shape &shape) {
    CHECK(shape.weights().size() == 0);
    std::vector<Vec> points;
    for (const auto [x, y, z] : shape.points()) points.push_back({x, y, z});
    return points;
}

inline Curve take(const osculant::Curve &curve) { return {take(curve.basis()), take_points(curve)}; }

inline Surface take(const osculant::Surface &surface) {
    using osculant::Direction;
    return {take(surface.basis(Direction::u)), take(surface.basis(Direction::v)), take_points(surface)};
}

}  // namespace host
