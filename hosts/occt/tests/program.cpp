// The program, run as a user runs it.
#include <BRepTools.hxx>
#include <BinTools.hxx>
#include <IGESControl_Controller.hxx>
#include <IGESControl_Writer.hxx>
#include <Interface_Static.hxx>
#include <STEPControl_Controller.hxx>
#include <STEPControl_Writer.hxx>
#include <regex>

#include "check.hpp"
#include "judge.hpp"
#include "models.hpp"

namespace fs = std::filesystem;

namespace {

// Writes in.step, in.iges and in.brep.
void write_inputs(const Sandbox &sandbox, const TopoDS_Shape &shape, const char *unit = "MM") {
    STEPControl_Controller::Init();
    IGESControl_Controller::Init();
    Interface_Static::SetCVal("write.step.unit", unit);
    STEPControl_Writer step;
    step.Transfer(shape, STEPControl_AsIs);
    IGESControl_Writer iges(unit);
    iges.AddShape(shape);
    CHECK(step.Write(sandbox.path("in.step").c_str()) == IFSelect_RetDone &&
          iges.Write(sandbox.path("in.iges").c_str()));
    CHECK(BRepTools::Write(shape, sandbox.path("in.brep").c_str()));
}

void check_smoothed(const TopoDS_Shape &shape) {
    const Seams seams = judge(shape, 0.01);
    CHECK(is_valid(shape) && std::abs(size_of(shape) / size_of(kinked_pair()) - 1) < 1e-3);
    CHECK(seams.size() == 1 && worst_of(seams).angle <= G1_ANGLE && worst_of(seams).gap <= 1e-7 * size_of(shape));
}

}  // namespace

TEST(every_format_is_read_and_written) {
    Sandbox sandbox;
    write_inputs(sandbox, sewn(kinked_pair(), 1e-6));
    BinTools::Write(kinked_pair(), sandbox.path("in.binary").c_str());
    sandbox.put("in.marked", "\xEF\xBB\xBF" + sandbox.contents("in.step"));
    for (const std::string input : {"in.step", "in.iges", "in.brep", "in.binary", "in.marked"}) {
        for (const std::string output : {"out.step", "out.iges", "out.brep"}) {
            CHECK(sandbox.run(input + " " + output) == 0 && sandbox.said("1 reached G1"));
            check_smoothed(read(sandbox.path(output)));
        }
    }
}

TEST(units_are_kept_and_lengths_are_given_in_them) {
    const struct {
        const char *code, *step, *iges, *gap, *too_near, *near_enough;
    } units[] = {{"INCH", "CONVERSION_BASED_UNIT('INCH'", "4HINCH", "1.00e-04 ->", "0.00009", "0.00011"},
                 {"M", "SI_UNIT($,.METRE.)", ",1HM,", "2.54e-06 ->", "2.4e-6", "2.7e-6"}};
    for (const auto &unit : units) {
        Sandbox sandbox;
        write_inputs(sandbox, compound({approach(), ramp(2, 0.00254)}), unit.code);
        for (const std::string input : {" in.step", " in.iges"}) {
            CHECK(sandbox.run("--join-distance " + (unit.too_near + input)) == 0 && sandbox.said("Seams:   0,"));
            for (const auto &[output, mark] :
                 {std::pair("out.step", unit.step), {"out.iges", unit.iges}, {"out.brep", ""}}) {
                CHECK(sandbox.run("--all-seams --join-distance " + (unit.near_enough + input) + " " + output) == 0);
                CHECK(sandbox.said(unit.gap) && sandbox.contents(output).find(mark) != std::string::npos);
                check_smoothed(read(sandbox.path(output)));
            }
        }
    }
}

TEST(without_an_output_it_only_measures) {
    Sandbox sandbox;
    write_inputs(sandbox, kinked_pair());
    CHECK(sandbox.run("in.brep") == 1 && sandbox.said("2.000 ->   2.000") && sandbox.said("1 unreached"));
    CHECK(sandbox.run("--crease-angle 1.5 in.brep") == 0 && sandbox.said("1 creases"));
    CHECK(sandbox.run("--target G0 in.brep") == 0 && sandbox.said("1 reached G0"));
    CHECK(std::distance(fs::directory_iterator(sandbox.directory), {}) == 3);
}

TEST(a_time_limit_that_never_runs_out_changes_nothing) {
    Sandbox sandbox;
    write_inputs(sandbox, kinked_pair());
    CHECK(sandbox.run("in.brep free.brep") == 0 && sandbox.run("--time-limit 1e9 in.brep limited.brep") == 0);
    CHECK(sandbox.contents("free.brep") == sandbox.contents("limited.brep"));
}

