#include "options.hpp"

#include <Precision.hxx>
#include <algorithm>

#include "status.hpp"

namespace osculant::occt {
namespace {

// The library's defaults, as shares of the size. It would take them of each part, and here they are of the whole.
constexpr double JOIN_DISTANCE = 1e-4, GAP_TOLERANCE = 1e-6, MAX_DEVIATION = 2e-3;

double given_or(double given, double fallback) { return given != 0 ? given : fallback; }

}  // namespace

OsculantOptions library_options(const Options &options, double size) {
    if (osculant_version() < OSCULANT_VERSION) throw std::runtime_error("libosculant is older than its header");
    if (options.target < OSCULANT_G0 || options.target > OSCULANT_G2) {
        throw std::runtime_error("target = " + std::to_string(options.target) + " is not OSCULANT_G0, G1 or G2");
    }
    OsculantOptions made;
    call(osculant_options_init_faces, &made, sizeof made);
    made.target = options.target;
    made.crease_angle = options.crease_angle;
    made.join_distance = given_or(options.join_distance, JOIN_DISTANCE * size);
    made.gap_tolerance = given_or(options.gap_tolerance, std::max(GAP_TOLERANCE * size, Precision::Confusion()));
    made.angle_tolerance = given_or(options.angle_tolerance, made.angle_tolerance);
    made.curvature_tolerance = given_or(options.curvature_tolerance, made.curvature_tolerance);
    made.max_deviation = given_or(options.max_deviation, MAX_DEVIATION * size);
    made.max_degree = std::min(options.max_degree, uint32_t(Geom_BSplineSurface::MaxDegree()));
    made.max_new_knots = options.max_new_knots;
    made.time_limit = options.time_limit;
    made.simplify = options.simplify;
    return made;
}

}  // namespace osculant::occt
