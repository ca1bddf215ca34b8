//! Limits on input, which turn a hostile or mistaken file into an error before it costs anything.

use crate::error::{Error, Result};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// A limit that holds for the whole process. The defaults are well above real use.
///
/// ```
/// use hnf::Limit;
/// Limit::EntryBits.set(1 << 30);
/// assert_eq!(Limit::EntryBits.get(), 1 << 30);
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// Rows or columns of a matrix: 2^24.
    Dimension,
    /// Bits of one entry of the input: 2^26.
    EntryBits,
    /// Bytes that text may grow to by decompression or by exponents such as `1e9`: 2^28.
    ExpandedBytes,
    /// Bytes that one matrix or job may be estimated to need. The default is no limit besides what
    /// the system gives the process, which always applies.
    MemoryBytes,
    /// Faces of a simplicial complex, in all dimensions together: 2^24.
    Faces,
}

static VALUES: [AtomicU64; 5] = [
    AtomicU64::new(1 << 24),
    AtomicU64::new(1 << 26),
    AtomicU64::new(1 << 28),
    AtomicU64::new(u64::MAX),
    AtomicU64::new(1 << 24),
];

impl Limit {
    /// All limits.
    pub const ALL: &[Self] =
        &[Self::Dimension, Self::EntryBits, Self::ExpandedBytes, Self::MemoryBytes, Self::Faces];

    /// The name that messages and the command line use.
    pub fn name(self) -> &'static str {
        ["dimension", "entry-bits", "expanded-bytes", "memory-bytes", "faces"][self as usize]
    }

    /// The present value.
    pub fn get(self) -> u64 {
        VALUES[self as usize].load(Relaxed)
    }

    /// Sets the value for all threads.
    pub fn set(self, value: u64) {
        VALUES[self as usize].store(value, Relaxed);
    }

    /// Refuses an `amount` above the limit; `what` names the offender.
    pub(crate) fn check(self, amount: usize, what: impl std::fmt::Display) -> Result<()> {
        if amount as u64 <= self.get() {
            return Ok(());
        }
        Err(Error::Limit(format!("{what} exceeds the {} limit of {}", self.name(), self.get())))
    }
}

/// Asking the system takes about 50 µs, so smaller needs go unasked; and this much is left over for them.
const UNASKED_BYTES: usize = 8 << 20;

/// Abandons the job unless about `bytes` more can be had. GMP aborts when an allocation fails, and
/// Linux kills a process that touches more than there is, so every large step asks first.
#[inline]
pub(crate) fn require_memory(bytes: usize, what: impl std::fmt::Display) {
    if bytes >= UNASKED_BYTES || bytes as u64 > Limit::MemoryBytes.get() {
        ask_for_memory(bytes, &what);
    }
}

#[cold]
fn ask_for_memory(bytes: usize, what: &dyn std::fmt::Display) {
    let megabytes = bytes.div_ceil(1 << 20);
    if let Err(error) =
        Limit::MemoryBytes.check(bytes, format_args!("{what}, at about {megabytes} MB,"))
    {
        error.raise();
    }
    let available = crate::os::available_memory();
    if bytes.saturating_add(UNASKED_BYTES) as u64 > available {
        Error::Memory(format!("not enough memory for {what}: about {megabytes} MB are needed, and {} MB are available", available >> 20)).raise();
    }
}

/// [`require_memory`] for `count` integers of about `bits` bits.
pub(crate) fn require_integers(count: usize, bits: usize, what: &str) {
    // A long one is a block of the allocator's besides its place in a matrix.
    let each = if bits < 64 { 16 } else { 48 + bits / 8 };
    require_memory(
        count.saturating_mul(each),
        format_args!("{what} with {count} entries of {bits} bits"),
    );
}