TEST(a_time_limit_that_runs_out_is_named_and_the_output_is_still_written) {
    Sandbox sandbox;
    write_inputs(sandbox, kinked_pair());
    CHECK(sandbox.run("--time-limit 1e-9 in.brep out.brep") == 1 && sandbox.said("raise the time limit"));
    CHECK(sandbox.said("of which 0 moved") && is_valid(read(sandbox.path("out.brep"))));
}

TEST(what_is_skipped_is_reported) {
    Sandbox sandbox;
    CHECK(sandbox.run(DATA "/occ/shell1.brep") == 1 && sandbox.said("Skipped: 13 trimmed faces: 1 13-14 54-63\n"));
    sandbox.run(DATA "/step/screw.step");
    CHECK(sandbox.said("Skipped: 10 analytic faces: 1-10\n"));
    write_inputs(sandbox, kinked_pair());
    const std::regex surface("B_SPLINE_SURFACE_WITH_KNOTS");
    sandbox.put("odd.step", std::regex_replace(sandbox.contents("in.step"), surface, "ODD_SURFACE",
                                               std::regex_constants::format_first_only));
    CHECK(sandbox.run("odd.step") == 1 && sandbox.said("Skipped: faulty data, so faces may be missing: entity #"));
}

TEST(the_input_is_never_overwritten) {
    Sandbox sandbox;
    write_inputs(sandbox, kinked_pair());
    const std::string before = sandbox.contents("in.brep");
    fs::create_directory(sandbox.path("below"));
    fs::create_directory_symlink(".", sandbox.path("here"));
    fs::create_symlink("in.brep", sandbox.path("soft.brep"));
    fs::create_hard_link(sandbox.path("in.brep"), sandbox.path("hard.step"));
    for (const std::string &name : std::vector<std::string>{"in.brep", "./in.brep", "below/../in.brep", "here/in.brep",
                                                            "soft.brep", "hard.step", sandbox.path("in.brep")}) {
        CHECK(sandbox.run("in.brep " + name) == 2 && sandbox.said("it is the input"));
        CHECK(sandbox.run(name + " in.brep") == 2 && sandbox.said("it is the input"));
    }
    CHECK(sandbox.contents("in.brep") == before);
}

TEST(a_file_that_cannot_be_read_has_its_cause_named) {
    Sandbox sandbox;
    write_inputs(sandbox, kinked_pair());
    const auto refuses = [&](const std::string &name, const std::string &cause) {
        return sandbox.run(name + " out.step") == 2 && sandbox.said("cannot read " + name + ": ") &&
               sandbox.said(cause) && !fs::exists(sandbox.path("out.step"));
    };
    const auto refuses_text = [&](const std::string &text, const std::string &cause) {
        sandbox.put("bad.step", text);
        return refuses("bad.step", cause);
    };
    CHECK(refuses("missing.step", "No such file") && refuses(".", "it is a directory"));
    CHECK(refuses_text("", "it is empty") && refuses_text("solid cube\n", "does not start as a STEP, IGES or BREP"));
    CHECK(refuses_text("\xFF\xFEI", "UTF-16") && refuses_text("\x1F\x8B\x08", "compressed"));
    for (const char *name : {"in.step", "in.iges", "in.brep"}) {
        const std::string text = sandbox.contents(name);
        for (size_t eighth = 1; eighth < 8; eighth++)
            CHECK(refuses_text(text.substr(0, text.size() * eighth / 8), "cut short"));
    }
    CHECK(refuses_text(std::regex_replace(sandbox.contents("in.step"), std::regex("DATA;"), "DATA(;"), "syntax error"));
    CHECK(refuses_text(std::regex_replace(sandbox.contents("in.brep"), std::regex("Surfaces 2"), "Surfaces two"),
                       "syntax error"));
    BRepTools::Write(compound({}), sandbox.path("void.brep").c_str());
    CHECK(refuses("void.brep", "it holds no faces"));
}

TEST(misuse_has_its_cause_named) {
    Sandbox sandbox;
    write_inputs(sandbox, kinked_pair());
    const std::pair<const char *, const char *> cases[] = {
        {"", "give one input file"},
        {"in.step out.stl", "its name must end in .step"},
        {"in.step missing/out.step", "cannot write missing/out.step: No such file"},
        {"--target C1 in.step", "--target is 'C1' but must be G0, G1 or G2"},
        {"--max-degree 26 in.step", "--max-degree is '26' but must be a whole number from 0 to 25"},
        {"--join-distance 0,1 in.step", "--join-distance is '0,1' but must be a positive length"},
        {"--max-deviation nan in.step", "--max-deviation is 'nan'"},
        {"--time-limit 0 in.step", "--time-limit is '0' but must be a positive number of seconds"},
        {"in.step --target", "--target needs a value"},
        {"--fast in.step", "--fast is not an option"},
    };
    for (const auto &[arguments, cause] : cases) CHECK(sandbox.run(arguments) == 2 && sandbox.said(cause));
    CHECK(sandbox.run("--help") == 0 && sandbox.said("Usage:"));
}
