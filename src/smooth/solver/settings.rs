//! The thresholds and weights of the solver, each with its unit and its reason. One with no unit named is a ratio.
//!
//! Three units are the solver's own. A *length of the shape* is `Model::lengths`. A *weight* of 1 makes a condition as
//! stiff as the objective. An *effort* is the longest move that a condition on the same pieces needs, and a force is a
//! weight times such a move.

use std::f64::consts::PI;

// What the input is.

/// Radians. A piece that turns a right angle is one feature, and a mend does not spread past it.
pub(super) const FEATURE_TURN: f64 = 1.6;
/// Spans. Over more, the bending term would make the matrix too ill-conditioned for exact joints.
pub(super) const MOST_SPANS: f64 = 300.0;
/// A piece's own widths that its length of the shape may be, for the same reason.
pub(super) const MOST_WIDTHS: f64 = 300.0;
/// Of the neighbours' widths. The eye sees one joint across a piece as narrow as this.
pub(super) const SLIVER: f64 = 2e-3;
/// Rounding errors of a coordinate. Points that were computed to be flat or straight are so to within this.
pub(super) const ROUNDINGS: f64 = 16.0;
/// Of a piece's diagonal. Files with nine digits are flat or straight to within this.
pub(super) const EXACT_STRUCTURE: f64 = 1e-7;
/// Of a piece's diagonal. Files with six digits have rings and weights that are alike to within this.
pub(super) const SIMILAR: f64 = 1e-5;
/// Of the radius. Polynomial arcs that stand for circles are round to within this.
pub(super) const NEARLY_ROUND: f64 = 0.02;
/// Of the ring round a pole. A pole whose ring is as flat as this was meant to be smooth.
pub(super) const SMOOTH_POLE: f64 = 1e-3;
/// Of a piece's diagonal. A shorter handle has no direction but noise.
pub(super) const NO_HANDLE: f64 = 1e-6;
/// Radians. Past this a joint is a cusp, and nothing says which way it should open.
pub(super) const CUSP: f64 = 0.94 * PI;
/// Over a length of the shape. A step in curvature as large as this, beside a tip, grows without bound towards it.
pub(super) const SPIKE: f64 = 1e3;

// The objective.

/// Lengths of the shape. A strain of 1 costs as much as a move of this, so that a fold is dear before it happens.
pub(super) const STRAIN: f64 = 0.15;
/// Lengths of the shape, over which a mend spreads.
pub(super) const BENDING: f64 = 0.22;
/// The same for a patch of one span, which spreads a mend by itself, until the guard finds that it has not.
pub(super) const BEZIER_BENDING: f64 = 0.04;
/// A piece's widths. A Bézier patch whose length of the shape is no more counts only its control points' moves.
pub(super) const PLAIN: f64 = 2.0;
/// Lengths of the shape, over which a step in curvature runs out.
pub(super) const RAMP: f64 = 0.05;
/// The share of movement that counts each control point by itself, so that few sites leave no move free.
pub(super) const LUMPED: f64 = 0.05;
/// Of the mean speed. A slower derivative counts as this, so that strain is finite at a pole.
pub(super) const WEAKEST: f64 = 1e-3;
/// Lengths of the shape. A fairness of 1 evens out waves that are shorter than about this.
pub(super) const FAIRING: f64 = 0.22;
/// Lengths of the shape. A fairness of 1 pays no longer a move for a perfectly even piece, so a box is not inflated.
pub(super) const FAIRNESS_MOVE: f64 = 0.02;
/// Fairness levels off towards this, so that no value outweighs a joint.
pub(super) const MOST_FAIRNESS: f64 = 100.0;
/// Attempts with fairness, each of which drops it one piece further round what it spoiled.
pub(super) const FAIR_TRIES: usize = 4;
/// For least deviation, what a move off the shape costs over one along it.
pub(super) const DRIFT: f64 = 300.0;

// The unknowns.

