!> Edits a model and solves it again, through every bound procedure and callback.
module callbacks
  use, intrinsic :: iso_fortran_env, only: int32, real64
  use mcflow
  implicit none

  type, extends(mcflow_logger) :: line_counter
    integer :: lines = 0
  contains
    procedure :: log => count_line
  end type

  type, extends(mcflow_monitor) :: deadline
    real(real64) :: seconds
    character(20) :: phase = ''
  contains
    procedure :: progress => watch
  end type

  !> Knows of one arc from node 1 to node 2, and may misbehave.
  type, extends(mcflow_pricer_real64) :: shortcut
    character(10) :: manner = ''
  contains
    procedure :: price
  end type

contains

  subroutine count_line(self, line)
    class(line_counter), intent(inout) :: self
    character(*), intent(in) :: line
    if (line == '' .or. index(line, achar(0)) > 0) error stop 'not a plain string'
    self%lines = self%lines + 1
  end subroutine

  subroutine watch(self, phase, seconds, cancel)
    class(deadline), intent(inout) :: self
    character(*), intent(in) :: phase
    real(real64), intent(in) :: seconds
    logical, intent(inout) :: cancel
    self%phase = phase
    cancel = seconds >= self%seconds
  end subroutine

  subroutine price(self, potential, offers)
    class(shortcut), intent(inout) :: self
    real(real64), intent(in) :: potential(:)
    type(mcflow_offers_real64), intent(inout) :: offers
    integer :: status
    if (size(potential) /= 2) error stop 'one potential for each node'
    if (self%manner == 'cancel') call offers%cancel()
    if (self%manner == 'size') call offers%add([1_int32], [2_int32], potential, status)
    if (self%manner == 'node') call offers%add([1_int32], [3_int32], [0.5_real64], status)
    if (offers%is_stored(1_int32, 2_int32, 0.5_real64, upper=4.0_real64)) return
    call offers%add([1_int32], [2_int32], [0.5_real64], status, upper=[4.0_real64])
  end subroutine
end module

program editing
  use, intrinsic :: iso_fortran_env, only: int32, int64, real64
  use mcflow
  use callbacks
  implicit none
  integer(int32), parameter :: tail(3) = [1, 2, 1], head(3) = [2, 3, 3], arcs(3) = [1, 2, 3]
  integer(int64), parameter :: cost(3) = [1, 1, 5], upper(3) = [3, 4, 9], supply(3) = [4, 0, -4]
  type(mcflow_model_int64) :: model
  integer :: status

  call edit_and_solve()
  call analyse()
  call misuse()
  call observe()
  call model%free()
  call model%free()
  call price_arcs()

