// Any number of threads may use one handle at once, and each gets the bits that it would get alone.
#include <thread>

#include "check.hpp"
#include "models.hpp"

namespace {

// Draws and smooths copies of the documents, which share their handles with every other copy.
std::vector<Vec> redraw_and_smooth(Document curves, Document patches) {
    std::vector<Vec> seen;
    auto see = [&](const std::vector<Vec> &points) { seen.insert(seen.end(), points.begin(), points.end()); };
    for (int frame = 0; frame < 2; ++frame) {
        for (const Curve &curve : curves.curves()) see(evaluate(curve, parameters(200), 2));
        for (const Surface &surface : patches.surfaces()) see(mesh_of(surface, parameters(20)).normals);
        CHECK(curves.smooth_curves(default_options()).summary.max_move > 0);
        CHECK(patches.smooth_surfaces(default_options()).summary.max_move > 0);
        for (const Net &net : nets_of(curves.curves())) see(net.points);
        for (const Net &net : nets_of(patches.surfaces())) see(net.points);
        CHECK(curves.undo() && patches.undo());
    }
    return seen;
}

}  // namespace

TEST(threads_share_handles) {
    const Document curves = outline(), patches = roof();
    std::vector<std::vector<Vec>> seen(8);
    std::vector<std::thread> threads;
    for (auto &own : seen) threads.emplace_back([&] { own = redraw_and_smooth(curves, patches); });
    const auto alone = redraw_and_smooth(outline(), roof());
    for (auto &thread : threads) thread.join();
    for (const auto &own : seen) CHECK(own == alone);
}
