//! A piece that is being simplified, and how far a simpler one lies from it.

use super::pace::Pace;
use crate::construct::projection::sites;
use crate::continuity::{Section, angle_between, partial};
use crate::error::Result;
use crate::geometry::{Bounds, Net, Sampler, Site, Vec3};
use crate::memory::{List, list};

/// The fewest sites along a curve, and along an axis of a surface.
const LEAST_SITES: [usize; 2] = [256, 64];
/// Of the piece's size. A derivative that would go no further over the whole domain belongs to a pole.
const POLE: f64 = 1e-3;

/// A place at which a neighbour may rest on a piece.
#[derive(Clone, Copy)]
pub(crate) struct Watch {
    pub at: [f64; 2],
    /// The way that the seam runs in the parameters.
    pub along: [f64; 2],
    /// How far the piece may move there, turn, and change its curvature across the seam.
    pub limits: [f64; 3],
}

pub(crate) struct Subject {
    /// The input, clamped.
    pub(super) net: Net,
    pub(super) now: Net,
    /// For each axis, what has become of its parameter.
    pub(super) paces: [Pace; 2],
    /// For each axis, whether it has had its turn or gets none.
    pub is_done: [bool; 2],
    /// For each axis, rising parameters of the input.
    pub(super) sites: [List<f64>; 2],
    sampler: Sampler,
    size: f64,
    watches: List<(Watch, Section)>,
}

impl Subject {
    pub fn new(net: &Net) -> Result<Self> {
        let is_done = [0, 1].map(|axis| axis >= net.axes() || !(0..net.axes()).all(|own| net.is_refinable(own)));
        let net = (0..2)
            .filter(|&axis| !is_done[axis])
            .try_fold(net.clone(), |net, axis| net.cut(axis, net.bases[axis].domain()))?;
        let (sites, sampler, size) = (Self::sites(&net, 1), Sampler::new(&net), Bounds::of(net.points()).diagonal());
        Ok(Self {
            now: net.clone(),
            net,
            paces: Default::default(),
            is_done,
            sites,
            sampler,
            size,
            watches: List::new(),
        })
    }

    fn sites(net: &Net, density: usize) -> [List<f64>; 2] {
        let along = |axis: usize| {
            let basis = &net.bases[axis];
            sites(basis.breaks(), density * (basis.degree() + 1), density * LEAST_SITES[net.axes() - 1])
        };
        [along(0), if net.is_curve() { list![0.0] } else { along(1) }]
    }

    pub fn watch(&mut self, watches: &[Watch]) -> Result<()> {
        let sections = self.sections(&self.sampler, watches, &self.paces)?;
        self.watches.extend(watches.iter().copied().zip(sections));
        Ok(())
    }

    /// Watches the ends of a curve, or the borders of a surface.
    pub fn watch_borders(&mut self, limits: [f64; 3]) -> Result<()> {
        let mut watches = List::new();
        for (axis, end) in (0..self.net.axes()).flat_map(|axis| self.net.bases[axis].domain().map(|end| (axis, end))) {
            let watch = |&own: &f64| match axis {
                0 => Watch { at: [end, own], along: [0.0, 1.0], limits },
                _ => Watch { at: [own, end], along: [1.0, 0.0], limits },
            };
            watches.extend(self.sites[1 - axis].iter().map(watch));
        }
        self.watch(&watches)
    }

    fn site(&self, at: [f64; 2], paces: &[Pace; 2]) -> Site {
        Site { at: [0, 1].map(|axis| paces[axis].at(self.net.bases[axis].domain(), at[axis])), area: 0.0 }
    }

