//! New language folders: a small example, or a copy of a built-in language.

use std::path::{Path, PathBuf};
use std::{fs, io};

use osnova_project::{built_in_folder, template_folder};
use osnova_text::{Diagnostic, Diagnostics, OrReport, Reported};

use crate::built_in;

/// Makes a working language in `folder`: a copy of the built-in one `code`, or else the example.
pub fn init(
    folder: &Path,
    code: Option<&str>,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    let files = match code {
        None => Ok(template_folder(&built_in::FILES)),
        Some(code) => built_in_folder(code, &built_in::FILES).ok_or_else(|| {
            Diagnostic::missing(format!("`{code}` is no built-in language"))
                .with_hint("`osnova init --help` lists them")
        }),
    };
    files.and_then(|files| write_folder(folder, &files)).or_report(diagnostics)?;
    let folder = folder.display();
    let hint = format!("give it to a command as `--lang ./{folder}`, or to `osnova serve`");
    diagnostics.push(
        Diagnostic::note(format!("made a language in {folder}"))
            .with_hint(hint.replace(".//", "/")),
    );
    Ok(())
}

/// A folder to edit: `name` itself, or a scratch copy if it is only the code of a built-in language.
/// The copy stays when the program ends, since it may hold the user's work.
pub fn to_edit(name: PathBuf, diagnostics: &mut Diagnostics) -> Result<PathBuf, Reported> {
    let files = built_in_folder(&name.to_string_lossy(), &built_in::FILES);
    let Some(files) = files.filter(|_| !name.is_dir()) else { return Ok(name) };
    let made = tempfile::Builder::new().prefix("osnova-").tempdir();
    let made = made.map_err(|error| Diagnostic::io("write", &std::env::temp_dir(), &error));
    let folder = made.or_report(diagnostics)?.keep().join(name);
    write_folder(&folder, &files).or_report(diagnostics)?;
    let note = Diagnostic::note(format!("working on a copy in {}", folder.display()));
    diagnostics.push(
        note.with_hint(
            "move that folder to keep your work, and give it to `osnova serve` next time",
        ),
    );
    Ok(folder)
}

/// Writes nothing if one of `files` exists.
fn write_folder(folder: &Path, files: &[(PathBuf, String)]) -> Result<(), Diagnostic> {
    let mut paths = files.iter().map(|(path, _)| folder.join(path));
    if let Some(taken) = paths.find(|path| path.symlink_metadata().is_ok()) {
        let error = Diagnostic::error("this file exists already").in_file(taken.display(), None);
        return Err(error.with_hint("name a new folder"));
    }
    for (path, content) in files {
        let path = folder.join(path);
        let write = || -> io::Result<()> {
            path.parent().map(fs::create_dir_all).transpose()?;
            fs::write(&path, content)
        };
        write().map_err(|error| Diagnostic::io("write", &path, &error))?;
    }
    Ok(())
}
