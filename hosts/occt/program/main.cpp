// osculant-occt: smooths the seams of a STEP, IGES or BREP file.
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <OSD.hxx>
#include <Standard_ErrorHandler.hxx>
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <list>

#include "confirm.hpp"
#include "holes.hpp"
#include "progress.hpp"
#include "report.hpp"
#include "system.hpp"
#include "text.hpp"
#include "write.hpp"

using namespace osculant::occt;

namespace {

using Clock = std::chrono::steady_clock;

// Writing, reading back and measuring again take about so many times as long as reading did.
constexpr double WRITING_PER_READING = 2;

std::vector<std::filesystem::path> outputs_of(const Command &command) {
    std::vector<std::filesystem::path> outputs;
    for (const auto &path : {command.output, command.json, command.picture}) {
        if (!path.empty()) outputs.push_back(path);
    }
    return outputs;
}

Options options_for(const Command &command, const Document &document) {
    Options options = command.options;
    for (double *length : {&options.join_distance, &options.gap_tolerance, &options.max_deviation, &options.simplify,
                           &options.max_hole}) {
        *length *= document.unit.millimetres;
    }
    return options;
}

Report measure(const TopoDS_Shape &shape, Options options, Progress &progress) {
    progress.show("Measuring");
    options.time_limit = 0;
    return analyze(shape, options);
}

double seconds_since(Clock::time_point start) { return std::chrono::duration<double>(Clock::now() - start).count(); }

// The options for a stage of the work, which shows its progress and has a share of the time that is left.
Options for_stage(const char *stage, Options options, Progress &progress, double seconds_taken, double share) {
    // 0 would be no limit.
    if (options.time_limit > 0) options.time_limit = std::max(share * (options.time_limit - seconds_taken), 1e-9);
    options.progress = [&progress, stage](double fraction) {
        progress.show(stage, fraction);
        return true;
    };
    progress.show(stage, 0);
    return options;
}

// Says whether all of the file was taken in, no fill failed, and every seam meets the target.
bool run(const Command &command, Clock::time_point start) {
    check_outputs(outputs_of(command), {command.input});
    const bool writes = !command.output.empty();
    if (writes) format_of(command.output);

    Progress progress(command.progress);
    progress.show("Reading");
    Document document = read_document(command.input);
    check_outputs(outputs_of(command), document.references);
    const Options options = options_for(command, document);
    const double writing = WRITING_PER_READING * seconds_since(start);
    const auto stage = [&](const char *name, double share) {
        return for_stage(name, options, progress, seconds_since(start) + writing, share);
    };
    // Smoothing comes first, so that the neighbours of a hole agree at its corners.
    Report report = writes ? smooth_in_place(document.shape, stage("Smoothing", command.fill ? 0.5 : 1))
                           : measure(document.shape, options, progress);
    Filled filled = command.fill ? fill_document(document, stage("Filling", 1), report) : Filled();

    std::list<Draft> drafts;
    if (writes) {
        progress.show("Writing");
        const TopoDS_Shape written = write_document(document, drafts.emplace_back(command.output));
        confirm(report, filled.holes, measure(written, options, progress), options);
    }
    const Run run{command, document, report, filled};
    if (!command.json.empty()) drafts.emplace_back(command.json).write([&](auto &file) { write_json(run, file); });
    if (!command.picture.empty()) {
        drafts.emplace_back(command.picture).write([&](auto &file) { write_picture(run, file); });
    }
    for (const Draft &draft : drafts) draft.replace_output();
    progress.show("");

    print_report(run);
    for (const Draft &draft : drafts) std::printf("Wrote:   %s\n", text_of(draft.output).c_str());
    return document.notes.empty() && document.warnings.empty() &&
           std::none_of(filled.holes.begin(), filled.holes.end(), is_short) &&
           std::none_of(report.seams.begin(), report.seams.end(), falls_short) &&
           std::all_of(report.faces.begin(), report.faces.end(), [](auto &face) { return face.failure.empty(); });
}

}  // namespace

int main(int argc, char **argv) {
    const Clock::time_point start = Clock::now();
    print_utf8();
    Message::DefaultMessenger()->ChangePrinters().Clear();
    try {
        const Command command = parse_command(arguments_of(argc, argv));
        if (command.help) return std::fputs(USAGE, stdout) < 0 ? 2 : 0;
        // OpenCASCADE's readers rely on this to survive damaged files.
        OSD::SetSignal(false);
        restore_interrupts();
        OCC_CATCH_SIGNALS
        return run(command, start) ? 0 : 1;
    } catch (const Standard_Failure &failure) {
        std::fprintf(stderr, "osculant-occt: OpenCASCADE failed with %s\n", text_of(failure).c_str());
    } catch (const std::exception &failure) {
        std::fprintf(stderr, "osculant-occt: %s\n", failure.what());
    }
    return 2;
}
