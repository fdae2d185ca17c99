//! `Morphology.txt` and `Equivalences.txt`: a language's categories, and the letter for each value.

use std::collections::HashMap;

use indexmap::IndexMap;
use osnova_text::{Diagnostics, Fault, Source, composed};

/// The value of a category that a form does not have.
pub(super) const ABSENT: &str = "<E>";

/// For each category, the number of its value.
pub(super) type Features = Vec<Option<usize>>;

#[derive(Debug, Default)]
pub(super) struct Morphology {
    /// The name of each category, with the names of its values.
    pub(super) categories: IndexMap<String, Vec<String>>,
    /// The category and the value for which a letter of a code stands.
    letters: IndexMap<char, (usize, usize)>,
    /// The first letter that stands for each category and value.
    spellings: HashMap<(usize, usize), char>,
}

impl Morphology {
    pub(super) fn parse(
        categories: &Source,
        equivalences: &Source,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut morphology = Self::default();
        let [categories, equivalences] = &[categories, equivalences]
            .map(|source| Source::new(source.path(), composed(source.text())));
        let listed = lines(categories)
            .skip_while(|line| *line != "<CATEGORIES>")
            .skip(1)
            .take_while(|line| *line != "<CLASSES>");
        for line in listed {
            match line.split_once(':') {
                Some((name, values)) => {
                    _ = morphology.categories.insert(
                        name.trim().to_owned(),
                        values.split(',').map(|value| value.trim().to_owned()).collect(),
                    )
                }
                None => diagnostics.push(categories.error(Fault::new(
                    line,
                    "this is not a category with its values",
                    "write `Nb : s, p`",
                ))),
            }
        }
        // The first line names the language.
        for (_, line) in
            lines(equivalences).enumerate().filter(|&(index, line)| index > 0 || line.contains('='))
        {
            let mut chars = line.chars();
            let letter = chars.next();
            let meaning =
                chars.as_str().trim_start().strip_prefix(':').and_then(|rest| rest.split_once('='));
            match letter.zip(
                meaning
                    .and_then(|(category, value)| morphology.value(category.trim(), value.trim())),
            ) {
                Some((letter, value)) => {
                    morphology.letters.insert(letter, value);
                    morphology.spellings.entry(value).or_insert(letter);
                }
                None => diagnostics.push(equivalences.error(Fault::new(
                    line,
                    "this is not a letter with a declared value",
                    "write `s : Nb=s`, and list the value in Morphology.txt",
                ))),
            }
        }
        morphology
    }

    /// The numbers of a category and of one of its values.
    pub(super) fn value(&self, category: &str, value: &str) -> Option<(usize, usize)> {
        let (index, _, values) = self.categories.get_full(&*composed(category))?;
        Some((index, values.iter().position(|known| *known == composed(value))?))
    }

    /// What an inflection code says. The error is a letter that has no equivalence.
    pub(super) fn features(&self, code: &str) -> Result<Features, char> {
        let mut features = vec![None; self.categories.len()];
        for letter in code.chars() {
            let &(category, value) = self.letters.get(&letter).ok_or(letter)?;
            features[category] = Some(value);
        }
        Ok(features)
    }

    /// A value as forms have it: "absent" is no value.
    pub(super) fn present(&self, category: usize, value: usize) -> Option<usize> {
        (self.categories[category][value] != ABSENT).then_some(value)
    }

    pub(super) fn letter(&self, category: usize, value: usize) -> Option<char> {
        self.spellings.get(&(category, value)).copied()
    }
}

fn lines(source: &Source) -> impl Iterator<Item = &str> {
    source.text().lines().map(str::trim).filter(|line| !line.is_empty())
}
