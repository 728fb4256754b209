#include "command.hpp"

#include <charconv>
#include <set>
#include <stdexcept>

#include "seams.hpp"

const char USAGE[] = R"(Usage: osculant-occt [OPTION]... INPUT [OUTPUT]

Smooths the seams of a STEP, IGES or BREP file, and writes the result in the format
of OUTPUT's extension. Without OUTPUT it only measures. Lengths are in INPUT's unit.

  --target G0|G1|G2            the continuity to reach (G1)
  --angle-tolerance DEGREES    a smaller angle counts as G1 (0.05)
  --curvature-tolerance SHARE  a smaller step in curvature counts as G2 (0.01)
  --gap-tolerance LENGTH       a smaller gap counts as closed (1e-6 of the size,
                               or the edge's own tolerance if that is more)
  --crease-angle DEGREES       sharper seams stay creases (5)
  --smooth-drafts              also smooth a seam that has one angle all along
  --join-distance LENGTH       unshared edges this close are a seam (1e-4 of the size)
  --max-deviation LENGTH       no point of a face moves further (0.2 % of the size)
  --max-degree N               a face that needs it may be raised this far (5)
  --max-new-knots N            and may gain so many knots in each direction (64)
  --simplify LENGTH            spline faces lose the control points that they can do
                               without within this distance
  --fill                       close each hole with a new face, after smoothing
  --fill-angle DEGREES         a fill makes a crease with a steeper neighbour (30)
  --max-hole LENGTH            wider holes stay open (no limit)
  --time-limit SECONDS         end by then, with the best safe result so far (no limit)
  --all-seams                  list every seam, not only those that fall short
  --json FILE                  write the whole report as JSON
  --picture FILE               draw the seams before and after, as SVG
  --progress                   show progress even if standard error is no terminal
  --help                       print this

Exit status: 0 if every seam but the creases meets the target, 1 if some fall short,
a hole cannot be filled or part of INPUT was skipped (OUTPUT is still written), 2 after
an error.
)";

namespace {

[[noreturn]] void misuse(const std::string &what) { throw std::runtime_error(what + "; see --help"); }

// A flag's value, as it was given.
struct Value {
    std::string flag, text;

    [[noreturn]] void refuse(const std::string &allowed) const {
        misuse(flag + " is '" + text + "' but must be " + allowed);
    }

    template <class Number>
    Number number(Number low, Number high, const char *allowed) const {
        Number value{};
        const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
        if (error != std::errc() || *end || !(low <= value && value <= high)) refuse(allowed);
        return value;
    }

    double length() const { return number(1e-30, 1e30, "a positive length"); }

    uint32_t target() const {
        if (text.size() != 2 || (text[0] != 'G' && text[0] != 'g') || text[1] < '0' || text[1] > '2') {
            refuse("G0, G1 or G2");
        }
        return OSCULANT_G0 + uint32_t(text[1] - '0');
    }

