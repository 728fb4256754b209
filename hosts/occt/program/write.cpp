#include <BRepTools.hxx>
#include <IGESControl_Controller.hxx>
#include <IGESControl_Writer.hxx>
#include <Interface_Static.hxx>
#include <STEPControl_Controller.hxx>
#include <STEPControl_Writer.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <algorithm>
#include <cctype>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <random>

#include "files.hpp"

namespace fs = std::filesystem;

namespace {

[[noreturn]] void fail(const fs::path &path, const std::string &cause) {
    throw std::runtime_error("cannot write " + path.string() + ": " + cause);
}

int face_count(const TopoDS_Shape &shape) {
    TopTools_IndexedMapOfShape faces;
    TopExp::MapShapes(shape, TopAbs_FACE, faces);
    return faces.Extent();
}

bool reads_back_whole(const Document &document, const char *path) {
    try {
        return face_count(read_document(path).shape) >= face_count(document.shape);
    } catch (const std::runtime_error &) {
        return false;
    }
}

bool write_step(const Document &document, const char *path) {
    STEPControl_Controller::Init();
    Interface_Static::SetCVal("write.step.unit", document.unit.code);
    // The reader drops a whole shell for one 2D curve that it cannot check. Without them it makes its own.
    for (const bool has_2d_curves : {true, false}) {
        Interface_Static::SetIVal("write.surfacecurve.mode", has_2d_curves);
        STEPControl_Writer writer;
        if (writer.Transfer(document.shape, STEPControl_AsIs) != IFSelect_RetDone) return false;
        if (writer.Write(path) != IFSelect_RetDone) return false;
        if (reads_back_whole(document, path)) return true;
    }
    return false;
}

bool write_iges(const Document &document, const char *path) {
    IGESControl_Controller::Init();
    // More programs read trimmed surfaces than IGES's solids, but only those keep faces joined.
    IGESControl_Writer writer(document.unit.code, TopExp_Explorer(document.shape, TopAbs_SHELL).More());
    return writer.AddShape(document.shape) && writer.Write(path);
}

bool write_brep(const Document &document, const char *path) { return BRepTools::Write(document.shape, path); }

auto writer_for(const fs::path &path) {
    std::string extension = path.extension().string();
    for (char &letter : extension) letter = char(std::tolower(static_cast<unsigned char>(letter)));
    if (extension == ".step" || extension == ".stp") return write_step;
    if (extension == ".iges" || extension == ".igs") return write_iges;
    if (extension == ".brep" || extension == ".brp") return write_brep;
    fail(path, "its name must end in .step, .stp, .iges, .igs, .brep or .brp");
}

// A new file beside another, removed at the end of its scope unless it has been renamed.
struct Draft {
    fs::path path;

    explicit Draft(const fs::path &beside)
        : path(beside.parent_path() / (".osculant-" + std::to_string(std::random_device()()))) {
        if (!std::ofstream(path)) fail(beside, std::strerror(errno));
    }

    ~Draft() {
        std::error_code ignored;
        fs::remove(path, ignored);
    }
};

}  // namespace

void check_output(const fs::path &output, const fs::path &input) {
    std::error_code ignored;
    if (fs::equivalent(output, input, ignored)) fail(output, "it is the input, which is never overwritten");
    if (fs::exists(output, ignored) && !fs::is_regular_file(output, ignored)) fail(output, "it is not a regular file");
    writer_for(output);
    const Draft trial(output);
}

void write_document(const Document &document, const fs::path &path) {
    const Draft draft(path);
    errno = 0;
    if (!writer_for(path)(document, draft.path.string().c_str())) {
        fail(path, errno ? std::strerror(errno) : "OpenCASCADE cannot put this shape in that format");
    }
    std::error_code error;
    fs::rename(draft.path, path, error);
    if (error) fail(path, error.message());
}
