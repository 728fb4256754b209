// osculant.hpp: each call hands the right things to the C ABI, and gives back what the host's own geometry expects.
#include <osculant.hpp>

#include "check.hpp"
#include "plain.hpp"
#include "refusal.hpp"

using namespace osculant;

namespace {

const double PI = std::acos(-1);

Vec vec(const Point &p) { return {p[0], p[1], p[2]}; }
bool near(double a, double b) { return std::abs(a - b) <= 1e-9; }
bool near(const Point &a, Vec b) { return near(norm(vec(a) - b), 0); }

Curve first() { return Curve::bezier(2, {0, 0, 1, 1, 2, 1, 3, 1}); }
Curve second() { return Curve::bezier(2, {3, 1, 4, 1.05, 5, 0.8, 6, 0}); }
// A quarter of the circle of radius 2.
Curve arc() { return Curve::bezier(2, {2, 0, 2, 2, 0, 2}, {1, std::sqrt(0.5), 1}); }

// A cubic by quadratic patch over x from `left` to `left + 3`, whose second row is lifted.
Surface patch(double left, double lift, const Basis &u = {}) {
    std::vector<double> points;
    for (int i = 0; i < 4; i++) {
        for (int j = 0; j < 3; j++) points.insert(points.end(), {left + i, 1.0 * j, i == 1 ? lift : 0});
    }
    return {u, {Family::bezier, 2}, points};
}

template <class Shape> Jet jet(const Shape &shape, size_t columns, double u, double v = 0) {
    Net net{shape.points().size() / columns, columns, {}};
    for (const Point point : shape.points()) net.points.push_back(vec(point));
    return plain_jet(net, u, v);
}

Vec bend(const Jet &at) { return cross(at.su, at.suu) * std::pow(norm(at.su), -3); }

}  // namespace

static_assert(int(Status::internal_error) == OSCULANT_INTERNAL_ERROR && int(Target::c3) == OSCULANT_C3);
static_assert(int(Family::adjustable) == OSCULANT_FAMILY_ADJUSTABLE && int(Kind::mirror) == OSCULANT_KIND_MIRROR);
static_assert(int(Method::shape_parameters) == OSCULANT_METHOD_SHAPE_PARAMETERS);
static_assert(int(Reason::method) == OSCULANT_REASON_METHOD && int(Outcome::unreached) == OSCULANT_OUTCOME_UNREACHED);
static_assert(int(Hold::seams | Hold::directions) == OSCULANT_HOLD_SEAMS + OSCULANT_HOLD_DIRECTIONS);

TEST(the_wrappers_defaults_are_the_librarys) {
    check_version();
    OsculantOptions c;
    CHECK(osculant_options_init(&c, sizeof c, nullptr) == OSCULANT_OK);
    const Options o;
    CHECK(o.target == Target(c.target) && o.method == Method(c.method) && o.hold == Hold(c.hold));
    CHECK(o.keep_far_ends == Target(c.keep_far_ends) && o.smooth_kinks == bool(c.smooth_kinks));
    CHECK(o.max_degree == c.max_degree && o.max_new_knots == c.max_new_knots && o.fairness == c.fairness);
    CHECK(o.crease_angle == c.crease_angle && o.join_distance == c.join_distance && o.max_deviation == c.max_deviation);
    CHECK(o.gap_tolerance == c.gap_tolerance && o.angle_tolerance == c.angle_tolerance);
    CHECK(o.curvature_tolerance == c.curvature_tolerance);
}

TEST(ranges_outlive_their_owners) {
    const Points points = arc().points(), speeds = first().eval({0, 1}, 1)[1];
    const Array<double> weights = arc().weights();
    const std::vector<Curve> reusing_the_memory{second(), second(), second()};
    CHECK(std::vector<Point>(points.begin(), points.end()) == std::vector<Point>{{2, 0, 0}, {2, 2, 0}, {0, 2, 0}});
    CHECK(points.flat().size() == 6 && weights[1] == std::sqrt(0.5) && first().weights().size() == 0);
    CHECK(speeds.size() == 2 && near(speeds[0], {3, 3, 0}) && near(speeds[1], {3, 0, 0}));
    const double c_array[] = {0, 0, 4, 2};
    CHECK(near(Curve::bezier(2, c_array).point(0.5), {2, 1, 0}) && Curve::bezier(2, {c_array, 4}).dim() == 2);
    CHECK(near(Curve(arc().basis(), 2, points.flat(), weights).length(), PI));
    CHECK(first().eval({}, 2).size() == 3);
}

