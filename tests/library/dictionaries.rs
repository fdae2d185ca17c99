//! Dictionaries from entries, from strings and from files.

use osnova::{Deriver, Dictionary, Entry, Grammar, Language, Resource};

fn lines(dictionary: &Dictionary) -> Vec<String> {
    dictionary.entries().map(|entry| entry.unwrap().to_string()).collect()
}

#[test]
fn entries_survive_compiling_and_saving() {
    let entries =
        [Entry::new("3,14", "π.", "NUM").unwrap(), Entry::new("a=b", "", "N+Abbr:s").unwrap()];
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("words.osn");
    Dictionary::from_entries(entries.clone()).unwrap().save(&path).unwrap();
    let opened = Dictionary::open(&path).unwrap();
    assert_eq!(opened.entries().collect::<Result<Vec<_>, _>>().unwrap(), entries);
    assert_eq!(opened.lookup("A=B")[0].lemma(), "a=b");
    assert_eq!(lines(&Dictionary::from_entries([]).unwrap()), [""; 0]);
}

#[test]
fn parts_that_make_no_entry_are_refused() {
    for [form, lemma, codes] in
        [["", "a", "N"], ["a", "a", ""], ["a\nb", "a", "N"], ["a", "a", "N:"]]
    {
        assert!(Entry::new(form, lemma, codes).is_err(), "{form} {lemma} {codes}");
    }
}

#[test]
fn a_unitex_dictionary_is_listed_saved_and_used() {
    let unitex =
        Dictionary::open(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/inputs/u.bin")).unwrap();
    let first = unitex.entries().next().unwrap().unwrap();
    let folder = tempfile::tempdir().unwrap();
    unitex.save(folder.path().join("u.osn")).unwrap();
    assert_eq!(lines(&Dictionary::open(folder.path().join("u.osn")).unwrap()), lines(&unitex));
    let language = Language::builder().dictionary(&unitex).build().unwrap();
    assert!(language.inflect(first.lemma()).unwrap().contains(&first));
}

#[test]
fn strings_in_memory_refer_to_each_other() {
    let language = Language::builder()
        .alphabet(Resource::text("Alphabet.txt", "Cc\nAa\nTt\nSs"))
        .dictionary(Resource::text("words/nouns.dic", "#use ../p.rules\ncat,N+FLX=Cat"))
        .paradigms(Resource::text("p.rules", "Cat = <E>/s | s/p ;"))
        .dictionary(&Dictionary::from_entries(["sat,sit.V".parse().unwrap()]).unwrap())
        .dictionary(&Dictionary::from_entries(["at,.PREP".parse().unwrap()]).unwrap())
        .build()
        .unwrap();
    let grammar = Grammar::pattern("<cat.N> <V> <PREP>").compile(&language).unwrap();
    assert_eq!(grammar.locate("CATS sat at").unwrap()[0].chars, 0..11);
}

#[test]
fn a_model_in_memory_predicts() {
    let line = |name: &str| format!("{}ski,.A+Super={name}+Role=adjective\n", name.to_lowercase());
    let model =
        Resource::text("places.dic", ["Bor", "Sombor", "Kotor", "Mostar"].map(line).concat());
    let family = Deriver::from_model(model).unwrap().derive(" Zadar ").unwrap();
    assert_eq!((&*family[0].name, &*family[0].derivative), ("Zadar", "zadarski"));
    assert!(family[0].probability.is_some() && !family[0].like.is_empty());
}
