// The library's report on a part, in terms of the whole shape.
#pragma once

#include "model.hpp"

namespace osculant::occt {

Figures figures_of(const OsculantMeasure &measure);

size_t points_of(const OsculantSurface &surface);

// Adds the part's faces and seams, once for each placement.
void add_to(Report &report, const Part &part, const Model &model, const OsculantResult &result);

}  // namespace osculant::occt
