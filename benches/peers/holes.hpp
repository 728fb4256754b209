// Holes to fill, whose neighbours are OpenCASCADE's splines.
#pragma once

#include <GeomConvert.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <cmath>
#include <gp_Pnt2d.hxx>
#include <vector>

#include "src/kernel.hpp"

namespace holes {

using osculant::occt::PI;
using Sheet = Handle(Geom_BSplineSurface);
// Points in a neighbour's parameters, each from 0 to 1.
using Corners = std::vector<gp_Pnt2d>;

// The neighbour lies to the right of the trim, which has u and v in x and y.
struct Side {
    Sheet surface;
    Handle(Geom_BSplineCurve) trim;
};

struct Hole {
    const char *name;
    std::vector<Side> sides;
    // Whether its neighbours have different curvatures at its corners, so that no face can be G2 there.
    bool has_conflicts = false;
};

inline Sheet cut(const Handle(Geom_Surface) & surface, double u0, double u1, double v0, double v1) {
    return GeomConvert::SurfaceToBSplineSurface(new Geom_RectangularTrimmedSurface(surface, u0, u1, v0, v1));
}

// A quartic over the square from -1 to 1.
inline Sheet graph(double (*height)(double x, double y)) {
    NCollection_Array2<gp_Pnt> poles(0, 4, 0, 4);
    for (int i = 0; i < 25; ++i) {
        const double x = i / 5 / 2.0 - 1, y = i % 5 / 2.0 - 1;
        poles(i / 5, i % 5) = gp_Pnt(x, y, height(x, y));
    }
    return GeomConvert::SurfaceToBSplineSurface(new Geom_BezierSurface(poles));
}

// The trim is a Bezier curve.
inline Side side(const Sheet &surface, const Corners &points) {
    double u0, u1, v0, v1;
    surface->Bounds(u0, u1, v0, v1);
    std::vector<gp_Pnt> poles;
    for (const gp_Pnt2d &point : points) poles.emplace_back(u0 + (u1 - u0) * point.X(), v0 + (v1 - v0) * point.Y(), 0);
    return {surface, GeomConvert::CurveToBSplineCurve(new Geom_BezierCurve(osculant::occt::array_of(poles)))};
}

// The corners run anticlockwise. Each side bows out by a share of its length.
inline std::vector<Side> polygon(const Sheet &surface, const Corners &corners, double bow = 0) {
    std::vector<Side> sides;
    for (size_t i = 0; i < corners.size(); ++i) {
        const gp_XY from = corners[i].XY(), to = corners[(i + 1) % corners.size()].XY(), step = to - from;
        const gp_XY middle = (from + to) / 2 + gp_XY(step.Y(), -step.X()) * 2 * bow;
        sides.push_back(side(surface, bow == 0 ? Corners{from, to} : Corners{from, middle, to}));
    }
    return sides;
}

// Every other corner is drawn in to a share of the radius.
inline Corners star(int count, double inner = 1) {
    Corners corners;
    for (int i = 0; i < count; ++i) {
        const double radius = 0.4 * (i % 2 ? inner : 1), angle = 0.3 + 2 * PI * i / count;
        corners.emplace_back(0.5 + radius * std::cos(angle), 0.5 + radius * std::sin(angle));
    }
    return corners;
}

// The whole border at the highest v.
inline Side top(const Sheet &surface) { return side(surface, {{0, 1}, {1, 1}}); }

inline std::vector<Hole> all() {
    const gp_Ax3 frame;
    const auto tube = [](const gp_Ax3 &at, double from, double to) {
        return cut(new Geom_CylindricalSurface(at, 1), from, to, -2, 0);
    };
    const auto fillet = [&](const gp_Dir &axis, const gp_Dir &x) { return top(tube({gp_Pnt(), axis, x}, 0, PI / 2)); };
    const auto quarter = [&](int i) { return top(tube(frame, i * PI / 2, (i + 1) * PI / 2)); };
    const Handle(Geom_Surface) ball = new Geom_SphericalSurface(frame, 1), ring = new Geom_ToroidalSurface(frame, 3, 1);
    const Sheet sphere = cut(ball, 0, 1.4, -0.7, 0.7), cylinder = tube(frame, 0, 1.6);
    const Sheet saddle = graph([](double x, double y) { return 0.5 * (x * x - y * y); });
    const Sheet wave = graph([](double x, double y) { return 0.5 * std::sin(3 * x + 1) * std::cos(2 * y); });
    const Corners square{{0.1, 0.1}, {0.9, 0.1}, {0.9, 0.9}, {0.1, 0.9}};
    return {
        {"corner of a rounded box",
         {fillet(gp::DZ(), gp::DX()), fillet(gp::DX(), gp::DY()), fillet(gp::DY(), gp::DZ())},
         true},
        {"cap of a tube", {top(tube(frame, 0, 2 * PI))}},
        {"cap of a tube in quarters", {quarter(0), quarter(1), quarter(2), quarter(3)}},
        {"tip of a cone", {top(cut(new Geom_ConicalSurface(frame, -0.6, 1), 0, 2 * PI, -1, 0))}},
        {"sphere, past its equator", {top(cut(ball, 0, 2 * PI, -1, -0.3))}},
        {"cylinder, 200 degrees round", polygon(tube(frame, 0, 250 * PI / 180), square)},
        {"lens in a sphere", polygon(sphere, star(2), 0.25)},
        {"triangle in a sphere", polygon(sphere, star(3))},
        {"round hole in a cylinder", polygon(cylinder, star(4), 0.25)},
        {"pentagon outside a torus", polygon(cut(ring, 0, 0.8, -1, 1), star(5))},
        {"hexagon inside a torus", polygon(cut(ring, 0, 1, 2.2, 4), star(6))},
        {"heptagon in a wave", polygon(wave, star(7))},
        {"square in a saddle", polygon(saddle, square)},
        {"octagon in a saddle", polygon(saddle, star(8))},
        {"twelve sides in a wave", polygon(wave, star(12))},
        {"slot in a wave, 20 by 1", polygon(wave, {{0.1, 0.4}, {0.9, 0.4}, {0.9, 0.44}, {0.1, 0.44}})},
        {"L in a cylinder", polygon(cylinder, {{0.1, 0.1}, {0.9, 0.1}, {0.9, 0.4}, {0.4, 0.4}, {0.4, 0.9}, {0.1, 0.9}})},
        {"star in a sphere", polygon(sphere, star(10, 0.5))},
    };
}

}  // namespace holes
