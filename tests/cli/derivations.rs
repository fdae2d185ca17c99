//! `learn derivations` and `derive`.

use crate::support::Folder;

const TABLE: &str = "toponym\tadjective\tmale\tmale-possessive\tfemale\tremark
London\tlondonski\tLondonac\tLondončev\tLondonka\tany text
Berlin\tberlinski\tBerlinac\tBerlinčev\tBerlinka
Valjevo\tvaljevski\tValjevac\tValjevčev\tValjevka
Banat\tbanatski\tBanaćanin\tBanaćaninov\tBanaćanka
Tajland\ttajlandski\tTajlanđanin\tTajlanđaninov\tTajlanđanka
Leskovac\tleskovački\tLeskovčanin\tLeskovčaninov
Šabac\tšabački\tŠapčanin\tŠapčaninov
Pula\tpulski\tPuljanin\tPuljaninov\t\"\"
Tuzla\t\tTuzlak | Tuzlanin
Crna Gora\tcrnogorski\tCrnogorac\tCrnogorčev\tCrnogorka
Rio de Žaneiro\triodežaneirski
";

fn learned(options: &str) -> (Folder, String) {
    let folder = Folder::with(&[("t.tsv", TABLE)]);
    let summary = folder.osnova(&format!("learn derivations t.tsv -o m {options}"), "").ok();
    (folder, summary)
}

/// The rule that the report has for a derivative.
fn rule(folder: &Folder, derivative: &str) -> String {
    let report = folder.read("r.tsv");
    let row = report.lines().find(|row| row.split('\t').nth(2) == Some(derivative));
    row.unwrap().rsplit('\t').next().unwrap().to_owned()
}

#[test]
fn every_layout_gives_the_table_back() {
    let forms = |options| {
        let printed = learned(options).0.osnova("inflect m", "").ok();
        let mut lines = Vec::from_iter(printed.lines().map(str::to_owned));
        lines.sort();
        lines
    };
    let plain = forms("");
    assert_eq!(plain.iter().filter(|line| line.contains("+Role=")).count(), 36);
    assert!(plain.iter().any(|line| line.starts_with("Crnogorka,")
        && line.ends_with(".N+Hum+Inh+Super=Crna Gora+Role=female")));
    assert_eq!(forms("--merge"), plain);
    assert_eq!(forms("--nooj"), plain);
}

#[test]
fn a_family_has_one_rule_and_nooj_one_for_each_derivative() {
    let (folder, summary) = learned("--roles male,female");
    assert!(folder.read("m").contains("Berlin,N+NProp+Top+DRV=FamilyLondon\n"));
    assert!(
        folder
            .read("m.rules")
            .contains("FamilyValjevo = <B>(ac/N+Hum+Inh+Role=male | ka/N+Hum+Inh+Role=female) ;")
    );
    let rows = Vec::from_iter(
        summary.lines().map(|line| Vec::from_iter(line.split_whitespace()).join(" ")),
    );
    assert!(rows.contains(&"one word, male in -ac 3 2 1 2 1".to_owned()), "{summary}");

    let (folder, _) = learned("--nooj --roles male,female");
    let line = "Berlin,N+NProp+Top+FLX=Uninflected+DRV=MaleLondon:Uninflected+DRV=FemaleLondon:Uninflected\n";
    assert!(folder.read("m").contains(line));
    assert!(folder.read("m.nof").contains("MaleLondon = ac/N+Hum+Inh+Role=male ;"));
}

#[test]
fn sound_changes_merge_classes() {
    let (plain, merged) = (learned("--report r.tsv").0, learned("--report r.tsv --merge").0);
    for [a, b] in [["Banaćanin", "Tajlanđanin"], ["Leskovčanin", "Šapčanin"]] {
        assert_ne!(rule(&plain, a), rule(&plain, b));
        assert_eq!(rule(&merged, a), rule(&merged, b));
    }
    plain.write("own.xfst", "define Soft t -> ć, d -> đ || _ .#. ;");
    plain.osnova("learn derivations t.tsv -o m --sounds own.xfst --report r.tsv", "").ok();
    assert_eq!(rule(&plain, "Banaćanin"), "<Soft>anin");
    std::fs::remove_file(plain.path("own.xfst")).unwrap();
    assert!(plain.osnova("inflect m", "").ok().contains("Tajlanđanin,"));
}

#[test]
fn scripts_and_digraphs_can_be_chosen() {
    assert_eq!(rule(&learned("--report r.tsv").0, "Puljanin"), "<B2>ljanin");
    assert_eq!(rule(&learned("--report r.tsv --no-digraphs").0, "Puljanin"), "<B>janin");
    assert_eq!(rule(&learned("--report r.tsv --to aurora").0, "Pulxanin"), "<B2>lxanin");
    let folder = Folder::with(&[("t.tsv", "toponym\tmale\nBanxa Luka\tBanxalucyanin\n")]);
    folder
        .osnova("learn derivations t.tsv -o m --from aurora --to cyrillic --report r.tsv", "")
        .ok();
    assert_eq!(rule(&folder, "Бањалучанин"), "<P><S><R><C><RW><B2>чанин");
}

