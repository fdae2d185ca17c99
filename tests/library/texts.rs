//! Strings, files and readers, and the records that are found in them.

use std::io;

use osnova::{ErrorKind, Grammar, Input, Language, Match, Resource};

fn cats() -> Grammar {
    Grammar::pattern("mačka").compile(&Language::builder().build().unwrap()).unwrap()
}

fn matches(input: Input<'_>) -> (Vec<Match>, Vec<String>) {
    let mut found = Vec::new();
    let keep = |one| {
        found.push(one);
        Ok(())
    };
    let warnings = cats().locate_stream(input, keep).unwrap();
    (found, warnings.iter().map(ToString::to_string).collect())
}

#[test]
fn a_record_tells_its_text_and_both_kinds_of_offset() {
    let (found, _) = matches(Input::texts(["pas", "žuta mačka"]));
    let [Match { document: 1, file, bytes, chars, text, .. }] = &found[..] else {
        panic!("{found:?}")
    };
    assert_eq!((&**file, bytes, chars, &**text), ("-", &(6..12), &(5..10), "mačka"));
}

#[test]
fn a_reader_is_read_as_a_file_would_be() {
    let legacy =
        b"\x8Euta ma\xE8ka je \xE8ekala na \x9Aumskom putu, a pas \xE6e do\xE6i sutra uve\xE8e.";
    let (found, notes) = matches(Input::reader("old.txt", &legacy[..]));
    assert_eq!(found[0].chars, 5..10);
    assert!(notes[0].contains("windows-1250"));
    assert_eq!(
        matches(Input::reader("old.txt", &legacy[..]).with_encoding("cp1250").unwrap()).1,
        [""; 0]
    );
    let (found, _) = matches(
        Input::reader("r", "{}\n".replace("{}", r#"{"a":"mačka"}"#).as_bytes()).with_field("a"),
    );
    assert_eq!(found[0].file, "r:1");
}

#[test]
fn an_error_of_the_visitor_ends_an_endless_stream() {
    struct Endless;
    impl io::Read for Endless {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            buffer.fill(b'\n');
            Ok(buffer.len())
        }
    }
    let input = Input::reader("-", io::Read::chain("mačka".as_bytes(), Endless));
    let error = cats().locate_stream(input, |_| Err(io::Error::other("enough"))).unwrap_err();
    assert!(error.kind() == ErrorKind::Io && error.to_string().contains("enough"));
}

#[test]
fn each_file_is_tagged_or_not_by_its_own_name() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["a.snt", "b.txt"] {
        std::fs::write(folder.path().join(name), "Dr. Smith").unwrap();
    }
    std::fs::write(folder.path().join(".s.rules"), r"Main = \. <E>/{S} ;").unwrap();
    std::fs::create_dir(folder.path().join(".lang")).unwrap();
    std::fs::write(folder.path().join(".lang/osnova.toml"), "sentences = '../.s.rules'").unwrap();
    let own = Language::builder().base(folder.path().join(".lang"));
    let given = own.clone().sentences(Resource::from(folder.path().join(".s.rules")));
    for (builder, wanted) in [(own.clone(), &[0][..]), (given, &[]), (own.no_sentences(), &[0, 1])]
    {
        let grammar = Grammar::pattern(r"Dr \. Smith").compile(&builder.build().unwrap()).unwrap();
        let mut documents = Vec::new();
        let keep = |found: Match| {
            documents.push(found.document);
            Ok(())
        };
        grammar.locate_stream(Input::paths([folder.path()]), keep).unwrap();
        assert_eq!(documents, wanted);
    }
}

#[test]
fn compiled_things_can_be_shared_between_threads() {
    fn shared<T: Clone + Send + Sync + std::fmt::Debug>() {}
    shared::<(Language, Grammar, osnova::Dictionary, osnova::Deriver, osnova::Hyphenator)>();
    shared::<(osnova::Transliterator, osnova::Automaton, osnova::Token, osnova::Error)>();
    let grammar = cats();
    let count = || grammar.locate("mačka i mačka").unwrap().len();
    assert_eq!(
        std::thread::scope(
            |scope| [scope.spawn(count), scope.spawn(count)].map(|run| run.join().unwrap())
        ),
        [2, 2]
    );
}

#[test]
fn deep_recursion_needs_no_large_stack_of_the_caller() {
    let language = Language::builder().build().unwrap();
    let grammar = Grammar::rules("Main = a :Main b | c ;").compile(&language).unwrap();
    let text = "a ".repeat(1000) + "c" + &" b".repeat(1000);
    let small = std::thread::Builder::new().stack_size(256 * 1024);
    let found = std::thread::scope(|scope| {
        small.spawn_scoped(scope, || grammar.locate(&text)).unwrap().join().unwrap()
    });
    assert_eq!(found.unwrap()[0].bytes, 0..text.len());
}
