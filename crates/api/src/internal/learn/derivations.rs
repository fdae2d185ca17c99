//! Classifying place names by how their adjectives and inhabitants are derived.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use osnova_morph::learn::Accuracy;
use osnova_morph::learn::derivation::{Classes, Family, Layout, Predictor, ROLES, read_families};
use osnova_project::{Location, Resources, WordFormation};
use osnova_text::{Diagnostic, Diagnostics, Encoding, OrReport, Reported, Reporter, Source};

use crate::derive::{LANGUAGE_DIRECTIVE, known_families, model_resources};
use crate::internal::output::write_bytes;
use crate::internal::{Recipe, read_source};

/// What is learned from, and how.
#[derive(Clone, Debug)]
pub struct Derivations {
    /// A table whose header names `toponym` and roles.
    pub table: PathBuf,
    /// The table's encoding, which is detected if it is not given.
    pub encoding: Option<Encoding>,
    /// The roles to learn, or else all that the table has.
    pub roles: Vec<String>,
    /// The language whose letters, sound changes and codes serve.
    pub language: PathBuf,
    /// Whether classes are merged by the language's sound changes.
    pub merges: bool,
    /// A script of sound changes to merge by, in the place of the language's.
    pub sounds: Option<PathBuf>,
    /// Whether a digraph such as `lj` is one letter.
    pub has_digraphs: bool,
    /// The script of the table, or else any that the language reads.
    pub from: Option<String>,
    /// The script to write, or else that of the table.
    pub to: Option<String>,
    /// Whether the files are for NooJ itself.
    pub is_for_nooj: bool,
    /// The dictionary to write. The other files add an extension to its name.
    pub output: PathBuf,
    /// A file for the table of each derivative with its type and rule.
    pub report: Option<PathBuf>,
    /// Whether to measure how well names that are left out are predicted.
    pub cross_validates: bool,
}

impl Derivations {
    /// Writes the dictionary and its rules, checks them by running them, and prints the statistics.
    pub fn learn(&self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let resources = Recipe::of(&self.language).resolve(diagnostics)?;
        let mut formation = resources.formation.clone();
        formation.sounds = self.sounds.as_ref().map(Location::on_disk).or(formation.sounds);
        let mut spelling = formation.spelling.clone();
        if !self.has_digraphs {
            spelling.digraphs.clear();
        }
        let families = self.families(&resources, diagnostics)?;
        let codes = formation.codes.clone().unwrap_or_else(|| {
            let note = Diagnostic::note(
                "the language names no codes for places, so the entries get only N and A",
            );
            diagnostics.push(note.with_hint(
                "set `base_codes` and `role_codes` under [derivation] in its osnova.toml",
            ));
            Default::default()
        });

        let plain = Classes::new(&families, &spelling, &codes);
        let mut script = None;
        let mut merged = None;
        if self.merges || self.sounds.is_some() {
            script = Some(sound_script(&formation, diagnostics)?);
            let sounds =
                diagnostics.strictly(|diagnostics| formation.sound_changes(diagnostics))?;
            if !merged.insert(plain.merged(&sounds)).has_sound_changes() {
                let hint = "if the table is in another script than theirs, convert it with --to";
                diagnostics.push(Diagnostic::warning("no sound change was of use").with_hint(hint));
            }
        }
        let classes = merged.as_ref().unwrap_or(&plain);
        self.write(classes, script.as_ref(), diagnostics)?;
        diagnostics.strictly(|diagnostics| check(&self.output, classes, diagnostics))??;

        let mut text = counts(families.len(), &plain, merged.as_ref()) + &classes.statistics();
        if self.cross_validates {
            text += &accuracies(&Predictor::cross_validate(
                &families,
                &formation.knowledge(diagnostics),
            ));
        }
        write_bytes(None, text, diagnostics)
    }

