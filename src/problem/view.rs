//! The view of arcs, through which every stage reads a problem.
//!
//! The caller's arrays are a view, and so are "these arcs in fixed point" and "these arcs and a
//! hub's". A view yields its arcs in blocks that stay in the cache, so no stage copies the problem.

use super::network::Network;
use super::outcome::SparseFlow;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::{memory, threads, vector};
use crate::number::amount::{Amount, Value};
use crate::number::scalar::{Scalar, extremes};
use std::borrow::Cow;
use std::ops::Range;

/// The most arcs in a block.
pub(crate) const BLOCK: usize = 2048;

/// Consecutive arcs, numbered from 0. Its supplies mean nothing.
pub(crate) type Block<'a, T> = Network<'a, T>;
/// Takes the number of a block's first arc, and the block.
pub(crate) type Visitor<'a, T> = &'a mut dyn FnMut(usize, &Block<T>) -> Result<(), Halt>;

/// What a visitor reads, beside the ends of the arcs.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fields {
    Costs,
    All,
}

/// A valid problem. Nodes and arcs count from 0.
pub(crate) trait Arcs<T: Scalar>: Sync {
    fn nodes(&self) -> usize;
    fn count(&self) -> usize;
    fn ranges(&self) -> Ranges<T>;
    fn supply(&self, node: usize) -> T;
    fn arc(&self, index: usize) -> Arc<T>;
    /// Yields the arcs of `range` in order.
    fn visit(&self, range: Range<usize>, fields: Fields, visitor: Visitor<T>) -> Result<(), Halt>;

    /// Every node's supply, in place where the view holds them.
    fn supplies(&self) -> Result<Cow<'_, [T]>, Halt> {
        memory::collected((0..self.nodes()).map(|node| self.supply(node))).map(Cow::Owned)
    }

    /// The number of the first node and arc in messages.
    fn base(&self) -> i32 {
        0
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Arc<T> {
    pub(crate) tail: usize,
    pub(crate) head: usize,
    pub(crate) lower: T,
    /// `NO_LIMIT` for an unlimited arc.
    pub(crate) upper: T,
    pub(crate) cost: T,
}

impl<T: Scalar> Arc<T> {
    /// An arc with lower bound zero.
    pub(crate) fn new(tail: usize, head: usize, upper: T, cost: T) -> Self {
        Arc {
            tail,
            head,
            lower: T::default(),
            upper,
            cost,
        }
    }

    /// The upper bound, if there is one.
    #[inline]
    pub(crate) fn limit(self) -> Option<T::Widened> {
        (self.upper != T::NO_LIMIT).then(|| self.upper.wide())
    }

    /// The upper bound less the lower one; `NO_LIMIT` if the arc is unlimited.
    #[inline]
    pub(crate) fn span(self) -> T::Widened {
        self.limit()
            .map_or(Scalar::NO_LIMIT, |upper| upper - self.lower.wide())
    }

    /// Whether the bounds leave no choice.
    #[inline]
    pub(crate) fn is_fixed(self) -> bool {
        self.lower == self.upper && self.upper != T::NO_LIMIT
    }

    #[inline]
    pub(crate) fn reduced_cost(self, potential: &[T::Widened]) -> T::Widened {
        self.cost.wide() - (potential[self.tail] - potential[self.head])
    }
}

/// No number of a view lies outside these, which spares most stages a pass over the arcs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ranges<T> {
    pub(crate) cost: (T, T),
    pub(crate) lower: (T, T),
    pub(crate) upper: (T, T),
    pub(crate) has_loops: bool,
}

impl<T: Scalar> Ranges<T> {
    /// Those of no arcs. A union ignores them.
    pub(crate) fn empty() -> Self {
        let zeros = Default::default();
        Ranges {
            cost: zeros,
            lower: zeros,
            upper: (T::NO_LIMIT, T::default()),
            has_loops: false,
        }
    }

    pub(crate) fn of(block: &Block<T>) -> Self {
        if block.arcs() == 0 {
            return Ranges::empty();
        }
        let ends = block.tail.iter().zip(block.head);
        vector::widest(
            #[inline(always)]
            || Ranges {
                cost: extremes(block.cost),
                lower: extremes(block.lower.unwrap_or_default()),
                upper: extremes(block.upper.unwrap_or(&[T::NO_LIMIT])),
                has_loops: ends.fold(false, |found, (tail, head)| found | (tail == head)),
            },
        )
    }

    pub(crate) fn is_empty(self) -> bool {
        self.upper.0 > self.upper.1
    }

    pub(crate) fn union(self, other: Self) -> Self {
        let both = |left: (T, T), right: (T, T)| extremes(&[left.0, left.1, right.0, right.1]);
        match (self.is_empty(), other.is_empty()) {
            (true, _) => other,
            (_, true) => self,
            _ => Ranges {
                cost: both(self.cost, other.cost),
                lower: both(self.lower, other.lower),
                upper: both(self.upper, other.upper),
                has_loops: self.has_loops | other.has_loops,
            },
        }
    }

    pub(crate) fn has_lower(self) -> bool {
        self.lower != Default::default()
    }

    pub(crate) fn has_upper(self) -> bool {
        self.upper.0 != T::NO_LIMIT
    }

    pub(crate) fn may_have_fixed_arcs(self) -> bool {
        self.has_upper() && self.upper.0 <= self.lower.1
    }

    pub(crate) fn largest_cost(self) -> T::Widened {
        self.cost.1.wide().at_least(-self.cost.0.wide())
    }
}

