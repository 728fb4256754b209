// OpenCASCADE's sample models, from Debian's occt-misc.
#include <BRepAdaptor_Surface.hxx>
#include <BRep_Tool.hxx>
#include <algorithm>
#include <cstdlib>

#include "check.hpp"
#include "judge.hpp"
#include "models.hpp"

using namespace osculant::occt;

namespace {

// Whether the report finds a seam between two faces at its worst at an end, where the judge does not look.
bool is_worst_at_an_end(const Report &report, std::pair<size_t, size_t> faces) {
    return std::any_of(report.seams.begin(), report.seams.end(), [&](const SeamReport &seam) {
        const double rest = std::min(seam.worst.Distance(seam.line.front()), seam.worst.Distance(seam.line.back()));
        return std::pair(seam.a, seam.b) == faces && rest <= 0.04 * seam.middle.Distance(seam.line.front());
    });
}

// The judge looks at fewer points and leaves out the ends, so it may find a little less, but no more than `slack`.
void check_agreement(const Report &report, const TopoDS_Shape &shape, double size, double slack) {
    const Seams all = reported(report, &SeamReport::after);
    const Seams judged = judge(shape, 1e-4 * size, 0.002, Between::surfaces);
    CHECK(all.size() == judged.size());
    for (const auto &[faces, found] : judged) {
        const Figures &said = all.at(faces);
        // The report's gap also counts how far apart loose edges end, so it may be much more.
        CHECK(found.gap <= 1.02 * said.gap + 1e-6 * size);
        CHECK(found.angle <= 1.02 * said.angle + slack);
        CHECK(said.angle <= 1.02 * found.angle + G1_ANGLE / 3 || is_worst_at_an_end(report, faces));
    }
}

void check_fixed_faces_stay(const TopoDS_Shape &before, const Smoothed &after) {
    const std::vector<TopoDS_Face> old_faces = faces_in(before), new_faces = faces_in(after.shape);
    CHECK(old_faces.size() == new_faces.size());
    for (size_t face = 0; face < old_faces.size(); face++) {
        const FaceReport &said = after.report.faces[face];
        CHECK(BRepAdaptor_Surface(old_faces[face]).GetType() > GeomAbs_Torus || !said.moved);
        CHECK(distance(old_faces[face], new_faces[face]) <= (said.moved ? 1.01 * after.report.max_deviation : 0));
    }
}

}  // namespace

TEST(shell1_is_g1_and_no_looser_after_a_trip_through_step) {
    Sandbox sandbox;
    CHECK(sandbox.run("--smooth-drafts " DATA "/occ/shell1.brep out.step") == 0);
    const TopoDS_Shape before = read(DATA "/occ/shell1.brep"), after = read(sandbox.path("out.step"));
    const double size = size_of(after);
    const Seams old_seams = judge(before, 1e-5 * size), seams = judge(after, 1e-5 * size);
    const Figures old_worst = worst_of(old_seams), worst = worst_of(seams);
    std::printf("        gap %.1e -> %.1e of the size, angle %.3f -> %.3f degrees, tolerance %.1e of the size\n",
                old_worst.gap / size, worst.gap / size, old_worst.angle / DEGREE, worst.angle / DEGREE,
                BRep_Tool::MaxTolerance(after, TopAbs_VERTEX) / size);
    // Each of the 5 T-junctions is two seams.
    CHECK(old_seams.size() == 168 + 2 * 5 && seams.size() == old_seams.size());
    CHECK(old_worst.angle > 2.9 * DEGREE && old_worst.gap > 1e-6 * size);
    // Its edges tolerate its gaps, so those are no fault; but none may grow past what the loosest edge had.
    CHECK(worst.angle <= G1_ANGLE && worst.gap <= BRep_Tool::MaxTolerance(before, TopAbs_EDGE));
    CHECK(is_valid(after) && BRep_Tool::MaxTolerance(after, TopAbs_EDGE) <= BRep_Tool::MaxTolerance(before, TopAbs_EDGE));
}

TEST(shell1_reaches_every_seam_with_its_three_drafts) {
    const TopoDS_Shape shell = read(DATA "/occ/shell1.brep");
    Options options;
    options.smooth_drafts = true;
    const Smoothed smoothed = smooth(shell, options);
    check_fixed_faces_stay(shell, smoothed);
    CHECK(is_valid(smoothed.shape) && worst_of(judge(smoothed.shape, 1e-5 * size_of(shell))).angle <= G1_ANGLE);
    for (const SeamReport &seam : smoothed.report.seams) CHECK(seam.outcome == Outcome::reached);
}

