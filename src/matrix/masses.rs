//! The supplies and demands of a matrix.

use crate::base::error::Error;
use crate::base::memory;
use crate::problem::lines::{Exact, Table};
use crate::problem::network::Number;

/// Real totals that agree to this share are made equal. Masses often come from single precision.
const AGREEMENT: f64 = 1e-6;

/// The masses in the type of flows, with real demands scaled to a total that nearly agrees.
pub(super) fn validated<T: Number<Value = V>, V: Exact>(
    given: [&[T]; 2],
    shape: [usize; 2],
    base: i32,
) -> Result<[Vec<V>; 2], Error> {
    let mut mass = [Vec::new(), Vec::new()];
    for (side, (noun, name)) in [("row", "supply"), ("column", "demand")]
        .into_iter()
        .enumerate()
    {
        let (given, count) = (given[side], shape[side]);
        if given.len() != count {
            let entries = given.len();
            return Err(Error::Argument(format!(
                "{name} has {entries} entries, but there are {count} {noun}s"
            )));
        }
        let is_valid = |mass: &T| mass.is_finite() && *mass >= T::default();
        if let Some(index) = given.iter().position(|mass| !is_valid(mass)) {
            let (label, mass) = (index + base as usize, given[index]);
            return Err(Error::Argument(format!(
                "{noun} {label}: {name} is {mass}; it must be finite and not negative"
            )));
        }
        mass[side] = memory::collected(given.iter().map(|mass| mass.to_value()))?;
        if !total(&mass[side]).is_finite() {
            return Err(Error::Overflow(format!(
                "the total {name} does not fit double"
            )));
        }
    }
    let [supply, demand] = [0, 1].map(|side| total(&mass[side]).approximate());
    if !V::IS_EXACT && supply != demand && (supply - demand).abs() <= AGREEMENT * supply.max(demand)
    {
        let scaled = |mass: V| V::of_double(mass.approximate() * (supply / demand));
        mass[1].iter_mut().for_each(|mass| *mass = scaled(*mass));
    }
    Ok(mass)
}

fn total<V: Exact>(mass: &[V]) -> V {
    V::total(mass.iter().fold(V::Sum::default(), |sum, &mass| sum + mass))
}

/// A side that must move more than the other has in all.
pub(super) fn side_in_excess<V: Exact>(table: &Table<V>) -> Option<usize> {
    let totals = table.mass.map(total);
    (0..2).find(|&side| {
        !table.may_stay[side] && totals[side] - totals[side].tolerance() > totals[1 - side]
    })
}
