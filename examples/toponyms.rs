//! Gives the family of a place name: from the dictionary, or predicted; then its forms, in two scripts.

use osnova::{Error, Language};

fn main() -> Result<(), Error> {
    let serbian = Language::open("sr")?;

    // The dictionaries have Pariz. The second name is made up, so its family can only be predicted.
    let deriver = serbian.deriver()?.with_proposals(1);
    for name in ["Pariz", "Zelenkovac"] {
        println!("{name}");
        for member in deriver.derive(name)? {
            println!("  {:<21} {:<18} {}", member.role, member.derivative, member.source);
        }
    }

    let forms = serbian.expand("Parizu")?.join(" ");
    println!("{forms}");
    println!("{}", serbian.transliterator(None, "cyrillic")?.transliterate(&forms)?);
    println!("the whole family has {} forms", serbian.expand_family("Parizu")?.len());
    Ok(())
}
