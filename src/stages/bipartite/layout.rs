//! Finding the rows and columns among a network's nodes, and the matrix among its arcs.
//!
//! Nearly all arcs form the *core*, from one side to the other. The few others form the *border*:
//! those of a source, a sink or a hub, each of which becomes one more row or column.

use super::SPARSEST;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::{memory, vector};
use crate::graph::NONE;
use crate::number::scalar::Scalar;
use crate::problem::lines::{Entry, Lines};
use crate::problem::matrix::Pair;
use crate::problem::view::{Arcs, Fields};

/// Rows of arcs in order are read in place from this length on. Anything else is copied.
const IN_PLACE: usize = 256;
/// The most nodes on the border.
const MOST_EXTRA: usize = 8;
const NO_SIDE: usize = 2;

enum Core {
    /// The entry `(i, j)` is the arc `first + i * stride + j`.
    InPlace { first: usize, stride: usize },
    /// By rows. Of parallel arcs it holds the cheapest.
    Copied(Vec<f64>),
}

/// An arc of the border. One that leads from the receiving side to the sending side is taken to be
/// full, and its pair carries what is taken back.
pub(super) struct Border {
    pub(super) arc: usize,
    pub(super) pair: Pair,
    pub(super) is_reversed: bool,
}

pub(super) struct Layout<'a, T> {
    arcs: &'a dyn Arcs<T>,
    /// The side that holds the core's tails.
    pub(super) sending: usize,
    /// The nodes of each side, with the core's first.
    pub(super) nodes: [Vec<u32>; 2],
    pub(super) core_shape: [usize; 2],
    /// The side of each node, and its number there.
    pub(super) place: Vec<(usize, u32)>,
    core: Core,
    pub(super) border: Vec<Border>,
    /// The costs of the further rows in full, and of the further columns in the core's rows.
    margins: [Vec<f64>; 2],
}

impl<'a, T: Scalar + Entry> Layout<'a, T> {
    pub(super) fn find(arcs: &'a dyn Arcs<T>, context: &mut Context) -> Result<Option<Self>, Halt> {
        let blank = || {
            Ok::<_, Halt>(Layout {
                arcs,
                sending: 0,
                nodes: Default::default(),
                core_shape: [0; 2],
                place: memory::filled(arcs.nodes(), (NO_SIDE, NONE))?,
                core: Core::Copied(Vec::new()),
                border: Vec::new(),
                margins: Default::default(),
            })
        };
        for method in [Self::find_in_place, Self::find_by_degrees] {
            let mut layout = blank()?;
            let Some(others) = method(&mut layout, context)? else {
                continue;
            };
            // No other way of looking can mend that.
            if others.iter().any(|&arc| layout.joins_one_side(arc)) {
                break;
            }
            if layout.take_border(&others, context)? {
                return Ok(Some(layout));
            }
        }
        Ok(None)
    }

    fn joins_one_side(&self, index: usize) -> bool {
        let arc = self.arcs.arc(index);
        let side = self.place[arc.tail].0;
        side != NO_SIDE && side == self.place[arc.head].0 && !arc.is_fixed()
    }

    /// False if the node has a side already.
    fn join(&mut self, node: usize, side: usize) -> Result<bool, Halt> {
        let place = (side, self.nodes[side].len() as u32);
        memory::push(&mut self.nodes[side], node as u32)?;
        Ok(std::mem::replace(&mut self.place[node], place).0 == NO_SIDE)
    }

