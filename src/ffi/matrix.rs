//! Assignment and transport on the caller's matrix.

use super::arguments::{self, count, required};
use super::floating_point;
use super::results::{Exported, Output, apart};
use super::status::{self, MCFLOW_INFEASIBLE, guard};
use crate::base::error::Error;
use crate::problem::matrix::{Matrix, MatrixAnswer, MatrixCost, MatrixOutcome, MatrixSolution};
use std::ffi::{c_char, c_void};
use std::ops::ControlFlow;

/// Moves the supplies of the rows to the demands of the columns at the least cost. It reads the
/// matrix in place.
///
///   rows, columns              the counts, at most 500,000,000 together
///   base                       the number of the first row and of the first column: 0 or 1
///   cost                       cost[i * row_step + j * column_step] is the cost of a unit from row i
///                              to column j, with i and j counted from 0. INFINITY forbids the pair.
///   row_step, column_step      how many elements apart two rows are, and two columns: (columns, 1)
///                              for a C array, and (1, rows) for a Fortran array. Neither may be 0.
///   supply [rows]              what each row sends, which is not negative
///   demand [columns]           what each column receives. If the two totals agree to 1e-6 of their
///                              size, the demands are scaled to match. Otherwise see `balance`.
///   options                    as for mcflow_solve_i64
///   count [1]                  output: the number of pairs in use
///   row, column, flow          output: those pairs, in the order of their rows, and their flows.
///                              Each of the three arrays needs room for rows + columns entries.
///   row_potential [rows]       output: the potentials of the rows
///   column_potential [columns] output: the potentials of the columns
///   objective [1]              output: the sum of cost * flow
///
/// The potentials prove the optimum. The reduced cost, cost - row_potential[i] - column_potential[j],
/// is zero for each pair in use, and never negative (under maximize=on, never positive).
///
/// Returns MCFLOW_OPTIMAL, MCFLOW_INFEASIBLE, MCFLOW_STOPPED or an error. For an infeasible matrix
/// mcflow_last_error names the rows or columns at fault.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_transport_f64(
    rows: i32,
    columns: i32,
    base: i32,
    cost: *const f64,
    row_step: i64,
    column_step: i64,
    supply: *const f64,
    demand: *const f64,
    options: *const c_char,
    count: *mut i64,
    row: *mut i32,
    column: *mut i32,
    flow: *mut f64,
    row_potential: *mut f64,
    column_potential: *mut f64,
    objective: *mut f64,
) -> i32 {
    let matrix = ([rows, columns], base, cost, [row_step, column_step]);
    let proof = [row_potential, column_potential, objective];
    unsafe {
        transport(
            matrix,
            [supply, demand],
            options,
            (count, [row, column], flow),
            proof,
        )
    }
}

/// mcflow_transport_f64 for costs in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_transport_f32(
    rows: i32,
    columns: i32,
    base: i32,
    cost: *const f32,
    row_step: i64,
    column_step: i64,
    supply: *const f64,
    demand: *const f64,
    options: *const c_char,
    count: *mut i64,
    row: *mut i32,
    column: *mut i32,
    flow: *mut f64,
    row_potential: *mut f64,
    column_potential: *mut f64,
    objective: *mut f64,
) -> i32 {
    let matrix = ([rows, columns], base, cost, [row_step, column_step]);
    let proof = [row_potential, column_potential, objective];
    unsafe {
        transport(
            matrix,
            [supply, demand],
            options,
            (count, [row, column], flow),
            proof,
        )
    }
}

/// mcflow_transport_f64 for integers, with exact answers. A cost of INT64_MAX forbids the pair.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_transport_i64(
    rows: i32,
    columns: i32,
    base: i32,
    cost: *const i64,
    row_step: i64,
    column_step: i64,
    supply: *const i64,
    demand: *const i64,
    options: *const c_char,
    count: *mut i64,
    row: *mut i32,
    column: *mut i32,
    flow: *mut i64,
    row_potential: *mut i64,
    column_potential: *mut i64,
    objective: *mut i64,
) -> i32 {
    let matrix = ([rows, columns], base, cost, [row_step, column_step]);
    let proof = [row_potential, column_potential, objective];
    unsafe {
        transport(
            matrix,
            [supply, demand],
            options,
            (count, [row, column], flow),
            proof,
        )
    }
}

