//! Accents, syllables, durations and Tilt.

use std::fmt::Write;

use osnova::internal::tilt::Event;
use serde_json::{Value, json};

use crate::support::Folder;

fn accent(options: &str, text: &str) -> String {
    Folder::with(&[]).osnova(&format!("accent --lang hr {options}"), text).ok()
}

#[test]
fn a_text_keeps_its_case_signs_and_own_accents() {
    let text = "KUĆA, kuc\u{301}a (12) {x}\r\n\r\nU grad! lu\u{311}k\n";
    assert_eq!(accent("", text), "KȔĆA, kȕća (12) {x}\r\n\r\nȔ grād! lȗk\n");
    assert_eq!(accent("--no-shift", "u grad"), "u grȃd");
    assert_eq!(accent("", "Mi vidimo, daj mi."), "Mȋ vȉdīmo, dȃj mi.");
}

#[test]
fn each_word_says_where_its_accent_comes_from() {
    let words = Folder::with(&[])
        .osnova("accent --lang hr --format jsonl", "😀 žèna od kuće je kalabuša luk")
        .objects();
    let sources = Value::from_iter(words.iter().map(|word| word["source"].clone()));
    assert_eq!(sources, json!(["text", "shift", "shift", "dictionary", "model", "dictionary"]));
    assert_eq!([&words[2]["start"], &words[2]["syllables"]], [&json!(10), &json!(["ku", "ćē"])]);
    assert_eq!(words[5]["alternatives"].as_array().unwrap().len(), 1);
}

#[test]
fn syllables_and_ipa() {
    assert_eq!(
        accent("--format ipa", "žena, ljubav kȓv; đȁk"),
        format!("ʒěna, {} kr̩̂ːʋ; dʑâk", accent("--format ipa", "ljubav"))
    );
    let words =
        "mlije=ko pi=je=mo in=jek=ci=ja nad=ži=vje=ti ko=nji se=stra brat=stvo pr=sti pa=ci=jent s";
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/grammars/hr/syllables.xfst");
    let output = Folder::with(&[])
        .run(["fst", "apply", "--down", script], words.replace('=', "").replace(' ', "\n"))
        .ok();
    assert_eq!(
        Vec::from_iter(output.lines().filter_map(|line| line.split('\t').nth(1))).join(" "),
        words
    );
}

#[test]
fn tags_back_off_from_the_right_in_an_imported_lexicon() {
    let folder = Folder::with(&[(
        "l.tsv",
        "gȍra\tgȍra\tN-fsn-\ngórā\tgȍra\tN-fpg-\nzíva\tzíva\tN-fsn-\nzȋvā\tzíva\tN-fpg-\nzȉvā\tzȉvati\tV-r3s\n",
    )]);
    folder.osnova("dict import l.tsv --columns form,lemma,tag --tags multext -o l.dic", "").ok();
    folder.osnova("dict compile l.dic -o l.osn", "").ok();
    let row = |tag| {
        format!("1\tZiva\t_\t_\t{tag}\t_\t_\t_\t_\tSpaceAfter=No\n2\t!\t_\t_\tZ\t_\t_\t_\t_\t_\n\n")
    };
    folder.write(
        "t.conllu",
        format!("# text\n{}", ["Ncfsn", "Ncfpg", "Ncfpl", "Vmr1s"].map(row).concat()),
    );
    for dictionary in ["l.dic", "l.osn"] {
        let command = format!("accent --lang hr -d {dictionary} t.conllu");
        assert_eq!(folder.osnova(&command, "").ok(), "Zíva!\nZȋvā!\nZȋvā!\nZȉvā!\n");
    }
    folder
        .osnova("accent --lang hr --input conllu", "1\tword\n")
        .fails_with(&["-:1", "ten columns"]);
}

#[test]
fn a_delas_entry_gives_accented_forms_that_a_plain_text_finds() {
    let folder = Folder::with(&[("n.dic", "kvȃr,N1\n"), ("n.rules", "N1 = <E>/s | <Rising>u/l ;")]);
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/grammars/hr/accents.xfst");
    let forms =
        folder.run(["inflect", "n.dic", "--paradigms", "n.rules", "--paradigms", script], "").ok();
    assert!(forms.contains("kváru,kvȃr.N:l"), "{forms}");
    folder.write("f.dic", forms);
    assert_eq!(
        folder.osnova("analyze --lang hr -d f.dic", "kvaru").ok(),
        "kvaru\tkvaru,kvar.N+Accent=kváru:l\n"
    );
}

#[test]
fn a_model_keeps_to_the_rules_of_placement() {
    let table = "plain,accented\nkabana,kabȃna\nmabana,mabȃna\ntan,tàn\nlopatica,lòpatīca\n";
    let folder = Folder::with(&[("t.csv", table)]);
    folder.osnova("learn accents t.csv -o m.osn", "").ok();
    let words = folder.osnova("accent --model m.osn", "ropatica kabana tan").ok();
    let words = Vec::from_iter(words.split(' '));
    assert!(
        words[0] == "ròpatīca" && !words[1].contains("bȃ") && ["tȁn", "tȃn"].contains(&words[2]),
        "{words:?}"
    );

    let file = std::fs::read(folder.path("m.osn")).unwrap();
    folder.write("cut.osn", &file[..file.len() - 3]);
    folder.osnova("accent --model cut.osn", "a").fails_with(&["cut.osn", "damaged"]);
    folder.write("bad.csv", format!("{table}kuća,kȕca\n"));
    folder
        .osnova("learn accents bad.csv -o m.osn", "")
        .fails_with(&["bad.csv:6", "different words"]);
    folder.osnova("accent --lang sl", "a").fails_with(&["no rules of prosody"]);
}

