//! Annotates a string and a stream with the built-in Serbian, and lists the readings of a word.

use std::io::{self, Write};

use osnova::{Error, Input, Language};

const NEWS: &str = r#"{"id": 1, "text": "Nišlije su stigle u Beograd."}
{"id": 2, "text": "Стигла је из Париза."}"#;

fn main() -> Result<(), Error> {
    let serbian = Language::open("sr")?;

    for found in serbian.annotate("Parižanka je stigla iz Novog Sada na beogradski aerodrom")? {
        let family = found.super_lemma.unwrap_or_default();
        println!("{:<8} {:<11} {family}", found.kind, found.text);
    }

    // Any reader will do, and `Input::paths` takes files and folders. The name tells the format.
    let news = Input::reader("news.jsonl", NEWS.as_bytes());
    let warnings = serbian.annotate_stream(news, |found| {
        writeln!(io::stdout(), "{} {:?} {} {}", found.file, found.chars, found.text, found.kind)
    })?;
    for warning in warnings {
        eprintln!("{warning}");
    }

    for token in serbian.analyze("Parižankom")? {
        token.readings().iter().for_each(|entry| println!("{entry}"));
    }
    Ok(())
}
