//! Readers of the real models, which are not part of the project. A test that uses one has
//! `#[test_with::env(OSCULANT_TEST_DATA)]` in place of `#[test]`, and so shows as ignored without them.

use std::path::Path;

use super::{Basis, Curve, Point, Surface};

/// The patches of `<name>.bpt`.
pub fn patches(name: &str) -> Vec<Surface> {
    Numbers::of(&format!("{name}.bpt")).list(|numbers| {
        let (u, v) = (Basis::bezier(numbers.count()), Basis::bezier(numbers.count()));
        Surface::from_fn(u, v, |_, _| numbers.point(3))
    })
}

/// The contours of `<name>.outlines`.
pub fn outlines(name: &str) -> Vec<Vec<Curve>> {
    let segment = |numbers: &mut Numbers| {
        let basis = Basis::bezier(numbers.count());
        Curve { points: (0..basis.count()).map(|_| numbers.point(2)).collect(), basis, dim: 2, weights: None }
    };
    Numbers::of(&format!("{name}.outlines")).list(|numbers| numbers.list(segment))
}

struct Numbers(std::vec::IntoIter<f64>);

impl Numbers {
    fn of(file: &str) -> Self {
        let folder = std::env::var_os("OSCULANT_TEST_DATA").expect("OSCULANT_TEST_DATA names the folder of models");
        let path = Path::new(&folder).join(file);
        let text = std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        Self(text.split_whitespace().map(|word| word.parse().unwrap()).collect::<Vec<_>>().into_iter())
    }

    fn number(&mut self) -> f64 {
        self.0.next().expect("the file ends early")
    }

    fn count(&mut self) -> usize {
        self.number() as usize
    }

    fn point(&mut self, dim: usize) -> Point {
        Point::from_fn(|axis, _| if axis < dim { self.number() } else { 0.0 })
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> T) -> Vec<T> {
        (0..self.count()).map(|_| item(self)).collect()
    }
}
