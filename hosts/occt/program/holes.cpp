#include "holes.hpp"

#include <TDF_ChildIterator.hxx>
#include <TNaming_Builder.hxx>
#include <TopExp_Explorer.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <algorithm>

#include "src/homes.hpp"
#include "src/parts.hpp"

using namespace osculant::occt;

namespace {

void add_faces(const TopoDS_Shape &shape, TShapes &faces) {
    for (TopExp_Explorer each(shape, TopAbs_FACE); each.More(); each.Next()) faces.insert(each.Current().TShape().get());
}

// Returns the faces that XCAF's parts hold.
TShapes update_labels(const Handle(XCAFDoc_ShapeTool) & shapes, const std::vector<TopoDS_Solid> &solids) {
    TShapes faces;
    for (TDF_ChildIterator each(shapes->Label(), true); each.More(); each.Next()) {
        const TDF_Label label = each.Value();
        const TopoDS_Shape old = XCAFDoc_ShapeTool::GetShape(label);
        if (old.IsNull()) continue;
        const TopoDS_Shape shape = with_solids(old, solids);
        if (shapes->IsTopLevel(label) && XCAFDoc_ShapeTool::IsSimpleShape(label)) {
            // Its list of sub-shapes is made anew too.
            shapes->SetShape(label, shape);
            add_faces(shape, faces);
        } else if (shape != old) {
            TNaming_Builder(label).Generated(shape);
        }
    }
    return faces;
}

// New faces push those of later shells along.
void renumber(Report &report, const Shapes &before, const Shapes &after, const std::vector<HoleReport> &holes) {
    const auto index = [&](size_t old) { return size_t(after.FindIndex(before(int(old) + 1)) - 1); };
    std::vector<FaceReport> faces(size_t(after.Extent()), {FaceKind::trimmed, false});
    for (size_t old = 0; old < report.faces.size(); old++) faces.at(index(old)) = report.faces[old];
    for (const HoleReport &hole : holes) {
        if (hole.outcome == HoleOutcome::filled && hole.points == 0) faces.at(hole.face).kind = FaceKind::analytic;
    }
    report.faces = faces;
    for (SeamReport &seam : report.seams) {
        seam.a = index(seam.a);
        seam.b = index(seam.b);
    }
}

}  // namespace

Filled fill_document(Document &document, const Options &options, Report &report) {
    const Shapes old_faces = shapes_in(document.shape, TopAbs_FACE);
    const Filled filled = fill_in_place(document.shape, options);
    document.shape = filled.shape;
    document.has_topology |= !filled.solids.empty();
    for (NamedShape &item : document.items) item.shape = with_solids(item.shape, filled.solids);
    TShapes in_roots;
    for (TopoDS_Shape &root : document.roots) add_faces(root = with_solids(root, filled.solids), in_roots);
    const Handle(XCAFDoc_ShapeTool) shapes = XCAFDoc_DocumentTool::ShapeTool(document.xcaf->Main());
    const TShapes in_parts = update_labels(shapes, filled.solids);

    const Shapes faces = shapes_in(document.shape, TopAbs_FACE);
    renumber(report, old_faces, faces, filled.holes);
    // A face among loose ones may have no part to go into, and is then one by itself.
    for (const HoleReport &hole : filled.holes) {
        if (hole.outcome != HoleOutcome::filled) continue;
        const TopoDS_Shape &face = faces(int(hole.face) + 1);
        if (!in_roots.count(face.TShape().get())) document.roots.push_back(face);
        if (!in_parts.count(face.TShape().get())) shapes->AddShape(face, false);
    }
    return filled;
}

bool is_short(const HoleReport &hole) {
    const auto is_unreached = [](const SideReport &side) { return side.outcome == Outcome::unreached; };
    return hole.outcome == HoleOutcome::failed || std::any_of(hole.sides.begin(), hole.sides.end(), is_unreached);
}
