//! A built-in language as a folder of its own.

use std::path::PathBuf;

use osnova_text::Files;

use crate::language::{BUILT_IN_FOLDER, built_in_codes};

const DICTIONARIES: &str = "dictionaries";

/// The files of the language `code`, each with its path in the new folder. `None` if it is not built in.
pub fn built_in_folder(code: &str, built_in: &Files) -> Option<Vec<(PathBuf, String)>> {
    let Files::Embedded(files) = built_in else { return None };
    built_in_codes(built_in).find(|known| *known == code)?;
    let grammars = format!("{BUILT_IN_FOLDER}/{code}/");
    let dictionaries = format!("{DICTIONARIES}/{code}/");
    let inner = format!("{DICTIONARIES}/");
    let copy = |&(path, content): &(&str, &[u8])| {
        let moved = || Some([&inner, path.strip_prefix(&dictionaries)?].concat());
        let path = path.strip_prefix(&grammars).map(str::to_owned).or_else(moved)?;
        let text = String::from_utf8_lossy(content).replace(&format!("../../{grammars}"), "../");
        Some((path.into(), text.replace(&format!("../../{dictionaries}"), &inner)))
    };
    Some(files.iter().filter_map(copy).collect())
}

/// The files of a small example of a language. Its manifest is stored as `.in`, so that it is no built-in language.
pub fn template_folder(built_in: &Files) -> Vec<(PathBuf, String)> {
    let Files::Embedded(files) = built_in else { return Vec::new() };
    let copy = |&(path, content): &(&str, &[u8])| {
        let name = path.strip_prefix(BUILT_IN_FOLDER)?.strip_prefix("/template/")?;
        Some((name.trim_end_matches(".in").into(), String::from_utf8_lossy(content).into_owned()))
    };
    files.iter().filter_map(copy).collect()
}
