//! Gaussian elimination of sparse linear relations: it writes each variable as a sum of those that stay free.

use super::settings::PIVOT;
use crate::memory::{List, list};

/// Variables, each with its coefficient.
pub(super) type Sum = List<(usize, f64)>;

pub(super) struct Elimination {
    /// For each variable that is no longer free, when it went, and the sum of then free variables that it equals.
    solved: List<Option<(usize, Sum)>>,
    order: List<usize>,
}

impl Elimination {
    pub fn new(variables: usize) -> Self {
        Self { solved: list![None; variables], order: List::new() }
    }

    /// Requires a sum to be zero, unless that follows from earlier relations to within `slack` in each coefficient.
    pub fn require(&mut self, sum: Sum, slack: f64) {
        let mut sum = self.reduced(sum);
        let left = largest(&sum);
        // The first variable that will do, so that a relation among many points is solved for the caller's own.
        let Some(place) = sum.iter().position(|term| left > slack && term.1.abs() >= PIVOT * left) else {
            return;
        };
        let (variable, pivot) = sum.remove(place);
        sum.iter_mut().for_each(|term| term.1 /= -pivot);
        self.solved[variable] = Some((self.order.len(), sum));
        self.order.push(variable);
    }

    /// For each variable, the sum of free variables that it equals; `None` if it is free itself.
    pub fn finish(mut self) -> List<Option<Sum>> {
        while let Some(variable) = self.order.pop() {
            self.solved[variable] = self.solved[variable].take().map(|(time, sum)| (time, self.reduced(sum)));
        }
        self.solved.into_iter().map(|solved| Some(solved?.1)).collect()
    }

    /// The same sum over free variables. Those that went first are replaced first, so none comes back.
    fn reduced(&self, terms: Sum) -> Sum {
        let (noise, mut sum) = (8.0 * f64::EPSILON * largest(&terms), Sum::new());
        terms.into_iter().for_each(|term| add(&mut sum, term));
        let solved = |(place, term): (usize, &(usize, f64))| Some((place, self.solved[term.0].as_ref()?));
        while let Some((place, (_, equal))) = sum.iter().enumerate().filter_map(solved).min_by_key(|found| found.1.0) {
            let factor = sum.remove(place).1;
            equal.iter().for_each(|&(variable, share)| add(&mut sum, (variable, share * factor)));
        }
        sum.retain(|term| term.1.abs() > noise);
        sum
    }
}

fn add(sum: &mut Sum, (variable, share): (usize, f64)) {
    match sum.iter_mut().find(|term| term.0 == variable) {
        Some(term) => term.1 += share,
        None => sum.push((variable, share)),
    }
}

fn largest(sum: &Sum) -> f64 {
    sum.iter().map(|term| term.1.abs()).fold(0.0, f64::max)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_relation_holds_and_one_that_follows_costs_no_freedom() {
        let relations = [
            list![(0, 1.0), (1, -2.0)],
            list![(1, 1.0), (2, 1.0), (3, 0.5)],
            list![(0, 1.0), (2, 2.0), (3, 1.0)],
            list![(4, 3.0)],
        ];
        let mut elimination = Elimination::new(6);
        relations.iter().for_each(|sum| elimination.require(sum.clone(), 1e-9));
        let solved = elimination.finish();
        assert_eq!(solved.iter().filter(|sum| sum.is_none()).count(), 3);
        let free = |variable: usize| (variable as f64 + 1.0).sin();
        let value = |variable: usize| {
            solved[variable].as_ref().map_or(free(variable), |sum| sum.iter().map(|term| free(term.0) * term.1).sum())
        };
        for sum in &relations {
            assert!(sum.iter().map(|term| value(term.0) * term.1).sum::<f64>().abs() < 1e-15);
        }
    }
}
