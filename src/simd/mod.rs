//! SIMD kernels and the floating-point mode: the only code that depends on the CPU.
//!
//! Most kernels are one plain loop, which the compiler vectorises once for every instruction set;
//! [`Simd`] picks the copy at run time. The integer products use intrinsics, and have a portable
//! version too.

#![allow(unsafe_code)]

mod environment;
mod float;
mod fourier;
pub mod gemm;
mod narrow;
#[cfg(target_arch = "aarch64")]
mod neon;
mod packed;
mod panels;
mod short;
mod singles;
mod strips;

pub use environment::DefaultRounding;
pub use float::{FloatModulus, integer_of, nearest_integer};
pub use fourier::{BATCH, Line, Roots};
pub use narrow::Narrow;
pub use packed::Packed;
pub use panels::PANEL_ROWS;
pub use short::ShortModulus;

use crate::base::once::Lazy;

/// An instruction set that this CPU has.
#[derive(Debug, Clone, Copy)]
pub enum Simd {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3),
    #[cfg(target_arch = "x86_64")]
    Avx512(pulp::x86::V4),
    #[cfg(target_arch = "aarch64")]
    Neon(pulp::aarch64::Neon),
}

impl Simd {
    /// All instruction sets that this CPU has, the widest last.
    pub fn available() -> Vec<Self> {
        let levels = [
            Some(Self::Portable),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V3::try_new().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V4::try_new().map(Self::Avx512),
            #[cfg(target_arch = "aarch64")]
            pulp::aarch64::Neon::try_new().map(Self::Neon),
        ];
        levels.into_iter().flatten().collect()
    }

    /// The widest instruction set that this CPU has and `HNF_SIMD` allows.
    pub fn detect() -> Self {
        static DETECTED: Lazy<Simd> =
            Lazy::new(|| Simd::capped(&std::env::var("HNF_SIMD").unwrap_or_default()));
        *DETECTED
    }

    fn capped(cap: &str) -> Self {
        let levels = Self::available();
        let named = levels.iter().find(|level| level.name().eq_ignore_ascii_case(cap.trim()));
        *named.unwrap_or(&levels[levels.len() - 1])
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "avx512",
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => "neon",
        }
    }

    /// Prefetches what follows `data`, where the instruction set has a way to.
    #[inline(always)]
    #[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
    fn prefetch<T>(self, data: &T) {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => panels::prefetch(simd, data),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(simd) => panels::prefetch(*simd, data),
            _ => {}
        }
    }

    /// Compiles `kernel`, which must be `#[inline(always)]`, for each instruction set, and runs it.
    #[inline(always)]
    pub fn run<T>(self, kernel: impl FnOnce(Arithmetic) -> T) -> T {
        match self {
            Self::Portable => kernel(Arithmetic { fused: false }),
            // NEON is part of every AArch64 target, so plain loops are already compiled for it.
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => kernel(Arithmetic { fused: true }),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => simd.vectorize(
                #[inline(always)]
                || kernel(Arithmetic { fused: true }),
            ),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(simd) => simd.vectorize(
                #[inline(always)]
                || kernel(Arithmetic { fused: true }),
            ),
        }
    }
}

/// What a kernel may ask of its instruction set; a constant once the kernel is inlined.
#[derive(Clone, Copy)]
pub struct Arithmetic {
    fused: bool,
}

impl Arithmetic {
    /// `a·b + c`. Without the instruction, `f64::mul_add` would be a slow library call.
    #[inline(always)]
    fn mul_add(self, a: f64, b: f64, c: f64) -> f64 {
        if self.fused { a.mul_add(b, c) } else { a * b + c }
    }
}

#[cfg(test)]
mod tests {
    use super::Simd;
    use std::io::Write;

    /// The sets that every kernel's test runs through.
    fn tested() -> Vec<&'static str> {
        Simd::available().into_iter().map(Simd::name).collect()
    }

    /// Each set that this target has kernels for, and whether the CPU reports it to the standard
    /// library.
    fn reported() -> Vec<(&'static str, bool)> {
        #[cfg(target_arch = "x86_64")]
        macro_rules! has {
            ($($feature:tt),*) => { $(std::arch::is_x86_feature_detected!($feature))&&* };
        }
        vec![
            ("portable", true),
            #[cfg(target_arch = "x86_64")]
            ("avx2", has!("avx2", "fma", "bmi1", "bmi2", "lzcnt")),
            #[cfg(target_arch = "x86_64")]
            ("avx512", has!("avx512f", "avx512bw", "avx512cd", "avx512dq", "avx512vl")),
            #[cfg(target_arch = "aarch64")]
            ("neon", std::arch::is_aarch64_feature_detected!("neon")),
        ]
    }

    #[test]
    fn the_kernels_are_tested_on_every_set_that_the_cpu_reports() {
        let (mut present, mut stderr) = (Vec::new(), std::io::stderr());
        for (name, is_present) in reported() {
            if is_present {
                present.push(name);
            } else {
                // The harness would hide an `eprintln!` of a test that passes.
                writeln!(stderr, "note: this CPU lacks {name}, so those kernels are not tested")
                    .unwrap();
            }
        }
        assert_eq!(tested(), present);
    }

    #[test]
    #[cfg(target_arch = "x86_64")]
    #[ignore = "needs AVX-512: run with --include-ignored to insist that its kernels are tested"]
    fn the_kernels_are_tested_on_avx512() {
        assert_eq!(tested(), ["portable", "avx2", "avx512"]);
    }

    #[test]
    fn the_cap_selects_a_level_and_an_unknown_one_caps_nothing() {
        let levels = Simd::available();
        for level in &levels {
            assert_eq!(Simd::capped(level.name()).name(), level.name());
        }
        assert_eq!(Simd::capped("mmx").name(), levels.last().unwrap().name());
    }
}
