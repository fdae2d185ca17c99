//! Breaks words by a language's rules, and by Liang's patterns.

use osnova::{Error, Hyphenator, Resource};

/// An odd digit allows a break, and a higher even one forbids it.
const PATTERNS: &str = r"\patterns{y1p n1a 1ti n2at}";

fn main() -> Result<(), Error> {
    let serbian = Hyphenator::open("sr")?;
    let text = "Proizvodnja injekcija, производња";
    println!("{}", serbian.hyphenate(text, "-")?);
    println!("{}", serbian.clone().with_minima(3, 3).hyphenate(text, "-")?);
    println!("breaks at bytes {:?}", serbian.breaks("proizvoditi")?);

    let english = Hyphenator::from_patterns(Resource::text("english.tex", PATTERNS))?;
    println!("{}", english.hyphenate("hyphenation", "·")?);
    Ok(())
}
