// Whole models for the smoothing rows, and the calls that smooth them.
#pragma once

#include <array>
#include <cmath>
#include <complex>
#include <fstream>

#include "shapes.hpp"
#include "timing.hpp"

using Result = std::shared_ptr<OsculantResult>;

// Cubics along a helix, each with handles that are turned by a degree or so and stretched by up to a tenth. The
// helix's radius grows with the count, so that the pieces stay far longer than the distance at which ends join.
// A closed chain makes whole turns, and its rise turns back.
inline std::vector<Curve> kinked_chain(size_t count, bool closed = false) {
    const Numbers noise = random_numbers(8 * count, -1, 1, 4);
    const double length = static_cast<double>(count), turn = 2 * std::acos(-1.0);
    // The nearest length of a radian with which a wave closes.
    const auto fitted = [&](double radian) { return closed ? length / (turn * std::round(length / (turn * radian))) : radian; };
    const double radius = fitted(std::sqrt(length) / 2), rise = 0.6 / radius, sway = fitted(2), lap = length / turn;
    // A point of the path, which sways about the helix, and the path's derivative.
    const auto path = [&](double s) {
        s = closed && s == length ? 0 : s;
        const double x = std::cos(s / radius), y = std::sin(s / radius);
        const double z = closed ? rise * lap * std::sin(s / lap) : rise * s, slope = closed ? rise * std::cos(s / lap) : rise;
        return std::array<double, 6>{radius * x, radius * y, z + std::sin(s / sway), -y, x, slope + std::cos(s / sway) / sway};
    };
    std::vector<Curve> chain;
    Numbers points(12);
    for (size_t i = 0; i < count; ++i) {
        for (size_t end = 0; end < 2; ++end) {
            const auto at = path(static_cast<double>(i + end));
            const double *error = &noise[8 * i + 4 * end], reach = (end ? -1 : 1) * (1 + 0.1 * error[3]) / 3;
            for (size_t c = 0; c < 3; ++c) {
                points[9 * end + c] = at[c];
                points[3 + 3 * end + c] = at[c] + reach * (at[3 + c] + 0.02 * error[c]);
            }
        }
        chain.push_back(make_curve(bezier(3), points));
    }
    return chain;
}

// A rolling sheet of bicubics whose control points stray, which kinks each seam by a degree or two.
inline std::vector<Surface> kinked_sheet(size_t rows, size_t columns) {
    const size_t width = 3 * columns + 1;
    const Numbers noise = random_numbers((3 * rows + 1) * width, -0.004, 0.004, 5);
    // How far a control point lies from the nearest corner: -1/3, 0 or 1/3.
    const auto lead = [](size_t index) { return (static_cast<double>((index + 1) % 3) - 1) / 3; };
    std::vector<Surface> sheet;
    for (size_t patch = 0; patch < rows * columns; ++patch) {
        Numbers points;
        for (size_t k = 0; k < 16; ++k) {
            const size_t i = 3 * (patch / columns) + k / 4, j = 3 * (patch % columns) + k % 4;
            const double x = static_cast<double>((i + 1) / 3), y = static_cast<double>((j + 1) / 3);
            const double along_x = std::sin(0.7 * x) + 0.7 * std::cos(0.7 * x) * lead(i);
            const double along_y = std::cos(0.5 * y) - 0.5 * std::sin(0.5 * y) * lead(j);
            points.insert(points.end(), {x + lead(i), y + lead(j), 0.6 * along_x * along_y + noise[i * width + j]});
        }
        sheet.push_back(make_patch(bezier(3), bezier(3), points));
    }
    return sheet;
}

