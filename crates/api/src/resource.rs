//! A file that is on disk, or only in memory.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, io};

use osnova_project::Location;
use osnova_text::{Bytes, Diagnostic, FileView, Files, without_dots};

/// An alphabet, a dictionary, a grammar or a file of patterns: a path, or a string in memory.
///
/// Whatever takes a resource takes a path as it is. Use [`Resource::text`] for a string.
///
/// ```
/// # use osnova_api as osnova;
/// use osnova::{Language, Resource};
///
/// let english = Language::builder().dictionary(Resource::text("words.dic", "cats,cat.N:p")).build()?;
/// assert_eq!(english.analyze("cats")?[0].readings()[0].lemma(), "cat");
/// # Ok::<(), osnova::Error>(())
/// ```
#[derive(Clone)]
pub struct Resource {
    pub(crate) path: PathBuf,
    content: Option<Arc<[u8]>>,
}

impl Resource {
    /// A file that exists only in memory. `name` serves as a file's name does: its extension tells the
    /// notation, messages show it, and the other resources of the same builder can refer to it.
    pub fn text(name: impl Into<PathBuf>, content: impl AsRef<str>) -> Self {
        Self::bytes(name, content.as_ref().as_bytes())
    }

    pub(crate) fn bytes(name: impl Into<PathBuf>, content: &[u8]) -> Self {
        Self { path: name.into(), content: Some(content.into()) }
    }

    /// The resource's place in `files`, which [`tree`] made with this resource among others.
    pub(crate) fn in_tree(&self, files: &Files) -> Location {
        Location { files: files.clone(), path: self.path.clone() }
    }

    /// The resource's place over the files of `base`, for a resource that is read alone.
    pub(crate) fn over(&self, base: &Files) -> Result<Location, Diagnostic> {
        Ok(self.in_tree(&tree(base, [self])?))
    }
}

impl From<PathBuf> for Resource {
    fn from(path: PathBuf) -> Self {
        Self { path, content: None }
    }
}

impl From<String> for Resource {
    fn from(path: String) -> Self {
        PathBuf::from(path).into()
    }
}

impl<P: AsRef<Path> + ?Sized> From<&P> for Resource {
    fn from(path: &P) -> Self {
        path.as_ref().to_owned().into()
    }
}

impl fmt::Debug for Resource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = if self.content.is_some() { " in memory" } else { "" };
        write!(f, "Resource({:?}{place})", self.path)
    }
}

/// The files of `base`, with those of `resources` that are in memory laid over them.
pub(crate) fn tree<'a>(
    base: &Files,
    resources: impl IntoIterator<Item = &'a Resource>,
) -> Result<Files, Diagnostic> {
    let mut contents = HashMap::new();
    for Resource { path, content } in resources {
        let Some(content) = content else { continue };
        let earlier = contents.insert(without_dots(path), content.clone());
        if earlier.is_some_and(|earlier| earlier != *content) {
            let error = Diagnostic::error("two different resources have this name");
            return Err(error
                .in_file(path.display(), None)
                .with_hint("give each a name of its own"));
        }
    }
    if contents.is_empty() {
        return Ok(base.clone());
    }
    Ok(Files::Viewed(Arc::new(Overlay { contents, base: base.clone() })))
}

#[derive(Debug)]
struct Overlay {
    contents: HashMap<PathBuf, Arc<[u8]>>,
    base: Files,
}

impl FileView for Overlay {
    fn find(&self, path: &Path) -> Option<PathBuf> {
        let plain = without_dots(path);
        if self.contents.contains_key(&plain) { Some(plain) } else { self.base.find(path) }
    }

    fn read(&self, path: &Path) -> io::Result<Bytes> {
        match self.contents.get(&without_dots(path)) {
            Some(content) => Ok(Bytes::Shared(content.clone())),
            None => self.base.read(path),
        }
    }
}