contains

  subroutine expect(wanted, message)
    integer, intent(in) :: wanted
    character(*), intent(in), optional :: message
    if (status /= wanted) error stop 'an unexpected status: '//mcflow_last_error()
    if (.not. present(message)) return
    if (index(mcflow_last_error(), message) == 0) error stop 'wrong words: '//mcflow_last_error()
  end subroutine

  !> The last edit succeeded, and now the optimum is `wanted`.
  subroutine expect_optimum(wanted)
    integer, intent(in) :: wanted
    integer(int64) :: objective
    call expect(0)
    call model%solve(status)
    call expect(mcflow_optimal)
    call model%get_solution(status, objective=objective)
    call expect(0)
    if (objective /= wanted) error stop 'a wrong optimum'
  end subroutine

  subroutine edit_and_solve()
    integer(int32), allocatable :: members(:)
    integer(int64) :: total, left, unmet

    call model%load(tail, head, cost, supply, status, upper=upper)
    if (status == 0) call model%solve(status)
    if (status == 0) call model%set_costs([3_int32], [1_int64], status)
    if (status == 0) call model%solve(status)  ! starts from the last solution
    if (status == 0) call model%get_solution(status, objective=total)
    if (status /= 0) error stop mcflow_last_error()

    if (total /= 4) error stop 'a wrong optimum'
    call model%set_bounds(arcs(:1), status, lower=[2_int64])
    call expect_optimum(6)
    call model%set_supplies(arcs(::2), int([5, -5], int64), status)
    call expect_optimum(7)

    block
      integer(int64), allocatable :: amounts(:)
      call model%get_used_flows(members, amounts, status)
      if (status /= 0 .or. size(members) /= size(amounts) .or. any(amounts <= 0)) error stop 'used'
      if (sum(amounts, members /= 2) /= 5) error stop 'five units leave the source'
      call model%solve(status)
      call model%get_changed_flows(members, amounts, status)
      if (status /= 0 .or. size(members) /= 0) error stop 'no edit, no change'
    end block

    call model%close_arcs([3_int32], status)
    call model%solve(status)
    call expect(mcflow_infeasible)
    call model%get_cut(members, status)
    call expect(0)
    if (any(members == 1) .eqv. any(members == 3)) error stop 'the cut parts source and sink'
    call model%solve(status, 'balance=partial')
    call expect(mcflow_optimal)
    call model%get_unrouted(left, unmet, status)
    if (status /= 0 .or. left /= 2 .or. unmet /= 2) error stop 'two units stay'
    call model%reopen_arcs([3_int32], status)
    call expect_optimum(7)

    call model%add_nodes([0_int64], status)
    call model%add_arcs(int([3, 4], int32), int([4, 3], int32), int([1, -2], int64), status)
    if (model%nodes() /= 4 .or. model%arcs() /= 5) error stop 'the sizes'
    call model%solve(status)
    call expect(mcflow_unbounded)
    call model%get_cycle(members, status)
    call expect(0)
    if (size(members) /= 2 .or. sum(members) /= 9) error stop 'the cycle is arcs 4 and 5'
    call model%set_bounds([5_int32], status, upper=[3_int64])
    call expect_optimum(4)
  end subroutine

  subroutine analyse()
    integer(int64) :: table(5, 3)
    integer(int32) :: state(3), ends(2, 1)
    character(:), allocatable :: text
    real(real64) :: seconds

    call model%load(tail, head, cost, supply, status, upper=upper)
    call expect_optimum(11)
    call model%get_solution(status, table(1, :), table(2, :))
    if (status /= 0 .or. any(table(1, :) /= [3, 3, 1])) error stop 'the flows'
    call model%get_reduced_costs(table(3, :), status)
    if (status /= 0 .or. any(table(3, :) /= [-3, 0, 0])) error stop 'the reduced costs'
    call model%get_cost_ranges(table(4, :), table(5, :), status)
    if (status /= 0 .or. table(4, 3) /= 2 .or. table(5, 1) /= 4) error stop 'the ranges'
    call model%get_basis(state, status)
    if (any(state /= [mcflow_arc_upper, mcflow_arc_basic, mcflow_arc_basic])) error stop 'the basis'
    call model%get_arcs(arcs(2:2), status, ends(1, :), ends(2, :), table(3, :1), table(4, :1), &
        table(5, :1))
    if (any(ends(:, 1) /= [2, 3]) .or. any(table(3:, 1) /= [1, 0, 4])) error stop 'arc 2'

    seconds = -1
    call model%get_statistic('time  ', seconds, status)
    if (status /= 0 .or. seconds < 0) error stop 'the time'
    call model%get_statistics(text, status)
    call expect(0)
    if (index(text, 'method=') /= 1) error stop 'the statistics'

    call model%set_basis(state, status)
    call expect_optimum(11)
    call model%set_start(status, table(1, :), table(2, :))
    call expect_optimum(11)
    call model%set_start(status)
    call expect_optimum(11)
  end subroutine

  subroutine misuse()
    type(mcflow_model_int32) :: unloaded
    integer(int64) :: two(2)
    integer(int32), allocatable :: members(:)

    two = 0
    call model%set_costs(arcs, two, status)
    call expect(mcflow_error_argument, 'cost has 2 entries, not 3')
    call model%set_costs(int([1, 4], int32), two, status)
    call expect(mcflow_error_argument, '1..3')
    call model%add_arcs(tail, head, cost, status, upper=two)
    call expect(mcflow_error_argument, 'upper has 2 entries, not 3')
    call model%get_solution(status, potential=two)
    call expect(mcflow_error_argument, 'potential has 2 entries, not 3')
    call model%get_reduced_costs(two, status)
    call expect(mcflow_error_argument, 'reduced_cost has 2 entries, not 3')
    call model%get_cut(members, status)
    call expect(mcflow_error_argument)
    call model%set_costs(arcs(:0), two(:0), status)
    call expect_optimum(11)

    call unloaded%solve(status)
    call expect(mcflow_error_argument, 'model')
    if (unloaded%nodes() /= 0 .or. unloaded%arcs() /= 0) error stop 'an unloaded model is empty'
  end subroutine

  subroutine observe()
    type(line_counter) :: counter
    type(deadline) :: at_once
    integer :: lines

    at_once%seconds = 0
    call model%load(tail, head, cost, supply, status, upper=upper)
    call model%solve(status, monitor=at_once)
    call expect(mcflow_stopped)
    if (at_once%phase == '') error stop 'the monitor was given no phase'
    call model%solve(status, logger=counter)
    call expect(mcflow_optimal)
    lines = counter%lines
    call model%set_start(status)
    call expect_optimum(11)
    if (lines == 0 .or. counter%lines /= lines) error stop 'a logger serves one solve'
  end subroutine

  !> With no stored arc, the model is infeasible until the pricer speaks.
  subroutine price_arcs()
    type(mcflow_model_real64) :: reals
    type(shortcut) :: pricer
    real(real64) :: none(0), total

    call reals%load(tail(:0), head(:0), none, [1.5_real64, -1.5_real64], status)
    call reals%solve(status)
    call expect(mcflow_infeasible)
    pricer%manner = 'size'
    call reals%solve(status, pricer=pricer)
    call expect(mcflow_error_argument, 'cost has 2 entries, not 1')
    pricer%manner = 'node'
    call reals%solve(status, pricer=pricer)
    call expect(mcflow_error_argument, 'head 3')
    pricer%manner = 'cancel'
    call reals%solve(status, pricer=pricer)
    call expect(mcflow_stopped)
    pricer%manner = ''
    call reals%solve(status, pricer=pricer)
    call expect(mcflow_optimal)
    call reals%get_solution(status, objective=total)
    if (abs(total - 0.75_real64) > 1e-9_real64 .or. reals%arcs() /= 1) error stop 'the shortcut'
    call reals%free()
  end subroutine
end program
