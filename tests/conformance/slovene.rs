//! Zupan's ending sets against Apertium's Slovene lexicon. The method is in `docs/slovene.md`.

use std::collections::{BTreeMap, BTreeSet};

use osnova::Entry;

use crate::support::{Folder, read, shared};

const DOCS: &str = include_str!("../../docs/slovene.md");
const EXAMPLES: &str = include_str!("../../dictionaries/sl/examples.dic");
const RULES: [(&str, &str); 3] = [
    ("nouns.rules", include_str!("../../grammars/sl/nouns.rules")),
    ("adjectives.rules", include_str!("../../grammars/sl/adjectives.rules")),
    ("verbs.rules", include_str!("../../grammars/sl/verbs.rules")),
];

/// The forms of one lemma, each with its tags.
type Rows<'a> = Vec<(&'a str, &'a str)>;

/// A lemma, and its forms under each inflection code.
#[derive(Default)]
struct Paradigm {
    lemma: String,
    cells: BTreeMap<String, Vec<String>>,
}

impl Paradigm {
    /// Zupan's computational stem: the longest beginning that the lemma and all forms share.
    fn stem(&self) -> String {
        let mut stem = self.lemma.clone();
        while !self.cells.values().flatten().all(|form| form.starts_with(stem.as_str())) {
            stem.pop();
        }
        stem
    }
}

/// What each set makes of its example word, by the set's name.
fn paradigms() -> BTreeMap<String, Paradigm> {
    let folder = Folder::with(&RULES);
    let mut dictionary: String = RULES.iter().map(|(name, _)| format!("#use {name}\n")).collect();
    let mut seen = BTreeSet::new();
    // A line of its own goes first: there the set is not merely the base for a partial one.
    let mut lines: Vec<&str> = EXAMPLES.lines().filter(|line| !line.starts_with('#')).collect();
    lines.sort_by_key(|line| line.matches("+FLX=").count());
    for line in lines {
        let Some((word, codes)) = line.rsplit_once(',') else { continue };
        for set in codes.split("+FLX=").skip(1) {
            if seen.insert(set) {
                dictionary += &format!("{word},{set}+FLX={set}\n");
            }
        }
    }
    folder.write("sets.dic", dictionary);
    let dump = folder.osnova("dict dump sets.dic", "").ok();
    let mut paradigms: BTreeMap<String, Paradigm> = BTreeMap::new();
    for line in dump.lines() {
        let entry = line.parse::<Entry>().unwrap();
        let mut codes = entry.codes().split(':');
        let paradigm = paradigms.entry(codes.next().unwrap().to_owned()).or_default();
        paradigm.lemma = entry.lemma().to_string();
        for code in codes {
            paradigm.cells.entry(code.to_owned()).or_default().push(entry.form().to_string());
        }
    }
    paradigms
}

/// Apertium's tags for the word class of a table.
fn word_class(table: &str) -> &'static str {
    match table {
        "VIII" => "adj",
        "IX" => "num",
        "X" => "prn",
        "XI" => "vblex vbser",
        _ => "n np",
    }
}

/// Apertium's tags for a feature. Animacy, degree and definiteness are not compared.
fn tags_of(feature: char) -> Option<&'static str> {
    Some(match feature {
        'm' => "m ma mi",
        'f' => "f",
        'n' => "nt",
        's' => "sg",
        'd' => "du",
        'p' => "pl",
        '1' => "nom",
        '2' => "gen",
        '3' => "dat",
        '4' => "acc",
        '5' => "loc",
        '6' => "ins",
        'x' => "p1",
        'y' => "p2",
        'z' => "p3",
        'W' => "inf",
        'U' => "supn",
        'P' => "pres",
        'F' => "fut",
        'Y' => "imp",
        'G' => "past",
        _ => return None,
    })
}

fn has_reading(rows: &Rows<'_>, form: &str, class: &str, code: &str) -> bool {
    rows.iter().any(|&(found, tags)| {
        let has = |any: &str| any.split(' ').any(|one| tags.split('.').any(|tag| tag == one));
        found == form && has(class) && code.chars().filter_map(tags_of).all(has)
    })
}

/// Whether some lemma has every form of the set, and whether some has a form for every code.
fn confirm(paradigm: &Paradigm, class: &str, lexicon: &BTreeMap<&str, Rows<'_>>) -> (bool, bool) {
    let cut = paradigm.stem().len();
    let (mut every_form, mut every_code) = (false, false);
    for (lemma, rows) in lexicon {
        let Some(stem) = lemma.strip_suffix(&paradigm.lemma[cut..]) else { continue };
        let known = |form: &str, code: &str| {
            has_reading(rows, &format!("{stem}{}", &form[cut..]), class, code)
        };
        let cells = &paradigm.cells;
        if cells.iter().all(|(code, forms)| forms.iter().any(|form| known(form, code))) {
            every_code = true;
            every_form =
                cells.iter().all(|(code, forms)| forms.iter().all(|form| known(form, code)));
            if every_form {
                break;
            }
        }
    }
    (every_form, every_code)
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn the_docs_say_how_many_sets_the_lexicon_confirms() {
    let text = read(shared("slavic/lexicons/sl-apertium.tsv.xz"));
    let mut lexicon: BTreeMap<&str, Rows<'_>> = BTreeMap::new();
    for line in text.lines() {
        let columns: Vec<&str> = line.split('\t').collect();
        lexicon.entry(columns[1]).or_default().push((columns[0], columns[2]));
    }
    // By table: the sets, those confirmed in every form, and those confirmed in every code.
    let mut counts: BTreeMap<String, [usize; 3]> = BTreeMap::new();
    for (set, paradigm) in paradigms() {
        let table = set.split('_').next().unwrap();
        let (every_form, every_code) = confirm(&paradigm, word_class(table), &lexicon);
        for row in [table, "All"] {
            let count = counts.entry(row.to_owned()).or_default();
            count[0] += 1;
            count[1] += usize::from(every_form);
            count[2] += usize::from(every_code);
        }
    }
    let [sets, confirmed, _] = counts["All"];
    assert_eq!(sets, 240);
    assert!(DOCS.contains(&format!("confirms **{confirmed} of the 240 sets**")), "{counts:?}");
    for (table, [sets, every_form, every_code]) in &counts {
        let row = format!("| {table} | {sets} | {every_form} | {every_code} |");
        assert!(DOCS.contains(&row), "the docs lack {row}");
    }
}
