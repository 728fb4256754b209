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
    row("G2 chain of 10,000 cubics (checks a joint)", 20, curves.size() - 1, curves.size() - 1, smooth, check);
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

void model(const char *name, double limit, const std::string &path, size_t seams, bool listed) {
    const auto a = occt_bicubic(random_bicubic()), b = occt_bicubic(random_bicubic());
    a->Segment(0, 0.5, 0, 1);
    b->Segment(0.5, 1, 0, 1);
    const Work check = [&] {
        LocalAnalysis_SurfaceContinuity analysis(a, 1, 0.3, b, 0, 0.3, GeomAbs_G2);
        if (!analysis.IsG2()) throw std::logic_error("the check failed");
    };
    const auto patches = read_patches(path);
    const auto joints = listed ? whole_seams(patches) : std::vector<OsculantJoint>{};
    const auto smooth = [&] { return run_on(osculant_smooth_surfaces, patches, options_for(OSCULANT_G2, 5), joints); };
    row(name, limit, 1, seams, smooth, check);
}

}  // namespace

void smoothing() {
    std::printf("\n%-46s %9s %9s %10s %10s\n", "Smoothing", "ours, s", "check, us", "checks", "limit");
    chain();
    if (const char *data = std::getenv("OSCULANT_TEST_DATA")) {
        model("teapot, G2, max_degree 5", 350'000, std::string(data) + "/teapot.bpt", 52, false);
        model("shell, 168 seams listed, G2, max_degree 5", 1'400'000, std::string(data) + "/shell.bpt", 168, true);
    } else {
        std::printf("The teapot and the shell are skipped: OSCULANT_TEST_DATA is not set.\n");
    }
}
