// A face of a shape, and the edges that border it.
#pragma once

#include <Geom2d_Curve.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <array>
#include <gp_Pnt2d.hxx>
#include <optional>

#include "osculant_occt.hpp"

namespace osculant::occt {

struct Face {
    // Always forward, so that the face lies to the left of its edges in the plane of the parameters.
    TopoDS_Face shape;
    FaceKind kind;
    // In the coordinates of the whole shape.
    Handle(Geom_Surface) surface;
    // What the library would hold of a spline face, clamped: a patch's rectangle, or all of a trimmed face's surface.
    Handle(Geom_BSplineSurface) spline;
    bool moved = false;

    explicit Face(const TopoDS_Face &face);
};

// An edge as one face sees it.
struct Border {
    size_t face;
    Handle(Geom2d_Curve) pcurve;
    double first, last;
    // Whether the face lies to the right of the pcurve.
    bool reversed;
    // The side of the face's spline along which it runs, if it does: 0 u min, 1 u max, 2 v min, 3 v max.
    std::optional<uint32_t> side;

    // `on` is the face that holds `edge`: that of `faces[face]`, or a sewn copy of it.
    Border(const std::vector<Face> &faces, size_t face, const TopoDS_Face &on, const TopoDS_Edge &edge);

    double parameter(double fraction) const { return first * (1 - fraction) + last * fraction; }
    gp_Pnt2d at(double fraction) const { return pcurve->Value(parameter(fraction)); }
};

// The faces of a shape, in the order of TopExp::MapShapes.
std::vector<Face> faces_of(const TopoDS_Shape &shape);

// The parameter of each side of a spline.
std::array<double, 4> sides_of(const Geom_Surface &spline);

// The straight pcurve that is at `start` at parameter `first`, and at `end` at `last`.
Handle(Geom2d_Curve) straight(const gp_Pnt2d &start, const gp_Pnt2d &end, double first, double last);

}  // namespace osculant::occt
