//! An ordered parallel map: items are worked on by several threads, and their results consumed in order.
//!
//! Each thread takes the next item, works on it, and then looks at the turn. If its result is due, the
//! thread consumes it. If it is a little early, it is left in a *reorder buffer* for whoever consumes
//! the result before it. If it is too early, the thread waits.
//!
//! # Guarantee
//!
//! The consumer sees what a plain loop would show it, whatever the number of threads.
//!
//! # Cost
//!
//! There is no queue of items, so memory is one item for each thread and [`InOrder::ahead`] results.
//! An item costs a few locks, and so should be worth at least some tens of microseconds.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::io;
use std::ops::ControlFlow;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

/// The stack of a working thread. The matcher recurses once for each nested call of a graph.
pub const STACK_BYTES: usize = 32 * 1024 * 1024;

/// The most threads that work at once.
pub const MAX_THREADS: usize = 256;

thread_local! {
    /// Whether this thread was started here, and so has a stack of [`STACK_BYTES`].
    static IS_WORKER: Cell<bool> = const { Cell::new(false) };
}

/// Takes one `step` of a recursion that is `depth` deep, on a stack that is large enough.
///
/// Starting a thread costs more than a short text does, so such a text is worked on by the caller's
/// thread, whose stack may be small. A recursion that grows deep there moves to a working thread.
#[inline]
pub fn recurse<R: Send>(depth: usize, step: impl FnOnce() -> R + Send) -> R {
    const SHALLOW: usize = 32;
    if depth == SHALLOW && !IS_WORKER.get() { on_working_thread(step) } else { step() }
}

#[cold]
fn on_working_thread<R: Send>(step: impl FnOnce() -> R + Send) -> R {
    let mut step = Some(step);
    let mut take = || step.take().map(|step| step());
    let done = std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || {
                IS_WORKER.set(true);
                take()
            });
        thread.ok()?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    });
    // If no thread can be had, the caller's stack must do.
    done.or_else(take).expect("the step is taken once")
}

/// How work is shared out.
#[derive(Clone, Copy, Debug)]
pub struct InOrder {
    /// How many items are worked on at once, at most. With zero, the caller's thread works alone, and a
    /// deep recursion must go through [`recurse`].
    pub threads: usize,
    /// How many early results may be kept. With none, each thread consumes only its own.
    pub ahead: usize,
}

impl InOrder {
    /// Gives `consume` what `work` makes of each of `items`, until it breaks.
    ///
    /// # Errors
    ///
    /// Not even one thread could be started.
    pub fn map<I, R: Send, B: Send>(
        self,
        mut items: impl Iterator<Item = I> + Send,
        work: impl Fn(I) -> R + Sync,
        mut consume: impl FnMut(R) -> ControlFlow<B> + Send,
    ) -> io::Result<ControlFlow<B>> {
        self.map_with(|| (), |()| items.next(), |(), item| work(item), |(), result| consume(result))
    }

    /// Like [`Self::map`], but each thread has a state of its own, which all three steps may use.
    pub fn map_with<S, I, R: Send, B: Send>(
        self,
        new_state: impl Fn() -> S + Sync,
        next: impl FnMut(&mut S) -> Option<I> + Send,
        work: impl Fn(&mut S, I) -> R + Sync,
        consume: impl FnMut(&mut S, R) -> ControlFlow<B> + Send,
    ) -> io::Result<ControlFlow<B>> {
        let shared = Shared {
            source: Mutex::new(Source { next: Some(next), taken: 0 }),
            consume: Mutex::new(consume),
            order: Mutex::new(Order { turn: 0, early: BTreeMap::new(), stop: None }),
            turn_changed: Condvar::new(),
            ahead: self.ahead,
        };
        let run = || shared.run(&mut new_state(), &work);
        let caller_works = IS_WORKER.get() || self.threads == 0;
        std::thread::scope(|scope| {
            for running in usize::from(caller_works)..self.threads.clamp(1, MAX_THREADS) {
                let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
                let started = thread.spawn_scoped(scope, || {
                    IS_WORKER.set(true);
                    run();
                });
                match started {
                    Err(error) if running == 0 => return Err(error),
                    Err(_) => break,
                    Ok(_) => {}
                }
            }
            if caller_works {
                run();
            }
            Ok(())
        })?;
        let stop = lock(&shared.order).stop.take();
        Ok(match stop {
            Some(Stop::Asked(value)) => ControlFlow::Break(value),
            _ => ControlFlow::Continue(()),
        })
    }
}

