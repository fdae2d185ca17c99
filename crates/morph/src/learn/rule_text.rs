//! Learned paradigms as a dictionary and rule text.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::fmt::Write;

use indexmap::IndexMap;
use osnova_lexicon::nooj;
use osnova_text::escape;

use super::Paradigms;
use super::paradigms::{Cell, Class};

/// A set of this many tags gets a rule of its own, if several endings have it.
const MIN_SHARED_TAGS: usize = 3;

impl Paradigms<'_> {
    /// The dictionary, which uses the file `rules_name`, and the rules. A class is named after a
    /// lemma of about six letters, and the largest classes come first.
    pub fn to_text(&self, rules_name: &str) -> [String; 2] {
        let mut examples = vec![""; self.classes.len()];
        for lexeme in &self.lexemes {
            let example = &mut examples[lexeme.class];
            if example.is_empty() || lexeme.lemma.len().abs_diff(6) < example.len().abs_diff(6) {
                *example = lexeme.lemma;
            }
        }
        let mut taken = HashSet::new();
        let names: Vec<_> = self
            .classes
            .keys()
            .zip(examples)
            .map(|(class, example)| unique_name(&format!("{}_{example}", class.pos), &mut taken))
            .collect();

        let mut dictionary = format!(
            "# The category and a rule's outputs together spell a tag.\n#tags {}\n#use {rules_name}\n\n",
            self.scheme.name()
        );
        for lexeme in &self.lexemes {
            nooj::push_field(&mut dictionary, lexeme.lemma, false);
            dictionary.push(',');
            nooj::push_field(&mut dictionary, lexeme.category, true);
            _ = writeln!(dictionary, "+FLX={}", names[lexeme.class]);
        }
        [dictionary, self.rules(&names)]
    }

    fn rules(&self, names: &[String]) -> String {
        let mut uses = HashMap::<Vec<&str>, usize>::new();
        for endings in self.classes.keys().flat_map(Class::syncretisms) {
            *uses.entry(endings.iter().map(|form| form.tag).collect()).or_default() += 1;
        }
        let mut writer = Writer { uses, shared: IndexMap::new() };
        let mut order: Vec<_> = self.classes.iter().zip(names).collect();
        order.sort_by_key(|&((class, &count), _)| (class.pos, Reverse(count)));
        let mut text = String::from(
            "# Each rule cuts the lemma to its stem, and then offers the endings with their tags.\n",
        );
        for ((class, count), name) in order {
            _ = write!(
                text,
                "\n# {count} {}\n{name} = {} ;\n",
                if *count == 1 { "lemma" } else { "lemmas" },
                writer.body(class)
            );
        }
        text += "\n# Tags that share an ending.\n";
        for (number, tags) in (1..).zip(writer.shared.values()) {
            _ = writeln!(text, "Tags{number} = {tags} ;");
        }
        text
    }
}

struct Writer<'a> {
    /// How many endings have each set of tags.
    uses: HashMap<Vec<&'a str>, usize>,
    /// The sets of tags that have a rule of their own, each with its body.
    shared: IndexMap<Vec<&'a str>, String>,
}

impl<'a> Writer<'a> {
    fn body(&mut self, class: &Class<'a>) -> String {
        let mut lines = Vec::new();
        for forms in class.syncretisms() {
            let Cell { prefix, ending, .. } = forms[0];
            let prefix = if prefix.is_empty() {
                String::new()
            } else {
                format!(" <PW><LW>{}", literal(prefix))
            };
            lines.push(format!(
                "{} {}{prefix}",
                literal(ending),
                self.tags(forms.iter().map(|form| form.tag).collect())
            ));
        }
        let cut = match class.ending.chars().count() {
            0 => String::new(),
            1 => "<B> ".to_owned(),
            count => format!("<B{count}> "),
        };
        format!(
            "{cut}(\n    {}\n)",
            lines.iter().map(|line| line.trim_end()).collect::<Vec<_>>().join("\n  | ")
        )
    }

    fn tags(&mut self, tags: Vec<&'a str>) -> String {
        let union = || tags.iter().map(|tag| output(tag)).collect::<Vec<_>>().join(" | ");
        match tags[..] {
            [""] => String::new(),
            [_] => union(),
            _ if tags.len() < MIN_SHARED_TAGS || self.uses[&tags] < 2 => format!("({})", union()),
            _ => {
                let entry = self.shared.entry(tags.clone());
                let number = entry.index() + 1;
                entry.or_insert_with(union);
                format!(":Tags{number}")
            }
        }
    }
}

/// `text` as an item of a rule.
pub(super) fn literal(text: &str) -> String {
    match text {
        "" => "<E>".to_owned(),
        _ if text.chars().all(|c| c.is_alphanumeric() || c == '-') => text.to_owned(),
        _ => quoted(text),
    }
}

pub(super) fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    escape::push(&mut quoted, text, &['"', '\\']);
    quoted + "\""
}

fn output(tag: &str) -> String {
    let mut escaped = String::new();
    escape::push(&mut escaped, tag, &['"', '\\', '+', ' ', '|', ';', ')', '#']);
    if tag.is_empty() { "<E>".to_owned() } else { format!("/{escaped}") }
}

/// A name that rule text allows, and that no earlier rule has.
pub(super) fn unique_name(wanted: &str, taken: &mut HashSet<String>) -> String {
    let plain: String = wanted.chars().map(|c| if c.is_alphanumeric() { c } else { '_' }).collect();
    let mut name = plain.clone();
    let mut number = 1;
    while taken.contains(&name) {
        number += 1;
        name = format!("{plain}_{number}");
    }
    taken.insert(name.clone());
    name
}
