// Healing as a host without a CAD kernel does it: hand over the B-rep, put new geometry back, and measure it again.
#include <osculant.hpp>

#include "refusal.hpp"
#include "take.hpp"

static_assert(int(osculant::Kind::edge) == OSCULANT_KIND_EDGE);
static_assert(int(osculant::Reason::would_spoil) == OSCULANT_REASON_WOULD_SPOIL);

namespace host {
namespace {

const double G1 = osculant::Options().angle_tolerance;

osculant::Basis give(const Knots &knots) { return {osculant::Family::bspline, uint32_t(knots.degree), knots.values}; }

std::vector<double> give(const std::vector<Vec> &points, size_t dim) {
    std::vector<double> flat;
    for (const Vec &point : points) {
        const double all[] = {point.x, point.y, point.z};
        flat.insert(flat.end(), all, all + dim);
    }
    return flat;
}

osculant::Curve give(const Curve &curve, size_t dim) { return {give(curve.knots), dim, give(curve.points, dim)}; }
osculant::Coedge give(const Use &use) { return {uint32_t(use.face), use.reversed, give(use.trim, 2)}; }

struct Given {
    std::vector<osculant::Face> faces;
    std::vector<osculant::Edge> edges;
};

Given give(const Brep &brep) {
    Given given;
    for (const auto &[surface, is_plane] : brep.faces) {
        given.faces.push_back({{give(surface.u), give(surface.v), give(surface.points, 3)}, is_plane});
    }
    for (const Edge &edge : brep.edges) {
        given.edges.push_back({give(edge.uses[0]), std::nullopt, give(edge.curve, 3), edge.tolerance});
        if (edge.uses.size() == 2) given.edges.back().b = give(edge.uses[1]);
    }
    return given;
}

// The topology stays as it is.
void put_back(const osculant::SmoothedFaces &result, Brep &brep) {
    for (size_t i = 0; i < brep.faces.size(); ++i) {
        if (result.faces[i]) brep.faces[i].surface = take(result.faces[i]->surface);
    }
    for (size_t i = 0; i < brep.edges.size(); ++i) {
        const osculant::MovedEdge &moved = result.edges[i];
        Edge &edge = brep.edges[i];
        edge.tolerance = moved.tolerance;
        for (size_t side = 0; side < edge.uses.size(); ++side) {
            if (moved.trims[side]) edge.uses[side].trim = take(*moved.trims[side]);
        }
        if (!moved.curve) continue;
        edge.curve = take(*moved.curve);
        for (size_t end = 0; end < 2; ++end) brep.vertices[edge.vertices[end]] = edge.curve.at(double(end));
    }
}

// The handles that were given are gone by the time the result is read.
osculant::SmoothedFaces smooth(const Brep &brep, const osculant::Options &options = osculant::Options::for_faces()) {
    const Given given = give(brep);
    return osculant::smooth_faces(given.faces, given.edges, options);
}

Curve line(Vec from, Vec to) { return Curve::bezier({from, to}); }

// A sketch of two cubics and a line, padded along z. Face 3 is the bottom, and face 4 the top. The cubics meet
// at edge 1, with a kink of 2.86 degrees.
Brep pad() {
    const std::vector<Vec> sketch[] = {{{6, 0, 0}, {5, 0.8, 0}, {4, 1.05, 0}, {3, 1, 0}},
                                       {{3, 1, 0}, {2, 1, 0}, {1, 1, 0}, {0, 0, 0}},
                                       {{0, 0, 0}, {6, 0, 0}}};
    const Vec up{0, 0, 2};
    Brep brep;
    for (size_t i = 0; i < 3; ++i) {
        Surface wall{Knots::bezier(sketch[i].size() - 1), Knots::bezier(1), {}};
        for (const Vec &point : sketch[i]) wall.points.insert(wall.points.end(), {point, point + up});
        brep.faces.push_back({wall, i == 2});
        brep.vertices.insert(brep.vertices.end(), {sketch[i][0], sketch[i][0] + up});
        const Use before{(i + 2) % 3, false, line({1, 0, 0}, {1, 1, 0})}, after{i, true, line({0, 0, 0}, {0, 1, 0})};
        brep.edges.push_back({{2 * i, 2 * i + 1}, line(sketch[i][0], sketch[i][0] + up), {before, after}});
    }
    for (size_t end = 0; end < 2; ++end) {
        const double v = double(end), z = up.z * v;
        const Surface plane{Knots::bezier(1), Knots::bezier(1), {{-1, -1, z}, {-1, 2, z}, {7, -1, z}, {7, 2, z}}};
        brep.faces.push_back({plane, true});
        for (size_t i = 0; i < 3; ++i) {
            Curve rim = Curve::bezier(sketch[i]), trim = rim;
            for (Vec &point : rim.points) point.z = z;
            for (Vec &point : trim.points) point = {(point.x + 1) / 8, (point.y + 1) / 3, 0};
            const Use wall{i, end == 1, line({0, v, 0}, {1, v, 0})}, cap{3 + end, false, trim};
            brep.edges.push_back({{2 * i + end, 2 * ((i + 1) % 3) + end}, rim, {wall, cap}});
        }
    }
    return brep;
}

// The control points of the parabola through a function's values at 0, 1/2 and 1.
template <class Function> std::vector<Vec> parabola(Function at) {
    return {at(0.0), at(0.5) * 2 - (at(0.0) + at(1.0)) * 0.5, at(1.0)};
}

// Two faces over the unit square, each trimmed from a surface that covers all of it. Edge 0 is their slanting seam.
Brep roof() {
    Brep brep;
    for (const double bend : {0.0, 1.0}) {
        const auto shape = [&](double x, double y) {
            return Vec{x, y, 0.3 * x * (1 - x) + 0.2 * y * (1 - y) + bend * (x - 0.4 - 0.2 * y) * (0.01 + 0.02 * y)};
        };
        Surface surface{Knots::bezier(2), Knots::bezier(2), std::vector<Vec>(9)};
        for (size_t j = 0; j < 3; ++j) {
            const auto column = parabola([&](double x) { return parabola([&](double y) { return shape(x, y); })[j]; });
            for (size_t i = 0; i < 3; ++i) surface.points[3 * i + j] = column[i];
        }
        brep.faces.push_back({surface, false});
    }
    const Vec corners[] = {{0.4, 0, 0}, {0.6, 1, 0}, {0, 1, 0}, {0, 0, 0}, {1, 0, 0}, {1, 1, 0}};
    brep.vertices.resize(6);
    const std::array<size_t, 3> runs[] = {{0, 0, 1}, {0, 1, 2}, {0, 2, 3}, {0, 3, 0}, {1, 0, 4}, {1, 4, 5}, {1, 5, 1}};
    for (const auto &[face, from, to] : runs) {
        const Surface &surface = brep.faces[face].surface;
        const Curve trim = line(corners[from], corners[to]);
        const Curve curve = Curve::bezier(parabola([&](double t) { return surface.at(trim.at(t)); }));
        brep.vertices[from] = curve.at(0);
        brep.edges.push_back({{from, to}, curve, {{face, false, trim}}});
    }
    brep.edges[0].uses.push_back({1, true, brep.edges[0].uses[0].trim});
    return brep;
}

const osculant::JointReport &seam_at(const osculant::Analysis &analysis, uint32_t edge) {
    const auto is_there = [&](const auto &joint) { return joint.edges() == std::array{edge, edge}; };
    const auto found = std::find_if(analysis.joints.begin(), analysis.joints.end(), is_there);
    CHECK(found != analysis.joints.end() && found->kind == osculant::Kind::edge);
    return *found;
}

}  // namespace

TEST(the_defaults_for_faces_are_the_librarys) {
    OsculantOptions c;
    CHECK(osculant_options_init_faces(&c, sizeof c, nullptr) == OSCULANT_OK);
    const auto o = osculant::Options::for_faces();
    CHECK(o.target == osculant::Target::g1 && o.hold == osculant::Hold::none && uint32_t(o.method) == c.method);
    CHECK(o.max_degree == c.max_degree && o.max_new_knots == c.max_new_knots && o.fairness == c.fairness);
    CHECK(o.crease_angle == c.crease_angle && o.join_distance == c.join_distance && o.max_deviation == c.max_deviation);
    CHECK(o.gap_tolerance == c.gap_tolerance && o.angle_tolerance == c.angle_tolerance);
    CHECK(o.curvature_tolerance == c.curvature_tolerance && o.time_limit == c.time_limit);
}

TEST(analysis_of_faces_reports_what_the_host_measures) {
    const Brep brep = roof();
    const Given given = give(brep);
    const osculant::Analysis analysis = osculant::analyze_faces(given.faces, given.edges);
    CHECK(!analysis.reached() && analysis.joints.size() == 1);
    CHECK(std::abs(seam_at(analysis, 0).before.angle / brep.kink(brep.edges[0]) - 1) < 0.01);
}

TEST(a_seam_between_two_trims_becomes_g1) {
    const Brep before = roof();
    Brep brep = before;
    const auto result = smooth(brep);
    put_back(result, brep);
    CHECK(before.is_valid() && before.kink(before.edges[0]) > 20 * G1);
    CHECK(result.reached() && brep.is_valid() && brep.kink(brep.edges[0]) <= G1);
    for (const Edge &edge : brep.edges) CHECK(edge.tolerance == Edge().tolerance);
    for (size_t i = 0; i < 2; ++i) {
        const Vec inside{i == 0 ? 0.45 : 0.55, 0.5, 0};
        const double moved = norm(brep.faces[i].surface.at(inside) - before.faces[i].surface.at(inside));
        CHECK(result.faces[i] && moved <= result.faces[i]->deviation && result.faces[i]->deviation < 0.003);
    }
}

TEST(a_pad_with_a_kinked_sketch_stays_a_closed_solid) {
    Brep brep = pad();
    CHECK(brep.is_valid() && std::abs(brep.kink(brep.edges[1]) - std::atan(0.05)) < 1e-8);
    const auto result = smooth(brep);
    put_back(result, brep);
    CHECK(result.reached() && result.summary.reached == 1 && seam_at(result, 1).after.g_order >= 1);
    CHECK(brep.is_valid() && brep.kink(brep.edges[1]) <= G1);
    CHECK(!result.faces[2] && !result.faces[3] && !result.faces[4]);
    for (const Edge &edge : brep.edges) CHECK(edge.tolerance == Edge().tolerance);
}

TEST(a_new_surface_outlives_its_result) {
    const osculant::Surface surface = smooth(roof()).faces[0].value().surface;
    const auto reusing_the_memory = smooth(pad());
    const auto [x, y, z] = surface.point(0.2, 0.5);
    CHECK(norm(Vec{x, y, z} - roof().faces[0].surface.at({0.2, 0.5, 0})) < 0.003);
}

TEST(the_wrapper_passes_what_is_fixed_and_an_edges_target) {
    Given given = give(roof());
    given.edges[0].target = osculant::Target::g2;
    given.edges[1].fixed = true;
    const auto result = osculant::smooth_faces(given.faces, given.edges);
    CHECK(seam_at(result, 0).joint.target == osculant::Target::g2 && !result.edges[1].curve && result.faces[0]);

    given.faces[0].fixed = given.faces[1].fixed = true;
    const auto held = osculant::smooth_faces(given.faces, given.edges);
    CHECK(!held.reached() && seam_at(held, 0).reason == osculant::Reason::fixed_faces && !held.faces[0]);
}

TEST(smoothing_faces_throws_what_is_refused_or_cancelled) {
    using osculant::Status;
    Brep broken = roof();
    broken.edges[2].uses[0].face = 7;
    CHECK(throws(Status::invalid_argument, "edges[2].faces[0] = 7", [&] { smooth(broken); }));
    auto options = osculant::Options::for_faces();
    options.progress = [](double) { return false; };
    CHECK(throws(Status::cancelled, "", [&] { smooth(roof(), options); }));
    options.progress = [](double) -> bool { throw osculant::Error(Status::ok, "the host's own"); };
    CHECK(throws(Status::ok, "the host's own", [&] { smooth(roof(), options); }));
    options.joints.emplace();
    CHECK(throws(Status::invalid_argument, "joints", [&] { smooth(roof(), options); }));
}

}  // namespace host
