//! Reading a model's problem, its solution and its proofs.

use super::{Handle, Held, any_type, read};
use crate::base::error::Error;
use crate::base::memory;
use crate::ffi::arguments::{self, required};
use crate::ffi::results::{Output, SolutionOutputs, apart};

/// Gives the numbers of nodes and of arcs, including closed arcs and those that pricing added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_size(
    model: *const Handle,
    nodes: *mut i32,
    arcs: *mut i64,
) -> i32 {
    unsafe {
        read(model, |state| {
            let size = any_type!(state.loaded()?, model => (model.nodes(), model.arcs()));
            let (nodes, arcs) = (
                Output::new("nodes", nodes, 1)?,
                Output::new("arcs", arcs, 1)?,
            );
            apart(&[nodes.extent(), arcs.extent()])?;
            nodes.write([size.0 as i32]);
            arcs.write([size.1 as i64]);
            Ok(())
        })
    }
}

/// Gives the data of the `count` arcs listed in `arc`. Each output has `count` entries. This is how
/// to learn which arcs pricing added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_arcs_i64(
    model: *const Handle,
    count: i64,
    arc: *const i64,
    tail: *mut i32,
    head: *mut i32,
    lower: *mut i64,
    upper: *mut i64,
    cost: *mut i64,
) -> i32 {
    unsafe { get_arcs(model, count, arc, [tail, head], [lower, upper, cost]) }
}

/// mcflow_model_get_arcs_i64 for 32-bit data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_arcs_i32(
    model: *const Handle,
    count: i64,
    arc: *const i64,
    tail: *mut i32,
    head: *mut i32,
    lower: *mut i32,
    upper: *mut i32,
    cost: *mut i32,
) -> i32 {
    unsafe { get_arcs(model, count, arc, [tail, head], [lower, upper, cost]) }
}

/// mcflow_model_get_arcs_i64 for doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_arcs_f64(
    model: *const Handle,
    count: i64,
    arc: *const i64,
    tail: *mut i32,
    head: *mut i32,
    lower: *mut f64,
    upper: *mut f64,
    cost: *mut f64,
) -> i32 {
    unsafe { get_arcs(model, count, arc, [tail, head], [lower, upper, cost]) }
}

unsafe fn get_arcs<T: Held>(
    model: *const Handle,
    count: i64,
    arc: *const i64,
    [tail, head]: [*mut i32; 2],
    [lower, upper, cost]: [*mut T; 3],
) -> i32 {
    unsafe {
        read(model, |state| {
            let model = state.model::<T>()?;
            let count = arguments::count("count", count)?;
            let numbers = required("arc", arc, count)?;
            let (tail, head) = (
                Output::new("tail", tail, count)?,
                Output::new("head", head, count)?,
            );
            let (lower, upper) = (
                Output::new("lower", lower, count)?,
                Output::new("upper", upper, count)?,
            );
            let cost = Output::new("cost", cost, count)?;
            apart(&[
                tail.extent(),
                head.extent(),
                lower.extent(),
                upper.extent(),
                cost.extent(),
            ])?;
            let mut arcs = memory::reserved(count)?;
            for &number in numbers {
                arcs.push(model.arc(number)?);
            }
            tail.write(arcs.iter().map(|arc| arc.tail));
            head.write(arcs.iter().map(|arc| arc.head));
            lower.write(arcs.iter().map(|arc| arc.lower));
            upper.write(arcs.iter().map(|arc| arc.upper));
            cost.write(arcs.iter().map(|arc| arc.cost));
            Ok(())
        })
    }
}

/// After MCFLOW_OPTIMAL, gives flow [arcs], potential [nodes] and objective [1], as mcflow_solve_i64
/// does. If one does not fit its type, pass NULL for it to get the others.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_solution_i64(
    model: *const Handle,
    flow: *mut i64,
    potential: *mut i64,
    objective: *mut i64,
) -> i32 {
    unsafe { get_solution(model, flow, potential, objective) }
}

/// mcflow_model_get_solution_i64 for 32-bit data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_solution_i32(
    model: *const Handle,
    flow: *mut i32,
    potential: *mut i64,
    objective: *mut i64,
) -> i32 {
    unsafe { get_solution(model, flow, potential, objective) }
}

/// mcflow_model_get_solution_i64 for doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_solution_f64(
    model: *const Handle,
    flow: *mut f64,
    potential: *mut f64,
    objective: *mut f64,
) -> i32 {
    unsafe { get_solution(model, flow, potential, objective) }
}

