#include "report.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <utility>

using namespace osculant::occt;

namespace {

const char *name_of(Outcome outcome) {
    constexpr const char *NAMES[] = {"reached", "crease", "unreached", "skipped"};
    return NAMES[size_t(outcome)];
}

// Prints the numbers of the faces of a kind that stayed, with runs as "3-7".
void print_skipped(const Report &report, FaceKind kind, const char *name) {
    const auto is_skipped = [&](size_t face) {
        return face < report.faces.size() && report.faces[face].kind == kind && !report.faces[face].moved;
    };
    std::string numbers;
    size_t count = 0;
    for (size_t face = 0; face < report.faces.size(); face++) {
        if (!is_skipped(face)) continue;
        count++;
        if (face == 0 || !is_skipped(face - 1)) {
            numbers += " " + std::to_string(face + 1);
        } else if (!is_skipped(face + 1)) {
            numbers += "-" + std::to_string(face + 1);
        }
    }
    if (count > 0) std::printf("Skipped: %zu %s %s:%s\n", count, name, count == 1 ? "face" : "faces", numbers.c_str());
}

void print_seams(const Report &report, const Unit &unit, bool all) {
    bool is_first = true;
    for (const SeamReport &seam : report.seams) {
        const bool is_fine = seam.outcome == Outcome::reached || seam.outcome == Outcome::crease;
        if (is_fine && seam.reason.empty() && !all) continue;
        if (std::exchange(is_first, false)) {
            std::printf("%-11s  gap (%s)%*s  %-18s  %-16s  %-9s  %s\n", "faces", unit.symbol,
                        int(14 - std::string(unit.symbol).size()), "", "angle (degrees)", "curvature step", "outcome",
                        "near");
        }
        const gp_XYZ near = seam.middle.XYZ() / unit.millimetres;
        std::printf("%5zu %5zu  %.2e -> %.2e  %7.3f -> %7.3f  %6.3f -> %6.3f  %-9s  (%.4g, %.4g, %.4g)%s%s\n",
                    seam.a + 1, seam.b + 1, seam.before.gap / unit.millimetres, seam.after.gap / unit.millimetres,
                    seam.before.angle * 180 / M_PI, seam.after.angle * 180 / M_PI, seam.before.curvature,
                    seam.after.curvature, name_of(seam.outcome), near.X(), near.Y(), near.Z(),
                    seam.reason.empty() ? "" : "  ", seam.reason.c_str());
    }
    if (!is_first) std::printf("\n");
}

}  // namespace

void print_report(const Report &report, const Document &document, uint32_t target, bool all) {
    const Unit &unit = document.unit;
    const auto count = [&](Outcome outcome) {
        return std::count_if(report.seams.begin(), report.seams.end(),
                             [&](auto &seam) { return seam.outcome == outcome; });
    };
    const auto moved = std::count_if(report.faces.begin(), report.faces.end(), [](auto &face) { return face.moved; });
    print_seams(report, unit, all);
    std::printf(
        "Seams:   %zu, of which %td reached G%u, %td creases, %td unreached, %td skipped; gaps judged at %.3g %s\n",
        report.seams.size(), count(Outcome::reached), target - OSCULANT_G0, count(Outcome::crease),
        count(Outcome::unreached), count(Outcome::skipped), report.gap_tolerance / unit.millimetres, unit.symbol);
    std::printf("Faces:   %zu, of which %td moved", report.faces.size(), moved);
    if (moved > 0) {
        std::printf(" by at most %.3g %s; control points %zu -> %zu", report.max_deviation / unit.millimetres,
                    unit.symbol, report.points_before, report.points_after);
    }
    std::printf("\n");
    print_skipped(report, FaceKind::trimmed, "trimmed");
    print_skipped(report, FaceKind::analytic, "analytic");
    print_skipped(report, FaceKind::mesh, "mesh");
    if (report.loose_edges > 0) std::printf("Skipped: edges that belong to no face: %zu\n", report.loose_edges);
    for (const std::string &note : document.notes) std::printf("Skipped: %s\n", note.c_str());
}
