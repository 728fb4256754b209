//! The processor's floating-point mode: which exceptions trap, how results round, and whether tiny ones are flushed.
//!
//! Rust code may run only in the default mode, and a host may have set another. The compiler moves arithmetic freely
//! past an instruction that changes the mode, so one assembly block changes it, makes the call and changes it back.

/// The mode of the calling thread.
#[derive(Clone, Copy)]
pub(super) struct FloatMode(processor::Register);

impl FloatMode {
    #[inline(always)]
    pub fn current() -> Self {
        Self(processor::read())
    }

    /// Whether this is the default mode. What is read from memory after a yes is not computed with before it.
    #[inline(always)]
    pub fn is_default(self) -> bool {
        let is_default = self.0 & processor::CONTROLS == processor::DEFAULT;
        if is_default {
            std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
        }
        is_default
    }

    /// Runs `body` in the default mode, and leaves the thread's mode as it was. A panic in `body` aborts.
    #[inline(always)]
    pub fn run_in_default<T, F: FnOnce() -> T>(body: F) -> T {
        // Even reading the mode takes as long as a point of a cubic, so it is read once.
        let (mode, mut task) = (Self::current(), Task { body: Some(body), output: None });
        if mode.is_default() {
            processor::perform(&mut task);
        } else {
            processor::perform_between([processor::DEFAULT, mode.0], &mut task);
        }
        task.output.expect("the task was performed")
    }

    /// Runs `body` in this mode, and then goes to the default one, whatever `body` did.
    ///
    /// Unless this is the default mode, the Rust code in `body` must do no floating-point arithmetic.
    pub unsafe fn run<T>(self, body: impl FnOnce() -> T) -> T {
        let mut task = Task { body: Some(body), output: None };
        processor::perform_between([self.0, processor::DEFAULT], &mut task);
        task.output.expect("the task was performed")
    }
}

/// A closure and its result, behind one pointer that assembly can pass on.
struct Task<T, F> {
    body: Option<F>,
    output: Option<T>,
}

impl<T, F: FnOnce() -> T> Task<T, F> {
    #[inline(always)]
    fn perform(&mut self) {
        if let Some(body) = self.body.take() {
            self.output = Some(body());
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod processor {
    use std::arch::asm;
    use std::mem::MaybeUninit;

    use super::Task;

    /// MXCSR. Nothing here uses the x87 unit, which has a mode of its own.
    pub(super) type Register = u32;
    /// All but the flags that record past exceptions.
    pub(super) const CONTROLS: Register = 0xFFC0;
    pub(super) const DEFAULT: Register = 0x1F80;

    #[inline(always)]
    pub(super) fn read() -> Register {
        let mut register = MaybeUninit::uninit();
        // SAFETY: the instruction fills `register`, and does nothing else.
        unsafe {
            asm!("stmxcsr [{}]", in(reg) register.as_mut_ptr(), options(nostack, preserves_flags));
            register.assume_init()
        }
    }

    /// Never inlined, so that none of its arithmetic can move ahead of the check of the mode.
    #[inline(never)]
    pub(super) extern "sysv64" fn perform<T, F: FnOnce() -> T>(task: &mut Task<T, F>) {
        task.perform();
    }

    /// Performs the task in the first mode, and leaves the thread in the second.
    pub(super) fn perform_between<T, F: FnOnce() -> T>(modes: [Register; 2], task: &mut Task<T, F>) {
        // SAFETY: the call follows its convention, which keeps r12, and cannot unwind. Callers pass as the second mode
        // the one that the code round this block runs in.
        unsafe {
            asm!(
                "ldmxcsr [r12]",
                "call {perform}",
                "ldmxcsr [r12 + 4]",
                perform = in(reg) perform::<T, F> as *const (),
                in("rdi") &raw mut *task,
                in("r12") modes.as_ptr(),
                clobber_abi("sysv64"),
            );
        }
    }
}

#[cfg(target_arch = "aarch64")]
mod processor {
    use std::arch::asm;

    use super::Task;

    /// FPCR.
    pub(super) type Register = u64;
    pub(super) const CONTROLS: Register = !0;
    pub(super) const DEFAULT: Register = 0;

    #[inline(always)]
    pub(super) fn read() -> Register {
        let register;
        // SAFETY: the instruction only reads the register.
        unsafe { asm!("mrs {}, fpcr", out(reg) register, options(nostack, preserves_flags)) };
        register
    }

    /// Never inlined, so that none of its arithmetic can move ahead of the check of the mode.
    #[inline(never)]
    pub(super) extern "C" fn perform<T, F: FnOnce() -> T>(task: &mut Task<T, F>) {
        task.perform();
    }

    /// Performs the task in the first mode, and leaves the thread in the second.
    pub(super) fn perform_between<T, F: FnOnce() -> T>(modes: [Register; 2], task: &mut Task<T, F>) {
        // SAFETY: the call follows its convention, which keeps x20, and cannot unwind. Callers pass as the second mode
        // the one that the code round this block runs in.
        unsafe {
            asm!(
                "msr fpcr, {mode}",
                "blr {perform}",
                "msr fpcr, x20",
                mode = in(reg) modes[0],
                perform = in(reg) perform::<T, F> as *const (),
                in("x0") &raw mut *task,
                in("x20") modes[1],
                clobber_abi("C"),
            );
        }
    }
}

/// Elsewhere the host must keep the default mode.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod processor {
    use super::Task;

    pub(super) type Register = u32;
    pub(super) const CONTROLS: Register = !0;
    pub(super) const DEFAULT: Register = 0;

    pub(super) fn read() -> Register {
        DEFAULT
    }

    pub(super) fn perform<T, F: FnOnce() -> T>(task: &mut Task<T, F>) {
        task.perform();
    }

    pub(super) fn perform_between<T, F: FnOnce() -> T>(_: [Register; 2], task: &mut Task<T, F>) {
        task.perform();
    }
}
