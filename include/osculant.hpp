// Osculant for C++17: owning types over the C ABI. osculant.h documents each call; docs/cpp.md shows them at work.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Shapes, meshes and results never change, so a copy is cheap and any number of threads may use one. Whatever a call
// returns stays valid by itself. What the library refuses is thrown as osculant::Error. Angles are in radians.
#pragma once

#include "osculant/construct.hpp"
#include "osculant/faces.hpp"
#include "osculant/fill.hpp"
#include "osculant/fit.hpp"
#include "osculant/shapes.hpp"
#include "osculant/smoothing.hpp"
