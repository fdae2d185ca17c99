//! An option that cannot change the result gets a warning, and the run goes on.

use crate::support::Folder;

#[test]
fn an_option_without_effect_is_named() {
    let folder = Folder::with(&[
        ("d.dic", "cats,cat.N:p\n"),
        ("g.rules", "Main = <E>/{ cats <E>/,.X} ;"),
        ("t.txt", "cats"),
        ("gold.iob2", "cats\tB-X\n"),
        ("gold.txt", "hy-phen\nby-pass\n"),
        ("h.tex", r"\patterns{y1p}"),
    ]);
    folder.osnova("dict compile d.dic -o d.osn", "").ok();
    for (command, option, named) in [
        ("analyze -d d.dic --format paths t.txt", "--unknown", "--unknown"),
        ("preprocess t.txt", "--disambiguation g.rules", "--disambiguation"),
        ("preprocess t.txt", "-d g.rules", "a dictionary graph"),
        ("expand -d d.dic cats", "-d g.rules", "a dictionary graph"),
        ("locate -d d.dic -e cats --frequency lemma t.txt", "--outputs merge", "--outputs"),
        ("locate -e cats --input text t.txt", "--field body", "--field"),
        ("locate -e cats t.txt", "--guess", "--guess"),
        ("locate -e cats t.txt", "--paradigms g.rules", "--paradigms"),
        ("locate -e cats t.txt", "--repository absent", "--repository"),
        ("locate --lang sl -e cats t.txt", "--kind delaf", "--kind"),
        ("grammar flatten g.rules", "--repository absent", "--repository"),
        ("grammar convert g.rules --format rules", "--force", "--force"),
        ("transliterate --to cyrillic t.txt", "--tagged", "--tagged"),
        ("eval -g g.rules gold.iob2", "--left 3", "an option of hyphenation"),
        ("eval --system gold.iob2 gold.iob2", "-d d.dic", "a dictionary or other resource"),
        ("eval --patterns h.tex gold.txt", "--nested", "an option of annotation"),
        ("dict dump d.osn", "--encoding windows-1250", "--encoding"),
        ("dict check d.osn", "--strict", "--strict"),
        ("dict export d.dic --format lexc", "--columns lemma,form,tag", "--columns"),
        ("dict export d.dic --format nooj", "--tags unimorph", "--tags"),
    ] {
        let without = folder.osnova(command, "");
        let with = folder.osnova(&format!("{command} {option}"), "");
        assert_eq!(without.stderr, "", "{command}");
        assert!(
            with.stderr.starts_with(&format!("warning: {named} has no effect")),
            "{command}: {with:?}"
        );
        assert_eq!(with.ok(), without.ok(), "{command}");
    }
}

#[test]
fn frequencies_of_forms_count_the_outputs() {
    let folder = Folder::with(&[("g.rules", "Main = (cats | dogs)/pet ;")]);
    let table =
        folder.osnova("locate -g g.rules --frequency form --outputs replace", "cats and dogs");
    assert_eq!((&*table.stderr, &*table.stdout), ("", "count\toutput\n2\tpet\n"));
}
