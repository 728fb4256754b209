// What a file holds beside its geometry comes back from the program.
#include <BRepGProp.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <GProp_GProps.hxx>
#include <IGESCAFControl_Reader.hxx>
#include <IGESCAFControl_Writer.hxx>
#include <IGESControl_Controller.hxx>
#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPCAFControl_Controller.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <STEPCAFControl_Writer.hxx>
#include <StepData_StepModel.hxx>
#include <TDF_ChildIterator.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_LayerTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <algorithm>
#include <regex>
#include <set>

#include "check.hpp"
#include "holed.hpp"
#include "inputs.hpp"
#include "judge.hpp"
#include "solids.hpp"

namespace {

const std::string WING = "Flügel 翼 🚀 'one' \\ with a name that is too long for one line of either format 0.500";

Handle(TDocStd_Document) new_document() {
    Message::DefaultMessenger()->ChangePrinters().Clear();
    XCAFDoc_ShapeTool::SetAutoNaming(false);
    STEPCAFControl_Controller::Init();
    IGESControl_Controller::Init();
    Interface_Static::SetIVal("read.stepcaf.subshapes.name", 1);
    Interface_Static::SetIVal("write.stepcaf.subshapes.name", 1);
    return new TDocStd_Document("XmlXCAF");
}

TDF_Label named(const TDF_Label &label, const std::string &name) {
    TDataStd_Name::Set(label, TCollection_ExtendedString(name.c_str(), true));
    return label;
}

void paint(const TDF_Label &label, double red, double green, double blue) {
    const Quantity_Color colour(red, green, blue, Quantity_TOC_sRGB);
    XCAFDoc_DocumentTool::ColorTool(label)->SetColor(label, colour, XCAFDoc_ColorSurf);
}

void put_on_layer(const TDF_Label &label, const char *layer) {
    XCAFDoc_DocumentTool::LayerTool(label)->SetLayer(label, TCollection_ExtendedString(layer, true));
}

TopLoc_Location place(double angle, double height) {
    gp_Trsf place;
    place.SetRotation(gp_Ax1(gp_Pnt(), gp_Dir(1, 1, 0)), angle);
    place.SetTranslationPart(gp_Vec(0, 0, height));
    return place;
}

// A kinked wing that is placed twice, with a box between, in inches. With a prefix, each part has a file of its own.
void write_assembly(const std::string &path, const std::string &wing_name = WING, const char *prefix = nullptr,
                    const TopoDS_Shape &skin = sewn(twisted_pair(), 1e-6)) {
    const Handle(TDocStd_Document) document = new_document();
    const Handle(XCAFDoc_ShapeTool) shapes = XCAFDoc_DocumentTool::ShapeTool(document->Main());
    const TDF_Label wing = named(shapes->AddShape(skin, false), wing_name);
    const TDF_Label tip = named(shapes->AddSubShape(wing, faces_in(skin)[1]), "Крыло");
    const TDF_Label box = named(shapes->AddShape(BRepPrimAPI_MakeBox(3, 4, 5).Shape(), false), "Box");
    const TDF_Label plane = named(shapes->NewShape(), "Plane");
    named(shapes->AddComponent(plane, wing, place(0.3, 40)), "Left");
    named(shapes->AddComponent(plane, box, place(0, 20)), "Cargo");
    named(shapes->AddComponent(plane, wing, place(-1, -40)), "Right");
    shapes->UpdateAssemblies();
    paint(tip, 0.2, 0.4, 0.6);
    paint(box, 1, 0.8, 0);
    put_on_layer(tip, "Außen");
    put_on_layer(box, "12");
    Interface_Static::SetCVal("write.step.unit", "INCH");
    STEPCAFControl_Writer writer;
    writer.ChangeWriter().Model()->SetWriteLengthUnit(25.4);
    CHECK(writer.Transfer(document, STEPControl_AsIs, prefix) && writer.Write(path.c_str()) == IFSelect_RetDone);
    Interface_Static::SetCVal("write.step.unit", "MM");
}

// A line for each label that XCAF finds: what it is, its name, its colour and its layer.
std::multiset<std::string> labels_in(const std::filesystem::path &path) {
    Handle(TDocStd_Document) document = new_document();
    CHECK(path.extension() == ".step" ? STEPCAFControl_Reader().Perform(path.c_str(), document)
                                      : IGESCAFControl_Reader().Perform(path.c_str(), document));
    std::multiset<std::string> lines;
    for (TDF_ChildIterator it(XCAFDoc_DocumentTool::ShapesLabel(document->Main()), true); it.More(); it.Next()) {
        const TDF_Label label = it.Value();
        TCollection_ExtendedString line = XCAFDoc_ShapeTool::IsComponent(label)  ? "instance"
                                          : XCAFDoc_ShapeTool::IsAssembly(label) ? "assembly"
                                          : XCAFDoc_ShapeTool::IsSubShape(label) ? "item"
                                                                                 : "part";
        if (Handle(TDataStd_Name) name; label.FindAttribute(TDataStd_Name::GetID(), name)) {
            line += TCollection_ExtendedString(" ") + name->Get();
        }
        for (const auto use : {XCAFDoc_ColorGen, XCAFDoc_ColorSurf}) {
            Quantity_Color colour;
            if (!XCAFDoc_DocumentTool::ColorTool(label)->GetColor(label, use, colour)) continue;
            line += TCollection_AsciiString(" ") + Quantity_Color::ColorToHex(colour);
        }
        const auto layers = XCAFDoc_DocumentTool::LayerTool(label)->GetLayers(label);
        if (!layers->IsEmpty()) line += TCollection_ExtendedString(" on ") + layers->First();
        lines.insert(TCollection_AsciiString(line).ToCString());
    }
    return lines;
}

// The same faces in the same order and places, and two wings that are one shape and G1.
void check_assembly(const TopoDS_Shape &before, const TopoDS_Shape &after) {
    const std::vector<TopoDS_Face> old_faces = faces_in(before), faces = faces_in(after);
    CHECK(faces.size() == 10 && is_valid(after) && faces[0].IsPartner(faces[8]) && faces[1].IsPartner(faces[9]));
    for (const size_t i : {0, 1, 8, 9}) CHECK(distance(old_faces[i], faces[i]) < 0.2);
    for (const size_t i : {0, 8}) {
        const Seams seams = judge(compound({faces[i], faces[i + 1]}), 0.01);
        CHECK(seams.size() == 1 && worst_of(seams).angle <= G1_ANGLE);
    }
}

bool holds(const std::string &text, const std::string &part) { return text.find(part) != text.npos; }

}  // namespace

