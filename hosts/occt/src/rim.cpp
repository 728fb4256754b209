#include "rim.hpp"

#include <algorithm>
#include <cmath>

namespace osculant::occt {
namespace {

constexpr int CHORDS = 64;
constexpr double TIP = 0.02;

}  // namespace

Rim::Rim(const std::vector<Face> &faces, const Border &border)
    : surface(border.side ? Handle(Geom_Surface)(faces[border.face].spline) : faces[border.face].surface),
      border(border) {
    for (int i = 0; i <= CHORDS; i++) polyline.push_back(at(double(i) / CHORDS).point);
    const double usual = at(0.5).normal.Magnitude();
    for (int end : {0, 1}) has_normal[end] = at(end).normal.Magnitude() > 1e-3 * usual;
}

Reading Rim::at(double fraction) const {
    gp_Pnt2d uv;
    gp_Vec2d step;
    border.pcurve->D1(border.parameter(fraction), uv, step);
    step *= (border.last - border.first) * (border.reversed ? -1 : 1);
    Reading reading;
    gp_Vec su, sv, suu, svv, suv;
    surface->D2(uv.X(), uv.Y(), reading.point, su, sv, suu, svv, suv);
    reading.along = su * step.X() + sv * step.Y();
    reading.normal = su ^ sv;
    // The step in u and v that is square to the border.
    const double du = sv * reading.along, dv = -(su * reading.along);
    const double scale = (su * du + sv * dv).SquareMagnitude() * reading.normal.SquareMagnitude();
    const gp_Vec second = suu * (du * du) + suv * (2 * du * dv) + svv * (dv * dv);
    if (scale > 0) reading.curvature = reading.normal * (second * reading.normal / scale);
    return reading;
}

double Rim::closest(const gp_Pnt &point) const {
    // Descends from every vertex that is nearer than those beside it: a closed border has one at each end.
    const auto distance = [&](int i) { return point.SquareDistance(polyline[std::clamp(i, 0, CHORDS)]); };
    std::pair<double, double> best{INFINITY, 0};
    for (int i = 0; i <= CHORDS; i++) {
        if (distance(i) > distance(i - 1) || distance(i) > distance(i + 1)) continue;
        double low = std::max(i - 1, 0) / double(CHORDS), high = std::min(i + 1, CHORDS) / double(CHORDS);
        double fraction = double(i) / CHORDS;
        for (int round = 0; round < 40; round++) {
            const Reading here = at(fraction);
            best = std::min(best, {point.SquareDistance(here.point), fraction});
            const double slope = gp_Vec(point, here.point) * here.along * (border.reversed ? -1 : 1);
            const double speed = here.along.SquareMagnitude();
            if (speed > 0 && std::abs(slope) <= 1e-13 * speed) break;
            (slope > 0 || (slope == 0 && fraction == high) ? high : low) = fraction;
            const double newton = speed > 0 ? fraction - slope / speed : low;
            fraction = low < newton && newton < high ? newton : (low + high) / 2;
            if (low == high) break;
        }
    }
    return best.second;
}

bool Rim::is_judged(double fraction) const {
    return (has_normal[0] || fraction >= TIP) && (has_normal[1] || fraction <= 1 - TIP);
}

std::vector<double> spread(size_t count) {
    std::vector<double> fractions;
    for (size_t i = 0; i < count; i++) fractions.push_back((1 - std::cos(M_PI * double(i) / double(count - 1))) / 2);
    return fractions;
}

}  // namespace osculant::occt