// A tangent profile in the plane: lines of 6 to 12, each followed by an exact arc that turns left and right in turn.
inline std::vector<Curve> lines_and_arcs(size_t pairs) {
    using Point = std::complex<double>;
    std::vector<Curve> profile;
    Point at = 0, heading = 1;
    const auto add = [&](const std::vector<Point> &offsets, const Numbers &weights) {
        Numbers points;
        for (const Point &offset : offsets) {
            const Point point = at + heading * offset;
            points.insert(points.end(), {point.real(), point.imag()});
        }
        profile.push_back(make_curve(bezier(static_cast<uint32_t>(offsets.size() - 1)), points, weights, 2));
        at = {points[points.size() - 2], points.back()};
    };
    for (size_t i = 0; i < pairs; ++i) {
        add({0, static_cast<double>(6 + i % 7)}, {});
        const double half = static_cast<double>(60 + 15 * (i % 3)) * std::acos(-1.0) / 360;
        const double leg = static_cast<double>(2 + i % 4) * std::tan(half);
        const Point turn = std::polar(1.0, i % 2 ? -2 * half : 2 * half);
        add({0, leg, leg + leg * turn}, {1, std::cos(half), 1});
        heading *= turn;
    }
    return profile;
}

// Two crowned bicubic splines of `count` by `count` points, which meet with a kink and a step in curvature.
inline std::vector<Surface> dense_nets(size_t count) {
    const Numbers knots = Spline{3, count - 3, {}, {}}.knots();
    const OsculantBasis basis{OSCULANT_FAMILY_BSPLINE, 3, knots.data(), knots.size()};
    const auto greville = [&](size_t i) { return 10 * (knots[i + 1] + knots[i + 2] + knots[i + 3]) / 3; };
    Numbers left, right;
    for (size_t k = 0; k < count * count; ++k) {
        const double x = greville(k / count), y = greville(k % count), crown = 0.02 * y * (10 - y);
        left.insert(left.end(), {x - 10, y, crown - 0.02 * (x - 10) * (x - 10)});
        right.insert(right.end(), {x, y, crown - 0.02 * x - 0.04 * x * x});
    }
    return {make_patch(basis, basis, left), make_patch(basis, basis, right)};
}

inline std::vector<Surface> read_patches(const std::string &path) {
    std::ifstream file(path);
    size_t count = 0;
    file >> count;
    std::vector<Surface> patches;
    for (uint32_t u, v; patches.size() < count && file >> u >> v;) {
        Numbers points(3 * (u + 1) * (v + 1));
        for (double &number : points) file >> number;
        patches.push_back(make_patch(bezier(u), bezier(v), points));
    }
    require(!file.fail(), path + " cannot be read");
    return patches;
}

inline OsculantOptions options_for(uint32_t target, uint32_t max_degree = 0, uint32_t max_new_knots = 0) {
    OsculantOptions options;
    call(osculant_options_init, &options, sizeof options);
    options.target = target;
    options.max_degree = max_degree;
    options.max_new_knots = max_new_knots;
    return options;
}

// Calls one of the exports that analyse or smooth.
template <class Export, class Piece>
Result run_on(Export function, const std::vector<std::shared_ptr<Piece>> &pieces, const OsculantOptions &options,
              const std::vector<OsculantJoint> &joints = {}) {
    std::vector<const Piece *> handles;
    for (const auto &piece : pieces) handles.push_back(piece.get());
    OsculantResult *result;
    OsculantError error;
    const OsculantJoint *list = joints.empty() ? nullptr : joints.data();
    const OsculantStatus status = function(handles.data(), handles.size(), list, joints.size(), &options, &result, &error);
    require(status == OSCULANT_OK || status == OSCULANT_UNREACHED, error.message);
    return {result, osculant_result_free};
}

inline OsculantSummary summary_of(const Result &result) {
    OsculantSummary summary{};
    summary.size = sizeof summary;
    call(osculant_result_summary, result.get(), &summary);
    return summary;
}

// A time counts only if enough joints were reached.
inline std::string shortfall(size_t reached, size_t joints) {
    return reached >= joints ? "" : "  MISSED: reached " + std::to_string(reached) + " of " + std::to_string(joints);
}
