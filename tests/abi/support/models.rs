//! Readers of the real models, which are not part of the project.

use std::io::Write;
use std::path::Path;

use super::{Basis, Curve, Point, Surface};

/// The patches of `<name>.bpt`, or `None` if no folder of models is named.
pub fn patches(name: &str) -> Option<Vec<Surface>> {
    let mut numbers = Numbers::of(&format!("{name}.bpt"))?;
    Some(numbers.list(|numbers| {
        let (u, v) = (Basis::bezier(numbers.count()), Basis::bezier(numbers.count()));
        Surface::from_fn(u, v, |_, _| numbers.point(3))
    }))
}

/// The contours of `<name>.outlines`, or `None` if no folder of models is named.
pub fn outlines(name: &str) -> Option<Vec<Vec<Curve>>> {
    let segment = |numbers: &mut Numbers| {
        let basis = Basis::bezier(numbers.count());
        Curve { points: (0..basis.count()).map(|_| numbers.point(2)).collect(), basis, dim: 2, weights: None }
    };
    Some(Numbers::of(&format!("{name}.outlines"))?.list(|numbers| numbers.list(segment)))
}

struct Numbers(std::vec::IntoIter<f64>);

impl Numbers {
    fn of(file: &str) -> Option<Self> {
        let Some(folder) = std::env::var_os("OSCULANT_TEST_DATA") else {
            // Straight to the stream, since the harness hides what a passing test prints.
            let test = std::thread::current().name().unwrap_or_default().to_owned();
            _ = writeln!(std::io::stderr(), "skipped {test}: OSCULANT_TEST_DATA names no folder with {file}");
            return None;
        };
        let path = Path::new(&folder).join(file);
        let text = std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        Some(Self(text.split_whitespace().map(|word| word.parse().unwrap()).collect::<Vec<_>>().into_iter()))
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
