//! The first basis.

use super::arcs::Arcs;
use super::basis::{Basis, Branch, ROOT, Tag};
use crate::algorithms::{NONE, Point, Problem};
use crate::context::Context;
use crate::error::Halt;
use crate::integer::{Int, Width};
use crate::memory;

pub(super) fn first_basis<W: Width>(
    problem: &Problem<W>,
    _start: Option<Point<W>>,
    _context: &mut Context,
) -> Result<Basis<W>, Halt> {
    let nodes = problem.nodes() + 1;
    let (mut branch, mut tag) = (memory::reserved(nodes)?, memory::reserved(nodes)?);
    branch.push(Branch {
        parent: NONE,
        size: nodes as u32,
        up: W::ZERO,
        down: W::ZERO,
    });
    tag.push(Tag {
        arc: NONE,
        last: 0,
        name: NONE,
    });
    for (name, &supply) in problem.supply.iter().enumerate() {
        let flow = W::of(supply.abs());
        let (up, down) = if supply < W::Sum::ZERO {
            (flow, W::MAX - flow)
        } else {
            (W::MAX - flow, flow)
        };
        branch.push(Branch {
            parent: ROOT,
            size: 1,
            up,
            down,
        });
        tag.push(Tag {
            arc: NONE,
            last: 0,
            name: name as u32,
        });
    }
    let arcs = Arcs {
        tail: memory::collected(problem.tail.iter().map(|node| node + 1))?,
        head: memory::collected(problem.head.iter().map(|node| node + 1))?,
        cost: memory::copied(&problem.cost)?,
        signed_capacity: memory::copied(&problem.capacity)?,
    };
    Basis::new(arcs, branch, tag)
}
