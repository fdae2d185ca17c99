//! Each error has its kind, and each warning reaches the caller.

use osnova::{Dictionary, ErrorKind, Fst, Grammar, Hyphenator, Language, Resource, Severity};

#[test]
fn errors_have_their_kinds() {
    let empty = Language::builder().build().unwrap();
    let endless = Grammar::pattern("a <MOT>* b").compile(&empty).unwrap();
    let twice = Language::builder()
        .dictionary(Resource::text("a.dic", "a,.N"))
        .dictionary(Resource::text("a.dic", "b,.N"));
    for (error, kind) in [
        (Language::open("no-such-language").unwrap_err(), ErrorKind::MissingResource),
        (empty.annotate("text").unwrap_err(), ErrorKind::MissingResource),
        (empty.deriver().unwrap_err(), ErrorKind::MissingResource),
        (empty.transliterator(None, "greek").unwrap_err(), ErrorKind::MissingResource),
        (Hyphenator::open("no-such-language").unwrap_err(), ErrorKind::MissingResource),
        (Dictionary::open("no/such/file.dic").unwrap_err(), ErrorKind::Io),
        (Fst::regex("a").unwrap().save("no/such/folder.osn").unwrap_err(), ErrorKind::Io),
        (Grammar::pattern("(a").compile(&empty).unwrap_err(), ErrorKind::InvalidInput),
        (twice.build().unwrap_err(), ErrorKind::InvalidInput),
        (
            endless.locate(&("a ".to_owned() + &"word ".repeat(10_000))).unwrap_err(),
            ErrorKind::Limit,
        ),
        (
            Fst::regex("[a|b]^12 a [a|b]*").unwrap().with_limit(99).reverse().unwrap_err(),
            ErrorKind::Limit,
        ),
    ] {
        assert_eq!(error.kind(), kind, "{error}");
    }
}

#[test]
fn an_error_has_every_fault_and_the_warnings_too() {
    let source = Resource::text("words.dic", "one\nPаris,.N\ngood,.A\nfine,.A\ntwo");
    let error = Dictionary::open(source).unwrap_err();
    let found =
        Vec::from_iter(error.diagnostics().iter().map(|one| (one.severity(), one.line().unwrap())));
    assert_eq!(found, [(Severity::Warning, 2), (Severity::Error, 1), (Severity::Error, 5)]);
    assert_eq!(error.to_string().lines().count(), 2);
}

#[test]
fn whatever_is_compiled_keeps_its_warnings() {
    let odd = Resource::text("words.dic", "Pаris,.N");
    let language = Language::builder().dictionary(odd.clone()).build().unwrap();
    let dictionary = Dictionary::builder().source(odd);
    let grammar = Grammar::rules("Main = Pаris ;").compile(&language).unwrap();
    for warnings in [
        language.warnings(),
        dictionary.compile().unwrap().warnings(),
        dictionary.inflect().unwrap().warnings(),
        grammar.warnings(),
    ] {
        assert!(matches!(warnings, [only] if only.message().contains("Cyrillic")), "{warnings:?}");
    }
    let forms = language.expand("Rome").unwrap();
    assert_eq!((&*forms, forms.warnings().len()), (&["Rome".to_owned()][..], 1));
}
