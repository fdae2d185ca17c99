//! A language's hyphenation: its own rule sets, or the patterns that the system has for it.

use std::path::{Path, PathBuf};
use std::{env, fs};

use osnova_calculus::Compiler;
use osnova_fsm::{Limit, Relation, Stored, TooLarge};
use osnova_hyphen::{Hyphenator, Level, Minima, Patterns};
use osnova_text::{Diagnostic, Diagnostics, OrReport, Reported, Reporter};

use crate::Location;
use crate::cache::Cache;

/// Where LibreOffice's and TeX's patterns are installed. `DICPATH` comes first.
const SYSTEM_FOLDERS: [&str; 6] = [
    "/usr/share/hyphen",
    "/usr/local/share/hyphen",
    "/usr/share/myspell",
    "/Library/Spelling",
    "/usr/share/texlive/texmf-dist/tex/generic/hyph-utf8/patterns/tex",
    "/usr/share/texmf-dist/tex/generic/hyph-utf8/patterns/tex",
];

/// What hyphenation needs of a language.
#[derive(Clone, Debug, Default)]
pub struct Hyphenation {
    /// Scripts, compiled transducers or pattern files. The first is the default.
    pub sets: Vec<Location>,
    /// The local grammar of the places between words where no line may end.
    pub gaps: Option<Location>,
    /// The script that puts clusters of consonants in brackets.
    pub clusters: Option<Location>,
    pub(crate) left: Option<usize>,
    pub(crate) right: Option<usize>,
}

impl Hyphenation {
    /// The hyphenation whose one rule set is the file at `location`.
    pub fn of_file(location: Location) -> Self {
        Self { sets: vec![location], ..Self::default() }
    }

    /// The rule set `name`, or else the default.
    pub fn hyphenator(
        &self,
        name: Option<&str>,
        diagnostics: &mut Diagnostics,
    ) -> Result<Hyphenator, Reported> {
        let stem = |set: &Location| {
            set.path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
        };
        let set = self.sets.iter().find(|set| name.is_none_or(|name| stem(set) == name));
        let set = set
            .ok_or_else(|| {
                let known = Vec::from_iter(self.sets.iter().map(stem)).join(", ");
                Diagnostic::missing(format!("there is no rule set `{}`", name.unwrap_or_default()))
                    .with_hint(format!("the sets are: {known}"))
            })
            .or_report(diagnostics)?;
        let mut hyphenator = match Patterns::is_named_so(&set.path) {
            true => set.hyphenator_of_patterns(diagnostics)?,
            // A compiled file has its minima in it.
            false if set.extension() == "osn" => {
                Hyphenator::new(&set.relation(diagnostics)?, Minima { left: 1, right: 1 })
            }
            false => Hyphenator::new(&set.relation(diagnostics)?, Minima::default()),
        };
        let Minima { left, right } = hyphenator.minima;
        hyphenator.minima =
            Minima { left: self.left.unwrap_or(left), right: self.right.unwrap_or(right) };
        Ok(hyphenator)
    }
}

/// The patterns that the system has for the language `code`.
/// `de` finds `hyph_de.dic`, `hyph_de_DE.dic`, any other `hyph_de_*.dic`, and TeX's likewise.
pub fn installed_patterns(code: &str) -> Option<PathBuf> {
    let plain = |name: &str| name.to_lowercase().replace('-', "_");
    let stem = format!("hyph_{}", plain(code));
    let named = env::var_os("DICPATH").unwrap_or_default();
    let mut folders = env::split_paths(&named).chain(SYSTEM_FOLDERS.map(PathBuf::from));
    folders.find_map(|folder| {
        let files = fs::read_dir(folder).ok()?.filter_map(|entry| Some(entry.ok()?.path()));
        let ranked = files.filter(|path| Patterns::is_named_so(path)).filter_map(|path| {
            let rest = plain(path.file_stem()?.to_str()?).strip_prefix(&stem)?.to_owned();
            let variety = if rest.is_empty() { "" } else { rest.strip_prefix('_')? };
            // American English and the German of today, rather than the first by name.
            let usual = ["", &plain(code), "us", "1996"].iter().position(|usual| *usual == variety);
            Some((usual.unwrap_or(usize::MAX), path))
        });
        ranked.min().map(|(_, path)| path)
    })
}

