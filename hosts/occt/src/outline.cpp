#include "outline.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRep_Tool.hxx>
#include <Precision.hxx>
#include <algorithm>
#include <cmath>

namespace osculant::occt {
namespace {

// Points on an edge, and on each of its spans.
constexpr int LEAST_STATIONS = 12, STATIONS_A_SPAN = 3;
// Of the size: how far a face may well bulge past its outline.
constexpr double LEVEL = 0.1;

struct Station {
    gp_Pnt point;
    // The stretch of the loop that it stands for.
    gp_Vec step;
    // The direction in which the neighbour would go on, or 0 if it has none.
    gp_Vec onward;
};

void add_stations(const Rim &rim, std::vector<Station> &stations) {
    const BRepAdaptor_Curve curve(rim.edge);
    const BRepAdaptor_Surface surface(rim.side.face->shape, false);
    const Coedge &coedge = *rim.side.coedge;
    Range range = range_of(rim.edge);
    if (rim.edge.Orientation() == TopAbs_REVERSED) std::swap(range.first, range.last);
    const int count = LEAST_STATIONS + (curve.GetType() == GeomAbs_BSplineCurve ? STATIONS_A_SPAN * curve.NbKnots() : 0);
    for (int i = 0; i < count; i++) {
        const double t = range.at((i + 0.5) / count);
        const gp_Vec step(curve.Value(range.at(double(i) / count)), curve.Value(range.at((i + 1.0) / count)));
        gp_Vec onward;
        if (coedge.pcurve) {
            const gp_Pnt2d uv = coedge.pcurve->Value(t);
            gp_Pnt point;
            gp_Vec du, dv;
            // DN is wrong on a cone in 7.6.
            surface.D1(uv.X(), uv.Y(), point, du, dv);
            onward = curve.DN(t, 1) ^ (du ^ dv);
        }
        stations.push_back({curve.Value(t), step, coedge.edge.Orientation() == TopAbs_REVERSED ? -onward : onward});
    }
}

}  // namespace

Outline::Outline(const Loop &loop) {
    std::vector<Station> stations;
    std::vector<gp_Pnt> ends;
    for (const Rim &rim : loop.rims) {
        add_stations(rim, stations);
        tolerances.resize(stations.size(), BRep_Tool::Tolerance(rim.edge));
        ends.push_back(BRep_Tool::Pnt(TopExp::FirstVertex(rim.edge, true)));
    }
    double length = 0;
    for (const Station &station : stations) length += station.step.Magnitude();
    for (const Station &station : stations) {
        points.push_back(station.point);
        centre.ChangeCoord() += station.point.XYZ() * (length > 0 ? station.step.Magnitude() / length : 0);
    }
    for (size_t i = 0; i < points.size(); i++) {
        area += (gp_Vec(centre, points[i]) ^ gp_Vec(centre, points[(i + 1) % points.size()])) / 2;
    }
    ends.insert(ends.end(), points.begin(), points.end());
    for (auto a = ends.begin(); a != ends.end(); ++a) {
        for (auto b = a + 1; b != ends.end(); ++b) size = std::max(size, a->Distance(*b));
    }
    for (const Station &station : stations) {
        const gp_Vec inward = area ^ station.step;
        const double scale = station.onward.Magnitude() * area.Magnitude();
        if (!(scale > 0)) continue;
        lean += station.onward * inward / scale / length;
        const double rise = std::abs(station.onward * area) / scale, turn = std::asin(std::min(rise, 1.0));
        steepest = std::max(steepest, station.onward * inward < 0 ? PI - turn : turn);
    }
}

bool Outline::lies_in(const gp_Pln &plane, double least_tolerance) const {
    for (size_t i = 0; i < points.size(); i++) {
        if (plane.Distance(points[i]) > std::max(tolerances[i], least_tolerance)) return false;
    }
    return true;
}

bool Outline::is_level_with(const gp_Pnt &point) const {
    const auto has_one_towards = [&](double way) {
        return std::any_of(points.begin(), points.end(), [&](const gp_Pnt &own) {
            return way * (gp_Vec(point, own) * area) > -LEVEL * size * area.Magnitude();
        });
    };
    return has_one_towards(1) && has_one_towards(-1);
}

bool Outline::surrounds(const gp_Pnt &point) const {
    double turned = 0;
    for (size_t i = 0; i < points.size(); i++) {
        const gp_Vec from = area ^ gp_Vec(point, points[i]), to = area ^ gp_Vec(point, points[(i + 1) % points.size()]);
        turned += std::atan2((from ^ to) * area, from * to * area.Magnitude());
    }
    return turned > PI;
}

std::optional<gp_Pln> Outline::plane(double least_tolerance) const {
    if (!(area.Magnitude() > size * Precision::Confusion())) return std::nullopt;
    const gp_Pln found(centre, area);
    return lies_in(found, least_tolerance) ? std::optional(found) : std::nullopt;
}

}  // namespace osculant::occt