unsafe fn get_solution<T: Held>(
    model: *const Handle,
    flow: *mut T,
    potential: *mut T::Wide,
    objective: *mut T::Wide,
) -> i32 {
    unsafe {
        read(model, |state| {
            let model = state.model::<T>()?;
            let outputs =
                SolutionOutputs::new((model.nodes(), model.arcs()), flow, potential, objective)?;
            if flow.is_null() && potential.is_null() {
                // This alone takes no time in the size of the model.
                let value = model.objective()?;
                let objective = Output::new("objective", objective, 1)?;
                objective.admit(value, String::new)?;
                objective.write_narrowed([value]);
                return Ok(());
            }
            let solution = model.solution()?;
            // The model may derive its potentials from a basis, which takes time.
            let potentials = if potential.is_null() {
                &[]
            } else {
                model.potentials()?
            };
            outputs.deliver(solution, potentials, model.base())
        })
    }
}

/// After MCFLOW_OPTIMAL, gives the amounts that the option `balance` left unrouted.
///
///   surplus [1]    output: the supply that stays at its sources
///   shortfall [1]  output: the demand that is not met
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_unrouted_i64(
    model: *const Handle,
    surplus: *mut i64,
    shortfall: *mut i64,
) -> i32 {
    unsafe { get_unrouted::<i64>(model, surplus, shortfall) }
}

/// mcflow_model_get_unrouted_i64 for 32-bit data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_unrouted_i32(
    model: *const Handle,
    surplus: *mut i64,
    shortfall: *mut i64,
) -> i32 {
    unsafe { get_unrouted::<i32>(model, surplus, shortfall) }
}

/// mcflow_model_get_unrouted_i64 for doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_unrouted_f64(
    model: *const Handle,
    surplus: *mut f64,
    shortfall: *mut f64,
) -> i32 {
    unsafe { get_unrouted::<f64>(model, surplus, shortfall) }
}

unsafe fn get_unrouted<T: Held>(
    model: *const Handle,
    surplus: *mut T::Wide,
    shortfall: *mut T::Wide,
) -> i32 {
    unsafe {
        read(model, |state| {
            let model = state.model::<T>()?;
            let solution = model.solution()?;
            let (surplus, shortfall) = (
                Output::new("surplus", surplus, 1)?,
                Output::new("shortfall", shortfall, 1)?,
            );
            apart(&[surplus.extent(), shortfall.extent()])?;
            surplus.admit(solution.surplus(), String::new)?;
            shortfall.admit(solution.shortfall(), String::new)?;
            surplus.write_narrowed([solution.surplus()]);
            shortfall.write_narrowed([solution.shortfall()]);
            Ok(())
        })
    }
}

/// After MCFLOW_INFEASIBLE, gives the proof: a set of nodes whose net supply lies outside what its
/// boundary arcs can carry.
///
///   count [1]      output: the size of the set, at most the number of nodes
///   node [*count]  output: the nodes, in rising order. Pass NULL first to learn the size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_cut(
    model: *const Handle,
    count: *mut i32,
    node: *mut i32,
) -> i32 {
    unsafe {
        read(model, |state| {
            let cut = any_type!(state.loaded()?, model => model.cut())?;
            deliver_list(cut, count, ("node", node))
        })
    }
}

/// After MCFLOW_UNBOUNDED, gives the proof: a cycle of unlimited arcs with negative cost (positive
/// under maximize=on).
///
///   count [1]     output: the length of the cycle, at most the number of nodes
///   arc [*count]  output: the arcs, in the cycle's order. Pass NULL first to learn the length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_cycle(
    model: *const Handle,
    count: *mut i64,
    arc: *mut i64,
) -> i32 {
    unsafe {
        read(model, |state| {
            let cycle = any_type!(state.loaded()?, model => model.cycle())?;
            deliver_list(cycle, count, ("arc", arc))
        })
    }
}

unsafe fn deliver_list<N: From<i32>>(
    members: &[i32],
    count: *mut N,
    (name, list): (&'static str, *mut N),
) -> Result<(), Error> {
    let count = unsafe { Output::new("count", count, 1) }?;
    let list = unsafe { Output::new(name, list, members.len()) }?;
    apart(&[count.extent(), list.extent()])?;
    count.write([(members.len() as i32).into()]);
    list.write(members.iter().map(|&member| member.into()));
    Ok(())
}
