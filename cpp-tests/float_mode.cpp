// A host may run with floating-point traps on, as OpenCASCADE sets them, or with another way of rounding.
#include <cfenv>

#include "check.hpp"
#include "models.hpp"

namespace {

// What arithmetic does. On x86-64, fegetround reads only the x87 unit.
int observed_rounding() {
    volatile double one = 1, tiny = 1e-30;
    return one + tiny > one ? FE_UPWARD : one - tiny < one ? FE_DOWNWARD : FE_TONEAREST;
}

struct Mode {
    int rounding = FE_TONEAREST, traps = 0;

    static Mode current() {
        Mode mode{observed_rounding()};
#ifdef __GLIBC__
        mode.traps = fegetexcept();
#endif
        return mode;
    }

    void set() const {
        std::feclearexcept(FE_ALL_EXCEPT);
        std::fesetround(rounding);
#ifdef __GLIBC__
        fedisableexcept(FE_ALL_EXCEPT);
        feenableexcept(traps);
#endif
    }

    bool operator==(const Mode &other) const { return rounding == other.rounding && traps == other.traps; }
};

struct Callbacks {
    Mode expected;
    int made = 0, in_that_mode = 0;
};

// It leaves a mode of its own behind, which must reach neither the library nor the caller.
int32_t count_callback(double, void *data) {
    auto &callbacks = *static_cast<Callbacks *>(data);
    ++callbacks.made;
    callbacks.in_that_mode += observed_rounding() == callbacks.expected.rounding;
    std::fesetround(FE_DOWNWARD);
    return 0;
}

std::vector<Vec> smoothed_in(Mode mode) {
    Document document = roof();
    Callbacks callbacks{mode};
    OsculantOptions options = default_options();
    options.progress = count_callback;
    options.progress_data = &callbacks;

    mode.set();
    const Mode before = Mode::current();
    document.smooth_surfaces(options);
    const Mode after = Mode::current();
    Mode{}.set();

    CHECK(after == before && callbacks.made >= 2 && callbacks.in_that_mode == callbacks.made);
    return net_of(document.surfaces()[1]).points;
}

}  // namespace

TEST(the_hosts_floating_point_mode_is_the_callbacks_and_changes_no_result) {
    const auto usual = smoothed_in({});
    CHECK(usual != net_of(roof().surfaces()[1]).points);
    CHECK(smoothed_in({FE_UPWARD, FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW}) == usual);
}
