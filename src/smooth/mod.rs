//! Analysis and smoothing of whole models.
//!
//! Every call surveys the joints, lets a method move the pieces, and then measures the result afresh.

mod bi_objective;
mod chain;
mod damage;
mod dictated;
mod fill;
mod goal;
mod heal;
mod listed;
mod options;
mod packed;
mod pins;
mod report;
mod reshape;
mod seam_goal;
mod shape_parameters;
mod simplify;
mod solver;
mod survey;
mod verdict;

pub use fill::{Fill, FillSide, fill};
pub use heal::{SmoothedFaces, analyze_faces, smooth_faces};
pub use options::{Hold, Method, Options, Pin};
pub use report::{JointKind, JointReport, Measure, Outcome, Reason, Report, Smoothed};
pub use reshape::{Reshape, reshape_curves, reshape_surfaces};

use std::borrow::Borrow;

use crate::continuity::Joint;
use crate::error::Result;
use crate::geometry::{Curve, Net, Surface};
use crate::memory::List;
use survey::Task;

/// Measures the joints between curves, and changes nothing. With `joints` as `None`, it finds them.
pub fn analyze_curves(curves: &[impl Borrow<Curve>], joints: Option<&[Joint]>, options: &Options) -> Result<Report> {
    analyze(&curves.iter().map(|curve| curve.borrow().net()).collect::<List<_>>(), joints, options)
}

/// Measures the seams between surfaces, and changes nothing. With `joints` as `None`, it finds them.
pub fn analyze_surfaces(
    surfaces: &[impl Borrow<Surface>],
    joints: Option<&[Joint]>,
    options: &Options,
) -> Result<Report> {
    analyze(&surfaces.iter().map(|surface| surface.borrow().net()).collect::<List<_>>(), joints, options)
}

/// Smooths all the joints between curves at once, to rounding error. With `joints` as `None`, it finds them.
pub fn smooth_curves(
    curves: &[impl Borrow<Curve>],
    joints: Option<&[Joint]>,
    options: &Options,
) -> Result<Smoothed<Curve>> {
    smooth(&curves.iter().map(|curve| curve.borrow().net()).collect::<List<_>>(), joints, options, Curve::from_net)
}

/// Smooths all the seams between surfaces at once, to the tolerances. With `joints` as `None`, it finds them.
pub fn smooth_surfaces(
    surfaces: &[impl Borrow<Surface>],
    joints: Option<&[Joint]>,
    options: &Options,
) -> Result<Smoothed<Surface>> {
    smooth(
        &surfaces.iter().map(|surface| surface.borrow().net()).collect::<List<_>>(),
        joints,
        options,
        Surface::from_net,
    )
}

fn analyze(nets: &[&Net], joints: Option<&[Joint]>, options: &Options) -> Result<Report> {
    let task = Task::new(nets, options)?;
    task.progress.start_stage(0.9)?;
    let report = task.report(&task.survey(joints)?.goals)?;
    task.progress.finish()?;
    Ok(report)
}

fn smooth<P>(nets: &[&Net], joints: Option<&[Joint]>, options: &Options, piece: fn(Net) -> P) -> Result<Smoothed<P>> {
    let options = &if options.method == Method::BiObjective { bi_objective::adapted(options, nets) } else { *options };
    let task = Task::new(nets, options)?;
    task.progress.start_stage(0.05)?;
    let mut survey = task.survey(joints)?;
    survey.goals.iter().try_for_each(|goal| task.check_high_order(goal))?;
    task.add_kept(&mut survey, joints.is_some())?;
    let mut moved = match options.method {
        Method::BiObjective => bi_objective::smooth(&task, &mut survey.goals)?,
        Method::ShapeParameters => shape_parameters::smooth(&task, &mut survey)?,
        Method::LeastMovement | Method::LeastDeviation => match dictated::construct(&task, &survey.goals)? {
            Some(moved) => moved,
            None => solver::solve(&task, &mut survey)?,
        },
    };
    if let Some(tolerance) = options.simplify {
        task.progress.start_stage(0.5)?;
        task.progress.within_time(|| simplify::simplify_pieces(&task, &mut survey.goals, &mut moved, tolerance))?;
    }
    task.conclude(survey.goals, moved, piece)
}
