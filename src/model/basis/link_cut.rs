//! Dynamic trees that send flow round a cycle in amortised O(log n) (Sleator and Tarjan,
//! "Self-adjusting binary search trees", section 6).
//!
//! Vertices and arcs are both items. The forest is split into paths, each kept in a splay tree in
//! path order. The root of a splay tree points to the item above its path, which does not point back.
//! An item's own fields are current; `is_flipped` and `pending` are still owed to its children.

use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::NONE;
use crate::number::amount::Amount;

/// An arc's flow and bounds.
#[derive(Clone, Copy)]
pub(super) struct Load<V> {
    pub(super) lower: V,
    pub(super) flow: V,
    pub(super) upper: V,
}

/// The two ways along a path, and the two children in a splay tree.
const BACK: usize = 0;
const FORTH: usize = 1;

struct Item<V> {
    parent: u32,
    child: [u32; 2],
    load: Load<V>,
    /// The way along the path that the arc points.
    way: usize,
    /// The least room in the splay subtree, each way.
    least: [V; 2],
    is_flipped: bool,
    /// Flow sent forth, after the flip.
    pending: V,
}

impl<V: Amount> Item<V> {
    fn new(load: Load<V>) -> Self {
        Item {
            parent: NONE,
            child: [NONE; 2],
            load,
            way: FORTH,
            least: [load.flow - load.lower, load.upper - load.flow],
            is_flipped: false,
            pending: V::ZERO,
        }
    }

    fn room(&self, way: usize) -> V {
        let Load { lower, flow, upper } = self.load;
        if way == self.way {
            upper - flow
        } else {
            flow - lower
        }
    }

    fn flip(&mut self) {
        self.child.swap(BACK, FORTH);
        self.least.swap(BACK, FORTH);
        self.way ^= 1;
        self.is_flipped ^= true;
        self.pending = -self.pending;
    }

    fn send_forth(&mut self, amount: V) {
        self.load.flow = self.load.flow + if self.way == FORTH { amount } else { -amount };
        self.least = [self.least[BACK] + amount, self.least[FORTH] - amount];
        self.pending = self.pending + amount;
    }
}

pub(super) struct Trees<V> {
    items: Vec<Item<V>>,
    /// Scratch space for the ancestors of one item.
    ancestors: Vec<u32>,
}

impl<V: Amount> Trees<V> {
    /// The arcs, not yet linked, are the first items. They may have as many vertices again.
    pub(super) fn of_arcs(loads: impl ExactSizeIterator<Item = Load<V>>) -> Result<Self, Halt> {
        Ok(Trees {
            ancestors: memory::reserved(2 * loads.len())?,
            items: memory::collected(loads.map(Item::new))?,
        })
    }

    pub(super) fn add_vertex(&mut self) -> Result<u32, Halt> {
        let unbounded = Load {
            lower: -V::HUGE,
            flow: V::ZERO,
            upper: V::HUGE,
        };
        memory::push(&mut self.items, Item::new(unbounded))?;
        Ok(self.items.len() as u32 - 1)
    }

    /// Joins two trees by an arc that is in none.
    pub(super) fn link(&mut self, arc: u32, tail: u32, head: u32) {
        self.make_root(head);
        self.item(head).parent = arc;
        self.item(arc).parent = tail;
    }

    /// Sends flow round the cycle that `arc` closes, the way that has less room, until an arc meets
    /// a bound. That arc is left out of the forest.
    pub(super) fn pivot(&mut self, arc: u32, tail: u32, head: u32) {
        // The cycle is the path from `head` to `tail` and on to `arc`.
        self.make_root(head);
        self.item(arc).parent = tail;
        self.expose(arc);
        let least = self.item(arc).least;
        let way = if least[FORTH] < least[BACK] {
            FORTH
        } else {
            BACK
        };
        let amount = least[way].at_least(V::ZERO);
        let leaving = self.bottleneck(arc, way);
        self.splay(leaving);
        let item = self.item(leaving);
        item.send_forth(if way == FORTH { amount } else { -amount });
        item.load.flow = if way == item.way {
            item.load.upper
        } else {
            item.load.lower
        };
        self.push_down(leaving);
        for piece in std::mem::replace(&mut self.item(leaving).child, [NONE; 2]) {
            if piece != NONE {
                self.item(piece).parent = NONE;
            }
        }
        if leaving != arc {
            self.expose(arc);
            self.splay(head);
            self.item(head).parent = arc;
        }
    }