TEST(a_step_assembly_comes_back_whole) {
    Sandbox sandbox;
    write_assembly(sandbox.path("in.step"));
    const auto labels = labels_in(sandbox.path("in.step"));
    CHECK(labels.count("part " + WING) && labels.count("item Крыло #336699 on Außen") && labels.count("instance Left"));
    CHECK(sandbox.run("--json out.json in.step out.step") == 0 && sandbox.said("Mended:  2 of 2 seams"));
    CHECK(labels_in(sandbox.path("out.step")) == labels && holds(sandbox.contents("out.json"), "\"Крыло\""));
    check_assembly(read(sandbox.path("in.step")), read(sandbox.path("out.step")));
    const std::string text = sandbox.contents("out.step");
    CHECK(holds(text, "'INCH'") && holds(text, "Fl\\X2\\00FC\\X0\\gel") && !holds(text, "PCURVE"));
    CHECK(std::all_of(text.begin(), text.end(), [](char letter) { return letter > 0 && letter < 127; }));
}

TEST(an_iges_assembly_comes_back_whole) {
    Sandbox sandbox;
    write_assembly(sandbox.path("in.step"));
    // OpenCASCADE's own writer makes no subfigures, so the program converts the file, and leaves its kink.
    CHECK(sandbox.run("--target G0 in.step in.iges") == 0);
    const auto labels = labels_in(sandbox.path("in.iges"));
    CHECK(labels.count("assembly Plane") && labels.count("item Крыло #336699 on 13"));
    CHECK(labels.count("instance Left") && labels.count("instance Right") && labels.count("part Box"));
    CHECK(sandbox.run("in.iges out.iges") == 0 && sandbox.said("Mended:  2 of 2 seams"));
    CHECK(labels_in(sandbox.path("out.iges")) == labels && holds(sandbox.contents("out.iges"), "4HINCH"));
    check_assembly(read(sandbox.path("in.step")), read(sandbox.path("out.iges")));
    CHECK(sandbox.run("out.iges out.step") == 0 && labels_in(sandbox.path("out.step")).count("part " + WING));
}

