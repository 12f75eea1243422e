//! What a family builds into: a tally on the first pass, DIMACS text on the second.

use std::io::{BufWriter, Write};

use super::parameter::{MAX_COUNT, require};
use super::{Random, Result};

/// The upper bound that stands for none in the first DIMACS challenge's files.
pub(super) const UNLIMITED: i64 = -1;
/// The one that readers take without a warning.
pub(super) const NO_LIMIT: i64 = i64::MAX;
/// A bound on the working memory of every family.
const MOST_BYTES_PER_NODE: usize = 192;

/// Nodes count from 0 here.
pub(super) struct Network<'a> {
    supply: Vec<i64>,
    arcs: u64,
    /// Each node's number in the file.
    number: Vec<u32>,
    /// `None` on the first pass.
    out: Option<BufWriter<&'a mut dyn Write>>,
}

impl<'a> Network<'a> {
    pub(super) fn new() -> Self {
        Self {
            supply: Vec::new(),
            arcs: 0,
            number: Vec::new(),
            out: None,
        }
    }

    /// Families call this before they allocate, with a product that saturates if it can overflow.
    pub(super) fn set_nodes(&mut self, nodes: usize) -> Result {
        require!(
            nodes <= MAX_COUNT,
            "these parameters make more than {MAX_COUNT} nodes"
        );
        // Asking once for all that a family may use lets the families allocate plainly.
        let mut probe = Vec::<[u8; MOST_BYTES_PER_NODE]>::new();
        require!(
            self.out.is_some() || probe.try_reserve_exact(nodes).is_ok(),
            "there is not enough memory for {nodes} nodes"
        );
        drop(std::hint::black_box(probe));
        self.supply.clear();
        self.supply.resize(nodes, 0);
        Ok(())
    }

    /// Moves `amount` of supply to `from` and as much demand to `to`, so that they always balance.
    pub(super) fn ship(&mut self, from: usize, to: usize, amount: i64) {
        self.supply[from] += amount;
        self.supply[to] -= amount;
    }

    pub(super) fn arc(&mut self, tail: usize, head: usize, upper: i64, cost: i64) -> Result {
        self.bounded_arc(tail, head, 0, upper, cost)
    }

    pub(super) fn bounded_arc(
        &mut self,
        tail: usize,
        head: usize,
        lower: i64,
        upper: i64,
        cost: i64,
    ) -> Result {
        if let Some(out) = &mut self.out {
            let (tail, head) = (self.number[tail], self.number[head]);
            writeln!(out, "a {tail} {head} {lower} {upper} {cost}")?;
        } else {
            self.arcs += 1;
            // Counting on would look like a hang, for a file of more than 50 GB.
            require!(
                self.arcs <= u64::from(u32::MAX),
                "these parameters make more than {} arcs",
                u32::MAX
            );
        }
        Ok(())
    }

    /// Ends the first pass. From here on, arcs are written to `out`.
    pub(super) fn write_header(
        &mut self,
        shuffler: Option<&mut Random>,
        out: &'a mut dyn Write,
    ) -> Result {
        let nodes = self.supply.len();
        self.number = (1..=nodes as u32).collect();
        if let Some(random) = shuffler {
            random.shuffle(&mut self.number);
        }
        let mut supplies: Vec<_> = (self.number.iter().zip(&self.supply))
            .filter(|&(_, &supply)| supply != 0)
            .collect();
        supplies.sort_unstable();

        let out = self.out.insert(BufWriter::with_capacity(1 << 16, out));
        writeln!(out, "p min {nodes} {}", self.arcs)?;
        for (number, supply) in supplies {
            writeln!(out, "n {number} {supply}")?;
        }
        Ok(())
    }

    pub(super) fn finish(self) -> Result {
        Ok(self.out.map_or(Ok(()), |mut out| out.flush())?)
    }
}
