!> What the one-call procedures make of sections, empty arrays, wrong sizes and failures.
program arrays
  use, intrinsic :: iso_fortran_env, only: int32, int64, real64
  use mcflow
  implicit none
  integer(int32), parameter :: tail(3) = [1, 2, 1], head(3) = [2, 3, 3]
  integer(int32), parameter :: cost(3) = [1, 1, 5], upper(3) = [3, 3, 9], supply(3) = [4, 0, -4]
  integer :: status

  call sections()
  call empty_arrays()
  call wrong_sizes()
  call outcomes()
  call checker()
  if (verify(mcflow_version(), '0123456789.') /= 0 .or. len(mcflow_version()) < 5) error stop 1
  if (index(mcflow_options(), new_line('a')//'threads'//achar(9)) == 0) error stop 2

contains

  subroutine expect(wanted, message)
    integer, intent(in) :: wanted
    character(*), intent(in) :: message
    if (status == wanted .and. index(mcflow_last_error(), message) == 1) return
    print '(a, i0, 4a)', 'status ', status, ': ', mcflow_last_error(), ', not ', message
    error stop
  end subroutine

  !> Rows of a table, components of records, a reversed array and bounds that do not start at 1.
  subroutine sections()
    type :: arc
      integer(int32) :: cost, flow
    end type
    type(arc) :: records(3)
    integer(int32) :: table(3, 0:2), reversed(3)
    integer(int64) :: potential(6), objective
    table(1, :) = tail
    table(2, :) = head
    table(3, :) = upper
    records%cost = cost
    records%flow = -7
    reversed = supply(3:1:-1)
    potential = -7
    call mcflow_solve(table(1, :), table(2, :), records%cost, reversed(3:1:-1), status, &
        upper=table(3, :), flow=records%flow, potential=potential(::2), objective=objective)
    call expect(mcflow_optimal, '')
    if (any(records%flow /= [3, 3, 1]) .or. objective /= 11) error stop 'flows in a section'
    if (potential(1) - potential(5) /= 5 .or. any(potential(2::2) /= -7)) error stop 'potentials'

    table(3, :) = -7
    call mcflow_solve(tail, head, cost, -supply, status, flow=table(3, :))
    call expect(mcflow_infeasible, '')
    if (any(table(3, :) /= -7)) error stop 'a failure changed a section'
  end subroutine

  subroutine empty_arrays()
    integer(int32) :: none(0), flow(0)
    integer(int64) :: potential(0), objective
    objective = -7
    call mcflow_solve(none, none, none, none, status, none, none, '', flow, potential, objective)
    call expect(mcflow_optimal, '')
    if (objective /= 0) error stop 'the empty network'
    call mcflow_solve(tail(:0), head(:0), cost(:0), supply, status)
    call expect(mcflow_infeasible, '')
  end subroutine

  subroutine wrong_sizes()
    integer(int32) :: flow(4)
    integer(int64) :: potential(2)
    flow = -7
    call mcflow_solve(tail, head(:2), cost, supply, status, flow=flow(:3))
    call expect(mcflow_error_argument, 'head has 2 entries, not 3')
    call mcflow_solve(tail, head, [cost, cost], supply, status)
    call expect(mcflow_error_argument, 'cost has 6 entries, not 3')
    call mcflow_solve(tail, head, cost, supply, status, lower=upper(:1))
    call expect(mcflow_error_argument, 'lower has 1 entries, not 3')
    call mcflow_solve(tail, head, cost, supply, status, upper=flow(:0))
    call expect(mcflow_error_argument, 'upper has 0 entries, not 3')
    call mcflow_solve(tail, head, cost, supply, status, flow=flow)
    call expect(mcflow_error_argument, 'flow has 4 entries, not 3')
    call mcflow_solve(tail, head, cost, supply, status, potential=potential)
    call expect(mcflow_error_argument, 'potential has 2 entries, not 3')
    call mcflow_solve(tail, head, cost, supply(:2), status)
    call expect(mcflow_error_argument, 'arc 2: head 3 is outside 1..2')
    if (any(flow /= -7)) error stop 'an error changed the flows'
  end subroutine

  subroutine outcomes()
    integer(int64) :: objective
    real(real64) :: total
    call mcflow_solve(tail, head, cost, supply, status, options='time-limit=0   ')
    call expect(mcflow_stopped, 'stopped')
    call mcflow_solve(tail, head, cost, supply, status, options='timelimit=1')
    call expect(mcflow_error_option, "unknown option 'timelimit'")
    call mcflow_solve(tail(:1), tail(:1), [-1.0_real64], [0.0_real64], status, &
        upper=[mcflow_infinity])
    call expect(mcflow_unbounded, '')
    call mcflow_solve(tail, head, spread(huge(objective), 1, 3), int(supply, int64), status, &
        objective=objective)
    call expect(mcflow_error_overflow, 'objective')
    call mcflow_solve(tail, head, real(cost, real64), real(supply, real64), status, &
        upper=spread(huge(total), 1, 3), objective=total)
    call expect(mcflow_optimal, '')
    if (abs(total - 8) > 1e-9_real64) error stop 'the largest real as a bound'
  end subroutine

  subroutine checker()
    call mcflow_check(tail, head, cost, supply, int([3, 3, 1], int32), status, upper=upper, &
        potential=int([5, 1, 0], int64), objective=11_int64)
    call expect(mcflow_optimal, '')
    call mcflow_check(tail, head, cost, supply, int([4, 4, 0], int32), status, upper=upper)
    call expect(mcflow_rejected, 'arc 1')
    call mcflow_check_cut(tail, head, cost, 4_int32*supply, [1_int32], status, upper=upper)
    call expect(mcflow_optimal, '')
    call mcflow_check_cut(tail, head, cost, supply, [1_int32], status, upper=upper)
    call expect(mcflow_rejected, 'the node set proves nothing')
    call mcflow_check_cycle(tail, int([2, 1, 3], int32), -cost, supply, int([2, 1], int32), status)
    call expect(mcflow_optimal, '')
    call mcflow_check_cycle(tail, head, -cost, supply, int([2, 1], int32), status)
    call expect(mcflow_rejected, 'node 1: the arcs do not enter it')
  end subroutine
end program
