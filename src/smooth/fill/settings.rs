//! The constants of filling. Lengths are shares of the hole's size, which is the largest distance across it, unless
//! they are in widths. A width is four times its area over its perimeter: a disc's diameter.

/// The defaults for `join_distance` and `gap_tolerance`.
pub(super) const JOIN_DISTANCE: f64 = 1e-3;
pub(super) const GAP_TOLERANCE: f64 = 1e-4;
/// A neighbour that curves less counts as curving this much, so that a step beside a flat one has a meaning.
pub(super) const FLAT: f64 = 0.5;
/// Of the tolerances. The stations keep within it, which leaves room for what lies between them, and for the trims.
pub(super) const AIM: f64 = 0.6;
/// Of the gap tolerance, the error of a trim.
pub(super) const TRIM_FIT: f64 = 0.15;

/// Of a side. So near a corner at which the neighbours disagree, their wishes fade. Each is tried in turn.
pub(super) const ZONES: [f64; 3] = [0.045, 0.095, 0.19];

/// The stations round a hole at first, the most for the spans of one side, and the most between two.
pub(super) const FIRST_STATIONS: f64 = 72.0;
pub(super) const MOST_OWN_STATIONS: usize = 600;
pub(super) const SPANS_BETWEEN: f64 = 0.22;

/// Widths. The surface reaches so far past its trims.
pub(super) const MARGIN: f64 = 0.06;
/// Widths. The first surface comes so near the sides.
pub(super) const FIRST_FIT: f64 = 0.02;
/// What missing a side's position and its direction cost the first surface, against its bending.
pub(super) const FIRST_PRICES: [f64; 2] = [1e8, 1e5];
/// The most by which the first surface leaves a side faster than a flat one would.
pub(super) const MOST_SPEED: f64 = 6.0;

/// Widths. Over less than this a change of curvature costs more than curvature itself: with sides that are only to be
/// met, and with any that is to be smooth.
pub(super) const FAIR_LENGTHS: [f64; 2] = [0.05, 0.7];
/// What the bending of the parameter lines counts for. It alone shapes the surface outside the trims.
pub(super) const OUTSIDE: f64 = 1e-3;
/// Missing every tie by its aim costs so many times the fill's own energy.
pub(super) const PRICE: f64 = 3.0;

/// The steps on one set of knots, and the widths below which a step is the last.
pub(super) const MOST_STEPS: usize = 10;
pub(super) const SETTLED: f64 = 0.01;
/// The rounds of new knots, and the control points that they may come to.
pub(super) const MOST_ROUNDS: usize = 12;
pub(super) const MOST_POINTS: usize = 1600;
/// A round helps if it lessens the misses to this share. So many that do not end the work.
pub(super) const HELPS: f64 = 0.85;
pub(super) const IDLE_ROUNDS: usize = 2;
