//! B-reps mangled at random. A call may refuse one or fall short, but it ends, and what it calls reached is so.

use std::time::{Duration, Instant};

use osculant::ffi::*;

use crate::fuzz::{disfigured, seeds};
use crate::small_stack::on_small_stack;
use crate::support::brep::models::*;
use crate::support::brep::{Brep, Healing, project, worst_along};
use crate::support::*;

const MODELS_A_SEED: usize = 8;

/// A model with up to three faults, and their names.
pub fn mangled(random: &mut Random) -> (Brep, Vec<&'static str>) {
    let mut brep = match random.below(8) {
        0 => loose_pair(kinked_hill(1.5)),
        1 => t_junction(1.5),
        2 => bottle(0.8),
        3 => split_dome(1.5),
        4 => pad(1.0),
        5 => random.pick(&Analytic::ALL).beside_free_form(1.5),
        _ => kinked_pair(1.5),
    };
    let mangle = |_| random.pick(&[mangle_topology, mangle_edge, mangle_edge, mangle_face])(&mut brep, random);
    let faults = (0..3).map(mangle).collect();
    (brep, faults)
}

/// Mostly the first edge, which is a seam in most models.
fn some_edge(brep: &Brep, random: &mut Random) -> usize {
    random.below(brep.edges.len()) * random.below(2)
}

fn mangle_topology(brep: &mut Brep, random: &mut Random) -> &'static str {
    let (index, face) = (some_edge(brep, random), random.below(brep.faces.len()));
    let (edge, other) = (brep.edges[index].clone(), brep.edges[random.below(brep.edges.len())].clone());
    let (name, edges) = match random.below(9) {
        0 => ("a missing edge", vec![]),
        1 => ("an edge many times", vec![edge; random.pick(&[2, 3, 40])]),
        2 => ("a stranger's trim", vec![brep::Edge { coedges: [&edge, &other].map(first_coedge).into(), ..edge }]),
        3 => ("a stranger's curve", vec![brep::Edge { curve: other.curve, ..edge }]),
        4 => ("a curve that runs back", vec![brep::Edge { curve: edge.reversed().curve, ..edge }]),
        5 => {
            brep.edges[index].coedges[0].face = face;
            return "another face";
        }
        6 => {
            brep.edges[index].coedges[0].reversed ^= true;
            return "the other side";
        }
        7 => {
            brep.faces.push(brep.faces[face].clone());
            return "a face without edges";
        }
        _ => return "",
    };
    brep.edges.splice(index..=index, edges);
    name
}

fn first_coedge(edge: &brep::Edge) -> brep::Coedge {
    edge.coedges[0].clone()
}

fn mangle_edge(brep: &mut Brep, random: &mut Random) -> &'static str {
    let index = some_edge(brep, random);
    let edge = &mut brep.edges[index];
    let side = random.below(edge.coedges.len());
    let (slot, dim) = if random.below(3) == 0 { (&mut edge.curve, 3) } else { (&mut edge.coedges[side].trim, 2) };
    let Some(curve) = slot.take() else { return "" };
    let (far, basis) = (random.point(dim) * random.pick(&[1e-3, 0.3, 5.0, 1e50]), random.bspline(3, 6));
    let (name, changed) = match random.below(10) {
        0 => ("a curve or trim that is absent", None),
        1 => ("a curve or trim that is shifted", Some(curve.mapped(|point| point + far))),
        2 => ("a curve or trim that is a point", Some(curve.mapped(|_| curve.points[0]))),
        3 => ("a curve or trim that wanders", Some(random.curve(basis, dim, true))),
        4 => ("a curve or trim that is disfigured", disfigured(random, &[curve]).pop()),
        5 => ("a curve or trim that runs back", Some(curve.reversed())),
        6 => {
            let basis = Basis::clamped(1, &random.pick(&[[0.0, 1e-50], [1e15, 1e15 + 1.0], [-1e59, 1e59]]));
            (
                "a curve or trim of an odd domain",
                Some(Curve { basis, ..Curve::line(dim, curve.at(0.0), curve.at(1.0)) }),
            )
        }
        _ => ("", Some(curve)),
    };
    *slot = changed;
    name
}

