// Hands each part of a shape to the library, and keeps what comes back if OpenCASCADE finds it valid.
#include <TopExp_Explorer.hxx>
#include <algorithm>
#include <chrono>
#include <exception>

#include "children.hpp"
#include "options.hpp"
#include "rebuild.hpp"
#include "report.hpp"
#include "size.hpp"
#include "status.hpp"
#include "unshare.hpp"

namespace osculant::occt {
namespace {

// A part that is still invalid after so many results stays as it is.
constexpr int MAX_ATTEMPTS = 4;

// Keeps a face from changing again: its surface the first time, and then its edges too.
void hold(Model &model, Face &face) {
    if (face.report.moved) {
        face.fixed = true;
        return;
    }
    for (Edge &edge : model.edges) edge.fixed |= edge.sides.front().face == &face || edge.sides.back().face == &face;
}

// One call of the adapter. Its parts share the time limit and the progress, by their numbers of faces.
class Job {
public:
    Job(const TopoDS_Shape &shape, const Options &given)
        : shape(shape), size(diagonal_of(shape)), options(library_options(given, size)), progress(given.progress),
          smooths_drafts(given.smooth_drafts), parts(parts_of(shape)), held(held_in(shape, parts, options.join_distance)) {
        // Small parts go first, and leave the time that they do not need to the large.
        std::stable_sort(parts.begin(), parts.end(), [](auto &a, auto &b) { return a.faces.size() < b.faces.size(); });
    }

    Report run(bool smooths) try {
        Report report;
        report.faces.resize(size_t(shapes_in(shape, TopAbs_FACE).Extent()));
        for (TopExp_Explorer loose(shape, TopAbs_EDGE, TopAbs_FACE); loose.More(); loose.Next()) report.loose_edges++;
        report.gap_tolerance = options.gap_tolerance;
        size_t total = 0, done = 0;
        for (const Part &part : parts) total += part.faces.size();
        for (const Part &part : parts) {
            share.first = double(done) / double(total);
            share.last = double(done += part.faces.size()) / double(total);
            Model model(part, held, APPROXIMATION * size);
            if (smooths_drafts) ask_for_drafts(model);
            add_to(report, part, model, *(smooths ? smooth(part, model) : ask(osculant_analyze_faces, model)));
        }
        std::stable_sort(report.seams.begin(), report.seams.end(), [](const SeamReport &x, const SeamReport &y) {
            return std::pair(x.a, x.b) < std::pair(y.a, y.b);
        });
        return report;
    } catch (...) {
        undo.back_to(0);
        if (thrown) std::rethrow_exception(thrown);
        throw;
    }

private:
    const std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
    const TopoDS_Shape shape;
    const double size;
    const OsculantOptions options;
    const std::function<bool(double)> progress;
    const bool smooths_drafts;
    std::vector<Part> parts;
    const TShapes held;
    Undo undo;
    // The fractions of the whole at which the present part starts and ends, and the last one told.
    Range share{0, 1};
    double told = 0;
    // What `progress` threw, which must not pass through the library.
    std::exception_ptr thrown;

    static int32_t tell(double fraction, void *data) {
        Job &job = *static_cast<Job *>(data);
        try {
            job.told = std::max(job.told, job.share.at(fraction));
            return !job.progress(job.told);
        } catch (...) {
            job.thrown = std::current_exception();
            return 1;
        }
    }

    ResultHandle ask(decltype(&osculant_smooth_faces) function, const Model &model, bool may_simplify = true) {
        OsculantOptions own = options;
        if (!may_simplify) own.simplify = 0;
        if (progress) {
            own.progress = tell;
            own.progress_data = this;
        }
        if (options.time_limit > 0) {
            const std::chrono::duration<double> used = std::chrono::steady_clock::now() - start;
            // To the library, 0 is no limit.
            own.time_limit = std::max((options.time_limit - used.count()) * share.length() / (1 - share.first), 1e-9);
        }
        return model.run(function, own);
    }

    // Gives the target to each corner that is no sharper than the crease angle.
    void ask_for_drafts(Model &model) const {
        for (const OsculantJointReport &seam : joints_of(*model.run(osculant_analyze_faces, options))) {
            if (seam.outcome == OSCULANT_OUTCOME_CORNER && seam.before.angle <= options.crease_angle) {
                model.edges[seam.joint.a_side].target = options.target;
            }
        }
    }

    // Returns the faces that the kernel throws on, or that would no longer be valid. If any, nothing changes.
    std::vector<Face *> put_back(Model &model, const OsculantResult &result) {
        const size_t mark = undo.mark();
        std::vector<Face *> spoilt = rebuild(model, result, held, options.gap_tolerance, undo);
        const auto drop = [&](auto is_fine) {
            spoilt.erase(std::remove_if(spoilt.begin(), spoilt.end(), is_fine), spoilt.end());
        };
        drop([](const Face *face) { return !face->is_broken && passes_check(face->shape); });
        if (spoilt.empty()) return spoilt;
        undo.back_to(mark);
        drop([](const Face *face) { return !face->is_broken && !passes_check(face->shape); });
        if (spoilt.empty()) rebuild(model, result, held, options.gap_tolerance, undo);
        return spoilt;
    }

    // A swept or offset surface is simpler than any spline, so it stays unless smoothing has to move it.
    void hold_from_simplifying(Model &model) {
        const auto is_swept = [](const Face *face) { return !face->fixed && face->report.kind == FaceKind::analytic; };
        if (std::none_of(model.listed.begin(), model.listed.end(), is_swept)) return;
        const ResultHandle result = ask(osculant_smooth_faces, model, false);
        for (size_t index = 0; index < model.listed.size(); index++) {
            const bool moves = fetch<OsculantFaceResult>(osculant_result_face, result.get(), index).surface;
            model.listed[index]->fixed |= is_swept(model.listed[index]) && !moves;
        }
    }

    ResultHandle smooth(const Part &part, Model &model) {
        if (options.simplify > 0) hold_from_simplifying(model);
        for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
            ResultHandle result = ask(osculant_smooth_faces, model);
            unshare(shape, part, model, changed_by(*result, model));
            const std::vector<Face *> spoilt = put_back(model, *result);
            if (spoilt.empty()) return result;
            for (Face *face : spoilt) hold(model, *face);
        }
        for (Face &face : model.faces) {
            face.fixed = true;
            face.report.moved = false;
        }
        return ask(osculant_analyze_faces, model);
    }
};

}  // namespace

Report analyze(const TopoDS_Shape &shape, const Options &options) { return Job(shape, options).run(false); }

Report smooth_in_place(const TopoDS_Shape &shape, const Options &options) { return Job(shape, options).run(true); }

Smoothed smooth(const TopoDS_Shape &shape, const Options &options) {
    const TopoDS_Shape copy = copy_of(shape);
    return {copy, smooth_in_place(copy, options)};
}

}  // namespace osculant::occt