    /// The good rows, in the script that is wanted.
    fn families(
        &self,
        resources: &Resources,
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<Family>, Reported> {
        let source = read_source(&self.table, self.encoding, diagnostics)?;
        let families = read_families(&source, &self.roles, diagnostics)?;
        let Some(to) = &self.to else { return Ok(families) };
        let route = resources.scripts().or_report(diagnostics)?.route(
            self.from.as_deref(),
            to,
            diagnostics,
        )?;
        Ok(families.iter().map(|family| family.respelled(|word| route.name(word))).collect())
    }

    fn write(
        &self,
        classes: &Classes<'_>,
        script: Option<&Source>,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let (layout, extension) =
            if self.is_for_nooj { (Layout::Nooj, "nof") } else { (Layout::Osnova, "rules") };
        let rules_path = self.output.with_added_extension(extension);
        let script_path = self.output.with_added_extension("xfst");
        // A folder must be found from wherever the model is used.
        let folder =
            self.language.canonicalize().ok().filter(|folder| folder.join("osnova.toml").exists());
        let mut directives = format!(
            "{LANGUAGE_DIRECTIVE} {}\n",
            folder.as_ref().unwrap_or(&self.language).display()
        );
        for path in [&rules_path].into_iter().chain(script.map(|_| &script_path)) {
            _ = writeln!(directives, "#use {}", path.file_name().unwrap_or_default().display());
        }
        let [dictionary, rules] = classes.to_text(layout, &directives);
        write_bytes(Some(&self.output), dictionary, diagnostics)?;
        write_bytes(Some(&rules_path), rules, diagnostics)?;
        if let Some(script) = script {
            write_bytes(Some(&script_path), script.text(), diagnostics)?;
        }
        self.report
            .as_ref()
            .map_or(Ok(()), |path| write_bytes(Some(path), report(classes), diagnostics))
    }
}

/// The script of the sound changes, to be copied.
fn sound_script(
    formation: &WordFormation,
    diagnostics: &mut Diagnostics,
) -> Result<Source, Reported> {
    let Some(Location { files, path }) = &formation.sounds else {
        let hint =
            "name a script with --sounds, or as `sounds` under [derivation] in its osnova.toml";
        return Err(diagnostics
            .fail(Diagnostic::missing("the language has no sound changes").with_hint(hint)));
    };
    let source = files.source(path, diagnostics).or_report(diagnostics)?;
    if !osnova_calculus::is_self_contained(source.text()) {
        let error = Diagnostic::error(
            "the script reads or writes other files, so a copy of it would not work",
        );
        return Err(diagnostics.fail(
            error.in_file(path.display(), None).with_hint("put all the definitions in one file"),
        ));
    }
    Ok(source)
}

/// Runs the written rules as any other command would, and compares their words with the table's.
fn check(
    path: &Path,
    classes: &Classes<'_>,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    let written = known_families(&model_resources(&path.into(), diagnostics)?, diagnostics)?;
    for derivation in classes.derivations() {
        let name = &derivation.family.name;
        let word = derivation.word;
        let is_written =
            |(role, lemma): &(String, String)| role == ROLES[derivation.role] && lemma == word;
        if !written.members(name).iter().any(is_written) {
            let error =
                Diagnostic::error(format!("the written rules do not give `{word}` from `{name}`"));
            diagnostics.push(
                error
                    .in_file(path.display(), None)
                    .with_hint("check the row for unusual characters"),
            );
        }
    }
    Ok(())
}

fn report(classes: &Classes<'_>) -> String {
    let mut text = String::from("toponym\trole\tderivative\ttype\trule\n");
    for found in classes.derivations() {
        let cells = [&found.family.name, ROLES[found.role], found.word, found.kind, &found.rule];
        _ = writeln!(text, "{}", cells.join("\t"));
    }
    text
}

fn counts(names: usize, plain: &Classes<'_>, merged: Option<&Classes<'_>>) -> String {
    let mut text = format!(
        "names: {names}\nderivatives, each checked by running its rule: {}\n",
        plain.derivations().count()
    );
    _ = writeln!(text, "\n{:<30}  classes{}", "role", merged.map_or("", |_| "   merged"));
    let all = Vec::from_iter((0..ROLES.len()).filter(|&role| plain.count(role) > 0));
    for (title, roles) in
        all.iter().map(|role| (ROLES[*role], std::slice::from_ref(role))).chain([("all", &all[..])])
    {
        _ = write!(text, "  {title:<28}");
        for classes in [plain].into_iter().chain(merged) {
            _ = write!(text, "{:>9}", roles.iter().map(|&role| classes.count(role)).sum::<usize>());
        }
        text.push('\n');
    }
    text
}

fn accuracies(by_role: &[Accuracy]) -> String {
    let sum = |count: fn(&Accuracy) -> usize| by_role.iter().map(count).sum();
    let pooled = Accuracy {
        tried: sum(|of| of.tried),
        first: sum(|of| of.first),
        first_three: sum(|of| of.first_three),
    };
    let mut text = format!("\n{:<30}  tried  right first  within three\n", "cross-validation");
    let rows = ROLES.into_iter().zip(by_role).chain([("pooled", &pooled)]);
    for (title, Accuracy { tried, first, first_three }) in rows.filter(|(_, of)| of.tried > 0) {
        let [first, first_three] =
            [first, first_three].map(|&right| 100.0 * right as f64 / *tried as f64);
        _ = writeln!(text, "  {title:<28}{tried:>7}{first:>12.1}%{first_three:>13.1}%");
    }
    text
}

/// The path `text`, if a model can have it: its dictionary must be able to name the files beside it.
pub fn model_name(text: &str) -> Result<PathBuf, &'static str> {
    let name = Path::new(text).file_name().unwrap_or_default().to_string_lossy();
    if name.is_empty() || name == "-" {
        Err("several files are written, so name one")
    } else if name.contains('#') || name.trim() != name {
        Err("a `#use` line cannot name a file with `#`, or with a space at an end")
    } else {
        Ok(text.into())
    }
}
