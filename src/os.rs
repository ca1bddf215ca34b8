//! Hints to the operating system. None changes a result, and all do nothing outside Linux.

#![allow(unsafe_code)]

/// The size of a huge page on x86-64, and on AArch64 with 4 kB pages.
const HUGE_PAGE: usize = 2 << 20;

/// Asks for huge pages within a fresh buffer. In a virtual machine the first touch of small pages
/// took 0.8 ms for each MB, and of huge ones 0.14 ms.
#[inline]
pub fn prefer_huge_pages<T>(buffer: &mut [std::mem::MaybeUninit<T>]) {
    let (start, bytes) = (buffer.as_mut_ptr().cast::<u8>(), size_of_val(buffer));
    let skipped = start.addr().next_multiple_of(HUGE_PAGE) - start.addr();
    let length = bytes.saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    #[cfg(target_os = "linux")]
    if length > 0 {
        // SAFETY: the range lies within the buffer, and this advice leaves its contents alone.
        unsafe { libc::madvise(start.add(skipped).cast(), length, libc::MADV_HUGEPAGE) };
    }
}

/// The CPU that this thread is on, if the system tells.
pub fn current_cpu() -> Option<usize> {
    #[cfg(target_os = "linux")]
    // SAFETY: it takes no argument and has no precondition.
    return usize::try_from(unsafe { libc::sched_getcpu() }).ok();
    #[cfg(not(target_os = "linux"))]
    None
}

/// Moves this thread off `cpu` if it is there, without binding it anywhere.
///
/// In a virtual machine Linux often wakes a thread on its waker's CPU while another stands idle,
/// and leaves it there. Two threads then took longer than one.
pub fn leave_cpu(cpu: usize) {
    #[cfg(target_os = "linux")]
    if current_cpu() == Some(cpu) && cpu < libc::CPU_SETSIZE as usize {
        let size = size_of::<libc::cpu_set_t>();
        // SAFETY: a set of CPUs is plain bits, `size` is its size, and `cpu` is within it.
        unsafe {
            let mut allowed: libc::cpu_set_t = std::mem::zeroed();
            if libc::sched_getaffinity(0, size, &mut allowed) == 0 {
                let mut others = allowed;
                libc::CPU_CLR(cpu, &mut others);
                if libc::sched_setaffinity(0, size, &others) == 0 {
                    libc::sched_setaffinity(0, size, &allowed);
                }
            }
        }
    }
}
