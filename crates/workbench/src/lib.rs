//! The workbench: a server on the loopback address, and the page in `page/` that it serves.
//!
//! The page sends JSON to `api/NAME`, and `api.rs` lists what answers. Each request and reply is a serde
//! type, and the library does the work. Unsaved edits stay in the page, which
//! sends them as *drafts* with each search.
//!
//! This crate is an internal part of Osnova. The offered API is that of the crate `osnova`.

#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod api;
mod cached;
mod call;
mod dictionary;
mod documents;
mod folder;
mod messages;
mod page;
mod picture;
mod reading;
mod search;
mod server;
mod transducer;
mod words;
mod workspace;

pub use server::Server;

use std::sync::{Mutex, MutexGuard, PoisonError};

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
