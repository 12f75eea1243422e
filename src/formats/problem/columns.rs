//! The bounds, costs and supplies of a problem, in the narrowest type that holds them all.

use crate::formats::problem::amount::Amount;
use crate::formats::report::Result;
use crate::formats::text::number::Number;
use crate::formats::text::printer::Field;

/// A type that a problem is stored in.
pub(crate) trait Stored:
    crate::Number<Value: Amount> + Field + Default + PartialOrd
{
    const IS_REAL: bool = false;

    /// `None` if the number needs a wider type.
    fn from_number(number: Number) -> Option<Self>;
    fn to_number(self) -> Number;
    fn to_flow(self) -> Self::Value;

    /// The type's largest value stands for no limit, so as a limit it needs a wider type.
    #[inline]
    fn from_upper(upper: Number) -> Option<Self> {
        match upper {
            Number::UNLIMITED => Some(Self::UNLIMITED),
            _ => Self::from_number(upper).filter(|&upper| upper != Self::UNLIMITED),
        }
    }

    fn to_upper(self) -> Number {
        if self == Self::UNLIMITED {
            Number::UNLIMITED
        } else {
            self.to_number()
        }
    }
}

macro_rules! implement_stored {
    ($($integer:ty),*) => {$(
        impl Stored for $integer {
            #[inline]
            fn from_number(number: Number) -> Option<Self> {
                match number {
                    Number::Integer(value) => value.try_into().ok(),
                    Number::Real(_) => None,
                }
            }

            fn to_number(self) -> Number {
                Number::Integer(self.into())
            }

            fn to_flow(self) -> i128 {
                self.into()
            }
        }
    )*};
}
implement_stored!(i32, i64);

impl Stored for f64 {
    const IS_REAL: bool = true;

    #[inline]
    fn from_number(number: Number) -> Option<Self> {
        Some(number.to_f64())
    }

    fn to_number(self) -> Number {
        Number::Real(self)
    }

    fn to_flow(self) -> f64 {
        self
    }
}

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Columns<T> {
    /// Empty while all are zero.
    pub(crate) lower: Vec<T>,
    pub(crate) upper: Vec<T>,
    pub(crate) cost: Vec<T>,
    pub(crate) supply: Vec<T>,
}

impl<T: Stored> Columns<T> {
    /// Whether the numbers fit. If not, nothing changes.
    #[inline(always)]
    fn push_arc(&mut self, [lower, upper, cost]: [Number; 3]) -> Result<bool> {
        let (Some(lower), Some(upper), Some(cost)) = (
            T::from_number(lower),
            T::from_upper(upper),
            T::from_number(cost),
        ) else {
            return Ok(false);
        };
        if lower != T::default() || !self.lower.is_empty() {
            self.lower
                .try_reserve_exact(self.cost.capacity() - self.lower.len())?;
            self.lower.resize(self.cost.len(), T::default());
            self.lower.push(lower);
        }
        self.upper.push(upper);
        self.cost.push(cost);
        Ok(true)
    }

    fn set_supply(&mut self, node: usize, supply: Number) -> Result<bool> {
        let Some(supply) = T::from_number(supply) else {
            return Ok(false);
        };
        self.supply[node] = supply;
        Ok(true)
    }

    /// Converts one column at a time, so that only one is ever held twice.
    fn widened<Wider: Stored>(&mut self) -> Result<Columns<Wider>> {
        let convert = |column: &mut Vec<T>, widen: fn(T) -> Option<Wider>| -> Result<Vec<Wider>> {
            let mut wider = Vec::new();
            wider.try_reserve_exact(column.capacity())?;
            wider.extend(std::mem::take(column).into_iter().filter_map(widen));
            Ok(wider)
        };
        let plain = |value: T| Wider::from_number(value.to_number());
        Ok(Columns {
            lower: convert(&mut self.lower, plain)?,
            upper: convert(&mut self.upper, |upper| Wider::from_upper(upper.to_upper()))?,
            cost: convert(&mut self.cost, plain)?,
            supply: convert(&mut self.supply, plain)?,
        })
    }
}

pub(crate) fn push<T>(list: &mut Vec<T>, item: T) -> Result {
    list.try_reserve(1)?;
    list.push(item);
    Ok(())
}

/// Pads `list` with zeros to at least `length`.
pub(crate) fn lengthen<T: Clone + Default>(list: &mut Vec<T>, length: usize) -> Result {
    if let Some(more) = length.checked_sub(list.len()) {
        list.try_reserve(more)?;
        list.resize(length, T::default());
    }
    Ok(())
}

#[derive(Debug, PartialEq)]
pub(crate) enum Data {
    Narrow(Columns<i32>),
    Wide(Columns<i64>),
    Real(Columns<f64>),
}

/// Evaluates `$body` with `$columns` bound to the columns of `$data`, whatever their type.
macro_rules! with_columns {
    ($data:expr, |$columns:ident| $body:expr) => {
        match $data {
            $crate::formats::problem::Data::Narrow($columns) => $body,
            $crate::formats::problem::Data::Wide($columns) => $body,
            $crate::formats::problem::Data::Real($columns) => $body,
        }
    };
}
pub(crate) use with_columns;

impl Data {
    pub(crate) fn reserve_arcs(&mut self, more: usize) -> Result {
        with_columns!(self, |columns| {
            columns.upper.try_reserve_exact(more)?;
            Ok(columns.cost.try_reserve_exact(more)?)
        })
    }

    /// Adds an arc without a lower bound, if its numbers are small and the columns take them as
    /// they are.
    #[inline(always)]
    pub(crate) fn push_ordinary_arc(&mut self, upper: i64, cost: i64) -> bool {
        let Ok(cost) = i32::try_from(cost) else {
            return false;
        };
        let fits = |most: u32| upper == i64::MAX || (0..=most.into()).contains(&upper);
        match self {
            Data::Narrow(columns) if columns.lower.is_empty() && fits(i32::MAX as u32 - 1) => {
                columns.upper.push(upper.min(i32::MAX.into()) as i32);
                columns.cost.push(cost);
            }
            Data::Wide(columns) if columns.lower.is_empty() && fits(u32::MAX) => {
                columns.upper.push(upper);
                columns.cost.push(cost.into());
            }
            _ => return false,
        }
        true
    }

    /// Adds a lower bound, an upper bound and a cost, for which there is room.
    #[inline(always)]
    pub(crate) fn push_arc(&mut self, numbers: [Number; 3]) -> Result {
        while !with_columns!(self, |columns| columns.push_arc(numbers)?) {
            self.widen()?;
        }
        Ok(())
    }

    pub(crate) fn set_supply(&mut self, node: usize, supply: Number) -> Result {
        while !with_columns!(self, |columns| columns.set_supply(node, supply)?) {
            self.widen()?;
        }
        Ok(())
    }

    /// Gives each of `nodes` nodes a supply of 0.
    pub(crate) fn clear_supplies(&mut self, nodes: usize) -> Result {
        with_columns!(self, |columns| lengthen(&mut columns.supply, nodes))
    }

    #[cold]
    pub(crate) fn widen(&mut self) -> Result {
        match self {
            Data::Narrow(columns) => *self = Data::Wide(columns.widened()?),
            Data::Wide(columns) => *self = Data::Real(columns.widened()?),
            Data::Real(_) => {}
        }
        Ok(())
    }
}
