// Splits a shape into parts, so that what is placed several times is smoothed once.
#pragma once

#include <TopoDS_Face.hxx>
#include <set>

#include "kernel.hpp"

namespace osculant::occt {

// Faces, edges and vertices, wherever they are placed.
using TShapes = std::set<const TopoDS_TShape *>;

struct Placement {
    // From the part's coordinates to those of the whole shape.
    TopLoc_Location location;
    // For each of the part's faces, its index in the whole shape.
    std::vector<size_t> faces;
};

// All the faces that are placed alike. Those that are placed once are one part.
struct Part {
    // Forward, and in the part's coordinates.
    std::vector<TopoDS_Face> faces;
    std::vector<Placement> placements;
};

// The indices of faces that hang together.
using Body = std::vector<size_t>;

std::vector<Body> bodies_of(const std::vector<TopoDS_Shape> &faces);

std::vector<Part> parts_of(const TopoDS_Shape &shape);

// The edges that one face uses once, but for those at poles.
std::vector<TopoDS_Shape> free_edges_of(const Part &part);

// What must stay because something outside its part rests on it: a wire, another part that shares it, or the free edge
// of another placement within `join_distance`.
TShapes held_in(const TopoDS_Shape &shape, const std::vector<Part> &parts, double join_distance);

}  // namespace osculant::occt
