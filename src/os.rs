//! Hints to the operating system, and questions. None changes a result, and outside Linux they do
//! nothing and tell nothing.

#![allow(unsafe_code)]

/// The size of a huge page on x86-64, and on AArch64 with 4 kB pages.
const HUGE_PAGE: usize = 2 << 20;

/// Asks for huge pages within a fresh buffer. In a virtual machine the first touch of small pages
/// took 0.8 ms for each MB, and of huge ones 0.14 ms.
#[inline]
pub fn prefer_huge_pages<T>(buffer: &mut [T]) {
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

/// The bytes that this process may still take, as far as its resource limits, its control groups
/// and the machine's memory tell.
pub fn available_memory() -> u64 {
    let read = |path: &str| std::fs::read_to_string(path).unwrap_or_default();
    // The number after `key` in a file of the /proc kind.
    let field = |text: &str, key: &str| {
        let line = text.lines().find_map(|line| line.strip_prefix(key))?;
        line.split_whitespace().next()?.parse::<u64>().ok()
    };
    let (limits, status, machine) =
        (read("/proc/self/limits"), read("/proc/self/status"), read("/proc/meminfo"));
    let kilobytes = |text: &str, key: &str| field(text, key).map(|count| count << 10);
    let left =
        |limit: Option<u64>, used: &str| Some(limit?.saturating_sub(kilobytes(&status, used)?));

    let groups = read("/proc/self/cgroup");
    let group_limits =
        groups.lines().filter_map(|line| match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", path] => Some(("/sys/fs/cgroup", path, "memory.max")),
            [_, "memory", path] => Some(("/sys/fs/cgroup/memory", path, "memory.limit_in_bytes")),
            _ => None,
        });
    let group_limit = group_limits.flat_map(|(root, path, file)| {
        std::path::Path::new(path)
            .ancestors()
            .filter_map(move |group| field(&read(&format!("{root}{}/{file}", group.display())), ""))
    });
    let bounds = [
        left(field(&limits, "Max address space"), "VmSize:"),
        left(field(&limits, "Max data size"), "VmData:"),
        left(group_limit.min(), "VmRSS:"),
        kilobytes(&machine, "MemAvailable:")
            .map(|free| free + kilobytes(&machine, "SwapFree:").unwrap_or(0)),
    ];
    bounds.into_iter().flatten().min().unwrap_or(u64::MAX)
}

/// The size of the last-level cache, or a generous guess.
pub fn last_level_cache() -> usize {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: `sysconf` takes any name.
    if let Ok(size @ 1..) = usize::try_from(unsafe { libc::sysconf(libc::_SC_LEVEL3_CACHE_SIZE) }) {
        // The C library may report a whole socket's, of which a core sees 32 MB or so.
        return size.min(64 << 20);
    }
    32 << 20
}
