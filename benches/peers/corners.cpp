// How many corners are rounded in a second, and how that grows with the path.
#include <cstdio>

#include "shapes.hpp"
#include "timing.hpp"

namespace {

// A tool path in space. Its legs are about 1 long, and turn by up to 120 degrees.
std::vector<Curve> zigzag(size_t corners, bool is_curved) {
    const Numbers points = random_spline(1, corners + 1, false).points;
    const auto at = [&](size_t i, size_t axis) { return axis == 0 ? double(i) : 0.6 * points[3 * i + axis]; };
    std::vector<Curve> legs;
    for (size_t i = 0; i <= corners; ++i) {
        Numbers leg{at(i, 0), at(i, 1), at(i, 2), at(i + 1, 0), at(i + 1, 1), at(i + 1, 2)};
        if (is_curved) leg.insert(leg.begin() + 3, {at(i, 0) + 0.5, (leg[1] + leg[4]) / 2 + 0.2, (leg[2] + leg[5]) / 2});
        legs.push_back(make_curve(bezier(is_curved ? 2 : 1), leg));
    }
    return legs;
}

// It includes freeing the result.
double corners_a_second(size_t corners, double tolerance, bool is_curved = false) {
    const std::vector<Curve> legs = zigzag(corners, is_curved);
    std::vector<const OsculantCurve *> path;
    for (const Curve &leg : legs) path.push_back(leg.get());
    std::vector<OsculantCurve *> out(2 * path.size());
    size_t written = 0;
    const double seconds = race({[&] {
        call(osculant_round_corners, path.data(), path.size(), tolerance, OSCULANT_G2, 0, out.data(), out.size(), &written);
        for (size_t i = 0; i < written; ++i) osculant_curve_free(out[i]);
    }})[0];
    require(written >= corners, "some corners were not rounded");
    return double(corners) / seconds;
}

}  // namespace

void corners() {
    std::printf("\n%-34s %14s %14s %10s\n", "G2 corners a second", "within 0.01", "legs shared", "aim");
    for (size_t count = 1000; count <= 1'000'000; count *= 10) {
        const double fine = corners_a_second(count, 0.01), coarse = corners_a_second(count, 1);
        std::printf("%-34s %14.0f %14.0f %10d%s\n", (std::to_string(count) + " corners").c_str(), fine, coarse, 100'000,
                    verdict(std::min(fine, coarse) >= 100'000));
    }
    const double fine = corners_a_second(10'000, 0.01, true), coarse = corners_a_second(10'000, 1, true);
    std::printf("%-34s %14.0f %14.0f %10d%s\n", "10000 between curved legs", fine, coarse, 100'000,
                verdict(std::min(fine, coarse) >= 100'000));
}
