//! C and C++ programs, built against the committed header and the shared library of this very build.
#![cfg(unix)]

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{Basis, Point, vectors};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const WARNINGS: [&str; 6] = ["-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Wconversion", "-Werror"];

/// Runs a command that must succeed, and returns what it printed.
#[track_caller]
fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|cause| panic!("{command:?} did not start: {cause}"));
    let [out, errors] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(output.status.success(), "{command:?} ended with {}\n{out}{errors}", output.status);
    out.into_owned()
}

/// The system's compiler for a standard such as `c99` or `c++17`, with warnings as errors.
fn compiler(standard: &str) -> Command {
    let version = run(Command::new(env!("CARGO")).arg("-vV"));
    let host = version.lines().find_map(|line| line.strip_prefix("host: ")).unwrap();
    let mut build = cc::Build::new();
    build.host(host).target(host).opt_level(0).debug(false).cargo_metadata(false).cpp(standard.starts_with("c++"));
    let mut command = build.std(standard).include(Path::new(ROOT).join("include")).get_compiler().to_command();
    command.args(WARNINGS);
    command
}

fn scratch(name: &str) -> PathBuf {
    fs::create_dir_all(env!("CARGO_TARGET_TMPDIR")).unwrap();
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

/// The shared library that `cargo test` has built. Each product of the package lies in a folder of its own, as this
/// test does, and no library among them can be newer and yet be stale.
fn library() -> PathBuf {
    let products = fs::read_dir(std::env::current_exe().unwrap().ancestors().nth(3).unwrap()).unwrap();
    let libraries = products.map(|own| own.unwrap().path().join(format!("out/{DLL_PREFIX}osculant{DLL_SUFFIX}")));
    libraries.filter_map(|path| Some((path.metadata().ok()?.modified().unwrap(), path))).max().unwrap().1
}

/// Builds a program, and returns the command that starts it.
fn program(name: &str, standard: &str, sources: &[PathBuf]) -> Command {
    let library = library().parent().unwrap().to_owned();
    let link = ["-losculant", "-lm", "-pthread"];
    run(compiler(standard).args(sources).arg("-o").arg(scratch(name)).arg("-L").arg(&library).args(link));
    let mut program = Command::new(scratch(name));
    program.env("LD_LIBRARY_PATH", &library).env("DYLD_LIBRARY_PATH", &library);
    program
}

/// The reference values as bare numbers, each list led by its length, so that the harness needs no JSON reader.
fn reference_values() -> String {
    let list = |numbers: &[f64]| numbers.iter().fold(numbers.len().to_string(), |text, x| format!("{text} {x:?}"));
    let points =
        |points: &[Point], dim| list(&points.iter().flat_map(|p| p.iter().copied().take(dim)).collect::<Vec<_>>());
    let basis = |basis: &Basis| format!("{} {} {}", basis.family, basis.degree, list(&basis.params));

    let (curves, surfaces) = (vectors::cases("curves"), vectors::cases("surfaces"));
    let mut lines = vec![format!("{} {}", curves.len(), surfaces.len())];
    for case in curves {
        let curve = vectors::curve(&case["curve"]);
        lines.extend([basis(&curve.basis), curve.dim.to_string(), points(&curve.points, curve.dim)]);
        lines.push(list(&vectors::numbers(&case["t"])));
        lines.extend(vectors::rows(&case["derivatives"]).iter().map(|block| points(block, 3)));
    }
    for case in surfaces {
        let surface = vectors::surface(&case["surface"]);
        lines.extend([basis(&surface.u), basis(&surface.v), format!("{} {}", surface.u.count(), surface.v.count())]);
        lines.extend([
            points(&surface.points.concat(), 3),
            list(&vectors::list(&case["uv"], vectors::numbers).concat()),
        ]);
        lines.extend(vectors::rows(&case["derivatives"]).iter().map(|block| points(block, 3)));
    }
    lines.join("\n")
}

#[test]
fn the_header_compiles_as_c99_and_as_cpp17() {
    for (standard, name) in [("c99", "header.c"), ("c++17", "header.cpp")] {
        fs::write(scratch(name), "#include <osculant.h>\n#include <osculant.h>\n").unwrap();
        run(compiler(standard).arg("-fsyntax-only").arg(scratch(name)));
    }
}

#[test]
fn the_cpp_harness_passes() {
    let files = fs::read_dir(Path::new(ROOT).join("cpp-tests")).unwrap().map(|entry| entry.unwrap().path());
    let mut sources: Vec<_> = files.filter(|path| path.extension().is_some_and(|end| end == "cpp")).collect();
    sources.sort();
    let values = scratch("reference-values.txt");
    fs::write(&values, reference_values()).unwrap();
    let report = run(program("harness", "c++17", &sources).stdin(File::open(values).unwrap()));
    println!("{report}");
    let written: usize = sources.iter().map(|path| fs::read_to_string(path).unwrap().matches("\nTEST(").count()).sum();
    assert_eq!(report.lines().filter(|line| line.starts_with("ok")).count(), written);
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn the_library_unloads_a_thousand_times_and_leaves_nothing_behind() {
    let (source, host) = (Path::new(ROOT).join("tests/unloading/host.c"), scratch("unloading"));
    run(compiler("c99").arg(source).arg("-o").arg(&host).arg("-ldl"));
    // Blocks in the allocator's cache would count as in use.
    run(Command::new(host).arg(library()).arg("1000").env("GLIBC_TUNABLES", "glibc.malloc.tcache_count=0"));
}

#[test]
#[cfg(target_os = "linux")]
fn limits_hold_under_caps_on_memory_and_time() {
    let sources = ["tests/limits/refusals.cpp", "tests/limits/crowds.cpp", "cpp-tests/main.cpp"];
    let host = program("limits", "c++17", &sources.map(|source| Path::new(ROOT).join(source)));
    // Memory that other tests have freed would put off its running out.
    for choice in ["--only", "--skip"] {
        let environment = host.get_envs().filter_map(|(name, value)| Some((name, value?)));
        println!("{}", run(Command::new(host.get_program()).envs(environment).args([choice, "out_of_memory"])));
    }
}

/// Each block in `language` is a whole program. A `text` block that comes next is what it prints.
fn run_examples(page: &str, language: &str, standard: &str) {
    let text = fs::read_to_string(Path::new(ROOT).join(page)).unwrap();
    let blocks: Vec<_> = text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')).collect();
    let examples: Vec<_> = (0..blocks.len()).filter(|&index| blocks[index].0 == language).collect();
    assert!(!examples.is_empty(), "{page} has lost its examples");
    for index in examples {
        let name = format!("{}-{index}", page.replace(['/', '.'], "-"));
        let source = scratch(&format!("{name}.{language}"));
        fs::write(&source, blocks[index].1).unwrap();
        let printed = run(&mut program(&name, standard, &[source]));
        if let Some(("text", expected)) = blocks.get(index + 1) {
            assert_eq!(printed, *expected);
        }
    }
}

#[test]
fn the_readmes_c_examples_run() {
    run_examples("README.md", "c", "c99");
}

#[test]
fn the_c_examples_of_the_blends_and_the_rules_run() {
    run_examples("docs/abi.md", "c", "c99");
    run_examples("docs/blends.md", "c", "c99");
}

#[test]
fn the_cpp_pages_examples_run() {
    run_examples("docs/cpp.md", "cpp", "c++17");
}
