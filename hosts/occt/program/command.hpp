// The command line.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "osculant_occt.hpp"

extern const char USAGE[];

struct Command {
    // Lengths are in the input's unit. The tolerances of angle and curvature are never 0.
    osculant::occt::Options options;
    // Those that are not asked for are empty.
    std::filesystem::path input, output, json, picture;
    bool fill = false, all_seams = false, progress = false, help = false;
};

// Takes the arguments after the program's name, in UTF-8. Misuse is thrown as std::runtime_error.
Command parse_command(const std::vector<std::string> &arguments);
