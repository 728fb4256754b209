// The adapter's options, as the library takes them.
#pragma once

#include "osculant_occt.hpp"

namespace osculant::occt {

// Of the size: how closely a spline stands for an offset surface.
constexpr double APPROXIMATION = 1e-8;

// For the seams of a shape of that size.
OsculantOptions library_options(const Options &options, double size);

}  // namespace osculant::occt
