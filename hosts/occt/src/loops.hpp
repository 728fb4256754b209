// Finds the loops of edges at which a part is open.
#pragma once

#include "model.hpp"

namespace osculant::occt {

// An edge that one face ends at.
struct Rim {
    Side side;
    // Reversed if the loop runs against it.
    TopoDS_Edge edge;
};

struct Loop {
    // In their order.
    std::vector<Rim> rims;
    bool is_closed;

    // Whether each edge ends at the very vertex that the next starts at.
    bool is_sewn() const;
};

// `model` has at least the faces of the `free_edges`. Those that the library finds in a seam bound no hole.
std::vector<Loop> loops_of(const Model &model, const Shapes &free_edges, const OsculantOptions &options);

}  // namespace osculant::occt
