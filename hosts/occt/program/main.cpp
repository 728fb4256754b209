// osculant-occt: smooths the seams of a STEP, IGES or BREP file.
#include <getopt.h>

#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <OSD.hxx>
#include <Standard_ErrorHandler.hxx>
#include <algorithm>
#include <charconv>
#include <cmath>
#include <csignal>
#include <cstdio>

#include "report.hpp"

using namespace osculant::occt;

namespace {

constexpr char USAGE[] = R"(Usage: osculant-occt [OPTION]... INPUT [OUTPUT]

Smooths the seams of a STEP, IGES or BREP file, and writes the result in the format
of OUTPUT's extension. Without OUTPUT it only measures. Lengths are in INPUT's unit.

  --target G0|G1|G2        the continuity to reach (G1)
  --crease-angle DEGREES   sharper seams stay creases (5)
  --join-distance LENGTH   unshared edges this close are a seam (1e-5 of the size)
  --gap-tolerance LENGTH   smaller gaps count as closed (as tight as the faces that stay allow)
  --max-deviation LENGTH   no point of a face moves further (no limit)
  --max-degree N           a face that needs it may be raised this far (5)
  --max-new-knots N        and may gain so many knots in each direction (16)
  --move-trimmed           let a trimmed spline face move, if no face meets it along the trim
  --time-limit SECONDS     then stop smoothing, and keep the best safe result so far (no limit)
  --all-seams              list every seam, not only those that fall short
  --help                   print this

Exit status: 0 if every seam but the creases meets the target, 1 if some fall short
or part of INPUT was lost (OUTPUT is still written), 2 after an error.
)";

struct Command {
    // Lengths are in the input's unit.
    Options options;
    bool all_seams = false, help = false;
    std::vector<std::filesystem::path> files;
};

[[noreturn]] void misuse(const std::string &what) { throw std::runtime_error(what + "; see --help"); }

template <class Number>
Number number(const option &flag, const std::string &text, Number low, Number high, const char *allowed) {
    Number value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || *end || !(low <= value && value <= high)) {
        misuse(std::string("--") + flag.name + " is '" + text + "' but must be " + allowed);
    }
    return value;
}

uint32_t target(const std::string &text) {
    if (text.size() != 2 || (text[0] != 'G' && text[0] != 'g') || text[1] < '0' || text[1] > '2') {
        misuse("--target is '" + text + "' but must be G0, G1 or G2");
    }
    return OSCULANT_G0 + uint32_t(text[1] - '0');
}

Command parse(int argc, char **argv) {
    const option flags[] = {
        {"target", required_argument, nullptr, 't'},
        {"crease-angle", required_argument, nullptr, 'c'},
        {"join-distance", required_argument, nullptr, 'j'},
        {"gap-tolerance", required_argument, nullptr, 'g'},
        {"max-deviation", required_argument, nullptr, 'v'},
        {"max-degree", required_argument, nullptr, 'd'},
        {"max-new-knots", required_argument, nullptr, 'k'},
        {"move-trimmed", no_argument, nullptr, 'm'},
        {"time-limit", required_argument, nullptr, 'l'},
        {"all-seams", no_argument, nullptr, 'a'},
        {"help", no_argument, nullptr, 'h'},
        {},
    };
    Command command;
    Options &options = command.options;
    for (int code, index = 0; (code = getopt_long(argc, argv, ":h", flags, &index)) != -1;) {
        const option &flag = flags[index];
        const auto length = [&] { return number(flag, optarg, 1e-30, 1e30, "a positive length"); };
        switch (code) {
            case 't': options.target = target(optarg); break;
            case 'c': options.crease_angle = number(flag, optarg, 0.0, 180.0, "from 0 to 180") / 180 * M_PI; break;
            case 'j': options.join_distance = length(); break;
            case 'g': options.gap_tolerance = length(); break;
            case 'v': options.max_deviation = length(); break;
            case 'd': options.max_degree = number(flag, optarg, 0u, 25u, "a whole number from 0 to 25"); break;
            case 'k': options.max_new_knots = number(flag, optarg, 0u, 1000u, "a whole number from 0 to 1000"); break;
            case 'm': options.move_trimmed = true; break;
            case 'l': options.time_limit = number(flag, optarg, 1e-30, 1e30, "a positive number of seconds"); break;
            case 'a': command.all_seams = true; break;
            case 'h': command.help = true; return command;
            case ':': misuse(std::string(argv[optind - 1]) + " needs a value");
            default: misuse((optopt ? std::string{'-', char(optopt)} : argv[optind - 1]) + " is not an option");
        }
    }
    command.files.assign(argv + optind, argv + argc);
    if (command.files.empty() || command.files.size() > 2) misuse("give one input file, and at most one output file");
    return command;
}

// Says whether all of the file was read, and every seam meets the target.
bool run(Command command) {
    const bool writes = command.files.size() == 2;
    if (writes) check_output(command.files[1], command.files[0]);
    Document document = read_document(command.files[0]);
    Options &options = command.options;
    for (double *length : {&options.join_distance, &options.gap_tolerance, &options.max_deviation}) {
        *length *= document.unit.millimetres;
    }
    const auto [shape, report] =
        writes ? smooth(document.shape, options) : Smoothed{{}, analyze(document.shape, options)};
    print_report(report, document, options.target, command.all_seams);
    if (writes) {
        document.shape = shape;
        write_document(document, command.files[1]);
        std::printf("Wrote:   %s\n", command.files[1].string().c_str());
    }
    return document.notes.empty() && std::all_of(report.seams.begin(), report.seams.end(), [](const SeamReport &seam) {
               return seam.outcome == Outcome::reached || seam.outcome == Outcome::crease;
           });
}

}  // namespace

int main(int argc, char **argv) {
    Message::DefaultMessenger()->ChangePrinters().Clear();
    try {
        const Command command = parse(argc, argv);
        if (command.help) return std::fputs(USAGE, stdout) < 0 ? 2 : 0;
        // OpenCASCADE's readers rely on this to survive damaged files. Ctrl-C keeps its meaning.
        OSD::SetSignal(false);
        std::signal(SIGINT, SIG_DFL);
        std::signal(SIGHUP, SIG_DFL);
        OCC_CATCH_SIGNALS
        return run(command) ? 0 : 1;
    } catch (const Standard_Failure &failure) {
        std::fprintf(stderr, "osculant-occt: OpenCASCADE failed with %s: %s\n", failure.DynamicType()->Name(),
                     failure.GetMessageString());
    } catch (const std::exception &failure) {
        std::fprintf(stderr, "osculant-occt: %s\n", failure.what());
    }
    return 2;
}
