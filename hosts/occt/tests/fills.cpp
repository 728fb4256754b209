// Holes, filled by the adapter and judged by OpenCASCADE.
#include <BRepAdaptor_Surface.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <cstdlib>

#include "check.hpp"
#include "holed.hpp"
#include "judge.hpp"
#include "models.hpp"
#include "solids.hpp"

using namespace osculant::occt;

namespace {

double hill(double x, double y) { return 5 + 0.03 * y * (10 - y) - 0.01 * x * x; }

// Nine free-form faces of one surface, sewn, of which the fifth is in the middle.
std::vector<TopoDS_Face> tiles() {
    const double xs[] = {-10, -3, 4, 10}, ys[] = {0, 3, 7, 10};
    std::vector<TopoDS_Face> faces;
    for (int i = 0; i < 9; i++) {
        faces.push_back(roof(hill, rectangle(xs[i / 3], xs[i / 3 + 1], ys[i % 3], ys[i % 3 + 1]), 10.0 * i));
    }
    return faces;
}

// Those at some indices, not sewn.
TopoDS_Shape tiles_at(const std::vector<size_t> &indices) {
    const std::vector<TopoDS_Face> all = tiles();
    std::vector<TopoDS_Shape> faces;
    for (const size_t index : indices) faces.push_back(all[index]);
    return compound(faces);
}

TopoDS_Shape frame_of_tiles() { return tiles_at({0, 1, 2, 3, 5, 6, 7, 8}); }

TopoDS_Shape only_solid(const TopoDS_Shape &shape) { return TopExp_Explorer(shape, TopAbs_SOLID).Current(); }

TopoDS_Shape peg(double x, double y, double radius) {
    return BRepPrimAPI_MakeCylinder(gp_Ax2({x, y, -20}, gp::DZ()), radius, 40);
}

// A ball and its cap, each with a seam and a pole.
TopoDS_Shape capped_ball() {
    const TopoDS_Face ball = turned(arc({0, 0, -5}, {1, 0, 0}, {1.4, 0, 4.8}));
    return vase(ball, turned(arc({1.4, 0, 4.8}, {-4.8, 0, 1.4}, {0, 0, 5})));
}

size_t count_of(const Filled &filled, HoleOutcome outcome) {
    const auto has_it = [&](const HoleReport &hole) { return hole.outcome == outcome; };
    return size_t(std::count_if(filled.holes.begin(), filled.holes.end(), has_it));
}

// The worst along the seams of one face.
Figures worst_round(const TopoDS_Shape &shape, size_t face, size_t count) {
    Seams own;
    for (const auto &seam : judge(shape, 1e-2)) {
        if (seam.first.first == face || seam.first.second == face) own.insert(seam);
    }
    CHECK(own.size() == count);
    return worst_of(own);
}

// A face that goes all round, such as a bore, leaves two holes, and no one face can take its place.
bool is_band(const TopoDS_Face &face) {
    bool has_seam = false, has_pole = false;
    for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) {
        has_seam |= BRepTools::IsReallyClosed(TopoDS::Edge(edges.Current()), face);
        has_pole |= BRep_Tool::Degenerated(TopoDS::Edge(edges.Current()));
    }
    return has_seam && !has_pole;
}

// Takes out every `step`th face in turn. Returns how many were tried, and how many gave a valid solid.
std::pair<size_t, size_t> refill(const TopoDS_Shape &solid, size_t step, const std::string &name) {
    const std::vector<TopoDS_Face> faces = faces_in(solid);
    size_t tried = 0, sound = 0;
    for (size_t i = 0; i < faces.size(); i += step) {
        if (is_band(faces[i])) continue;
        const std::string fault = fault_of(fill_in_place(without(solid, {i})), solid, faces[i]);
        if (!fault.empty()) std::printf("        face %zu of %s: %s\n", i + 1, name.c_str(), fault.c_str());
        tried++;
        sound += fault.empty();
    }
    return {tried, sound};
}

}  // namespace

TEST(any_face_of_a_constructed_solid_is_filled_into_a_valid_solid) {
    const TopoDS_Shape wedge = pad({bezier({{-9, 0, 0}, {-3, 4, 0}, {3, 3, 0}, {9, 1, 0}})}, {{7, -8, 0}, {-8, -7, 0}});
    const std::pair<const char *, TopoDS_Shape> solids[] = {
        {"a rounded box", rounded_box()},
        {"the same in splines", BRepBuilderAPI_NurbsConvert(rounded_box())},
        {"a rounded free-form pad", rounded(wedge, 1)},
        {"a house", house(tiles())},
        {"a pierced box", only_solid(BRepAlgoAPI_Cut(rounded_box(), peg(5, 4, 1)))},
    };
    size_t all = 0;
    for (const auto &[name, solid] : solids) {
        const auto [tried, sound] = refill(solid, 1, name);
        CHECK(is_valid(solid) && sound == tried);
        all += tried;
    }
    const TopoDS_Shape ball = capped_ball();
    CHECK(all > 100 && fault_of(fill(without(ball, {1})), ball, faces_in(ball)[1]).empty());
}

