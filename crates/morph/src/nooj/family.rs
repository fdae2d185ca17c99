//! The forms of one super-lemma: its own, and those of each derivative.
//!
//! A derivative is a lemma in its own right, with its own markers. Every member of a family,
//! the base too, names the base in `+Super=`.

use osnova_lexicon::nooj::Lexeme;
use osnova_lexicon::{MAX_FORM_BYTES, ROLE, SUPER_LEMMA};
use osnova_text::{Cause, Diagnostic, Fault, Source};

use super::features::{self, Features, plain};
use super::rules::{Path, Rules};
use crate::edit::{Command, Editor};

const WRONG_CLASS: &str = "check that the word belongs to this class";

/// A lemma with its forms.
pub(super) struct Member<'a> {
    pub(super) lemma: String,
    /// The category, then the markers.
    pub(super) labels: Vec<String>,
    /// What the rule that derived it wrote.
    pub(super) derivation: Option<&'a Features>,
    pub(super) forms: Vec<(String, &'a Features)>,
}

/// A rule's name, and the text of the dictionary's line that led to it.
#[derive(Clone, Copy)]
struct Class<'a> {
    rule: &'a str,
    blamed: &'a str,
}

/// Expands the lexemes of one source.
pub(super) struct Expander<'a> {
    pub(super) source: &'a Source,
    pub(super) rules: &'a Rules,
    /// The one path of a word that does not inflect.
    pub(super) unchanged: &'a Path,
    pub(super) editor: Editor,
}

impl<'a> Expander<'a> {
    /// The base, then its derivatives. A fault anywhere costs the whole line, and no other.
    pub(super) fn family(&mut self, lexeme: &Lexeme<'_>) -> Result<Vec<Member<'a>>, Diagnostic> {
        let values = |key| features::values(&lexeme.features, key);
        let stem = plain(lexeme.stem);
        let lemma = plain(lexeme.lemma);
        let mut labels = features::labels(&lexeme.features);
        let stated = labels.iter().find(|label| features::key(label) == Some(SUPER_LEMMA)).cloned();
        let family_label = stated.clone().unwrap_or_else(|| format!("{SUPER_LEMMA}={lemma}"));
        if stated.is_none() && values(features::DERIVATION).next().is_some() {
            labels.push(family_label.clone());
        }

        let base_classes: Vec<_> =
            values(features::INFLECTION).map(|rule| Class { rule, blamed: rule }).collect();
        let forms = self.inflect(&stem, &labels, &base_classes, lexeme.stem)?;
        let mut family = vec![Member { lemma, labels, derivation: None, forms }];
        for blamed in values(features::DERIVATION) {
            let (rule, inflection) =
                blamed.split_once(':').map_or((blamed, None), |(r, i)| (r, Some(i)));
            let class = Class { rule, blamed };
            for path in self.paths(class)? {
                let lemma = self.edited(&stem, path, class)?;
                let labels = derivative_labels(&path.features, &family[0].labels[0], &family_label);
                // The most specific statement wins: the path's, `+DRV=Rule:Inflection`, the base's.
                let stated = path.features.inflection_rule.as_deref().or(inflection);
                let classes = stated
                    .map_or_else(|| base_classes.clone(), |rule| vec![Class { rule, blamed }]);
                let forms = self.inflect(&lemma, &labels, &classes, blamed)?;
                family.push(Member { lemma, labels, derivation: Some(&path.features), forms });
            }
        }
        Ok(family)
    }

    fn inflect(
        &mut self,
        stem: &str,
        labels: &[String],
        classes: &[Class<'_>],
        blamed: &str,
    ) -> Result<Vec<(String, &'a Features)>, Diagnostic> {
        let mut forms = Vec::new();
        if classes.is_empty() {
            forms.push((
                self.edited(stem, self.unchanged, Class { rule: "", blamed })?,
                &self.unchanged.features,
            ));
        }
        for &class in classes {
            for path in self.paths(class)?.iter().filter(|path| path.features.agree_with(labels)) {
                forms.push((self.edited(stem, path, class)?, &path.features));
            }
        }
        Ok(forms)
    }

    fn paths(&self, class: Class<'_>) -> Result<&'a [Path], Diagnostic> {
        match self.rules.paths(&plain(class.rule.trim())) {
            Some(Ok(paths)) if paths.is_empty() => Err(self.error(
                class,
                format!("the rule `{}` gives no form", class.rule),
                "mend the rule",
            )),
            Some(paths) => paths.as_deref().map_err(Diagnostic::clone),
            None => Err(self.error(
                class,
                format!("no rule is named `{}`", class.rule),
                "define it in a file that a `#use` line names, or check its spelling",
            )),
        }
    }

    fn edited(&mut self, stem: &str, path: &Path, class: Class<'_>) -> Result<String, Diagnostic> {
        let message = match self.editor.apply(&path.commands, stem) {
            Ok(form) if (1..=MAX_FORM_BYTES).contains(&form.len()) => return Ok(form.to_owned()),
            Ok(form) => {
                let cause = if form.is_empty() { Cause::Invalid } else { Cause::Limit };
                let message = format!("a form of `{stem}` is empty or over {MAX_FORM_BYTES} bytes");
                return Err(self.error(class, message, WRONG_CLASS).caused_by(cause));
            }
            Err(command @ Command::Change(_)) => {
                format!(
                    "`{command}` in the rule `{}` has no result for `{stem}`, or several",
                    class.rule
                )
            }
            Err(command) => {
                format!("`{command}` in the rule `{}` runs past an end of `{stem}`", class.rule)
            }
        };
        Err(self.error(class, message, WRONG_CLASS))
    }

    fn error(&self, class: Class<'_>, message: String, hint: &str) -> Diagnostic {
        self.source.error(Fault::new(class.blamed, message, hint))
    }
}

/// What the rule writes, with the base's category if it writes none, and the super-lemma before the role.
fn derivative_labels(written: &Features, base_category: &str, family_label: &str) -> Vec<String> {
    let mut labels = written.labels.clone();
    if labels.first().is_none_or(|first| features::key(first).is_some()) {
        labels.insert(0, base_category.to_owned());
    }
    let role = labels.iter().position(|label| features::key(label) == Some(ROLE));
    labels.insert(role.unwrap_or(labels.len()), family_label.to_owned());
    labels
}
