#include "models.hpp"

#include <sys/wait.h>

#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BSplCLib.hxx>
#include <IGESControl_Controller.hxx>
#include <IGESControl_Reader.hxx>
#include <IGESControl_Writer.hxx>
#include <Message.hxx>
#include <STEPControl_Reader.hxx>
#include <STEPControl_Writer.hxx>
#include <TopoDS_Compound.hxx>
#include <fstream>
#include <regex>
#include <sstream>

#include "check.hpp"
#include "judge.hpp"

Handle(Geom_BSplineSurface) spline(int degree, int inner_knots, const std::function<gp_Pnt(double, double)> &at) {
    const int count = degree + 1 + inner_knots;
    NCollection_Array1<double> knots(1, inner_knots + 2), flat(1, count + degree + 1), greville(1, count);
    NCollection_Array1<int> repeats(1, inner_knots + 2);
    for (int i = 0; i <= inner_knots + 1; i++) {
        knots(i + 1) = double(i) / (inner_knots + 1);
        repeats(i + 1) = i == 0 || i > inner_knots ? degree + 1 : 1;
    }
    BSplCLib::KnotSequence(knots, repeats, flat);
    BSplCLib::BuildSchoenbergPoints(degree, flat, greville);
    NCollection_Array2<gp_Pnt> poles(1, count, 1, count);
    for (int i = 1; i <= count; i++) {
        for (int j = 1; j <= count; j++) poles(i, j) = at(greville(i), greville(j));
    }
    return new Geom_BSplineSurface(poles, knots, knots, repeats, repeats, degree, degree);
}

TopoDS_Face face_of(const Handle(Geom_Surface) & surface) { return BRepBuilderAPI_MakeFace(surface, 1e-7); }

TopoDS_Shape compound(const std::vector<TopoDS_Shape> &shapes) {
    TopoDS_Compound all;
    BRep_Builder().MakeCompound(all);
    for (const TopoDS_Shape &shape : shapes) BRep_Builder().Add(all, shape);
    return all;
}

TopoDS_Shape sewn(const TopoDS_Shape &shape, double tolerance) {
    BRepBuilderAPI_Sewing sewing(tolerance);
    sewing.Add(shape);
    sewing.Perform();
    return sewing.SewedShape();
}

TopoDS_Face ramp(double degrees, double gap) {
    return face_of(spline(3, 0, [&](double u, double v) {
        const double slope = std::tan(degrees * DEGREE) * (0.55 + 2.7 * v * (1 - v));
        return gp_Pnt(10 * u, 10 * v, gap + 10 * u * slope - u * (3 * u - 1) * (1 + v * v));
    }));
}

TopoDS_Face approach() {
    return face_of(
        spline(3, 0, [](double u, double v) { return gp_Pnt(-10 * u, 10 * v, -u * (3 * u - 1) * (2 - v)); }));
}

TopoDS_Shape kinked_pair() { return compound({approach(), ramp(2)}); }

TopoDS_Shape read(const std::filesystem::path &path) {
    Message::DefaultMessenger()->ChangePrinters().Clear();
    const auto transfer = [&](XSControl_Reader &&reader) {
        CHECK(reader.ReadFile(path.c_str()) == IFSelect_RetDone && reader.TransferRoots() > 0);
        return reader.OneShape();
    };
    if (path.extension() == ".step" || path.extension() == ".stp") return transfer(STEPControl_Reader());
    if (path.extension() == ".iges") return transfer(IGESControl_Reader());
    TopoDS_Shape shape;
    CHECK(BRepTools::Read(shape, path.c_str(), BRep_Builder()));
    return shape;
}

TopoDS_Shape read_back(const TopoDS_Shape &shape, const std::string &name) {
    Message::DefaultMessenger()->ChangePrinters().Clear();
    const Sandbox sandbox;
    const std::string path = sandbox.path(name);
    if (std::filesystem::path(name).extension() == ".step") {
        STEPControl_Writer writer;
        CHECK(writer.Transfer(shape, STEPControl_AsIs) == IFSelect_RetDone);
        CHECK(writer.Write(path.c_str()) == IFSelect_RetDone);
    } else {
        IGESControl_Controller::Init();
        IGESControl_Writer writer("MM", 1);
        CHECK(writer.AddShape(shape) && writer.Write(path.c_str()));
    }
    return read(path);
}

std::string text_of(const TopoDS_Shape &shape) {
    std::ostringstream file;
    BRepTools::Write(shape, file);
    // The flags of each shape say whether it has been checked or changed, even if that was undone.
    return std::regex_replace(file.str(), std::regex("\n[01]{7}\n"), "\n");
}

Sandbox::Sandbox() {
    std::string name = std::filesystem::temp_directory_path() / "osculant-occt-XXXXXX";
    CHECK(mkdtemp(name.data()) != nullptr);
    directory = name;
}

Sandbox::~Sandbox() { std::filesystem::remove_all(directory); }

int Sandbox::run(const std::string &arguments) {
    const int status = std::system(("cd '" + path("") + "' && '" PROGRAM "' " + arguments + " >printed 2>&1").c_str());
    printed = contents("printed");
    std::filesystem::remove(path("printed"));
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

std::string Sandbox::contents(const std::string &name) const {
    std::ifstream file(path(name), std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
}

void Sandbox::put(const std::string &name, const std::string &contents) const {
    std::ofstream(path(name), std::ios::binary) << contents;
}
