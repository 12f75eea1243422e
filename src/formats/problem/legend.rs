//! How a network relates to its file: what its nodes and arcs are called there, and what was added.

use crate::formats::problem::{Kind, Stored, Typed};
use crate::formats::report::quoted;
use crate::formats::text::texts::Texts;
use std::fmt::Write;

#[derive(Debug, PartialEq)]
pub(crate) struct Legend {
    pub(crate) nodes: Nodes,
    /// The names of the file's arcs, if they are the columns of a linear program.
    pub(crate) columns: Option<Texts>,
    /// How many arcs the reader put after the file's own.
    pub(crate) added_arcs: usize,
    /// Whether the file asks for a maximum, which is minus the network's least cost.
    pub(crate) is_negated: bool,
}

impl Legend {
    /// For a network that is just as its file has it.
    pub(crate) const PLAIN: Legend = Legend {
        nodes: Nodes::Numbered,
        columns: None,
        added_arcs: 0,
        is_negated: false,
    };
}

#[derive(Debug, PartialEq)]
pub(crate) enum Nodes {
    Numbered,
    /// The file declares far more nodes than it uses. The network has only those in use, whose
    /// numbers in the file are here in rising order.
    Sparse {
        numbers: Vec<i32>,
        declared: usize,
    },
    Named(Texts),
}

/// A node is given by its number in the network, and an arc by its index from 0.
impl<T: Stored> Typed<'_, T> {
    /// The node's number in the file.
    #[inline]
    pub(crate) fn number(&self, node: i32) -> i32 {
        match &self.legend.nodes {
            Nodes::Sparse { numbers, .. } => numbers[self.index(node)],
            _ => node,
        }
    }

    /// The index from 0 of the node with this number in the file, which must be in range. It is
    /// `None` for a node that the network leaves out.
    pub(crate) fn index_of_number(&self, number: i32) -> Option<usize> {
        match &self.legend.nodes {
            Nodes::Sparse { numbers, .. } => numbers.binary_search(&number).ok(),
            _ => Some(self.index(number)),
        }
    }

    pub(crate) fn declared_nodes(&self) -> usize {
        match self.legend.nodes {
            Nodes::Sparse { declared, .. } => declared,
            _ => self.network.nodes,
        }
    }

    /// The node's name in the file, or else its number there.
    pub(crate) fn name(&self, node: i32) -> String {
        match &self.legend.nodes {
            Nodes::Named(names) => names[self.index(node)].into(),
            _ => self.number(node).to_string(),
        }
    }

    pub(crate) fn has_ascii_names(&self) -> bool {
        !matches!(&self.legend.nodes, Nodes::Named(names) if !names.is_ascii())
    }

    /// What the file's objective is when the network's is `cost`.
    pub(crate) fn value(&self, cost: impl ToString) -> String {
        let cost = cost.to_string();
        match (cost.strip_prefix('-'), self.legend.is_negated) {
            (Some(size), true) | (Some(size @ "0"), _) => size.into(),
            (None, true) if cost != "0" => format!("-{cost}"),
            _ => cost,
        }
    }

    /// A message of the library's, with nodes and arcs as the file knows them. The library names
    /// them as in "node 4" and "arcs 4, 7, 9".
    pub(crate) fn in_own_words(&self, message: &str) -> String {
        let mut words = message.split(' ').peekable();
        let mut text = String::new();
        while let Some(word) = words.next() {
            let noun = word.strip_suffix('s').unwrap_or(word);
            let is_list = matches!(noun, "node" | "arc")
                && words.peek().is_some_and(|next| label(next).is_some());
            text += word;
            text.push(' ');
            while let Some((member, rest)) = words.peek().and_then(|next| label(next))
                && is_list
            {
                let _ = write!(text, "{}{rest} ", self.called(noun, member));
                words.next();
                if rest != "," || noun == word {
                    break;
                }
            }
        }
        text.pop();
        if self.network.base == 0 && message.contains("arc") {
            text += " (arcs counted from 0, like the nodes)";
        }
        text
    }

    fn called(&self, noun: &str, member: i32) -> String {
        let index = self.index(member);
        let is_named = matches!(self.legend.nodes, Nodes::Named(_));
        let quoted = |name: &str| quoted(name.as_bytes());
        match noun {
            "node" if index >= self.network.nodes => member.to_string(),
            "node" if is_named => quoted(&self.name(member)),
            "node" => self.name(member),
            _ if is_named && index < self.network.tail.len() => {
                let (tail, head) = self.ends(index);
                [tail, head].map(|end| quoted(&self.name(end))).join(" -> ")
            }
            _ => member.to_string(),
        }
    }

    /// What a comment should say of a network that is written in place of its file.
    pub(crate) fn remark(&self) -> Option<&'static str> {
        match self.kind {
            Kind::MaximumFlow => {
                Some("The last arc returns the maximum flow, whose size is minus the least cost.")
            }
            _ if self.legend.is_negated => {
                Some("The costs are negated, so the maximum is minus the least cost.")
            }
            _ => None,
        }
    }
}

/// The number of a node or an arc, and the punctuation after it.
fn label(word: &str) -> Option<(i32, &str)> {
    let digits = word.trim_end_matches([',', ':', ';', '.', ')']);
    Some((digits.parse().ok()?, &word[digits.len()..]))
}
