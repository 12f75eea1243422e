//! The kinds of preconditioner, and when one gives way to the next.
//!
//! `switching` is the paper's: the diagonal, then the tree. `auto` starts with both together,
//! which is enough on random graphs, where a factorisation fills in. Grids and roads go on to one.

use crate::base::options::Preconditioner;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Diagonal,
    Tree,
    /// The tree, with the other arcs on the diagonal (Mehrotra and Wang).
    TreeAndDiagonal,
    Cholesky,
}

impl Kind {
    pub(super) fn first(choice: Preconditioner) -> Kind {
        match choice {
            Preconditioner::Tree => Kind::Tree,
            Preconditioner::Cholesky => Kind::Cholesky,
            Preconditioner::Auto => Kind::TreeAndDiagonal,
            Preconditioner::Diagonal | Preconditioner::Switching => Kind::Diagonal,
        }
    }

    /// A solve with no successor to turn to makes do with what this many iterations give.
    pub(super) fn most_iterations(self, nodes: usize) -> usize {
        match self {
            Kind::Cholesky => 200,
            _ => 100 + 2 * nodes.min(5000),
        }
    }

    /// The kind that takes over, and the iterations in one step that call for it.
    pub(super) fn successor(self, choice: Preconditioner, nodes: usize) -> Option<(Kind, usize)> {
        match (choice, self) {
            (Preconditioner::Switching, Kind::Diagonal) => Some((Kind::Tree, nodes.isqrt() / 4)),
            // The limit is about what a factorisation costs.
            (Preconditioner::Auto, Kind::TreeAndDiagonal) => Some((Kind::Cholesky, 40)),
            _ => None,
        }
    }
}