#[test]
fn a_name_is_looked_up_or_predicted() {
    let (folder, _) = learned("");
    let printed = folder
        .osnova("derive --model m --format tsv -n 1", "Tuzla\n\nPula\nDablin\nНови Берлин\n")
        .ok();
    for row in [
        "Tuzla\tmale\tTuzlak\t1\tdictionary",
        "Tuzla\tmale\tTuzlanin\t2\tdictionary",
        "Pula\tfemale\tPuljanka\t1\tpredicted",
        "Dablin\tadjective\tdablinski\t1\tpredicted",
        "Dablin\tmale-possessive\tDablinčev\t1\tpredicted",
        "Нови Берлин\tmale\tНовоберлинац\t1\tpredicted",
    ] {
        assert!(printed.lines().any(|line| line == row), "no {row} in:\n{printed}");
    }
    let objects = folder.osnova("derive --model m --format jsonl Dablin", "").objects();
    assert_eq!(objects[0]["like"][0], "Berlin");
    assert!(objects[0]["class"].is_string() && objects[0]["probability"].as_f64().unwrap() > 0.3);
    assert!(folder.osnova("derive --model m Dablin", "").ok().contains("like Berlin"));
}

#[test]
fn a_model_needs_no_language() {
    let folder = Folder::with(&[("m.dic", "praški,.A+Super=Prag+Role=adjective\n")]);
    assert_eq!(
        folder.osnova("derive --model m.dic --format tsv Hag", "").ok(),
        "Hag\tadjective\thaški\t1\tpredicted\n"
    );
}

#[test]
fn the_built_in_language_answers_in_the_script_of_the_name() {
    let printed =
        Folder::with(&[]).osnova("derive --lang sr --format tsv -n 0 Pariz Париз", "").ok();
    assert!(printed.contains("Pariz\tfemale\tParižanka\t1\tdictionary\n"));
    assert!(printed.contains("Париз\tfemale\tПарижанка\t1\tdictionary\n"));
}

#[test]
fn a_bad_row_costs_only_itself() {
    let table = "Toponym;Male\nRim;Rimljanin\n;Nišlija\nAzija;Azijac, Azijat\nBor;?\nVis;Višanin;x\nBeč;Bеčlija\n";
    let folder = Folder::with(&[("t.csv", table)]);
    folder.osnova("learn derivations t.csv -o m", "").fails_with(&[
        "t.csv:3",
        "has no toponym",
        "the cell has `,`",
        "`?` has no letter",
        "more cells than",
        "Cyrillic letter",
    ]);
    let outcome = folder.osnova("derive --model m --format tsv", "12\nRim\n");
    outcome.fails_with(&["`12` is not a name"]);
    assert_eq!(outcome.stdout, "Rim\tmale\tRimljanin\t1\tdictionary\n");
}

#[test]
fn a_table_that_cannot_be_used_writes_nothing() {
    for (table, options, cause) in [
        ("", "", "no header with `toponym`"),
        ("toponym\tpeople\nRim\tRimljani\n", "", "names no role"),
        ("toponym\tmale\tmale\n", "", "`male` twice"),
        ("toponym\tmale\nRim\n", "", "has no derivative"),
        (TABLE, "--roles female-possessive", "no `female-possessive`"),
        (TABLE, "--to greek", "the scripts are"),
        (TABLE, "--sounds absent.xfst", "absent.xfst"),
        (TABLE, "--merge --lang sl", "no sound changes"),
    ] {
        let folder = Folder::with(&[("t.tsv", table)]);
        folder.osnova(&format!("learn derivations t.tsv -o m {options}"), "").fails_with(&[cause]);
        assert!(!folder.path("m").exists());
    }
    let folder = Folder::with(&[("m.dic", "cat,.N\n")]);
    folder.osnova("derive --model m.dic Rim", "").fails_with(&["no family to learn from"]);
    assert_eq!(folder.osnova("derive Rim", "").status, 2);
}

#[test]
fn learned_entries_get_the_codes_of_their_language() {
    let manifest = "[derivation]\nbase_codes = 'PROPN+Place'\nrole_codes.adjective = 'ADJ'";
    let folder = Folder::with(&[
        ("t.csv", "toponym,adjective,male\nPeru,Peruvian,Peruvian\n"),
        ("en/osnova.toml", manifest),
        ("bare/osnova.toml", ""),
        ("bad/osnova.toml", "[derivation]\nrole_codes.adjectiv = 'ADJ'"),
        ("worse/osnova.toml", "[derivation]\nbase_codes = 'N, Top'"),
    ]);
    for (language, base, adjective, male) in [
        ("sr", "N+NProp+Top", "A", "N+Hum+Inh"),
        ("en", "PROPN+Place", "ADJ", "N"),
        ("bare", "N", "A", "N"),
    ] {
        let outcome =
            folder.osnova(&format!("learn derivations t.csv --lang {language} -o m.dic"), "");
        assert_eq!(outcome.stderr.contains("names no codes"), language == "bare");
        outcome.ok();
        assert!(folder.read("m.dic").contains(&format!("Peru,{base}+DRV=")));
        let rules = folder.read("m.dic.rules");
        assert!(
            rules.contains(&format!("/{adjective}+Role=adjective"))
                && rules.contains(&format!("/{male}+Role=male"))
        );
    }
    folder
        .osnova("learn derivations t.csv --lang bad -o m.dic", "")
        .fails_with(&["osnova.toml:2", "is no role"]);
    folder
        .osnova("learn derivations t.csv --lang worse -o m.dic", "")
        .fails_with(&["osnova.toml:2", "N, Top"]);
}
