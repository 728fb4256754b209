// Measuring and smoothing joints. A part of osculant.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0
#pragma once

#include <exception>
#include <functional>
#include <optional>
#include <type_traits>

#include "shapes.hpp"

namespace osculant {

enum class Side : uint32_t { start, end, u_min = 0, u_max, v_min, v_max };
enum class Target : uint32_t { none, g0 = OSCULANT_G0, g1, g2, g3, c0 = OSCULANT_C0, c1, c2, c3 };
enum class Alignment : uint32_t { unknown, forward = OSCULANT_JOINT_FORWARD, reversed = OSCULANT_JOINT_REVERSED };
enum class Method : uint32_t { least_movement, bi_objective, least_deviation, shape_parameters };
enum class Hold : uint32_t { none = 0, ends = 1, seams = 2, border = 4, directions = 8 };
enum class Outcome : uint32_t { reached, corner, unreached };
enum class Kind : uint32_t { sides, kink, neighbour, mirror, edge };
enum class Reason : uint32_t {
    none, pinned, too_few_points, deviation_limit, no_normal, not_converged, would_damage, method, time_limit,
    fixed_faces, vertex, would_spoil, crease, unequal_seam
};

// G of any order, as between adjustable curves.
constexpr Target geometric(uint8_t order) { return Target(uint32_t(Target::g0) + order); }
constexpr Hold operator|(Hold a, Hold b) { return Hold(uint32_t(a) | uint32_t(b)); }
constexpr uint32_t all_points = OSCULANT_ALL_POINTS, all_pieces = OSCULANT_ALL_PIECES;

using Measure = OsculantMeasure;
using Pin = OsculantPin;
using SeamFigures = OsculantSeamFigures;
using Summary = OsculantSummary;

struct Joint {
    uint32_t a = 0;
    Side a_side = Side::end;
    uint32_t b = 0;
    Side b_side = Side::start;
    // None: the options' target.
    Target target = Target::none;
    Alignment alignment = Alignment::unknown;
    // Fixes beta1 and beta2.
    std::optional<std::array<double, 2>> beta{};
};

struct Neighbour {
    uint32_t piece = 0;
    Side side = Side::start;
    // Each is [count][dim]. The last two may be empty.
    std::vector<double> positions{}, directions{}, curvatures{};
    Target target = Target::none;
};

struct Mirror {
    Point point{}, normal{};
    uint32_t piece = all_pieces;
    Side side = Side::start;
};

struct Reshape {
    uint32_t piece = 0;
    std::vector<double> params{};
    Direction direction = Direction::u;
};

// OsculantOptions describes each.
struct Options {
    Target target = Target::g2;
    // With no list, the joints are found.
    std::optional<std::vector<Joint>> joints{};
    Method method = Method::least_movement;
    Hold hold = Hold::ends;
    Target keep_far_ends = Target::none;
    uint32_t max_degree = 0, max_new_knots = 0;
    double crease_angle = 0.08726646259971647;  // 5 degrees
    double join_distance = 0, gap_tolerance = 0;
    double angle_tolerance = 0.0008726646259971648;  // 0.05 degrees
    double curvature_tolerance = 0.01, max_deviation = 0, fairness = 0;
    std::vector<Pin> pins{};
    std::vector<Neighbour> neighbours{};
    std::vector<Mirror> mirrors{};
    bool smooth_kinks = false;
    // Told the fraction done. Returns true to go on. What it throws ends the call, and reaches the caller.
    std::function<bool(double)> progress{};
    // In seconds.
    double time_limit = 0;
    double bi_objective_weight = 0;
    double simplify = 0;

    // The defaults for trimmed faces.
    static Options for_faces() { return from(osculant_options_init_faces); }
    // The defaults for filling a hole.
    static Options for_fills() { return from(osculant_options_init_fill); }

private:
    template <class Init> static Options from(Init init) {
        OsculantOptions c;
        detail::call(init, &c, sizeof c);
        Options options;
        options.target = Target(c.target);
        options.hold = Hold(c.hold);
        options.max_degree = c.max_degree;
        options.max_new_knots = c.max_new_knots;
        options.crease_angle = c.crease_angle;
        options.angle_tolerance = c.angle_tolerance;
        options.curvature_tolerance = c.curvature_tolerance;
        return options;
    }
};

// OsculantJointReport describes each.
struct JointReport {
    Joint joint;
    Measure before, after;
    Outcome outcome;
    Reason reason;
    std::string advice;
    Kind kind;
    double knot;
    std::array<double, 2> a_range, b_range;
    std::array<double, 3> worst_at;
    Point worst_point;
    double tip_angle, tip_curvature;

