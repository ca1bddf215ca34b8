//! The library's own threads, started on first use.

use super::team::Team;
use crate::memory;
use crate::once::Lazy;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::cell::Cell;
use std::sync::{Arc, Mutex};

static CORES: Lazy<usize> =
    Lazy::new(|| std::thread::available_parallelism().map_or(1, usize::from));

static DEFAULT_THREADS: Lazy<usize> = Lazy::new(|| {
    let requested = std::env::var("HNF_THREADS").ok().and_then(|text| text.trim().parse().ok());
    requested.filter(|&threads| threads > 0).unwrap_or(*CORES)
});

/// The pool, and the process in which its threads live.
static POOL: Mutex<Option<(u32, Arc<ThreadPool>)>> = Mutex::new(None);

thread_local! {
    static IS_WORKER: Cell<bool> = const { Cell::new(false) };
}

pub fn on_worker_thread() -> bool {
    IS_WORKER.get()
}

/// `threads`, where 0 is the default. Threads beyond the cores would only wait for each other.
pub fn threads_allowed(threads: usize, insists: bool) -> usize {
    let asked = if threads == 0 { *DEFAULT_THREADS } else { threads };
    if insists { asked } else { asked.min(*CORES) }
}

/// A team of up to the [`threads_allowed`], or `None` if the job is to run alone.
pub fn team(threads: usize, insists: bool) -> Option<Team> {
    let helpers = threads_allowed(threads, insists) - 1;
    let mut halves = std::iter::successors(Some(helpers), |helpers| Some(helpers / 2))
        .take_while(|&helpers| helpers > 0);
    let helpers = halves.find(|&helpers| memory::has_room_for_helpers(helpers))?;
    Some(Team::new(at_least(helpers)?, helpers + 1, insists))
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
