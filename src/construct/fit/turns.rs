//! The corners of a path of points. A bend turns as much a little further on, and a corner does not.

use super::FitOptions;
use crate::continuity::angle_between;
use crate::geometry::Vec3;
use crate::memory::List;

/// A turn is measured between arms so many times as long as the noise, which then feigns 20° at most.
const ARM: f64 = 12.0;
/// A corner turns this many times as much as the ends of its arms do;
const STANDS_OUT: f64 = 2.0;
/// or by these radians between the points next to it. No smooth curve is given so sparsely.
const PLAINLY_SHARP: f64 = 1.4;

pub(super) fn corners(path: &[Vec3], options: &FitOptions) -> List<usize> {
    let (count, arm) = (path.len(), ARM * noise(path).min(options.tolerance));
    // A closed path is walked three times, so that every point of the second has its arms.
    let point = |index: usize| path[index % count];
    let (laps, own) = if options.closed { (3 * count, count..2 * count) } else { (count, 1..count - 1) };
    let (mut ahead, mut behind) = (List::new(), List::new());
    for index in 0..laps {
        let (next, last) = (ahead.last().map_or(0, |&own: &usize| own).max(index + 1), laps - 1 - index);
        ahead.push((next..laps).find(|&to| (point(to) - point(index)).norm() >= arm).unwrap_or(laps - 1));
        let previous = behind.last().map_or(laps, |&own: &usize| own + 1).min(last);
        behind.push((0..previous).rfind(|&from| (point(from) - point(last)).norm() >= arm).unwrap_or(0));
    }
    behind.reverse();
    let turn = |index: usize| {
        let arms = [point(index) - point(behind[index]), point(ahead[index]) - point(index)];
        if arms.iter().all(|own| own.norm() >= arm.max(f64::MIN_POSITIVE)) {
            angle_between(arms[0], arms[1])
        } else {
            0.0
        }
    };
    let turns: List<f64> = (0..laps).map(turn).collect();
    let is_corner = |&index: &usize| {
        let (turn, from, to) = (turns[index], behind[index], ahead[index]);
        turn > options.corner_angle
            && (turn > STANDS_OUT * turns[from].max(turns[to]) || turn > PLAINLY_SHARP && to == from + 2)
            && (from + 1..to).all(|other| (turns[other], index) <= (turn, other))
    };
    own.filter(is_corner).map(|index| index % count).collect()
}

/// How far points lie off the smooth way: how much the height over the chord changes, but for the largest tenth.
fn noise(path: &[Vec3]) -> f64 {
    let off = |three: &[Vec3]| {
        let chord = (three[2] - three[0]).try_normalize(0.0).unwrap_or_default();
        chord.cross(&(three[1] - three[0]))
    };
    let mut sizes: List<f64> = path.windows(4).map(|four| (off(&four[1..]) - off(&four[..3])).norm()).collect();
    sizes.sort_unstable_by(f64::total_cmp);
    sizes.get(sizes.len() * 9 / 10).map_or(0.0, |&size| size)
}
