//! Every vector width that this processor has, against the scalar path. The tests of the C ABI judge the values.
#![cfg(target_arch = "x86_64")]

use fearless_simd::Level;

use super::{Axis, Frame, Pieces};

const BREAKS: [f64; 4] = [0.0, 0.3, 0.45, 1.0];

/// Three uneven spans along u, and along v unless its degree is 0, with scattered points.
fn pieces(degrees: [usize; 2], dim: usize, rational: bool) -> Pieces<'static> {
    let axis = |degree| Axis::new(degree, if degree == 0 { &[0.0, 1.0] } else { &BREAKS });
    let lower = |[a, b]: [usize; 2]| {
        let point = move |index: usize| {
            let noise = |c: usize| (((index + 7 * a + 3 * b) * 4 + c) as f64).powi(2).sin();
            let (i, j) = ((index / (degrees[1] + 1)) as f64, (index % (degrees[1] + 1)) as f64);
            let weight = if rational { 1.0 + 0.2 * noise(3) } else { 1.0 };
            [i + 0.2 * noise(0), j + 0.2 * noise(1), noise(2), 1.0].map(|coordinate| coordinate * weight)
        };
        let ranges = [a, b].map(|span| [BREAKS[span], BREAKS[span + 1]]);
        (
            Frame { origin: [a as f64, b as f64, 1.0], extent: 4.0, ranges },
            (0..(degrees[0] + 1) * (degrees[1] + 1)).map(point),
        )
    };
    Pieces::new(degrees.map(axis), dim, rational, lower, |[a, b]| [a as f64, b as f64, -1.0])
}

/// Lists that fill no vector, several and a part of one; sorted and not.
fn parameter_lists() -> impl Iterator<Item = Vec<f64>> {
    let list = |count: usize, stride: usize| (0..count).map(|i| (i * stride % 41) as f64 / 40.0).collect();
    [1, 2, 3, 5, 8, 13, 41].into_iter().flat_map(move |count| [list(count, 1), list(count, 17)])
}

fn assert_widths_agree(mut pieces: Pieces, length: usize, evaluate: impl Fn(&Pieces, &mut [f64])) {
    let best = Level::new();
    let mut at = |level| {
        let mut out = vec![f64::NAN; length];
        pieces.level = level;
        evaluate(&pieces, &mut out);
        out
    };
    let scalar = at(Level::Sse2(best.as_sse2().unwrap()));
    let largest = scalar.iter().fold(0.0, |largest, value| value.abs().max(largest));
    for level in [best.as_avx2().map(Level::Avx2), best.as_avx512().map(Level::Avx512)].into_iter().flatten() {
        for (found, expected) in at(level).iter().zip(&scalar) {
            assert!((found - expected).abs() <= 1e-12 * largest, "{level:?} gives {found}, and scalars {expected}");
        }
    }
}

#[test]
fn every_width_gives_the_same_curves() {
    for (degree, dim, rational) in [(1, 2, false), (3, 2, true), (3, 3, false), (7, 3, true), (32, 3, false)] {
        for (t, order) in parameter_lists().flat_map(|t| (0..3).map(move |order| (t.clone(), order))) {
            let length = (order + 1) * t.len() * dim;
            assert_widths_agree(pieces([degree, 0], dim, rational), length, |pieces, out| {
                pieces.eval_curve(&t, order, out).unwrap();
            });
        }
    }
}

#[test]
fn every_width_gives_the_same_surfaces_and_grids() {
    for (degrees, rational) in [([3, 3], false), ([3, 3], true), ([1, 4], true), ([9, 2], false)] {
        for t in parameter_lists() {
            let uv: Vec<_> = t.iter().map(|&t| [t, t * t]).collect();
            for (order, blocks) in [(0, 1), (1, 3), (2, 6)] {
                assert_widths_agree(pieces(degrees, 3, rational), blocks * uv.len() * 3, |pieces, out| {
                    pieces.eval_surface(&uv, order, out).unwrap();
                });
            }
            assert_widths_agree(pieces(degrees, 3, rational), 2 * 3 * t.len() * 3, |pieces, out| {
                let (positions, normals) = out.split_at_mut(out.len() / 2);
                pieces.grid(&[0.0, 0.9, 0.4], &t, Some(positions), Some(normals)).unwrap();
            });
        }
    }
}

#[test]
fn a_cubic_without_a_table_agrees_with_one_that_has_it() {
    for dim in [2, 3] {
        let coordinates: Vec<f64> = (0..4 * dim).map(|index| (index as f64 + 1.0).powi(2).sin()).collect();
        let curve = crate::Curve::new(crate::Basis::bezier(3).unwrap(), dim, &coordinates, None).unwrap();
        let pieces = curve.net().pieces();
        let long = (0..200).map(|index| index as f64 / 199.0).collect();
        for t in parameter_lists().chain([vec![0.3], vec![1.0 + f64::EPSILON, -0.0], long]) {
            for order in 0..5 {
                let [mut found, mut expected] = [(); 2].map(|()| vec![f64::NAN; (order + 1) * t.len() * dim]);
                curve.eval(&t, order, &mut found).unwrap();
                pieces.eval_curve(&t, order, &mut expected).unwrap();
                let most = if t.len() == 1 { 1e-14 } else { 0.0 };
                assert!(found.iter().zip(&expected).all(|(a, b)| (a - b).abs() <= most), "order {order} at {t:?}");
            }
        }
    }
}

#[test]
fn a_long_batch_on_a_cubic_has_the_bits_of_short_ones() {
    for (dim, weights) in [2, 3].into_iter().flat_map(|dim| [(dim, None), (dim, Some(&[0.7, 2.0, 0.3, 1.1][..]))]) {
        let coordinates: Vec<f64> = (0..4 * dim).map(|index| (index as f64 + 1.0).powi(2).sin()).collect();
        let curve = crate::Curve::new(crate::Basis::bezier(3).unwrap(), dim, &coordinates, weights).unwrap();
        // Each place of the output within a cache line, and each length of the last vector.
        for (shift, count) in (0..8).zip(297..) {
            let changes = [(0, -f64::EPSILON), (0, 0.4), (count - 1, 1.0 + f64::EPSILON), (1, 1.0), (count - 2, 0.0)];
            for (index, changed) in changes {
                let mut t: Vec<f64> = (0..count).map(|index| index as f64 / (count - 1) as f64).collect();
                t[index] = changed;
                let (mut found, mut expected) = (vec![f64::NAN; shift + count * dim], vec![f64::NAN; count * dim]);
                curve.eval(&t, 0, &mut found[shift..]).unwrap();
                for (t, out) in t.chunks(160).zip(expected.chunks_mut(160 * dim)) {
                    curve.eval(t, 0, out).unwrap();
                }
                assert_eq!(found[shift..], expected);
                for refused in [-0.1, 1.1, f64::NAN] {
                    t[index] = refused;
                    assert!(curve.eval(&t, 0, &mut found[shift..]).is_err());
                    assert_eq!(found[shift..], expected);
                }
            }
        }
    }
}
