//! The arcs that column generation solves on, as a network of their own.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::{NONE, sampled};
use crate::problem::outcome::SparseFlow;
use crate::problem::stored::Stored;
use crate::problem::view::{Arc, Arcs, Block, Fields};
use crate::stages::Whole;
use crate::strategy::tuning::columns::ARCS_A_NODE;

pub(super) struct WorkingSet<'a, T: Whole> {
    pub(super) all: &'a dyn Arcs<T>,
    /// Lower bounds are shifted out. One more node, which comes last, is the hub.
    pub(super) arcs: Stored<T>,
    /// The view's number for each arc, or `NONE` for an artificial one.
    pub(super) source: Vec<u32>,
    pub(super) flow: SparseFlow<i128>,
    /// One bit for each arc of the view that is in the set, or is fixed and so never needs to be.
    members: Vec<u64>,
}

impl<'a, T: Whole> WorkingSet<'a, T> {
    /// An empty set with these shifted supplies. `None` if shifted amounts may not fit `T`.
    pub(super) fn new(
        all: &'a dyn Arcs<T>,
        supply: &[i128],
        context: &mut Context,
    ) -> Result<Option<Self>, Halt> {
        let is_large = supply
            .iter()
            .any(|supply| supply.abs() >= (i64::MAX - 1).into());
        if T::narrow(all).is_some() && (is_large || all.ranges().lower.0 < T::ZERO) {
            return Ok(None);
        }
        let supply = (0..supply.len() + 1)
            .map(|node| supply.get(node).map_or(T::ZERO, |&supply| T::of(supply)));
        let mut members = context.filled(all.count().div_ceil(64), 0)?;
        if all.ranges().may_have_fixed_arcs() {
            all.for_each(context, |index, arc| {
                if arc.is_fixed() {
                    members[index / 64] |= 1 << (index % 64);
                }
                Ok(())
            })?;
        }
        let arcs = Stored::without_arcs(memory::collected(supply)?);
        Ok(Some(WorkingSet {
            all,
            arcs,
            source: Vec::new(),
            flow: SparseFlow::new(0),
            members,
        }))
    }

    pub(super) fn len(&self) -> usize {
        self.source.len()
    }

    #[inline]
    pub(super) fn contains(&self, arc: usize) -> bool {
        self.members[arc / 64] >> (arc % 64) & 1 == 1
    }

    fn push(&mut self, source: u32, arc: Arc<T>) -> Result<(), Halt> {
        memory::push(&mut self.source, source)?;
        self.flow.arcs = self.len();
        self.arcs.push(arc)
    }

    pub(super) fn add(&mut self, index: usize) -> Result<(), Halt> {
        if self.contains(index) {
            return Ok(());
        }
        self.members[index / 64] |= 1 << (index % 64);
        let arc = self.all.arc(index);
        self.push(
            index as u32,
            Arc::new(arc.tail, arc.head, T::saturated(arc.span()), arc.cost),
        )
    }

    /// Adds the first arcs that are wanted, up to `ARCS_A_NODE` for each node. The test is given the
    /// supplies, a block and a place in it.
    pub(super) fn add_some(
        &mut self,
        fields: Fields,
        is_wanted: impl Fn(&[T], &Block<T>, usize) -> bool,
        context: &mut Context,
    ) -> Result<(), Halt> {
        let (all, most) = (self.all, self.len() + ARCS_A_NODE * self.all.nodes());
        all.in_blocks(fields, context, |first, block| {
            for arc in 0..block.arcs() {
                if is_wanted(&self.arcs.supply, block, arc) && self.len() < most {
                    self.add(first + arc)?;
                }
            }
            Ok(())
        })
    }

    /// Adds an arc with a flow above its lower bound, if that is positive.
    pub(super) fn add_carrying(&mut self, index: usize, amount: i128) -> Result<(), Halt> {
        if amount <= 0 || self.contains(index) {
            return Ok(());
        }
        self.add(index)?;
        self.flow.push(self.len() - 1, amount)
    }

