// Takes a face out of a solid, fills the hole, and judges the result with OpenCASCADE alone.
#pragma once

#include <GeomAbs_SurfaceType.hxx>
#include <TopoDS_Face.hxx>
#include <string>
#include <vector>

#include "osculant_occt.hpp"

// A copy without the faces at some indices. Of a solid with no voids, only its shell is left.
TopoDS_Shape without(const TopoDS_Shape &shape, const std::vector<size_t> &faces);

// The index of the first face with that kind of surface.
size_t index_of(const TopoDS_Shape &shape, GeomAbs_SurfaceType type);

double volume_of(const TopoDS_Shape &shape);

// What is wrong with a solid that has lost a face and been filled; empty if nothing is. It is to be a valid solid, also
// after a trip through STEP, and its volume may differ by the lost face's area times a fifth of that face's size.
std::string fault_of(const osculant::occt::Filled &filled, const TopoDS_Shape &solid, const TopoDS_Face &lost);
