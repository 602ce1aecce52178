//! Spreads work on items over all cores.

use rayon::prelude::*;

use crate::command::STACK_BYTES;

/// The result of `work` for each item, in order. If no threads can be had, this one does it all.
pub fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let pool = || rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build().ok();
    match (items.len() > 1).then(pool).flatten() {
        // Items differ greatly in size, so each is a job of its own.
        Some(pool) => pool.install(|| items.par_iter().with_max_len(1).map(&work).collect()),
        None => items.iter().map(work).collect(),
    }
}
