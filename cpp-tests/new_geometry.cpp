// Fills, rounded corners, fits and simpler splines through osculant.hpp, judged by the host's own geometry.
#include <osculant.hpp>

#include "refusal.hpp"
#include "take.hpp"

using namespace osculant;
using host::take;

namespace {

const double PI = std::acos(-1), DEGREE = PI / 180;

// The saddle z = (x^2 - y^2) / 8, over a rectangle.
Surface saddle(double x0, double x1, double y0, double y1) {
    const double x[] = {x0, (x0 + x1) / 2, x1}, xx[] = {x0 * x0, x0 * x1, x1 * x1};
    const double y[] = {y0, (y0 + y1) / 2, y1}, yy[] = {y0 * y0, y0 * y1, y1 * y1};
    std::vector<double> points;
    for (int i = 0; i < 9; i++) points.insert(points.end(), {x[i / 3], y[i % 3], (xx[i / 3] - yy[i % 3]) / 8});
    return {{Family::bezier, 2}, {Family::bezier, 2}, points};
}

// Round the square from -1 to 1, out of order: two borders, a trim, and a curve in space that runs clockwise.
std::vector<FillSide> square_hole() {
    const Curve north = Curve::bezier(3, {-1, 1, 0, 0, 1, -0.25, 1, 1, 0});
    return {{saddle(-2, -1, -1, 1), Side::u_max},
            {saddle(1, 2, -1, 1), Side::u_min},
            {saddle(-1, 1, -2, 0), {}, Curve::bezier(2, {0, 0.5, 1, 0.5}), {}, Target::none, Alignment::reversed},
            {saddle(-1, 1, 0, 2), {}, {}, north}};
}

Curve line(double x0, double y0, double x1, double y1) { return Curve::bezier(2, {x0, y0, x1, y1}); }

// At the start or the end of a clamped curve, where three control points decide it.
Passage end_of(const Curve &curve, bool is_end) {
    auto [basis, points] = take(curve);
    std::vector<double> &knots = basis.values;
    if (is_end) std::reverse(points.begin(), points.end()), std::reverse(knots.begin(), knots.end());
    const size_t degree = basis.degree;
    const Vec leg = points[1] - points[0], tangent = unit(leg), next = degree > 1 ? points[2] - points[1] : leg;
    const double share = (knots[degree + 1] - knots[0]) / (knots[degree + 2] - knots[0]) * (1 - 1 / double(degree));
    return {points[0], tangent * (is_end ? -1 : 1), (next - tangent * dot(next, tangent)) * (share / dot(leg, leg))};
}

// By ever finer steps round the nearest of many.
double distance(const host::Curve &curve, Vec point) {
    double low = curve.knots.values.front(), high = curve.knots.values.back(), best = low;
    for (int round = 0; round < 3; round++) {
        const double step = (high - low) / 200;
        for (int i = 0; i <= 200; i++) {
            if (norm(curve.at(low + i * step) - point) < norm(curve.at(best) - point)) best = low + i * step;
        }
        low = std::max(low, best - step), high = std::min(high, best + step);
    }
    return norm(curve.at(best) - point);
}

// Points of the unit circle, up to an angle.
std::vector<double> arc_points(int count, double angle) {
    std::vector<double> points;
    for (int i = 0; i < count; i++) {
        points.insert(points.end(), {std::cos(angle * i / (count - 1)), std::sin(angle * i / (count - 1))});
    }
    return points;
}

std::vector<double> many_knots() {
    std::vector<double> knots;
    for (int i = 1; i < 20; i++) knots.push_back(i / 20.0);
    return knots;
}

}  // namespace

