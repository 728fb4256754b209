//! The speed of a curve, which its length is the integral of.

use super::jet::{ANY_DEGREE, Jet};
use super::kernel::{Kernel, run_wide};
use super::lanes::{Lanes, MOST_LANES, Scalar};
use super::pieces::Pieces;

impl Pieces<'_> {
    /// The speed at `fractions` of a range within one span, for a parameter that crosses the range in unit time.
    /// Taking fractions keeps the digits of a span that is short beside its knots.
    #[inline]
    pub fn speeds<const COUNT: usize>(&self, span: usize, range: [f64; 2], fractions: &[f64; COUNT]) -> [f64; COUNT] {
        const { assert!(COUNT.is_multiple_of(MOST_LANES)) };
        let mut out = [0.0; COUNT];
        let (pieces, speeds) = (self, &mut out);
        match (self.axes[0].degree, self.rational) {
            (3, false) => run_wide(self.level, Speeds::<4, COUNT> { pieces, span, range, fractions, speeds }),
            _ => run_wide(self.level, Speeds::<ANY_DEGREE, COUNT> { pieces, span, range, fractions, speeds }),
        }
        out
    }

    /// About how far a curve's span reaches in space.
    #[inline]
    pub fn extent(&self, span: usize) -> f64 {
        self.piece([span, 0], self.degrees()).extent
    }

    /// The length of parameter over which a curve's span is stored: its own, or more if it is short.
    #[inline]
    pub fn reach(&self, span: usize) -> f64 {
        self.piece([span, 0], self.degrees()).scale[0].recip()
    }
}

struct Speeds<'a, const N: usize, const COUNT: usize> {
    pieces: &'a Pieces<'a>,
    span: usize,
    range: [f64; 2],
    fractions: &'a [f64; COUNT],
    speeds: &'a mut [f64; COUNT],
}

impl<const N: usize, const COUNT: usize> Kernel for Speeds<'_, N, COUNT> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Self { pieces, span, range, fractions, speeds } = self;
        let mut jet = Jet::<L, N, 1, 2, 1>::new(lanes, pieces.degrees(), 1);
        let piece = pieces.piece([span, 0], [jet.u.degree(), 0]);
        let (start, end) = (piece.local(Scalar::<false>, 0, range[0]), piece.local(Scalar::<false>, 0, range[1]));
        jet.set_scale([end - start, 0.0]);
        for first in (0..COUNT).step_by(L::COUNT) {
            let fraction = lanes.load(fractions[first..].as_chunks::<1>().0, 0);
            let t = L::mul_add(fraction, lanes.splat(end - start), lanes.splat(start));
            jet.set(piece.points, |point| point, N == ANY_DEGREE && pieces.rational, [t, t]);
            let [x, y, z, _] = jet.derivatives[1][0];
            lanes.store(L::sqrt(L::mul_add(x, x, L::mul_add(y, y, z * z))), &mut speeds[first..]);
        }
    }
}
