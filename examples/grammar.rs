//! Searches a text with a local grammar, over a language that exists only in memory.

use osnova::{Error, Grammar, Language, Outputs, Resource};

const WORDS: &str = "\
the,.DET
a,.DET
old,.A
narrow,.A
abbey,.N:s
bridge,.N:s
streets,street.N:p";

const PHRASES: &str = "
Main = <E>/[ :NounPhrase <E>/] ;
NounPhrase = <DET> <A>* <N> ;";

fn main() -> Result<(), Error> {
    let english = Language::builder().dictionary(Resource::text("words.dic", WORDS)).build()?;
    let text = "The old narrow streets lead from a bridge to the abbey.";

    let phrases = Grammar::rules(PHRASES).outputs(Outputs::Merge).compile(&english)?;
    for found in phrases.locate(text)? {
        println!("{:?} {}", found.chars, found.output);
    }

    // A mistyped code is no error, since a dictionary may simply lack it. It gets a warning.
    let found = Grammar::pattern("<DET> <ADJ>").compile(&english)?.locate(text)?;
    for warning in found.warnings() {
        println!("warning: {warning}");
    }
    Ok(())
}