TEST(the_wrapper_queries_a_curve) {
    const Curve curve = arc();
    CHECK(near(curve.curvatures({0.3})[0].curvature, 0.5) && near(curve.lengths({0.5})[0], PI / 2));
    CHECK(near(curve.parameters_at_lengths({PI / 2})[0], 0.5) && near(curve.bounding_box().high[1], 2));
    CHECK(near(curve.closest_points({0, 9, 3, 4})[1].distance, 3));
    const Polyline line = curve.polyline(1e-3);
    CHECK(line.points.size() > 10 && line.points.size() == line.parameters.size());
    for (const Point point : line.points) CHECK(near(norm(vec(point)), 2));
    const BasisValues hats = Basis{Family::bspline, 1, {0, 0, 1, 2, 2}}.eval({1.25}, 1);
    CHECK(hats.first[0] == 1 && hats.values == std::vector<double>{0.75, 0.25, -1, 1});
    CHECK(Basis{Family::q_bezier, 3}.param_range(1).high == 3);
}

TEST(the_wrapper_derives_curves) {
    const Curve curve = first(), refined = curve.insert_knots({0.5}), raised = curve.raise_degree(5);
    const Vec at = jet(curve, 1, 0.25).s;
    CHECK(refined.basis().count() == 5 && near(refined.point(0.25), at));
    CHECK(raised.basis().degree == 5 && near(raised.point(0.25), at) && near(curve.reverse().point(0.75), at));
    CHECK(near(curve.cut(0.25, 0.5).points()[0], at) && near(curve.split({0.1, 0.25})[2].points()[0], at));
    const Curve loose({Family::bspline, 2, {0, 1, 2, 3, 4, 5}}, 2, {0, 0, 2, 2, 4, 0});
    CHECK(near(loose.clamp().points()[0], {1, 1, 0}) && loose.basis().domain() == std::array<double, 2>{2, 3});
    const Curve shaped({Family::bezier_like, 3, {0.5}}, 2, curve.points().flat());
    CHECK(!near(shaped.point(0.25), at) && near(shaped.reshape({0}).point(0.25), at));
    const auto [cubics, reached] = export_curve(shaped, 3, 1e-4, Form::bezier_pieces);
    CHECK(0 < reached && reached <= 1e-4 && cubics.points().size() % 3 == 1 && cubics.basis().degree == 3);
    const auto round = tangent_polygon({2, {0, 0, 2, 0, 0, 2}, {1, 1, 1, 1, 1, 1, 1, 1, 1}, true, {0.25, 0.5, 0.5}});
    CHECK(round.size() == 3 && near(round[0].point(1), {0.5, 0, 0}));
}

