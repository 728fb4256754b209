// What the report, the JSON and the picture all say of seams and faces.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "command.hpp"
#include "document.hpp"
#include "src/kernel.hpp"

constexpr double DEGREE = osculant::occt::PI / 180;

// What came of a command. Lengths are in millimetres.
struct Run {
    const Command &command;
    const Document &document;
    const osculant::occt::Report &report;
    // Empty unless the command fills.
    const osculant::occt::Filled &filled;
};

struct Tally {
    size_t reached = 0, creases = 0, unreached = 0, skipped = 0;
    // Seams that fell short before, and do not now.
    size_t mended = 0;
    // How many fall short for each reason, the commonest first.
    std::vector<std::pair<std::string, size_t>> causes;

    size_t needy() const { return mended + unreached + skipped; }
};

const char *name_of(osculant::occt::Outcome outcome);
std::string name_of_target(const osculant::occt::Options &options);

bool falls_short(const osculant::occt::SeamReport &seam);
bool is_mended(const osculant::occt::SeamReport &seam, const Run &run);

// Whether angle and curvature meet the target.
bool is_smooth(const osculant::occt::Figures &figures, const osculant::occt::Options &options);

// Its worst point if it falls short, and else its middle.
gp_Pnt point_of(const osculant::occt::SeamReport &seam);

Tally tally_of(const Run &run);
