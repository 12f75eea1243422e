//! The check of an optimum in 64 bits, for plain integer problems whose numbers leave room.
//!
//! It only ever accepts. Whatever it does not accept goes to `optimum_in_full`, which is its
//! reference and names the flaw.

use super::Data;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::Balance;
use crate::number::amount::{Amount, Value};
use crate::number::scalar::Scalar;
use crate::problem::outcome::SparseFlow;
use crate::problem::view::Block;

/// A reduced cost of three terms below this fits.
const PRICE_LIMIT: u64 = 1 << 61;
/// There are fewer than 2^30 arcs, so a node's net outflow fits if each flow is below this.
const FLOW_LIMIT: i64 = 1 << 32;
/// With more nodes an arc, most are idle, and arrays over all of them would be wasted.
const MOST_NODES_AN_ARC: usize = 4;

impl<T: Scalar> Data<'_, T> {
    /// True only if the flow keeps its bounds, meets the supplies, has this cost, and is
    /// complementary to the potentials.
    pub(super) fn holds_in_64_bits(
        &self,
        amounts: &SparseFlow<T::Widened>,
        potential: &[T::Widened],
        objective: <T::Widened as Value>::Objective,
        context: &mut Context,
    ) -> Result<bool, Halt> {
        let (arcs, ranges) = (self.arcs, self.arcs.ranges());
        let is_small = |value: i64| value.unsigned_abs() < PRICE_LIMIT;
        let is_plain = T::Widened::IS_EXACT
            && self.balance == Balance::Exact
            && !self.maximizes
            && !ranges.has_lower()
            && is_small(ranges.largest_cost().to_word())
            && (amounts.arcs, potential.len()) == (arcs.count(), arcs.nodes())
            && arcs.nodes() <= MOST_NODES_AN_ARC * arcs.count();
        if !is_plain {
            return Ok(false);
        }
        let price = memory::collected(potential.iter().map(|value| value.to_word()))?;
        if !price.iter().copied().all(is_small) {
            return Ok(false);
        }
        // Each arc of negative reduced cost must turn up again among those that carry flow, or
        // else have no room at all.
        let count_wanting = |_, block: &Block<T>| {
            let (price, base) = (&price[..], block.base);
            let at = |node: &i32| price[(node - base) as u32 as usize];
            let all = block.tail.iter().zip(block.head).zip(block.cost);
            let wanting = all.map(|((tail, head), cost)| cost.to_word() < at(tail) - at(head));
            match block.upper.filter(|_| ranges.may_have_fixed_arcs()) {
                Some(upper) => (wanting.zip(upper))
                    .filter(|&(wants, &upper)| wants & (upper != T::default()))
                    .count(),
                None => wanting.filter(|&wants| wants).count(),
            }
        };
        let wanting = arcs.fold_shared(0, context, count_wanting, |left, right| left + right)?;

        let mut outflow = memory::filled(arcs.nodes(), 0i64)?;
        let (mut is_sound, mut filled, mut cost) = (true, 0, 0i128);
        let mut unseen = 0;
        for (index, amount) in amounts.carried() {
            context.spend(1)?;
            let (arc, amount) = (arcs.arc(index), amount.to_word());
            if !(1..FLOW_LIMIT).contains(&amount) {
                return Ok(false);
            }
            let upper = arc.limit().map_or(i64::MAX, Scalar::to_word);
            let reduced = arc.cost.to_word() - price[arc.tail] + price[arc.head];
            is_sound &= (index >= unseen) & (amount <= upper) & (reduced <= 0);
            unseen = index + 1;
            filled += usize::from((reduced < 0) & (amount == upper));
            cost += i128::from(amount) * i128::from(arc.cost.to_word());
            outflow[arc.tail] += amount;
            outflow[arc.head] -= amount;
        }
        let supplies = arcs.supplies()?;
        Ok(is_sound
            && filled == wanting
            && (outflow.iter().zip(&*supplies)).all(|(&net, supply)| net == supply.to_word())
            && T::Widened::is_whole_objective(cost, objective))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::context::Unobserved;
    use crate::base::options::Options;
    use crate::number::total::Total;
    use crate::problem::network::Network;
    use crate::problem::validate;
    use rand::rngs::SmallRng;
    use rand::{Rng, SeedableRng};

    #[derive(Default)]
    struct Case {
        tail: Vec<i32>,
        head: Vec<i32>,
        upper: Vec<i64>,
        cost: Vec<i64>,
        supply: Vec<i64>,
        flow: Vec<i128>,
        potential: Vec<i128>,
        objective_error: i128,
        lower: Option<Vec<i64>>,
        maximizes: bool,
    }

    /// A proved optimum, with loops, arcs without room and arcs without a limit.
    fn proved(random: &mut SmallRng, price_unit: i64, flow_unit: i64) -> Case {
        let nodes = random.random_range(1..8);
        let price: Vec<i64> = (0..nodes)
            .map(|_| random.random_range(-3..=3) * price_unit)
            .collect();
        let mut case = Case {
            supply: vec![0; nodes],
            potential: price.iter().map(|&price| price.into()).collect(),
            ..Case::default()
        };
        for _ in 0..random.random_range(nodes..4 * nodes) {
            let [tail, head] = [(); 2].map(|()| random.random_range(0..nodes));
            let reduced = random.random_range(-1..=1);
            let room = random.random_range(0..4) * flow_unit;
            let flow = match reduced {
                -1 => room,
                0 => random.random_range(0..=room),
                _ => 0,
            };
            let is_open = reduced >= 0 && random.random_ratio(1, 4);
            case.tail.push(tail as i32 + 1);
            case.head.push(head as i32 + 1);
            case.upper.push(if is_open { i64::MAX } else { room });
            case.cost.push(reduced + price[tail] - price[head]);
            case.flow.push(flow.into());
            case.supply[tail] += flow;
            case.supply[head] -= flow;
        }
        case
    }

    /// Changes one thing. Some changes are multiples of 2^64, which a cast would lose.
    fn disturb(case: &mut Case, random: &mut SmallRng) {
        let arc = random.random_range(0..case.tail.len());
        let node = random.random_range(0..case.supply.len());
        let step = if random.random() { 1 } else { -1 };
        let leap = i128::from(step) << if random.random() { 0 } else { 64 };
        match random.random_range(0..8) {
            0 => case.flow[arc] += leap,
            1 => case.potential[node] += leap,
            2 => case.objective_error = leap,
            3 => case.cost[arc] += step,
            4 => case.upper[arc] = case.upper[arc].saturating_add(step).max(0),
            5 => case.maximizes = true,
            6 => {
                let mut lower = vec![0; case.tail.len()];
                lower[arc] = step.min(case.upper[arc]);
                case.lower = Some(lower);
            }
            _ => case.supply[node] += step,
        }
    }

    /// Whether the narrow check accepts, and whether the full one does.
    fn verdicts(case: &Case) -> (bool, bool) {
        let network = Network {
            nodes: case.supply.len(),
            base: 1,
            tail: &case.tail,
            head: &case.head,
            lower: case.lower.as_deref(),
            upper: Some(&case.upper),
            cost: &case.cost,
            supply: Some(&case.supply),
        };
        let (mut options, mut observer) = (Options::default(), Unobserved);
        options.maximize = case.maximizes;
        let context = &mut Context::new(&options, &mut observer);
        let arcs = validate::network(&network, context).unwrap().unwrap();
        let (mut flow, mut cost) = (SparseFlow::new(case.flow.len()), case.objective_error);
        for (arc, &amount) in case.flow.iter().enumerate() {
            flow.push(arc, amount).unwrap();
            cost += amount * i128::from(case.cost[arc]);
        }
        let (data, objective) = (Data::new(&arcs, &options), Total::from(cost));
        let narrow = data.holds_in_64_bits(&flow, &case.potential, objective, context);
        let full = data.optimum_in_full(&flow, Some(&case.potential), Some(objective), context);
        (narrow.unwrap(), full.is_ok())
    }

    #[test]
    fn it_accepts_only_what_the_full_check_does() {
        let random = &mut SmallRng::seed_from_u64(1);
        let mut refused = 0;
        for _ in 0..4000 {
            let mut case = proved(random, 1, 1);
            assert_eq!(verdicts(&case), (true, true));
            disturb(&mut case, random);
            let (narrow, full) = verdicts(&case);
            assert!(full || !narrow);
            refused += usize::from(!full);
        }
        assert!(refused > 2000, "{refused}");
    }

    #[test]
    fn it_leaves_large_numbers_to_the_full_check() {
        let random = &mut SmallRng::seed_from_u64(2);
        for (price_unit, flow_unit) in [(1 << 59, 1), (1, 1 << 31), (1 << 59, 1 << 31)] {
            let mut left = 0;
            for _ in 0..1000 {
                let mut case = proved(random, price_unit, flow_unit);
                let (narrow, full) = verdicts(&case);
                assert!(full);
                left += usize::from(!narrow);
                disturb(&mut case, random);
                let (narrow, full) = verdicts(&case);
                assert!(full || !narrow);
            }
            assert!((100..1000).contains(&left), "{left}");
        }
    }
}
