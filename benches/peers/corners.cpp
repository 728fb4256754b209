// How many corners are rounded in a second, and how that grows with the path.
#include <cstdio>

#include "shapes.hpp"
#include "timing.hpp"

namespace {

// A tool path in space. Its legs are about 1 long, and turn by up to 120 degrees.
std::vector<Curve> zigzag(size_t corners) {
    const Numbers points = random_spline(1, corners + 1, false).points;
    const auto at = [&](size_t i, size_t axis) { return axis == 0 ? double(i) : 0.6 * points[3 * i + axis]; };
    std::vector<Curve> legs;
    for (size_t i = 0; i <= corners; ++i) {
        legs.push_back(make_curve(bezier(1), {at(i, 0), at(i, 1), at(i, 2), at(i + 1, 0), at(i + 1, 1), at(i + 1, 2)}));
    }
    return legs;
}

// It includes freeing the result.
double corners_a_second(size_t corners, double tolerance) {
    const std::vector<Curve> legs = zigzag(corners);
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
}
