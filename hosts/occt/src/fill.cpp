// Decides what becomes of each loop of free edges, and reports it.
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <chrono>
#include <cmath>

#include "children.hpp"
#include "homes.hpp"
#include "lid.hpp"
#include "options.hpp"
#include "size.hpp"
#include "status.hpp"

namespace osculant::occt {
namespace {

// Neighbours that lean so far back lie across the loop themselves, and a fill would double them.
constexpr double FLAT_LEAN = -0.95;
// So do these, unless the loop is small beside the faces that hang on it, as at the end of a flared peg.
constexpr double BACK_LEAN = -0.5, SMALL_LOOP = 0.5;

void find_outer_borders(std::vector<Hole> &holes, const Part &part) {
    const std::vector<TopoDS_Shape> faces(part.faces.begin(), part.faces.end());
    for (const Body &body : bodies_of(faces)) {
        TopoDS_Compound all;
        BRep_Builder().MakeCompound(all);
        for (const size_t face : body) BRep_Builder().Add(all, faces[face]);
        const Shapes own = shapes_in(all, TopAbs_FACE);
        for (Hole &hole : holes) {
            if (hole.outline.lean >= BACK_LEAN || !own.Contains(hole.loop.rims[0].side.face->shape)) continue;
            hole.is_outer = hole.outline.lean < FLAT_LEAN || hole.outline.size > SMALL_LOOP * diagonal_of(all);
        }
    }
}

// What became of a hole, in the coordinates of its part.
struct Verdict {
    const Part *part;
    HoleReport report;
    // For each side.
    std::vector<TopoDS_Face> neighbours = {};
    TopoDS_Face face = {};
    bool is_sewn = true;

    std::vector<TopoDS_Face> neighbours_at(const Placement &placement) const {
        std::vector<TopoDS_Face> placed = neighbours;
        for (TopoDS_Face &each : placed) each.Move(placement.location, false);
        return placed;
    }
};

// Only the faces that have free edges need converting.
Part rim_of(const Part &part, Shapes &free_edges) {
    for (const TopoDS_Shape &edge : free_edges_of(part)) free_edges.Add(edge);
    Part rim;
    for (const TopoDS_Face &face : part.faces) {
        TopExp_Explorer edges(face, TopAbs_EDGE);
        while (edges.More() && !free_edges.Contains(edges.Current())) edges.Next();
        if (edges.More()) rim.faces.push_back(face);
    }
    return rim;
}

OsculantOptions fill_options(const Options &given, const OsculantOptions &seams) {
    if (!(given.fill_angle >= 0 && given.fill_angle <= PI)) throw std::runtime_error("fill_angle is outside [0, pi]");
    if (!(given.max_hole >= 0)) throw std::runtime_error("max_hole is negative or not a number");
    OsculantOptions made;
    call(osculant_options_init_fill, &made, sizeof made);
    made.target = seams.target;
    made.crease_angle = given.fill_angle;
    made.join_distance = seams.join_distance;
    made.gap_tolerance = given.gap_tolerance;
    made.angle_tolerance = seams.angle_tolerance;
    made.curvature_tolerance = seams.curvature_tolerance;
    made.max_degree = std::max(seams.max_degree, 3u);
    made.max_new_knots = seams.max_new_knots;
    return made;
}

class Filler {
public:
    Filler(const TopoDS_Shape &shape, const Options &given)
        : given(given), size(diagonal_of(shape)), seams(library_options(given, size)), fills(fill_options(given, seams)),
          parts(parts_of(shape)), homes(shape) {}

    Filled run() {
        try {
            for (const Part &part : parts) judge(part);
            tell(1);
        } catch (...) {
            undo.back_to(0);
            throw;
        }
        for (const Verdict &verdict : verdicts) {
            for (const Placement &placement : verdict.part->placements) {
                if (verdict.face.IsNull()) continue;
                const TopoDS_Face face = TopoDS::Face(verdict.face.Moved(placement.location, false));
                homes.add(face, verdict.neighbours_at(placement), verdict.is_sewn);
            }
        }
        Filled filled;
        filled.solids = homes.close();
        filled.shape = homes.whole();
        const Shapes faces = shapes_in(filled.shape, TopAbs_FACE);
        for (const Verdict &verdict : verdicts) {
            for (const Placement &at : verdict.part->placements) filled.holes.push_back(report_at(at, verdict, faces));
        }
        return filled;
    }

private:
    const std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
    const Options &given;
    const double size;
    const OsculantOptions seams, fills;
    const std::vector<Part> parts;
    Homes homes;
    Undo undo;
    std::vector<Verdict> verdicts;

    void tell(double fraction) const {
        if (given.progress && !given.progress(fraction)) throw std::runtime_error("the call was cancelled");
    }

    static HoleReport report_at(const Placement &placement, const Verdict &verdict, const Shapes &faces) {
        const auto index = [&](auto &face) { return size_t(faces.FindIndex(face.Moved(placement.location, false)) - 1); };
        HoleReport report = verdict.report;
        report.centre.Transform(placement.location);
        if (!verdict.face.IsNull()) report.face = index(verdict.face);
        for (size_t i = 0; i < report.sides.size(); i++) {
            report.sides[i].face = index(verdict.neighbours[i]);
            report.sides[i].worst.Transform(placement.location);
        }
        return report;
    }

