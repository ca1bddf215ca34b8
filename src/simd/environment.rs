//! The floating-point mode. The kernels need rounding to nearest and no traps, whatever the
//! calling program has set.

/// Sets the default floating-point mode on this thread, and restores the caller's when dropped.
/// Threads started meanwhile inherit the default.
pub struct DefaultRounding {
    saved: u32,
}

impl DefaultRounding {
    #[inline]
    pub fn enter() -> Self {
        let saved = mode::get();
        change(saved, mode::DEFAULT);
        Self { saved }
    }
}

impl Drop for DefaultRounding {
    #[inline]
    fn drop(&mut self) {
        change(mode::get(), self.saved);
    }
}

/// Reading the mode is far cheaper than setting it.
#[inline]
fn change(present: u32, wanted: u32) {
    if (present ^ wanted) & mode::CONTROL != 0 {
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

#[cfg(target_arch = "aarch64")]
mod mode {
    use std::arch::asm;

    /// FPCR holds no flags, and its upper half is reserved.
    pub const CONTROL: u32 = u32::MAX;
    /// No traps, rounding to nearest, subnormal numbers kept.
    pub const DEFAULT: u32 = 0;

    pub fn get() -> u32 {
        let fpcr: u64;
        // SAFETY: every AArch64 CPU lets a program read this register.
        unsafe { asm!("mrs {}, fpcr", out(reg) fpcr, options(nostack, preserves_flags)) };
        fpcr as u32
    }

    pub fn set(fpcr: u32) {
        // SAFETY: the value is the default or came from `get`, so no reserved bit is set.
        unsafe { asm!("msr fpcr, {}", in(reg) u64::from(fpcr), options(nostack, preserves_flags)) };
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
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

#[cfg(all(test, any(target_arch = "x86_64", target_arch = "aarch64")))]
mod tests {
    use super::*;
    use std::hint::black_box;

    /// Rounding up, and flushing subnormal numbers to zero.
    const DISTURBED: u32 = if cfg!(target_arch = "x86_64") { 0xdfc0 } else { 0x0140_0000 };

    #[test]
    fn the_callers_mode_has_no_effect_and_is_restored() {
        let is_default = || {
            let (sum, half) = (
                black_box(1.0f64) + black_box(1e-30),
                black_box(f64::MIN_POSITIVE) / black_box(2.0),
            );
            [black_box(sum).to_bits() == 1f64.to_bits(), black_box(half).to_bits() != 0]
        };
        let _own = DefaultRounding::enter();
        mode::set(DISTURBED);
        let guard = DefaultRounding::enter();
        let inside = is_default();
        drop(guard);
        assert_eq!((inside, is_default()), ([true; 2], [false; 2]));
    }
}
