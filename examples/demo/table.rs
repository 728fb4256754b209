//! The before-and-after table.

use std::collections::BTreeMap;

use osculant::{JointReport, Measure, Outcome, Report, Target};

/// One table for all the reports. Corners count only towards the gap.
pub fn table(reports: &[Report], target: Target) -> String {
    let joints = || reports.iter().flat_map(|report| &report.joints);
    let smoothed = || joints().filter(|joint| joint.outcome != Outcome::Corner);
    let column = |measure: fn(&JointReport) -> Measure, points: fn(&Report) -> usize| {
        let worst = |figure: fn(Measure) -> f64| smoothed().map(measure).map(figure).fold(0.0, f64::max);
        [
            format!("{} of {}", smoothed().filter(|joint| meets(measure(joint), target)).count(), smoothed().count()),
            format!("{:.1e}", joints().map(|joint| measure(joint).gap).fold(0.0, f64::max)),
            figure(worst(|measure| measure.angle).to_degrees(), 3, "°"),
            figure(worst(|measure| measure.curvature) * 100.0, 2, " %"),
            reports.iter().map(points).sum::<usize>().to_string(),
        ]
    };
    let before = column(|joint| joint.before, |report| report.points_before);
    let after = column(|joint| joint.after, |report| report.points_after);
    let labels = [&format!("{target} joints"), "worst gap", "worst angle", "worst curvature step", "control points"];

    let row = |label: &str, before: &str, after: &str| format!("  {label:<22}{before:>14}{after:>14}");
    let mut lines = vec![row("", "before", "after")];
    lines.extend((0..labels.len()).map(|i| row(labels[i], &before[i], &after[i])));
    let deviation = reports.iter().map(|report| report.max_deviation).fold(0.0, f64::max);
    lines.push(row("shape moved by", "", &format!("{deviation:.2e}")));
    let corners = joints().count() - smoothed().count();
    lines.extend((corners > 0).then(|| row("corners left sharp", "", &corners.to_string())));
    let mut advice = BTreeMap::new();
    for reason in smoothed().filter_map(|joint| joint.reason) {
        *advice.entry(reason.advice()).or_insert(0) += 1;
    }
    lines.extend(advice.iter().map(|(advice, count)| format!("  {count} fell short. {advice}")));
    lines.join("\n")
}

fn meets(measure: Measure, target: Target) -> bool {
    (if matches!(target, Target::C(_)) { measure.c_order } else { measure.g_order }) >= Some(target.order())
}

fn figure(value: f64, decimals: usize, unit: &str) -> String {
    if value.is_finite() { format!("{value:.decimals$}{unit}") } else { "undefined".into() }
}
