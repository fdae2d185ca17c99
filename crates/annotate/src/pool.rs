//! Tables that are costly to warm up, kept for the next thread or call that needs them.

use std::ops::{Deref, DerefMut};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Values that one thread uses at a time. It holds as many as have ever been in use at once.
#[derive(Debug)]
pub(crate) struct Pool<T>(Mutex<Vec<Box<T>>>);

/// A value that goes back to its [`Pool`] when it is dropped.
pub(crate) struct Lent<'a, T> {
    pool: &'a Pool<T>,
    /// `None` only while it is being dropped.
    value: Option<Box<T>>,
}

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> Pool<T> {
    /// The value that came back last, which is the likeliest to be in the processor's cache, or a `new` one.
    pub(crate) fn lend(&self, new: impl FnOnce() -> T) -> Lent<'_, T> {
        let idle = lock(&self.0).pop();
        Lent { pool: self, value: Some(idle.unwrap_or_else(|| Box::new(new()))) }
    }
}

impl<T> Deref for Lent<'_, T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.value.as_ref().expect("a value is lent until it is dropped")
    }
}

impl<T> DerefMut for Lent<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        self.value.as_mut().expect("a value is lent until it is dropped")
    }
}

impl<T> Drop for Lent<'_, T> {
    fn drop(&mut self) {
        // A panic may have left the value half changed.
        if !std::thread::panicking() {
            lock(&self.pool.0).extend(self.value.take());
        }
    }
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
