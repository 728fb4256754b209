//! The property tests' own means: a failure is shrunk to a small case that fails in the same way.

use crate::support::{Basis, Curve, Random, for_seeds, shrunk};

#[test]
fn a_failing_chain_shrinks_to_one_low_piece_with_one_plain_coordinate() {
    let chain = |random: &mut Random| -> Vec<Curve> {
        let count = 1 + random.below(9);
        let piece = |_| {
            let basis = Basis::bezier(1 + random.below(7));
            random.curve(basis, 3, false)
        };
        (0..count).map(piece).collect()
    };
    let case = |random: &mut Random| {
        let chain = chain(random);
        // Shrinking must not slip over to this other failure, which the simplest choices of all have.
        assert!(chain.iter().any(|curve| curve.points[0] != curve.points[1]) || chain[0].points.len() > 2);
        assert!(chain.iter().all(|curve| curve.points.len() < 4 || curve.points[2].y < 0.3));
    };
    let mut random = Random::new(4);
    assert!(chain(&mut random).len() > 3);
    let simplest = shrunk(random.choices(), case);
    assert_eq!(simplest.indices, [0, 2]);
    let numbers: Vec<_> = simplest.numbers.into_iter().filter(|&number| number != 0.0).collect();
    assert!(numbers.len() == 1 && numbers[0].to_string().len() <= 3, "{numbers:?}");
}

#[test]
#[should_panic(expected = "seeds [1, 3] failed. The first shrinks to Random::replaying(&[17], &[])")]
fn every_failing_seed_is_named() {
    for_seeds(0..5, |random, seed| assert!(seed % 2 == 0 || random.below(1_000_000) < 17));
}
