#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BinTools.hxx>
#include <IGESControl_Reader.hxx>
#include <IGESData_IGESModel.hxx>
#include <Interface_Check.hxx>
#include <Interface_CheckIterator.hxx>
#include <STEPConstruct_UnitContext.hxx>
#include <STEPControl_Reader.hxx>
#include <Standard_ErrorHandler.hxx>
#include <StepData_StepModel.hxx>
#include <StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx.hxx>
#include <StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext.hxx>
#include <StepRepr_GlobalUnitAssignedContext.hxx>
#include <TopExp_Explorer.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <fstream>
#include <sstream>

#include "files.hpp"

namespace {

constexpr Unit UNITS[] = {{"MM", "mm", 1},        {"INCH", "in", 25.4},   {"M", "m", 1e3},   {"CM", "cm", 10},
                          {"FT", "ft", 304.8},    {"UM", "um", 1e-3},     {"KM", "km", 1e6}, {"MI", "mi", 1609344},
                          {"MIL", "mil", 0.0254}, {"UIN", "uin", 2.54e-5}};

[[noreturn]] void fail(const std::string &cause) { throw std::runtime_error(cause); }

void set_unit(Document &document, double millimetres) {
    for (const Unit &unit : UNITS) {
        if (std::abs(millimetres / unit.millimetres - 1) < 1e-6) {
            document.unit = unit;
            return;
        }
    }
    document.notes.push_back("the file's unit of " + std::to_string(millimetres) + " mm, which becomes mm");
}

std::string contents_of(const std::filesystem::path &path) {
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored)) fail("it is a directory");
    std::ifstream file(path, std::ios::binary);
    if (!file) fail(std::strerror(errno));
    std::ostringstream contents;
    contents << file.rdbuf();
    return contents.str();
}

// The first failure among some checks, and how many others there are. Empty if there is none.
std::string failures_in(const Interface_CheckIterator &checks, const Handle(Interface_InterfaceModel) & model) {
    std::string first;
    int count = 0;
    for (checks.Start(); checks.More(); checks.Next()) {
        const Handle(Interface_Check) &check = checks.Value();
        if (!check->HasFailed() || count++ > 0) continue;
        if (checks.Number() > 0)
            first = std::string("entity ") + model->StringLabel(model->Value(checks.Number()))->ToCString() + ": ";
        first += check->CFail(1);
    }
    return count > 1 ? first + " (and " + std::to_string(count - 1) + " more)" : first;
}

// OpenCASCADE passes over what it cannot read, so a result with faces missing must say so.
Document transfer(XSControl_Reader &reader) {
    std::string faults = failures_in(reader.WS()->ModelCheckList(false), reader.Model());
    reader.TransferRoots();
    if (faults.empty())
        faults = failures_in(reader.WS()->TransferReader()->TransientProcess()->CheckList(true), reader.Model());
    Document document{reader.OneShape(), UNITS[0], {}};
    if (faults.empty()) return document;
    if (!TopExp_Explorer(document.shape, TopAbs_FACE).More()) fail(faults);
    document.notes.push_back("faulty data, so faces may be missing: " + faults);
    return document;
}

Handle(StepRepr_GlobalUnitAssignedContext) units_in(const Handle(Standard_Transient) & entity) {
    using Exact = StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext;
    using Uncertain = StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx;
    if (const auto context = Handle(Exact)::DownCast(entity)) return context->GlobalUnitAssignedContext();
    if (const auto context = Handle(Uncertain)::DownCast(entity)) return context->GlobalUnitAssignedContext();
    return nullptr;
}

Document read_step(const std::string &text) {
    if (text.rfind("END-ISO-10303-21") == text.npos) fail("the STEP data is cut short: END-ISO-10303-21 is missing");
    STEPControl_Reader reader;
    std::istringstream stream(text);
    if (reader.ReadStream("", stream) != IFSelect_RetDone) fail("the STEP data has a syntax error");
    Document document = transfer(reader);
    for (int i = 1; i <= reader.Model()->NbEntities(); i++) {
        STEPConstruct_UnitContext units;
        if (const auto context = units_in(reader.Model()->Value(i))) units.ComputeFactors(context);
        if (!units.LengthDone()) continue;
        set_unit(document, units.LengthFactor());
        break;
    }
    return document;
}

Document read_iges(const std::filesystem::path &path, const std::string &text) {
    const size_t last = text.find_last_not_of("0123456789 \r\n\x1a");
    if (text[last] != 'T') fail("the IGES data is cut short: its terminate record is missing");
    IGESControl_Reader reader;
    if (reader.ReadFile(path.string().c_str()) != IFSelect_RetDone) fail("the IGES data has a syntax error");
    Document document = transfer(reader);
    set_unit(document, reader.IGESModel()->GlobalSection().UnitValue());
    return document;
}

Document read_brep(const std::string &text, bool is_binary) {
    Document document{{}, UNITS[0], {}};
    std::istringstream stream(text);
    // OpenCASCADE would read on past a failure, with whatever was in its variables.
    stream.exceptions(std::ios::failbit);
    try {
        is_binary ? BinTools::Read(document.shape, stream) : BRepTools::Read(document.shape, stream, BRep_Builder());
    } catch (const std::ios::failure &) {
        fail(stream.eof() ? "the BREP data is cut short" : "the BREP data has a syntax error");
    }
    return document;
}

Document read_any(const std::filesystem::path &path) {
    std::string text = contents_of(path);
    const auto starts_with = [&](const char *mark) { return text.rfind(mark, 0) == 0; };
    const auto opens_with = [&](const char *mark) { return text.substr(0, 4096).find(mark) != text.npos; };
    if (text.empty()) fail("it is empty");
    if (starts_with("\xFF\xFE") || starts_with("\xFE\xFF")) fail("it is UTF-16 text; save it as ASCII or UTF-8");
    if (starts_with("\x1F\x8B") || starts_with("PK\x03\x04")) fail("it is compressed; unpack it first");
    const bool has_mark = starts_with("\xEF\xBB\xBF");
    if (has_mark) text.erase(0, 3);
    if (text.size() > 80 && (text[72] == 'S' || text[72] == 'G') && text.find_first_not_of("0 ", 73) == 79) {
        if (has_mark) fail("a byte-order mark shifts the columns of its first IGES record; save it without one");
        return read_iges(path, text);
    }
    if (opens_with("ISO-10303-21")) return read_step(text);
    if (opens_with("CASCADE Topology V")) return read_brep(text, opens_with("Open CASCADE Topology V"));
    fail("it does not start as a STEP, IGES or BREP file does");
}

}  // namespace

Document read_document(const std::filesystem::path &path) {
    const std::string failure = "cannot read " + path.string() + ": ";
    try {
        OCC_CATCH_SIGNALS
        Document document = read_any(path);
        if (!TopExp_Explorer(document.shape, TopAbs_FACE).More()) fail("it holds no faces");
        return document;
    } catch (const Standard_Failure &cause) {
        fail(failure + "its data is damaged (" + cause.DynamicType()->Name() + ": " + cause.GetMessageString() + ")");
    } catch (const std::exception &cause) {
        fail(failure + cause.what());
    }
}
