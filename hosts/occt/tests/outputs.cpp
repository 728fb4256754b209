// The program's JSON, picture and progress, and how it replaces files. Python parses what it writes.
#include <cstdlib>

#include "check.hpp"
#include "holed.hpp"
#include "inputs.hpp"
#include "solids.hpp"

namespace fs = std::filesystem;

namespace {

// Quotes, markup, control characters, UTF-8, and a byte that is not UTF-8.
const std::string ODD_NAME = "a\"b\\c<d>&e\t\x01 \xE7\xBF\xBC \xE9.step";
const std::string ODD_NAME_IN_PYTHON = R"(name = 'a"b\\c<d>&e\t\x01 \u7ffc \xe9.step')";

bool python(const Sandbox &sandbox, const std::string &script) {
    sandbox.put("check.py", script);
    return std::system(("cd '" + sandbox.path("") + "' && python3 check.py").c_str()) == 0;
}

}  // namespace

TEST(the_json_holds_the_whole_report) {
    Sandbox sandbox;
    write_inputs(sandbox, twisted_pair(), "INCH", 25.4);
    sandbox.put(ODD_NAME, sandbox.contents("in.step"));
    CHECK(sandbox.run("--json mended.json '" + ODD_NAME + "' out.step") == 0);
    CHECK(sandbox.run("--json measured.json in.step") == 1);
    CHECK(python(sandbox, ODD_NAME_IN_PYTHON + R"(
import json
mended, measured = (json.load(open(f + '.json', encoding='utf-8'), parse_constant=int) for f in ('mended', 'measured'))
assert (mended['input'], mended['output'], mended['unit'], mended['target']) == (name, 'out.step', 'in', 'G1')
assert mended['summary']['needed_work'] == mended['summary']['mended'] == 1 and mended['tolerances']['angle'] == 0.05
[seam] = mended['seams']
assert seam['faces'] == [1, 2] and seam['outcome'] == 'reached' and seam['mended'] and seam['reason'] is None
assert abs(seam['before']['angle'] - 2) < 0.05 and seam['after']['angle'] <= 0.05
assert abs(seam['near'][1] - 5 / 25.4) < 1e-3
assert [face['number'] for face in mended['faces']] == [1, 2] and any(face['moved'] for face in mended['faces'])
assert measured['output'] is None and measured['summary']['unreached'] == 1 and not measured['seams'][0]['mended']
)"));
}

TEST(the_json_holds_each_hole_and_side) {
    Sandbox sandbox;
    const TopoDS_Shape solid = rounded_box();
    const TopoDS_Shape sheet = face_of(spline(1, 0, [](double u, double v) { return gp_Pnt(u, v, 20); }));
    write_inputs(sandbox, compound({without(solid, {index_of(solid, GeomAbs_Sphere)}), sheet}), "INCH", 25.4);
    CHECK(sandbox.run("--fill --json out.json in.step out.step") == 0);
    CHECK(python(sandbox, R"(
import json
report = json.load(open('out.json'), parse_constant=int)
hole, border = report['holes']
assert (hole['outcome'], hole['face'], hole['reason'], report['summary']['new_solids']) == ('filled', 26, None, 1)
assert abs(hole['size'] - 8 ** 0.5 / 25.4) < 1e-6 and hole['control_points'] >= 16
assert len(hole['sides']) == 3 and len(report['faces']) == 27 and report['faces'][25]['kind'] == 'trimmed'
assert all(side['outcome'] == 'reached' and side['after']['angle'] <= 0.05 for side in hole['sides'])
assert (border['outcome'], border['face'], [side['face'] for side in border['sides']]) == ('border', None, [27] * 4)
assert abs(border['near'][2] - 20 / 25.4) < 1e-6 and border['sides'][0]['after']['gap'] is None
)"));
}

TEST(the_picture_shows_seams_before_and_after) {
    Sandbox sandbox;
    write_inputs(sandbox, twisted_pair());
    sandbox.put(ODD_NAME, sandbox.contents("in.step"));
    CHECK(sandbox.run("--picture mended.svg '" + ODD_NAME + "' out.step") == 0);
    CHECK(sandbox.run("--picture measured.svg in.step") == 1);
    CHECK(python(sandbox, ODD_NAME_IN_PYTHON + R"(
from xml.etree.ElementTree import parse
mended, measured = parse('mended.svg').getroot(), parse('measured.svg').getroot()
assert mended.find('{*}text').text == name.replace('\t\x01', '  ')
def colours(panel):
    return [group.get('stroke') for group in panel.findall('{*}g') for seam in group]
def legend(panel):
    texts = [text.text for text in panel.findall('{*}text')]
    return [texts[0]] + [label.split()[0] for count, label in zip(texts[1::2], texts[2::2]) if count == '1']
before, after = mended.findall('{*}g')
[only] = measured.findall('{*}g')
assert colours(before) == colours(only) == ['#d55e00'] and colours(after) == ['#56b4e9']
assert (legend(before), legend(after)) == (['Before', 'Kink'], ['After', 'G1:'])
assert legend(only) == ['As measured', 'Kink', 'Worst']
)"));
}

TEST(progress_is_shown_on_a_terminal_or_when_forced) {
    Sandbox sandbox;
    write_inputs(sandbox, twisted_pair());
    CHECK(sandbox.run("in.step out.step") == 0 && !sandbox.said("Reading"));
    CHECK(sandbox.run("--progress in.step out.step") == 0 && sandbox.said("Reading\nSmoothing 0 %\n"));
    CHECK(sandbox.said("Writing\n") && !sandbox.said("\r"));
    CHECK(python(sandbox, "program = '" PROGRAM R"('
import os, subprocess
screen, terminal = os.openpty()
report = subprocess.run([program, 'in.step', 'out.step'], stdout=subprocess.PIPE, stderr=terminal).stdout
shown = os.read(screen, 65536)
assert shown.startswith(b'\rReading\r') and b'\n' not in shown and b'Reading' not in report
)"));
}

TEST(no_output_may_be_the_input_or_another_output) {
    Sandbox sandbox;
    write_inputs(sandbox, twisted_pair());
    const std::string before = sandbox.contents("in.step");
    fs::create_symlink("in.step", sandbox.path("link"));
    for (const std::string flag : {"--json ", "--picture "}) {
        CHECK(sandbox.run(flag + "link in.step") == 2 && sandbox.said("it is the input"));
        CHECK(sandbox.run(flag + "./out.step in.step out.step") == 2 && sandbox.said("two outputs have that name"));
        CHECK(sandbox.run(flag + ". in.step") == 2 && sandbox.said("it is not a regular file"));
    }
    CHECK(sandbox.contents("in.step") == before && !fs::exists(sandbox.path("out.step")));
}

TEST(a_run_that_fails_replaces_no_output) {
    Sandbox sandbox;
    write_inputs(sandbox, twisted_pair());
    sandbox.put("cut.step", sandbox.contents("in.step").substr(0, 1000));
    const auto outputs = {"old.brep", "old.json", "old.svg"};
    for (const char *name : outputs) sandbox.put(name, "old");
    CHECK(sandbox.run("--json old.json --picture old.svg cut.step old.brep") == 2);
    CHECK(sandbox.run("--json old.json --picture missing/new.svg in.step old.brep") == 2);
    // As on a full disk: the largest output is a byte too long.
    CHECK(python(sandbox, "program = '" PROGRAM R"('
import os, resource, subprocess
def run(name, **options):
    flags = ['--json', name + '.json', '--picture', name + '.svg']
    return subprocess.run([program, *flags, 'in.step', name + '.brep'], capture_output=True, **options)
run('new')
size = max(os.path.getsize('new' + extension) for extension in ('.brep', '.json', '.svg')) - 1
full = run('old', restore_signals=False, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))
assert full.returncode == 2 and b'cannot write old.' in full.stderr
assert not [name for name in os.listdir() if name.startswith('.')]
)"));
    for (const char *name : outputs) CHECK(sandbox.contents(name) == "old");
}
