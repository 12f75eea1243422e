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
        let node_at = |end: usize| match ends(end / 2) {
            Some((tail, head)) if tail != head => [tail, head][end % 2] as u32,
            _ => nodes as u32,
        };
        Groups::new(nodes + 1, 2 * count, context, node_at, |end| end as u32 / 2).map(Incidence)
    }

    #[inline]
    pub(crate) fn at(&self, node: usize) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.0.of(node as u32).iter().map(|&item| item as usize)
    }
}
