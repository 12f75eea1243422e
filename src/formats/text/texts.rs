//! Many short texts in one buffer.

use crate::formats::problem::columns::push;
use crate::formats::report::Result;
use std::ops::Index;

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Texts {
    joined: String,
    ends: Vec<usize>,
}

impl Texts {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn is_ascii(&self) -> bool {
        self.joined.is_ascii()
    }

    pub(crate) fn push(&mut self, text: &str) -> Result {
        self.joined.try_reserve(text.len())?;
        self.joined.push_str(text);
        push(&mut self.ends, self.joined.len())
    }
}

impl Index<usize> for Texts {
    type Output = str;

    fn index(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |last| self.ends[last]);
        &self.joined[start..self.ends[index]]
    }
}
