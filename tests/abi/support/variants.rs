//! The same model, told differently.

use nalgebra::Rotation3;

use super::{Piece, Point, Random, diagonal};

/// Something that must make no difference to a result.
#[derive(Clone, Copy, Debug)]
pub enum Variant {
    AsGiven,
    /// Shuffled, with each piece reversed and transposed at random, rotated, and scaled by 1e-3.
    Scrambled,
    /// Scaled by 1e3, and moved a million times its size from the origin.
    Far,
}

pub const VARIANTS: [Variant; 3] = [Variant::AsGiven, Variant::Scrambled, Variant::Far];

impl Variant {
    pub fn scale(self) -> f64 {
        match self {
            Self::AsGiven => 1.0,
            Self::Scrambled => 1e-3,
            Self::Far => 1e3,
        }
    }

    pub fn of<P: Piece>(self, pieces: &[P]) -> Vec<P> {
        let (mut random, is_flat) = (Random::new(7), pieces[0].dim() == 2);
        match self {
            Self::AsGiven => pieces.to_vec(),
            Self::Scrambled => {
                let rotation = if is_flat { Rotation3::new(Point::z() * 0.7) } else { random.rotation() };
                let mut pieces: Vec<P> = pieces.iter().map(|piece| piece.reoriented(random.below(8))).collect();
                random.shuffle(&mut pieces);
                moved(&pieces, |point| rotation * point * self.scale())
            }
            Self::Far => {
                let away = Point::new(0.6, -0.64, if is_flat { 0.0 } else { 0.48 }) * 1e6 * diagonal(pieces);
                moved(pieces, |point| (point + away) * self.scale())
            }
        }
    }
}

pub fn moved<P: Piece>(pieces: &[P], mut map: impl FnMut(Point) -> Point) -> Vec<P> {
    pieces.iter().map(|piece| piece.moved(&mut map)).collect()
}
