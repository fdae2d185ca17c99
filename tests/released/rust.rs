//! A program that uses every item that the crate documented, with the types that it had.

use std::fmt::{Debug, Display};
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::thread;

use osnova::{Annotation, Error, Fst, Language, Pair};

use crate::workplace;

type Made = Result<Fst, Error>;
type Words = Result<Vec<String>, Error>;
type Pairs = Result<Vec<Pair>, Error>;
type Unary = fn(&Fst) -> Made;
type Binary = fn(&Fst, &Fst) -> Made;

// The traits are checked as this is compiled. `Language` was not unwind-safe.
const _: () = {
    const fn shared<T: Debug + Send + Sync + Unpin + 'static>() {}
    const fn value<T: Clone + UnwindSafe + RefUnwindSafe>() {}
    const fn comparable<T: PartialEq>() {}
    const fn equatable<T: Eq>() {}
    const fn error<T: std::error::Error + Display>() {}

    shared::<Annotation>();
    shared::<Error>();
    shared::<Fst>();
    shared::<Language>();
    shared::<Pair>();
    value::<Annotation>();
    value::<Error>();
    value::<Fst>();
    value::<Pair>();
    comparable::<Pair>();
    equatable::<Annotation>();
    error::<Error>();
};

fn fst(expression: &str) -> Fst {
    let regex: fn(&str) -> Made = Fst::regex;
    regex(expression).unwrap()
}

fn fields(pair: Pair) -> (String, String, f32) {
    let Pair { upper, lower, weight, .. } = pair;
    (upper, lower, weight)
}

/// `upper:lower` for each pair, sorted.
fn listed(fst: &Fst) -> String {
    let pairs = fst.pairs().unwrap().map(|pair| format!("{}:{}", pair.upper, pair.lower));
    let mut all = Vec::from_iter(pairs);
    all.sort();
    all.join(" ")
}

#[test]
fn a_language_annotates() -> Result<(), Error> {
    let annotate: fn(&Language, &str) -> Result<Vec<Annotation>, Error> = Language::annotate;
    let folder = workplace();
    let language: Language = Language::open(folder.path("lang"))?;
    let text = "Živi Romans in Роме";
    let found = thread::scope(|scope| scope.spawn(|| annotate(&language, text)).join().unwrap())?;

    assert_eq!(found, language.annotate(text)?);
    assert_ne!(found[0], found[1]);
    let Annotation { bytes, kind, lemma, super_lemma, role, .. } = found[0].clone();
    let (bytes, kind): (Range<usize>, String) = (bytes, kind);
    let words: [Option<String>; 3] = [lemma, super_lemma, role];
    assert_eq!((bytes, &*kind), (6..12, "DEMONYM"));
    assert_eq!(words, ["Roman", "Rome", "male"].map(|word| Some(word.to_owned())));
    assert_eq!((found.len(), &text[found[1].bytes.clone()], &found[1].role), (2, "Роме", &None));
    assert_eq!(language.annotate("")?, []);
    Ok(())
}

