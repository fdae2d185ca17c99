//! The `_properties.def` that goes with a grammar. It is read only if the grammar needs it.

use std::path::Path;

use indexmap::IndexSet;
use osnova_lexicon::TagSet;
use osnova_text::{Diagnostics, Files, beside};

/// Where `_properties.def` is sought, from the grammar's folder. The case of the names is ignored.
const FOLDERS: [&str; 3] = ["", "../lexical", "../Lexical Analysis"];

pub(super) struct Properties<'a> {
    files: &'a Files,
    grammar: &'a Path,
    tags: Option<TagSet>,
}

impl<'a> Properties<'a> {
    pub(super) fn new(files: &'a Files, grammar: &'a Path) -> Self {
        Self { files, grammar, tags: None }
    }

    /// The values that are declared for `property`, each once.
    pub(super) fn values(&mut self, property: &str, diagnostics: &mut Diagnostics) -> Vec<String> {
        let values: IndexSet<_> = self.tags(diagnostics).values(property).collect();
        values.into_iter().map(str::to_owned).collect()
    }

    /// The features that `INFLECTION` lists.
    pub(super) fn inflectional(&mut self, diagnostics: &mut Diagnostics) -> Vec<String> {
        self.tags(diagnostics).inflectional().to_vec()
    }

    fn tags(&mut self, diagnostics: &mut Diagnostics) -> &TagSet {
        self.tags.get_or_insert_with(|| {
            let path = FOLDERS.iter().find_map(|folder| {
                self.files.find(&beside(self.grammar, folder).join("_properties.def"))
            });
            let source = path.map(|path| self.files.source(&path, diagnostics));
            let source = source.and_then(|source| diagnostics.ok(source));
            source.map(|source| TagSet::parse(&source, diagnostics)).unwrap_or_default()
        })
    }
}
