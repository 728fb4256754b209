// Changes what a shape is made of, in every place that it is used.
#pragma once

#include <TopoDS_Face.hxx>
#include <vector>

namespace osculant::occt {

// Each placed instance of a part gets faces of its own.
TopoDS_Shape copy_of(const TopoDS_Shape &shape);

// Without its location and orientation.
TopoDS_Shape bare(const TopoDS_Shape &shape);

// As they are stored: without the location and orientation of the shape.
std::vector<TopoDS_Shape> children_of(const TopoDS_Shape &shape);

void set_children(const TopoDS_Shape &shape, const std::vector<TopoDS_Shape> &children);

// From 7.8, the STEP writer may turn an edge round in a reversed wire on a torus, unless its pcurves meet exactly.
// This replaces a wire that would reach it reversed by the opposite wire of opposite edges, which bounds the same face.
void orient_wires_for_step(const TopoDS_Face &face);

}  // namespace osculant::occt
