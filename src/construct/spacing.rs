//! Where knots go. By de Boor's rule a spline needs the fewest when every span has the same error.

use crate::error::Result;
use crate::memory::{List, list};

/// The tries with one number of spans, and with all.
const PATIENCE: usize = 3;
const MOST_TRIES: usize = 80;
/// From one try to the next, a stretch's spans grow or shrink by no more than these factors.
const DEMANDS: [f64; 2] = [0.6, 2.5];

/// The breaks of `count` spans that share the `demands` of the old spans equally.
fn spaced(breaks: &[f64], demands: &[f64], count: usize) -> List<f64> {
    let (each, mut spaced, mut before) = (demands.iter().sum::<f64>() / count as f64, list![breaks[0]], 0.0);
    for (span, demand) in breaks.windows(2).zip(demands) {
        while spaced.len() < count && each * spaced.len() as f64 <= before + demand {
            spaced.push(span[0] + (span[1] - span[0]) * (each * spaced.len() as f64 - before) / demand);
        }
        before += demand;
    }
    let end = breaks[breaks.len() - 1];
    spaced.retain(|&at| at < end);
    spaced.dedup();
    spaced.push(end);
    spaced
}

/// What `attempt` makes on the fewest spans that will do, from `counts[0]` to `counts[1]`. Given breaks, it says how
/// many times each span exceeds the tolerance. That grows as the span's length to the power `order`.
pub(super) fn fewest_spans<T>(
    range: [f64; 2],
    [least, most]: [usize; 2],
    order: f64,
    mut attempt: impl FnMut(&[f64]) -> Result<(List<f64>, T)>,
) -> Result<Option<T>> {
    let (mut breaks, mut best) = (spaced(&range, &[1.0], least), None);
    // The most spans that have been given up, and the fewest that did.
    let (mut low, mut high, mut tries, mut setbacks) = (least - 1, most + 1, 0, 0);
    for _ in 0..MOST_TRIES {
        if high <= low + 1 + low / 100 {
            break;
        }
        let (excesses, made) = attempt(&breaks)?;
        let (count, holds) = (excesses.len(), excesses.iter().all(|&own| own <= 1.0));
        // Where errors do not follow the rule, as in noise, spans that do are left alone until all do.
        let fewest = if best.is_none() && setbacks > PATIENCE { 1.0 } else { DEMANDS[0] };
        let demand = |span: usize| {
            let beside = excesses[span.saturating_sub(1)..count.min(span + 2)].iter().copied().fold(0.0, f64::max);
            (excesses[span].midpoint(beside) / 0.95).powf(order.recip()).min(DEMANDS[1]).max(fewest)
        };
        let demands: List<f64> = (0..count).map(demand).collect();
        let mut next = demands.iter().sum::<f64>().round() as usize;
        tries += 1;
        if holds {
            (best, high, tries) = (Some(made), count, 0);
        } else if tries >= PATIENCE || next > count + 1 + count / 20 {
            (low, tries, setbacks) = (count, 0, setbacks + usize::from(next <= count + count / 4));
            next = next.max(count + count * setbacks / 50).min(if best.is_some() { low.midpoint(high) } else { most });
        } else {
            next = count;
        }
        breaks = spaced(&breaks, &demands, next.min(high - 1).max(low + 1));
    }
    Ok(best)
}