// Other people's files, in the folder `cad` of OSCULANT_TEST_DATA.
TEST(faces_of_real_solids_are_filled_into_valid_solids) {
    const char *data = test_data();
    size_t tried = 0, sound = 0;
    for (const std::string name : {"keycap.step", "hand-palm.step", "fusee.stp", "expansion-card.stp"}) {
        const TopoDS_Shape shape = read(std::string(data) + "/cad/" + name);
        for (TopExp_Explorer solids(shape, TopAbs_SOLID); solids.More(); solids.Next()) {
            const auto counts = refill(solids.Current(), 11, name);
            tried += counts.first;
            sound += counts.second;
        }
    }
    std::printf("        %zu of %zu faces\n", sound, tried);
    CHECK(tried >= 60 && 10 * sound >= 9 * tried);
}

TEST(a_fill_is_smooth_and_rests_on_the_edges_that_were_there) {
    const TopoDS_Shape holed = without(rounded_box(), {index_of(rounded_box(), GeomAbs_Sphere)});
    const std::string text = text_of(holed);
    const Filled filled = fill(holed);
    CHECK(text_of(holed) == text && filled.holes.size() == 1 && filled.solids.size() == 1);
    const HoleReport &hole = filled.holes[0];
    const std::vector<TopoDS_Face> before = faces_in(holed), faces = faces_in(filled.shape);
    CHECK(hole.face == 25 && hole.sides.size() == 3 && hole.points > 0 && std::abs(hole.size - 2 * std::sqrt(2)) < 1e-6);
    for (size_t i = 0; i < 25; i++) CHECK(distance(before[i], faces[i]) == 0);
    const Figures worst = worst_round(filled.shape, hole.face, 3);
    CHECK(worst.angle <= G1_ANGLE && worst.gap <= BRep_Tool::MaxTolerance(faces[25], TopAbs_EDGE));
    CHECK(BRep_Tool::MaxTolerance(filled.shape, TopAbs_VERTEX) <= 1e-4 * hole.size);
    for (const SideReport &side : hole.sides) {
        CHECK(side.outcome == Outcome::reached && BRepAdaptor_Surface(faces[side.face]).GetType() == GeomAbs_Cylinder);
    }
}

TEST(a_fill_takes_the_target_and_the_gap_tolerance) {
    Options options;
    options.target = OSCULANT_G2;
    options.gap_tolerance = 1e-5;
    const Filled filled = fill(sewn(frame_of_tiles(), 1e-6), options);
    const Figures worst = worst_round(filled.shape, 8, 4);
    CHECK(worst.gap <= 1e-5 && worst.angle <= G1_ANGLE && worst.curvature <= 0.01);
}

TEST(a_flat_hole_gets_a_plane_with_the_holes_inside_it) {
    const TopoDS_Shape plate = BRepPrimAPI_MakeBox(10, 8, 2);
    const TopoDS_Shape solid = only_solid(BRepAlgoAPI_Cut(plate, compound({peg(3, 4, 1), peg(7, 4, 2)})));
    const std::vector<TopoDS_Face> faces = faces_in(solid);
    const auto top = std::find_if(faces.begin(), faces.end(), [](auto &face) { return face.NbChildren() == 3; });
    const Filled filled = fill(without(solid, {size_t(top - faces.begin())}));
    CHECK(filled.holes.size() == 1 && filled.holes[0].sides.size() == 6 && filled.holes[0].points == 0);
    CHECK(is_valid(filled.shape) && std::abs(volume_of(filled.shape) - (160 - 10 * PI)) < 1e-9);
    for (const SideReport &side : filled.holes[0].sides) {
        CHECK(side.outcome == Outcome::crease && std::abs(side.figures.angle - PI / 2) < 1e-6);
    }
}

TEST(a_curved_ring_is_not_covered_over) {
    const TopoDS_Shape solid = only_solid(BRepAlgoAPI_Cut(house(tiles()), peg(0, 5, 1)));
    const std::vector<TopoDS_Face> faces = faces_in(solid);
    const auto is_roof = [](auto &face) {
        return BRepAdaptor_Surface(face).GetType() != GeomAbs_Plane && face.NbChildren() == 2;
    };
    const Filled filled = fill(without(solid, {size_t(std::find_if(faces.begin(), faces.end(), is_roof) - faces.begin())}));
    CHECK(filled.holes.size() == 1 && filled.holes[0].reason.find("ring") != std::string::npos);
    CHECK(filled.solids.empty() && faces_in(filled.shape).size() == faces.size() - 1);
}

TEST(the_fill_angle_decides_between_a_lid_and_a_dome) {
    const TopoDS_Shape tube = without(peg(0, 0, 3), {1, 2});
    CHECK(std::abs(volume_of(fill(tube).shape) - 360 * PI) < 1e-6);
    Options options;
    options.fill_angle = PI;
    const Filled domed = fill(tube, options);
    CHECK(domed.solids.size() == 1 && is_valid(domed.shape) && volume_of(domed.shape) > 370 * PI);
    CHECK(worst_round(domed.shape, 1, 1).angle <= G1_ANGLE);
}

