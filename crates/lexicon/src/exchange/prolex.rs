//! Families of names in the levels of the Prolex database (Maurel and others 2007).
//!
//! A *pivot* is a name as a concept. Under it stand its *prolexeme* (`Paris`), its *aliases* and its
//! *derivatives* (`Parisian`), and under each of them its inflected forms, the *instances*.

use std::collections::BTreeMap;
use std::io::{self, Write};

use osnova_text::{table, xml};

use crate::family::{Forms, Lexeme};

/// For each supertype, its types and the markers that show them.
pub type Typology = BTreeMap<String, BTreeMap<String, Vec<String>>>;

/// A script's name, and what spells a word in it.
pub type Script<'a> = (&'a str, &'a dyn Fn(&str) -> String);

/// A name as a concept, with all that stands for it in one language.
pub struct Pivot<'a> {
    name: &'a str,
    /// The supertype and the type.
    kind: Option<(&'a str, &'a str)>,
    members: Vec<Member<'a>>,
}

struct Member<'a> {
    level: Level,
    lexeme: &'a Lexeme,
    forms: &'a Forms,
    /// The script in which to spell the member, if that is not the dictionary's.
    script: Option<Script<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Prolexeme,
    Alias,
    Derivative,
}

impl Level {
    fn name(self) -> &'static str {
        match self {
            Self::Prolexeme => "prolexeme",
            Self::Alias => "alias",
            Self::Derivative => "derivative",
        }
    }
}

/// One pivot for each super-lemma, and for each other lemma that has a type. In each of `scripts`,
/// a name is an alias.
pub fn pivots<'a>(
    lexemes: &'a BTreeMap<Lexeme, Forms>,
    typology: &'a Typology,
    scripts: &[Script<'a>],
) -> Vec<Pivot<'a>> {
    let mut families = BTreeMap::<_, Vec<_>>::new();
    for (lexeme, forms) in lexemes {
        if lexeme.family.is_some() || kind(lexeme, typology).is_some() {
            families.entry(lexeme.head()).or_default().push((lexeme, forms));
        }
    }
    let pivot = |(name, family): (&'a str, Vec<(&'a Lexeme, &'a Forms)>)| {
        let base = family.iter().map(|(lexeme, _)| *lexeme).find(|lexeme| lexeme.lemma == name);
        let mut members = Vec::new();
        for (lexeme, forms) in family {
            let level = level(lexeme, base);
            members.push(Member { level, lexeme, forms, script: None });
            let twin = |&script| Member {
                level: level.max(Level::Alias),
                lexeme,
                forms,
                script: Some(script),
            };
            members.extend(scripts.iter().map(twin));
        }
        members.sort_by_key(|member| member.level);
        Pivot { name, kind: base.and_then(|base| kind(base, typology)), members }
    };
    families.into_iter().map(pivot).collect()
}

fn kind<'a>(lexeme: &Lexeme, typology: &'a Typology) -> Option<(&'a str, &'a str)> {
    typology.iter().find_map(|(supertype, types)| {
        let fits = |markers: &[String]| markers.iter().any(|own| lexeme.markers.contains(own));
        let (name, _) = types.iter().find(|(_, markers)| fits(markers))?;
        Some((supertype.as_str(), name.as_str()))
    })
}

/// The level of `lexeme` in the family of `base`. An alias has no role, and all the codes of `base`.
fn level(lexeme: &Lexeme, base: Option<&Lexeme>) -> Level {
    let is_alike = |base: &Lexeme| {
        base.pos == lexeme.pos && base.markers.iter().all(|own| lexeme.markers.contains(own))
    };
    if lexeme.lemma == lexeme.head() {
        Level::Prolexeme
    } else if lexeme.role.is_none() && base.is_none_or(is_alike) {
        Level::Alias
    } else {
        Level::Derivative
    }
}

impl Member<'_> {
    const FIELDS: [&'static str; 5] = ["lemma", "pos", "role", "markers", "script"];

    fn fields(&self) -> [String; 5] {
        let Lexeme { lemma, pos, role, markers, .. } = self.lexeme;
        let script = self.script.map_or("", |(name, _)| name);
        let role = role.clone().unwrap_or_default();
        [self.spelled(lemma), pos.clone(), role, markers.join("+"), script.to_owned()]
    }

    /// Each form, once for each of its inflection codes.
    fn instances(&self) -> impl Iterator<Item = (String, &str)> {
        self.forms.iter().flat_map(|(form, codes)| {
            let codes = codes.iter().map(String::as_str).chain(codes.is_empty().then_some(""));
            let form = self.spelled(form);
            codes.map(move |code| (form.clone(), code))
        })
    }

    fn spelled(&self, word: &str) -> String {
        self.script.map_or_else(|| word.to_owned(), |(_, spell)| spell(word))
    }
}

impl Pivot<'_> {
    const FIELDS: [&'static str; 4] = ["id", "name", "supertype", "type"];

    fn fields(&self, index: usize) -> [String; 4] {
        let (supertype, kind) = self.kind.unwrap_or_default();
        [&(index + 1).to_string(), self.name, supertype, kind].map(String::from)
    }
}

/// Writes an element for each pivot, member and instance.
pub fn write_xml(pivots: &[Pivot<'_>], out: &mut dyn Write) -> io::Result<()> {
    let open = |text: &mut String, start: &str, names: &[&str], values: &[String], end: &str| {
        text.push_str(start);
        let filled = names.iter().zip(values).filter(|(_, value)| !value.is_empty());
        filled.for_each(|(name, value)| xml::push_attribute(text, name, value));
        text.push_str(end);
    };
    out.write_all(b"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<prolex>\n")?;
    for (index, pivot) in pivots.iter().enumerate() {
        let mut text = String::new();
        open(&mut text, "  <pivot", &Pivot::FIELDS, &pivot.fields(index), ">\n");
        for member in &pivot.members {
            let level = member.level.name();
            open(&mut text, &format!("    <{level}"), &Member::FIELDS, &member.fields(), ">\n");
            for (form, code) in member.instances() {
                let values = [form, code.to_owned()];
                open(&mut text, "      <instance", &["form", "inflection"], &values, "/>\n");
            }
            text.extend(["    </", level, ">\n"]);
        }
        writeln!(out, "{text}  </pivot>")?;
    }
    out.write_all(b"</prolex>\n")
}

/// Writes a row for each instance, under a header.
pub fn write_csv(pivots: &[Pivot<'_>], out: &mut dyn Write) -> io::Result<()> {
    let mut text = String::new();
    let header = [&Pivot::FIELDS[..], &["level"], &Member::FIELDS, &["form", "inflection"]];
    table::push_csv_row(&mut text, header.concat());
    for (index, pivot) in pivots.iter().enumerate() {
        for member in &pivot.members {
            let level = [member.level.name().to_owned()];
            let shared = [&pivot.fields(index)[..], &level, &member.fields()].concat();
            for (form, code) in member.instances() {
                let cells = shared.iter().map(String::as_str).chain([form.as_str(), code]);
                table::push_csv_row(&mut text, cells);
            }
        }
        out.write_all(std::mem::take(&mut text).as_bytes())?;
    }
    out.write_all(text.as_bytes())
}