/// The least and the most by which two edges' shares may differ and still be welded: rounding, and six digits.
pub(super) const ALIKE_SHARES: [f64; 2] = [1e-12, 1e-6];
/// Of the way between probes of those shares. It is the golden section, so that none lands on a knot.
pub(super) const PROBE_OFFSET: f64 = 0.382;
/// Of a relation's largest coefficient. A smaller pivot would amplify rounding.
pub(super) const PIVOT: f64 = 0.3;
/// A hold that follows from others to within this adds nothing: it is rounding error.
pub(super) const HOLD_SLACK: f64 = 1e-9;
/// The same for structure. Neighbours agree on a plane or an axis only roughly, and must not lock each other.
pub(super) const STRUCTURE_SLACK: f64 = 1e-3;

// Stations.

/// For each control point along a seam. With fewer, peaks between them cost further steps.
pub(super) const STATIONS: f64 = 2.1;
/// Of a seam. The angle is kept as near as this to a tip; nearer, the normal is noise.
pub(super) const TIP_STATION: f64 = 1e-4;
/// Of a seam. A peak as near as this to a station is that station.
pub(super) const NEAR_STATION: f64 = 1e-7;
/// Of a span. The same for a peak of the deviation.
pub(super) const NEAR_SITE: f64 = 5e-3;
/// Gaps. Edges whose points of equal parameter lie within so many are put in step, so that they can become one curve.
pub(super) const IN_STEP: f64 = 100.0;
/// Gap tolerances. A smaller gap is closed without that.
pub(super) const WIDE_GAP: f64 = 1e3;
/// Of the diagonal. A gap that widens by less sews as it did.
pub(super) const SLIGHT_GAP: f64 = 5e-7;
/// The shares of the gap tolerance and of the angle tolerance that a slip along a seam may hide.
pub(super) const SLIP: [f64; 2] = [0.02, 0.1];
/// Crease angles. A sharper crease cannot be flattened by accident, and needs no station.
pub(super) const CREASE_WATCH: f64 = 2.0;
/// Of the crease angle. A crease is kept so much sharper than that, so that it is found as one again.
pub(super) const SHARPNESS: f64 = 0.04;
/// What held control points count for in a condition's leverage, so that free ones are not flung far in their place.
pub(super) const HELD_LEVERAGE: f64 = 0.01;
/// On trimmed faces, its least leverage, of what one control point has over a length of the shape.
pub(super) const LEAST_LEVERAGE: f64 = 1e-4;
/// Of a condition's leverage. If free points have less, it is rounding error.
pub(super) const BLOCKED: f64 = 1e-14;
/// Of a squared gradient's parts. If less is left of them, they cancel exactly.
pub(super) const CANCELLED: f64 = 1e-20;

// Weights.

/// Of a tolerance, or of a figure that must not grow. Stations keep so far inside it, for the peaks between them.
pub(super) const MARGIN: f64 = 0.1;
/// The same for the deviation limit, near which each per cent may cost a joint.
pub(super) const DEVIATION_MARGIN: f64 = 0.02;
/// Of a margin. An angle that must not grow is pushed back from here, a little before that is a fault.
pub(super) const ANGLE_CEILING: f64 = 0.8;
/// Of its limit. A weight rises until the figure is at this, so that the next step does not tip it over again.
pub(super) const AIM: f64 = 0.5;
/// The heaviest first weight of a tangent or a curvature, sought and kept. Heavier ones make the first step go astray.
pub(super) const FIRST_SOUGHT: f64 = 1e2;
pub(super) const FIRST_KEPT: f64 = 1e3;
/// The first weight of an exact condition, and its factor at each step.
pub(super) const EXACT_GROWTH: f64 = 100.0;
/// The weight from which polishing removes the rest of an exact condition's residual.
pub(super) const EXACT_WEIGHT: f64 = 1e8;
/// A factor on the first weight of a gap that is closed. It would be dear to close again.
pub(super) const CLOSED_GAP: f64 = 100.0;
/// A weight's usual factor at a step, and its greatest: each step must stay near its linear model.
pub(super) const GROWTH: f64 = 10.0;
pub(super) const MOST_GROWTH: f64 = 30.0;
/// A shortfall that keeps more than this of itself in a step has not felt its weight yet.
pub(super) const UNMOVED: f64 = 0.9;
/// A weight's factor at a step in which it holds nothing back.
pub(super) const FADING: f64 = 0.1;
/// A weight that rises by less than this factor is not worth another step.
pub(super) const RISEN: f64 = 1.5;
/// A heavier weight would drown the objective in rounding error.
pub(super) const HEAVIEST: f64 = 1e11;
/// The least stiffness of a ceiling against a slide round it, over that against a push through it.
pub(super) const ROUNDNESS: f64 = 1e-2;