struct Shared<N, C, R, B> {
    source: Mutex<Source<N>>,
    /// Only the thread whose turn it is takes this lock.
    consume: Mutex<C>,
    order: Mutex<Order<R, B>>,
    turn_changed: Condvar,
    ahead: usize,
}

struct Source<N> {
    /// `None` after the last item.
    next: Option<N>,
    taken: usize,
}

struct Order<R, B> {
    /// The number of the result that is due. It is never in `early`: whoever advances the turn takes
    /// the result that becomes due, or else its own thread has yet to come and will consume it.
    turn: usize,
    early: BTreeMap<usize, R>,
    stop: Option<Stop<B>>,
}

enum Stop<B> {
    Asked(B),
    Panicked,
}

impl<N, C, R, B> Shared<N, C, R, B> {
    fn run<S, I>(&self, state: &mut S, work: &impl Fn(&mut S, I) -> R)
    where
        N: FnMut(&mut S) -> Option<I>,
        C: FnMut(&mut S, R) -> ControlFlow<B>,
    {
        let _guard = StopOnPanic(self);
        while let Some((number, item)) = self.take(state) {
            let result = work(state, item);
            let mut due = self.wait_or_leave(number, result);
            while let Some(result) = due {
                let flow = lock(&self.consume)(state, result);
                due = self.end_turn(flow);
            }
        }
    }

    fn take<S, I>(&self, state: &mut S) -> Option<(usize, I)>
    where
        N: FnMut(&mut S) -> Option<I>,
    {
        let mut source = self.source.lock().ok()?;
        if lock(&self.order).stop.is_some() {
            return None;
        }
        let Some(item) = source.next.as_mut()?(state) else {
            source.next = None;
            return None;
        };
        source.taken += 1;
        Some((source.taken - 1, item))
    }

    /// Gives `result` back if it is due, and otherwise leaves it in the reorder buffer.
    fn wait_or_leave(&self, number: usize, result: R) -> Option<R> {
        let is_too_early =
            |order: &mut Order<R, B>| number > order.turn + self.ahead && order.stop.is_none();
        let mut order = self.turn_changed.wait_while(lock(&self.order), is_too_early).ok()?;
        if order.stop.is_some() {
            return None;
        }
        if number == order.turn {
            return Some(result);
        }
        order.early.insert(number, result);
        None
    }

    /// Passes the turn on, and gives the next result if it is there already.
    fn end_turn(&self, flow: ControlFlow<B>) -> Option<R> {
        let mut order = lock(&self.order);
        order.turn += 1;
        self.turn_changed.notify_all();
        if let ControlFlow::Break(value) = flow {
            order.stop = Some(Stop::Asked(value));
            return None;
        }
        let turn = order.turn;
        order.early.remove(&turn)
    }
}

/// Without it, the other threads would wait for ever for the turn of one that has panicked.
struct StopOnPanic<'a, N, C, R, B>(&'a Shared<N, C, R, B>);

impl<N, C, R, B> Drop for StopOnPanic<'_, N, C, R, B> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            lock(&self.0.order).stop = Some(Stop::Panicked);
            self.0.turn_changed.notify_all();
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;

    #[test]
    fn results_come_in_order_and_few_are_in_hand() {
        for (threads, ahead) in [(1, 0), (4, 0), (4, 1), (3, 50)] {
            let taken = AtomicUsize::new(0);
            let items = (0..2000).inspect(|_| _ = taken.fetch_add(1, Ordering::SeqCst));
            let uneven = |item: usize| {
                (0..item % 7).for_each(|_| std::thread::yield_now());
                item
            };
            let mut seen = Vec::new();
            let flow = InOrder { threads, ahead }.map(items, uneven, |item| {
                assert!(taken.load(Ordering::SeqCst) <= item + threads + ahead);
                seen.push(item);
                if item == 1500 { ControlFlow::Break("enough") } else { ControlFlow::Continue(()) }
            });
            assert_eq!(flow.unwrap(), ControlFlow::Break("enough"));
            assert_eq!(seen, Vec::from_iter(0..=1500));
        }
    }

    #[test]
    fn a_panic_reaches_the_caller_and_leaves_no_thread_waiting() {
        let work = |item| assert_ne!(item, 3);
        let consume = |()| ControlFlow::<()>::Continue(());
        let run = || InOrder { threads: 4, ahead: 0 }.map(0..100, work, consume);
        assert!(std::panic::catch_unwind(run).is_err());
    }
}
