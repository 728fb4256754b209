//! Filling a hole with one trimmed face.
//!
//! It is smoothing with every neighbour fixed, and the face's own fairness as the objective. The hole is laid out flat,
//! a first surface is stretched over it, and that is bent along its normals until it meets the sides.

mod attempt;
mod corners;
mod first;
mod graph;
mod grid;
mod hole;
mod layout;
mod miss;
mod objective;
mod review;
mod rounds;
mod settings;
mod side;
mod step;

pub use side::FillSide;

use super::options::{Hold, Method, Options};
use super::report::{Reason, Report};
use crate::error::{Error, Result, ensure};
use crate::geometry::{Curve, Surface};
use crate::limits::MAX_SIDES;
use crate::memory::List;
use crate::progress::Progress;
use attempt::Attempt;
use corners::{Wishes, is_crease};
use hole::Hole;
use rounds::{fair, plain};

/// A face that fills a hole. Some sides may have fallen short: see [`Report::count`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fill {
    /// A B-spline over [0, 1] × [0, 1], which faces the way that the first neighbour does.
    pub surface: Surface,
    /// For each side, in the order given, its 2D curve in the surface's parameters. It has the side's own domain and
    /// direction, and meets it at equal parameters.
    pub trims: Vec<Curve>,
    /// A joint for each side. It is `reversed` if the fill lies to the right of its trim.
    pub report: Report,
}

/// Fills the hole between some sides, which may come in any order and direction. Start from [`Options::for_fills`].
///
/// ```
/// use osculant::{Basis, Curve, FillSide, Options, Outcome, fill};
///
/// let arch = |y: f64| Curve::new(Basis::bezier(2)?, 3, &[0.0, 0.0, 0.0, 1.0, y, 0.5, 2.0, 0.0, 0.0], None);
/// let (near, far) = (arch(-1.0)?, arch(1.0)?);
/// let leaf = fill(&[FillSide::curve(&near), FillSide::curve(&far)], &Options::for_fills())?;
/// assert_eq!(leaf.report.count(Outcome::Reached), 2);
/// # Ok::<(), osculant::Error>(())
/// ```
pub fn fill(sides: &[FillSide], options: &Options) -> Result<Fill> {
    let progress = Progress::new(options.progress).with_time_limit(options.time_limit);
    check(options).map_err(|error| error.within("options"))?;
    ensure!(!sides.is_empty(), "count = 0 but a hole has at least one side");
    ensure!(sides.len() <= MAX_SIDES, LimitExceeded: "count = {} is past the limit of {MAX_SIDES} sides", sides.len());
    let hole = Hole::new(sides, options)?;
    let (stations, limits) =
        (hole.stations(), [options.max_degree.clamp(3, 5), options.max_new_knots.saturating_add(1)]);

    let crease = |rim: usize| hole.rims[rim].given.target.is_none() && is_crease(&hole, rim, options.crease_angle);
    let mut lowered: List<_> = (0..sides.len()).map(|rim| crease(rim).then_some(Reason::Crease)).collect();
    let mut orders: List<_> = hole.rims.iter().zip(&lowered).map(|(rim, why)| why.map_or(rim.order, |_| 0)).collect();
    let is_final =
        |best: &Option<Attempt>| best.as_ref().is_some_and(|own| own.is_sound() || own.is_late && !own.folds);
    loop {
        progress.start_stage(0.6)?;
        let wishes = Wishes::new(&hole, &stations, &orders);
        let mut best = fair(&wishes, &stations, limits, &progress)?;
        // A face that folds or leaves a gap is of no use, so less is sought where it misses most.
        let blamed = if is_final(&best) { List::new() } else { blame(best.as_ref(), &orders) };
        if blamed.is_empty() {
            if !is_final(&best) {
                let plain = progress.within_time(|| plain(&wishes, &stations, limits, &progress))?.flatten();
                // One that cannot close the gap either goes wild in trying.
                best = plain.filter(|own| own.is_sound() || best.as_ref().is_none_or(|best| best.folds)).or(best);
            }
            let folds = "sides twist too far or lie too close for a face without a fold: fill the hole in parts";
            let best = best.filter(|own| !own.folds).ok_or_else(|| Error::InvalidArgument(folds.into()))?;
            return conclude(&best, &wishes, &lowered, &progress);
        }
        drop(wishes);
        blamed.iter().for_each(|&rim| (orders[rim], lowered[rim]) = (orders[rim] - 1, Some(Reason::WouldDamage)));
    }
}

/// The sides whose order is to be lowered: those that miss their tangents most, or all if no gap is to blame.
fn blame(attempt: Option<&Attempt>, orders: &[usize]) -> List<usize> {
    let highest = orders.iter().copied().max().unwrap_or(0).max(1);
    let mut misses: List<f64> = orders.iter().map(|_| 0.0).collect();
    for (station, excesses) in
        attempt.filter(|_| highest == 1).iter().flat_map(|own| own.stations.iter().zip(&own.excesses))
    {
        misses[station.rim] = misses[station.rim].max(excesses[1]);
    }
    let worst = misses.iter().copied().fold(0.0, f64::max);
    (0..orders.len()).filter(|&rim| orders[rim] == highest && 2.0 * misses[rim] >= worst).collect()
}

fn conclude(attempt: &Attempt, wishes: &Wishes, lowered: &[Option<Reason>], progress: &Progress) -> Result<Fill> {
    let (hole, mut trims, mut joints) = (wishes.hole, List::new(), List::new());
    let (surface, mut rims) = (review::placed(hole, &attempt.surface)?, (0..lowered.len()).collect::<List<_>>());
    rims.sort_unstable_by_key(|&rim| hole.rims[rim].index);
    for rim in rims {
        progress.tick()?;
        let trim = review::trim(hole, rim, attempt, &surface)?;
        joints.push(review::joint(wishes, rim, attempt, (&surface, &trim), lowered[rim]));
        trims.push(trim);
    }
    progress.finish()?;
    let points_after = surface.net().count();
    let report = Report { joints: joints.into(), max_move: 0.0, max_deviation: 0.0, points_before: 0, points_after };
    Ok(Fill { surface, trims: trims.into(), report })
}

/// Refuses the options that have a meaning only where something moves.
fn check(options: &Options) -> Result<()> {
    options.check_for_trims()?;
    options.check(&[])?;
    ensure!(
        options.max_degree == 0 || options.max_degree >= 3,
        "max_degree = {} but a fill needs 3",
        options.max_degree
    );
    let refused = [
        ("method", options.method != Method::LeastMovement),
        ("hold", options.hold != Hold::NOTHING),
        ("max_deviation", options.max_deviation.is_some()),
        ("fairness", options.fairness != 0.0),
        ("simplify", options.simplify.is_some()),
    ];
    for (name, is_set) in refused {
        ensure!(!is_set, "{name} is set, but a fill has no use for it: start from the defaults for fills");
    }
    Ok(())
}
