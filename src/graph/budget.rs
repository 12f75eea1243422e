//! How much work a method may do before it hands over.

use crate::base::context::Context;
use crate::number::integer::Int;

/// What a flow leaves to route.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Imbalance {
    /// The nodes with an excess or a deficit.
    pub(crate) nodes: usize,
    /// The sum of the excesses.
    pub(crate) amount: i128,
}

impl Imbalance {
    pub(crate) fn of<S: Int>(excess: &[S]) -> Self {
        let amount = excess
            .iter()
            .fold(S::ZERO, |sum, &excess| sum + excess.max(S::ZERO));
        Imbalance {
            nodes: excess.iter().filter(|&&excess| excess != S::ZERO).count(),
            amount: amount.to_i128(),
        }
    }
}

/// Sees what is left and the work so far. It gives the work at which to review again, or `None`
/// to end the run.
pub(crate) type Review<'a> = &'a mut dyn FnMut(Imbalance, u64) -> Option<u64>;

/// A method asks its budget wherever it could hand over its flow and prices.
pub(crate) struct Budget<'a> {
    /// In terms of `Context::work`.
    end: u64,
    review: Option<Review<'a>>,
}

impl<'a> Budget<'a> {
    pub(crate) fn unlimited() -> Self {
        Budget {
            end: u64::MAX,
            review: None,
        }
    }

    /// This much work from now on.
    pub(crate) fn of(work: u64, context: &Context) -> Self {
        Budget {
            end: context.work().saturating_add(work),
            review: None,
        }
    }

    /// As much as `review` grants. It is first called when the method has set itself up.
    pub(crate) fn reviewed(review: Review<'a>) -> Self {
        Budget {
            end: 0,
            review: Some(review),
        }
    }

    /// Once true, it stays true. Only a review calls `left`.
    #[inline]
    pub(crate) fn is_spent(&mut self, context: &Context, left: impl FnOnce() -> Imbalance) -> bool {
        if context.work() < self.end {
            return false;
        }
        let review = self.review.as_mut();
        match review.and_then(|review| review(left(), context.work())) {
            Some(end) => self.end = end,
            None => self.review = None,
        }
        self.review.is_none()
    }
}
