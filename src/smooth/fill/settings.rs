//! The constants of filling. Lengths are shares of the hole's size, which is the largest distance across it, unless
//! they are in widths. A width is four times its area over its perimeter: a disc's diameter. An array of three has an
//! entry for the gap, the angle and the curvature.

/// The defaults for `join_distance` and `gap_tolerance`.
pub(super) const JOIN_DISTANCE: f64 = 1e-3;
pub(super) const GAP_TOLERANCE: f64 = 1e-4;
/// A neighbour that curves less counts as curving this much, so that a step beside a flat one has a meaning.
pub(super) const FLAT: f64 = 0.5;
/// Of the tolerances. The stations keep within it, which leaves room for what lies between them, and for the trims.
pub(super) const AIM: f64 = 0.6;
/// Of that aim, what is allowed between them.
pub(super) const BETWEEN: f64 = 1.3;
/// Of the gap tolerance, the error of a trim.
pub(super) const TRIM_FIT: f64 = 0.15;
/// Of a side. So near a corner at which the neighbours disagree, their wishes fade.
pub(super) const ZONE: f64 = 0.095;

/// The stations round a hole at first, the most for the spans of one side, and the most spans between two.
pub(super) const FIRST_STATIONS: f64 = 72.0;
pub(super) const MOST_OWN_STATIONS: usize = 600;
pub(super) const SPANS_BETWEEN: f64 = 0.22;

/// A layout will do if no two stations lie nearer in it than a share of their distance in space: for the shadow of a
/// hole with no smooth side, for any other shadow, and for an outline that is unrolled.
pub(super) const ROOMS: [f64; 3] = [0.35, 0.9, 0.3];
/// Radians. A plain corner turns by so much.
pub(super) const CORNERS: [f64; 2] = [0.5, 2.65];
/// A hole is laid out as a rectangle only if no side is more times as long as the one opposite.
pub(super) const TAPER: f64 = 10.0;
/// Widths. The surface reaches so far past its trims.
pub(super) const MARGIN: f64 = 0.06;
/// Widths. The first surface comes so near the sides, if so many control points can.
pub(super) const FIRST_FIT: f64 = 0.02;
pub(super) const MOST_FIRST_POINTS: usize = 200;
/// Against its bending, what it costs the first surface to miss the sides by its aim, and their directions by 1.
pub(super) const FIRST_PRICES: [f64; 2] = [4e4, 1e5];
/// The first of those for the last resort. At a higher one, coarse knots would reach the sides by swelling inside.
pub(super) const PLAIN_PRICE: f64 = 400.0;
/// The most by which the first surface leaves a side faster than a flat one would.
pub(super) const MOST_SPEED: f64 = 6.0;

/// Widths. Over less than this a change of curvature costs more than curvature itself: with sides that are only to be
/// met, and at most with any that is to be smooth.
pub(super) const FAIR_LENGTHS: [f64; 2] = [0.05, 0.7];
/// Radians. A neighbour's curvature turns the fill about so far before it has died away.
pub(super) const TURN: f64 = 0.4;
/// In those lengths, the longest span.
pub(super) const LONGEST_SPAN: f64 = 5.6;

/// Widths. Straying so far from the tether costs as much as the first surface's unfairness.
pub(super) const TETHER: f64 = 0.07;
/// Of the first surface's unfairness. A fill with more has been crumpled by its sides.
pub(super) const MOST_UNFAIRNESS: f64 = 6.5;
/// Coarse knots crumple it too, so it gets so many rounds of finer ones.
pub(super) const CRUMPLED_ROUNDS: usize = 5;

/// What each term costs in one kind of step.
pub(super) struct Prices {
    /// Missing every station by its aim, in units of the first surface's unfairness. Higher prices would buy needless
    /// accuracy with the shape inside.
    pub ties: [f64; 3],
    /// Sliding the trims by a width, in the same units.
    pub sliding: f64,
    /// The bending of the parameter lines, which alone shapes the surface outside the trims; and its change.
    pub bending: [f64; 2],
}
pub(super) const LONG_STEP: Prices = Prices { ties: [1e-3, 1e-2, 0.1], sliding: 1e3, bending: [1e-3, 0.02] };
pub(super) const SHORT_STEP: Prices = Prices { ties: [0.12, 0.4, 0.3], sliding: 1e2, bending: [1e-3, 1e-3] };
/// Where no side is to be smooth, the bending of the parameter lines has this price. Fairness alone would raise a wavy
/// border into a wall, since that follows the waves without bending.
pub(super) const PLAIN_BENDING: f64 = 1.0;
/// A tie's weight rises by no more than this in a step, and to no more than these. The gap comes first, since a face
/// that leaves one cannot be sewn in.
pub(super) const MOST_RISE: f64 = 10.0;
pub(super) const MOST_WEIGHTS: [f64; 3] = [1e4, 100.0, 30.0];
/// On finer knots the weights fall to this power.
pub(super) const DECAY: f64 = 0.7;
/// A tie that misses by more aims than this pulls no harder.
pub(super) const HOPELESS: [f64; 3] = [f64::INFINITY, 100.0, 30.0];

/// The steps on one set of knots, and those of them that may be long.
pub(super) const MOST_STEPS: usize = 10;
pub(super) const MOST_LONG_STEPS: usize = 7;
/// Widths. After a step of more than the first the next is long, and after one of less than the second the fill rests.
pub(super) const LONG: f64 = 0.02;
pub(super) const SETTLED: f64 = 0.01;
/// A step leaves out terms that would inflate the fill, so near rest it may raise the cost. It is refused above this.
pub(super) const MOST_COST: f64 = 1.3;
/// Weights do not mend a miss of more aims than this, but only knots.
pub(super) const OUT_OF_REACH: f64 = 5.0;
/// The rounds of new knots, and the control points that they may come to.
pub(super) const MOST_ROUNDS: usize = 12;
pub(super) const MOST_POINTS: usize = 1600;
/// A round helps if it lessens the misses to this share. So many that do not end the work.
pub(super) const HELPS: f64 = 0.85;
pub(super) const IDLE_ROUNDS: usize = 2;