TEST(the_wrapper_queries_and_derives_surfaces) {
    const Surface surface = patch(0, 1), flat = patch(0, 0);
    const Jet at = jet(surface, 3, 0.25, 0.75);
    const auto blocks = surface.eval({0, 0, 0.25, 0.75}, 2);
    CHECK(blocks.size() == 6 && near(blocks[2][1], at.sv) && near(blocks[3][1], at.suu));
    const Grid grid = surface.grid({0, 0.25}, {0, 0.5, 0.75});
    CHECK(near(grid.positions[5], at.s) && near(grid.normals[5], unit(cross(at.su, at.sv))));
    CHECK(near(2 * std::abs(surface.curvatures({0.25, 0.75})[0].mean), norm(bend(at))));
    CHECK(near(flat.closest_points({1, 1, 5})[0].distance, 5) && near(surface.bounding_box().high[2], 4.0 / 9));
    CHECK(surface.insert_knots(Direction::v, {0.5}).basis(Direction::v).count() == 4);
    CHECK(surface.raise_degree(Direction::u, 4).points().size() == 15 && surface.weights().size() == 0);
    CHECK(near(surface.reverse(Direction::v).clamp(Direction::u).point(0.25, 0.25), at.s));
    CHECK(near(surface.cut(Direction::u, 0.25, 1).split(Direction::v, {0.75})[1].points()[0], at.s));
    const Surface shaped = patch(0, 1, {Family::bezier_like, 3, {0.5}});
    CHECK(near(shaped.reshape(Direction::u, {0}).point(0.25, 0.75), at.s));
    const auto [exact, reached] = export_surfaces({shaped, flat}, 25, 0);
    CHECK(reached == 0 && exact.size() == 2 && exact[0].basis(Direction::u).degree == 5);

    const Mesh mesh({flat, patch(3, 0)}, 0.1);
    const auto corner = [&](size_t index) { return vec(mesh.positions()[mesh.triangles()[index]]); };
    double areas[2] = {};
    for (size_t i = 0; i < mesh.triangles().size(); i += 3) {
        areas[mesh.surfaces()[i / 3]] += cross(corner(i + 1) - corner(i), corner(i + 2) - corner(i)).z / 2;
    }
    CHECK(near(areas[0], 6) && near(areas[1], 6) && near(mesh.normals()[0], {0, 0, 1}));
    CHECK(mesh.parameters().size() == mesh.positions().size());
}

TEST(the_wrapper_takes_short_lists_of_knots) {
    const Basis line{Family::bspline, 1, {0, 2}}, arch{Family::bspline, 2, {0, 0, 4, 4}};
    CHECK(near(Curve(arch, 3, {0, 0, 0, 1, 0, 2, 2, 0, 0}).point(2), {1, 0, 1}));
    const Surface vault(line, arch, {0, 0, 0, 1, 0, 2, 2, 0, 0, 0, 6, 0, 1, 6, 2, 2, 6, 0});
    CHECK(near(vault.point(1, 2), {1, 3, 1}));
}

TEST(the_wrapper_smooths_curves) {
    const std::vector<Curve> curves{first(), second()};
    CHECK(!analyze(curves).reached());
    const auto [pieces, joints, summary] = smooth(curves);
    const Jet a = jet(pieces[0], 1, 1), b = jet(pieces[1], 1, 0);
    CHECK(near(norm(unit(a.su) - unit(b.su)), 0) && near(norm(bend(a) - bend(b)), 0) && summary.reached == 1);
    CHECK(joints[0].outcome == Outcome::reached && near(joints[0].worst_point, {3, 1, 0}));

    Options options;
    options.joints.emplace();
    CHECK(smooth(curves, options).joints.empty());
    options.joints = {{0, Side::end, 1, Side::start, Target::g1, Alignment::unknown, {{2, 0}}}};
    options.pins = {{0, all_points}};
    const auto fast = smooth(curves, options);
    CHECK(near(fast.pieces[1].points()[1], {5, 1, 0}) && fast.joints[0].joint.beta->at(0) == 2);
    options.pins.push_back({1, all_points});
    const auto held = smooth(curves, options);
    CHECK(!held.reached() && held.joints[0].reason == Reason::pinned && !held.joints[0].advice.empty());

    const Curve shaped({Family::bezier_like, 3, {0}}, 2, pieces[1].points().flat());
    const auto reshaped = reshape({pieces[0], shaped}, {{1, {0.5}}});
    CHECK(reshaped.pieces[1].basis().params[0] == 0.5 && reshaped.joints[0].after.g_order >= 2);
}

TEST(the_wrapper_passes_neighbours_and_mirrors) {
    Options options;
    options.target = Target::g1;
    options.neighbours = {{0, Side::start, {3, 1}, {1, 0}}};
    options.mirrors = {{{0, 0, 0}, {0, 1, 0}, 0, Side::end}};
    const auto result = smooth({second()}, options);
    CHECK(near(result.pieces[0].points()[1][1], 1) && near(result.pieces[0].points()[2][0], 6));
    CHECK(result.joints[0].kind == Kind::neighbour && result.joints[1].kind == Kind::mirror);
}

