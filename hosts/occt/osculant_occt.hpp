// Osculant for OpenCASCADE: converts splines, and smooths the seams of a shape. See docs/opencascade.md.
// What the library refuses is thrown as std::runtime_error, with its message.
#pragma once

#include <osculant.h>

#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <TopoDS_Shape.hxx>
#include <gp_Pnt.hxx>
#include <memory>
#include <string>
#include <vector>

namespace osculant::occt {

using CurveHandle = std::unique_ptr<OsculantCurve, decltype(&osculant_curve_free)>;
using SurfaceHandle = std::unique_ptr<OsculantSurface, decltype(&osculant_surface_free)>;

// The same shape over the same parameters. A periodic spline becomes an unclamped one.
CurveHandle to_osculant(const Handle(Geom_BSplineCurve) & curve);
SurfaceHandle to_osculant(const Handle(Geom_BSplineSurface) & surface);

// The same shape over the same parameters, for Bezier and B-spline handles of degree 25 or less.
Handle(Geom_BSplineCurve) to_occt(const OsculantCurve &curve);
Handle(Geom_BSplineSurface) to_occt(const OsculantSurface &surface);

// Lengths are in the shape's units, and angles in radians. The size is the diagonal of the shape's box.
struct Options {
    // OSCULANT_G0, G1 or G2.
    uint32_t target = OSCULANT_G1;
    // A sharper seam is closed, and stays a crease. 5 degrees.
    double crease_angle = 0.08726646259971647;
    // Unshared edges this close are a seam. 0: 1e-5 of the size.
    double join_distance = 0;
    // The largest gap that counts as closed. 0: 1e-8 of the size, but no less than Precision::Confusion(), nor than
    // twice the widest gap beside a face that stays, among those that the shape's own tolerances cover.
    double gap_tolerance = 0;
    // No point of a face moves further. 0: no limit.
    double max_deviation = 0;
    // The freedom that a face may be given, as in OsculantOptions.
    uint32_t max_degree = 5, max_new_knots = 16;
    // Whether a trimmed spline face may move, if no other face meets it along the trim.
    bool move_trimmed = false;
    // After so many seconds the library stops, and gives the best safe result so far. The adapter's own work, which is
    // finding seams, measuring them and rebuilding the shape, comes on top. 0: no limit.
    double time_limit = 0;
};

enum class FaceKind {
    // A Bezier or B-spline face that is bounded by lines of constant u and v. It may move.
    patch,
    // Any other Bezier or B-spline face.
    trimmed,
    // A plane, cylinder, cone, sphere or torus, or a swept or offset surface.
    analytic,
    // A face with no surface, only a mesh.
    mesh,
};

struct FaceReport {
    FaceKind kind;
    bool moved;
};

// The worst along a seam, as in OsculantMeasure.
struct Figures {
    double gap, angle, curvature;
};

enum class Outcome {
    reached,
    crease,
    unreached,
    // It falls short, and neither face may move.
    skipped,
};

struct SeamReport {
    // Indices into Report::faces. They are equal where a face closes on itself.
    size_t a, b;
    gp_Pnt middle;
    Figures before, after;
    Outcome outcome;
    // Why the seam falls short, or a crease stays open, and what would help. Otherwise empty.
    std::string reason;
};

struct Report {
    // In the order of TopExp::MapShapes, which is the same before and after.
    std::vector<FaceReport> faces;
    std::vector<SeamReport> seams;
    // Edges that belong to no face. They stay as they are.
    size_t loose_edges = 0;
    // The tolerance that gaps were judged by.
    double gap_tolerance = 0;
    double max_deviation = 0;
    // The control points of the faces that may move.
    size_t points_before = 0, points_after = 0;
};

struct Smoothed {
    TopoDS_Shape shape;
    Report report;
};

// Measures the seams of a shape.
Report analyze(const TopoDS_Shape &shape, const Options &options = {});

// Smooths the seams of a copy of the shape. The copy has the same solids, shells, faces and edges.
Smoothed smooth(const TopoDS_Shape &shape, const Options &options = {});

}  // namespace osculant::occt
