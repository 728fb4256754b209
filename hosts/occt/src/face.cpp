#include "face.hpp"

#include <BRepCheck_Analyzer.hxx>
#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <Geom_BezierSurface.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <cmath>

#include "convert.hpp"
#include "curves.hpp"
#include "surfaces.hpp"

namespace osculant::occt {
namespace {

// Whether a coedge runs along a side of the rectangle that its face spans.
bool is_border(const Coedge &coedge, Range u, Range v) {
    constexpr int STEPS = 12;
    const Range range = range_of(coedge.edge);
    const auto keeps_to = [&](int axis, double side, double length) {
        for (int step = 0; step <= STEPS; step++) {
            const gp_Pnt2d uv = coedge.pcurve->Value(range.at(double(step) / STEPS));
            if (std::abs(uv.Coord(axis) - side) > SAME_PARAMETER * length) return false;
        }
        return true;
    };
    return coedge.pcurve && (keeps_to(1, u.first, u.length()) || keeps_to(1, u.last, u.length()) ||
                             keeps_to(2, v.first, v.length()) || keeps_to(2, v.last, v.length()));
}

Coedge coedge_of(const Face &face, const TopoDS_Edge &edge) {
    Coedge coedge;
    coedge.edge = edge;
    const Range range = range_of(edge);
    Range own;
    TopLoc_Location location;
    if (const Handle(Geom_Curve) &curve = BRep_Tool::Curve(edge, location, own.first, own.last)) {
        // Beside a trim, it matters more that a conic keeps step with it than that it is exact.
        const Spline spline = face.is_elementary ? exact_spline_of(curve, range) : spline_of(curve, range);
        spline->Transform(location);
        if (!BRep_Tool::Degenerated(edge)) coedge.curve = to_osculant(spline);
    }
    coedge.pcurve = BRep_Tool::CurveOnSurface(edge, face.shape, own.first, own.last);
    if (!coedge.pcurve) return coedge;
    if (std::abs(own.first - range.first) + std::abs(own.last - range.last) > Precision::PConfusion()) {
        coedge.pcurve = flattened(*stretched(spline_of(lifted(coedge.pcurve), own), range));
    }
    // Where an elementary face closes or has a pole, a projection cannot tell the parameters, and those of its spline
    // are near enough.
    if (!face.is_elementary || !coedge.curve || BRepTools::IsReallyClosed(edge, face.shape)) {
        coedge.trim = to_trim(spline_of(lifted(coedge.pcurve), range));
    }
    return coedge;
}

void convert(Face &face, double tolerance) {
    TopLoc_Location location;
    const Handle(Geom_Surface) &surface = BRep_Tool::Surface(face.shape, location);
    if (!surface) return;
    const Handle(Geom_Surface) basis = basis_of(surface);
    const bool is_spline =
        basis->IsKind(STANDARD_TYPE(Geom_BSplineSurface)) || basis->IsKind(STANDARD_TYPE(Geom_BezierSurface));
    face.report.kind = is_spline ? FaceKind::trimmed : FaceKind::analytic;
    face.is_elementary = is_elementary(basis);

    Range u, v;
    BRepTools::UVBounds(face.shape, u.first, u.last, v.first, v.last);
    if (!(u.length() > 0 && v.length() > 0)) throw std::runtime_error("its edges enclose nothing");
    if (Precision::IsInfinite(u.length() + v.length())) throw std::runtime_error("it is infinite");
    const auto spline = Handle(Geom_BSplineSurface)::DownCast(spline_of(basis, u, v, tolerance)->Transformed(location));

    // The library knows nothing of an edge or a vertex that lies inside a face, so such a face stays.
    bool holds_more = TopExp_Explorer(face.shape, TopAbs_VERTEX, TopAbs_EDGE).More();
    for (TopExp_Explorer edges(face.shape, TopAbs_EDGE); edges.More(); edges.Next()) {
        const TopoDS_Edge &edge = TopoDS::Edge(edges.Current());
        if (edge.Orientation() > TopAbs_REVERSED) {
            holds_more = true;
        } else if (range_of(edge).length() > 0) {
            Coedge coedge = coedge_of(face, edge);
            if (coedge.trim || coedge.curve) face.coedges.push_back(std::move(coedge));
        }
    }
    const auto keeps_to_border = [&](const Coedge &coedge) { return is_border(coedge, u, v); };
    if (is_spline && std::all_of(face.coedges.begin(), face.coedges.end(), keeps_to_border)) {
        face.report.kind = FaceKind::patch;
    }
    face.surface = to_osculant(spline);
    face.fixed = face.is_elementary || holds_more;
}

}  // namespace

Face::Face(const TopoDS_Face &face, double tolerance) : shape(face) {
    report.failure = failure_of([&] { convert(*this, tolerance); });
    if (!surface) coedges.clear();
}

Range range_of(const TopoDS_Edge &edge) {
    Range range;
    BRep_Tool::Range(edge, range.first, range.last);
    return range;
}

bool passes_check(const TopoDS_Face &face) {
    bool valid = false;
    failure_of([&] { valid = BRepCheck_Analyzer(face).IsValid(); });
    return valid;
}

}  // namespace osculant::occt