    fn sections(&self, sampler: &Sampler, watches: &[Watch], paces: &[Pace; 2]) -> Result<List<Section>> {
        let (count, zero) = (watches.len(), Vec3::zeros());
        let blocks = sampler.sample(&watches.iter().map(|own| self.site(own.at, paces)).collect::<List<_>>(), 2)?;
        let lengths = self.net.bases.each_ref().map(|basis| basis.domain()[1] - basis.domain()[0]);
        let section = |(index, &Watch { along: [a, b], .. }): (usize, &Watch)| {
            let own = |block: usize| blocks[block * count + index];
            if self.net.is_curve() {
                return Section::of_curve([own(0), own(1), own(2), zero], 2);
            }
            let (across, mut jet) = ([b * lengths[0] / lengths[1], -a * lengths[1] / lengths[0]], [own(0); 10]);
            let second =
                |[a, b]: [f64; 2], [c, d]: [f64; 2]| own(3) * (a * c) + own(4) * (a * d + b * c) + own(5) * (b * d);
            (jet[partial(1, 0)], jet[partial(0, 1)]) =
                (own(1) * across[0] + own(2) * across[1], own(1) * a + own(2) * b);
            (jet[partial(2, 0)], jet[partial(1, 1)], jet[partial(0, 2)]) =
                (second(across, across), second(across, [a, b]), second([a, b], [a, b]));
            let is_pole = own(1).cross(&own(2)).norm() * lengths[0] * lengths[1]
                < POLE * (own(1).norm() * lengths[0]).max(own(2).norm() * lengths[1]).powi(2);
            Section::new(&jet, 2).limited(if is_pole { 1 } else { 3 })
        };
        Ok(watches.iter().enumerate().map(section).collect())
    }

    /// Tells `note` of each place in a range of an axis: its parameter there, and how many times a net with these paces
    /// exceeds the tolerance or a watch's limit. Returns the largest distance.
    pub(super) fn compare(
        &self,
        net: &Net,
        paces: &[Pace; 2],
        (axis, range): (usize, [f64; 2]),
        sites: &[List<f64>; 2],
        tolerance: f64,
        mut note: impl FnMut(f64, f64),
    ) -> Result<f64> {
        let (sampler, mut sites, mut furthest) = (Sampler::new(net), sites.each_ref().map(List::as_slice), 0.0f64);
        sites[axis] = &sites[axis]
            [sites[axis].partition_point(|&at| at < range[0])..sites[axis].partition_point(|&at| at <= range[1])];
        let paced = [0, 1].map(|own| {
            sites[own].iter().map(|&at| paces[own].at(self.net.bases[own].domain(), at)).collect::<List<_>>()
        });
        let (mut worst, columns) = (list![0.0f64; sites[axis].len()], sites[1].len());
        // A few rows at a time, since a large net has far more sites than control points.
        let rows = 1 + (1 << 16) / columns;
        for (first, (old, new)) in (0..).step_by(rows).zip(sites[0].chunks(rows).zip(paced[0].chunks(rows))) {
            let (old, new) = (self.sampler.positions([old, sites[1]])?, sampler.positions([new, &paced[1]])?);
            let length = columns * net.dim;
            for (row, (old, new)) in (first..).zip(old.chunks_exact(length).zip(new.chunks_exact(length))) {
                for (column, (a, b)) in old.chunks_exact(net.dim).zip(new.chunks_exact(net.dim)).enumerate() {
                    let own = &mut worst[[row, column][axis]];
                    *own = own.max(a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum());
                }
            }
        }
        for (&at, squared) in paced[axis].iter().zip(worst) {
            furthest = furthest.max(squared.sqrt());
            note(at, squared.sqrt() / tolerance);
        }
        let watched = || self.watches.iter().filter(|own| (range[0]..=range[1]).contains(&own.0.at[axis]));
        let sections = self.sections(&sampler, &watched().map(|own| own.0).collect::<List<_>>(), paces)?;
        for ((watch, old), new) in watched().zip(sections) {
            let turn = if net.is_curve() {
                angle_between(old.terms[1], new.terms[1])
            } else {
                angle_between(old.normal(), new.normal())
            };
            let scale = old.terms[2].norm().max(1.0 / self.size);
            let figures = [(new.terms[0] - old.terms[0]).norm(), turn, (new.terms[2] - old.terms[2]).norm() / scale];
            let excess = (0..old.defined.min(3)).map(|order| figures[order] / watch.limits[order]).fold(0.0, f64::max);
            note(self.site(watch.at, paces).at[axis], excess);
        }
        Ok(furthest)
    }

    /// How far it has moved, measured more closely than in the search; unless it is past the tolerance or a limit.
    pub(super) fn deviation(&self, tolerance: f64) -> Result<Option<f64>> {
        /// Between sites so close, a peak is this much higher at most.
        const MARGIN: f64 = 1.02;
        let (mut holds, sites, whole) = (true, Self::sites(&self.net, 3), (0, self.net.bases[0].domain()));
        let furthest = self
            .compare(&self.now, &self.paces, whole, &sites, tolerance / MARGIN, |_, excess| holds &= excess <= 1.0)?;
        Ok(holds.then_some(MARGIN * furthest))
    }
}
