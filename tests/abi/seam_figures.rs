//! The figures along a seam.

use osculant::ffi::*;

use crate::support::{Basis, Failure, Point, Request, Surface, assert_near, filled, joint, models};

fn figures(
    surfaces: &[Surface],
    joints: &[OsculantJoint],
    samples: usize,
) -> Result<Vec<OsculantSeamFigures>, Failure> {
    let handles: Vec<_> = surfaces.iter().map(Surface::handle).collect();
    let (raw, room): (Vec<_>, _) =
        (handles.iter().map(|handle| handle.0.cast_const()).collect(), joints.len() * samples);
    filled(room, |out, error| unsafe {
        osculant_seam_figures(raw.as_ptr(), raw.len(), joints.as_ptr(), joints.len(), samples, 0.0, out, room, error)
    })
}

/// The floor z = 0 for x in [-1, 0] and y in [0, 1], and `height` for x in [0, 1] and y from `start` to `end`.
fn floor_and(height: fn(f64, f64) -> f64, [start, end]: [f64; 2]) -> [Surface; 2] {
    let patch = |shape: &dyn Fn(f64, f64) -> Point| Surface::fitted(Basis::bezier(2), Basis::bezier(2), shape);
    let y = |v: f64| start + (end - start) * v;
    [patch(&|u, v| Point::new(u - 1.0, v, 0.0)), patch(&|u, v| Point::new(u, y(v), height(u, y(v))))]
}

#[test]
fn a_kink_that_grows_along_the_shared_part_is_read_where_it_is() {
    for [start, end] in [[0.0, 1.0], [1.0, 0.0], [0.25, 0.75], [1.5, 0.5]] {
        let found = figures(&floor_and(|x, y| 0.1 * x * y, [start, end]), &[joint(0, 1, 1, 0)], 5).unwrap();
        let (low, high) = (f64::min(start, end), f64::max(start, end).min(1.0));
        for (step, found) in found.into_iter().enumerate() {
            let y = low + (high - low) * step as f64 / 4.0;
            assert_near(found.point.into(), Point::y() * y, 1e-12);
            let expected = [y, (y - start) / (end - start), 0.0, (0.1 * y).atan()];
            let found = [found.parameters[0], found.parameters[1], found.gap, found.angle];
            assert!((0..4).all(|k| (found[k] - expected[k]).abs() < 1e-12), "{found:?} is not {expected:?}");
        }
    }
}

#[test]
fn gaps_and_steps_in_curvature_are_read_where_they_are() {
    let gaps = figures(&floor_and(|_, y| 0.01 + 0.01 * y, [0.0, 1.0]), &[joint(0, 1, 1, 0)], 3).unwrap();
    assert!(gaps.iter().zip([0.01, 0.015, 0.02]).all(|(found, gap)| (found.gap - gap).abs() < 1e-12));
    // Beside a flat side, a slight curvature counts in units of one over the diagonal.
    let steps = figures(&floor_and(|x, y| 0.1 * x * x * y, [0.0, 1.0]), &[joint(0, 1, 1, 0)], 3).unwrap();
    let expected = [0.0, 0.1, 0.2].map(|curvature| curvature * Point::new(2.0, 1.0, 0.1).norm());
    assert!(steps.iter().zip(expected).all(|(found, step)| (found.curvature - step).abs() < 1e-12), "{steps:?}");
}

#[test_with::env(OSCULANT_TEST_DATA)]
fn the_shells_plots_peak_at_what_its_report_gives() {
    let shell = models::patches("shell");
    let reports = Request::to(OSCULANT_G2).analyze(&shell).joints;
    let joints: Vec<_> = reports.iter().map(|report| report.joint).collect();
    for (plot, report) in figures(&shell, &joints, 201).unwrap().chunks(201).zip(&reports) {
        assert_eq!([plot[0].parameters[0], plot[200].parameters[0]], report.a_range);
        let peak = plot.iter().map(|figures| figures.angle).fold(0.0, f64::max);
        let ends_in_a_tip = report.tip_angle > 0.0;
        assert!(ends_in_a_tip || (peak - report.before.angle).abs() <= 0.01 * peak + 1e-5, "{peak} {report:?}");
    }
}

#[test]
fn bad_input_is_explained() {
    let refusal = |joint, samples| figures(&floor_and(|_, _| 0.0, [0.0, 1.0]), &[joint], samples).unwrap_err();
    refusal(joint(0, 1, 2, 0), 2).assert_is(OSCULANT_INVALID_ARGUMENT, "joints[0].b = 2 but there are 2 surfaces");
    refusal(joint(0, 4, 1, 0), 2).assert_is(OSCULANT_INVALID_ARGUMENT, "joints[0].a_side = 4");
    refusal(joint(0, 1, 1, 0), 1).assert_is(OSCULANT_INVALID_ARGUMENT, "samples = 1");
}
