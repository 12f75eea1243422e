//! Items sorted into numbered groups, by counting: an adjacency list in one array.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;

pub(crate) struct Groups<T> {
    first: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Groups<T> {
    /// Sorts the items `0..count`. Each group keeps their order.
    pub(crate) fn new(
        groups: usize,
        count: usize,
        context: &mut Context,
        group_of: impl Fn(usize) -> u32,
        item_of: impl Fn(usize) -> T,
    ) -> Result<Self, Halt> {
        let mut places = Places::new(groups, count, context, |index| [group_of(index) as usize])?;
        let mut items = context.filled(count, T::default())?;
        context.for_each(count, |index| {
            items[places.take(group_of(index) as usize) as usize] = item_of(index);
        })?;
        let first = places.into_firsts();
        Ok(Groups { first, items })
    }

    #[inline]
    pub(crate) fn of(&self, group: u32) -> &[T] {
        &self.items[self.first[group as usize] as usize..self.first[group as usize + 1] as usize]
    }
}

/// The places that a counting sort deals out. Entry `g + 1` is the next free place of group `g`,
/// and so ends as the start of group `g + 1`.
pub(super) struct Places(Vec<u32>);

impl Places {
    /// Makes room for each of `0..count` in all of its groups.
    #[inline]
    pub(super) fn new<const N: usize>(
        groups: usize,
        count: usize,
        context: &mut Context,
        groups_of: impl Fn(usize) -> [usize; N],
    ) -> Result<Self, Halt> {
        let mut first = memory::filled(groups + 2, 0u32)?;
        context.for_each(count, |index| {
            for group in groups_of(index) {
                first[group + 2] += 1;
            }
        })?;
        for group in 2..first.len() {
            first[group] += first[group - 1];
        }
        Ok(Places(first))
    }

    #[inline]
    pub(super) fn take(&mut self, group: usize) -> u32 {
        self.0[group + 1] += 1;
        self.0[group + 1] - 1
    }

    /// Where each group starts, and where the last ends, once all places are taken.
    pub(super) fn into_firsts(mut self) -> Vec<u32> {
        self.0.pop();
        self.0
    }
}