impl Location {
    fn patterns(&self, diagnostics: &mut Diagnostics) -> Result<Patterns, Reported> {
        let bytes = self.files.bytes(&self.path).or_report(diagnostics)?;
        Patterns::read(&self.path, &bytes, diagnostics)
    }

    fn too_large(&self, cause: TooLarge) -> Diagnostic {
        Diagnostic::limit(cause.to_string()).in_file(self.path.display(), None)
    }

    fn hyphenator_of_patterns(
        &self,
        diagnostics: &mut Diagnostics,
    ) -> Result<Hyphenator, Reported> {
        let patterns = self.patterns(diagnostics)?;
        let dialect = [patterns.dialect as u8];
        let mut compile = |level: &Level| {
            let parts = level.iter().flat_map(|(letters, values)| [letters.as_bytes(), values]);
            let cache =
                Cache::for_parts([&b"patterns"[..], &dialect].into_iter().chain(parts).collect());
            if let Some(relation) = cache.as_ref().and_then(Cache::open_relation) {
                return Ok(relation);
            }
            let relation = Patterns::compile(level, patterns.dialect, Limit::default());
            let relation =
                relation.map_err(|cause| self.too_large(cause)).or_report(diagnostics)?;
            cache.inspect(|cache| cache.store(&Stored::write(&relation, std::iter::empty())));
            Ok::<_, Reported>(relation)
        };
        let hyphenator = Hyphenator::new(&compile(&patterns.words)?, patterns.minima);
        match &patterns.compounds {
            Some((level, minima)) => Ok(hyphenator.with_compounds(&compile(level)?, *minima)),
            None => Ok(hyphenator),
        }
    }

    /// The patterns in this file as one transducer, which keeps to their minima.
    pub fn relation_of_patterns(
        &self,
        limit: Limit,
        diagnostics: &mut Diagnostics,
    ) -> Result<Relation, Reported> {
        let Patterns { words, dialect, minima, compounds } = self.patterns(diagnostics)?;
        if compounds.is_some() {
            let error =
                Diagnostic::error("the file has a level for compounds, and so is two transducers");
            let hint = "give it to `osnova hyphenate --patterns`, or compile each level from a file of its own";
            return Err(diagnostics.fail(error.with_hint(hint).in_file(self.path.display(), None)));
        }
        let relation = Patterns::compile(&words, dialect, limit)
            .and_then(|all| all.compose(&minima.filter(limit)?, limit));
        relation
            .map_err(|cause| self.too_large(cause).with_hint("raise --limit"))
            .or_report(diagnostics)
    }

    /// The network in this file. A script is compiled again only if a file that it reads has changed.
    pub fn relation(&self, diagnostics: &mut Diagnostics) -> Result<Relation, Reported> {
        let for_files = |kind: &[u8], paths: &[&Path]| {
            let contents: Option<Vec<_>> =
                paths.iter().map(|path| self.files.bytes(path).ok()).collect();
            let contents = contents?;
            let name = self.path.as_os_str().as_encoded_bytes();
            Cache::for_parts(
                [kind, name].into_iter().chain(contents.iter().map(|bytes| &**bytes)).collect(),
            )
        };
        let list =
            for_files(b"files of a script", &[&self.path]).filter(|_| self.extension() != "osn");
        let known = list.as_ref().and_then(Cache::open_text).and_then(|paths| {
            for_files(b"script", &Vec::from_iter(paths.lines().map(Path::new)))?.open_relation()
        });
        if let Some(relation) = known {
            return Ok(relation);
        }
        let mut compiler = Compiler::new(&self.files, Limit::default(), diagnostics);
        let (network, gravest) = compiler.watch(|compiler| compiler.require(&self.path, None));
        let relation = network?.relation;
        let read = compiler.files_read().to_vec();
        let paths = Vec::from_iter(read.iter().map(PathBuf::as_path));
        if let Some((list, cache)) = list.zip(for_files(b"script", &paths))
            && gravest.is_none()
        {
            cache.store(&Stored::write(&relation, std::iter::empty()));
            list.store(
                String::from_iter(paths.iter().map(|path| format!("{}\n", path.display())))
                    .as_bytes(),
            );
        }
        Ok(std::sync::Arc::unwrap_or_clone(relation))
    }
}