TEST(the_report_on_bearing_agrees_with_the_judge) {
    const TopoDS_Shape bearing = read(DATA "/iges/bearing.iges");
    check_agreement(analyze(bearing), bearing, size_of(bearing), G1_ANGLE / 100);
    const Smoothed smoothed = smooth(bearing);
    // The judge goes by the edges, and a moved one is fitted only so well that it feigns a sixth of the tolerance.
    check_agreement(smoothed.report, smoothed.shape, size_of(bearing), G1_ANGLE / 6);
}

TEST(bearing_reaches_g1_and_no_seam_gets_worse) {
    const TopoDS_Shape bearing = read(DATA "/iges/bearing.iges");
    const Smoothed smoothed = smooth(bearing);
    const Report &report = smoothed.report;
    const double size = size_of(bearing);
    // Its trims are inexact, and between them alone there would seem to be kinks.
    const Seams before = judge(bearing, 1e-4 * size, 0.002, Between::surfaces);
    const Seams after = judge(smoothed.shape, 1e-4 * size, 0.002, Between::surfaces);
    check_fixed_faces_stay(bearing, smoothed);
    CHECK(is_valid(smoothed.shape));

    const std::vector<TopoDS_Face> old_faces = faces_in(bearing);
    const auto tolerance = [&](size_t face) { return BRep_Tool::MaxTolerance(old_faces[face], TopAbs_EDGE); };
    size_t eligible = 0, kinked = 0, reached = 0, tight = 0;
    for (const auto &[faces, old] : before) {
        const Figures &now = after.at(faces);
        CHECK(now.angle <= std::max(old.angle * (1 + 1e-6), G1_ANGLE));
        CHECK(now.gap <= std::max(old.gap + 1e-6 * size, tolerance(faces.first) + tolerance(faces.second)));
        if (old.angle >= 5 * DEGREE) continue;
        eligible++;
        kinked += old.angle > G1_ANGLE;
        reached += now.angle <= G1_ANGLE;
        tight += now.angle <= G1_ANGLE && now.gap <= 1e-5 * size;
    }
    std::printf(
        "        %zu seams, %zu kinked; %zu reached G1, %zu of them with a gap under 1e-5 of the size\n",
        eligible, kinked, reached, tight);
    CHECK(kinked >= 20 && eligible - reached <= kinked / 10 && 10 * tight >= 9 * eligible);
    for (const SeamReport &seam : report.seams) CHECK(seam.outcome == Outcome::reached || !seam.reason.empty());
}

TEST(other_sample_models_stay_valid) {
    for (const char *name : {"/iges/hammer.iges", "/step/linkrods.step", "/step/screw.step", "/occ/bottle.brep"}) {
        const TopoDS_Shape shape = read(DATA + std::string(name));
        const Smoothed smoothed = smooth(shape);
        check_fixed_faces_stay(shape, smoothed);
        CHECK(smoothed.shape.ShapeType() == shape.ShapeType() && is_valid(smoothed.shape));
    }
}

// Other people's files, in the folder `cad` of OSCULANT_TEST_DATA.
TEST(real_files_come_back_whole_with_every_seam_g1) {
    const char *data = test_data();
    // The aircraft has edges of degree 22. OpenCASCADE's reader drops a shell if a vertex lies beside the end of one.
    for (const std::string name : {"npl.iges", "kvlcc2.iges", "777-onshape.step"}) {
        Sandbox sandbox;
        const std::string input = std::string(data) + "/cad/" + name;
        CHECK(sandbox.run("'" + input + "' " + name) < 2 && sandbox.said(" 0 unreached"));
        const TopoDS_Shape before = read(input), after = read(sandbox.path(name));
        CHECK(is_valid(after) && faces_in(after).size() == faces_in(before).size());
        const auto kinks = [](const TopoDS_Shape &shape) {
            const Seams seams = judge(shape, 1e-5 * size_of(shape));
            const auto is_kink = [](const auto &seam) {
                return seam.second.angle > 2 * G1_ANGLE && seam.second.angle < 5 * DEGREE;
            };
            return std::count_if(seams.begin(), seams.end(), is_kink);
        };
        std::printf("        %s: %td kinked seams -> %td\n", name.c_str(), kinks(before), kinks(after));
        CHECK(kinks(before) > 0 && kinks(after) == 0);
    }
}
