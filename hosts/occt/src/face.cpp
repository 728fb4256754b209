#include "face.hpp"

#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <BSplCLib.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <GeomConvert.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <cmath>

namespace osculant::occt {
namespace {

using Sides = std::array<double, 4>;

// Files round parameters, so two count as one within this share of their range.
constexpr double SAME_PARAMETER = 1e-6;

double slack(const Sides &sides, size_t side) { return SAME_PARAMETER * (sides[side | 1] - sides[side & 2]); }

Handle(Geom_BSplineSurface) spline_copy(Handle(Geom_Surface) surface) {
    if (const auto trimmed = Handle(Geom_RectangularTrimmedSurface)::DownCast(surface))
        surface = trimmed->BasisSurface();
    if (surface->IsKind(STANDARD_TYPE(Geom_BezierSurface))) return GeomConvert::SurfaceToBSplineSurface(surface);
    return Handle(Geom_BSplineSurface)::DownCast(surface->Copy());
}

std::optional<uint32_t> side_along(const Sides &sides, const Geom2d_Curve &pcurve, double first, double last) {
    constexpr int STEPS = 24;
    for (uint32_t side = 0; side < 4; side++) {
        const auto is_on_side = [&](int step) {
            const gp_Pnt2d uv = pcurve.Value(first + (last - first) * step / STEPS);
            return std::abs(uv.Coord(int(side / 2 + 1)) - sides[side]) <= slack(sides, side);
        };
        int step = 0;
        while (step <= STEPS && is_on_side(step)) step++;
        if (step > STEPS) return side;
    }
    return std::nullopt;
}

// The rectangle of parameters that a face fills, if it fills one.
std::optional<Sides> rectangle_of(const TopoDS_Face &face, const Geom_BSplineSurface &spline) {
    Sides sides;
    BRepTools::UVBounds(face, sides[0], sides[1], sides[2], sides[3]);
    if (!(sides[0] < sides[1] && sides[2] < sides[3])) return std::nullopt;
    // A side that rounding has put beside a knot would leave a sliver of a span.
    for (size_t side = 0; side < 4; side++) {
        for (const double knot : side < 2 ? spline.UKnots() : spline.VKnots()) {
            if (std::abs(knot - sides[side]) <= slack(sides, side)) sides[side] = knot;
        }
    }
    for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) {
        double first, last;
        const auto pcurve = BRep_Tool::CurveOnSurface(TopoDS::Edge(edges.Current()), face, first, last);
        if (!pcurve || !side_along(sides, *pcurve, first, last)) return std::nullopt;
    }
    return sides;
}

void cut(Geom_BSplineSurface &spline, const Sides &sides) {
    spline.Segment(sides[0], sides[1], sides[2], sides[3]);
    // Cutting a periodic spline may shift its parameters by a period, which the face's pcurves would not follow.
    TColStd_Array1OfReal u = spline.UKnots(), v = spline.VKnots();
    BSplCLib::Reparametrize(sides[0], sides[1], u);
    BSplCLib::Reparametrize(sides[2], sides[3], v);
    if (std::abs(spline.UKnot(1) - sides[0]) > slack(sides, 0)) spline.SetUKnots(u);
    if (std::abs(spline.VKnot(1) - sides[2]) > slack(sides, 2)) spline.SetVKnots(v);
}

}  // namespace

Face::Face(const TopoDS_Face &face)
    : shape(TopoDS::Face(face.Oriented(TopAbs_FORWARD))), kind(FaceKind::mesh), surface(BRep_Tool::Surface(face)) {
    if (!surface) return;
    kind = FaceKind::analytic;
    spline = spline_copy(surface);
    if (!spline) return;
    const std::optional<Sides> rectangle = rectangle_of(shape, *spline);
    kind = rectangle ? FaceKind::patch : FaceKind::trimmed;
    cut(*spline, rectangle.value_or(sides_of(*spline)));
}

Border::Border(const std::vector<Face> &faces, size_t face, const TopoDS_Face &on, const TopoDS_Edge &edge)
    : face(face), reversed(edge.Orientation() == TopAbs_REVERSED) {
    pcurve = BRep_Tool::CurveOnSurface(edge, on, first, last);
    if (!pcurve) throw std::runtime_error("face " + std::to_string(face + 1) + " has an edge with no curve on it");
    if (!faces[face].spline) return;
    const Sides sides = sides_of(*faces[face].spline);
    side = side_along(sides, *pcurve, first, last);
    if (!side) return;
    const auto snapped = [&](gp_Pnt2d uv) {
        for (size_t near = 0; near < 4; near++) {
            const int axis = int(near / 2 + 1);
            if (std::abs(uv.Coord(axis) - sides[near]) <= slack(sides, near)) uv.SetCoord(axis, sides[near]);
        }
        return uv;
    };
    pcurve = straight(snapped(pcurve->Value(first)), snapped(pcurve->Value(last)), first, last);
}

std::vector<Face> faces_of(const TopoDS_Shape &shape) {
    TopTools_IndexedMapOfShape map;
    TopExp::MapShapes(shape, TopAbs_FACE, map);
    std::vector<Face> faces;
    for (int i = 1; i <= map.Extent(); i++) faces.emplace_back(TopoDS::Face(map(i)));
    return faces;
}

Sides sides_of(const Geom_Surface &spline) {
    Sides sides;
    spline.Bounds(sides[0], sides[1], sides[2], sides[3]);
    return sides;
}

Handle(Geom2d_Curve) straight(const gp_Pnt2d &start, const gp_Pnt2d &end, double first, double last) {
    const gp_Pnt2d poles[] = {start, end};
    const double knots[] = {first, last};
    const int repeats[] = {2, 2};
    return new Geom2d_BSplineCurve({poles[0], 1, 2}, {knots[0], 1, 2}, {repeats[0], 1, 2}, 1);
}

}  // namespace osculant::occt
