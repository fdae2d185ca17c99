//! Programs written against the first release, dc6c3b7, which every later release must keep working.
//!
//! A failure here is a broken promise. Change an expectation only to correct a wrong result.

mod cases;
mod rust;
#[path = "../support/mod.rs"]
mod support;
mod surface;

use std::fs;
use std::path::{Path, PathBuf};

use support::Folder;

fn data(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released").join(name)
}

/// A folder with a copy of `files/`.
fn workplace() -> Folder {
    let (folder, mut rest) = (Folder::with(&[]), vec![PathBuf::new()]);
    while let Some(name) = rest.pop() {
        let path = data("files").join(&name);
        if path.is_dir() {
            rest.extend(path.read_dir().unwrap().map(|file| name.join(file.unwrap().file_name())));
        } else {
            folder.write(name.to_str().unwrap(), fs::read(path).unwrap());
        }
    }
    folder
}
