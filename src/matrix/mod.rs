//! Assignment and transport on the caller's matrix: validate, solve, check, and answer in the
//! caller's terms.

mod general;
mod masses;
mod potentials;
mod small;
mod wording;

use crate::base::context::{Context, Observer, Unobserved};
use crate::base::error::{Error, Halt};
use crate::base::memory;
use crate::base::options::{Algorithm, Balance, Options, Sifting};
use crate::certify::matrix::{self as check, Flaw, Needy};
use crate::problem::lines::{Computed, Exact, Lines, Stored, Table};
use crate::problem::matrix::{
    self, Matrix, MatrixAnswer, MatrixCost, MatrixOutcome, MatrixSolution, Shipment,
};
use crate::stages::dense::{self, bins::Occupied};
use std::ops::ControlFlow;
use wording::Wording;

/// Pairs every row, or every column if those are fewer, with a partner of its own, at the least cost.
///
/// ```
/// use mcflow::{Matrix, MatrixOutcome, Options};
///
/// let matrix = Matrix::by_rows(2, 3, &[4.0, 1.0, 3.0, 2.0, 0.5, 5.0]);
/// let answer = mcflow::assign(&matrix, &Options::default())?;
/// let MatrixOutcome::Optimal(plan) = answer.outcome else { panic!("no optimum") };
/// assert_eq!(plan.column_of_row().collect::<Vec<_>>(), [1, 0]);
/// assert_eq!(plan.objective(), 3.0);
/// # Ok::<(), mcflow::Error>(())
/// ```
pub fn assign<C: MatrixCost>(
    matrix: &Matrix<C>,
    options: &Options,
) -> Result<MatrixAnswer<C::Value>, Error> {
    assign_observed(matrix, options, &mut Unobserved)
}

/// [`assign`], while `observer` takes the log, follows the progress and may cancel.
pub fn assign_observed<C: MatrixCost>(
    matrix: &Matrix<C>,
    options: &Options,
    observer: &mut dyn Observer,
) -> Result<MatrixAnswer<C::Value>, Error> {
    let lines = Stored::new(matrix, options.maximize)?;
    if let Some(answer) = small::assign(matrix, options, observer)? {
        return Ok(answer);
    }
    let ones = memory::filled(matrix.rows.max(matrix.columns), C::Value::ONE)?;
    let [rows, columns] = lines.shape();
    let is_partial = options.balance == Balance::Partial;
    let table = Table {
        lines: &lines,
        mass: [&ones[..rows], &ones[..columns]],
        may_stay: [is_partial || rows > columns, is_partial || columns > rows],
    };
    let wording = Wording {
        base: matrix.base,
        is_turned: lines.is_turned,
        is_assignment: true,
    };
    answer(&table, wording, options, observer)
}

/// Moves the rows' supplies to the columns' demands at the least cost.
pub fn transport<C: MatrixCost>(
    matrix: &Matrix<C>,
    supply: &[C::Mass],
    demand: &[C::Mass],
    options: &Options,
) -> Result<MatrixAnswer<C::Value>, Error> {
    transport_observed(matrix, supply, demand, options, &mut Unobserved)
}

/// [`transport`], while `observer` takes the log, follows the progress and may cancel.
pub fn transport_observed<C: MatrixCost>(
    matrix: &Matrix<C>,
    supply: &[C::Mass],
    demand: &[C::Mass],
    options: &Options,
    observer: &mut dyn Observer,
) -> Result<MatrixAnswer<C::Value>, Error> {
    let lines = Stored::new(matrix, options.maximize)?;
    let wording = Wording {
        base: matrix.base,
        is_turned: lines.is_turned,
        is_assignment: false,
    };
    let mass = masses::validated([supply, demand], [matrix.rows, matrix.columns], matrix.base)?;
    answer_transport(&lines, &mass, wording, options, observer)
}

/// [`transport`] on a matrix that is never stored.
///
/// `fill(row, first_column, cost)` writes a stretch of one row, and must give the same numbers each
/// time. Rows and columns are counted from `base`. `Break` stops the solve.
pub fn transport_callback(
    base: i32,
    mut fill: impl FnMut(i32, i32, &mut [f64]) -> ControlFlow<()>,
    supply: &[f64],
    demand: &[f64],
    options: &Options,
) -> Result<MatrixAnswer<f64>, Error> {
    let shape = [supply.len(), demand.len()];
    matrix::validate_shape(shape, base)?;
    let mut fill = |row: usize, first: usize, cost: &mut [f64]| {
        fill(row as i32 + base, first as i32 + base, cost)
    };
    let lines = Computed::new(shape, &mut fill, options.maximize);
    let wording = Wording {
        base,
        is_turned: false,
        is_assignment: false,
    };
    let mass = masses::validated([supply, demand], shape, base)?;
    answer_transport(&lines, &mass, wording, options, &mut Unobserved)
}

