#include "loops.hpp"

#include <BRep_Tool.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <array>
#include <cmath>

#include "status.hpp"

namespace osculant::occt {
namespace {

std::vector<Rim> open_rims(const Model &model, const Shapes &free_edges, const OsculantOptions &options) {
    std::vector<double> covered(model.edges.size());
    const auto is_free = [&](size_t edge) { return free_edges.Contains(model.edges.at(edge).shape()); };
    for (const OsculantJointReport &seam : joints_of(*model.run(osculant_analyze_faces, options))) {
        if (seam.kind != OSCULANT_KIND_EDGE || !is_free(seam.joint.a_side) || !is_free(seam.joint.b_side)) continue;
        covered.at(seam.joint.a_side) += std::abs(seam.a_range[1] - seam.a_range[0]);
        covered.at(seam.joint.b_side) += std::abs(seam.b_range[1] - seam.b_range[0]);
    }
    std::vector<Rim> rims;
    for (size_t i = 0; i < model.edges.size(); i++) {
        const Edge &edge = model.edges[i];
        // Two sides of a hole that end in a sharp tip are a seam for a short way.
        if (covered[i] < 0.5 && is_free(i)) rims.push_back({edge.sides[0], edge.shape()});
    }
    return rims;
}

// The rims as a graph. End 2 i is the start of rim i, and end 2 i + 1 its end.
struct Graph {
    // For each end, its node.
    std::vector<size_t> nodes;
    // For each node, the ends there that have not been walked.
    std::vector<std::vector<size_t>> ends;

    Graph(const std::vector<Rim> &rims, double join_distance) {
        Shapes vertices;
        for (const Rim &rim : rims) {
            for (const TopoDS_Vertex &vertex : {TopExp::FirstVertex(rim.edge), TopExp::LastVertex(rim.edge)}) {
                if (vertex.IsNull()) throw std::runtime_error("a free edge has no vertex at its end");
                nodes.push_back(size_t(vertices.Add(vertex) - 1));
            }
        }
        ends.resize(size_t(vertices.Extent()));
        for (size_t end = 0; end < nodes.size(); end++) ends[nodes[end]].push_back(end);
        join_loose_ends(vertices, join_distance);
    }

    // Loose faces share no vertices, so an end that is alone goes with the nearest other.
    void join_loose_ends(const Shapes &vertices, double join_distance) {
        const auto vertex = [&](size_t node) { return TopoDS::Vertex(vertices(int(node) + 1)); };
        std::vector<size_t> alone;
        for (size_t node = 0; node < ends.size(); node++) {
            if (ends[node].size() == 1) alone.push_back(node);
        }
        std::vector<std::pair<double, std::array<size_t, 2>>> pairs;
        for (auto a = alone.begin(); a != alone.end(); ++a) {
            for (auto b = a + 1; b != alone.end(); ++b) {
                const double distance = BRep_Tool::Pnt(vertex(*a)).Distance(BRep_Tool::Pnt(vertex(*b)));
                const double tolerance = BRep_Tool::Tolerance(vertex(*a)) + BRep_Tool::Tolerance(vertex(*b));
                if (distance <= std::max(join_distance, tolerance)) pairs.push_back({distance, {*a, *b}});
            }
        }
        std::sort(pairs.begin(), pairs.end());
        for (const auto &pair : pairs) {
            const auto [a, b] = pair.second;
            if (ends[a].size() != 1 || ends[b].size() != 1) continue;
            nodes[ends[b][0]] = a;
            ends[a].push_back(ends[b][0]);
            ends[b].clear();
        }
    }

    // Leaves a node along a rim, and returns the end that it left by.
    size_t leave(size_t node) {
        const size_t end = ends[node].front();
        for (const size_t own : {end, end ^ 1}) {
            std::vector<size_t> &there = ends[nodes[own]];
            there.erase(std::find(there.begin(), there.end(), own));
        }
        return end;
    }
};

// Walks from a node until there is no way on. A node that is met again closes a loop, so holes that touch are two.
void walk(Graph &graph, size_t start, const std::vector<Rim> &rims, std::vector<Loop> &loops) {
    std::vector<size_t> nodes{start};
    std::vector<Rim> path;
    while (!graph.ends[nodes.back()].empty()) {
        const size_t end = graph.leave(nodes.back()), next = graph.nodes[end ^ 1];
        path.push_back(rims[end / 2]);
        if (end % 2) path.back().edge.Reverse();
        const auto known = std::find(nodes.begin(), nodes.end(), next) - nodes.begin();
        if (size_t(known) == nodes.size()) {
            nodes.push_back(next);
            continue;
        }
        loops.push_back({{path.begin() + known, path.end()}, true});
        path.resize(size_t(known));
        nodes.resize(size_t(known) + 1);
    }
    if (!path.empty()) loops.push_back({path, false});
}

}  // namespace

bool Loop::is_sewn() const {
    for (size_t i = 0; i < rims.size(); i++) {
        const TopoDS_Edge &next = rims[(i + 1) % rims.size()].edge;
        if (!TopExp::LastVertex(rims[i].edge, true).IsSame(TopExp::FirstVertex(next, true))) return false;
    }
    return true;
}

std::vector<Loop> loops_of(const Model &model, const Shapes &free_edges, const OsculantOptions &options) {
    const std::vector<Rim> rims = open_rims(model, free_edges, options);
    Graph graph(rims, options.join_distance);
    std::vector<Loop> loops;
    // A chain that does not close is walked from its end, so that it is found in one piece.
    for (const size_t parity : {1, 0}) {
        for (size_t node = 0; node < graph.ends.size(); node++) {
            if (graph.ends[node].size() % 2 == parity) walk(graph, node, rims, loops);
        }
    }
    return loops;
}

}  // namespace osculant::occt
