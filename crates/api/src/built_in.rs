//! The files of `grammars/` and `dictionaries/`, as they were when the program was built.

use osnova_text::Files;

pub(crate) static FILES: Files =
    Files::Embedded(include!(concat!(env!("OUT_DIR"), "/built_in.rs")));

/// The folder under which the built-in files appear in another tree. Pickles hold it.
pub(crate) const ROOT: &str = "<built-in>";

/// Whether `code` names a built-in language.
pub fn has_language(code: &std::path::Path) -> bool {
    osnova_project::built_in_path(code, &FILES).is_some()
}
