//! Gradient-boosted regression trees (Friedman 2001), on features that are counts or names.
//!
//! The forest starts from the mean. Each new tree is fitted to the *residuals*, what the trees so far get
//! wrong, and only a small part of its answer is added. A prediction is the sum over all trees.
//!
//! A split on names may take any set of them. For plain squared error, the best set is a prefix of the names
//! in the order of their mean residuals, so only those prefixes are tried. Here the means are regularised.
//!
//! # Cost
//!
//! A node makes one histogram for each feature, so training is linear in the rows, times the features,
//! [`DEPTH`] and [`TREES`]. A prediction makes at most [`DEPTH`] tests in each tree.

use osnova_text::wire;

/// A feature's codes are below this, so that a set of them is one number.
pub(super) const CODES: usize = 64;

const TREES: usize = 400;
const DEPTH: usize = 4;
const RATE: f32 = 0.04;
const MIN_LEAF: f32 = 20.0;
/// L2 regularisation: a mean of few rows is drawn towards zero, as if there were so many more.
const PRIOR_ROWS: f32 = 30.0;

enum Tree {
    Leaf(f32),
    Split {
        feature: usize,
        /// The codes that lead to the first of `trees`, as bits. The others lead to the second.
        set: u64,
        trees: Box<[Tree; 2]>,
    },
}

/// A feature that a tree may split on.
#[derive(Clone, Copy)]
pub(super) struct Feature {
    /// The feature's place in a row.
    pub(super) index: usize,
    /// Whether the codes are counts, and so are split at a threshold.
    pub(super) is_ordered: bool,
}

/// One bar of a histogram: the rows in which a feature has `code`.
struct Bin {
    code: usize,
    /// The sum of the rows' residuals.
    sum: f32,
    count: f32,
}

impl Bin {
    fn mean(&self) -> f32 {
        self.sum / (self.count + PRIOR_ROWS)
    }
}

pub(super) struct Forest(Vec<Tree>);

impl Forest {
    /// Learns to predict `values` from the given `features` of `rows`.
    pub(super) fn grow(rows: &[Vec<u8>], values: &[f32], features: &[Feature]) -> Self {
        let mean = values.iter().sum::<f32>() / values.len().max(1) as f32;
        let mut trees = vec![Tree::Leaf(mean)];
        let mut random = fastrand::Rng::with_seed(1);
        let mut residuals = Vec::from_iter(values.iter().map(|value| value - mean));
        // Each residual is its row's value less what `trees` predict for it.
        for _ in 0..TREES {
            // Each tree sees half of the rows and of the features.
            let all = rows.iter().map(Vec::as_slice).zip(residuals.iter().copied());
            let sample = Vec::from_iter(all.filter(|_| random.bool()));
            let tree = Tree::grow(
                sample,
                &Vec::from_iter(features.iter().copied().filter(|_| random.bool())),
                DEPTH,
            );
            residuals
                .iter_mut()
                .zip(rows)
                .for_each(|(residual, row)| *residual -= tree.predict(row));
            trees.push(tree);
        }
        Self(trees)
    }

    pub(super) fn predict(&self, row: &[u8]) -> f32 {
        self.0.iter().map(|tree| tree.predict(row)).sum()
    }

    pub(super) fn write(&self, out: &mut Vec<u8>) {
        self.0.iter().for_each(|tree| tree.write(out));
    }

    pub(super) fn read(mut bytes: &[u8], features: usize) -> Option<Self> {
        let trees = std::iter::from_fn(|| {
            (!bytes.is_empty()).then(|| Tree::read(&mut bytes, features, 64))
        });
        trees.collect::<Option<_>>().map(Self)
    }
}

impl Tree {
    fn grow(rows: Vec<(&[u8], f32)>, features: &[Feature], depth: usize) -> Self {
        let total = rows.iter().map(|row| row.1).sum::<f32>();
        let count = rows.len() as f32;
        // The regularised squared error that a leaf removes. A split must remove more than one leaf would.
        let explained = |sum: f32, count: f32| sum * sum / (count + PRIOR_ROWS);
        let mut best_gain = explained(total, count);
        let mut best_split = None;
        for &Feature { index: feature, is_ordered } in features.iter().filter(|_| depth > 0) {
            let mut bins: [Bin; CODES] =
                std::array::from_fn(|code| Bin { code, sum: 0.0, count: 0.0 });
            for (row, residual) in &rows {
                let bin = &mut bins[usize::from(row[feature])];
                bin.sum += residual;
                bin.count += 1.0;
            }
            if !is_ordered {
                bins.sort_by(|a, b| a.mean().total_cmp(&b.mean()));
            }
            let mut sum = 0.0;
            let mut size = 0.0;
            let mut set = 0_u64;
            for bin in bins {
                sum += bin.sum;
                size += bin.count;
                set |= 1 << bin.code;
                let gain = explained(sum, size) + explained(total - sum, count - size);
                if gain > best_gain && size.min(count - size) >= MIN_LEAF {
                    best_gain = gain;
                    best_split = Some((feature, set));
                }
            }
        }
        let Some((feature, set)) = best_split else {
            return Self::Leaf(RATE * total / (count + PRIOR_ROWS));
        };
        let (inside, outside) = rows.into_iter().partition(|(row, _)| set >> row[feature] & 1 == 1);
        let trees = [inside, outside].map(|rows| Self::grow(rows, features, depth - 1));
        Self::Split { feature, set, trees: Box::new(trees) }
    }

    fn predict(&self, row: &[u8]) -> f32 {
        match self {
            Self::Leaf(value) => *value,
            Self::Split { feature, set, trees } => {
                trees[usize::from(set >> row[*feature] & 1 == 0)].predict(row)
            }
        }
    }

    fn write(&self, out: &mut Vec<u8>) {
        match self {
            Self::Leaf(value) => out.extend([0].into_iter().chain(value.to_le_bytes())),
            Self::Split { feature, set, trees } => {
                wire::push_number(out, feature + 1);
                out.extend(set.to_le_bytes());
                trees.iter().for_each(|tree| tree.write(out));
            }
        }
    }

    fn read(bytes: &mut &[u8], features: usize, depth: usize) -> Option<Self> {
        let Some(feature) =
            wire::take_number(bytes).filter(|&number| number <= features)?.checked_sub(1)
        else {
            return Some(Self::Leaf(f32::from_le_bytes(bytes.split_off(..4)?.try_into().ok()?)));
        };
        let set = u64::from_le_bytes(bytes.split_off(..8)?.try_into().ok()?);
        let depth = depth.checked_sub(1)?;
        let inside = Self::read(bytes, features, depth)?;
        let outside = Self::read(bytes, features, depth)?;
        Some(Self::Split { feature, set, trees: Box::new([inside, outside]) })
    }
}
