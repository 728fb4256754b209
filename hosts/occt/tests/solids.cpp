#include "solids.hpp"

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeSolid.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepLib.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box2d.hxx>
#include <GCE2d_MakeSegment.hxx>
#include <GC_MakeArcOfCircle.hxx>
#include <GC_MakeSegment.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Solid.hxx>
#include <TopoDS_Wire.hxx>

#include "check.hpp"
#include "judge.hpp"
#include "models.hpp"

namespace {

// The flat face within the curves, closed through the corners.
TopoDS_Face sketch(const std::vector<Handle(Geom_Curve)> &curves, std::vector<gp_Pnt> corners) {
    BRepBuilderAPI_MakeWire wire;
    for (const Handle(Geom_Curve) &curve : curves) wire.Add(BRepBuilderAPI_MakeEdge(curve));
    corners.insert(corners.begin(), curves.back()->Value(curves.back()->LastParameter()));
    corners.push_back(curves.front()->Value(curves.front()->FirstParameter()));
    for (size_t i = 1; i < corners.size(); i++) wire.Add(BRepBuilderAPI_MakeEdge(corners[i - 1], corners[i]));
    return BRepBuilderAPI_MakeFace(wire.Wire(), true);
}

TopoDS_Shape solid_of(const std::vector<TopoDS_Shape> &faces) {
    TopoDS_Solid solid = BRepBuilderAPI_MakeSolid(TopoDS::Shell(sewn(compound(faces), 1e-6)));
    CHECK(BRepLib::OrientClosedSolid(solid));
    return solid;
}

gp_Pnt below(const gp_Pnt &point) { return {point.X(), point.Y(), 0}; }

}  // namespace

TopoDS_Face roof(const Height &height, const Outline &outline, double degrees) {
    Bnd_Box2d box;
    for (const gp_Pnt2d &corner : outline) box.Add(corner.Rotated({}, -degrees * DEGREE));
    double x0, y0, x1, y1;
    box.Get(x0, y0, x1, y1);
    const auto graph = [&](double u, double v) {
        const gp_Pnt2d at = gp_Pnt2d(x0 + (x1 - x0) * u, y0 + (y1 - y0) * v).Rotated({}, degrees * DEGREE);
        return gp_XYZ(at.X(), at.Y(), height(at.X(), at.Y()));
    };
    // The Bezier points of a cubic, from its values at 0, 1/3, 2/3 and 1.
    constexpr double SIXTHS[4][4] = {{6, 0, 0, 0}, {-5, 18, -9, 2}, {2, -9, 18, -5}, {0, 0, 0, 6}};
    const auto surface = spline(3, 0, [&](double u, double v) {
        gp_XYZ pole;
        for (int i = 0; i < 4; i++) {
            for (int j = 0; j < 4; j++) {
                pole += graph(i / 3.0, j / 3.0) * SIXTHS[std::lround(3 * u)][i] * SIXTHS[std::lround(3 * v)][j] / 36;
            }
        }
        return gp_Pnt(pole);
    });
    const auto uv = [&](size_t corner) {
        const gp_Pnt2d at = outline[corner % outline.size()].Rotated({}, -degrees * DEGREE);
        return gp_Pnt2d((at.X() - x0) / (x1 - x0), (at.Y() - y0) / (y1 - y0));
    };
    BRepBuilderAPI_MakeWire wire;
    for (size_t i = 0; i < outline.size(); i++) {
        wire.Add(BRepBuilderAPI_MakeEdge(GCE2d_MakeSegment(uv(i), uv(i + 1)).Value(), surface));
    }
    const TopoDS_Face face = BRepBuilderAPI_MakeFace(surface, wire.Wire());
    BRepLib::BuildCurves3d(face, 1e-7);
    return face;
}

Outline rectangle(double x0, double x1, double y0, double y1) { return {{x0, y0}, {x1, y0}, {x1, y1}, {x0, y1}}; }

TopoDS_Shape house(const std::vector<TopoDS_Face> &roofs) {
    std::vector<TopoDS_Shape> faces(roofs.begin(), roofs.end());
    faces.push_back(sketch({segment({-10, 0, 0}, {10, 0, 0})}, {{10, 10, 0}, {-10, 10, 0}}));
    for (const TopoDS_Face &face : roofs) {
        for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) {
            double first, last;
            const Handle(Geom_Curve) eave = BRep_Tool::Curve(TopoDS::Edge(edges.Current()), first, last);
            const gp_Pnt middle = eave->Value((first + last) / 2);
            if (std::abs(middle.X()) < 10 - 1e-6 && std::abs(middle.Y() - 5) < 5 - 1e-6) continue;
            faces.push_back(sketch({eave}, {below(eave->Value(last)), below(eave->Value(first))}));
        }
    }
    return solid_of(faces);
}

Handle(Geom_Curve) bezier(const std::vector<gp_Pnt> &poles) {
    return new Geom_BezierCurve(NCollection_Array1<gp_Pnt>(poles[0], 1, int(poles.size())));
}

Handle(Geom_Curve) segment(const gp_Pnt &from, const gp_Pnt &to) { return GC_MakeSegment(from, to).Value().get(); }

Handle(Geom_Curve) arc(const gp_Pnt &from, const gp_Vec &tangent, const gp_Pnt &to) {
    return GC_MakeArcOfCircle(from, tangent, to).Value().get();
}

TopoDS_Shape pad(const std::vector<Handle(Geom_Curve)> &curves, const std::vector<gp_Pnt> &corners) {
    return BRepPrimAPI_MakePrism(sketch(curves, corners), gp_Vec(0, 0, 6));
}

TopoDS_Face turned(const Handle(Geom_Curve) & profile) {
    return faces_in(BRepPrimAPI_MakeRevol(BRepBuilderAPI_MakeEdge(profile).Edge(), gp::OZ())).at(0);
}

TopoDS_Shape vase(const TopoDS_Face &belly, const TopoDS_Face &neck) {
    BRepBuilderAPI_Sewing sewing(1e-6);
    sewing.Add(compound({belly, neck}));
    sewing.Perform();
    std::vector<TopoDS_Shape> faces{sewing.SewedShape()};
    for (int i = 1; i <= sewing.NbFreeEdges(); i++) {
        faces.push_back(BRepBuilderAPI_MakeFace(BRepBuilderAPI_MakeWire(sewing.FreeEdge(i)).Wire(), true));
    }
    return solid_of(faces);
}

TopoDS_Shape rounded(const TopoDS_Shape &solid, double radius) {
    BRepFilletAPI_MakeFillet fillets(solid);
    for (TopExp_Explorer edges(solid, TopAbs_EDGE); edges.More(); edges.Next()) {
        fillets.Add(radius, TopoDS::Edge(edges.Current()));
    }
    return TopExp_Explorer(fillets.Shape(), TopAbs_SOLID).Current();
}

TopoDS_Shape rounded_box() { return rounded(BRepPrimAPI_MakeBox(10, 8, 6), 2); }
