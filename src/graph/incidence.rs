//! For each node, the items that have an end there.

use super::groups::Groups;
use crate::base::context::Context;
use crate::base::error::Halt;

pub(crate) struct Incidence(Groups<u32>);

impl Incidence {
    /// Lists each of `0..count` under both of its `ends`, if it has any and they differ.
    pub(crate) fn new(
        nodes: usize,
        count: usize,
        ends: impl Fn(usize) -> Option<(usize, usize)>,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        // The others go to a last group, which is no node's.
        let groups_of = |item| match ends(item) {
            Some((tail, head)) if tail != head => [tail, head],
            _ => [nodes; 2],
        };
        let items_of = |item| [item as u32; 2];
        Groups::of_several(nodes + 1, count, context, groups_of, items_of).map(Incidence)
    }

    #[inline]
    pub(crate) fn at(&self, node: usize) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.0.of(node as u32).iter().map(|&item| item as usize)
    }
}
