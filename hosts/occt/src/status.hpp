// Turns the library's errors into exceptions.
#pragma once

#include <osculant.h>

#include <stdexcept>
#include <vector>

namespace osculant::occt {

// Calls a function of the C ABI with all its arguments but the error. Falling short of a target is no error.
template <class Function, class... Arguments>
void call(Function function, Arguments... arguments) {
    OsculantError error;
    const OsculantStatus status = function(arguments..., &error);
    if (status != OSCULANT_OK && status != OSCULANT_UNREACHED) throw std::runtime_error(error.message);
}

// Reads a struct that starts with its size, such as the report on one joint of a result.
template <class Struct, class Function, class... Arguments>
Struct fetch(Function function, Arguments... arguments) {
    Struct out{};
    out.size = sizeof out;
    call(function, arguments..., &out);
    return out;
}

// The report on each joint of a result.
inline std::vector<OsculantJointReport> joints_of(const OsculantResult &result) {
    std::vector<OsculantJointReport> joints(fetch<OsculantSummary>(osculant_result_summary, &result).joint_count);
    for (size_t i = 0; i < joints.size(); i++) joints[i] = fetch<OsculantJointReport>(osculant_result_joint, &result, i);
    return joints;
}

}  // namespace osculant::occt
