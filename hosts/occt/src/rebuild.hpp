// Puts moved surfaces back into a shape.
#pragma once

#include "face.hpp"

namespace osculant::occt {

// Gives each face that moved its spline, in place, and makes its edges and vertices follow. Edges and vertices that
// also belong to something that stays keep their geometry.
void rebuild(const TopoDS_Shape &shape, const std::vector<Face> &faces);

}  // namespace osculant::occt
