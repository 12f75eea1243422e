//! Rooted trees on the nodes, from which a whole subtree can be cut in time linear in its size.

use crate::algorithms::NONE;
use crate::error::Halt;
use crate::memory;

#[derive(Clone, Copy)]
struct Links {
    parent: u32,
    first_child: u32,
    previous: u32,
    next: u32,
}

const ALONE: Links = Links {
    parent: NONE,
    first_child: NONE,
    previous: NONE,
    next: NONE,
};

pub(super) struct Forest {
    links: Vec<Links>,
}

impl Forest {
    pub(super) fn new(nodes: usize) -> Result<Self, Halt> {
        Ok(Forest {
            links: memory::filled(nodes, ALONE)?,
        })
    }

    pub(super) fn clear(&mut self) {
        self.links.fill(ALONE);
    }

    /// Hangs `node`, which has no parent, under `parent`.
    #[inline]
    pub(super) fn link(&mut self, node: u32, parent: u32) {
        let next = std::mem::replace(&mut self.links[parent as usize].first_child, node);
        if next != NONE {
            self.links[next as usize].previous = node;
        }
        let links = &mut self.links[node as usize];
        (links.parent, links.previous, links.next) = (parent, NONE, next);
    }

    /// Parts `node` from its parent, if it has one.
    #[inline]
    pub(super) fn cut(&mut self, node: u32) {
        let Links {
            parent,
            previous,
            next,
            ..
        } = self.links[node as usize];
        if previous != NONE {
            self.links[previous as usize].next = next;
        } else if parent != NONE {
            self.links[parent as usize].first_child = next;
        }
        if next != NONE {
            self.links[next as usize].previous = previous;
        }
        let links = &mut self.links[node as usize];
        (links.parent, links.previous, links.next) = (NONE, NONE, NONE);
    }

    /// Takes the subtree of `top` apart, and appends its nodes to `loose`, which has room for them.
    pub(super) fn dissolve(&mut self, top: u32, loose: &mut Vec<u32>) {
        self.cut(top);
        let mut done = loose.len();
        loose.push(top);
        while let Some(&node) = loose.get(done) {
            done += 1;
            let mut child = self.links[node as usize].first_child;
            self.links[node as usize] = ALONE;
            while child != NONE {
                loose.push(child);
                child = self.links[child as usize].next;
            }
        }
    }
}
