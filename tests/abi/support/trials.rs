//! Running a test over many inputs, and seeded requests in which some joints are hopeless.

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

use osculant::ffi::*;

use super::{Basis, Curve, Piece, Pose, Random, Request, Surface};

/// Runs a test on every case, and then names all those that failed.
#[track_caller]
pub fn for_each<T: Debug>(cases: impl IntoIterator<Item = T>, test: impl Fn(&T)) {
    let fails = |case: &T| {
        println!("{case:?}");
        catch_unwind(AssertUnwindSafe(|| test(case))).is_err()
    };
    let failed: Vec<T> = cases.into_iter().filter(fails).collect();
    assert!(failed.is_empty(), "these failed: {failed:?}");
}

/// Runs a test on the first case as it is built, and on every case somewhere in space.
#[track_caller]
pub fn in_poses<T: Copy + Debug>(cases: &[T], test: impl Fn(T, Pose)) {
    let anywhere = cases.iter().zip(1..).map(|(&case, seed)| (case, Pose::Anywhere(seed)));
    for_each([(cases[0], Pose::AsBuilt)].into_iter().chain(anywhere), |&(case, pose)| test(case, pose));
}

impl Random {
    pub fn pick<T: Copy>(&mut self, values: &[T]) -> T {
        values[self.below(values.len())]
    }

    /// A chain with few control points, and a request that may well ask too much of it.
    pub fn tight_chain(&mut self) -> (Vec<Curve>, Request) {
        let bases: Vec<Basis> = (0..4 + self.below(5)).map(|_| self.tight_basis(&[2, 2, 3, 3, 3, 4])).collect();
        let (dim, is_closed) = (2 + self.below(2), bases.len() > 6 && self.below(2) == 0);
        let chain = self.chain(&bases, dim, is_closed, 0.03);
        let request = self.tight_request(&chain, &[OSCULANT_G1, OSCULANT_G2, OSCULANT_G2, OSCULANT_G3]);
        (chain, request)
    }

    /// The same for a small network.
    pub fn tight_network(&mut self) -> (Vec<Surface>, Request) {
        let counts = self.pick(&[[3, 1], [2, 2], [2, 2], [3, 2]]);
        let [along_x, along_y] =
            counts.map(|count| (0..count).map(|_| self.tight_basis(&[2, 3, 3])).collect::<Vec<_>>());
        let network = self.network(&along_x, &along_y, 0.01);
        let request = self.tight_request(&network, &[OSCULANT_G1, OSCULANT_G2]);
        (network, request)
    }

    fn tight_basis(&mut self, degrees: &[usize]) -> Basis {
        match self.below(6) {
            0 => Basis::clamped(3, &[0.0, self.between(0.3, 0.7), 1.0]),
            _ => Basis::bezier(self.pick(degrees)),
        }
    }

    fn tight_request<P: Piece>(&mut self, pieces: &[P], targets: &[u32]) -> Request {
        let more_held = self.pick(&[0, 0, 0, 0, OSCULANT_HOLD_SEAMS, OSCULANT_HOLD_BORDER, OSCULANT_HOLD_DIRECTIONS]);
        let mut request = Request::to(self.pick(targets))
            .hold(OSCULANT_HOLD_ENDS | more_held)
            .max_deviation(self.pick(&[0.0, 0.0, 0.005, 0.001]));
        for _ in 0..self.below(4) {
            let piece = self.below(pieces.len());
            let point = self.below(pieces[piece].control_points().len()) as u32;
            request = request.pin(piece as u32, self.pick(&[point, OSCULANT_ALL_POINTS]));
        }
        request
    }
}
