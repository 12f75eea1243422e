//! Faults and shortages of a matrix in words, in the caller's numbering.

use crate::base::error::{Error, Halt};
use crate::base::memory;
use crate::certify::explain::listed;
use crate::number::amount::Amount;
use crate::problem::matrix::{Pair, Shortage};

#[derive(Clone, Copy)]
pub(super) struct Wording {
    pub(super) base: i32,
    /// Whether the view's rows are the caller's columns.
    pub(super) is_turned: bool,
    pub(super) is_assignment: bool,
}

impl Wording {
    /// From the caller's order of the sides to the view's, or back.
    pub(super) fn turn<T>(self, mut sides: [T; 2]) -> [T; 2] {
        if self.is_turned {
            sides.reverse();
        }
        sides
    }

    pub(super) fn bad_entry(self, pair: Pair, cost: f64) -> Error {
        let [row, column] = self.turn(pair).map(|index| index as i32 + self.base);
        Error::Argument(format!(
            "row {row}, column {column}: cost is {cost}; it must be finite, or +inf to forbid the pair"
        ))
    }

    /// `sets` holds the members of each side with their mass. Those of side `needy` have more.
    pub(super) fn shortage<V: Amount>(
        self,
        needy: usize,
        sets: [(Vec<u32>, V); 2],
        shape: [usize; 2],
    ) -> Result<Shortage, Halt> {
        let (needy, sets) = (needy ^ usize::from(self.is_turned), self.turn(sets));
        let other = 1 - needy;
        let labels = |side: usize| {
            memory::collected(sets[side].0.iter().map(|&index| index as i32 + self.base))
        };
        let (members, nouns) = ([labels(0)?, labels(1)?], ["row", "column"]);
        let [these, those] = [needy, other].map(|side| listed(nouns[side], &members[side]));
        let amounts = sets.each_ref().map(|set| set.1.shown());
        let message = if members[other].is_empty() {
            format!("no {} is allowed for {these}", nouns[other])
        } else if self.is_assignment {
            format!("{these} can be paired only with {those}")
        } else if members[other].len() == self.turn(shape)[other] {
            let (name, opposite) = [("supplies", "demands"), ("demands", "supplies")][needy];
            format!(
                "the {name} of {these} sum to {}, but all {opposite} to {}",
                amounts[needy], amounts[other]
            )
        } else {
            let [verb, link, ability] =
                [["send", "to", "take"], ["receive", "from", "give"]][needy];
            format!(
                "{these} must {verb} {} units, but only {link} {those}, which can {ability} {}",
                amounts[needy], amounts[other]
            )
        };
        let [rows, columns] = members;
        Ok(Shortage {
            rows,
            columns,
            message,
        })
    }
}
