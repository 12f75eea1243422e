//! Loops compiled twice: for any CPU, and with AVX2 for those that have it.
//!
//! Both are the same safe integer code, so they give the same results.

/// Runs `kernel` with the widest vectors that the CPU has. It and all that its loops call must be
/// marked `#[inline(always)]` or be small enough to be inlined.
#[inline(always)]
pub(crate) fn widest<R>(kernel: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if has_avx2() {
        // SAFETY: the CPU has the features that the function is compiled for.
        return unsafe { with_avx2(kernel) };
    }
    kernel()
}

/// Calls `take` on each place whose pair of items passes `test`, in order. A strip of them is
/// tested at once, so no branch depends on a single item.
#[inline(always)]
pub(crate) fn for_each_where<T: Copy, E>(
    [left, right]: [&[T]; 2],
    test: impl Fn(T, T) -> bool,
    mut take: impl FnMut(usize) -> Result<(), E>,
) -> Result<(), E> {
    const STRIP: usize = 32;
    widest(
        #[inline(always)]
        || {
            let strips = (left.as_chunks::<STRIP>().0.iter()).zip(right.as_chunks::<STRIP>().0);
            let rest = strips.len() * STRIP..left.len();
            for (strip, (left, right)) in strips.enumerate() {
                let mut passed = 0u32;
                for lane in 0..STRIP {
                    passed |= u32::from(test(left[lane], right[lane])) << lane;
                }
                while passed != 0 {
                    take(strip * STRIP + passed.trailing_zeros() as usize)?;
                    passed &= passed - 1;
                }
            }
            rest.filter(|&place| test(left[place], right[place]))
                .try_for_each(take)
        },
    )
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(crate) fn has_avx2() -> bool {
    #[cfg(test)]
    if tests::IS_PLAIN.get() {
        return false;
    }
    is_x86_feature_detected!("avx2")
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn with_avx2<R>(kernel: impl FnOnce() -> R) -> R {
    kernel()
}

#[cfg(test)]
mod tests {
    use crate::{Network, Options, Outcome};
    use rand::{Rng, SeedableRng, rngs::SmallRng};
    use std::cell::Cell;

    thread_local!(pub(super) static IS_PLAIN: Cell<bool> = const { Cell::new(false) });

    #[test]
    fn strips_find_what_a_plain_filter_finds() {
        let mut random = SmallRng::seed_from_u64(7);
        for length in [0, 1, 31, 32, 33, 64, 1001] {
            let mut draw =
                || -> Vec<u32> { (0..length).map(|_| random.random_range(0..3)).collect() };
            let (left, right, mut found) = (draw(), draw(), Vec::new());
            let take = |place| crate::base::memory::push(&mut found, place);
            super::for_each_where([&left, &right], |left, right| left < right, take).unwrap();
            let wanted: Vec<_> = (0..length).filter(|&at| left[at] < right[at]).collect();
            assert_eq!(found, wanted);
        }
    }

    #[test]
    fn vectors_change_no_answer_for_a_matrix() {
        let mut random = SmallRng::seed_from_u64(7);
        for (rows, columns, values) in [
            (7, 7, 1000),
            (61, 61, 4),
            (90, 45, 1000),
            (33, 270, 1 << 30),
        ] {
            let draw = |_| {
                random
                    .random_bool(0.9)
                    .then(|| f64::from(random.random_range(0..values)) / 7.0)
            };
            let cost: Vec<f64> = (0..rows * columns)
                .map(draw)
                .map(|cost| cost.unwrap_or(f64::INFINITY))
                .collect();
            let (matrix, options) = (
                crate::Matrix::by_rows(rows, columns, &cost),
                Options::default(),
            );
            let (supply, demand) = (vec![columns as f64 + 0.5; rows], vec![rows as f64; columns]);
            let surplus = "balance=surplus".parse().unwrap();
            let [plain, wide] = [true, false].map(|is_plain| {
                IS_PLAIN.set(is_plain);
                [
                    crate::assign(&matrix, &options),
                    crate::transport(&matrix, &supply, &demand, &surplus),
                ]
                .map(|answer| format!("{:?}", answer.unwrap().outcome))
            });
            assert!(plain == wide && plain.iter().all(|text| text.starts_with("Optimal")));
        }
    }

    #[test]
    fn vectors_change_no_flow_potential_or_count() {
        let mut random = SmallRng::seed_from_u64(7);
        for (nodes, arcs, top_cost) in [(40, 203, 9), (900, 5001, 1000), (200, 30_011, 1i64 << 40)]
        {
            let mut draw = |count, most: i64| -> Vec<i64> {
                (0..count).map(|_| random.random_range(0..most)).collect()
            };
            let mut ends =
                || -> Vec<i32> { draw(arcs, nodes).iter().map(|&node| node as i32).collect() };
            let (tail, head) = (ends(), ends());
            let upper = draw(arcs, 50);
            let cost: Vec<i64> = draw(arcs, top_cost)
                .iter()
                .map(|cost| cost - top_cost / 8)
                .collect();
            let network = Network {
                nodes: nodes as usize,
                base: 0,
                tail: &tail,
                head: &head,
                lower: None,
                upper: Some(&upper),
                cost: &cost,
                supply: None,
            };
            for text in [
                "",
                "algorithm=simplex",
                "algorithm=cost-scaling",
                "column-generation=on",
            ] {
                let options: Options = text.parse().unwrap();
                let [plain, wide] = [true, false].map(|is_plain| {
                    IS_PLAIN.set(is_plain);
                    let answer = crate::solve(&network, &options).unwrap();
                    let Outcome::Optimal(solution) = answer.outcome else {
                        panic!("no optimum")
                    };
                    let counts: Vec<_> = answer.statistics.counts().collect();
                    (
                        solution.flows().collect::<Vec<_>>(),
                        solution.potentials().to_vec(),
                        counts,
                    )
                });
                assert_eq!(plain, wide, "{text}");
            }
        }
    }
}
