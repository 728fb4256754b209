// Splines, from OpenCASCADE to the library and back.
#include <string>

#include "osculant_occt.hpp"
#include "status.hpp"

namespace osculant::occt {
namespace {

OsculantBasis basis_of(int degree, const TColStd_Array1OfReal &knots) {
    return {OSCULANT_FAMILY_BSPLINE, uint32_t(degree), &knots.First(), size_t(knots.Length())};
}

void append(std::vector<double> &points, const gp_Pnt &point) {
    points.insert(points.end(), {point.X(), point.Y(), point.Z()});
}

// A basis as OpenCASCADE takes it: each knot once, with its multiplicity.
struct Knots {
    TColStd_Array1OfReal values;
    TColStd_Array1OfInteger repeats;
    int degree;

    explicit Knots(const OsculantBasis &basis) : degree(int(basis.degree)) {
        if (basis.family != OSCULANT_FAMILY_BEZIER && basis.family != OSCULANT_FAMILY_BSPLINE) {
            throw std::runtime_error("family = " + std::to_string(basis.family) +
                                     " but OpenCASCADE holds only Bezier and B-spline bases");
        }
        if (degree > Geom_BSplineCurve::MaxDegree()) {
            throw std::runtime_error("degree = " + std::to_string(degree) + " is above OpenCASCADE's limit of " +
                                     std::to_string(Geom_BSplineCurve::MaxDegree()));
        }
        std::vector<std::pair<double, int>> runs;
        if (basis.family == OSCULANT_FAMILY_BEZIER) runs = {{0, degree + 1}, {1, degree + 1}};
        for (size_t i = 0; i < basis.param_count; i++) {
            if (runs.empty() || runs.back().first != basis.params[i]) runs.emplace_back(basis.params[i], 0);
            runs.back().second++;
        }
        values.Resize(1, int(runs.size()), false);
        repeats.Resize(1, int(runs.size()), false);
        for (int i = 1; i <= values.Length(); i++) std::tie(values(i), repeats(i)) = runs[i - 1];
    }
};

}  // namespace

CurveHandle to_osculant(const Handle(Geom_BSplineCurve) & curve) {
    const auto open = Handle(Geom_BSplineCurve)::DownCast(curve->Copy());
    open->SetNotPeriodic();
    std::vector<double> points, weights;
    for (int i = 1; i <= open->NbPoles(); i++) {
        append(points, open->Pole(i));
        weights.push_back(open->Weight(i));
    }
    const OsculantCurveData data{basis_of(open->Degree(), open->KnotSequence()), 3, weights.size(), points.data(),
                                 open->IsRational() ? weights.data() : nullptr};
    OsculantCurve *made = nullptr;
    call(osculant_curve_new, &data, &made);
    return {made, osculant_curve_free};
}

SurfaceHandle to_osculant(const Handle(Geom_BSplineSurface) & surface) {
    const auto open = Handle(Geom_BSplineSurface)::DownCast(surface->Copy());
    open->SetUNotPeriodic();
    open->SetVNotPeriodic();
    std::vector<double> points, weights;
    for (int i = 1; i <= open->NbUPoles(); i++) {
        for (int j = 1; j <= open->NbVPoles(); j++) {
            append(points, open->Pole(i, j));
            weights.push_back(open->Weight(i, j));
        }
    }
    const OsculantSurfaceData data{basis_of(open->UDegree(), open->UKnotSequence()),
                                   basis_of(open->VDegree(), open->VKnotSequence()),
                                   size_t(open->NbUPoles()),
                                   size_t(open->NbVPoles()),
                                   points.data(),
                                   open->IsURational() || open->IsVRational() ? weights.data() : nullptr};
    OsculantSurface *made = nullptr;
    call(osculant_surface_new, &data, &made);
    return {made, osculant_surface_free};
}

Handle(Geom_BSplineCurve) to_occt(const OsculantCurve &curve) {
    OsculantCurveData data;
    call(osculant_curve_data, &curve, &data);
    const Knots knots(data.basis);
    TColgp_Array1OfPnt poles(1, int(data.count));
    TColStd_Array1OfReal weights(1, int(data.count));
    for (int i = 0; i < poles.Length(); i++) {
        const double *point = data.points + data.dim * i;
        poles(i + 1) = gp_Pnt(point[0], point[1], data.dim == 3 ? point[2] : 0);
        weights(i + 1) = data.weights ? data.weights[i] : 1;
    }
    return new Geom_BSplineCurve(poles, weights, knots.values, knots.repeats, knots.degree);
}

Handle(Geom_BSplineSurface) to_occt(const OsculantSurface &surface) {
    OsculantSurfaceData data;
    call(osculant_surface_data, &surface, &data);
    const Knots u(data.u), v(data.v);
    const int rows = int(data.count_u), columns = int(data.count_v);
    TColgp_Array2OfPnt poles(1, rows, 1, columns);
    TColStd_Array2OfReal weights(1, rows, 1, columns);
    for (int index = 0; index < rows * columns; index++) {
        const double *point = data.points + 3 * index;
        poles(index / columns + 1, index % columns + 1) = gp_Pnt(point[0], point[1], point[2]);
        weights(index / columns + 1, index % columns + 1) = data.weights ? data.weights[index] : 1;
    }
    return new Geom_BSplineSurface(poles, weights, u.values, v.values, u.repeats, v.repeats, u.degree, v.degree);
}

}  // namespace osculant::occt
