//! Sorting for the codecs. The standard library's is 2 to 4 KB of code for each use.

use core::cmp::Ordering;

/// Not stable.
#[inline]
pub fn by<T>(items: &mut [T], mut compare: impl FnMut(&T, &T) -> Ordering) {
    if cfg!(small) { heap_sort(items, &mut compare) } else { items.sort_unstable_by(compare) }
}

#[inline]
pub fn by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    by(items, |left, right| key(left).cmp(&key(right)));
}

fn heap_sort<T>(items: &mut [T], compare: &mut dyn FnMut(&T, &T) -> Ordering) {
    let count = items.len();
    // The first steps build the heap, and the others each take its top.
    for step in (0..count + count / 2).rev() {
        let (mut node, end) = (step.saturating_sub(count), step.min(count));
        if step < count {
            items.swap(0, step);
        }
        while let Some(mut child) = Some(2 * node + 1).filter(|&child| child < end) {
            child += usize::from(child + 1 < end && compare(&items[child], &items[child + 1]).is_lt());
            if compare(&items[node], &items[child]).is_ge() {
                break;
            }
            items.swap(node, child);
            node = child;
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    #[test]
    fn the_heap_sort_agrees_with_the_standard_one() {
        for count in 0..70_u32 {
            let mut ours: Vec<_> = (0..count).map(|index| (index + count).wrapping_mul(0x9E37_79B1) >> 27).collect();
            let mut theirs = ours.clone();
            super::heap_sort(&mut ours, &mut u32::cmp);
            theirs.sort_unstable();
            assert_eq!(ours, theirs);
        }
    }
}
