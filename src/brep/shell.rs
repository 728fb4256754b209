//! The faces and edges of a call, ready to be walked: where each edge runs in space, and on each of its faces.

use super::model::{Coedge, Edge, Face};
use super::sheet::{Sheet, Uv};
use crate::error::Result;
use crate::geometry::{Bounds, Curve, Vec3};
use crate::memory::{List, list};

/// Of an edge's length. A seed that leads no nearer than this, or than its tolerance, may lie on the wrong side of the
/// face.
const ASTRAY: f64 = 1e-3;

pub(crate) struct Shell<'a> {
    pub faces: &'a [Face<'a>],
    pub edges: &'a [Edge<'a>],
    /// For each face.
    pub sheets: List<Sheet<'a>>,
    /// For each face, its edges, each with the side that is this face.
    pub rims: List<List<(usize, usize)>>,
    /// For each edge.
    pub lines: List<Line>,
    pub bounds: Bounds,
}

/// An edge at even steps of its domain.
pub(crate) struct Line {
    pub points: List<Vec3>,
    /// For each face without a trim, the parameters of those points.
    traces: [List<Uv>; 2],
    pub length: f64,
}

impl<'a> Shell<'a> {
    pub fn new(faces: &'a [Face<'a>], edges: &'a [Edge<'a>], tick: &dyn Fn() -> Result<()>) -> Result<Self> {
        super::model::check(faces, edges)?;
        let (sheets, rims) = (faces.iter().map(|face| Sheet::new(face.surface)).collect(), list![list![]; faces.len()]);
        let mut shell = Self { faces, edges, sheets, rims, lines: List::new(), bounds: Bounds::of([]) };
        for (index, edge) in edges.iter().enumerate() {
            tick()?;
            edge.coedges().enumerate().for_each(|(side, coedge)| shell.rims[coedge.face].push((index, side)));
            shell.lines.push(shell.line(index));
        }
        // A surface may be far larger than its face, so only the middle counts beside the edges.
        let middle = |face: usize| Some(shell.sheets[face].point(shell.extent(face)?.centre().xy().into()));
        let points = shell.lines.iter().flat_map(|line| line.points.iter().copied());
        shell.bounds = Bounds::of(points.chain((0..faces.len()).filter_map(middle)));
        Ok(shell)
    }

    fn line(&self, index: usize) -> Line {
        let edge = &self.edges[index];
        let curves = edge.coedges().filter_map(|coedge| coedge.trim).chain(edge.curve);
        let steps = (4 * curves.map(|curve| curve.basis().count()).max().unwrap_or(0)).clamp(16, 128);
        let points: List<Vec3> = (0..=steps).map(|step| self.path(index, step as f64 / steps as f64)[0]).collect();
        let length = points.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum::<f64>();
        let trace = |coedge: Coedge| {
            let (sheet, reach) = (&self.sheets[coedge.face], edge.tolerance.max(ASTRAY * length));
            // From the middle outwards, since at an end a closed surface has two feet.
            let middle =
                sheet.project(points[steps / 2], sheet.domain.map(|[start, end]| start.midpoint(end)), reach).0;
            let mut trace = list![middle; steps + 1];
            for (step, from) in
                (steps / 2..steps).map(|from| (from + 1, from)).chain((0..steps / 2).rev().map(|to| (to, to + 1)))
            {
                trace[step] = sheet.project(points[step], trace[from], reach).0;
            }
            trace
        };
        let traces =
            [Some(edge.a), edge.b].map(|own| own.filter(|own| own.trim.is_none()).map(trace).unwrap_or_default());
        Line { points, traces, length }
    }

    pub fn coedge(&self, edge: usize, side: usize) -> Coedge<'a> {
        self.edges[edge].b.filter(|_| side == 1).unwrap_or(self.edges[edge].a)
    }

    /// An edge's point and derivative at a fraction of its domain.
    pub fn path(&self, edge: usize, fraction: f64) -> [Vec3; 2] {
        let on_face = |(face, trim): (usize, &Curve)| {
            let [uv, step] = trim.along(fraction);
            let [point, u, v] = self.sheets[face].at([uv.x, uv.y]);
            [point, u * step.x + v * step.y]
        };
        let trim = || self.edges[edge].coedges().find_map(|coedge| Some((coedge.face, coedge.trim?)));
        self.edges[edge].curve.map(|curve| curve.along(fraction)).or_else(|| trim().map(on_face)).unwrap_or_default()
    }

    /// Roughly where an edge lies on one of its faces, at a fraction of its domain.
    pub fn seed(&self, edge: usize, side: usize, fraction: f64) -> Uv {
        if let Some(trim) = self.coedge(edge, side).trim {
            return trim.at(fraction).xy().into();
        }
        let trace = &self.lines[edge].traces[side];
        let place = fraction * (trace.len() - 1) as f64;
        let step = (place as usize).min(trace.len() - 2);
        [0, 1].map(|axis| trace[step][axis] + (trace[step + 1][axis] - trace[step][axis]) * (place - step as f64))
    }

    /// How near a seed must lead to an edge, to be trusted.
    pub fn reach(&self, edge: usize) -> f64 {
        (2.0 * self.edges[edge].tolerance).max(ASTRAY * self.lines[edge].length)
    }

    /// The point of an edge that is closest to `target` near a fraction of its domain, and its own fraction.
    pub fn descend(&self, edge: usize, target: Vec3, mut fraction: f64) -> (f64, Vec3) {
        let mut here = self.path(edge, fraction);
        for _ in 0..12 {
            let step = (target - here[0]).dot(&here[1]) / here[1].norm_squared();
            let next = (fraction + step.clamp(-0.05, 0.05)).clamp(0.0, 1.0);
            let there = if (next - fraction).abs() > 1e-13 { self.path(edge, next) } else { break };
            if (there[0] - target).norm() >= (here[0] - target).norm() {
                break;
            }
            (fraction, here) = (next, there);
        }
        (fraction, here[0])
    }

    /// The outline of a face in its parameters, edge by edge, with the face to the left. It has `density` points for
    /// each step of an edge's line.
    pub fn outline(&self, face: usize, density: usize) -> impl Iterator<Item = List<Vec3>> + '_ {
        self.rims[face].iter().map(move |&(edge, side)| {
            let (steps, reversed) = (density * (self.lines[edge].points.len() - 1), self.coedge(edge, side).reversed);
            let at =
                |step: usize| self.seed(edge, side, (if reversed { steps - step } else { step }) as f64 / steps as f64);
            (0..=steps).map(at).map(|[u, v]| Vec3::new(u, v, 0.0)).collect()
        })
    }

    /// The box round a face's outline, if it has one.
    pub fn extent(&self, face: usize) -> Option<Bounds> {
        self.outline(face, 1).map(Bounds::of).reduce(Bounds::union)
    }
}

impl Line {
    /// The distance of a point from the chords, and the fraction at which they come closest.
    pub fn closest(&self, target: Vec3) -> (f64, f64) {
        let mut best = (f64::INFINITY, 0.0);
        for (step, pair) in self.points.windows(2).enumerate() {
            let (chord, offset) = (pair[1] - pair[0], target - pair[0]);
            let share = (offset.dot(&chord) / chord.norm_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
            let squared = (offset - chord * share).norm_squared();
            best = if squared < best.0 { (squared, step as f64 + share) } else { best };
        }
        (best.0.sqrt(), best.1 / (self.points.len() - 1) as f64)
    }
}
