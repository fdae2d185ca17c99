//! The open folder, with its language, its text and its last searches.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use osnova_api::Language;
use osnova_api::internal::Passes;
use osnova_api::internal::editing::{self, CodesOfPos, Concordance, OpenText, Trial};
use osnova_api::internal::text::{Diagnostic, Diagnostics, Reported};
use serde::Deserialize;

use crate::cached::Cached;
use crate::folder::{Drafts, Folder};
use crate::lock;

const MAX_TEXT_BYTES: u64 = 64 * 1024 * 1024;
const KEPT_SEARCHES: usize = 6;

pub(crate) struct Workspace {
    pub(crate) folder: Arc<Folder>,
    language: Cached<(), OpenLanguage>,
    pub(crate) network: Cached<NetworkChoice, Result<Trial, Reported>>,
    /// The last few that were used, each with its id; the latest first.
    searches: Mutex<VecDeque<(u64, Arc<Concordance>)>>,
}

/// The language, and what holds only as long as it does.
pub(crate) struct OpenLanguage {
    pub(crate) language: Language,
    /// The files that the dictionaries are made from.
    pub(crate) dictionary_sources: Vec<PathBuf>,
    pub(crate) codes: OnceLock<Vec<CodesOfPos>>,
    /// The last text, for each of the [`Passes`].
    texts: [Cached<PathBuf, OpenText>; 2],
}

/// The transducer that the page wants to try.
#[derive(Clone, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub(crate) enum NetworkChoice {
    File(String),
    Expression(String),
}

impl Workspace {
    pub(crate) fn new(path: &Path) -> Result<Self, Diagnostic> {
        Ok(Self {
            folder: Folder::open(path)?,
            language: Cached::default(),
            network: Cached::default(),
            searches: Mutex::default(),
        })
    }

    /// The language as it is saved. It is there in part if some of its files have faults.
    pub(crate) fn language_with(&self, diagnostics: &mut Diagnostics) -> Arc<OpenLanguage> {
        let root = &self.folder.root;
        self.language.get((), diagnostics, |diagnostics| {
            let ((), read) = self
                .folder
                .watch(&Drafts::default(), |files| editing::read_dictionaries(files, root));
            self.folder.watch(&Drafts::default(), |files| OpenLanguage {
                language: editing::language(files, root, diagnostics),
                dictionary_sources: read.paths().map(Path::to_owned).collect(),
                codes: OnceLock::new(),
                texts: Default::default(),
            })
        })
    }

    /// The language without its messages, which the overview gives.
    pub(crate) fn language(&self) -> Arc<OpenLanguage> {
        self.language_with(&mut Diagnostics::default())
    }

    /// The text that the page calls `name`, after the `passes` of the language.
    pub(crate) fn text(
        &self,
        open: &OpenLanguage,
        name: &str,
        passes: Passes,
        diagnostics: &mut Diagnostics,
    ) -> Result<Arc<OpenText>, Diagnostic> {
        let path = self.folder.named(name)?;
        let fault =
            |cause: &str, hint: &str| Diagnostic::error(cause).with_hint(hint).in_file(name, None);
        let metadata = path.metadata().ok().filter(|metadata| metadata.is_file());
        let metadata =
            metadata.ok_or_else(|| fault("there is no such text", "choose or add one"))?;
        if metadata.len() > MAX_TEXT_BYTES {
            return Err(fault(
                "the text is over 64 MB",
                "work on a part, and give the whole to `osnova locate`",
            ));
        }
        Ok(open.texts[passes as usize].get(path.clone(), diagnostics, |diagnostics| {
            let (_, sources) = self.folder.watch(&Drafts::default(), |files| files.exists(&path));
            let rename = |name: &str| self.folder.shortened(name);
            (OpenText::new(&open.language, &path, passes, rename, diagnostics), sources)
        }))
    }

    /// Keeps `search` in the place of the one that was used longest ago, and gives its id.
    pub(crate) fn keep(&self, search: Concordance) -> u64 {
        let mut searches = lock(&self.searches);
        let id = searches.iter().map(|(id, _)| id + 1).max().unwrap_or(0);
        searches.push_front((id, Arc::new(search)));
        searches.truncate(KEPT_SEARCHES);
        id
    }

    pub(crate) fn search(&self, id: u64) -> Result<Arc<Concordance>, Diagnostic> {
        let mut searches = lock(&self.searches);
        let place = searches.iter().position(|(known, _)| *known == id);
        let Some((_, found)) = place.and_then(|place| searches.remove(place)) else {
            return Err(
                Diagnostic::error("these results are no longer kept").with_hint("search again")
            );
        };
        searches.push_front((id, found.clone()));
        Ok(found)
    }
}
