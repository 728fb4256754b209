// A face's surface along one of its borders.
#pragma once

#include <gp_Vec.hxx>

#include "face.hpp"

namespace osculant::occt {

// A surface at one point of a border.
struct Reading {
    gp_Pnt point;
    // The border's derivative, with the face to its left.
    gp_Vec along;
    // Su x Sv.
    gp_Vec normal;
    // The normal curvature vector square to the border.
    gp_Vec curvature;
};

class Rim {
public:
    // Reads the face's present surface at fractions of the border, from 0 to 1.
    Rim(const std::vector<Face> &faces, const Border &border);

    Reading at(double fraction) const;
    double closest(const gp_Pnt &point) const;
    // False in the last 2 % before an end without a normal, which the library does not judge either.
    bool is_judged(double fraction) const;

private:
    Handle(Geom_Surface) surface;
    Border border;
    std::vector<gp_Pnt> polyline;
    std::array<bool, 2> has_normal;
};

// `count` fractions from 0 to 1, denser towards the ends.
std::vector<double> spread(size_t count);

}  // namespace osculant::occt
