// Queries on cubics, some gentle and some with tight bends. The peer's objects are built beforehand.
#include <GCPnts_AbscissaPoint.hxx>
#include <GeomAPI_ProjectPointOnCurve.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <cstdio>

#include "occt.hpp"
#include "timing.hpp"

namespace {

constexpr size_t CURVES = 64;

void row(const char *name, const char *peer, double aim, size_t queries, const Work &ours, const Work &theirs) {
    const auto times = race({ours, theirs});
    const double scale = 1e9 / static_cast<double>(queries), ratio = times[1] / times[0];
    std::printf("%-28s %-28s %7.0f %7.0f %6.1fx %5.1fx%s\n", name, peer, times[1] * scale, times[0] * scale, ratio, aim,
                verdict(ratio >= aim));
}

// The points lie round the curve, and come in one batch.
void closest(const char *name) {
    const Spline spline = random_spline(3, 1, false);
    const Curve curve = make_curve(spline);
    const Handle(Geom_BezierCurve) occt = new Geom_BezierCurve(occt_poles(spline.points));
    const Numbers t = random_numbers(BATCH, 0, 1, 2);
    Numbers points = random_numbers(3 * BATCH, -0.5, 0.5, 3), ours(BATCH), theirs(BATCH);
    for (size_t i = 0; i < BATCH; ++i) put(points, i, point_at(points, i).XYZ() + occt->Value(t[i]).XYZ());
    std::vector<OsculantClosestPoint> found(BATCH);
    GeomAPI_ProjectPointOnCurve projector;
    projector.Init(occt, 0, 1);
    const Work batch = [&] { call(osculant_curve_closest_points, curve.get(), points.data(), BATCH, found.data(), BATCH); };
    row(name, "GeomAPI_ProjectPointOnCurve", 5, BATCH, batch, [&] {
        for (size_t i = 0; i < BATCH; ++i) {
            projector.Perform(point_at(points, i));
            theirs[i] = projector.NbPoints() > 0 ? projector.LowerDistance() : INFINITY;
        }
    });
    // The peer finds only the feet of perpendiculars. Comparing with the ends is not counted against it.
    for (size_t i = 0; i < BATCH; ++i) {
        const gp_Pnt point = point_at(points, i);
        theirs[i] = std::min({theirs[i], point.Distance(occt->StartPoint()), point.Distance(occt->EndPoint())});
        ours[i] = found[i].distance;
    }
    require_agreement(name, ours, theirs, 1e-9);
}

// One call for each curve.
void length(const char *name) {
    std::vector<Curve> curves;
    std::vector<GeomAdaptor_Curve> adaptors;
    for (unsigned seed = 1; seed <= CURVES; ++seed) {
        const Spline spline = random_spline(3, 1, false, seed);
        curves.push_back(make_curve(spline));
        adaptors.emplace_back(new Geom_BezierCurve(occt_poles(spline.points)));
    }
    Numbers ours(CURVES), theirs(CURVES);
    const double end = 1, tolerance = 1e-9;
    const Work each = [&] {
        for (size_t i = 0; i < CURVES; ++i) call(osculant_curve_lengths, curves[i].get(), &end, 1, tolerance, &ours[i], 1);
    };
    row(name, "GCPnts_AbscissaPoint", 10, CURVES, each, [&] {
        for (size_t i = 0; i < CURVES; ++i) theirs[i] = GCPnts_AbscissaPoint::Length(adaptors[i], tolerance);
    });
    require_agreement(name, ours, theirs, 2 * tolerance);
}

}  // namespace

void queries() {
    std::printf("\n%-28s %-28s %7s %7s %7s %6s\n", "Queries, ns each", "peer", "theirs", "ours", "ratio", "aim");
    closest("Closest point on a cubic");
    length("Length of a cubic to 1e-9");
}