TEST(the_wrapper_smooths_surfaces) {
    const std::array patches{patch(0, 0), patch(3, 0.05, {Family::bezier, 3})};
    const Joint seam = analyze(patches).joints.at(0).joint;
    CHECK(seam.a_side == Side::u_max && seam.alignment == Alignment::forward);
    CHECK(near(seam_figures(patches, seam, 3)[1].angle, std::atan(0.05)));
    const auto result = smooth(patches);
    const Jet a = jet(result.pieces[0], 3, 1, 0.4), b = jet(result.pieces[1], 3, 0, 0.4);
    CHECK(result.reached() && norm(unit(cross(a.su, a.sv)) - unit(cross(b.su, b.sv))) < Options().angle_tolerance);
    const auto reshaped = reshape({patch(0, 0), patch(3, 0, {Family::bezier_like, 3, {0}})}, {{1, {0.5}}});
    CHECK(reshaped.reached() && reshaped.pieces[1].basis(Direction::u).params[0] == 0.5);
}

TEST(the_wrapper_blends) {
    const Curve line = Curve::bezier(2, {6, 2, 8, 2});
    const Curve bridge = blend(first(), {Side::end}, line, {Side::start, Target::g1});
    CHECK(bridge.basis().degree == 4 && near(norm(bend(jet(bridge, 1, 0)) - bend(jet(first(), 1, 1))), 0));
    const Curve fuller = blend(first(), {Side::end, Target::g2, 1.5}, line, {Side::start, Target::g1});
    CHECK(near(norm(jet(fuller, 1, 0).su), 1.5 * norm(jet(bridge, 1, 0).su)) && near(fuller.point(1), {6, 2, 0}));
    const Surface strip = blend(patch(0, 1), {Side::u_max}, patch(6, 0), {Side::u_min}, Alignment::forward);
    CHECK(near(strip.point(0, 1), {3, 2, 0}) && near(strip.point(1, 1), {6, 2, 0}));
}

TEST(the_wrapper_throws_the_message) {
    CHECK(refused("params[1] = 4", [] { Curve({Family::q_bezier, 3, {0, 4, 0}}, 2, first().points().flat()); }));
    CHECK(refused("points has 3 values", [] { Curve::bezier(2, {0, 0, 1}); }));
    CHECK(refused("rows of 0", [] { Curve::bezier(0, {0, 0}); }));
    CHECK(refused("weights has 1 values, and needs 2", [] { Curve::bezier(2, {0, 0, 1, 1}, {1}); }));
    CHECK(refused("points has 3 values, and needs 48", [] { Surface({}, {}, {0, 0, 0}); }));
    CHECK(refused("corners has 0 values", [] { tangent_polygon({2, {0, 0, 1, 0, 1, 1}}); }));
    CHECK(throws(Status::limit_exceeded, "order", [] { first().eval({0}, 4000000000u); }));
    CHECK(refused("t[1]", [] { (void)first().split({0.5, 2}); }));
}

TEST(progress_cancels_and_may_throw) {
    Options options;
    options.progress = [](double) { return true; };
    CHECK(smooth({first(), second()}, options).reached());
    options.progress = [](double) { return false; };
    CHECK(throws(Status::cancelled, "", [&] { (void)smooth({first(), second()}, options); }));
    options.progress = [](double) -> bool { throw Error(Status::ok, "the host's own"); };
    CHECK(throws(Status::ok, "the host's own", [&] { (void)smooth({first(), second()}, options); }));
}

TEST(the_wrapper_passes_the_time_limit) {
    Options options;
    options.method = Method::bi_objective;
    options.target = Target::c1;
    options.time_limit = 1e9;
    CHECK(smooth({first(), second()}, options).reached());
    options.time_limit = 1e-9;
    const auto late = smooth({first(), second()}, options);
    CHECK(!late.reached() && late.joints[0].reason == Reason::time_limit && late.summary.max_move == 0);
    options.time_limit = -1;
    CHECK(refused("time_limit = -1", [&] { (void)smooth({first(), second()}, options); }));
}
