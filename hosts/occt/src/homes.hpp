// The shells and compounds that new faces go into.
#pragma once

#include <TopoDS_Compound.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Solid.hxx>

#include "kernel.hpp"

namespace osculant::occt {

// All shapes here are placed and oriented as they are in the whole.
class Homes {
public:
    explicit Homes(const TopoDS_Shape &whole);

    // The shell that holds all these faces, if one does and the new face `is_sewn` to them. Else the compound that is
    // nearest to the first.
    TopoDS_Shape beside(const std::vector<TopoDS_Face> &neighbours, bool is_sewn) const;

    // Adds a face that goes with the first neighbour when that is forward. Another place of its part may have done so.
    void add(const TopoDS_Face &face, const std::vector<TopoDS_Face> &neighbours, bool is_sewn);

    // Makes a solid of each shell that has gained faces and is closed, unless it is in one.
    std::vector<TopoDS_Solid> close();

    TopoDS_Shape whole() const;

private:
    struct Home {
        TopAbs_Orientation orientation;
        TopoDS_Shape compound, shell;
        bool is_in_solid;
    };

    // It holds the whole, so that every face has a compound.
    TopoDS_Compound top;
    ByShape<Home> homes;
    // Bare, with whether each is in a solid.
    ByShape<bool> grown;

    void visit(const TopoDS_Shape &shape, Home home);
};

// Puts the solids in the place of their shells, in every compound of a shape. Returns the shape, or its own solid.
TopoDS_Shape with_solids(const TopoDS_Shape &shape, const std::vector<TopoDS_Solid> &solids);

}  // namespace osculant::occt
