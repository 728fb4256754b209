//! The edges of a result: they follow the faces that have moved.

use super::model::MovedEdge;
use super::sheet::{Sheet, Uv};
use super::shell::Shell;
use crate::construct::fit_curve;
use crate::error::Result;
use crate::geometry::{Curve, Vec3};
use crate::memory::List;

/// Of the gap that an edge may have. Its new curves are true to the first; to the second if it has slid, since it then
/// keeps to one face and not to the middle.
const FIT: f64 = 0.25;
const SLID_FIT: f64 = 0.05;
/// Of the same. An edge that would move by no more stays.
const STILL: f64 = 0.4;
/// Tolerances are found at samples, and have this factor for the peaks between them.
const SAFETY: f64 = 1.05;

/// An edge between the surfaces as they were and as they are.
pub(crate) struct Follower<'a> {
    pub shell: &'a Shell<'a>,
    pub edge: usize,
    /// For each of its sides, the new surface if that has moved.
    pub moved: [Option<&'a Sheet<'a>>; 2],
    /// The side that it keeps to, if not the middle.
    pub carrier: Option<usize>,
    /// The gap that counts as closed.
    pub allowed: f64,
    /// How far it may lie off the seam, which is no more.
    pub precision: f64,
}

/// A point of an edge as it was, and its feet.
struct Before {
    point: Vec3,
    feet: [Uv; 2],
}

impl Follower<'_> {
    pub fn result(&self) -> Result<MovedEdge> {
        let (edge, line) = (&self.shell.edges[self.edge], &self.shell.lines[self.edge]);
        let mut result = MovedEdge { curve: None, trims: [None, None], tolerance: edge.tolerance };
        if self.moved.iter().all(Option::is_none) {
            return Ok(result);
        }
        let (sides, steps) = (0..edge.coedges().count(), 2 * line.points.len() + 64);
        let samples: List<_> =
            (0..=steps).map(|step| step as f64 / steps as f64).map(|at| (at, self.before(at))).collect();
        let most = |distance: &dyn Fn(f64, &Before) -> f64| {
            samples.iter().map(|(at, own)| distance(*at, own)).fold(0.0, f64::max)
        };
        let gap = |side: usize| most(&|_, own| (self.sheet(side).point(own.feet[side]) - own.point).norm());
        // Beside a face that stays, an edge that has not slid off it stays too.
        let is_held = edge.fixed || self.carrier.is_none() && sides.clone().any(|side| self.moved[side].is_none());
        let is_point = line.length <= self.allowed && edge.curve.is_none();
        let stays = is_held || is_point || most(&|_, own| (self.now(own) - own.point).norm()) <= STILL * self.precision;

        let first = edge.coedges().find_map(|coedge| coedge.trim).or(edge.curve);
        let domain = first.map_or([0.0, 1.0], |curve| curve.basis().domain());
        let fit =
            (FIT * self.precision).min(if self.carrier.is_some() { SLID_FIT * self.allowed } else { f64::INFINITY });
        if !stays {
            let (basis, point) = (edge.curve.map(Curve::basis), |at: f64| self.now(&self.before(at)));
            result.curve = Some(Curve::from_net(fit_curve(domain, basis, 3, point, |a, b| (a - b).norm() / fit)?));
        }
        let curve = |at: f64, own: &Before| result.curve.as_ref().map_or(own.point, |curve| curve.at(at));
        for side in sides.filter(|_| !is_point) {
            let (sheet, given) = (self.sheet(side), self.shell.coedge(self.edge, side).trim);
            // A kernel compares the curve and the trim at equal parameters.
            let off = |trim: &Curve| most(&|at, own| (sheet.point(trim.at(at).xy().into()) - curve(at, own)).norm());
            let mut apart = given.filter(|_| !stays).map_or_else(|| gap(side), off);
            let needs_trim =
                if given.is_some() { !stays && apart > self.allowed } else { !stays || self.moved[side].is_some() };
            if needs_trim {
                let uv = |at: f64| {
                    let own = self.before(at);
                    let [u, v] = sheet.descend(curve(at, &own), own.feet[side]).0;
                    Vec3::new(u, v, 0.0)
                };
                let error = |a: Vec3, b: Vec3| (sheet.point(a.xy().into()) - sheet.point(b.xy().into())).norm() / fit;
                let trim = Curve::from_net(fit_curve(domain, None, 2, uv, error)?);
                // On a face that closes on itself, a trim that was traced may jump.
                if given.is_none() || off(&trim) < apart {
                    (apart, result.trims[side]) = (off(&trim), Some(trim));
                }
            }
            result.tolerance = result.tolerance.max(if apart > edge.tolerance { SAFETY * apart } else { 0.0 });
        }
        Ok(result)
    }

    fn sheet(&self, side: usize) -> &Sheet<'_> {
        self.moved[side].unwrap_or(&self.shell.sheets[self.shell.coedge(self.edge, side).face])
    }

    fn before(&self, at: f64) -> Before {
        let (shell, edge) = (self.shell, self.edge);
        let (point, mut feet) = (shell.path(edge, at)[0], [[0.0; 2]; 2]);
        for (side, coedge) in shell.edges[edge].coedges().enumerate() {
            feet[side] = shell.sheets[coedge.face].project(point, shell.seed(edge, side, at), shell.reach(edge)).0;
        }
        Before { point, feet }
    }

    /// A point of the edge, moved as its faces have there.
    fn now(&self, &Before { point, feet }: &Before) -> Vec3 {
        let shift = |side: usize| {
            let before = self.shell.sheets[self.shell.coedge(self.edge, side).face].point(feet[side]);
            self.sheet(side).point(feet[side]) - before
        };
        let carrier = self.carrier.or(self.shell.edges[self.edge].b.is_none().then_some(0));
        point + carrier.map_or_else(|| (shift(0) + shift(1)) / 2.0, shift)
    }
}
