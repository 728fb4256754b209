// Filling the holes of a document.
#pragma once

#include "document.hpp"
#include "osculant_occt.hpp"

// New faces and solids go wherever the document keeps its shapes. A solid takes over its shell's name, colour and layer.
// The report on smoothing then counts faces as the filled shape does.
osculant::occt::Filled fill_document(Document &document, const osculant::occt::Options &options,
                                     osculant::occt::Report &report);

// Whether it could not be filled, or a side of its fill falls short.
bool is_short(const osculant::occt::HoleReport &hole);
