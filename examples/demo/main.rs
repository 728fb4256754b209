//! Smooths a model, prints what changed, and draws it before and after. See docs/demo.md.

#[path = "../common/mod.rs"]
mod common;
mod files;
mod flags;
mod models;
mod pictures;
mod progress;
mod table;
mod text;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use osculant::{Curve, Options, Surface, smooth_curves, smooth_surfaces};

use common::Result;
use files::Model;
use flags::Flags;
use progress::ProgressBar;

fn main() -> ExitCode {
    let outcome = run(&Flags::parse());
    outcome.inspect_err(|cause| eprintln!("error: {cause}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run(flags: &Flags) -> Result<()> {
    let Some(input) = &flags.input else {
        smooth_outlines("guitar", &[models::guitar()?], flags)?;
        println!();
        return smooth_patches("vase", &models::vase()?, flags).map(drop);
    };
    let model = fs::read(input).map_err(Into::into).and_then(|bytes| Model::read(&bytes));
    let model = model.map_err(|cause| format!("{}: {cause}", input.display()))?;
    flags.output.iter().try_for_each(|output| check_is_not_input(output, flags))?;
    let name = input.file_stem().unwrap_or_default().to_string_lossy();
    let smoothed = match model {
        Model::Outlines(contours) => Model::Outlines(smooth_outlines(&name, &contours, flags)?),
        Model::Patches(patches) => Model::Patches(smooth_patches(&name, &patches, flags)?),
    };
    flags.output.iter().try_for_each(|output| save(output, smoothed.write()?.as_bytes(), flags))
}

fn smooth_outlines(name: &str, contours: &[Vec<Curve>], flags: &Flags) -> Result<Vec<Vec<Curve>>> {
    let bar = ProgressBar::new(name);
    let (mut smoothed, mut reports) = (Vec::new(), Vec::new());
    for (index, curves) in contours.iter().enumerate() {
        let progress = |done: f64| bar.show((index as f64 + done) / contours.len() as f64);
        let result = smooth_curves(curves, None, &flags.options(0, &progress))?;
        smoothed.push(result.pieces);
        reports.push(result.report);
    }
    drop(bar);
    let count: usize = contours.iter().map(Vec::len).sum();
    println!("{name}: {count} curves\n{}", table::table(&reports, flags.target()));
    save(&picture_path(name, "combs.svg", flags)?, pictures::combs(name, contours, &smoothed)?.as_bytes(), flags)?;
    Ok(smoothed)
}

fn smooth_patches(name: &str, patches: &[Surface], flags: &Flags) -> Result<Vec<Surface>> {
    let bar = ProgressBar::new(name);
    let progress = |done: f64| bar.show(done);
    // Bicubic patches seldom have room for G2 on all four sides.
    let options: Options = flags.options(5, &progress);
    let result = smooth_surfaces(patches, None, &options)?;
    drop(bar);
    println!("{name}: {} patches\n{}", patches.len(), table::table(&[result.report], flags.target()));
    save(&picture_path(name, "zebra.png", flags)?, &pictures::stripes(patches, &result.pieces)?, flags)?;
    Ok(result.pieces)
}

fn picture_path(name: &str, kind: &str, flags: &Flags) -> Result<PathBuf> {
    let folder = flags.pictures.clone().unwrap_or_else(|| common::picture_folder("demo"));
    fs::create_dir_all(&folder).map_err(|cause| format!("{}: {cause}", folder.display()))?;
    Ok(folder.join(format!("{name}-{kind}")))
}

fn save(path: &Path, contents: &[u8], flags: &Flags) -> Result<()> {
    check_is_not_input(path, flags)?;
    fs::write(path, contents).map_err(|cause| format!("{}: {cause}", path.display()))?;
    println!("  wrote {}", path.display());
    Ok(())
}

/// Sees through other spellings of the path, and links of either kind.
fn check_is_not_input(path: &Path, flags: &Flags) -> Result<()> {
    if path.is_file() && flags.input.iter().any(|input| same_file::is_same_file(input, path).unwrap_or(false)) {
        return Err(format!("{} is the input, which is never overwritten: choose another name", path.display()).into());
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use osculant::{Outcome, analyze_curves, analyze_surfaces};

    use super::*;

    /// An empty folder beside the test's own binary.
    fn scratch(name: &str) -> PathBuf {
        let folder = std::env::current_exe().unwrap().with_extension(name);
        fs::remove_dir_all(&folder).ok();
        fs::create_dir(&folder).unwrap();
        folder
    }

    /// Runs the demo on a model, and reads what it wrote.
    fn smoothed(name: &str, model: Model) -> Model {
        let folder = scratch(name);
        let (input, output) = (folder.join("kinked"), folder.join("smooth"));
        fs::write(&input, model.write().unwrap()).unwrap();
        let arguments = [Path::new("demo"), &input, "--output".as_ref(), &output, "--pictures".as_ref(), &folder];
        run(&Flags::parse_from(arguments)).unwrap();
        assert!(folder.join("kinked-combs.svg").exists() != folder.join("kinked-zebra.png").exists());
        Model::read(&fs::read(output).unwrap()).unwrap()
    }

    #[test]
    fn the_guitar_comes_back_smooth_but_for_its_horn() {
        let (before, outcomes) = (models::guitar().unwrap(), [Outcome::Reached, Outcome::Corner, Outcome::Unreached]);
        let counts = |curves: &[Curve]| {
            let report = analyze_curves(curves, None, &Options::default()).unwrap();
            outcomes.map(|outcome| report.count(outcome))
        };
        let Model::Outlines(after) = smoothed("guitar", Model::Outlines(vec![before.clone()])) else { panic!() };
        assert_eq!([counts(&before), counts(&after[0])], [[0, 1, 12], [12, 1, 0]]);
    }

    #[test]
    fn the_vase_comes_back_smooth() {
        let before = models::vase().unwrap();
        let counts = |patches: &[Surface]| {
            let report = analyze_surfaces(patches, None, &Options::default()).unwrap();
            [report.count(Outcome::Reached), report.joints.len()]
        };
        let Model::Patches(after) = smoothed("vase", Model::Patches(before.clone())) else { panic!() };
        assert_eq!([counts(&before), counts(&after)], [[0, 72], [72, 72]]);
    }

    #[test]
    fn the_input_is_never_overwritten() {
        let (folder, text) = (scratch("input"), Model::Outlines(vec![models::guitar().unwrap()]).write().unwrap());
        let (input, link) = (folder.join("a.outlines"), folder.join("b.outlines"));
        fs::write(&input, &text).unwrap();
        fs::hard_link(&input, &link).unwrap();
        for output in [folder.join("./a.outlines"), link] {
            let flags = Flags::parse_from([Path::new("demo"), &input, "--output".as_ref(), &output]);
            assert!(run(&flags).unwrap_err().to_string().contains("never overwritten"));
        }
        assert_eq!(fs::read_to_string(input).unwrap(), text);
    }
}