    pub(super) fn extend(&mut self, entering: &[u32], context: &mut Context) -> Result<(), Halt> {
        context.in_blocks(entering.len(), |block| {
            entering[block]
                .iter()
                .try_for_each(|&arc| self.add(arc as usize))
        })
    }

    /// Joins each source to the hub, and the hub to each sink at the penalty.
    pub(super) fn add_hub(&mut self, penalty: i128) -> Result<(), Halt> {
        let hub = self.all.nodes();
        (0..hub).try_for_each(|node| match self.arcs.supply[node] {
            supply if supply > T::ZERO => {
                self.push(NONE, Arc::new(node, hub, supply + T::ONE, T::ZERO))
            }
            supply if supply < T::ZERO => {
                self.push(NONE, Arc::new(hub, node, T::ONE - supply, T::of(penalty)))
            }
            _ => Ok(()),
        })
    }

    /// The sum of the flows on the artificial arcs.
    pub(super) fn hub_flow(&self) -> i128 {
        let carried = self.flow.carried();
        let artificial = carried.filter(|&(place, _)| self.source[place] == NONE);
        artificial.map(|(_, amount)| amount).sum()
    }

    pub(super) fn set_penalty(&mut self, penalty: i128) {
        for place in 0..self.len() {
            if self.source[place] == NONE && self.arcs.arc(place).tail == self.all.nodes() {
                self.arcs.cost[place] = T::of(penalty);
            }
        }
    }

    pub(super) fn drop_hub(&mut self) -> Result<(), Halt> {
        self.retain(|source, _| source != NONE)
    }

    /// Drops the artificial arcs unless they are needed, and the least promising of too many others.
    pub(super) fn shed(&mut self, potential: &[i64], needs_hub: bool) -> Result<(), Halt> {
        if !needs_hub && self.source.contains(&NONE) {
            self.drop_hub()?;
        }
        let most = (ARCS_A_NODE * potential.len()).max(3 * self.flow.carried().len());
        if self.len() <= most {
            return Ok(());
        }
        let reduced =
            |arc: Arc<T>| arc.cost.wide() - i128::from(potential[arc.tail] - potential[arc.head]);
        let mut sample: [i128; 256] =
            std::array::from_fn(|draw| reduced(self.arcs.arc(sampled(draw, self.len()))));
        let limit = (*sample.select_nth_unstable(256 * most / self.len()).1).max(0);
        self.retain(|source, arc| source == NONE || reduced(arc) <= limit)
    }

    fn retain(&mut self, stays: impl Fn(u32, Arc<T>) -> bool) -> Result<(), Halt> {
        let room = SparseFlow::with_room(0, self.flow.carried().len())?;
        let before = std::mem::replace(&mut self.flow, room);
        let (mut amounts, mut kept, mut result) = (before.dense_in(0..self.len()), 0, Ok(()));
        self.arcs.retain(|place, arc| {
            let (source, amount) = (self.source[place], amounts.next().unwrap_or(0));
            let stays = stays(source, arc);
            if stays {
                self.source[kept] = source;
                result = result.and(self.flow.push(kept, amount));
                kept += 1;
            } else if source != NONE {
                self.members[source as usize / 64] &= !(1 << (source % 64));
            }
            stays
        });
        self.source.truncate(kept);
        self.flow.arcs = kept;
        result
    }

    /// A flow on the set, by the view's numbers. No artificial arc may carry any.
    pub(super) fn spread_out(&self, flow: &SparseFlow<i128>) -> Result<SparseFlow<i128>, Halt> {
        let mut carried = memory::collected(
            flow.carried()
                .map(|(place, amount)| (self.source[place], amount)),
        )?;
        carried.sort_unstable();
        let mut flow = SparseFlow::with_room(self.all.count(), carried.len())?;
        carried
            .iter()
            .try_for_each(|&(arc, amount)| flow.push(arc as usize, amount))?;
        Ok(flow)
    }
}
