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
        // `first[g + 1]` serves as the next free place of `g`, and so ends as the start of `g + 1`.
        let mut first = memory::filled(groups + 2, 0u32)?;
        context.for_each(count, |index| first[group_of(index) as usize + 2] += 1)?;
        for group in 2..first.len() {
            first[group] += first[group - 1];
        }
        let mut items = context.filled(count, T::default())?;
        context.for_each(count, |index| {
            let place = &mut first[group_of(index) as usize + 1];
            items[*place as usize] = item_of(index);
            *place += 1;
        })?;
        Ok(Groups { first, items })
    }

    #[inline]
    pub(crate) fn of(&self, group: u32) -> &[T] {
        &self.items[self.first[group as usize] as usize..self.first[group as usize + 1] as usize]
    }
}
