// A face as the library takes it.
#pragma once

#include <Geom2d_Curve.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>

#include "knots.hpp"
#include "osculant_occt.hpp"

namespace osculant::occt {

// An edge as one face uses it.
struct Coedge {
    // Reversed if the face lies to its right.
    TopoDS_Edge edge;
    // Over the edge's range. Null if it has none.
    Handle(Geom2d_Curve) pcurve;
    // The same, in the parameters of the face's spline. Null where those are not the surface's own.
    CurveHandle trim{nullptr, osculant_curve_free};
    // Null for an edge at a pole, or one that lacks it.
    CurveHandle curve{nullptr, osculant_curve_free};
};

struct Face {
    // Forward, so that it lies to the left of its edges in the plane of the parameters.
    TopoDS_Face shape;
    FaceReport report{FaceKind::mesh, false};
    // Null for a mesh, and after a failure.
    SurfaceHandle surface{nullptr, osculant_surface_free};
    std::vector<Coedge> coedges;
    // Whether it is a plane, cylinder, cone, sphere or torus.
    bool is_elementary = false;
    bool fixed = true;
    // Whether the kernel threw when it was last given new geometry.
    bool is_broken = false;

    // A swept or offset surface is approximated within `tolerance`. What the kernel throws goes into the report.
    Face(const TopoDS_Face &face, double tolerance);
};

Range range_of(const TopoDS_Edge &edge);

// Whether BRepCheck_Analyzer finds it valid, and does not throw.
bool passes_check(const TopoDS_Face &face);

}  // namespace osculant::occt
