//! A heartbeat of the calls into the HDF5 library, which can loop for ever on a damaged file.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

static CALLS: AtomicU64 = AtomicU64::new(0);
/// The number of the call that is running, or 0.
static RUNNING: AtomicU64 = AtomicU64::new(0);

/// Runs `work` under the library's lock.
pub(crate) fn sync<T>(work: impl FnOnce() -> T) -> T {
    hdf5::sync::sync(|| {
        let outer = RUNNING.swap(CALLS.fetch_add(1, Relaxed) + 1, Relaxed);
        let result = work();
        RUNNING.store(outer, Relaxed);
        result
    })
}

/// A number for the call into the HDF5 library that is running, if any. While it stays the same, that call
/// has not returned.
pub fn running_call() -> Option<u64> {
    Some(RUNNING.load(Relaxed)).filter(|&call| call != 0)
}
