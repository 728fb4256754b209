// The host's own geometry, by which it judges the library: rational Bezier curves and patches, by de Casteljau.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

struct Vec {
    double x, y, z;
};

inline Vec operator+(Vec a, Vec b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
inline Vec operator-(Vec a, Vec b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
inline Vec operator*(Vec a, double k) { return {a.x * k, a.y * k, a.z * k}; }
inline bool operator==(Vec a, Vec b) { return a.x == b.x && a.y == b.y && a.z == b.z; }
inline double dot(Vec a, Vec b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline Vec cross(Vec a, Vec b) { return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x}; }
inline double norm(Vec a) { return std::sqrt(dot(a, a)); }
inline Vec unit(Vec a) { return a * (1 / norm(a)); }

// Control points [rows][columns]. A curve has one column.
struct Net {
    std::size_t rows, columns;
    std::vector<Vec> points;
    std::vector<double> weights = {};
};

inline bool operator==(const Net &a, const Net &b) {
    return a.rows == b.rows && a.columns == b.columns && a.points == b.points && a.weights == b.weights;
}

// A point with its first and second derivatives, in the order of the library's blocks.
struct Jet {
    Vec s, su, sv, suu, suv, svv;
};

// Derivative `order` of a Bezier polynomial.
template <class T> T casteljau(std::vector<T> values, double t, std::size_t order) {
    if (order >= values.size()) return T{};
    for (std::size_t n = values.size() - 1; n > 0; --n) {
        for (std::size_t i = 0; i < n; ++i) {
            values[i] = n <= order ? (values[i + 1] - values[i]) * static_cast<double>(values.size() - n)
                                   : values[i] * (1 - t) + values[i + 1] * t;
        }
    }
    return values[0];
}

inline Jet plain_jet(const Net &net, double u, double v = 0) {
    auto weight = [&](std::size_t index) { return net.weights.empty() ? 1.0 : net.weights[index]; };
    auto weighted = [&](std::size_t index) { return net.points[index] * weight(index); };
    auto sum = [&](auto control, std::size_t du, std::size_t dv) {
        std::vector<decltype(control(0))> row(net.columns), column(net.rows);
        for (std::size_t i = 0; i < net.rows; ++i) {
            for (std::size_t j = 0; j < net.columns; ++j) row[j] = control(i * net.columns + j);
            column[i] = casteljau(row, v, dv);
        }
        return casteljau(column, u, du);
    };
    const double inverse = 1 / sum(weight, 0, 0), wu = sum(weight, 1, 0), wv = sum(weight, 0, 1);
    const Vec s = sum(weighted, 0, 0) * inverse;
    auto part = [&](std::size_t du, std::size_t dv) { return sum(weighted, du, dv) - s * sum(weight, du, dv); };
    const Vec su = part(1, 0) * inverse, sv = part(0, 1) * inverse;
    const Vec suu = (part(2, 0) - su * (2 * wu)) * inverse, svv = (part(0, 2) - sv * (2 * wv)) * inverse;
    return {s, su, sv, suu, (part(1, 1) - su * wv - sv * wu) * inverse, svv};
}

// A position, a direction of travel and the curvature vector there.
struct Passage {
    Vec point, direction, curvature;
};

inline Passage along_curve(const Net &curve, double t) {
    const Jet jet = plain_jet(curve, t);
    const Vec tangent = unit(jet.su);
    return {jet.s, tangent, (jet.suu - tangent * dot(jet.suu, tangent)) * (1 / dot(jet.su, jet.su))};
}

// Travel square to the line of constant u, with the normal curvature.
inline Passage across_patch(const Net &patch, double u, double v) {
    const Jet jet = plain_jet(patch, u, v);
    const double slant = -dot(jet.su, jet.sv) / dot(jet.sv, jet.sv);
    const Vec step = jet.su + jet.sv * slant, normal = unit(cross(jet.su, jet.sv));
    const Vec second = jet.suu + jet.suv * (2 * slant) + jet.svv * (slant * slant);
    return {jet.s, unit(step), normal * (dot(second, normal) / dot(step, step))};
}

// The figures of a joint, as the library defines them. `size` is the diagonal of the model.
struct Step {
    double gap, angle, curvature;
};

inline Step step_between(const Passage &a, const Passage &b, double size) {
    return {norm(a.point - b.point), std::atan2(norm(cross(a.direction, b.direction)), dot(a.direction, b.direction)),
            norm(a.curvature - b.curvature) / std::max({norm(a.curvature), norm(b.curvature), 1 / size})};
}
