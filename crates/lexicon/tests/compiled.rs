//! Compiled dictionaries give back what went in, and damaged ones give an error.

use std::collections::BTreeSet;
use std::fs;

use osnova_lexicon::{Batch, Dictionary, Entry, compile, delaf};
use osnova_text::{Diagnostic, Diagnostics, Files};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn compiled<'a>(entries: impl IntoIterator<Item = &'a Entry<'a>>) -> Vec<u8> {
    let mut batch = Batch::default();
    entries.into_iter().for_each(|entry| batch.add(entry));
    compile(vec![batch]).unwrap()
}

fn look_up<'a>(dictionary: &'a Dictionary, form: &str) -> Vec<Entry<'a>> {
    let mut found = Vec::new();
    if let Some(node) = form.chars().try_fold(dictionary.root(), |node, c| dictionary.step(node, c))
    {
        dictionary.for_each_entry(node, form, |entry| found.push(entry));
    }
    found
}

fn dump(dictionary: &Dictionary) -> std::io::Result<String> {
    let mut lines = Vec::new();
    dictionary.dump(false, &mut lines)?;
    Ok(String::from_utf8(lines).unwrap())
}

fn entry() -> impl Strategy<Value = Entry<'static>> {
    let word = r"[abAžш😀 ,.=/\\-]{1,5}";
    let codes = r"[NV](\+Hum)?(\+Super=[abAž -]{0,4})?(\+Role=male)?(:[sp])?";
    (word, word, codes).prop_map(|(form, lemma, codes)| Entry {
        form: form.into(),
        lemma: lemma.into(),
        codes: codes.into(),
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(3), ..Default::default() })]

    #[test]
    fn entries_come_back_whatever_their_order(entries in prop::collection::vec(entry(), 0..30)) {
        let file = compiled(&entries);
        prop_assert_eq!(&file, &compiled(entries.iter().rev().chain(&entries)));

        let dictionary = Dictionary::from_compiled(file).unwrap();
        for entry in &entries {
            prop_assert!(look_up(&dictionary, &entry.form).contains(entry));
        }
        let lines = dump(&dictionary).unwrap();
        let dumped: BTreeSet<_> = lines.lines().map(|line| delaf::parse_entry(line).unwrap()).collect();
        prop_assert_eq!(dumped.len(), lines.lines().count());
        prop_assert_eq!(dumped, entries.into_iter().collect());
    }
}

#[test]
fn a_dictionary_of_several_shards_is_one_dictionary() {
    let entry = |(initial, number): (char, u32)| Entry {
        form: format!("{initial}{number}a").into(),
        lemma: format!("{initial}{number}").into(),
        codes: format!("N+Super={initial}{number}:{}", number % 7).into(),
    };
    let numbered = |initial| (0..6000).map(move |number| (initial, number));
    let entries: Vec<_> = "abžшћ😀".chars().flat_map(numbered).map(entry).collect();
    let file = compiled(&entries);
    assert!(file.len() < 10_000, "super-lemmas must not prevent sharing: {} bytes", file.len());

    let dictionary = Dictionary::from_compiled(file).unwrap();
    assert!(entries.iter().all(|entry| look_up(&dictionary, &entry.form) == [entry.clone()]));
    assert_eq!(dump(&dictionary).unwrap().lines().count(), entries.len());
    assert!(dictionary.has_label("N") && !dictionary.has_label("V"));
}

/// `ox,.N:s` and `oxe,ox.N:p`, in Unitex's three variants.
const OLD: &[u8] =
    b"\0\0\0\x21\x80\x01\0o\0\0\x0B\x80\x01\0x\0\0\x12\0\x01\0\0\0\0e\0\0\x1C\0\0\0\0\x01";
const NEW: &[u8] = b"\x01\x01\x03\x03\x03\0\0\0\x12\x01\x01\x03\0e\x09\x02x\x0B\x02o\x0F";
const BIN2: &[u8] = b"\x02\x02\x03\x03\x03\0\0\0\x1B\x01\x03e\x131.N:p\0\x02x\x15.N:s\0\x02o\x26";
const INF: &str = "0000000002\r\n.N:s\r\n1.N:p\r\n";

fn open_unitex(bin: &[u8], inf: Option<&str>) -> Result<Dictionary, Diagnostic> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("d.bin");
    if let Some(inf) = inf {
        fs::write(path.with_extension("inf"), inf).unwrap();
    }
    let content = osnova_text::Bytes::Owned(bin.to_vec());
    Dictionary::open(&Files::Disk, &path, content, &mut Diagnostics::default())
}

#[test]
fn unitex_variants_are_read_in_place() {
    for (bin, inf) in [(OLD, Some(INF)), (NEW, Some(INF)), (BIN2, None)] {
        let dictionary = open_unitex(bin, inf).unwrap();
        assert_eq!(dump(&dictionary).unwrap(), "ox,.N:s\noxe,ox.N:p\n");
        assert_eq!(look_up(&dictionary, "oxe")[0].lemma, "ox");
        assert_eq!(look_up(&dictionary, "o"), []);
        assert!(dictionary.has_label("N") && !dictionary.has_label("ox"));
    }
}

#[test]
fn a_damaged_unitex_dictionary_never_crashes() {
    for bin in [OLD, NEW, BIN2] {
        for at in 0..bin.len() {
            assert!(open_unitex(&bin[..at], Some(INF)).is_err());
            for byte in [0, 1, 4, 9, 0x0B, 0x0F, 0x12, 0x80, 0xFF] {
                let changed = [&bin[..at], &[byte], &bin[at + 1..]].concat();
                if let Ok(dictionary) = open_unitex(&changed, Some(INF)) {
                    dictionary.has_label("N");
                    assert!(
                        dump(&dictionary).err().is_none_or(|e| e.to_string().contains("endless"))
                    );
                }
            }
        }
    }
}

#[test]
fn the_inf_must_be_there_and_fit() {
    let cause = |inf| open_unitex(NEW, inf).err().unwrap().to_string();
    assert!(cause(None).contains("d.inf: cannot read"));
    assert!(cause(Some("0000000002\n.N:s\n")).contains("d.inf:1: this is not the number of lines"));
    assert!(cause(Some("0000000001\n.N:s\n")).contains("does not belong"));
    assert!(cause(Some("0000000002\n.N:s\n__0.N\n")).contains("Semitic"));
}
