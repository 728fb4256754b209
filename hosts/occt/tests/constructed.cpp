// Small models, each with one thing that a real one may hold.
#include <BRepAdaptor_Curve.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepBuilderAPI_MakeSolid.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepLib.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRep_Tool.hxx>
#include <GeomConvert.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Solid.hxx>
#include <algorithm>
#include <gp_Cylinder.hxx>
#include <gp_Pln.hxx>

#include "check.hpp"
#include "holed.hpp"
#include "judge.hpp"
#include "models.hpp"
#include "solids.hpp"

using namespace osculant::occt;

namespace {

constexpr double REACH = 0.01;

Options aiming_at(uint32_t target) {
    Options options;
    options.target = target;
    options.join_distance = REACH;
    // Tighter and looser than the defaults, to close gaps of 1e-3 exactly and to match curvatures that are far apart.
    options.gap_tolerance = 2e-7;
    options.max_deviation = 1;
    return options;
}

// Smooths a shape whose seams are all to reach the target, and checks that they did and that the input is as it was.
Smoothed check_reaches(const TopoDS_Shape &shape, uint32_t target, size_t seam_count) {
    const Figures before = worst_of(judge(shape, REACH));
    CHECK(before.angle > 10 * G1_ANGLE);
    const Smoothed smoothed = smooth(shape, aiming_at(target));
    const Seams seams = judge(smoothed.shape, REACH);
    const Figures after = worst_of(seams);
    CHECK(seams.size() == seam_count && smoothed.report.seams.size() == seam_count);
    for (const SeamReport &seam : smoothed.report.seams) CHECK(seam.outcome == Outcome::reached);
    CHECK(after.gap <= 1e-7 * size_of(shape) && after.angle <= G1_ANGLE);
    CHECK(target == OSCULANT_G1 || after.curvature <= 0.01);
    CHECK(is_valid(smoothed.shape) && BRep_Tool::MaxTolerance(smoothed.shape, TopAbs_VERTEX) <= 1e-5 * size_of(shape));
    CHECK(worst_of(judge(shape, REACH)).angle == before.angle);
    return smoothed;
}

// The same, for a shape whose first face is to stay.
void check_follows(const TopoDS_Shape &shape, uint32_t target, FaceKind kind, size_t seam_count = 1) {
    const Smoothed smoothed = check_reaches(shape, target, seam_count);
    CHECK(smoothed.report.faces[0].kind == kind && !smoothed.report.faces[0].moved);
    CHECK(distance(faces_in(shape)[0], faces_in(smoothed.shape)[0]) == 0);
}

TopoDS_Wire polygon(const std::vector<gp_Pnt> &corners) {
    BRepBuilderAPI_MakePolygon made;
    for (const gp_Pnt &corner : corners) made.Add(corner);
    made.Close();
    return made.Wire();
}

TopoDS_Face plane(const std::vector<gp_Pnt> &corners) { return BRepBuilderAPI_MakeFace(polygon(corners), true); }

// A part of a tube of radius 5 round the z axis, from z = 0 to 10, as a rational spline that widens by `degrees`.
// It also leans a little, so that this is no draft.
Handle(Geom_BSplineSurface) flared(double sweep, double degrees) {
    const Handle(Geom_Surface) cylinder = new Geom_CylindricalSurface(gp::XOY(), 5);
    const auto tube = GeomConvert::SurfaceToBSplineSurface(
        sweep < 2 * PI ? new Geom_RectangularTrimmedSurface(cylinder, 0.0, sweep, 0.0, 10.0)
                         : new Geom_RectangularTrimmedSurface(cylinder, 0.0, 10.0, false));
    for (int i = 1; i <= tube->NbUPoles(); i++) {
        const gp_Pnt pole = tube->Pole(i, 2);
        const double scale = 1 + 2 * std::tan(degrees * DEGREE);
        tube->SetPole(i, 2, gp_Pnt(pole.X() * scale + 0.1, pole.Y() * scale, pole.Z()));
    }
    return tube;
}

TopoDS_Face cylinder_below(double sweep) {
    return BRepBuilderAPI_MakeFace(gp_Cylinder(gp::XOY(), 5), 0, sweep, -10, 0);
}

}  // namespace

