//! The joints that a caller lists: between two pieces, against a neighbour, or against a mirror.

use super::target::Target;

/// A joint between two sides. Travel leaves `a` and enters `b`.
///
/// A curve's sides are 0 (start) and 1 (end). A surface's are 0 (u min), 1 (u max), 2 (v min) and 3 (v max).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Joint {
    /// The index of the first piece.
    pub a: usize,
    /// Its side.
    pub a_side: usize,
    /// The index of the second piece, which may be the first again.
    pub b: usize,
    /// Its side.
    pub b_side: usize,
    /// `None` takes the options' target.
    pub target: Option<Target>,
    /// Fixes β1 > 0 and β2 in `b' = β1 a'` and `b'' = β1² a'' + β2 a'`. With `None`, a G target chooses them.
    pub beta: Option<[f64; 2]>,
    /// Whether two edges run opposite ways. With `None` it is worked out.
    pub reversed: Option<bool>,
}

impl Joint {
    /// A joint with the options' target and free β.
    pub fn new(a: usize, a_side: usize, b: usize, b_side: usize) -> Self {
        Self { a, a_side, b, b_side, target: None, beta: None, reversed: None }
    }
}

/// Something beside a piece that the library does not hold and that does not move, given by samples: one at a
/// curve's end, or many along a surface's edge. The joint is measured at the samples alone.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Neighbour<'a> {
    /// The index of the piece.
    pub piece: usize,
    /// Its side.
    pub side: usize,
    /// G0, G1 or G2. `None` takes the options' order, or the highest that the samples allow.
    pub target: Option<Target>,
    /// The points, as `[count][dim]`, in any order.
    pub positions: &'a [f64],
    /// For G1: a curve's tangent, pointing the way its parameter runs; or a surface's normals, pointing either way.
    pub directions: Option<&'a [f64]>,
    /// For G2: the curvature vector; for a surface, the normal curvature vectors square to the edge.
    pub curvatures: Option<&'a [f64]>,
}

impl<'a> Neighbour<'a> {
    /// A neighbour known by its positions.
    pub fn new(piece: usize, side: usize, positions: &'a [f64]) -> Self {
        Self { piece, side, target: None, positions, directions: None, curvatures: None }
    }
}

/// A plane in which a model, built as one half, is mirrored. A side joined to it meets its own image smoothly.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Mirror {
    /// A point of the plane. Plane curves take z = 0.
    pub point: [f64; 3],
    /// Its normal, of any length.
    pub normal: [f64; 3],
    /// The piece and side to join. `None` finds the unjoined sides that lie in the plane.
    pub side: Option<(usize, usize)>,
}

impl Mirror {
    /// A plane whose sides are found.
    pub fn new(point: [f64; 3], normal: [f64; 3]) -> Self {
        Self { point, normal, side: None }
    }
}
