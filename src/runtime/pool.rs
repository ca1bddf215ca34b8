//! The library's own threads, started on first use.

use super::team::Team;
use crate::once::Lazy;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::cell::Cell;
use std::sync::{Arc, Mutex};

/// More threads than this are a mistake in the request, not a machine.
const MAX_THREADS: usize = 1024;

static DEFAULT_THREADS: Lazy<usize> = Lazy::new(|| {
    let requested = std::env::var("HNF_THREADS").ok().and_then(|text| text.trim().parse().ok());
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    requested.filter(|&threads| threads > 0).unwrap_or_else(cores)
});

/// The pool, and the process in which its threads live.
static POOL: Mutex<Option<(u32, Arc<ThreadPool>)>> = Mutex::new(None);

thread_local! {
    static IS_WORKER: Cell<bool> = const { Cell::new(false) };
}

pub fn on_worker_thread() -> bool {
    IS_WORKER.get()
}

/// A team of `threads` threads (0: the default), or `None` if the job is to run alone.
pub fn team(threads: usize) -> Option<Team> {
    let threads = if threads == 0 { *DEFAULT_THREADS } else { threads }.min(MAX_THREADS);
    Some(Team::new(at_least(Some(threads - 1).filter(|&helpers| helpers > 0)?)?, threads))
}

fn at_least(threads: usize) -> Option<Arc<ThreadPool>> {
    // A `fork` may have copied the lock while another thread held it, so never wait for long.
    let mut slot =
        (0..1000).find_map(|_| POOL.try_lock().inspect_err(|_| std::thread::yield_now()).ok())?;
    let process = std::process::id();
    if let Some(inherited) = slot.take_if(|(owner, _)| *owner != process) {
        // Its threads did not survive the `fork`, and dropping it would take their locks.
        std::mem::forget(inherited);
    }
    if slot.as_ref().is_none_or(|(_, pool)| pool.current_num_threads() < threads) {
        let builder =
            ThreadPoolBuilder::new().num_threads(threads).start_handler(|_| IS_WORKER.set(true));
        *slot =
            Some((process, Arc::new(builder.thread_name(|i| format!("hnf-{i}")).build().ok()?)));
    }
    slot.as_ref().map(|(_, pool)| Arc::clone(pool))
}
