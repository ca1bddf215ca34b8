//! The floating-point mode. The kernels need rounding to nearest and no traps, whatever the
//! calling program has set.

/// Sets the default floating-point mode on this thread, and restores the caller's when dropped.
/// Threads started meanwhile inherit the default.
pub struct DefaultRounding {
    saved: u32,
}

impl DefaultRounding {
    pub fn enter() -> Self {
        let saved = mode::get();
        restore(mode::DEFAULT);
        Self { saved }
    }
}

impl Drop for DefaultRounding {
    fn drop(&mut self) {
        restore(self.saved);
    }
}

/// Reading the mode is far cheaper than setting it.
fn restore(wanted: u32) {
    if (mode::get() ^ wanted) & mode::CONTROL != 0 {
        mode::set(wanted);
    }
}

#[cfg(target_arch = "x86_64")]
mod mode {
    use std::arch::asm;

    /// The bits of MXCSR other than the sticky exception flags.
    pub const CONTROL: u32 = 0xffc0;
    /// All exceptions masked, rounding to nearest, subnormal numbers kept.
    pub const DEFAULT: u32 = 0x1f80;

    pub fn get() -> u32 {
        let mut mxcsr = 0;
        // SAFETY: every x86-64 CPU has the instruction, and it writes these four bytes alone.
        unsafe { asm!("stmxcsr [{}]", in(reg) &mut mxcsr, options(nostack)) };
        mxcsr
    }

    pub fn set(mxcsr: u32) {
        // SAFETY: the value is the default or came from `get`, so no reserved bit is set.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &mxcsr, options(nostack, readonly)) };
    }
}

#[cfg(not(target_arch = "x86_64"))]
mod mode {
    use libc::c_int;

    pub const CONTROL: u32 = u32::MAX;
    /// `FE_TONEAREST`.
    pub const DEFAULT: u32 = 0;

    // SAFETY: these are C99's signatures, and neither function touches memory.
    unsafe extern "C" {
        safe fn fegetround() -> c_int;
        safe fn fesetround(mode: c_int) -> c_int;
    }

    pub fn get() -> u32 {
        fegetround() as u32
    }

    pub fn set(mode: u32) {
        fesetround(mode as c_int);
    }
}
