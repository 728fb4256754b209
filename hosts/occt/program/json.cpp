// The report as JSON. docs/opencascade.md lists its fields.
#include <cmath>
#include <cstdio>
#include <map>

#include "report.hpp"
#include "src/kernel.hpp"
#include "text.hpp"

using namespace osculant::occt;

namespace {

// Each of these returns JSON text.

std::string json(const std::string &text) {
    std::string quoted = "\"";
    for (const char letter : utf8(text)) {
        if (static_cast<unsigned char>(letter) < ' ') {
            char code[8];
            std::snprintf(code, sizeof code, "\\u%04x", unsigned(letter));
            quoted += code;
        } else {
            if (letter == '"' || letter == '\\') quoted += '\\';
            quoted += letter;
        }
    }
    return quoted + '"';
}

std::string json(double value) { return std::isfinite(value) ? text_of(value, 9) : "null"; }

std::string json(size_t count) { return std::to_string(count); }

std::string boolean(bool value) { return value ? "true" : "false"; }

std::string or_null(const std::string &text) { return text.empty() ? "null" : json(text); }

// With an indent, each item has a line of its own.
std::string joined(char open, const std::vector<std::string> &items, char close, size_t indent) {
    std::string text(1, open);
    for (size_t i = 0; i < items.size(); i++) {
        if (i > 0) text += indent ? "," : ", ";
        if (indent) text += "\n" + std::string(indent, ' ');
        text += items[i];
    }
    if (indent && !items.empty()) text += "\n" + std::string(indent - 2, ' ');
    return text + close;
}

std::string array(const std::vector<std::string> &items, size_t indent = 0) { return joined('[', items, ']', indent); }

std::string object(const std::vector<std::pair<std::string, std::string>> &fields, size_t indent = 0) {
    std::vector<std::string> items;
    for (const auto &[name, value] : fields) items.push_back(json(name) + ": " + value);
    return joined('{', items, '}', indent);
}

std::string json(std::vector<std::string> texts) {
    for (std::string &text : texts) text = json(text);
    return array(texts, 4);
}

std::string json(const Figures &figures, const Unit &unit) {
    return object({{"gap", json(figures.gap / unit.millimetres)},
                   {"angle", json(figures.angle / DEGREE)},
                   {"curvature", json(figures.curvature)}});
}

std::string json(const gp_Pnt &point, const Unit &unit) {
    const gp_XYZ at = point.XYZ() / unit.millimetres;
    return array({json(at.X()), json(at.Y()), json(at.Z())});
}

std::string holes_of(const Run &run) {
    constexpr const char *OUTCOMES[] = {"filled", "border", "too_large", "failed"};
    const Unit &unit = run.document.unit;
    std::vector<std::string> holes;
    for (const HoleReport &hole : run.filled.holes) {
        std::vector<std::string> sides;
        for (const SideReport &side : hole.sides) {
            sides.push_back(object({{"face", json(side.face + 1)},
                                    {"outcome", json(name_of(side.outcome))},
                                    {"after", json(side.figures, unit)},
                                    {"near", json(side.worst, unit)},
                                    {"reason", or_null(side.reason)}}));
        }
        holes.push_back(object({{"outcome", json(OUTCOMES[size_t(hole.outcome)])},
                                {"reason", or_null(hole.reason)},
                                {"near", json(hole.centre, unit)},
                                {"size", json(hole.size / unit.millimetres)},
                                {"face", hole.outcome == HoleOutcome::filled ? json(hole.face + 1) : "null"},
                                {"control_points", json(hole.points)},
                                {"sides", array(sides, 6)}}));
    }
    return array(holes, 4);
}

std::string seams_of(const Run &run) {
    const Unit &unit = run.document.unit;
    std::vector<std::string> seams;
    for (const SeamReport &seam : run.report.seams) {
        seams.push_back(object({{"faces", array({json(seam.a + 1), json(seam.b + 1)})},
                                {"outcome", json(name_of(seam.outcome))},
                                {"mended", boolean(is_mended(seam, run))},
                                {"before", json(seam.before, unit)},
                                {"after", json(seam.after, unit)},
                                {"near", json(point_of(seam), unit)},
                                {"reason", or_null(seam.reason)}}));
    }
    return array(seams, 4);
}

std::string faces_of(const Run &run) {
    constexpr const char *KINDS[] = {"patch", "trimmed", "analytic", "mesh"};
    // A face has the same name wherever its part is placed.
    std::map<const TopoDS_TShape *, std::string> names;
    for (const auto &[shape, name] : run.document.items) names[shape.TShape().get()] = name;
    const Shapes shapes = shapes_in(run.document.shape, TopAbs_FACE);
    std::vector<std::string> faces;
    for (size_t i = 0; i < run.report.faces.size(); i++) {
        const FaceReport &face = run.report.faces[i];
        faces.push_back(object({{"number", json(i + 1)},
                                {"name", or_null(names[shapes(int(i) + 1).TShape().get()])},
                                {"kind", json(KINDS[size_t(face.kind)])},
                                {"moved", boolean(face.moved)},
                                {"failure", or_null(face.failure)}}));
    }
    return array(faces, 4);
}

std::string summary_of(const Run &run) {
    const Tally tally = tally_of(run);
    std::vector<std::string> causes;
    for (const auto &[reason, count] : tally.causes) {
        causes.push_back(object({{"reason", json(reason)}, {"seams", json(count)}}));
    }
    return object({{"needed_work", json(tally.needy())},
                   {"mended", json(tally.mended)},
                   {"reached", json(tally.reached)},
                   {"creases", json(tally.creases)},
                   {"unreached", json(tally.unreached)},
                   {"skipped", json(tally.skipped)},
                   {"causes", array(causes, 6)},
                   {"deviation", json(run.report.max_deviation / run.document.unit.millimetres)},
                   {"control_points", array({json(run.report.points_before), json(run.report.points_after)})},
                   {"loose_edges", json(run.report.loose_edges)},
                   {"new_solids", json(run.filled.solids.size())}},
                  4);
}

}  // namespace

void write_json(const Run &run, std::ostream &stream) {
    const Options &options = run.command.options;
    const Figures tolerances{run.report.gap_tolerance, options.angle_tolerance, options.curvature_tolerance};
    stream << object({{"input", json(text_of(run.command.input))},
                      {"output", or_null(text_of(run.command.output))},
                      {"unit", json(run.document.unit.symbol)},
                      {"target", json(name_of_target(options))},
                      {"tolerances", json(tolerances, run.document.unit)},
                      {"summary", summary_of(run)},
                      {"skipped", json(run.document.notes)},
                      {"warnings", json(run.document.warnings)},
                      {"holes", holes_of(run)},
                      {"seams", seams_of(run)},
                      {"faces", faces_of(run)}},
                     2)
           << '\n';
}
