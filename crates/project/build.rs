//! Fingerprints the code that compiles grammars, so that the cache never serves what other code has made.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{fs, io};

fn main() -> io::Result<()> {
    let mut hasher = DefaultHasher::new();
    println!("cargo::rerun-if-changed=build.rs");
    // A published package has no such neighbours. There the version, which the cache also keys by, tells.
    for folder in ["../text/src", "../fsm/src", "../lexicon/src", "../grammar/src", "src"] {
        if Path::new(folder).is_dir() {
            println!("cargo::rerun-if-changed={folder}");
            hash_files(Path::new(folder), &mut hasher)?;
        }
    }
    println!("cargo::rustc-env=COMPILER_FINGERPRINT={:x}", hasher.finish());
    Ok(())
}

fn hash_files(folder: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    let mut paths =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    for path in paths {
        if path.is_dir() {
            hash_files(&path, hasher)?;
        } else {
            fs::read(path)?.hash(hasher);
        }
    }
    Ok(())
}