#[test]
fn durations_are_learned_and_predicted() {
    let mut table = "clip\tword_no\tstart_ms\tend_ms\tphone\n".to_owned();
    for clip in 1..=200 {
        for (phone, length) in
            ["S", "a", "S", "a", "S", "a"].into_iter().zip([50, 50, 50, 50, 50, 150])
        {
            _ = writeln!(table, "{clip}\t1\t0\t{length}\t{phone}");
        }
    }
    let folder = Folder::with(&[("phones.tsv", &table)]);
    let report = folder.osnova("learn durations . -o d.osn", "").ok();
    assert!(
        report.contains("sentence-final\t200\t100.0%") && report.contains("all\t0.0\t1.00"),
        "{report}"
    );
    let words =
        folder.osnova("accent --lang hr --durations d.osn --format jsonl", "šašaša.").objects();
    assert_eq!(words[0]["durations"], json!([100, 100, 200]));
    folder.write("bad.tsv", table.replacen("\t50\t", "\tx\t", 1));
    folder.osnova("learn durations bad.tsv", "").fails_with(&["bad.tsv:2", "no duration"]);
    folder.write("a.TextGrid", "File type = \"ooTextFile\"\n\"TextGrid\"\n0 1 <exists> 1\n\"IntervalTier\"\n\"words\"\n0 1 2\n0 1 \"a\"\n");
    folder.osnova("learn durations a.TextGrid", "").fails_with(&["a.TextGrid:7", "cut short"]);
}

/// A table of time and pitch: the events, with straight lines between them.
fn contour(events: &[Event]) -> String {
    let pitch = |time: f64| {
        let ends = events
            .iter()
            .map(|event| (event.start + event.duration, event.at(event.start + event.duration)));
        let (last, next) = (
            ends.rev().find(|&(end, _)| end <= time),
            events.iter().find(|event| time < event.start + event.duration),
        );
        match (last, next) {
            (_, Some(event)) if event.start <= time => event.at(time),
            (Some((end, f0)), Some(event)) => {
                f0 + (event.f0 - f0) * (time - end) / (event.start - end)
            }
            (Some((_, f0)), None) => f0,
            (None, _) => events[0].f0,
        }
    };
    let rows = (0..260)
        .map(|frame| f64::from(frame) / 100.0)
        .map(|time| format!("{time}\t{}\n", pitch(time)));
    String::from_iter(["time\tf0\n".to_owned()].into_iter().chain(rows))
}

#[test]
fn tilt_recovers_synthetic_contours() {
    let (folder, mut random) = (Folder::with(&[]), fastrand::Rng::with_seed(1));
    for _ in 0..12 {
        let mut f0 = 160.0;
        let events = [0.2, 1.0, 1.8].map(|start| {
            let tilt = [-1.0, -0.5, -0.2, 0.0, 0.3, 0.6, 1.0][random.usize(..7)];
            let event = Event {
                start,
                f0,
                amplitude: random.u32(45..70).into(),
                duration: f64::from(random.u32(20..40)) / 100.0,
                tilt,
            };
            f0 = (event.at(start + event.duration) - 4.0).max(110.0);
            event
        });
        folder.write("t.tsv", contour(&events));
        folder.osnova("tilt t.tsv --format pitchtier -o t.PitchTier", "").ok();
        for file in ["t.tsv", "t.PitchTier"] {
            let found = folder.osnova(&format!("tilt {file}"), "").objects();
            assert_eq!(found.len(), 3, "{events:?} {found:?}");
            for (Event { start, f0, amplitude, duration, tilt }, found) in events.iter().zip(&found)
            {
                let wanted = [
                    ("start", start, 0.021),
                    ("f0", f0, 1.0),
                    ("amplitude", amplitude, 2.0),
                    ("duration", duration, 0.031),
                    ("tilt", tilt, 0.05),
                ];
                for (name, value, slack) in wanted {
                    assert!(
                        (found[name].as_f64().unwrap() - value).abs() <= slack,
                        "{name} of {events:?}: {found}"
                    );
                }
            }
        }
    }
    assert_eq!(folder.osnova("tilt t.tsv --format svg", "").ok().matches("#e9effb").count(), 3);
    folder.osnova("tilt", "time,f0\n0,high\n").fails_with(&["-:2", "no time or pitch"]);
    folder.osnova("tilt", "time,f0\n0,0\n").fails_with(&["no voiced frame"]);
}

#[test]
fn every_built_in_form_has_one_accent() {
    for name in ["nouns", "verbs", "adjectives"] {
        let path = format!("{}/dictionaries/hr/{name}.dic", env!("CARGO_MANIFEST_DIR"));
        let rows = Folder::with(&[]).run(["inflect", "--format", "tsv", &path], "").ok();
        let accents =
            |form: &str| form.matches(|c| "ȁàȃáȅèȇéȉìȋíȍòȏóȕùȗúȑȓŕ\u{300}".contains(c)).count();
        let faulty =
            rows.lines().filter_map(|row| row.split('\t').next()).filter(|form| accents(form) != 1);
        assert_eq!(Vec::from_iter(faulty), [""; 0]);
        assert!(rows.lines().count() > 1000);
    }
}
