#include "rebuild.hpp"

#include <BRepLib.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <BSplCLib.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <NCollection_IndexedDataMap.hxx>
#include <Precision.hxx>
#include <ShapeFix_Edge.hxx>
#include <ShapeFix_ShapeTolerance.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <map>

#include "rim.hpp"

namespace osculant::occt {
namespace {

template <class Value>
using ByShape = NCollection_IndexedDataMap<TopoDS_Shape, Value, TopTools_ShapeMapHasher>;

TopoDS_Vertex vertex_of(const TopoDS_Edge &edge, int end) {
    return end ? TopExp::LastVertex(edge) : TopExp::FirstVertex(edge);
}

// Whether an end of a border lies part of the way along a side of its spline, as at a T-junction or a trim.
bool can_slide(const Face &face, const Border &border, int end) {
    if (!border.side) return false;
    const std::array<double, 4> sides = sides_of(*face.spline);
    const uint32_t along = 1 - *border.side / 2;
    const double at = border.at(end).Coord(int(along + 1)), margin = 1e-12 * (sides[2 * along + 1] - sides[2 * along]);
    return sides[2 * along] + margin < at && at < sides[2 * along + 1] - margin;
}

// Puts each vertex that does not stay on the moved faces, at a corner if it is one.
void move_vertices(const std::vector<Face> &faces, const ByShape<std::vector<Border>> &edges,
                   const TopTools_IndexedMapOfShape &staying) {
    for (const bool sliding : {true, false}) {
        for (int i = 1; i <= edges.Extent(); i++) {
            for (const Border &border : edges(i)) {
                for (const int end : {0, 1}) {
                    const TopoDS_Vertex vertex = vertex_of(TopoDS::Edge(edges.FindKey(i)), end);
                    const Face &face = faces[border.face];
                    if (staying.Contains(vertex) || can_slide(face, border, end) != sliding) continue;
                    const gp_Pnt2d uv = border.at(end);
                    BRep_Builder().UpdateVertex(vertex, face.spline->Value(uv.X(), uv.Y()), 0);
                    ShapeFix_ShapeTolerance().SetTolerance(vertex, Precision::Confusion(), TopAbs_VERTEX);
                }
            }
        }
    }
}

// Slides the ends of a border along its side, to where the edge's vertices are now.
void slide_ends(const std::vector<Face> &faces, const TopoDS_Edge &edge, Border &border) {
    const gp_Pnt2d old[] = {border.at(0), border.at(1)};
    gp_Pnt2d ends[] = {old[0], old[1]};
    for (const int end : {0, 1}) {
        if (!can_slide(faces[border.face], border, end)) continue;
        const gp_Vec2d reach = gp_Vec2d(old[0], old[1]) / 4;
        Border around = border;
        around.pcurve = straight(old[end].Translated(-reach), old[end].Translated(reach), border.first, border.last);
        const double fraction = Rim(faces, around).closest(BRep_Tool::Pnt(vertex_of(edge, end)));
        ends[end].Translate(reach * (2 * fraction - 1));
    }
    border.pcurve = straight(ends[0], ends[1], border.first, border.last);
}

// Bends the end of a trim to `uv`, where the side beside it now ends.
void end_trim_at(Border &trim, int end, const gp_Pnt2d &uv) {
    const auto pcurve = Handle(Geom2d_BSplineCurve)::DownCast(trim.pcurve->Copy());
    // Where a face closes on itself or has a pole, the same vertex may lie far off in the parameters.
    if (!pcurve || trim.at(end).Distance(uv) > 1e-2 * trim.at(0).Distance(trim.at(1))) return;
    pcurve->Segment(trim.first, trim.last);
    pcurve->SetPole(end ? pcurve->NbPoles() : 1, uv);
    trim.pcurve = pcurve;
}

// Makes all borders end at their vertices.
void follow_vertices(const std::vector<Face> &faces, ByShape<std::vector<Border>> &edges) {
    ByShape<std::map<size_t, gp_Pnt2d>> side_ends;
    for (const bool sides : {true, false}) {
        for (int i = 1; i <= edges.Extent(); i++) {
            const TopoDS_Edge &edge = TopoDS::Edge(edges.FindKey(i));
            for (Border &border : edges(i)) {
                if (border.side.has_value() != sides) continue;
                if (sides && !BRep_Tool::Degenerated(edge)) slide_ends(faces, edge, border);
                for (const int end : {0, 1}) {
                    std::map<size_t, gp_Pnt2d> &by_face = side_ends(side_ends.Add(vertex_of(edge, end), {}));
                    if (sides) by_face[border.face] = border.at(end);
                    if (!sides && by_face.count(border.face)) end_trim_at(border, end, by_face[border.face]);
                }
            }
        }
    }
}

// The exact curve of a border that runs along a side, over the border's parameters.
Handle(Geom_BSplineCurve) side_curve(const Geom_BSplineSurface &spline, const Border &border) {
    const double at = sides_of(spline)[*border.side];
    const bool runs_in_v = *border.side < 2;
    const auto curve = Handle(Geom_BSplineCurve)::DownCast(runs_in_v ? spline.UIso(at) : spline.VIso(at));
    const double start = border.at(0).Coord(runs_in_v ? 2 : 1), end = border.at(1).Coord(runs_in_v ? 2 : 1);
    curve->Segment(std::min(start, end), std::max(start, end));
    if (start > end) curve->Reverse();
    TColStd_Array1OfReal knots = curve->Knots();
    BSplCLib::Reparametrize(border.first, border.last, knots);
    curve->SetKnots(knots);
    return curve;
}

void set_pcurves(const std::vector<Face> &faces, const TopoDS_Edge &edge, const std::vector<Border> &borders) {
    const BRep_Builder builder;
    for (size_t i = 0; i < borders.size(); i++) {
        const Border &border = borders[i];
        const TopoDS_Face &face = faces[border.face].shape;
        if (i + 1 < borders.size() && borders[i + 1].face == border.face) {
            // The face closes on itself here, and the forward use comes first.
            const Border &twin = borders[++i];
            builder.UpdateEdge(edge, (border.reversed ? twin : border).pcurve, (border.reversed ? border : twin).pcurve,
                               face, 0);
        } else {
            builder.UpdateEdge(edge, border.pcurve, face, 0);
        }
        builder.Range(edge, face, border.first, border.last);
    }
}

void set_curve(const std::vector<Face> &faces, const TopoDS_Edge &edge, const Border &border) {
    const BRep_Builder builder;
    builder.UpdateEdge(edge, border.side ? side_curve(*faces[border.face].spline, border) : nullptr, 0);
    ShapeFix_ShapeTolerance().SetTolerance(edge, Precision::Confusion(), TopAbs_EDGE);
    if (!border.side) BRepLib::BuildCurve3d(edge, Precision::Confusion());
    builder.Range(edge, border.first, border.last, true);
}

}  // namespace

void rebuild(const TopoDS_Shape &shape, const std::vector<Face> &faces) {
    ByShape<std::vector<Border>> edges;
    TopTools_IndexedMapOfShape staying;
    for (size_t index = 0; index < faces.size(); index++) {
        const Face &face = faces[index];
        if (!face.moved) {
            TopExp::MapShapes(face.shape, staying);
            continue;
        }
        for (TopExp_Explorer found(face.shape, TopAbs_EDGE); found.More(); found.Next()) {
            const TopoDS_Edge &edge = TopoDS::Edge(found.Current());
            edges(edges.Add(edge.Oriented(TopAbs_FORWARD), {})).emplace_back(faces, index, face.shape, edge);
        }
    }
    for (TopExp_Explorer loose(shape, TopAbs_EDGE, TopAbs_FACE); loose.More(); loose.Next()) {
        TopExp::MapShapes(loose.Current(), staying);
    }

    const BRep_Builder builder;
    for (const Face &face : faces) {
        if (face.moved) builder.UpdateFace(face.shape, face.spline, TopLoc_Location(), Precision::Confusion());
    }
    BRepTools::RemoveUnusedPCurves(shape);
    move_vertices(faces, edges, staying);
    follow_vertices(faces, edges);
    for (int i = 1; i <= edges.Extent(); i++) {
        const TopoDS_Edge &edge = TopoDS::Edge(edges.FindKey(i));
        set_pcurves(faces, edge, edges(i));
        if (!BRep_Tool::Degenerated(edge)) {
            if (!staying.Contains(edge)) set_curve(faces, edge, edges(i).front());
            builder.SameParameter(edge, false);
            ShapeFix_Edge().FixSameParameter(edge, Precision::Confusion());
        }
        ShapeFix_Edge().FixVertexTolerance(edge);
    }
    BRepLib::UpdateTolerances(shape);
}

}  // namespace osculant::occt
