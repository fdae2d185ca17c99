//! Where results go: to standard output, or to a file that is replaced only once the result is whole.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use osnova_annotate::stream::Completion;
use osnova_text::{AtomicFile, Diagnostic, Diagnostics, Reported};

const BUFFER_BYTES: usize = 64 * 1024;

pub(crate) type Writer<'a> = &'a mut (dyn Write + Send);

/// Writes `content` to the file at `path`, or to standard output.
pub fn write_bytes(
    path: Option<&Path>,
    content: impl AsRef<[u8]>,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    write(path, diagnostics, |out, _| out.write_all(content.as_ref()).map(|()| Completion::Whole))
}

/// Lets `produce` write to the file at `path`, or to standard output.
pub(crate) fn write(
    path: Option<&Path>,
    diagnostics: &mut Diagnostics,
    produce: impl FnOnce(Writer<'_>, &mut Diagnostics) -> io::Result<Completion>,
) -> Result<(), Reported> {
    let buffered = |out: Writer<'_>, diagnostics: &mut Diagnostics| {
        let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
        produce(&mut out, diagnostics).and_then(|completion| out.flush().map(|()| completion))
    };
    let written = match path.filter(|path| *path != Path::new("-")) {
        None => buffered(&mut io::stdout(), diagnostics).map(drop),
        Some(path) => AtomicFile::create(path).and_then(|mut file| {
            if buffered(&mut file, diagnostics)? == Completion::Whole {
                return file.commit();
            }
            // A device or a pipe has had its part already.
            if path.is_file() || !path.exists() {
                let note = Diagnostic::note("nothing is written, since the result is not whole");
                let hint = "mend the faults, or write to standard output to get the rest";
                diagnostics.push(note.in_file(path.display(), None).with_hint(hint));
            }
            Ok(())
        }),
    };
    match written {
        // A reader such as `head` may leave when it has seen enough.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            let path = path.unwrap_or(Path::new("standard output"));
            Err(diagnostics.fail(Diagnostic::io("write", path, &error)))
        }
        _ => Ok(()),
    }
}

/// Like [`write()`], but a file whose name ends in `.gz` is packed.
pub(crate) fn write_text(
    path: Option<&Path>,
    diagnostics: &mut Diagnostics,
    produce: impl FnOnce(Writer<'_>, &mut Diagnostics) -> io::Result<Completion>,
) -> Result<(), Reported> {
    write(path, diagnostics, |out, diagnostics| {
        if path.and_then(Path::extension).is_none_or(|extension| extension != "gz") {
            return produce(out, diagnostics);
        }
        let mut packed = GzEncoder::new(out, Compression::fast());
        let completion = produce(&mut packed, diagnostics)?;
        packed.finish().map(|_| completion)
    })
}

/// Warns if `path` is named for one of `formats`, and yet the format is `chosen`, which is their default.
pub fn check_name(path: &Path, chosen: &str, formats: &[String], diagnostics: &mut Diagnostics) {
    let name = path.to_string_lossy();
    let Some((_, extension)) = name.trim_end_matches(".gz").rsplit_once('.') else { return };
    let [default, others @ ..] = formats else { return };
    if let Some(named) = others.iter().find(|format| format.eq_ignore_ascii_case(extension))
        && chosen == default
    {
        let warning =
            Diagnostic::warning(format!("the format is `{chosen}`, whatever the file's name"));
        diagnostics
            .push(warning.in_file(path.display(), None).with_hint(format!("add --format {named}")));
    }
}
