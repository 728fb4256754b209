// The host's document: shapes that live in the library, and a history for undo.
#pragma once

#include <memory>
#include <stdexcept>
#include <vector>

#include "osculant.h"
#include "plain.hpp"

struct Refusal : std::runtime_error {
    explicit Refusal(const OsculantError &error) : std::runtime_error(error.message), status(error.status) {}
    OsculantStatus status;
};

// Calls an export, whose last argument is its error, and throws unless it succeeds.
template <class Export, class... Arguments> void call(Export function, Arguments... arguments) {
    OsculantError error;
    if (function(arguments..., &error) != OSCULANT_OK) throw Refusal(error);
}

// Handles never change, so the states of a history, and threads, can share them.
using Curve = std::shared_ptr<OsculantCurve>;
using Surface = std::shared_ptr<OsculantSurface>;

Curve make_curve(const OsculantCurveData &data);
Curve make_curve(const Net &net);
Surface make_surface(const OsculantSurfaceData &data);
Surface make_surface(const Net &net);
Net net_of(const Curve &curve);
Net net_of(const Surface &surface);

// The library's blocks, one after the other. Plane curves get z = 0.
std::vector<Vec> evaluate(const Curve &curve, const std::vector<double> &t, uint32_t order);
std::vector<Vec> evaluate(const Surface &surface, const std::vector<double> &uv, uint32_t order);

struct Mesh {
    std::vector<Vec> positions, normals;
};

// The grid with the parameters `t` along both axes.
Mesh mesh_of(const Surface &surface, const std::vector<double> &t);

struct Report {
    OsculantStatus status;
    OsculantSummary summary;
    std::vector<OsculantJointReport> joints;
};

OsculantOptions default_options();

class Document {
public:
    const std::vector<Curve> &curves() const { return history.back().curves; }
    const std::vector<Surface> &surfaces() const { return history.back().surfaces; }

    // Each of these is one step of the history, or throws and changes nothing. With no joints the library finds them.
    void add(const Net &net);
    Report smooth_curves(const OsculantOptions &options, const std::vector<OsculantJoint> &joints = {});
    Report smooth_surfaces(const OsculantOptions &options, const std::vector<OsculantJoint> &joints = {});

    Report analyze_curves() const;
    Report analyze_surfaces() const;

    // False if there is nothing to undo.
    bool undo();

private:
    struct State {
        std::vector<Curve> curves;
        std::vector<Surface> surfaces;
    };
    std::vector<State> history{State{}};
};
