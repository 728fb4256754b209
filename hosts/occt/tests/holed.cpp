#include "holed.hpp"

#include <BRepAdaptor_Surface.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepGProp.hxx>
#include <BRep_Builder.hxx>
#include <GProp_GProps.hxx>
#include <TopExp_Explorer.hxx>

#include "judge.hpp"
#include "models.hpp"

using namespace osculant::occt;

TopoDS_Shape without(const TopoDS_Shape &shape, const std::vector<size_t> &faces) {
    const TopoDS_Shape copy = BRepBuilderAPI_Copy(shape);
    const std::vector<TopoDS_Face> all = faces_in(copy);
    TopoDS_Shape shell;
    for (TopExp_Explorer shells(copy, TopAbs_SHELL); shells.More(); shells.Next()) {
        shell = shells.Current();
        shell.Free(true);
        shell.Closed(false);
        for (const size_t face : faces) BRep_Builder().Remove(shell, all.at(face));
    }
    return copy.ShapeType() == TopAbs_SOLID && copy.NbChildren() == 1 ? shell : copy;
}

size_t index_of(const TopoDS_Shape &shape, GeomAbs_SurfaceType type) {
    const std::vector<TopoDS_Face> faces = faces_in(shape);
    size_t index = 0;
    while (BRepAdaptor_Surface(faces.at(index)).GetType() != type) index++;
    return index;
}

double volume_of(const TopoDS_Shape &shape) {
    GProp_GProps properties;
    BRepGProp::VolumeProperties(shape, properties);
    return properties.Mass();
}

std::string fault_of(const Filled &filled, const TopoDS_Shape &solid, const TopoDS_Face &lost) {
    for (const HoleReport &hole : filled.holes) {
        if (hole.outcome != HoleOutcome::filled) return hole.reason;
    }
    if (filled.shape.ShapeType() != TopAbs_SOLID) return "it is no solid";
    if (!is_valid(filled.shape)) return "the solid is invalid";
    GProp_GProps surface;
    BRepGProp::SurfaceProperties(lost, surface);
    const double volume = volume_of(filled.shape), old = volume_of(solid);
    if (std::abs(volume - old) > surface.Mass() * size_of(lost) / 5 + 1e-5 * old) return "its volume has changed";
    const TopoDS_Shape again = read_back(filled.shape, "filled.step");
    if (again.ShapeType() != TopAbs_SOLID || !is_valid(again)) return "it reads back as no valid solid";
    return std::abs(volume_of(again) / volume - 1) > 1e-3 ? "it reads back with another volume" : "";
}
