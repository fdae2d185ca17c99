//! Where resources are read from: the disk, or the files built into the program.

use std::fs::{self, File};
use std::io::{self, Read};
use std::ops::Deref;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use crate::{Diagnostic, Diagnostics, Encoding, Source, TextReader};

/// A tree of files.
#[derive(Clone, Debug, Default)]
pub enum Files {
    /// The file system, in which `-` is standard input.
    #[default]
    Disk,
    /// Pairs of a relative path, with `/` between its parts, and the file's content.
    Embedded(&'static [(&'static str, &'static [u8])]),
    /// The file system as another part of the program shows it.
    Viewed(Arc<dyn FileView>),
}

/// A view of the file system that may hide files, or show other content for them.
pub trait FileView: std::fmt::Debug + Send + Sync {
    /// See [`Files::find`].
    fn find(&self, path: &Path) -> Option<PathBuf>;

    /// The content of a file.
    fn read(&self, path: &Path) -> io::Result<Bytes>;
}

/// The content of a file, read in place where that is possible.
#[derive(Debug)]
pub enum Bytes {
    /// A file on disk.
    Mapped(memmap2::Mmap),
    /// A built-in file.
    Static(&'static [u8]),
    /// Content made in memory, or read from a pipe.
    Owned(Vec<u8>),
    /// Content that a [`FileView`] may keep too.
    Shared(Arc<[u8]>),
}

impl Deref for Bytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Mapped(map) => map,
            Self::Static(bytes) => bytes,
            Self::Owned(bytes) => bytes,
            Self::Shared(bytes) => bytes,
        }
    }
}

impl Files {
    /// Whether `path` names a file.
    pub fn exists(&self, path: &Path) -> bool {
        match self {
            Self::Disk => path.exists() && !path.is_dir(),
            Self::Embedded(files) => find_embedded(files, path).is_some(),
            Self::Viewed(view) => view.find(path).is_some(),
        }
    }

    /// The file that `path` names here, or would name on Windows, which ignores case.
    pub fn find(&self, path: &Path) -> Option<PathBuf> {
        match self {
            Self::Viewed(view) => view.find(path),
            _ if self.exists(path) => Some(path.to_owned()),
            Self::Disk => find_ignoring_case(path).filter(|found| self.exists(found)),
            Self::Embedded(_) => None,
        }
    }

    /// The content of a file.
    pub fn bytes(&self, path: &Path) -> Result<Bytes, Diagnostic> {
        self.read(path).map_err(|error| Diagnostic::io("read", path, &error))
    }

    /// Like [`Self::bytes`], with the system's own error, as a [`FileView`] over these files needs it.
    pub fn read(&self, path: &Path) -> io::Result<Bytes> {
        match self {
            Self::Disk => map(path),
            Self::Viewed(view) => view.read(path),
            Self::Embedded(files) => {
                find_embedded(files, path).map(Bytes::Static).ok_or(io::ErrorKind::NotFound.into())
            }
        }
    }

    /// The text of a file. A detected code page is noted in `diagnostics`.
    pub fn source(&self, path: &Path, diagnostics: &mut Diagnostics) -> Result<Source, Diagnostic> {
        Source::decode(path, &self.bytes(path)?, None, diagnostics)
    }
}

impl Source {
    /// Decodes the content of the file at `path`, detecting the encoding unless it is given.
    pub fn decode(
        path: &Path,
        bytes: &[u8],
        encoding: Option<Encoding>,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Diagnostic> {
        let mut reader = TextReader::new(path, bytes, encoding);
        let mut text = String::with_capacity(bytes.len());
        while reader.read_into(&mut text)? {}
        diagnostics.extend(reader.take_notes());
        Ok(Self::new(path, text))
    }
}

/// The path that `relative` denotes in a file at `path`.
pub fn beside(path: &Path, relative: impl AsRef<Path>) -> PathBuf {
    path.parent().unwrap_or(Path::new("")).join(relative)
}

fn map(path: &Path) -> io::Result<Bytes> {
    let mut bytes = Vec::new();
    if path == Path::new("-") {
        return io::stdin().read_to_end(&mut bytes).map(|_| Bytes::Owned(bytes));
    }
    let mut file = File::open(path)?;
    if file.metadata()?.is_file() {
        // SAFETY: the map is read-only, and Osnova replaces files by renaming, never in place.
        // It lets a large dictionary be used without a copy, and shared between processes.
        #[allow(unsafe_code)]
        if let Ok(map) = unsafe { memmap2::Mmap::map(&file) } {
            return Ok(Bytes::Mapped(map));
        }
    }
    file.read_to_end(&mut bytes)?;
    Ok(Bytes::Owned(bytes))
}

/// `path` with each `.` and `..` worked out, as if there were no links.
pub fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir if plain.pop() => {}
            Component::CurDir => {}
            other => plain.push(other),
        }
    }
    plain
}

fn find_embedded(files: &[(&str, &'static [u8])], path: &Path) -> Option<&'static [u8]> {
    let plain = without_dots(path);
    files.iter().find(|(name, _)| Path::new(name) == plain).map(|&(_, content)| content)
}

fn find_ignoring_case(path: &Path) -> Option<PathBuf> {
    if path.as_os_str().is_empty() || path.exists() {
        return Some(path.to_owned());
    }
    let folder = find_ignoring_case(path.parent()?)?;
    let wanted = path.file_name()?.to_string_lossy().to_lowercase();
    let mut found = fs::read_dir(Path::new(".").join(&folder))
        .ok()?
        .filter_map(|entry| Some(entry.ok()?.file_name()))
        .filter(|name| name.to_string_lossy().to_lowercase() == wanted);
    let name = found.next()?;
    found.next().is_none().then(|| folder.join(name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn embedded_paths_may_climb() {
        let files = Files::Embedded(&[("a/x.dic", b"x"), ("b/y.rules", b"y")]);
        let path = beside(Path::new("a/x.dic"), "../b/./y.rules");
        assert_eq!(&*files.bytes(&path).unwrap(), b"y");
        assert!(!files.exists(Path::new("../a/x.dic")));
    }

    #[test]
    fn a_name_written_on_windows_is_found() {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("Parts")).unwrap();
        fs::write(folder.path().join("Parts/Noun.grf"), "").unwrap();
        assert!(Files::Disk.find(&folder.path().join("parts/noun.grf")).unwrap().is_file());
        assert_eq!(Files::Disk.find(&folder.path().join("parts/verb.grf")), None);
    }
}
