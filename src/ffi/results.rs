//! From results to the caller's arrays: every output is checked before any is written.

use super::arguments::plausible;
use crate::base::error::Error;
use crate::base::memory;
use crate::number::amount::Value;
use crate::number::total::Total;
use crate::problem::network::Number;
use crate::problem::outcome::Solution;
use std::fmt::Display;
use std::ops::Range;

/// A C type that takes results of type `V`, where they fit.
pub(crate) trait Holds<V>: Copy + Default {
    const C_NAME: &'static str;

    fn narrow(value: V) -> Option<Self>;
    fn widen(self) -> V;
}

macro_rules! holds {
    ($($narrow:ty = $name:literal, $wide:ty, $narrowing:expr, $widening:expr;)*) => {$(
        impl Holds<$wide> for $narrow {
            const C_NAME: &'static str = $name;

            #[inline]
            fn narrow(value: $wide) -> Option<Self> {
                $narrowing(value)
            }

            #[inline]
            fn widen(self) -> $wide {
                $widening(self)
            }
        }
    )*};
}
holds! {
    i32 = "int32_t", i128, |value| i32::try_from(value).ok(), i128::from;
    i64 = "int64_t", i128, |value| i64::try_from(value).ok(), i128::from;
    i64 = "int64_t", Total, Total::to_i64, |value| i128::from(value).into();
    f64 = "double", f64, |value: f64| value.is_finite().then_some(value), f64::from;
}

/// The number type of a family of exports.
pub(crate) trait Exported: Number + Holds<Self::Value> {
    const SUFFIX: &'static str;
    /// The C type of potentials and objectives.
    type Wide: Holds<Self::Value> + Holds<<Self::Value as Value>::Objective>;
}

impl Exported for i32 {
    const SUFFIX: &'static str = "i32";
    type Wide = i64;
}

impl Exported for i64 {
    const SUFFIX: &'static str = "i64";
    type Wide = i64;
}

impl Exported for f64 {
    const SUFFIX: &'static str = "f64";
    type Wide = f64;
}

/// The caller's numbers in the type of results.
pub(crate) fn widened<V, T: Holds<V>>(values: &[T]) -> Result<Vec<V>, Error> {
    Ok(memory::collected(values.iter().map(|value| value.widen()))?)
}

/// An array that the caller may have asked for. It stays a raw pointer, since it may be
/// uninitialised or overlap an input.
pub(crate) struct Output<T> {
    name: &'static str,
    start: *mut T,
    length: usize,
}

/// An output's name and the addresses of its bytes.
pub(crate) type Extent = (&'static str, Range<usize>);

impl<T> Output<T> {
    /// # Safety
    /// `start` is NULL or has room for `length` entries, and no slice of them is used after a write.
    pub(crate) unsafe fn new(
        name: &'static str,
        start: *mut T,
        length: usize,
    ) -> Result<Self, Error> {
        let length = if start.is_null() { 0 } else { length };
        if length > 0 {
            plausible(name, start, length)?;
        }
        Ok(Output {
            name,
            start,
            length,
        })
    }

    pub(crate) fn extent(&self) -> Extent {
        let start = self.start.addr();
        let end = start.saturating_add(self.length * size_of::<T>());
        (self.name, start..end)
    }

    pub(crate) fn write(&self, values: impl IntoIterator<Item = T>) {
        for (index, value) in values.into_iter().take(self.length).enumerate() {
            self.write_at(index, value);
        }
    }

    #[inline]
    pub(crate) fn write_at(&self, index: usize, value: T) {
        if index < self.length {
            // SAFETY: the index is below the length that `new` was promised.
            unsafe { self.start.add(index).write(value) };
        }
    }

    /// Refuses a value that is wanted and does not fit. `place` names where it belongs.
    pub(crate) fn admit<V: Copy + Display>(
        &self,
        value: V,
        place: impl FnOnce() -> String,
    ) -> Result<(), Error>
    where
        T: Holds<V>,
    {
        if self.length == 0 || T::narrow(value).is_some() {
            return Ok(());
        }
        let (name, place, kind) = (self.name, place(), T::C_NAME);
        Err(Error::Overflow(format!(
            "{place}{name} {value} does not fit {kind}"
        )))
    }

    /// Admits the value of each node or arc, given with its index from 0.
    pub(crate) fn admit_each<V: Copy + Display>(
        &self,
        (noun, base): (&str, i32),
        values: impl Iterator<Item = (usize, V)>,
    ) -> Result<(), Error>
    where
        T: Holds<V>,
    {
        let misfit = (values.take(self.length)).find(|&(_, value)| T::narrow(value).is_none());
        misfit.map_or(Ok(()), |(index, value)| {
            self.admit(value, || format!("{noun} {}: ", index + base as usize))
        })
    }

    /// Writes values that were admitted.
    pub(crate) fn write_narrowed<V>(&self, values: impl IntoIterator<Item = V>)
    where
        T: Holds<V>,
    {
        self.write((values.into_iter()).map(|value| T::narrow(value).unwrap_or_default()));
    }
}

/// Refuses outputs that share memory, since one would overwrite the other.
pub(crate) fn apart(extents: &[Extent]) -> Result<(), Error> {
    for (index, (name, bytes)) in extents.iter().enumerate() {
        for (other, others) in &extents[..index] {
            if bytes.start.max(others.start) < bytes.end.min(others.end) {
                return Err(Error::Argument(format!("{other} and {name} overlap")));
            }
        }
    }
    Ok(())
}

/// The arguments `flow`, `potential` and `objective`.
pub(crate) struct SolutionOutputs<T: Exported> {
    flow: Output<T>,
    potential: Output<T::Wide>,
    objective: Output<T::Wide>,
}

impl<T: Exported> SolutionOutputs<T> {
    /// # Safety
    /// As for [`Output::new`], with `arcs` flows, `nodes` potentials and one objective.
    pub(crate) unsafe fn new(
        (nodes, arcs): (usize, usize),
        flow: *mut T,
        potential: *mut T::Wide,
        objective: *mut T::Wide,
    ) -> Result<Self, Error> {
        let outputs = unsafe {
            Self {
                flow: Output::new("flow", flow, arcs)?,
                potential: Output::new("potential", potential, nodes)?,
                objective: Output::new("objective", objective, 1)?,
            }
        };
        apart(&[
            outputs.flow.extent(),
            outputs.potential.extent(),
            outputs.objective.extent(),
        ])?;
        Ok(outputs)
    }

    pub(crate) fn deliver(
        &self,
        solution: &Solution<T::Value>,
        potentials: &[T::Value],
        base: i32,
    ) -> Result<(), Error> {
        let potentials = || potentials.iter().copied();
        self.flow
            .admit_each(("arc", base), solution.flow.carried())?;
        self.potential
            .admit_each(("node", base), potentials().enumerate())?;
        self.objective.admit(solution.objective(), String::new)?;

        self.flow.write(std::iter::repeat(T::default()));
        for (arc, amount) in solution.flow.carried() {
            self.flow
                .write_at(arc, T::narrow(amount).unwrap_or_default());
        }
        self.potential.write_narrowed(potentials());
        self.objective.write_narrowed([solution.objective()]);
        Ok(())
    }
}