TEST(the_outer_border_of_a_sheet_stays_open) {
    const Filled filled = fill(sewn(frame_of_tiles(), 1e-6));
    CHECK(count_of(filled, HoleOutcome::border) == 1 && count_of(filled, HoleOutcome::filled) == 1);
    CHECK(filled.shape.ShapeType() == TopAbs_SHELL && filled.solids.empty() && is_valid(filled.shape));
    const Filled lone = fill(approach());
    CHECK(lone.shape.ShapeType() == TopAbs_FACE && count_of(lone, HoleOutcome::border) == 1);
}

TEST(the_end_of_a_flared_peg_is_no_outer_border) {
    const TopoDS_Face stem = turned(segment({1, 0, 0}, {1, 0, 20}));
    const Filled filled = fill(sewn(compound({stem, turned(segment({1, 0, 20}, {3, 0, 21}))}), 1e-6));
    CHECK(count_of(filled, HoleOutcome::filled) == 2 && is_valid(filled.shape));
    CHECK(std::abs(volume_of(filled.shape) - (20 + 13.0 / 3) * PI) < 1e-6);
}

TEST(a_hole_among_loose_faces_gets_a_loose_face) {
    const Filled filled = fill(frame_of_tiles());
    CHECK(filled.holes.size() == 2 && count_of(filled, HoleOutcome::border) == 1 && is_valid(filled.shape));
    CHECK(filled.shape.NbChildren() == 9 && worst_round(filled.shape, 8, 4).angle <= G1_ANGLE);
}

TEST(holes_that_touch_at_a_vertex_are_filled_one_by_one) {
    const TopoDS_Shape solid = house(tiles());
    const Filled filled = fill(without(solid, {0, 4}));
    CHECK(count_of(filled, HoleOutcome::filled) == 2 && filled.solids.size() == 1 && is_valid(filled.shape));
    CHECK(std::abs(volume_of(filled.shape) / volume_of(solid) - 1) < 0.01);
}

TEST(a_shell_that_faces_inwards_becomes_a_solid_that_does_not) {
    const TopoDS_Shape box = BRepPrimAPI_MakeBox(1, 2, 3);
    for (const TopoDS_Shape &shell : {without(box, {0}).Reversed(), without(box.Reversed(), {0})}) {
        const Filled filled = fill(shell);
        CHECK(is_valid(filled.shape) && std::abs(volume_of(filled.shape) - 6) < 1e-9);
    }
}

TEST(a_hole_that_stays_open_leaves_the_shape_as_it_was) {
    const TopoDS_Shape holed = without(rounded_box(), {0, 1, 2});
    const std::string text = text_of(holed);
    const auto stays = [&](const Options &options, HoleOutcome outcome, const std::string &words) {
        const Filled filled = fill_in_place(holed, options);
        const HoleReport &hole = filled.holes.at(0);
        return hole.outcome == outcome && hole.reason.find(words) != std::string::npos && text_of(filled.shape) == text;
    };
    Options small, late, coarse;
    small.max_hole = 2.8;
    late.time_limit = 1e-9;
    coarse.max_degree = 3;
    coarse.max_new_knots = 0;
    CHECK(stays(small, HoleOutcome::too_large, "wider") && stays(late, HoleOutcome::failed, "time limit"));
    CHECK(stays(coarse, HoleOutcome::failed, "meets all its sides"));

    Options cancelled, wrong;
    cancelled.progress = [](double fraction) { return fraction < 1; };
    wrong.fill_angle = -1;
    for (const Options &options : {cancelled, wrong}) {
        bool has_thrown = false;
        try {
            fill_in_place(holed, options);
        } catch (const std::runtime_error &) {
            has_thrown = true;
        }
        CHECK(has_thrown && text_of(holed) == text);
    }
}

TEST(simplifying_takes_points_from_splines_and_leaves_sweeps_exact) {
    const TopoDS_Face heavy = face_of(spline(3, 20, [](double u, double v) { return gp_Pnt(9 * u, 9 * v, u * u * v); }));
    const TopoDS_Face swept = turned(bezier({{5, 0, 20}, {7, 0, 22}, {4, 0, 25}}));
    Options options;
    options.simplify = 0.01;
    const auto [shape, report] = smooth(compound({heavy, swept}), options);
    const std::vector<TopoDS_Face> faces = faces_in(shape);
    const Handle(Geom_BSplineSurface) light = BRepAdaptor_Surface(faces[0]).BSpline();
    CHECK(report.points_before == 24 * 24 && report.points_after == size_t(light->NbUPoles() * light->NbVPoles()));
    CHECK(report.points_after < report.points_before / 2 && distance(heavy, faces[0]) <= 0.01 && is_valid(shape));
    CHECK(BRepAdaptor_Surface(faces[1]).GetType() == GeomAbs_SurfaceOfRevolution);
}