TEST(a_fill_meets_borders_trims_and_curves) {
    const Fill made = fill(square_hole());
    CHECK(made.reached() && made.trims.size() == 4 && made.summary.points_after == made.surface.points().size());
    const host::Surface surface = take(made.surface);
    for (size_t side = 0; side < 4; side++) {
        for (int i = 0; i <= 40; i++) {
            const double along = i / 20.0 - 1, across = side % 2 ? 1 : -1;
            const double x = side < 2 ? across : along, y = side < 2 ? along : across;
            const Vec uv = take(made.trims[side]).at(i / 40.0);
            CHECK(norm(surface.at(uv) - Vec{x, y, (x * x - y * y) / 8}) <= 1e-4 * std::sqrt(8));
            CHECK(norm(surface.normal(uv) - unit({-x / 4, y / 4, 1})) <= 0.1 * DEGREE);
        }
        CHECK((made.joints[side].joint.alignment == Alignment::reversed) == (side == 0 || side == 3));
        CHECK(made.joints[side].joint.target == Target::g2);
    }
}

TEST(a_fill_takes_a_target_for_each_side_and_bare_curves) {
    std::vector<FillSide> sides = square_hole();
    sides[1].target = Target::g0;
    sides[3].surface.reset();
    Options options = Options::for_fills();
    CHECK(options.target == Target::g2 && std::abs(options.crease_angle - 30 * DEGREE) < 1e-12);
    CHECK(std::abs(options.angle_tolerance - 0.1 * DEGREE) < 1e-12 && options.curvature_tolerance == 0.05);
    options.target = Target::g1;
    const Fill made = fill(sides, options);
    CHECK(made.reached() && made.joints[0].joint.target == Target::g1);
    CHECK(made.joints[1].joint.target == Target::g0 && made.joints[3].joint.target == Target::g0);
}

TEST(a_fill_names_what_is_wrong) {
    std::vector<FillSide> sides = square_hole();
    Options options = Options::for_fills();
    options.progress = [](double) { return false; };
    CHECK(throws(Status::cancelled, "", [&] { (void)fill(sides, options); }));
    options.joints.emplace();
    CHECK(refused("joints cannot be listed", [&] { (void)fill(sides, options); }));
    sides.pop_back();
    CHECK(refused("does not close", [&] { (void)fill(sides); }));
    sides.emplace_back();
    CHECK(refused("sides[3].surface is missing", [&] { (void)fill(sides); }));
    CHECK(refused("at least one side", [] { (void)fill({}); }));
}

TEST(rounded_corners_are_g2_and_within_the_tolerance) {
    const std::vector<Curve> triangle{line(0, 0, 8, 0), line(0, 6, 8, 0), line(0, 6, 0, 0)};
    const std::vector<Curve> round = round_corners(triangle, 0.1);
    CHECK(round.size() == 6 && round_corners(triangle, 0.1, Target::g1, Closure::open).size() == 5);
    for (size_t i = 0; i < 6; i++) {
        const Step step = step_between(end_of(round[i], true), end_of(round[(i + 1) % 6], false), 10);
        CHECK(step.gap < 1e-9 && step.angle < 1e-9 && step.curvature < 1e-6);
    }
    const Vec corners[] = {{8, 0, 0}, {0, 6, 0}, {0, 0, 0}};
    for (size_t i = 0; i < 3; i++) {
        const double cut = distance(take(round[2 * i + 1]), corners[i]);
        CHECK(0.09 < cut && cut <= 0.1 + 1e-9);
    }
    const Curve zigzag({Family::bspline, 1, {0, 0, 1, 2, 3, 3}}, 2, {0, 0, 1, 1, 2, 0, 3, 1});
    CHECK(round_corners({zigzag}, 0.01).size() == 5);
}

TEST(rounding_names_what_is_wrong) {
    const Curve leg = line(0, 0, 1, 0);
    CHECK(refused("tolerance", [&] { (void)round_corners({leg, line(1, 0, 1, 1)}, 0); }));
    CHECK(refused("curves[1]", [&] { (void)round_corners({leg, line(2, 0, 2, 1)}, 0.1); }));
    CHECK(refused("back", [&] { (void)round_corners({leg, line(1, 0, 0.5, 0)}, 0.1); }));
    CHECK(refused("clos", [&] { (void)round_corners({leg, line(1, 0, 1, 1)}, 0.1, Target::g2, Closure::closed); }));
}

