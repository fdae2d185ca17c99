//! What the model sees of a syllable. A stored model holds these hashes, so a change needs a new version of its format.

use super::relatives::{Accent, Relatives};
use super::spelling::{Spelling, hash};

impl Spelling {
    /// The features for an accent on `syllable`: its place, the n-grams around it and at the word's edges,
    /// and the accents of the word's relatives. The first number in each hash names its template.
    pub(super) fn features(&self, syllable: usize, relatives: &Relatives) -> Vec<u32> {
        let Self { letters, outline, nuclei, is_name } = self;
        let at = nuclei[syllable];
        let end = letters.len();
        let count = nuclei.len();
        let after = count - 1 - syllable;
        let is_first = usize::from(syllable == 0);
        let mut all = vec![
            hash(&[0, syllable, after], b""),
            hash(&[1, syllable, after, usize::from(*is_name)], &letters[end - 2..]),
            hash(&[2], &letters[..=at]),
            hash(&[3], &letters[at..]),
            hash(&[4, is_first], &letters[at + 1..]),
            hash(&[5, after], &letters[..at]),
            hash(&[6, is_first], &outline[at..]),
            hash(&[7, syllable], outline),
        ];
        for (left, right) in (0..=4.min(at))
            .flat_map(|left| (0..=4.min(end - at - 1)).map(move |right| (left, right)))
        {
            let window = at - left..=at + right;
            all.push(hash(&[8, left], &letters[window.clone()]));
            if left + right <= 4 {
                all.push(hash(&[9, left, is_first, after.min(3)], &letters[window]));
            }
        }
        for length in 2..=8.min(end) {
            all.push(hash(&[10, after], &letters[end - length..]));
            all.push(hash(&[11, syllable], &letters[..length]));
            if length <= 5 {
                all.push(hash(&[12, syllable, after], &letters[end - length..]));
                all.push(hash(&[13, after, usize::from(letters[at])], &letters[end - length..]));
                all.push(hash(&[14, syllable, after], &letters[..length]));
                // A root's accent depends on the kind of word, which its ending shows.
                let root = &letters[at - 1..end.min(at + 3)];
                all.push(hash(&[15, after], &[root, &letters[end - length..]].concat()));
                // A prefix draws the accent from some roots and not from others.
                all.extend(
                    nuclei
                        .get(syllable + 1)
                        .map(|&next| hash(&[16], &letters[next - 1..end.min(next + length - 1)])),
                );
            }
        }
        for (head, tail) in
            (2..=4.min(end)).flat_map(|head| (3..=5.min(end)).map(move |tail| (head, tail)))
        {
            all.push(hash(
                &[19, syllable, after, head],
                &[&letters[..head], &letters[end - tail..]].concat(),
            ));
        }
        relatives.add_features(self, syllable, &mut all);
        all
    }

    /// The features for the length of `syllable`, given the accent before it.
    pub(super) fn features_of_length(
        &self,
        syllable: usize,
        Accent { syllable: accented, kind }: Accent,
        relatives: &Relatives,
    ) -> Vec<u32> {
        let mut all = self.features(syllable, relatives);
        let at = self.nuclei[syllable];
        all.push(hash(&[17, syllable - accented, kind], &self.letters[at..]));
        all.push(hash(
            &[18, syllable - accented, kind, self.nuclei.len() - syllable],
            &self.outline[at..at + 2],
        ));
        all
    }
}
