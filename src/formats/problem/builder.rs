//! From nodes and arcs, in whatever format they came, to a valid [`Problem`].
//!
//! Memory follows what the file holds, never what its first line claims.

use crate::formats::problem::columns::{Columns, Data, lengthen, push};
use crate::formats::problem::legend::Legend;
use crate::formats::problem::rules::{Dialect, Rules};
use crate::formats::problem::{Kind, Problem};
use crate::formats::report::{Result, Warnings, malformed};
use crate::formats::text::number::Number;

/// The library's limits, checked here so that an impossible claim fails on its own line.
const MOST_NODES: i64 = 500_000_000;
const MOST_ARCS: i64 = 1_000_000_000;

/// What an `n` line says. In a maximum flow the supply is 1 for a source and -1 for a sink.
struct NodeLine {
    line: u64,
    node: i32,
    supply: Number,
}

pub(crate) struct Builder {
    pub(crate) rules: Rules,
    /// Until the end it has no supplies, and both 0 and `nodes` are nodes.
    problem: Problem,
    promised_arcs: usize,
    node_lines: Vec<NodeLine>,
    /// The sum of the integer supplies on all lines, even repeated ones.
    listed_supply: i128,
    /// For an assignment, each arc that does not follow the line of the one before, with its line.
    arc_lines: Vec<(usize, u64)>,
    first_line_with_node_zero: Option<u64>,
}

impl Builder {
    pub(crate) fn new(
        line: u64,
        kind: Kind,
        [nodes, arcs]: [i64; 2],
        dialect: Dialect,
    ) -> Result<Self> {
        for (name, count, most) in [("arcs", arcs, MOST_ARCS), ("nodes", nodes, MOST_NODES)] {
            if count < 0 {
                return Err(malformed!(
                    line,
                    "the number of {name}, {count}, is negative"
                ));
            } else if count > most {
                return Err(malformed!(
                    line,
                    "{count} {name} are more than the limit of {most}"
                ));
            }
        }
        Ok(Builder {
            rules: Rules::new(dialect),
            problem: Problem {
                kind,
                nodes: nodes as usize,
                base: 1,
                tail: Vec::new(),
                head: Vec::new(),
                data: Data::Narrow(Columns::default()),
                legend: Legend::PLAIN,
            },
            promised_arcs: arcs as usize,
            node_lines: Vec::new(),
            listed_supply: 0,
            arc_lines: Vec::new(),
            first_line_with_node_zero: None,
        })
    }

    #[inline]
    pub(crate) fn kind(&self) -> Kind {
        self.problem.kind
    }

    #[inline]
    pub(crate) fn is_real(&self) -> bool {
        self.problem.is_real()
    }

    pub(crate) fn nodes(&self) -> usize {
        self.problem.nodes
    }

    /// The complaint, if arcs are still to come.
    pub(crate) fn shortfall(&self) -> Option<String> {
        let (found, promised) = (self.problem.tail.len(), self.promised_arcs);
        self.lacks_arcs()
            .then(|| format!("the file is cut short: it has {found} of its {promised} arcs"))
    }

    pub(crate) fn lacks_arcs(&self) -> bool {
        self.problem.tail.len() < self.promised_arcs
    }

    #[inline(always)]
    fn node(&mut self, line: u64, name: &str, node: i64) -> Result<i32> {
        let nodes = self.problem.nodes;
        if node < 1 || node > nodes as i64 {
            if node != 0 || nodes == 0 {
                return Err(malformed!(line, "{name} {node} is outside 1..{nodes}"));
            }
            self.first_line_with_node_zero.get_or_insert(line);
        }
        Ok(node as i32)
    }

    /// The fast path: adds an arc of the commonest kind, if there is room. Says whether it did.
    #[inline(always)]
    pub(crate) fn ordinary_arc(&mut self, [tail, head, lower, upper, cost]: [i64; 5]) -> bool {
        let problem = &mut self.problem;
        let is_node = |node: i64| (node as u64).wrapping_sub(1) < problem.nodes as u64;
        let added = is_node(tail)
            && is_node(head)
            && lower == 0
            && problem.tail.len() < self.promised_arcs.min(problem.tail.capacity())
            && problem.kind != Kind::Assignment
            && problem.data.push_ordinary_arc(upper, cost);
        if added {
            problem.tail.push(tail as i32);
            problem.head.push(head as i32);
        }
        added
    }

