// Holds the report to the file as it was written.
#pragma once

#include "osculant_occt.hpp"

// A seam, or a side of a fill, that falls short as `measured` in the shape that was read back is no longer called reached.
void confirm(osculant::occt::Report &report, std::vector<osculant::occt::HoleReport> &holes,
             const osculant::occt::Report &measured, const osculant::occt::Options &options);
