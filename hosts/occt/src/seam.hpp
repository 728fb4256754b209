// Where the faces of a shape meet.
#pragma once

#include "face.hpp"

namespace osculant::occt {

struct Seam {
    Border a, b;
};

// One side of a seam, as the library takes a neighbour.
struct Samples {
    std::vector<double> positions, normals, curvatures;
};

// The edges that faces share, and those that they would share if the shape were sewn at `join_distance`.
std::vector<Seam> find_seams(const std::vector<Face> &faces, double join_distance);

// Side `b` opposite about `count` points of side `a`.
Samples sample(const std::vector<Face> &faces, const Seam &seam, size_t count);

// The worst figures at `count` points, defined as the library's are. `size` is the model's.
Figures measure(const std::vector<Face> &faces, const Seam &seam, size_t count, double size);

}  // namespace osculant::occt
