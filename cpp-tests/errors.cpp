// Bad input gets a status and a message that names the cause, and costs the user nothing.
#include <cstring>

#include "check.hpp"
#include "models.hpp"

template <class Action> static bool refused(OsculantStatus status, const char *words, Action action) {
    try {
        action();
    } catch (const Refusal &refusal) {
        if (refusal.status == status && std::strstr(refusal.what(), words)) return true;
        throw;
    }
    return false;
}

TEST(a_refused_edit_leaves_the_document_as_it_was) {
    Document document = outline();
    const auto before = document.curves();
    OsculantOptions unknown_target = default_options();
    unknown_target.target = 77;
    const OsculantJoint to_nowhere{0, 1, 9, 0, 0, 0, 0, 0};
    const OsculantStatus invalid = OSCULANT_INVALID_ARGUMENT;

    CHECK(refused(invalid, "points[4] = NaN", [&] { document.add({2, 1, {{0, 0, 0}, {1, NAN, 0}}}); }));
    CHECK(refused(invalid, "weights[1] = -1", [&] { document.add({2, 1, {{0, 0, 0}, {1, 1, 0}}, {1, -1}}); }));
    CHECK(refused(invalid, "count = 2", [&] { document.add({3, 1, {{0, 0, 0}, {1, 1, 0}}}); }));
    CHECK(refused(OSCULANT_LIMIT_EXCEEDED, "degree = 33", [&] { document.add({34, 1, std::vector<Vec>(34)}); }));
    CHECK(refused(invalid, "target", [&] { document.smooth_curves(unknown_target); }));
    CHECK(refused(invalid, "joints[0].b = 9", [&] { document.smooth_curves(default_options(), {to_nowhere}); }));
    CHECK(document.curves() == before);
}

TEST(a_refused_call_leaves_arrays_untouched_and_handles_null) {
    const Curve curve = outline().curves()[0];
    const double t[] = {0.5, 1.5};
    std::vector<double> out(6, 7.0);
    CHECK(refused(OSCULANT_INVALID_ARGUMENT, "t[1] = 1.5",
                  [&] { call(osculant_curve_eval, curve.get(), t, 2u, 0u, out.data(), out.size()); }));
    CHECK(refused(OSCULANT_BUFFER_TOO_SMALL, "out_len = 6",
                  [&] { call(osculant_curve_eval, curve.get(), t, 1u, 2u, out.data(), out.size()); }));
    CHECK(out == std::vector<double>(6, 7.0));

    OsculantCurve *handle = curve.get();
    CHECK(osculant_curve_new(nullptr, &handle, nullptr) == OSCULANT_INVALID_ARGUMENT && handle == nullptr);
    const OsculantCurve *curves[] = {curve.get(), nullptr};
    auto *result = reinterpret_cast<OsculantResult *>(out.data());
    CHECK(refused(OSCULANT_INVALID_ARGUMENT, "curves[1]",
                  [&] { call(osculant_smooth_curves, curves, 2u, nullptr, 0u, nullptr, &result); }));
    CHECK(result == nullptr);
}
