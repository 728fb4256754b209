//! Every export, every argument.

use std::collections::BTreeSet;
use std::ptr::null_mut;

use osculant::ffi::*;

use crate::call::{Ending, Expected, Plan};
use crate::exports::{EXPORTS, Export};
use crate::host::Host;

/// The plans that spoil one slot of an export each, in every way.
pub fn spoiling_plans(export: &Export, host: &mut Host) -> Vec<Plan> {
    let good = export.call(host, &Plan::default());
    let has_result = [OSCULANT_OK, OSCULANT_UNREACHED].contains(&good.status);
    assert!(has_result && good.faults.is_empty(), "{}", good.describe(export));
    let spoils = good.slots.iter().enumerate().flat_map(|(index, slot)| (0..slot.ways).map(move |way| (index, way)));
    spoils.map(|spoil| Plan { spoils: vec![spoil], ..Plan::default() }).collect()
}

/// Whether the call ended as its spoiled slot is due, and any message names the slot or its value.
fn is_as_due(ending: &Ending) -> bool {
    let slot = ending.slots.iter().find(|slot| slot.spoiled.is_some()).unwrap();
    let has_result = [OSCULANT_OK, OSCULANT_UNREACHED].contains(&ending.status);
    let is_refused = [OSCULANT_INVALID_ARGUMENT, OSCULANT_LIMIT_EXCEEDED].contains(&ending.status);
    let is_too_small = ending.status == OSCULANT_BUFFER_TOO_SMALL;
    let names_cause = ending.names(slot) || (slot.value.len() > 4 && ending.message.contains(&slot.value));
    let names_any = names_cause || ending.slots.iter().any(|slot| ending.names(slot));
    match slot.spoiled.unwrap() {
        Expected::Refusal => (is_refused || is_too_small) && names_cause,
        Expected::BufferTooSmall => is_too_small && names_cause,
        Expected::Success => has_result,
        // A value that is valid alone can put another argument in the wrong, which the message then names.
        Expected::Either => has_result || ((is_refused || is_too_small) && names_any),
    }
}

#[test]
fn each_bad_argument_is_refused_by_name_and_the_outputs_are_untouched() {
    let (mut host, mut wrong, mut calls) = (Host::plain(), Vec::new(), 0);
    for export in EXPORTS {
        for plan in spoiling_plans(export, &mut host) {
            let ending = export.call(&mut host, &plan);
            if !ending.faults.is_empty() || !is_as_due(&ending) {
                wrong.push(ending.describe(export));
            }
            host.forget();
            calls += 1;
        }
    }
    assert!(wrong.is_empty(), "{} of {calls} calls went wrong:\n{}", wrong.len(), wrong.join("\n"));
    println!("{calls} calls");
}

#[test]
fn the_error_may_be_left_out() {
    let mut host = Host::plain();
    for (export, spoils) in EXPORTS.iter().flat_map(|export| [(export, vec![]), (export, vec![(0, 0)])]) {
        let [with, without] = [false, true].map(|without_error| {
            export.call(&mut host, &Plan { spoils: spoils.clone(), without_error, float_mode: None })
        });
        assert_eq!((with.status, with.shown), (without.status, without.shown), "{}", export.name);
    }
}

#[test]
fn the_table_holds_every_export() {
    // These take at most a handle, and have nothing to refuse.
    macro_rules! without_status {
        ($($export:ident($($argument:expr)?)),*) => { [$({ $export($($argument)?); stringify!($export) }),*] };
    }
    let others = unsafe {
        without_status!(
            osculant_curve_free(null_mut()),
            osculant_surface_free(null_mut()),
            osculant_result_free(null_mut()),
            osculant_mesh_free(null_mut()),
            osculant_version()
        )
    };
    let header = include_str!("../../include/osculant.h");
    let declarations = header.lines().filter(|line| !line.starts_with([' ', '/']));
    let declared = declarations.filter_map(|line| Some(&line[line.find("osculant_")?..line.find('(')?]));
    let listed = EXPORTS.iter().map(|export| export.name).chain(others);
    assert_eq!(listed.collect::<BTreeSet<_>>(), declared.collect());
}
