#include "document.hpp"

namespace {

using Result = std::unique_ptr<OsculantResult, decltype(&osculant_result_free)>;

std::vector<double> flatten(const std::vector<Vec> &points) {
    std::vector<double> numbers;
    for (Vec point : points) numbers.insert(numbers.end(), {point.x, point.y, point.z});
    return numbers;
}

std::vector<Vec> points_of(const double *numbers, size_t count, size_t dim) {
    std::vector<Vec> points;
    for (size_t i = 0; i < count * dim; i += dim) {
        points.push_back({numbers[i], numbers[i + 1], dim == 3 ? numbers[i + 2] : 0});
    }
    return points;
}

std::vector<double> weights_of(const double *weights, size_t count) {
    return weights ? std::vector<double>(weights, weights + count) : std::vector<double>();
}

template <class T> const T *data_or_null(const std::vector<T> &values) {
    return values.empty() ? nullptr : values.data();
}

OsculantBasis bezier(size_t count) { return {OSCULANT_FAMILY_BEZIER, static_cast<uint32_t>(count - 1), nullptr, 0}; }

// Runs one of the four exports that smooth or analyse.
template <class Export, class Handle>
std::pair<Result, Report> run(Export function, const std::vector<std::shared_ptr<Handle>> &shapes,
                              const std::vector<OsculantJoint> &joints, const OsculantOptions *options) {
    std::vector<const Handle *> handles;
    for (const auto &shape : shapes) handles.push_back(shape.get());
    OsculantResult *out;
    OsculantError error;
    Report report{};
    report.status =
        function(handles.data(), handles.size(), data_or_null(joints), joints.size(), options, &out, &error);
    Result result(out, osculant_result_free);
    if (report.status != OSCULANT_OK && report.status != OSCULANT_UNREACHED) throw Refusal(error);

    report.summary.size = sizeof report.summary;
    call(osculant_result_summary, result.get(), &report.summary);
    report.joints.resize(report.summary.joint_count);
    for (size_t i = 0; i < report.joints.size(); ++i) {
        report.joints[i].size = sizeof(OsculantJointReport);
        call(osculant_result_joint, result.get(), i, &report.joints[i]);
    }
    return {std::move(result), report};
}

template <class Export, class Handle>
void replace(std::vector<std::shared_ptr<Handle>> &shapes, const Result &result, Export take, void (*free)(Handle *)) {
    for (size_t i = 0; i < shapes.size(); ++i) {
        Handle *handle;
        call(take, result.get(), i, &handle);
        shapes[i].reset(handle, free);
    }
}

}  // namespace

Curve make_curve(const OsculantCurveData &data) {
    OsculantCurve *curve;
    call(osculant_curve_new, &data, &curve);
    return {curve, osculant_curve_free};
}

Curve make_curve(const Net &net) {
    const auto points = flatten(net.points);
    return make_curve({bezier(net.rows), 3, net.points.size(), points.data(), data_or_null(net.weights)});
}

Surface make_surface(const OsculantSurfaceData &data) {
    OsculantSurface *surface;
    call(osculant_surface_new, &data, &surface);
    return {surface, osculant_surface_free};
}

Surface make_surface(const Net &net) {
    const auto points = flatten(net.points);
    return make_surface(
        {bezier(net.rows), bezier(net.columns), net.rows, net.columns, points.data(), data_or_null(net.weights)});
}

Net net_of(const Curve &curve) {
    OsculantCurveData data;
    call(osculant_curve_data, curve.get(), &data);
    return {data.count, 1, points_of(data.points, data.count, data.dim), weights_of(data.weights, data.count)};
}

Net net_of(const Surface &surface) {
    OsculantSurfaceData data;
    call(osculant_surface_data, surface.get(), &data);
    const size_t count = data.count_u * data.count_v;
    return {data.count_u, data.count_v, points_of(data.points, count, 3), weights_of(data.weights, count)};
}

std::vector<Vec> evaluate(const Curve &curve, const std::vector<double> &t, uint32_t order) {
    OsculantCurveData data;
    call(osculant_curve_data, curve.get(), &data);
    std::vector<double> out((order + 1) * t.size() * data.dim);
    call(osculant_curve_eval, curve.get(), t.data(), t.size(), order, out.data(), out.size());
    return points_of(out.data(), out.size() / data.dim, data.dim);
}

std::vector<Vec> evaluate(const Surface &surface, const std::vector<double> &uv, uint32_t order) {
    const size_t count = uv.size() / 2;
    std::vector<double> out((order + 1) * (order + 2) / 2 * count * 3);
    call(osculant_surface_eval, surface.get(), uv.data(), count, order, out.data(), out.size());
    return points_of(out.data(), out.size() / 3, 3);
}

Mesh mesh_of(const Surface &surface, const std::vector<double> &t) {
    const size_t count = t.size() * t.size();
    std::vector<double> positions(count * 3), normals(count * 3);
    call(osculant_surface_grid, surface.get(), t.data(), t.size(), t.data(), t.size(), positions.data(), normals.data(),
         positions.size());
    return {points_of(positions.data(), count, 3), points_of(normals.data(), count, 3)};
}

OsculantOptions default_options() {
    OsculantOptions options;
    call(osculant_options_init, &options, sizeof options);
    return options;
}

void Document::add(const Net &net) {
    State next = history.back();
    if (net.columns == 1) {
        next.curves.push_back(make_curve(net));
    } else {
        next.surfaces.push_back(make_surface(net));
    }
    history.push_back(next);
}

Report Document::smooth_curves(const OsculantOptions &options, const std::vector<OsculantJoint> &joints) {
    State next = history.back();
    const auto [result, report] = run(osculant_smooth_curves, next.curves, joints, &options);
    replace(next.curves, result, osculant_result_curve, osculant_curve_free);
    history.push_back(next);
    return report;
}

Report Document::smooth_surfaces(const OsculantOptions &options, const std::vector<OsculantJoint> &joints) {
    State next = history.back();
    const auto [result, report] = run(osculant_smooth_surfaces, next.surfaces, joints, &options);
    replace(next.surfaces, result, osculant_result_surface, osculant_surface_free);
    history.push_back(next);
    return report;
}

Report Document::analyze_curves() const { return run(osculant_analyze_curves, curves(), {}, nullptr).second; }

Report Document::analyze_surfaces() const { return run(osculant_analyze_surfaces, surfaces(), {}, nullptr).second; }

bool Document::undo() {
    if (history.size() == 1) return false;
    history.pop_back();
    return true;
}