impl<T: Scalar> dyn Arcs<T> + '_ {
    /// Calls `step` on every block, spending as it goes.
    pub(crate) fn in_blocks(
        &self,
        fields: Fields,
        context: &mut Context,
        mut step: impl FnMut(usize, &Block<T>) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        self.visit(0..self.count(), fields, &mut |first, block| {
            context.spend(block.arcs())?;
            step(first, block)
        })
    }

    /// Calls `step` on every arc, spending as it goes.
    #[inline]
    pub(crate) fn for_each(
        &self,
        context: &mut Context,
        mut step: impl FnMut(usize, Arc<T>) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        self.in_blocks(Fields::All, context, |first, block| {
            (first..)
                .zip(block.iter())
                .try_for_each(|(index, arc)| step(index, arc))
        })
    }

    /// Whether every block passes `test`. It stops at the first that fails.
    pub(crate) fn all_blocks(
        &self,
        fields: Fields,
        context: &mut Context,
        mut test: impl FnMut(&Block<T>) -> bool,
    ) -> Result<bool, Halt> {
        let (mut first, mut passes) = (0, true);
        while passes && first < self.count() {
            // Most searches end at once, so the first stretches are short.
            let end = self.count().min(first + first.clamp(32, 16 * BLOCK));
            context.spend(end - first)?;
            self.visit(first..end, fields, &mut |_, block| {
                passes = passes && test(block);
                Ok(())
            })?;
            first = end;
        }
        Ok(passes)
    }

    /// Folds the blocks in order, on as many threads as pay. `nothing` is neutral for `merge`.
    pub(crate) fn fold_shared<R: Copy + Send + Sync>(
        &self,
        nothing: R,
        context: &mut Context,
        of_block: impl Fn(usize, &Block<T>) -> R + Sync,
        merge: impl Fn(R, R) -> R + Sync,
    ) -> Result<R, Halt> {
        let parts = threads::parts(self.count(), context);
        let length = self.count().div_ceil(parts);
        let task = |part: usize, context: &mut Context| {
            let (range, mut result) = (
                part * length..self.count().min((part + 1) * length),
                nothing,
            );
            self.visit(range, Fields::All, &mut |first, block| {
                result = merge(result, of_block(first, block));
                context.spend(block.arcs())
            })?;
            Ok(result)
        };
        threads::share(0..parts, context, &task, &|left, right| {
            Ok(merge(left, right))
        })
    }

    /// The sum of `cost * flow`.
    pub(crate) fn cost_of(
        &self,
        flow: &SparseFlow<T::Widened>,
        context: &mut Context,
    ) -> Result<<T::Widened as Value>::Objective, Halt> {
        context.spend(flow.carried().len())?;
        let terms = flow
            .carried()
            .map(|(arc, amount)| (self.arc(arc).cost.wide(), amount));
        Ok(Amount::sum_of_products(terms))
    }

    /// The caller's number for a node or an arc.
    pub(crate) fn label(&self, index: usize) -> i32 {
        index as i32 + self.base()
    }
}

/// The caller's arrays, once they are known to be valid.
#[derive(Clone, Copy)]
pub(crate) struct Given<'a, T> {
    pub(crate) network: Network<'a, T>,
    pub(crate) ranges: Ranges<T>,
}

impl<T: Scalar> Arcs<T> for Given<'_, T> {
    fn nodes(&self) -> usize {
        self.network.nodes
    }

    fn count(&self) -> usize {
        self.network.arcs()
    }

    fn ranges(&self) -> Ranges<T> {
        self.ranges
    }

    fn supply(&self, node: usize) -> T {
        self.network.supply_of(node)
    }

    fn supplies(&self) -> Result<Cow<'_, [T]>, Halt> {
        match self.network.supply {
            Some(supply) => Ok(Cow::Borrowed(supply)),
            None => memory::filled(self.nodes(), T::default()).map(Cow::Owned),
        }
    }

    fn arc(&self, index: usize) -> Arc<T> {
        self.network.arc(index)
    }

    fn visit(&self, range: Range<usize>, _: Fields, visitor: Visitor<T>) -> Result<(), Halt> {
        self.network.visit(range, visitor)
    }

    fn base(&self) -> i32 {
        self.network.base
    }
}

#[allow(private_bounds)]
impl<T: Scalar> Network<'_, T> {
    #[inline(always)]
    pub(crate) fn arc(&self, index: usize) -> Arc<T> {
        let (tail, head) = self.ends(index);
        Arc {
            tail,
            head,
            lower: self.lower_of(index),
            upper: self.upper.map_or(T::NO_LIMIT, |upper| upper[index]),
            cost: self.cost[index],
        }
    }

    /// The arcs in order. Arrays of one length spare the loop its bounds checks.
    #[inline(always)]
    pub(crate) fn iter(&self) -> impl Iterator<Item = Arc<T>> {
        let count = self.arcs();
        let even = Network {
            head: &self.head[..count],
            lower: self.lower.map(|lower| &lower[..count]),
            upper: self.upper.map(|upper| &upper[..count]),
            cost: &self.cost[..count],
            ..*self
        };
        (0..count).map(
            #[inline(always)]
            move |index| even.arc(index),
        )
    }

    pub(crate) fn visit(&self, range: Range<usize>, visitor: Visitor<T>) -> Result<(), Halt> {
        range.clone().step_by(BLOCK).try_for_each(|first| {
            let part = || first..range.end.min(first + BLOCK);
            let block = Block {
                tail: &self.tail[part()],
                head: &self.head[part()],
                lower: self.lower.map(|lower| &lower[part()]),
                upper: self.upper.map(|upper| &upper[part()]),
                cost: &self.cost[part()],
                ..*self
            };
            visitor(first, &block)
        })
    }
}
