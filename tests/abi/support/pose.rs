//! Smoothing a model in another order and place, and bringing the result back to be judged where it was built.

use nalgebra::Similarity3;
use osculant::ffi::{OSCULANT_ALL_POINTS, OsculantPin};

use super::{Answer, Curve, Piece, Point, Random, Request, Surface, diagonal};

/// A piece that can leave its plane.
pub trait Spatial: Piece {
    fn in_space(&self) -> Self;
}

impl Spatial for Curve {
    fn in_space(&self) -> Self {
        Self { dim: 3, ..self.clone() }
    }
}

impl Spatial for Surface {
    fn in_space(&self) -> Self {
        self.clone()
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Pose {
    AsBuilt,
    /// Shuffled, with each piece reversed and transposed at random, by this seed.
    Reordered(u64),
    /// The same, and scaled, rotated and moved in space.
    Anywhere(u64),
}

/// The answer in a pose, and its pieces as they were built: in their order, direction and place.
pub struct Posed<P> {
    pub answer: Answer<P>,
    pub pieces: Vec<P>,
    /// For each piece of the answer, its index as built.
    origins: Vec<usize>,
}

impl Pose {
    /// Makes a call such as [`Request::reach`] in this pose. Of the request, pins and `max_deviation` follow it.
    #[track_caller]
    pub fn call<P: Spatial>(self, call: fn(&Request, &[P]) -> Answer<P>, request: &Request, built: &[P]) -> Posed<P> {
        assert!(request.joints.is_none() && request.neighbours.is_empty() && request.mirrors.is_empty());
        let (mut origins, mut turns) = ((0..built.len()).collect::<Vec<_>>(), vec![0; built.len()]);
        let (mut motion, mut pieces) = (Similarity3::identity(), built.to_vec());
        if let Self::Reordered(seed) | Self::Anywhere(seed) = self {
            let mut random = Random::new(seed);
            random.shuffle(&mut origins);
            turns.fill_with(|| random.below(8));
            if let Self::Anywhere(_) = self {
                let scale = 10f64.powf(random.between(-2.0, 2.0));
                motion = Similarity3::new(random.point(3) * scale * diagonal(built), random.point(3) * 3.0, scale);
                pieces = built.iter().map(P::in_space).collect();
            }
        }
        let mut request = request.clone().with(|options| options.max_deviation *= motion.scaling());
        for OsculantPin { piece, point } in &mut request.pins {
            if *point != OSCULANT_ALL_POINTS {
                *point = index_once_reoriented(&built[*piece as usize], turns[*piece as usize], *point);
            }
            *piece = origins.iter().position(|&origin| origin == *piece as usize).unwrap() as u32;
        }
        let place = |point: Point| motion.transform_point(&point.into()).coords;
        let posed: Vec<P> = origins.iter().map(|&index| pieces[index].reoriented(turns[index]).moved(place)).collect();
        let answer = call(&request, &posed);
        for (piece, &index) in answer.pieces.iter().zip(&origins) {
            // A piece is transposed last, so that is undone first.
            let piece = piece.reoriented(turns[index] & 4).reoriented(turns[index] & 3);
            pieces[index] = piece.moved(|point| motion.inverse_transform_point(&point.into()).coords);
        }
        Posed { answer, pieces, origins }
    }
}

fn index_once_reoriented<P: Piece>(piece: &P, turn: usize, point: u32) -> u32 {
    let mut indices = 0u32..;
    let marked = piece.moved(|_| Point::x() * f64::from(indices.next().unwrap()));
    marked.reoriented(turn).control_points().iter().position(|mark| mark.x == f64::from(point)).unwrap() as u32
}

impl<P> Posed<P> {
    /// Each joint's two pieces as built and its outcome, in an order that no pose changes.
    pub fn outcomes(&self) -> Vec<([usize; 2], u32)> {
        let mut outcomes = Vec::new();
        for report in &self.answer.joints {
            let [a, b] = [report.joint.a, report.joint.b].map(|piece| self.origins[piece as usize]);
            outcomes.push(([a.min(b), a.max(b)], report.outcome));
        }
        outcomes.sort_unstable();
        outcomes
    }
}

impl Request {
    /// Smooths, and judges nothing.
    #[track_caller]
    pub fn unjudged<P: Piece>(&self, pieces: &[P]) -> Answer<P> {
        self.ask(P::SMOOTH, pieces).unwrap()
    }

    pub fn max_deviation(self, limit: f64) -> Self {
        self.with(|options| options.max_deviation = limit)
    }

    pub fn fairness(self, fairness: f64) -> Self {
        self.with(|options| options.fairness = fairness)
    }
}