TEST(unlike_patches_with_a_gap_reach_g2) {
    const auto cubic = spline(3, 2, [](double u, double v) { return gp_Pnt(-10 * u, 10 * v, -u * u * (2 - v)); });
    const auto quartic =
        spline(4, 1, [](double u, double v) { return gp_Pnt(10 * v, 10 - 10 * u, 1e-3 + 0.35 * v - v * v); });
    check_reaches(compound({face_of(cubic), face_of(quartic)}), OSCULANT_G2, 1);
}

TEST(a_patch_follows_a_cylinder_along_a_ruling) {
    const gp_Cylinder cylinder(gp_Ax3({0, 0, -8}, gp::DY(), gp::DZ()), 8);
    const TopoDS_Face face = BRepBuilderAPI_MakeFace(cylinder, -1, 0, 0, 10);
    for (const uint32_t target : {OSCULANT_G1, OSCULANT_G2}) {
        check_follows(compound({face, ramp(2, 1e-3)}), target, FaceKind::analytic);
    }
}

TEST(a_rational_patch_follows_a_cylinder_along_an_arc_or_all_round) {
    check_follows(sewn(compound({cylinder_below(2), face_of(flared(2, 2))}), 1e-6), OSCULANT_G2, FaceKind::analytic);
    CHECK(flared(2 * PI, 2)->IsUPeriodic());
    // Each face also closes on itself.
    const TopoDS_Shape tubes = compound({cylinder_below(2 * PI), face_of(flared(2 * PI, 2))});
    check_follows(sewn(tubes, 1e-6), OSCULANT_G1, FaceKind::analytic, 3);
}

TEST(a_face_across_the_start_of_a_periodic_surface_is_a_patch) {
    const auto tube = flared(2 * PI, 2);
    const TopoDS_Face part = BRepBuilderAPI_MakeFace(tube, 4 * PI / 3, 8 * PI / 3, 0, 10, 1e-7);
    const TopoDS_Face below = BRepBuilderAPI_MakeFace(gp_Cylinder(gp::XOY(), 5), 4 * PI / 3, 8 * PI / 3, -10, 0);
    check_follows(compound({below, part}), OSCULANT_G1, FaceKind::analytic);
}

TEST(a_patch_follows_a_trimmed_plane_that_is_longer_or_shorter_than_its_edge) {
    for (const double overhang : {0.0, 3.0, -2.0}) {
        const TopoDS_Face triangle = plane({{0, -overhang, 0}, {0, 10 + overhang, 0}, {-7, 4, 0}});
        check_follows(compound({triangle, ramp(3)}), OSCULANT_G1, FaceKind::analytic);
        check_follows(sewn(compound({triangle, ramp(3)}), 1e-6), OSCULANT_G2, FaceKind::analytic);
    }
}

TEST(a_trimmed_spline_moves_unless_it_is_flat) {
    const Outline triangle{{0, 0}, {0, 10}, {-8, 5}};
    const TopoDS_Face flat = roof([](double, double) { return 0; }, triangle, 0);
    check_follows(compound({flat, ramp(2)}), OSCULANT_G1, FaceKind::trimmed);
    const TopoDS_Face curved = roof([](double x, double) { return -0.02 * x * x; }, triangle, 0);
    const FaceReport face = check_reaches(compound({curved, ramp(2)}), OSCULANT_G1, 1).report.faces[0];
    CHECK(face.kind == FaceKind::trimmed && face.moved);
}

TEST(an_offset_surface_moves_as_a_spline) {
    const auto basis = roof([](double x, double) { return -1 - 0.02 * x * x; }, rectangle(-10, 0), 0);
    const TopoDS_Face offset = face_of(new Geom_OffsetSurface(BRep_Tool::Surface(basis), 1));
    const FaceReport face = check_reaches(sewn(compound({offset, ramp(2)}), 1e-6), OSCULANT_G1, 1).report.faces[0];
    CHECK(face.kind == FaceKind::analytic && face.moved);
}

TEST(a_rectangle_of_a_larger_surface_is_a_patch) {
    const auto wide =
        spline(3, 1, [](double u, double v) { return gp_Pnt(20 * u - 14, 20 * v - 5, u < 0.1 ? -1 : 0); });
    const TopoDS_Face part = BRepBuilderAPI_MakeFace(wide, 0.1, 0.7, 0.25, 0.75, 1e-7);
    CHECK(check_reaches(sewn(compound({part, ramp(2)}), 1e-6), OSCULANT_G1, 1).report.faces[0].moved);
}

