//! Checking the joints, neighbours and mirrors that a caller gives, and turning them into links.

use super::options::{check_target, piece};
use crate::continuity::{
    Edge, Gauge, Joint, Link, Mirror, Neighbour, Partner, Plane, Sample, Section, Side, Target, match_sides, square_to,
};
use crate::error::{Error, Result, ensure};
use crate::geometry::{Net, Vec3};
use crate::limits::{check_beta, check_numbers};
use crate::memory::{List, list};

/// The whole side that two fields of an argument name.
fn side_of(names: [&str; 2], index: usize, side: usize, nets: &[&Net]) -> Result<Edge> {
    let net = piece(names[0], index, nets)?;
    ensure!(side < 2 * net.axes(), "{} = {side} is outside [0, {}]", names[1], 2 * net.axes() - 1);
    Ok(Edge::whole(index, net, side))
}

impl Joint {
    /// The joint's links: one, unless its edges share separate stretches.
    pub(super) fn links(&self, nets: &[&Net], gauge: &Gauge, default: Target) -> Result<List<Link>> {
        let a = side_of(["a", "a_side"], self.a, self.a_side, nets)?;
        let b = side_of(["b", "b_side"], self.b, self.b_side, nets)?;
        ensure!(a != b, "b and b_side name the same side as a and a_side: side {} of piece {}", a.side, a.piece);
        let target = self.target.unwrap_or(default);
        check_target("target", target, nets)?;
        if let Some(beta) = self.beta {
            ensure!(matches!(target, Target::G(_)), "target = {target} sets beta itself, so it cannot be fixed");
            check_beta(&beta)?;
        }
        let mut links = if nets[a.piece].is_curve() {
            list![Link::between(a, b, true, target)]
        } else {
            let [a, b] = [a, b].map(|edge| Side::new(edge.piece, nets[edge.piece], edge.side, gauge));
            match_sides(&a, &b, self.reversed, gauge, target)
        };
        links.iter_mut().for_each(|link| link.beta = self.beta);
        Ok(links)
    }
}

impl Neighbour<'_> {
    pub(super) fn link(&self, nets: &[&Net], gauge: &Gauge, default: Target) -> Result<Link> {
        let a = side_of(["piece", "side"], self.piece, self.side, nets)?;
        let net = nets[a.piece];
        let (dim, count) = (net.dim, self.positions.len() / net.dim);
        ensure!(count * dim == self.positions.len(), "positions holds {} numbers in {dim}D", self.positions.len());
        ensure!(count == 1 || !net.is_curve(), "count = {count} but a curve's end takes one sample");
        ensure!(count >= 2 || net.is_curve(), "count = {count} but an edge takes at least two samples");
        let arrays =
            [("positions", Some(self.positions)), ("directions", self.directions), ("curvatures", self.curvatures)];
        let given: List<(&str, &[f64])> =
            arrays.into_iter().map_while(|(name, values)| Some((name, values?))).collect();
        for (name, values) in &given {
            ensure!(values.len() == count * dim, "{name} holds {} numbers for {count} samples in {dim}D", values.len());
            check_numbers(name, values)?;
        }
        ensure!(
            self.curvatures.is_none() || self.directions.is_some(),
            "directions is missing, but curvatures need it"
        );
        let target = self.target.unwrap_or(Target::G(default.order().min(given.len() - 1)));
        ensure!(matches!(target, Target::G(0..=2)), "target = {target} but samples allow only G0, G1 and G2");
        ensure!(target.order() < given.len(), "{} is missing, but {target} needs it", arrays[given.len()].0);

        let side = (!net.is_curve()).then(|| Side::new(a.piece, net, a.side, gauge));
        let sample = |index: usize| {
            let mut terms = [Vec3::zeros(); 4];
            for (term, (_, values)) in terms.iter_mut().zip(&given) {
                term.as_mut_slice()[..dim].copy_from_slice(&values[index * dim..][..dim]);
            }
            terms[0] -= gauge.centre;
            if given.len() > 1 {
                let zero =
                    || Error::InvalidArgument(format!("directions[{}] starts a vector of no length", index * dim));
                terms[1] = terms[1].try_normalize(0.0).ok_or_else(zero)?;
            }
            let fraction = side.as_ref().map_or(0.0, |side| side.closest(terms[0]).0);
            // A curvature vector is square to a tangent, and lies along a normal.
            let aside = square_to(terms[1], terms[2]);
            terms[2] = if net.is_curve() { aside } else { terms[2] - aside };
            if net.is_curve() && !a.is_upper() {
                terms[1] = -terms[1];
            }
            Ok(Sample { fraction, section: Section { terms, defined: given.len(), along: Vec3::zeros() } })
        };
        let mut samples = (0..count).map(sample).collect::<Result<List<_>>>()?;
        samples.sort_by(|x, y| x.fraction.total_cmp(&y.fraction));
        Ok(Link::new(a, Partner::Samples(samples), target))
    }
}

impl Mirror {
    /// The link of the side that is named, or else of every side that `is_free` and lies in the plane.
    pub(super) fn links(
        &self,
        nets: &[&Net],
        gauge: &Gauge,
        target: Target,
        is_free: impl Fn(Edge) -> bool,
    ) -> Result<List<Link>> {
        check_numbers("point", &self.point)?;
        check_numbers("normal", &self.normal)?;
        let normal = Vec3::from(self.normal).try_normalize(0.0);
        let normal = normal.ok_or_else(|| Error::InvalidArgument("normal has no length".into()))?;
        let flat = nets.first().is_some_and(|net| net.dim == 2);
        ensure!(!flat || normal.z == 0.0, "normal[2] = {} but the curves lie in z = 0", self.normal[2]);
        let plane = Plane { normal, offset: normal.dot(&(Vec3::from(self.point) - gauge.centre)) };
        let link = |a: Edge| Link::new(a, Partner::Mirror(plane), Target::G(target.order().min(3)));
        if let Some((piece, side)) = self.side {
            return Ok(list![link(side_of(["piece", "side"], piece, side, nets)?)]);
        }
        let lies_in_plane = |edge: &Edge| {
            let side = Side::new(edge.piece, nets[edge.piece], edge.side, gauge);
            (nets[edge.piece].is_curve() || !side.is_collapsed(gauge))
                && side.trace.positions().all(|point| (normal.dot(&point) - plane.offset).abs() <= gauge.join_distance)
        };
        Ok(Edge::all(nets).filter(|&edge| is_free(edge)).filter(lies_in_plane).map(link).collect())
    }
}