fn answer_transport<V: Exact>(
    lines: &dyn Lines,
    [supply, demand]: &[Vec<V>; 2],
    wording: Wording,
    options: &Options,
    observer: &mut dyn Observer,
) -> Result<MatrixAnswer<V>, Error> {
    let may_stay = [
        options.balance != Balance::Exact,
        options.balance == Balance::Partial,
    ];
    let table = Table {
        lines,
        mass: wording.turn([supply, demand]),
        may_stay: wording.turn(may_stay),
    };
    answer(&table, wording, options, observer)
}

fn answer<V: Exact>(
    table: &Table<V>,
    wording: Wording,
    options: &Options,
    observer: &mut dyn Observer,
) -> Result<MatrixAnswer<V>, Error> {
    options.validate()?;
    // The view has negated the costs already, and the working set is solved under this balance.
    let mut inner = options.clone();
    inner.maximize = false;
    inner.balance = match table.may_stay {
        [false, false] => Balance::Exact,
        [true, true] => Balance::Partial,
        _ => Balance::Surplus,
    };
    let mut context = Context::new(&inner, observer);
    let outcome = match checked(table, wording, options.maximize, &mut context) {
        Ok(outcome) => outcome,
        Err(Flaw::Halt(Halt::Stopped)) => MatrixOutcome::Stopped,
        Err(Flaw::Halt(halt)) => return Err(halt.into()),
        Err(Flaw::Entry(pair, cost)) => return Err(wording.bad_entry(pair, cost)),
    };
    Ok(MatrixAnswer {
        outcome,
        statistics: context.finish(),
    })
}

fn checked<V: Exact>(
    table: &Table<V>,
    wording: Wording,
    maximize: bool,
    context: &mut Context,
) -> Result<MatrixOutcome<V>, Flaw> {
    let found = match wording.is_assignment {
        true => solve_occupied(table, context)?,
        false => solve(table, context)?,
    };
    context.enter("certify");
    let mut shipment = match found {
        Ok(shipment) => shipment,
        Err(needy) => {
            let side = needy.side;
            let sets = check::shortage(table, needy, context)?;
            return Ok(MatrixOutcome::Infeasible(wording.shortage(
                side,
                sets,
                table.lines.shape(),
            )?));
        }
    };
    let costs = check::optimum(table, &shipment, context)?;
    let signed = |value: V| if maximize { V::ZERO - value } else { value };
    let terms = costs.iter().zip(&shipment.pairs);
    let objective = V::sum_of_products(terms.map(|(&cost, pair)| (signed(cost), pair.1)));
    (shipment.potential.iter_mut().flatten()).for_each(|value| *value = signed(*value));
    shipment.potential = wording.turn(shipment.potential);
    (shipment.pairs.iter_mut()).for_each(|pair| pair.0 = wording.turn(pair.0));
    shipment.pairs.sort_unstable_by_key(|pair| pair.0);
    Ok(MatrixOutcome::Optimal(MatrixSolution {
        shipment,
        objective,
        base: wording.base,
    }))
}

/// Solves on the rows and columns that have mass, and then gives the others their potentials.
fn solve<V: Exact>(
    table: &Table<V>,
    context: &mut Context,
) -> Result<Result<Shipment<V>, Needy>, Flaw> {
    let is_full = table
        .mass
        .iter()
        .all(|mass| mass.iter().all(|&mass| mass > V::ZERO));
    let in_excess = masses::side_in_excess(table);
    if is_full && in_excess.is_none() {
        return solve_occupied(table, context);
    }
    let occupied = Occupied::new(table)?;
    if let Some(side) = in_excess {
        let members = memory::copied(&occupied.members[side])?;
        return Ok(Err(Needy { side, members }));
    }
    Ok(
        match occupied.solve(|table| solve_occupied(table, context)) {
            Ok(Ok(shipment)) => Ok(occupied.spread(shipment, context)?),
            Ok(Err(mut needy)) => {
                let outer = &occupied.members[needy.side];
                (needy.members.iter_mut()).for_each(|member| *member = outer[*member as usize]);
                Err(needy)
            }
            Err(Flaw::Entry(pair, cost)) => {
                return Err(Flaw::Entry(occupied.part().outer(pair), cost));
            }
            Err(flaw) => return Err(flaw),
        },
    )
}

fn solve_occupied<V: Exact>(
    table: &Table<V>,
    context: &mut Context,
) -> Result<Result<Shipment<V>, Needy>, Flaw> {
    let options = context.options;
    let fast =
        match options.algorithm == Algorithm::Auto && options.column_generation != Sifting::Off {
            true => dense::solve(table, context)?,
            false => Err(Vec::new()),
        };
    match fast {
        Ok(mut shipment) => {
            potentials::lift(table, &mut shipment.potential);
            potentials::level(table, &mut shipment);
            Ok(Ok(shipment))
        }
        Err(seeds) => general::solve(table, &seeds, context),
    }
}
