//! Calls from a thread that traps, rounds another way, or flushes to zero. `cpp-tests/` sets these as a host does.

#[cfg(target_arch = "x86_64")]
mod processor {
    use std::arch::asm;

    pub const DEFAULT: u32 = 0x1F80;
    /// Every trap with rounding up; and every trap with rounding to zero, flushing of results and of operands.
    pub const HOSTILE: &[u32] = &[0x4000, 0xE040];

    pub fn swap(mode: u32) -> u32 {
        let mut old = 0;
        unsafe { asm!("stmxcsr [{}]", "ldmxcsr [{}]", in(reg) &raw mut old, in(reg) &raw const mode) };
        old
    }
}

#[cfg(not(target_arch = "x86_64"))]
mod processor {
    pub const DEFAULT: u32 = 0;
    pub const HOSTILE: &[u32] = &[];

    pub fn swap(mode: u32) -> u32 {
        mode
    }
}

pub use processor::HOSTILE;

pub fn enter(mode: u32) {
    processor::swap(mode);
}

/// Goes back to the default mode, and says whether the thread was still in `mode`.
pub fn leave(mode: u32) -> bool {
    processor::swap(processor::DEFAULT) == mode
}

#[test]
#[cfg(target_arch = "x86_64")]
fn every_export_gives_the_same_bits_in_any_mode_and_leaves_it_as_it_was() {
    use crate::call::Plan;

    let mut host = crate::host::Host::plain();
    for export in crate::exports::EXPORTS {
        let spoiled = crate::arguments::spoiling_plans(export, &mut host);
        // The calls on whole models are slow, and share their way in with the analysis of curves.
        let is_slow = ["smooth", "analyze_s", "reshape_"].iter().any(|word| export.name.contains(word));
        let plans = [Plan::default(), Plan::default()].into_iter().chain(spoiled.into_iter().filter(|_| !is_slow));
        for (plan, &mode) in plans.zip(HOSTILE.iter().cycle()) {
            let [usual, hostile] =
                [None, Some(mode)].map(|float_mode| export.call(&mut host, &Plan { float_mode, ..plan.clone() }));
            let is_same =
                (usual.status, &usual.message, &usual.shown) == (hostile.status, &hostile.message, &hostile.shown);
            assert!(is_same && hostile.faults.is_empty(), "in mode {mode:#x}, {}", hostile.describe(export));
            host.forget();
        }
    }
}