    pub(super) fn flow(&mut self, arc: u32) -> V {
        self.splay(arc);
        let Load { lower, flow, upper } = self.item(arc).load;
        flow.at_least(lower).at_most(upper)
    }

    /// The item with least room in a splay subtree.
    fn bottleneck(&mut self, mut top: u32, way: usize) -> u32 {
        loop {
            self.push_down(top);
            let mut best = (self.item(top).room(way), top);
            for child in self.item(top).child {
                if child != NONE && self.item(child).least[way] < best.0 {
                    best = (self.item(child).least[way], child);
                }
            }
            if best.1 == top {
                return top;
            }
            top = best.1;
        }
    }

    fn make_root(&mut self, item: u32) {
        self.expose(item);
        self.item(item).flip();
    }

    /// Makes the way from the root to `item` one path, with `item` at the top of its splay tree.
    fn expose(&mut self, item: u32) {
        let (mut below, mut above) = (NONE, item);
        while above != NONE {
            self.splay(above);
            self.item(above).child[FORTH] = below;
            self.update(above);
            (below, above) = (above, self.item(above).parent);
        }
        self.splay(item);
    }

    fn splay(&mut self, item: u32) {
        let mut top = item;
        self.ancestors.push(top);
        while self.side(top).is_some() {
            top = self.item(top).parent;
            self.ancestors.push(top);
        }
        while let Some(ancestor) = self.ancestors.pop() {
            self.push_down(ancestor);
        }
        while let Some(side) = self.side(item) {
            let parent = self.item(item).parent;
            if let Some(parent_side) = self.side(parent) {
                self.rotate(if side == parent_side { parent } else { item });
            }
            self.rotate(item);
        }
    }

    /// Which child of its parent an item is; `None` at the top of a splay tree.
    fn side(&self, item: u32) -> Option<usize> {
        let parent = self.items.get(self.items[item as usize].parent as usize)?;
        parent.child.iter().position(|&child| child == item)
    }

    /// Lifts an item above its parent.
    fn rotate(&mut self, item: u32) {
        let parent = self.item(item).parent;
        let grandparent = self.item(parent).parent;
        let side = usize::from(self.item(parent).child[FORTH] == item);
        if let Some(parent_side) = self.side(parent) {
            self.item(grandparent).child[parent_side] = item;
        }
        let inner = std::mem::replace(&mut self.item(item).child[side ^ 1], parent);
        self.item(parent).child[side] = inner;
        if inner != NONE {
            self.item(inner).parent = parent;
        }
        self.item(parent).parent = item;
        self.item(item).parent = grandparent;
        self.update(parent);
        self.update(item);
    }

    fn push_down(&mut self, item: u32) {
        let is_flipped = std::mem::take(&mut self.item(item).is_flipped);
        let pending = std::mem::take(&mut self.item(item).pending);
        for child in self.item(item).child {
            if child != NONE {
                if is_flipped {
                    self.item(child).flip();
                }
                self.item(child).send_forth(pending);
            }
        }
    }

    fn update(&mut self, item: u32) {
        let own = &self.items[item as usize];
        self.items[item as usize].least = [BACK, FORTH].map(|way| {
            let children = own
                .child
                .iter()
                .filter_map(|&child| self.items.get(child as usize));
            children.fold(own.room(way), |least, child| {
                least.at_most(child.least[way])
            })
        });
    }

    fn item(&mut self, item: u32) -> &mut Item<V> {
        &mut self.items[item as usize]
    }
}