    // For Kind::edge, the indices of the edges: one twice, or two that were found to meet.
    std::array<uint32_t, 2> edges() const { return {uint32_t(joint.a_side), uint32_t(joint.b_side)}; }
};

// A result without its shapes.
struct Analysis {
    std::vector<JointReport> joints;
    Summary summary;

    // Whether every joint but the corners meets its target.
    bool reached() const { return summary.unreached == 0; }
};

template <class Shape> struct Result {
    // In the order given.
    std::vector<Shape> pieces;
    std::vector<JointReport> joints;
    Summary summary;

    // Whether every joint but the corners meets its target.
    bool reached() const { return summary.unreached == 0; }
};

namespace detail {

inline std::vector<OsculantJoint> to_c(Span<Joint> joints) {
    std::vector<OsculantJoint> all;
    // An empty list must not be null, which would ask for the joints to be found.
    all.reserve(joints.size() + 1);
    for (const Joint &joint : joints) {
        const uint32_t flags = uint32_t(joint.alignment) | (joint.beta ? OSCULANT_JOINT_FIXED_BETA : 0u);
        const auto [beta1, beta2] = joint.beta.value_or(std::array<double, 2>{});
        all.push_back({joint.a, uint32_t(joint.a_side), joint.b, uint32_t(joint.b_side), uint32_t(joint.target), flags,
                       beta1, beta2});
    }
    return all;
}

inline OsculantNeighbour to_c(const Neighbour &given, size_t dim) {
    const size_t size = given.positions.size();
    return {given.piece, uint32_t(given.side), uint32_t(given.target), rows("positions", given.positions, dim),
            given.positions.data(), unless_empty("directions", given.directions, size),
            unless_empty("curvatures", given.curvatures, size)};
}

inline OsculantMirror to_c(const Mirror &given) {
    const Point &p = given.point, &n = given.normal;
    return {given.piece, uint32_t(given.side), {p[0], p[1], p[2]}, {n[0], n[1], n[2]}};
}

inline Joint from_c(const OsculantJoint &c) {
    const uint32_t alignment = c.flags & (OSCULANT_JOINT_FORWARD | OSCULANT_JOINT_REVERSED);
    Joint joint{c.a, Side(c.a_side), c.b, Side(c.b_side), Target(c.target), Alignment(alignment)};
    if (c.flags & OSCULANT_JOINT_FIXED_BETA) joint.beta = {{c.beta1, c.beta2}};
    return joint;
}

inline JointReport from_c(const OsculantJointReport &c) {
    return {from_c(c.joint), c.before, c.after, Outcome(c.outcome), Reason(c.reason), c.advice, Kind(c.kind), c.knot,
            {c.a_range[0], c.a_range[1]}, {c.b_range[0], c.b_range[1]}, {c.worst_at[0], c.worst_at[1], c.worst_at[2]},
            {c.worst_point[0], c.worst_point[1], c.worst_point[2]}, c.tip_angle, c.tip_curvature};
}

// The options in the form of the C ABI, with all that they point to.
class Request {
public:
    Request(const Options &options, size_t dim) : options_(options) {
        if (options.joints) joints_ = to_c(*options.joints);
        for (const Neighbour &neighbour : options.neighbours) neighbours_.push_back(to_c(neighbour, dim));
        for (const Mirror &mirror : options.mirrors) mirrors_.push_back(to_c(mirror));
    }

    // Calls a function whose last inputs are the joints and the options.
    template <class... Arguments> Owner<OsculantResult> send(Arguments... arguments) {
        const OsculantJoint *joints = options_.joints ? joints_.data() : nullptr;
        return send_with(osculant_options_init, arguments..., joints, joints_.size());
    }

    // Calls a function whose last input is the options, for which `init` gives the defaults.
    template <class Init, class... Arguments> Owner<OsculantResult> send_with(Init init, Arguments... arguments) {
        const OsculantOptions c = c_options(init);
        try {
            Owner<OsculantResult> result(get<OsculantResult *>(arguments..., &c));
            if (!thrown_) return result;
        } catch (const Error &) {
            if (!thrown_) throw;
        }
        std::rethrow_exception(thrown_);
    }

private:
    const Options &options_;
    std::vector<OsculantJoint> joints_;
    std::vector<OsculantNeighbour> neighbours_;
    std::vector<OsculantMirror> mirrors_;
    std::exception_ptr thrown_;

    // An exception must not pass through the library, so it waits here.
    static int32_t tell(double fraction, void *data) noexcept {
        Request &request = *static_cast<Request *>(data);
        try {
            return !request.options_.progress(fraction);
        } catch (...) {
            request.thrown_ = std::current_exception();
            return 1;
        }
    }

