! Assignment and transport on a cost matrix, on its sections, and on one that is never stored.
module distances
  use, intrinsic :: iso_fortran_env, only: int32, real64
  use mcflow
  implicit none

  !> Squared distances between points on a line.
  type, extends(mcflow_costs) :: line_costs
    real(real64), allocatable :: from(:), to(:)
  contains
    procedure :: fill
  end type

contains

  subroutine fill(self, row, first_column, cost, cancel)
    class(line_costs), intent(inout) :: self
    integer(int32), intent(in) :: row, first_column
    real(real64), intent(out) :: cost(:)
    logical, intent(inout) :: cancel
    cost = (self%from(row) - self%to(first_column:first_column + size(cost) - 1))**2
  end subroutine
end module

program matrices
  use, intrinsic :: iso_fortran_env, only: int32, int64, real32, real64
  use distances
  use mcflow
  implicit none
  integer(int32) :: cost(3, 4), partner(3), row(7), column(7), flow(7)
  integer(int64) :: total, count, wide_flow(7), u(3), v(4)
  real(real64) :: value, reals(3, 4)
  type(line_costs) :: line
  integer :: status, i

  cost = reshape(int([4, 2, 3, 1, 0, 2, 3, 5, 2, 9, 9, 9], int32), [3, 4])
  call mcflow_assign(cost, status, column_of_row=partner, row_potential=u, column_potential=v, &
      objective=total)
  call require(status == 0 .and. total == 5 .and. all(partner == [2, 1, 3]), 'assign')
  call require(sum(u) + sum(v) == total .and. all([(cost(i, :) - u(i) >= v, i=1, 3)]), 'proof')

  call mcflow_assign(cost(3:1:-1, 1:3:2), status, column_of_row=partner, objective=total)
  call require(status == 0 .and. total == 4 .and. all(partner == [2, 1, 0]), 'a section')
  call mcflow_assign(int(cost, int64), status, options='maximize=on', objective=total)
  call require(status == 0 .and. total == 18, 'maximize')
  call mcflow_assign(real(cost, real32), status, objective=value)
  call require(status == 0 .and. abs(value - 5) < 1e-9, 'real32')
  call mcflow_assign(cost(:, 1:0), status, column_of_row=partner)
  call require(status == 0 .and. all(partner == 0), 'no columns')
  call mcflow_assign(cost, status, column_of_row=row)
  call require(status == mcflow_error_argument, 'a wrong size')

  reals = cost
  reals(2, :) = mcflow_infinity
  call mcflow_assign(reals, status)
  call require(status == mcflow_infeasible .and. index(mcflow_last_error(), 'row 2') > 0, 'forbidden')

  call mcflow_transport(cost, int([2, 2, 2], int32), int([1, 3, 2, 0], int32), status, &
      count=count, row=row, column=column, flow=flow, objective=total)
  call require(status == 0 .and. total == 8, 'transport')
  call require(sum([(flow(i) * cost(row(i), column(i)), i=1, int(count))]) == 8, 'pairs')
  call mcflow_transport(int(cost, int64), int([9, 9, 9], int64), int([1, 3, 2, 0], int64), status, &
      options='balance=surplus', count=count, flow=wide_flow, objective=total)
  call require(status == 0 .and. total == 6 .and. sum(wide_flow(:count)) == 6, 'surplus')
  call mcflow_transport(real(cost, real32), [2d0, 2d0, 2d0], [1d0, 3d0, 2d0, 0d0], status, objective=value)
  call require(status == 0 .and. abs(value - 8) < 1e-9, 'transport in real32')
  call mcflow_transport(reals, [1d0, 0d0, 1d0], [0.5d0, 0.5d0, 1d0, 0d0], status, objective=value)
  call require(status == 0 .and. abs(value - 4.5) < 1e-9, 'an empty bin')

  line%from = [(real(i, real64), i=1, 50)]
  line%to = line%from + 2
  call mcflow_transport(line, [(0.02d0, i=1, 50)], [(0.02d0, i=1, 50)], status, objective=value)
  call require(status == 0 .and. abs(value - 4) < 1e-8, 'never stored')

contains

  subroutine require(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (holds) return
    print *, what, ': ', mcflow_last_error()
    error stop 1
  end subroutine
end program
