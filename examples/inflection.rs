//! Inflects a dictionary of lemmas (DELAS) into one of forms (DELAF), compiles it, and looks words up.

use osnova::{Dictionary, Error, Resource};

/// Each lemma names its paradigm. The letters of that name are its part of speech.
const LEMMAS: &str = "\
cat,N1+Animal
city,N2
wolf,N3+Animal";

/// `<E>` leaves the lemma as it is, and `<B>` deletes its last letter. Codes follow the slash.
const PARADIGMS: &str = "
N1 = <E>/s | s/p ;
N2 = <E>/s | <B>ies/p ;
N3 = <E>/s | <B>ves/p ;";

fn main() -> Result<(), Error> {
    let nouns = Dictionary::builder()
        .source(Resource::text("nouns.dic", LEMMAS))
        .paradigms(Resource::text("nouns.rules", PARADIGMS));
    for entry in nouns.inflect()? {
        println!("{entry}");
    }

    let compiled = nouns.compile()?;
    println!("{} entries are compiled", compiled.entries().count());
    for entry in compiled.lookup("Wolves") {
        println!("Wolves: {}, {} {:?}", entry.lemma(), entry.pos(), entry.inflections());
    }
    Ok(())
}
