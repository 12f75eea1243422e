!> Solves random problems with every algorithm, and checks the flows and potentials itself.
program algorithms
  use, intrinsic :: iso_fortran_env, only: int32, int64, real64
  use mcflow
  implicit none
  character(*), parameter :: names(*) = [character(14) :: 'auto', 'simplex', 'cost-scaling', &
      'relaxation', 'interior-point', 'bit-scaling', 'shortest-path']
  integer, parameter :: nodes = 30, arcs = 150
  integer(int32) :: tail(arcs), head(arcs), lower(arcs), upper(arcs), cost(arcs), supply(nodes)
  integer(int64) :: seed = 1
  integer :: trial, choice

  do trial = 1, 3
    call draw_problem()
    do choice = 1, size(names)
      call solve_in_each_kind('algorithm='//names(choice))
    end do
  end do
  print '(i0, a)', size(names), ' algorithms prove their optima'

contains

  integer(int32) function draw(least, most)
    integer, intent(in) :: least, most
    seed = mod(16807*seed, 2147483647_int64)
    draw = int(least + mod(seed, most - least + 1_int64), int32)
  end function

  !> The supplies are those of a hidden flow, so the problem is feasible.
  subroutine draw_problem()
    integer(int32) :: hidden
    integer :: arc
    supply = 0
    do arc = 1, arcs
      tail(arc) = draw(1, nodes)
      head(arc) = draw(1, nodes)
      cost(arc) = draw(-20, 100)
      lower(arc) = draw(-2, 2)
      hidden = lower(arc) + draw(0, 9)
      upper(arc) = hidden + draw(0, 9)
      if (cost(arc) > 80) upper(arc) = huge(upper)
      supply(tail(arc)) = supply(tail(arc)) + hidden
      supply(head(arc)) = supply(head(arc)) - hidden
    end do
  end subroutine

  subroutine solve_in_each_kind(options)
    character(*), intent(in) :: options
    integer(int32) :: flow32(arcs)
    integer(int64) :: flow64(arcs), potential(nodes), objective
    real(real64) :: real_flow(arcs), real_potential(nodes), real_objective
    integer :: status

    call mcflow_solve(tail, head, cost, supply, status, lower, upper, options, &
        flow32, potential, objective)
    call prove(options, status, real(flow32, real64), real(potential, real64), &
        real(objective, real64))

    call mcflow_solve(tail, head, int(cost, int64), int(supply, int64), status, int(lower, int64), &
        merge(huge(flow64), int(upper, int64), upper == huge(upper)), options, &
        flow64, potential, objective)
    call prove(options, status, real(flow64, real64), real(potential, real64), &
        real(objective, real64))

    ! Costs in tenths, which no binary fraction holds exactly.
    call mcflow_solve(tail, head, cost/10.0_real64, real(supply, real64), status, &
        real(lower, real64), merge(mcflow_infinity, real(upper, real64), upper == huge(upper)), &
        options, real_flow, real_potential, real_objective)
    call prove(options, status, real_flow, 10*real_potential, 10*real_objective)
  end subroutine

  !> The numbers are small, so on integers the tolerance lets no fault pass.
  subroutine prove(options, status, flow, potential, objective)
    character(*), intent(in) :: options
    integer, intent(in) :: status
    real(real64), intent(in) :: flow(:), potential(:), objective
    real(real64), parameter :: tolerance = 1e-5_real64
    real(real64) :: excess(nodes), reduced(arcs)
    integer :: arc
    if (status /= mcflow_optimal) error stop options//': '//mcflow_last_error()
    excess = supply
    do arc = 1, arcs
      excess(tail(arc)) = excess(tail(arc)) - flow(arc)
      excess(head(arc)) = excess(head(arc)) + flow(arc)
    end do
    reduced = cost - potential(tail) + potential(head)
    if (any(flow < lower - tolerance .or. flow > upper + tolerance)) error stop options//': bounds'
    if (any(abs(excess) > tolerance)) error stop options//': conservation'
    if (any(reduced > tolerance .and. flow > lower + tolerance)) error stop options//': dear arc'
    if (any(reduced < -tolerance .and. flow < upper - tolerance)) error stop options//': cheap arc'
    if (abs(sum(cost*flow) - objective) > tolerance) error stop options//': objective'
  end subroutine
end program
