#include "children.hpp"

#include <BRepBuilderAPI_Copy.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <TopoDS_Iterator.hxx>

namespace osculant::occt {

TopoDS_Shape copy_of(const TopoDS_Shape &shape) {
    return shape.IsNull() ? shape : BRepBuilderAPI_Copy(shape, true, true).Shape();
}

TopoDS_Shape bare(const TopoDS_Shape &shape) { return shape.Located(TopLoc_Location()).Oriented(TopAbs_FORWARD); }

std::vector<TopoDS_Shape> children_of(const TopoDS_Shape &shape) {
    std::vector<TopoDS_Shape> children;
    for (TopoDS_Iterator each(shape, false, false); each.More(); each.Next()) children.push_back(each.Value());
    return children;
}

void set_children(const TopoDS_Shape &shape, const std::vector<TopoDS_Shape> &children) {
    TopoDS_Shape parent = bare(shape);
    const bool was_free = parent.Free();
    parent.Free(true);
    for (const TopoDS_Shape &child : children_of(parent)) BRep_Builder().Remove(parent, child);
    for (const TopoDS_Shape &child : children) BRep_Builder().Add(parent, child);
    parent.Free(was_free);
}

void orient_wires_for_step(const TopoDS_Face &face) {
    TopLoc_Location location;
    const Handle(Geom_Surface) &surface = BRep_Tool::Surface(face, location);
    if (!surface || !surface->IsUPeriodic() || !surface->IsVPeriodic()) return;
    // The writer first makes a left-handed torus right-handed, which reverses its wires.
    const GeomAdaptor_Surface basis(surface);
    const bool is_left_handed = basis.GetType() == GeomAbs_Torus && !basis.Torus().Direct();
    const TopAbs_Orientation wrong = is_left_handed ? TopAbs_FORWARD : TopAbs_REVERSED;
    std::vector<TopoDS_Shape> wires = children_of(face);
    for (TopoDS_Shape &wire : wires) {
        if (wire.ShapeType() != TopAbs_WIRE || wire.Orientation() != wrong) continue;
        std::vector<TopoDS_Shape> edges = children_of(wire);
        for (TopoDS_Shape &edge : edges) edge.Reverse();
        // Another face may share the old one.
        TopoDS_Shape opposite = wire.EmptyCopied().Reversed();
        set_children(opposite, edges);
        opposite.Closed(wire.Closed());
        wire = opposite;
    }
    set_children(face, wires);
}

}  // namespace osculant::occt