TEST(a_t_junction_is_smoothed_sewn_or_not) {
    const auto half = [](double from, double to, double slope) {
        return face_of(spline(
            3, 0, [=](double u, double v) { return gp_Pnt(-10 * u, from + (to - from) * v, slope * u - u * u); }));
    };
    const TopoDS_Shape faces = compound({ramp(1), half(0, 4, 0), half(4, 10, 0)});
    check_reaches(faces, OSCULANT_G1, 3);
    check_reaches(sewn(faces, 1e-6), OSCULANT_G1, 3);
}

TEST(reversed_and_placed_faces_give_the_same_surfaces) {
    gp_Trsf turn, shift;
    turn.SetRotation({{1, 2, 3}, {1, 1, 0.5}}, 1.1);
    shift.SetTranslation({100, -40, 7});
    const TopoDS_Shape placed =
        BRepBuilderAPI_Transform(ramp(2), shift.Inverted(), true).Shape().Moved(shift).Reversed();
    const Smoothed smoothed = check_reaches(compound({approach(), placed}).Moved(turn), OSCULANT_G1, 1);
    const std::vector<TopoDS_Face> faces = faces_in(smoothed.shape);
    const std::vector<TopoDS_Face> plain = faces_in(smooth(kinked_pair(), aiming_at(OSCULANT_G1)).shape.Moved(turn));
    CHECK(faces[0].Orientation() == TopAbs_FORWARD && faces[1].Orientation() == TopAbs_REVERSED);
    CHECK(distance(faces[0], plain[0]) < 1e-3 && distance(faces[1], plain[1]) < 1e-3);
}

TEST(a_mirrored_or_scaled_location_is_kept) {
    for (const double scale : {-1.0, 2.5}) {
        gp_Trsf place;
        place.SetScale({1, 2, 3}, scale);
        const TopoDS_Shape part = sewn(kinked_pair(), 1e-6), placed = part.Moved(place, false);
        CHECK(smooth_in_place(placed).seams.at(0).outcome == Outcome::reached);
        CHECK(is_valid(part) && worst_of(judge(part, REACH)).angle <= G1_ANGLE);
        CHECK(distance(faces_in(part)[0], approach()) < 0.05);
    }
}

TEST(instances_that_touch_do_not_come_apart) {
    gp_Trsf mirror;
    mirror.SetMirror(gp_Ax2({0, 10, 0}, gp::DY()));
    const TopoDS_Shape half = sewn(kinked_pair(), 1e-6), whole = compound({half, half.Moved(mirror, false)});
    CHECK(smooth_in_place(whole).seams.size() == 2 && is_valid(half));
    const Seams seams = judge(whole, 0.1);
    CHECK(seams.size() == 4 && worst_of(seams).gap <= 2e-6 * size_of(whole));
}

TEST(each_instance_of_a_part_is_smoothed_where_it_stands) {
    gp_Trsf shift;
    shift.SetTranslation({0, 30, 0});
    const TopoDS_Shape part = sewn(kinked_pair(), 1e-6);
    check_reaches(compound({part, part.Moved(shift)}), OSCULANT_G1, 2);
}

TEST(a_solid_stays_closed_and_keeps_its_creases) {
    const auto roof = [](double side) {
        return face_of(spline(3, 0, [=](double u, double v) {
            return gp_Pnt(10 * side * u, 10 * v, 5 + 2 * v * (1 - v) * (1 - u * u) * (1 - 0.3 * u));
        }));
    };
    std::vector<TopoDS_Shape> faces{roof(-1), roof(1)};
    for (const TopoDS_Face &wall : faces_in(BRepPrimAPI_MakeBox(gp_Pnt(-10, 0, 0), 20, 10, 5).Shape()))
        faces.push_back(wall);
    faces.pop_back();
    TopoDS_Solid solid = BRepBuilderAPI_MakeSolid(TopoDS::Shell(sewn(compound(faces), 1e-6)));
    CHECK(BRepLib::OrientClosedSolid(solid) && is_valid(solid));
    CHECK(judge(solid, REACH).at({0, 1}).angle > DEGREE);

    const Smoothed smoothed = smooth(solid, aiming_at(OSCULANT_G1));
    const Seams seams = judge(smoothed.shape, REACH);
    CHECK(smoothed.shape.ShapeType() == TopAbs_SOLID && is_valid(smoothed.shape));
    CHECK(std::abs(volume_of(smoothed.shape) / volume_of(solid) - 1) < 0.01);
    CHECK(seams.at({0, 1}).angle <= G1_ANGLE && worst_of(seams).gap <= 1e-7 * size_of(solid));
    for (const SeamReport &seam : smoothed.report.seams) CHECK((seam.outcome == Outcome::crease) == (seam.b > 1));
}

