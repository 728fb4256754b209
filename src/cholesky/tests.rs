use nalgebra::{DMatrix, DVector};

use super::*;
use crate::error::Error;
use crate::eval::Products;

/// Squares of up to `reach` points a side on a grid, with `dim` columns a point.
fn grid(side: u32, reach: u32, dim: u32) -> Vec<Vec<u32>> {
    let square = |corner: u32| {
        let near = |start: u32| start..side.min(start + reach);
        let points = near(corner / side).flat_map(|i| near(corner % side).map(move |j| i * side + j));
        points.flat_map(|point| point * dim..(point + 1) * dim).collect()
    };
    (0..side * side).map(square).collect()
}

/// The same blocks with their columns in a jumble.
fn jumbled(blocks: Vec<Vec<u32>>) -> Vec<Vec<u32>> {
    let columns = column_count(&blocks) as u32;
    let jumble = |block: Vec<u32>| {
        let mut block: Vec<u32> = block.iter().map(|column| column * 7919 % columns).collect();
        block.sort_unstable();
        block
    };
    blocks.into_iter().map(jumble).collect()
}

fn column_count(blocks: &[Vec<u32>]) -> usize {
    blocks.iter().flatten().max().map_or(0, |&last| last as usize + 1)
}

fn layout(blocks: &[Vec<u32>], progress: &Progress) -> Layout {
    let lists = Lists::copied(blocks.iter().map(Vec::as_slice), progress).unwrap();
    Layout::new(column_count(blocks), lists, progress).unwrap()
}

/// The largest error of a solution, where each block is the identity plus a few rows of this weight.
fn error(blocks: &[Vec<u32>], weight: f64, precision: Precision, refinements: usize) -> f64 {
    let (columns, progress) = (column_count(blocks), Progress::new(None));
    let term = |block: usize| {
        let entry = |column: usize, row: usize| ((column + 31 * row + 7 * block).pow(2) as f64).sin();
        let rows = DMatrix::from_fn(blocks[block].len(), block % 3, entry);
        &rows * rows.transpose() * weight + DMatrix::identity(rows.nrows(), rows.nrows())
    };
    let mut dense = DMatrix::<f64>::zeros(columns, columns);
    for (index, block) in blocks.iter().enumerate() {
        for (k, entry) in term(index).iter().enumerate() {
            dense[(block[k / block.len()] as usize, block[k % block.len()] as usize)] += entry;
        }
    }
    let mut cholesky = Cholesky::with_precision(layout(blocks, &progress), precision, &progress).unwrap();
    let wanted = DVector::from_fn(columns, |k, _| (k as f64).cos());
    let [first, second] = [(); 2].map(|()| {
        assert!(cholesky.factorize(|block, matrix| matrix.copy_from_slice(term(block).as_slice())).unwrap());
        (0..=refinements).fold(DVector::zeros(columns), |solution, _| {
            let mut step = &dense * (&wanted - &solution);
            cholesky.solve(step.as_mut_slice()).unwrap();
            solution + step
        })
    });
    assert!(first == second && first.iter().all(|value| value.is_finite()));
    (first - wanted).iter().fold(0.0, |most, error| error.abs().max(most))
}

#[test]
fn the_solution_is_that_of_the_dense_matrix() {
    let ring = || (0..100).map(|joint| (3 * joint..3 * joint + 7).map(|column| column % 300).collect());
    let in_order = |mut block: Vec<u32>| {
        block.sort_unstable();
        block
    };
    let cases: [Vec<Vec<u32>>; _] = [
        Vec::new(),
        [&[][..], &[0], &[], &[0]].map(Vec::from).into(),
        // Apart but interleaved, a star, a ring, and a block that takes several passes.
        (0..90).map(|column| Vec::from([column, column + 3])).collect(),
        (1..300).map(|column| Vec::from([0, column])).collect(),
        ring().map(in_order).collect(),
        jumbled(ring().collect()),
        Vec::from([(0..301).collect(), (270..330).collect(), (0..330).step_by(7).collect()]),
        grid(5, 3, 2),
        grid(17, 3, 1),
        grid(14, 3, 3),
        jumbled(grid(25, 2, 1)),
        jumbled(grid(12, 4, 3)),
    ];
    for (index, blocks) in cases.iter().enumerate() {
        assert!(error(blocks, 1.0, Precision::Double, 0) < 1e-12, "case {index}");
        assert!(error(blocks, 1.0, Precision::Single, 0) < 1e-5, "case {index}");
    }
}

#[test]
fn large_weights_need_refining_only_in_single_precision() {
    assert!(error(&grid(14, 3, 3), 1e11, Precision::Double, 0) < 1e-3);
    assert!(error(&grid(14, 3, 3), 1e11, Precision::Single, 6) < 1e-3);
}

#[test]
fn the_diagonal_is_boosted_only_a_little() {
    let progress = Progress::new(None);
    let mut cholesky = Cholesky::new(2, [&[0, 1][..]].into_iter(), &progress).unwrap();
    for (coupling, works) in [(1.0, true), (1.001, false), (f64::NAN, false), (0.5, true)] {
        let outcome = cholesky.factorize(|_, matrix| matrix.copy_from_slice(&[1.0, coupling, coupling, 1.0]));
        assert_eq!(outcome, Ok(works), "{coupling}");
    }
}

#[test]
fn a_grid_fills_far_less_than_its_band() {
    let layout = layout(&grid(100, 2, 1), &Progress::new(None));
    assert!((0..layout.rests.len()).map(|front| layout.entries(front)).sum::<usize>() < 400_000);
}

#[test]
fn factorising_can_be_cancelled() {
    let (blocks, progress) = (grid(5, 2, 1), Progress::new(Some(&|_| false)));
    let mut cholesky =
        Cholesky::with_precision(layout(&blocks, &Progress::new(None)), Precision::Double, &progress).unwrap();
    assert_eq!(cholesky.factorize(|_, _| ()), Err(Error::Cancelled));
}

#[test]
fn a_gram_matrix_is_added_to_both_triangles() {
    let mut products = Products::new();
    for (width, depth) in (0..20).flat_map(|width| [(width, 0), (width, 1), (width, 7)]) {
        let transposed = DMatrix::from_fn(width, depth, |i, j| ((i + 5 * j).pow(2) as f64).sin());
        let mut matrix = DMatrix::repeat(width, width, 1.0);
        products.add_gram(transposed.as_slice(), width, matrix.as_mut_slice());
        assert_eq!(matrix, matrix.transpose());
        assert!((matrix - (&transposed * transposed.transpose()).add_scalar(1.0)).norm() < 1e-13);
    }
}
