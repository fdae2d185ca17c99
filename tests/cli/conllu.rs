//! Every command that reads CoNLL-U reads it alike.

use crate::support::Folder;

/// The row on line 3 has nine columns.
const CORPUS: &str = "# text = u kuću idem\n\
    1\tu\tu\tADP\tSa\t_\t2\tcase\t_\tNE=O\n\
    2\tkuću\tkuća\tNOUN\tNcfsa\t_\t3\tobl\tNE=O\n\
    3\tidem\tići\tVERB\tVmr1s\t_\t0\troot\t_\tNE=O\n\n";

#[test]
fn a_row_with_nine_columns_is_the_same_error_in_each_command() {
    let folder = Folder::with(&[("t.conllu", CORPUS)]);
    for command in
        ["accent --lang hr t.conllu", "dict import t.conllu", "eval t.conllu --system t.conllu"]
    {
        let outcome = folder.osnova(command, "");
        outcome.fails_with(&["t.conllu:3", "this line does not have ten columns", "with tabs"]);
        let places = outcome.stderr.matches("t.conllu:").count();
        assert_eq!(places, 1, "{command}: {}", outcome.stderr);
    }
}
