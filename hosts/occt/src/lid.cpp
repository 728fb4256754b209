#include "lid.hpp"

#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom_Plane.hxx>
#include <Precision.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Wire.hxx>
#include <algorithm>
#include <cmath>

#include "curves.hpp"
#include "options.hpp"
#include "report.hpp"
#include "status.hpp"
#include "tolerance.hpp"
#include "vertices.hpp"

namespace osculant::occt {
namespace {

// Of a hole's size: the library's default for how far apart its sides may end. No fill may miss a side by more.
constexpr double WIDEST_GAP = 1e-3;

// The loop's edges, each forward.
std::vector<TopoDS_Edge> wire_edges(const Loop &loop, Undo &undo) {
    const bool is_sewn = loop.is_sewn();
    const size_t count = loop.rims.size();
    std::vector<TopoDS_Vertex> corners(count);
    for (size_t i = 0; !is_sewn && i < count; i++) {
        const gp_Pnt end = BRep_Tool::Pnt(TopExp::LastVertex(loop.rims[(i + count - 1) % count].edge, true));
        const gp_Pnt start = BRep_Tool::Pnt(TopExp::FirstVertex(loop.rims[i].edge, true));
        BRep_Builder().MakeVertex(corners[i], gp_Pnt((end.XYZ() + start.XYZ()) / 2), Precision::Confusion());
    }
    std::vector<TopoDS_Edge> edges;
    for (size_t i = 0; i < count; i++) {
        const Rim &rim = loop.rims[i];
        TopoDS_Edge &edge = edges.emplace_back(TopoDS::Edge(rim.edge.Oriented(TopAbs_FORWARD)));
        if (is_sewn) {
            undo.save(rim.side.face->shape);
            undo.save(edge);
            continue;
        }
        Range range;
        const Handle(Geom_Curve) curve = BRep_Tool::Curve(rim.edge, range.first, range.last);
        if (!curve) throw std::runtime_error("a loose edge has no curve in space");
        BRep_Builder().MakeEdge(edge, curve, BRep_Tool::Tolerance(rim.edge));
        BRep_Builder().Range(edge, range.first, range.last);
        BRep_Builder().Add(edge, corners[i].Oriented(rim.edge.Orientation()));
        BRep_Builder().Add(edge, corners[(i + 1) % count].Oriented(rim.edge.Orientation()).Reversed());
    }
    return edges;
}

TopoDS_Face empty_face(const Handle(Geom_Surface) & surface, const TopLoc_Location &frame) {
    TopoDS_Face face;
    if (!frame.IsIdentity()) surface->Transform(frame.Inverted());
    BRep_Builder().MakeFace(face, surface, Precision::Confusion());
    return TopoDS::Face(face.Moved(frame, false));
}

// The face lies to the left of the loop, or else `against` it.
void add_wire(TopoDS_Face &face, const Loop &loop, std::vector<TopoDS_Edge> edges, bool against) {
    for (size_t i = 0; i < edges.size(); i++) {
        if (against != (loop.rims[i].edge.Orientation() == TopAbs_REVERSED)) edges[i].Reverse();
    }
    if (against) std::reverse(edges.begin(), edges.end());
    TopoDS_Wire wire;
    BRep_Builder().MakeWire(wire);
    wire.Move(face.Location(), false);
    for (const TopoDS_Edge &edge : edges) BRep_Builder().Add(wire, edge);
    wire.Closed(true);
    BRep_Builder().Add(face, wire);
}

// Makes the tolerances cover the face, checks it, and turns it so that it runs against its first neighbour.
TopoDS_Face finished(const TopoDS_Face &face, const Hole &hole, bool against, Undo &undo) {
    const Model model({{face}, {}}, {}, 0);
    if (!model.faces[0].surface) throw std::runtime_error(model.faces[0].report.failure);
    for (const Coedge &coedge : model.faces[0].coedges) {
        if (!coedge.pcurve) throw std::runtime_error("an edge cannot be laid on the new face");
        const double gap = distance_of(coedge.edge, face, coedge.pcurve);
        if (!(gap <= std::max(WIDEST_GAP * hole.outline.size, 2 * BRep_Tool::Tolerance(coedge.edge)))) {
            throw std::runtime_error("no face was found that meets all its sides");
        }
        cover(coedge.edge, gap);
    }
    follow_edges(model, shapes_in(face, TopAbs_VERTEX), {}, {}, undo);
    if (!passes_check(face)) throw std::runtime_error("OpenCASCADE finds the new face invalid");
    const Rim &first = hole.loop.rims[0];
    const bool runs_alike = (first.edge.Orientation() == first.side.coedge->edge.Orientation()) != against;
    return runs_alike ? TopoDS::Face(face.Reversed()) : face;
}

SideReport side_of(const OsculantJointReport &joint) {
    const gp_Pnt worst(joint.worst_point[0], joint.worst_point[1], joint.worst_point[2]);
    const bool is_crease = joint.outcome == OSCULANT_OUTCOME_CORNER || joint.reason == OSCULANT_REASON_CREASE;
    if (is_crease) return {0, figures_of(joint.after), Outcome::crease, "", worst};
    const Outcome outcome = joint.outcome == OSCULANT_OUTCOME_REACHED ? Outcome::reached : Outcome::unreached;
    return {0, figures_of(joint.after), outcome, joint.advice, worst};
}

// How a plane meets the faces of the rims.
std::vector<SideReport> flat_sides(const TopoDS_Face &face, const std::vector<Rim> &rims, const OsculantOptions &options,
                                   double size) {
    Part part{{TopoDS::Face(face.Oriented(TopAbs_FORWARD))}, {}};
    Shapes neighbours, edges;
    std::vector<SideReport> sides;
    for (const Rim &rim : rims) {
        if (neighbours.Add(rim.side.face->shape) == int(part.faces.size())) part.faces.push_back(rim.side.face->shape);
        edges.Add(rim.edge);
        sides.push_back({0, {NAN, NAN, NAN}, Outcome::skipped, "It is too short to measure.",
                         BRep_Tool::Pnt(TopExp::FirstVertex(rim.edge))});
    }
    const Model model(part, {}, APPROXIMATION * size);
    for (const OsculantJointReport &joint : joints_of(*model.run(osculant_analyze_faces, options))) {
        if (joint.kind != OSCULANT_KIND_EDGE || (joint.joint.a != 0 && joint.joint.b != 0)) continue;
        const uint32_t edge = joint.joint.a == 0 ? joint.joint.b_side : joint.joint.a_side;
        const int index = edges.FindIndex(model.edges.at(edge).shape());
        if (index == 0) continue;
        SideReport &side = sides[size_t(index - 1)] = side_of(joint);
        if (side.outcome == Outcome::unreached) side.reason = "The hole is flat, so its face is a plane.";
    }
    return sides;
}

ResultHandle ask_for_fill(const Loop &loop, const OsculantOptions &options) {
    std::vector<CurveHandle> curves;
    std::vector<OsculantFillSide> sides;
    for (const Rim &rim : loop.rims) {
        const Coedge &coedge = *rim.side.coedge;
        const OsculantCurve *curve = coedge.curve.get();
        // There a conic is exact and out of step with its edge, and the new trim would be so too.
        if (curve && rim.side.face->is_elementary) {
            Range range;
            const Handle(Geom_Curve) own = BRep_Tool::Curve(rim.edge, range.first, range.last);
            curve = curves.emplace_back(to_osculant(spline_of(own, range))).get();
        }
        const bool is_reversed = coedge.edge.Orientation() == TopAbs_REVERSED;
        sides.push_back({sizeof(OsculantFillSide), rim.side.face->surface.get(), coedge.trim.get(), curve, 0, 0,
                         uint32_t(is_reversed ? OSCULANT_JOINT_REVERSED : OSCULANT_JOINT_FORWARD)});
    }
    OsculantResult *result = nullptr;
    call(osculant_fill, sides.data(), sides.size(), sizeof(OsculantFillSide), &options, &result);
    return {result, osculant_result_free};
}

}  // namespace

Lid flat_lid(const gp_Pln &plane, const std::vector<const Hole *> &holes, const TopLoc_Location &frame,
             const OsculantOptions &seam_options, Undo &undo) {
    TopoDS_Face face = empty_face(new Geom_Plane(plane), frame);
    std::vector<Rim> rims;
    for (const Hole *hole : holes) {
        const bool against = hole != holes[0] && hole->outline.area * holes[0]->outline.area > 0;
        add_wire(face, hole->loop, wire_edges(hole->loop, undo), against);
        rims.insert(rims.end(), hole->loop.rims.begin(), hole->loop.rims.end());
    }
    face = finished(face, *holes[0], false, undo);
    return {face, flat_sides(face, rims, seam_options, holes[0]->outline.size)};
}

Lid curved_lid(const Hole &hole, const TopLoc_Location &frame, OsculantOptions fill_options, Undo &undo) {
    const Loop &loop = hole.loop;
    // Edges that share a vertex meet, however wide its tolerance.
    fill_options.join_distance = std::max(fill_options.join_distance, WIDEST_GAP * hole.outline.size);
    for (const Rim &rim : loop.rims) {
        const double tolerance = BRep_Tool::MaxTolerance(rim.edge, TopAbs_VERTEX);
        fill_options.join_distance = std::max(fill_options.join_distance, 2 * tolerance);
    }
    const ResultHandle result = ask_for_fill(loop, fill_options);
    const std::vector<OsculantJointReport> joints = joints_of(*result);

    OsculantSurface *made = nullptr;
    call(osculant_result_surface, result.get(), size_t(0), &made);
    const SurfaceHandle surface(made, osculant_surface_free);
    Lid lid{empty_face(to_occt(*surface), frame), {}, points_of(*surface)};
    const std::vector<TopoDS_Edge> edges = wire_edges(loop, undo);
    for (size_t i = 0; i < edges.size(); i++) {
        OsculantCurve *own = nullptr;
        call(osculant_result_curve, result.get(), i, &own);
        const CurveHandle trim(own, osculant_curve_free);
        const Range range = range_of(edges[i]);
        BRep_Builder().UpdateEdge(edges[i], flattened(*to_occt(*trim)), lid.face, 0);
        BRep_Builder().Range(edges[i], lid.face, range.first, range.last);
        lid.sides.push_back(side_of(joints.at(i)));
    }
    const bool is_on_right = joints[0].joint.flags & OSCULANT_JOINT_REVERSED;
    const bool against = is_on_right != (loop.rims[0].edge.Orientation() == TopAbs_REVERSED);
    add_wire(lid.face, loop, edges, against);
    lid.face = finished(lid.face, hole, against, undo);
    return lid;
}

}  // namespace osculant::occt
