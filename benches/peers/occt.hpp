// The same shapes as OpenCASCADE holds them.
#pragma once

#include <Geom_BSplineCurve.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_BezierSurface.hxx>
#include <TColStd_Array1OfInteger.hxx>
#include <TColgp_Array2OfPnt.hxx>

#include "shapes.hpp"

inline gp_Pnt point_at(const Numbers &points, size_t i) { return {points[3 * i], points[3 * i + 1], points[3 * i + 2]}; }

inline void put(Numbers &out, size_t i, const gp_XYZ &point) {
    out[3 * i] = point.X();
    out[3 * i + 1] = point.Y();
    out[3 * i + 2] = point.Z();
}

inline TColStd_Array1OfReal occt_array(const Numbers &numbers) {
    TColStd_Array1OfReal array(1, static_cast<int>(numbers.size()));
    std::copy(numbers.begin(), numbers.end(), array.begin());
    return array;
}

inline TColgp_Array1OfPnt occt_poles(const Numbers &points) {
    TColgp_Array1OfPnt poles(1, static_cast<int>(points.size() / 3));
    for (int i = 0; i < poles.Length(); ++i) poles(i + 1) = point_at(points, i);
    return poles;
}

inline Handle(Geom_BSplineCurve) occt_spline(const Spline &spline) {
    const int degree = static_cast<int>(spline.degree);
    TColStd_Array1OfInteger repeats(1, static_cast<int>(spline.spans) + 1);
    repeats.Init(1);
    repeats.ChangeFirst() = repeats.ChangeLast() = degree + 1;
    const Numbers weights = spline.weights.empty() ? Numbers(spline.count(), 1.0) : spline.weights;
    return new Geom_BSplineCurve(occt_poles(spline.points), occt_array(weights), occt_array(spaced(spline.spans + 1)),
                                 repeats, degree);
}

inline Handle(Geom_BezierSurface) occt_bicubic(const Numbers &points) {
    TColgp_Array2OfPnt poles(1, 4, 1, 4);
    for (int i = 0; i < 16; ++i) poles(i / 4 + 1, i % 4 + 1) = point_at(points, i);
    return new Geom_BezierSurface(poles);
}
