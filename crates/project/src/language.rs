//! Finding a language: a folder with an `osnova.toml` that names its resources, or a Unitex language folder.

use std::path::{Path, PathBuf};

use osnova_text::{Diagnostic, Diagnostics, Fault, Files, Severity};

use crate::manifest::Manifest;
use crate::{Hyphenation, Location, Prosody, Resources, Scripts, Stage, WordFormation};

const MANIFEST: &str = "osnova.toml";
const UNITEX_ALPHABET: &str = "Alphabet.txt";

/// The folder of the built-in files that holds a folder for each language.
pub(crate) const BUILT_IN_FOLDER: &str = "grammars";

/// The codes of the languages in `built_in`.
pub fn built_in_codes(built_in: &Files) -> impl Iterator<Item = &'static str> + use<> {
    let files = if let Files::Embedded(files) = built_in { *files } else { &[] };
    files.iter().filter_map(|(path, _)| {
        Some(path.strip_prefix(BUILT_IN_FOLDER)?.strip_suffix(MANIFEST)?.trim_matches('/'))
    })
}

/// The folder in `built_in` of the language `code`, if there is such a one.
pub fn built_in_path(code: &Path, built_in: &Files) -> Option<PathBuf> {
    let is_known = built_in_codes(built_in).any(|known| code.as_os_str() == known);
    is_known.then(|| Path::new(BUILT_IN_FOLDER).join(code))
}

impl Resources {
    /// The resources of the language in `folder`. `None` if it holds no language.
    pub fn of_folder(
        folder: &Location,
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<Self>, Diagnostic> {
        let manifest = folder.at(folder.path.join(MANIFEST));
        if folder.files.exists(&manifest.path) {
            Self::of_manifest(&manifest, diagnostics).map(Some)
        } else if folder.files.find(&folder.path.join(UNITEX_ALPHABET)).is_some() {
            Self::of_unitex_folder(folder, diagnostics).map(Some)
        } else {
            Ok(None)
        }
    }

    /// The error for a `name` that is no language.
    pub fn no_language(name: &Path, built_in: &Files) -> Diagnostic {
        let message = format!(
            "`{}` is neither a built-in language nor a folder with an {MANIFEST} or an {UNITEX_ALPHABET}",
            name.display()
        );
        let known = Vec::from_iter(built_in_codes(built_in)).join(", ");
        Diagnostic::missing(message).with_hint(format!("the built-in languages are: {known}"))
    }

    fn of_manifest(location: &Location, diagnostics: &mut Diagnostics) -> Result<Self, Diagnostic> {
        let manifest = Manifest::read(location, diagnostics)?;
        let locate = |path: PathBuf| location.beside(path);
        let all = |paths: Vec<PathBuf>| paths.into_iter().map(locate).collect();
        Ok(Self {
            alphabet: manifest.alphabet.map(locate),
            dictionaries: all(manifest.dictionaries),
            morph_dictionaries: all(manifest.morph_dictionaries),
            normalization: manifest.normalization.map(locate),
            sentences: manifest.sentences.map(locate),
            replacements: manifest.replacements.map(locate),
            disambiguation: all(manifest.disambiguation),
            cascade: manifest
                .cascade
                .into_iter()
                .map(|item| Stage::listed(item, location))
                .collect(),
            scripts: manifest.scripts.map(|table| Scripts {
                own: table.own,
                reads: table.reads,
                rules: locate(table.rules),
            }),
            typology: manifest.prolex,
            hyphenation: manifest.hyphenation.map(|table| Hyphenation {
                sets: all(table.sets),
                gaps: table.gaps.map(locate),
                clusters: table.clusters.map(locate),
                left: table.left,
                right: table.right,
            }),
            prosody: manifest.prosody.map(|settings| Prosody {
                rules: locate(settings.rules.clone()),
                shift: settings.shift.clone().map(locate),
                settings,
            }),
            formation: WordFormation {
                spelling: manifest.derivation.spelling(),
                codes: manifest.derivation.codes(),
                sounds: manifest.derivation.sounds.map(locate),
                patterns: manifest.derivation.patterns.map(locate),
            },
            ..Self::default()
        })
    }

    fn of_unitex_folder(
        folder: &Location,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Diagnostic> {
        let find = |name: &str| Some(folder.at(folder.files.find(&folder.path.join(name))?));
        let graph = |name: &str| {
            ["grf", "fst2"]
                .iter()
                .find_map(|kind| find(&format!("Graphs/Preprocessing/{name}/{name}.{kind}")))
        };
        let mut resources = Self {
            alphabet: find(UNITEX_ALPHABET),
            normalization: find("Norm.txt"),
            sentences: graph("Sentence"),
            replacements: graph("Replace"),
            graph_folder: Some(folder.path.join("Graphs")),
            ..Self::default()
        };
        for list in ["system_dic.def", "user_dic.def"].into_iter().filter_map(find) {
            let source = list.files.source(&list.path, diagnostics)?;
            for name in source.text().lines().map(str::trim).filter(|name| !name.is_empty()) {
                let has_codes = name
                    .strip_suffix(".bin")
                    .is_none_or(|stem| find(&format!("Dela/{stem}.inf")).is_some());
                match find(&format!("Dela/{name}")).filter(|_| has_codes) {
                    Some(dictionary) => resources.dictionaries.push(dictionary),
                    None => {
                        let hint =
                            "put it in the folder Dela, a .bin with its .inf, or remove this line";
                        let fault =
                            Fault::new(name, "this dictionary is absent, and is left out", hint);
                        resources.absent.push(source.report(Severity::Warning, fault));
                    }
                }
            }
        }
        Ok(resources)
    }
}
