//! Analysis and smoothing through the C ABI. The real models take part if OSCULANT_TEST_DATA names their folder.
// Calling the ABI is unsafe, always for the one reason that its header gives.
#![allow(unsafe_code, missing_docs, clippy::undocumented_unsafe_blocks)]

#[path = "../tests/abi/support/mod.rs"]
mod support;

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use osculant::ffi::*;
use support::{Basis, Curve, Piece, Point, Random, Request, Surface, SurfaceHandle, chain_joints, models};

fn group<'a>(criterion: &'a mut Criterion, name: &str) -> BenchmarkGroup<'a, WallTime> {
    let mut group = criterion.benchmark_group(name);
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    group
}

/// Times analysis and smoothing, in pieces a second. Making the handles counts too, as it does for a host.
fn time<P: Piece>(group: &mut BenchmarkGroup<WallTime>, name: &str, request: &Request, pieces: &[P]) {
    group.throughput(Throughput::Elements(pieces.len() as u64));
    for (verb, export) in [("analyze", P::ANALYZE), ("smooth", P::SMOOTH)] {
        group.bench_function(format!("{verb} {name}"), |bencher| {
            bencher.iter(|| request.send(export, pieces).0.unwrap())
        });
    }
}

fn chains(criterion: &mut Criterion) {
    let (mut group, mut random) = (group(criterion, "chain"), Random::new(1));
    let mut cubic = |index: usize| {
        let wave = |t: f64| Point::new(index as f64 + t, (0.8 * (index as f64 + t)).sin(), 0.0);
        let mut curve = Curve::fitted(Basis::bezier(3), 2, wave);
        curve.points[1..3].iter_mut().for_each(|point| *point += random.point(2) * 0.005);
        curve
    };
    for count in [2, 100, 10_000] {
        let chain: Vec<Curve> = (0..count).map(&mut cubic).collect();
        time(&mut group, &format!("{count} cubics, G2"), &Request::to(OSCULANT_G2), &chain);
    }
}

fn networks(criterion: &mut Criterion) {
    let (mut group, request) = (group(criterion, "network"), Request::to(OSCULANT_G2).max_degree(5));
    for side in [2, 4, 8] {
        let network: Vec<Surface> = Random::new(2).bezier_network([side; 2], 3, 0.005);
        time(&mut group, &format!("{} bicubics, G2", side * side), &request, &network);
    }
}

fn real_models(criterion: &mut Criterion) {
    if std::env::var_os("OSCULANT_TEST_DATA").is_none() {
        return eprintln!("The real models are skipped: OSCULANT_TEST_DATA is not set.");
    }
    let mut group = group(criterion, "model");
    for (name, order, max_degree) in [("teapot", 2, 5), ("teacup", 2, 5), ("shell", 1, 0)] {
        let patches = models::patches(name);
        let request = Request::to(OSCULANT_G0 + order).max_degree(max_degree);
        time(&mut group, &format!("{name}, G{order}"), &request, &patches);
    }
}

/// A join in closed form, beside the solver making the same rows.
fn joins(criterion: &mut Criterion) {
    let mut group = group(criterion, "join");
    let pair: Vec<Surface> = Random::new(3).bezier_network([2, 1], 5, 0.005);
    let (a, b) = (pair[0].handle(), pair[1].handle());
    let how =
        OsculantJoin { a_side: 1, b_side: 0, target: OSCULANT_C2, flags: 0, beta: std::ptr::null(), beta_count: 0 };
    let join = |out, error| unsafe { osculant_join_surfaces(a.0, b.0, &how, out, error) };
    group
        .bench_function("join 2 quintic patches, C2", |bencher| bencher.iter(|| SurfaceHandle::made_by(join).unwrap()));
    time(&mut group, "2 quintic patches, C2", &Request::to(OSCULANT_C2).listing(&chain_joints(2)).pin_whole(0), &pair);
}

criterion_group!(benches, joins, chains, networks, real_models);
criterion_main!(benches);
