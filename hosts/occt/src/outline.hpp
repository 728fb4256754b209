// How a loop lies in space, and how its neighbours stand to it.
#pragma once

#include <gp_Pln.hxx>
#include <optional>

#include "loops.hpp"

namespace osculant::occt {

struct Outline {
    std::vector<gp_Pnt> points;
    // For each point, that of its edge.
    std::vector<double> tolerances;
    gp_Pnt centre;
    // The largest distance across it.
    double size = 0;
    // Its largest shadow, along the direction from which it is seen to run anticlockwise.
    gp_Vec area;
    // The largest angle by which a neighbour would have to turn, to go on flat across it.
    double steepest = 0;
    // The mean cosine of that angle: 1 for a hole in a flat sheet, 0 for the end of a tube, -1 round a flat sheet.
    double lean = 0;

    explicit Outline(const Loop &loop);

    // Whether it lies in the plane, within its edges' tolerances or else this one.
    bool lies_in(const gp_Pln &plane, double least_tolerance) const;
    // Whether a point lies about as high along `area` as some of its own do.
    bool is_level_with(const gp_Pnt &point) const;
    // Whether it winds round a point, seen along `area`.
    bool surrounds(const gp_Pnt &point) const;
    // The plane that it lies in, if any, which faces the way that `area` does.
    std::optional<gp_Pln> plane(double least_tolerance) const;
};

}  // namespace osculant::occt