/// mcflow_transport_i64 for 32-bit data. A cost of INT32_MAX forbids the pair.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_transport_i32(
    rows: i32,
    columns: i32,
    base: i32,
    cost: *const i32,
    row_step: i64,
    column_step: i64,
    supply: *const i32,
    demand: *const i32,
    options: *const c_char,
    count: *mut i64,
    row: *mut i32,
    column: *mut i32,
    flow: *mut i32,
    row_potential: *mut i64,
    column_potential: *mut i64,
    objective: *mut i64,
) -> i32 {
    let matrix = ([rows, columns], base, cost, [row_step, column_step]);
    let proof = [row_potential, column_potential, objective];
    unsafe {
        transport(
            matrix,
            [supply, demand],
            options,
            (count, [row, column], flow),
            proof,
        )
    }
}

/// Computes part of one row of a matrix: cost[k] is the cost from `row` to column first_column + k,
/// for each k below `count`. Rows and columns count from `base`. It must give the same numbers each
/// time. It runs on the caller's thread, and returns 0 to go on, or anything else to stop the solve.
pub type RowFunction = Option<
    unsafe extern "C" fn(
        user: *mut c_void,
        row: i32,
        first_column: i32,
        count: i32,
        cost: *mut f64,
    ) -> i32,
>;

/// mcflow_transport_f64 on a matrix that is never stored. The callback gets the pointer `user`, and
/// is asked for each entry several times. Memory grows with rows + columns, apart from a coarse
/// copy of the matrix of up to 32 MiB and the smaller copies that are made from it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_transport_callback_f64(
    rows: i32,
    columns: i32,
    base: i32,
    callback: RowFunction,
    user: *mut c_void,
    supply: *const f64,
    demand: *const f64,
    options: *const c_char,
    count: *mut i64,
    row: *mut i32,
    column: *mut i32,
    flow: *mut f64,
    row_potential: *mut f64,
    column_potential: *mut f64,
    objective: *mut f64,
) -> i32 {
    let proof = [row_potential, column_potential, objective];
    guard(|| {
        let shape = shape([rows, columns], base)?;
        let callback = callback.ok_or_else(|| Error::Argument("callback is NULL".into()))?;
        let [supply, demand] = unsafe { masses(shape, [supply, demand]) }?;
        let options = unsafe { arguments::options(options) }?;
        let outputs =
            unsafe { Outputs::<f64>::new(shape, NOWHERE, (count, [row, column], flow), proof) }?;
        let fill = |row, first, cost: &mut [f64]| {
            let call =
                || unsafe { callback(user, row, first, cost.len() as i32, cost.as_mut_ptr()) };
            match floating_point::as_host(call) {
                0 => ControlFlow::Continue(()),
                _ => ControlFlow::Break(()),
            }
        };
        outputs.deliver(crate::transport_callback(
            base, fill, supply, demand, &options,
        )?)
    })
}

/// Pairs every row, or every column if those are fewer, with a partner of its own, at the least
/// cost. Under balance=partial it makes as many pairs as can be made.
///
///   column_of_row [rows]  output: each row's column, or base - 1 if it has none
///
/// The other arguments and the statuses are those of mcflow_transport_f64. On the larger side no
/// potential is positive (under maximize=on, negative), and those without a partner are zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_assign_f64(
    rows: i32,
    columns: i32,
    base: i32,
    cost: *const f64,
    row_step: i64,
    column_step: i64,
    options: *const c_char,
    column_of_row: *mut i32,
    row_potential: *mut f64,
    column_potential: *mut f64,
    objective: *mut f64,
) -> i32 {
    let matrix = ([rows, columns], base, cost, [row_step, column_step]);
    let proof = [row_potential, column_potential, objective];
    unsafe { assign(matrix, options, column_of_row, proof) }
}

