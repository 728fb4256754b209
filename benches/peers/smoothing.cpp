// No peer smooths, so the yardstick is the time that OpenCASCADE takes only to check G2 at one point.
#include <LocalAnalysis_CurveContinuity.hxx>
#include <LocalAnalysis_SurfaceContinuity.hxx>
#include <cstdio>
#include <cstdlib>

#include "models.hpp"
#include "occt.hpp"

namespace {

// `limit` counts checks for each of the `shares` of the work.
void row(const char *name, double limit, size_t shares, size_t joints, const std::function<Result()> &smooth,
         const Work &check) {
    size_t reached = 0;
    const auto times = race({[&] { reached = summary_of(smooth()).reached; }, check});
    const double checks = times[0] / times[1] / static_cast<double>(shares);
    std::printf("%-46s %9.3f %9.3f %10.0f %10.0f%s%s\n", name, times[0], times[1] * 1e6, checks, limit,
                verdict(checks <= limit), shortfall(reached, joints).c_str());
}

void chain() {
    const Handle(Geom_BezierCurve) a = new Geom_BezierCurve(occt_poles(random_spline(3, 1, false).points));
    const auto b = Handle(Geom_BezierCurve)::DownCast(a->Copy());
    a->Segment(0, 0.5);
    b->Segment(0.5, 1);
    const Work check = [&] {
        if (!LocalAnalysis_CurveContinuity(a, 1, b, 0, GeomAbs_G2).IsG2()) throw std::logic_error("the check failed");
    };
    const auto curves = kinked_chain(10'000);
    const auto smooth = [&] { return run_on(osculant_smooth_curves, curves, options_for(OSCULANT_G2)); };
    row("G2 chain of 10,000 cubics (checks a joint)", 15, curves.size() - 1, curves.size() - 1, smooth, check);
}

// The seams that are a whole edge on both sides.
std::vector<OsculantJoint> whole_seams(const std::vector<Surface> &patches) {
    const Result found = run_on(osculant_analyze_surfaces, patches, options_for(OSCULANT_G2));
    std::vector<OsculantJoint> joints;
    for (size_t i = 0; i < summary_of(found).joint_count; ++i) {
        OsculantJointReport report{};
        report.size = sizeof report;
        call(osculant_result_joint, found.get(), i, &report);
        const auto is_whole = [](const double *range) { return std::abs(range[1] - range[0]) == 1; };
        if (is_whole(report.a_range) && is_whole(report.b_range)) joints.push_back(report.joint);
    }
    return joints;
}

void model(const char *name, double limit, const std::string &path, const OsculantOptions &options, size_t seams,
           bool listed = false) {
    const auto a = occt_bicubic(random_bicubic()), b = occt_bicubic(random_bicubic());
    a->Segment(0, 0.5, 0, 1);
    b->Segment(0.5, 1, 0, 1);
    const Work check = [&] {
        LocalAnalysis_SurfaceContinuity analysis(a, 1, 0.3, b, 0, 0.3, GeomAbs_G2);
        if (!analysis.IsG2()) throw std::logic_error("the check failed");
    };
    const auto patches = read_patches(path);
    const auto joints = listed ? whole_seams(patches) : std::vector<OsculantJoint>{};
    const auto smooth = [&] { return run_on(osculant_smooth_surfaces, patches, options, joints); };
    row(name, limit, 1, seams, smooth, check);
}

void loop() {
    const size_t count = 20'000;
    const auto open = kinked_chain(count), closed = kinked_chain(count, true);
    size_t reached[2] = {};
    const auto smooth = [](const std::vector<Curve> &curves) {
        return summary_of(run_on(osculant_smooth_curves, curves, options_for(OSCULANT_G2))).reached;
    };
    const auto times = race({[&] { reached[0] = smooth(closed); }, [&] { reached[1] = smooth(open); }});
    std::printf("%-46s %9.3f %9.3f %9.2fx %9.0fx%s%s\n", "G2 loop of 20,000 cubics", times[0], times[1], times[0] / times[1], 2.0,
                verdict(times[0] <= 2 * times[1]), shortfall(reached[0] + reached[1], 2 * count - 1).c_str());
}

// A call that a user waits for in a dialog.
void wait(const char *name, const std::function<Result()> &smooth) {
    OsculantSummary summary{};
    const double seconds = race({[&] { summary = summary_of(smooth()); }})[0];
    std::printf("%-46s %9.3f %9zu %10zu %10.0f%s\n", name, seconds, summary.reached, summary.joint_count, 1.0, verdict(seconds < 1));
}

void waits() {
    const auto profile = lines_and_arcs(300);
    OsculantOptions limited = options_for(OSCULANT_G2, 5, 8), faired = options_for(OSCULANT_G2);
    limited.max_deviation = 0.01;
    wait("600 lines and arcs, G2 within a limit", [&] { return run_on(osculant_smooth_curves, profile, limited); });
    const auto nets = dense_nets(60);
    faired.fairness = 1;
    wait("two 60 by 60 nets, G2, faired", [&] { return run_on(osculant_smooth_surfaces, nets, faired); });
}

}  // namespace

void smoothing() {
    std::printf("\n%-46s %9s %9s %10s %10s\n", "Smoothing", "ours, s", "check, us", "checks", "limit");
    chain();
    if (const char *data = std::getenv("OSCULANT_TEST_DATA")) {
        const auto path = [&](const char *name) { return std::string(data) + "/" + name + ".bpt"; };
        model("teapot, G2, max_degree 5", 45'000, path("teapot"), options_for(OSCULANT_G2, 5), 52);
        model("shell, 168 seams listed, G2, max_degree 5", 280'000, path("shell"), options_for(OSCULANT_G2, 5), 168, true);
        // The other four of its 28 seams end in a tip of unbounded curvature.
        model("teaspoon, G2, max_degree 7, max_new_knots 8", 1'000'000, path("teaspoon"), options_for(OSCULANT_G2, 7, 8), 24);
    } else {
        std::printf("The teapot, the shell and the teaspoon are skipped: OSCULANT_TEST_DATA is not set.\n");
    }
    std::printf("\n%-46s %9s %9s %10s %10s\n", "A loop against an open chain", "loop, s", "open, s", "ratio", "limit");
    loop();
    std::printf("\n%-46s %9s %9s %10s %10s\n", "Large calls", "ours, s", "reached", "joints", "limit, s");
    waits();
}