TEST(a_fit_follows_its_points_with_few_of_its_own) {
    const std::vector<double> points = arc_points(300, 2);
    const auto [curve, reached] = fit(2, points, 1e-3);
    double furthest = 0;
    for (size_t i = 0; i < points.size(); i += 2) {
        furthest = std::max(furthest, distance(take(curve), {points[i], points[i + 1], 0}));
    }
    CHECK(curve.points().size() <= 10 && reached <= 1e-3 && std::abs(furthest - reached) < 1e-5);
}

TEST(a_fit_takes_its_options) {
    FitOptions options;
    options.degree = 4;
    options.start_tangent = {0.1, 1};
    options.end_tangent = {-1, 0.1};
    const host::Curve steered = take(fit(2, arc_points(20, PI / 2), 0.01, options).curve);
    const std::vector<Vec> &points = steered.points;
    CHECK(steered.knots.degree == 4 && norm(unit(points[1] - points[0]) - unit({0.1, 1, 0})) < 1e-9);
    CHECK(norm(unit(points.back() - points[points.size() - 2]) - unit({-1, 0.1, 0})) < 1e-9);

    // The hexagon turns by 60 degrees at each point.
    options = {3, true, {}, {}, PI, {2}};
    const host::Curve loop = take(fit(2, arc_points(6, 5 * PI / 3), 0.01, options).curve);
    CHECK(norm(loop.at(0) - Vec{-0.5, std::sqrt(0.75), 0}) < 1e-9 && norm(loop.at(1) - loop.at(0)) < 1e-9);
}

TEST(a_fit_names_what_is_wrong) {
    CHECK(refused("tolerance", [] { (void)fit(2, arc_points(9, 1), std::nan("")); }));
    CHECK(refused("points has 3 values", [] { (void)fit(2, {0, 0, 1}, 0.1); }));
    CHECK(refused("start_tangent has 3 values", [] { (void)fit(2, arc_points(9, 1), 0.1, {3, false, {0, 1, 0}}); }));
    CHECK(refused("corners[0]", [] { (void)fit(2, arc_points(9, 1), 0.1, {3, false, {}, {}, 0, {9}}); }));
}

TEST(simplifying_takes_out_needless_knots) {
    const Curve plain = Curve::bezier(2, {0, 0, 1, 2, 3, 2, 4, 0});
    const Curve heavy = plain.raise_degree(5).insert_knots(many_knots());
    const auto [curve, reached] = simplify(heavy, 1e-6, 3, Parameters::kept);
    CHECK(curve.points().size() == 4 && reached <= 1e-6 && norm(take(curve).at(0.3) - take(plain).at(0.3)) <= 1e-6);

    const Surface left = saddle(-1, 0, 0, 1), right = saddle(0, 1, 0, 1);
    const auto made = simplify({left, right.insert_knots(Direction::u, many_knots())}, 1e-6, 5, Parameters::kept);
    CHECK(made.surfaces.size() == 2 && made.surfaces[1].points().size() <= 16 && made.reached <= 1e-6);
    CHECK(norm(take(made.surfaces[1]).at({0.3, 0.6, 0}) - take(right).at({0.3, 0.6, 0})) <= 1e-6);
    // With its ends let go, a wide tolerance leaves only the chord.
    CHECK(simplify(heavy, 100, 1, Parameters::kept, Keep::g0).curve.points().size() == 2);
    CHECK(refused("tolerance", [&] { (void)simplify(heavy, 0); }));
    CHECK(refused("tolerance", [&] { (void)simplify({left}, -1); }));
}

TEST(smoothing_may_simplify_what_it_made) {
    const std::vector<Curve> curves{Curve::bezier(2, {0, 0, 1, 1, 2, 1, 3, 1}).insert_knots(many_knots()),
                                    Curve::bezier(2, {3, 1, 4, 1.05, 5, 0.8, 6, 0})};
    Options options;
    options.simplify = 0.01;
    const auto result = smooth(curves, options);
    CHECK(result.reached() && 2 * result.pieces[0].points().size() < smooth(curves).pieces[0].points().size());
    options.simplify = -1;
    CHECK(refused("simplify", [&] { (void)smooth(curves, options); }));
}
