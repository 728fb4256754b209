//! What the objective counts besides the movement of the control points. Each is an integral over a piece, scaled so
//! that it compares with the squared moves of that piece's points, whatever its size.

use super::station::{Cluster, Quantity, Row, Station, Strictness, perpendiculars};
use super::unknowns::Unknowns;
use crate::continuity::{Edge, Section, jet_entries};
use crate::geometry::{Bounds, Lattice, Net, Site, Stencil, Vec3};
use crate::memory::{List, list};
use crate::smooth::{Method, Options};

/// For least deviation, a move of the shape along its normal costs this much more than the same move of all its points.
const NORMAL_WEIGHT: f64 = 300.0;
/// At fairness 1, a piece's unevenness is worth moving each of its points by this share of its size.
const FAIRNESS_MOVE: f64 = 0.02;
/// The weight levels off here. A piece is then as even as it gets, and more would outweigh the joints.
const MOST_FAIRNESS: f64 = 100.0;

/// Whether a member has any energy, and so needs all its points as unknowns.
pub(super) fn has_any(options: &Options, stiffness: f64) -> bool {
    options.method == Method::LeastDeviation || options.fairness > 0.0 || stiffness > 0.0
}

/// Adds a member's energies to its clusters, one for each pair of spans.
pub(super) fn add(options: &Options, slot: usize, unknowns: &mut Unknowns, clusters: &mut [Cluster]) {
    let member = unknowns.part.members[slot].clone();
    let (net, size) = (&member.net, Bounds::of(member.net.points()).diagonal());
    let points = Point::all(net);
    let extent: f64 = points.iter().map(|point| point.extent).sum();
    if member.stiffness > 0.0 && !net.is_curve() {
        resist_curving(slot, &points, extent, member.stiffness, unknowns, clusters);
    }
    let fairness = (options.fairness > 0.0).then(|| {
        // Relative to the unevenness that the piece has, or to that of a slight wave if it has none.
        let unevenness: f64 = points.iter().map(|point| point.unevenness(net) * point.extent / extent).sum();
        let weight = (options.fairness.recip() + MOST_FAIRNESS.recip()).recip();
        weight * (FAIRNESS_MOVE * size).powi(2) / (unevenness + size.powi(-4))
    });
    for point in &points {
        let scale = (net.count() as f64 * point.extent / extent).sqrt();
        let cluster = &mut clusters[net.cell_number(point.spans)];
        if options.method == Method::LeastDeviation {
            cluster.push(point.displacement(slot, unknowns, scale * NORMAL_WEIGHT.sqrt()));
        }
        if let Some(fairness) = fairness {
            cluster.push(point.rate_of_curvature(net, slot, unknowns, scale * fairness.sqrt()));
        }
    }
}

/// Makes a patch resist a change of its curvature at some sites.
pub(super) fn stiffen(slot: usize, sites: &[Site], stiffness: f64, unknowns: &mut Unknowns, clusters: &mut [Cluster]) {
    let net = &unknowns.part.members[slot].net;
    let area = Point::all(net).iter().map(|point| point.extent).sum();
    let points: List<Point> = sites.iter().filter_map(|&site| Point::new(net, site)).collect();
    resist_curving(slot, &points, area, stiffness, unknowns, clusters);
}

/// The same at points of a patch whose whole area is known.
fn resist_curving(
    slot: usize,
    points: &[Point],
    area: f64,
    stiffness: f64,
    unknowns: &mut Unknowns,
    clusters: &mut [Cluster],
) {
    let net = unknowns.part.members[slot].net.clone();
    // A change of curvature κ across the piece's width w moves it by about κ w² / 8.
    let width = area / Bounds::of(net.points()).diagonal();
    for point in points {
        let scale = (stiffness * net.count() as f64 * point.extent / area).sqrt() * width * width / 8.0;
        clusters[net.cell_number(point.spans)].push(point.curvature_change(slot, unknowns, scale));
    }
}

/// A piece at one site, at the start.
struct Point {
    site: Site,
    spans: [usize; 2],
    stencil: Stencil,
    /// The derivatives along u and v; the second is zero on a curve.
    tangents: [Vec3; 2],
    /// The length or the area that it stands for.
    extent: f64,
}

impl Point {
    /// Enough points for an integral over a piece.
    fn all(net: &Net) -> List<Self> {
        let sites = Lattice::new(net, net.highest_degree() * if net.is_curve() { 4 } else { 2 }, false).sites;
        sites.into_iter().filter_map(|site| Self::new(net, site)).collect()
    }