    template <class Init> OsculantOptions c_options(Init init) {
        OsculantOptions c;
        call(init, &c, sizeof c);
        c.target = uint32_t(options_.target);
        c.method = uint32_t(options_.method);
        c.hold = uint32_t(options_.hold);
        c.keep_far_ends = uint32_t(options_.keep_far_ends);
        c.max_degree = options_.max_degree;
        c.max_new_knots = options_.max_new_knots;
        c.crease_angle = options_.crease_angle;
        c.join_distance = options_.join_distance;
        c.gap_tolerance = options_.gap_tolerance;
        c.angle_tolerance = options_.angle_tolerance;
        c.curvature_tolerance = options_.curvature_tolerance;
        c.max_deviation = options_.max_deviation;
        c.fairness = options_.fairness;
        c.pins = options_.pins.data();
        c.pin_count = options_.pins.size();
        c.neighbours = neighbours_.data();
        c.neighbour_count = neighbours_.size();
        c.mirrors = mirrors_.data();
        c.mirror_count = mirrors_.size();
        c.smooth_kinks = options_.smooth_kinks;
        c.progress = options_.progress ? tell : nullptr;
        c.progress_data = this;
        c.time_limit = options_.time_limit;
        c.bi_objective_weight = options_.bi_objective_weight;
        c.simplify = options_.simplify;
        return c;
    }
};

inline Analysis read_report(const OsculantResult *made) {
    Analysis report{{}, get_sized<Summary>(osculant_result_summary, made)};
    for (size_t i = 0; i < report.summary.joint_count; i++) {
        report.joints.push_back(from_c(get_sized<OsculantJointReport>(osculant_result_joint, made, i)));
    }
    return report;
}

template <class Shape> Result<Shape> read(const OsculantResult *made, size_t count) {
    Analysis report = read_report(made);
    Result<Shape> result{{}, std::move(report.joints), report.summary};
    for (size_t i = 0; i < count; i++) {
        if constexpr (std::is_same_v<Shape, Curve>) {
            result.pieces.push_back(Curve(get<OsculantCurve *>(osculant_result_curve, made, i)));
        } else {
            result.pieces.push_back(Surface(get<OsculantSurface *>(osculant_result_surface, made, i)));
        }
    }
    return result;
}

template <class Function, class Shape, class... More>
Result<Shape> run(Function function, Span<Shape> pieces, const Options &options, More... more) {
    Request request(options, pieces.size() ? pieces[0].points().dim() : 3);
    return read<Shape>(request.send(function, handles(pieces).data(), pieces.size(), more...).get(), pieces.size());
}

inline std::vector<OsculantReshape> to_c(Span<Reshape> changes) {
    std::vector<OsculantReshape> all;
    for (const Reshape &change : changes) {
        all.push_back({change.piece, uint32_t(change.direction), change.params.data(), change.params.size()});
    }
    return all;
}

}  // namespace detail

// A joint that falls short is no error: ask the result.
[[nodiscard]] inline Result<Curve> smooth(Span<Curve> curves, const Options &options = {}) {
    return detail::run(osculant_smooth_curves, curves, options);
}
[[nodiscard]] inline Result<Surface> smooth(Span<Surface> surfaces, const Options &options = {}) {
    return detail::run(osculant_smooth_surfaces, surfaces, options);
}

[[nodiscard]] inline Result<Curve> analyze(Span<Curve> curves, const Options &options = {}) {
    return detail::run(osculant_analyze_curves, curves, options);
}
[[nodiscard]] inline Result<Surface> analyze(Span<Surface> surfaces, const Options &options = {}) {
    return detail::run(osculant_analyze_surfaces, surfaces, options);
}

// Changes shape parameters, and keeps every joint as smooth as it was.
[[nodiscard]] inline Result<Curve> reshape(Span<Curve> curves, Span<Reshape> changes, const Options &options = {}) {
    return detail::run(osculant_reshape_curves, curves, options, detail::to_c(changes).data(), changes.size());
}
[[nodiscard]] inline Result<Surface> reshape(Span<Surface> surfaces, Span<Reshape> changes,
                                             const Options &options = {}) {
    return detail::run(osculant_reshape_surfaces, surfaces, options, detail::to_c(changes).data(), changes.size());
}

// The figures at even steps along one seam of a model.
inline std::vector<SeamFigures> seam_figures(Span<Surface> surfaces, const Joint &joint, size_t samples,
                                             double join_distance = 0) {
    return detail::fill<SeamFigures>(samples, osculant_seam_figures, detail::handles(surfaces).data(), surfaces.size(),
                                     detail::to_c(Span<Joint>(&joint, 1)).data(), size_t(1), samples, join_distance);
}

}  // namespace osculant