// Prices: the greatest forces, in efforts.

/// For what is sought while more freedom is to be had, which is better than a long move.
pub(super) const FIRST_PRICE: f64 = 30.0;
/// For what is sought after that.
pub(super) const FULL_PRICE: f64 = 300.0;
/// A factor on those for a gap, since a model that leaks is of no use.
pub(super) const GAP_PRIORITY: f64 = 1e3;
/// For an angle that must not grow at a point. It outweighs what is sought, but may yield at a corner.
pub(super) const CEILING_PRICE: f64 = 3e4;
/// For making exact what is within its tolerance.
pub(super) const FINISHING_PRICE: f64 = 1e6;
/// For what holds on the input. It can always hold, so it outweighs all else.
pub(super) const KEPT_PRICE: f64 = 1e8;
/// A sought weight is at most `price * (effort / residual)^PRICE_POWER`. Above 1, near misses outbid far ones.
pub(super) const PRICE_POWER: f64 = 1.5;

// The springs that keep the deviation limit.

/// A spring's first weight: about that of the objective, which has held the piece so far.
pub(super) const FIRST_SPRING: f64 = 0.3;
/// A spring's greatest factor at a step, against one wild step.
pub(super) const SPRING_GROWTH: f64 = 1e3;
/// Of a cell's stiffest spring. The others have this much, so that the piece cannot bulge between them.
pub(super) const SHARED_SPRING: f64 = 0.02;
/// Of its force, what a spring that is clear of the limit keeps: an interior-point method's centring parameter.
pub(super) const CENTRING: f64 = 0.3;
/// Deviation limits. While a piece strays further, the weights on it wait, so that cheap joints are met before dear.
pub(super) const STRAY: f64 = 1.2;

// Steps.

/// Steps in an attempt. Most take under ten.
pub(super) const MOST_STEPS: usize = 40;
/// Halvings of a step that gains nothing, after which the rest is rounding error.
pub(super) const HALVINGS: i32 = 10;
/// Further solves with a step's factor, which bend it back into the valley of the heavy weights.
pub(super) const CORRECTIONS: usize = 3;
/// Of a step's gain. A correction that adds less is the last.
pub(super) const CORRECTED: f64 = 0.02;
/// Steps for which the weights wait, when the last one fell far short of its linear model.
pub(super) const WAITS: usize = 3;
/// Of the longest move. A shorter step no longer changes the shape to the eye.
pub(super) const SETTLED: f64 = 0.1;
/// The same for Bézier curves, whose least movement is promised.
pub(super) const SETTLED_EXACTLY: f64 = 1e-4;
/// The same at the first price, where more freedom comes next anyway.
pub(super) const SETTLED_ROUGHLY: f64 = 0.3;
/// Faults that keep more than this of their violation in a step are not about to go.
pub(super) const IMPROVES: f64 = 0.85;
/// The greatest excess that counts in a violation, so that an infinite one does not hide the trend of the rest.
pub(super) const MOST_EXCESS: f64 = 1e9;
/// Factorisations for polishing, and solves with each. One and a few do, unless the joints are nearly singular.
pub(super) const POLISHES: [usize; 2] = [4, 8];
/// Tolerances. An exact condition within this is at rounding error.
pub(super) const POLISHED: f64 = 1e-11;
/// Of the members. If more are active, all are: the last ordering of the matrix then serves again.
pub(super) const FOCUS: f64 = 0.6;

// The guard.

