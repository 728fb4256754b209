//! What simplifying may change.

use crate::continuity::Target;

/// How a piece is simplified.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SimplifyOptions {
    /// No point moves further.
    pub tolerance: f64,
    /// The highest degree that may be chosen. 5.
    pub max_degree: usize,
    /// Whether each point must keep its parameters, as under trims. If not, they are evened out where that saves a
    /// quarter of the control points. No.
    pub keep_parameters: bool,
    /// What the ends and the borders keep for their neighbours: G0, G1 or G2. Noise there costs control points. G2.
    pub keep: Target,
}

impl SimplifyOptions {
    /// The defaults.
    pub fn new(tolerance: f64) -> Self {
        Self { tolerance, max_degree: 5, keep_parameters: false, keep: Target::G(2) }
    }
}
