// Filling holes, beside OpenCASCADE's filling. Both faces are measured alike, by OpenCASCADE's evaluation.
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepLib.hxx>
#include <BRepOffsetAPI_MakeFilling.hxx>
#include <BRep_Tool.hxx>
#include <GeomAPI.hxx>
#include <GeomAPI_ProjectPointOnSurf.hxx>
#include <GeomLProp_SLProps.hxx>
#include <TopoDS.hxx>
#include <cstdio>
#include <gp_Pln.hxx>

#include "holes.hpp"
#include "shapes.hpp"
#include "src/convert.hpp"
#include "timing.hpp"

using namespace holes;
namespace occt = osculant::occt;

namespace {

// Along a side, and across the face.
constexpr int STEPS = 100;

struct Figures {
    // The gap is a share of the hole's size, and the angle is in degrees.
    double gap = 0, angle = 0, step = 0;
    // The step in curvature without the tenth of a side at each end.
    double inner_step = 0;
    int folds = 0;
};

// A surface at a point.
struct Touch {
    gp_Pnt point;
    gp_Vec du, dv, duu, dvv, duv, normal;
    double largest_curvature = 0;

    Touch(const Sheet &surface, double u, double v) {
        surface->D2(u, v, point, du, dv, duu, dvv, duv);
        GeomLProp_SLProps props(surface, u, v, 2, 1e-12);
        if (!props.IsCurvatureDefined()) return;
        normal = props.Normal();
        largest_curvature = std::max(std::abs(props.MinCurvature()), std::abs(props.MaxCurvature()));
    }

    // The normal curvature vector, in the direction that is square to a tangent.
    gp_Vec bend_across(const gp_Vec &tangent) const {
        const double a = dv * tangent, b = -(du * tangent);
        return normal * ((duu * a * a + duv * 2 * a * b + dvv * b * b) * normal / (du * a + dv * b).SquareMagnitude());
    }
};

// A value that is not a number is the worst of all.
void raise(double &worst, double value) { worst = std::isnan(value) ? INFINITY : std::max(worst, value); }

double size_of(const Hole &hole) {
    std::vector<gp_Pnt> points;
    for (const Side &side : hole.sides) {
        for (int i = 0; i < STEPS; ++i) {
            const gp_Pnt uv = side.trim->Value(double(i) / STEPS);
            points.push_back(side.surface->Value(uv.X(), uv.Y()));
        }
    }
    double size = 0;
    for (const gp_Pnt &a : points) {
        for (const gp_Pnt &b : points) size = std::max(size, a.Distance(b));
    }
    return size;
}

// The places within the outline at which the normal turns over, from one point of a grid to the next.
int folds_of(const Sheet &fill, const std::vector<std::pair<gp_XY, gp_XY>> &outline) {
    double u0, u1, v0, v1;
    fill->Bounds(u0, u1, v0, v1);
    const auto normal = [&](int i, int j) {
        const double u = u0 + (u1 - u0) * (i + 0.5) / STEPS, v = v0 + (v1 - v0) * (j + 0.5) / STEPS;
        bool is_inside = false;
        for (const auto &[a, b] : outline) {
            is_inside ^= (a.Y() < v) != (b.Y() < v) && u < a.X() + (b.X() - a.X()) * (v - a.Y()) / (b.Y() - a.Y());
        }
        return is_inside ? fill->DN(u, v, 1, 0) ^ fill->DN(u, v, 0, 1) : gp_Vec();
    };
    int folds = 0;
    for (int i = 0; i < STEPS; ++i) {
        for (int j = 0; j < STEPS; ++j) folds += normal(i, j) * normal(i + 1, j) < 0 || normal(i, j) * normal(i, j + 1) < 0;
    }
    return folds;
}

// A step in curvature is a share of the larger principal curvature of either face, or at least of 1 / size.
Figures measure(const Hole &hole, const Sheet &fill) {
    const double size = size_of(hole);
    double u0, u1, v0, v1;
    fill->Bounds(u0, u1, v0, v1);
    GeomAPI_ProjectPointOnSurf projection;
    projection.Init(fill, u0, u1, v0, v1, 1e-10);
    Figures worst;
    std::vector<std::pair<gp_XY, gp_XY>> outline;
    for (const Side &side : hole.sides) {
        gp_XY last;
        for (int i = 0; i <= STEPS; ++i) {
            const gp_Pnt uv = side.trim->Value(double(i) / STEPS);
            const gp_Vec way = side.trim->DN(double(i) / STEPS, 1);
            const Touch neighbour(side.surface, uv.X(), uv.Y());
            projection.Perform(neighbour.point);
            if (projection.NbPoints() == 0) return {INFINITY, INFINITY, INFINITY, INFINITY, 0};
            double u, v;
            projection.LowerDistanceParameters(u, v);
            if (i > 0) outline.emplace_back(last, gp_XY(u, v));
            last = {u, v};

            const Touch own(fill, u, v);
            const gp_Vec tangent = neighbour.du * way.X() + neighbour.dv * way.Y();
            const double step = (own.bend_across(tangent) - neighbour.bend_across(tangent)).Magnitude() /
                                std::max({own.largest_curvature, neighbour.largest_curvature, 1 / size});
            raise(worst.gap, own.point.Distance(neighbour.point) / size);
            raise(worst.angle, std::acos(std::min(std::abs(own.normal * neighbour.normal), 1.0)) * 180 / PI);
            raise(worst.step, step);
            if (STEPS <= 10 * i && 10 * i <= 9 * STEPS) raise(worst.inner_step, step);
        }
    }
    worst.folds = folds_of(fill, outline);
    return worst;
}

struct Made {
    Sheet surface;
    double seconds;
};

Made ours(const Hole &hole) {
    std::vector<occt::SurfaceHandle> surfaces;
    std::vector<occt::CurveHandle> trims;
    std::vector<OsculantFillSide> sides;
    for (const Side &side : hole.sides) {
        sides.push_back({sizeof(OsculantFillSide), surfaces.emplace_back(occt::to_osculant(side.surface)).get(),
                         trims.emplace_back(occt::to_trim(side.trim)).get(), nullptr, 0, OSCULANT_G2,
                         OSCULANT_JOINT_REVERSED});
    }
    std::shared_ptr<OsculantResult> result;
    const double seconds = race({[&] {
        OsculantResult *made = nullptr;
        OsculantError error;
        osculant_fill(sides.data(), sides.size(), sizeof(OsculantFillSide), nullptr, &made, &error);
        require(made != nullptr, error.message);
        result.reset(made, osculant_result_free);
    }})[0];
    OsculantSurface *surface;
    call(osculant_result_surface, result.get(), size_t{0}, &surface);
    return {occt::to_occt(*Surface(surface, osculant_surface_free)), seconds};
}

// With its default settings. It is slow, so it runs once.
Made theirs(const Hole &hole, GeomAbs_Shape order) {
    BRepOffsetAPI_MakeFilling filling;
    for (const Side &side : hole.sides) {
        const TopoDS_Edge edge = BRepBuilderAPI_MakeEdge(GeomAPI::To2d(side.trim, gp_Pln()), side.surface);
        BRepLib::BuildCurves3d(edge);
        filling.Add(edge, BRepBuilderAPI_MakeFace(side.surface, 1e-7), order);
    }
    const double seconds = seconds_for([&] { filling.Build(); });
    require(filling.IsDone(), "it gave no face");
    return {Sheet::DownCast(BRep_Tool::Surface(TopoDS::Face(filling.Shape()))), seconds};
}

struct Contestant {
    const char *name;
    std::function<Made(const Hole &)> fill;
    bool is_g2;
    // Of the holes that it gave a face for.
    Numbers points = {}, milliseconds = {};
    size_t within = 0;

