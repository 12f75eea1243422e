//! Leaving out the nodes that a file declares but does not use, and putting them back.

use crate::formats::problem::Problem;
use crate::formats::problem::columns::{lengthen, with_columns};
use crate::formats::problem::legend::Nodes;
use crate::formats::report::Result;

/// Renumbering costs a sort, and pays once the nodes outnumber their mentions this many times.
const NODES_PER_MENTION: usize = 8;
/// So few nodes cost nothing, and a drawing shows them all.
const FEW_NODES: usize = 1000;

impl Problem {
    /// Renumbers the nodes in use in their order, if they are few. `supplied` gives each node with
    /// a supply. The supplies themselves must not be stored yet.
    pub(super) fn drop_unused_nodes<'a>(
        &mut self,
        supplied: impl ExactSizeIterator<Item = &'a mut i32>,
    ) -> Result {
        let mentions = 2 * self.tail.len() + supplied.len();
        if self.nodes <= FEW_NODES.max(NODES_PER_MENTION * mentions) {
            return Ok(());
        }
        let mut others = Vec::new();
        others.try_reserve_exact(supplied.len())?;
        others.extend(supplied);
        let mut numbers = Vec::new();
        numbers.try_reserve_exact(mentions)?;
        numbers.extend(self.tail.iter().chain(&self.head));
        numbers.extend(others.iter().map(|node| **node));
        numbers.sort_unstable();
        numbers.dedup();
        numbers.shrink_to_fit();
        for node in self.tail.iter_mut().chain(&mut self.head).chain(others) {
            *node = self.base + numbers.partition_point(|number| number < node) as i32;
        }
        let declared = std::mem::replace(&mut self.nodes, numbers.len());
        self.legend.nodes = Nodes::Sparse { numbers, declared };
        Ok(())
    }

    /// Gives every node its number in the file again.
    pub(crate) fn restore_unused_nodes(&mut self) -> Result {
        let Nodes::Sparse { numbers, declared } = &self.legend.nodes else {
            return Ok(());
        };
        with_columns!(&mut self.data, |columns| {
            let used = std::mem::take(&mut columns.supply);
            lengthen(&mut columns.supply, *declared)?;
            for (number, supply) in numbers.iter().zip(used) {
                columns.supply[(number - self.base) as usize] = supply;
            }
        });
        for node in self.tail.iter_mut().chain(&mut self.head) {
            *node = numbers[(*node - self.base) as usize];
        }
        self.nodes = *declared;
        self.legend.nodes = Nodes::Numbered;
        Ok(())
    }
}