/// mcflow_assign_f64 for costs in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_assign_f32(
    rows: i32,
    columns: i32,
    base: i32,
    cost: *const f32,
    row_step: i64,
    column_step: i64,
    options: *const c_char,
    column_of_row: *mut i32,
    row_potential: *mut f64,
    column_potential: *mut f64,
    objective: *mut f64,
) -> i32 {
    let matrix = ([rows, columns], base, cost, [row_step, column_step]);
    let proof = [row_potential, column_potential, objective];
    unsafe { assign(matrix, options, column_of_row, proof) }
}

/// mcflow_assign_f64 for integers, with exact answers. A cost of INT64_MAX forbids the pair.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_assign_i64(
    rows: i32,
    columns: i32,
    base: i32,
    cost: *const i64,
    row_step: i64,
    column_step: i64,
    options: *const c_char,
    column_of_row: *mut i32,
    row_potential: *mut i64,
    column_potential: *mut i64,
    objective: *mut i64,
) -> i32 {
    let matrix = ([rows, columns], base, cost, [row_step, column_step]);
    let proof = [row_potential, column_potential, objective];
    unsafe { assign(matrix, options, column_of_row, proof) }
}

/// mcflow_assign_i64 for 32-bit costs. A cost of INT32_MAX forbids the pair.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_assign_i32(
    rows: i32,
    columns: i32,
    base: i32,
    cost: *const i32,
    row_step: i64,
    column_step: i64,
    options: *const c_char,
    column_of_row: *mut i32,
    row_potential: *mut i64,
    column_potential: *mut i64,
    objective: *mut i64,
) -> i32 {
    let matrix = ([rows, columns], base, cost, [row_step, column_step]);
    let proof = [row_potential, column_potential, objective];
    unsafe { assign(matrix, options, column_of_row, proof) }
}

/// The arguments `rows` to `column_step`.
type RawMatrix<C> = ([i32; 2], i32, *const C, [i64; 2]);
/// The arguments `count` to `flow`.
type RawPairs<T> = (*mut i64, [*mut i32; 2], *mut T);
/// The arguments `row_potential` to `objective`.
type RawProof<T> = [*mut <T as Exported>::Wide; 3];

const NOWHERE: *mut i32 = std::ptr::null_mut();

unsafe fn transport<C: MatrixCost<Mass: Exported>>(
    matrix: RawMatrix<C>,
    mass: [*const C::Mass; 2],
    options: *const c_char,
    pairs: RawPairs<C::Mass>,
    proof: RawProof<C::Mass>,
) -> i32 {
    guard(|| {
        let matrix = unsafe { borrow(matrix) }?;
        let shape = [matrix.rows, matrix.columns];
        let [supply, demand] = unsafe { masses(shape, mass) }?;
        let options = unsafe { arguments::options(options) }?;
        let outputs = unsafe { Outputs::new(shape, NOWHERE, pairs, proof) }?;
        outputs.deliver(crate::transport(&matrix, supply, demand, &options)?)
    })
}

unsafe fn assign<C: MatrixCost<Mass: Exported>>(
    matrix: RawMatrix<C>,
    options: *const c_char,
    column_of_row: *mut i32,
    proof: RawProof<C::Mass>,
) -> i32 {
    guard(|| {
        let matrix = unsafe { borrow(matrix) }?;
        let options = unsafe { arguments::options(options) }?;
        let pairs = (NOWHERE.cast(), [NOWHERE; 2], NOWHERE.cast::<C::Mass>());
        let outputs =
            unsafe { Outputs::new([matrix.rows, matrix.columns], column_of_row, pairs, proof) }?;
        outputs.deliver(crate::assign(&matrix, &options)?)
    })
}

fn shape([rows, columns]: [i32; 2], base: i32) -> Result<[usize; 2], Error> {
    let shape = [count("rows", rows)?, count("columns", columns)?];
    crate::problem::matrix::validate_shape(shape, base).map(|()| shape)
}