/// A strain of the control net, below which a step cannot fold a piece.
pub(super) const SUSPECT: f64 = 0.3;
/// Of a curve's speed, and of a patch's area. With less it is pinched. Both are clear of what the verdict refuses.
pub(super) const SPEED_FLOOR: f64 = 0.14;
pub(super) const AREA_FLOOR: f64 = 0.2;
/// Radians by which a normal may turn beyond its patch's kinks. Two edges that are held at an angle would else be made
/// tangent by twisting their corner into the plane of both.
pub(super) const TWIST: f64 = 0.6;
/// Of a piece's domain, what the strain at a pinched place counts for.
pub(super) const NARROW_AREA: f64 = 0.05;
/// The factor by which a curve's and a patch's root mean square curvature may grow, beyond what the joints need.
pub(super) const CURVE_CRUMPLE: f64 = 2.0;
pub(super) const SURFACE_CRUMPLE: f64 = 1.25;
/// The curvature that a mend needs, over its kink by the length in which it turns; and over its step in curvature.
pub(super) const CURVATURE_PER_KINK: f64 = 8.0;
pub(super) const CURVATURE_PER_STEP: f64 = 0.4;
/// A factor on the second, where the other side cannot take its share.
pub(super) const PINNED_SHARE: f64 = 2.5;
/// The kink that bends a piece as much as closing a gap of its width.
pub(super) const KINK_PER_GAP: f64 = 8.0;
/// The factor on a damaged piece's strain and bending, and how often it is applied before a joint gives way.
pub(super) const STIFFENING: f64 = 10.0;
pub(super) const MOST_TRIPS: usize = 3;

// More freedom.

/// A relative step in curvature, and a kink in radians times its piece's share of the model's diagonal. Above these,
/// seams that compete for control points need a higher degree, which no attempt has to show.
pub(super) const LARGE_STEP: f64 = 0.1;
pub(super) const LARGE_KINK: f64 = 2e-3;
/// From this degree a Bézier piece gets knots first: they cost less time, and are local.
pub(super) const KNOTS_FROM_DEGREE: usize = 7;
/// Of the span at a joint. A knot there frees the rows that the joint needs, and leaves room to run out.
pub(super) const KNOT_ACROSS: f64 = 1.0 / 3.0;
/// Of the input's mean span. Narrower spans would only hide a kink beside the joint.
pub(super) const NARROWEST_SPAN: f64 = 1e-2;
/// Of a knot's value. Two goals that ask for one knot compute it to within this.
pub(super) const SAME_KNOT: f64 = 1e-12;
/// Of a span or a seam. On edges that are in step, knots are one if they are as near as this.
pub(super) const KNOT_IN_STEP: f64 = 1e-9;
/// Of a span. Knots on two edges that are as near as this count as one, since a thin span is ill-conditioned.
pub(super) const NEAR_KNOT: f64 = 0.1;
/// Patches to which a seam's knots pass on. Further, every knot would cross the model.
pub(super) const CONFORMING_ROUNDS: usize = 2;
/// Pieces away from a joint that may move for it.
pub(super) const MOST_RINGS: usize = 3;
/// A fault that keeps more than this of its excess was not helped by its new control points.
pub(super) const HELPS: f64 = 0.7;
/// Grants that did not help, after which a goal gets no more.
pub(super) const MOST_STALLS: usize = 2;

// Release.

/// Faults within this ratio are equal, and go together, so that rounding cannot break a symmetry.
pub(super) const TIE: f64 = 0.98;
/// Rounds, after which that ratio shrinks by `IMPATIENCE` at each, so that a hopeless model ends soon.
pub(super) const PATIENCE: usize = 20;
pub(super) const IMPATIENCE: f64 = 0.8;
/// Attempts that it takes to settle a part, once all its faults are released. With less time left, they are.
pub(super) const LAST_ATTEMPTS: f64 = 4.0;
/// The work after which whatever fails is given up at once: in a small model, and for each point of a large one.
pub(super) const MOST_WORK: [f64; 2] = [4e9, 1e7];
/// The work of forming an entry of the Jacobian, and of reading a cluster's conditions.
pub(super) const ENTRY_WORK: usize = 10;
pub(super) const CLUSTER_WORK: usize = 1000;
/// More freedom is advised only if a trial with it leaves less than this of a fault.
pub(super) const HELPS_CLEARLY: f64 = 0.5;
/// Control points. A model of no more that falls short is solved with less freedom too. In a larger one that takes too
/// long, and what more freedom gains far outweighs a joint that it tips.
pub(super) const SMALL_MODEL: usize = 600;

