// Filling the holes of a document.
#pragma once

#include "document.hpp"
#include "osculant_occt.hpp"

// New faces and solids go wherever the document keeps its shapes. A solid takes over its shell's name, colour and layer.
osculant::occt::Filled fill_document(Document &document, const osculant::occt::Options &options);

// Smoothing comes after filling. A side that it has mended is no longer called unreached.
void follow_seams(std::vector<osculant::occt::HoleReport> &holes, const osculant::occt::Report &report);

// Whether it could not be filled, or a side of its fill falls short.
bool is_short(const osculant::occt::HoleReport &hole);
