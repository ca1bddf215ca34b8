//! Being a good guest in another program's process, and the settings that hold for all of it.

use super::boundary::{give, guard, member};
use super::status::hnf_status;
use crate::Limit;
use libc::c_char;
use std::cell::Cell;
use std::mem::MaybeUninit;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

thread_local! {
    static IN_CALL: Cell<bool> = const { Cell::new(false) };
}

/// Marks this thread as being inside an exported function.
pub(super) struct Call {
    nested: bool,
}

impl Call {
    pub(super) fn enter() -> Self {
        // No lock, which a `fork` could copy while it is held.
        static PREPARED: AtomicBool = AtomicBool::new(false);
        if !PREPARED.load(Relaxed) && !PREPARED.swap(true, Relaxed) {
            silence_our_panics();
            stay_loaded();
        }
        Self { nested: IN_CALL.replace(true) }
    }
}

impl Drop for Call {
    fn drop(&mut self) {
        IN_CALL.set(self.nested);
    }
}

/// Our panics become a status. Those of other Rust code in the same binary print as before.
fn silence_our_panics() {
    let previous = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |info| {
        if !IN_CALL.get() && !crate::runtime::on_worker_thread() {
            previous(info);
        }
    }));
}

/// Our threads outlive every call, so `dlclose` must not unmap their code, whether that is in
/// `libhnf.so` or in a plug-in that links us statically.
fn stay_loaded() {
    #[cfg(unix)]
    {
        let mut info = MaybeUninit::<libc::Dl_info>::zeroed();
        // SAFETY: `dladdr` fills in `info`, for which zeros are valid too. With RTLD_NOLOAD, `dlopen`
        // only changes the flags of an object that is loaded, and `dlerror` clears its complaint if
        // that object is the program itself.
        unsafe {
            if libc::dladdr(stay_loaded as *const libc::c_void, info.as_mut_ptr()) != 0 {
                let flags = libc::RTLD_LAZY | libc::RTLD_NOLOAD | libc::RTLD_NODELETE;
                if libc::dlopen(info.assume_init().dli_fname, flags).is_null() {
                    libc::dlerror();
                }
            }
        }
    }
}

/// The library's version, such as "1.2.3". The library owns the text.
#[unsafe(no_mangle)]
pub extern "C" fn hnf_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Rows or columns of a matrix. Default: 2^24.
pub const HNF_LIMIT_DIMENSION: u32 = 0;
/// Bits of one entry of the input. Default: 2^26.
pub const HNF_LIMIT_ENTRY_BITS: u32 = 1;
/// Bytes that text may grow to by decompression or by exponents. Default: 2^28.
pub const HNF_LIMIT_EXPANDED_BYTES: u32 = 2;
/// Bytes that one matrix or job may be estimated to need. Default: no limit besides what the system
/// gives the process, which always applies.
pub const HNF_LIMIT_MEMORY_BYTES: u32 = 3;

const LIMITS: [(u32, Limit); 4] = [
    (HNF_LIMIT_DIMENSION, Limit::Dimension),
    (HNF_LIMIT_ENTRY_BITS, Limit::EntryBits),
    (HNF_LIMIT_EXPANDED_BYTES, Limit::ExpandedBytes),
    (HNF_LIMIT_MEMORY_BYTES, Limit::MemoryBytes),
];

/// Sets an HNF_LIMIT_* for all threads. Input beyond it fails with HNF_ERROR_LIMIT.
#[unsafe(no_mangle)]
pub extern "C" fn hnf_set_limit(limit: u32, value: u64) -> hnf_status {
    guard(|| member(&LIMITS, limit, "limit").map(|limit| limit.set(value)))
}

/// The present value of an HNF_LIMIT_*.
#[unsafe(no_mangle)]
pub extern "C" fn hnf_get_limit(limit: u32, value: Option<&mut MaybeUninit<u64>>) -> hnf_status {
    give(value, "value", || member(&LIMITS, limit, "limit").map(Limit::get))
}