    void run(const Hole &hole, bool has_aims) {
        Made made;
        const std::string failure = occt::failure_of([&] { made = fill(hole); });
        if (!failure.empty()) {
            std::printf("  %-26s threw: %s%s\n", name, failure.c_str(), verdict(!has_aims));
            return;
        }
        const Figures f = measure(hole, made.surface);
        points.push_back(made.surface->NbUPoles() * made.surface->NbVPoles());
        milliseconds.push_back(1e3 * made.seconds);
        const bool is_within = f.gap <= 1e-4 && f.angle <= 0.1 && f.folds == 0 &&
                               (!is_g2 || (hole.has_conflicts ? f.inner_step : f.step) <= 0.05);
        within += is_within;
        std::printf("  %-26s %9.1e %9.3f %9.1f %9.1f %7.0f %9.1f %6d%s\n", name, f.gap, f.angle, 100 * f.step,
                    100 * f.inner_step, points.back(), milliseconds.back(), f.folds,
                    verdict(!has_aims || (is_within && milliseconds.back() <= 100)));
    }
};

double median(Numbers values) {
    std::sort(values.begin(), values.end());
    return values.empty() ? NAN : (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

}  // namespace

void fills() {
    Contestant contestants[] = {
        {"ours, G2", ours, true},
        {"OpenCASCADE, G2", [](const Hole &hole) { return theirs(hole, GeomAbs_G2); }, true},
#if OCC_VERSION_MAJOR >= 8
        // It refuses GeomAbs_G2, but for GeomAbs_C1 gives the very faces that 7.6 gives for G2.
        {"OpenCASCADE, G2 as C1", [](const Hole &hole) { return theirs(hole, GeomAbs_C1); }, true},
#endif
        {"OpenCASCADE, G1", [](const Hole &hole) { return theirs(hole, GeomAbs_G1); }, false},
    };
    const std::vector<Hole> holes = all();
    std::printf("\n%-28s %9s %9s %9s %9s %7s %9s %6s\n", "Fills; OpenCASCADE " OCC_VERSION_COMPLETE, "gap/size", "degrees",
                "step, %", "inner, %", "points", "ms", "folds");
    for (const Hole &hole : holes) {
        std::printf("%s (%zu)\n", hole.name, hole.sides.size());
        for (Contestant &contestant : contestants) contestant.run(hole, &contestant == contestants);
    }
    std::printf("\n%-28s %9s %9s %14s %10s\n", "Of all the holes", "faces", "within", "median points", "median ms");
    for (const Contestant &own : contestants) {
        std::printf("%-28s %9zu %6zu/%zu %14.0f %10.1f%s\n", own.name, own.points.size(), own.within, holes.size(),
                    median(own.points), median(own.milliseconds),
                    verdict(&own != contestants || (own.within == holes.size() && median(own.points) <= 150)));
    }
}