    /// Adds an arc with its lower bound, upper bound and cost.
    pub(crate) fn arc(
        &mut self,
        line: u64,
        [tail, head]: [i64; 2],
        numbers: [Number; 3],
    ) -> Result {
        let ends = (
            self.node(line, "tail", tail)?,
            self.node(line, "head", head)?,
        );
        let numbers = self.rules.arc(line, numbers)?;
        if !self.lacks_arcs() {
            let promised = self.promised_arcs;
            return Err(malformed!(
                line,
                "this is arc {}, but the p line promises {promised}",
                promised + 1
            ));
        }
        if self.kind() == Kind::Assignment {
            self.remember_line(line)?;
        }
        self.push_arc(ends, numbers)
    }

    #[inline(always)]
    fn push_arc(&mut self, (tail, head): (i32, i32), numbers: [Number; 3]) -> Result {
        if self.problem.tail.len() == self.problem.tail.capacity() {
            self.make_room()?;
        }
        self.problem.tail.push(tail);
        self.problem.head.push(head);
        self.problem.data.push_arc(numbers)
    }

    /// Doubles the room, up to the promised arcs and those that a maximum flow adds.
    #[cold]
    fn make_room(&mut self) -> Result {
        let held = self.problem.tail.len();
        let more = match self.promised_arcs.checked_sub(held) {
            Some(missing) => held.max(1 << 16).min(missing + 1),
            None => self.node_lines.len(),
        };
        self.problem.tail.try_reserve_exact(more)?;
        self.problem.head.try_reserve_exact(more)?;
        self.problem.data.reserve_arcs(more)
    }

    fn remember_line(&mut self, line: u64) -> Result {
        let arc = self.problem.tail.len();
        let follows =
            |&(earlier, its_line): &(usize, u64)| its_line + (arc - earlier) as u64 == line;
        if !self.arc_lines.last().is_some_and(follows) {
            push(&mut self.arc_lines, (arc, line))?;
        }
        Ok(())
    }

    pub(crate) fn supply(&mut self, line: u64, node: i64, supply: Number) -> Result {
        let node = self.node(line, "node", node)?;
        let supply = self.rules.amount(line, "supply", supply)?;
        if let Number::Integer(supply) = supply {
            self.listed_supply += i128::from(supply);
        }
        push(&mut self.node_lines, NodeLine { line, node, supply })
    }

    pub(crate) fn finish(mut self, last_line: u64) -> Result<(Problem, Warnings)> {
        self.sort_node_lines()?;
        if self.rules.dialect == Dialect::Cs2 && self.listed_supply != 0 {
            return Err(malformed!(
                last_line,
                "unbalanced problem: the supplies sum to {}",
                self.listed_supply
            ));
        }
        if self.kind() == Kind::MaximumFlow {
            self.close_circulation(last_line)?;
        }
        if let Some(line) = self.first_line_with_node_zero {
            self.count_from_zero(line)?;
        }
        if self.kind() == Kind::Assignment {
            self.add_demands()?;
        } else {
            let supplied = self.node_lines.iter_mut().map(|entry| &mut entry.node);
            self.problem.drop_unused_nodes(supplied)?;
        }
        let Problem {
            base, nodes, data, ..
        } = &mut self.problem;
        data.clear_supplies(*nodes)?;
        for entry in &self.node_lines {
            data.set_supply((entry.node - *base) as usize, entry.supply)?;
        }
        let warnings = self.rules.finish(self.problem.is_real());
        Ok((self.problem, warnings))
    }