TEST(a_part_is_filled_once_and_its_assembly_comes_back_whole) {
    Sandbox sandbox;
    const TopoDS_Shape solid = rounded_box();
    write_assembly(sandbox.path("in.step"), WING, nullptr, without(solid, {index_of(solid, GeomAbs_Sphere)}));
    CHECK(sandbox.run("--target G0 in.step in.iges") == 0);
    for (const std::string format : {".step", ".iges"}) {
        CHECK(sandbox.run("--fill in" + format + " out" + format) == 0 && sandbox.said("Holes:   2, of which 2 filled"));
        CHECK(labels_in(sandbox.path("out" + format)) == labels_in(sandbox.path("in" + format)));
        const TopoDS_Shape shape = read(sandbox.path("out" + format));
        const std::vector<TopoDS_Face> faces = faces_in(shape);
        CHECK(faces.size() == 58 && faces[25].IsPartner(faces[57]) && is_valid(shape));
    }
    CHECK(sandbox.run("--fill --all-seams in.step out.brep") == 0 && sandbox.said("1 solid made"));
    // The box's seams are counted after the new face.
    CHECK(sandbox.said("filled by face 26,") && !sandbox.said("\n   26 ") && sandbox.said("\n   27 "));
    for (const char *name : {"out.step", "out.brep"}) {
        GProp_GProps solids;
        BRepGProp::VolumeProperties(read(sandbox.path(name)), solids, true);
        CHECK(std::abs(solids.Mass() - 2 * volume_of(solid) - 60) < 0.5);
    }
}

TEST(loose_iges_faces_stay_loose_and_keep_their_attributes) {
    Sandbox sandbox;
    const Handle(TDocStd_Document) document = new_document();
    const Handle(XCAFDoc_ShapeTool) shapes = XCAFDoc_DocumentTool::ShapeTool(document->Main());
    paint(named(shapes->AddShape(approach()), "Approach from the left"), 0.2, 0.4, 0.6);
    put_on_layer(named(shapes->AddShape(twisted_ramp()), "Ramp"), "7");
    CHECK(IGESCAFControl_Writer().Perform(document, sandbox.path("in.iges").c_str()));
    // The first entity's status says that it is hidden.
    const std::regex shown("00(\\d{6}D0000001)"), hidden("01\\d{6}D0000001");
    sandbox.put("in.iges", std::regex_replace(sandbox.contents("in.iges"), shown, "01$1"));
    CHECK(sandbox.run("in.iges out.iges") == 0);
    const std::multiset<std::string> labels = {"part Approach from the left #336699", "part Ramp on 7"};
    CHECK(labels_in(sandbox.path("out.iges")) == labels && std::regex_search(sandbox.contents("out.iges"), hidden));
    CHECK(!holds(sandbox.contents("out.iges"), "\n510,"));
    check_smoothed(read(sandbox.path("out.iges")));
}

TEST(parts_in_other_files_are_taken_in_and_never_overwritten) {
    Sandbox sandbox;
    write_assembly(sandbox.path("in.step"), "Wing", "part-");
    CHECK(sandbox.run("in.step out.step") == 0 && sandbox.said("Mended:  2 of 2 seams"));
    CHECK(faces_in(read(sandbox.path("out.step"))).size() == 10);
    CHECK(sandbox.run("in.step part-Box.stp") == 2 && sandbox.said("it is the input"));
    std::filesystem::remove(sandbox.path("part-Box.stp"));
    CHECK(sandbox.run("in.step out.step") == 1 && sandbox.said("part-Box.stp"));
}

TEST(names_in_a_code_page_keep_their_bytes) {
    Sandbox sandbox;
    write_assembly(sandbox.path("ascii.step"), "Fluegel");
    CHECK(sandbox.run("--target G0 ascii.step ascii.iges") == 0);
    const std::string name = "Fl\xFCgel\xB0";
    for (const std::string format : {".step", ".iges"}) {
        sandbox.put("in" + format, std::regex_replace(sandbox.contents("ascii" + format), std::regex("Fluegel"), name));
        CHECK(sandbox.run("in" + format + " out" + format) == 0 && holds(sandbox.contents("out" + format), name));
    }
}

TEST(a_step_file_keeps_its_header_and_the_numbers_of_faces_that_stay) {
    Sandbox sandbox;
    write_inputs(sandbox, compound({approach(), twisted_ramp(), BRepPrimAPI_MakeBox(gp_Pnt(50, 0, 0), 1, 1, 1)}),
                 "INCH", 25.4);
    std::string text = std::regex_replace(sandbox.contents("in.step"), std::regex("'Unknown'"), "'CC BY 4.0'");
    text = std::regex_replace(text, std::regex("1\\.968503937008"), "1.96850393700787");
    sandbox.put("in.step", text);
    CHECK(sandbox.run("in.step out.step") == 0);
    CHECK(holds(sandbox.contents("out.step"), "'CC BY 4.0'"));
    CHECK(holds(sandbox.contents("out.step"), "(1.96850393700787,0.,0.)"));
}
