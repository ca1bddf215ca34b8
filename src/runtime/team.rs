//! Sharing the loops of one job between the caller's thread and helpers from the pool.
//!
//! Lifting has thousands of steps of a few microseconds each. Rayon's own `join` puts an idle thread
//! to sleep within about that time, and waking it took from 25 µs to 3 ms, so two threads were
//! slower than one. Here a helper spins between loops instead, and goes back to the pool only after
//! a long pause. The thread that posts a loop works on it too, and never waits for a helper that has
//! not started: with a busy pool, or none, the job simply runs alone.

#![allow(unsafe_code)]

use crate::os;
use rayon::ThreadPool;
use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// A waiting thread spins for this long, and then lets other threads have its CPU between looks.
const SPIN_TIME: Duration = Duration::from_micros(50);
/// After this long it sleeps. Beside such a pause, waking up costs little.
const PATIENCE: Duration = Duration::from_millis(3);
const NAP: Duration = Duration::from_micros(200);

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// One loop.
struct Batch {
    /// Valid until `done` reaches `count`, whatever its type says.
    task: *const (dyn Fn(usize) + Sync),
    count: usize,
    next: AtomicUsize,
    done: AtomicUsize,
    failed: AtomicBool,
    failure: Mutex<Option<Box<dyn Any + Send>>>,
}

// SAFETY: the pointer stands for a shared reference to a `Sync` closure.
unsafe impl Send for Batch {}
// SAFETY: as above.
unsafe impl Sync for Batch {}

impl Batch {
    /// Runs `step` unless the batch has failed, and keeps what it unwinds with.
    fn attempt(&self, step: impl FnOnce()) {
        if !self.failed.load(Relaxed)
            && let Err(payload) = catch_unwind(AssertUnwindSafe(step))
        {
            self.failed.store(true, Relaxed);
            lock(&self.failure).get_or_insert(payload);
        }
    }

    fn work(&self) {
        while let Some(item) =
            Some(self.next.fetch_add(1, Relaxed)).filter(|&item| item < self.count)
        {
            // SAFETY: this item is not yet counted as done, so `for_each` has not returned.
            self.attempt(|| unsafe { (*self.task)(item) });
            self.done.fetch_add(1, Release);
        }
    }
}

/// What the threads of a job share.
#[derive(Default)]
struct Board {
    /// Each batch with the number of its posting.
    open: Mutex<Vec<(usize, Arc<Batch>)>>,
    postings: AtomicUsize,
    helpers: AtomicUsize,
    closed: AtomicBool,
}

impl Board {
    /// Works on the batches posted after number `seen`, and returns the last number now seen.
    fn help(&self, seen: usize) -> usize {
        loop {
            let (postings, batch) = {
                let open = lock(&self.open);
                let unclaimed = open.iter().find(|(number, batch)| {
                    *number > seen && batch.next.load(Relaxed) < batch.count
                });
                (self.postings.load(Relaxed), unclaimed.map(|(_, batch)| Arc::clone(batch)))
            };
            match batch {
                Some(batch) => batch.work(),
                None => return postings,
            }
        }
    }

    /// Helps with the batches after number `seen` until `finished`, or until `rest` says to leave.
    fn help_until(&self, mut seen: usize, finished: impl Fn() -> bool, rest: impl Fn() -> bool) {
        let mut idle_since = Instant::now();
        while !finished() {
            if self.postings.load(Relaxed) > seen {
                seen = self.help(seen);
                idle_since = Instant::now();
                continue;
            }
            match idle_since.elapsed() {
                idle if idle < SPIN_TIME => std::hint::spin_loop(),
                idle if idle < PATIENCE => std::thread::yield_now(),
                _ if rest() => return,
                _ => {}
            }
        }
    }
}

pub struct Team {
    pool: Arc<ThreadPool>,
    pub size: usize,
    board: Arc<Board>,
}

impl Team {
    /// The caller's thread and `size - 1` of the pool's.
    pub fn new(pool: Arc<ThreadPool>, size: usize) -> Self {
        Self { pool, size, board: Arc::default() }
    }

    /// Calls `task` on `0..count`. During a long wait for the last items it calls `waiting`.
    pub fn for_each(&self, count: usize, task: &(dyn Fn(usize) + Sync), waiting: impl Fn()) {
        self.recruit(count);
        let batch = Arc::new(Batch {
            // SAFETY: this changes the lifetime alone. Nothing below can unwind or return before every
            // item is done, and after that the pointer is never followed.
            task: unsafe {
                std::mem::transmute::<&(dyn Fn(usize) + Sync), *const (dyn Fn(usize) + Sync)>(task)
            },
            count,
            next: AtomicUsize::new(0),
            done: AtomicUsize::new(0),
            failed: AtomicBool::new(false),
            failure: Mutex::new(None),
        });
        let board = &self.board;
        let number = {
            let mut open = lock(&board.open);
            let number = board.postings.fetch_add(1, Relaxed) + 1;
            open.push((number, Arc::clone(&batch)));
            number
        };
        batch.work();
        // Only later batches, which include those of its own items: that bounds the stack.
        board.help_until(
            number,
            || batch.done.load(Acquire) == count,
            || {
                batch.attempt(&waiting);
                std::thread::sleep(NAP);
                false
            },
        );
        lock(&board.open).retain(|(other, _)| *other != number);
        if let Some(payload) = lock(&batch.failure).take() {
            resume_unwind(payload);
        }
    }

    /// Calls back helpers that have left, as far as `items` can keep them busy.
    fn recruit(&self, items: usize) {
        let wanted = (self.size - 1).min(items.saturating_sub(1));
        let one_more = |helpers| (helpers < wanted).then_some(helpers + 1);
        while self.board.helpers.fetch_update(AcqRel, Acquire, one_more).is_ok() {
            let (board, cpu) = (Arc::clone(&self.board), os::current_cpu());
            self.pool.spawn(move || {
                cpu.inspect(|&cpu| os::leave_cpu(cpu));
                board.help_until(0, || board.closed.load(Relaxed), || true);
                board.helpers.fetch_sub(1, AcqRel);
            });
            // If it was woken on this CPU, it must run before it can move away.
            std::thread::yield_now();
        }
    }
}

impl Drop for Team {
    fn drop(&mut self) {
        self.board.closed.store(true, Relaxed);
    }
}
