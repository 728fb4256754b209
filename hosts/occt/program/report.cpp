#include "report.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <map>
#include <utility>

#include "text.hpp"

using namespace osculant::occt;

namespace {

void print_seams(const Run &run) {
    const Unit &unit = run.document.unit;
    bool is_first = true;
    for (const SeamReport &seam : run.report.seams) {
        if (!falls_short(seam) && seam.reason.empty() && !run.command.all_seams) continue;
        if (std::exchange(is_first, false)) {
            std::printf("%-11s  gap (%s)%*s  %-18s  %-16s  %-9s  %s\n", "faces", unit.symbol,
                        int(14 - std::string(unit.symbol).size()), "", "angle (degrees)", "curvature step", "outcome",
                        "near");
        }
        const gp_XYZ point = point_of(seam).XYZ() / unit.millimetres;
        std::printf("%5zu %5zu  %.2e -> %.2e  %7.3f -> %7.3f  %6.3f -> %6.3f  %-9s  (%.4g, %.4g, %.4g)%s%s\n",
                    seam.a + 1, seam.b + 1, seam.before.gap / unit.millimetres, seam.after.gap / unit.millimetres,
                    seam.before.angle / DEGREE, seam.after.angle / DEGREE, seam.before.curvature, seam.after.curvature,
                    name_of(seam.outcome), point.X(), point.Y(), point.Z(), seam.reason.empty() ? "" : "  ",
                    seam.reason.c_str());
    }
    if (!is_first) std::printf("\n");
}

void print_work(const Run &run) {
    const Tally tally = tally_of(run);
    const Unit &unit = run.document.unit;
    std::printf(
        "Seams:   %zu, of which %zu reached %s, %zu creases, %zu unreached, %zu skipped; gaps judged at %.3g %s\n",
        run.report.seams.size(), tally.reached, name_of_target(run.command.options).c_str(), tally.creases,
        tally.unreached, tally.skipped, run.report.gap_tolerance / unit.millimetres, unit.symbol);
    const std::string needy = counted(tally.needy(), "seam");
    if (tally.needy() == 0) {
        std::printf("Mended:  no seam needed work\n");
    } else if (run.command.output.empty()) {
        std::printf("Mended:  none of %s in need of work; name an output file to mend them\n", needy.c_str());
    } else {
        std::printf("Mended:  %zu of %s in need of work\n", tally.mended, needy.c_str());
    }
    for (const auto &[reason, count] : tally.causes) {
        std::printf("Short:   %s: %s\n", counted(count, "seam").c_str(), reason.c_str());
    }
}

void print_faces(const Run &run) {
    const Report &report = run.report;
    const Unit &unit = run.document.unit;
    const auto moved = std::count_if(report.faces.begin(), report.faces.end(), [](auto &face) { return face.moved; });
    std::printf("Faces:   %zu, of which %td moved", report.faces.size(), moved);
    if (moved > 0) std::printf(" by at most %.3g %s", report.max_deviation / unit.millimetres, unit.symbol);
    if (moved > 0 || run.command.options.simplify > 0) {
        std::printf("; control points %zu -> %zu", report.points_before, report.points_after);
    }
    std::printf("\n");
}

// With runs as "3-7".
std::string numbers_of(const std::vector<size_t> &faces) {
    std::string numbers;
    for (size_t i = 0; i < faces.size(); i++) {
        if (i == 0 || faces[i - 1] + 1 != faces[i]) {
            numbers += " " + std::to_string(faces[i] + 1);
        } else if (i + 1 == faces.size() || faces[i] + 1 != faces[i + 1]) {
            numbers += "-" + std::to_string(faces[i] + 1);
        }
    }
    return numbers;
}

void print_hole(const HoleReport &hole, size_t number, const Run &run) {
    const Unit &unit = run.document.unit;
    gp_XYZ centre = hole.centre.XYZ() / unit.millimetres;
    // What rounding has left of a 0.
    for (const int axis : {1, 2, 3}) {
        if (std::abs(hole.centre.Coord(axis)) < 1e-9 * hole.size) centre.SetCoord(axis, 0);
    }
    std::printf("Hole %zu: %s, %.4g %s across, near (%.4g, %.4g, %.4g): ", number,
                counted(hole.sides.size(), "side").c_str(), hole.size / unit.millimetres, unit.symbol, centre.X(),
                centre.Y(), centre.Z());
    if (hole.outcome != HoleOutcome::filled) {
        std::printf("left open, since %s\n", hole.reason.c_str());
        return;
    }
    const std::string surface = hole.points == 0 ? "a plane" : counted(hole.points, "control point");
    std::printf("filled by face %zu, %s\n", hole.face + 1, surface.c_str());
    for (const SideReport &side : hole.sides) {
        std::printf("  to face %-5zu  gap %.2e %s  angle %7.3f  curvature step %6.3f  %s%s%s\n", side.face + 1,
                    side.figures.gap / unit.millimetres, unit.symbol, side.figures.angle / DEGREE, side.figures.curvature,
                    name_of(side.outcome), side.reason.empty() ? "" : "  ", side.reason.c_str());
    }
}

void print_holes(const Run &run) {
    const std::vector<HoleReport> &holes = run.filled.holes;
    for (size_t i = 0; i < holes.size(); i++) print_hole(holes[i], i + 1, run);
    if (!holes.empty()) std::printf("\n");
}

void print_filling(const Run &run) {
    const auto count = [&](HoleOutcome outcome) {
        const std::vector<HoleReport> &holes = run.filled.holes;
        return size_t(std::count_if(holes.begin(), holes.end(), [&](auto &hole) { return hole.outcome == outcome; }));
    };
    std::printf("Holes:   %zu, of which %zu filled, %s, %zu too large, %zu failed; %s made\n", run.filled.holes.size(),
                count(HoleOutcome::filled), counted(count(HoleOutcome::border), "outer border").c_str(),
                count(HoleOutcome::too_large), count(HoleOutcome::failed),
                counted(run.filled.solids.size(), "solid").c_str());
}

void print_skipped(const Report &report, const Document &document) {
    std::map<std::string, std::vector<size_t>> causes;
    for (size_t i = 0; i < report.faces.size(); i++) {
        const FaceReport &face = report.faces[i];
        if (face.kind == FaceKind::mesh) {
            causes["a mesh with no surface"].push_back(i);
        } else if (!face.failure.empty()) {
            causes[face.failure].push_back(i);
        }
    }
    for (const auto &[cause, faces] : causes) {
        std::printf("Skipped: %s%s: %s\n", faces.size() == 1 ? "face" : "faces", numbers_of(faces).c_str(),
                    cause.c_str());
    }
    if (report.loose_edges > 0) std::printf("Skipped: edges that belong to no face: %zu\n", report.loose_edges);
    for (const std::string &note : document.notes) std::printf("Skipped: %s\n", note.c_str());
    for (const std::string &warning : document.warnings) std::printf("Warning: %s\n", warning.c_str());
}

}  // namespace

void print_report(const Run &run) {
    print_holes(run);
    print_seams(run);
    if (run.command.fill) print_filling(run);
    print_work(run);
    print_faces(run);
    print_skipped(run.report, run.document);
}
