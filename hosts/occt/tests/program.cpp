// The program, run as a user runs it.
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepTools.hxx>
#include <BinTools.hxx>
#include <gp_Ax1.hxx>
#include <gp_Pln.hxx>
#include <regex>

#include "check.hpp"
#include "holed.hpp"
#include "inputs.hpp"
#include "judge.hpp"
#include "solids.hpp"

namespace fs = std::filesystem;

TEST(every_format_is_read_and_written) {
    Sandbox sandbox;
    write_inputs(sandbox, sewn(twisted_pair(), 1e-6));
    BinTools::Write(twisted_pair(), sandbox.path("in.binary").c_str());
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
        double millimetres;
    } units[] = {{"INCH", "CONVERSION_BASED_UNIT('INCH'", "4HINCH", "1.00e-04 ->", "0.00009", "0.00011", 25.4},
                 {"M", "SI_UNIT($,.METRE.)", ",1HM,", "2.54e-06 ->", "2.4e-6", "2.7e-6", 1000}};
    for (const auto &unit : units) {
        Sandbox sandbox;
        write_inputs(sandbox, compound({approach(), twisted_ramp(0.00254)}), unit.code, unit.millimetres);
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
    write_inputs(sandbox, twisted_pair());
    CHECK(sandbox.run("in.brep") == 1 && sandbox.said("1 unreached"));
    // The point of a seam that falls short is its worst, here at the end where y is 10.
    CHECK(std::regex_search(sandbox.printed, std::regex(R"(unreached  \(\S+, (10|9\.\d+),)")));
    CHECK(sandbox.said("Mended:  none of 1 seam in need of work; name an output file"));
    CHECK(sandbox.run("--crease-angle 0.9 in.brep") == 0 && sandbox.said("1 creases"));
    CHECK(sandbox.run("--target G0 in.brep") == 0 && sandbox.said("1 reached G0"));
    CHECK(std::distance(fs::directory_iterator(sandbox.directory), {}) == 3);
}

TEST(the_summary_counts_what_was_mended_and_what_is_short) {
    Sandbox sandbox;
    write_inputs(sandbox, twisted_pair());
    CHECK(sandbox.run("in.step out.step") == 0 && sandbox.said("Mended:  1 of 1 seam in need of work\n"));
    CHECK(!sandbox.said("Short:") && !sandbox.said("Skipped:") && sandbox.said("Wrote:   out.step\n"));
    CHECK(sandbox.run("out.step again.step") == 0 && sandbox.said("Mended:  no seam needed work\n"));
    CHECK(sandbox.run("--max-deviation 1e-9 in.step out.step") == 1 && sandbox.said("Mended:  0 of 1 seam"));
    CHECK(std::regex_search(sandbox.printed, std::regex("Short:   1 seam: .*deviation")));
}

TEST(a_row_keeps_its_layout) {
    Sandbox sandbox;
    write_inputs(sandbox, twisted_pair());
    CHECK(sandbox.run("--all-seams in.brep out.brep") == 0);
    CHECK(sandbox.said("faces        gap (mm)              angle (degrees)     curvature step    outcome    near\n"));
    const std::regex row(
        R"(\n    1     2  \S{8} -> \S{8}    (2\.00|1\.9\d)\d ->   0\.0\d\d  .{6} -> .{6}  reached    \(.*\)\n)");
    CHECK(std::regex_search(sandbox.printed, row));
}

TEST(tolerances_decide_what_is_reached) {
    Sandbox sandbox;
    write_inputs(sandbox, twisted_pair());
    CHECK(sandbox.run("--angle-tolerance 1.9 in.brep") == 1 && sandbox.run("--angle-tolerance 2.1 in.brep") == 0);
    CHECK(sandbox.run("--target G2 --angle-tolerance 2.1 in.brep") == 1);
    CHECK(sandbox.run("--target G2 --angle-tolerance 2.1 --curvature-tolerance 0.9 in.brep") == 0);
}

TEST(flags_are_taken_in_every_released_form) {
    Sandbox sandbox;
    write_inputs(sandbox, twisted_pair());
    sandbox.put("-in.brep", sandbox.contents("in.brep"));
    for (const char *arguments :
         {"--target=G0 in.brep", "in.brep --tar g0", "--target G0 -- -in.brep", "-h", "-help",
          "--t G0 --c 4 --j 0.01 --g 1e-3 --a --mo --max-n 3 in.brep", "--h",
          "--move-trimmed --max-degree 7 --max-new-knots 4 --gap-tolerance 1e-5 in.brep o.brep"}) {
        CHECK(sandbox.run(arguments) == 0);
    }
}

TEST(a_seam_that_the_output_is_too_coarse_for_is_not_called_reached) {
    Sandbox sandbox;
    // So far out, the 13 digits of an IGES file leave 4 decimals.
    gp_Trsf turn, shift;
    turn.SetRotation(gp_Ax1(gp_Pnt(), gp_Dir(1, 2, 3)), 1);
    shift.SetTranslation(gp_Vec(2e8, 2e8, 2e8));
    const TopoDS_Shape far = BRepBuilderAPI_Transform(compound({approach(), ramp(0)}), shift * turn, true);
    CHECK(BRepTools::Write(far, sandbox.path("in.brep").c_str()));
    CHECK(sandbox.run("--angle-tolerance 1e-4 in.brep out.brep") == 0);
    CHECK(sandbox.run("--angle-tolerance 1e-4 in.brep out.iges") == 1);
    CHECK(sandbox.said("1 unreached") && sandbox.said("when the output is read back"));
}

