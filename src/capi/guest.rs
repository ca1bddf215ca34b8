//! Being a good guest in another program's process.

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
