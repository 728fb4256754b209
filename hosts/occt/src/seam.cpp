#include "seam.hpp"

#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <NCollection_IndexedDataMap.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <algorithm>
#include <cmath>

#include "rim.hpp"

namespace osculant::occt {
namespace {

// The two sides of a seam at one point.
struct Meeting {
    Reading a, b;
    bool is_judged;
};

std::vector<Meeting> meetings(const std::vector<Face> &faces, const Seam &seam, size_t count) {
    const Rim a(faces, seam.a), b(faces, seam.b);
    std::vector<Meeting> found;
    for (const double fraction : spread(count)) {
        const Reading here = a.at(fraction);
        const double opposite = b.closest(here.point);
        found.push_back({here, b.at(opposite), a.is_judged(fraction) && b.is_judged(opposite)});
    }
    return found;
}

// Sewing cuts edges at T-junctions, which is wanted, and refits their pcurves, which would hide some of a gap. This
// finds the stretch of a face's own borders that a sewn one stands for.
class OwnBorders {
public:
    OwnBorders(const std::vector<Face> &faces, size_t face) : faces(faces) {
        for (TopExp_Explorer edges(faces[face].shape, TopAbs_EDGE); edges.More(); edges.Next()) {
            const TopoDS_Edge &edge = TopoDS::Edge(edges.Current());
            if (BRep_Tool::Degenerated(edge)) continue;
            rims.emplace_back(faces, borders.emplace_back(faces, face, faces[face].shape, edge));
        }
    }

    Border stretch_under(const Border &sewn) const {
        std::pair<double, size_t> nearest{INFINITY, 0};
        for (size_t index = 0; index < borders.size(); index++) {
            nearest = std::min(nearest, {foot(index, sewn.at(0.5), sewn.face).first, index});
        }
        Border own = borders.at(nearest.second);
        const auto end = [&](double fraction) { return foot(nearest.second, sewn.at(fraction), sewn.face).second; };
        std::tie(own.first, own.last) = std::minmax({end(0), end(1)});
        return own.first < own.last ? own : sewn;
    }

private:
    const std::vector<Face> &faces;
    std::vector<Border> borders;
    std::vector<Rim> rims;

    // The distance from `uv` to a border, and the parameter there. Only u and v tell the ends of a closed one apart.
    std::pair<double, double> foot(size_t index, const gp_Pnt2d &uv, size_t face) const {
        const Border &border = borders[index];
        const auto candidate = [&](double at) { return std::pair(border.at(at).Distance(uv), border.parameter(at)); };
        return std::min(
            {candidate(0), candidate(1), candidate(rims[index].closest(faces[face].surface->Value(uv.X(), uv.Y())))});
    }
};

void append(std::vector<double> &values, const gp_XYZ &xyz) {
    values.insert(values.end(), {xyz.X(), xyz.Y(), xyz.Z()});
}

}  // namespace

std::vector<Seam> find_seams(const std::vector<Face> &faces, double join_distance) {
    TopoDS_Compound all;
    BRep_Builder().MakeCompound(all);
    for (const Face &face : faces) {
        if (face.surface) BRep_Builder().Add(all, face.shape);
    }
    if (all.NbChildren() == 0) return {};
    // Sewing changes the tolerances of what it is given.
    BRepBuilderAPI_Copy copy(all);
    BRepBuilderAPI_Sewing sewing(join_distance);
    sewing.Add(copy.Shape());
    sewing.Perform();

    NCollection_IndexedDataMap<TopoDS_Shape, std::vector<Border>, TopTools_ShapeMapHasher> borders;
    for (size_t index = 0; index < faces.size(); index++) {
        if (!faces[index].surface) continue;
        const TopoDS_Shape sewn = sewing.ModifiedSubShape(copy.ModifiedShape(faces[index].shape));
        // Sewing drops a face that is narrower than its tolerance.
        if (sewn.IsNull() || sewn.ShapeType() != TopAbs_FACE) continue;
        const TopoDS_Face face = TopoDS::Face(sewn.Oriented(TopAbs_FORWARD));
        const OwnBorders own(faces, index);
        for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) {
            const TopoDS_Edge &edge = TopoDS::Edge(edges.Current());
            if (BRep_Tool::Degenerated(edge)) continue;
            borders(borders.Add(edge, {})).push_back(own.stretch_under({faces, index, face, edge}));
        }
    }
    std::vector<Seam> seams;
    for (const std::vector<Border> &shared : borders) {
        for (size_t b = 1; b < shared.size(); b++) {
            for (size_t a = 0; a < b; a++) seams.push_back({shared[a], shared[b]});
        }
    }
    return seams;
}

Samples sample(const std::vector<Face> &faces, const Seam &seam, size_t count) {
    Samples samples;
    for (const Meeting &meeting : meetings(faces, seam, count)) {
        if (!meeting.is_judged || meeting.b.normal.SquareMagnitude() == 0) continue;
        append(samples.positions, meeting.b.point.XYZ());
        append(samples.normals, meeting.b.normal.XYZ());
        append(samples.curvatures, meeting.b.curvature.XYZ());
    }
    return samples;
}

Figures measure(const std::vector<Face> &faces, const Seam &seam, size_t count, double size) {
    Figures worst{};
    for (const auto &[a, b, is_judged] : meetings(faces, seam, count)) {
        // Where one border runs on past the other, that is no gap.
        gp_Vec gap(a.point, b.point);
        if (const double speed = a.along.SquareMagnitude(); speed > 0) gap -= a.along * (gap * a.along / speed);
        worst.gap = std::max(worst.gap, gap.Magnitude());
        if (!is_judged) continue;
        // Faces whose normals agree run along their seam opposite ways. This tells a smooth seam from a knife edge.
        const gp_Vec normal = a.along * b.along < 0 ? b.normal : -b.normal;
        const double sine = (a.normal ^ normal).Magnitude(), cosine = a.normal * normal;
        worst.angle = std::max(worst.angle, sine == 0 && cosine == 0 ? INFINITY : std::atan2(sine, cosine));
        const double scale = std::max({a.curvature.Magnitude(), b.curvature.Magnitude(), 1 / size});
        worst.curvature = std::max(worst.curvature, (a.curvature - b.curvature).Magnitude() / scale);
    }
    return worst;
}

}  // namespace osculant::occt