// Trimmed faces: their conditions.

/// Of a ball's radius. What the input has beyond this is pulled back to it, so that it has room to move.
pub(super) const INNER_BALL: f64 = 0.8;
/// Radians. A crease's angle changes by no more than the first, but where it runs out to below the second.
pub(super) const CREASE_CHANGE: f64 = 0.02;
pub(super) const RUN_OUT: f64 = 0.15;
/// Of a draft's angle, by which it may change.
pub(super) const DRAFT_CHANGE: f64 = 0.04;
/// A factor on the gap that a seam may have, where a gap would bring the wrong points together.
pub(super) const TIGHTENING: f64 = 0.01;
/// Of the distance to the next edge, or to the end of the surface, that an edge may slide over a face.
pub(super) const SLIDE: f64 = 0.3;
/// Allowed gaps. An edge that could slide no further stays on its trims.
pub(super) const WORTH_A_SLIDE: f64 = 10.0;
/// Radians through which a face that stays may turn under an edge that slides over it.
pub(super) const FOLLOWED_SLIDE: f64 = 0.1;
/// `AIM`, `CLOSED_GAP` and `FIRST_KEPT`. Trimmed faces seldom agree exactly, and heavier weights would lock them.
pub(super) const TRIM_WEIGHTS: [f64; 3] = [0.7, 10.0, 100.0];
/// Efforts. The most that `FIRST_PRICE` rises to, by `GROWTH` each time that new control points were not enough.
pub(super) const TRIM_FULL_PRICE: f64 = 3000.0;
/// A factor on that for a gap.
pub(super) const TRIM_GAP_PRIORITY: f64 = 30.0;
/// Steps in an attempt that cannot reach all that is sought, and `WAITS`. The next attempt goes on from there.
pub(super) const TRIM_STEPS: [usize; 2] = [7, 1];
/// Deviation limits. A longer step has left its linear model, and could only fling a face about.
pub(super) const LONGEST_STEP: f64 = 4.0;
/// Of a crease's length. Its end may move by this, where it steepens into a pole.
pub(super) const DELICATE_PLAY: f64 = 3e-4;
/// Control points round a fault that move for it, after a face's first step.
pub(super) const WINDOW: usize = 3;

// Trimmed faces: their nets.

/// Of a face's box in its parameters. So much of the surface is kept round it.
pub(super) const TRIM_MARGIN: f64 = 0.02;
/// Of that margin. A face ends on a knot that is as near as this.
pub(super) const ON_BOUND: f64 = 5e-4;
/// Of the model's diagonal. A face whose length of the shape is less resists strain as if it were this, up to a factor.
pub(super) const FIRM_LENGTH: f64 = 0.1;
pub(super) const MOST_FIRMNESS: f64 = 1e4;
/// Deviation limits over the kink. With no longer a length of the shape, a mend keeps the limit.
pub(super) const FIRST_REACH: f64 = 5.0;
/// Of the length that would just keep the limit, what a face that has passed it gets; and how often.
pub(super) const CONFINING: f64 = 0.6;
pub(super) const MOST_CONFINEMENTS: usize = 4;
/// Of a face's width. If its mends must keep within less, the limit is the likely cause of what falls short.
pub(super) const PRESSED: f64 = 0.1;
/// The degree that a mend needs, and that a single span gets for a step in curvature.
pub(super) const TRIM_DEGREES: [usize; 2] = [3, 5];
/// A seam that crosses one axis by less than this, for each step along the other, runs along that.
pub(super) const ALONG_AXIS: f64 = 0.05;
/// Of a face's domain. A wider span is coarse; and none beside a large step in curvature is wider than the second.
pub(super) const COARSE: f64 = 0.4;
pub(super) const STEP_SPAN: f64 = 0.26;
/// A relative step in curvature that is large, as between a fillet and its walls.
pub(super) const LARGE_TRIM_STEP: f64 = 0.3;
/// A face so many times as wide as its neighbour leaves a step in curvature to that.
pub(super) const MUCH_WIDER: f64 = 2.0;
/// Control points that a face may gain, beyond which the time goes faster than the seams are mended.
pub(super) const MOST_NEW_POINTS: usize = 1500;

