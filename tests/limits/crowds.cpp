// Input that invites comparing all pairs. Each case takes seconds, far below its cap.
#include "cap.hpp"
#include "shapes.hpp"

using namespace osculant;

namespace {

constexpr double megabytes = 2000, seconds = 120;

Options asking(Target target) {
    Options options;
    options.target = target;
    return options;
}

}  // namespace

TEST(a_hundred_thousand_ends_at_one_point) {
    std::vector<Curve> rays;
    for (int ray = 0; ray < 100'000; ++ray) {
        rays.push_back(Curve::bezier(3, {0, 0, 0, std::cos(ray), std::sin(ray), 1 + ray * 1e-4}));
    }
    const Cap cap(megabytes, seconds);
    const Summary summary = smooth(rays).summary;
    CHECK(summary.corners == rays.size() - 1);
}

TEST(ten_thousand_copies_of_one_patch) {
    std::vector<Surface> copies;
    for (int copy = 0; copy < 10'000; ++copy) copies.push_back(bicubic([](double i, double j) { return Point{i, j, 0}; }));
    const Cap cap(megabytes, seconds);
    CHECK(analyze(copies).summary.corners == 4 * (copies.size() - 1));
    CHECK(Mesh(copies, 0.1).triangles().size() == 6 * copies.size());
}

TEST(five_thousand_patches_along_one_edge) {
    constexpr size_t count = 5000;
    std::vector<Surface> patches;
    patches.push_back(bicubic([](double i, double j) { return Point{i * count, -j, 0}; }));
    for (size_t tooth = 0; tooth < count; ++tooth) {
        patches.push_back(bicubic([&](double i, double j) { return Point{3 * double(tooth) + i, j, 0}; }));
    }
    const Cap cap(megabytes, seconds);
    CHECK(analyze(patches).summary.reached == 2 * count - 1);
}

TEST(thirty_thousand_kinks_in_one_spline) {
    std::vector<Curve> spline;
    spline.push_back(wave(cubic_spline(30'000, 3)));
    Options options = asking(Target::g1);
    options.smooth_kinks = true;
    const Cap cap(megabytes, seconds);
    const Summary summary = smooth(spline, options).summary;
    CHECK(summary.reached > 0 && summary.reached == analyze(spline, options).summary.unreached);
}

TEST(a_seam_of_ten_thousand_spans_that_are_out_of_step) {
    std::vector<Surface> strips;
    for (const size_t spans : {size_t(10'000), size_t(10'007)}) {
        const double length = double(spans + 2), side = spans % 2 ? 1 : -1;
        const auto place = [&](double i, double j) { return Point{i / length, side * j, 0}; };
        strips.push_back(surface(cubic_spline(spans), {Family::bezier, 1}, place));
    }
    const Cap cap(megabytes, seconds);
    CHECK(smooth(strips, asking(Target::g1)).summary.reached == 1);
}
