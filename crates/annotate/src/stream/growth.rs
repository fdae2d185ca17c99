//! Stopping a repeated pass that blows up its text, before memory runs out.
//!
//! A grammar such as `a/"a a"` doubles the text in each round, so the limit on rounds comes too late.
//! The bound is a *token bucket*. What the first round writes fills it, and what later rounds add drains
//! it. The bucket has a top, so the quiet part of a long text saves up no room for one place that explodes.

use std::sync::Mutex;

use crate::pass::MAX_GROWTH;
use crate::pool::lock;

/// What even the shortest text may gain.
const FREE_BYTES: u64 = 256 * 1024;

/// The top of the bucket, for each thread that draws on it.
const MOST_SAVED_BYTES: u64 = 1024 * 1024;

/// How much the later rounds of one pass may still add to one text.
pub(super) struct Growth {
    /// `None` once they have added too much.
    room: Mutex<Option<u64>>,
    most_room: u64,
}

impl Growth {
    pub(super) fn shared_by(threads: usize) -> Self {
        Self { room: Mutex::new(Some(FREE_BYTES)), most_room: threads as u64 * MOST_SAVED_BYTES }
    }

    /// Notes that the first round has written `bytes`.
    pub(super) fn earn(&self, bytes: usize) {
        let earned = (MAX_GROWTH - 1) * bytes as u64;
        let top = self.most_room.max(FREE_BYTES + earned);
        let mut room = lock(&self.room);
        *room = room.map(|room| top.min(room + earned));
    }

    /// Notes that a later round has added `bytes`.
    pub(super) fn spend(&self, bytes: usize) {
        let mut room = lock(&self.room);
        *room = room.and_then(|room| room.checked_sub(bytes as u64));
    }

    pub(super) fn is_excessive(&self) -> bool {
        lock(&self.room).is_none()
    }
}
