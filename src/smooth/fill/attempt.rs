//! A surface for a hole, and how good it is.

use super::corners::Wishes;
use super::grid::Grid;
use super::hole::{Station, lengths};
use super::layout::crosses_itself;
use super::objective::State;
use super::settings::{AIM, BETWEEN, HELPS, TRIM_FIT};
use crate::brep::Sheet;
use crate::geometry::{Surface, Vec3};
use crate::memory::List;

/// It counts from the hole's centre, in units of its size.
pub(super) struct Attempt {
    pub surface: Surface,
    pub stations: List<Station>,
    /// For each station and order, how many times it misses by what is allowed.
    pub excesses: List<[f64; 3]>,
    pub folds: bool,
    /// Whether the sides have forced it far from any fair shape.
    pub crumples: bool,
    /// Whether the time ran out.
    pub is_late: bool,
}

impl Attempt {
    /// It looks between the stations too, and gains one wherever it misses by more there.
    pub fn new(surface: Surface, stations: &[Station], wishes: &Wishes) -> Self {
        let with_middle = |(index, own): (usize, &Station)| {
            let next = stations.get(index + 1).filter(|next| next.rim == own.rim);
            [*own, next.map_or(*own, |next| wishes.hole.between(own, next))]
        };
        let state = State::new(surface, stations.iter().enumerate().flat_map(with_middle).collect(), &[]);
        let all = state.excesses(wishes);
        let stands_out = |index: usize, order: usize| {
            all[index][order] > BETWEEN * all[index - 1][order].max(all[(index + 1) % all.len()][order]).max(1.0)
        };
        let kept = (0..all.len()).filter(|&index| index % 2 == 0 || (0..3).any(|order| stands_out(index, order)));
        let (stations, excesses): (List<_>, List<_>) = kept.map(|index| (state.stations[index], all[index])).unzip();
        Self {
            folds: folds(&state.surface, &stations),
            surface: state.surface,
            stations,
            excesses,
            crumples: false,
            is_late: false,
        }
    }

    /// Whether it is worth sewing in, and could be.
    pub fn is_sound(&self) -> bool {
        !self.folds && !self.crumples && self.excesses.iter().all(|own| AIM * own[0] <= 1.0 - TRIM_FIT)
    }

    /// How far it is from its aims, all round. It is 0 if it meets them.
    pub fn shortfall(&self) -> f64 {
        let over = |own: &[f64; 3]| own.iter().map(|excess| excess.clamp(1.0, 1e6).ln()).sum::<f64>();
        self.excesses.iter().zip(lengths(&self.stations)).map(|(own, length)| over(own) * length).sum()
    }

    /// Whether it is clearly nearer its aims than another.
    pub fn beats(&self, other: &Self) -> bool {
        let (own, theirs) = ((!self.folds, self.is_sound()), (!other.folds, other.is_sound()));
        own > theirs || own == theirs && self.shortfall() < HELPS * other.shortfall()
    }
}

/// Whether the normal flips from one point to the next, inside the hole or round it; or the trims cross.
fn folds(surface: &Surface, stations: &[Station]) -> bool {
    let sheet = Sheet::new(surface);
    let flips = |run: &mut dyn Iterator<Item = [f64; 2]>| {
        let normals: List<_> = run.map(|uv| with_normal(&sheet, uv)).collect();
        normals.array_windows().any(|&pair| flips(&sheet, pair, 4))
    };
    // The ends of two sides may overlap a little.
    let inner = stations.iter().filter(|own| own.share > 0.0 && own.share < 1.0);
    flips(&mut stations.iter().map(|own| own.uv))
        || Grid::of(surface).runs(stations, 2).iter().any(|run| flips(&mut run.iter().map(|site| site.at)))
        || crosses_itself(&inner.step_by(1 + stations.len() / 200).map(|own| own.uv).collect::<List<_>>())
}

fn with_normal(sheet: &Sheet, uv: [f64; 2]) -> ([f64; 2], Vec3) {
    let [_, u, v] = sheet.at(uv);
    (uv, u.cross(&v).normalize())
}

/// Whether the normal jumps between two points, however often the way is halved.
fn flips(sheet: &Sheet, [a, b]: [([f64; 2], Vec3); 2], halvings: usize) -> bool {
    if a.1.dot(&b.1) > 0.5 {
        return false;
    }
    let middle = with_normal(sheet, [0, 1].map(|axis| a.0[axis].midpoint(b.0[axis])));
    halvings == 0 || [[a, middle], [middle, b]].into_iter().any(|half| flips(sheet, half, halvings - 1))
}
