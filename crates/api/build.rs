//! Lists the files of the built-in languages, for `src/built_in.rs` to embed.

use std::path::Path;
use std::{env, fs, io};

const FOLDERS: [&str; 2] = ["grammars", "dictionaries"];

fn main() -> io::Result<()> {
    // The folders are links to the top of the repository, which `cargo package` follows. A checkout
    // on Windows may have plain files in their place.
    let root = if Path::new(FOLDERS[0]).is_dir() { "." } else { "../.." };
    let mut paths = Vec::new();
    for folder in FOLDERS {
        println!("cargo::rerun-if-changed={root}/{folder}");
        collect(Path::new(root), folder, &mut paths)?;
    }
    paths.sort();
    let row = |path: &String| {
        let file = format!("/{root}/{path}");
        format!("({path:?}, include_bytes!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {file:?}))),\n")
    };
    let out = env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?;
    let rows = String::from_iter(paths.iter().map(row));
    fs::write(Path::new(&out).join("built_in.rs"), format!("&[{rows}]"))
}

fn collect(root: &Path, folder: &str, paths: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(root.join(folder))? {
        let entry = entry?;
        let path = format!("{folder}/{}", entry.file_name().display());
        if entry.path().is_dir() { collect(root, &path, paths)? } else { paths.push(path) }
    }
    Ok(())
}
