// New shapes from old: export, tangent polygons, joins and blends. A part of osculant.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0
#pragma once

#include "smoothing.hpp"

namespace osculant {

enum class Form : uint32_t { spline, bezier_pieces = OSCULANT_EXPORT_BEZIER_PIECES };

struct ExportedCurve {
    Curve curve;
    // How far it may lie from the original; 0 if it is exact.
    double reached;
};

struct ExportedSurfaces {
    std::vector<Surface> surfaces;
    double reached;
};

namespace detail {

// Calls a function that gives a curve, and the distance that it reached.
template <class... Arguments> ExportedCurve curve_from(Arguments... arguments) {
    OsculantCurve *out = nullptr;
    double reached = 0;
    call(arguments..., &out, &reached);
    return {Curve(out), reached};
}

// The same for one that gives a surface for each of some.
template <class Function, class... Arguments>
ExportedSurfaces surfaces_from(Function function, Span<Surface> surfaces, Arguments... arguments) {
    ExportedSurfaces made{};
    made.surfaces = adopt<Surface>(surfaces.size(), [&](OsculantSurface **out) {
        call(function, handles(surfaces).data(), surfaces.size(), arguments..., out, &made.reached);
    });
    return made;
}

}  // namespace detail

inline ExportedCurve export_curve(const Curve &curve, uint32_t max_degree, double tolerance, Form form = Form::spline) {
    return detail::curve_from(osculant_export_curve, curve.get(), max_degree, tolerance, uint32_t(form));
}

inline ExportedSurfaces export_surfaces(Span<Surface> surfaces, uint32_t max_degree, double tolerance,
                                        Form form = Form::spline) {
    return detail::surfaces_from(osculant_export_surfaces, surfaces, max_degree, tolerance, uint32_t(form));
}

// OsculantPolygon describes each.
struct Polygon {
    size_t dim = 2;
    std::vector<double> points{}, corners{};
    bool closed = false;
    std::vector<double> touches{};
};

inline std::vector<Curve> tangent_polygon(const Polygon &polygon) {
    const size_t count = detail::rows("points", polygon.points, polygon.dim);
    OsculantPolygon c{polygon.dim, count, polygon.points.data(), nullptr, polygon.corners.data(), polygon.closed};
    size_t corners = 0;
    // The library refuses fewer vertices.
    if (count >= 3) {
        corners = polygon.closed ? count : count - 2;
        detail::require_size("corners", polygon.corners.size(), 3 * corners);
        c.touches = detail::unless_empty("touches", polygon.touches, polygon.closed ? count : count - 1);
    }
    return detail::adopt<Curve>(corners,
                                [&](OsculantCurve **out) { detail::call(osculant_tangent_polygon, &c, out, corners); });
}

// OsculantJoin describes each.
struct Join {
    Side a_side = Side::end, b_side = Side::start;
    Target target = Target::g2;
    std::vector<double> beta{};
    Alignment alignment = Alignment::unknown;
};

namespace detail {

inline OsculantJoin to_c(const Join &how) {
    return {uint32_t(how.a_side),    uint32_t(how.b_side), uint32_t(how.target),
            uint32_t(how.alignment), how.beta.data(),      how.beta.size()};
}

}  // namespace detail

// `b` with its first control points replaced, so that it goes on from `a`.
[[nodiscard]] inline Curve join(const Curve &a, const Curve &b, const Join &how = {}) {
    const OsculantJoin c = detail::to_c(how);
    return Curve(detail::get<OsculantCurve *>(osculant_join_curves, a.get(), b.get(), &c));
}

[[nodiscard]] inline Surface join(const Surface &a, const Surface &b, const Join &how = {}) {
    const OsculantJoin c = detail::to_c(how);
    return Surface(detail::get<OsculantSurface *>(osculant_join_surfaces, a.get(), b.get(), &c));
}

// OsculantBlendEnd describes each.
struct BlendEnd {
    Side side = Side::end;
    Target target = Target::g2;
    double bulge = 1;
};

namespace detail {

inline OsculantBlendEnd to_c(const BlendEnd &end) { return {uint32_t(end.side), uint32_t(end.target), end.bulge}; }

}  // namespace detail

inline Curve blend(const Curve &a, const BlendEnd &a_end, const Curve &b, const BlendEnd &b_end) {
    const OsculantBlendEnd from = detail::to_c(a_end), to = detail::to_c(b_end);
    return Curve(detail::get<OsculantCurve *>(osculant_blend_curves, a.get(), &from, b.get(), &to));
}

inline Surface blend(const Surface &a, const BlendEnd &a_end, const Surface &b, const BlendEnd &b_end,
                     Alignment alignment = Alignment::unknown) {
    const OsculantBlendEnd from = detail::to_c(a_end), to = detail::to_c(b_end);
    const uint32_t flags = uint32_t(alignment);
    return Surface(detail::get<OsculantSurface *>(osculant_blend_surfaces, a.get(), &from, b.get(), &to, flags));
}

}  // namespace osculant
