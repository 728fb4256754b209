#include "confirm.hpp"

#include <algorithm>
#include <utility>

#include "seams.hpp"

using namespace osculant::occt;

namespace {

double distance(const gp_Pnt &point, const SeamReport &seam) {
    double least = point.Distance(seam.middle);
    for (size_t i = 1; i < seam.line.size(); i++) {
        const gp_XYZ along = seam.line[i].XYZ() - seam.line[i - 1].XYZ(), to = point.XYZ() - seam.line[i - 1].XYZ();
        const double share = along.SquareModulus() > 0 ? std::clamp(to.Dot(along) / along.SquareModulus(), 0., 1.) : 0;
        least = std::min(least, (to - share * along).Modulus());
    }
    return least;
}

// The nearest seam between the same faces. A reader that split a face has numbered them anew, and then any will do.
SeamReport &counterpart(const SeamReport &seam, const Report &written, Report &report) {
    const bool is_numbered_alike = written.faces.size() == report.faces.size();
    const auto rank = [&](const SeamReport &other) {
        const bool has_other_faces = std::minmax(other.a, other.b) != std::minmax(seam.a, seam.b);
        return std::pair(is_numbered_alike && has_other_faces, distance(seam.middle, other));
    };
    return *std::min_element(report.seams.begin(), report.seams.end(),
                             [&](const SeamReport &a, const SeamReport &b) { return rank(a) < rank(b); });
}

// STEP and IGES keep no tolerance for an edge, so a gap that one allowed may read back as a fault, though it is no wider.
bool is_as_claimed(const Figures &read, const Figures &claimed, const Report &report, const Options &options) {
    OsculantOptions defaults;
    osculant_options_init_faces(&defaults, sizeof defaults, nullptr);
    const double angle = options.angle_tolerance > 0 ? options.angle_tolerance : defaults.angle_tolerance;
    const double step = options.curvature_tolerance > 0 ? options.curvature_tolerance : defaults.curvature_tolerance;
    return read.gap <= 1.1 * claimed.gap + report.gap_tolerance &&
           (options.target == OSCULANT_G0 || read.angle <= angle) &&
           (options.target != OSCULANT_G2 || read.curvature <= step);
}

void confirm_seams(Report &report, const Report &measured, const Options &options) {
    if (report.seams.empty()) return;
    for (const SeamReport &seam : measured.seams) {
        if (!falls_short(seam)) continue;
        SeamReport &claimed = counterpart(seam, measured, report);
        if (claimed.outcome != Outcome::reached || is_as_claimed(seam.after, claimed.after, report, options)) continue;
        claimed.outcome = Outcome::unreached;
        claimed.after = seam.after;
        claimed.worst = seam.worst;
        claimed.reason = "It falls short when the output is read back and measured again.";
    }
}

}  // namespace

void confirm(Report &report, std::vector<HoleReport> &holes, const Report &measured, const Options &options) {
    // For as long as this takes, the sides are seams like the others.
    const size_t count = report.seams.size();
    std::vector<SideReport *> sides;
    for (HoleReport &hole : holes) {
        if (hole.outcome != HoleOutcome::filled) continue;
        for (SideReport &side : hole.sides) {
            sides.push_back(&side);
            report.seams.push_back(
                {side.face, hole.face, side.worst, {}, side.figures, side.outcome, side.reason, side.worst});
        }
    }
    confirm_seams(report, measured, options);
    for (size_t i = 0; i < sides.size(); i++) {
        const SeamReport &seam = report.seams[count + i];
        *sides[i] = {seam.a, seam.after, seam.outcome, seam.reason, seam.worst};
    }
    report.seams.resize(count);
}
