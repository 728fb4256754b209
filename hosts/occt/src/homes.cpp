#include "homes.hpp"

#include <BRepCheck_Shell.hxx>
#include <BRepLib.hxx>
#include <BRep_Builder.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <algorithm>

#include "children.hpp"

namespace osculant::occt {

Homes::Homes(const TopoDS_Shape &whole) {
    BRep_Builder().MakeCompound(top);
    BRep_Builder().Add(top, whole);
    visit(top, {TopAbs_FORWARD, {}, {}, false});
}

void Homes::visit(const TopoDS_Shape &shape, Home home) {
    home.orientation = shape.Orientation();
    if (shape.ShapeType() == TopAbs_COMPOUND) home.compound = shape;
    if (shape.ShapeType() == TopAbs_SOLID) home.is_in_solid = true;
    if (shape.ShapeType() == TopAbs_SHELL) home.shell = shape;
    if (shape.ShapeType() == TopAbs_FACE) homes.Add(shape, home);
    if (shape.ShapeType() >= TopAbs_FACE) return;
    for (TopoDS_Iterator each(shape); each.More(); each.Next()) visit(each.Value(), home);
}

TopoDS_Shape Homes::beside(const std::vector<TopoDS_Face> &neighbours, bool is_sewn) const {
    const Home &first = homes.FindFromKey(neighbours[0]);
    const auto is_in_shell = [&](const TopoDS_Face &face) { return homes.FindFromKey(face).shell.IsSame(first.shell); };
    const bool has_shell =
        is_sewn && !first.shell.IsNull() && std::all_of(neighbours.begin(), neighbours.end(), is_in_shell);
    return has_shell ? first.shell : first.compound;
}

void Homes::add(const TopoDS_Face &face, const std::vector<TopoDS_Face> &neighbours, bool is_sewn) {
    const Home &first = homes.FindFromKey(neighbours[0]);
    const TopoDS_Shape home = beside(neighbours, is_sewn);
    TopoDS_Shape child = face.Moved(home.Location().Inverted(), false);
    if ((first.orientation == TopAbs_REVERSED) != (home.Orientation() == TopAbs_REVERSED)) child.Reverse();
    std::vector<TopoDS_Shape> children = children_of(home);
    if (std::any_of(children.begin(), children.end(), [&](auto &known) { return known.IsSame(child); })) return;
    children.push_back(child);
    set_children(home, children);
    if (home.ShapeType() == TopAbs_SHELL) grown.Add(bare(home), first.is_in_solid);
}

std::vector<TopoDS_Solid> Homes::close() {
    std::vector<TopoDS_Solid> solids;
    for (int i = 1; i <= grown.Extent(); i++) {
        TopoDS_Shape shell = grown.FindKey(i);
        // A shell in two pieces does not pass.
        shell.Closed(BRepCheck_Shell(TopoDS::Shell(shell)).Closed() == BRepCheck_NoError);
        if (!shell.Closed() || grown(i)) continue;
        TopoDS_Solid solid;
        BRep_Builder().MakeSolid(solid);
        BRep_Builder().Add(solid, shell);
        bool is_oriented = false;
        failure_of([&] { is_oriented = BRepLib::OrientClosedSolid(solid); });
        if (!is_oriented) continue;
        // Not every format holds a solid that is reversed.
        if (solid.Orientation() == TopAbs_REVERSED) set_children(solid, {shell.Reversed()});
        solid.Orientation(TopAbs_FORWARD);
        solids.push_back(solid);
    }
    with_solids(top, solids);
    return solids;
}

TopoDS_Shape Homes::whole() const { return top.NbChildren() == 1 ? children_of(top)[0] : TopoDS_Shape(top); }

TopoDS_Shape with_solids(const TopoDS_Shape &shape, const std::vector<TopoDS_Solid> &solids) {
    if (shape.ShapeType() == TopAbs_COMPOUND) {
        const std::vector<TopoDS_Shape> before = children_of(shape);
        std::vector<TopoDS_Shape> children;
        for (const TopoDS_Shape &child : before) children.push_back(with_solids(child, solids));
        if (children != before) set_children(shape, children);
    }
    for (size_t i = 0; shape.ShapeType() == TopAbs_SHELL && i < solids.size(); i++) {
        if (children_of(solids[i])[0].IsPartner(shape)) return solids[i].Moved(shape.Location(), false);
    }
    return shape;
}

}  // namespace osculant::occt
