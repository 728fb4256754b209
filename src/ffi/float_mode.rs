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

    /// Whether the thread is in the default mode. What is read from memory after a yes is not computed with before it.
    #[inline(always)]
    pub fn is_default() -> bool {
        let is_default = processor::read() & processor::CONTROLS == processor::DEFAULT;
        if is_default {
            std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
        }
        is_default
    }

    /// Runs `body` in the default mode, and leaves the thread's mode as it was. A panic in `body` aborts.
    #[inline(always)]
    pub fn run_in_default<T, F: FnOnce() -> T>(body: F) -> T {
        let mut task = Task { body: Some(body), output: None };
        if Self::is_default() {
            processor::perform(&mut task);
        } else {
            processor::perform_in(processor::DEFAULT, &mut task);
        }
        task.output.expect("the task was performed")
    }

    /// Runs `body` in this mode, and then goes back, whatever `body` did to the mode.
    ///
    /// Unless this is the default mode, the Rust code in `body` must do no floating-point arithmetic.
    pub unsafe fn run<T>(self, body: impl FnOnce() -> T) -> T {
        let mut task = Task { body: Some(body), output: None };
        processor::perform_in(self.0, &mut task);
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

    pub(super) fn perform_in<T, F: FnOnce() -> T>(mode: Register, task: &mut Task<T, F>) {
        let mut modes = [mode, 0];
        // SAFETY: the call follows its convention, which keeps r12, and cannot unwind. The mode ends as it began.
        unsafe {
            asm!(
                "stmxcsr [r12 + 4]",
                "ldmxcsr [r12]",
                "call {perform}",
                "ldmxcsr [r12 + 4]",
                perform = in(reg) perform::<T, F> as *const (),
                in("rdi") &raw mut *task,
                in("r12") modes.as_mut_ptr(),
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

    pub(super) fn perform_in<T, F: FnOnce() -> T>(mode: Register, task: &mut Task<T, F>) {
        // SAFETY: the call follows its convention, which keeps x20, and cannot unwind. The mode ends as it began.
        unsafe {
            asm!(
                "mrs x20, fpcr",
                "msr fpcr, {mode}",
                "blr {perform}",
                "msr fpcr, x20",
                mode = in(reg) mode,
                perform = in(reg) perform::<T, F> as *const (),
                in("x0") &raw mut *task,
                out("x20") _,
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

    pub(super) fn perform_in<T, F: FnOnce() -> T>(_: Register, task: &mut Task<T, F>) {
        task.perform();
    }
}
