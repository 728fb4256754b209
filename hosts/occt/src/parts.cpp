#include "parts.hpp"

#include <BRepBndLib.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <algorithm>
#include <map>
#include <numeric>

namespace osculant::occt {
namespace {

TopLoc_Location motion(const TopoDS_Shape &from, const TopoDS_Shape &to) { return to.Location() / from.Location(); }

// Sorts the bodies into lists, each of the instances of one.
std::vector<std::vector<Body>> instances_of(const std::vector<TopoDS_Shape> &faces) {
    const auto is_instance = [&](const Body &a, const Body &b) {
        return std::equal(a.begin(), a.end(), b.begin(), b.end(), [&](size_t x, size_t y) {
            return faces[x].IsPartner(faces[y]) && motion(faces[x], faces[y]) == motion(faces[a[0]], faces[b[0]]);
        });
    };
    std::vector<std::vector<Body>> lists;
    std::map<const TopoDS_TShape *, size_t> by_first_face;
    for (const Body &body : bodies_of(faces)) {
        const auto [known, is_new] = by_first_face.emplace(faces[body[0]].TShape().get(), lists.size());
        if (!is_new && is_instance(lists[known->second][0], body)) {
            lists[known->second].push_back(body);
        } else {
            lists.push_back({body});
        }
    }
    return lists;
}

void add_all(const TopoDS_Shape &shape, TShapes &all) {
    all.insert(shape.TShape().get());
    for (TopoDS_Iterator children(shape); children.More(); children.Next()) add_all(children.Value(), all);
}

void hold_touching_edges(const std::vector<Part> &parts, double join_distance, TShapes &held) {
    struct Placed {
        const Placement *placement;
        const TopoDS_TShape *edge;
        Bnd_Box box;
    };
    std::vector<Placed> all;
    for (const Part &part : parts) {
        for (const TopoDS_Shape &edge : free_edges_of(part)) {
            Bnd_Box box;
            failure_of([&] { BRepBndLib::Add(edge, box, false); });
            if (box.IsVoid()) continue;
            box.Enlarge(join_distance);
            for (const Placement &placement : part.placements) {
                all.push_back({&placement, edge.TShape().get(), box.Transformed(placement.location)});
            }
        }
    }
    std::sort(all.begin(), all.end(), [](auto &a, auto &b) { return a.box.CornerMin().X() < b.box.CornerMin().X(); });
    for (auto a = all.begin(); a != all.end(); ++a) {
        for (auto b = a + 1; b != all.end() && b->box.CornerMin().X() <= a->box.CornerMax().X(); ++b) {
            if (a->placement != b->placement && !a->box.IsOut(b->box)) held.insert({a->edge, b->edge});
        }
    }
}

}  // namespace

std::vector<Body> bodies_of(const std::vector<TopoDS_Shape> &faces) {
    std::vector<size_t> parent(faces.size());
    std::iota(parent.begin(), parent.end(), size_t(0));
    const auto root = [&](size_t face) {
        while (parent[face] != face) face = parent[face] = parent[parent[face]];
        return face;
    };
    ByShape<size_t> first_face;
    for (size_t face = 0; face < faces.size(); face++) {
        for (TopExp_Explorer vertices(faces[face], TopAbs_VERTEX); vertices.More(); vertices.Next()) {
            const size_t a = root(face), b = root(first_face(first_face.Add(vertices.Current(), face)));
            parent[std::max(a, b)] = std::min(a, b);
        }
    }
    std::vector<Body> bodies(faces.size());
    for (size_t face = 0; face < faces.size(); face++) bodies[root(face)].push_back(face);
    bodies.erase(std::remove(bodies.begin(), bodies.end(), Body()), bodies.end());
    return bodies;
}

std::vector<Part> parts_of(const TopoDS_Shape &shape) {
    const Shapes map = shapes_in(shape, TopAbs_FACE);
    std::vector<TopoDS_Shape> faces;
    for (int i = 1; i <= map.Extent(); i++) faces.push_back(map(i));

    std::vector<Part> parts;
    for (const std::vector<Body> &instances : instances_of(faces)) {
        const TopoDS_Shape &first = faces[instances[0][0]];
        const auto place = [&](const Body &body, const TopLoc_Location &frame) {
            return motion(first, faces[body[0]]) * frame;
        };
        auto part = std::find_if(parts.begin(), parts.end(), [&](const Part &known) {
            const std::vector<Placement> &all = known.placements;
            return std::equal(all.begin(), all.end(), instances.begin(), instances.end(),
                              [&](auto &at, auto &body) { return at.location == place(body, all[0].location); });
        });
        if (part == parts.end()) {
            // Lengths are those of the whole shape, so a part's coordinates must not be scaled.
            const bool is_rigid = first.Location().Transformation().ScaleFactor() == 1;
            const TopLoc_Location frame = is_rigid ? first.Location() : TopLoc_Location();
            part = parts.emplace(parts.end());
            for (const Body &body : instances) part->placements.push_back({place(body, frame), {}});
        }
        for (const size_t face : instances[0]) {
            const TopoDS_Shape own = faces[face].Moved(part->placements[0].location.Inverted(), false);
            part->faces.push_back(TopoDS::Face(own.Oriented(TopAbs_FORWARD)));
        }
        for (size_t i = 0; i < instances.size(); i++) {
            std::vector<size_t> &indices = part->placements[i].faces;
            indices.insert(indices.end(), instances[i].begin(), instances[i].end());
        }
    }
    return parts;
}

std::vector<TopoDS_Shape> free_edges_of(const Part &part) {
    ByShape<int> uses;
    for (const TopoDS_Face &face : part.faces) {
        for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) uses(uses.Add(edges.Current(), 0))++;
    }
    std::vector<TopoDS_Shape> found;
    for (int i = 1; i <= uses.Extent(); i++) {
        if (uses(i) == 1 && !BRep_Tool::Degenerated(TopoDS::Edge(uses.FindKey(i)))) found.push_back(uses.FindKey(i));
    }
    return found;
}

TShapes held_in(const TopoDS_Shape &shape, const std::vector<Part> &parts, double join_distance) {
    TShapes held, seen;
    for (const TopAbs_ShapeEnum type : {TopAbs_EDGE, TopAbs_VERTEX}) {
        for (TopExp_Explorer loose(shape, type, TopAbs_FACE); loose.More(); loose.Next()) {
            add_all(loose.Current(), held);
        }
    }
    if (parts.size() == 1 && parts[0].placements.size() == 1) return held;
    for (const Part &part : parts) {
        TShapes own;
        for (const TopoDS_Face &face : part.faces) add_all(face, own);
        for (const TopoDS_TShape *each : own) {
            if (!seen.insert(each).second) held.insert(each);
        }
    }
    hold_touching_edges(parts, join_distance, held);
    return held;
}

}  // namespace osculant::occt
