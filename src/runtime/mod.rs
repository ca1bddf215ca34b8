//! What a running job knows besides its matrices: its thresholds, its threads and its trace.

mod monitor;
mod pool;
mod random;

pub use pool::on_worker_thread;
pub use random::Random;

use crate::error::{Error, Result, catching};
use crate::grid::pieces;
use crate::options::Options;
use crate::simd::DefaultRounding;
use crate::tuning::Tuning;
use rayon::prelude::*;
use std::fmt::Display;
use std::ops::Range;
use monitor::{Monitor, REPORT_INTERVAL};
use std::sync::mpsc::{RecvTimeoutError, channel};

/// Passed down through every engine. All `work` is a rough estimate in nanoseconds.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub tuning: &'a Tuning,
    /// Above 1 only on a thread of our pool, so rayon never starts its global one.
    threads: usize,
    monitor: Option<&'a Monitor<'a>>,
    depth: usize,
}

/// Runs one operation of the public API, on the pool if its `work` pays for that.
pub fn run<T: Send>(
    options: &Options,
    work: usize,
    job: impl FnOnce(Context) -> Result<T> + Send,
) -> Result<T> {
    let _rounding = DefaultRounding::enter();
    let pool = if work >= options.tuning.pool_work { pool::get(options.threads) } else { None };
    let monitor = Monitor::new(options, pool.is_none());
    let cx = Context {
        tuning: &options.tuning,
        threads: pool.as_ref().map_or(1, |pool| pool.current_num_threads()),
        monitor: monitor.as_ref(),
        depth: 0,
    };
    let result = catching(|| match (pool, &monitor) {
        (None, _) => job(cx),
        (Some(pool), None) => pool.install(|| job(cx)),
        (Some(pool), Some(monitor)) => {
            let (sender, receiver) = channel();
            let result = pool.in_place_scope(|scope| {
                scope.spawn(move |_| drop(sender.send(job(cx))));
                loop {
                    match receiver.recv_timeout(REPORT_INTERVAL) {
                        Err(RecvTimeoutError::Timeout) => monitor.report(),
                        ended => break ended,
                    }
                }
            });
            result.expect("if the job unwinds, so does the scope")
        }
    });
    let Some(monitor) = monitor else { return result };
    monitor.deliver_trace();
    if monitor.is_cancelled() { Err(Error::Cancelled) } else { result }
}

impl Context<'_> {
    /// Runs `step` under a name that the progress callback and the trace show.
    pub fn stage<T>(self, description: impl Display, step: impl FnOnce(Self) -> T) -> T {
        match self.monitor {
            None => step(self),
            Some(monitor) => monitor.record(self.depth, description.to_string(), || step(Self { depth: self.depth + 1, ..self })),
        }
    }

    /// Raises if the caller has cancelled. Every loop that may run for long passes one.
    #[inline]
    pub fn checkpoint(self) {
        if let Some(monitor) = self.monitor {
            monitor.checkpoint();
        }
    }

    /// A checkpoint that also tells how far the stage has come.
    #[inline]
    pub fn progress(self, done: usize, total: usize) {
        if let Some(monitor) = self.monitor {
            monitor.set_fraction((done as f64 / total.max(1) as f64).min(1.0));
            monitor.checkpoint();
        }
    }

    /// The threads among which `work` is worth sharing.
    pub fn threads_for(self, work: usize) -> usize {
        self.threads.min(work / self.tuning.task_work).max(1)
    }

    /// The size of the pieces into which to cut `len` items: two for each thread, so that a thread
    /// that starts late still finds one.
    pub fn piece_size(self, len: usize, work: usize) -> usize {
        match self.threads_for(work) {
            1 => len.max(1),
            threads => len.div_ceil(2 * threads).max(1),
        }
    }

    pub fn join<A: Send, B: Send>(
        self,
        work: usize,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        if self.threads_for(work) > 1 { rayon::join(first, second) } else { (first(), second()) }
    }

    /// Applies `task` to each item, and keeps their order.
    pub fn map<I: Send, T: Send>(
        self,
        work: usize,
        items: impl IntoIterator<Item = I>,
        task: impl Fn(I) -> T + Sync,
    ) -> Vec<T> {
        let task = |item| {
            self.checkpoint();
            task(item)
        };
        if self.threads_for(work) > 1 {
            let items: Vec<I> = items.into_iter().collect();
            items.into_par_iter().map(&task).collect()
        } else {
            items.into_iter().map(task).collect()
        }
    }

    /// Applies `task` to consecutive pieces of `0..len`.
    pub fn map_pieces<T: Send>(
        self,
        work: usize,
        len: usize,
        task: impl Fn(Range<usize>) -> T + Sync,
    ) -> Vec<T> {
        self.map(work, pieces(len, self.piece_size(len, work)), task)
    }

    /// Calls `task` on each item with its index.
    pub fn update<T: Send>(self, work: usize, items: &mut [T], task: impl Fn(usize, &mut T) + Sync) {
        let size = self.piece_size(items.len(), work);
        self.map(work, items.chunks_mut(size).enumerate(), |(k, piece)| {
            for (i, item) in piece.iter_mut().enumerate() {
                self.checkpoint();
                task(k * size + i, item);
            }
        });
    }
}

/// The product of `factors`, for estimates of work, which may saturate.
pub fn work<const N: usize>(factors: [usize; N]) -> usize {
    factors.into_iter().fold(1, usize::saturating_mul)
}

/// The work of an f64 product of these dimensions, at 25 multiplications in a nanosecond.
pub fn float_work(m: usize, k: usize, n: usize) -> usize {
    work([m, k, n]) / 25
}

/// The work of one GMP product of numbers with these many bits. It fits the times at 1, 64, 1,000
/// and 16,000 limbs to within a factor of 1.5.
pub fn product_work(a_bits: usize, b_bits: usize) -> usize {
    let (short, long) = (a_bits.min(b_bits) / 64 + 1, a_bits.max(b_bits) / 64 + 1);
    15 + long * (short / 2 + 1).min(3 * short.isqrt())
}
