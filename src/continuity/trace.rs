//! Closest points on an edge.

use super::box_tree::BoxTree;
use super::ribbon::Ribbon;
use crate::geometry::{Bounds, Vec3};
use crate::memory::{List, list};
use crate::newton::rising_root;

/// Up to so many chords are quicker to try one by one than through a tree.
const MANY_CHORDS: usize = 100;

/// An edge as a polyline, which gives the search for a closest point its start.
pub(crate) struct Trace {
    /// Rising parameters over the edge's range, with their positions.
    points: List<(f64, Vec3)>,
    /// The chords' boxes, if there are many.
    tree: Option<BoxTree>,
}

impl Trace {
    pub fn new(ribbon: &Ribbon) -> Self {
        let basis = &ribbon.net.bases[ribbon.edge.along()];
        let [start, end] = ribbon.edge.range;
        let (low, high) = (start.min(end), start.max(end));
        let mut breaks = list![low];
        breaks.extend(basis.breaks().iter().filter(|&&knot| low < knot && knot < high));
        breaks.push(high);
        let steps = (4 * basis.degree() / (breaks.len() - 1)).max(basis.degree()).max(2);
        let within = |pair: &[f64]| {
            let (start, length) = (pair[0], pair[1] - pair[0]);
            (0..steps).map(move |step| start + length * step as f64 / steps as f64)
        };
        let parameters = breaks.windows(2).flat_map(within).chain([high]);
        let points: List<_> = parameters.map(|parameter| (parameter, ribbon.position(parameter))).collect();
        let boxes = points.windows(2).map(|pair| Bounds::of([pair[0].1, pair[1].1])).zip(0..);
        Self { tree: (points.len() > MANY_CHORDS).then(|| BoxTree::new(boxes.collect())), points }
    }

    pub fn positions(&self) -> impl ExactSizeIterator<Item = Vec3> + '_ {
        self.points.iter().map(|point| point.1)
    }

    /// The parameter in the edge's range that is closest to `point`, and the distance there.
    pub fn closest(&self, ribbon: &Ribbon, point: Vec3) -> (f64, f64) {
        let nearest = self.nearest_chords(point);
        let descend = |(_, chord, fraction): (f64, usize, f64)| {
            let parameter = |index: usize| self.points[index.min(self.points.len() - 1)].0;
            let guess = parameter(chord) + (parameter(chord + 1) - parameter(chord)) * fraction;
            descend(ribbon, point, guess, [parameter(chord.saturating_sub(1)), parameter(chord + 2)])
        };
        let first = descend(nearest[0]);
        if nearest[0].1.abs_diff(nearest[1].1) <= 1 {
            return first;
        }
        let second = descend(nearest[1]);
        if second.1 < first.1 { second } else { first }
    }

    /// How far a point is from the polyline.
    pub fn distance(&self, point: Vec3) -> f64 {
        self.nearest_chords(point)[0].0.sqrt()
    }

    pub fn ends(&self) -> [Vec3; 2] {
        [self.points[0].1, self.points[self.points.len() - 1].1]
    }

    /// The two nearest chords, each with its squared distance, its number and the fraction along it. On a closed
    /// edge they may lie at opposite ends.
    fn nearest_chords(&self, point: Vec3) -> [(f64, usize, f64); 2] {
        let mut nearest = [(f64::INFINITY, 0, 0.0); 2];
        let mut visit = |chord: usize| {
            let pair = &self.points[chord..];
            let (offset, direction) = (point - pair[0].1, pair[1].1 - pair[0].1);
            let fraction = (offset.dot(&direction) / direction.norm_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
            let candidate = ((offset - direction * fraction).norm_squared(), chord, fraction);
            if candidate.0 < nearest[0].0 {
                nearest = [candidate, nearest[0]];
            } else if candidate.0 < nearest[1].0 {
                nearest[1] = candidate;
            }
            nearest[1].0
        };
        match &self.tree {
            Some(tree) => tree.approach(point, &mut |chord| visit(chord).sqrt()),
            None => (0..self.points.len() - 1).for_each(|chord| _ = visit(chord)),
        }
        nearest
    }
}

/// The closest parameter near `guess` and inside `bracket`, and the distance there.
pub(crate) fn descend(ribbon: &Ribbon, point: Vec3, guess: f64, bracket: [f64; 2]) -> (f64, f64) {
    let mut best = (guess, f64::INFINITY);
    let slope_of_distance = |parameter: f64| {
        let [position, first, second] = ribbon.edge_curve(parameter);
        let offset = position - point;
        // Near the answer distances tie, and the later parameter is the better one.
        if offset.norm() <= best.1 * (1.0 + 1e-9) {
            best = (parameter, offset.norm());
        }
        let slope = match offset.dot(&first) {
            // Where the edge stands still, the way on is into the bracket.
            _ if first == Vec3::zeros() => f64::MIN_POSITIVE.copysign(parameter - bracket[1]),
            slope if slope.abs() <= ribbon.rounding() * first.norm() => 0.0,
            slope => slope,
        };
        [slope, (first.norm_squared() + offset.dot(&second)).max(first.norm_squared() / 4.0)]
    };
    rising_root(bracket, guess.clamp(bracket[0], bracket[1]), slope_of_distance, |_, _| false);
    best
}