TEST(a_knife_edge_is_a_crease_though_its_normals_are_parallel) {
    const TopoDS_Face under = plane({{0, 0, 0}, {0, 10, 0}, {7, 4, 0}});
    const Report report = smooth(compound({under, ramp(1)})).report;
    CHECK(report.seams.size() == 1 && report.seams.at(0).outcome == Outcome::crease && !report.faces[1].moved);
    CHECK(std::abs(report.seams.at(0).before.angle - (PI - std::atan(0.55 * std::tan(DEGREE)))) < 1e-9);
}

TEST(a_limit_on_deviation_holds_and_is_given_as_the_reason) {
    Options options;
    options.max_deviation = 1e-5;
    const Smoothed smoothed = smooth(kinked_pair(), options);
    CHECK(smoothed.report.seams.at(0).outcome == Outcome::unreached);
    CHECK(smoothed.report.seams.at(0).reason.find("deviation") != std::string::npos);
    for (size_t face : {0, 1}) CHECK(distance(faces_in(kinked_pair())[face], faces_in(smoothed.shape)[face]) <= 1e-5);
}

TEST(with_no_time_nothing_moves_and_that_is_given_as_the_reason) {
    Options options;
    options.time_limit = 1e-9;
    const Smoothed smoothed = smooth(kinked_pair(), options);
    CHECK(smoothed.report.seams.at(0).outcome == Outcome::unreached && is_valid(smoothed.shape));
    CHECK(smoothed.report.seams.at(0).reason.find("time limit") != std::string::npos);
    for (const FaceReport &face : smoothed.report.faces) CHECK(!face.moved);
}

TEST(a_face_that_cannot_be_converted_is_named_and_the_rest_is_smoothed) {
    const TopoDS_Face endless = BRepBuilderAPI_MakeFace(gp_Pln({0, 0, -9}, gp::DZ()));
    const Smoothed smoothed = smooth(compound({endless, kinked_pair()}));
    const Report &report = smoothed.report;
    CHECK(!report.faces[0].failure.empty() && !report.faces[0].moved && report.faces[1].failure.empty());
    CHECK(report.seams.size() == 1 && report.seams.at(0).a == 1 && report.seams.at(0).outcome == Outcome::reached);
}

TEST(an_edge_that_a_wire_or_a_third_face_rests_on_stays) {
    for (const bool is_face : {false, true}) {
        const TopoDS_Shape pair = sewn(kinked_pair(), 1e-6);
        TopoDS_Edge seam;
        for (TopExp_Explorer edges(pair, TopAbs_EDGE); edges.More(); edges.Next()) {
            const BRepAdaptor_Curve curve(TopoDS::Edge(edges.Current()));
            if (std::abs(curve.Value(0.5).X()) < 1e-9) seam = curve.Edge();
        }
        const TopoDS_Edge down = BRepBuilderAPI_MakeEdge(gp_Pnt(0, 0, 0), gp_Pnt(0, 5, -5));
        const TopoDS_Edge up = BRepBuilderAPI_MakeEdge(gp_Pnt(0, 5, -5), gp_Pnt(0, 10, 0));
        const TopoDS_Wire wire = BRepBuilderAPI_MakeWire(seam, down, up);
        const TopoDS_Shape third = is_face ? BRepBuilderAPI_MakeFace(wire, true).Shape() : TopoDS_Shape(wire);
        double first, last;
        const Handle(Geom_Curve) curve = BRep_Tool::Curve(seam, first, last);
        const TopoDS_Shape shape = compound({pair, third});
        smooth_in_place(shape, aiming_at(OSCULANT_G1));
        CHECK(BRep_Tool::Curve(seam, first, last) == curve && is_valid(shape));
        CHECK(judge(shape, REACH).at({0, 1}).angle <= G1_ANGLE && BRep_Tool::Tolerance(seam) <= 1e-6);
    }
}

TEST(a_shape_without_seams_comes_back_as_it_is) {
    CHECK(smooth(TopoDS_Shape()).shape.IsNull());
    const Report report = smooth(compound({ramp(1), polygon({{0, 0, 9}, {1, 0, 9}, {0, 1, 9}})})).report;
    CHECK(report.seams.empty() && report.faces.size() == 1 && !report.faces[0].moved && report.loose_edges == 3);
}