unsafe fn borrow<'a, C>((counts, base, cost, steps): RawMatrix<C>) -> Result<Matrix<'a, C>, Error> {
    let [rows, columns] = shape(counts, base)?;
    let [row_step, column_step] = steps.map(|step| isize::try_from(step).unwrap_or(isize::MAX));
    let matrix = Matrix {
        rows,
        columns,
        base,
        cost: &[],
        row_step,
        column_step,
    };
    let (first, length) = matrix.extent()?;
    let lowest = if cost.is_null() {
        cost
    } else {
        cost.wrapping_sub(first)
    };
    let cost = unsafe { required("cost", lowest, length) }?;
    Ok(Matrix { cost, ..matrix })
}

unsafe fn masses<'a, T>(
    [rows, columns]: [usize; 2],
    [supply, demand]: [*const T; 2],
) -> Result<[&'a [T]; 2], Error> {
    unsafe {
        Ok([
            required("supply", supply, rows)?,
            required("demand", demand, columns)?,
        ])
    }
}

struct Outputs<T: Exported> {
    column_of_row: Output<i32>,
    count: Output<i64>,
    ends: [Output<i32>; 2],
    flow: Output<T>,
    potential: [Output<T::Wide>; 2],
    objective: Output<T::Wide>,
}

impl<T: Exported> Outputs<T> {
    /// # Safety
    /// As for [`Output::new`], with the lengths that the header gives.
    unsafe fn new(
        [rows, columns]: [usize; 2],
        column_of_row: *mut i32,
        (count, [row, column], flow): RawPairs<T>,
        [row_potential, column_potential, objective]: RawProof<T>,
    ) -> Result<Self, Error> {
        let outputs = unsafe {
            Outputs {
                column_of_row: Output::new("column_of_row", column_of_row, rows)?,
                count: Output::new("count", count, 1)?,
                ends: [
                    Output::new("row", row, rows + columns)?,
                    Output::new("column", column, rows + columns)?,
                ],
                flow: Output::new("flow", flow, rows + columns)?,
                potential: [
                    Output::new("row_potential", row_potential, rows)?,
                    Output::new("column_potential", column_potential, columns)?,
                ],
                objective: Output::new("objective", objective, 1)?,
            }
        };
        apart(&[
            outputs.column_of_row.extent(),
            outputs.count.extent(),
            outputs.ends[0].extent(),
            outputs.ends[1].extent(),
            outputs.flow.extent(),
            outputs.potential[0].extent(),
            outputs.potential[1].extent(),
            outputs.objective.extent(),
        ])?;
        Ok(outputs)
    }

    fn deliver(&self, answer: MatrixAnswer<T::Value>) -> Result<i32, Error> {
        Ok(match answer.outcome {
            MatrixOutcome::Optimal(plan) => {
                self.write(&plan)?;
                status::optimal()
            }
            MatrixOutcome::Infeasible(shortage) => {
                status::explained(MCFLOW_INFEASIBLE, shortage.message)
            }
            MatrixOutcome::Stopped => status::stopped(),
        })
    }

    /// A flow always fits, since its supply does.
    fn write(&self, plan: &MatrixSolution<T::Value>) -> Result<(), Error> {
        let potentials = |side: usize| plan.shipment.potential[side].iter().copied();
        for (side, noun) in ["row", "column"].into_iter().enumerate() {
            self.potential[side].admit_each((noun, plan.base), potentials(side).enumerate())?;
        }
        self.objective.admit(plan.objective(), String::new)?;

        self.column_of_row.write(plan.column_of_row());
        self.count.write([plan.pairs().len() as i64]);
        self.ends[0].write(plan.pairs().map(|pair| pair.0));
        self.ends[1].write(plan.pairs().map(|pair| pair.1));
        self.flow.write_narrowed(plan.pairs().map(|pair| pair.2));
        (0..2).for_each(|side| self.potential[side].write_narrowed(potentials(side)));
        self.objective.write_narrowed([plan.objective()]);
        Ok(())
    }
}