    /// Looks round the middle arc for runs that each join one node to the same others. Gives the
    /// arcs outside them.
    fn find_in_place(&mut self, context: &mut Context) -> Result<Option<Vec<usize>>, Halt> {
        let (arcs, count) = (self.arcs, self.arcs.count());
        let middle = count / 2;
        self.sending = usize::from(
            (1..3).all(|step| arcs.arc(middle + step).tail != arcs.arc(middle + step - 1).tail),
        );
        let sending = self.sending;
        let end = |index: usize, side: usize| {
            (index < count)
                .then(|| arcs.arc(index))
                .map(|arc| [arc.tail, arc.head][side ^ sending])
        };
        let is_in_run = |index: &usize| end(*index, 0) == end(middle, 0);
        let start = middle + 1 - (0..=middle).rev().take_while(is_in_run).count();
        let width = (start..).take_while(is_in_run).count();
        context.spend(width)?;
        let is_row = |at: &usize| {
            [0, width - 1]
                .iter()
                .all(|offset| end(at + offset, 1) == end(start + offset, 1))
        };
        let Some(stride) = (width..width + 3)
            .find(|stride| is_row(&(start + stride)))
            .filter(|_| width >= IN_PLACE)
        else {
            return Ok(None);
        };
        let first = (0..=start)
            .rev()
            .step_by(stride)
            .take_while(is_row)
            .last()
            .unwrap_or(start);
        let height = (first..).step_by(stride).take_while(is_row).count();
        if count - height * width > MOST_EXTRA * arcs.nodes() {
            return Ok(None);
        }
        let members = (0..height)
            .map(|row| (first + row * stride, 0))
            .chain((start..start + width).map(|index| (index, 1)));
        for (index, side) in members {
            if !self.join(end(index, side).unwrap_or_default(), side)? {
                return Ok(None);
            }
        }
        let (mut others, mut passed) = (memory::reserved(count - height * width)?, 0);
        for (start, &own) in (first..).step_by(stride).zip(&self.nodes[0]) {
            let mut differences = 0;
            context.spend(width / 4)?;
            arcs.visit(start..start + width, Fields::Costs, &mut |at, block| {
                let ends = [block.tail, block.head];
                let pairs = ends[sending]
                    .iter()
                    .zip(ends[1 - sending])
                    .zip(&self.nodes[1][at - start..]);
                let differs = |end: i32, node: u32| (end - block.base) as u32 ^ node;
                differences |= vector::widest(
                    #[inline(always)]
                    || {
                        pairs.fold(0, |any, ((&near, &far), &node)| {
                            any | differs(near, own) | differs(far, node)
                        })
                    },
                );
                Ok(())
            })?;
            if differences != 0 {
                return Ok(None);
            }
            others.extend(passed..start);
            passed = start + width;
        }
        others.extend(passed..count);
        (self.core, self.core_shape) = (Core::InPlace { first, stride }, [height, width]);
        Ok(Some(others))
    }

    /// Takes a node that more arcs leave than enter for a row, unless it is a source, whose arcs lead
    /// to rows; and likewise for columns. Copies the core, and gives the other arcs.
    fn find_by_degrees(&mut self, context: &mut Context) -> Result<Option<Vec<usize>>, Halt> {
        let arcs = self.arcs;
        // For each node and direction: the arcs, and the other end of the last one.
        let mut degree = memory::filled(arcs.nodes(), [(0u32, NONE); 2])?;
        arcs.in_blocks(Fields::Costs, context, |_, block| {
            for (tail, head) in (0..block.arcs()).map(|arc| block.ends(arc)) {
                degree[tail][0] = (degree[tail][0].0 + 1, head as u32);
                degree[head][1] = (degree[head][1].0 + 1, tail as u32);
            }
            Ok(())
        })?;
        let side_of = |node: usize| usize::from(degree[node][0].0 <= degree[node][1].0);
        let mut is_extra = memory::filled(arcs.nodes(), false)?;
        for node in 0..arcs.nodes() {
            // A row's one entering arc comes from the source, and a column's one leaving arc goes to the sink.
            let (side, (count, other)) = (side_of(node), degree[node][1 - side_of(node)]);
            if count > 2 {
                return Ok(None);
            }
            if count > 0 && degree[node][side].0 > count && side_of(other as usize) == side {
                is_extra[other as usize] = true;
            }
        }
        // A row or column with at most one arc in the core is known by its terminal.
        let by_degrees = side_of;
        let side_of = |node: usize| match degree[node] {
            [(0..=1, _), (1, from)] if is_extra[from as usize] => 0,
            [(1, to), (0..=1, _)] if is_extra[to as usize] => 1,
            _ => by_degrees(node),
        };
        let is_in_core =
            |node: &usize| !is_extra[*node] && degree[*node][0].0 + degree[*node][1].0 > 0;
        // The longer side runs along memory.
        let senders = (0..arcs.nodes())
            .filter(is_in_core)
            .filter(|&node| side_of(node) == 0)
            .count();
        let receivers = (0..arcs.nodes()).filter(is_in_core).count() - senders;
        if senders.saturating_mul(receivers) > SPARSEST * arcs.count() {
            return Ok(None);
        }
        self.sending = usize::from(senders > receivers);
        for node in (0..arcs.nodes()).filter(is_in_core) {
            self.join(node, side_of(node) ^ self.sending)?;
        }
        self.core_shape = self.nodes.each_ref().map(Vec::len);
        let (mut cost, mut others) = (
            context.filled(senders * receivers, f64::INFINITY)?,
            Vec::new(),
        );
        let offsets = self.offsets()?;
        let fields = if arcs.ranges().may_have_fixed_arcs() {
            Fields::All
        } else {
            Fields::Costs
        };
        arcs.in_blocks(fields, context, |first, block| {
            for arc in 0..block.arcs() {
                let (tail, head) = block.ends(arc);
                match cost.get_mut(offsets[tail][0] + offsets[head][1]) {
                    _ if fields == Fields::All && block.arc(arc).is_fixed() => {}
                    Some(cost) => *cost = block.cost[arc].signed(1.0).min(*cost),
                    None if others.len() > MOST_EXTRA * offsets.len() => {}
                    None => memory::push(&mut others, first + arc)?,
                }
            }
            Ok(())
        })?;
        self.core = Core::Copied(cost);
        Ok((others.len() <= MOST_EXTRA * offsets.len()).then_some(others))
    }

