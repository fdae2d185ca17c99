//! Galloping search (Bentley and Yao 1976), for a sorted list that is asked about from left to right.

/// Like [`slice::partition_point`], but its cost is the logarithm of the distance from `hint`, if the
/// point lies there or later.
#[inline]
pub fn partition_point_near<T>(items: &[T], hint: usize, is_before: impl Fn(&T) -> bool) -> usize {
    let mut low = hint.min(items.len());
    if low > 0 && !is_before(&items[low - 1]) {
        return items[..low].partition_point(is_before);
    }
    let mut stride = 1;
    while items.get(low + stride - 1).is_some_and(&is_before) {
        low += stride;
        stride *= 2;
    }
    low + items[low..items.len().min(low + stride - 1)].partition_point(is_before)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_hint_gives_the_point() {
        let items = Vec::from_iter(0..40);
        for point in 0..=items.len() {
            for hint in 0..items.len() + 3 {
                assert_eq!(partition_point_near(&items, hint, |&item| item < point), point);
            }
        }
    }
}
