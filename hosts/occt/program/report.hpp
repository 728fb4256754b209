// The report, as the program prints it.
#pragma once

#include "files.hpp"
#include "osculant_occt.hpp"

// Lists the seams that fall short, or `all` of them, and sums up. Lengths are in the document's unit.
void print_report(const osculant::occt::Report &report, const Document &document, uint32_t target, bool all);
