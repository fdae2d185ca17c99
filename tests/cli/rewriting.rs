//! The commands that write a text anew read their input as those that search it do.

use crate::support::Folder;

fn folder() -> Folder {
    Folder::with(&[
        ("h.tex", r"\patterns{a1b t1e}"),
        ("texts/1.txt", "baaba\n"),
        ("texts/sub/2.txt", "kuća aabb\n"),
    ])
}

#[test]
fn folders_and_gzip_are_read_and_gzip_is_written() {
    let folder = folder();
    folder.shell("gzip texts/sub/2.txt");
    assert_eq!(folder.osnova("hyphenate --patterns h.tex texts", "").ok(), "baa-ba\nkuća aa-bb\n");
    assert!(folder.osnova("accent --lang hr texts", "").ok().contains("\nkȕća "));
    folder.osnova("hyphenate --patterns h.tex texts -o all.txt.gz", "").ok();
    assert_eq!(folder.shell("gzip -dc all.txt.gz"), "baa-ba\nkuća aa-bb\n");
}

#[test]
fn only_the_text_of_a_json_record_changes() {
    let folder = folder();
    let record = |text: &str| {
        format!("{{ \"baaba\": 1.0, \"text\": \"{text}\", \"url\": \"kuća baaba\" }}\r\n\n")
    };
    folder.write("r.jsonl", record(r#"\"baaba\"\nku\u0107a"#));
    for (command, text) in [
        ("hyphenate --patterns h.tex --separator \\", r#"\"baa\\ba\"\nkuća"#),
        ("transliterate --to cyrillic", r#"\"бааба\"\nкућа"#),
    ] {
        assert_eq!(folder.osnova(&format!("{command} r.jsonl"), "").ok(), record(text));
    }
    assert_eq!(
        folder.osnova("accent --lang hr --input jsonl", record("kuća")).ok(),
        record("kȕća")
    );
    let nested =
        folder.osnova("hyphenate --patterns h.tex --field a.1", r#"{"a":["baaba","baaba"]}"#);
    assert_eq!(nested.ok(), r#"{"a":["baaba","baa-ba"]}"#);
}

#[test]
fn a_bad_record_is_reported_and_kept() {
    let lines = "{\"text\": 7}\nbaaba\n{\"text\":\"baaba\"}\n";
    let outcome = folder().osnova("hyphenate --patterns h.tex --input jsonl", lines);
    assert_eq!(outcome.stdout, "{\"text\": 7}\nbaaba\n{\"text\":\"baa-ba\"}\n");
    outcome.fails_with(&["-:1", "no string named `text`", "-:2", "not JSON"]);
}

#[test]
fn a_block_of_code_stays_whole_across_pieces() {
    let many = "baaba baaba\n\n".repeat(60_000);
    let text = format!("{many}```\n{many}{many}```\n{many}");
    let broken = many.replace("baaba", "baa-ba");
    for threads in [1, 3] {
        let printed =
            folder().osnova(&format!("hyphenate --patterns h.tex -j {threads}"), &text).ok();
        assert!(printed == format!("{broken}```\n{many}{many}```\n{broken}"));
    }
}

#[test]
fn markup_gets_no_accents() {
    let page = "<voda title='kuća'>kuća &amp; <code>kuća</code></voda>";
    assert_eq!(
        folder().osnova("accent --lang hr --input html", page).ok(),
        page.replacen(">kuća", ">kȕća", 1)
    );
}
