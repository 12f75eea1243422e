! Passes arrays far larger than the stack, as sections that are not contiguous.
program stack
  use, intrinsic :: iso_fortran_env, only: int32, int64
  use mcflow
  implicit none
  integer, parameter :: arcs = 300000
  integer, parameter :: tail = 1, head = 2, cost = 3, upper = 4, arc = 5, flow = 6
  integer(int32), allocatable :: table(:, :)
  type(mcflow_model_int32) :: model
  integer(int64) :: objective
  integer :: status, place

  allocate (table(6, arcs))
  do place = 1, arcs
    table(:, place) = [1, 2, arcs + 1 - place, 1, place, -1]
  end do
  call mcflow_solve(table(tail, :), table(head, :), table(cost, :), [2, -2], status, &
      upper=table(upper, :), flow=table(flow, :), objective=objective)
  call require(status == 0 .and. objective == 3)
  call require(sum(table(flow, :)) == 2 .and. table(flow, arcs) == 1)

  call model%load(table(tail, :), table(head, :), table(upper, :), [2, -2], status)
  call require(status == 0)
  call model%set_costs(table(arc, :), table(arc, :), status)
  call require(status == 0)
  call model%set_bounds(table(arc, :), status, upper=table(upper, :))
  call require(status == 0)
  call model%close_arcs(table(arc, :), status)
  call require(status == 0)
  call model%reopen_arcs(table(arc, 2:), status)
  call require(status == 0)
  call model%solve(status)
  call require(status == 0)
  call model%get_solution(status, flow=table(flow, :), objective=objective)
  call require(status == 0 .and. objective == 5 .and. table(flow, 2) == 1)
  call model%get_arcs(table(arc, :), status, cost=table(cost, :))
  call require(status == 0 .and. table(cost, arcs) == arcs)
  call model%free()

contains

  subroutine require(holds)
    logical, intent(in) :: holds
    if (.not. holds) error stop 'a check failed: '//mcflow_last_error()
  end subroutine
end program
