//! A language's scripts: definitions of the calculus that lead to and from the script of its dictionaries.

use osnova_calculus::{Compiler, is_self_contained};
use osnova_fsm::{Limit, Rewrite, Stored};
use osnova_text::{Diagnostic, Diagnostics, OrReport, Reported, composed};

use crate::Location;
use crate::cache::Cache;

/// The definition that brings any text to the language's own script.
const READ: &str = "Read";

/// The scripts of one language.
#[derive(Clone, Debug)]
pub struct Scripts {
    pub(crate) own: String,
    /// The others that a text may be in.
    pub(crate) reads: Vec<String>,
    pub(crate) rules: Location,
}

/// The rewritings that lead from one script to another.
pub struct Route(Vec<Rewrite>);

impl Route {
    /// `word` at the end of the route.
    pub fn word(&self, word: &str) -> String {
        let step = |word: String, step: &Rewrite| step.apply(&word).unwrap_or(word);
        self.0.iter().fold(composed(word).into_owned(), step)
    }

    /// `name` at the end of the route. Each of its words is converted alone.
    pub fn name(&self, name: &str) -> String {
        Vec::from_iter(name.split(' ').map(|word| self.word(word))).join(" ")
    }
}

/// The route to a language's own script, and those to the others that it reads.
#[derive(Default)]
pub struct Routes(Vec<Route>);

impl Routes {
    /// `name` in the language's own script.
    pub fn read(&self, name: &str) -> String {
        self.0.first().map_or_else(|| composed(name).into_owned(), |own| own.name(name))
    }

    /// What brings a name to the script of `model`.
    pub fn like(&self, model: &str) -> impl Fn(&str) -> String + use<'_> {
        let route = self.0.iter().find(|route| route.name(model) == composed(model));
        move |name| route.map_or_else(|| name.to_owned(), |route| route.name(name))
    }
}

impl Scripts {
    /// What takes a word from the script `from`, or from any that a text may be in, to the script `to`.
    pub fn route(
        &self,
        from: Option<&str>,
        to: &str,
        diagnostics: &mut Diagnostics,
    ) -> Result<Route, Reported> {
        let definition = |prefix: &str, script: &str| {
            let (first, rest) = script.split_at(script.ceil_char_boundary(1));
            [prefix, &first.to_uppercase(), &rest.to_lowercase()].concat()
        };
        let is_other = |script: &&str| !script.eq_ignore_ascii_case(&self.own);
        let inward = from.filter(is_other).map_or(READ.to_owned(), |from| definition("From", from));
        let outward = Some(to).filter(is_other).map(|to| definition("To", to));
        std::iter::once(inward)
            .chain(outward)
            .map(|name| self.definition(&name, diagnostics))
            .collect::<Result<_, _>>()
            .map(Route)
    }

    /// The routes to each script that a text may be in.
    pub fn routes(&self, diagnostics: &mut Diagnostics) -> Routes {
        let all = [&self.own].into_iter().chain(&self.reads);
        Routes(all.map_while(|to| self.route(None, to, diagnostics).ok()).collect())
    }

    pub(crate) fn reader(&self, diagnostics: &mut Diagnostics) -> Result<Rewrite, Reported> {
        self.definition(READ, diagnostics)
    }

    fn definition(&self, name: &str, diagnostics: &mut Diagnostics) -> Result<Rewrite, Reported> {
        let Location { files, path } = &self.rules;
        let source = files.source(path, diagnostics).or_report(diagnostics)?;
        let cache = |name: &str| {
            Cache::for_parts(vec![b"script", name.as_bytes(), source.text().as_bytes()])
                .filter(|_| is_self_contained(source.text()))
        };
        if let Some(relation) = cache(name).and_then(|cache| cache.open_relation()) {
            return Ok(Rewrite::new(name, &relation));
        }
        let mut compiler = Compiler::new(files, Limit::default(), diagnostics);
        compiler.open(path, None)?;
        let relation = compiler
            .definitions()
            .find(|(own, _)| *own == name)
            .map(|(_, network)| network.relation.clone());
        let others = compiler
            .definitions()
            .filter_map(|(name, _)| name.strip_prefix("To"))
            .map(str::to_lowercase);
        let known = Vec::from_iter([self.own.clone()].into_iter().chain(others)).join(", ");
        let relation = relation
            .ok_or_else(|| {
                let error = Diagnostic::missing(format!("there is no definition `{name}`"));
                error.with_hint(format!("the scripts are: {known}")).in_file(path.display(), None)
            })
            .or_report(diagnostics)?;
        cache(name).inspect(|cache| cache.store(&Stored::write(&relation, std::iter::empty())));
        Ok(Rewrite::new(name, &relation))
    }
}
