//! Evaluation through the C ABI, in points a second. `store only` is the floor: the cost of writing the output.
// Calling the ABI is unsafe, always for the one reason that its header gives.
#![allow(unsafe_code, missing_docs, clippy::undocumented_unsafe_blocks)]

#[path = "../tests/abi/support/mod.rs"]
mod support;

use std::hint::black_box;
use std::ptr::null_mut;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use osculant::ffi::*;
use support::{Basis, Random, spaced};

const BATCH: usize = 4096;
const GRID: usize = 256;

fn curves(criterion: &mut Criterion) {
    let mut random = Random::new(1);
    let sorted = spaced([0.0, 1.0], BATCH);
    let mut unsorted = sorted.clone();
    random.shuffle(&mut unsorted);
    let spline = Basis::clamped(3, &spaced([0.0, 1.0], 101));
    let mut out = vec![0.0; 3 * BATCH * 3];

    let mut group = criterion.benchmark_group("curve");
    group.throughput(Throughput::Elements(BATCH as u64));
    group.bench_function("store only", |bencher| bencher.iter(|| black_box(&mut out)[..BATCH * 3].fill(1.0)));
    for (name, basis, rational, order, t, per_call) in [
        ("cubic", Basis::bezier(3), false, 0, &sorted, BATCH),
        ("rational cubic", Basis::bezier(3), true, 0, &sorted, BATCH),
        ("degree 7, two derivatives", Basis::bezier(7), false, 2, &sorted, BATCH),
        ("degree 25", Basis::bezier(25), false, 0, &sorted, BATCH),
        ("cubic, one point a call", Basis::bezier(3), false, 0, &sorted, 1),
        ("NURBS of 100 spans, sorted", spline.clone(), true, 0, &sorted, BATCH),
        ("NURBS of 100 spans, unsorted", spline, true, 0, &unsorted, BATCH),
    ] {
        let curve = random.curve(basis, 3, rational).handle();
        group.bench_function(name, |bencher| {
            bencher.iter(|| {
                for t in t.chunks(per_call) {
                    let status = unsafe {
                        osculant_curve_eval(
                            black_box(curve.0),
                            t.as_ptr(),
                            t.len(),
                            order,
                            out.as_mut_ptr(),
                            out.len(),
                            null_mut(),
                        )
                    };
                    assert_eq!(status, OSCULANT_OK);
                }
            });
        });
    }
}

fn surfaces(criterion: &mut Criterion) {
    let mut random = Random::new(2);
    let uv: Vec<f64> = (0..2 * BATCH).map(|_| random.between(0.0, 1.0)).collect();
    let t = spaced([0.0, 1.0], GRID);
    let length = GRID * GRID * 3;
    let (mut positions, mut normals) = (vec![0.0; length], vec![0.0; length]);
    let (out, normals) = (positions.as_mut_ptr(), normals.as_mut_ptr());

    let mut group = criterion.benchmark_group("surface");
    for (name, degree, rational) in [("bicubic", 3, false), ("rational biquintic", 5, true)] {
        let surface = random.surface(Basis::bezier(degree), Basis::bezier(degree), rational).handle();
        let scattered = || unsafe { osculant_surface_eval(surface.0, uv.as_ptr(), BATCH, 1, out, length, null_mut()) };
        let grid = || unsafe {
            osculant_surface_grid(surface.0, t.as_ptr(), GRID, t.as_ptr(), GRID, out, normals, length, null_mut())
        };
        group.throughput(Throughput::Elements(BATCH as u64));
        group.bench_function(format!("{name}, scattered, first derivatives"), |bencher| {
            bencher.iter(|| assert_eq!(scattered(), OSCULANT_OK));
        });
        group.throughput(Throughput::Elements((GRID * GRID) as u64));
        group.bench_function(format!("{name}, grid with normals"), |bencher| {
            bencher.iter(|| assert_eq!(grid(), OSCULANT_OK));
        });
    }
}

criterion_group!(benches, curves, surfaces);
criterion_main!(benches);
