//! The Bézier family: Bernstein form itself.

use super::lowering::Lowering;
use crate::error::{Result, ensure};

pub(super) fn lower(params: &[f64]) -> Result<Lowering> {
    ensure!(params.is_empty(), "param_count = {} but a Bezier basis has no parameters", params.len());
    Ok(Lowering::Identity)
}
