//! The one folder that the workbench reads and writes. Every path goes through [`Folder::resolve`], also
//! those that a grammar or a manifest names.

use std::collections::HashMap;
use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::SystemTime;
use std::{fs, io};

use osnova_api::internal::text::{AtomicFile, Bytes, Diagnostic, FileView, Files};
use walkdir::WalkDir;

use crate::lock;

const MAX_LISTED_FILES: usize = 20_000;

/// Unsaved contents, by their resolved paths.
pub(crate) type Drafts = HashMap<PathBuf, Vec<u8>>;

/// What changes when a file does. `None` while there is no such file.
type Stamp = Option<(SystemTime, u64)>;

#[derive(Debug)]
pub(crate) struct Folder {
    pub(crate) root: PathBuf,
    /// Held while a file is read, changed and written back.
    writing: Mutex<()>,
}

/// The files that something was made from, as they were then.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sources(HashMap<PathBuf, Stamp>);

impl Sources {
    pub(crate) fn are_unchanged(&self) -> bool {
        self.0.iter().all(|(path, then)| stamp(path) == *then)
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.keys().map(PathBuf::as_path)
    }
}

fn stamp(path: &Path) -> Stamp {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

impl Folder {
    pub(crate) fn open(path: &Path) -> Result<Arc<Self>, Diagnostic> {
        let root = path.canonicalize().ok().filter(|root| root.is_dir()).ok_or_else(|| {
            Diagnostic::error(format!(
                "`{}` is neither a folder nor a built-in language",
                path.display()
            ))
            .with_hint("`osnova serve --lang sr` opens a copy of the built-in Serbian")
        })?;
        Ok(Arc::new(Self { root, writing: Mutex::default() }))
    }

    /// Where `path` leads with all links followed, if that is inside the folder. It need not exist.
    pub(crate) fn resolve(&self, path: &Path) -> io::Result<PathBuf> {
        let whole = self.root.join(path);
        let inside = || {
            let existing = whole.ancestors().find(|part| part.symlink_metadata().is_ok())?;
            let mut resolved = existing.canonicalize().ok()?;
            for part in whole.strip_prefix(existing).ok()?.components() {
                let Component::Normal(name) = part else { return None };
                resolved.push(name);
            }
            resolved.starts_with(&self.root).then_some(resolved)
        };
        inside().ok_or_else(|| {
            io::Error::new(
                io::ErrorKind::PermissionDenied,
                "it lies outside the workbench's folder",
            )
        })
    }

    /// The file that the page calls `name`. Hidden ones, such as git's hooks, are not its business.
    pub(crate) fn named(&self, name: &str) -> Result<PathBuf, Diagnostic> {
        let refusal = |cause: String| {
            Diagnostic::error(format!("cannot use `{name}`: {cause}"))
                .with_hint("keep your files in the folder")
        };
        let path = self.resolve(Path::new(name)).map_err(|error| refusal(error.to_string()))?;
        match self.name_of(&path).split('/').any(|part| part.starts_with('.')) {
            true => Err(refusal("it is hidden".to_owned())),
            false => Ok(path),
        }
    }

    /// What the page calls a resolved `path`.
    pub(crate) fn name_of(&self, path: &Path) -> String {
        path.strip_prefix(&self.root).unwrap_or(path).to_string_lossy().replace(MAIN_SEPARATOR, "/")
    }

    /// What the page calls `path`, if it leads into the folder.
    pub(crate) fn name_within(&self, path: &Path) -> Option<String> {
        self.resolve(path).ok().map(|path| self.name_of(&path))
    }

    /// `text` with the paths in it made relative.
    pub(crate) fn shortened(&self, text: &str) -> String {
        text.replace(&format!("{}{MAIN_SEPARATOR}", self.root.display()), "")
    }

    /// The names of the files, in order.
    pub(crate) fn list(&self) -> Vec<String> {
        let is_shown = |entry: &walkdir::DirEntry| {
            entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
        };
        let entries =
            WalkDir::new(&self.root).sort_by_file_name().into_iter().filter_entry(is_shown);
        let files = entries.flatten().filter(|entry| self.is_file(entry.path()));
        files.take(MAX_LISTED_FILES).map(|entry| self.name_of(entry.path())).collect()
    }

    fn is_file(&self, path: &Path) -> bool {
        self.resolve(path).is_ok_and(|path| path.is_file())
    }

    /// What is on the disk. A pipe or a device is no file, and would never end.
    pub(crate) fn bytes(&self, path: &Path) -> io::Result<Vec<u8>> {
        let path = self.resolve(path)?;
        if fs::metadata(&path)?.is_file() {
            fs::read(path)
        } else {
            Err(io::ErrorKind::IsADirectory.into())
        }
    }

    /// Gives `change` the content of a file, if it exists, and puts what that returns in its place.
    pub(crate) fn rewrite(
        &self,
        path: &Path,
        change: impl FnOnce(Option<&[u8]>) -> Result<Option<Vec<u8>>, Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let _turn = lock(&self.writing);
        let old = match self.bytes(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            read => Some(read.map_err(|error| Diagnostic::io("read", path, &error))?),
        };
        let Some(new) = change(old.as_deref())?.filter(|new| Some(new) != old.as_ref()) else {
            return Ok(());
        };
        let write = || {
            let path = self.resolve(path)?;
            if old.is_some() && fs::metadata(&path)?.permissions().readonly() {
                return Err(io::ErrorKind::PermissionDenied.into());
            }
            path.parent().map(fs::create_dir_all).transpose()?;
            AtomicFile::replace(&path, &new)
        };
        write().map_err(|error| Diagnostic::io("write", path, &error))
    }

    /// Lets `work` read the folder with `drafts` in it, and tells which files it asked for.
    pub(crate) fn watch<T>(
        self: &Arc<Self>,
        drafts: &Drafts,
        work: impl FnOnce(Files) -> T,
    ) -> (T, Sources) {
        let view = Arc::new(Watched {
            folder: self.clone(),
            drafts: drafts.clone(),
            asked: Mutex::default(),
        });
        let made = work(Files::Viewed(view.clone()));
        (made, lock(&view.asked).clone())
    }
}

/// The folder with drafts in it, as one reader sees it.
#[derive(Debug)]
struct Watched {
    folder: Arc<Folder>,
    drafts: Drafts,
    asked: Mutex<Sources>,
}

impl Watched {
    fn note(&self, path: &Path) -> io::Result<PathBuf> {
        let path = self.folder.resolve(path)?;
        lock(&self.asked).0.entry(path.clone()).or_insert_with(|| stamp(&path));
        Ok(path)
    }
}

impl FileView for Watched {
    fn find(&self, path: &Path) -> Option<PathBuf> {
        self.note(path).ok()?;
        Files::Disk.find(path).filter(|found| self.note(found).is_ok_and(|found| found.is_file()))
    }

    fn read(&self, path: &Path) -> io::Result<Bytes> {
        let path = self.note(path)?;
        let draft = self.drafts.get(&path).cloned();
        draft.map_or_else(|| self.folder.bytes(&path), Ok).map(Bytes::Owned)
    }
}