    /// Some readers add repeated lines up and some keep the last, so neither is a safe guess.
    fn sort_node_lines(&mut self) -> Result {
        (self.node_lines).sort_unstable_by_key(|entry| (entry.node, entry.line));
        let repeat = (self.node_lines.windows(2))
            .filter(|pair| pair[0].node == pair[1].node && self.rules.dialect == Dialect::Mcflow)
            .min_by_key(|pair| pair[1].line);
        let Some([first, NodeLine { line, node, supply }]) = repeat else {
            return Ok(());
        };
        Err(
            if self.kind() == Kind::MaximumFlow && first.supply != *supply {
                malformed!(*line, "node {node} is both the source and the sink")
            } else {
                malformed!(*line, "node {node} already has an n line")
            },
        )
    }

    /// Adds the arcs that make a maximum flow a circulation, which has no supplies.
    fn close_circulation(&mut self, last_line: u64) -> Result {
        let is_source = |entry: &NodeLine| entry.supply.exceeds(Number::ZERO);
        let first = |wanted, role, letter| {
            let entry = self
                .node_lines
                .iter()
                .find(|entry| is_source(entry) == wanted);
            entry
                .map(|entry| entry.node)
                .ok_or_else(|| malformed!(last_line, "no line 'n NODE {letter}' names the {role}"))
        };
        let (source, sink) = (first(true, "source", 's')?, first(false, "sink", 't')?);
        let unlimited = |cost| [Number::ZERO, Number::UNLIMITED, Number::Integer(cost)];
        for index in 0..self.node_lines.len() {
            let entry = &self.node_lines[index];
            let ends = if is_source(entry) {
                (source, entry.node)
            } else {
                (entry.node, sink)
            };
            if ends.0 != ends.1 {
                self.push_arc(ends, unlimited(0))?;
            }
        }
        self.push_arc((sink, source), unlimited(-1))?;
        self.problem.legend.added_arcs = self.problem.tail.len() - self.promised_arcs;
        self.problem.legend.is_negated = true;
        self.node_lines.clear();
        Ok(())
    }

    fn count_from_zero(&mut self, line: u64) -> Result {
        let Problem {
            nodes, tail, head, ..
        } = &mut self.problem;
        let last = *nodes as i32;
        let uses_last = self
            .node_lines
            .last()
            .is_some_and(|entry| entry.node == last)
            || tail.contains(&last)
            || head.contains(&last);
        match (self.rules.dialect, uses_last) {
            (Dialect::Cs2, _) => *nodes += usize::from(uses_last),
            (Dialect::Mcflow, false) => self
                .rules
                .warnings
                .note(line, "there is a node 0, so nodes are counted from 0"),
            (Dialect::Mcflow, true) => {
                return Err(malformed!(
                    line,
                    "node 0 is outside 1..{last}; nodes cannot count from 0, because there is a node {last}"
                ));
            }
        }
        self.problem.base = 0;
        Ok(())
    }

    /// In an assignment, every node without a line is on the second side.
    fn add_demands(&mut self) -> Result {
        let Problem {
            nodes,
            base,
            tail,
            head,
            data,
            ..
        } = &mut self.problem;
        data.clear_supplies(*nodes)?;
        let mut has_line = Vec::new();
        lengthen(&mut has_line, *nodes + 1)?;
        for entry in &self.node_lines {
            has_line[entry.node as usize] = true;
        }
        let on_first_side = |node: i32| has_line[node as usize];
        let goes_across = |arc: &usize| on_first_side(tail[*arc]) && !on_first_side(head[*arc]);
        if let Some(arc) = (0..tail.len()).find(|arc| !goes_across(arc)) {
            let run = self.arc_lines.partition_point(|run| run.0 <= arc) - 1;
            let (first, line) = self.arc_lines[run];
            return Err(malformed!(
                line + (arc - first) as u64,
                "the arc from {} to {} must lead from a node with an n line to one without",
                tail[arc],
                head[arc]
            ));
        }
        (*base..*base + *nodes as i32)
            .filter(|&node| !on_first_side(node))
            .try_for_each(|node| data.set_supply((node - *base) as usize, Number::Integer(-1)))
    }
}
