//! The banded solve of chains of Bézier curves, where it gives what the loop would.

use super::freedom::Freedom;
use super::guard::{damage, is_gentle};
use super::model::Model;
use super::structure::{common_plane, curve_plane};
use crate::error::Result;
use crate::geometry::Net;
use crate::memory::List;
use crate::smooth::chain;
use crate::smooth::damage::Baseline;

/// What becomes of the `moving` pieces, or `None` if the loop must decide.
pub(super) fn solve(model: &Model, freedom: &Freedom, moving: &[usize]) -> Result<Option<List<Net>>> {
    let (task, inputs) = (model.task, moving.iter().map(|&piece| model.task.nets[piece]));
    // Curves that all lie in one plane stay there by themselves.
    if !task.has_curves() || inputs.clone().any(|net| curve_plane(net).is_some()) && common_plane(inputs).is_none() {
        return Ok(None);
    }
    let solved = task.progress.within_time(|| chain::solve(task, model.goals, model.incidence, model.pins, moving))?;
    let Some(nets) = solved.flatten() else { return Ok(None) };
    for (&piece, net) in moving.iter().zip(&nets).filter(|(piece, net)| !is_gentle(task.nets[**piece], net)) {
        task.progress.tick()?;
        let could_refine = freedom.max_degree > net.highest_degree() || freedom.max_new_knots > 0;
        if could_refine || damage(model, piece, &Baseline::new(task.nets[piece])?, net, None)?.is_some() {
            return Ok(None);
        }
    }
    Ok(Some(nets))
}
