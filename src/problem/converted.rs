//! A view whose numbers are computed from another's, one block at a time.

use super::view::{Arc, Arcs, BLOCK, Block, Fields, Ranges, Visitor};
use crate::base::error::Halt;
use crate::base::{memory, vector};
use crate::number::scalar::Scalar;
use std::ops::Range;

/// What an amount is, which decides the way that it may be rounded.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Lower,
    Upper,
    Supply,
}

/// A rule that turns numbers of type `S` into numbers of type `T`.
pub(crate) trait Conversion<S: Scalar, T: Scalar>: Sync {
    /// It keeps zero and the order, and is never asked about an unlimited bound.
    fn amount(&self, value: S, role: Role) -> T;
    fn cost(&self, arc: Arc<S>) -> T;
    fn cost_range(&self, range: (S, S)) -> (T, T);

    /// Appends `cost` of each arc. A faster way must give the same.
    #[inline(always)]
    fn costs(&self, block: &Block<S>, into: &mut Vec<T>) {
        into.extend((0..block.arcs()).map(|arc| self.cost(block.arc(arc))));
    }

    /// The bounds of a block, if they stay as they are.
    fn unchanged<'a>(&self, _bounds: &'a [S]) -> Option<&'a [T]> {
        None
    }

    /// What `cost` reads of an arc.
    fn reads(&self) -> Fields {
        Fields::Costs
    }
}

/// Integers in another type. Those that do not fit it saturate.
pub(crate) struct Cast;

impl<S: Scalar<Widened = i128>, T: Scalar<Widened = i128>> Conversion<S, T> for Cast {
    #[inline(always)]
    fn amount(&self, value: S, _: Role) -> T {
        T::saturated(value.wide())
    }

    fn cost(&self, arc: Arc<S>) -> T {
        T::saturated(arc.cost.wide())
    }

    fn cost_range(&self, range: (S, S)) -> (T, T) {
        (T::saturated(range.0.wide()), T::saturated(range.1.wide()))
    }

    #[inline(always)]
    fn costs(&self, block: &Block<S>, into: &mut Vec<T>) {
        into.extend(block.cost.iter().map(|cost| T::saturated(cost.wide())));
    }
}

/// Other costs, by a function that keeps or reverses their order.
pub(crate) struct Recost<F>(pub(crate) F);

impl<T: Scalar, F: Fn(T) -> T + Sync> Conversion<T, T> for Recost<F> {
    #[inline(always)]
    fn amount(&self, value: T, _: Role) -> T {
        value
    }

    fn cost(&self, arc: Arc<T>) -> T {
        self.0(arc.cost)
    }

    fn cost_range(&self, range: (T, T)) -> (T, T) {
        crate::number::scalar::extremes(&[self.0(range.0), self.0(range.1)])
    }

    #[inline(always)]
    fn costs(&self, block: &Block<T>, into: &mut Vec<T>) {
        into.extend(block.cost.iter().map(|&cost| self.0(cost)));
    }

    fn unchanged<'a>(&self, bounds: &'a [T]) -> Option<&'a [T]> {
        Some(bounds)
    }
}

pub(crate) struct Converted<'a, S, C> {
    from: &'a dyn Arcs<S>,
    conversion: C,
}

impl<'a, S: Scalar, C> Converted<'a, S, C> {
    pub(crate) fn new(from: &'a dyn Arcs<S>, conversion: C) -> Self {
        Converted { from, conversion }
    }

    #[inline(always)]
    fn bound<T: Scalar>(&self, value: S, role: Role) -> T
    where
        C: Conversion<S, T>,
    {
        if role == Role::Upper && value == S::NO_LIMIT {
            T::NO_LIMIT
        } else {
            self.conversion.amount(value, role)
        }
    }

    #[inline(always)]
    fn bounds<'b, T: Scalar>(
        &self,
        (values, role, range): (&'b [S], Role, (S, S)),
        buffer: &'b mut Vec<T>,
    ) -> &'b [T]
    where
        C: Conversion<S, T>,
    {
        if let Some(values) = self.conversion.unchanged(values) {
            return values;
        }
        if range.0 == range.1 {
            buffer.resize(values.len(), self.bound(range.0, role));
        } else {
            buffer.clear();
            buffer.extend(values.iter().map(|&value| self.bound(value, role)));
        }
        buffer
    }
}

impl<S: Scalar, T: Scalar, C: Conversion<S, T>> Arcs<T> for Converted<'_, S, C> {
    fn nodes(&self) -> usize {
        self.from.nodes()
    }

    fn count(&self) -> usize {
        self.from.count()
    }

    fn ranges(&self) -> Ranges<T> {
        let from = self.from.ranges();
        if from.is_empty() {
            return Ranges::empty();
        }
        let ends = |range: (S, S), role| (self.bound(range.0, role), self.bound(range.1, role));
        Ranges {
            cost: self.conversion.cost_range(from.cost),
            lower: ends(from.lower, Role::Lower),
            upper: ends(from.upper, Role::Upper),
            has_loops: from.has_loops,
        }
    }

    fn supply(&self, node: usize) -> T {
        self.conversion.amount(self.from.supply(node), Role::Supply)
    }

    fn arc(&self, index: usize) -> Arc<T> {
        let arc = self.from.arc(index);
        Arc {
            tail: arc.tail,
            head: arc.head,
            lower: self.bound(arc.lower, Role::Lower),
            upper: self.bound(arc.upper, Role::Upper),
            cost: self.conversion.cost(arc),
        }
    }

    fn visit(&self, range: Range<usize>, fields: Fields, visitor: Visitor<T>) -> Result<(), Halt> {
        let ranges = self.from.ranges();
        let has_lower = fields == Fields::All && ranges.has_lower();
        let has_upper = fields == Fields::All && ranges.has_upper();
        let buffer =
            |is_used: bool| memory::reserved(usize::from(is_used) * BLOCK.min(range.len()));
        let (mut lower, mut upper, mut cost) =
            (buffer(has_lower)?, buffer(has_upper)?, buffer(true)?);
        let read = if fields == Fields::All {
            fields
        } else {
            self.conversion.reads()
        };
        self.from.visit(range, read, &mut |first, block| {
            let (lower, upper, cost) = (&mut lower, &mut upper, &mut cost);
            cost.clear();
            let (lower, upper) = vector::widest(
                #[inline(always)]
                || {
                    self.conversion.costs(block, cost);
                    let (mut new_lower, mut new_upper) = (None, None);
                    if let Some(values) = block.lower.filter(|_| has_lower) {
                        new_lower = Some(self.bounds((values, Role::Lower, ranges.lower), lower));
                    }
                    if let Some(values) = block.upper.filter(|_| has_upper) {
                        new_upper = Some(self.bounds((values, Role::Upper, ranges.upper), upper));
                    }
                    (new_lower, new_upper)
                },
            );
            let Block {
                nodes,
                base,
                tail,
                head,
                ..
            } = *block;
            visitor(
                first,
                &Block {
                    nodes,
                    base,
                    tail,
                    head,
                    lower,
                    upper,
                    cost,
                    supply: None,
                },
            )
        })
    }
}
