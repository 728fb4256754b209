// Reading and writing STEP, IGES and BREP files. Failures are thrown as std::runtime_error, with the cause.
#pragma once

#include <TopoDS_Shape.hxx>
#include <filesystem>
#include <string>
#include <vector>

struct Unit {
    // As OpenCASCADE's writers name it.
    const char *code;
    const char *symbol;
    double millimetres;
};

struct Document {
    // In millimetres, as OpenCASCADE keeps shapes.
    TopoDS_Shape shape;
    // The file's own.
    Unit unit;
    // What the reader had to leave out or change.
    std::vector<std::string> notes;
};

// The content decides the format.
Document read_document(const std::filesystem::path &path);

// Throws what can be known of a failure to write, and if `output` is `input` under any name.
void check_output(const std::filesystem::path &output, const std::filesystem::path &input);

// The extension decides the format. The file is replaced whole or not at all.
void write_document(const Document &document, const std::filesystem::path &path);
