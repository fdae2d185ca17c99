//! A progress bar on standard error, for long work on a terminal.

use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Shorter work gets no bar.
const DELAY: Duration = Duration::from_millis(300);
const STEPS: u64 = 1000;

static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// Shows that `share` of the input has been read. The bar goes when all has.
pub(super) fn show(share: f64) {
    let mut current = BAR.lock().unwrap_or_else(PoisonError::into_inner);
    if share >= 1.0 {
        return current.take().iter().for_each(ProgressBar::finish_and_clear);
    }
    let bar = current.get_or_insert_with(|| {
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        ProgressBar::with_draw_target(Some(STEPS), ProgressDrawTarget::hidden()).with_style(style)
    });
    if bar.is_hidden() && bar.elapsed() > DELAY {
        // This target draws only on a terminal.
        bar.set_draw_target(ProgressDrawTarget::stderr());
    }
    bar.set_position((share * STEPS as f64) as u64);
}

/// Runs `print` with the bar out of its way.
pub(super) fn hidden(print: impl FnOnce()) {
    match &*BAR.lock().unwrap_or_else(PoisonError::into_inner) {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}