// Trimmed faces: their rounds.

/// Rounds in which a gap, a kink and a step in curvature get more freedom. Later ones cost much, and gain little.
pub(super) const TRIM_ROUNDS: [usize; 3] = [2, 4, 3];
/// Those after which a seam settles for a near miss.
pub(super) const PATIENT_REFINEMENTS: usize = 2;
/// A seam's faults that keep more than this of their size were not helped by new control points.
pub(super) const TRIM_HELPS: f64 = 0.7;
/// While something sought still fails, what is kept is at fault only from this figure.
pub(super) const LAGGING: f64 = 3.0;
/// A figure so far out that its pull has bent the faces.
pub(super) const FAR: f64 = 10.0;
/// Of a part's steps in curvature. With more seams that far out, none of those is sought any longer.
pub(super) const ASTRAY: f64 = 0.3;
/// A relative step in curvature that is hardly mended; and the share of a seam that may keep one, for each round.
pub(super) const STUCK_STEP: f64 = 0.5;
pub(super) const STUCK_SHARE: f64 = 0.3;
/// Of a seam. So much is released on each side of a fault at first.
pub(super) const RELEASED: f64 = 0.1;
/// Of a face's width. A face that comes as near as this to a fault moves for it.
pub(super) const NEIGHBOURING: f64 = 1.1;
/// Control points moved, over all attempts, for each seam that needs work; and a number of seams that counts as few.
pub(super) const STEP_WORK: usize = 200;
pub(super) const FEW_SEAMS: usize = 100;
/// The round from which a face that comes to harm stays as it was, so that a hopeless model ends soon.
pub(super) const LAST_ROUND: usize = 12;

// Trimmed faces: their ramps.

/// A face's length of the shape is at most so many of its widths, and so many radii of its largest step, so that a ramp
/// turns the normal by about 2° at most. Its square is at most the third in deviation limits times that radius.
pub(super) const RAMP_LENGTH: [f64; 3] = [1.2, 1.4, 60.0];
/// Lengths of the shape. No span beside a step is wider, so that it can hold the ramp.
pub(super) const RAMP_SPAN: f64 = 0.12;
/// Spans within a tip: one for each row of control points that the next seam holds.
pub(super) const FADE_SPANS: usize = 3;
/// The factor by which the spans grow from there. With more, the curvature would ripple between them.
pub(super) const GRADING: f64 = 4.0;
/// Efforts. A tie pulls with this force at its tolerance; and with so much of that, each time it has bent the face.
pub(super) const TIE_PRICES: [f64; 3] = [300.0, 3.0, 0.03];
/// Of the room that it has, the tolerance of a tie that only keeps a figure. So it outweighs those that seek one.
pub(super) const KEPT_SHARE: f64 = 0.05;
/// Gap tolerances. So far inside a face the curve of an edge that is G2 may lie.
pub(super) const EDGE_ERROR: f64 = 0.25;
/// Solves for one face, and those of them after which spans are halved.
pub(super) const RAMP_PASSES: usize = 9;
pub(super) const RAMP_REFINEMENTS: usize = 3;
/// Faults that keep more than this of their size were not helped by that.
pub(super) const RAMP_HELPS: f64 = 0.8;
/// Faults within this factor of the worst are given up together; and all, when so few passes are left.
pub(super) const RAMP_TIE: f64 = 3.0;
pub(super) const LAST_PASSES: usize = 4;