    std::filesystem::path path() const {
        if (text.empty() || text[0] == '-') refuse("a file's name");
        return std::filesystem::u8path(text);
    }
};

struct Flag {
    const char *name;
    bool takes_value;
};

// A name may be cut short, so long as it starts no other of its list. An earlier list wins, so that a new flag takes
// no short form from an older one.
const std::vector<Flag> FLAGS[] = {
    {{"--target", true}, {"--crease-angle", true}, {"--join-distance", true}, {"--gap-tolerance", true},
     {"--max-deviation", true}, {"--max-degree", true}, {"--max-new-knots", true}, {"--move-trimmed", false},
     {"--all-seams", false}, {"--help", false}},
    {{"--time-limit", true}, {"--json", true}, {"--angle-tolerance", true}, {"--curvature-tolerance", true},
     {"--picture", true}, {"--progress", false}, {"--smooth-drafts", false}},
    {{"--fill", false}, {"--simplify", true}},
    {{"--fill-angle", true}, {"--max-hole", true}},
};

Flag flag_named(const std::string &name) {
    for (const std::vector<Flag> &flags : FLAGS) {
        std::vector<Flag> found;
        for (const Flag &flag : flags) {
            if (name.size() > 2 && std::string(flag.name).rfind(name, 0) == 0) found.push_back(flag);
        }
        if (found.size() > 1) misuse(name + " may be " + found[0].name + " or " + found[1].name);
        if (found.size() == 1) return found[0];
    }
    misuse(name + " is not an option");
}

void apply(const Value &value, Command &command) {
    osculant::occt::Options &options = command.options;
    const std::string &flag = value.flag;
    if (flag == "--target") options.target = value.target();
    if (flag == "--angle-tolerance") options.angle_tolerance = value.number(1e-6, 90.0, "from 1e-6 to 90") * DEGREE;
    if (flag == "--curvature-tolerance") options.curvature_tolerance = value.number(1e-6, 1.0, "from 1e-6 to 1");
    if (flag == "--gap-tolerance") options.gap_tolerance = value.length();
    if (flag == "--crease-angle") options.crease_angle = value.number(0.0, 180.0, "from 0 to 180") * DEGREE;
    if (flag == "--join-distance") options.join_distance = value.length();
    if (flag == "--max-deviation") options.max_deviation = value.length();
    if (flag == "--max-degree") options.max_degree = value.number(0u, 25u, "a whole number from 0 to 25");
    if (flag == "--max-new-knots") options.max_new_knots = value.number(0u, 1000u, "a whole number from 0 to 1000");
    if (flag == "--time-limit") options.time_limit = value.number(1e-30, 1e30, "a positive number of seconds");
    if (flag == "--smooth-drafts") options.smooth_drafts = true;
    if (flag == "--simplify") options.simplify = value.length();
    if (flag == "--fill") command.fill = true;
    if (flag == "--fill-angle") options.fill_angle = value.number(0.0, 180.0, "from 0 to 180") * DEGREE;
    if (flag == "--max-hole") options.max_hole = value.length();
    if (flag == "--all-seams") command.all_seams = true;
    if (flag == "--json") command.json = value.path();
    if (flag == "--picture") command.picture = value.path();
    if (flag == "--progress") command.progress = true;
    if (flag == "--help") command.help = true;
}

}  // namespace

Command parse_command(const std::vector<std::string> &arguments) {
    Command command;
    command.options.angle_tolerance = 0.05 * DEGREE;
    command.options.curvature_tolerance = 0.01;
    std::vector<std::string> files;
    bool takes_flags = true;
    std::set<std::string> given;
    for (size_t i = 0; i < arguments.size() && !command.help; i++) {
        const std::string argument = takes_flags && arguments[i].rfind("-h", 0) == 0 ? "--help" : arguments[i];
        if (!takes_flags || argument.size() < 2 || argument[0] != '-') {
            files.push_back(argument);
        } else if (argument == "--") {
            takes_flags = false;
        } else {
            const size_t equals = argument.find('=');
            const Flag flag = flag_named(argument.substr(0, equals));
            Value value{flag.name, ""};
            if (equals != argument.npos) {
                if (!flag.takes_value) misuse(value.flag + " takes no value");
                value.text = argument.substr(equals + 1);
            } else if (flag.takes_value) {
                if (++i == arguments.size()) misuse(value.flag + " needs a value");
                value.text = arguments[i];
            }
            apply(value, command);
            given.insert(value.flag);
        }
    }
    if (command.help) return command;
    if (files.empty() || files.size() > 2) misuse("give one input file, and at most one output file");
    if (files.back().empty()) misuse("a file's name is empty");
    for (const std::string flag : {"--fill", "--simplify"}) {
        if (given.count(flag) && files.size() == 1) misuse(flag + " needs an output file");
    }
    for (const std::string flag : {"--fill-angle", "--max-hole"}) {
        if (given.count(flag) && !command.fill) misuse(flag + " needs --fill");
    }
    command.input = std::filesystem::u8path(files[0]);
    if (files.size() == 2) command.output = std::filesystem::u8path(files[1]);
    return command;
}
