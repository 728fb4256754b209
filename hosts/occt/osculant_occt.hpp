// Osculant for OpenCASCADE: converts splines, smooths the seams of a shape and fills its holes. See docs/opencascade.md.
// What the library refuses is thrown as std::runtime_error, with its message.
#pragma once

#include <osculant.h>

#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <TopoDS_Shape.hxx>
#include <TopoDS_Solid.hxx>
#include <gp_Pnt.hxx>
#include <functional>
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
    // Unshared edges this close are a seam. 0: 1e-4 of the size.
    double join_distance = 0;
    // A gap counts as closed within this, or within its edge's own tolerance. 0: 1e-6 of the size.
    double gap_tolerance = 0;
    // No point of a face moves further. 0: 0.2 % of the size.
    double max_deviation = 0;
    // The freedom that a face may be given, as in OsculantOptions.
    uint32_t max_degree = 5, max_new_knots = 64;
    // Ignored: trimmed faces always may move.
    bool move_trimmed = false;
    // After so many seconds the library stops, and gives the best safe result so far. Finding seams, measuring them and
    // putting the new geometry back are never cut short. 0: no limit.
    double time_limit = 0;
    // Told the fraction done, from 0 to 1, on the calling thread. Returns true to go on. After false, or an exception
    // of its own, the call throws and the geometry is as it was.
    std::function<bool(double)> progress = {};
    // The largest angle that counts as G1. 0: 0.05 degrees.
    double angle_tolerance = 0;
    // The largest relative step in curvature that counts as G2. 0: 0.01.
    double curvature_tolerance = 0;
    // Whether a seam of one angle all along, 1 degree or more, is smoothed too. If not, it stays, as a draft should.
    bool smooth_drafts = false;
    // After smoothing, spline faces lose the control points that they can do without within this distance. 0: none do.
    double simplify = 0;
    // A fill makes a crease with a neighbour that stands steeper to the hole. 30 degrees.
    double fill_angle = 0.5235987755982988;
    // A hole that is wider stays open. 0: no limit.
    double max_hole = 0;
};

enum class FaceKind {
    // A Bezier or B-spline face that is bounded by lines of constant u and v.
    patch,
    // Any other Bezier or B-spline face.
    trimmed,
    // A plane, cylinder, cone, sphere or torus, which stays; or a swept or offset surface, which may move.
    analytic,
    // A face with no surface, only a mesh.
    mesh,
};

struct FaceReport {
    FaceKind kind;
    bool moved;
    // What OpenCASCADE threw, or else empty. The face then stays; if it could not even be converted, it has no seams.
    std::string failure = {};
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
    // Where it is at its worst.
    gp_Pnt worst = {};
    // The seam as a polyline, for pictures.
    std::vector<gp_Pnt> line = {};
};

struct Report {
    // In the order of TopExp::MapShapes, which is the same before and after.
    std::vector<FaceReport> faces;
    std::vector<SeamReport> seams;
    // Edges that belong to no face. They stay as they are.
    size_t loose_edges = 0;
    // The tolerance that gaps were judged by, where an edge's own is less.
    double gap_tolerance = 0;
    double max_deviation = 0;
    // The control points of the faces that may move.
    size_t points_before = 0, points_after = 0;
};

struct Smoothed {
    TopoDS_Shape shape;
    Report report;
};

enum class HoleOutcome {
    filled,
    // It is no hole, but the outer border of a sheet.
    border,
    // It is wider than Options::max_hole.
    too_large,
    failed,
};

// An edge of a hole. Unless the hole is filled, it is skipped and its figures are not numbers.
struct SideReport {
    // The neighbour, in the order of TopExp::MapShapes on the filled shape.
    size_t face;
    Figures figures;
    Outcome outcome;
    // Why it falls short, and what would help. Otherwise empty.
    std::string reason;
    // Where it is at its worst.
    gp_Pnt worst;
};

struct HoleReport {
    HoleOutcome outcome;
    // Why it stays open. Otherwise empty.
    std::string reason;
    gp_Pnt centre;
    // The largest distance across it.
    double size;
    std::vector<SideReport> sides;
    // If it is filled, the new face, counted as the neighbours are, and its control points. A plane has none.
    size_t face = 0, points = 0;
};

struct Filled {
    TopoDS_Shape shape;
    // A part that is placed several times has its holes listed for each place.
    std::vector<HoleReport> holes;
    // Each has taken the place of its one shell, which the fills closed.
    std::vector<TopoDS_Solid> solids;
};

// Measures the seams of a shape.
Report analyze(const TopoDS_Shape &shape, const Options &options = {});

// Smooths the seams of a copy of the shape. The copy has the same solids, shells, faces and edges.
Smoothed smooth(const TopoDS_Shape &shape, const Options &options = {});

// Smooths the shape itself, and so every shape that shares its faces: XCAF's labels, colours and instances stay valid.
// A part that is placed several times is smoothed once, and reported for each place.
Report smooth_in_place(const TopoDS_Shape &shape, const Options &options = {});

// Closes each loop of free edges in a copy of the shape with one new face. The other faces keep their geometry. Here a
// gap_tolerance of 0 is 1e-4 of each hole's size.
Filled fill(const TopoDS_Shape &shape, const Options &options = {});

// Adds the faces to the shape's own shells and compounds, so XCAF's labels stay valid, but for one on a shell that has
// become a solid. Go on with the shape returned: it is another if such a shell, or a lone face, was all there was.
Filled fill_in_place(const TopoDS_Shape &shape, const Options &options = {});

}  // namespace osculant::occt
