// The face that closes a hole. Its edges are the hole's own, or copies of them if those are not sewn.
#pragma once

#include "outline.hpp"
#include "undo.hpp"

namespace osculant::occt {

struct Hole {
    Loop loop;
    Outline outline;
    // Whether it is in truth the outer border of a sheet.
    bool is_outer = false;
};

struct Lid {
    // Oriented to go with the first rim's face, when that is forward.
    TopoDS_Face face;
    // For each rim. Their faces are not yet counted.
    std::vector<SideReport> sides;
    size_t points = 0;
};

// Both build the face in `frame`, and throw if there is no valid one. Tolerances rise where they must.

// The holes after the first lie inside it, and become the plane's inner wires.
Lid flat_lid(const gp_Pln &plane, const std::vector<const Hole *> &holes, const TopLoc_Location &frame,
             const OsculantOptions &seam_options, Undo &undo);

Lid curved_lid(const Hole &hole, const TopLoc_Location &frame, OsculantOptions fill_options, Undo &undo);

}  // namespace osculant::occt
