//! The statistics of a model's last solve, by name and as text.

use super::{Handle, State, any_type, read};
use crate::base::error::Error;
use crate::base::statistics::Statistics;
use crate::ffi::arguments;
use crate::ffi::results::Output;
use std::ffi::c_char;
use std::time::Duration;

/// After a solve that gave no error, gives its statistics as name=value words, such as
/// "method=simplex time=0.0021 time-prepare=0.0003 ... pivots=412". `method` lists the methods that
/// ran, joined by '+'. `time` and each `time-PHASE` are in seconds. The rest are the methods' counts.
///
///   text [1]  output: a string that the model owns until it is next solved, loaded or freed
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_statistics(
    model: *const Handle,
    text: *mut *const c_char,
) -> i32 {
    unsafe {
        read(model, |state| {
            let statistics = statistics(state)?;
            let words = state.statistics.get_or_init(|| {
                let words: String = figures(statistics)
                    .map(|(name, value)| format!(" {name}={value}"))
                    .collect();
                format!("method={}{words}\0", statistics.method())
            });
            Output::new("text", text, 1)?.write([words.as_ptr().cast()]);
            Ok(())
        })
    }
}

/// Gives the one number among those statistics that has this `name`, in value [1]. A name that the
/// solve did not record is MCFLOW_ERROR_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_statistic(
    model: *const Handle,
    name: *const c_char,
    value: *mut f64,
) -> i32 {
    unsafe {
        read(model, |state| {
            let (statistics, name) = (statistics(state)?, arguments::text(name));
            let Some((_, figure)) = figures(statistics).find(|figure| figure.0 == name) else {
                let names: Vec<_> = figures(statistics).map(|figure| figure.0).collect();
                let names = names.join(", ");
                return Err(Error::Argument(format!(
                    "the last solve recorded no '{name}'; it has {names}"
                )));
            };
            Output::new("value", value, 1)?.write([figure]);
            Ok(())
        })
    }
}

fn statistics(state: &State) -> Result<&Statistics, Error> {
    any_type!(state.loaded()?, model => model.statistics())
}

fn figures(statistics: &Statistics) -> impl Iterator<Item = (String, f64)> {
    let total: Duration = statistics.times().map(|(_, time)| time).sum();
    let times = statistics
        .times()
        .map(|(phase, time)| (format!("time-{phase}"), time));
    let counts = statistics
        .counts()
        .map(|(name, count)| (name.into(), count as f64));
    std::iter::once(("time".into(), total))
        .chain(times)
        .map(|(name, time)| (name, time.as_nanos() as f64 / 1e9))
        .chain(counts)
}
