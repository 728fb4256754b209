// The report: as the program prints it, as JSON and as a picture. Lengths are given in the document's unit.
#pragma once

#include <ostream>

#include "seams.hpp"

// Lists the holes, and the seams that fall short, or all of them. Then it sums up.
void print_report(const Run &run);

void write_json(const Run &run, std::ostream &stream);

// An SVG of the seams before and after, coloured by how smooth they are.
void write_picture(const Run &run, std::ostream &stream);