    void judge(const Part &part) {
        Shapes free_edges;
        const Model model(rim_of(part, free_edges), {}, APPROXIMATION * size);
        if (model.listed.empty()) return;
        std::vector<Hole> holes;
        OsculantOptions finding = seams;
        finding.time_limit = 0;
        for (const Loop &loop : loops_of(model, free_edges, finding)) holes.push_back({loop, Outline(loop)});
        find_outer_borders(holes, part);
        // A hole comes before those that it surrounds.
        std::stable_sort(holes.begin(), holes.end(), [](auto &a, auto &b) {
            return a.outline.area.SquareMagnitude() > b.outline.area.SquareMagnitude();
        });
        std::vector<const Hole *> waiting;
        for (const Hole &hole : holes) waiting.push_back(&hole);
        while (!waiting.empty()) {
            const double done = 1 - double(waiting.size()) / double(holes.size());
            tell((double(&part - parts.data()) + done) / double(parts.size()));
            verdicts.push_back(judge_first(part, waiting));
        }
    }

    // Takes the first hole off the list, with those that would lie inside its face.
    std::vector<const Hole *> take_ring(std::vector<const Hole *> &waiting, const std::optional<gp_Pln> &plane) const {
        std::vector<const Hole *> ring{waiting[0]}, others;
        const bool has_face = ring[0]->loop.is_closed && !ring[0]->is_outer;
        for (auto hole = waiting.begin() + 1; hole != waiting.end(); ++hole) {
            const Outline &inner = (*hole)->outline;
            const auto surrounds = [&](const Hole *outer) { return outer->outline.surrounds(inner.points[0]); };
            const bool is_level =
                plane ? inner.lies_in(*plane, seams.gap_tolerance) : ring[0]->outline.is_level_with(inner.centre);
            const bool is_inside = has_face && (*hole)->loop.is_closed && is_level && surrounds(ring[0]) &&
                                   std::none_of(ring.begin() + 1, ring.end(), surrounds);
            (is_inside ? ring : others).push_back(*hole);
        }
        waiting = others;
        return ring;
    }

    // What is to become of a hole, before it is tried.
    HoleReport report_on(const Hole &hole, bool is_curved_ring) const {
        const auto report = [&](HoleOutcome outcome, const char *reason) {
            return HoleReport{outcome, reason, hole.outline.centre, hole.outline.size, {}};
        };
        if (!hole.loop.is_closed) return report(HoleOutcome::failed, "its edges do not close within the join distance");
        if (hole.is_outer) return report(HoleOutcome::border, "it is the outer border of a sheet");
        if (given.max_hole > 0 && hole.outline.size > given.max_hole) {
            return report(HoleOutcome::too_large, "it is wider than the largest hole to fill");
        }
        if (is_curved_ring) return report(HoleOutcome::failed, "it is a ring of several loops, and is not flat");
        return report(HoleOutcome::filled, "");
    }

    // Whether the neighbours of a flat loop lean over it gently enough for a dome.
    bool is_domed(const Outline &outline) const {
        const bool leans = seams.angle_tolerance < outline.steepest && outline.steepest <= given.fill_angle;
        return leans && given.target != OSCULANT_G0;
    }

    Verdict judge_first(const Part &part, std::vector<const Hole *> &waiting) {
        const Outline &outline = waiting[0]->outline;
        const std::optional<gp_Pln> plane = outline.plane(seams.gap_tolerance);
        const std::vector<const Hole *> ring = take_ring(waiting, plane);
        const bool is_flat = plane && (ring.size() > 1 || !is_domed(outline));
        Verdict verdict{&part, report_on(*ring[0], !plane && ring.size() > 1)};
        HoleReport &report = verdict.report;
        for (const Hole *hole : ring) {
            verdict.is_sewn &= hole->loop.is_sewn();
            for (const Rim &rim : hole->loop.rims) {
                const gp_Pnt corner = BRep_Tool::Pnt(TopExp::FirstVertex(rim.edge, true));
                verdict.neighbours.push_back(rim.side.face->shape);
                report.sides.push_back({0, {NAN, NAN, NAN}, Outcome::skipped, "", corner});
            }
        }
        if (report.outcome != HoleOutcome::filled) return verdict;

        const Placement &first = part.placements[0];
        const TopoDS_Shape home = homes.beside(verdict.neighbours_at(first), verdict.is_sewn);
        const TopLoc_Location frame = first.location.Inverted() * home.Location();
        const size_t mark = undo.mark();
        report.reason = failure_of([&] {
            const OsculantOptions timed = within_time();
            const Lid lid =
                is_flat ? flat_lid(*plane, ring, frame, seams, undo) : curved_lid(*ring[0], frame, timed, undo);
            verdict.face = lid.face;
            report.sides = lid.sides;
            report.points = lid.points;
        });
        if (report.reason.empty()) return verdict;
        undo.back_to(mark);
        report.outcome = HoleOutcome::failed;
        return verdict;
    }

    OsculantOptions within_time() const {
        OsculantOptions timed = fills;
        if (given.time_limit == 0) return timed;
        const std::chrono::duration<double> used = std::chrono::steady_clock::now() - start;
        timed.time_limit = given.time_limit - used.count();
        if (timed.time_limit <= 0) throw std::runtime_error("the time limit ran out");
        return timed;
    }
};

}  // namespace

Filled fill_in_place(const TopoDS_Shape &shape, const Options &options) {
    return shape.IsNull() ? Filled() : Filler(shape, options).run();
}

Filled fill(const TopoDS_Shape &shape, const Options &options) { return fill_in_place(copy_of(shape), options); }

}  // namespace osculant::occt