fn mangle_face(brep: &mut Brep, random: &mut Random) -> &'static str {
    let index = random.below(brep.faces.len());
    let surface = &mut brep.faces[index].surface;
    match random.below(5) {
        0 | 1 => *surface = disfigured(random, std::slice::from_ref(surface)).remove(0),
        2 => {
            let count = 1 + random.below(12);
            *surface = random.assorted_surfaces(count).remove(count - 1);
        }
        3 => {
            let (scale, shift) = random.pick(&[(1e-160, 0.0), (1e-30, 0.0), (1e8, 0.0), (1.0, 1e13), (0.0, 1.0)]);
            *brep = brep.clone().mapped(|point| (point * scale).add_scalar(shift).map(|x| x.clamp(-1e59, 1e59)));
            return "a model of an odd size or place";
        }
        _ => return "",
    }
    "an odd surface"
}

/// Fails if the result contradicts itself, or holds what no host could use.
fn assert_usable(healing: &Healing) {
    // The library takes its own output back.
    healing.after.lend();
    assert_eq!(healing.status == OSCULANT_OK, healing.summary.unreached == 0);
    assert!(healing.edges.iter().all(|edge| edge.tolerance.is_finite()), "a tolerance is not finite");
    for (face, deviation) in healing.before.faces.iter().zip(&healing.deviations) {
        assert!(deviation.is_none_or(|deviation| deviation.is_finite() && !face.fixed), "a deviation is {deviation:?}");
    }
    let tolerance = healing.options.angle_tolerance;
    for report in healing.joints.iter().filter(|report| report.outcome == OSCULANT_OUTCOME_REACHED) {
        assert!(report.after.gap.is_finite() && report.after.angle <= tolerance, "{report:?}");
    }
}

/// Of a mangled edge there are many readings. The judge speaks only where it finds both faces on the edge.
fn assert_no_kink_is_passed(Healing { after, joints, options, .. }: &Healing) {
    for report in joints.iter().filter(|report| report.outcome == OSCULANT_OUTCOME_REACHED) {
        let (edge, faces) = (&after.edges[report.joint.a_side as usize], [report.joint.a, report.joint.b]);
        for fraction in &spaced(report.a_range, 11)[1..10] {
            let point = after.point(edge, *fraction);
            let [a, b] = faces.map(|face| {
                let surface = &after.faces[face as usize].surface;
                let uv = project(surface, point, None);
                // At a pole rounding decides the normal.
                let partials = surface.derivatives(uv.x, uv.y, 1);
                let is_there = (partials[0][0] - point).norm() < 1e-5 && partials[0][1].norm() > 0.1;
                surface.normal(uv.x, uv.y) * f64::from(is_there)
            });
            let sine = a.cross(&b).norm();
            assert!(sine.is_nan() || sine <= 2.0 * options.angle_tolerance, "the judge finds {sine}, for {report:?}");
        }
    }
}

/// Whatever its trims say, a new curve runs all along the old one.
fn assert_curves_follow(healing: &Healing) {
    for (index, (old, new)) in healing.before.edges.iter().zip(&healing.edges).enumerate() {
        let Some((old, new)) = old.curve.as_ref().zip(new.curve.as_ref()) else { continue };
        let chain: Vec<Point> = spaced([0.0, 1.0], 400).into_iter().map(|fraction| new.at(fraction)).collect();
        let off = |point: Point| chain.iter().map(|link| (link - point).norm()).fold(f64::INFINITY, f64::min);
        let (far, size) = (worst_along(|fraction| off(old.at(fraction))), diagonal(std::slice::from_ref(old)));
        // A curve that lay off its faces may come back to them.
        let was_open = healing.before.opening(&healing.before.edges[index]);
        let allowed = 2.0 * (healing.summary.max_deviation + was_open) + 0.05 * size + 1e-12 * old.points[0].amax();
        assert!(far <= allowed, "edge {index} is {size} across, and its new curve misses it by {far}");
    }
}

#[test]
fn mangled_models_break_no_rule() {
    on_small_stack(|| {
        for_seeds(seeds().start as usize * MODELS_A_SEED..seeds().end as usize * MODELS_A_SEED, |random, seed| {
            let (brep, faults) = mangled(random);
            let request = Request::faces_to(random.pick(&[OSCULANT_G1, OSCULANT_G1, OSCULANT_G2]));
            println!("{faults:?}");
            let start = Instant::now();
            let outcome = request.try_heal(&brep);
            if start.elapsed() > Duration::from_secs(2) {
                println!("Model {seed} took {:.0?}", start.elapsed());
            }
            let healing = match outcome {
                Ok(healing) => healing,
                Err(failure) => return failure.assert_is(OSCULANT_INVALID_ARGUMENT, "edges["),
            };
            assert_usable(&healing);
            if !faults.iter().any(|fault| fault.contains("odd")) {
                assert_no_kink_is_passed(&healing);
                assert_curves_follow(&healing);
            }
        });
    });
}
