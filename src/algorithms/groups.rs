//! Items sorted into numbered groups, by counting: an adjacency list in one array.

use crate::context::Context;
use crate::error::Halt;
use crate::memory;

pub(crate) struct Groups<T> {
    first: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Groups<T> {
    /// `entry` gives the group and the item for each of `0..count`. Groups keep that order.
    pub(crate) fn new(
        groups: usize,
        count: usize,
        context: &mut Context,
        entry: impl Fn(usize) -> (u32, T),
    ) -> Result<Self, Halt> {
        // `first[g + 1]` serves as the next free place of `g`, and so ends as the start of `g + 1`.
        let mut first = memory::filled(groups + 2, 0u32)?;
        context.for_each(count, |index| first[entry(index).0 as usize + 2] += 1)?;
        for group in 2..first.len() {
            first[group] += first[group - 1];
        }
        let mut items = context.filled(count, T::default())?;
        context.for_each(count, |index| {
            let (group, item) = entry(index);
            let place = &mut first[group as usize + 1];
            items[*place as usize] = item;
            *place += 1;
        })?;
        Ok(Groups { first, items })
    }

    #[inline]
    pub(crate) fn of(&self, group: u32) -> &[T] {
        &self.items[self.first[group as usize] as usize..self.first[group as usize + 1] as usize]
    }
}
