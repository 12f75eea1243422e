//! The first basis, from a forest and a flow.

use super::arcs::Arcs;
use super::basis::{Basis, Branch, ROOT, Tag};
use super::forest::Forest;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::{NONE, Problem};
use crate::number::integer::{Int, Width};

/// Hangs the forest from the root by artificial arcs, which take what excess the forest cannot
/// carry. Returns `None` if that is more than an artificial arc holds, which only a poor hint can
/// bring about.
pub(super) fn plant<W: Width>(
    problem: &Problem<W>,
    forest: &mut Forest,
    flow: &mut [W],
    context: &mut Context,
) -> Result<Option<Basis<W>>, Halt> {
    let nodes = problem.nodes();
    let mut excess = problem.excesses(|arc| flow[arc], context)?;
    let mut branch = memory::filled(
        nodes,
        Branch {
            parent: NONE,
            size: 1,
            up: W::ZERO,
            down: W::ZERO,
        },
    )?;
    let mut stranded = W::Sum::ZERO;
    context.for_each(nodes, |done| {
        let node = forest.order[nodes - 1 - done] as usize;
        if forest.arc[node] != NONE
            && !pass_up(
                problem,
                node,
                forest.arc[node] as usize,
                flow,
                &mut excess,
                &mut branch,
            )
        {
            forest.arc[node] = NONE;
        }
        if forest.arc[node] == NONE {
            stranded += excess[node].max(W::Sum::ZERO);
        }
    })?;
    if stranded > (W::MAX >> 1).widen() {
        return Ok(None);
    }

    // Numbers in preorder: each node takes the next free stretch inside its parent's.
    let mut number = memory::filled(nodes, 0u32)?;
    let mut next_free = memory::filled(nodes + 1, 1u32)?;
    let root = Branch {
        parent: NONE,
        size: nodes as u32 + 1,
        up: W::ZERO,
        down: W::ZERO,
    };
    let mut tree = memory::filled(nodes + 1, root)?;
    let mut tag = memory::filled(
        nodes + 1,
        Tag {
            arc: NONE,
            last: 0,
            name: NONE,
        },
    )?;
    let order = super::arcs::Order::new(problem.arcs());
    context.for_each(nodes, |done| {
        let name = forest.order[done];
        let (mut own, mut arc) = (branch[name as usize], forest.arc[name as usize]);
        if arc == NONE {
            let excess = W::of(excess[name as usize]);
            let down = if excess < W::ZERO {
                W::MAX + excess
            } else {
                excess
            };
            own = Branch {
                parent: ROOT,
                size: own.size,
                up: W::MAX - down,
                down,
            };
        } else {
            own.parent = number[own.parent as usize];
            arc = order.place_of(arc as usize) as u32;
        }
        let place = next_free[own.parent as usize];
        next_free[own.parent as usize] += own.size;
        next_free[place as usize] = place + 1;
        number[name as usize] = place;
        tree[place as usize] = own;
        tag[place as usize] = Tag {
            arc,
            last: place + own.size - 1,
            name,
        };
    })?;
    let arcs = Arcs::new(problem, flow, &number, order, context)?;
    Basis::new(arcs, tree, tag).map(Some)
}

/// Moves a node's excess to its parent, as far as `arc` lets it. Returns whether the arc can stay
/// in a strongly feasible tree.
fn pass_up<W: Width>(
    problem: &Problem<W>,
    node: usize,
    arc: usize,
    flow: &mut [W],
    excess: &mut [W::Sum],
    branch: &mut [Branch<W>],
) -> bool {
    let ((tail, head), capacity) = (problem.ends(arc), problem.capacity[arc]);
    let (parent, down) = if tail == node {
        (head, flow[arc])
    } else {
        (tail, capacity - flow[arc])
    };
    let amount = excess[node].clamp(-down.widen(), (capacity - down).widen());
    excess[node] -= amount;
    excess[parent] += amount;
    let (up, down) = (capacity - down - W::of(amount), down + W::of(amount));
    flow[arc] = if tail == node { down } else { up };
    let stays = up > W::ZERO && excess[node] == W::Sum::ZERO;
    if stays {
        let size = branch[node].size;
        branch[node] = Branch {
            parent: parent as u32,
            size,
            up,
            down,
        };
        branch[parent].size += size;
    }
    stays
}