/// Russian has no dictionary that would go to the user's cache.
#[test]
fn a_built_in_language_opens_by_its_code() {
    let open: fn(&'static str) -> Result<Language, Error> = Language::open;
    assert!(open("ru").is_ok());
}

#[test]
fn faults_are_errors() {
    let opens: [Result<Language, Error>; 3] = [
        Language::open("absent"),
        Language::open(String::from("absent")),
        Language::open(Path::new("absent")),
    ];
    for opened in opens {
        let error: Box<dyn std::error::Error + Send + Sync> = opened.unwrap_err().clone().into();
        assert!(error.to_string().contains("absent"), "{error}");
    }

    let folder = workplace();
    folder.write("bare/osnova.toml", "");
    assert!(Language::open(folder.path("bare")).unwrap().annotate("a").is_err());
    folder.write("lang/places.rules", "Main = :Missing ;");
    let message = Language::open(folder.path("lang")).unwrap_err().to_string();
    assert!(message.contains("places.rules") && message.contains("Missing"), "{message}");

    assert!(Fst::regex("[a | b").is_err());
    assert!(Fst::open(folder.path("absent.osn")).is_err());
    assert!(fst("a").save(folder.path("absent/a.osn")).is_err());
    assert!(fst("a:b").complement().is_err());
    assert!(fst("a 0:b*").down("a").is_err());
}

#[test]
fn a_warning_is_no_error() -> Result<(), Error> {
    let folder = workplace();
    folder.write("lang/words.dic", "");
    assert_eq!(Language::open(folder.path("lang"))?.annotate("Rome")?, []);
    Ok(())
}

#[test]
fn transducers_are_made_saved_and_opened() -> Result<(), Error> {
    type Definitions<'a> = &'a [(&'a str, &'a Fst)];
    let regex_with: fn(&str, Definitions<'_>) -> Made = Fst::regex_with;
    assert_eq!(listed(&regex_with("A B", &[("A", &fst("a")), ("B", &fst("b:c"))])?), "ab:ac");

    let lists: [Made; 3] = [
        Fst::from_words(["b", "a"]),
        Fst::from_words(vec![String::from("b"), String::from("a")]),
        Fst::from_words("b a".split(' ')),
    ];
    for list in lists {
        assert_eq!(listed(&list?), "a:a b:b");
    }

    let save: fn(&Fst, PathBuf) -> Result<(), Error> = Fst::save;
    let open: fn(PathBuf) -> Made = Fst::open;
    let folder = workplace();
    save(&fst("a:b"), folder.path("saved.osn"))?;
    fst("a:b").save(folder.path("saved.osn").to_str().unwrap())?;
    for name in ["saved.osn", "fst/one.xfst", "fst/att.txt", "fst/foma.txt"] {
        assert_eq!(listed(&open(folder.path(name))?), "a:b", "{name}");
    }
    folder.write("a.lexc", "LEXICON Root\na:b # ;");
    folder.write("a.twolc", "Alphabet a c a:b ;\nRules\n\"r\"\na:b <=> _ c ;");
    assert_eq!(Fst::open(folder.path("a.lexc").as_path())?.down("a")?, ["b"]);
    assert_eq!(Fst::open(folder.path("a.twolc").to_str().unwrap())?.down("aca")?, ["bca"]);
    Ok(())
}

#[test]
fn limits_hold() -> Result<(), Error> {
    let with_limit: fn(Fst, usize) -> Fst = Fst::with_limit;
    let open_with_limit: fn(PathBuf, usize) -> Made = Fst::open_with_limit;
    let wide = fst("[a|b]^8 a [a|b]*");
    assert!(with_limit(wide.clone(), 100).reverse().is_err());
    assert_eq!(wide.reverse()?.down("abbbbbbbb")?, ["abbbbbbbb"]);

    let folder = workplace();
    assert!(open_with_limit(folder.path("fst/plural.xfst"), 3).is_err());
    assert_eq!(open_with_limit(folder.path("fst/plural.xfst"), 1000)?.up("gradi")?, ["grad+Pl"]);
    Ok(())
}

#[test]
fn transducers_are_applied() -> Result<(), Error> {
    let [down, up]: [fn(&Fst, &str) -> Words; 2] = [Fst::down, Fst::up];
    let [best_down, best_up]: [fn(&Fst, &str, usize) -> Pairs; 2] = [Fst::best_down, Fst::best_up];
    let weighted = fst("a:c::1 | a:b::2 | d:b::0.5");
    assert_eq!([down(&weighted, "a")?, up(&weighted, "b")?], [["c", "b"], ["d", "a"]]);
    assert!(down(&weighted, "x")?.is_empty());

    let best = [best_down(&weighted, "a", 1)?, best_up(&weighted, "b", 1)?].concat();
    assert_ne!(best[0], best[1]);
    let expected = [("a".into(), "c".into(), 1.0), ("d".into(), "b".into(), 0.5)];
    assert_eq!(Vec::from_iter(best.into_iter().map(fields)), expected);

    // The pairs outlive their transducer, and can go to another thread.
    let pairs: Box<dyn Iterator<Item = Pair> + Send + Unpin> = Box::new(fst("{ha}+").pairs()?);
    let first = thread::spawn(|| Vec::from_iter(pairs.take(2).map(|pair| pair.upper)));
    assert_eq!(first.join().unwrap(), ["ha", "haha"]);
    Ok(())
}

#[test]
fn the_algebra_holds() -> Result<(), Error> {
    let binary: [(Binary, &str, &str, &str); 6] = [
        (Fst::union, "a", "b", "a:a b:b"),
        (Fst::concatenate, "a", "b", "ab:ab"),
        (Fst::intersect, "a | b", "b | c", "b:b"),
        (Fst::subtract, "a | b", "b | c", "a:a"),
        (Fst::compose, "a:b", "b:c", "a:c"),
        (Fst::cross, "a", "b", "a:b"),
    ];
    for (operation, left, right, pairs) in binary {
        assert_eq!(listed(&operation(&fst(left), &fst(right))?), pairs);
    }
    let unary: [(Unary, &str); 3] =
        [(Fst::reverse, "ba:dc"), (Fst::upper, "ab:ab"), (Fst::lower, "cd:cd")];
    for (operation, pairs) in unary {
        assert_eq!(listed(&operation(&fst("a:c b:d"))?), pairs);
    }

    let [closure, complement]: [Unary; 2] = [Fst::closure, Fst::complement];
    let invert: fn(&Fst) -> Fst = Fst::invert;
    let is_functional: fn(&Fst) -> Result<bool, Error> = Fst::is_functional;
    let is_equivalent: fn(&Fst, &Fst) -> Result<bool, Error> = Fst::is_equivalent;
    assert_eq!(closure(&fst("a:b"))?.down("aa")?, ["bb"]);
    let others = complement(&fst("a"))?;
    assert_eq!((others.down("a")?.len(), others.down("z")?.len()), (0, 1));
    assert_eq!(listed(&invert(&fst("a:b"))), "b:a");
    assert!(is_functional(&fst("a -> b"))? && !is_functional(&fst("a (->) b"))?);
    assert!(is_equivalent(&fst("a a*"), &fst("a+"))? && !is_equivalent(&fst("a*"), &fst("a+"))?);
    Ok(())
}
