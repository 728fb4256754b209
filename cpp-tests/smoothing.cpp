// Analysing, smoothing and undoing. Every joint is measured again by the host.
#include "check.hpp"
#include "models.hpp"

namespace {

Step outline_joint(const Document &document, size_t before, double size) {
    const auto nets = nets_of(document.curves());
    return step_between(along_curve(nets[before], 1), along_curve(nets[(before + 1) % nets.size()], 0), size);
}

Step worst_on_roof_seam(const Document &document, size_t before, double size) {
    const auto nets = nets_of(document.surfaces());
    Step worst{};
    for (double v : parameters(97)) {
        const Step step = step_between(across_patch(nets[before], 1, v), across_patch(nets[before + 1], 0, v), size);
        CHECK(std::isfinite(step.gap + step.angle + step.curvature));
        worst = {std::max(worst.gap, step.gap), std::max(worst.angle, step.angle),
                 std::max(worst.curvature, step.curvature)};
    }
    return worst;
}

// The piece that ends at a joint; a side of 1 is a curve's end, and a patch's u = 1.
size_t piece_before(const OsculantJoint &joint) { return joint.a_side == 1 ? joint.a : joint.b; }

}  // namespace

TEST(analysis_reports_what_the_host_measures) {
    const Document curves = outline(), patches = roof();
    const Report joints = curves.analyze_curves(), seams = patches.analyze_surfaces();
    CHECK(joints.joints.size() == 4 && seams.joints.size() == 2);
    for (const auto &report : joints.joints) {
        const Step step = outline_joint(curves, piece_before(report.joint), size_of(curves.curves()));
        CHECK(report.before.gap == 0 && report.before.g_order == 0);
        CHECK(std::abs(report.before.angle - step.angle) < 1e-12);
        CHECK(std::abs(report.before.curvature - step.curvature) < 1e-12);
    }
    for (const auto &report : seams.joints) {
        const Step step = worst_on_roof_seam(patches, piece_before(report.joint), size_of(patches.surfaces()));
        CHECK(report.before.g_order == 0 && std::abs(report.before.angle / step.angle - 1) < 0.01);
    }
}

TEST(an_outline_becomes_g2_to_rounding_error) {
    Document document = outline();
    const auto before = nets_of(document.curves());
    const double size = size_of(document.curves());
    const Report report = document.smooth_curves(default_options());
    CHECK(report.status == OSCULANT_OK && report.summary.reached == 4);

    double max_move = 0;
    for (size_t i = 0; i < before.size(); ++i) {
        const Step step = outline_joint(document, i, size);
        CHECK(step.gap == 0 && step.angle < 1e-12 && step.curvature < 1e-10);
        const Net after = net_of(document.curves()[i]);
        CHECK(after.rows == 4 && after.points[0] == before[i].points[0]);
        for (size_t k = 0; k < 4; ++k) max_move = std::max(max_move, norm(after.points[k] - before[i].points[k]));
    }
    CHECK(std::abs(report.summary.max_move - max_move) < 1e-12 && max_move < 0.05 * size);
}

TEST(a_roof_becomes_g2_beside_a_pinned_patch) {
    Document document = roof();
    const Net pinned = net_of(document.surfaces()[0]);
    const double size = size_of(document.surfaces());
    const OsculantPin pin{0, OSCULANT_ALL_POINTS};
    OsculantOptions options = default_options();
    options.max_degree = 5;
    options.pins = &pin;
    options.pin_count = 1;
    const Report report = document.smooth_surfaces(options);
    CHECK(report.status == OSCULANT_OK && report.summary.reached == 2);
    CHECK(net_of(document.surfaces()[0]) == pinned);
    for (size_t i = 0; i < 2; ++i) {
        const Step step = worst_on_roof_seam(document, i, size);
        CHECK(step.gap <= 1e-9 * size && step.angle <= options.angle_tolerance);
        CHECK(step.curvature <= options.curvature_tolerance);
    }
}

TEST(a_joint_that_cannot_be_reached_is_reported_with_the_result) {
    Document document = outline();
    const auto before = nets_of(document.curves());
    const OsculantPin pins[] = {{0, OSCULANT_ALL_POINTS}, {1, OSCULANT_ALL_POINTS}};
    OsculantOptions options = default_options();
    options.pins = pins;
    options.pin_count = 2;
    const Report report = document.smooth_curves(options, {{0, 1, 1, 0, OSCULANT_G1, 0, 0, 0}});
    CHECK(report.status == OSCULANT_UNREACHED && report.summary.unreached == 1);
    CHECK(report.joints[0].outcome == OSCULANT_OUTCOME_UNREACHED && report.joints[0].after.g_order == 0);
    CHECK(nets_of(document.curves()) == before);
}

TEST(a_call_that_has_no_time_says_so_and_moves_nothing) {
    Document document = outline();
    const auto before = nets_of(document.curves());
    OsculantOptions options = default_options();
    CHECK(options.time_limit == 0);
    options.method = OSCULANT_METHOD_BI_OBJECTIVE;
    options.target = OSCULANT_C1;
    options.time_limit = 1e-9;
    const Report report = document.smooth_curves(options);
    CHECK(report.status == OSCULANT_UNREACHED && report.summary.unreached == 4);
    for (const auto &joint : report.joints) CHECK(joint.reason == OSCULANT_REASON_TIME_LIMIT);
    CHECK(nets_of(document.curves()) == before);
}

TEST(undo_gives_back_every_bit) {
    Document document = outline();
    const auto before = nets_of(document.curves());
    document.smooth_curves(default_options());
    const auto smoothed = document.curves();
    CHECK(nets_of(smoothed) != before);

    CHECK(document.undo() && nets_of(document.curves()) == before);
    document.smooth_curves(default_options());
    CHECK(nets_of(document.curves()) == nets_of(smoothed));

    // A smoothed curve outlives its result and the curves that it came from.
    while (document.undo()) {}
    CHECK(document.curves().empty());
    CHECK(norm(evaluate(smoothed[2], {0.5}, 0)[0] - plain_jet(net_of(smoothed[2]), 0.5).s) < 1e-14);
}
