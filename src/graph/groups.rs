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
        let groups_of = |index| [group_of(index) as usize];
        Groups::of_several(groups, count, context, groups_of, |index| [item_of(index)])
    }

    /// The same where each of `0..count` gives several items, such as an arc one for each end.
    #[inline]
    pub(crate) fn of_several<const N: usize>(
        groups: usize,
        count: usize,
        context: &mut Context,
        groups_of: impl Fn(usize) -> [usize; N],
        items_of: impl Fn(usize) -> [T; N],
    ) -> Result<Self, Halt> {
        let mut places = Places::new(groups, count, context, &groups_of)?;
        let mut items = context.filled(N * count, T::default())?;
        context.for_each(count, |index| {
            for (group, item) in groups_of(index).into_iter().zip(items_of(index)) {
                items[places.take(group) as usize] = item;
            }
        })?;
        let first = places.into_firsts();
        Ok(Groups { first, items })
    }

    /// Sorts the same items into other groups. `item_of` also sees the group that each was in.
    pub(crate) fn transposed(
        &self,
        groups: usize,
        context: &mut Context,
        group_of: impl Fn(T) -> u32,
        item_of: impl Fn(u32, T) -> T,
    ) -> Result<Self, Halt> {
        let count = self.items.len();
        let groups_of = |index| [group_of(self.items[index]) as usize];
        let mut places = Places::new(groups, count, context, groups_of)?;
        let mut items = context.filled(count, T::default())?;
        for old in 0..self.first.len() as u32 - 1 {
            context.spend(self.of(old).len() + 1)?;
            for &item in self.of(old) {
                items[places.take(group_of(item) as usize) as usize] = item_of(old, item);
            }
        }
        let first = places.into_firsts();
        Ok(Groups { first, items })
    }

    pub(crate) fn of_mut(&mut self, group: u32) -> &mut [T] {
        let ends = &self.first[group as usize..];
        &mut self.items[ends[0] as usize..ends[1] as usize]
    }

    #[inline]
    pub(crate) fn of(&self, group: u32) -> &[T] {
        &self.items[self.first[group as usize] as usize..self.first[group as usize + 1] as usize]
    }
}

/// The first half of a counting sort. Entry `g + 2` is the size of group `g`.
pub(super) struct Tally(Vec<u32>);

impl Tally {
    pub(super) fn new(groups: usize) -> Result<Self, Halt> {
        Ok(Tally(memory::filled(groups + 2, 0)?))
    }

    #[inline]
    pub(super) fn add(&mut self, group: usize) {
        self.add_many(group, 1);
    }

    #[inline]
    pub(super) fn add_many(&mut self, group: usize, items: u32) {
        self.0[group + 2] += items;
    }

    pub(super) fn into_places(mut self) -> Places {
        for group in 2..self.0.len() {
            self.0[group] += self.0[group - 1];
        }
        Places(self.0)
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
        let mut tally = Tally::new(groups)?;
        context.for_each(count, |index| {
            for group in groups_of(index) {
                tally.add(group);
            }
        })?;
        Ok(tally.into_places())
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
