#include "report.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <GCPnts_TangentialDeflection.hxx>
#include <Precision.hxx>
#include <algorithm>

#include "status.hpp"

namespace osculant::occt {
namespace {

// Radians. A seam's line turns by about so much from one segment to the next.
constexpr double LINE_TURN = 0.06;

void trace(SeamReport &seam, const Edge &edge, Range fractions) {
    const BRepAdaptor_Curve curve(edge.shape());
    const Range range{curve.FirstParameter(), curve.LastParameter()};
    const GCPnts_TangentialDeflection points(curve, range.at(fractions.first), range.at(fractions.last), LINE_TURN,
                                             Precision::Infinite());
    for (int i = 1; i <= points.NbPoints(); i++) seam.line.push_back(points.Value(i));
    seam.middle = curve.Value(range.at(fractions.at(0.5)));
}

// Its faces count in the part, and its points are in the part's coordinates.
SeamReport seam_of(const Model &model, const OsculantJointReport &joint) {
    const Face *a = model.listed.at(joint.joint.a), *b = model.listed.at(joint.joint.b);
    SeamReport seam{};
    seam.a = size_t(a - model.faces.data());
    seam.b = size_t(b - model.faces.data());
    seam.worst = gp_Pnt(joint.worst_point[0], joint.worst_point[1], joint.worst_point[2]);
    seam.middle = seam.worst;
    // An edge that the kernel cannot trace still gets its row.
    failure_of([&] { trace(seam, model.edges.at(joint.joint.a_side), {joint.a_range[0], joint.a_range[1]}); });
    seam.before = figures_of(joint.before);
    seam.after = figures_of(joint.after);
    seam.reason = joint.advice;
    if (joint.outcome == OSCULANT_OUTCOME_REACHED) {
        seam.outcome = Outcome::reached;
    } else if (joint.outcome == OSCULANT_OUTCOME_CORNER) {
        seam.outcome = Outcome::crease;
    } else if (joint.reason == OSCULANT_REASON_FIXED_FACES || (a->fixed && b->fixed)) {
        seam.outcome = Outcome::skipped;
        if (seam.reason.empty()) seam.reason = "Neither face may move.";
    } else {
        seam.outcome = Outcome::unreached;
    }
    return seam;
}

SeamReport placed(SeamReport seam, const Placement &placement) {
    const size_t a = placement.faces[seam.a], b = placement.faces[seam.b];
    seam.a = std::min(a, b);
    seam.b = std::max(a, b);
    seam.middle.Transform(placement.location);
    seam.worst.Transform(placement.location);
    for (gp_Pnt &point : seam.line) point.Transform(placement.location);
    return seam;
}

}  // namespace

Figures figures_of(const OsculantMeasure &measure) { return {measure.gap, measure.angle, measure.curvature}; }

size_t points_of(const OsculantSurface &surface) {
    OsculantSurfaceData data;
    call(osculant_surface_data, &surface, &data);
    return data.count_u * data.count_v;
}

void add_to(Report &report, const Part &part, const Model &model, const OsculantResult &result) {
    for (const OsculantJointReport &joint : joints_of(result)) {
        if (joint.kind != OSCULANT_KIND_EDGE) continue;
        const SeamReport seam = seam_of(model, joint);
        for (const Placement &placement : part.placements) report.seams.push_back(placed(seam, placement));
    }
    for (const Placement &placement : part.placements) {
        for (size_t i = 0; i < model.faces.size(); i++) report.faces[placement.faces[i]] = model.faces[i].report;
    }
    for (size_t index = 0; index < model.listed.size(); index++) {
        const Face &face = *model.listed[index];
        if (face.fixed) continue;
        const OsculantSurface *after = face.surface.get();
        if (face.report.moved) {
            const auto moved = fetch<OsculantFaceResult>(osculant_result_face, &result, index);
            report.max_deviation = std::max(report.max_deviation, moved.deviation);
            after = moved.surface;
        }
        report.points_before += points_of(*face.surface);
        report.points_after += points_of(*after);
    }
}

}  // namespace osculant::occt