TEST(a_time_limit_that_never_runs_out_changes_nothing) {
    Sandbox sandbox;
    write_inputs(sandbox, twisted_pair());
    CHECK(sandbox.run("in.brep free.brep") == 0 && sandbox.run("--time-limit 1e9 in.brep limited.brep") == 0);
    CHECK(sandbox.contents("free.brep") == sandbox.contents("limited.brep"));
}

TEST(a_time_limit_that_runs_out_is_named_and_the_output_is_still_written) {
    Sandbox sandbox;
    write_inputs(sandbox, twisted_pair());
    CHECK(sandbox.run("--time-limit 1e-9 in.brep out.brep") == 1 && sandbox.said("raise the time limit"));
    CHECK(sandbox.said("of which 0 moved") && is_valid(read(sandbox.path("out.brep"))));
}

TEST(what_is_skipped_is_reported) {
    Sandbox sandbox;
    CHECK(sandbox.run(DATA "/occ/shell1.brep") == 1 && !sandbox.said("Skipped:"));
    CHECK(sandbox.run(DATA "/step/screw.step") != 2 && !sandbox.said("Skipped:"));
    write_inputs(sandbox, twisted_pair());
    const std::regex surface("B_SPLINE_SURFACE_WITH_KNOTS");
    sandbox.put("odd.step", std::regex_replace(sandbox.contents("in.step"), surface, "ODD_SURFACE",
                                               std::regex_constants::format_first_only));
    CHECK(sandbox.run("odd.step") == 1 && sandbox.said("Skipped: faulty data, so faces may be missing: entity #"));
}

TEST(a_face_that_cannot_be_converted_is_named_with_its_cause) {
    Sandbox sandbox;
    const TopoDS_Face endless = BRepBuilderAPI_MakeFace(gp_Pln({0, 0, -9}, gp::DZ()));
    CHECK(BRepTools::Write(compound({twisted_pair(), endless}), sandbox.path("in.brep").c_str()));
    CHECK(sandbox.run("--picture out.svg in.brep out.brep") == 1 && sandbox.said("Mended:  1 of 1"));
    CHECK(std::regex_search(sandbox.printed, std::regex("Skipped: face 3: \\w")));
}

TEST(a_hole_is_filled_in_every_format) {
    Sandbox sandbox;
    const TopoDS_Shape solid = rounded_box();
    // These IGES faces are loose.
    write_inputs(sandbox, without(solid, {index_of(solid, GeomAbs_Sphere)}), "INCH", 25.4);
    for (const std::string input : {"in.step", "in.iges", "in.brep"}) {
        for (const std::string output : {"out.step", "out.iges", "out.brep"}) {
            CHECK(sandbox.run("--fill " + input + " " + output) == 0 && sandbox.said("filled by face 26,"));
            const TopoDS_Shape shape = read(sandbox.path(output));
            CHECK(faces_in(shape).size() == 26 && is_valid(shape));
            CHECK(worst_of(judge(shape, 1e-2)).angle <= G1_ANGLE);
            CHECK(input == "in.iges" || (shape.ShapeType() == TopAbs_SOLID && sandbox.said("1 solid made")));
        }
    }
    CHECK(sandbox.run("--fill --max-hole 0.12 in.step out.step") == 0 && sandbox.said("0.1114 in across"));
    CHECK(sandbox.said("1 filled") && sandbox.run("--fill --max-hole 0.11 in.step out.step") == 0);
    CHECK(sandbox.said("left open, since it is wider") && faces_in(read(sandbox.path("out.step"))).size() == 25);
    write_inputs(sandbox, without(solid, {0, 1, 2}));
    CHECK(sandbox.run("--fill --max-new-knots 0 --max-degree 3 in.step out.step") == 1 && sandbox.said("1 failed"));
}

TEST(simplifying_is_reported_and_takes_the_files_unit) {
    Sandbox sandbox;
    const auto wave = [](double u, double v) { return gp_Pnt(90 * u, 90 * v, std::sin(9 * u) * v); };
    const TopoDS_Face heavy = face_of(spline(3, 36, wave));
    write_inputs(sandbox, heavy, "INCH", 25.4);
    CHECK(sandbox.run("--simplify 0.002 in.step out.step") == 0 && sandbox.said("control points 1600 -> "));
    const TopoDS_Face light = faces_in(read(sandbox.path("out.step"))).at(0);
    CHECK(distance(heavy, light) <= 0.002 * 25.4);
    CHECK(sandbox.contents("out.step").size() < sandbox.contents("in.step").size() / 3);
}

TEST(the_input_is_never_overwritten) {
    Sandbox sandbox;
    write_inputs(sandbox, twisted_pair());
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
    write_inputs(sandbox, twisted_pair());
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
    write_inputs(sandbox, twisted_pair());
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
        {"--angle-tolerance 0 in.step", "--angle-tolerance is '0' but must be from 1e-6 to 90"},
        {"--curvature-tolerance 5 in.step", "--curvature-tolerance is '5' but must be from 1e-6 to 1"},
        {"--json --all-seams in.step", "--json is '--all-seams' but must be a file's name"},
        {"--all-seams=yes in.step", "--all-seams takes no value"},
        {"--max 3 in.step", "--max may be --max-deviation or --max-degree"},
        {"in.step ''", "a file's name is empty"},
        {"--fill in.step", "--fill needs an output file"},
        {"--max-hole 3 in.step out.step", "--max-hole needs --fill"},
        {"--simplify 0 in.step out.step", "--simplify is '0' but must be a positive length"},
        {"--fill --fill-angle 181 in.step out.step", "--fill-angle is '181' but must be from 0 to 180"},
        {"--fast in.step", "--fast is not an option"},
    };
    for (const auto &[arguments, cause] : cases) CHECK(sandbox.run(arguments) == 2 && sandbox.said(cause));
    CHECK(sandbox.run("--help") == 0 && sandbox.said("Usage:"));
}