    /// What each node adds to an entry's place in a copy of the core, as a tail and as a head. The sum
    /// lies past the end for an arc outside the core.
    fn offsets(&self) -> Result<Vec<[usize; 2]>, Halt> {
        memory::collected(self.place.iter().map(|&(side, member)| {
            let mut offsets = [usize::MAX / 2; 2];
            if side != NO_SIDE && (member as usize) < self.core_shape[side] {
                offsets[side ^ self.sending] = member as usize * [self.core_shape[1], 1][side];
            }
            offsets
        }))
    }

    /// Puts each further node on the side opposite its neighbours. False if the network is not bipartite.
    fn take_border(&mut self, others: &[usize], context: &mut Context) -> Result<bool, Halt> {
        let arcs = self.arcs;
        context.spend(others.len())?;
        let open = || {
            others
                .iter()
                .map(|&index| (index, arcs.arc(index)))
                .filter(|arc| !arc.1.is_fixed())
        };
        for (node, other) in
            open().flat_map(|(_, arc)| [(arc.tail, arc.head), (arc.head, arc.tail)])
        {
            if self.place[node].0 == NO_SIDE && self.place[other].0 != NO_SIDE {
                self.join(node, 1 - self.place[other].0)?;
            }
        }
        let ([rows, columns], [height, width]) = (self.shape(), self.core_shape);
        if rows - height + columns - width > MOST_EXTRA {
            return Ok(false);
        }
        self.margins = [
            memory::filled((rows - height) * columns, f64::INFINITY)?,
            memory::filled((columns - width) * height, f64::INFINITY)?,
        ];
        self.border = memory::reserved(others.len())?;
        for (index, arc) in open() {
            let (tail, head) = (self.place[arc.tail], self.place[arc.head]);
            let pair = if tail.0 == 0 {
                [tail.1, head.1]
            } else {
                [head.1, tail.1]
            };
            let is_reversed = tail.0 != self.sending;
            let Some((margin, place)) = self.margin(pair).filter(|_| tail.0 + head.0 == 1) else {
                return Ok(false);
            };
            let cost = arc.cost.signed(if is_reversed { -1.0 } else { 1.0 });
            let is_parallel =
                std::mem::replace(&mut self.margins[margin][place], cost) < f64::INFINITY;
            if is_parallel || (is_reversed && arc.limit().is_none()) {
                return Ok(false);
            }
            self.border.push(Border {
                arc: index,
                pair,
                is_reversed,
            });
        }
        self.border.sort_unstable_by_key(|border| border.pair);
        Ok(true)
    }

    /// Where the cost of a pair outside the core is kept.
    fn margin(&self, pair: Pair) -> Option<(usize, usize)> {
        let ([row, column], [height, width]) = (pair.map(|index| index as usize), self.core_shape);
        match (row.checked_sub(height), column.checked_sub(width)) {
            (Some(extra), _) => Some((0, extra * self.nodes[1].len() + column)),
            (_, Some(extra)) => Some((1, extra * height + row)),
            _ => None,
        }
    }

