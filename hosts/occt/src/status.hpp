// Turns the library's errors into exceptions.
#pragma once

#include <osculant.h>

#include <stdexcept>

namespace osculant::occt {

// Calls a function of the C ABI with all its arguments but the error. Falling short of a target is no error.
template <class Function, class... Arguments>
void call(Function function, Arguments... arguments) {
    OsculantError error;
    const OsculantStatus status = function(arguments..., &error);
    if (status != OSCULANT_OK && status != OSCULANT_UNREACHED) throw std::runtime_error(error.message);
}

}  // namespace osculant::occt
