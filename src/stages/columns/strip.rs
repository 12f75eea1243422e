//! The sweep's inner loop, which picks out of a strip of arcs the few that deserve a closer look.
//!
//! In dense problems the tails or heads of a strip are mostly all the same, or consecutive. Their
//! values then need no gathering, and the whole strip is a few vector operations.

pub(super) const STRIP: usize = 32;

/// For each node on one side: its potential, and the reduced cost above which it wants no arc.
#[derive(Clone, Copy)]
pub(super) struct Gates<'a> {
    pub(super) potential: &'a [i64],
    pub(super) bar: &'a [i64],
    /// The number of the first node.
    pub(super) base: i32,
}

type Lanes = [i64; STRIP];

impl<'a> Gates<'a> {
    /// The potentials and bars of `nodes`, in place if they are consecutive and else in `room`.
    #[inline(always)]
    fn of<'b>(self, nodes: &[i32; STRIP], room: &'b mut [Lanes; 2]) -> (&'b [i64], &'b [i64])
    where
        'a: 'b,
    {
        let (mut not_same, mut not_consecutive) = (0, 0);
        for (lane, &node) in nodes.iter().enumerate() {
            not_same |= node ^ nodes[0];
            not_consecutive |= (node - lane as i32) ^ nodes[0];
        }
        let first = (nodes[0] - self.base) as usize;
        if not_consecutive == 0 {
            return (
                &self.potential[first..][..STRIP],
                &self.bar[first..][..STRIP],
            );
        }
        if not_same == 0 {
            *room = [[self.potential[first]; STRIP], [self.bar[first]; STRIP]];
        } else {
            let bar = &self.bar[..self.potential.len()];
            for (lane, &node) in nodes.iter().enumerate() {
                let node = (node - self.base) as u32 as usize;
                (room[0][lane], room[1][lane]) = (self.potential[node], bar[node]);
            }
        }
        (&room[0], &room[1])
    }
}

/// One bit for each arc whose reduced cost is no more than the bar at one of its ends.
#[inline(always)]
pub(super) fn wanted(
    (tail, head, cost): (&[i32; STRIP], &[i32; STRIP], &Lanes),
    [leaving, arriving]: [Gates; 2],
    [tail_room, head_room]: &mut [[Lanes; 2]; 2],
) -> u32 {
    let (from, from_bar) = leaving.of(tail, tail_room);
    let (to, to_bar) = arriving.of(head, head_room);
    let mut bits = 0u64;
    for lane in 0..STRIP {
        let reduced = cost[lane] - from[lane] + to[lane];
        bits |= u64::from((reduced <= from_bar[lane]) | (reduced <= to_bar[lane])) << lane;
    }
    bits as u32
}
