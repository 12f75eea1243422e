//! Rooted trees on the nodes, with a doubly linked list of children for each.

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

    /// Parts `node` from all its children, and hands each to `orphan`.
    #[inline]
    pub(super) fn disown(&mut self, node: u32, mut orphan: impl FnMut(u32)) {
        let mut child = std::mem::replace(&mut self.links[node as usize].first_child, NONE);
        while child != NONE {
            orphan(child);
            let links = &mut self.links[child as usize];
            (links.parent, links.previous) = (NONE, NONE);
            child = std::mem::replace(&mut links.next, NONE);
        }
    }
}