    fn new(net: &Net, site: Site) -> Option<Self> {
        let spans = net.spans_at(site.at);
        let stencil = net.stencil(spans, site.at, [3, if net.is_curve() { 0 } else { 3 }]);
        let tangents = [
            stencil.derivative(net, [1, 0]),
            if net.is_curve() { Vec3::zeros() } else { stencil.derivative(net, [0, 1]) },
        ];
        let element = if net.is_curve() { tangents[0] } else { tangents[0].cross(&tangents[1]) };
        (element.norm() > 0.0).then_some(Self { site, spans, stencil, tangents, extent: element.norm() * site.area })
    }

    /// A surface's normal, or the directions square to a curve.
    fn normals(&self, dim: usize) -> List<Vec3> {
        let normal = self.tangents[0].cross(&self.tangents[1]).try_normalize(0.0);
        normal.map_or_else(|| perpendiculars(self.tangents[0].normalize(), dim).collect(), |normal| list![normal])
    }

    /// The move of the shape off itself.
    fn displacement(&self, slot: usize, unknowns: &mut Unknowns, scale: f64) -> Station {
        let (mut station, dim) = (Station::default(), unknowns.part.members[slot].net.dim);
        unknowns.add_moves((&mut station, 0, 0), slot, self.stencil.shares([0, 0]), None);
        let row = |normal: Vec3| Row::new(Strictness::Soft, Quantity::Entry { jet: 0, index: 0 }, normal * scale);
        station.rows = self.normals(dim).into_iter().map(row).collect();
        station
    }

    /// The change of a surface's second fundamental form, to first order, in an orthonormal frame.
    fn curvature_change(&self, slot: usize, unknowns: &mut Unknowns, scale: f64) -> Station {
        let (mut station, [su, sv]) = (Station::default(), self.tangents);
        let normal = su.cross(&sv).normalize();
        let duals = [sv.cross(&normal), normal.cross(&su)].map(|dual| dual / su.cross(&sv).norm());
        let frame = [su.normalize(), normal.cross(&su.normalize())].map(|axis| duals.map(|dual| dual.dot(&axis)));
        for (index, (i, j, count)) in [(0, 0, 1.0), (0, 1, 2.0), (1, 1, 1f64)].into_iter().enumerate() {
            let ([a, b], [c, d]) = (frame[i], frame[j]);
            let seconds = [([2, 0], a * c), ([1, 1], a * d + b * c), ([0, 2], b * d)];
            let net = &unknowns.part.members[slot].net;
            // The part of the second derivative that lies in the surface only follows the parameters.
            let second: Vec3 =
                seconds.iter().map(|&(orders, share)| self.stencil.derivative(net, orders) * share).sum();
            let firsts = [([1, 0], -duals[0].dot(&second)), ([0, 1], -duals[1].dot(&second))];
            for (orders, factor) in seconds.into_iter().chain(firsts) {
                let shares = self.stencil.shares(orders).map(|(point, share)| (point, share * factor));
                unknowns.add_moves((&mut station, 0, index), slot, shares, None);
            }
            station.rows.push(Row::new(
                Strictness::Soft,
                Quantity::Entry { jet: 0, index },
                normal * (scale * count.sqrt()),
            ));
        }
        station
    }

    /// The lines of equal parameter through the site, as edges to cross.
    fn crossings(&self, net: &Net) -> impl Iterator<Item = Edge> + use<> {
        let at = self.site.at;
        (0..net.axes()).map(move |axis| Edge { piece: 0, side: 2 * axis, at: at[axis], range: [at[1 - axis]; 2] })
    }

    /// The squared rate at which the curvature changes.
    fn unevenness(&self, net: &Net) -> f64 {
        let rate = |edge: Edge| {
            let mut jet = crate::continuity::Jet::default();
            for entry in jet_entries(edge, net.is_curve(), false, 1, 3).skip(1) {
                jet[entry.index] = self.stencil.derivative(net, edge.uv(entry.across, entry.along));
            }
            Section::new(&jet, 3).terms[3].norm_squared()
        };
        self.crossings(net).map(rate).sum()
    }

    fn rate_of_curvature(&self, net: &Net, slot: usize, unknowns: &mut Unknowns, scale: f64) -> Station {
        let mut station = Station::default();
        for (jet, edge) in self.crossings(net).enumerate() {
            for entry in jet_entries(edge, net.is_curve(), false, 1, 3).skip(1) {
                let shares = self.stencil.shares(edge.uv(entry.across, entry.along));
                let base = unknowns.add_moves((&mut station, jet, entry.index), slot, shares, None);
                station.add_base(jet, entry.index, base);
            }
            let row = |axis: Vec3| Row::new(Strictness::Soft, Quantity::Section { jet, order: 3 }, axis * scale);
            station.rows.extend(perpendiculars(Vec3::zeros(), net.dim).map(row));
        }
        station
    }
}
