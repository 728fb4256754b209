// What the host's user has drawn: shapes that are nearly smooth.
#pragma once

#include "document.hpp"

// A closed outline of four cubics, each ending where the next starts, with kinks of 1 to 4 degrees.
inline Document outline() {
    Document document;
    document.add({4, 1, {{3, 0, 0}, {3.03, 1.2, 0}, {1.6, 2, 0}, {0, 2, 0}}});
    document.add({4, 1, {{0, 2, 0}, {-1.2, 2.05, 0}, {-2, 1, 0}, {-2, 0, 0}}});
    document.add({4, 1, {{-2, 0, 0}, {-1.95, -0.9, 0}, {-1.1, -1.5, 0}, {0, -1.5, 0}}});
    document.add({4, 1, {{0, -1.5, 0}, {1.5, -1.45, 0}, {3, -1, 0}, {3, 0, 0}}});
    return document;
}

// A roof of three bicubics, each with its side u = 1 on the side u = 0 of the next, with kinks of a degree or two.
inline Document roof() {
    Document document;
    for (int patch = 0; patch < 3; ++patch) {
        Net net{4, 4, {}};
        for (int i = 0; i < 4; ++i) {
            for (int j = 0; j < 4; ++j) {
                const double x = 3 * patch + i, y = j, dent = i == 1 ? 0.01 * (j + 1) : 0;
                const double parabola = 0.06 * (x * (9 - x) + (i == 1 || i == 2 ? 1 : 0));
                net.points.push_back({x, y, parabola + 0.1 * y * (3 - y) + dent});
            }
        }
        document.add(net);
    }
    return document;
}

// The diagonal of the box around the control points.
template <class Shape> double size_of(const std::vector<Shape> &shapes) {
    Vec low = net_of(shapes[0]).points[0], high = low;
    for (const Shape &shape : shapes) {
        for (Vec p : net_of(shape).points) {
            low = {std::min(low.x, p.x), std::min(low.y, p.y), std::min(low.z, p.z)};
            high = {std::max(high.x, p.x), std::max(high.y, p.y), std::max(high.z, p.z)};
        }
    }
    return norm(high - low);
}

template <class Shape> std::vector<Net> nets_of(const std::vector<Shape> &shapes) {
    std::vector<Net> nets;
    for (const Shape &shape : shapes) nets.push_back(net_of(shape));
    return nets;
}

// The ends of `steps` equal parts of [0, 1].
inline std::vector<double> parameters(int steps) {
    std::vector<double> t;
    for (int i = 0; i <= steps; ++i) t.push_back(static_cast<double>(i) / steps);
    return t;
}