    /// The arc of each pair, and whether it is reversed. The pairs must be in rising order.
    pub(super) fn arcs_of(
        &self,
        pairs: &[Pair],
        context: &mut Context,
    ) -> Result<Vec<(usize, bool)>, Halt> {
        let on_border = |pair: &Pair| {
            let place = self
                .border
                .binary_search_by_key(pair, |border| border.pair)
                .ok();
            place.map(|place| (self.border[place].arc, self.border[place].is_reversed))
        };
        let mut found =
            memory::collected(pairs.iter().map(|pair| on_border(pair).unwrap_or_default()))?;
        let in_core = || {
            pairs
                .iter()
                .enumerate()
                .filter(|pair| self.margin(*pair.1).is_none())
        };
        let (cost, width) = match self.core {
            Core::Copied(ref cost) => (cost, self.core_shape[1]),
            Core::InPlace { first, stride } => {
                in_core().for_each(|(place, &[row, column])| {
                    found[place].0 = first + row as usize * stride + column as usize
                });
                return Ok(found);
            }
        };
        let (mut is_used, offsets) = (
            memory::filled(cost.len().div_ceil(64), 0u64)?,
            self.offsets()?,
        );
        for entry in in_core().map(|(_, &[row, column])| row as usize * width + column as usize) {
            is_used[entry / 64] |= 1 << (entry % 64);
        }
        self.arcs
            .in_blocks(Fields::Costs, context, |first, block| {
                for arc in 0..block.arcs() {
                    let (tail, head) = block.ends(arc);
                    let entry = offsets[tail][0] + offsets[head][1];
                    if is_used
                        .get(entry / 64)
                        .is_some_and(|word| word >> (entry % 64) & 1 == 1)
                        && block.cost[arc].signed(1.0) == cost[entry]
                        && !self.arcs.arc(first + arc).is_fixed()
                        && let Ok(place) =
                            pairs.binary_search(&[(entry / width) as u32, (entry % width) as u32])
                    {
                        found[place].0 = first + arc;
                    }
                }
                Ok(())
            })?;
        Ok(found)
    }
}

impl<T: Scalar + Entry> Lines for Layout<'_, T> {
    fn shape(&self) -> [usize; 2] {
        self.nodes.each_ref().map(Vec::len)
    }

    fn line<'a>(&'a self, row: usize, room: &'a mut [f64]) -> Result<&'a [f64], Halt> {
        let ([height, width], length) = (self.core_shape, room.len());
        if row >= height {
            return Ok(&self.margins[0][(row - height) * self.nodes[1].len()..][..length]);
        }
        let (core, rest) = room.split_at_mut(width.min(length));
        match self.core {
            Core::Copied(ref cost) if rest.is_empty() => return Ok(&cost[row * width..][..length]),
            Core::Copied(ref cost) => core.copy_from_slice(&cost[row * width..][..width]),
            Core::InPlace { first, stride } => {
                let start = first + row * stride;
                self.arcs.visit(
                    start..start + core.len(),
                    Fields::Costs,
                    &mut |at, block| {
                        T::convert(block.cost, 1.0, &mut core[at - start..]);
                        Ok(())
                    },
                )?;
            }
        }
        for (extra, cost) in rest.iter_mut().enumerate() {
            *cost = self.margins[1][extra * height + row];
        }
        Ok(room)
    }

    fn entry(&self, pair: Pair) -> Result<f64, Halt> {
        let [row, column] = pair.map(|index| index as usize);
        Ok(match (self.margin(pair), &self.core) {
            (Some((margin, place)), _) => self.margins[margin][place],
            (_, Core::Copied(cost)) => cost[row * self.core_shape[1] + column],
            (_, Core::InPlace { first, stride }) => self
                .arcs
                .arc(first + row * stride + column)
                .cost
                .signed(1.0),
        })
    }

    fn gather(&self, row: usize, columns: &[u32], entries: &mut [f64]) -> Result<(), Halt> {
        super::gather_from_line(self, row, columns, entries)
    }
}
